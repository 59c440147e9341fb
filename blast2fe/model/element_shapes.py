"""Tests of elements' shapes. A triangle is a quadrilateral that repeats its third corner."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints

# For each corner of a hexahedron, its three neighbours in right-handed order.
_NEIGHBOURS = ((1, 3, 4), (2, 0, 5), (3, 1, 6), (0, 2, 7), (7, 5, 0), (4, 6, 1), (5, 7, 2), (6, 4, 3))
# The natural coordinates of its corners.
_NATURAL = np.array([[-1, 1, 1, -1] * 2, [-1, -1, 1, 1] * 2, [-1] * 4 + [1] * 4])
# An angle whose sine is under this counts as zero.
_FLAT = 1e-9
_DISTORTION_ALLOWED = ContextVar("distortion_allowed", default=False)


def is_triangle(corners: Ints) -> Bools:
    """For each row of four corners, whether it is a triangle."""
    triangles: Bools = corners[:, 2] == corners[:, 3]
    return triangles


def reversed_faces(corners: Ints) -> Ints:
    """The same faces with their normals reversed.

    >>> reversed_faces(np.array([[0, 1, 2, 3], [0, 1, 2, 2]])).tolist()
    [[0, 3, 2, 1], [0, 2, 1, 1]]
    """
    return np.where(is_triangle(corners)[:, None], corners[:, [0, 2, 1, 1]], corners[:, [0, 3, 2, 1]])


def corner_shares(nodes: Ints) -> Floats:
    """Each listed node's share of its element's mass. A triangle's three corners get a third each."""
    shares = np.full(nodes.shape, 1 / nodes.shape[1])
    if nodes.shape[1] == 4:
        shares[is_triangle(nodes)] = (1 / 3, 1 / 3, 1 / 3, 0.0)
    return shares


@contextmanager
def allowing_distortion() -> Iterator[None]:
    """Within this, `shape_fault` finds only elements that have no size or are inside out."""
    token = _DISTORTION_ALLOWED.set(True)
    try:
        yield
    finally:
        _DISTORTION_ALLOWED.reset(token)


def shape_fault(points: Floats, nodes: Ints) -> tuple[int, str] | None:
    """The row of the first element that no solver can use, and what is wrong with it."""
    corners = points[nodes]
    if nodes.shape[1] == 2:
        wrong = (corners[:, 0] == corners[:, 1]).all(axis=1)
        fault = "has no length; join two nodes that lie apart"
    elif nodes.shape[1] == 4:
        wrong = _bad_shells(corners, is_triangle(nodes))
        fault = "has no area, crosses itself or is not convex; list its corners in order round its edge"
    else:
        wrong = _bad_hexahedra(corners)
        fault = (
            "is inside out, twisted or flat; list one face's corners anticlockwise as seen from the "
            "opposite face, then that face's in the same order"
        )
    if _DISTORTION_ALLOWED.get() and nodes.shape[1] > 2:
        wrong[wrong] = ~_has_size(corners[wrong])
    return (int(np.argmax(wrong)), fault) if wrong.any() else None


def _has_size(corners: Floats) -> Bools:
    """Whether each shell's area, or each hexahedron's Jacobian at its centre, is above zero."""
    extent = np.linalg.norm(np.ptp(corners, axis=1), axis=1)
    if corners.shape[1] == 4:
        normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
        sized: Bools = np.linalg.norm(normals, axis=1) > _FLAT * extent**2
    else:
        sized = np.linalg.det(_NATURAL @ (corners - corners[:, :1]) / 4) > _FLAT * extent**3
    return sized


def _bad_shells(corners: Floats, triangles: Bools) -> Bools:
    edges = np.roll(corners, -1, axis=1) - corners
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    turns = np.einsum("ncx,nx->nc", np.cross(np.roll(edges, 1, axis=1), edges), normals)
    lengths = np.linalg.norm(edges, axis=2)
    least = _FLAT * lengths * np.roll(lengths, 1, axis=1) * np.linalg.norm(normals, axis=1, keepdims=True)
    turning = turns > least
    turning[triangles, 2:] = True
    bad: Bools = ~turning.all(axis=1)
    return bad


def _bad_hexahedra(corners: Floats) -> Bools:
    """Those whose Jacobian is not positive at every corner."""
    bad = np.zeros(len(corners), bool)
    for corner, neighbours in enumerate(_NEIGHBOURS):
        a, b, c = (corners[:, neighbour] - corners[:, corner] for neighbour in neighbours)
        bad |= np.einsum("nx,nx->n", np.cross(a, b), c) <= 0
    return bad
