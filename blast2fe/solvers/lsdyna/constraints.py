"""Supports, rigid links and contact."""

from dataclasses import dataclass, field

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.errors import UnsupportedError
from blast2fe.model import Dynamic, Model
from blast2fe.model.absorbing import held_normals
from blast2fe.notices import Notice
from blast2fe.solvers.lsdyna.keywords import DeckState
from blast2fe.solvers.lsdyna.parts import DynaPart

# CON1 and CON2 of a rigid body, by the axes that are held.
AXES_CODES = {(): 0, (0,): 1, (1,): 2, (2,): 3, (0, 1): 4, (1, 2): 5, (0, 2): 6, (0, 1, 2): 7}
DEBRIS_FRICTION = 0.6


@dataclass
class Constraints:
    supports: list[tuple[int, list[int]]] = field(default_factory=list)  # node set, six flags
    links: list[tuple[int, int, tuple[int, int]]] = field(default_factory=list)  # part, node set, codes
    rigid_codes: dict[int, tuple[int, int]] = field(default_factory=dict)  # by material id
    rigid_nodes: Ints = field(default_factory=lambda: np.empty(0, int))
    absorbing: list[int] = field(default_factory=list)  # segment sets
    contacts: list[tuple[int, float, bool]] = field(default_factory=list)  # part set, friction, eroding
    debris_targets: int = 0  # a part set
    debris_friction: float = DEBRIS_FRICTION


def build_constraints(
    deck: DeckState, model: Model, parts: dict[str, DynaPart], surfaces: dict[str, int]
) -> Constraints:
    found = Constraints()
    mesh, held = model.mesh, held_dofs(model)
    bodies = {part.name: np.unique(part.block.nodes) for part in parts.values() if part.rigid}
    for name, nodes in bodies.items():
        found.rigid_codes[parts[name].laws[0].id] = _body_codes(deck, name, mesh.points[nodes], held[nodes])
    for link in model.rigid_links:
        name = f"{link.node_set}_link"
        bodies[name] = nodes = np.union1d(mesh.node_sets[link.node_set], [link.node])
        codes = _body_codes(deck, name, mesh.points[nodes], held[nodes])
        found.links.append((deck.new_id("part"), deck.node_set(name, nodes), codes))
    found.rigid_nodes = _rigid_nodes(bodies)
    held[found.rigid_nodes] = False
    for flags in np.unique(held[held.any(axis=1)], axis=0):
        name = "held_" + "".join(map(str, np.flatnonzero(flags) + 1))
        nodes = np.flatnonzero((held == flags).all(axis=1))
        found.supports.append((deck.node_set(name, nodes), flags.astype(int).tolist()))
    if isinstance(model.analysis, Dynamic):
        found.absorbing = [surfaces[face.surface] for face in model.absorbing]
    _add_contacts(deck, model, parts, found)
    return found


def held_dofs(model: Model) -> Bools:
    """Six flags for each node."""
    held = np.zeros((len(model.mesh.points), 6), bool)
    for support in model.supports:
        held[np.ix_(model.mesh.node_sets[support.node_set], np.array(support.dofs, int) - 1)] = True
    # In a dynamic run *BOUNDARY_NON_REFLECTING holds the normals itself, during relaxation.
    if not isinstance(model.analysis, Dynamic):
        nodes, dofs = held_normals(model).T
        held[nodes, dofs - 1] = True
    return held


def _rigid_nodes(bodies: dict[str, Ints]) -> Ints:
    nodes = np.concatenate([np.empty(0, int), *bodies.values()])
    if len(np.unique(nodes)) < len(nodes):
        raise UnsupportedError(
            f"LS-DYNA cannot put a node in two rigid bodies, as some of {', '.join(bodies)} do; merge them"
        )
    return nodes


def _body_codes(deck: DeckState, name: str, points: Floats, held: Bools) -> tuple[int, int]:
    """LS-DYNA holds a rigid body at its centre, so find the motions that its supported nodes prevent."""
    nodes, dofs = np.nonzero(held)
    if not len(nodes):
        return 0, 0
    arms = (points[nodes] - points.mean(axis=0)) / (np.ptp(points, axis=0).max() or 1.0)
    conditions = np.eye(6)[dofs]
    conditions[:, 3:] += np.cross(arms, conditions[:, :3])
    stiffness, modes = np.linalg.eigh(conditions.T @ conditions)
    free = modes[:, stiffness < 1e-9 * stiffness.max()]
    fixed = np.linalg.norm(free, axis=1) < 1e-6
    if fixed.sum() + free.shape[1] < 6:
        deck.warn(
            Notice(
                "rigid-support-moved",
                f"{name} is rigid, so LS-DYNA holds it at its centre of mass, not at its supported nodes.",
            )
        )
        fixed |= held.any(axis=0)
    moves, turns = (AXES_CODES[tuple(np.flatnonzero(half).tolist())] for half in (fixed[:3], fixed[3:]))
    return moves, turns


def _add_contacts(deck: DeckState, model: Model, parts: dict[str, DynaPart], found: Constraints) -> None:
    for number, contact in enumerate(model.contacts, 1):
        named = [parts[name] for name in contact.parts]
        # Embedded bars start inside their hosts, which contact would read as penetration.
        members = [part for part in named if part.kind != "bar"]
        if len(members) < len(named):
            deck.warn(
                Notice("bars-not-in-contact", "Embedded bars take no part in contact; their concrete does.")
            )
        if members:
            part_set = deck.part_set(f"contact_{number}", [part.id for part in members])
            found.contacts.append((part_set, contact.friction, any(part.erodes for part in members)))
    if any(part.debris for part in parts.values()):
        deck.warn(
            Notice(
                "debris-simplified",
                "Debris strikes the meshed parts only: there is no ground for what misses them.",
            )
        )
        targets = [part.id for part in parts.values() if part.block.shape != "line2"]
        found.debris_targets = deck.part_set("debris_targets", targets)
