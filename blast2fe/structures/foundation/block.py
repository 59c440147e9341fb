"""A building as a rigid block on its foundation's springs."""

import math

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.sections.building import BuildingSection
from blast2fe.case.sections.foundation import FoundationSection
from blast2fe.curves import Curve
from blast2fe.loads.loadset import LoadSet
from blast2fe.notices import Notice
from blast2fe.response.modal_history import modal_history
from blast2fe.structures.building.structure import layout_of
from blast2fe.structures.foundation.contact import contact_notices
from blast2fe.structures.foundation.springs import build_foundation

_STEPS_PER_PERIOD, _MOST_STEPS = 40, 4000
# A raft's depth, over the building's height, from which its lever arm adds much to the rocking.
_DEEP = 0.25


def add_foundation(building: BuildingSection, section: FoundationSection, loads: LoadSet) -> None:
    """Add the springs, and say where the walls' loads would lift or slide the base."""
    foundation = build_foundation(section, building.length, building.width)
    loads.steps += foundation.steps
    loads.warnings += foundation.warnings
    below = building.basement.depth if building.basement else 0.0
    if section.raft and section.raft.embedment - below > _DEEP * building.height:
        text = "The springs act at the building's base: the lever arm of so deep a raft is left out."
        loads.warnings.append(Notice("deep-raft", text))
    inertia = _inertia(building, below) + foundation.inertia
    frequencies = np.sqrt(foundation.stiffness / inertia) / (2 * np.pi)
    foundation.tune(section, frequencies)
    plan = building.length, building.width
    for axis, (near, far) in enumerate((("front", "rear"), ("right", "left"))):
        net = loads.surfaces[near].curve + loads.surfaces[far].curve.scaled(-1.0)
        force = net.scaled(plan[1 - axis] * building.height)
        shear, turn = (
            _peak_reaction(force, frequencies[i], foundation.damping[i] / inertia[i])
            for i in (axis, 4 - axis)
        )
        moment = turn * (below + building.height / 2)
        loads.warnings += contact_notices(section, axis, plan[axis], inertia[0], shear, moment)


def _inertia(building: BuildingSection, below: float) -> Floats:
    """The mass three times, and the moments of inertia about the middle of the base."""
    total, centre = np.zeros(6), np.array([building.length / 2, building.width / 2, -below])
    for plate in layout_of(building, solid=True).plates().values():
        lower, upper = np.array(plate.box)
        squares = ((lower + upper) / 2 - centre) ** 2 + (upper - lower) ** 2 / 12
        total += building.grade.density * np.prod(upper - lower) * np.r_[1, 1, 1, squares.sum() - squares]
    return total


def _peak_reaction(force: Curve, frequency: float, damping: float) -> float:
    """The greatest force in the spring and dashpot of an oscillator; `damping` is per unit of its mass."""
    if math.isinf(frequency):
        return 0.0
    start, end = force.time[0], force.time[-1] + 1 / frequency
    steps = min(math.ceil((end - start) * frequency * _STEPS_PER_PERIOD), _MOST_STEPS)
    time, step = np.linspace(start, end, steps + 1, retstep=True)
    means = (np.diff(force.impulse_until(time)) / step)[:, None]
    _, acceleration = modal_history(np.array([frequency]), np.array([[damping]]), means, float(step))
    return float(np.abs(means - acceleration).max())
