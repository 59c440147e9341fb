"""A building as a rigid block on its foundation's springs."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.sections.building import BuildingSection
from blast2fe.case.sections.foundation import FoundationSection
from blast2fe.loads.loadset import LoadSet
from blast2fe.notices import Notice
from blast2fe.response.rigid_block import RigidBlock, boxes_inertia
from blast2fe.structures.building.structure import layout_of
from blast2fe.structures.foundation.contact import contact_notices
from blast2fe.structures.foundation.springs import build_foundation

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
    block = RigidBlock(_inertia(building, below) + foundation.inertia, foundation.stiffness)
    foundation.tune(section, block.frequencies)
    plan = building.length, building.width
    for axis, (near, far) in enumerate((("front", "rear"), ("right", "left"))):
        net = loads.surfaces[near].curve + loads.surfaces[far].curve.scaled(-1.0)
        force = net.scaled(plan[1 - axis] * building.height)
        shear, moment = block.base_forces(foundation.damping, axis, force, below + building.height / 2)
        loads.warnings += contact_notices(section, axis, plan[axis], block.inertia[0], shear, moment)


def _inertia(building: BuildingSection, below: float) -> Floats:
    """The mass three times, and the moments of inertia about the middle of the base."""
    boxes = (np.array(plate.box) for plate in layout_of(building, solid=True).plates().values())
    centre = np.array([building.length / 2, building.width / 2, -below])
    return boxes_inertia(boxes, building.grade.density, centre)
