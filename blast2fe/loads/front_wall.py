"""A wall that faces the wave (UFC 3-340-02, section 2-15.3.2)."""

from typing import Literal, NamedTuple

import numpy as np

from blast2fe.airblast import reflection
from blast2fe.airblast.description import wave_steps
from blast2fe.airblast.ufc import Wave, dynamic_pressure_source
from blast2fe.arrays import Values
from blast2fe.findings import Step
from blast2fe.loads.exposure import Facing
from blast2fe.loads.pulse import Pulse, Suction
from blast2fe.notices import Notice

ImpulseChart = Literal["2-194", "2-15"]

_CLAUSE = "UFC 2-15.3.2"


def clearing_time(
    height: Values, width: Values, sound_speed: Values, distance: Values | None = None
) -> Values:
    """Time for the reflected pressure to clear a wall. `distance` is S' where there are openings.

    >>> round(float(clearing_time(3.66, 9.14, 403.9)), 4)
    0.0201
    """
    near, far = np.minimum(height, width / 2), np.maximum(height, width / 2)
    return 4 * (near if distance is None else distance) / ((1 + near / far) * sound_speed)


class Clearing(NamedTuple):
    """A wall's clearing time, and its working."""

    time: Values
    steps: list[Step]


def wall_clearing(wall: Facing, incident_pressure: Values, warnings: list[Notice]) -> Clearing:
    """The clearing of a wall under a wave of this peak."""
    sound_speed = reflection.reflected_sound_speed(incident_pressure, warnings)
    time = clearing_time(wall.height, wall.width, sound_speed, wall.clearing_distance)
    steps = [
        Step("sound_speed", sound_speed, "speed", "UFC figure 2-192", "Cr"),
        Step("clearing_distance", np.minimum(wall.height, wall.width / 2), "length", _CLAUSE, "S"),
    ]
    if wall.clearing_distance is None:
        return Clearing(time, [*steps, Step("clearing_time", time, "time", _CLAUSE, "tc")])
    steps += [
        Step("weighted_clearing_distance", wall.clearing_distance, "length", "UFC 2-15.4.2", "S'"),
        Step("clearing_time", time, "time", "UFC 2-15.4.2", "tc'"),
    ]
    return Clearing(time, steps)


def front_wall(wave: Wave, wall: Facing, impulse_chart: ImpulseChart = "2-194") -> Pulse:
    """The cleared curve or the reflected triangle, whichever has the smaller impulse."""
    coefficient = reflection.pressure_coefficient(wave.incident_pressure, wall.angle)
    peak = coefficient * wave.incident_pressure
    impulse, impulse_source = _reflected_impulse(wave, wall.angle, impulse_chart)
    cleared_at, clearing = wall_clearing(wall, wave.incident_pressure, wave.warnings)
    stagnation = wave.incident_pressure + wave.dynamic_pressure
    incident_end, reflected_end = 2 * wave.incident_impulse / wave.incident_pressure, 2 * impulse / peak

    # Near edge-on the wall is never loaded above its own peak, whatever the stagnation pressure.
    at_clearing = np.minimum(stagnation * np.maximum(1 - cleared_at / incident_end, 0), peak)
    cleared_end = np.maximum(incident_end, cleared_at)
    cleared_impulse = (peak * cleared_at + at_clearing * cleared_end) / 2
    clears = cleared_impulse < impulse
    knee = (np.where(clears, cleared_at, reflected_end), np.where(clears, at_clearing, 0.0))
    end = np.where(clears, cleared_end, reflected_end)[()]
    suction, suction_steps = _suction(wave, peak, impulse, np.maximum(wave.duration, end))
    steps = [
        *wave_steps(wave),
        Step("angle_of_incidence", wall.angle, "angle", "geometry", "α"),
        Step("reflection_coefficient", coefficient, "ratio", "UFC figure 2-193", "Crα"),
        Step("reflected_pressure", peak, "pressure", _CLAUSE, "Prα"),
        Step("reflected_impulse", impulse, "impulse", impulse_source, "irα"),
        *([larger_impulse(wave, wall.angle)] if impulse_chart == "2-194" else []),
        *clearing,
        Step(
            "dynamic_pressure",
            wave.dynamic_pressure,
            "pressure",
            dynamic_pressure_source(wave.incident_pressure),
            "q",
        ),
        Step("stagnation_pressure", stagnation, "pressure", f"{_CLAUSE}, CD = 1", "Pso + CD q"),
        Step("fictitious_duration", incident_end, "time", "UFC 2-15.2", "tof"),
        Step("fictitious_reflected_duration", reflected_end, "time", _CLAUSE, "trf"),
        Step("cleared_impulse", cleared_impulse, "impulse", _CLAUSE),
        Step("governing_curve", np.where(clears, "clearing", "reflected"), "text", "the smaller impulse"),
        *suction_steps,
    ]
    return Pulse(wave.arrival, peak, [(0.0, peak), knee, (end, 0.0)], steps, suction)


def larger_impulse(wave: Wave, angle: float) -> Step:
    """The larger of the standard's two reflected impulses, to show beside figure 2-194's."""
    impulse, source = _reflected_impulse(wave, angle, "2-15")
    return Step("larger_reflected_impulse", impulse, "impulse", f"{source}, for comparison", "ir")


def _reflected_impulse(wave: Wave, angle: float, figure: ImpulseChart) -> tuple[Values, str]:
    if figure == "2-194":
        return reflection.oblique_impulse(wave, angle), "UFC figure 2-194"
    share = reflection.impulse_share(wave.incident_pressure, angle)
    source = wave.source("reflected_impulse") + (
        ", reduced for the angle as in figure 2-194" if angle else ""
    )
    return reflection.blend(wave.incident_impulse, wave.reflected_impulse, share), source


def _suction(wave: Wave, peak: Values, impulse: Values, start: Values) -> tuple[Suction, list[Step]]:
    """The negative phase of the normally reflected waves with this peak and this impulse (example 2A-10)."""
    read = {}
    for quantity, value, scale in (
        ("reflected_pressure", peak, 1.0),
        ("reflected_impulse", impulse, wave.scale),
    ):
        distance, _ = wave.chart(quantity).inverse(value / scale)
        equivalent = Wave(wave.charge, distance * wave.scale, wave.charts, wave.warnings)
        # A wave weaker than the chart's far end is a sound wave, with suction in proportion.
        weaker = np.minimum(1.0, value / getattr(equivalent, quantity))
        read[quantity] = distance, getattr(equivalent, f"negative_{quantity}") * weaker
    (by_peak, suction), (by_impulse, negative_impulse) = read.values()
    duration = 2 * negative_impulse / suction
    positive, negative = (
        f"UFC figure {wave.chart(f'{p}reflected_pressure').figure}" for p in ("", "negative_")
    )
    steps = [
        Step("scaled_distance_of_peak", by_peak, "scaled_distance", positive, "Z(Prα)"),
        Step("scaled_distance_of_impulse", by_impulse, "scaled_distance", positive, "Z(irα)"),
        Step("negative_pressure", suction, "pressure", negative, "Prα-"),
        Step("negative_impulse", negative_impulse, "impulse", negative, "irα-"),
        Step("negative_duration", duration, "time", "UFC 2-15.2", "trf-"),
        Step("negative_start", start, "time", "to, or the positive pulse's end if later"),
    ]
    return Suction(start, suction, duration), steps
