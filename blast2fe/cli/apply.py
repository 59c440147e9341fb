"""`blast2fe apply`."""

import atexit
import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from blast2fe.cli.options import (
    Display,
    EndTime,
    Json,
    StartAtArrival,
    Strict,
    Templates,
    Text,
    Texts,
    option,
)

# A run shows its progress if the mesh is this large, or once it has taken this long.
_LARGE_BYTES, _LONG_SECONDS = 20 * 2**20, 2.0


@contextmanager
def _without_collector() -> Iterator[None]:
    """Turn the garbage collector off: the work makes no cycles, and searching for them costs time."""
    atexit.register(gc.freeze)
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def command(
    mesh: Annotated[
        Path, typer.Argument(metavar="MESH", help="LS-DYNA, Abaqus, CalculiX, gmsh, Nastran, STEP or other.")
    ],
    output: Annotated[Path, option("The include file: .k, .inp, .py or .tcl.", "FILE", "--output", "-o")],
    units: Annotated[
        str, option("The mesh's: m-kg-s, mm-t-s, mm-kg-ms, mm-g-ms, cm-g-us or in-lbf-s.", "SYSTEM")
    ],
    charge: Annotated[Texts, option('TNT equivalent, such as "100 kg". Repeat for several.', "MASS")] = None,
    at: Annotated[Texts, option("Each charge's centre, in the mesh's units.", "X,Y,Z")] = None,
    delay: Annotated[Texts, option('Each charge\'s time of detonation, such as "5 ms".', "TIME")] = None,
    burst: Annotated[Texts, option("surface (the default), free-air or air.", "KIND")] = None,
    safety_factor: Annotated[float, option("On the charges; 1 by default.", "FACTOR")] = 1.0,
    peak: Annotated[Text, option('A plane wave\'s side-on peak, such as "30 kPa".', "PRESSURE")] = None,
    duration: Annotated[Text, option("Its positive phase.", "TIME")] = None,
    shape: Annotated[Text, option("friedlander (the default), triangle, sp88 or power.", "NAME")] = None,
    decay: Annotated[float | None, option("Friedlander's b; 1 by default.", "B")] = None,
    exponent: Annotated[float | None, option("Of the power law; 1 by default.", "N")] = None,
    record: Annotated[Path | None, option("A plane wave as a table of time and pressure.", "CSV")] = None,
    direction: Annotated[Text, option("The way a plane wave travels.", "X,Y,Z")] = None,
    parts: Annotated[
        Texts, option("Load only this part, by name or id. Repeatable.", "NAME", "--part")
    ] = None,
    sets: Annotated[Texts, option("Likewise an element, node, part or segment set.", "NAME", "--set")] = None,
    surfaces: Annotated[Texts, option("Likewise a surface or segment set.", "NAME", "--surface")] = None,
    ignore: Annotated[Texts, option("Treat this part as empty space. Repeatable.", "PART")] = None,
    mesh_size: Annotated[
        Text, option('Mesh CAD, or refine an STL or OBJ, at such as "0.5 m".', "LENGTH")
    ] = None,
    context: Annotated[
        list[Path] | None, option("Neighbours or barriers, which take no load. Repeatable.", "FILE")
    ] = None,
    ground: Annotated[Text, option("The ground's level. Nothing below it is loaded.", "LEVEL")] = None,
    up: Annotated[str, option("The vertical axis: x, y or z (the default).", "AXIS")] = "z",
    shielded: Annotated[
        str, option("What shielded faces get: side-on (the default) or none.", "LOAD")
    ] = "side-on",
    load_inside: Annotated[
        bool, option("Treat faces inside as shielded ones.", None, "--load-inside")
    ] = False,
    skip_far: Annotated[bool, option("Leave faces beyond the charts unloaded.", None, "--skip-far")] = False,
    clearing: Annotated[bool, option("Relieve faces near a façade's free edges.")] = False,
    negative_phase: Annotated[bool | None, option("On by default, except for a design wave.")] = None,
    tolerance: Annotated[str, option("On each face, for sharing curves; 1% by default.", "RATIO")] = "0.01",
    start_at_arrival: StartAtArrival = False,
    end_time: EndTime = None,
    solver: Annotated[
        Text, option("lsdyna, abaqus, calculix or opensees; else by the suffix.", "NAME")
    ] = None,
    native: Annotated[
        bool, option("Write *LOAD_BLAST_ENHANCED or CONWEP instead.", None, "--native")
    ] = False,
    first_id: Annotated[int | None, option("The first new curve id or pattern tag.", "ID")] = None,
    gauges: Annotated[
        Texts, option("Give the history on a face or in the air. Repeatable.", "NAME=X,Y,Z", "--gauge")
    ] = None,
    report: Annotated[Path | None, option("Also write a report, as .html.", "FILE")] = None,
    vtu: Annotated[
        Path | None, option("Also write the loads for ParaView: .vtu, or .pvd to play.", "FILE")
    ] = None,
    frames: Annotated[int | None, option("How many a .pvd has; 40 by default.", "N")] = None,
    plot: Annotated[Path | None, option("Also draw them, as .png or .svg.", "FILE")] = None,
    write_mesh: Annotated[Path | None, option("Also write the mesh: .inp, .k, .py or .tcl.", "FILE")] = None,
    templates: Templates = None,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Write an include file that loads your own mesh, face by face.

    \b
    Example:
      blast2fe apply model.k --charge "100 kg" --at 0,-20000,0 --units mm-t-s -o blast.k
    """
    arguments = {name: value for name, value in locals().items() if name != "as_json"}
    from blast2fe.cli.output import progress, show

    with _without_collector(), progress() as update:
        from blast2fe.api.apply import apply
        from blast2fe.readers.lines import is_file

        large = is_file(mesh) and mesh.stat().st_size > _LARGE_BYTES
        shown_from = time.monotonic() + (0.0 if large else _LONG_SECONDS)
        findings = apply(
            **arguments,
            progress=lambda task, done: update(task, done) if time.monotonic() >= shown_from else None,
        )
    show(findings, as_json, display)
