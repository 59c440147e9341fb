"""The released OpenFOAM writer, which read the charts itself for a gas model that was built by hand."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from blast2fe import solvers
from blast2fe.legacy.decks import Writer, write_distorted
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.openfoam import deck, inflow
from blast2fe.structures.gas.boundary_wave import with_boundary_wave


def write_gas_deck(solver: str, gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    return _write(partial(solvers.write_gas_deck, solver), gas, options, folder)


def write_gas(gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    return _write(deck.write_gas, gas, options, folder)


def _write(write: Writer[GasModel], gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    return write_distorted(lambda valid, *rest: write(with_boundary_wave(valid), *rest), gas, options, folder)


def incident_wave(gas: GasModel, warnings: list[Notice]) -> tuple[list[str], list[str]]:
    return inflow.incident_wave(with_boundary_wave(replace(gas, soil=[])), warnings)
