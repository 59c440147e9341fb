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
from blast2fe.loads.front_wall import clearing_steps
from blast2fe.loads.loadset import SurfaceLoad
from blast2fe.loads.span import drag_coefficient
from blast2fe.notices import Notice

# Points added over a pulse, since reflection and averaging bend its straight lines.
_SAMPLES = 40
# A wave is a triangle if its rise, and its departure from a straight fall, are within this share.
_TRIANGULAR = 0.02


def plane_front_load(wave: IncidentWave, exposure: Exposure, warnings: list[Notice]) -> SurfaceLoad:
    """The load on one surface, delayed by the front's travel to it."""
    if isinstance(exposure, Facing):
        curve, steps = _reflected(wave.curve, exposure, warnings)
    else:
        curve, steps = _averaged(wave, exposure)
    delay = float(exposure.offset / wave.front_speed)
    return SurfaceLoad(curve.shifted(delay), [Step("delay", delay, "time", "travel at U"), *steps])


def _reflected(incident: Curve, wall: Facing, warnings: list[Notice]) -> tuple[Curve, list[Step]]:
    clearing = clearing_steps(wall, incident.peak, warnings)
    cleared_after, front = float(clearing[-1].value), incident.front_time
    share = float(reflection.pressure_share(incident.peak, wall.angle))
    time, pressure = _with_points(
        incident, np.r_[np.linspace(front, front + cleared_after, 11), _across(incident)]
    )
    # Wind is neglected in the negative phase (section 2-15.2), which reflects as sound does.
    positive = np.maximum(pressure, 0)
    normal = np.where(pressure > 0, shock.reflected_pressure(positive), 2 * pressure)
    reflected = np.maximum(reflection.blend(pressure, normal, share), -shock.AMBIENT_PRESSURE)
    stagnation = np.minimum(pressure + shock.dynamic_pressure(positive), np.maximum(reflected, pressure))
    uncleared = _uncleared(incident, time, pressure, cleared_after)
    curve = Curve(time, reflection.blend(stagnation, reflected, uncleared))
    if corners := _triangle_corners(incident):
        curve = _straight_clearing(corners, reflected.max(), stagnation.max(), cleared_after)
    source = "Rankine-Hugoniot" + (", reduced for the angle as in UFC figure 2-193" if wall.angle else "")
    return curve, [
        Step("angle_of_incidence", wall.angle, "angle", "geometry", "α"),
        Step("reflected_pressure", reflected.max(), "pressure", source, "Prα"),
        *clearing,
        Step("dynamic_pressure", shock.dynamic_pressure(incident.peak), "pressure", "Rankine-Hugoniot", "q"),
        Step("stagnation_pressure", stagnation.max(), "pressure", "UFC 2-15.3.2, CD = 1", "Pso + CD q"),
    ]


def _triangle_corners(wave: Curve) -> tuple[float, float, float] | None:
    """The start, top and end of a shock that falls straight to zero, or None for any other wave."""
    top, margin = int(wave.pressure.argmax()), _TRIANGULAR * wave.peak
    quiet = np.flatnonzero(np.abs(wave.pressure[:top]) <= margin)
    start, peak = float(wave.time[quiet[-1]]), float(wave.time[top])
    end = float(wave.time[top + np.argmax(wave.pressure[top:] <= 0)])
    if len(quiet) <= quiet[-1] or peak - start > _TRIANGULAR * (end - start) or end == peak:
        return None
    straight = wave.peak * np.maximum(end - wave.time[top:], 0) / (end - peak)
    # A faint tail can still be long enough to matter.
    left_out = abs(wave.impulse - wave.peak * (end - start) / 2) + wave.negative_impulse
    if np.abs(wave.pressure[top:] - straight).max() > margin or left_out > _TRIANGULAR * wave.impulse:
        return None
    return start, peak, end


def _straight_clearing(
    corners: tuple[float, float, float], reflected: float, stagnation: float, clearing_time: float
) -> Curve:
    """The standard's construction: straight down to the stagnation line, and along that to zero."""
    start, top, end = corners
    cleared = min(top + clearing_time, end)
    return Curve(
        [start, top, cleared, end], [0.0, reflected, stagnation * (end - cleared) / (end - top), 0.0]
    )


def _averaged(wave: IncidentWave, span: Passing) -> tuple[Curve, list[Step]]:
    incident, crossing = wave.curve, float(span.span / wave.front_speed)
    drag = float(drag_coefficient(shock.dynamic_pressure(incident.peak)))
    time, pressure = _with_points(incident, _across(incident))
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


def _across(curve: Curve) -> Floats:
    return np.linspace(curve.time[0], curve.end, _SAMPLES) if len(curve.time) < _SAMPLES else np.empty(0)


def _with_points(curve: Curve, times: Floats) -> tuple[Floats, Floats]:
    new = np.setdiff1d(times[(times > curve.time[0]) & (times < curve.end)], curve.time)
    places = np.searchsorted(curve.time, new)
    return np.insert(curve.time, places, new), np.insert(curve.pressure, places, curve.at(new))
