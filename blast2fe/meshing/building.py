"""A rectangular building as boxes: walls, slabs, partitions and columns, in shells or in solids."""

from dataclasses import dataclass
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from blast2fe.meshing.grid import mesh_boxes
from blast2fe.model import NEGATIVE_SIDE, Faces, Mesh, shell_faces, solid_skin
from blast2fe.model.box import TOLERANCE, Box
from blast2fe.model.sections import Vector

# Elements through the thickness of a solid wall or slab.
LAYERS = 4


class Plate(NamedTuple):
    """A wall or slab. `outward` is the sign, along `axis`, of the face that a blast reaches first."""

    box: Box
    axis: int
    outward: int
    thickness: float


@dataclass(frozen=True)
class BuildingLayout:
    """A building's dimensions.

    x runs from the front wall to the rear and y from the right wall to the left. The ground is z = 0.
    """

    length: float
    width: float
    height: float
    wall: float
    slab: float
    solid: bool
    room: Box
    holes: tuple[Box, ...] = ()
    storeys: int = 1
    bays: tuple[int, int] = (1, 1)
    column: float = 0.0
    basement_depth: float = 0.0
    basement_thickness: float = 0.0

    def plates(self) -> dict[str, Plate]:
        """The plates by name, in order of precedence where solids overlap: slabs, walls, partitions."""
        above = Box((0.0, 0.0, 0.0), (self.length, self.width, self.height))
        below = Box((0.0, 0.0, -self.basement_depth), (self.length, self.width, 0.0))
        plates = {"roof_slab": self._face(above, 2, 1, self.slab)}
        for storey in range(1, self.storeys):
            lower_storeys = Box(above.lower, (self.length, self.width, self.height * storey / self.storeys))
            plates[f"floor_{storey + 1}"] = self._face(lower_storeys, 2, 1, self.slab)
        walls = {"front_wall": (0, -1), "rear_wall": (0, 1), "right_wall": (1, -1), "left_wall": (1, 1)}
        plates |= {name: self._face(above, *side, self.wall) for name, side in walls.items()}
        for name, (axis, sign) in list(walls.items())[1:]:
            if abs(self.room[sign > 0][axis] - above[sign > 0][axis]) > self.wall:
                plates[name.replace("wall", "partition")] = self._face(self.room, axis, sign, self.wall)
        if self.basement_depth:
            sides = {"roof": (2, 1), "floor": (2, -1), **walls}
            plates |= {
                f"basement_{n}": self._face(below, *s, self.basement_thickness) for n, s in sides.items()
            }
        return plates

    def columns(self) -> list[Box]:
        half = self.column / 2 if self.solid else 0.0
        along, across = (
            np.linspace(0, size, bays + 1)[1:-1] for size, bays in zip(self.plan, self.bays, strict=True)
        )
        return [
            Box((x - half, y - half, -self.basement_depth), (x + half, y + half, self.height))
            for x, y in product(along, across)
        ]

    @property
    def plan(self) -> tuple[float, float]:
        return self.length, self.width

    def _face(self, box: Box, axis: int, sign: int, thickness: float) -> Plate:
        plane = box[sign > 0][axis]
        ends = sorted((plane, plane - sign * thickness * self.solid))
        return Plate(
            Box(_with(box.lower, axis, ends[0]), _with(box.upper, axis, ends[1])), axis, sign, thickness
        )


