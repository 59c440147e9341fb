"""A foundation's springs, dashpots and mass, added to a model."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.sections.foundation import FoundationSection
from blast2fe.ground.foundation import DIRECTIONS
from blast2fe.model import GROUND, Model, PointMass, RigidLink, Shell, Solid, Springs, Support, shell_faces
from blast2fe.response.rigid_block import RigidBlock, points_inertia
from blast2fe.structures.foundation.springs import Foundation, build_foundation

FOUNDATION = "foundation"


def attach_foundation(model: Model, node: int, foundation: Foundation) -> None:
    """Tie one node to the ground by the springs and dashpots, and give it the raft's mass."""
    model.mesh.node_sets[FOUNDATION] = np.array([node])
    model.probes.nodes[FOUNDATION] = node
    for index in np.flatnonzero(np.isfinite(foundation.stiffness)).tolist():
        stiffness, damping = float(foundation.stiffness[index]), float(foundation.damping[index])
        name = f"{FOUNDATION}_{DIRECTIONS[index]}"
        model.springs.append(Springs(name, np.array([[GROUND, node]]), index + 1, stiffness, damping))
    if held := tuple((np.flatnonzero(np.isinf(foundation.stiffness)) + 1).tolist()):
        model.supports.append(Support(FOUNDATION, held))
    if foundation.inertia.any():
        mass, _, _, ixx, iyy, izz = foundation.inertia.tolist()
        model.masses.append(PointMass(node, mass, (ixx, iyy, izz)))
    model.warnings += foundation.warnings


def stand_on_foundation(model: Model, section: FoundationSection, base: str) -> Foundation:
    """Put a rigid footing on springs in place of the supports of `base`, a node set of shells or solids.

    The dashpots are those at the frequencies of the model as a rigid block on the springs.
    """
    mesh = model.mesh
    lower, upper = (extreme(mesh.points[mesh.node_sets[base]], axis=0) for extreme in (np.min, np.max))
    centre = np.r_[(lower + upper)[:2] / 2, lower[2]]
    foundation = build_foundation(section, *(upper - lower)[:2])
    inertia = _block_inertia(model, centre) + foundation.inertia
    foundation.tune(section, RigidBlock(inertia, foundation.stiffness).frequencies)
    node = int(mesh.add_points(centre[None])[0])
    model.supports = [support for support in model.supports if support.node_set != base]
    model.probes.reactions = [name for name in model.probes.reactions if name != base]
    model.rigid_links.append(RigidLink(node, base))
    attach_foundation(model, node, foundation)
    model.notes.append("The base is a rigid footing on linear springs: it neither lifts off nor slides.")
    return foundation


def _block_inertia(model: Model, centre: Floats) -> Floats:
    """The mass three times, and the moments of inertia about `centre`, with each element at its middle."""
    total, points = np.zeros(6), model.mesh.points
    for block in model.mesh.blocks:
        corners = points[block.nodes]
        match section := model.sections[block.part]:
            case Shell():
                volumes = section.thickness * np.linalg.norm(shell_faces(block).area_vectors(points), axis=1)
            case Solid():
                volumes = np.abs(np.linalg.det(corners[:, [1, 3, 4]] - corners[:, :1]))
            case _:
                continue
        total += points_inertia(section.material.density * volumes, corners.mean(axis=1), centre)
    return total
