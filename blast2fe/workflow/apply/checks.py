"""What `apply` refuses or warns of, before it works out any load."""

from collections.abc import Sequence
from pathlib import Path

from blast2fe.errors import InputError, UnsupportedError
from blast2fe.loads.faces.checks import check_height, enclosing_face, has_usual_size
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.loads.faces.loading import FaceOptions
from blast2fe.loads.window import TimeWindow
from blast2fe.notices import Notice
from blast2fe.readers.skin import Skin
from blast2fe.solvers.table import SOLVERS, has_ability, solver_names
from blast2fe.units import UnitSystem
from blast2fe.workflow.apply.inputs import Sources
from blast2fe.workflow.apply.mesh_file import writer_for
from blast2fe.workflow.options import check_first_id

_SUFFIXES = {"plot": (".png", ".svg"), "vtu": (".vtu", ".pvd"), "report": (".html",)}


def check_request(
    sources: Sources,
    method: FaceOptions,
    solver: str,
    native: bool,
    first_id: int | None,
    extras: dict[str, Path],
) -> None:
    """Refuse options that do not go together."""
    if native and not has_ability(solver, "native"):
        others = " or ".join(solver_names("native"))
        raise UnsupportedError(f"--native: {solver} has no blast load of its own; write for {others}")
    if native and (isinstance(sources, PlaneWave) or method.clearing):
        raise UnsupportedError("--native: the solvers' own blast loads have no plane wave and no clearing")
    if native:
        SOLVERS[solver].check_native(method.negative_phase)
    check_first_id(first_id)
    if "mesh" in extras:
        writer_for(extras["mesh"], SOLVERS[solver])
    for name, suffixes in _SUFFIXES.items():
        if name in extras and extras[name].suffix.lower() not in suffixes:
            raise InputError(f"{extras[name]}: end the {name} file's name in {' or '.join(suffixes)}")


def check_native(window: TimeWindow, has_context: bool) -> None:
    """Refuse a time window or a context with a solver's own blast load."""
    if has_context:
        raise UnsupportedError("--native: the solver's own blast load knows no shadows; leave --context out")
    if window.start_at_arrival:
        raise UnsupportedError(
            "--native: the solver works out its own arrival times, so --start-at-arrival could take the "
            "front off its pulse; leave one of the two out"
        )
    if window.end_time is not None:
        raise UnsupportedError(
            "--native: the solver's own blast load is written whole; leave --end-time out, and end the "
            "analysis at that time instead"
        )


def size_notice(facets: Facets, units: UnitSystem) -> Notice | None:
    """A notice if the mesh's size suggests other units."""
    if has_usual_size(facets):
        return None
    return Notice(
        "mesh-size-unusual",
        f"With --units {units.name} the mesh is {facets.size:.4g} m across, which suggests the wrong units; "
        "check --units.",
        "unsafe",  # stated, so that the code's general cure is not added to this more exact one
    )


def check_charges(charges: Sequence[Charge], skin: Skin, facets: Facets, method: FaceOptions) -> None:
    """Refuse a charge that is under the ground or inside a solid."""
    for charge in charges:
        check_height(charge, facets, method.up, method.ground)
        if (face := enclosing_face(charge, facets, method.up)) is not None:
            raise InputError(
                f"{skin.mesh.files[0]}: the charge is inside a solid, near element "
                f"{skin.mesh.element_ids[skin.elements[face]]}; move it with --at, or if that solid is "
                "air, leave its part out with --ignore"
            )
