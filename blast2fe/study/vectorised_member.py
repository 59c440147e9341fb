"""A batch of members through the oscillator at once."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from blast2fe.arrays import Bools, Floats, Values
from blast2fe.case.schema import Case
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.loads.pulse import Pulse
from blast2fe.notices import BatchNotices, Notice, warn
from blast2fe.response import flexure
from blast2fe.response.oscillator import Pulses
from blast2fe.structures import source
from blast2fe.structures.member.loads import member_loads
from blast2fe.structures.member.mechanics import member_limits, member_mechanics
from blast2fe.structures.member.model import SURFACE
from blast2fe.structures.member.notices import check_case, check_response, check_suction
from blast2fe.structures.member.verdict import Assessment
from blast2fe.study.job import Job, Result
from blast2fe.study.vectorised import BLAST_KEYS, has_pulses, with_values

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
_KINDS = {
    "peak_pressure": "pressure",
    "peak_deflection": "displacement",
    "rebound_deflection": "displacement",
    "permanent_deflection": "displacement",
    "support_rotation": "angle",
    "ductility": "ratio",
    "utilisation": "ratio",
    "bending_utilisation": "ratio",
    "shear_utilisation": "ratio",
    "direct_shear_utilisation": "ratio",
    "governed_by": "text",
    "verdict": "text",
    "span_moment": "moment_per_length",
    "support_moment": "moment_per_length",
}


def suits_member(job: Job, names: set[str]) -> bool:
    member = job.base.member
    if not (member and job.using == "response" and job.wanted and set(job.wanted) <= _KINDS.keys()):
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
    """Each case's results and notices, by the checks that `respond` makes. One with no result has NaN."""
    member = case.member
    assert member
    count, notices = len(next(iter(values.values()))), BatchNotices(case.origin.warnings)
    mechanics = member_mechanics(member, case.analysis.gravity, case.analysis.damping)
    sizes = {_SIZES[name]: column for name, column in values.items() if name in _SIZES}
    element, (time, pressure) = mechanics.at_rest().element(**sizes), _loads(case, values, count, notices)
    crushed = np.minimum(element.main.sagging, element.main.hogging) <= 1e-6
    good: Bools = np.isfinite(time + pressure).all(axis=1) & ~(flexure.cannot_stand(element) | crushed)
    if not good.any():
        return {"utilisation": Result(np.full(count, np.nan), "ratio")}, []
    sizes, load = {name: column[good] for name, column in sizes.items()}, Pulses(time[good], pressure[good])
    response = flexure.respond(mechanics.element(**sizes), load)
    found = Assessment(member, mechanics, mechanics.sizes(**sizes), load, response, member_limits(member))
    doubts = BatchNotices()
    check_response(found, doubts)
    blasts = {name: values[name][good] for name in values.keys() & BLAST_KEYS}
    check_suction(with_values(case, blasts), found, doubts)
    for notice in doubts:
        warn(notices, notice, _spread(doubts.cases[notice], good, False))
    shaping = {name: values[name] for name in values.keys() & {*BLAST_KEYS, "member.thickness"}}
    check_case(with_values(case, shaping), notices)
    return {
        name: Result(_spread(value, good, None if _KINDS[name] == "text" else np.nan), _KINDS[name])
        for name, value in _results(found).items()
        if name in _KINDS
    }, notices


def _results(found: Assessment) -> dict[str, Values]:
    response, motion = found.response, found.response.motion
    return {
        "peak_pressure": found.load.pressure.max(axis=1),
        "peak_deflection": motion.peak,
        "rebound_deflection": 0.0 - np.minimum(motion.rebound, 0.0),
        "permanent_deflection": motion.permanent,
        "support_rotation": response.rotation,
        **({} if response.element.is_elastic else {"ductility": response.ductility}),
        **{f"{place}_moment": moment for place, moment in response.moments().items()},
        **{step.name: step.value for step in found.steps()},
    }


def _spread(values: Values, good: Bools, blank: float | None) -> Values:
    """The good cases' values, in their places among all the cases."""
    spread = np.full(len(good), blank)
    spread[good] = values
    return spread


def _loads(
    case: Case, values: Mapping[str, Floats], count: int, warnings: BatchNotices
) -> tuple[Floats, Floats]:
    """A row of times and of pressures for each case, or of NaN where there is no load."""
    member = case.member
    assert member
    felt = _LOAD_KEYS | ({"member.span"} if member.faces_wave and not member.has_own_load else set())
    values = {name: column for name, column in values.items() if name in felt}
    varied = with_values(case, values)
    if member.pulse and not (case.blast or case.plane_wave):
        pulse = varied.member.pulse
        return _rows([(0.0, 0.0), (pulse.rise, pulse.peak), (pulse.duration, 0.0)], count)
    if has_pulses(case) and member.faces_wave and not member.has_own_load:
        block, wall = source.lone_wall(varied, member.loaded_breadth, varied.member.span, member.clearing)
        return _rows(_points(source.pulses(varied.blast, block, {SURFACE: wall}, warnings)[SURFACE]), count)
    return _one_by_one(case, values, count, warnings)


def _points(pulse: Pulse) -> list[tuple[Values, Values]]:
    points = [(0.0, 0.0), *pulse.points]
    if pulse.suction:
        start, peak, duration = pulse.suction
        points += [(start, 0.0), (start + duration / 4, -peak), (start + duration, 0.0)]
    return [(pulse.arrival + time, pressure) for time, pressure in points]


def _rows(points: list[tuple[Values, Values]], count: int) -> tuple[Floats, Floats]:
    time, pressure = (
        np.column_stack([np.broadcast_to(x, count) for x in xs]) for xs in zip(*points, strict=True)
    )
    return time, pressure


def _one_by_one(
    case: Case, values: Mapping[str, Floats], count: int, warnings: BatchNotices
) -> tuple[Floats, Floats]:
    """Curved waves have no array form, but each distinct one is still made only once."""
    distinct, which = np.unique(
        np.column_stack([*values.values(), np.zeros(count)]), axis=0, return_inverse=True
    )
    curves, made = [Curve.triangle(1.0, 1.0)] * len(distinct), np.zeros(len(distinct), bool)
    warned: dict[Notice, list[int]] = {}
    for index, row in enumerate(distinct.tolist()):
        with suppress(InputError):
            loads = member_loads(with_values(case, dict(zip(values, row, strict=False))))
            curves[index], made[index] = loads.surfaces[SURFACE].curve, True
            for warning in loads.warnings:
                warned.setdefault(warning, []).append(index)
    for warning, indices in warned.items():
        warnings.mark(warning, np.isin(which, indices))
    stacked = Pulses.stack(curves)
    return stacked.time[which], np.where(made[:, None], stacked.pressure, np.nan)[which]
