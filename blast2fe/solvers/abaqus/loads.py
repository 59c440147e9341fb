"""Surfaces, load histories and the static loads."""

from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.model import NEGATIVE_SIDE, POSITIVE_SIDE, Dynamic, EmbeddedBar, Faces, Model
from blast2fe.model.geostatic import holding_forces
from blast2fe.notices import Notice
from blast2fe.solvers.inp.keywords import history_rows, number
from blast2fe.units import GRAVITY, UnitSystem


def face_sets(faces: Faces) -> dict[str, Ints]:
    """Element ids by Abaqus's name for their face."""
    names = {POSITIVE_SIDE: "SPOS", NEGATIVE_SIDE: "SNEG"}
    sides = np.unique(faces.side).tolist()
    return {names.get(side, f"S{side}"): faces.element[faces.side == side] for side in sides}


def load_context(model: Model, units: UnitSystem) -> dict[str, Any]:
    context: dict[str, Any] = {
        "surfaces": {name: face_sets(faces) for name, faces in model.mesh.surfaces.items() if len(faces)},
        "gravity": GRAVITY,
        "pressures": [],
        "forces": [],
    }
    forces = _nodal_forces(model)
    if isinstance(model.analysis, Dynamic):
        end = model.analysis.end_time
        forces += holding_forces(model)
        context["pressures"] = [
            (load, history_rows(load.curve.for_deck(end), units, "pressure")) for load in model.pressures
        ]
        context["forces"] = [
            (load, history_rows(load.curve.for_deck(end), units, "force")) for load in model.forces
        ]
    size = units.size("force")
    loaded = np.argwhere(np.abs(forces) > 1e-12 * np.abs(forces).max(initial=0.0))
    context["static_forces"] = "\n".join(
        f"{n + 1}, {a + 1}, {number(forces[n, a] / size)}" for n, a in loaded
    )
    return context


def _nodal_forces(model: Model) -> Floats:
    forces = np.zeros_like(model.mesh.points)
    for load in model.static_forces:
        forces[model.mesh.node_sets[load.node_set]] += load.force
    if model.gravity:
        for mass in model.masses:
            forces[mass.node, 2] -= GRAVITY * mass.mass
    return forces


def contact_context(model: Model, warnings: list[Notice]) -> dict[str, Any]:
    """General contact between every two of the parts, and of each with itself."""
    pairs = []
    for index, contact in enumerate(model.contacts, 1):
        faced = [part for part in contact.parts if model.mesh.block(part).shape != "line2"]
        for part in (part for part in contact.parts if part not in faced):
            text = f"In Abaqus the beams or bars of {part} take no part in contact."
            embedded = isinstance(model.sections[part], EmbeddedBar)
            warnings.append(
                Notice("bars-not-in-contact", text) if embedded else Notice("beams-not-struck", text)
            )
        pairs += [(index, *pair) for pair in combinations_with_replacement(faced, 2)]
    return {"contact_pairs": pairs, "struck": list(dict.fromkeys(p for _, *pair in pairs for p in pair))}
