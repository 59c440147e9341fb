"""`apply`: an include file that loads a user's own mesh, face by face."""

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path

from blast2fe.errors import InputError
from blast2fe.loads.faces.fronts import PlaneWave
from blast2fe.loads.faces.loading import FaceOptions
from blast2fe.notices import Notice
from blast2fe.report.apply_artist import ApplyArtist
from blast2fe.solvers.table import SOLVERS
from blast2fe.units import unit_system
from blast2fe.workflow import options
from blast2fe.workflow.apply import inputs
from blast2fe.workflow.apply.command import apply_loads
from blast2fe.workflow.apply.inputs import Gauges, Quantities, Sources
from blast2fe.workflow.apply.request import ApplyRequest
from blast2fe.workflow.apply.result import ApplyResult
from blast2fe.workflow.options import Names, Point, QuantityLike


def apply(
    mesh: Path | str,
    output: Path | str,
    *,
    units: str,
    charge: Quantities = None,
    at: Point | Sequence[Point] | None = None,
    delay: Quantities = None,
    burst: str | Sequence[str] | None = None,
    safety_factor: float = 1.0,
    peak: QuantityLike | None = None,
    duration: QuantityLike | None = None,
    shape: str | None = None,
    decay: float | None = None,
    exponent: float | None = None,
    record: Path | str | None = None,
    direction: Point | None = None,
    parts: Names = None,
    sets: Names = None,
    surfaces: Names = None,
    ignore: Names = None,
    mesh_size: QuantityLike | None = None,
    context: Path | str | Sequence[Path | str] | None = None,
    ground: str | float | None = None,
    up: str = "z",
    shielded: str = "side-on",
    load_inside: bool = False,
    skip_far: bool = False,
    clearing: bool = False,
    negative_phase: bool | None = None,
    tolerance: QuantityLike = 0.01,
    start_at_arrival: bool = False,
    end_time: QuantityLike | None = None,
    solver: str | None = None,
    native: bool = False,
    first_id: int | None = None,
    gauges: Gauges = None,
    report: Path | str | None = None,
    vtu: Path | str | None = None,
    frames: int | None = None,
    plot: Path | str | None = None,
    write_mesh: Path | str | None = None,
    templates: Path | str | None = None,
    display: str = "si",
    progress: Callable[[str, float], None] | None = None,
    strict: bool = False,
) -> ApplyResult:
    """Write an include file that puts a blast on your own mesh, face by face.

    Give either charges (UFC 3-340-02, chapter 2) or a plane wave. The file is read back and set against the
    computed loads before it replaces anything. docs/methods/faces.md has the method and its limits.

    A quantity is text with a unit, or a number in SI. Coordinates are the exception: a plain number in `at`,
    `ground` or `gauges` is in the mesh's units, as its nodes are.

    Parameters
    ----------
    mesh : path
        An LS-DYNA, Abaqus, CalculiX, gmsh or Nastran file, another mesh that `read_mesh` reads, or STEP, IGES
        or BREP geometry.
    output : path
        The include file. Its suffix chooses the solver: .k, .inp, .py or .tcl.
    units : str
        The mesh's, and so the file's: "m-kg-s", "mm-t-s", "mm-kg-ms", "mm-g-ms", "cm-g-us" or "in-lbf-s".
    charge : float, str or list
        The mass of TNT, kg. Give one for all the charges, or one for each; likewise `delay` and `burst`.
    at : point or list of points
        Each charge's centre, as three numbers in the mesh's units, or as text such as "0, -20 m, 0".
    delay : float, str or list
        The time of detonation, s.
    burst : str or list
        "surface" (the default), "free-air", or "air", which needs `ground`.
    safety_factor : float
        On the charges, from 1 to 10.
    peak, duration : float or str
        A plane wave's side-on peak (Pa) and positive phase (s).
    shape : str
        Its shape: "friedlander" (the default), "triangle", "sp88" or "power".
    decay, exponent : float
        Friedlander's b, or the power law's n. Both are 1 by default.
    record : path
        In place of those, a table of a plane wave's time and side-on pressure.
    direction : point
        The way that a plane wave travels.
    parts, sets, surfaces : str, int or list
        Load only these, by name or id. Other faces still cast shadows.
    ignore : str, int or list
        Parts to treat as empty space.
    mesh_size : float or str
        The size (m) at which STEP, IGES or BREP geometry is meshed, or a coarse surface such as an STL or OBJ
        is refined. That mesh is written beside `output` in the solver's format, or to `write_mesh`.
    context : path or list of paths
        Meshes or CAD of neighbours and barriers, in the mesh's units and coordinates. They cast shadows
        and are assumed to stand, but take no load.
    ground : float or str
        The ground's level, in the mesh's units. Nothing below it is loaded.
    up : str
        The vertical axis: "x", "y" or "z".
    shielded : str
        What faces get that are edge-on or turned away: "side-on" or "none".
    load_inside : bool
        Give faces inside the side-on pressure too.
    skip_far : bool
        Leave faces beyond the charts unloaded, instead of raising an error.
    clearing : bool
        Relieve faces near a façade's free edges.
    negative_phase : bool
        Whether to apply the suction. By default it is applied, except for a design wave.
    tolerance : float or str
        The relative error that sharing curves may cause on a face, from 0 to 0.2.
    start_at_arrival : bool
        Make the first arrival time zero. The result's `time_shift` is what that takes off every time.
    end_time : float or str
        Cut the load off then (s), counted after any shift.
    solver : str
        "lsdyna", "abaqus", "calculix", "opensees" or a registered one, where the suffix does not tell.
    native : bool
        Write the solver's own blast load on the same faces instead: *LOAD_BLAST_ENHANCED or CONWEP.
    first_id : int
        The first new curve id or pattern tag.
    gauges : dict or list of str
        Points by name, in the mesh's units, or texts such as "front=0,0,1500". One on a face reads the
        overpressure applied to it, and one in the air the side-on overpressure. Their histories are also
        written as CSV and plotted, beside `output`.
    report : path
        Also write a report (.html), with its schedule of loads and their resultant as CSV beside it.
    vtu : path
        Also write the loads for ParaView: their totals (.vtu), or a series in time (.pvd).
    frames : int
        How many frames a series has, from 3 to 2000; 40 by default.
    plot, write_mesh : path
        Also write a picture of the loads (.png or .svg), or the mesh that they fit (.inp, .k, .py or .tcl).
    templates : path
        A folder laid out like templates/, whose files take precedence.
    display : str
        The units of the pictures and the report: "si" or "us".
    progress : callable
        Called with a task's name and the fraction of it that is done.
    strict : bool
        Raise `UnsafeError`, and write nothing, after an unsafe notice.

    Returns
    -------
    ApplyResult
        What was loaded and written, in SI, and the lines to add to the model.

    Raises
    ------
    InputError
        For bad options or a mesh that cannot be read, or if an output would replace a file of your own.
    SolverError
        If the file that was read back does not carry the computed loads. Nothing is written. With
        `templates` this is the notice `deck-impulse-differs` instead.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import blast2fe
    >>> with tempfile.TemporaryDirectory() as name:
    ...     wall = pathlib.Path(name, "wall.inp")
    ...     _ = wall.write_text(
    ...         "*NODE\\n1, 0, 0, 0\\n2, 1000, 0, 0\\n3, 1000, 0, 1000\\n4, 0, 0, 1000\\n"
    ...         "*ELEMENT, TYPE=S4\\n1, 1, 2, 3, 4\\n"
    ...     )
    ...     result = blast2fe.apply(wall, f"{name}/blast.k", units="mm-t-s", charge=100, at=(500, -20000, 0))
    >>> result.loaded_faces, round(result.peak_pressure / 1e3), result.audit["passed"]
    (1, 137, True)
    """
    output, system = Path(output), unit_system(units)
    solver = options.solver_for(output, solver)
    warnings: list[Notice] = []
    design = (peak, duration, shape, decay, exponent, record, direction)
    if all(option is None for option in design):
        sources: Sources = inputs.charges(charge, at, delay, burst, safety_factor, system)
    elif any(map(options.several, (charge, at, delay, burst))) or safety_factor != 1:
        raise InputError("give either a charge or a plane wave, and leave out the other's options")
    else:
        sources, warnings = inputs.plane(*design, negative_phase, system)
    method = FaceOptions(
        up="xyz".index(options.choice(up, ("x", "y", "z"), "up")),
        ground=None if ground is None else options.coordinate(ground, "ground", system),
        tolerance=options.quantity(tolerance, "ratio", "tolerance", 0, 0.2),
        clearing=clearing,
        negative_phase=sources.incident.curve.negative_peak > 0
        if isinstance(sources, PlaneWave)
        else negative_phase is not False,
        load_shielded=options.choice(shielded, ("side-on", "none"), "shielded") == "side-on",
        load_inside=load_inside,
        skip_far=skip_far,
    )
    asked = {"vtu": vtu, "plot": plot, "mesh": write_mesh, "report": report}
    extras = {name: Path(path) for name, path in asked.items() if path}
    request = ApplyRequest(
        mesh=Path(mesh),
        output=output,
        units=system,
        solver=SOLVERS[solver],
        sources=sources,
        method=method,
        warnings=warnings,
        record=Path(record) if record else None,
        parts=options.names(parts),
        sets=options.names(sets),
        surfaces=options.names(surfaces),
        ignore=options.names(ignore),
        native=native,
        first_id=first_id,
        extras=extras,
        templates=Path(templates) if templates else None,
        strict=strict,
        gauges=inputs.gauges(gauges, system),
        context=[
            Path(path) for path in ([context] if isinstance(context, str | PathLike) else context or ())
        ],
        mesh_size=None if mesh_size is None else options.quantity(mesh_size, "length", "mesh-size"),
        window=options.time_window(start_at_arrival, end_time),
        frames=inputs.frames(frames, extras.get("vtu")),
        safety_factor=options.quantity(safety_factor, "ratio", "safety-factor", 1, 10),
    )
    return apply_loads(request, ApplyArtist(display), progress or (lambda task, fraction: None))
