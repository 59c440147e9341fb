"""Reinforcement in a finite-element model: smeared in shells, as fibres in beams, or embedded in solids."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.materials.bar_layout import END_ZONES_PER_SPAN, Ties
from blast2fe.materials.bars import BarLayer, Bars, Direction, PlacedBar
from blast2fe.materials.structural import StructuralMaterial
from blast2fe.model import POSITIVE_SIDE, Bar, EmbeddedBar, FibreBeam, Mesh, RebarLayer, Shell
from blast2fe.model.box import Box
from blast2fe.model.sections import Vector

# Bars stop this share of their length short of each end, so that every node lies inside a solid.
END_GAP = 1e-4


@dataclass(frozen=True)
class BarRegion:
    """The box of solids that one wall, slab, beam or column fills, and in which its bars are meshed."""

    name: str  # the start of the new parts' names
    box: Box
    outward: Vector  # the outer face's normal, such as (0, 0, 1)
    main_axis: int  # 0, 1 or 2, along which the main bars run
    size: float  # of the longest bar element
    hosts: tuple[str, ...] = ()  # the solid parts that the bars are coupled into

    @property
    def axes(self) -> Floats:
        """The unit vectors along the main bars, across them, and out of the outer face."""
        normal = int(np.abs(self.outward).argmax())
        return np.array([np.eye(3)[self.main_axis], np.eye(3)[3 - normal - self.main_axis], self.outward])

    @property
    def extents(self) -> Vector:
        """The length, width and depth, along `axes`."""
        length, width, depth = np.abs(self.axes @ self.box.size).tolist()
        return length, width, depth


def shell_section(
    material: StructuralMaterial, thickness: float, outer_side: int = POSITIVE_SIDE, main: Literal[1, 2] = 1
) -> Shell:
    """Return the shell section of a wall or slab, with its bars smeared into layers.

    The outer face is the shell's positive side, the one that its normal points to, unless
    `outer_side` is NEGATIVE_SIDE. The main bars run along the elements' first edge (1) or across it (2).
    """
    sign = 1 if outer_side == POSITIVE_SIDE else -1
    directions: dict[Direction, Literal[1, 2]] = {"main": main, "cross": 2 if main == 1 else 1}
    rebar = tuple(
        RebarLayer(
            material.bar_law(), bars.area, bars.spacing, sign * bars.offset, directions[bars.direction]
        )
        for bars in (material.bars.layers(thickness) if material.bars else ())
    )
    return Shell(material.body_law(), thickness, rebar)


def fibre_section(material: StructuralMaterial, width: float, depth: float, y_axis: Vector) -> FibreBeam:
    """Return a beam's or column's section. `width` lies along `y_axis`, and the outer face on local +z."""
    placed = material.bars.cage(width, depth) if material.bars else []
    bars = tuple(Bar(material.bar_law(), bar.area, bar.across, bar.offset) for bar in placed)
    return FibreBeam(material.body_law(), width, depth, y_axis, bars)


def embed_slab_bars(mesh: Mesh, region: BarRegion, material: StructuralMaterial) -> dict[str, EmbeddedBar]:
    """Mesh the bars of a wall or slab of solids, and return the new parts' sections.

    Call this after picking nodes by position, since the bars add nodes of their own.
    """
    if material.bars is None:
        return {}
    layers = material.bars.layers(region.extents[2])
    return _sections(mesh_mats(mesh, region, layers, material.bars.ties.middle), region, material)


def embed_column_bars(mesh: Mesh, region: BarRegion, material: StructuralMaterial) -> dict[str, EmbeddedBar]:
    """Mesh the bars and closed ties of a beam or column of solids, as `embed_slab_bars` does a slab's."""
    if material.bars is None:
        return {}
    placed = material.bars.cage(*region.extents[1:])
    return _sections(mesh_cage(mesh, region, placed, material.bars.ties), region, material)


