"""The loads of one plane wave on every surface of a structure, with the checks on them."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from blast2fe.airblast.plane import IncidentWave
from blast2fe.errors import RangeError
from blast2fe.loads import assumptions
from blast2fe.loads.exposure import Exposure, Facing, LoadTarget, Passing
from blast2fe.loads.grazing import grazed_load
from blast2fe.loads.loadset import SurfaceLoad
from blast2fe.loads.plane_front import plane_front_load
from blast2fe.notices import Notice


class PointSource(NamedTuple):
    """The charge that a wave comes from: its stand-off, and its wave at any distance."""

    standoff: float
    wave_at: Callable[[float], IncidentWave]


def plane_loads(
    wave: IncidentWave, target: LoadTarget, notices: list[Notice], source: PointSource | None = None
) -> dict[str, SurfaceLoad]:
    """The load on each surface.

    With a `source`, `wave` is the one at the front wall's centre, and a nearer surface takes a stronger
    one. Without, it is the one that first touches the structure.
    """
    if source is None:
        wave = _at_front_centre(wave, target)
    loads = {}
    for name, exposure in target.exposures.items():
        load = own = _load(wave, exposure, source, notices)
        if isinstance(exposure, Passing):
            if target.is_building and exposure.is_loaded:
                assumptions.check_span_average(load.curve.peak, wave.curve.peak, notices)
        elif (swept := exposure.swept) and exposure.floor_share:
            if source:
                swept = replace(swept, offset=exposure.nearest_offset(source.standoff))
            load = grazed_load(exposure, load, _load(wave, swept, source, notices))
        if source and isinstance(exposure, Facing) and exposure.angle and exposure.is_loaded:
            near_peak, near_impulse = _near_end(wave, exposure, source)
            peak, impulse = (
                max(own.curve.peak, load.curve.peak) / near_peak,
                load.curve.impulse / near_impulse,
            )
            assumptions.check_near_end(name if target.is_building else None, peak, impulse, notices)
        loads[name] = load
    return loads


def _at_front_centre(wave: IncidentWave, target: LoadTarget) -> IncidentWave:
    """An oblique wave touches a corner before the front wall's centre, and no load may precede it."""
    exposures = target.exposures.values()
    corners = [wall.swept for wall in exposures if isinstance(wall, Facing) and wall.swept]
    lead = -min(0.0, *(float(exposure.offset) for exposure in (*exposures, *corners)))
    return replace(wave, curve=wave.curve.shifted(lead / wave.front_speed))


def _load(
    wave: IncidentWave, exposure: Exposure, source: PointSource | None, notices: list[Notice]
) -> SurfaceLoad:
    if source and exposure.offset < 0:
        wave, exposure = (
            source.wave_at(source.standoff + float(exposure.offset)),
            replace(exposure, offset=0.0),
        )
    assumptions.check_pressure(wave.curve.peak, notices)
    return plane_front_load(wave, exposure, notices)


def _near_end(wave: IncidentWave, wall: Facing, source: PointSource) -> tuple[float, float]:
    """The peak and impulse at the wall's nearest point, or NaN where that is too close for the method."""
    try:
        curve = _load(wave, replace(wall, offset=wall.nearest_offset(source.standoff)), source, []).curve
    except RangeError:
        return math.nan, math.nan
    return curve.peak, curve.impulse
