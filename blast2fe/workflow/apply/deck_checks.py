"""What a deck says of its own units and analysis, against the load that is asked for."""

import math

from blast2fe.errors import InputError
from blast2fe.loads.faces.loading import FaceLoads
from blast2fe.notices import Notice
from blast2fe.readers.upright import with_up_notices
from blast2fe.readers.usermesh import DeclaredUnits, UserMesh
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.protocol import Solver
from blast2fe.units import UNIT_SYSTEMS, UnitSystem

# The shares of a pulse's impulse that a time increment may miss before it is worth a notice, and unsafe.
_COARSE, _TOO_COARSE = 0.05, 0.2


def check_units(mesh: UserMesh, units: UnitSystem, solver: Solver) -> list[Notice]:
    """Refuse units that a card contradicts. A model for another solver need share only the length."""
    same_solver = mesh.format == solver.include_format.mesh_format
    warnings = []
    for declared in mesh.setup.units:
        if not (differing := _differing(declared, units)):
            if declared.on_card and len(declared.sizes) < 3:
                text = f"{declared.where}: not all of {declared.text!r} could be compared with --units."
                warnings.append(Notice("units-unread", text))
            continue
        fitting = [name for name, system in UNIT_SYSTEMS.items() if not _differing(declared, system)]
        named = fitting[0] if len(fitting) == 1 else declared.text
        source = (
            "the deck declares"
            if declared.on_card
            else "a comment gives"
            if mesh.own_ids
            else "the file gives"
        )
        text = f"{declared.where}: {source} its units as {named}, but --units is {units.name}"
        if declared.on_card and (same_solver or "length" in differing):
            cure = (
                f"give --units {' or '.join(fitting)}" if fitting else "convert the model to one of --units"
            )
            raise InputError(f"{text}; {cure}, or correct the card")
        warnings.append(Notice("units-differ", f"{text}."))
    return list({notice.code: notice for notice in reversed(warnings)}.values())


def _differing(declared: DeclaredUnits, units: UnitSystem) -> list[str]:
    sizes = {"length": units.length, "mass": units.mass, "time": units.time}
    sizes["force"] = units.mass * units.length / units.time**2
    # Users round their conversion factors.
    return [
        kind for kind, size in declared.sizes.items() if not math.isclose(size, sizes[kind], rel_tol=0.02)
    ]


def mesh_notices(labels: Labels, up: int) -> list[Notice]:
    """The reader's notices that hold for these loads, and one if the mesh seems to lie on its side."""
    # Plane elements take no pressure in their own deck, but are shells in any other.
    needless = {"plane-elements"} if not labels.as_written else set()
    return [notice for notice in with_up_notices(labels.mesh, "xyz"[up]) if notice.code not in needless]


def setup_notices(labels: Labels, loads: FaceLoads, units: UnitSystem) -> list[Notice]:
    """A notice for each of the deck's own cards that would spoil the load."""
    setup, warnings = labels.mesh.setup, []
    if not labels.own_deck:
        return []
    if setup.blast_loads:
        text = (
            f"{setup.blast_loads[0]}: the deck already holds a blast load, and the solver will apply both; "
            "take the old one out unless you mean to add them."
        )
        warnings.append(Notice("second-blast-load", text))
    if setup.end_time:
        warnings += _ends_early(setup.end_time * units.time, loads)
    if setup.blast_step < len(setup.steps):
        step = setup.steps[setup.blast_step]
        if not step.dynamic:
            text = f"{step.where}: the step that includes the blast is not dynamic, so nothing has inertia."
            warnings.append(Notice("step-not-dynamic", text))
        elif step.increment:
            warnings += _samples_coarsely(step.increment * units.time, loads)
    return warnings


def _ends_early(end: float, loads: FaceLoads) -> list[Notice]:
    pulses = [wave.curves for wave in loads.waves]
    last = max(curves.arrivals.max() for curves in pulses)
    passed = max((curves.arrivals + 2 * curves.widths[curves.curve]).max() for curves in pulses)
    # A deck may end just where its load is cut off, to the digits that it has.
    passed = min(passed, loads.cut.time * (1 - 1e-6)) if loads.cut else passed
    if end >= passed:
        return []
    event = f"reaches the last face {last * 1e3:.4g}" if end <= last else f"pushes until {passed * 1e3:.4g}"
    text = (
        f"The deck's analysis ends at {end * 1e3:.4g} ms, but the wave {event} ms after time zero; "
        "lengthen the analysis."
    )
    return [Notice("analysis-too-short", text)]


def _samples_coarsely(increment: float, loads: FaceLoads) -> list[Notice]:
    width = loads.shortest_pulse
    missed = min(increment / 2 / width, 1.0)
    text = (
        f"The dynamic step's increment may be {increment * 1e3:.4g} ms, which can miss {missed:.0%} of a "
        f"face's impulse; {width / 25 * 1e3:.3g} ms samples it within 2 %."
    )
    if missed > _TOO_COARSE:
        return [Notice("increment-too-long", text)]
    return [Notice("increment-coarse", text)] if missed > _COARSE else []
