"""The notice that a base without piles would lift or slide, which its linear springs cannot show."""

import numpy as np

from blast2fe.case.sections.foundation import FoundationSection
from blast2fe.ground.foundation import sliding_ratio, uplift_ratio
from blast2fe.notices import Notice
from blast2fe.units import GRAVITY


def contact_notices(
    section: FoundationSection, axis: int, side: float, mass: float, shear: float, moment: float
) -> list[Notice]:
    """A notice if the peak `shear` or `moment` of a load along `axis` would slide or lift the base.

    `side` is the structure's size along that axis.
    """
    if section.piles:
        return []
    raft, found = section.raft, []
    side = ((raft.length, raft.width)[axis] if raft else None) or side
    # Without a raft, a direction that is given no spring is fixed.
    sprung = np.isin([axis, 4 - axis], list(section.springs.given()) if section.springs else []) | bool(raft)
    weight = GRAVITY * mass
    if sprung[1] and (lift := uplift_ratio(moment, weight, side)) > 1:
        found.append(f"its overturning moment is {lift:.2g} times the one that lifts a quarter of it")
    if sprung[0] and not (raft and raft.embedment) and (slip := sliding_ratio(shear, weight)) > 1:
        found.append(f"its shear is {slip:.2g} times the friction under it")
    text = f"The base's springs neither lift off nor slide, but along {'xy'[axis]} {' and '.join(found)}."
    return [Notice("base-lifts-or-slides", text)] if found else []
