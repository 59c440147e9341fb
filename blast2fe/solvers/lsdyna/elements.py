"""The bulk rows: nodes and elements."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.model import Beam, FibreBeam
from blast2fe.solvers.cards import Int, Real, rows
from blast2fe.solvers.lsdyna.keywords import DeckState
from blast2fe.solvers.lsdyna.parts import DynaPart

KEYWORDS = {"hex8": "*ELEMENT_SOLID", "quad4": "*ELEMENT_SHELL", "line2": "*ELEMENT_BEAM_ORIENTATION"}


def node_rows(deck: DeckState, points: Floats) -> str:
    """Cards for `points`, under the next free node ids."""
    ids = deck.new_id("node", len(points)) + np.arange(len(points))
    return rows(Int(ids, 8), Real(deck.u.length(points), 16)) if len(points) else ""


def element_block(part: DynaPart, points: Floats) -> tuple[str, str]:
    """A part's keyword and cards."""
    block = part.block
    fields: list[Int | Real | str] = [Int(block.ids, 8), Int(part.id, 8), Int(block.nodes + 1, 8)]
    if block.shape == "line2":
        fields += ["\n", Real(_s_axes(part, points), 10)]
    return KEYWORDS[block.shape], rows(*fields)


def _s_axes(part: DynaPart, points: Floats) -> Floats:
    """LS-DYNA's s axis is the model's local y. A round bar takes the axis furthest from its own."""
    nodes = part.block.nodes
    if isinstance(part.section, Beam | FibreBeam):
        return np.tile(np.array(part.section.y_axis, float), (len(nodes), 1))
    axes: Floats = np.eye(3)[np.abs(points[nodes[:, 1]] - points[nodes[:, 0]]).argmin(axis=1)]
    return axes