def mesh_mats(
    mesh: Mesh, region: BarRegion, layers: Sequence[BarLayer], links: Bars | None
) -> dict[str, float]:
    """Add a wall's or slab's layers of bars and the links between its faces. Return each part's diameter.

    A layer has the nearest whole number of bars, resized to keep its area of steel exactly.
    """
    (length, width, _), diameters = region.extents, {}
    for number, layer in enumerate(layers, 1):
        is_main = layer.direction == "main"
        run, spread = (length, width) if is_main else (width, length)
        places, half = _stations(spread, layer.spacing), run * (0.5 - END_GAP)
        paths = np.array([[(end, place, layer.offset) for end in (-half, half)] for place in places])
        part = f"{region.name}_bars{number}"
        _add_paths(mesh, region, part, paths if is_main else paths[..., [1, 0, 2]])
        diameters[part] = layer.diameter * math.sqrt(spread / layer.spacing / len(places))
    if links and links.spacing:
        reach = max(abs(layer.offset) for layer in layers)
        along, across = _stations(length, links.spacing), _stations(width, links.spacing)
        paths = np.array([[(x, y, -reach), (x, y, reach)] for x in along for y in across])
        _add_paths(mesh, region, f"{region.name}_ties", paths)
        wanted = length * width / links.spacing**2
        diameters[f"{region.name}_ties"] = links.diameter * math.sqrt(wanted / len(paths))
    return diameters


def mesh_cage(mesh: Mesh, region: BarRegion, bars: Sequence[PlacedBar], ties: Ties) -> dict[str, float]:
    """Add a beam's or column's bars and closed ties. Return each part's diameter."""
    name, length = region.name, region.extents[0]
    half = length * (0.5 - END_GAP)
    diameters = {}
    for number, diameter in enumerate(sorted({bar.diameter for bar in bars}), 1):
        alike = [bar for bar in bars if bar.diameter == diameter]
        paths = np.array([[(end, bar.across, bar.offset) for end in (-half, half)] for bar in alike])
        _add_paths(mesh, region, f"{name}_bars{number}", paths)
        diameters[f"{name}_bars{number}"] = diameter
    for part, (tie, places) in _tie_zones(length, ties).items():
        y = max(abs(bar.across) + bar.diameter / 2 for bar in bars) + tie.diameter / 2
        z = max(abs(bar.offset) + bar.diameter / 2 for bar in bars) + tie.diameter / 2
        hoops = np.array([[(x, -y, -z), (x, y, -z), (x, y, z), (x, -y, z)] for x in places])
        _add_paths(mesh, region, f"{name}_{part}", hoops, closed=True)
        diameters[f"{name}_{part}"] = tie.diameter
    return diameters


def _sections(
    diameters: dict[str, float], region: BarRegion, material: StructuralMaterial
) -> dict[str, EmbeddedBar]:
    return {
        part: EmbeddedBar(material.bar_law(ties=part.endswith("ties")), diameter, region.hosts)
        for part, diameter in diameters.items()
    }


def _add_paths(mesh: Mesh, region: BarRegion, part: str, paths: Floats, closed: bool = False) -> None:
    """Add bars of one shape as a part. `paths` is (bars, corners, 3), in the region's own axes."""
    corners = list(paths.transpose(1, 0, 2))
    points = []
    for start, end in pairwise(corners + corners[:1] if closed else corners):
        pieces = max(math.ceil(np.linalg.norm(end[0] - start[0]) / region.size - 1e-6), 1)
        points += list(np.linspace(start, end, pieces, endpoint=False))
    local = np.stack(points if closed else points + corners[-1:], axis=1)
    rows = mesh.add_points(region.box.centre + local.reshape(-1, 3) @ region.axes).reshape(len(paths), -1)
    pairs = np.stack([rows, np.roll(rows, -1, axis=1)], axis=-1)
    mesh.add_block(part, "line2", (pairs if closed else pairs[:, :-1]).reshape(-1, 2))


def _tie_zones(length: float, ties: Ties) -> dict[str, tuple[Bars, Floats]]:
    """Return the ties of each part, and their positions from the middle of the length."""
    middle, ends, zone = ties
    if zone is None:
        zone = length / END_ZONES_PER_SPAN
    if not (middle and middle.spacing and ends and ends.spacing):
        return {}
    if ends == middle or 2 * zone >= length:
        return {"ties": (ends, _stations(length, ends.spacing))}
    near_end = (length - zone) / 2 + _stations(zone, ends.spacing)
    return {
        "ties": (middle, _stations(length - 2 * zone, middle.spacing)),
        "end_ties": (ends, np.r_[-near_end[::-1], near_end]),
    }


def _stations(length: float, spacing: float) -> Floats:
    """Return the middles of equal strips about `spacing` wide, counted from the middle of `length`."""
    count = max(round(length / spacing), 1)
    return (np.arange(count) + 0.5 - count / 2) * (length / count)
