"""Abaqus: input files, which are read back but not run."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.errors import UnsupportedError
from blast2fe.solvers.protocol import IncludeFormat, Installation, Solver

if TYPE_CHECKING:
    from blast2fe.arrays import Floats
    from blast2fe.curves import Phase
    from blast2fe.loads.faces.fronts import Charge
    from blast2fe.model import Model
    from blast2fe.model.gas import GasModel
    from blast2fe.notices import Notice
    from blast2fe.readers.usermesh import SegmentSet, Surface, UserMesh
    from blast2fe.solvers.deck import DeckOptions
    from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, NativeBlast, WrittenMesh
    from blast2fe.solvers.include.job import Content, Include, IncludeJob
    from blast2fe.solvers.load_cards import CardsFile, CardsJob, ReadCard
    from blast2fe.units import UnitSystem


class Abaqus(Solver):
    name = "abaqus"
    label = "Abaqus"
    abilities = frozenset({"deck", "gas", "include", "cards", "mesh", "native"})
    main_file = "main.inp"
    batch_command = '"${ABAQUS:-abaqus}" job=main input=main.inp cpus="$cores" double=both interactive'
    installation = Installation("licensed from Dassault Systèmes", ("abaqus",))
    p_delta = frozenset({"beam", "shell", "solid"})
    include_format = IncludeFormat(
        (".inp",),
        "**",
        999_999_999,
        names_elements=True,
        mesh_format="abaqus",
        instances=True,
        element_types={"tri6": "STRI65", "pyramid13": ""},
    )

    def write_deck(self, model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
        from blast2fe.solvers.abaqus.deck import write

        return write(model, options, folder)

    def read_deck(self, folder: Path, units: UnitSystem, phase: Phase) -> dict[str, Floats]:
        from blast2fe.solvers.abaqus.readback import impulses

        return impulses(folder, units, phase)

    def write_gas_deck(self, gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
        from blast2fe.solvers.abaqus.deck import write_gas

        return write_gas(gas, options, folder)

    def write_include(self, job: IncludeJob) -> Include:
        from blast2fe.solvers.abaqus.include import curves

        return curves(job)

    def read_include(self, paths: Sequence[Path], mesh: IncludeMesh) -> AppliedLoads:
        from blast2fe.solvers.abaqus.include_readback import applied_loads

        return applied_loads(paths[0], mesh)

    def write_native(self, job: IncludeJob, charges: Sequence[Charge], negative_phase: bool) -> Include:
        from blast2fe.solvers.abaqus.include_conwep import native

        return native(job, charges)

    def read_native(self, paths: Sequence[Path], mesh: IncludeMesh) -> list[NativeBlast]:
        from blast2fe.solvers.abaqus.include_readback import native_blasts

        return native_blasts(paths, mesh)

    def native_files(self, output: Path) -> Sequence[Path]:
        from blast2fe.solvers.abaqus.include_conwep import conwep_files

        return conwep_files(output)

    def check_native(self, negative_phase: bool) -> None:
        if not negative_phase:
            raise UnsupportedError(
                "--native: CONWEP's negative phase cannot be turned off; drop --no-negative-phase"
            )

    def write_mesh(self, job: IncludeJob, path: Path) -> Content:
        from blast2fe.solvers.inp.include_mesh import mesh_file

        return mesh_file(job, path)

    def read_mesh(self, path: Path) -> WrittenMesh:
        from blast2fe.solvers.inp.include_readback import parse_mesh

        return parse_mesh(path.read_bytes())

    def write_cards(self, job: CardsJob) -> CardsFile:
        from blast2fe.solvers.abaqus.load_cards import write

        return write(job)

    def read_cards(self, path: Path) -> list[ReadCard]:
        from blast2fe.solvers.inp.load_cards_readback import read

        return read(path)

    def set_name(self, mesh: UserMesh, faces: SegmentSet | Surface) -> str | None:
        from blast2fe.solvers.inp.load_cards import is_unmistakable

        return faces.name if is_unmistakable(mesh, faces.name) else None
