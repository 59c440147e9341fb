"""Ray tracing against the faces, with Embree."""

from collections.abc import Callable
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints, Values
from blast2fe.loads.faces.batches import lengths, pick
from blast2fe.loads.faces.facets import Facets

# From this many faces on, Embree's C interface saves more time than Numba takes to start.
DIRECT_FROM = 100_000
FAR = 1e30
# Added to directions, so that rays do not run along the lines of a regular mesh.
SKEW = np.array([1.3e-3, 0.7e-3, 0.9e-3])


class Tracer(NamedTuple):
    """The two ray queries. Each takes origins, unit directions and lengths, in single precision."""

    blocked: Callable[[np.ndarray, np.ndarray, np.ndarray], Bools]
    first: Callable[[np.ndarray, np.ndarray, np.ndarray], tuple[Ints, Floats]]


class RayScene:
    """The faces as obstacles to rays."""

    def __init__(self, facets: Facets) -> None:
        self.facets = facets
        # Embree works in single precision, which a model far from the origin would waste.
        self.middle = np.mean(facets.bounds, axis=0)
        self._tracer = _tracer(_centred(facets.points, self.middle), facets.corners)

    def blocked(self, origins: Floats, directions: Floats, reach: Values = FAR) -> Bools:
        """Which rays meet a face within `reach`."""
        if not len(origins):
            return np.zeros(0, bool)
        return self._tracer.blocked(*self._rays(origins, directions, reach))

    def parted(self, starts: Floats, ends: Floats) -> Bools:
        """Which pairs of points have a face between them."""
        spans = np.maximum(lengths(ends - starts), 1e-30)
        return self.blocked(starts, (ends - starts) / spans[:, None], spans)

    def first(self, origins: Floats, directions: Floats, reach: Values = FAR) -> tuple[Ints, Floats]:
        """The face that each ray meets first and its distance, or -1 and `reach`."""
        if not len(origins):
            return np.zeros(0, np.int64), np.zeros(0)
        met, distances = self._tracer.first(*self._rays(origins, directions, reach))
        return met, distances.astype(float)

    def at(self, spots: Facets) -> "RayScene":
        """A scene with the same obstacles, in which `beside` starts from these spots."""
        moved = copy(self)
        moved.facets = spots
        return moved

    def _rays(self, origins: Floats, directions: Floats, reach: Values) -> tuple[np.ndarray, ...]:
        reaches = np.empty(len(origins), np.float32)
        reaches[:] = reach
        units = np.array(np.broadcast_to(directions, origins.shape), np.float32, order="F")
        return (origins - self.middle).astype(np.float32, order="F"), units, reaches

    def beside(self, faces: Ints, sides: Ints) -> tuple[Floats, Floats]:
        """A point just off each face, on the side +1 or -1 of its normal, and the normal of that side."""
        facets = self.facets
        normals = pick(facets.normals, faces) * sides[:, None]
        return pick(facets.centres, faces) + facets.gaps(faces)[:, None] * normals, normals


def first_faces(facets: Facets, origins: Floats, directions: Floats) -> Ints:
    """The face that each ray meets first, or -1."""
    middle = np.mean(facets.bounds, axis=0)
    scene, owners = _wrapped_scene(_centred(facets.points, middle), facets.corners)
    met = scene.run(_centred(origins, middle), directions.astype(np.float32))
    return np.where(met < 0, -1, owners[met])


def _centred(points: Floats, middle: Floats) -> np.ndarray:
    return np.subtract(points, middle, out=np.empty(points.shape, np.float32))


def _tracer(points: np.ndarray, corners: Ints) -> Tracer:
    if len(corners) >= DIRECT_FROM:
        from blast2fe.loads.faces.embree import direct_tracer

        if tracer := direct_tracer(points, corners):
            return tracer
    scene, owners = _wrapped_scene(points, corners)

    def distances(origins: np.ndarray, directions: np.ndarray, reaches: np.ndarray) -> Floats:
        origins, directions = np.ascontiguousarray(origins), np.ascontiguousarray(directions)
        found: Floats = scene.run(origins, directions, dists=reaches.copy(), query="DISTANCE")
        return found

    def blocked(origins: np.ndarray, directions: np.ndarray, reaches: np.ndarray) -> Bools:
        return distances(origins, directions, reaches) < reaches

    def first(origins: np.ndarray, directions: np.ndarray, reaches: np.ndarray) -> tuple[Ints, Floats]:
        found, met = distances(origins, directions, reaches), np.full(len(reaches), -1)
        hit = np.flatnonzero(found < reaches)
        met[hit] = owners[
            scene.run(np.ascontiguousarray(origins[hit]), np.ascontiguousarray(directions[hit]))
        ]
        return met, found

    return Tracer(blocked, first)


def _wrapped_scene(points: np.ndarray, corners: Ints) -> tuple[Any, Ints]:
    """A scene of triangles, and the face that each belongs to."""
    from embreex.mesh_construction import TriangleMesh
    from embreex.rtcore_scene import EmbreeScene

    quads = np.flatnonzero(corners[:, 2] != corners[:, 3])
    triangles = np.concatenate([corners[:, [0, 1, 3]], corners[quads][:, [2, 3, 1]]])
    scene = EmbreeScene(robust=True)
    TriangleMesh(scene, points, triangles.astype(np.int32))
    # The first ray builds the tree, which must not happen on two threads at once.
    scene.run(points[:1], np.ones((1, 3), np.float32))
    return scene, np.r_[np.arange(len(corners)), quads]
