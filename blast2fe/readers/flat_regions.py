"""The flat regions of a surface of triangles, and the edges at which they meet."""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.readers.generated import components

_BATCH = 2**12


@dataclass(frozen=True, eq=False)
class Edges:
    """The triangles' sides in order, each cut at every node that lies on it."""

    sides: Ints  # three times the triangle's row, plus the side's number
    starts: Ints
    ends: Ints

    @property
    def triangles(self) -> Ints:
        return self.sides // 3

    @property
    def keys(self) -> Ints:
        """The same number for the edges that join the same two nodes."""
        return _pair_keys(self.starts, self.ends)


def welded(points: Floats, tolerance: float) -> Ints:
    """For each point, the first that is in the same place."""
    from scipy.spatial import KDTree

    pairs = KDTree(points).query_pairs(tolerance, output_type="ndarray")
    labels = components(len(points), pairs[:, 0], pairs[:, 1])
    firsts: Ints = np.unique(labels, return_index=True)[1][labels]
    return firsts


def triangle_normals(points: Floats, triangles: Ints) -> Floats:
    """Normals as long as twice the area."""
    a, b, c = points[triangles.T]
    return np.cross(b - a, c - a)


def cut_edges(points: Floats, triangles: Ints, tolerance: float) -> Edges:
    """The edges, with T-junctions resolved. Only the end of an edge that lacks a twin can make one."""
    from scipy.spatial import KDTree

    starts, ends = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    _, same, uses = np.unique(_pair_keys(starts, ends), return_inverse=True, return_counts=True)
    loose = np.union1d(starts[uses[same] != 2], ends[uses[same] != 2])
    sides, nodes, shares = [np.arange(len(starts))], [starts], [np.zeros(len(starts))]
    tree = KDTree(points[loose])
    for first in range(0, len(starts) if len(loose) else 0, _BATCH):
        a, b = points[starts[first : first + _BATCH]], points[ends[first : first + _BATCH]]
        lengths = np.linalg.norm(b - a, axis=1)
        near = tree.query_ball_point((a + b) / 2, lengths / 2)
        rows = np.repeat(np.arange(len(a)), [len(each) for each in near])
        found = loose[np.fromiter(chain.from_iterable(near), np.int64)]
        offsets, along = points[found] - a[rows], (b - a)[rows]
        share = (offsets * along).sum(axis=1) / lengths[rows] ** 2
        on = np.linalg.norm(offsets - share[:, None] * along, axis=1) < tolerance
        on &= (share > 0) & (share < 1) & (triangles[(first + rows) // 3] != found[:, None]).all(axis=1)
        sides, nodes, shares = [*sides, first + rows[on]], [*nodes, found[on]], [*shares, share[on]]
    order = np.lexsort((np.concatenate(shares), np.concatenate(sides)))
    side, start = np.concatenate(sides)[order], np.concatenate(nodes)[order]
    return Edges(side, start, np.where(np.roll(side, -1) == side, np.roll(start, -1), ends[side]))


def flat_regions(
    points: Floats, triangles: Ints, edges: Edges, kinds: Ints, tolerance: float
) -> tuple[Ints, Bools]:
    """Each triangle's region, and which edges bound one. A region's triangles are of one kind and winding."""
    keys, owners = edges.keys, edges.triangles
    order = np.argsort(keys, kind="stable")
    _, firsts, uses = np.unique(keys[order], return_index=True, return_counts=True)
    one, other = order[firsts[uses == 2]], order[firsts[uses == 2] + 1]
    normals = triangle_normals(points, triangles)
    areas = np.linalg.norm(normals, axis=1)
    a, b = owners[one], owners[other]
    large, small = np.where(areas[a] > areas[b], [a, b], [b, a])
    heights = np.einsum("ijk,ik->ij", points[triangles[small]] - points[triangles[large, :1]], normals[large])
    joined = (edges.starts[one] == edges.ends[other]) & (kinds[a] == kinds[b])
    joined &= (abs(heights).max(axis=1) < tolerance * areas[large]) & (
        (normals[a] * normals[b]).sum(axis=1) > 0
    )
    regions = components(len(triangles), a[joined], b[joined])

    # Many slight creases can add up to a curve, whose triangles then stay apart.
    mean = np.column_stack([np.bincount(regions, column) for column in normals.T])
    mean = mean / np.maximum(np.linalg.norm(mean, axis=1), 1e-300)[:, None]
    origins = points[triangles[np.unique(regions, return_index=True)[1], :1]]
    off = abs(np.einsum("ijk,ik->ij", points[triangles] - origins[regions], mean[regions])).max(axis=1)
    curved = np.isin(regions, regions[off > 4 * tolerance])
    regions = np.where(curved, len(triangles) + np.arange(len(triangles)), regions)
    bounding = np.ones(len(keys), bool)
    bounding[one[joined & ~curved[a]]] = bounding[other[joined & ~curved[a]]] = False
    return regions, bounding


def _pair_keys(starts: Ints, ends: Ints) -> Ints:
    keys: Ints = (np.minimum(starts, ends).astype(np.int64) << 32) + np.maximum(starts, ends)
    return keys
