"""LS-DYNA keyword decks: main.k, which includes model.k, mesh.k and loads.k, and gas.k for a flow."""

from dataclasses import replace
from pathlib import Path

from blast2fe.model import Model
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.lsdyna.ale import build_flow
from blast2fe.solvers.lsdyna.keywords import DeckState
from blast2fe.solvers.lsdyna.structure import FILES, build_structure
from blast2fe.solvers.notices import inflow_echo


def write(model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    """Write a structural deck, and return a notice for each approximation that it needed."""
    model.validate()
    deck = DeckState(replace(options, warnings=[*options.warnings, *model.warnings]))
    structure = build_structure(deck, model)
    structure.write(deck, folder)
    deck.write(folder, "main.k", control=structure.control, includes=FILES, gas=None)
    return deck.warnings


def write_gas(gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    """Write an ALE deck, with the structure coupled in if there is one."""
    gas.validate()
    known = [*options.warnings, *gas.warnings, *(gas.structure.warnings if gas.structure else [])]
    deck = DeckState(replace(options, warnings=known), notes=list(gas.notes), warnings=inflow_echo(gas))
    flow = build_flow(deck, gas)
    if flow.structure:
        flow.structure.write(deck, folder)
    deck.write(folder, "gas.k", gas=flow)
    deck.write(folder, "cells.k", cells=flow.cells)
    includes = ["gas.k", "cells.k", *(FILES if flow.structure else ())]
    deck.write(folder, "main.k", control=flow.control, includes=includes, gas=flow)
    return deck.warnings
