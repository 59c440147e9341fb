"""Decks from a model: one package and one template folder for each solver."""

from importlib import import_module
from pathlib import Path

from blast2fe.model import Model
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice
from blast2fe.solvers.deck import DeckOptions

__all__ = ["MAIN_FILES", "DeckOptions", "write_deck", "write_gas_deck"]

MAIN_FILES = {"lsdyna": "main.k", "abaqus": "main.inp", "calculix": "main.inp", "opensees": "main.py"}


def write_deck(solver: str, model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
    """Write one solver's files into `folder`, and return a warning for each approximation it needed."""
    model.validate()
    folder.mkdir(parents=True, exist_ok=True)
    warnings: list[Notice] = import_module(f"blast2fe.solvers.{solver}.deck").write(model, options, folder)
    return warnings


def write_gas_deck(solver: str, gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
    """The same for a gas-dynamic model, for "lsdyna", "abaqus" or "openfoam"."""
    gas.validate()
    folder.mkdir(parents=True, exist_ok=True)
    warnings: list[Notice] = import_module(f"blast2fe.solvers.{solver}.deck").write_gas(gas, options, folder)
    return warnings
