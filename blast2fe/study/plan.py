"""The cases of a sweep: every combination of ranges, lists and table rows, made on demand."""

import json
import math
import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from blast2fe.case.fields import normal_key
from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.spreadsheet import Column, read_sheet
from blast2fe.study.keys import Key, find_key, own_value
from blast2fe.units import KINDS, parse_number, unit_factor

# One array for each key: SI numbers, or text. NaN and "" leave the case's own value.
Inputs: TypeAlias = dict[Key, np.ndarray]
# "KEY=VALUES" as typed after --vary, or a mapping of keys to such text or to lists.
Vary: TypeAlias = Iterable[str] | Mapping[str, Any] | None

LABEL = Key("name", "text")
_LABEL_HEADINGS = ("name", "label", "case", "id")
_REMARKS = re.compile(r"(remark|note|comment|description)s?", re.IGNORECASE)
_FOOTER = re.compile(r"(grand )?totals?:?|sum:?|```", re.IGNORECASE)
_LONGEST_RANGE = 10_000_000
_NUMBER_AND_UNIT = re.compile(r"([-+−]?[.,]?\d[\d.,_]*(?:[eE][-+]?\d+)?)\s*(.*)")


@dataclass(frozen=True)
class Plan:
    """Every combination of one entry from each axis. The last axis changes fastest."""

    axes: Sequence[Inputs]
    warnings: Sequence[Notice] = ()

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(next(iter(axis.values()))) for axis in self.axes)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def keys(self) -> list[Key]:
        return [key for axis in self.axes for key in axis if key != LABEL]

    def inputs(self, start: int, stop: int) -> Inputs:
        """The values of the cases in this range, counted from 0."""
        places = np.unravel_index(np.arange(start, min(stop, self.size)), self.shape)
        return {key: axis[key][place] for axis, place in zip(self.axes, places, strict=True) for key in axis}


def make_plan(case: Case, vary: Vary, table: Path | None = None) -> Plan:
    axes: list[Inputs] = []
    warnings: list[Notice] = []
    if table:
        axis, warnings = read_cases(case, table)
        axes.append(axis)
    vary = [vary] if isinstance(vary, str) else vary or ()
    for name, values in vary.items() if isinstance(vary, Mapping) else map(_split, vary):
        key, parsed = parse_values(find_key(case, name), values)
        axes.append({key: parsed})
    if not axes:
        raise InputError('nothing varies; give --vary blast.charge="200:800:100 lb", or a table with --cases')
    plan = Plan(axes, warnings)
    check_distinct([key.name for key in plan.keys])
    return plan


def check_distinct(names: Sequence[str]) -> None:
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"{twice}: is varied twice; give all its values in one place")


def parse_values(key: Key, given: Any) -> tuple[Key, np.ndarray]:
    """A range "start:stop:step unit" or a list. The key comes back as text where its values are words.

    >>> parse_values(Key("blast.standoff", "length"), "1:2:0.5 km")[1].tolist()
    [1000.0, 1500.0, 2000.0]
    """
    if isinstance(given, str) and ":" in given and key.kind != "text":
        return key, _range(key, given)
    given = given if isinstance(given, str) else list(_listed(given))
    if not isinstance(given, str) and given and isinstance(given[-1], str):
        # As on a command line, the numbers before it share the last value's unit.
        given = list(map(_typed, given))
    items = _items(key, given) if isinstance(given, str) else [_in_si(key, item) for item in given]
    if not items or not all(items):
        raise InputError(f"{key.name}: a value is missing; give a list such as 1, 2, 3 or a range 1:3:1")
    if key.kind == "text" or (key.words and not all(map(_NUMBER_AND_UNIT.fullmatch, items))):
        return key.as_text(), np.array(items, object)
    return key, _checked_integers(key, np.array([key.parse(item) for item in _sharing_unit(items)]))


def read_cases(case: Case, path: Path) -> tuple[Inputs, list[Notice]]:
    """A table with a row for each case and a column for each key. A column "name" labels the cases."""
    typed = list(case.inputs())
    sheet = read_sheet(path, [*typed, *(name.rpartition(".")[2] for name in typed), *_LABEL_HEADINGS])
    if not sheet.has_header:
        raise InputError(f'{sheet.source}: has no header; name each column\'s key, as in "blast.charge [kg]"')
    axis: Inputs = {}
    for column in sheet.columns:
        if _REMARKS.fullmatch(column.name):
            continue
        if column.name.strip().lower() in _LABEL_HEADINGS and LABEL not in axis:
            axis[LABEL] = np.array(["".join(filter(str.isprintable, t)) for t in column.texts], object)
            continue
        try:
            key, column = _key_of(case, column)
            check_distinct([key.name, *(other.name for other in axis)])
        except InputError as error:
            raise InputError(f"{sheet.source}, column {error}") from None
        named = key.words and any(text and not _NUMBER_AND_UNIT.fullmatch(text) for text in column.texts)
        if key.kind == "text" or named:
            axis[key.as_text()] = np.array([_cell_text(text, column.unit) for text in column.texts], object)
        else:
            axis[key] = column.values(key.kind, blank=_given(case, key))
    if not axis.keys() - {LABEL}:
        raise InputError(f'{sheet.source}: varies no key; add a column such as "blast.charge [kg]"')
    if LABEL in axis and len(axis[LABEL]) > 1 and _FOOTER.fullmatch(last := axis[LABEL][-1]):
        left_out = Notice(
            "total-row-skipped", f"{sheet.source}: the last row, {last!r}, is not taken as a case."
        )
        return {key: values[:-1] for key, values in axis.items()}, [*sheet.warnings, left_out]
    return axis, list(sheet.warnings)


