"""One list of OpenSees commands, spelt in Python or in Tcl."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.solvers.cards import Int, Real, rows
from blast2fe.text import identifier

# A name and its arguments. Arrays among them repeat the command, once for each of their rows.
Command: TypeAlias = tuple[Any, ...]


@dataclass(frozen=True)
class CommandBlock:
    """A command that owns others: Tcl puts them in braces, and Python lets them follow."""

    head: Command
    body: Sequence[Command]


@dataclass(frozen=True)
class Either:
    """Commands whose arguments differ between the two interpreters."""

    python: Sequence[Command]
    tcl: Sequence[Command]


@dataclass(frozen=True, eq=False)
class Words:
    """A column of tags that OpenSees reads as text, so that Python must quote them."""

    tags: Ints


Statement: TypeAlias = Command | CommandBlock | Either


@dataclass(frozen=True)
class Language:
    """How one interpreter spells a call.

    >>> PYTHON.spell([("system", "BandSPD")]), TCL.spell([("fix", np.array([4, 7]), 1, 0, 1)])
    ('ops.system("BandSPD")', 'fix 4 1 0 1\\nfix 7 1 0 1')
    """

    suffix: str
    opening: str
    separator: str
    closing: str
    quote: str

    def spell(self, statements: Iterable[Statement]) -> str:
        return "\n".join(filter(None, map(self._statement, statements)))

    def call(self, name: str, *arguments: Any) -> str:
        if any(isinstance(argument, np.ndarray) and not len(argument) for argument in arguments):
            return ""
        fields: list[Int | Real | str] = [self.opening.format(name)]
        for index, argument in enumerate(arguments):
            if index:
                fields.append(self.separator)
            if isinstance(argument, Words):
                fields += filter(None, [self.quote, _field(argument.tags), self.quote])
            elif isinstance(argument, str):
                fields.append(self.quote + argument + self.quote)
            else:
                fields.append(_field(argument))
        text = rows(*fields, *filter(None, [self.closing]), separator=self.separator)
        return re.sub(r'(?<=[(" ]) +', "", text).rstrip()

    def numbers(self, values: Floats, per_line: int = 6) -> str:
        """The items of a list, wrapped."""
        words = rows(_field(values)).split()
        lines = (self.separator.join(words[i : i + per_line]) for i in range(0, len(words), per_line))
        return (self.separator.rstrip() + "\n").join(lines)

    def _statement(self, statement: Statement) -> str:
        if isinstance(statement, Either):
            return self.spell(statement.tcl if self is TCL else statement.python)
        if isinstance(statement, CommandBlock):
            head, body = self.call(*statement.head), self.spell(statement.body)
            if self is TCL:
                return head + " {\n    " + body.replace("\n", "\n    ") + "\n}"
            return f"{head}\n{body}"
        return self.call(*statement)


PYTHON = Language("py", "ops.{}(", ", ", ")", '"')
TCL = Language("tcl", "{} ", " ", "", "")


def word(name: str) -> str:
    """A name as it stands in a script: unchanged where it is already a plain word."""
    return name if re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) else identifier(name)


def builder(ndf: int) -> Command:
    """Nodes, supports, masses and loads after this have `ndf` degrees of freedom."""
    return ("model", "basic", "-ndm", 3, "-ndf", ndf)


def _field(values: Any) -> Int | Real:
    return Real(values, 18) if np.asarray(values).dtype.kind == "f" else Int(values, 10)


def language_of(path: Path) -> str:
    """The ending of a script's templates: "tcl" if it is named so, and otherwise "py"."""
    return "tcl" if path.suffix.lower() == ".tcl" else "py"


def run_line(path: Path) -> str:
    """The line by which a user's script runs this one, which lies beside it."""
    name = path.name
    return f"source {{{name}}}" if language_of(path) == "tcl" else f"import runpy; runpy.run_path({name!r})"
