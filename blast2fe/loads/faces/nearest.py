"""The faces that lie near a point."""

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.loads.faces.batches import cross, dot, in_batches, lengths, pick
from blast2fe.loads.faces.facets import Facets


class FaceFinder:
    """Finds faces by their true distance from a point."""

    def __init__(self, facets: Facets) -> None:
        self.facets = facets
        (self._radii,) = in_batches(len(facets), self._measure)

    def _measure(self, rows: slice) -> tuple[Floats]:
        facets = self.facets
        spokes = [pick(facets.points, column) - facets.centres[rows] for column in facets.corners[rows].T]
        return (lengths(np.array(spokes)).max(axis=0),)

    def within(self, point: Floats, reach: float) -> tuple[Ints, Floats]:
        """The faces no further than `reach` from a point, and their distances."""
        facets = self.facets
        faces = np.flatnonzero((lengths(facets.centres - point) - self._radii <= reach) & (facets.areas > 0))
        a, b, c, d = (pick(facets.points, column) - point for column in facets.corners[faces].T)
        # A concave quadrilateral must be split along the diagonal that lies inside it.
        folded = (dot(cross(b - a, c - a), cross(c - a, d - a)) < 0)[:, None]
        a, b, c, d = (np.where(folded, second, first) for first, second in ((a, b), (b, c), (c, d), (d, a)))
        distances = np.minimum(_from_origin(a, b, c), _from_origin(a, c, d))
        return faces[distances <= reach], distances[distances <= reach]


def _from_origin(a: Floats, b: Floats, c: Floats) -> Floats:
    """The distance from the origin to each triangle.

    >>> _from_origin(*np.array([[[-1.0, -1, 2]], [[3, -1, 2]], [[-1, 3, 2]]])).tolist()
    [2.0]
    """
    normals = cross(b - a, c - a)
    is_over, to_edges = np.ones(len(a), bool), np.full(len(a), np.inf)
    for start, end in ((a, b), (b, c), (c, a)):
        edge = end - start
        is_over &= dot(cross(start, edge), normals) > 0
        along = np.clip(-dot(start, edge) / np.maximum(dot(edge, edge), 1e-300), 0, 1)
        to_edges = np.minimum(to_edges, lengths(start + along[:, None] * edge))
    return np.where(is_over, np.abs(dot(a, normals)) / np.maximum(lengths(normals), 1e-300), to_edges)
