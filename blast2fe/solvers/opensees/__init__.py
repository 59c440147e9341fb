"""OpenSees: scripts in Python and Tcl. Both are read back, and the Python is run."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.solvers.protocol import DeckReader, IncludeFormat, Installation, Solver

if TYPE_CHECKING:
    from blast2fe.arrays import Floats
    from blast2fe.curves import Phase
    from blast2fe.model import Model
    from blast2fe.notices import Notice
    from blast2fe.solvers.deck import DeckOptions
    from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, WrittenMesh
    from blast2fe.solvers.include.job import Content, Include, IncludeJob
    from blast2fe.solvers.load_cards import CardsFile, CardsJob, ReadCard
    from blast2fe.solvers.results import Progress, SolverResults
    from blast2fe.units import UnitSystem


class OpenSees(Solver):
    name = "opensees"
    label = "OpenSees"
    abilities = frozenset({"deck", "run", "include", "cards", "mesh"})
    main_file = "main.py"
    batch_command = '"${PYTHON:-python3}" main.py'
    installation = Installation('pip install "openseespy<3.8"', module="openseespy.opensees")
    p_delta = frozenset({"beam"})
    is_slow_in_soil = True
    include_format = IncludeFormat((".py", ".tcl"), nodal_forces=True, element_types={"tet10": ""})

    def write_deck(self, model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
        from blast2fe.solvers.opensees.deck import write

        return write(model, options, folder)

    def read_deck(self, folder: Path, units: UnitSystem, phase: Phase) -> dict[str, Floats]:
        from blast2fe.solvers.opensees.readback import impulses

        return impulses(folder, units, phase)

    def deck_readers(self) -> dict[str, DeckReader]:
        from blast2fe.solvers.opensees.readback import impulses

        return {self.name: impulses, f"{self.name} (Tcl)": partial(impulses, suffix="tcl")}

    def is_installed(self) -> bool:
        from blast2fe.solvers.opensees.runner import available

        return available()

    def run(self, folder: Path, units: UnitSystem, progress: Progress | None = None) -> SolverResults:
        from blast2fe.solvers.opensees.runner import run

        return run(folder, units, progress)

    def write_include(self, job: IncludeJob) -> Include:
        from blast2fe.solvers.opensees.include import curves

        return curves(job)

    def read_include(self, paths: Sequence[Path], mesh: IncludeMesh) -> AppliedLoads:
        from blast2fe.solvers.opensees.include_readback import applied_loads

        return applied_loads(paths[0], mesh)

    def write_mesh(self, job: IncludeJob, path: Path) -> Content:
        from blast2fe.solvers.opensees.include_mesh import mesh_file

        return mesh_file(job, path)

    def read_mesh(self, path: Path) -> WrittenMesh:
        from blast2fe.solvers.opensees.include_mesh_readback import read_mesh_file

        return read_mesh_file(path)

    def write_cards(self, job: CardsJob) -> CardsFile:
        from blast2fe.solvers.opensees.load_cards import write

        return write(job)

    def read_cards(self, path: Path) -> list[ReadCard]:
        from blast2fe.solvers.opensees.load_cards_readback import read

        return read(path)
