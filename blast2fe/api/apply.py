"""`apply`: an include file that loads a user's own mesh, face by face."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from blast2fe.checksum import write_with_checksums
from blast2fe.errors import InputError
from blast2fe.findings import Findings
from blast2fe.loads.faces.fronts import PlaneWave
from blast2fe.loads.faces.loading import FaceOptions
from blast2fe.notices import Notice, stop_if_unsafe
from blast2fe.readers.selection import choose
from blast2fe.report.face_picture import picture
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.flat_mesh import flat_mesh
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.include.vtu import vtu as vtu_content
from blast2fe.solvers.inp import include as inp
from blast2fe.units import unit_system
from blast2fe.workflow.apply import checks, deck_checks, inputs, stages
from blast2fe.workflow.apply.inputs import Names, Point, Quantity, Sources
from blast2fe.workflow.apply.summary import input_lines, summary

_COMMENTS = {"lsdyna": "$", "abaqus": "**", "calculix": "**", "opensees": "#"}


def apply(
    mesh: Path | str,
    output: Path | str,
    *,
    units: str,
    charge: Quantity | Sequence[Quantity] | None = None,
    at: Point | Sequence[Point] | None = None,
    delay: Quantity | Sequence[Quantity] | None = None,
    burst: str | Sequence[str] | None = None,
    safety_factor: float = 1.0,
    peak: Quantity | None = None,
    duration: Quantity | None = None,
    shape: str | None = None,
    decay: float | None = None,
    exponent: float | None = None,
    record: Path | str | None = None,
    direction: Point | None = None,
    parts: Names = None,
    sets: Names = None,
    surfaces: Names = None,
    ignore: Names = None,
    ground: str | float | None = None,
    up: str = "z",
    shielded: str = "side-on",
    load_inside: bool = False,
    skip_far: bool = False,
    clearing: bool = False,
    negative_phase: bool | None = None,
    tolerance: Quantity = 0.01,
    solver: str | None = None,
    native: bool = False,
    first_id: int | None = None,
    vtu: Path | str | None = None,
    plot: Path | str | None = None,
    write_mesh: Path | str | None = None,
    templates: Path | None = None,
    display: str = "si",
    progress: Callable[[str, float], None] | None = None,
    strict: bool = False,
) -> Findings:
    """Write the include file, and report on it. The arguments are the options in docs/apply.md.

    Quantities are text with a unit, or numbers in SI. Plain coordinates are in the mesh's unit.
    """
    model, output, system = Path(mesh), Path(output), unit_system(units)
    solver, report = inputs.solver_for(output, solver), progress or (lambda task, fraction: None)
    warnings: list[Notice] = []
    design = (peak, duration, shape, decay, exponent, record, direction)
    if all(option is None for option in design):
        sources: Sources = inputs.charges(charge, at, delay, burst, safety_factor, system)
    elif any(map(inputs.several, (charge, at, delay, burst))) or safety_factor != 1:
        raise InputError("give either a charge or a plane wave, and leave out the other's options")
    else:
        sources, warnings = inputs.plane(*design, negative_phase, system)
    method = FaceOptions(
        up="xyz".index(inputs.choice(up, ("x", "y", "z"), "up")),
        ground=None if ground is None else inputs.coordinate(ground, "ground", system),
        tolerance=inputs.quantity(tolerance, "ratio", "tolerance", 0, 0.2),
        clearing=clearing,
        negative_phase=sources.incident.curve.negative_peak > 0
        if isinstance(sources, PlaneWave)
        else negative_phase is not False,
        load_shielded=inputs.choice(shielded, ("side-on", "none"), "shielded") == "side-on",
        load_inside=load_inside,
        skip_far=skip_far,
    )
    extras = {name: Path(path) for name, path in (("vtu", vtu), ("plot", plot), ("mesh", write_mesh)) if path}
    checks.check_request(sources, method, solver, native, first_id, extras)
    includes = [output, *(inp.conwep_files(output) if native and solver == "abaqus" else ())]
    checks.check_outputs([*includes, *extras.values()], [model, *([Path(record)] if record else [])])

    report("Reading the mesh", 0.0)
    skin = stages.read_skin(model, includes, inputs.names(ignore))
    report("Reading the mesh", 1.0)
    warnings += deck_checks.check_units(skin.mesh, system, solver)
    chosen, notes = choose(skin, inputs.names(parts), inputs.names(sets), inputs.names(surfaces))
    loads = stages.face_loads(
        skin, chosen, sources, method, system, lambda done: report("Loading the faces", done)
    )
    labels = Labels(skin.mesh, solver, flat="mesh" in extras)
    if labels.renumbered:
        extras.setdefault("mesh", output.with_name(f"{output.stem}-mesh.inp"))
    warnings += [
        *skin.mesh.warnings,
        *notes,
        *loads.warnings,
        *stages.id_warnings(labels, extras.get("mesh")),
    ]
    warnings += deck_checks.setup_warnings(labels, loads, system)

    lines = input_lines(model, sources, method, system)
    options = DeckOptions(system, "Blast loads, face by face", lines, warnings, templates)
    job = IncludeJob(skin, loads, labels, options, output, method.tolerance, first_id)
    include = stages.include_for(job, sources if native else None, method, "mesh" not in extras)
    warnings = [*warnings, *include.warnings]
    stop_if_unsafe(warnings, strict)
    _add_extras(include, job, extras, sources, method.up, display)
    checks.check_outputs(extras.values(), skin.mesh.files)
    report("Writing", 0.0)
    write_with_checksums(include.files, _COMMENTS[solver])
    report("Writing", 1.0)
    return summary(job, include, warnings, native)


def _add_extras(
    include: Include, job: IncludeJob, extras: dict[str, Path], sources: Sources, up: int, display: str
) -> None:
    def drawn() -> Iterator[bytes]:
        middle = np.mean(job.loads.facets.bounds, axis=0)
        towards = -sources.direction if isinstance(sources, PlaneWave) else sources[0].at - middle
        yield picture(job.loads, towards, up, extras["plot"].suffix.lower(), display)

    contents = {"vtu": lambda: vtu_content(job), "plot": drawn, "mesh": lambda: flat_mesh(job)}
    include.files.update({path: contents[name]() for name, path in extras.items()})
