"""Falling bodies as hexahedra: a box of cells, mapped on to a ball or a disc."""

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.model.grid import Grid
from blast2fe.model.mesh import SOLID_FACES, Faces

# Elements across the diameter. The facets then lie within 0.5 % of the true radius.
DIVISIONS = 16


def impactor_mesh(shape: str, diameter: float, height: float) -> tuple[Floats, Ints]:
    """Points and hexahedra of a "hemisphere", "sphere" or "cylinder", with its lowest point at the origin."""
    across = np.linspace(-1, 1, DIVISIONS + 1)
    grid = Grid(
        (across, across, {"sphere": across, "cylinder": across[::4]}.get(shape, across[across < 1e-9]))
    )
    box = grid.points()
    squares = box**2 * (1, 1, shape != "cylinder")
    a, b = np.roll(squares, 1, axis=1), np.roll(squares, 2, axis=1)
    points = box * np.sqrt(1 - a / 2 - b / 2 + a * b / 3) * diameter / 2
    points[:, 2] = (box[:, 2] + 1) * height / 2 if shape == "cylinder" else points[:, 2] + diameter / 2
    return points.round(12), grid.hexahedra()


def hexahedron_volumes(points: Floats, hexahedra: Ints) -> Floats:
    """Each hexahedron's volume by the divergence theorem, which is exact for bilinear faces."""
    sides = [Faces(hexahedra[:, face], hexahedra[:, 0], hexahedra[:, 0]) for face in SOLID_FACES["hex"]]
    fluxes = [(side.centres(points) * side.area_vectors(points)).sum(axis=1) for side in sides]
    volumes: Floats = np.sum(fluxes, axis=0) / 3
    return volumes
