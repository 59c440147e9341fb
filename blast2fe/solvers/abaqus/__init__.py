"""Abaqus: input files, which are read back but not run."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.solvers.protocol import Installation, Solver

if TYPE_CHECKING:
    from blast2fe.arrays import Floats
    from blast2fe.curves import Phase
    from blast2fe.model import Model
    from blast2fe.model.gas import GasModel
    from blast2fe.notices import Notice
    from blast2fe.solvers.deck import DeckOptions
    from blast2fe.units import UnitSystem


class Abaqus(Solver):
    name = "abaqus"
    abilities = frozenset({"deck", "gas"})
    main_file = "main.inp"
    batch_command = '"${ABAQUS:-abaqus}" job=main input=main.inp cpus="$cores" double=both interactive'
    installation = Installation("licensed from Dassault Systèmes", ("abaqus",))

    def write_deck(self, model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
        from blast2fe.solvers.abaqus.deck import write

        return write(model, options, folder)

    def read_deck(self, folder: Path, units: UnitSystem, phase: Phase) -> dict[str, Floats]:
        from blast2fe.solvers.abaqus.readback import impulses

        return impulses(folder, units, phase)

    def write_gas_deck(self, gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
        from blast2fe.solvers.abaqus.deck import write_gas

        return write_gas(gas, options, folder)
