"""The options of `apply`, checked and turned into SI."""

import math
import re
from collections.abc import Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray

from blast2fe.airblast.plane import Shape, design_curve, plane_wave
from blast2fe.airblast.ufc import Burst
from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.loads.faces import array_inputs
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.notices import Notice
from blast2fe.registry import load_plugins
from blast2fe.solvers.table import SOLVERS, has_ability, solver_names
from blast2fe.units import UnitSystem, parse_number, parse_quantity

QuantityLike: TypeAlias = str | float  # text with a unit, or a number in SI
Quantities: TypeAlias = QuantityLike | Sequence[QuantityLike] | NDArray[Any] | None
Point: TypeAlias = str | Sequence[float] | NDArray[Any]  # "X,Y,Z", or three numbers
Names: TypeAlias = str | int | Sequence[str | int] | None
Gauges: TypeAlias = Mapping[str, Point] | str | Sequence[str] | None  # by name, or as "NAME=X,Y,Z"
Sources: TypeAlias = Sequence[Charge] | PlaneWave

_Word = TypeVar("_Word", bound=str)
_BURSTS: tuple[Burst, ...] = get_args(Burst)
_SHAPES: tuple[Shape, ...] = get_args(Shape)
_FRAMES, _MOST_FRAMES = 40, 2000


def choice(value: str, known: Sequence[_Word], option: str) -> _Word:
    """The one of `known` that was typed, in any case."""
    return array_inputs.choice(value, known, f"--{option}")


def solver_for(output: Path, solver: str | None) -> str:
    """The solver that was named, or the one that the output's suffix stands for."""
    suffix = output.suffix.lower()
    if not (has_ability(str(solver).strip().lower(), "include") if solver else _takers(suffix)):
        load_plugins()
    known, implied = solver_names("include"), _takers(suffix)
    if solver is None and not implied:
        *first, last = dict.fromkeys(each for name in known for each in SOLVERS[name].include_format.suffixes)
        raise InputError(f"{output}: end the name in {', '.join(first)} or {last}, or give --solver")
    solver = choice(solver or next(iter(implied), ""), known, "solver")
    if implied and solver not in implied:
        raise InputError(
            f"{output}: that suffix is for {implied[0]}, but --solver is {solver}; change one of them"
        )
    return solver


def _takers(suffix: str) -> list[str]:
    """The solvers whose includes have this suffix."""
    formats = {name: SOLVERS[name].include_format for name in solver_names("include")}
    return [name for name, each in formats.items() if suffix in each.suffixes + each.other_suffixes]


def quantity(
    value: QuantityLike, kind: str, option: str, least: float = 0.0, most: float = math.inf
) -> float:
    """A quantity in SI, checked against its bounds. Only a delay or a ratio may be zero."""
    try:
        number = parse_quantity(value, kind) if isinstance(value, str) else float(value)
    except InputError as error:
        raise InputError(f"--{option}: {error}") from None
    if not (least <= number <= most and math.isfinite(number)) or (
        number == 0 and kind != "ratio" and option != "delay"
    ):
        bounds = f"between {least:g} and {most:g}" if most < math.inf else "greater than zero"
        raise InputError(f"--{option}: must be {bounds}, not {value}")
    return number


def coordinate(value: str | float, option: str, units: UnitSystem) -> float:
    """A coordinate in metres, from a number in the mesh's unit, or from a length with a unit of its own."""
    try:
        if isinstance(value, str) and re.search(r"[^\d\s.]$", value.strip()):
            number = parse_quantity(value, "length")
        else:
            number = (parse_number(value, ".") if isinstance(value, str) else float(value)) * units.length
    except InputError as error:
        raise InputError(f"--{option}: {error}") from None
    if not abs(number) < 1e12:
        raise InputError(f"--{option}: {value} is not a usable coordinate")
    return number


def point(value: Point, option: str, units: UnitSystem) -> Floats:
    """Three coordinates in metres."""
    parts = (
        value.strip("()[] ").split("," if "," in value else None) if isinstance(value, str) else list(value)
    )
    if len(parts) != 3:
        raise InputError(f"--{option}: {value!r} is not three numbers; write X,Y,Z with decimal points")
    return np.array([coordinate(part, option, units) for part in parts])


def several(value: Any) -> list[Any]:
    """One value or many, as a list."""
    return [] if value is None else [value] if isinstance(value, str | Real) else list(value)


def names(given: Names) -> list[str]:
    return [str(name) for name in several(given)]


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
