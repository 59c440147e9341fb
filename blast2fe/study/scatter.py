"""How the pressure history scatters from sample to sample."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import InputError, SolverError, suggestion
from blast2fe.findings import Findings, Line, Plot, Table
from blast2fe.formatting import cell, unit_of
from blast2fe.study.job import Job
from blast2fe.study.limit_state import LimitState
from blast2fe.study.plan import Inputs
from blast2fe.study.single import MEASURES
from blast2fe.study.workers import Workers
from blast2fe.workflow import cases

CURVES, _BATCH = 200, 20
_FRACTILES = (5, 50, 95)


def surface_of(job: Job, asked: str | None) -> str | None:
    """The surface that was asked for, or the one with the highest peak; None where there are no curves."""
    surfaces = cases.loads(job.base).surfaces
    if asked and asked not in surfaces:
        raise InputError(
            f"{job.origin.name}: reliability.surface: no {asked!r}; {suggestion(asked, surfaces)}"
        )
    return asked or max(surfaces, key=lambda name: surfaces[name].curve.peak, default=None)


def curves_of(job: Job, inputs: Inputs, count: int, surface: str) -> list[Curve | None]:
    def curve(row: int) -> Curve | None:
        try:
            load = cases.loads(job.case(inputs, row)).surfaces.get(surface)
        except (InputError, SolverError):
            return None
        return load.curve if load else None

    return [curve(row) for row in range(count)]


def add_scatter(found: Findings, state: LimitState, u: Floats, surface: str, workers: Workers) -> None:
    """Add the scatter of the first plain samples' curves, each timed from its own arrival."""
    u = u[:CURVES]
    parts = {start: u[start : start + _BATCH] for start in range(0, len(u), _BATCH)}
    tasks = ((start, (state.job, state.inputs(part)[0], len(part), surface)) for start, part in parts.items())
    made = dict(workers.map(curves_of, tasks))
    curves = [curve for start in sorted(made) for curve in made[start] if curve]
    if len(curves) < 2:
        return
    time = np.linspace(0, np.percentile([curve.end - curve.arrival for curve in curves], 95), 300)
    fractiles = np.percentile([curve.at(curve.arrival + time) for curve in curves], _FRACTILES, axis=0)
    lines = [Line(f"{share} %", time, values) for share, values in zip(_FRACTILES, fractiles, strict=True)]
    title = f"Scatter of the pressure on the {surface}, in {len(curves)} of the first {len(u)} samples"
    found.plots.append(Plot(title, ("time after arrival", "time"), ("pressure", "pressure"), lines))
    data = {
        "surface": surface,
        "curves": len(curves),
        "time": time,
        "fractiles": _FRACTILES,
        "pressure": fractiles,
    }
    rows, system = [], state.job.base.export.display
    for name in ("peak", "impulse", "duration", "arrival"):
        values, kind = np.array([getattr(curve, name) for curve in curves]), MEASURES[name]
        figures = [values.mean(), values.std(ddof=1), *np.percentile(values, _FRACTILES)]
        data[name] = {"mean": figures[0], "deviation": figures[1], "fractiles": figures[2:]}
        rows.append((name, *(cell(figure, kind, system) for figure in figures), unit_of(kind, system)))
    headings = ("", "mean", "deviation", *(f"{share} %" for share in _FRACTILES), "unit")
    found.tables.append(Table(title, [(heading, "text") for heading in headings], rows))
    found.data["scatter"] = data
