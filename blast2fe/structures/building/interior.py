"""The loads on a room's inner faces, through openings or through vents."""

import math
from dataclasses import replace

from blast2fe.airblast.plane import WaveParameters
from blast2fe.case.sections.building import BuildingSection
from blast2fe.errors import InputError, RangeError
from blast2fe.findings import Step
from blast2fe.loads.exposure import SURFACES
from blast2fe.loads.filling import filling_pressure
from blast2fe.loads.interior import Room, interior_loads
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.notices import Notice, warn

# The charts' times are plain milliseconds, which suit rooms about as high as example 2A-11's 4.6 m.
_ORDINARY_HEIGHTS = (2.3, 7.0)
_UNSAFE_TO_HOLD = ("opening_ratio", "wavelength_ratio", "wavelength_height_ratio")
# The fits' pressures also rise with these, and as the room gets shorter.
_RISING = ("pressure", "width_ratio", "roof_width_ratio")
_NEARLY_HEAD_ON = math.radians(5)


def add_interior_loads(building: BuildingSection, loads: LoadSet, angle: float = 0.0) -> None:
    """Add the `_inside` surfaces, if anything lets the wave in. `angle` is the wave's in plan."""
    face = building.room_face
    if any(not face.overlaps(opening.rectangle) for opening in building.holes):
        loads.warnings.append(
            Notice(
                "rooms-not-loaded",
                "Some openings lie outside building.room. They speed the front wall's clearing, but the "
                "rooms behind them are not loaded; run each room as a case of its own.",
            )
        )
    inside = _filling(building, loads) if building.vent_area else _shock(building, loads)
    if any(opening.fails_after for opening in building.holes):
        text = "The load that a cover hands to the wall before it fails is not in the model."
        loads.warnings.append(Notice("cover-load-left-out", text))
    if inside and angle and not building.vent_area:
        loads.warnings.append(_angle_notice(angle))
    if inside and (building.room.storey > 1 or building.basement):
        inside["floor_inside"] = inside["roof_inside"]
    loads.surfaces |= inside


def _angle_notice(angle: float) -> Notice:
    text = "The interior loads are those of a head-on wave, since their charts ignore the angle."
    if abs(angle) <= _NEARLY_HEAD_ON + 1e-9:
        return Notice("interior-taken-head-on", text)
    return Notice("interior-angle-ignored", f"{text} It can strike a side wall inside harder, and sooner.")


def _shock(building: BuildingSection, loads: LoadSet) -> dict[str, SurfaceLoad]:
    face = building.room_face
    holes = [opening for opening in building.holes if face.overlaps(opening.rectangle)]
    if not holes:
        return {}
    wave, area = _outside_wave(loads), sum(opening.rectangle.area for opening in holes)
    wavelength = wave.wavelength or wave.front_speed * wave.duration
    room = Room.of(building.room_length, face.width, face.height, area, wave.peak, wavelength)
    if outside := "; ".join(room.out_of_range()):
        message = f"the room is outside the interior charts (UFC figures 2-203 to 2-234): {outside}"
        if not building.beyond_interior_charts:
            raise RangeError(
                f"building.openings: {message}; to go on with the charts read at their edge, set "
                "building.beyond_interior_charts = true"
            )
        loads.warnings.append(
            Notice(
                "interior-charts-held",
                f"As asked, {message}. They are read at their edge, so the loads inside are rough.",
            )
        )
        if any(getattr(room, name) > getattr(room.held(), name) for name in _UNSAFE_TO_HOLD):
            loads.warnings.append(
                Notice(
                    "interior-loads-too-light",
                    "With so long a wave or so large an opening the interior loads are too light: the room "
                    "fills to about the pressure outside. Check the outward case with a [gas] model.",
                )
            )
        held = room.held()
        if room.length_ratio < held.length_ratio or any(
            getattr(room, name) > getattr(held, name) for name in _RISING
        ):
            text = (
                "With so short, wide or narrow a room, or so strong a wave, the interior loads are too light."
            )
            loads.warnings.append(Notice("interior-loads-too-light", text))
    unscaled = (
        "The interior charts' times do not scale with the room, and this one is far from the 4.6 m "
        "height of the standard's example."
    )
    warn(loads.warnings, Notice("low-room", unscaled), where=face.height < _ORDINARY_HEIGHTS[0])
    # A taller room holds its pressure for longer than the charts say.
    warn(
        loads.warnings, Notice("interior-loads-too-light", unscaled), where=face.height > _ORDINARY_HEIGHTS[1]
    )
    # The standard merges the openings into one, so the first cover to fail lets all of the wave in.
    delay = min(opening.fails_after for opening in holes)
    if delay >= wave.duration:
        raise InputError(
            f"building.openings: the covers outlast the wave's {wave.duration * 1e3:.3g} ms; "
            'give them cover = "holds"'
        )
    loads.steps += [
        Step("opening_area", area, "area", "UFC 2-15.4.1", "Ao"),
        *room.steps(),
        Step("cover_delay", delay, "time", "input"),
    ]
    return {
        name: replace(load, curve=load.curve.shifted(wave.arrival + delay))
        for name, load in interior_loads(room).items()
    }


def _outside_wave(loads: LoadSet) -> WaveParameters[float]:
    """The wave at the front wall: its method's own values, or else those of its curve."""
    if loads.wave is None:
        raise InputError(
            "building.openings: the loads inside need the side-on wave, which this method does not give; "
            "choose another method"
        )
    if own := loads.wave.parameters:
        values = (own.peak, own.impulse, own.duration, own.front_speed, own.arrival)
        peak, impulse, duration, speed, arrival = map(float, values)
        wavelength = None if own.wavelength is None else float(own.wavelength)
        return WaveParameters(peak, impulse, duration, speed, arrival, wavelength)
    curve, arrival = loads.wave.curve, loads.surfaces["front"].curve.front_time
    return WaveParameters(curve.peak, curve.impulse, curve.duration, loads.wave.front_speed, arrival)


def _filling(building: BuildingSection, loads: LoadSet) -> dict[str, SurfaceLoad]:
    assert building.vent_area
    volume = building.room_face.area * building.room_length
    try:
        curve = filling_pressure(loads.surfaces[building.vent_surface].curve, building.vent_area, volume)
    except RangeError as error:
        raise RangeError(
            f"building.vent_area: {error}; the filling method cannot be used this close"
        ) from None
    steps = [
        Step("vent_area", building.vent_area, "area", "input", "Ao"),
        Step("volume", volume, "volume", "geometry", "V"),
        Step("peak_pressure", curve.peak, "pressure", "UFC 2-15.5.2, figure 2-235", "Pi"),
    ]
    return {f"{surface}_inside": SurfaceLoad(curve, steps) for surface in SURFACES}
