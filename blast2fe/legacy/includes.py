"""Released functions that chose an include's writer by the solver's name."""

from collections.abc import Sequence
from dataclasses import dataclass

from blast2fe.arrays import Ints
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.loads.faces.loading import FaceOptions
from blast2fe.solvers.abaqus import include_conwep
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.table import solver
from blast2fe.workflow.apply.inputs import Sources

SOLVERS = ("lsdyna", "abaqus", "calculix", "opensees")


@dataclass(frozen=True, eq=False)
class _NumberedJob(IncludeJob):
    """A job whose caller, and not its labels, says how solids' faces are numbered."""

    as_written: bool = False

    def face_numbers(self, faces: Ints) -> Ints:
        return self.skin.written_numbers(faces) if self.as_written else self.skin.numbers[faces]


def curves(job: IncludeJob, as_written: bool) -> Include:
    name = "calculix" if job.labels.solver == "calculix" else "abaqus"
    return solver(name).write_include(_numbered(job, as_written))


def native(job: IncludeJob, charges: Sequence[Charge], as_written: bool) -> Include:
    return include_conwep.native(_numbered(job, as_written), charges)


def include_for(job: IncludeJob, native: Sources | None, method: FaceOptions, own_mesh: bool) -> Include:
    writer, job = solver(job.labels.solver), _numbered(job, own_mesh and job.skin.mesh.format == "abaqus")
    if native is None or isinstance(native, PlaneWave):
        return writer.write_include(job)
    return writer.write_native(job, native, method.negative_phase)


def _numbered(job: IncludeJob, as_written: bool) -> IncludeJob:
    return _NumberedJob(
        job.skin, job.loads, job.labels, job.options, job.output, job.tolerance, job.first_id, as_written
    )
