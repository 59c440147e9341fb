"""The domain's extent and faces, and its graded grid."""

import math

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.model.box import Box
from blast2fe.model.gas import Boundary
from blast2fe.model.grid import FACES, Grid, Zone, graded_count, graded_lines
from blast2fe.structures.gas.scene import FlowGeometry
from blast2fe.structures.gas.sources import WaveSource
from blast2fe.structures.impact.model import CELLS_ACROSS, check_cell

# Cells along the pulse: the default, the fewest without a notice, and the fewest of all.
PER_PULSE, FEW_PER_PULSE, FEWEST_PER_PULSE = 30, 20, 10
PER_STRUCTURE, FEWEST_PER_STRUCTURE = 8, 2
PER_RADIUS, FEWEST_PER_RADIUS = 4, 2
# Of the structure's size on each side, which keeps it from blocking over 5 % of the flow.
MARGIN = 3.5
LARGEST = 8.0
# About how far, in radii, the gases of a charge spread from it.
FIREBALL = 10


def domain_of(case: Case, scene: FlowGeometry, origin: WaveSource) -> Box:
    gas, charge = case.gas, origin.charge
    assert gas
    held = Box.around([scene.bounds, charge.bounds] if charge else scene.bounds)
    top, bottom = max(held.upper[2], 0.0), min(held.lower[2], 0.0)
    empty = origin.pulse_length / (10 if origin.kind == "plane" else 3)
    size = max(top, -bottom, scene.bounds.size[1] / 2) if scene.regions else empty
    margin = max(MARGIN * size, FIREBALL * charge.radius if charge else 0.0) / (
        2 if scene.impact and scene.outline else 1
    )
    lead = (
        margin if gas.length is None else (gas.length - held.size[0]) / (2 if scene.impact or charge else 3)
    )
    if origin.kind == "ambient" and origin.position:
        lead = min(lead, max(held.lower[0] - origin.position[0], 0.0) / 2)
    x = held.lower[0] - lead if gas.upstream is None else scene.bounds.lower[0] - gas.upstream
    y = scene.bounds.centre[1]
    half = max(held.upper[1] - y, y - held.lower[1]) + (
        0.0 if scene.strip and origin.kind == "plane" else margin
    )
    half = gas.width / 2 if gas.width else half
    depth = _depth(case, margin - bottom) if origin.grounded else gas.depth or margin - bottom
    far = x + gas.length if gas.length else held.upper[0] + margin
    return Box.of(
        np.round((x, y - half, -depth), 9), np.round((far, y + half, gas.height or top + margin), 9)
    )


def _depth(case: Case, wanted: float) -> float:
    assert case.gas
    available = case.soil.site().depth if case.soil else 0.0
    if case.gas.depth and case.gas.depth > available + 1e-9:
        raise InputError(
            f"gas.depth: [[soil.layers]] reach only {available:.4g} m deep; add soil, or reduce it"
        )
    return case.gas.depth or min(wanted, available)


def boundaries_of(case: Case, origin: WaveSource, domain: Box) -> dict[str, Boundary]:
    assert case.gas
    sides = case.gas.sides or ("wall" if origin.kind == "plane" else "open")
    faces: dict[str, Boundary] = dict.fromkeys(FACES, sides)
    faces["x_min"] = faces["x_max"] = "open"
    if case.soil:
        site = case.soil.site()
        faces["z_min"] = "wall" if site.fixed_base and math.isclose(-domain.lower[2], site.depth) else "open"
    elif origin.grounded:
        faces["z_min"] = "wall"
    if origin.kind == "plane":
        faces["x_min"] = "inflow"
    if origin.kind == "ambient" and origin.position:
        x, y, _ = origin.position
        if x >= domain.lower[0]:
            raise InputError(
                "gas.upstream: an ambient wave needs its charge upstream of the domain; "
                'reduce it or blast.angle, or use source = "charge"'
            )
        lit = {"x_min": True, "y_min": y < domain.lower[1], "y_max": y > domain.upper[1]}
        faces |= {face: "inflow" for face, is_lit in lit.items() if is_lit}
    return faces


def cell_size(case: Case, scene: FlowGeometry, origin: WaveSource, domain: Box) -> float:
    assert case.gas
    smallest = min((min(solid.size[1:]) for solid in scene.solids), default=min(domain.size[1:]))
    if scene.strip and scene.outline:
        smallest = scene.outline.size[2]
    sizes = [origin.pulse_length / PER_PULSE, smallest / PER_STRUCTURE]
    if case.impactor:
        sizes.append(case.impactor.diameter / CELLS_ACROSS)
    size = case.gas.cell_size or float(f"{min(sizes):.2g}")
    if case.impactor:
        check_cell(case.impactor, size, "gas.cell_size")
    if origin.pulse_length / size < FEWEST_PER_PULSE:
        advice = pulse_advice(origin.pulse_length, size)
        raise InputError(f"gas.cell_size: {size:.3g} m is too coarse for the wave: {advice}")
    if scene.solids and size > smallest / FEWEST_PER_STRUCTURE:
        raise InputError(
            f"gas.cell_size: {size:.3g} m is too coarse for a structure {smallest:.3g} m across; "
            f"use {sizes[1]:.2g} m or less"
        )
    return size


