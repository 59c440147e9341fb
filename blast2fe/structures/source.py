"""The case's wave, by whichever method it names, and the loads that it puts on exposed surfaces."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from blast2fe.airblast import sadovsky
from blast2fe.airblast.air_burst import air_burst
from blast2fe.airblast.description import wave_steps
from blast2fe.airblast.friedlander import matching_impulse
from blast2fe.airblast.plane import IncidentWave, design_curve, plane_wave
from blast2fe.airblast.ufc import Wave, unchecked_wave
from blast2fe.arrays import Values
from blast2fe.case.schema import Case
from blast2fe.case.sections.blast import BlastSection
from blast2fe.case.sections.plane_wave import PlaneWaveSection
from blast2fe.charts import off_chart_as_nan
from blast2fe.errors import InputError, RangeError
from blast2fe.findings import Step
from blast2fe.loads import assumptions, fortification
from blast2fe.loads.exposure import Exposure, Facing, Outline, Passing
from blast2fe.loads.front_wall import front_wall
from blast2fe.loads.grazing import grazed_load, grazed_pulse
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.loads.plane_front import plane_front_load
from blast2fe.loads.pulse import Pulse
from blast2fe.loads.span import span_load
from blast2fe.notices import Notice

# A wall so large that it never clears.
_UNBOUNDED = 1e9


def method(case: Case) -> str:
    """One of the methods of [blast], or "plane_wave"."""
    return case.blast.method if case.blast else "plane_wave"


def plan_angle(case: Case) -> float:
    source = case.blast or case.plane_wave
    return source.angle if source else 0.0


def ufc_wave(blast: BlastSection, offset: Values = 0.0, warnings: list[Notice] | None = None) -> Wave:
    """The wave `offset` past the stand-off. Its warnings go into `warnings`, if that is given."""
    charge, distance = blast.design_charge, blast.standoff + offset
    wave = (
        air_burst(charge, distance, blast.height)
        if blast.burst == "air"
        else unchecked_wave(charge, distance, blast.burst)
    )
    return wave if warnings is None else replace(wave, warnings=warnings)


def incident_wave(case: Case) -> IncidentWave:
    """The side-on wave at the structure: its positive phase, unless a plane wave is given a negative one."""
    if case.plane_wave:
        return _given_wave(case.plane_wave)
    if not case.blast:
        raise InputError("this needs a wave; add [blast] or [plane_wave]")
    blast = case.blast
    if blast.method == "ufc":
        wave = ufc_wave(blast)
        if case.kind != "open_ground":
            assumptions.check_ground_reflection(blast.burst, wave.warnings)
        curve = matching_impulse(wave.incident_pressure, wave.duration, wave.incident_impulse)
        steps = [*charge_steps(blast), *wave_steps(wave)]
        return IncidentWave(curve.shifted(wave.arrival), float(wave.front_speed), steps, wave.warnings)
    warnings: list[Notice] = []
    if blast.method == "fortification":
        source, fitted = fortification.SOURCE, fortification_wave(blast, warnings)
    else:
        source = "Sadovsky, as given by Savenkov"
        fitted = sadovsky.shelter_wave(blast.design_charge, blast.standoff, blast.crater_loss)
    steps = [
        *charge_steps(blast),
        Step("scaled_distance", fitted.scaled_distance, "scaled_distance", source, "r"),
        Step("incident_pressure", fitted.peak, "pressure", source, "P"),
        Step("incident_impulse", fitted.impulse, "impulse", source, "i"),
        Step("duration", fitted.duration, "time", source, "τ"),
        Step("front_speed", fitted.front_speed, "speed", source, "D"),
        Step("arrival", fitted.arrival, "time", "the front's speed, integrated from the charge", "tA"),
    ]
    curve = matching_impulse(fitted.peak, fitted.duration, fitted.impulse)
    return IncidentWave(curve.shifted(fitted.arrival), float(fitted.front_speed), steps, warnings)


def charge_steps(blast: BlastSection) -> list[Step]:
    return [
        Step("charge", blast.charge, "mass", "input"),
        Step("safety_factor", blast.factor, "ratio", "default" if blast.safety_factor is None else "input"),
        Step("design_charge", blast.design_charge, "mass", "charge × safety factor", "W"),
    ]


def fortification_wave(blast: BlastSection, warnings: list[Notice]) -> sadovsky.SadovskyWave:
    wave = sadovsky.fortification_wave(blast.design_charge, blast.standoff)
    assumptions.check_far_field(wave.scaled_distance, warnings)
    return wave


def pulses(
    blast: BlastSection,
    block: Outline,
    exposures: Mapping[str, Exposure],
    warnings: list[Notice],
    for_building: bool = False,
) -> dict[str, Pulse]:
    """The UFC or fortification pulse on each surface. Any of the numbers may be arrays."""
    assumptions.check_plane_front(blast.standoff, exposures.values(), warnings)
    if blast.method == "fortification":
        fitted = fortification_wave(blast, warnings)
        assumptions.note_no_suction(blast.method, warnings)
        return {
            name: fortification.pulse_on(name, met, fitted, block, warnings)
            for name, met in exposures.items()
        }
    assumptions.check_ufc_wave(ufc_wave(blast, warnings=warnings), block.height)
    found = {}
    for name, exposure in exposures.items():
        wave = ufc_wave(blast, exposure.offset, warnings)
        if isinstance(exposure, Facing):
            figure = blast.impulse_chart(for_building)
            found[name] = facing = front_wall(wave, exposure, figure)
            if figure == "2-194" and not for_building:
                assumptions.note_smaller_impulse(warnings)
            if exposure.swept and exposure.floor_share:
                leading = ufc_wave(blast, _leading_offset(blast, exposure), warnings)
                span = span_load(leading, exposure.swept.span, blast.span_charts)
                found[name] = grazed_pulse(exposure, found[name], span)
            if exposure.angle and exposure.is_loaded:
                with off_chart_as_nan():
                    near = front_wall(ufc_wave(blast, _leading_offset(blast, exposure)), exposure, figure)
                # Near edge-on the peak is a span's average, which has a notice of its own.
                peak = np.maximum(facing.peak, found[name].peak) / near.peak
                impulse = found[name].impulse / near.impulse
                assumptions.check_near_end(name if for_building else None, peak, impulse, warnings)
                if for_building and exposure.floor_share:
                    assumptions.check_span_average(found[name].peak, leading.incident_pressure, warnings)
        else:
            found[name] = span_load(wave, exposure.span, blast.span_charts)
            if for_building and exposure.is_loaded:
                assumptions.check_span_average(found[name].peak, wave.incident_pressure, warnings)
    return found


def exposed_loads(case: Case, block: Outline, exposures: Mapping[str, Exposure]) -> LoadSet:
    """The curve on each of these surfaces, by the case's method."""
    wave = incident_wave(case)
    steps = [Step("method", method(case), "text", "input"), *wave.steps]
    loads = LoadSet("The wave at the front wall", steps, warnings=list(wave.warnings))
    if case.blast and case.blast.method != "sadovsky":
        found = pulses(case.blast, block, exposures, loads.warnings, for_building=bool(case.building))
        loads.surfaces = {name: pulse.load() for name, pulse in found.items()}
        return loads
    if case.blast:
        assumptions.check_plane_front(case.blast.standoff, exposures.values(), loads.warnings)
        assumptions.note_no_suction(case.blast.method, loads.warnings)
    else:
        # An oblique wave touches a corner before the front wall's centre, and no load may precede `arrival`.
        corners = [wall.swept for wall in exposures.values() if isinstance(wall, Facing) and wall.swept]
        lead = -min(0.0, *(exposure.offset for exposure in (*exposures.values(), *corners)))
        wave = replace(wave, curve=wave.curve.shifted(lead / wave.front_speed))
    for name, exposure in exposures.items():
        load = own = _plane_load(case, wave, exposure, loads.warnings)
        if isinstance(exposure, Passing):
            if case.building and exposure.is_loaded:
                assumptions.check_span_average(load.curve.peak, wave.curve.peak, loads.warnings)
        elif (swept := exposure.swept) and exposure.floor_share:
            if case.blast:
                swept = replace(swept, offset=_leading_offset(case.blast, exposure))
            load = grazed_load(exposure, load, _plane_load(case, wave, swept, loads.warnings))
        if case.blast and isinstance(exposure, Facing) and exposure.angle and exposure.is_loaded:
            near_peak, near_impulse = _near_end(case, case.blast, wave, exposure)
            peak, impulse = (
                max(own.curve.peak, load.curve.peak) / near_peak,
                load.curve.impulse / near_impulse,
            )
            assumptions.check_near_end(name if case.building else None, peak, impulse, loads.warnings)
        loads.surfaces[name] = load
    return loads


