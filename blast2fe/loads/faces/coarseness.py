"""Finding faces that are too large for the load at their centres to stand for them."""

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.errors import RangeError
from blast2fe.loads.faces.batches import dot, lengths, pick
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import ChargeFront
from blast2fe.loads.faces.pulses import FacePulses, charge_pulses

_GRID, _MOST = 8, 1000
# How far the truth may pass what is applied: a face's mean, any spot on it, and the highest on the model.
_MEAN, _SPOT, _HIGHEST = 1.05, 1.5, 1.1


def too_large(
    facets: Facets, front: ChargeFront, faces: Ints, turned: Ints, distances: Floats, applied: FacePulses
) -> Ints:
    """Those of `faces` whose load is understated. `turned` is the side that reflects the wave, or zero."""
    rows = np.flatnonzero(facets.areas[faces] > (0.005 * distances) ** 2)
    offsets = facets.points[facets.corners[faces[rows]]] - facets.centres[faces[rows], None]
    spans = lengths(offsets).max(axis=1, initial=0) / distances[rows]
    widest = np.argsort(-spans)[:_MOST]
    rows = rows[widest[spans[widest] > 0.03]]
    if not len(rows):
        return rows
    spots = facets.spread(faces[rows], _GRID)
    try:
        over = _pulses(front, spots.centres, spots.normals * turned[rows].repeat(_GRID**2)[:, None])
    except RangeError:
        # Part of a face is nearer than the charts begin.
        return faces[rows[np.argmin(distances[rows], keepdims=True)]]
    normals = pick(facets.normals, faces[rows]) * turned[rows, None]
    centre = _pulses(front, pick(facets.centres, faces[rows]), normals)
    understated = np.zeros(len(rows), bool)
    for name in ("peak", "impulse"):
        ratios = getattr(over, name).reshape(len(rows), -1) / getattr(centre, name)[:, None]
        given, worst = getattr(applied, name), ratios.max(axis=1)
        understated |= (worst > _SPOT) | (worst * given[rows] > _HIGHEST * given.max())
        if name == "impulse":
            understated |= ratios.mean(axis=1) > _MEAN
    return faces[rows[understated]]


def half_buried(facets: Facets, buried: Bools, up: int, ground: float) -> Ints:
    """The faces with buried centres that stand out of the ground by a tenth of the model's height."""
    faces = np.flatnonzero(buried)
    tops = facets.points[facets.corners[faces], up].max(axis=1, initial=-np.inf)
    return faces[tops - ground > max(0.1 * (facets.bounds[1][up] - ground), 1e-3 * facets.size)]


def _pulses(front: ChargeFront, points: Floats, normals: Floats) -> FacePulses:
    directions, distances = front.towards(points)
    cosines = np.maximum(dot(directions, normals), 0.0)
    return charge_pulses(front, np.minimum(distances, front.reach), cosines, None, False, [])
