"""Shock loads inside a room with openings in its front wall (UFC 3-340-02, section 2-15.4)."""

from dataclasses import dataclass, replace

import numpy as np

from blast2fe.charts import chart
from blast2fe.curves import Curve
from blast2fe.findings import Step
from blast2fe.loads.loadset import SurfaceLoad
from blast2fe.units import PSI


@dataclass(frozen=True)
class Room:
    """The ratios that the charts are drawn against, and the incident pressure outside."""

    pressure: float
    opening_ratio: float
    width_ratio: float
    length_ratio: float
    wavelength_height_ratio: float
    wavelength_ratio: float
    roof_width_ratio: float

    @classmethod
    def of(
        cls,
        length: float,
        width: float,
        height: float,
        opening_area: float,
        pressure: float,
        wavelength: float,
    ) -> "Room":
        return cls(
            pressure,
            opening_area / (width * height),
            width / height,
            length / height,
            wavelength / height,
            wavelength / length,
            height / width,
        )

    def out_of_range(self) -> list[str]:
        """Each ratio that lies outside the charts, with its range."""
        found = []
        for name, (label, low, high) in RANGES.items():
            size, unit = (PSI, " psi") if name == "pressure" else (1.0, "")
            value = getattr(self, name)
            if not low * (1 - 1e-6) <= value <= high * (1 + 1e-6):
                found.append(
                    f"{label} = {value / size:.3g}{unit} (charted {low / size:g} to {high / size:g})"
                )
        return found

    def held(self) -> "Room":
        """The nearest room that the charts cover. Outside them the fitted formulas diverge."""
        edges = {name: min(max(getattr(self, name), low), high) for name, (_, low, high) in RANGES.items()}
        return replace(self, **edges)

    def steps(self) -> list[Step]:
        ratios = [(name, label) for name, (label, *_) in RANGES.items() if name != "pressure"]
        return [Step(name, getattr(self, name), "ratio", "UFC 2-15.4", label) for name, label in ratios]


RANGES = {
    "pressure": ("Pso", 2 * PSI, 32 * PSI),
    "opening_ratio": ("Ao/Aw", 1 / 8, 1 / 2),
    "width_ratio": ("W/H", 3 / 4, 6.0),
    "length_ratio": ("L/H", 1.0, 8.0),
    "wavelength_height_ratio": ("Lw/H", 3 / 8, 12.0),
    "wavelength_ratio": ("Lw/L", 3 / 8, 2.0),
    "roof_width_ratio": ("the roof's H/W", 3 / 4, 6.0),
}


def interior_loads(room: Room) -> dict[str, SurfaceLoad]:
    """The load on each inner face, timed from the wave's arrival at the front wall.

    Beyond the charts the room is read at their edge, with its pressures in proportion to Pso.
    """
    held = room.held()
    strength = room.pressure / held.pressure
    side = _side(held, held.width_ratio, strength)
    return {
        "front_inside": _front(held, strength),
        "roof_inside": _side(held, held.roof_width_ratio, strength),
        "left_inside": side,
        "right_inside": side,
        "rear_inside": _back(held, strength),
    }


def side_wall_pressure(
    pressure: float, width: float, length: float, opening: float, wavelength: float
) -> float:
    """Pmax of section 2-15.4.4, from Pso and the ratios W/H, L/H, Ao/Aw and Lw/L.

    >>> round(side_wall_pressure(12.6 * PSI, 1.5, 2.0, 0.125, 1.27) / PSI, 1)
    7.6
    """
    wide = _wide_room_factor(max(width, 1.5), length, opening, wavelength) * (pressure / PSI) ** 1.025
    narrow = _narrow_room_factor(length, opening, wavelength) * (pressure / PSI) ** 0.9718
    return float(np.interp(width, (0.75, 1.5), (narrow, wide))) / wavelength * PSI


