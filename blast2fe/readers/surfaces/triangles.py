"""Cutting polygons into triangles. Convex quadrilaterals stay whole, and every piece keeps the winding."""

from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.readers.ids import NO_ROWS, joined, rows_by_value, runs

# The sine of an angle that rounded coordinates can give to a straight corner.
_STRAIGHT = 1e-4
_BATCH = 2**17  # corners, or pairs of edges, at a time


class Split(NamedTuple):
    """Shells in the order of their faces, with the face of each; and the faces that gave none."""

    triangles: Ints
    triangle_faces: Ints
    quads: Ints
    quad_faces: Ints
    crossed: Ints  # faces whose edges cross, and so have no one inside
    empty: int  # how many have no area


def split_polygons(points: Floats, corners: Ints, counts: Ints) -> Split:
    """The triangles and convex quadrilaterals of faces. `corners` runs through them all.

    >>> arrow = np.array([(0, 0, 0), (2, 1, 0), (0, 2, 0), (1, 1, 0)], float)
    >>> split_polygons(arrow, np.arange(4), np.array([4])).triangles.tolist()
    [[3, 0, 1], [3, 1, 2]]
    """
    triangles, quads = [(NO_ROWS.reshape(0, 3), NO_ROWS)], [(NO_ROWS.reshape(0, 4), NO_ROWS)]
    crossed, empty, starts = [], 0, np.cumsum(counts) - counts
    for size, alike in rows_by_value(counts).items():
        if size < 3:
            empty += len(alike)
            continue
        for faces in np.array_split(alike, min(len(alike), len(alike) * size // _BATCH + 1)):
            rings = corners[starts[faces, None] + np.arange(size)]
            if size == 3:
                triangles.append((rings, faces))
                continue
            split = _quadrilaterals(points, rings) if size == 4 else _polygons(points, rings)
            triangles.append((split.triangles, faces[split.triangle_faces]))
            quads.append((split.quads, faces[split.quad_faces]))
            crossed.append(faces[split.crossed])
            empty += split.empty
    return Split(*_in_order(triangles), *_in_order(quads), np.sort(joined(crossed)), empty)


def _in_order(pieces: list[tuple[Ints, Ints]]) -> tuple[Ints, Ints]:
    corners, faces = (np.concatenate(arrays) for arrays in zip(*pieces, strict=True))
    order = np.argsort(faces, kind="stable")
    return corners[order], faces[order]


def _cross(a: Floats, b: Floats) -> Floats:
    product: Floats = a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
    return product


def _flattened(points: Floats, rings: Ints) -> Floats:
    """Each ring in its own plane, anticlockwise, from its first corner."""
    local = points[rings] - points[rings[:, :1]]
    local /= np.maximum(abs(local).max(axis=(1, 2), keepdims=True), 1e-300)
    fans = np.cross(local[:, 1:-1], local[:, 2:])
    normals = fans.sum(axis=1)
    # The halves of a bow tie cancel, but it still has a plane.
    none = np.flatnonzero(abs(normals).max(axis=1) < 1e-12)
    normals[none] = fans[none, abs(fans[none]).sum(axis=2).argmax(axis=1)]
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    along = np.cross(normals, np.eye(3)[abs(normals).argmin(axis=1)])
    along /= np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-300)
    axes = along, np.cross(normals, along)
    return np.stack([(local * axis[:, None]).sum(axis=2) for axis in axes], axis=2)


def _turns(flat: Floats) -> Floats:
    """The angle turned to the left at each corner; zero beside an edge of no length."""
    after = np.roll(flat, -1, axis=1) - flat
    before = np.roll(after, 1, axis=1)
    # Adding zero clears a negative zero, which would count as half a turn.
    angles: Floats = np.arctan2(_cross(before, after), (before * after).sum(axis=2) + 0.0)
    return angles


def _quadrilaterals(points: Floats, rings: Ints) -> Split:
    reflex = np.sin(_turns(_flattened(points, rings))) < -_STRAIGHT
    folded = (points[rings[:, :2]] == points[rings[:, 2:]]).all(axis=2).any(axis=1)
    count = np.where(folded, -1, reflex.sum(axis=1))
    concave, convex = np.flatnonzero(count == 1), np.flatnonzero(count == 0)
    columns = (reflex[concave].argmax(axis=1)[:, None] + [0, 1, 2, 0, 2, 3]) % 4
    halves = rings[concave[:, None], columns].reshape(-1, 3)
    crossed = np.flatnonzero(count > 1)
    return Split(halves, concave.repeat(2), rings[convex], convex, crossed, int(folded.sum()))


def _polygons(points: Floats, rings: Ints) -> Split:
    rings, reversed_ = _in_one_order(points, rings)
    flat, size = _flattened(points, rings), rings.shape[1]
    turns = _turns(flat)
    is_convex = (np.sin(turns) > _STRAIGHT).all(axis=1) & (turns.sum(axis=1) < 3 * np.pi)
    convex, others = np.flatnonzero(is_convex), np.flatnonzero(~is_convex)
    fan = np.column_stack([np.zeros(size - 2, int), np.arange(1, size - 1), np.arange(2, size)])
    # A hole that is wound as the rim is adds a turn. A spike's half turn could go either way.
    twice = (turns.sum(axis=1) > 3 * np.pi) & (abs(turns).max(axis=1) < np.pi - _STRAIGHT)
    bad = np.zeros(len(rings), bool)
    bad[others] = twice[others] | _edges_cross(flat[others])
    others = others[~bad[others]]
    columns, owners = _ears(flat, others)
    a, b, c = flat[owners, columns.T]
    areas = _cross(b - a, c - a)
    columns = np.where(areas[:, None] < 0, columns[:, ::-1], columns)
    wanted = _cross(flat, np.roll(flat, -1, axis=1)).sum(axis=1)
    found = np.bincount(owners, abs(areas), len(rings))
    bad[others] = ~np.isclose(found, wanted, rtol=1e-4, atol=1e-12)[others]
    kept = ~bad[owners] & (abs(areas) > 1e-14)
    triangles = np.concatenate([rings[convex][:, fan].reshape(-1, 3), rings[owners[:, None], columns][kept]])
    faces = np.r_[convex.repeat(size - 2), owners[kept]]
    triangles[reversed_[faces]] = triangles[reversed_[faces], ::-1]
    empty = len(rings) - len(np.unique(faces)) - int(bad.sum())
    return Split(triangles, faces, NO_ROWS.reshape(0, 4), NO_ROWS, np.flatnonzero(bad), empty)


def _in_one_order(points: Floats, rings: Ints) -> tuple[Ints, Bools]:
    """The rings from their lowest edge, and which of them that reverses.

    A face that is given once for each side is then cut alike both times, so its twin can be found.
    """
    # Corners are ranked by place, since each side may have vertices of its own.
    corners = points[rings.ravel()]
    order, ranks = np.lexsort(corners.T), np.empty(rings.shape, np.int64)
    ranks.flat[order] = np.cumsum(np.r_[False, np.diff(corners[order], axis=0).any(axis=1)])
    size, span, rows = rings.shape[1], rings.size, np.arange(len(rings))[:, None]
    # Edges and the corner after them, since a keyhole's slit is an edge in both directions.
    keys = [
        (ranks * span + np.roll(ranks, -step, axis=1), np.roll(ranks, -2 * step, axis=1)) for step in (1, -1)
    ]
    edges, beyond = (np.hstack(arrays) for arrays in zip(*keys, strict=True))
    best = np.where(edges == edges.min(axis=1, keepdims=True), beyond, span).argmin(axis=1)[:, None]
    reversed_ = best >= size
    return rings[rows, (best + np.where(reversed_, -1, 1) * np.arange(size)) % size], reversed_[:, 0]


def _edges_cross(flat: Floats) -> Bools:
    """Which rings have an edge that passes through another. Edges may touch, as a keyhole's do."""
    count, size = flat.shape[:2]
    starts, ends = flat.reshape(-1, 2), np.roll(flat, -1, axis=1).reshape(-1, 2)
    along, rings = ends - starts, np.arange(count).repeat(size)
    along /= np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-300)

    def swept(axis: int) -> tuple[Ints, Ints]:
        """The edges in order along an axis, and how many of the next ones each reaches."""
        # A ring lies within 2 of its origin, so this keeps the rings apart.
        low, high = np.sort([starts[:, axis], ends[:, axis]], axis=0) + 8 * rings
        order = np.argsort(low)
        return order, low[order].searchsorted(high[order], "right") - np.arange(len(order)) - 1

    def straddles(line: Ints, edge: Ints) -> Bools:
        one, other = (_cross(along[line], each[edge] - starts[line]) for each in (starts, ends))
        return (one * other < 0) & (np.minimum(abs(one), abs(other)) > 1e-6)

    order, reach = min(swept(0), swept(1), key=lambda found: int(found[1].sum()))
    crossed, cuts = np.zeros(count, bool), np.flatnonzero(np.diff(np.cumsum(reach) // _BATCH)) + 1
    for at in np.split(np.arange(len(order)), cuts):
        a, b = order[at.repeat(reach[at])], order[runs(at + 1, reach[at])]
        crossed[rings[a[straddles(a, b) & straddles(b, a)]]] = True
    return crossed


def _ears(flat: Floats, rings: Ints) -> tuple[Ints, Ints]:
    """The columns of the triangles of these rings, and the ring of each."""
    if not len(rings):
        return NO_ROWS.reshape(0, 3), NO_ROWS
    from mapbox_earcut import triangulate_float64

    end = np.array([flat.shape[1]], np.uint32)
    found = [triangulate_float64(flat[ring], end) for ring in rings.tolist()]
    return joined(found).astype(np.int64).reshape(-1, 3), rings.repeat([len(each) // 3 for each in found])
