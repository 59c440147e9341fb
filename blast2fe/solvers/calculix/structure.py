"""From the model's parts, supports and discrete elements to an assembly."""

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Ints
from blast2fe.model import (
    GROUND,
    Dynamic,
    Force,
    Model,
    Pushover,
    RigidLink,
    Shell,
    Soil,
    Solid,
    StaticForce,
    Support,
)
from blast2fe.model.absorbing import boundary_dashpots
from blast2fe.solvers.calculix.assembly import Assembly, Bricks, Dof
from blast2fe.solvers.calculix.beams import add_beams
from blast2fe.solvers.calculix.materials import deformable
from blast2fe.solvers.calculix.shells import add_shells
from blast2fe.solvers.inp.keywords import extended, steepest


def assemble(model: Model) -> Assembly:
    assembly = Assembly(list(model.mesh.points))
    add_shells(assembly, model, _used_nodes(model))
    _add_solids(assembly, model)
    add_beams(assembly, model)
    _add_springs(assembly, model)
    for mass in model.masses:
        assembly.add_mass(int(mass.node), mass.mass)
        for axis, inertia in zip(np.eye(3), mass.inertia, strict=True):
            assembly.add_inertia(int(mass.node), axis, inertia)
    _add_supports(assembly, model)
    _add_links(assembly, model)
    return assembly


def rigid_stiffness(model: Model) -> float:
    """The stiffness of a spring a thousand times as stiff as anything in the model."""
    size = float(np.ptp(model.mesh.points, axis=0).max())
    stiffnesses = [material.modulus * size for material in model.materials]
    stiffnesses += [steepest(springs) for springs in model.springs if springs.dof <= 3]
    return 1e3 * max(stiffnesses, default=1e9)


def held_translations(model: Model, node_set: str | None = None) -> set[Dof]:
    """What the supports hold along x, y and z, anywhere or within one node set."""
    sets = model.mesh.node_sets
    return {
        (node, dof - 1)
        for support in model.supports
        for node in np.intersect1d(sets[support.node_set], sets[node_set or support.node_set]).tolist()
        for dof in support.dofs
        if dof <= 3
    }


def _used_nodes(model: Model) -> Ints:
    mesh = model.mesh
    named: list[Support | RigidLink | Force | StaticForce] = [
        *model.supports,
        *model.rigid_links,
        *model.forces,
        *model.static_forces,
    ]
    nodes: list[ArrayLike] = [mesh.node_sets[user.node_set] for user in named]
    nodes += [block.nodes for block in mesh.blocks if not isinstance(model.sections[block.part], Shell)]
    nodes += [springs.nodes for springs in model.springs]
    nodes += [[mass.node for mass in model.masses], [link.node for link in model.rigid_links]]
    nodes += [list(model.probes.nodes.values())]
    nodes += [[model.analysis.node]] if isinstance(model.analysis, Pushover) else []
    return np.unique(np.concatenate([np.ravel(group) for group in nodes])).astype(int)


def _add_solids(assembly: Assembly, model: Model) -> None:
    surfaces = [model.mesh.surfaces[boundary.surface] for boundary in model.absorbing]
    for block in model.mesh.blocks:
        if isinstance(section := model.sections[block.part], Solid):
            # Ground hardly bends, and the plain brick has a quarter of the unknowns.
            ground = isinstance(section.material, Soil)
            ground |= any(np.isin(surface.element, block.ids).any() for surface in surfaces)
            # CalculiX's impact control never converges with incompatible modes.
            struck = any(block.part in contact.parts for contact in model.contacts)
            material, plastic = deformable(section.material, block.part, model, assembly.warnings)
            kind = "C3D8" if ground or struck else "C3D8I"
            assembly.bricks.append(Bricks(block.part, kind, block.ids, block.nodes, material, plastic))


def _add_springs(assembly: Assembly, model: Model) -> None:
    moving = isinstance(model.analysis, Dynamic)
    for springs in model.springs:
        gauges = []
        for first, second in springs.nodes.tolist():
            terms = [(assembly.dof(second, springs.dof), 1.0)]
            terms += [] if first == GROUND else [(assembly.dof(first, springs.dof), -1.0)]
            gauges.append(assembly.gauge(second, terms))
            if springs.law is None and springs.stiffness:
                assembly.add_spring((gauges[-1], 0), springs.stiffness)
            if springs.damping and moving:
                assembly.add_dashpot(gauges[-1], springs.damping)
        if springs.law is not None:
            # So far back that no iteration can overshoot the anchor and turn the spring round.
            ends = [assembly.anchored(gauge, 1e3) for gauge in gauges]
            assembly.nonlinear_springs.append((extended(springs.law), ends))
    if model.absorbing and moving:
        for node, constants in zip(*boundary_dashpots(model), strict=True):
            for axis in np.flatnonzero(constants).tolist():
                assembly.add_dashpot(assembly.gauge(int(node), [((int(node), axis), 1.0)]), constants[axis])


def _add_supports(assembly: Assembly, model: Model) -> None:
    """Fix the supports. A recorded one is a stiff spring, as CalculiX's reactions miss loads and ties."""
    recorded = {dof for name in model.probes.reactions for dof in held_translations(model, name)}
    stiffness = rigid_stiffness(model)
    for dof in sorted(recorded):
        assembly.add_spring(dof, stiffness)
    assembly.fixed |= held_translations(model) - recorded
    linked = {link.node for link in model.rigid_links}
    for support in model.supports:
        for node in model.mesh.node_sets[support.node_set].tolist():
            if node in assembly.companions or node in linked:
                assembly.fixed |= {assembly.dof(node, dof) for dof in support.dofs if dof > 3}


def _add_links(assembly: Assembly, model: Model) -> None:
    points = model.mesh.points
    for link in model.rigid_links:
        leader = int(link.node)
        for node in np.setdiff1d(model.mesh.node_sets[link.node_set], leader).tolist():
            for axis in range(3):
                assembly.tie((node, axis), assembly.carried(leader, points[node] - points[leader], axis))
                if node in assembly.companions:
                    assembly.tie(assembly.dof(node, axis + 4), [(assembly.dof(leader, axis + 4), 1.0)])
