"""A rectilinear grid, graded away from where it needs to be fine."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.model.box import Box
from blast2fe.model.sections import Vector

FACES = ("x_min", "x_max", "y_min", "y_max", "z_min", "z_max")
_CORNERS = [(i, j, k) for k in (0, 1) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]


class Zone(NamedTuple):
    """A stretch of one axis whose cells are no longer than `size`."""

    start: float
    end: float
    size: float


def graded_lines(anchors: Sequence[float], zones: Sequence[Zone], growth: float, largest: float) -> Floats:
    """Grid lines through every anchor. Away from the zones each cell is `growth` times the last.

    >>> graded_lines([0, 1], [Zone(0, 1, 0.25)], 1.2, 9).tolist()
    [0.0, 0.25, 0.5, 0.75, 1.0]
    """
    pieces = [np.array(anchors[:1], float)]
    for x, cells in _cell_counts(anchors, zones, growth, largest):
        counts = np.linspace(0, cells[-1], _rounded_count(cells[-1]) + 1)
        pieces.append(np.r_[np.interp(counts[1:-1], cells, x).round(9), x[-1]])
    return np.concatenate(pieces)


def graded_count(anchors: Sequence[float], zones: Sequence[Zone], growth: float, largest: float) -> int:
    """The cells that `graded_lines` would make, without making them."""
    return sum(_rounded_count(cells[-1]) for _, cells in _cell_counts(anchors, zones, growth, largest))


def _rounded_count(cells: float) -> int:
    return max(math.ceil(cells - 1e-6), 1)


def _cell_counts(
    anchors: Sequence[float], zones: Sequence[Zone], growth: float, largest: float
) -> Iterable[tuple[Floats, Floats]]:
    """For each interval between anchors, sample positions and the number of cells up to each."""
    for start, end in pairwise(anchors):
        x = np.linspace(start, end, 4001)
        middles, size = (x[1:] + x[:-1]) / 2, np.full(4000, largest, float)
        for zone in zones:
            outside = np.maximum(zone.start - middles, middles - zone.end).clip(0)
            size = np.minimum(size, zone.size + math.log(growth) * outside)
        yield x, np.r_[0.0, np.cumsum(np.diff(x) / size)]


@dataclass(frozen=True, eq=False)
class Grid:
    """A rectilinear grid. Nodes and cells are numbered with x running fastest, then y."""

    lines: tuple[Floats, Floats, Floats]

    @property
    def shape(self) -> tuple[int, int, int]:
        """Cells along x, y and z."""
        x, y, z = (len(line) - 1 for line in self.lines)
        return x, y, z

    @property
    def cell_count(self) -> int:
        return math.prod(self.shape)

    @property
    def bounds(self) -> Box:
        return Box.of((line[0] for line in self.lines), (line[-1] for line in self.lines))

    @property
    def smallest_cell(self) -> float:
        return float(min(np.diff(line).min() for line in self.lines))

    def centres(self) -> list[Floats]:
        return [(line[1:] + line[:-1]) / 2 for line in self.lines]

    def points(self) -> Floats:
        return np.column_stack([axis.ravel(order="F") for axis in np.meshgrid(*self.lines, indexing="ij")])

    def indices(self, region: Box) -> list[tuple[int, int]]:
        """On each axis, the numbers (from 0) of the lines nearest to the region's two faces."""
        return [
            (int(np.abs(line - low).argmin()), int(np.abs(line - high).argmin()))
            for line, low, high in zip(self.lines, *region, strict=True)
        ]

    def snapped(self, region: Box) -> Box:
        ends = [line[list(pair)] for line, pair in zip(self.lines, self.indices(region), strict=True)]
        return Box.of(*np.transpose(ends))

    def face(self, name: str) -> Box:
        """One of FACES, as a flat region."""
        axis, end = divmod(FACES.index(name), 2)
        corners = np.array(self.bounds)
        corners[:, axis] = corners[end, axis]
        return Box.of(*corners)

    def distance_range(self, faces: Sequence[str], point: Vector) -> tuple[float, float]:
        """The least and the greatest distance from a point to these faces."""
        centre, corners = np.array(point), np.array([self.face(name) for name in faces])
        near = np.linalg.norm(centre.clip(corners[:, 0], corners[:, 1]) - centre, axis=1).min()
        far = np.linalg.norm(abs(corners - centre).max(axis=1), axis=1).max()
        return float(near), float(far)

    def cells(self, region: Box) -> tuple[slice, ...]:
        """An index into any array of this grid's `shape`."""
        return tuple(slice(low, high) for low, high in self.indices(region))

    def nodes(self, region: Box) -> Ints:
        """The rows of `points()` in the region, indexed by x, y and z."""
        i, j, k = np.ix_(*(np.arange(low, high + 1) for low, high in self.indices(region)))
        return np.asarray(i + len(self.lines[0]) * (j + len(self.lines[1]) * k))

    def hexahedra(self) -> Ints:
        nodes, (x, y, z) = self.nodes(self.bounds), self.shape
        return np.column_stack([nodes[i : i + x, j : j + y, k : k + z].ravel("F") for i, j, k in _CORNERS])

    def quadrilaterals(self, region: Box) -> Ints:
        """A flat region's faces, with normals along +x, +y or +z and first edges along the lower axis."""
        nodes = self.nodes(region)
        normal = nodes.shape.index(1)
        plane = nodes.squeeze(normal)[:, :: -1 if normal == 1 else 1]
        corners = (plane[:-1, :-1], plane[1:, :-1], plane[1:, 1:], plane[:-1, 1:])
        return np.column_stack([corner.ravel() for corner in corners])
