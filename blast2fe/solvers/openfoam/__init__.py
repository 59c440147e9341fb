"""OpenFOAM: gas-dynamic cases for rhoCentralFoam, which are run."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.solvers.protocol import Installation, Solver

if TYPE_CHECKING:
    from blast2fe.model.gas import GasModel
    from blast2fe.notices import Notice
    from blast2fe.solvers.deck import DeckOptions
    from blast2fe.solvers.flow_results import FlowSolution
    from blast2fe.solvers.results import Progress


class OpenFoam(Solver):
    name = "openfoam"
    label = "OpenFOAM"
    abilities = frozenset({"gas", "run_gas", "gauges"})
    main_file = "system/controlDict"
    batch_command = "bash Allrun"
    installation = Installation("apt-get install openfoam", ("rhoCentralFoam",))
    gauge_file = "postProcessing/gauges"

    def write_gas_deck(self, gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
        from blast2fe.solvers.openfoam.deck import write_gas

        return write_gas(gas, options, folder)

    def is_installed(self) -> bool:
        from blast2fe.solvers.openfoam.runner import available

        return available()

    def run_gas(self, folder: Path, jobs: int = 1, progress: Progress | None = None) -> FlowSolution:
        from blast2fe.solvers.openfoam.runner import run

        return run(folder, jobs, progress)

    def read_gauges(self, path: Path) -> FlowSolution:
        from blast2fe.solvers.openfoam.results import read_probes

        return read_probes(path.parents[1])
