"""Loads, on the assembly's bricks and nodes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.curves import Curve
from blast2fe.errors import UnsupportedError
from blast2fe.model import NEGATIVE_SIDE, POSITIVE_SIDE, Faces, Model, Pushover
from blast2fe.model.mesh import SOLID_FACES
from blast2fe.solvers.calculix.assembly import Assembly, Dof, along
from blast2fe.solvers.inp.keywords import history_rows
from blast2fe.units import GRAVITY, UnitSystem


@dataclass
class StaticLoadCards:
    gravity: bool
    pressures: list[tuple[int, int, float]]  # element id, face number, pressure
    forces: dict[Dof, float]


def face_numbers(faces: Faces) -> Ints:
    """The bricks' face numbers: 1 for a shell's negative side, and 2 for its positive side."""
    return np.select([faces.side == NEGATIVE_SIDE, faces.side == POSITIVE_SIDE], [1, 2], faces.side)


def brick_faces(assembly: Assembly, faces: Faces) -> Faces:
    ids = np.concatenate([bricks.ids for bricks in assembly.bricks])
    nodes = np.vstack([bricks.nodes for bricks in assembly.bricks])
    order, numbers = np.argsort(ids), face_numbers(faces)
    owners = nodes[order[np.searchsorted(ids, faces.element, sorter=order)]]
    corners = np.take_along_axis(owners, np.array(SOLID_FACES["hex"])[numbers - 1], axis=1)
    return Faces(corners, faces.element, numbers)


def pressure_forces(assembly: Assembly, model: Model) -> dict[Dof, float]:
    """The static pressures as consistent nodal forces."""
    forces: dict[Dof, float] = defaultdict(float)
    points = np.array(assembly.points)
    for load in model.static_pressures:
        nodes, areas = brick_faces(assembly, model.mesh.surfaces[load.surface]).nodal_areas(points)
        _add(forces, nodes, -load.pressure * areas)
    return forces


def static_loads(assembly: Assembly, model: Model, beside_histories: bool) -> StaticLoadCards:
    """The static loads. Beside histories, which would replace them, pressures become nodal forces."""
    forces = pressure_forces(assembly, model) if beside_histories else defaultdict(float)
    for load in model.static_forces:
        nodes = model.mesh.node_sets[load.node_set]
        _add(forces, nodes, np.tile(load.force, (len(nodes), 1)))
    if model.gravity:
        for node, mass in assembly.lumped.items():
            forces[node, 2] -= mass * GRAVITY
    pressures: dict[tuple[int, int], float] = defaultdict(float)
    if not (beside_histories or isinstance(model.analysis, Pushover)):
        for pressure in model.static_pressures:
            faces = model.mesh.surfaces[pressure.surface]
            for face in zip(faces.element.tolist(), face_numbers(faces).tolist(), strict=True):
                pressures[face] += pressure.pressure
    on_faces = [(*face, value) for face, value in pressures.items()]
    return StaticLoadCards(model.gravity and bool(assembly.bricks), on_faces, dict(sorted(forces.items())))


def _add(forces: dict[Dof, float], nodes: Ints, vectors: Floats) -> None:
    for node, vector in zip(nodes, vectors, strict=True):
        for dof, force in along(node, vector):
            forces[dof] += force


def pressure_histories(model: Model, curves: Sequence[Curve], units: UnitSystem) -> list[dict[str, Any]]:
    loaded: dict[tuple[int, int], str] = {}
    histories = []
    for load, curve in zip(model.pressures, curves, strict=True):
        faces = model.mesh.surfaces[load.surface]
        numbers = face_numbers(faces)
        for face in zip(faces.element.tolist(), numbers.tolist(), strict=True):
            if loaded.setdefault(face, load.surface) != load.surface:
                raise UnsupportedError(
                    f"{loaded[face]} and {load.surface} load the same face of element {face[0]}, and "
                    "CalculiX keeps one history a face; add the curves on one surface"
                )
        sets = {number: faces.element[numbers == number] for number in np.unique(numbers).tolist()}
        rows = history_rows(curve, units, "pressure")
        histories.append({"name": load.surface, "rows": rows, "faces": sets})
    return histories


def force_histories(
    assembly: Assembly, model: Model, curves: Sequence[Curve], loaded: set[Dof], units: UnitSystem
) -> list[dict[str, Any]]:
    """The force histories. A node takes one load an axis, so one already `loaded` gets a tied twin."""
    histories = []
    for index, (load, curve) in enumerate(zip(model.forces, curves, strict=True), 1):
        axes = np.flatnonzero(load.direction).tolist()
        nodes = []
        for node in model.mesh.node_sets[load.node_set].tolist():
            carrier = node
            if any((node, axis) in loaded for axis in axes):
                carrier = assembly.node_at(node)
                for axis in axes:
                    assembly.tie((carrier, axis), [((node, axis), 1.0)])
            loaded |= {(carrier, axis) for axis in axes}
            nodes.append(carrier + 1)
        shares = {axis + 1: load.direction[axis] for axis in axes}
        rows = history_rows(curve, units, "force")
        histories.append(
            {"name": f"F{index}_{load.node_set}", "rows": rows, "nodes": nodes, "shares": shares}
        )
    return histories