def _near_end(case: Case, blast: BlastSection, wave: IncidentWave, wall: Facing) -> tuple[float, float]:
    """The peak and impulse at the wall's nearest point, or NaN where that is too close for the method."""
    try:
        curve = _plane_load(case, wave, replace(wall, offset=_leading_offset(blast, wall)), []).curve
    except RangeError:
        return math.nan, math.nan
    return curve.peak, curve.impulse


def _plane_load(case: Case, wave: IncidentWave, exposure: Exposure, warnings: list[Notice]) -> SurfaceLoad:
    if case.blast and exposure.offset < 0:
        # Nearer the charge than the front wall's centre, the wave is stronger.
        nearer = case.blast.model_copy(update={"standoff": case.blast.standoff + exposure.offset})
        wave, exposure = (
            incident_wave(case.model_copy(update={"blast": nearer})),
            replace(exposure, offset=0.0),
        )
    assumptions.check_pressure(wave.curve.peak, warnings)
    return plane_front_load(wave, exposure, warnings)


def _leading_offset(blast: BlastSection, wall: Facing) -> Values:
    """To the wall's nearest point. A long wall's corner can lie behind a plane front through the charge."""
    return wall.nearest(blast.standoff + wall.offset) - blast.standoff


def lone_wall(case: Case, width: Values, height: Values, clearing: bool) -> tuple[Outline, Exposure]:
    """A wall that stands alone. Without `clearing` it is part of a far larger one."""
    block = Outline(0.0, width, height, plan_angle(case))
    wall = block.exposure("front")
    if isinstance(wall, Facing) and not clearing:
        wall = replace(wall, width=2 * _UNBOUNDED, height=_UNBOUNDED)
    return block, wall


def wall_loads(case: Case, width: float, height: float, clearing: bool = True) -> LoadSet:
    """The load on a `lone_wall`, as the surface "front"."""
    block, wall = lone_wall(case, width, height, clearing)
    loads = exposed_loads(case, block, {"front": wall})
    if not clearing:
        steps = loads.surfaces["front"].steps
        steps[:] = [step for step in steps if not step.name.startswith(("clear", "sound_speed"))]
    return loads


def _given_wave(given: PlaneWaveSection) -> IncidentWave:
    if given.record:
        from blast2fe.airblast.record import read_record

        curve, warnings = read_record(given.record)
        wave = plane_wave(curve.shifted(given.arrival), given.record.name)
        return replace(wave, warnings=warnings)
    assert given.peak and given.duration
    curve = design_curve(
        given.peak, given.duration, given.shape, given.decay, given.exponent, given.negative_phase
    )
    return plane_wave(curve.shifted(given.arrival), f"input, {given.shape}")
