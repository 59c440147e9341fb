"""CalculiX: input files, which are read back and run."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.solvers.protocol import IncludeFormat, Installation, Solver

if TYPE_CHECKING:
    from blast2fe.arrays import Floats
    from blast2fe.curves import Phase
    from blast2fe.model import Model
    from blast2fe.notices import Notice
    from blast2fe.readers.usermesh import SegmentSet, Surface, UserMesh
    from blast2fe.solvers.deck import DeckOptions
    from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, WrittenMesh
    from blast2fe.solvers.include.job import Content, Include, IncludeJob
    from blast2fe.solvers.load_cards import CardsFile, CardsJob, ReadCard
    from blast2fe.solvers.results import Progress, SolverResults
    from blast2fe.units import UnitSystem


class Calculix(Solver):
    name = "calculix"
    label = "CalculiX"
    abilities = frozenset({"deck", "run", "include", "cards", "mesh"})
    main_file = "main.inp"
    batch_command = '"${CCX:-ccx}" main'
    installation = Installation("apt-get install calculix-ccx", ("ccx",))
    include_format = IncludeFormat(
        (".inp",),
        "**",
        999_999_999,
        names_elements=True,
        mesh_format="abaqus",
        element_types={"pyramid5": "", "pyramid13": ""},
    )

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

    def write_include(self, job: IncludeJob) -> Include:
        from blast2fe.solvers.calculix.include import curves

        return curves(job)

    def read_include(self, paths: Sequence[Path], mesh: IncludeMesh) -> AppliedLoads:
        from blast2fe.solvers.calculix.include_readback import applied_loads

        return applied_loads(paths[0], mesh)

    def write_mesh(self, job: IncludeJob, path: Path) -> Content:
        from blast2fe.solvers.inp.include_mesh import mesh_file

        return mesh_file(job, path)

    def read_mesh(self, path: Path) -> WrittenMesh:
        from blast2fe.solvers.inp.include_readback import parse_mesh

        return parse_mesh(path.read_bytes())

    def write_cards(self, job: CardsJob) -> CardsFile:
        from blast2fe.solvers.calculix.load_cards import write

        return write(job)

    def read_cards(self, path: Path) -> list[ReadCard]:
        from blast2fe.solvers.inp.load_cards_readback import read

        return read(path)

    def set_name(self, mesh: UserMesh, faces: SegmentSet | Surface) -> str | None:
        from blast2fe.solvers.inp.load_cards import is_unmistakable

        return faces.name if is_unmistakable(mesh, faces.name) else None
