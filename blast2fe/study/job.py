"""What is worked out for each case of a study, and the answers for a batch of cases."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Bools, Floats
from blast2fe.case.read import build_case
from blast2fe.case.schema import Case, Origin
from blast2fe.errors import InputError, suggestion
from blast2fe.findings import Findings
from blast2fe.notices import LEVELS, BatchNotices, Level, Notice, as_notice
from blast2fe.solvers.table import has_ability, solver_names
from blast2fe.study.plan import LABEL, Inputs
from blast2fe.version import __version__
from blast2fe.workflow import cases

# What can work out a case without a solver.
BY_HAND = ("loads", "response")
OK, OUT_OF_RANGE, INVALID, FAILED = "ok", "out_of_range", "invalid", "failed"
NOTICE_LEVEL, NOTICES = "notice_level", "notices"


class Result(NamedTuple):
    """One case's value or a batch's array, and its kind."""

    value: float | str | NDArray[Any]
    kind: str


@dataclass(frozen=True)
class Job:
    """What to work out for each case of a study.

    It is small enough to send to a worker with every batch.
    """

    origin: Origin
    using: str = "loads"
    wanted: tuple[str, ...] = ()  # the results to keep; all if empty
    working: bool = False  # whether each surface's intermediate values are results too
    run: Callable[[Case, Path], Findings] | None = None  # writes one case's decks
    folder: Path = Path()  # where their folders go
    version: str = __version__
    either_way: bool = False  # whether a deflection is judged, so that one against the load counts too

    def __post_init__(self) -> None:
        # A cluster's workers start in other folders.
        object.__setattr__(self, "origin", self.origin._replace(folder=self.origin.folder.absolute()))

    @cached_property
    def base(self) -> Case:
        return build_case(self.origin.table, (), self.origin)

    @property
    def is_heavy(self) -> bool:
        return self.run is not None or self.using not in BY_HAND

    def case(self, inputs: Inputs, row: int) -> Case:
        given = {key: values[row] for key, values in inputs.items() if key != LABEL}
        settings = [key.setting(value) for key, value in given.items() if value == value and value != ""]
        return build_case(self.origin.table, settings, self.origin)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "base"}


def choose_use(case: Case, using: str | None) -> str:
    """What works out each case: `using`, or by default the quick response if there is one."""
    offered = cases.has_response(case)
    using = (using or ("response" if offered else "loads")).lower()
    if using not in BY_HAND and not has_ability(using, "run"):
        raise InputError(f"using {using!r}: {suggestion(using, [*BY_HAND, *solver_names('run')])}")
    if using == "response" and not offered:
        solvers = " or ".join(solver_names("run"))
        raise InputError(f"a {case.kind} case has no quick response; use loads, {solvers}")
    return using


@dataclass
class Answers:
    """A batch's statuses, results and notices. A case with no result has NaN, or None for a word."""

    status: np.ndarray
    reason: np.ndarray
    results: dict[str, Result] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    warned: Counter[str] = field(default_factory=Counter)  # the number of cases, by a warning's wording
    noticed: dict[tuple[Level, str], Bools] = field(default_factory=dict)  # the cases that drew each code

    @classmethod
    def blank(cls, count: int) -> "Answers":
        return cls(np.full(count, OK, object), np.full(count, "", object))

    @classmethod
    def joined(cls, parts: "list[Answers]") -> "Answers":
        joined = cls(np.concatenate([p.status for p in parts]), np.concatenate([p.reason for p in parts]))
        start = 0
        for part in parts:
            rows = slice(start, start + len(part.status))
            joined.fill(rows, part.results)
            joined.warnings = distinct_warnings([*joined.warnings, *part.warnings])
            for key, where in part.noticed.items():
                joined._mark(key, rows, where)
            joined.warned.update(part.warned)
            start += len(part.status)
        return joined

    @property
    def ok(self) -> Bools:
        return np.asarray(self.status == OK)

    def numbers(self, name: str) -> Floats:
        return (
            np.asarray(self.results[name].value)
            if name in self.results
            else np.full(len(self.status), np.nan)
        )

    def fill(self, rows: Any, results: dict[str, Result], warnings: Iterable[Notice] = ()) -> None:
        """Store results for these rows. A notice is about them all, unless it comes in `BatchNotices`."""
        for name, (value, kind) in results.items():
            if name not in self.results:
                self.results[name] = Result(
                    np.full(len(self.status), None if kind == "text" else np.nan), kind
                )
            np.asarray(self.results[name].value)[rows] = value
        masks = warnings.cases if isinstance(warnings, BatchNotices) else {}
        notices = list(map(as_notice, warnings))
        for notice in notices:
            self._mark((notice.level, notice.code), rows, masks.get(notice, True))
        self.warnings = distinct_warnings([*self.warnings, *notices])

    def part(self, rows: slice, results: dict[str, Result]) -> "Answers":
        """These cases alone, with other results."""
        noticed = {key: where[rows] for key, where in self.noticed.items()}
        return Answers(self.status[rows], self.reason[rows], results, noticed=noticed)

    def notice_columns(self) -> dict[str, Result]:
        """For each case, the level of its gravest notice, and its codes with the gravest first."""
        keys = sorted(self.noticed, key=lambda key: (LEVELS.index(key[0]), key[1]))
        # Few combinations of codes occur, so each is spelt out once.
        combination, combinations = np.zeros(len(self.status), np.int64), [list[tuple[Level, str]]()]
        for key in keys:
            numbers, combination = np.unique(2 * combination + self.noticed[key], return_inverse=True)
            combinations = [combinations[n // 2] + [key] * (n % 2) for n in numbers.tolist()]
        levels = np.array([drawn[0][0] if drawn else "" for drawn in combinations], object)
        codes = np.array([" ".join(code for _, code in drawn) for drawn in combinations], object)
        return {
            NOTICE_LEVEL: Result(levels[combination], "text"),
            NOTICES: Result(codes[combination], "text"),
        }

    def _mark(self, key: tuple[Level, str], rows: Any, where: Bools | bool) -> None:
        if key not in self.noticed:
            self.noticed[key] = np.zeros(len(self.status), bool)
        self.noticed[key][rows] |= where


def wording(message: str) -> str:
    """A message without its numbers, which differ from case to case."""
    return re.sub(r"-?\d[\d.,]*(e[-+]?\d+)?", "#", message)


def cases_warned(warnings: Sequence[str], count: int) -> dict[str, int]:
    """How many of `count` cases drew each wording. One that does not name its cases has no count.

    >>> cases_warned(["shear is 1.2 times", "shear is 1.3 times"], 1)
    {'shear is # times': 1}
    """
    known = warnings.cases if isinstance(warnings, BatchNotices) else {}
    cases: dict[str, Bools] = {}
    for warning in warnings:
        if warning in known or count == 1:
            kind = wording(warning)
            cases[kind] = cases.get(kind, np.zeros(count, bool)) | known.get(warning, True)
    return {kind: int(where.sum()) for kind, where in cases.items()}


def distinct_warnings(warnings: Iterable[str]) -> list[Notice]:
    """The first of each wording.

    >>> distinct_warnings(["shear is 1.2 times", "shear is 1.31 times", "it collapses"])
    ['shear is 1.2 times', 'it collapses']
    """
    first: dict[str, str] = {}
    for warning in dict.fromkeys(warnings):
        first.setdefault(wording(warning), warning)
    return list(map(as_notice, first.values()))
