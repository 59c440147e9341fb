"""What `cards` reports."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from blast2fe.curves import Curve
from blast2fe.findings import Step, Table
from blast2fe.solvers.include.verdict import IncludeAudit
from blast2fe.workflow.cards.request import CardsRequest
from blast2fe.workflow.cards.result import CardRecord, CardsResult
from blast2fe.workflow.include_summary import add_audit, time_step, usage_table

if TYPE_CHECKING:
    from blast2fe.workflow.cards.on_mesh import Placement

_CURVE = (("peak", "pressure"), ("impulse", "impulse"), ("arrival", "time"))


def summary(
    request: CardsRequest,
    curves: Mapping[str, Curve],
    shift: float,
    labels: Mapping[str, str],
    placed: Placement | None,
    instructions: Sequence[str],
    audit: IncludeAudit,
) -> CardsResult:
    records = {
        name: _record(curve, labels.get(name), request.sets.get(name, ()), name, placed)
        for name, curve in curves.items()
    }
    acting = [curve for curve in curves.values() if curve.pressure.any()]
    widths = [
        c.impulse / c.peak if c.peak >= c.negative_peak else c.negative_impulse / c.negative_peak
        for c in acting
    ]
    steps = [
        Step("time_shift", shift, "time", "taken off every time"),
        Step("first_arrival", min((curve.arrival for curve in acting), default=None), "time"),
        Step("end_time", max((curve.end for curve in acting), default=None), "time", "of the last load"),
        time_step(min(widths, default=None)),
    ]
    if pushes := [record["momentum"] for record in records.values() if record["momentum"]]:
        steps.append(
            Step("momentum", np.sum(pushes, axis=0), "momentum", "x, y, z, from the positive phases")
        )
    data = {
        "solver": request.solver.name,
        "units": request.units.name,
        "instructions": list(instructions),
        "surfaces": records,
    }
    title = f"Written to {request.output}, for {request.solver.label or request.solver.name}"
    result = CardsResult(title, steps, [_table(records), usage_table(instructions)], data=data)
    add_audit(result, audit)
    return result


def _record(
    curve: Curve, label: str | None, sets: Sequence[str], name: str, placed: Placement | None
) -> CardRecord:
    record = CardRecord(
        label=label,
        sets=list(sets),
        peak=curve.peak,
        impulse=curve.impulse,
        negative_impulse=curve.negative_impulse,
        arrival=curve.arrival if curve.pressure.any() else None,
        faces=None,
        area=None,
        momentum=None,
    )
    if placed and (loaded := placed.faces.get(name)):
        faces = np.concatenate([each.faces for each in loaded])
        push = np.sum([each.push(placed.facets) for each in loaded], axis=0)
        record["faces"], record["area"] = len(faces), float(placed.facets.areas[faces].sum())
        record["momentum"] = (curve.impulse * push + 0.0).tolist()
    return record


def _table(records: Mapping[str, CardRecord]) -> Table:
    """Without the columns that are empty."""
    columns = [
        ("surface", "text"),
        ("curve", "text"),
        ("on", "text"),
        ("faces", "text"),
        ("area", "area"),
        *_CURVE,
    ]
    rows = [
        (
            name,
            r["label"],
            ", ".join(r["sets"]) or None,
            r["faces"],
            r["area"],
            r["peak"],
            r["impulse"],
            r["arrival"],
        )
        for name, r in records.items()
    ]
    kept = [place for place in range(len(columns)) if any(row[place] is not None for row in rows)]
    return Table(
        "Curves", [columns[place] for place in kept], [[row[place] for place in kept] for row in rows]
    )
