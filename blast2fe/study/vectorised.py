"""A batch of buildings as arrays, by the single case's own functions. Other cases are left to `single`."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.loads.methods import PulseMethod
from blast2fe.notices import BatchNotices, Notice
from blast2fe.structures import source
from blast2fe.structures.building.exterior import block_of, exposures, span_notices, unsupported_details
from blast2fe.study.job import Job, Result
from blast2fe.study.plan import Inputs
from blast2fe.study.single import MEASURES, needs_working, step_results

# From a valid case of the batch and the varied values, to the results and the notices.
ArrayPath: TypeAlias = Callable[[Job, Case, Mapping[str, Floats]], tuple[dict[str, Result], list[Notice]]]
_Point: TypeAlias = tuple[float, ...]

BLAST_KEYS = {"blast.charge", "blast.standoff", "blast.safety_factor"}
_BUILDING_KEYS = BLAST_KEYS | {"building.length", "building.width", "building.height"}


def has_pulses(case: Case) -> bool:
    """Whether the case's load method takes arrays."""
    return case.blast is not None and isinstance(case.blast.load_method, PulseMethod)


def suits_building(job: Job, names: set[str]) -> bool:
    """Whether `building_loads` can answer a job that varies these keys."""
    case, building = job.base, job.base.building
    if not (building and has_pulses(case) and job.using == "loads" and names <= _BUILDING_KEYS):
        return False
    closed = not (building.openings or building.vent_area or case.static or case.foundation)
    return closed and not unsupported_details(case)


def building_loads(
    job: Job, case: Case, values: Mapping[str, Floats]
) -> tuple[dict[str, Result], list[Notice]]:
    """The results and the notices of a batch of closed buildings."""
    case = with_values(case, values)
    blast, building, block = case.blast, case.building, block_of(case)
    assert blast and building
    notices = BatchNotices([*case.origin.warnings, *span_notices(building)])
    pulses = source.pulses(blast, block, exposures(building, block), notices, for_building=True)
    wave = source.pulse_method(blast).wave(blast.to_blast(), notices)
    results = step_results([*source.input_steps(case), *wave.steps], arrays=True)
    for surface, pulse in pulses.items():
        if needs_working(job):
            results |= step_results(pulse.steps, f"{surface}.", arrays=True)
        measures = pulse.measures()
        results |= {f"{surface}.{name}": Result(measures[name], kind) for name, kind in MEASURES.items()}
    return results, notices


def with_values(section: Any, values: Mapping[str, Any]) -> Any:
    """A copy with these dotted keys replaced, unchecked, so that they may be arrays."""
    update = {}
    for first in dict.fromkeys(name.partition(".")[0] for name in values):
        inner = {name.partition(".")[2]: v for name, v in values.items() if name.startswith(f"{first}.")}
        update[first] = with_values(getattr(section, first), inner) if inner else values[first]
    return section.model_copy(update=update)


def valid_rows(job: Job, inputs: Inputs) -> Bools:
    """The cases that the schema accepts. No check on these keys involves two tables."""
    valid = np.all([np.isfinite(values) for values in inputs.values()], axis=0)
    for table in {key.name.partition(".")[0] for key in inputs}:
        own = {key: values for key, values in inputs.items() if key.name.startswith(f"{table}.")}
        _mark_invalid(job, own, np.flatnonzero(valid), valid, {})
    return np.asarray(valid)


def _mark_invalid(job: Job, inputs: Inputs, rows: Ints, valid: Bools, seen: dict[_Point, bool]) -> None:
    """Set `valid` to false for those of `rows` that the schema refuses.

    Each check is monotone in each key, so a box of values is valid throughout if its corners are.
    """

    def accepted(point: _Point) -> bool:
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
        _mark_invalid(job, inputs, half, valid, seen)
