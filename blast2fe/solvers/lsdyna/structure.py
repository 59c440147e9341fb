"""A `Model` as the three include files of a deck."""

from dataclasses import dataclass
from pathlib import Path

from blast2fe.model import Model
from blast2fe.solvers.lsdyna.constraints import Constraints, build_constraints
from blast2fe.solvers.lsdyna.control import Control, build_control
from blast2fe.solvers.lsdyna.discrete import Discrete, build_discrete
from blast2fe.solvers.lsdyna.elements import element_block, node_rows
from blast2fe.solvers.lsdyna.inertia import build_inertias
from blast2fe.solvers.lsdyna.keywords import DeckState
from blast2fe.solvers.lsdyna.loads import LoadCards, Targets, build_loads
from blast2fe.solvers.lsdyna.parts import DynaPart, build_parts
from blast2fe.units import GRAVITY

FILES = ("model.k", "mesh.k", "loads.k")


@dataclass
class StructureCards:
    parts: list[DynaPart]
    nodes: str
    elements: list[tuple[str, str]]
    discrete: Discrete
    constraints: Constraints
    control: Control
    loads: LoadCards

    def write(self, deck: DeckState, folder: Path) -> None:
        for name in FILES:
            deck.write(folder, name, g=GRAVITY, **vars(self))


def build_structure(deck: DeckState, model: Model, relax: bool = True) -> StructureCards:
    """The structure's cards. Without `relax`, an explicit run has its full static loads from time zero."""
    mesh = model.mesh
    deck.notes += model.notes
    deck.new_id("element", max((int(block.ids.max(initial=0)) for block in mesh.blocks), default=0))
    nodes = node_rows(deck, mesh.points)
    parts = build_parts(deck, model)
    surfaces = {name: deck.segment_set(name, f.corners) for name, f in mesh.surfaces.items() if len(f)}
    node_sets = {name: deck.node_set(name, rows) for name, rows in mesh.node_sets.items() if len(rows)}
    control = build_control(deck, model, node_sets)
    control.relaxes &= relax
    discrete = build_discrete(deck, model)
    constraints = build_constraints(deck, model, parts, surfaces)
    discrete.inertias += build_inertias(deck, model, constraints.rigid_nodes)
    codes = [*constraints.rigid_codes.values(), *(codes for _, _, codes in constraints.links)]
    control.rigid_reactions = bool(control.reactions) and any(map(any, codes))
    return StructureCards(
        parts=list(parts.values()),
        nodes=nodes,
        elements=[element_block(part, mesh.points) for part in parts.values()],
        discrete=discrete,
        constraints=constraints,
        control=control,
        loads=build_loads(deck, model, control, Targets(parts, surfaces, node_sets)),
    )
