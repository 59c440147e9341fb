"""The work of `apply`, from its checked options to its audited files."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.checksum import staged_with_checksums
from blast2fe.errors import SolverError
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.loads.faces.loading import FaceLoads, FaceOptions
from blast2fe.notices import Notice, stop_if_unsafe
from blast2fe.readers.selection import choose
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.audit import (
    IncludeAudit,
    audit_loads,
    audit_native,
    include_mesh,
    mesh_failures,
)
from blast2fe.solvers.include.balance import LoadBalance
from blast2fe.solvers.include.job import Content, IncludeJob
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.include.vtu import vtu
from blast2fe.solvers.inp.include_mesh import flat_mesh
from blast2fe.solvers.inp.include_readback import parse_mesh
from blast2fe.solvers.protocol import Solver
from blast2fe.units import UnitSystem
from blast2fe.workflow.apply import checks, deck_checks, stages
from blast2fe.workflow.apply.inputs import Sources
from blast2fe.workflow.apply.result import ApplyResult
from blast2fe.workflow.apply.summary import add_audit, input_lines, summary


@dataclass(frozen=True, eq=False)
class ApplyRequest:
    """The options of `apply`, in SI."""

    mesh: Path
    output: Path
    units: UnitSystem
    solver: Solver
    sources: Sources
    method: FaceOptions
    warnings: list[Notice]  # about the sources
    record: Path | None
    parts: list[str]
    sets: list[str]
    surfaces: list[str]
    ignore: list[str]
    native: bool
    first_id: int | None
    extras: dict[str, Path]  # any of "vtu", "plot" and "mesh"
    templates: Path | None
    strict: bool

    @property
    def charges(self) -> Sequence[Charge]:
        return () if isinstance(self.sources, PlaneWave) else self.sources


# Given the loads, the direction of the source, the vertical axis and the file's suffix.
Draw = Callable[[FaceLoads, Floats, int, str], bytes]


def apply_loads(request: ApplyRequest, draw: Draw, progress: Callable[[str, float], None]) -> ApplyResult:
    """Load the mesh, and write the files only once they have been read back and audited."""
    solver, extras = request.solver, dict(request.extras)
    checks.check_request(
        request.sources, request.method, solver.name, request.native, request.first_id, extras
    )
    includes = [request.output, *(solver.native_files(request.output) if request.native else ())]
    checks.check_outputs([*includes, *extras.values()], filter(None, [request.mesh, request.record]))
    job, warnings = _job(request, includes, extras, progress)
    if request.native:
        include = solver.write_native(job, request.charges, request.method.negative_phase)
    else:
        include = solver.write_include(job)
        include = include if include.errors else include.with_errors_of(job.loads)
    warnings = [*warnings, *include.warnings]
    stop_if_unsafe(warnings, request.strict)

    own = [request.output, *(path for path in include.files if path != request.output)]
    if request.output not in include.files:
        raise SolverError(f"{solver.name} gave no content for {request.output}; add it to Include.files")
    checks.check_outputs([*own, *extras.values()], job.skin.mesh.files)
    include.files |= {path: _extra(name, path, job, request, draw) for name, path in extras.items()}
    progress("Writing", 0.0)
    with ThreadPoolExecutor(1) as pool, ExitStack() as files:
        # The audit's expected loads and the summary are worked out while the files are written and read.
        nodal = solver.include_format.nodal_forces
        balance = None if request.native else pool.submit(LoadBalance, job, include, nodal)
        staged = files.enter_context(staged_with_checksums(include.files, solver.include_format.comment))
        summarised = pool.submit(summary, job, include, warnings, request.native)
        flat = staged[extras["mesh"]] if "mesh" in extras else None
        audit = _audited(request, job, balance, [staged[path] for path in own], flat)
        result = summarised.result()
        add_audit(result, audit)
        result.warnings += [Notice("deck-impulse-differs", failure) for failure in audit.failures]
        stop_if_unsafe(result.warnings, request.strict)
    progress("Writing", 1.0)
    return result


def _job(
    request: ApplyRequest,
    includes: list[Path],
    extras: dict[str, Path],
    progress: Callable[[str, float], None],
) -> tuple[IncludeJob, list[Notice]]:
    """The loads on the mesh, and the notices so far. A renumbered mesh is added to `extras`."""
    units, output, method = request.units, request.output, request.method
    progress("Reading the mesh", 0.0)
    skin = stages.read_skin(request.mesh, includes, request.ignore)
    progress("Reading the mesh", 1.0)
    warnings = [*request.warnings, *deck_checks.check_units(skin.mesh, units, request.solver)]
    chosen, notes = choose(skin, request.parts, request.sets, request.surfaces)
    loads = stages.face_loads(
        skin, chosen, request.sources, method, units, lambda done: progress("Loading the faces", done)
    )
    labels = Labels(skin.mesh, request.solver.name, flat="mesh" in extras)
    if labels.renumbered:
        extras.setdefault("mesh", output.with_name(f"{output.stem}-mesh.inp"))
    warnings += [*skin.mesh.warnings, *notes, *loads.warnings, *stages.id_notices(labels, extras.get("mesh"))]
    warnings += deck_checks.setup_notices(labels, loads, units)
    lines = input_lines(request.mesh, request.sources, method, units)
    options = DeckOptions(units, "Blast loads, face by face", lines, warnings, request.templates)
    return IncludeJob(skin, loads, labels, options, output, method.tolerance, request.first_id), warnings


def _extra(name: str, path: Path, job: IncludeJob, request: ApplyRequest, draw: Draw) -> Content:
    def picture() -> Iterator[bytes]:
        sources, middle = request.sources, np.mean(job.loads.facets.bounds, axis=0)
        towards = -sources.direction if isinstance(sources, PlaneWave) else sources[0].at - middle
        yield draw(job.loads, towards, request.method.up, path.suffix.lower())

    return vtu(job) if name == "vtu" else picture() if name == "plot" else flat_mesh(job)


def _audited(
    request: ApplyRequest,
    job: IncludeJob,
    balance: Future[LoadBalance] | None,
    paths: list[Path],
    flat: Path | None,
) -> IncludeAudit:
    """Read back the staged files. `balance` is None for a native load."""
    solver, mesh = request.solver, include_mesh(job)
    try:
        if balance:
            read = solver.read_include(paths, mesh)
            audit = audit_loads(balance.result(), read)
        else:
            blasts = solver.read_native(paths, mesh)
            audit = audit_native(job, request.charges, request.method.negative_phase, blasts)
        if flat:
            audit.failures += mesh_failures(job.labels, parse_mesh(flat.read_bytes()))
    except ValueError as error:
        audit = IncludeAudit([str(error)])
    audit.failures = [f"{request.output.name}: {failure}" for failure in audit.failures]
    # A user's own template may change the loads on purpose, and earns only a notice.
    if audit.failures and not request.templates:
        raise SolverError(
            "the include does not carry the computed loads, so nothing was written: "
            f"{'; '.join(audit.failures)}; please report this, and meanwhile write for another solver"
        )
    return audit
