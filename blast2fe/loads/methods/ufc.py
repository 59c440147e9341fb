"""The method of UFC 3-340-02, section 2-15.3."""

import math
from dataclasses import replace

import numpy as np

from blast2fe.airblast import reflection
from blast2fe.airblast.air_burst import AirBurstWave, air_burst
from blast2fe.airblast.description import QUANTITIES, wave_steps
from blast2fe.airblast.plane import WaveParameters
from blast2fe.airblast.ufc import Wave, dynamic_pressure_source, unchecked_wave
from blast2fe.arrays import Values
from blast2fe.charts import off_chart_as_nan
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Step
from blast2fe.loads import assumptions
from blast2fe.loads.exposure import Facing, LoadTarget, Passing
from blast2fe.loads.front_wall import ImpulseChart, front_wall, larger_impulse
from blast2fe.loads.grazing import grazed_pulse
from blast2fe.loads.methods.closed_form import PulseMethod
from blast2fe.loads.methods.protocol import Blast
from blast2fe.loads.pulse import Pulse
from blast2fe.loads.span import span_load
from blast2fe.notices import Notice, warn

SAFETY_FACTOR = 1.2


class Ufc(PulseMethod):
    name = "ufc"
    abilities = frozenset({"air_burst", "angle", "openings", "strips", "spans", "negative_phase"})
    safety_factor = SAFETY_FACTOR
    has_ufc_wave = True

    def wave(self, blast: Blast, notices: list[Notice]) -> WaveParameters:
        wave = charted_wave(blast, warnings=notices)
        return WaveParameters(
            peak=wave.incident_pressure,
            duration=wave.duration,
            impulse=wave.incident_impulse,
            arrival=wave.arrival,
            front_speed=wave.front_speed,
            wavelength=wave.wavelength,
            steps=wave_steps(wave),
        )

    def pulses(self, blast: Blast, target: LoadTarget, notices: list[Notice]) -> dict[str, Pulse]:
        assumptions.check_ufc_wave(charted_wave(blast, warnings=notices), target.outline.height)
        return {
            name: _facing_pulse(blast, name, exposure, target.is_building, notices)
            if isinstance(exposure, Facing)
            else _span_pulse(blast, exposure, target.is_building, notices)
            for name, exposure in target.exposures.items()
        }

    def describe_wave(self, blast: Blast[float], incidence: float | None = None) -> Findings:
        wave = charted_wave(blast)
        if not isinstance(wave, AirBurstWave):
            wave.check()
        steps = _every_quantity(wave)
        if incidence is not None:
            steps += _oblique_reflection(wave, incidence)
        return Findings(steps=steps, warnings=wave.warnings)


def charted_wave(blast: Blast, offset: Values = 0.0, warnings: list[Notice] | None = None) -> Wave:
    """The charts' wave at `offset` past the stand-off. Its notices go into `warnings`, if that is given."""
    distance = blast.standoff + offset
    wave = (
        unchecked_wave(blast.charge, distance, blast.burst)
        if blast.height is None
        else air_burst(blast.charge, distance, blast.height)
    )
    return wave if warnings is None else replace(wave, warnings=warnings)


def _facing_pulse(blast: Blast, name: str, wall: Facing, is_building: bool, notices: list[Notice]) -> Pulse:
    # A building follows example 2A-10. Anything else takes the larger impulse.
    figure: ImpulseChart = blast.reflected_impulse or ("2-194" if is_building else "2-15")
    pulse = facing = front_wall(charted_wave(blast, wall.offset, notices), wall, figure)
    if figure == "2-194" and not is_building:
        assumptions.note_smaller_impulse(notices)
    if wall.swept and wall.floor_share:
        leading = charted_wave(blast, wall.nearest_offset(blast.standoff), notices)
        pulse = grazed_pulse(wall, facing, span_load(leading, wall.swept.span, blast.span_charts))
    if wall.angle and wall.is_loaded:
        with off_chart_as_nan():
            near = front_wall(charted_wave(blast, wall.nearest_offset(blast.standoff)), wall, figure)
        # Near edge-on the peak is a span's average, which has a notice of its own.
        peak, impulse = np.maximum(facing.peak, pulse.peak) / near.peak, pulse.impulse / near.impulse
        assumptions.check_near_end(name if is_building else None, peak, impulse, notices)
        if is_building and wall.floor_share:
            assumptions.check_span_average(pulse.peak, leading.incident_pressure, notices)
    return pulse


def _span_pulse(blast: Blast, span: Passing, is_building: bool, notices: list[Notice]) -> Pulse:
    wave = charted_wave(blast, span.offset, notices)
    pulse = span_load(wave, span.span, blast.span_charts)
    if is_building and span.is_loaded:
        assumptions.check_span_average(pulse.peak, wave.incident_pressure, notices)
    return pulse


def _every_quantity(wave: Wave) -> list[Step]:
    """Close to the charge some are NaN, since their curves start further out than the peak's."""
    peak = wave.incident_pressure  # a point off every chart is an error
    with off_chart_as_nan():
        steps = wave_steps(wave, QUANTITIES)
    if missing := [name.replace("_", " ") for name in QUANTITIES if math.isnan(getattr(wave, name))]:
        text = f"This close to the charge the charts give no {' or '.join(missing)}."
        warn(wave.warnings, Notice("close-in-values-missing", text))
    steps.append(
        Step("dynamic_pressure", wave.dynamic_pressure, "pressure", dynamic_pressure_source(peak), "q")
    )
    if isinstance(wave, AirBurstWave):
        assumptions.note_air_burst(wave.warnings)
        steps.append(Step("triple_point_height", wave.triple_point_height, "length", "UFC figure 2-13", "HT"))
    return steps


def _oblique_reflection(wave: Wave, angle: float) -> list[Step]:
    if not 0 <= angle <= math.pi / 2 + 1e-9:
        raise InputError("--angle: must lie between 0 deg (head-on) and 90 deg (edge-on)")
    peak = reflection.pressure_coefficient(wave.incident_pressure, angle) * wave.incident_pressure
    return [
        Step("angle_of_incidence", angle, "angle", "input", "α"),
        Step("oblique_pressure", peak, "pressure", "UFC figure 2-193", "Prα"),
        Step(
            "oblique_impulse", reflection.oblique_impulse(wave, angle), "impulse", "UFC figure 2-194", "irα"
        ),
        larger_impulse(wave, angle),
    ]
