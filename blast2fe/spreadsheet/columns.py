"""A table's columns: finding them by name, and reading their numbers in SI."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.spreadsheet.cells import Cell
from blast2fe.units import KINDS, parse_number, unit_factor

NUMBER = re.compile(r"([-+−–]?[.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*(?:[eE][-+]?\d+)?) ?(.*)")
_BRACKETED = re.compile(r"(.*?) ?(?:\[(.*)\]|\((.*)\))")
_EITHER_MARK = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")


def split_heading(heading: str) -> tuple[str, str]:
    """A heading's name, and the unit in its brackets.

    >>> split_heading("Height (ft)")
    ('Height', 'ft')
    """
    parts = _BRACKETED.fullmatch(heading)
    return (parts[1], (parts[2] or parts[3] or "").strip()) if parts else (heading, "")


def after_name(heading: str, name: str) -> str | None:
    """What follows `name` in a heading, whatever its letter case and spacing; None if it starts otherwise.

    >>> after_name("Floor Mass, kg", "floor_mass")
    'kg'
    """
    words = r"[\W_]*".join(map(re.escape, re.split(r"[\W_]+", name)))
    match = re.fullmatch(rf"{words}(?:[\s_,/:.-]+(.*))?", heading, re.IGNORECASE)
    return (match[1] or "") if match else None


@dataclass(frozen=True)
class Column:
    """One column of a table. `name` is the heading without `unit`; `rows` are the cells' row numbers."""

    source: str
    name: str
    unit: str
    cells: Sequence[Cell]
    rows: Sequence[int]
    decimal: str | None  # the mark that the file uses, if it shows
    ambiguous: str  # otherwise, the marks that could as well group thousands

    @property
    def texts(self) -> list[str]:
        return [cell if isinstance(cell, str) else f"{cell:.15g}" for cell in self.cells]

    def where(self, index: int) -> str:
        """The place of a cell, to open a message with."""
        return f"{self.source}, row {self.rows[index]}, column {self.name!r}"

    def values(self, kind: str, unit: str | None = None, blank: float | None = None) -> Floats:
        """The cells in SI. A cell's own unit comes first, then the heading's, then `unit`.

        An empty cell is an error unless `blank` stands in for it.
        """
        values = np.empty(len(self.cells))
        for index, cell in enumerate(self.cells):
            try:
                if cell == "" and blank is not None:
                    values[index] = blank
                else:
                    values[index] = self._value(cell, kind, self.unit or unit or "")
            except InputError as error:
                raise InputError(f"{self.where(index)}: {error}") from None
        return values

    def _value(self, cell: Cell, kind: str, unit: str) -> float:
        if isinstance(cell, str):
            if not cell:
                raise InputError("is empty; fill it in (a formula has a value only once Excel has saved it)")
            if not (parts := NUMBER.fullmatch(cell)):
                raise InputError(f"{cell[:60]!r} is not a number; correct the cell")
            cell, unit = self._number(parts[1]), parts[2] or unit
        if not unit and kind != "ratio":
            raise InputError(f'has no unit; put one in the heading, as in "{self.name} [{KINDS[kind].unit}]"')
        value = cell * unit_factor("" if unit == "-" else unit, kind)
        if not abs(value) < 1e30:
            raise InputError("is beyond any physical size; check the number and its unit")
        return value

    def _number(self, text: str) -> float:
        if (mark := _EITHER_MARK.fullmatch(text)) and mark[1] in self.ambiguous:
            raise InputError(
                f"{text!r} is ambiguous, since nothing in the file shows whether {mark[1]!r} marks thousands "
                f"or decimals; write {text.replace(mark[1], '')} or {text}0"
            )
        return parse_number(text, self.decimal)


@dataclass(frozen=True)
class Sheet:
    """A table. Where it has no header, its columns are named "1", "2" and so on."""

    source: str
    columns: Sequence[Column]
    has_header: bool
    warnings: Sequence[Notice]

    def find(self, *names: str, kind: str | None = None) -> Column | None:
        """The column with one of these names. With `kind`, its heading may end in a unit: "height_m"."""
        found = [match for column in self.columns if (match := _named(column, names, kind))]
        if len(found) > 1:
            both = " and ".join(repr(column.name) for column in found)
            raise InputError(f"{self.source}: the columns {both} each give {names[0]}; remove one")
        return found[0] if found else None

    def column(self, *names: str, kind: str | None = None) -> Column:
        """As `find`, for a column that must be there."""
        if column := self.find(*names, kind=kind):
            return column
        example = f"{names[0]} [{KINDS[kind].unit}]" if kind and kind != "ratio" else names[0]
        headings = ", ".join(repr(column.name[:40]) for column in self.columns[:20])
        has = f"its headings are {headings}" if self.has_header else "it has no header row"
        raise InputError(f'{self.source}: has no column for {names[0]} ({has}); head one "{example}"')


def _named(column: Column, names: Sequence[str], kind: str | None) -> Column | None:
    for name in names:
        rest = after_name(column.name, name)
        if rest == "":
            return column
        if rest and kind and not column.unit:
            rest = rest.removeprefix("in ")
            for unit in (rest.replace("_per_", "/").replace("_", "/"), rest.replace("_", "*")):
                with suppress(InputError):
                    unit_factor(unit, kind)
                    return replace(column, unit=unit)
    return None
