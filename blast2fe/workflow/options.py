"""Options that several commands share, checked and turned into SI."""

import math
import os
import re
from collections.abc import Iterable, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats
from blast2fe.checksum import check_replaceable
from blast2fe.errors import InputError
from blast2fe.loads.faces import array_inputs
from blast2fe.loads.window import TimeWindow
from blast2fe.registry import load_plugins
from blast2fe.solvers.protocol import Ability
from blast2fe.solvers.table import SOLVERS
from blast2fe.units import UnitSystem, parse_number, parse_quantity

QuantityLike: TypeAlias = str | float  # text with a unit, or a number in SI
Point: TypeAlias = str | Sequence[float] | NDArray[Any]  # "X,Y,Z", or three numbers
Names: TypeAlias = str | int | Sequence[str | int] | None

_Word = TypeVar("_Word", bound=str)


def choice(value: str, known: Sequence[_Word], option: str) -> _Word:
    """The one of `known` that was typed, in any case."""
    return array_inputs.choice(value, known, f"--{option}")


def solver_for(output: Path, solver: str | None, abilities: Sequence[Ability] = ("include",)) -> str:
    """The solver that was named, or the one that the output's suffix stands for."""
    suffix = output.suffix.lower()
    if not (str(solver).strip().lower() in _able(abilities) if solver else _takers(suffix, abilities)):
        load_plugins()
    known, implied = _able(abilities), _takers(suffix, abilities)
    if solver is None and not implied:
        *first, last = dict.fromkeys(each for name in known for each in SOLVERS[name].include_format.suffixes)
        raise InputError(f"{output}: end the name in {', '.join(first)} or {last}, or give --solver")
    solver = choice(solver or next(iter(implied), ""), known, "solver")
    if implied and solver not in implied:
        raise InputError(
            f"{output}: that suffix is for {implied[0]}, but --solver is {solver}; change one of them"
        )
    return solver


def _able(abilities: Sequence[Ability]) -> list[str]:
    return [each.name for each in SOLVERS if each.abilities & set(abilities)]


def _takers(suffix: str, abilities: Sequence[Ability]) -> list[str]:
    """The solvers whose includes have this suffix."""
    formats = {name: SOLVERS[name].include_format for name in _able(abilities)}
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


def time_window(start_at_arrival: bool, end_time: QuantityLike | None) -> TimeWindow:
    return TimeWindow(start_at_arrival, None if end_time is None else quantity(end_time, "time", "end-time"))


def check_first_id(first_id: int | None) -> None:
    if first_id is not None and not (
        isinstance(first_id, Real) and 0 < first_id < 10**18 and first_id % 1 == 0
    ):
        raise InputError(f"--first-id: must be 1 or more, whole, and under 19 digits long, not {first_id!r}")


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Refuse an output that would replace an input, another output, or a user's own file."""
    read, written = {os.path.realpath(path) for path in inputs}, set()
    for path in outputs:
        if (real := os.path.realpath(path)) in read:
            raise InputError(f"{path}: is one of the files being read; choose another name for the output")
        if real in written:
            raise InputError(f"{path}: two outputs have this name; give each its own")
        written.add(real)
        check_replaceable(path)
