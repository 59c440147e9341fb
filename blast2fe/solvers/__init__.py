"""Decks from a model: the `Solver` protocol and its table, then one folder for each solver."""

from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.notices import Notice
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.table import SOLVERS, solver_names

if TYPE_CHECKING:
    from blast2fe.model import Model
    from blast2fe.model.gas import GasModel

__all__ = ["MAIN_FILES", "DeckOptions", "write_deck", "write_gas_deck"]

MAIN_FILES = {name: SOLVERS[name].main_file for name in solver_names("deck")}


def write_deck(solver: str, model: "Model", options: DeckOptions, folder: Path) -> list[Notice]:
    """Write one solver's files into `folder`, and return a notice for each approximation it needed."""
    writer = SOLVERS[solver]
    model.validate()
    folder.mkdir(parents=True, exist_ok=True)
    return writer.write_deck(model, options, folder)


def write_gas_deck(solver: str, gas: "GasModel", options: DeckOptions, folder: Path) -> list[Notice]:
    """The same for a gas-dynamic model."""
    writer = SOLVERS[solver]
    gas.validate()
    folder.mkdir(parents=True, exist_ok=True)
    return writer.write_gas_deck(gas, options, folder)
