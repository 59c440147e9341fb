"""The geometry of the faces, in metres."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.batches import cross, dot, in_batches, lengths, pick

# The number of sample points on a face whose centre does not represent it.
SPOTS = 16


@dataclass(eq=False)
class Facets:
    """The geometry of the faces. A triangle repeats its third corner; a solid's faces are wound outwards."""

    points: Floats
    corners: Ints
    is_shell: Bools

    def __post_init__(self) -> None:
        self.centres, self.normals, self.areas, self.warps = in_batches(len(self), self._measure)

    def __len__(self) -> int:
        return len(self.corners)

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """The box around the faces. Nodes that belong to none do not count."""
        used = np.zeros(len(self.points), bool)
        used[self.corners] = True
        columns = [column[used] for column in self.points.T]
        return np.array([column.min() for column in columns]), np.array([column.max() for column in columns])

    @cached_property
    def size(self) -> float:
        return float(lengths(self.bounds[1] - self.bounds[0]))

    def _measure(self, rows: slice) -> tuple[Floats, Floats, Floats, Floats]:
        corners = self.corners[rows]
        a, b, c, d = (pick(self.points, column) for column in corners.T)
        centres = (a + b + c + d) / 4
        triangles = np.flatnonzero(corners[:, 2] == corners[:, 3])
        centres[triangles] = (a[triangles] + b[triangles] + c[triangles]) / 3
        normals = cross(c - a, d - b)
        double_areas = lengths(normals)
        normals /= np.maximum(double_areas, 1e-300)[:, None]
        return centres, normals, double_areas / 2, np.abs(dot(a - centres, normals))

    def joined(self, other: "Facets") -> "Facets":
        """These faces and then the others, so that these keep their numbers."""
        corners = np.concatenate([self.corners, other.corners + len(self.points)])
        return Facets(
            np.concatenate([self.points, other.points]), corners, np.r_[self.is_shell, other.is_shell]
        )

    def gaps(self, faces: Ints) -> Floats:
        """How far off each face a ray must start, to be clear of it."""
        gaps: Floats = np.maximum(1e-3 * np.sqrt(self.areas[faces]), 1e-6 * self.size) + self.warps[faces]
        return gaps

    def spots(self, faces: Ints, along: Floats, across: Floats) -> "Facets":
        """Copies of these faces with their centres moved to (`along`, `across`).

        Both run from 0 to 1, and equal intervals cover about equal areas.
        """
        moved = copy(self)
        moved.bounds, moved.size = self.bounds, self.size
        moved.corners, moved.is_shell = self.corners[faces], self.is_shell[faces]
        moved.normals, moved.areas, moved.warps = (
            pick(self.normals, faces),
            self.areas[faces],
            self.warps[faces],
        )
        a, b, c, d = (pick(self.points, column) for column in moved.corners.T)
        triangles = moved.corners[:, 2] == moved.corners[:, 3]
        along, across = along[:, None], np.where(triangles, 1 - np.sqrt(1 - across), across)[:, None]
        moved.centres = (1 - across) * (a + along * (b - a)) + across * (d + along * (c - d))
        return moved

    def spread(self, faces: Ints, grid: int = 4) -> "Facets":
        """A square grid of `spots` on each face in turn."""
        along, across = np.tile((np.indices((grid, grid)).reshape(2, -1) + 0.5) / grid, len(faces))
        return self.spots(faces.repeat(grid**2), along, across)

    def repeated(self, among: Ints) -> Ints:
        """Those of these faces that lie exactly on an earlier one, as a liner may on a solid."""
        step, mix = (
            1e-8 * self.size,
            np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9], "u8"),
        )

        def keys_of(rows: slice) -> tuple[Ints]:
            cells = ((pick(self.centres, among[rows]) - self.bounds[0]) / step + 0.318).astype("u8")
            return ((cells * mix).sum(axis=1),)

        (keys,) = in_batches(len(among), keys_of)
        ordered = np.sort(keys)
        if (ordered[1:] != ordered[:-1]).all():
            return among[:0]
        order = among[np.argsort(keys, kind="stable")]
        pairs = np.flatnonzero(ordered[1:] == ordered[:-1])
        earlier, later = order[pairs], order[pairs + 1]
        alignment = dot(self.normals[earlier], self.normals[later])
        # Two solids that touch face to face hide each other, and neither stands for the other.
        either_way = self.is_shell[earlier] | self.is_shell[later]
        alike = np.isclose(self.areas[earlier], self.areas[later], rtol=0.01, atol=0)
        repeats: Ints = later[alike & (np.where(either_way, np.abs(alignment), alignment) > 0.999)]
        return repeats

    def solid_holds(self, point: Floats) -> bool:
        """Whether a point is inside a solid: the skin then subtends a whole sphere, and otherwise nothing."""
        if self.is_shell.all() or (point <= self.bounds[0]).any() or (point >= self.bounds[1]).any():
            return False
        solid = self.corners[~self.is_shell]

        def angles(rows: slice) -> tuple[Floats]:
            a, b, c, d = self.points.take(solid[rows].T, axis=0) - point
            return (_solid_angle(a, b, c) + _solid_angle(a, c, d),)

        return bool(in_batches(len(solid), angles)[0].sum() > 3 * np.pi)


def node_places(points: Floats, nodes: Ints) -> Ints:
    """A number for each of these nodes, which is the same for those in exactly the same place."""
    used = np.flatnonzero(np.bincount(nodes, minlength=len(points)))
    used = used[np.lexsort(points[used].T)]
    places = np.zeros(len(points), np.int64)
    places[used[1:]] = np.cumsum(np.diff(points[used], axis=0).any(axis=1))
    return places[nodes]


def _solid_angle(a: Floats, b: Floats, c: Floats) -> Floats:
    """The solid angle of a triangle from the origin (Van Oosterom and Strackee)."""
    x, y, z = lengths(a), lengths(b), lengths(c)
    return 2 * np.arctan2(dot(a, cross(b, c)), x * y * z + dot(a, b) * z + dot(a, c) * y + dot(b, c) * x)
