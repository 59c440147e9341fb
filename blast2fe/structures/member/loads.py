"""The pressure on a member's outer face."""

import numpy as np

from blast2fe.airblast.description import QUANTITIES
from blast2fe.airblast.record import read_record
from blast2fe.airblast.ufc import Wave
from blast2fe.arrays import Values
from blast2fe.case.schema import Case
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Step
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.loads.methods import PulseMethod
from blast2fe.loads.pulse import Pulse
from blast2fe.notices import Notice
from blast2fe.response.oscillator import Pulses
from blast2fe.structures.member.model import SURFACE
from blast2fe.structures.source import incident_wave, lone_wall, method_lacks, pulses, ufc_wave, wall_loads


def member_loads(case: Case) -> LoadSet:
    """Return the load of one member: its own pulse or curve, or the case's wave."""
    member = case.member
    assert member
    if member.has_own_load and (case.blast or case.plane_wave):
        own, wave_table = "pulse" if member.pulse else "curve", "blast" if case.blast else "plane_wave"
        raise InputError(f"member.{own} takes the place of [{wave_table}], and both are given; keep one")
    if member.pulse:
        pulse = member.pulse
        return _given(Curve.triangle(pulse.peak, pulse.duration, rise=pulse.rise), "member.pulse", [])
    if member.curve:
        curve, warnings = read_record(member.curve)
        if curve.peak <= 0:
            raise InputError(
                f"{member.curve}: the pressure is never positive; positive pushes on the outer face"
            )
        return _given(curve, member.curve.name, warnings)
    if member.faces_wave:
        return wall_loads(case, member.loaded_breadth, member.span, member.clearing)
    wave = incident_wave(case)
    curve, steps, warnings = wave.curve, list(wave.steps), list(wave.warnings)
    if case.blast and not method_lacks(case, "negative_phase"):
        charted = ufc_wave(case.blast, warnings=warnings)
        both = with_suction(Pulses.of(curve), charted, reflected=False)
        curve = Curve(both.time, both.pressure)
        for name in ("negative_incident_pressure", "negative_incident_impulse"):
            kind, symbol = QUANTITIES[name]
            steps.append(Step(name, getattr(charted, name), kind, charted.source(name), symbol))
    surfaces = {SURFACE: SurfaceLoad(curve, _summary(curve, "side-on, over the whole span at once"))}
    return LoadSet("The wave at the member", steps, warnings=warnings, surfaces=surfaces)


def member_pulse(case: Case, notices: list[Notice]) -> Pulse | None:
    """Return the load of `member_loads` as straight lines, or None if it is a curve.

    The numbers of the member's pulse, of its span and of the blast may be arrays.
    """
    member, blast = case.member, case.blast
    assert member
    if (given := member.pulse) and not (blast or case.plane_wave):
        return Pulse(0.0, given.peak, [(given.rise, given.peak), (given.duration, 0.0)], [])
    is_reflected = member.faces_wave and not member.has_own_load
    if is_reflected and blast and isinstance(blast.load_method, PulseMethod):
        block, wall = lone_wall(case, member.loaded_breadth, member.span, member.clearing)
        return pulses(blast, block, {SURFACE: wall}, notices)[SURFACE]
    return None


def with_suction(load: Pulses, wave: Wave, reflected: bool, earliest: Values = 0.0) -> Pulses:
    """Return a load followed by the charts' triangular negative phase (UFC 3-340-02, section 2-15.2).

    It starts when the load ends, or `earliest` after its arrival if that is later.
    """
    peak, impulse = (
        (wave.negative_reflected_pressure, wave.negative_reflected_impulse)
        if reflected
        else (wave.negative_incident_pressure, wave.negative_incident_impulse)
    )
    start = np.maximum(load.time[..., 0] + earliest, load.time[..., -1])
    start, length, peak = (x[..., None] for x in np.broadcast_arrays(start, 2 * impulse / peak, peak))
    return Pulses(
        np.concatenate([load.time, start + length * [0.0, 0.25, 1.0]], axis=-1),
        np.concatenate([load.pressure, peak * [0.0, -1.0, 0.0]], axis=-1),
    )


def _given(curve: Curve, source: str, warnings: list[Notice]) -> LoadSet:
    surfaces = {SURFACE: SurfaceLoad(curve, _summary(curve, source))}
    return LoadSet("The load on the member", warnings=warnings, surfaces=surfaces)


def _summary(curve: Curve, source: str) -> list[Step]:
    return [
        Step("peak", curve.peak, "pressure", source, "P"),
        Step("impulse", curve.impulse, "impulse", source, "i"),
    ]


def face_curves(case: Case, loads: LoadSet) -> tuple[dict[str, Curve], list[Notice]]:
    """Return the pressure on the member's own face that has the force of the load on its loaded width."""
    assert case.member
    loaded, own = case.member.loaded_breadth, case.member.breadth
    text = (
        f"The load on member.loaded_width ({loaded:.4g} m) is gathered on its own face ({own:.4g} m), "
        f"so the curve is {loaded / own:.4g} times the blast's. Remove that key if your set covers it all."
    )
    curves = {name: load.curve.scaled(loaded / own) for name, load in loads.surfaces.items()}
    return curves, [Notice("curve-scaled-to-face", text)] if loaded != own else []
