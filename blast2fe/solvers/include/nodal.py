"""Each node's share of the faces of a skin, for solvers that take forces and not pressures."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.model.nodal_areas import linear_areas, quadratic_areas
from blast2fe.readers.skin import Skin

_CACHED_FACES = 2**12


class NodalShares(NamedTuple):
    """For n faces of k nodes each."""

    places: Ints  # (n,) in the faces that were asked for
    nodes: Ints  # (n, k) node rows
    areas: Floats  # (n, k, 3) area vectors along the face's normal


def nodal_shares(skin: Skin, points: Floats, faces: Ints) -> Iterator[NodalShares]:
    """The shares of the linear faces, then of the six-node ones, then of the eight-node ones."""
    corners, midsides = skin.corners.take(faces, axis=0), skin.midsides(faces)
    if midsides is None:
        yield NodalShares(np.arange(len(faces)), corners, _linear(points, corners))
        return
    linear, triangle = midsides[:, 0] < 0, corners[:, 2] == corners[:, 3]
    if linear.any():
        yield NodalShares(np.flatnonzero(linear), corners[linear], _linear(points, corners[linear]))
    for kind, columns in ((~linear & triangle, [0, 1, 2, 4, 5, 7]), (~linear & ~triangle, list(range(8)))):
        if kind.any():
            nodes = np.hstack([corners[kind], midsides[kind]])[:, columns]
            yield NodalShares(np.flatnonzero(kind), nodes, quadratic_areas(points[nodes]))


def _linear(points: Floats, corners: Ints) -> Floats:
    areas = np.empty((3, len(corners), 4)).transpose(1, 2, 0)
    for start in range(0, len(corners), _CACHED_FACES):
        rows = slice(start, start + _CACHED_FACES)
        # With the faces adjacent in memory, which is far quicker.
        areas[rows] = linear_areas(points.take(corners[rows].T, axis=0).transpose(2, 0, 1).copy().T)
    return areas
