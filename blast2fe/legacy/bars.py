"""Released signatures of the bar functions, and the methods that the case's tables had for bars and laws."""

from collections.abc import Sequence
from typing import Literal

from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.reinforcement import Reinforcement
from blast2fe.materials.bar_layout import Ties
from blast2fe.materials.bars import BarLayer, Bars, PlacedBar
from blast2fe.materials.laws import Elastic, Material, Steel
from blast2fe.meshing import bars as meshing
from blast2fe.meshing.bars import BarRegion
from blast2fe.model import POSITIVE_SIDE, EmbeddedBar, FibreBeam, Mesh, Shell, Solid
from blast2fe.model.box import Box
from blast2fe.model.sections import Vector
from blast2fe.notices import Notice


def embed_mats(
    mesh: Mesh,
    name: str,
    lower: Vector,
    upper: Vector,
    outward: Vector,
    main_axis: int,
    layers: Sequence[BarLayer],
    links: Bars | None,
    size: float,
) -> dict[str, float]:
    return meshing.mesh_mats(
        mesh, BarRegion(name, Box(lower, upper), outward, main_axis, size), layers, links
    )


def embed_cage(
    mesh: Mesh,
    name: str,
    lower: Vector,
    upper: Vector,
    outward: Vector,
    main_axis: int,
    bars: Sequence[PlacedBar],
    ties: tuple[Bars | None, Bars | None, float],
    size: float,
) -> dict[str, float]:
    region = BarRegion(name, Box(lower, upper), outward, main_axis, size)
    return meshing.mesh_cage(mesh, region, bars, Ties(*ties))


# The methods of Reinforcement.


def _tie_diameter(self: Reinforcement) -> float:
    return self.layout.ties.diameter


tie_diameter = property(_tie_diameter)


def layers(self: Reinforcement, thickness: float) -> list[BarLayer]:
    return self.layout.layers(thickness)


def cage(self: Reinforcement, width: float, depth: float) -> list[PlacedBar]:
    return self.layout.cage(width, depth)


# The methods of Construction.


def elastic_material(self: Construction) -> Elastic:
    return self.structural_material.elastic_law()


def body_material(self: Construction) -> Material:
    return self.structural_material.body_law()


def bar_steel(self: Construction, ties: bool = False) -> Steel:
    return self.structural_material.bar_law(ties)


def material_warnings(self: Construction) -> list[Notice]:
    return self.structural_material.notices()


def material_notes(self: Construction) -> list[str]:
    return self.structural_material.notes()


def shell(
    self: Construction, thickness: float, outer_side: int = POSITIVE_SIDE, main: Literal[1, 2] = 1
) -> Shell:
    return meshing.shell_section(self.structural_material, thickness, outer_side, main)


def solid(self: Construction) -> Solid:
    return Solid(self.structural_material.body_law())


def fibre_beam(self: Construction, width: float, depth: float, y_axis: Vector) -> FibreBeam:
    return meshing.fibre_section(self.structural_material, width, depth, y_axis)


def embed_slab_bars(
    self: Construction,
    mesh: Mesh,
    name: str,
    lower: Vector,
    upper: Vector,
    *,
    outward: Vector,
    main_axis: int,
    size: float,
    hosts: tuple[str, ...],
) -> dict[str, EmbeddedBar]:
    region = BarRegion(name, Box(lower, upper), outward, main_axis, size, hosts)
    return meshing.embed_slab_bars(mesh, region, self.structural_material)


def embed_column_bars(
    self: Construction,
    mesh: Mesh,
    name: str,
    lower: Vector,
    upper: Vector,
    *,
    outward: Vector,
    main_axis: int,
    size: float,
    hosts: tuple[str, ...],
) -> dict[str, EmbeddedBar]:
    region = BarRegion(name, Box(lower, upper), outward, main_axis, size, hosts)
    return meshing.embed_column_bars(mesh, region, self.structural_material)
