"""Clearing: how far each lit face is from an edge of its façade round which the air can flow."""

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints, Values
from blast2fe.loads.faces.batches import dot, lengths
from blast2fe.loads.faces.facets import node_places
from blast2fe.loads.faces.rays import RayScene

# Neighbouring faces belong to one façade unless they turn by more than 30 degrees.
_SMOOTH = np.cos(np.radians(30))
# An edge is free if there is air beyond it and behind it for this share of the façade's size.
_ROOM = 0.1


def clearing_time(edge_distance: Floats, sound_speed: Values) -> Floats:
    """The clearing time at a distance from a free edge.

    Its mean over a long wall is the 4 S / Cr of UFC 3-340-02, section 2-15.3.2.
    Over any other rectangle the mean is longer than the standard's, by up to a third.

    >>> clearing_time(2.0, 400.0)
    0.04
    """
    return 8 * edge_distance / sound_speed


def edge_distances(scene: RayScene, faces: Ints, sides: Ints, up: int, floor: float) -> Floats:
    """Each face's distance to the nearest free edge of its façade, or infinity if there is none.

    The ground, inside corners and seams are not free edges.
    """
    from scipy.spatial import KDTree

    facets = scene.facets
    origins, normals = scene.beside(faces, sides)
    facades, owners, ends = _facades(facets.corners[faces], normals, facets.points)
    starts, stops = facets.points[ends.T]
    sizes = np.sqrt(np.bincount(facades, facets.areas[faces]))[facades[owners]]
    free = _free(scene, origins[owners], normals[owners], starts, stops, _ROOM * sizes, up, floor)
    if not free.any():
        return np.full(len(faces), np.inf)
    starts, along, owners = starts[free], (stops - starts)[free], owners[free]
    # A fourth coordinate keeps each face to the edges of its own façade.
    apart = 10 * facets.size * facades
    tree = KDTree(
        np.column_stack([starts + along / 2, apart[owners]]), balanced_tree=False, compact_nodes=False
    )
    centres = facets.centres[faces]
    nearest = tree.query(np.column_stack([centres, apart]), eps=0.01, workers=-1)[1]
    offsets, along = centres - starts[nearest], along[nearest]
    offsets -= np.clip(dot(offsets, along) / dot(along, along), 0, 1)[:, None] * along
    return np.where(facades[owners[nearest]] == facades, lengths(offsets), np.inf)


def _facades(corners: Ints, normals: Floats, points: Floats) -> tuple[Ints, Ints, Ints]:
    """Each face's façade; and for each edge on a façade's rim, its face and its two nodes."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    first, second = corners.ravel(), np.roll(corners, -1, axis=1).ravel()
    on_rim = first != second
    one, other = _smooth_pairs(np.flatnonzero(on_rim), first[on_rim], second[on_rim], normals)
    on_rim[one] = on_rim[other] = False
    # Exporters repeat a vertex for each face, so the edges that are left are matched by place.
    loose = np.flatnonzero(on_rim)
    starts, stops = node_places(points, np.r_[first[loose], second[loose]]).reshape(2, -1)
    on_rim[loose[starts == stops]] = False
    more, others = _smooth_pairs(
        loose[starts != stops], starts[starts != stops], stops[starts != stops], normals
    )
    on_rim[more] = on_rim[others] = False
    one, other = np.r_[one, more], np.r_[other, others]
    links = coo_array((np.ones(len(one), bool), (one // 4, other // 4)), shape=(len(corners),) * 2)
    rim = np.flatnonzero(on_rim)
    return (
        connected_components(links, directed=False)[1],
        rim // 4,
        np.column_stack([first[rim], second[rim]]),
    )


def _smooth_pairs(edges: Ints, starts: Ints, stops: Ints, normals: Floats) -> tuple[Ints, Ints]:
    """The pairs of these edges, four to a face, that join the same nodes within one façade."""
    keys = (np.minimum(starts, stops).astype(np.int64) << 32) + np.maximum(starts, stops)
    order = np.argsort(keys)
    twins = np.flatnonzero(np.diff(keys[order]) == 0)
    one, other = edges[order[twins]], edges[order[twins + 1]]
    smooth = sum(axis[one // 4] * axis[other // 4] for axis in normals.T) > _SMOOTH
    return one[smooth], other[smooth]


def _free(
    scene: RayScene,
    origins: Floats,
    normals: Floats,
    starts: Floats,
    stops: Floats,
    room: Floats,
    up: int,
    floor: float,
) -> Bools:
    """Whether air can pass out over each edge and then back behind the façade, near it and further out."""
    outwards = np.cross(stops - starts, normals)
    outwards /= np.maximum(lengths(outwards), 1e-300)[:, None]
    to_edge = dot((starts + stops) / 2 - origins, outwards)
    outwards, to_edge = outwards * np.sign(to_edge)[:, None], np.abs(to_edge)
    free = (to_edge > 0) & ~scene.blocked(origins, outwards, to_edge + room)
    for beyond in (0.1 * np.minimum(to_edge, room), room / 2, room):
        spots = origins + (to_edge + beyond)[:, None] * outwards
        free &= ~scene.blocked(spots, -normals, room) & (spots[:, up] > floor)
    return free
