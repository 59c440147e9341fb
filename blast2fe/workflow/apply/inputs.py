"""The sources, gauges and frames of `apply`, checked and turned into SI."""

from collections.abc import Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from blast2fe.airblast.plane import Shape, design_curve, plane_wave
from blast2fe.airblast.ufc import Burst
from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.notices import Notice
from blast2fe.units import UnitSystem
from blast2fe.workflow.options import Point, QuantityLike, choice, point, quantity, several

Quantities: TypeAlias = QuantityLike | Sequence[QuantityLike] | NDArray[Any] | None
Gauges: TypeAlias = Mapping[str, Point] | str | Sequence[str] | None  # by name, or as "NAME=X,Y,Z"
Sources: TypeAlias = Sequence[Charge] | PlaneWave

_BURSTS: tuple[Burst, ...] = get_args(Burst)
_SHAPES: tuple[Shape, ...] = get_args(Shape)
_FRAMES, _MOST_FRAMES = 40, 2000


def gauges(given: Gauges, units: UnitSystem) -> dict[str, Floats]:
    """Each gauge's position in metres, by its name."""
    found: dict[str, Floats] = {}
    for label, place in given.items() if isinstance(given, Mapping) else map(_named_point, several(given)):
        name = str(label).strip()
        if not name or not name.isprintable():
            raise InputError(
                f"--gauge: {label!r} cannot be a name; give one line of text, as in front=0,0,1500"
            )
        if name in found:
            raise InputError(f"--gauge: two gauges are named {name}; give each its own name")
        try:
            found[name] = point(place, f"gauge {name}", units)
        except TypeError:
            raise InputError(f"--gauge {name}: {place!r} is not three numbers") from None
    return found


def _named_point(text: object) -> tuple[str, str]:
    if not isinstance(text, str) or "=" not in text:
        raise InputError(f"--gauge: {text!r} has no name; write NAME=X,Y,Z, as in front=0,0,1500")
    name, _, place = text.rpartition("=")
    return name, place


def frames(count: int | None, vtu: Path | None) -> int:
    """How many frames to write, which is none unless `vtu` names a time series."""
    if vtu is None or vtu.suffix.lower() != ".pvd":
        if count is not None:
            raise InputError("--frames belongs to a time series; add --vtu with a name that ends in .pvd")
        return 0
    if count is not None and count not in range(3, _MOST_FRAMES + 1):
        raise InputError(f"--frames: must be a whole number from 3 to {_MOST_FRAMES}, not {count}")
    return int(count or _FRAMES)


def charges(
    masses: Quantities,
    places: Point | Sequence[Point] | None,
    delays: Quantities,
    bursts: str | Sequence[str] | None,
    safety_factor: float,
    units: UnitSystem,
) -> list[Charge]:
    """One charge for each place. A single mass, delay or burst serves them all."""
    given = several(places)
    points = [given] if given and isinstance(given[0], Real) else given
    if not points or not several(masses):
        raise InputError('give --charge and --at, as in --charge "100 kg" --at 0,-20,0; or give a plane wave')
    factor = quantity(safety_factor, "ratio", "safety-factor", 1, 10)
    columns = []
    for option, value in (
        ("charge", masses),
        ("delay", several(delays) or 0.0),
        ("burst", several(bursts) or "surface"),
    ):
        values = several(value)
        if len(values) not in (1, len(points)):
            raise InputError(
                f"--{option} is given {len(values)} times and --at {len(points)}; give one for each charge"
            )
        columns.append(values * (len(points) // len(values)))
    return [
        Charge(
            quantity(mass, "mass", "charge") * factor,
            point(place, "at", units),
            quantity(delay, "time", "delay", 0, 1000),
            choice(burst, _BURSTS, "burst"),
        )
        for place, mass, delay, burst in zip(points, *columns, strict=True)
    ]


def plane(
    peak: QuantityLike | None,
    duration: QuantityLike | None,
    shape: str | None,
    decay: float | None,
    exponent: float | None,
    record: Path | str | None,
    direction: Point | None,
    negative_phase: bool | None,
    units: UnitSystem,
) -> tuple[PlaneWave, list[Notice]]:
    """A design wave or a measured record, and any notices about the record."""
    if direction is None:
        raise InputError(
            "a plane wave needs its direction of travel; add --direction, as in --direction 0,1,0"
        )
    travel = point(direction, "direction", units)
    if not travel.any():
        raise InputError("--direction: must not be 0,0,0")
    warnings: list[Notice] = []
    if record is not None:
        if any(option is not None for option in (peak, duration, shape, decay, exponent)):
            raise InputError("--record is the whole wave; leave out the options that describe a design wave")
        from blast2fe.airblast.record import read_record

        curve, warnings = read_record(Path(record))
        curve = curve.positive() if negative_phase is False else curve
    elif peak is None or duration is None:
        raise InputError("a plane wave needs --peak and --duration, or --record")
    else:
        size, length = quantity(peak, "pressure", "peak"), quantity(duration, "time", "duration")
        curve = _design_wave(size, length, shape, decay, exponent, bool(negative_phase))
    travel /= np.abs(travel).max()
    return PlaneWave(plane_wave(curve), travel / np.linalg.norm(travel)), warnings


def _design_wave(
    peak: float, duration: float, name: str | None, decay: float | None, exponent: float | None, suction: bool
) -> Curve:
    shape = choice(name or "friedlander", _SHAPES, "shape")
    owners = (
        ("decay", decay, "friedlander"),
        ("negative-phase", suction or None, "friedlander"),
        ("exponent", exponent, "power"),
    )
    for option, value, owner in owners:
        if value is not None and shape != owner:
            raise InputError(f"--{option} belongs to --shape {owner}; leave it out or change the shape")
    return design_curve(
        peak,
        duration,
        shape=shape,
        # A slower decay gives a suction that is not physical.
        decay=quantity(1.0 if decay is None else decay, "ratio", "decay", 0.5 if suction else 0, 50),
        exponent=quantity(1.0 if exponent is None else exponent, "ratio", "exponent", 0.01, 50),
        negative_phase=suction,
    )
