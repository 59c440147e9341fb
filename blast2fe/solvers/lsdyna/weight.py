"""The Eulerian soil under its own weight."""

from dataclasses import dataclass

import numpy as np

from blast2fe.model.box import Box
from blast2fe.model.gas import GasModel, MeshedCharge
from blast2fe.model.grid import Grid
from blast2fe.solvers.cards import Int, Real, rows
from blast2fe.solvers.lsdyna.cells import Cells
from blast2fe.solvers.lsdyna.keywords import DeckState, Listing

# TC and RC on *NODE.
FIXED = 7


@dataclass(frozen=True)
class Levels:
    """A fixed node at the top of each stratum."""

    ids: list[int]
    rows: str


@dataclass(frozen=True)
class Weight:
    curve: Listing
    levels: Levels
    cells: int  # the solid set that starts under pressure
    overburden: int  # the function that holds up the open faces; 0 if there are none


def build_levels(deck: DeckState, gas: GasModel) -> Levels:
    tops = np.array([(*gas.grid.bounds.centre[:2], stratum.top) for stratum in gas.soil])
    ids = deck.new_id("node", len(tops)) + np.arange(len(tops))
    held = np.full((len(tops), 2), FIXED)
    return Levels(ids.tolist(), rows(Int(ids, 8), Real(deck.u.length(tops), 16), Int(held, 8)))


def build_weight(deck: DeckState, gas: GasModel, levels: Levels, cells: Cells, open_faces: bool) -> Weight:
    curve = deck.curve("gravity", deck.u.time(np.array([0.0, 2 * gas.duration])), [1, 1])
    return Weight(curve, levels, cells.solid_set("soil", _soil(gas)), open_faces and deck.new_id("curve"))


def _soil(gas: GasModel) -> list[Box]:
    """Cells of soil alone: air must keep its one atmosphere, and the keyword cannot initialise JWL."""
    lower, upper = gas.grid.bounds
    pieces, voids = [Box.of(lower, (*upper[:2], gas.soil[0].top))], list(gas.hollows)
    if isinstance(gas.source, MeshedCharge):
        voids.append(_touched(gas.grid, gas.source.bounds))
    for void in voids:
        pieces = [rest for piece in pieces for rest in piece.without(void)]
    return pieces


def _touched(grid: Grid, region: Box) -> Box:
    """The cells that a region reaches into."""
    ends = [
        (line[line <= low].max(initial=line[0]), line[line >= high].min(initial=line[-1]))
        for line, low, high in zip(grid.lines, *region, strict=True)
    ]
    return Box.of(*np.transpose(ends))
