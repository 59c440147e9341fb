"""Loads from a plane wave of any shape, to which the standard's charts of TNT waves do not apply.

They follow the reasoning of UFC 3-340-02 section 2-15.3 directly: reflection that clears to the
stagnation pressure, and the average over a span of the wave that travels along it.
"""

import numpy as np

from blast2fe.airblast import reflection, shock
from blast2fe.airblast.plane import IncidentWave
from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.findings import Step
from blast2fe.loads.exposure import Exposure, Facing, Passing
from blast2fe.loads.front_wall import wall_clearing
from blast2fe.loads.loadset import SurfaceLoad
from blast2fe.loads.span import drag_coefficient
from blast2fe.notices import Notice

# Points added over a pulse, since reflection and averaging bend its straight lines.
_SAMPLES = 40
# A wave clears as a triangle does up to the first departure from one, and point by point from the second.
_TRIANGULAR = (0.02, 0.1)


def plane_front_load(wave: IncidentWave, exposure: Exposure, warnings: list[Notice]) -> SurfaceLoad:
    """The load on one surface, delayed by the front's travel to it."""
    if isinstance(exposure, Facing):
        curve, steps = _reflected(wave.curve, exposure, warnings)
    else:
        curve, steps = _averaged(wave, exposure)
    delay = float(exposure.offset / wave.front_speed)
    return SurfaceLoad(curve.shifted(delay), [Step("delay", delay, "time", "travel at U"), *steps])


def _reflected(incident: Curve, wall: Facing, warnings: list[Notice]) -> tuple[Curve, list[Step]]:
    clearing = wall_clearing(wall, incident.peak, warnings)
    cleared_after, front = float(clearing.time), incident.front_time
    share = float(reflection.pressure_share(incident.peak, wall.angle))
    top = float(incident.time[incident.pressure.argmax()])
    likeness = _likeness_to_triangle(incident, top)
    knee = [top + cleared_after] if likeness else []
    time, pressure = _with_points(
        incident, np.r_[np.linspace(front, front + cleared_after, 11), knee, _even_times(incident)]
    )
    # Wind is neglected in the negative phase (section 2-15.2), which reflects as sound does.
    positive = np.maximum(pressure, 0)
    normal = np.where(pressure > 0, shock.reflected_pressure(positive), 2 * pressure)
    reflected = np.maximum(reflection.blend(pressure, normal, share), -shock.AMBIENT_PRESSURE)
    stagnation = np.minimum(pressure + shock.dynamic_pressure(positive), np.maximum(reflected, pressure))
    uncleared = _uncleared(incident, time, pressure, cleared_after)
    pointwise = reflection.blend(stagnation, reflected, uncleared)
    # The standard's line: the stagnation pressure falls with the wave, and the excess over it steadily.
    fall, left = positive / incident.peak, np.clip(1 - (time - top) / cleared_after, 0, 1)
    excess = reflected.max() - stagnation.max()
    straight = stagnation.max() * fall + excess * np.minimum(left, fall)
    raised = np.where(pressure > 0, np.maximum(straight, pointwise), pointwise)
    curve = Curve(time, pointwise + likeness * (raised - pointwise))
    source = "Rankine-Hugoniot" + (", reduced for the angle as in UFC figure 2-193" if wall.angle else "")
    return curve, [
        Step("angle_of_incidence", wall.angle, "angle", "geometry", "α"),
        Step("reflected_pressure", reflected.max(), "pressure", source, "Prα"),
        *clearing.steps,
        Step("dynamic_pressure", shock.dynamic_pressure(incident.peak), "pressure", "Rankine-Hugoniot", "q"),
        Step("stagnation_pressure", stagnation.max(), "pressure", "UFC 2-15.3.2, CD = 1", "Pso + CD q"),
    ]


def _likeness_to_triangle(wave: Curve, top: float) -> float:
    """How triangular a wave is, from 1 to 0, by its area off the triangle of its peak and impulse."""
    triangle = Curve.triangle(wave.peak, 2 * wave.impulse / wave.peak).shifted(top)
    gap = Curve(wave.time, np.maximum(wave.pressure, 0)) + triangle.scaled(-1)
    return float(np.interp((gap.impulse + gap.negative_impulse) / wave.impulse, _TRIANGULAR, (1, 0)))


def _averaged(wave: IncidentWave, span: Passing) -> tuple[Curve, list[Step]]:
    incident, crossing = wave.curve, float(span.span / wave.front_speed)
    drag = float(drag_coefficient(shock.dynamic_pressure(incident.peak)))
    time, pressure = _with_points(incident, _even_times(incident))
    local = Curve(time, pressure + drag * shock.dynamic_pressure(np.maximum(pressure, 0)))
    ramps = np.add.outer([time[0], time[-1]], np.linspace(0, crossing, _SAMPLES // 2)).ravel()
    times = np.unique(np.r_[time, time + crossing, ramps])
    mean = (local.impulse_until(times) - local.impulse_until(times - crossing)) / crossing
    mean[np.abs(mean) < 1e-9 * incident.peak] = 0.0
    return Curve(times, mean), [
        Step("span", span.span, "length", "geometry", "L"),
        Step("crossing_time", crossing, "time", "L / U"),
        Step("drag_coefficient", drag, "ratio", "UFC 2-15.3.3", "CD"),
    ]


def _uncleared(incident: Curve, time: Floats, pressure: Floats, clearing_time: float) -> Floats:
    """The share of the reflection that is left. It falls at a steady rate, and each new shock restores it."""
    before = (incident.impulse_until(time) - incident.impulse_until(time - clearing_time)) / clearing_time
    fresh = np.divide(pressure - before, pressure, out=np.zeros_like(pressure), where=pressure > 0).clip(0, 1)
    elapsed = time / clearing_time
    return np.asarray(np.maximum.accumulate(fresh + elapsed) - elapsed)


def _even_times(curve: Curve) -> Floats:
    """Evenly spaced times to add to a curve that has few points."""
    return np.linspace(curve.time[0], curve.end, _SAMPLES) if len(curve.time) < _SAMPLES else np.empty(0)


def _with_points(curve: Curve, times: Floats) -> tuple[Floats, Floats]:
    """The curve's times and pressures, with points added at these times."""
    new = np.setdiff1d(times[(times > curve.time[0]) & (times < curve.end)], curve.time)
    places = np.searchsorted(curve.time, new)
    return np.insert(curve.time, places, new), np.insert(curve.pressure, places, curve.at(new))
