"""Triangles and quadrilaterals from gmsh, as rows of four corners in which a triangle repeats its third."""

from typing import Any

import numpy as np

from blast2fe.arrays import Floats, Ints

TRIANGLE, QUADRILATERAL, TETRAHEDRON = 2, 3, 4  # gmsh's element types
_WIDEST_CORNER, _MOST_WARP = np.radians(150), np.radians(10)


def set_options(gmsh: Any, options: dict[str, float]) -> None:
    for name, value in options.items():
        gmsh.option.setNumber(name, value)


def choose_pairing(gmsh: Any, elements: float) -> None:
    """Pair triangles in the best way, unless a face has so many elements that this would take minutes."""
    gmsh.option.setNumber("Mesh.RecombinationAlgorithm", elements < 5_000)


def points_by_tag(gmsh: Any) -> Floats:
    """The nodes' coordinates, with each node's tag as its row."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max(initial=0)) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def elements_of(gmsh: Any, dimension: int, tag: int, kind: int, width: int) -> Ints:
    """The node tags of an entity's elements of one type."""
    kinds, _, nodes = gmsh.model.mesh.getElements(dimension, tag)
    found = [each for other, each in zip(kinds, nodes, strict=True) if other == kind]
    return np.array(found, np.int64).reshape(-1, width)


def faces_of(gmsh: Any, surface: int, points: Floats) -> Ints:
    """A surface's elements. A quadrilateral that is warped, or nearly a triangle, is cut in two."""
    quads = elements_of(gmsh, 2, surface, QUADRILATERAL, 4)
    ahead = np.roll(points[quads], -1, axis=1) - points[quads]
    behind = -np.roll(ahead, 1, axis=1)
    normals = np.cross(ahead, behind)
    sizes = np.linalg.norm(normals, axis=2)
    inward = np.einsum("ijk,ik->ij", normals, area_vectors(points, quads)) > 0
    angles = np.arctan2(np.where(inward, sizes, -sizes), (ahead * behind).sum(axis=2)) % (2 * np.pi)
    warped = (normals[:, 0] * normals[:, 2]).sum(axis=1) < np.cos(_MOST_WARP) * sizes[:, 0] * sizes[:, 2]
    poor = warped | (angles.max(axis=1) > _WIDEST_CORNER)
    cut = np.take_along_axis(quads[poor], (angles[poor].argmax(axis=1)[:, None] + np.arange(4)) % 4, axis=1)
    triangles = elements_of(gmsh, 2, surface, TRIANGLE, 3)
    return np.vstack([quads[~poor], cut[:, [0, 1, 2, 2]], cut[:, [0, 2, 3, 3]], triangles[:, [0, 1, 2, 2]]])


def area_vectors(points: Floats, faces: Ints) -> Floats:
    a, b, c, d = points[faces.T]
    vectors: Floats = np.cross(c - a, d - b) / 2
    return vectors


def total_area(points: Floats, faces: Ints) -> float:
    return float(np.linalg.norm(area_vectors(points, faces), axis=1).sum())
