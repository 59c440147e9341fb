"""Finding where faces lie on one another in a plane. A triangle repeats its third corner."""

from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.meshing.surface import area_vectors
from blast2fe.readers.ids import runs

_SKEW = np.array([0.5377, 0.3188, 0.7806])  # a direction that is in no usual plane
_MIX = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9], np.uint64)
_SLIGHT = 1e-3  # of a plane's area: the slivers that rounding leaves at a T-junction
_CROSSINGS = 2_000_000  # about the most that are worked out


class Planes(NamedTuple):
    faces: Ints  # the rows of those that share a plane with another
    labels: Ints  # the plane of each
    signs: Ints  # 1 for each that is wound about its plane's normal, or else -1
    normals: Floats  # by label
    areas: Floats  # by label
    doubtful: Ints  # the rows of faces among which a finer `spread` may find more


def planes_of(points: Floats, faces: Ints, spread: float, tolerance: float) -> Planes:
    """Sort faces into planes. Normals that differ by less than about `spread` are taken as one."""
    vectors = area_vectors(points, faces)
    areas, signs = np.linalg.norm(vectors, axis=1), np.where(vectors @ _SKEW < 0, -1, 1)
    vectors *= signs[:, None]
    cells = ((vectors / np.maximum(areas, 1e-300)[:, None] + 2) / spread + 0.382).astype(np.uint64)
    ways = np.unique(cells @ _MIX, return_inverse=True)[1]
    normals = np.column_stack([np.bincount(ways, column) for column in vectors.T]).astype(float)
    normals /= np.maximum(np.linalg.norm(normals, axis=1), 1e-300)[:, None]
    own = normals[ways]
    heights = np.array([np.einsum("ij,ij->i", points[column], own) for column in faces.T])
    level = np.ptp(heights, axis=0) <= 2 * tolerance
    doubtful = np.flatnonzero(np.bincount(ways, ~level)[ways])
    rows, height = np.flatnonzero(level & (areas > 0)), heights.mean(axis=0)
    rows = rows[np.lexsort((height[rows], ways[rows]))]
    is_first = (np.diff(ways[rows], prepend=-1) > 0) | (np.diff(height[rows], prepend=0) > tolerance)
    labels, firsts = np.cumsum(is_first) - 1, np.flatnonzero(is_first)
    sizes = np.diff(firsts, append=len(rows))
    # Many small steps can add up to a curve.
    flat = height[rows[firsts + sizes - 1]] - height[rows[firsts]] <= 4 * tolerance
    kept = (flat & (sizes > 1))[labels]
    totals = np.bincount(labels, areas[rows]).astype(float)
    return Planes(rows[kept], labels[kept], signs[rows[kept]], own[rows[firsts]], totals, doubtful)


def overlaps(points: Floats, faces: Ints, planes: Planes, counted: Bools) -> tuple[Floats, Floats]:
    """The area that each plane's `counted` faces cover more than once, and a point in the largest.

    Shared edges cancel. The rims that are left say how many layers lie along a line across the plane.
    """
    chosen = counted[planes.faces]
    labels, ends, weights = _rims(faces[planes.faces[chosen]], planes.labels[chosen], planes.signs[chosen])
    if not len(labels):
        return np.zeros(len(planes.areas)), np.zeros(3)
    normals = planes.normals[labels]
    along = np.cross(normals, np.eye(3)[abs(normals).argmin(axis=1)])
    along /= np.linalg.norm(along, axis=1)[:, None]
    x, y = (np.einsum("ijk,ik->ij", points[ends], axis) for axis in (along, np.cross(normals, along)))
    edges, lines, levels, widths = _crossings(labels, y)
    shares = (levels - y[edges, 0]) / (y[edges, 1] - y[edges, 0])
    at = x[edges, 0] + shares * (x[edges, 1] - x[edges, 0])
    order = np.lexsort((at, lines))
    edges, shares = edges[order], shares[order]
    layers = abs(np.cumsum(weights[edges] * np.sign(y[edges, 1] - y[edges, 0])))
    extra = np.maximum(layers - 1, 0) * np.diff(at[order], append=0) * widths[order]
    areas = np.bincount(labels[edges], extra, len(planes.areas)).astype(float)
    areas[areas <= _SLIGHT * planes.areas] = 0
    if not areas.any():
        return areas, np.zeros(3)
    pair = int(np.argmax(extra * (areas[labels[edges]] > 0))) + np.arange(2)
    starts, stops = points[ends[edges[pair]].T]
    return areas, (starts + shares[pair, None] * (stops - starts)).mean(axis=0)


def _rims(faces: Ints, labels: Ints, signs: Ints) -> tuple[Ints, Ints, Floats]:
    """The edges that do not cancel: each one's plane, its two nodes, and the layers that start at it."""
    starts, stops = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    real = np.flatnonzero(starts != stops)
    starts, stops, owners = starts[real], stops[real], real // 4
    low, high = np.minimum(starts, stops), np.maximum(starts, stops)
    keys = (low.astype(np.uint64) << np.uint64(32)) + high.astype(np.uint64)
    keys += labels[owners].astype(np.uint64) * _MIX[0]
    order = np.argsort(keys)
    firsts = np.flatnonzero(np.diff(keys[order], prepend=keys[order[:1]] + np.uint64(1)))
    weights = np.add.reduceat(np.where(starts < stops, signs[owners], -signs[owners])[order], firsts)
    rows = order[firsts[weights != 0]]
    return labels[owners[rows]], np.column_stack([low[rows], high[rows]]), weights[weights != 0]


def _crossings(labels: Ints, y: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    """Where lines between the corners' levels cross edges: the edge, the line, its level and its width."""
    order = np.lexsort((y.ravel(), labels.repeat(2)))
    levels, owners = y.ravel()[order], labels[order // 2]
    is_new = (np.diff(owners, prepend=-1) > 0) | (np.diff(levels, prepend=0) > 0)
    ranks = np.empty(len(order), np.int64)
    ranks[order] = np.cumsum(is_new) - 1
    levels, owners, spans = levels[is_new], owners[is_new], np.sort(ranks.reshape(-1, 2), axis=1)
    # Long rims with many corners would cross too many lines, so those planes get only a sample.
    allowed = np.maximum(np.bincount(labels), 1) * max(_CROSSINGS / len(labels), 2)
    steps = (np.bincount(labels, spans[:, 1] - spans[:, 0]) // allowed + 1).astype(np.int64)[owners]
    used = np.flatnonzero(np.arange(len(levels)) % steps == 0)
    first, last = used.searchsorted(spans.T)
    lines = used[runs(first, last - first)]
    gaps = levels[lines + 1] - levels[lines]
    return np.arange(len(y)).repeat(last - first), lines, levels[lines] + gaps / 2, gaps * steps[lines]
