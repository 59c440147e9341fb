"""Springs, dashpots and point masses."""

from dataclasses import dataclass, field

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.model import GROUND, Model, PointMass, Springs
from blast2fe.solvers.cards import Int, Real, rows
from blast2fe.solvers.lsdyna.elements import node_rows
from blast2fe.solvers.lsdyna.inertia import Inertia, inertia
from blast2fe.solvers.lsdyna.keywords import DeckState, Listing

# A fixed anchor's mass and inertia (SI) change nothing but must not shorten the time step.
ANCHOR_MASS = 1e6


@dataclass(frozen=True)
class SpringPart:
    """A part of identical springs or dashpots. `value` is in the deck's units."""

    id: int
    material: int
    name: str
    kind: str  # "spring", "dashpot" or "nonlinear"
    rotational: bool
    rows: str
    value: float = 0.0
    curve: Listing | None = None


@dataclass
class Discrete:
    springs: list[SpringPart] = field(default_factory=list)
    masses: str = ""
    inertias: list[Inertia] = field(default_factory=list)
    anchors: str = ""
    anchor_set: int = 0


def build_discrete(deck: DeckState, model: Model) -> Discrete:
    found = Discrete()
    points = model.mesh.points
    for springs in model.springs:
        nodes = np.array(springs.nodes).reshape(-1, 2)
        if springs.law is not None:
            points, nodes = _anchored(points, nodes, springs.dof)
            found.springs += _nonlinear(deck, springs, nodes, points)
        found.springs += _linear(deck, springs, nodes)
    anchors = np.arange(len(model.mesh.points), len(points))
    if len(anchors):
        found.anchors, found.anchor_set = node_rows(deck, points[anchors]), deck.node_set("anchors", anchors)
    masses = [*model.masses, *(PointMass(int(node), ANCHOR_MASS) for node in anchors)]
    found.masses = _mass_rows(deck, [mass for mass in masses if mass.mass])
    found.inertias = [inertia(deck, int(node), np.full(3, ANCHOR_MASS)) for node in anchors]
    return found


def _linear(deck: DeckState, springs: Springs, nodes: Ints) -> list[SpringPart]:
    # The ground is a second node of 0, and a linear element does not mind which end that is.
    nodes = np.where(nodes[:, :1] == GROUND, nodes[:, ::-1], nodes)
    prefix = "rotational_" if springs.dof > 3 else ""
    values = {
        "spring": deck.options.units.from_si(springs.stiffness, f"{prefix}stiffness") * (springs.law is None),
        "dashpot": deck.options.units.from_si(springs.damping, f"{prefix}damping"),
    }
    return [
        _part(deck, springs, kind, nodes, value) for kind, value in values.items() if value and len(nodes)
    ]


def _anchored(points: Floats, nodes: Ints, dof: int) -> tuple[Floats, Ints]:
    """A fixed node behind each grounded spring, because a nonlinear law must know tension's sign."""
    grounded = nodes[:, 0] == GROUND
    anchors = points[nodes[grounded, 1]] - np.eye(3)[(dof - 1) % 3]
    nodes = nodes.copy()
    nodes[grounded, 0] = len(points) + np.arange(len(anchors))
    return np.vstack([points, anchors]), nodes


def _nonlinear(deck: DeckState, springs: Springs, nodes: Ints, points: Floats) -> list[SpringPart]:
    """Every element runs along its axis, so that LS-DYNA's stretch is also a gain in length.

    One that the model runs the other way has its ends swapped and its law turned about the origin.
    """
    u, axis = deck.u, (springs.dof - 1) % 3
    law: Floats = np.asarray(springs.law, float)
    stretch, force = law[:, 0], law[:, 1]
    stretch, force = (stretch, u.moment(force)) if springs.dof > 3 else (u.length(stretch), u.force(force))
    backward = points[nodes[:, 1], axis] < points[nodes[:, 0], axis]
    groups = [(nodes[~backward], stretch, force), (nodes[backward, ::-1], -stretch[::-1], -force[::-1])]
    return [
        _part(deck, springs, "nonlinear", ends, curve=deck.curve(springs.name, x, y))
        for ends, x, y in groups
        if len(ends)
    ]


def _part(
    deck: DeckState,
    springs: Springs,
    kind: str,
    nodes: Ints,
    value: float = 0.0,
    curve: Listing | None = None,
) -> SpringPart:
    pid = deck.new_id("part")
    ids = deck.new_id("element", len(nodes)) + np.arange(len(nodes))
    text = rows(Int(ids, 8), Int(pid, 8), Int(nodes + 1, 8), Int((springs.dof - 1) % 3 + 1, 8), Real(1.0, 16))
    name = f"{springs.name}_{kind}"
    return SpringPart(pid, deck.new_id("material"), name, kind, springs.dof > 3, text, value, curve)


def _mass_rows(deck: DeckState, masses: list[PointMass]) -> str:
    if not masses:
        return ""
    ids = deck.new_id("element", len(masses)) + np.arange(len(masses))
    nodes, values = np.array([mass.node for mass in masses]), np.array([mass.mass for mass in masses])
    return rows(Int(ids, 8), Int(nodes + 1, 8), Real(deck.u.mass(values), 16))