def mesh_building(layout: BuildingLayout, size: float, strips: int, max_elements: int) -> Mesh:
    """The mesh with its surfaces and the node set "base".

    The surfaces are each face whole, by strip and inside the room, and the top of a basement's roof.
    """
    plates = layout.plates()
    strip_edges = np.linspace(0, layout.length, strips + 1)
    parts = {name: [plate.box] for name, plate in plates.items()} | {"columns": layout.columns()}
    boxes = [*chain(*parts.values()), *layout.holes]
    cuts = [[end[axis] for box in boxes for end in box] for axis in range(3)]
    cuts[0] += list(strip_edges)

    def cut_unless_sliver(axis: int, at: float, clear: float) -> None:
        if np.abs(np.subtract(cuts[axis], at)).min() > clear:
            cuts[axis].append(at)

    for plate in sorted(plates.values(), key=lambda plate: plate.thickness):
        for at in np.linspace(plate.box.lower[plate.axis], plate.box.upper[plate.axis], LAYERS + 1):
            cut_unless_sliver(plate.axis, at, plate.thickness / LAYERS / 2)
    # Nodes at the middle of each face, where it moves most.
    for axis, extent in enumerate((*layout.plan, layout.height / layout.storeys)):
        cut_unless_sliver(axis, extent / 2, size / 2)
    mesh = mesh_boxes(parts, size, cuts, max_elements, layout.holes)
    mesh.node_sets["base"] = np.flatnonzero(mesh.points[:, 2] < TOLERANCE - layout.basement_depth)
    _name_surfaces(mesh, layout, strip_edges)
    return mesh


def cut_bars_at_holes(mesh: Mesh, holes: tuple[Box, ...]) -> None:
    """Remove the bar elements that reach into an opening. Bars come last, so no solid is renumbered."""
    bars = [block for block in mesh.blocks if block.shape == "line2"]
    if not (holes and bars):
        return
    mesh.blocks = [block for block in mesh.blocks if block.shape != "line2"]
    points, mesh.points = mesh.points, mesh.points[: min(block.nodes.min() for block in bars)]
    for block in bars:
        ends = points[block.nodes]
        along = np.stack([ends[:, 0], ends.mean(axis=1), ends[:, 1]], axis=1)
        kept = block.nodes[~np.any([hole.contains(along).any(axis=1) for hole in holes], axis=0)]
        if len(kept):
            used, rows = np.unique(kept, return_inverse=True)
            mesh.add_block(block.part, "line2", mesh.add_points(points[used])[rows.reshape(kept.shape)])


def _name_surfaces(mesh: Mesh, layout: BuildingLayout, strip_edges: np.ndarray) -> None:
    if layout.solid:
        faces = solid_skin([block for block in mesh.blocks if block.shape == "hex8"])
    else:
        shells = [block for block in mesh.blocks if block.shape == "quad4"]
        faces = Faces.join(
            [*map(shell_faces, shells), *(shell_faces(block, NEGATIVE_SIDE) for block in shells)]
        )
    centres, areas = faces.centres(mesh.points), faces.area_vectors(mesh.points)
    normals = np.rint(areas / np.linalg.norm(areas, axis=1, keepdims=True))
    outside, room = Box((0.0, 0.0, 0.0), (layout.length, layout.width, layout.height)), layout.room
    sides = {
        "front": (0, -1),
        "roof": (2, 1),
        "left": (1, 1),
        "right": (1, -1),
        "rear": (0, 1),
        "floor": (2, -1),
    }

    def on(box: Box, axis: int, sign: int, depth: float, facing: int) -> np.ndarray:
        level = np.abs(centres[:, axis] - box[sign > 0][axis] + sign * depth) < TOLERANCE
        return np.asarray(level & box.contains(centres) & (normals[:, axis] == facing))

    for name, (axis, sign) in sides.items():
        depth = {"roof": layout.slab, "floor": 0.0}.get(name, layout.wall) * layout.solid
        chosen = {f"{name}_inside": on(room, axis, sign, depth, -sign)}
        if name != "floor":
            chosen[name] = side = on(outside, axis, sign, 0.0, sign)
        if axis and name != "floor" and len(strip_edges) > 2:
            strip = np.searchsorted(strip_edges, centres[:, 0])
            chosen |= {f"{name}_{number}": side & (strip == number) for number in range(1, len(strip_edges))}
        mesh.surfaces |= {surface: faces[mask] for surface, mask in chosen.items() if mask.any()}
    if layout.basement_depth:
        mesh.surfaces["basement_roof"] = faces[on(outside, 2, -1, 0.0, 1)]


def _with(point: Vector, axis: int, value: float) -> Vector:
    x, y, z = (value if index == axis else old for index, old in enumerate(point))
    return x, y, z