def _given(case: Case, key: Key) -> float:
    """What an empty cell stands for, so that the database shows the value that was used."""
    own = own_value(case, key) if key.name in map(normal_key, case.inputs()) else None
    return math.nan if own is None else own


def _key_of(case: Case, column: Column) -> tuple[Key, Column]:
    """The key and the unit in a heading, which may end in its unit, as "charge_kg" does."""
    try:
        return find_key(case, column.name), column
    except InputError as unknown:
        if column.unit or not (parts := re.fullmatch(r"(.+?)[\s_,]+([^\s_,]+)", column.name)):
            raise
        try:
            key = find_key(case, parts[1])
            unit_factor(parts[2], "ratio" if key.kind == "text" else key.kind)
        except InputError:
            raise unknown from None
        return key, replace(column, unit=parts[2])


def _cell_text(text: str, unit: str) -> str:
    if text.lower() in ("true", "false"):
        return text.lower()
    bare = (parts := _NUMBER_AND_UNIT.fullmatch(text)) and not parts[2]
    return f"{text} {unit}".strip() if bare else text


def _split(text: str) -> tuple[str, str]:
    name, equals, values = text.partition("=")
    if not (equals and name.strip()):
        raise InputError(f'--vary {text!r}: write it as KEY=VALUES, such as blast.charge="200:800:100 lb"')
    return name.strip(), values.strip()


def _listed(given: Any) -> Iterable[Any]:
    return given if isinstance(given, Iterable) else [given]


def _in_si(key: Key, value: Any) -> str:
    """A value from Python as text. A plain number is SI."""
    is_number = isinstance(value, Real) and not isinstance(value, bool) and key.kind != "text"
    return f"{_typed(value)} {KINDS[key.kind].unit}".rstrip() if is_number else _typed(value)


def _typed(value: Any) -> str:
    """A Python value as it would be written in the case file."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(k)} = {_literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    return json.dumps(value) if isinstance(value, bool) else str(value).strip()


def _literal(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else _typed(value)


def _items(key: Key, text: str) -> list[str]:
    text = text.strip()
    if len(text) > 1 and text[0] == text[-1] == '"' and text.count('"') == 2:
        text = text[1:-1]
    if text.startswith("["):
        try:
            return [_typed(item) for item in tomllib.loads(f"values = {text}")["values"]]
        except (ValueError, RecursionError):
            raise InputError(f"{key.name}: {text!r} is not a TOML list; quote each text in it") from None
    if ";" in text:
        return [item.strip() for item in text.split(";")]
    tight = re.search(r"\d,\d", text)
    if tight and re.search(r",\s|,0\d|^\d{1,2},\d{3}(?![\d.,])|\D,|\D\d,\d{3}(?![\d.])", text):
        raise InputError(
            f"{key.name}: in {text!r} a comma could be part of a number; part the values with semicolons"
        )
    return [item.strip() for item in text.split(",")]


def _sharing_unit(items: list[str]) -> list[str]:
    """The values, with the last one's unit given to each bare number."""
    last = _NUMBER_AND_UNIT.fullmatch(items[-1])
    bare = [bool((parts := _NUMBER_AND_UNIT.fullmatch(item)) and not parts[2]) for item in items]
    return [f"{item} {last[2]}".strip() if last and b else item for item, b in zip(items, bare, strict=True)]


def _range(key: Key, text: str) -> np.ndarray:
    items = _sharing_unit([item.strip() for item in text.strip('"').split(":")])
    if len(items) != 3:
        raise InputError(f'{key.name}: write the range {text!r} as START:STOP:STEP, such as "200:800:100 lb"')
    start, stop, step = map(key.parse, items)
    if not step or (stop - start) / step < 0:
        raise InputError(f"{key.name}: the step of {text!r} never reaches the stop; check its sign and size")
    steps = (stop - start) / step
    if steps >= _LONGEST_RANGE:
        raise InputError(f"{key.name}: {text!r} has {steps:.3g} values; lengthen the step")
    values = start + step * np.arange(math.floor(steps + 1e-9) + 1)
    return _checked_integers(key, _rounded(values, items))


def _rounded(values: np.ndarray, items: list[str]) -> np.ndarray:
    """The values without rounding error: 0.1:0.3:0.1 ends on 0.3, and not on 0.30000000000000004."""
    parts = [_NUMBER_AND_UNIT.fullmatch(item) for item in items]
    if not all(part and part[2] in ("", "m", "kg", "s", "Pa") and "," not in part[1] for part in parts):
        return values
    exponents = [Decimal(repr(parse_number(part[1]))).as_tuple().exponent for part in parts if part]
    return values.round(min(-min(map(int, exponents)), 30))


def _checked_integers(key: Key, values: np.ndarray) -> np.ndarray:
    if key.is_integer and np.any(values != values.round()):
        raise InputError(f"{key.name}: takes whole numbers; check the values and the step")
    return values
