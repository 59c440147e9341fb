"""The rotary inertia of point masses.

On a deformable node, *ELEMENT_INERTIA turns about every axis with the greatest of its three moments.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.model import Model
from blast2fe.solvers.lsdyna.constraints import held_dofs
from blast2fe.solvers.lsdyna.keywords import DeckState


class Inertia(NamedTuple):
    """A node's rotary inertia, in the deck's units. `is_matrix` asks for *ELEMENT_MASS_MATRIX."""

    id: int
    node: int
    moments: list[float]
    is_matrix: bool


def inertia(deck: DeckState, node: int, moments: Floats, is_matrix: bool = False) -> Inertia:
    # The tensor must be positive definite.
    positive = np.maximum(moments, 1e-6 * moments.max())
    return Inertia(deck.new_id("element"), node + 1, deck.u.inertia(positive).tolist(), is_matrix)


def build_inertias(deck: DeckState, model: Model, rigid_nodes: Ints) -> list[Inertia]:
    """The rotary inertias, summed by node, since a node may have only one matrix."""
    totals: dict[int, Floats] = defaultdict(lambda: np.zeros(3))
    for mass in (mass for mass in model.masses if any(mass.inertia)):
        totals[mass.node] = totals[mass.node] + mass.inertia
    found, turns = [], ~held_dofs(model)[:, 3:]
    for node, moments in totals.items():
        free = moments[turns[node]]
        if node in rigid_nodes:
            found.append(inertia(deck, node, moments))
        elif free.any():
            is_matrix = bool(np.ptp(free))
            found.append(inertia(deck, node, moments if is_matrix else np.full(3, free[0]), is_matrix))
    return found
