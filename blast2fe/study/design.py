"""The design search: the least value of a key at which a result meets its limit."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Step
from blast2fe.formatting import cell, unit_of
from blast2fe.notices import Notice
from blast2fe.study import batch
from blast2fe.study.job import Answers, Job
from blast2fe.study.keys import Key
from blast2fe.study.workers import Workers

# The range is scanned first, because a response need not fall steadily as a wall thickens.
SCAN_POINTS, SIGNIFICANT_DIGITS = 17, 3
_TOLERANCE = 1e-3


@dataclass
class Search:
    """A key to vary, a result and its limit, and the values tried so far."""

    job: Job
    key: Key
    result: Key
    limit: float
    workers: Workers
    tried: dict[float, Answers] = field(default_factory=dict)

    def effect(self, value: float) -> float:
        """The result at this value of the key, or NaN where the case has none."""
        self.try_all([value])
        return float(self.tried[value].numbers(self.result.name)[0])

    def passes(self, value: float) -> bool:
        return self.effect(value) <= self.limit

    def try_all(self, values: list[float], progress: Callable[[float], None] = lambda done: None) -> None:
        tasks = [(x, (self.job, {self.key: np.array([x])})) for x in values if x not in self.tried]
        for done, (x, answers) in enumerate(self.workers.map(batch.answer, tasks, self.job.is_heavy), 1):
            self.tried[x] = answers
            progress(done / len(tasks))

    def text(self, value: float, key: Key | None = None) -> str:
        kind, system = (key or self.key).kind, self.job.base.export.display
        return f"{cell(value, kind, system)} {unit_of(kind, system)}".strip()


def least(search: Search, low: float, high: float, progress: Callable[[float], None]) -> Findings:
    """The least value from which every larger one that was tried, and has a result, meets the limit."""
    scan = np.geomspace(low, high, SCAN_POINTS).tolist()
    search.try_all(scan, progress)
    answered = [value for value in scan if not math.isnan(search.effect(value))]
    if not answered:
        raise InputError(
            f"{search.key.name}: no value from {search.text(low)} to {search.text(high)} has a result "
            f"({search.tried[scan[SCAN_POINTS // 2]].reason[0]}); change --between"
        )
    if not search.passes(answered[-1]) and search.passes(answered[0]):
        raise InputError(
            f"{search.key.name}: the limit is met at {search.text(answered[0])} but not at "
            f"{search.text(answered[-1])}, so more of it is no safer; narrow --between, or find another key"
        )
    if not search.passes(answered[-1]):
        raise InputError(
            f"{search.key.name}: even at {search.text(answered[-1])} the {search.result.name} is "
            f"{search.text(search.effect(answered[-1]), search.result)}, over the limit of "
            f"{search.text(search.limit, search.result)}; widen --between, or change the design"
        )
    below = max((value for value in scan if value < answered[-1] and not search.passes(value)), default=None)
    if below is None:
        return _findings(search, low, None)
    above = scan[scan.index(below) + 1]
    while above / below > 1 + _TOLERANCE:
        middle = math.sqrt(above * below)
        below, above = (below, middle) if search.passes(middle) else (middle, above)
    rounded = (rounded_up(value) for value in (below * (1 + 1e-12), above))
    return _findings(search, next((x for x in rounded if x <= high and search.passes(x)), above), below)


def rounded_up(value: float) -> float:
    """The value rounded up, to the safe side, to three significant digits.

    >>> rounded_up(23.412), rounded_up(0.25)
    (23.5, 0.25)
    """
    exponent = math.floor(math.log10(value)) + 1 - SIGNIFICANT_DIGITS
    return float(f"{math.ceil(value / 10.0**exponent)}e{exponent}")


def _findings(search: Search, value: float, below: float | None) -> Findings:
    key, result, warnings = search.key, search.result, list(search.tried[value].warnings)
    governs = "the search's lower end" if below is None else "the limit"
    if below is None:
        warnings.append(
            Notice(
                "search-ends-early",
                f"The limit is met at {search.text(value)} already; lower --between to go further.",
            )
        )
    elif math.isnan(search.effect(below)):
        governs = "the range of the method or the case"
        reason = search.tried[below].reason[0]
        warnings.append(
            Notice(
                "search-ends-early",
                f"The limit is met down to {search.text(value)}; below that there is no result: {reason}",
            )
        )
    if lower := [x for x in search.tried if below and x < below and search.passes(x)]:
        warnings.append(
            Notice(
                "limit-met-lower",
                f"The limit is also met at {search.text(min(lower))}, but not at every value above it.",
            )
        )
    values = np.array(sorted(search.tried))
    effects = np.array([search.effect(x) for x in values])
    lines = [
        Line(result.name, values, effects),
        Line("limit", values[[0, -1]], np.full(2, search.limit)),
        Line("least", np.array([value]), np.array([search.effect(value)]), markers=True),
    ]
    axes, is_positive = ((key.name, key.kind), (result.name, result.kind)), bool(np.nanmin(effects) > 0)
    steps = [
        Step("key", key.name, "text"),
        Step("least", value, key.kind, "rounded up"),
        Step("governed_by", governs, "text"),
        Step("result", result.name, "text", f"using {search.job.using}"),
        Step("effect", search.effect(value), result.kind, "the result at that value"),
        Step("limit", search.limit, result.kind),
    ]
    plot = Plot(f"{result.name} against {key.name}", *axes, lines, True, is_positive)
    data = {"tried": {"value": values, "effect": effects}}
    return Findings(f"The least {key.name}", steps, [], [plot], warnings, data)
