"""A batch of members as arrays, through the functions that `respond` calls for one member."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Bools, Floats
from blast2fe.case.schema import Case
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import StepValue
from blast2fe.notices import BatchNotices, Notice, warn
from blast2fe.response.assessment import assess
from blast2fe.response.oscillator import Pulses
from blast2fe.structures.member.findings import peak_steps, verdict_steps
from blast2fe.structures.member.loads import member_loads, member_pulse
from blast2fe.structures.member.mechanics import member_limits, member_mechanics
from blast2fe.structures.member.model import SURFACE
from blast2fe.structures.member.notices import check_case, check_response, check_suction
from blast2fe.study.job import Job, Result
from blast2fe.study.vectorised import BLAST_KEYS, with_values

# Each key's field in `Sizes`.
_SIZES = {
    "member.span": "span",
    "member.thickness": "thickness",
    "member.density": "density",
    "member.modulus": "modulus",
    "member.material": "concrete_strength",
    "member.axial_load": "axial_load",
    "member.added_mass": "added_mass",
    "member.reinforcement.grade": "yield_stress",
    "member.reinforcement.cover": "cover",
}
_PULSE_KEYS = {"member.pulse.peak", "member.pulse.duration"}
_LOAD_KEYS = BLAST_KEYS | _PULSE_KEYS | {"plane_wave.peak", "plane_wave.duration"}
# The results of `respond` that the arrays give too.
_RESULTS = {
    "peak_pressure",
    "peak_deflection",
    "rebound_deflection",
    "permanent_deflection",
    "support_rotation",
    "ductility",
    "utilisation",
    "bending_utilisation",
    "shear_utilisation",
    "direct_shear_utilisation",
    "governed_by",
    "verdict",
    "span_moment",
    "support_moment",
}


def suits_member(job: Job, names: set[str]) -> bool:
    """Whether `member_response` gives the job's results when the keys `names` vary."""
    member = job.base.member
    if not (member and job.using == "response" and job.wanted and set(job.wanted) <= _RESULTS):
        return False
    # `Sizes` moves the bars of a cage, or of faces with unlike covers, only approximately.
    steel = member.reinforcement
    moved = names & {"member.thickness", "member.reinforcement.cover"}
    if job.base.static or (moved and steel and (member.is_line or steel.inner_cover)):
        return False
    return names <= _SIZES.keys() | _LOAD_KEYS


def member_response(
    job: Job, case: Case, values: Mapping[str, Floats]
) -> tuple[dict[str, Result], list[Notice]]:
    """Return each case's results and notices. A case that has no load, or cannot stand, gets NaN."""
    assert case.member
    count, notices = len(next(iter(values.values()))), BatchNotices(case.origin.warnings)
    member = member_mechanics(case.member, case.analysis.gravity, case.analysis.damping)
    sizes = {_SIZES[name]: column for name, column in values.items() if name in _SIZES}
    load = _loads(case, values, count, notices)
    good = np.asarray(np.isfinite(load.time + load.pressure).all(axis=1) & member.can_stand(**sizes))
    if not good.any():
        return {"utilisation": Result(np.full(count, np.nan), "ratio")}, []
    assessed = assess(
        member,
        Pulses(load.time[good], load.pressure[good]),
        member_limits(case.member),
        **{name: column[good] for name, column in sizes.items()},
    )
    of_good = BatchNotices()
    check_response(assessed, of_good)
    blasts = {name: values[name][good] for name in values.keys() & BLAST_KEYS}
    check_suction(with_values(case, blasts), assessed, of_good)
    for notice in of_good:
        warn(notices, notice, _spread(of_good.cases[notice], good, False))
    checked = {name: values[name] for name in values.keys() & {*BLAST_KEYS, "member.thickness"}}
    check_case(with_values(case, checked), notices)
    return {
        step.name: Result(_spread(step.value, good, None if step.kind == "text" else np.nan), step.kind)
        for step in (*peak_steps(assessed), *verdict_steps(assessed))
        if step.name in _RESULTS and step.value is not None
    }, notices


def _spread(values: StepValue, good: Bools, blank: float | None) -> NDArray[Any]:
    """Return the good cases' values in their places among all the cases, and `blank` elsewhere."""
    spread = np.full(len(good), blank)
    spread[good] = values
    return spread


def _loads(case: Case, values: Mapping[str, Floats], count: int, notices: BatchNotices) -> Pulses:
    """Return a row of times and of pressures for each case, or of NaN where there is no load."""
    member = case.member
    assert member
    keys = _LOAD_KEYS | ({"member.span"} if member.faces_wave and not member.has_own_load else set())
    values = {name: column for name, column in values.items() if name in keys}
    if pulse := member_pulse(with_values(case, values), notices):
        return Pulses.of_pulse(pulse, count)
    return _curves(case, values, count, notices)


def _curves(case: Case, values: Mapping[str, Floats], count: int, notices: BatchNotices) -> Pulses:
    """Return the loads that have no array form, making each distinct curve once."""
    distinct, which = np.unique(
        np.column_stack([*values.values(), np.zeros(count)]), axis=0, return_inverse=True
    )
    curves, made = [Curve.triangle(1.0, 1.0)] * len(distinct), np.zeros(len(distinct), bool)
    warned: dict[Notice, list[int]] = {}
    for index, row in enumerate(distinct.tolist()):
        with suppress(InputError):
            loads = member_loads(with_values(case, dict(zip(values, row, strict=False))))
            curves[index], made[index] = loads.surfaces[SURFACE].curve, True
            for notice in loads.warnings:
                warned.setdefault(notice, []).append(index)
    for notice, indices in warned.items():
        notices.mark(notice, np.isin(which, indices))
    stacked = Pulses.stack(curves)
    return Pulses(stacked.time[which], np.where(made[:, None], stacked.pressure, np.nan)[which])
