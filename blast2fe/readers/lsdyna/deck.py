"""An LS-DYNA deck as one list of keywords, with its includes and parameters resolved."""

import re
from collections import ChainMap
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.expressions import Parameters, evaluate, parameter
from blast2fe.readers.lines import Lines, MissingError, ReadState, TextFile
from blast2fe.readers.lsdyna.keywords import DynaKeyword, Inclusion, Move, Offsets
from blast2fe.readers.numbers import real

_KEYWORD = re.compile(r"\*\s?(\w*)\s*([%+-]?)")
_FORMAT_MARKS = {"%": "i10", "+": "long", "-": "standard"}
# These add or renumber elements in ways that are not followed here.
_REFUSED = (
    "INCLUDE_AUTO_OFFSET",
    "INCLUDE_NASTRAN",
    "INCLUDE_BINARY",
    "INCLUDE_TRANSFORM_",
    "PART_DUPLICATE",
)


@dataclass
class KeywordDeck:
    reading: ReadState
    keywords: list[DynaKeyword] = field(default_factory=list)
    field_format: str = "standard"
    _folders: list[Path] = field(default_factory=list)
    _globals: Parameters = field(default_factory=dict)
    _locals: list[Parameters] = field(default_factory=list)  # one for each open file, the innermost first
    _mutable: set[str] = field(default_factory=set)
    _redefine: bool = False

    def read(self, path: Path, where: str, inclusion: Inclusion, field_format: str) -> None:
        self._locals.insert(0, {})
        with self.reading.open(path, where) as file:
            for row, line, cards in _blocks(file, is_main=not where):
                name, mark = _name(line)
                if name in ("KEYWORD", "KEYWORD_ID", "KEYWORD_JOBID"):
                    field_format = _declared_format(line) or field_format
                    self.field_format = self.field_format if where else field_format
                values = ChainMap(*self._locals, self._globals)
                own_format = _FORMAT_MARKS.get(mark, field_format)
                self._take(
                    DynaKeyword(name, file.where(row), cards, own_format, inclusion, values), field_format
                )
        self._locals.pop(0)

    def _take(self, keyword: DynaKeyword, field_format: str) -> None:
        name = keyword.name
        if name.startswith(_REFUSED):
            raise InputError(
                f"{keyword.where}: *{name} is not supported; save the model from a preprocessor "
                "with its nodes and elements written out"
            )
        if name in ("INCLUDE", "INCLUDE_TRANSFORM"):
            plain = name == "INCLUDE"
            for text, where, after in _file_names(keyword, only_first=not plain):
                if path := self.reading.find(text, where, self._folders):
                    if plain:
                        # A mark after *INCLUDE sets the format of the whole file.
                        self.read(path, where, keyword.inclusion, keyword.field_format)
                    else:
                        self.read(path, where, _transformed(keyword, after), field_format)
        elif name in ("INCLUDE_PATH", "INCLUDE_PATH_RELATIVE"):
            bases = (self.reading.files[0].parent, keyword.cards.file.path.parent)
            names = [text.replace("\\", "/") for text, _, _ in _file_names(keyword)]
            self._folders += [base / text for text in names for base in bases]
        elif name.startswith("INCLUDE"):
            self.reading.warnings.append(
                Notice(
                    "cards-unread", f"{keyword.where}: *{name} is not read, nor any elements that it adds."
                )
            )
        elif name == "PARAMETER_DUPLICATION":
            self._redefine = keyword.integers(0, 1)[0] in (2, 4)
        elif name.startswith("PARAMETER"):
            for label, text in _definitions(keyword):
                self._define(keyword, label[1:].strip().upper(), _value(keyword, label[:1].upper(), text))
        else:
            self.keywords.append(keyword)

    def _define(self, keyword: DynaKeyword, name: str, value: float | str | ValueError) -> None:
        """Define a parameter. The first value holds, unless it is MUTABLE or duplication is allowed."""
        local = "LOCAL" in keyword.options
        values = self._locals[0] if local else self._globals
        if name not in values:
            self._mutable |= {name} if "MUTABLE" in keyword.options else set()
        elif not (self._redefine or name in self._mutable):
            return
        # A copy, because the keywords above this one keep the old value.
        elif local:
            values = self._locals[0] = dict(values)
        else:
            values = self._globals = dict(values)
        values[name] = value
        if isinstance(keyword.parameters, ChainMap):
            keyword.parameters.maps[:] = [*self._locals, self._globals]


def _name(line: str) -> tuple[str, str]:
    match = _KEYWORD.match(line)
    return (match[1], match[2]) if match else ("", "")


def _blocks(file: TextFile, is_main: bool) -> Iterator[tuple[int, str, Lines]]:
    """Each keyword's row, line and cards, up to *END."""
    heads = file.rows_starting(b"*")
    is_card = np.ones(len(file), bool)
    is_card[file.rows_starting(b"$", indented=True)] = False
    _warn_if_encrypted(file, 0, heads[0] if len(heads) else len(file))
    if not heads and not is_main:
        _warn_if_cut(file, is_main)
    for row, end in zip(heads, [*heads[1:], len(file)], strict=False):
        line = file.raw(row).decode("latin-1").upper()
        name = _name(line)[0]
        if name == "END":
            return
        cards = Lines(file, np.flatnonzero(is_card[row + 1 : end]) + (row + 1))
        if not name.startswith(("NODE", "ELEMENT")):
            _warn_if_encrypted(file, row, end)
        elif end == len(file):
            _refuse_cut_card(cards)
        if end == len(file):
            _warn_if_cut(file, is_main)
        yield row, line, cards


