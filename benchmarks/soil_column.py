"""The soil column against SciPy's `solve_ivp`, on the same masses and links and to the same accuracy."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.figure import Figure
from blast2fe.arrays import Floats
from blast2fe.ground.buried import refine
from blast2fe.ground.column import ColumnGrid, build_column
from blast2fe.ground.column_run import run_column
from blast2fe.ground.shelter import design_pressure
from tests.structures.buried.helpers import SHELTER, WAVE, scipy_loads, uniform

CELL, END_TIME = 0.025, 0.12
TIMES = np.linspace(0, END_TIME, 601)
# From the cheapest.
TOLERANCES = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5)


def _seconds(job: Callable[[], object], repeats: int) -> float:
    def once() -> float:
        start = time.process_time()
        job()
        return time.process_time() - start

    return min(once() for _ in range(repeats))


def _ours(exponent: float) -> Floats:
    column = build_column(uniform(exponent=exponent), ColumnGrid(WAVE.peak, cell_size=CELL), SHELTER)
    assert column.roof
    run = run_column(column, WAVE, END_TIME, [column.roof - 1, column.roof + 2])
    return np.array([np.interp(TIMES, run.time, p) for p in design_pressure(run.elastic, run.viscous).T])


def _race(name: str, exponent: float) -> list[Figure]:
    """SciPy gets its quickest method at the loosest tolerance that is as accurate as the engine."""
    exact = scipy_loads(CELL, TIMES, exponent, rtol=1e-8, atol=1e-11)

    def error(loads: Floats) -> float:
        return float(np.abs(loads - exact).max() / exact.max())

    our_error, theirs = error(_ours(exponent)), []
    for method in ("RK23", "RK45"):
        for tolerance in TOLERANCES:
            job = partial(
                scipy_loads, CELL, TIMES, exponent, method=method, rtol=tolerance, atol=1e-3 * tolerance
            )
            if error(job()) <= our_error:
                break
        theirs.append(_seconds(job, 2))
    ours = _seconds(partial(_ours, exponent), 10)
    return [
        Figure(f"soil column, {name}: one run", 1e3 * ours, "ms"),
        Figure(f"soil column, {name}: largest error of a curve", 100 * our_error, "% of the peak", at_most=1),
        Figure(f"soil column, {name}: speed against solve_ivp", min(theirs) / ours, "times", at_least=20),
    ]


def measure() -> list[Figure]:
    figures = _race("linear", 1.0) + _race("exponent 0.9", 0.9)
    whole = _seconds(partial(refine, uniform(), SHELTER, WAVE, END_TIME), 10)
    return [*figures, Figure("buried loads, refined to 1 %: cases a second", 1 / whole, "1/s")]
