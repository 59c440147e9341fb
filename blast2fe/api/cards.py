"""`cards`: only the load cards, for the sets or surfaces of a model that the user already has."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.solvers.table import SOLVERS
from blast2fe.units import UnitSystem, unit_system
from blast2fe.workflow import options
from blast2fe.workflow.cards import curves as choosing
from blast2fe.workflow.cards.command import write_cards
from blast2fe.workflow.cards.curves import SurfaceSets
from blast2fe.workflow.cards.request import CardsRequest, MeshOptions, NamedCurves
from blast2fe.workflow.cards.result import CardsResult
from blast2fe.workflow.options import Names, Point, QuantityLike

if TYPE_CHECKING:
    from blast2fe.case.read import CaseLike, Settings


def cards(
    case: CaseLike | Mapping[str, Curve] | LoadSet,
    output: str | PathLike[str],
    settings: Settings = (),
    *,
    units: str,
    surfaces: SurfaceSets = None,
    solver: str | None = None,
    first_id: int | None = None,
    load_case: str | None = None,
    start_at_arrival: bool = False,
    end_time: QuantityLike | None = None,
    mesh: str | PathLike[str] | None = None,
    assign: bool = False,
    front: Point | None = None,
    up: str = "z",
    ground: str | float | None = None,
    parts: Names = None,
    ignore: Names = None,
    trust_sides: bool = False,
    results: str | PathLike[str] | None = None,
    templates: str | PathLike[str] | None = None,
    strict: bool = False,
) -> CardsResult:
    """Write a case's curves, or your own, as load cards on the sets or surfaces of your model.

    Nothing is meshed. The file is read back and set against the curves before it replaces anything.
    docs/cards.md has the cards of each solver, and what is checked.

    Parameters
    ----------
    case : path, dict, Case or LoadSet
        A case as `read_case` takes it, what `surface_loads` returns, or a dictionary of named `Curve`s.
    output : path
        The file. Its suffix chooses the solver: .k, .inp, .py or .tcl.
    settings : dict or list of str
        Keys of the case to change, as `read_case` takes them.
    units : str
        Your model's: "m-kg-s", "mm-t-s", "mm-kg-ms", "mm-g-ms", "cm-g-us" or "in-lbf-s".
    surfaces : dict or list of str
        The set, or the sets, that each curve loads: `{"front": 41}` or `["front=41"]`. Without this or
        `assign`, all the curves are defined and none is applied.
    solver : str
        "lsdyna", "abaqus", "calculix", "opensees" or a registered one, where the suffix does not tell.
    first_id : int
        The first new curve id or tag.
    load_case : str
        For a building with openings: "inward", the exterior loads, or "outward", the interior loads with the
        exterior suction.
    start_at_arrival : bool
        Make the first arrival time zero. The result's `time_shift` is what was taken off.
    end_time : float or str
        Cut the curves off at this time (s), counted after any shift.
    mesh : path
        Your deck, in any format that `read_mesh` reads. Its ids are avoided, each set is checked to exist and
        to face the air, and OpenSees gets nodal forces. The options below, to `trust_sides`, need it.
    assign : bool
        In place of `surfaces`, give each outer face the curve of the surface that it is parallel to.
    front : str or point
        The way that the front wall faces, such as "-y" or (0, -1, 0). By default `assign` takes "-x", or
        upwards for a slab or a beam.
    up : str
        The vertical axis: "x", "y" or "z".
    ground : float or str
        The ground's level, in the mesh's units. `assign` loads nothing below it.
    parts : str, int or list
        Assign only the faces of these parts.
    ignore : str, int or list
        Parts to treat as empty space, such as meshed soil.
    trust_sides : bool
        Load a set on the side that it names even where that is indoors, with a notice in place of an error.
    results : path
        A flow solution of the case, whose gauge histories take the place of its own loads.
    templates : path
        A folder laid out like templates/, whose files take precedence.
    strict : bool
        Raise `UnsafeError`, and write nothing, after an unsafe notice.

    Returns
    -------
    CardsResult
        Each curve's id and measures, in SI, and the line to add to the model.

    Raises
    ------
    InputError
        For an unknown surface, a set that is missing or does not face the air, a clash of ids, or an output
        that would replace a file of your own. Nothing is written.
    SolverError
        If the file that was read back does not carry the curves. Nothing is written.

    Examples
    --------
    >>> import blast2fe
    >>> curves = {"door": blast2fe.Curve.triangle(peak=50e3, duration=0.02)}
    >>> result = blast2fe.cards(curves, "door.k", units="mm-t-s", surfaces={"door": 41}, first_id=700)
    >>> result.surfaces["door"]["label"], result.surfaces["door"]["impulse"], result.audit["passed"]
    ('700', 500.0, True)
    """
    output = Path(output)
    chosen = SOLVERS[options.solver_for(output, solver, ("cards", "include"))]
    options.check_first_id(first_id)
    window = options.time_window(start_at_arrival, end_time)
    system = unit_system(units)
    source, read = _source(case, settings, Path(results) if results else None)
    if not source.curves:
        raise InputError("there is no curve to write; give loads that have surfaces")
    options.check_outputs([output], read)
    if load_case is not None:
        load_case = options.choice(load_case, choosing.LOAD_CASES, "load-case")
        source = choosing.load_case(source, load_case)
    sets = choosing.sets_by_surface(surfaces, source.curves, has_mesh=bool(mesh))
    placing = {
        "assign": assign,
        "front": front is not None,
        "up": up != "z",
        "ground": ground is not None,
        "part": options.names(parts),
        "ignore": options.names(ignore),
        "trust-sides": trust_sides,
    }
    _check_together([option for option, given in placing.items() if given], bool(mesh), bool(sets), load_case)
    on_mesh = None
    if mesh:
        on_mesh = MeshOptions(
            path=Path(mesh),
            assign=assign,
            front=None if front is None else _direction(front, system),
            up="xyz".index(options.choice(up, ("x", "y", "z"), "up")),
            ground=None if ground is None else options.coordinate(ground, "ground", system),
            parts=options.names(parts),
            ignore=options.names(ignore),
            trust_sides=trust_sides,
        )
    overrides = Path(templates) if templates else None
    return write_cards(
        CardsRequest(
            source,
            load_case,
            sets,
            output,
            system,
            chosen,
            on_mesh,
            first_id and int(first_id),
            window,
            overrides,
            strict,
        )
    )


def _source(
    case: CaseLike | Mapping[str, Curve] | LoadSet, settings: Settings, results: Path | None
) -> tuple[NamedCurves, list[Path]]:
    """The curves, and the case's file."""
    if isinstance(case, Curve):
        raise InputError('give the curve a name, as in {"front": curve}')
    named = case if isinstance(case, Mapping) and not isinstance(case, LoadSet) else {}
    # At its top a case holds only tables, text and numbers.
    is_own = any(isinstance(each, Curve | SurfaceLoad | tuple | list | np.ndarray) for each in named.values())
    if (is_own or isinstance(case, LoadSet)) and (settings or results):
        raise InputError("settings and results belong to a case; leave them out with curves of your own")
    if is_own:
        return NamedCurves(_own_curves(named)), []
    from blast2fe.case.read import read_case
    from blast2fe.workflow.cards.from_case import case_curves, loads_curves

    if isinstance(case, LoadSet):
        return loads_curves(case), []
    files = [Path(case)] if isinstance(case, str | PathLike) else []
    return case_curves(read_case(case, settings), results), files


