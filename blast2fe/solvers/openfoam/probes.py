"""The points that OpenFOAM samples: each gauge, and enough cells on its surface for a mean."""

import re
from collections.abc import Mapping

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.model.gas import MEAN
from blast2fe.model.grid import Grid
from blast2fe.model.sections import Vector

# A surface is sampled in at most this many tiles each way.
TILES = 20
_NORMAL_AXES = {"front": 0, "rear": 0, "left": 1, "right": 1, "roof": 2}

Weights = dict[str, list[tuple[int, float]]]


def probes(grid: Grid, blocked: Bools, gauges: Mapping[str, Vector]) -> tuple[Floats, Weights]:
    """Cell centres, and each history as (row, weight) pairs. Gauges outside the air are left out."""
    rows: dict[tuple[int, ...], int] = {}
    weights: Weights = {}
    for name, point in gauges.items():
        if not all(line[0] <= at <= line[-1] for line, at in zip(grid.lines, point, strict=True)):
            continue
        cell = tuple(int(np.searchsorted(line[1:-1], at)) for line, at in zip(grid.lines, point, strict=True))
        if blocked[cell]:
            continue
        weights[name] = [(rows.setdefault(cell, len(rows)), 1.0)]
        surface = re.search(rf"(?:^|_)({'|'.join(_NORMAL_AXES)})(?:_inside)?$", name)
        if surface and (tiles := _surface_tiles(grid, blocked, cell, _NORMAL_AXES[surface[1]])):
            total = sum(tiles.values())
            weights[name + MEAN] = [
                (rows.setdefault(at, len(rows)), area / total) for at, area in tiles.items()
            ]
    centres = grid.centres()
    return np.array([[centres[axis][cell[axis]] for axis in range(3)] for cell in rows]), weights


def _surface_tiles(
    grid: Grid, blocked: Bools, cell: tuple[int, ...], axis: int
) -> dict[tuple[int, ...], float]:
    """Cells along the flat wall that this one touches, each with the area that it stands for."""
    from scipy.ndimage import label

    level, across = cell[axis], tuple(np.delete(cell, axis))
    layers = np.moveaxis(blocked, axis, 0)
    behind = [at for at in (level - 1, level + 1) if 0 <= at < len(layers) and layers[at][across]]
    if not behind:
        return {}
    patches = label(layers[behind[0]] & ~layers[level])[0]
    wall = np.argwhere(patches == patches[across])
    sizes = [np.diff(line) for other, line in enumerate(grid.lines) if other != axis]
    areas = sizes[0][wall[:, 0]] * sizes[1][wall[:, 1]]
    tile = (wall - wall.min(axis=0)) * TILES // (np.ptp(wall, axis=0) + 1) @ (TILES, 1)
    found = {}
    for chosen in (tile == number for number in np.unique(tile)):
        found[tuple(np.insert(_central(wall[chosen]), axis, level).tolist())] = float(areas[chosen].sum())
    return found


def _central(cells: Ints) -> Ints:
    nearest: Ints = cells[np.argmin(((cells - cells.mean(axis=0)) ** 2).sum(axis=1))]
    return nearest
