"""CalculiX: input files, which are read back and run."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.solvers.protocol import Installation, Solver

if TYPE_CHECKING:
    from blast2fe.arrays import Floats
    from blast2fe.curves import Phase
    from blast2fe.model import Model
    from blast2fe.notices import Notice
    from blast2fe.solvers.deck import DeckOptions
    from blast2fe.solvers.results import Progress, SolverResults
    from blast2fe.units import UnitSystem


class Calculix(Solver):
    name = "calculix"
    abilities = frozenset({"deck", "run"})
    main_file = "main.inp"
    batch_command = '"${CCX:-ccx}" main'
    installation = Installation("apt-get install calculix-ccx", ("ccx",))

    def write_deck(self, model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
        from blast2fe.solvers.calculix.deck import write

        return write(model, options, folder)

    def read_deck(self, folder: Path, units: UnitSystem, phase: Phase) -> dict[str, Floats]:
        from blast2fe.solvers.calculix.readback import impulses

        return impulses(folder, units, phase)

    def is_installed(self) -> bool:
        from blast2fe.solvers.calculix.runner import available

        return available()

    def run(self, folder: Path, units: UnitSystem, progress: Progress | None = None) -> SolverResults:
        from blast2fe.solvers.calculix.runner import run

        return run(folder, units, progress)
