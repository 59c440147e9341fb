"""Finding faces that are too large for the load at their centres to stand for them."""

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.errors import RangeError
from blast2fe.loads.faces.batches import dot, lengths, pick
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import ChargeFront
from blast2fe.loads.faces.pulses import FacePulses, charge_pulses

_GRID, _MOST = 8, 1000
# The greatest ratios of true to applied load: for a face's mean, any spot on it, and the model's highest.
_MEAN, _SPOT, _HIGHEST = 1.05, 1.5, 1.1


def too_large(
    facets: Facets, front: ChargeFront, faces: Ints, turned: Ints, distances: Floats, applied: FacePulses
) -> Ints:
    """Those of `faces` whose load is understated. `turned` is the side that reflects the wave, or zero."""
    large = np.flatnonzero(facets.areas[faces] > (0.005 * distances) ** 2)
    offsets = facets.points[facets.corners[faces[large]]] - facets.centres[faces[large], None]
    spans = lengths(offsets).max(axis=1, initial=0) / distances[large]
    widest = np.argsort(-spans)[:_MOST]
    rows: Ints = large[widest[spans[widest] > 0.03]]
    if not len(rows):
        return rows
    spots = facets.spread(faces[rows], _GRID)
    try:
        over = _pulses(front, spots.centres, spots.normals * turned[rows].repeat(_GRID**2)[:, None])
    except RangeError:
        # Part of a face is nearer than the charts begin.
        return faces[rows].take([np.argmin(distances[rows])])
    normals = pick(facets.normals, faces[rows]) * turned[rows, None]
    centre = _pulses(front, pick(facets.centres, faces[rows]), normals)
    peaks = over.peak.reshape(len(rows), -1) / centre.peak[:, None]
    impulses = over.impulse.reshape(len(rows), -1) / centre.impulse[:, None]
    understated: Bools = impulses.mean(axis=1) > _MEAN
    for ratios, given in ((peaks, applied.peak), (impulses, applied.impulse)):
        worst = ratios.max(axis=1)
        understated |= (worst > _SPOT) | (worst * given[rows] > _HIGHEST * given.max())
    return faces[rows[understated]]


def half_buried(facets: Facets, buried: Bools, up: int, ground: float) -> Ints:
    """The faces with buried centres that stand out of the ground by a tenth of the model's height."""
    faces = np.flatnonzero(buried)
    tops = facets.points[facets.corners[faces], up].max(axis=1, initial=-np.inf)
    exposed: Ints = faces[tops - ground > max(0.1 * (facets.bounds[1][up] - ground), 1e-3 * facets.size)]
    return exposed


def _pulses(front: ChargeFront, points: Floats, normals: Floats) -> FacePulses:
    directions, distances = front.towards(points)
    cosines = np.maximum(dot(directions, normals), 0.0)
    return charge_pulses(front, np.minimum(distances, front.reach), cosines, None, False, [])
