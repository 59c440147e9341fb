"""The released OpenFOAM writer, which read the charts itself for a gas model that was built by hand."""

from dataclasses import replace
from pathlib import Path

from blast2fe import solvers
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.openfoam import deck, inflow
from blast2fe.structures.gas.boundary_wave import with_boundary_wave


def write_gas_deck(solver: str, gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    gas.validate()
    return solvers.write_gas_deck(solver, with_boundary_wave(gas), options, folder)


def write_gas(gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    gas.validate()
    return deck.write_gas(with_boundary_wave(gas), options, folder)


def incident_wave(gas: GasModel, warnings: list[Notice]) -> tuple[list[str], list[str]]:
    return inflow.incident_wave(with_boundary_wave(replace(gas, soil=[])), warnings)
