"""Springs, dashpots, masses and rigid bodies."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.model import GROUND, Dynamic, EmbeddedBar, Model, Rigid, Solid
from blast2fe.model.absorbing import boundary_dashpots
from blast2fe.solvers.inp.keywords import extended, groups, steepest


@dataclass
class Bodies:
    """The rigid parts, each led by a new node at its centre."""

    points: Floats
    leaders: dict[str, int] = field(default_factory=dict)
    leader_of: dict[int, int] = field(default_factory=dict)


def rigid_bodies(model: Model) -> Bodies:
    bodies = Bodies(model.mesh.points)
    for block in model.mesh.blocks:
        if isinstance(model.sections[block.part].material, Rigid):
            bodies.leaders[block.part] = leader = len(bodies.points)
            bodies.leader_of |= dict.fromkeys(np.unique(block.nodes).tolist(), leader)
            bodies.points = np.vstack([bodies.points, model.mesh.points[block.nodes].mean(axis=(0, 1))])
    return bodies


def support_rows(model: Model, bodies: Bodies) -> list[tuple[str | int, int]]:
    """A set's name or a node's id, and a degree of freedom. A rigid part is held at its leader."""
    turning = _turning_nodes(model)
    rows: list[tuple[str | int, int]] = []
    for support in model.supports:
        nodes = model.mesh.node_sets[support.node_set].tolist()
        for dof in support.dofs:
            held = [
                bodies.leader_of.get(n, n) for n in nodes if dof <= 3 or turning[n] or n in bodies.leader_of
            ]
            rows += [(support.node_set, dof)] if held and held == nodes else [(n + 1, dof) for n in held]
    return list(dict.fromkeys(rows))


def _turning_nodes(model: Model) -> Bools:
    turning = np.zeros(len(model.mesh.points), bool)
    for block in model.mesh.blocks:
        section = model.sections[block.part]
        turning[block.nodes] |= not isinstance(section, Solid | EmbeddedBar)
    for springs in model.springs:
        turning[springs.nodes[springs.nodes != GROUND]] |= springs.dof > 3
    turning[[link.node for link in model.rigid_links]] = True
    turning[[mass.node for mass in model.masses if any(mass.inertia)]] = True
    return turning


def discrete_context(model: Model) -> dict[str, Any]:
    """The templates' discrete elements, numbered on from the mesh's."""
    ids = count(1 + max((int(block.ids.max()) for block in model.mesh.blocks), default=0))
    explicit = isinstance(model.analysis, Dynamic)
    masses = [mass for mass in model.masses if mass.mass > 0]
    inertias = [mass for mass in model.masses if any(mass.inertia)]
    return {
        "connectors": list(_connectors(model, ids)) if explicit else [],
        "springs": [] if explicit else list(_springs(model, ids)),
        "masses": [
            (masses[rows[0]].mass, _rows(ids, [[masses[row].node] for row in rows]))
            for rows in groups([mass.mass for mass in masses])
        ],
        "inertias": [
            (inertias[rows[0]].inertia, _rows(ids, [[inertias[row].node] for row in rows]))
            for rows in groups([mass.inertia for mass in inertias])
        ],
        "links": [
            (link.node + 1, np.setdiff1d(model.mesh.node_sets[link.node_set], link.node) + 1)
            for link in model.rigid_links
        ],
    }


def _rows(ids: Iterator[int], nodes: Ints | list[list[int]]) -> str:
    """Element lines. A connector to the ground leaves its first node blank."""
    lines = ([str(next(ids)), *("" if node == GROUND else str(node + 1) for node in row)] for row in nodes)
    return "\n".join(", ".join(line) for line in lines)


def _connectors(model: Model, ids: Iterator[int]) -> Iterator[dict[str, Any]]:
    """Springs and dashpots as connectors, since no spring of Abaqus/Explicit keeps to a global axis."""
    assert isinstance(model.analysis, Dynamic)
    for springs in model.springs:
        damping = springs.damping + model.analysis.stiffness_damping * springs.stiffness
        yield {
            "name": springs.name,
            "rows": _rows(ids, springs.nodes),
            "turns": springs.dof > 3,
            "stiffness": {springs.dof: springs.stiffness}
            if springs.law is None and springs.stiffness
            else {},
            "laws": {} if springs.law is None else {springs.dof: extended(springs.law)},
            "damping": {springs.dof: damping} if damping else {},
        }
    nodes, constants = boundary_dashpots(model)
    for rows in groups(constants):
        yield {
            "name": "absorbing",
            "rows": _rows(ids, [[GROUND, node] for node in nodes[rows]]),
            "turns": False,
            "stiffness": {},
            "laws": {},
            "damping": dict(enumerate(constants[rows[0]], 1)),
        }


def _springs(model: Model, ids: Iterator[int]) -> Iterator[dict[str, Any]]:
    """Abaqus/Standard's springs, with their ends swapped: SPRING2 stretches by first node less second."""
    for springs in model.springs:
        grounded = springs.nodes[:, 0] == GROUND
        for ends in (springs.nodes[grounded, 1:], springs.nodes[~grounded, ::-1]):
            if len(ends) and (springs.stiffness or springs.law is not None):
                law = None if springs.law is None else extended(springs.law)
                yield {"data": springs, "ends": ends.shape[1], "rows": _rows(ids, ends), "law": law}


def stable_increment(model: Model, analysis: Dynamic) -> float:
    """Half the stable increment of the masses on their springs, for a model that has no other limit."""
    limits = [analysis.time_step]
    inertia, stiffness, damping = np.zeros((3, len(model.mesh.points) + 1, 6))
    for mass in model.masses:
        inertia[mass.node] += (mass.mass,) * 3 + tuple(mass.inertia)
    for springs in model.springs:
        slope, dof = steepest(springs), springs.dof - 1
        np.add.at(stiffness[:, dof], springs.nodes, 2 * slope)
        np.add.at(damping[:, dof], springs.nodes, 2 * (springs.damping + analysis.stiffness_damping * slope))
    moving = (inertia > 0) & (stiffness + damping > 0)
    rate = damping[moving] / inertia[moving] / 2
    return float(min([*limits, *(1 / (rate + np.sqrt(rate**2 + stiffness[moving] / inertia[moving])))]))
