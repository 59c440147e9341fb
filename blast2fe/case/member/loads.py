"""The pressure on a member's outer face."""

from blast2fe.airblast.record import read_record
from blast2fe.case.member.model import SURFACE
from blast2fe.case.schema import Case
from blast2fe.case.source import incident_wave, wall_loads
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Step
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.notices import Notice


def member_loads(case: Case) -> LoadSet:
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
    surfaces = {
        SURFACE: SurfaceLoad(wave.curve, _summary(wave.curve, "side-on, over the whole span at once"))
    }
    return LoadSet(
        "The wave at the member", list(wave.steps), warnings=list(wave.warnings), surfaces=surfaces
    )


def _given(curve: Curve, source: str, warnings: list[Notice]) -> LoadSet:
    surfaces = {SURFACE: SurfaceLoad(curve, _summary(curve, source))}
    return LoadSet("The load on the member", warnings=warnings, surfaces=surfaces)


def _summary(curve: Curve, source: str) -> list[Step]:
    return [
        Step("peak", curve.peak, "pressure", source, "P"),
        Step("impulse", curve.impulse, "impulse", source, "i"),
    ]
