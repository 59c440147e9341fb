"""Checks of a model that was built by hand, for slips that a solver would turn into plausible numbers."""

import math

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.materials.laws import Material, Steel
from blast2fe.model.analysis import Dynamic, Modal
from blast2fe.model.model import Model, has_static_loads
from blast2fe.model.sections import EmbeddedBar
from blast2fe.model.timing import timing_notices
from blast2fe.notices import Notice

# Of a bar, in m/s: rubber and soft clay have 30, and diamond 18,000. A modulus in MPa gives about 5.
SOUND_SPEEDS = (10.0, 20e3)
# A yield stress in MPa beside a modulus in Pa gives about 1e-9.
LEAST_YIELD_STRAIN = 1e-5


def plausibility_notices(model: Model) -> list[Notice]:
    """Refuse a valid model that no solver can answer, and flag one that is unlikely to be what was meant."""
    has_static = has_static_loads(model)
    is_dynamic, is_modal = isinstance(model.analysis, Dynamic), isinstance(model.analysis, Modal)
    # A wholly free model takes its static loads in the dynamic step.
    if has_static and not is_modal and (model.supports or not is_dynamic):
        _check_held(model)
    found = [*timing_notices(model), *filter(None, map(_unit_notice, model.materials))]
    has_histories = is_dynamic and (model.pressures or model.forces or model.initial_velocities)
    if not (is_modal or has_static or has_histories):
        found.append(Notice("model-unloaded", "The model has no load that its analysis applies."))
    return found


def _unit_notice(material: Material) -> Notice | None:
    speed = math.sqrt(material.modulus / material.density) if material.density else None
    if speed and not SOUND_SPEEDS[0] <= speed <= SOUND_SPEEDS[1]:
        text = f"The modulus and density of {material.name!r} give a sound speed of {speed:.3g} m/s."
        return Notice("material-not-si", text)
    if isinstance(material, Steel) and material.yield_stress < LEAST_YIELD_STRAIN * material.modulus:
        strain = material.yield_stress / material.modulus
        return Notice("material-not-si", f"{material.name!r} yields at a strain of {strain:.2g}.")
    return None


def _check_held(model: Model) -> None:
    """CalculiX solves a body that can move freely without a word, and moves it by kilometres."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    is_embedded = any(isinstance(section, EmbeddedBar) for section in model.sections.values())
    if model.springs or model.rigid_links or model.contacts or model.absorbing or is_embedded:
        return
    mesh, count = model.mesh, len(model.mesh.points)
    held, turns = np.zeros((count, 6), bool), np.zeros(count, bool)
    for support in model.supports:
        held[np.ix_(mesh.node_sets[support.node_set], np.array(support.dofs, int) - 1)] = True
    for block in mesh.blocks:
        turns[block.nodes] |= block.shape != "hex8"
    held[~turns, 3:] = False
    starts = np.concatenate([np.ravel(np.asarray(block.nodes)[:, :-1]) for block in mesh.blocks])
    ends = np.concatenate([np.ravel(np.asarray(block.nodes)[:, 1:]) for block in mesh.blocks])
    _, bodies = connected_components(coo_array((np.ones(len(ends)), (starts, ends)), (count, count)))
    points = np.asarray(mesh.points, float)
    points = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    supported = np.flatnonzero(held.any(axis=1))
    for body in np.unique(bodies[ends]):
        rows = supported[bodies[supported] == body]
        motions = _rigid_motions(points[rows])[held[rows]]
        if free := 6 - (np.linalg.matrix_rank(motions, tol=1e-7) if len(rows) else 0):
            raise InputError(
                f"the model's supports: they leave the body with node {np.argmax(bodies == body)} free to "
                f"slide or turn in {free} way{'s' * int(free > 1)}, so its static loads have no solution; "
                "hold more nodes or degrees of freedom"
            )


def _rigid_motions(points: Floats) -> Floats:
    """For each point, the motion of its six degrees of freedom under each of six rigid-body motions."""
    motions = np.tile(np.eye(6), (len(points), 1, 1))
    for axis, turn in enumerate(np.eye(3)):
        motions[:, :3, 3 + axis] = np.cross(turn, points)
    return motions
