"""An Abaqus or CalculiX input file as one list of keywords, with its includes and parameters resolved."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from blast2fe.errors import InputError
from blast2fe.readers.expressions import Parameters, evaluate, parameter
from blast2fe.readers.lines import Lines, ReadState, TextFile
from blast2fe.readers.numbers import NumberTable, no_lookup, read_table

_FIELD = re.compile(r'(?:"[^"]*"|[^,])+')
# The name of the keyword that stands in for an include of the file that is being written.
OUTPUT = "<OUTPUT>"
_WITH_DATA_FILES = ("NODE", "ELEMENT", "NSET", "ELSET")


@dataclass(eq=False)
class AbaqusKeyword:
    name: str  # in capitals, without the star or blanks
    options: dict[str, str]  # keys as `name` is; values as written, without quotes
    where: str
    parameters: Parameters
    data: list[Lines] = field(default_factory=list)  # without comments; an include adds another run

    def option(self, key: str) -> str:
        if not self.options.get(key):
            raise InputError(f"{self.where}: *{self.name} needs {key}=; add it")
        return self.options[key]

    def table(self, lines: Lines, ints: int, reals: int = 0) -> NumberTable:
        return read_table(lines, ints, reals, lookup=self.lookup)

    def rows(self) -> Iterator[tuple[list[str], str]]:
        """The fields that are not blank on each line, and its place."""
        for lines in self.data:
            for index in range(len(lines)):
                if found := fields(lines.text(index)):
                    yield found, lines.where(index)

    def lookup(self, text: str) -> float:
        if text.startswith("<") and text.endswith(">"):
            return parameter(self.parameters, text[1:-1].strip())
        return no_lookup(text)


def fields(line: str) -> list[str]:
    """The fields between commas.

    >>> fields('"Wall, east" , S1,')
    ['Wall, east', 'S1']
    """
    return [text for match in _FIELD.findall(line) if (text := match.replace('"', "").strip())]


def read_keywords(path: Path, reading: ReadState) -> list[AbaqusKeyword]:
    keywords: list[AbaqusKeyword] = []
    parameters: Parameters = {}
    _read(path, "", reading, keywords, parameters)
    for keyword in keywords:
        if keyword.name == "PARAMETER":
            _define(keyword)
    return keywords


def _read(
    path: Path, where: str, reading: ReadState, keywords: list[AbaqusKeyword], parameters: Parameters
) -> None:
    with reading.open(path, where) as file:
        starred = file.rows_starting(b"*", indented=True)
        heads = [row for row in starred if not file.raw(row).lstrip().startswith(b"**")]
        is_data = np.ones(len(file), bool)
        is_data[starred] = False

        def add_data(start: int, end: int) -> None:
            if keywords and len(rows := np.flatnonzero(is_data[start:end])):
                keywords[-1].data.append(Lines(file, rows + start))

        add_data(0, heads[0] if heads else len(file))
        for row, end in zip(heads, [*heads[1:], len(file)], strict=False):
            line, start = _keyword_line(file, row, end)
            keyword = _keyword(line, file.where(row), parameters)
            if keyword.name != "INCLUDE":
                keywords.append(keyword)
            includes = keyword.name == "INCLUDE" or (
                keyword.name in _WITH_DATA_FILES and "INPUT" in keyword.options
            )
            if includes and (included := reading.find(keyword.option("INPUT"), keyword.where)):
                _read(included, keyword.where, reading, keywords, parameters)
            elif keyword.name == "INCLUDE" and _after_a_step(keywords):
                keywords.append(AbaqusKeyword(OUTPUT, {}, keyword.where, parameters))
            add_data(start, end)


def _after_a_step(keywords: list[AbaqusKeyword]) -> bool:
    return any(keyword.name == "STEP" for keyword in keywords)


def _keyword_line(file: TextFile, row: int, end: int) -> tuple[str, int]:
    """A keyword line with those that continue it, and the row after them."""
    line, start = file.text(row), row + 1
    for following in range(start, end):
        if not line.endswith(","):
            break
        text = file.text(following).strip()
        if text and not text.startswith("**"):
            # A trailing comma is as often a slip as a continuation, so the next line must hold options.
            if "=" not in text and text.upper().rstrip(",") not in ("GENERATE", "INTERNAL", "UNSORTED"):
                break
            line, start = line + text, following + 1
    return line, start


def _keyword(line: str, where: str, parameters: Parameters) -> AbaqusKeyword:
    name, _, rest = line.lstrip().removeprefix("*").partition(",")
    pairs = (text.partition("=") for text in fields(rest))
    options = {"".join(key.split()).upper(): value.strip() for key, _, value in pairs}
    return AbaqusKeyword("".join(name.split()).upper(), options, where, parameters)


def _define(keyword: AbaqusKeyword) -> None:
    values = keyword.parameters
    for lines in keyword.data:
        for index in range(len(lines)):
            name, _, text = lines.text(index).partition("#")[0].partition("=")
            try:
                values[name.strip()] = evaluate(
                    text, lambda other: parameter(values, other), integer_division=False
                )
            except ValueError as error:
                values[name.strip()] = ValueError(f"{lines.where(index)}: {error}")
