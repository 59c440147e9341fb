"""The forces that stand in for the ground beyond an absorbing surface, for solvers that cannot keep them."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.model.element_shapes import corner_shares
from blast2fe.model.mesh import Block, Faces, shell_faces
from blast2fe.model.model import Model
from blast2fe.model.sections import Beam, EmbeddedBar, FibreBeam, Shell
from blast2fe.units import GRAVITY


def holding_forces(model: Model) -> Floats:
    """The force on each node: the weight above on the base, and the pressure at rest on the sides."""
    from scipy.spatial import KDTree

    points = model.mesh.points
    forces = np.zeros_like(points)
    if not model.absorbing:
        return forces
    faces = Faces.join([model.mesh.surfaces[boundary.surface] for boundary in model.absorbing])
    areas = faces.area_vectors(points)
    level = np.abs(areas).argmax(axis=1) == 2
    base = np.unique(faces[level & (areas[:, 2] < 0)].corners)
    if len(base):
        below = base[KDTree(points[base, :2]).query(points[:, :2])[1]]
        np.add.at(forces[:, 2], below, _downward_loads(model))
    if model.gravity and not level.all():
        sides = faces[~level]
        shares = -_pressure_at_rest(model, sides)[:, None] * areas[~level] / 4
        np.add.at(forces, sides.corners, shares[:, None])
    return forces


def _downward_loads(model: Model) -> Floats:
    mesh = model.mesh
    loads = np.zeros(len(mesh.points))
    if model.gravity:
        # A moving part is in the air.
        flying = {start.part for start in model.initial_velocities}
        for block in (block for block in mesh.blocks if block.part not in flying):
            weights = GRAVITY * model.sections[block.part].material.density * _volumes(model, block)
            np.add.at(loads, block.nodes, weights[:, None] * corner_shares(block.nodes))
        for mass in model.masses:
            loads[mass.node] += GRAVITY * mass.mass
    for pressure in model.static_pressures:
        nodes, areas = mesh.surfaces[pressure.surface].nodal_areas(mesh.points)
        loads[nodes] += pressure.pressure * areas[:, 2]
    for force in model.static_forces:
        loads[mesh.node_sets[force.node_set]] -= force.force[2]
    return loads


def _volumes(model: Model, block: Block) -> Floats:
    corners = model.mesh.points[block.nodes]
    lengths = np.linalg.norm(corners[:, 1] - corners[:, 0], axis=1)
    match section := model.sections[block.part]:
        case Shell():
            areas = shell_faces(block).area_vectors(model.mesh.points)
            volumes = section.thickness * np.linalg.norm(areas, axis=1)
        case Beam() | EmbeddedBar():
            volumes = section.area * lengths
        case FibreBeam():
            volumes = section.width * section.depth * lengths
        case _:
            volumes = np.abs(np.linalg.det(corners[:, [1, 3, 4]] - corners[:, :1]))
    return np.asarray(volumes)


def _pressure_at_rest(model: Model, sides: Faces) -> Floats:
    """The elastic earth pressure at each face's centre, for level layers."""
    density, ratio = np.zeros(len(sides)), np.zeros(len(sides))
    for block in model.mesh.blocks:
        material, own = model.sections[block.part].material, np.isin(sides.element, block.ids)
        density[own], ratio[own] = material.density, material.poisson / (1 - material.poisson)
    heights = model.mesh.points[sides.corners, 2]
    _, first, layer = np.unique(-heights.mean(axis=1).round(6), return_index=True, return_inverse=True)
    weights = GRAVITY * density[first] * np.ptp(heights[first], axis=1)
    pressures: Floats = ratio * (np.cumsum(weights) - weights / 2)[layer]
    return pressures
