"""Gauges at the middle of each surface, under the names that the empirical loads have."""

import numpy as np

from blast2fe.model.box import Box
from blast2fe.model.grid import Grid
from blast2fe.model.sections import Vector
from blast2fe.structures.gas.scene import FlowGeometry, on_grid

# Each surface's axis, and which end of it.
SIDES = {"front": (0, 0), "roof": (2, 1), "left": (1, 1), "right": (1, 0), "rear": (0, 1), "floor": (2, 0)}
BURIED_NAMES = {"right": "wall", "front": "wall_front", "rear": "wall_rear", "left": "wall_left"}


def gauges_of(scene: FlowGeometry, grid: Grid) -> dict[str, Vector]:
    found: dict[str, Vector] = {}
    holes = [on_grid(grid, opening) for opening in scene.openings]
    if scene.outline:
        lower, upper = scene.outline
        exposed = scene.outline if scene.buried else Box((lower[0], lower[1], 0.0), upper)
        for name, point in _beside_faces(grid, on_grid(grid, exposed), holes, outside=True).items():
            if scene.buried or name != "floor":
                found[BURIED_NAMES.get(name, name) if scene.buried else name] = point
    if room := scene.inner_room(grid):
        found |= {
            f"{name}_inside": point for name, point in _beside_faces(grid, room, holes, outside=False).items()
        }
    for number, box in enumerate(scene.boxes, 1):
        prefix = f"box_{number}_" if len(scene.solids) > 1 else ""
        found |= {
            prefix + name: point for name, point in _beside_faces(grid, on_grid(grid, box), [], True).items()
        }
    return found


def _beside_faces(grid: Grid, box: Box, holes: list[Box], outside: bool) -> dict[str, Vector]:
    """The centre of the cell beside each face of a box, where the domain has one."""
    found, centres, spans = {}, grid.centres(), grid.indices(box)
    for name, (axis, end) in SIDES.items():
        cell = spans[axis][end] - (end != outside)
        if not 0 <= cell < grid.shape[axis]:
            continue
        choices = [centres[a][[cell]] if a == axis else centres[a][slice(*spans[a])] for a in range(3)]
        points = np.stack(np.meshgrid(*choices, indexing="ij"), axis=-1).reshape(-1, 3)
        distances = np.linalg.norm(np.delete(points - box.centre, axis, axis=1), axis=1).round(9)
        for hole in holes if name == "front" else []:
            distances[((points > hole.lower) & (points < hole.upper))[:, 1:].all(axis=1)] += 1e9
        x, y, z = points[distances.argmin()].tolist()
        found[name] = x, y, z
    return found
