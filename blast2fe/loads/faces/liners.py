"""Faces of solids that lie under separately meshed shells, such as a liner tied to a wall."""

import numpy as np

from blast2fe.arrays import Bools, Ints
from blast2fe.loads.faces.batches import in_batches, pick
from blast2fe.loads.faces.facets import SPOTS, Facets
from blast2fe.loads.faces.rays import RayScene


def faces_under_liners(facets: Facets, among: Bools) -> Ints:
    """The faces of solids that shells cover by over nine tenths, too closely to cast a shadow."""
    solids = np.flatnonzero(among & ~facets.is_shell)
    if not len(solids) or not (shells := among & facets.is_shell).any():
        return solids[:0]
    liners = RayScene(Facets(facets.points, facets.corners[shells], facets.is_shell[shells]))

    def touching(at: Facets, faces: Ints) -> Bools:
        gaps, normals = at.gaps(faces), pick(at.normals, faces)
        return liners.blocked(pick(at.centres, faces) + gaps[:, None] * normals, -normals, 2 * gaps)

    def covered(rows: slice) -> tuple[Bools]:
        spots = facets.spread(solids[rows])
        return (touching(spots, np.arange(len(spots))).reshape(-1, SPOTS).mean(axis=1) > 0.9,)

    solids = solids[touching(facets, solids)]
    lined: Ints = solids[in_batches(len(solids), covered)[0]]
    return lined
