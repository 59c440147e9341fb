"""Whole batches of cases as arrays. Any case that these cannot answer is left to `single`."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from blast2fe.airblast.description import wave_steps
from blast2fe.arrays import Bools, Floats, Ints, Values
from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.findings import Step
from blast2fe.loads.pulse import Pulse
from blast2fe.notices import BatchNotices, Notice
from blast2fe.structures import source
from blast2fe.structures.building.exterior import block_of, exposures, span_notices
from blast2fe.study.job import Job, Result
from blast2fe.study.plan import Inputs
from blast2fe.study.single import MEASURES, needs_working, step_results

# From a valid case of the batch and the varied values, to the results and the warnings.
ArrayPath: TypeAlias = Callable[[Job, Case, Mapping[str, Floats]], tuple[dict[str, Result], list[Notice]]]

BLAST_KEYS = {"blast.charge", "blast.standoff", "blast.safety_factor"}
_BUILDING_KEYS = BLAST_KEYS | {"building.length", "building.width", "building.height"}


def has_pulses(case: Case) -> bool:
    return case.blast is not None and case.blast.method in ("ufc", "fortification")


def suits_building(job: Job, names: set[str]) -> bool:
    case, building = job.base, job.base.building
    if not (building and has_pulses(case) and job.using == "loads" and names <= _BUILDING_KEYS):
        return False
    plain = building.strips == 1 and not any(dict(building.spans).values())
    closed = not (building.openings or building.vent_area or case.static or case.foundation)
    return closed and (plain or source.method(case) == "ufc")


def building_loads(
    job: Job, case: Case, values: Mapping[str, Floats]
) -> tuple[dict[str, Result], list[Notice]]:
    case, block = with_values(case, values), block_of(with_values(case, values))
    assert case.blast and case.building
    warnings = BatchNotices([*case.origin.warnings, *span_notices(case.building)])
    pulses = source.pulses(case.blast, block, exposures(case.building, block), warnings, for_building=True)
    results = step_results(_wave_steps(case), arrays=True)
    for surface, pulse in pulses.items():
        if needs_working(job):
            results |= step_results(pulse.steps, f"{surface}.", arrays=True)
        results |= {f"{surface}.{name}": Result(v, MEASURES[name]) for name, v in _measures(pulse).items()}
    return results, warnings


def with_values(section: Any, values: Mapping[str, Any]) -> Any:
    """A copy with these dotted keys replaced, unchecked, so that they may be arrays."""
    update = {}
    for first in dict.fromkeys(name.partition(".")[0] for name in values):
        inner = {name.partition(".")[2]: v for name, v in values.items() if name.startswith(f"{first}.")}
        update[first] = with_values(getattr(section, first), inner) if inner else values[first]
    return section.model_copy(update=update)


def valid_rows(job: Job, inputs: Inputs) -> Bools:
    """The cases that the schema accepts. Its checks on these keys do not reach across tables."""
    valid = np.all([np.isfinite(values) for values in inputs.values()], axis=0)
    for table in {key.name.partition(".")[0] for key in inputs}:
        own = {key: values for key, values in inputs.items() if key.name.startswith(f"{table}.")}
        _strike_invalid(job, own, np.flatnonzero(valid), valid, {})
    return np.asarray(valid)


def _strike_invalid(job: Job, inputs: Inputs, rows: Ints, valid: Bools, seen: dict[tuple, bool]) -> None:
    """Each check is monotone in each key, so a box of values is valid throughout if its corners are."""

    def accepted(point: tuple) -> bool:
        if point not in seen:
            try:
                seen[point] = bool(
                    job.case({key: np.array([x]) for key, x in zip(inputs, point, strict=True)}, 0)
                )
            except InputError:
                seen[point] = False
        return seen[point]

    columns = [values[rows] for values in inputs.values()]
    if len(rows) <= 2 ** len(columns):
        valid[rows] = [accepted(point) for point in zip(*columns, strict=True)]
        return
    ends = [(column.min(), column.max()) for column in columns]
    corners = {corner: accepted(corner) for corner in product(*ends)}
    if all(corners.values()):
        return
    if len(corners) == 1:
        valid[rows] = False
        return

    def matters(axis: int) -> tuple[int, float]:
        low, high = ends[axis]
        flips = sum(ok != corners[(*c[:axis], high, *c[axis + 1 :])] for c, ok in corners.items())
        return flips, (high - low) / (abs(high) + abs(low) or 1.0)

    order = rows[np.argsort(columns[max(range(len(ends)), key=matters)], kind="stable")]
    for half in np.array_split(order, 2):
        _strike_invalid(job, inputs, half, valid, seen)


def _wave_steps(case: Case) -> list[Step]:
    blast = case.blast
    assert blast
    steps = [Step("method", blast.method, "text"), *source.charge_steps(blast)]
    if blast.method == "ufc":
        return [*steps, *wave_steps(source.ufc_wave(blast))]
    wave = source.fortification_wave(blast, [])
    return [
        *steps,
        Step("scaled_distance", wave.scaled_distance, "scaled_distance"),
        Step("incident_pressure", wave.peak, "pressure"),
        Step("incident_impulse", wave.impulse, "impulse"),
        Step("duration", wave.duration, "time"),
        Step("front_speed", wave.front_speed, "speed"),
        Step("arrival", wave.arrival, "time"),
    ]


def _measures(pulse: Pulse) -> dict[str, Values]:
    """As `Curve` takes them: the pulse ends where it first returns to zero."""
    duration = pulse.duration
    for time, pressure in pulse.points[-2:0:-1]:
        duration = np.where(pressure == 0, time, duration)
    peak = np.max(np.broadcast_arrays(*(pressure for _, pressure in pulse.points)), axis=0)
    suction, length = (pulse.suction.peak, pulse.suction.duration) if pulse.suction else (0.0, 0.0)
    values = (peak, pulse.impulse, pulse.arrival, duration, suction, suction * length / 2)
    return dict(zip(MEASURES, values, strict=True))
