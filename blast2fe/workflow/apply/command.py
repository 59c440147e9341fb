"""The work of `apply`, from its checked options to its audited files.

The modules for gauges, frames, a time window, a context and the report are imported only when asked for.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from blast2fe.arrays import Floats
from blast2fe.checksum import staging
from blast2fe.errors import SolverError
from blast2fe.loads.faces.loading import FaceLoads
from blast2fe.loads.window import TimeWindow
from blast2fe.notices import Notice, stop_if_unsafe
from blast2fe.readers.selection import choose
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.audit import (
    audit_loads,
    audit_native,
    include_mesh,
    mesh_failures,
)
from blast2fe.solvers.include.balance import LoadBalance
from blast2fe.solvers.include.job import Content, Include, IncludeJob
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.include.verdict import IncludeAudit, verdict
from blast2fe.solvers.include.vtu import vtu
from blast2fe.workflow.apply import checks, deck_checks, mesh_file, stages
from blast2fe.workflow.apply.request import ApplyRequest
from blast2fe.workflow.apply.result import ApplyResult
from blast2fe.workflow.apply.summary import face_name, input_lines, summary, window_lines
from blast2fe.workflow.include_summary import add_audit
from blast2fe.workflow.options import check_outputs

if TYPE_CHECKING:
    from blast2fe.workflow.apply.gauges import GaugeReading
    from blast2fe.workflow.apply.review import Review

Progress = Callable[[str, float], None]
# The files that are written along with the include.
_EXTRAS = ("vtu", "plot", "mesh")


class Artist(Protocol):
    """Draws the pictures and the report, which belong to a later layer."""

    def loads(self, loads: FaceLoads, towards_source: Floats, up: int, suffix: str) -> bytes: ...
    def gauges(self, readings: Sequence["GaugeReading"]) -> bytes: ...
    def report(self, review: "Review") -> bytes: ...


def apply_loads(request: ApplyRequest, artist: Artist, progress: Progress) -> ApplyResult:
    """Load the mesh, and write the files only once they have been read back and audited."""
    solver, named = request.solver, request.named_outputs()
    checks.check_request(
        request.sources, request.method, solver.name, request.native, request.first_id, named
    )
    if request.native:
        checks.check_native(request.window, bool(request.context))
    includes = [request.output, *(solver.native_files(request.output) if request.native else ())]
    old_frames = []
    if request.frames:
        from blast2fe.workflow.apply import frames

        old_frames = frames.earlier_frames(named["vtu"])
    check_outputs([*includes, *named.values(), *old_frames], request.inputs)
    job, warnings, read = _job(request, includes, named, progress)
    include = _include(request, job)
    if "mesh" in named and not job.skin.mesh.own_ids:
        include.instructions.insert(
            0,
            f"Build the model on the mesh in {named['mesh'].name}, adding sections and supports",
        )
    warnings = [*warnings, *include.warnings]
    readings: list[GaugeReading] = []
    if request.gauges:
        from blast2fe.workflow.apply.gauges import read_gauges

        readings, doubts = read_gauges(request, job, include)
        warnings += doubts
    stop_if_unsafe(warnings, request.strict)

    own = [request.output, *(path for path in include.files if path != request.output)]
    check_outputs([*own, *named.values(), *old_frames], read)
    series = frames.series_files(named.pop("vtu"), job, request.frames) if request.frames else {}
    include.files |= {
        named[name]: _extra(name, named[name], job, request, artist) for name in _EXTRAS if name in named
    }
    progress("Writing", 0.0)
    with ThreadPoolExecutor(1) as pool, staging(solver.include_format.comment) as stage:
        # The audit's expected loads and the summary are worked out while the files are written and read.
        nodal = solver.include_format.nodal_forces
        balance = None if request.native else pool.submit(LoadBalance, job, include, nodal)
        staged = stage(include.files)
        summarised = pool.submit(summary, job, include, warnings, request.native)
        flat = staged[named["mesh"]] if "mesh" in named else None
        audit = _audited(request, job, balance, [staged[path] for path in own], flat)
        result = summarised.result()
        add_audit(result, audit)
        result.warnings += audit.notices
        stop_if_unsafe(result.warnings, request.strict)
        result.data["files"] += [str(path) for path in (*named.values(), *series) if path not in staged]
        for done, (path, content) in enumerate(series.items(), 1):
            stage({path: content})
            progress("Writing the frames", done / len(series))
        if readings or "report" in named:
            stage(_for_checking(request, job, result, audit, readings, artist, progress))
    if request.frames:
        frames.remove_stale(path for path in old_frames if path not in series)
    progress("Writing", 1.0)
    return result


def _job(
    request: ApplyRequest, includes: list[Path], named: dict[str, Path], progress: Progress
) -> tuple[IncludeJob, list[Notice], list[Path]]:
    """The loads, the notices so far, and the files read. A new or renumbered mesh is added to `named`."""
    units, output, method = request.units, request.output, request.method
    progress("Reading the mesh", 0.0)
    meshing = stages.Meshing(request.mesh_size, units, request.solver)
    mesh, is_meshed = stages.read_model(request.mesh, includes, meshing)
    skin = stages.skin_of(mesh, request.ignore)
    if is_meshed:
        named.setdefault("mesh", mesh_file.default_path(output, request.solver, True))
    warnings = [*request.warnings, *deck_checks.check_units(skin.mesh, units, request.solver)]
    chosen, notes = choose(skin, request.parts, request.sets, request.surfaces)
    lines, read, context = input_lines(request.mesh, request.sources, method, units), skin.mesh.files, None
    if request.context:
        from blast2fe.workflow.apply.context import gather

        context, files, doubts = gather(request, skin)
        lines += [f"context {path.name}" for path in request.context]
        read, notes = [*read, *files], [*notes, *doubts]
    progress("Reading the mesh", 1.0)
    loading = partial(progress, "Loading the faces")
    loads = stages.face_loads(skin, chosen, request.sources, method, units, loading, context)
    labels = Labels(skin.mesh, request.solver.name, flat="mesh" in named)
    if request.window != TimeWindow():
        from blast2fe.loads.faces.window import in_window

        loads = in_window(loads, request.window, method.tolerance, partial(face_name, skin, labels))
        lines += window_lines(loads)
    if labels.renumbered:
        named.setdefault("mesh", mesh_file.default_path(output, request.solver, False))
    warnings += [*deck_checks.mesh_notices(labels, method.up), *notes, *loads.warnings]
    warnings += stages.id_notices(labels, named.get("mesh"))
    warnings += deck_checks.setup_notices(labels, loads, units)
    options = DeckOptions(units, "Blast loads, face by face", lines, warnings, request.templates)
    return (
        IncludeJob(skin, loads, labels, options, output, method.tolerance, request.first_id),
        warnings,
        read,
    )


def _include(request: ApplyRequest, job: IncludeJob) -> Include:
    solver = request.solver
    if request.native:
        include = solver.write_native(job, request.charges, request.method.negative_phase)
    else:
        include = solver.write_include(job)
        include = include if include.errors else include.with_errors_of(job.loads)
    if request.output not in include.files:
        raise SolverError(f"{solver.name} gave no content for {request.output}; add it to Include.files")
    return include


def _for_checking(
    request: ApplyRequest,
    job: IncludeJob,
    result: ApplyResult,
    audit: IncludeAudit,
    readings: list["GaugeReading"],
    artist: Artist,
    progress: Progress,
) -> dict[Path, Content]:
    """The gauges' files and the report's. The readings are added to `result`."""
    named, files, table = request.named_outputs(), dict[str, bytes](), None
    if readings:
        from blast2fe.workflow.apply.gauge_results import add_gauges, gauge_csv

        table = add_gauges(result, readings, request.native)
        files |= {"gauge table": gauge_csv(readings), "gauge plot": artist.gauges(readings)}
    if "report" in named:
        from blast2fe.workflow.apply.review import Review

        progress("Drawing the report", 0.0)
        review = Review(request, job, result, audit, readings, table)
        files |= {"schedule": review.schedule_csv(), "resultant": review.resultant_csv()}
        progress("Drawing the report", 0.5)
        files["report"] = artist.report(review)
        progress("Drawing the report", 1.0)
    return {named[name]: [content] for name, content in files.items()}


def _extra(name: str, path: Path, job: IncludeJob, request: ApplyRequest, artist: Artist) -> Content:
    def picture() -> Iterator[bytes]:
        yield artist.loads(
            job.loads, request.towards_source(job.loads.facets), request.method.up, path.suffix.lower()
        )

    if name == "mesh":
        return mesh_file.writer_for(path, request.solver).write_mesh(job, path)
    return vtu(job) if name == "vtu" else picture()


def _audited(
    request: ApplyRequest,
    job: IncludeJob,
    balance: Future[LoadBalance] | None,
    paths: list[Path],
    flat: Path | None,
) -> IncludeAudit:
    """Read back the staged files. `balance` is None for a native load."""
    solver, mesh = request.solver, include_mesh(job)

    def compare() -> IncludeAudit:
        if balance:
            read = solver.read_include(paths, mesh)
            audit = audit_loads(balance.result(), read)
        else:
            blasts = solver.read_native(paths, mesh)
            audit = audit_native(job, request.charges, request.method.negative_phase, blasts)
        if flat:
            audit.failures += mesh_failures(job.labels, mesh_file.writer_for(flat, solver).read_mesh(flat))
        return audit

    return verdict(compare, request.output, bool(request.templates))
