"""Checks and conversions of the arrays that a user builds a mesh from."""

import re
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.errors import InputError
from blast2fe.model.element_shapes import shape_fault

# Rows of node indices. The rows of a list may differ in length.
Connectivity: TypeAlias = Ints | Sequence[Sequence[int]] | Sequence[Ints]

# The sine of one degree. A face that is more nearly edge-on than this has no clear loaded side.
_EDGE_ON = 0.0175


def check_name(name: str) -> None:
    if not (isinstance(name, str) and re.fullmatch(r"[A-Za-z]\w{0,59}", name, re.ASCII)):
        raise InputError(
            f"{name!r} cannot be a name in a deck; use up to 60 letters, digits and underscores, "
            "starting with a letter"
        )


def as_points(points: ArrayLike) -> Floats:
    """A copy as finite (n, 3) coordinates."""
    array = _numbers("points", points)
    if array.ndim != 2 or array.shape[1] != 3:
        raise InputError(f"points: its shape is {array.shape}; give x, y and z in each row")
    if len(wrong := np.flatnonzero(~np.isfinite(array).all(axis=1))):
        raise InputError(f"points: node {wrong[0]} is not at a finite position; give it one")
    return array


def as_vector(key: str, vector: ArrayLike) -> Floats:
    array = _numbers(key, vector)
    if array.shape != (3,) or not np.isfinite(array).all():
        raise InputError(f"{key}: give three finite numbers, x, y and z")
    return array


def as_indices(key: str, values: ArrayLike, count: int) -> Ints:
    """Indices of `count` nodes. A negative one is refused, since NumPy would count it from the end."""
    array = np.asarray(values)
    if not array.size:
        raise InputError(f"{key}: is empty; give one or more")
    if array.dtype.kind not in "iu":
        raise InputError(f"{key}: holds {array.dtype} values; give integer indices of the points")
    if array.min() < 0 or array.max() >= count:
        wrong = array.min() if array.min() < 0 else array.max()
        raise InputError(f"{key}: there is no node {wrong}; indices run from 0 to {count - 1}")
    return array.astype(np.int64)


def as_faces(faces: Connectivity, count: int) -> Ints:
    """Rows of four corners, in which a triangle repeats its third."""
    try:
        sizes = (
            {faces.shape[1]} if isinstance(faces, np.ndarray) and faces.ndim == 2 else set(map(len, faces))
        )
    except TypeError:
        raise InputError("faces: give a list of faces, each of them a list of its corner nodes") from None
    if wrong := sizes - {3, 4}:
        raise InputError(f"faces: one has {min(wrong)} nodes; give the 3 or 4 corners of each")
    rows = [[*face, face[2]][:4] for face in faces] if len(sizes) > 1 else faces
    corners = as_indices("faces", rows, count)
    return corners[:, [0, 1, 2, 2]] if sizes == {3} else corners


def as_hexahedra(hexahedra: Connectivity, count: int) -> Ints:
    try:
        array = np.asarray(hexahedra)
    except ValueError:
        array = np.empty(0)
    if array.ndim != 2 or array.shape[1] != 8:
        raise InputError(
            "hexahedra: give the 8 corners of each in a row; tetrahedra, wedges and higher-order solids "
            "cannot be written, so remesh those as hexahedra"
        )
    return as_indices("hexahedra", array, count)


def check_elements(key: str, points: Floats, nodes: Ints) -> None:
    """Refuse misshapen and repeated elements, and neighbours that touch without sharing their nodes."""
    if fault := shape_fault(points, nodes):
        raise InputError(f"{key}: row {fault[0]} {fault[1]}")
    if pair := first_repeat(corner_keys(nodes)):
        raise InputError(f"{key}: rows {pair[0]} and {pair[1]} have the same nodes; remove one")
    used = np.unique(nodes)
    # Adding zero turns -0.0 into 0.0.
    if pair := first_repeat(points[used].round(9) + 0.0):
        raise InputError(
            f"points: nodes {used[pair[0]]} and {used[pair[1]]} are at one place, so their elements are "
            "not joined; merge them"
        )


def corner_keys(nodes: Ints) -> Ints:
    """Rows that are equal where the nodes are the same, in whatever order and however often repeated."""
    keys = np.sort(nodes, axis=1)
    keys[:, 1:][keys[:, 1:] == keys[:, :-1]] = -1
    return np.sort(keys, axis=1)


def first_repeat(rows: Ints | Floats) -> tuple[int, int] | None:
    """The indices of two equal rows, if there are any."""
    order = np.lexsort(rows.T)
    repeats = np.flatnonzero((rows[order[1:]] == rows[order[:-1]]).all(axis=1))
    return (int(order[repeats[0]]), int(order[repeats[0] + 1])) if len(repeats) else None


def find_faces(wanted: Ints, known: Ints) -> Ints:
    """For each wanted face, the first row of `known` that has the same corners."""
    keys = corner_keys(np.vstack([known, wanted]))
    _, first, group = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    rows: Ints = first[group.ravel()[len(known) :]]
    if len(missing := np.flatnonzero(rows >= len(known))):
        raise InputError(
            f"faces: row {missing[0]}, with nodes {np.unique(wanted[missing[0]]).tolist()}, is neither a "
            "shell nor an outer face of a solid; give the corners of one"
        )
    if pair := first_repeat(rows[:, None]):
        raise InputError(f"faces: rows {pair[0]} and {pair[1]} are the same face; remove one")
    return rows


def along_normals(key: str, pushes: Floats, normals: Floats) -> Bools:
    """For each face, whether the push is along its normal rather than against it."""
    along = (pushes * normals).sum(axis=1)
    least = _EDGE_ON * np.linalg.norm(pushes, axis=-1) * np.linalg.norm(normals, axis=1)
    if len(unclear := np.flatnonzero(np.abs(along) <= least)):
        raise InputError(
            f"{key}: does not tell which side of face {unclear[0]} is loaded, since it lies in that face's "
            "plane; correct it, or put such faces in a surface of their own"
        )
    result: Bools = along > 0
    return result


def check_one_side(key: str, corners: Ints) -> None:
    """Refuse a surface whose load changes sides from one face to the next.

    Two faces that are loaded on the same side run along their common edge in opposite senses.
    """
    edges = np.column_stack([corners.ravel(), np.roll(corners, -1, axis=1).ravel()])
    _, group, counts = np.unique(np.sort(edges, axis=1), axis=0, return_inverse=True, return_counts=True)
    # Where three or more faces meet, no two of them need be the same sheet.
    shared = np.flatnonzero((counts[group.ravel()] == 2) & (edges[:, 0] != edges[:, 1]))
    if pair := first_repeat(edges[shared]):
        first, second = shared[list(pair)] // 4
        raise InputError(
            f"{key}: would load the neighbouring faces {first} and {second} on opposite sides of the shell; "
            "for a closed shape give `towards` a point inside it, or else split the surface"
        )


def _numbers(key: str, values: ArrayLike) -> Floats:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{key}: is not an array of numbers; give x, y and z as numbers") from None