def _own_curves(named: Mapping[str, object]) -> dict[str, Curve]:
    curves = {}
    for name, value in named.items():
        if not isinstance(curve := value.curve if isinstance(value, SurfaceLoad) else value, Curve):
            raise InputError(f"{name!r} is a {type(value).__name__}, and not a Curve; make it one")
        if not curve.impulse + curve.negative_impulse and (curve.pressure.any() or not curve.end):
            raise InputError(f"the curve {name} lasts no time; give it a duration, in s")
        curves[str(name)] = curve
    return curves


def _check_together(placing: list[str], has_mesh: bool, has_sets: bool, load_case: str | None) -> None:
    if placing and not has_mesh:
        raise InputError(f"--{placing[0]} needs your model; give it with --mesh")
    if "assign" in placing and has_sets:
        raise InputError("--assign finds each surface's faces itself; leave out either that or --surface")
    if "assign" in placing and load_case == "outward":
        raise InputError("--assign finds only outer faces; name the sets of the outward case with --surface")
    if "part" in placing and "assign" not in placing:
        raise InputError("--part limits --assign; to load a whole part, write --surface SURFACE=PART")


def _direction(given: Point, units: UnitSystem) -> Floats:
    """A unit vector, from an axis such as "-y" or from three numbers."""
    word = given.strip().lower() if isinstance(given, str) else ""
    if word.lstrip("+-") in ("x", "y", "z") and len(word) <= 2:
        return np.array([(axis == word[-1]) * (-1.0 if word[0] == "-" else 1.0) for axis in "xyz"])
    if (word and not any(map(str.isdigit, word))) or not (
        vector := options.point(given, "front", units)
    ).any():
        raise InputError(f"--front: {given!r} is no direction; write an axis such as -y, or X,Y,Z")
    vector /= np.abs(vector).max()
    return vector / float(np.linalg.norm(vector))
