"""Notices that several solvers' decks share."""

import numpy as np

from blast2fe.model import Beam, Dynamic, FibreBeam, Modal, Model
from blast2fe.model.gas import GasModel, MeshedCharge, PlaneInflow
from blast2fe.model.model import has_static_loads
from blast2fe.notices import Notice


def analysis_notices(model: Model) -> list[Notice]:
    """Notices of loads that the model has, but that its analysis does not apply as given."""
    analysis, found = model.analysis, []
    if isinstance(analysis, Dynamic):
        if analysis.mass_damping and model.initial_velocities:
            text = "Mass-proportional damping also slows bodies in flight; set the damping to zero."
            found.append(Notice("damping-slows-flight", text))
        return found
    modal = isinstance(analysis, Modal)
    if modal and has_static_loads(model):
        text = "The modes are those of the unloaded structure: gravity and static loads play no part."
        found.append(Notice("modes-unloaded", text))
    if model.pressures or model.forces or model.initial_velocities:
        kind = type(analysis).__name__.lower()
        text = f"A {kind} analysis leaves out the load histories and initial velocities."
        found.append(Notice("modes-unloaded", text) if modal else Notice("histories-left-out", text))
    return found


def one_moment(text: str, overstated: bool) -> Notice:
    """The notice for a section that is written as one plastic moment."""
    if overstated:
        return Notice("bending-strength-overstated", text)
    return Notice("material-law-simplified", text)


def no_suction(gas: GasModel, text: str) -> Notice:
    """The notice for a coupling that only pushes. It loses little of a wave that has no negative phase."""
    if gas.source is None or (isinstance(gas.source, PlaneInflow) and not gas.source.curve.negative_impulse):
        return Notice("gas-coupling-simplified", text)
    return Notice("gas-no-suction", text)


def unloaded_beams(gas: GasModel, parts: list[str], text: str) -> Notice:
    """The notice for beams that the flow cannot load. Those inside a closed building meet no air anyway."""
    assert gas.structure
    mesh = gas.structure.mesh
    beams = [part for part in parts if isinstance(gas.structure.sections[part], Beam | FibreBeam)]
    middles = [middle for part in beams for middle in mesh.points[mesh.block(part).nodes].mean(axis=1)]
    if all(any(box.holds(middle) for box in gas.envelope) for middle in middles):
        return Notice("gas-coupling-simplified", text)
    return Notice("gas-beams-unloaded", text)


def inflow_echo(gas: GasModel) -> list[Notice]:
    """A notice if the structure's echo returns from a prescribed inflow face within the positive phase."""
    fronts = [box.lower[0] for box in [*gas.envelope, *gas.obstacles] if box.upper[2] > 0]
    if gas.source is None or isinstance(gas.source, MeshedCharge) or not fronts:
        return []
    delay = 2 * (np.min(fronts) - gas.grid.bounds.lower[0]) / gas.air.sound_speed
    if delay >= gas.source.curve.duration:
        return []
    text = (
        f"The structure's echo comes back from the inflow face after {delay * 1e3:.3g} ms, within the "
        "positive phase; lengthen gas.upstream to check the later pressures."
    )
    return [Notice("gas-echoes", text)]
