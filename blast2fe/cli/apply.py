"""`blast2fe apply`."""

import atexit
import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from blast2fe.cli.options import Display, EndTime, Json, StartAtArrival, Strict, Templates

# A run shows its progress if the mesh is this large, or once it has taken this long.
_LARGE_BYTES, _LONG_SECONDS = 20 * 2**20, 2.0


def _option(text: str, metavar: str | None = None, *names: str) -> Any:
    return typer.Option(*names, help=text, metavar=metavar, show_default=False)


@contextmanager
def _without_collector() -> Iterator[None]:
    """Turn the garbage collector off: the work makes no cycles, and searching for them costs time."""
    atexit.register(gc.freeze)
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


Text = str | None
Texts = list[str] | None


def command(
    mesh: Annotated[
        Path, typer.Argument(metavar="MESH", help="LS-DYNA, Abaqus, CalculiX, gmsh, Nastran or other.")
    ],
    output: Annotated[Path, _option("The include file: .k, .inp, .py or .tcl.", "FILE", "--output", "-o")],
    units: Annotated[
        str, _option("The mesh's: m-kg-s, mm-t-s, mm-kg-ms, mm-g-ms, cm-g-us or in-lbf-s.", "SYSTEM")
    ],
    charge: Annotated[Texts, _option('TNT equivalent, such as "100 kg". Repeat for several.', "MASS")] = None,
    at: Annotated[Texts, _option("Each charge's centre, in the mesh's units.", "X,Y,Z")] = None,
    delay: Annotated[Texts, _option('Each charge\'s time of detonation, such as "5 ms".', "TIME")] = None,
    burst: Annotated[Texts, _option("surface (the default), free-air or air.", "KIND")] = None,
    safety_factor: Annotated[float, _option("On the charges; 1 by default.", "FACTOR")] = 1.0,
    peak: Annotated[Text, _option('A plane wave\'s side-on peak, such as "30 kPa".', "PRESSURE")] = None,
    duration: Annotated[Text, _option("Its positive phase.", "TIME")] = None,
    shape: Annotated[Text, _option("friedlander (the default), triangle, sp88 or power.", "NAME")] = None,
    decay: Annotated[float | None, _option("Friedlander's b; 1 by default.", "B")] = None,
    exponent: Annotated[float | None, _option("Of the power law; 1 by default.", "N")] = None,
    record: Annotated[Path | None, _option("A plane wave as a table of time and pressure.", "CSV")] = None,
    direction: Annotated[Text, _option("The way a plane wave travels.", "X,Y,Z")] = None,
    parts: Annotated[
        Texts, _option("Load only this part, by name or id. Repeatable.", "NAME", "--part")
    ] = None,
    sets: Annotated[
        Texts, _option("Likewise an element, node, part or segment set.", "NAME", "--set")
    ] = None,
    surfaces: Annotated[Texts, _option("Likewise a surface or segment set.", "NAME", "--surface")] = None,
    ignore: Annotated[Texts, _option("Treat this part as empty space. Repeatable.", "PART")] = None,
    context: Annotated[
        list[Path] | None, _option("Neighbours or barriers, which take no load. Repeatable.", "FILE")
    ] = None,
    ground: Annotated[Text, _option("The ground's level. Nothing below it is loaded.", "LEVEL")] = None,
    up: Annotated[str, _option("The vertical axis: x, y or z (the default).", "AXIS")] = "z",
    shielded: Annotated[
        str, _option("What shielded faces get: side-on (the default) or none.", "LOAD")
    ] = "side-on",
    load_inside: Annotated[
        bool, _option("Treat faces inside as shielded ones.", None, "--load-inside")
    ] = False,
    skip_far: Annotated[bool, _option("Leave faces beyond the charts unloaded.", None, "--skip-far")] = False,
    clearing: Annotated[bool, _option("Relieve faces near a façade's free edges.")] = False,
    negative_phase: Annotated[bool | None, _option("On by default, except for a design wave.")] = None,
    tolerance: Annotated[str, _option("On each face, for sharing curves; 1% by default.", "RATIO")] = "0.01",
    start_at_arrival: StartAtArrival = False,
    end_time: EndTime = None,
    solver: Annotated[
        Text, _option("lsdyna, abaqus, calculix or opensees; else by the suffix.", "NAME")
    ] = None,
    native: Annotated[
        bool, _option("Write *LOAD_BLAST_ENHANCED or CONWEP instead.", None, "--native")
    ] = False,
    first_id: Annotated[int | None, _option("The first new curve id or pattern tag.", "ID")] = None,
    gauges: Annotated[
        Texts, _option("Give the history on a face or in the air. Repeatable.", "NAME=X,Y,Z", "--gauge")
    ] = None,
    report: Annotated[Path | None, _option("Also write a report, as .html.", "FILE")] = None,
    vtu: Annotated[
        Path | None, _option("Also write the loads for ParaView: .vtu, or .pvd to play.", "FILE")
    ] = None,
    frames: Annotated[int | None, _option("How many a .pvd has; 40 by default.", "N")] = None,
    plot: Annotated[Path | None, _option("Also draw them, as .png or .svg.", "FILE")] = None,
    write_mesh: Annotated[Path | None, _option("Also write the mesh as a flat .inp.", "FILE")] = None,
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