def _warn_if_cut(file: TextFile, is_main: bool) -> None:
    if is_main or not file.ends_cleanly:
        text = f"{file.where(len(file) - 1)}: the deck stops without *END; is it truncated?"
        file.warnings.append(Notice("mesh-truncated", text))


def _warn_if_encrypted(file: TextFile, row: int, end: int) -> None:
    if (at := file.data.find(b"-----BEGIN PGP", int(file.starts[row]), int(file.starts[end]))) >= 0:
        where = file.where(int(file.starts.searchsorted(at, "right")) - 1)
        file.warnings.append(
            Notice("cards-unread", f"{where}: encrypted cards are not read, nor any elements among them.")
        )


def _refuse_cut_card(cards: Lines) -> None:
    """Refuse a last line that has no line end and is shorter than the two cards above it."""
    if cards.file.ends_cleanly or len(cards) < 3 or cards.rows[-1] != len(cards.file) - 1:
        return
    *above, last = (cards.raw(index) for index in range(len(cards) - 3, len(cards)))
    if last and b"," not in last and len(last) < min(map(len, above)):
        raise InputError(
            f"{cards.where(-1)}: the file stops within a card, so it is truncated; copy it again"
        )


def _declared_format(line: str) -> str | None:
    if re.search(r"LONG\s*=\s*[YK]", line):
        return "long"
    if re.search(r"I10\s*=\s*Y", line):
        return "i10"
    return "standard" if re.search(r"LONG\s*=\s*S|I10\s*=\s*N", line) else None


def _file_names(keyword: DynaKeyword, only_first: bool = False) -> Iterator[tuple[str, str, int]]:
    """Each name with its place and the index of the card after it. " +" continues a name."""

    def substitute(match: re.Match[str]) -> str:
        return str(keyword.parameters.get(match[1].upper(), match[0]))

    name, found = "", False
    for index in range(len(keyword.cards)):
        text = keyword.cards.text(index).strip()
        name += text.removesuffix(" +").rstrip()
        if text and not text.endswith(" +"):
            yield re.sub(r"&(\w+)\^?", substitute, name), keyword.cards.where(index), index + 1
            name, found = "", True
            if only_first:
                return
    if name or not (found or "PATH" in keyword.options):
        raise MissingError(f"{keyword.where}: *{keyword.name} lacks its file name; add it")


def _transformed(keyword: DynaKeyword, first: int) -> Inclusion:
    """The `Inclusion` from the four cards of *INCLUDE_TRANSFORM, combined with the enclosing ones."""

    def number(card: int, position: int) -> float:
        try:
            return real(keyword.fields(first + card)[position], keyword.lookup)
        except ValueError as error:
            raise InputError(f"{keyword.cards.where(first + card)}: {error}") from None

    outer = keyword.inclusion
    own = [*keyword.integers(first, 7), int(number(1, 0))]
    prefix, suffix = keyword.fields(first + 1)[2:4]
    transformation = keyword.integers(first + 3, 1)[0] if first + 3 < len(keyword.cards) else 0
    move = Move(number(2, 2) or 1.0, transformation and transformation + outer.offsets.define, keyword.where)
    return Inclusion(
        Offsets(*(a + b for a, b in zip(own, outer.offsets, strict=True))),
        (move, *outer.moves),
        outer.prefix + (prefix and f"{prefix}."),
        (suffix and f".{suffix}") + outer.suffix,
    )


def _definitions(keyword: DynaKeyword) -> list[tuple[str, str]]:
    """Each parameter's type letter and name, and the text of its value."""
    found: list[tuple[str, str]] = []
    width = keyword.widths([10])[0]
    for index in range(len(keyword.cards)):
        if "EXPRESSION" not in keyword.options:
            fields = keyword.fields(index)[: 2 if "TYPE" in keyword.options else 8]
            found += [pair for pair in zip(fields[::2], fields[1::2], strict=True) if pair[0]]
            continue
        line = keyword.cards.text(index)
        label, text = line.split(",", 1) if "," in line[: width + 1] else (line[:width], line[width:])
        if label.strip():
            found.append((label.strip(), text))
        elif found:
            found[-1] = (found[-1][0], found[-1][1] + text.strip())
    return found


def _value(keyword: DynaKeyword, kind: str, text: str) -> float | str | ValueError:
    def work_out(expression: str) -> float:
        plain = re.sub("[&<>]", "", expression).replace("^", "**")
        return evaluate(
            plain, lambda name: parameter(keyword.parameters, name.upper()), integer_division=True
        )

    if kind == "C":
        return text.strip()
    try:
        # On an EXPRESSION card "5-3" is a difference; on the others it is 0.005.
        value = work_out(text) if "EXPRESSION" in keyword.options else real(text, work_out)
    except ValueError as error:
        return ValueError(f"{keyword.where}: {error}")
    return int(value) if kind == "I" else float(value)
