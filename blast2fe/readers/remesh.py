"""Meshing a surface of triangles again, one flat region at a time."""

import math
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.meshing.isolated import CrashError, isolated
from blast2fe.meshing.patches import Filling, Patch, fill_patches, grid, subdivided
from blast2fe.readers.flat_regions import cut_edges, flat_regions, triangle_normals
from blast2fe.readers.ids import rows_by_value

SLACK = 1.001  # an edge that is no more than this over the size is left whole


class Remeshed(NamedTuple):
    points: Floats  # the old ones, and then the new
    faces: Ints  # a triangle repeats its third corner
    parents: Ints  # for each face, an old triangle of its region
    kept: Ints  # the old triangles that were fine enough, and are not among `faces`


class _Region(NamedTuple):
    triangles: Ints
    nodes: Ints  # the patch's points
    origin: Floats
    axes: Floats  # (2, 3)
    patch: Patch


class Remesher:
    """Triangles of different `kinds` stay apart. A point within `tolerance` of an edge or plane is on it."""

    def __init__(self, points: Floats, triangles: Ints, kinds: Ints, size: float, tolerance: float) -> None:
        self.triangles, self.size = triangles, size
        self.normals = triangle_normals(points, triangles)
        self.edges = cut_edges(points, triangles, tolerance)
        self.regions, self.bounding = flat_regions(points, triangles, self.edges, kinds, tolerance)
        self.side_starts = np.searchsorted(self.edges.sides, np.arange(3 * len(triangles) + 1))
        self._points, self._count = points.copy(), len(points)
        self._chains: dict[tuple[int, int], list[int]] = {}
        self._faces: list[Ints] = []
        self._parents: list[Ints] = []

    @property
    def rim_length(self) -> float:
        """The length round all the regions."""
        starts, ends = (self._points[nodes[self.bounding]] for nodes in (self.edges.starts, self.edges.ends))
        return float(np.linalg.norm(ends - starts, axis=1).sum())

    def run(self) -> Remeshed:
        edges, owners = self.edges, self.regions[self.edges.triangles]
        lengths = np.linalg.norm(self._points[edges.starts] - self._points[edges.ends], axis=1)
        cut = np.diff(self.side_starts)[edges.sides] > 1
        coarse = np.isin(owners, owners[cut | (lengths > SLACK * self.size)])
        # A node that two regions have must stay, even in the middle of one.
        holders = np.unique(owners.astype(np.int64) * self._count + edges.starts) % self._count
        shared = np.bincount(holders, minlength=self._count) > 1
        rows, left = np.flatnonzero(coarse), []
        for own in rows_by_value(owners[rows]).values():
            region = self._region(rows[own], shared)
            if filling := grid(region.patch):
                self._add(region, filling)
            elif len(region.triangles) == 1 and len(region.nodes) < 12:
                self._subdivide(int(region.triangles[0]))
            else:
                left.append(region)
        fillings: list[Filling | None] = [None] * len(left)
        with suppress(CrashError):
            fillings = isolated(fill_patches, [region.patch for region in left]) if left else []
        for region, filling in zip(left, fillings, strict=True):
            if filling:
                self._add(region, filling)
            else:
                for triangle in region.triangles.tolist():
                    self._subdivide(triangle)
        faces = np.vstack([np.zeros((0, 4), np.int64), *self._faces])
        parents = np.concatenate([np.zeros(0, np.int64), *self._parents])
        return Remeshed(self._points[: self._count], faces, parents, np.unique(edges.triangles[~coarse]))

    def _region(self, rows: Ints, shared: np.ndarray) -> _Region:
        """The region that has these rows of `edges`."""
        steps = [step for row in rows[self.bounding[rows]] for step in pairwise(self._chain(row))]
        corners, triangles = self.edges.starts[rows], np.unique(self.edges.triangles[rows])
        nodes = np.union1d(steps, corners[shared[corners]])
        origin, axes = self._plane(triangles)
        patch = Patch((self._points[nodes] - origin) @ axes.T, nodes.searchsorted(steps), self.size)
        return _Region(triangles, nodes, origin, axes, patch)

    def _plane(self, triangles: Ints) -> tuple[Floats, Floats]:
        """An origin and two axes. The first is level, so that rows of elements on a wall are too."""
        normal = self.normals[triangles].sum(axis=0)
        normal /= np.linalg.norm(normal)
        first = np.cross([0, 0, 1] if abs(normal[2]) < 0.999 else [0, 1, 0], normal)
        first /= np.linalg.norm(first)
        return self._points[self.triangles[triangles[0], 0]], np.array([first, np.cross(normal, first)])

    def _chain(self, row: int) -> list[int]:
        """The nodes along an edge, from its start to its end. Every face at that edge gets the same."""
        start, end = int(self.edges.starts[row]), int(self.edges.ends[row])
        if start > end:
            return self._divided(end, start)[::-1]
        return self._divided(start, end)

    def _divided(self, start: int, end: int) -> list[int]:
        if (start, end) not in self._chains:
            a, b = self._points[start], self._points[end]
            count = math.ceil(math.dist(a, b) / (SLACK * self.size))
            inner = self._new(a + np.arange(1, count)[:, None] * (b - a) / count)
            self._chains[start, end] = [start, *inner.tolist(), end]
        return self._chains[start, end]

    def _new(self, points: Floats) -> Ints:
        first, self._count = self._count, self._count + len(points)
        if self._count > len(self._points):
            self._points = np.vstack([self._points, np.zeros((self._count, 3))])
        self._points[first : self._count] = points
        return np.arange(first, self._count)

    def _add(self, region: _Region, filling: Filling) -> None:
        nodes = np.concatenate([region.nodes, self._new(region.origin + filling.points @ region.axes)])
        self._faces.append(nodes[filling.faces])
        self._parents.append(np.full(len(filling.faces), region.triangles[0]))

    def _subdivide(self, triangle: int) -> None:
        sides = [
            [node for row in range(first, last) for node in self._chain(row)[:-1]]
            for first, last in pairwise(self.side_starts[3 * triangle : 3 * triangle + 4])
        ]
        corners = self._points[self.triangles[triangle]]
        shares = [
            np.linalg.norm(self._points[nodes] - start, axis=1) / math.dist(start, end)
            for nodes, start, end in zip(sides, corners, np.roll(corners, -1, axis=0), strict=True)
        ]
        origin, axes = self._plane(own := np.array([triangle]))
        flat = (corners - origin) @ axes.T
        region = _Region(own, np.concatenate(sides), origin, axes, Patch(flat, own[:0], self.size))
        self._add(region, subdivided(flat, shares, self.size))
