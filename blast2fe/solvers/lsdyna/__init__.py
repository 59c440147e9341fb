"""LS-DYNA: keyword decks, which are read back but not run."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.errors import InputError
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
    from blast2fe.solvers.flow_results import FlowSolution
    from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, NativeBlast, WrittenMesh
    from blast2fe.solvers.include.job import Content, Include, IncludeJob
    from blast2fe.solvers.load_cards import CardsFile, CardsJob, ReadCard
    from blast2fe.units import UnitSystem


class LsDyna(Solver):
    name = "lsdyna"
    label = "LS-DYNA"
    abilities = frozenset({"deck", "gas", "gauges", "include", "cards", "mesh", "native"})
    main_file = "main.k"
    batch_command = '"${LSDYNA:-ls-dyna}" i=main.k ncpu="$cores"'
    installation = Installation("licensed from Ansys", ("ls-dyna", "lsdyna"))
    gauge_file = "trhist"
    gas_file = "gas.k"
    p_delta = frozenset({"beam", "shell", "solid"})
    include_format = IncludeFormat(
        (".k",), "$", 2**63 - 1, mesh_format="lsdyna", other_suffixes=(".key", ".dyn", ".dyna", ".kw")
    )

    def write_deck(self, model: Model, options: DeckOptions, folder: Path) -> list[Notice]:
        from blast2fe.solvers.lsdyna.deck import write

        return write(model, options, folder)

    def read_deck(self, folder: Path, units: UnitSystem, phase: Phase) -> dict[str, Floats]:
        from blast2fe.solvers.lsdyna.readback import impulses

        return impulses(folder, units, phase)

    def write_gas_deck(self, gas: GasModel, options: DeckOptions, folder: Path) -> list[Notice]:
        from blast2fe.solvers.lsdyna.deck import write_gas

        return write_gas(gas, options, folder)

    def read_gauges(self, path: Path) -> FlowSolution:
        from blast2fe.solvers.lsdyna.tracers import read_tracers

        return read_tracers(path)

    def explain_missing_gauges(self, folder: Path) -> None:
        if binary := next(folder.rglob("binout*"), None):
            raise InputError(
                f"{binary.parent}: has binout but no {self.gauge_file}, as after a run of MPP LS-DYNA; "
                "convert it there with `l2a binout*`"
            )

    def write_include(self, job: IncludeJob) -> Include:
        from blast2fe.solvers.lsdyna.include import curves

        return curves(job)

    def read_include(self, paths: Sequence[Path], mesh: IncludeMesh) -> AppliedLoads:
        from blast2fe.solvers.lsdyna.include_readback import applied_loads

        return applied_loads(paths[0], mesh)

    def write_native(self, job: IncludeJob, charges: Sequence[Charge], negative_phase: bool) -> Include:
        from blast2fe.solvers.lsdyna.include import native

        return native(job, charges, negative_phase)

    def read_native(self, paths: Sequence[Path], mesh: IncludeMesh) -> list[NativeBlast]:
        from blast2fe.solvers.lsdyna.include_readback import native_blasts

        return native_blasts(paths[0], mesh)

    def write_mesh(self, job: IncludeJob, path: Path) -> Content:
        from blast2fe.solvers.lsdyna.include_mesh import mesh_file

        return mesh_file(job, path)

    def read_mesh(self, path: Path) -> WrittenMesh:
        from blast2fe.solvers.lsdyna.include_mesh_readback import read_mesh_file

        return read_mesh_file(path)

    def write_cards(self, job: CardsJob) -> CardsFile:
        from blast2fe.solvers.lsdyna.load_cards import write

        return write(job)

    def read_cards(self, path: Path) -> list[ReadCard]:
        from blast2fe.solvers.lsdyna.load_cards_readback import read

        return read(path)

    def set_name(self, mesh: UserMesh, faces: SegmentSet | Surface) -> str | None:
        from blast2fe.readers.usermesh import SegmentSet

        return str(faces.id) if isinstance(faces, SegmentSet) else None
