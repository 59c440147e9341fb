"""What the solvers found for one model, side by side."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from blast2fe.findings import Findings, Line, Plot, Table
from blast2fe.solvers.results import SolverResults

PEAK_TOLERANCE = 0.10
PERIOD_TOLERANCE = 0.03
# A probe that moves less than this share of the one that moves most is shown, but not judged.
SLIGHT_MOTION = 0.1


class Measure(NamedTuple):
    name: str
    values: dict[str, float]  # by solver
    tolerance: float | None

    @property
    def difference(self) -> float | None:
        """The spread over the largest value.

        >>> Measure("front", {"calculix": 4.0, "opensees": 5.0}, 0.1).difference
        0.2
        """
        values = np.array(list(self.values.values()))
        return float(np.ptp(values) / (abs(values).max() or 1.0)) if len(values) > 1 else None

    @property
    def passed(self) -> bool | None:
        return (
            None if self.difference is None or self.tolerance is None else self.difference <= self.tolerance
        )


def agreement(model: str, analysis: str, runs: Mapping[str, SolverResults]) -> Findings:
    """`data` has a record for each measure under `comparisons`, and a sentence for each of `failures`."""
    title, kind, measures = _measures(analysis, runs)
    records: list[dict[str, Any]] = [
        {"model": model, "quantity": title, **m._asdict(), "difference": m.difference, "passed": m.passed}
        for m in measures
    ]
    failures = [
        f"{model}: {' and '.join(m.values)} differ by {m.difference:.1%} in the {title} of {m.name}, "
        f"more than {m.tolerance:.0%}"
        for m in measures
        if m.passed is False
    ]
    columns = [("of", "text"), *((name, kind) for name in runs), ("difference %", "ratio"), ("agree", "text")]
    rows = [
        [m.name, *map(m.values.get, runs), m.difference and round(100 * m.difference, 2), m.passed]
        for m in measures
    ]
    return Findings(
        tables=[Table(f"{title.capitalize()} of {model}", columns, rows)],
        plots=_histories(model, runs) if analysis == "dynamic" else [],
        data={"comparisons": records, "failures": failures},
    )


def _measures(analysis: str, runs: Mapping[str, SolverResults]) -> tuple[str, str, list[Measure]]:
    if analysis == "modal":
        periods = zip(*(run.periods.tolist() for run in runs.values()), strict=False)
        found = [dict(zip(runs, values, strict=True)) for values in periods]
        return (
            "period",
            "period",
            [Measure(f"mode {n}", each, PERIOD_TOLERANCE) for n, each in enumerate(found, 1)],
        )
    if analysis == "pushover":
        factors = {solver: float(abs(run.time).max(initial=0.0)) for solver, run in runs.items()}
        return "peak load factor", "ratio", [Measure("the pushover", factors, PEAK_TOLERANCE)]
    peaks: dict[str, dict[str, float]] = {}
    for solver, run in runs.items():
        for probe in run.displacement:
            peaks.setdefault(probe, {})[solver] = run.peak_displacement(probe)
    slight = SLIGHT_MOTION * max((max(values.values()) for values in peaks.values()), default=0.0)
    measures = [
        Measure(probe, values, PEAK_TOLERANCE if max(values.values()) >= slight else None)
        for probe, values in peaks.items()
    ]
    return "peak displacement", "displacement", measures


def _histories(model: str, runs: Mapping[str, SolverResults]) -> list[Plot]:
    lines: dict[str, list[Line]] = {}
    for solver, run in runs.items():
        for probe, motion in run.displacement.items():
            lines.setdefault(probe, []).append(Line(solver, run.time, np.linalg.norm(motion, axis=1)))
    axes = ("time", "time"), ("displacement", "displacement")
    return [Plot(f"{model}: {probe}", *axes, found) for probe, found in lines.items()]