def pulse_advice(length: float, size: float) -> str:
    cells, enough = length / size, length / PER_PULSE
    return f"the pulse, {length:.3g} m long, spans {cells:.1f} cells; use {enough:.2g} m or less"


def charge_cell(case: Case, origin: WaveSource, size: float) -> float:
    assert case.gas
    if not (charge := origin.charge):
        return size
    given = case.gas.charge and case.gas.charge.cell_size
    if given and given > charge.radius / FEWEST_PER_RADIUS:
        raise InputError(
            f"gas.charge.cell_size: {given:.3g} m is too coarse for a charge of radius "
            f"{charge.radius:.3g} m; use {charge.radius / PER_RADIUS:.2g} m or less"
        )
    return min(given or charge.radius / PER_RADIUS, size)


def grid_of(
    case: Case, scene: FlowGeometry, origin: WaveSource, domain: Box, size: float, scale: float
) -> Grid:
    """The grid with all its sizes multiplied by `scale`."""
    gas, charge = case.gas, origin.charge
    assert gas
    zones = [(_fine_region(case, scene, origin, domain), size * scale)]
    if charge:
        zones.append((charge.bounds, charge_cell(case, origin, size) * scale))
    layers = [(0.0, 0.0, -layer.bottom) for layer in case.soil.site().layers] if case.soil else []
    corners = np.reshape([*scene.solids, *scene.openings], (-1, 3))
    largest = max(gas.largest_cell or LARGEST * size, size) * scale
    axes = []
    for axis in range(3):
        places = (
            [0.0, *corners[:, 2], *(layer[2] for layer in layers)] if axis == 2 else list(corners[:, axis])
        )
        anchors = _anchors(domain.lower[axis], domain.upper[axis], places, size * scale / 3)
        stretches = [Zone(box.lower[axis] - 2 * h, box.upper[axis] + 2 * h, h) for box, h in zones]
        axes.append((anchors, stretches, gas.growth, largest))
    if (count := math.prod(graded_count(*axis) for axis in axes)) > gas.max_cells:
        raise InputError(
            f"gas.cell_size: {size * scale:.3g} m would make {count:,} cells, over the limit of "
            f"{gas.max_cells:,}; use larger cells, a smaller domain or less refinement, or raise "
            "gas.max_cells"
        )
    x, y, z = (graded_lines(*axis) for axis in axes)
    return Grid((x, y, z))


def _fine_region(case: Case, scene: FlowGeometry, origin: WaveSource, domain: Box) -> Box:
    """The box of fine cells: the structure, the ground over it, the gauges, and the wave's way to them."""
    assert case.gas
    _, y, _ = scene.bounds.centre
    points: list[ArrayLike] = [*scene.bounds, (0.0, y, 0.0), *case.gas.gauges.values()]
    if origin.kind != "none":
        points.append(np.clip(origin.position or (domain.lower[0], y, 0.0), *domain))
    if not scene.regions:
        points.append((domain.upper[0], y, 0.0))
    return Box.around(np.array(points))


def _anchors(low: float, high: float, places: list[float], gap: float) -> list[float]:
    """Where grid lines must lie: at the ends, and at each place that makes no sliver of a cell."""
    kept = [low, high]
    for place in places:
        if low < place < high and (place == 0 or min(abs(place - other) for other in kept) >= gap):
            kept.append(float(place))
    return sorted(set(kept))


def faces_in_fireball(origin: WaveSource, domain: Box, faces: dict[str, Boundary]) -> list[str]:
    """The open faces, other than the soil's base, that the charge's gases flow out through."""
    if not (charge := origin.charge):
        return []
    gaps = np.abs(np.subtract(domain, charge.bounds)).T.ravel()
    return [
        face
        for face, gap in zip(FACES, gaps, strict=True)
        if faces[face] == "open"
        and gap < FIREBALL * charge.radius - 1e-6
        and not (face == "z_min" and origin.grounded)
    ]


def check_inside(
    scene: FlowGeometry, origin: WaveSource, domain: Box, faces: dict[str, Boundary], size: float
) -> None:
    """Refuse a structure or a charge within two cells of any face of the domain but a wall."""
    charge = origin.charge
    if charge and charge.bounds.lower[2] < 0 == domain.lower[2]:
        raise InputError("gas.charge.at: the charge is in the rigid ground; raise it, or add [soil]")
    things = {"the structure": scene.regions, "the charge": [charge.bounds] if charge else []}
    keys = {"x": "gas.length or gas.upstream", "y": "gas.width", "z": "gas.height, gas.depth or the soil"}
    for name, regions in things.items():
        for index, face in enumerate(FACES if regions else ()):
            axis, end = divmod(index, 2)
            gap = (domain[end][axis] - Box.around(regions)[end][axis]) * (1 if end else -1)
            if gap < (0.0 if faces[face] == "wall" else 2 * size) - 1e-9:
                where = f"reaches {-gap:.3g} m outside" if gap < 0 else "is within two cells of"
                raise InputError(f"gas: {name} {where} the domain's face {face}; increase {keys[face[0]]}")
    if charge and any(solid.without(charge.bounds) != [solid] for solid in scene.solids):
        raise InputError("gas.charge.at: the charge overlaps the structure; move it clear")