def _wide_room_factor(width: float, length: float, opening: float, wavelength: float) -> float:
    a = 0.002 * width**1.4467 - 0.0213
    b = 2.2075 - 1.902 * width**-0.085
    c = 1.231 + 0.0008 * width**2.678
    d = 2.573 * length**-0.444 - 0.3911
    e = 0.4221 + 1.241 * opening**0.367
    return float((a + b * wavelength**c) * d * e)


def _narrow_room_factor(length: float, opening: float, wavelength: float) -> float:
    a = 0.5422 * wavelength**1.2944 - 0.001829
    b = (0.654 + 2.616 * opening - 4.928 * opening**2) * (2.209 * length**-0.3451 - 0.739)
    d = 2.579 - 0.0534 * wavelength**3.891
    c = 0.829 + 0.104 * wavelength**1.6 + (0.00124 + 0.00414 * wavelength**3.334) * length**d
    e = 999 * opening**9.964
    g = 0.2979 * opening**-1.4872 - 0.8351
    # F turns negative at small Ao/Aw, but not within the charts' range.
    f = 1.468 - 1.6627 * opening**0.7801 + (1.8692 - 1.1735 * opening**-0.2226) * wavelength**g
    h = 5.425e-4 + 1.001e-9 * length**9.965
    return float(a * b * c**e * f**h)


def _front(room: Room, strength: float) -> SurfaceLoad:
    width, opening, wavelength = room.width_ratio, room.opening_ratio, room.wavelength_height_ratio
    peak = strength * _read("front_pressure", width, opening, wavelength, room.pressure) / wavelength
    start = _read("front_t1", width, opening, room.pressure)
    rise, duration = (_read(f"front_{t}_minus_t1", width, wavelength, room.pressure) for t in ("t2", "t3"))
    times = {"2-207, 2-208": start, "2-209, 2-210": start + rise, "2-211, 2-212": start + duration}
    return _load(peak, "UFC figures 2-203 to 2-206", list(times.items()), [0, 1, 0])


def _side(room: Room, width: float, strength: float) -> SurfaceLoad:
    # Example 2A-11 keeps L/H for the roof, and inverts only W/H.
    length, wavelength = room.length_ratio, room.wavelength_ratio
    peak = strength * side_wall_pressure(room.pressure, width, length, room.opening_ratio, wavelength)
    times = [("2-213", _read(f"side_{t}", width, room.pressure)) for t in ("t1", "t2")]
    times += [
        ("2-214 to 2-229", _read(f"side_{t}", length, width, wavelength, room.pressure)) for t in ("t3", "t4")
    ]
    return _load(peak, "UFC 2-15.4.4", times, [0, 1, 1, 0])


def _back(room: Room, strength: float) -> SurfaceLoad:
    length, opening = room.length_ratio, room.opening_ratio
    peak = strength * room.pressure * _read("back_pressure", length, opening, room.pressure)
    start = _read("back_t1", room.width_ratio, length, opening, room.pressure)
    end = start + _read("back_t2_minus_t1", opening, room.pressure)
    return _load(peak, "UFC figures 2-230, 2-231", [("2-232, 2-233", start), ("2-234", end)], [1, 0])


def _read(name: str, *at: float) -> float:
    # A few curves stop up to 1 % short of the 2 and 32 psi that the rest reach.
    return float(chart(f"interior_{name}").held(*at)[0])


def _load(peak: float, source: str, times: list[tuple[str, float]], shape: list[int]) -> SurfaceLoad:
    # Curves of separate figures cross in places, which would run the clock backwards.
    ordered = np.maximum.accumulate([time for _, time in times])
    steps = [Step("peak_pressure", peak, "pressure", source, "Pmax")]
    for number, ((figures, _), time) in enumerate(zip(times, ordered, strict=True), 1):
        steps.append(Step(f"t{number}", time, "time", f"UFC figure {figures}", f"T{number}"))
    return SurfaceLoad(Curve(ordered, peak * np.array(shape)), steps)
