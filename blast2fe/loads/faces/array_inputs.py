"""The arguments of `face_loads`, checked and turned into arrays, facets and sources."""

from collections.abc import Sequence
from typing import TypeVar, get_args

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.airblast.plane import plane_wave
from blast2fe.airblast.ufc import Burst
from blast2fe.arrays import Floats, Ints
from blast2fe.curves import Curve
from blast2fe.errors import InputError, suggestion
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge, PlaneWave

Word = TypeVar("Word", bound=str)

_LARGEST = 1e12


def choice(value: str, known: Sequence[Word], name: str) -> Word:
    """Return the one of `known` that `value` spells."""
    word = str(value).strip().lower()
    for option in known:
        if option == word:
            return option
    raise InputError(f"{name}: {value!r} is unknown; {suggestion(word, known)}")


def as_array(values: ArrayLike, name: str) -> np.ndarray:
    """Return the values as an array of any type."""
    try:
        return np.asarray(values)
    except ValueError:
        raise InputError(f"{name}: its rows differ in length") from None


def numbers(values: ArrayLike, name: str, least: float = -_LARGEST, most: float = _LARGEST) -> Floats:
    """Return a new array of floats, all between `least` and `most`."""
    array = as_array(values, name)
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name}: must be plain numbers, in SI")
    if (outside := ~((least <= array) & (array <= most))).any():
        raise InputError(f"{name}: must be between {least:g} and {most:g}, not {array[outside][0]:g}")
    return array.astype(float)


def number(value: float, name: str, least: float = -_LARGEST, most: float = _LARGEST) -> float:
    """Return one float between `least` and `most`."""
    array = numbers(value, name, least, most)
    if array.ndim:
        raise InputError(f"{name}: must be one number")
    return float(array)


def indices(values: ArrayLike, count: int, name: str, of: str) -> Ints:
    """Return indices into `count` things, which messages call `of`."""
    array = np.asarray(values)
    if not array.size:
        raise InputError(f"{name}: is empty")
    if array.dtype.kind not in "iu":
        raise InputError(f"{name}: must hold integers, which number the {of} from 0")
    if (outside := (array < 0) | (array >= count)).any():
        raise InputError(
            f"{name}: holds the index {array[outside][0]}, but the {of} are numbered from 0 to {count - 1}"
        )
    return array.astype(np.int64)


def facets_of(points: ArrayLike, faces: Ints | Sequence[Sequence[int]], solid: ArrayLike) -> Facets:
    """Return the faces' geometry, with each triangle's third corner repeated."""
    coordinates = numbers(points, "points")
    if coordinates.ndim != 2 or coordinates.shape[1] != 3:
        raise InputError(f"points: must have a row of x, y, z for each point, not shape {coordinates.shape}")
    corners = indices(_four_columns(faces), len(coordinates), "faces", "points")
    for column in (0, 1, 3):
        odd = (corners[:, column] == corners[:, (column + 1) % 4]) & (corners[:, 2] != corners[:, 3])
        corners[odd] = np.roll(corners[odd], 2 - column, axis=1)
    is_solid = as_array(solid, "solid")
    if is_solid.dtype != bool or is_solid.shape not in ((), (len(corners),)):
        raise InputError(f"solid: must be True or False, or one of those for each of {len(corners):,} faces")
    facets = Facets(coordinates, corners, ~np.broadcast_to(is_solid, len(corners)))
    if not facets.areas.any():
        raise InputError("faces: none has any area; check the points")
    return facets


def _four_columns(faces: Ints | Sequence[Sequence[int]]) -> Ints:
    try:
        if isinstance(faces, np.ndarray) and faces.dtype != object:
            table = faces
        else:
            table = np.array([[*face, face[2]] if len(face) == 3 else face for face in faces])
    except (TypeError, ValueError):
        pass
    else:
        if not table.size or (table.ndim == 2 and table.shape[1] == 4):
            return table
        if table.ndim == 2 and table.shape[1] == 3:
            return table[:, [0, 1, 2, 2]]
    raise InputError("faces: must have a row for each face, with the indices of its three or four corners")


def charges_of(
    masses: ArrayLike, places: ArrayLike, delays: ArrayLike, bursts: str | Sequence[str], safety_factor: float
) -> list[Charge]:
    """Return one charge for each place. A single mass, delay or burst serves them all."""
    positions = np.atleast_2d(numbers(places, "at"))
    if positions.ndim != 2 or positions.shape[1] != 3 or not len(positions):
        raise InputError("at: must be x, y, z, or a row of those for each charge")
    factor = number(safety_factor, "safety_factor", 1, 10)
    kilograms, seconds = numbers(masses, "charge"), numbers(delays, "delay", 0, 1000)
    if (kilograms <= 0).any():
        raise InputError(f"charge: must be greater than zero, not {kilograms.min():g}")
    count, words = len(positions), as_array(bursts, "burst")
    for name, values in (("charge", kilograms), ("delay", seconds), ("burst", words)):
        if values.shape not in ((), (1,), (count,)):
            raise InputError(f"{name}: has {values.size} values and `at` {count}; give one for each charge")
    kinds: tuple[Burst, ...] = get_args(Burst)
    columns = (np.broadcast_to(values, count).tolist() for values in (kilograms, seconds, words))
    return [
        Charge(mass * factor, place, delay, choice(burst, kinds, "burst"))
        for place, mass, delay, burst in zip(positions, *columns, strict=True)
    ]


def plane_wave_of(incident: Curve, direction: ArrayLike, negative_phase: bool) -> PlaneWave:
    """Return the plane wave with this side-on history and direction of travel."""
    if not isinstance(incident, Curve):
        raise InputError("incident: must be a Curve, such as Curve.triangle(30e3, 0.25)")
    travel = numbers(direction, "direction")
    if travel.shape != (3,) or not travel.any():
        raise InputError("direction: must be three numbers, not all zero")
    travel /= np.abs(travel).max()
    wave = plane_wave(incident if negative_phase else incident.positive())
    return PlaneWave(wave, travel / np.linalg.norm(travel))
