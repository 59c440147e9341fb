"""Whether a base without piles keeps its hold on the ground, as its linear springs assume."""

import numpy as np

from blast2fe.case.sections.foundation import FoundationSection
from blast2fe.notices import Notice
from blast2fe.units import GRAVITY

# The resultant's distance from the centre, over the base's side, at which a quarter of the base has lifted.
LIFTING_ECCENTRICITY = 0.25
# Concrete cast on sand or gravel: tan 30°.
FRICTION = 0.58


def contact_notices(
    section: FoundationSection, axis: int, side: float, mass: float, shear: float, moment: float
) -> list[Notice]:
    """For the peak `shear` and `moment` of a load along `axis`, on which the structure is `side` long."""
    if section.piles:
        return []
    raft, found = section.raft, []
    side = ((raft.length, raft.width)[axis] if raft else None) or side
    # Without a raft, a direction that is given no spring is fixed.
    sprung = np.isin([axis, 4 - axis], list(section.springs.given()) if section.springs else []) | bool(raft)
    weight = GRAVITY * mass
    if sprung[1] and (lift := moment / (weight * side * LIFTING_ECCENTRICITY)) > 1:
        found.append(f"its overturning moment is {lift:.2g} times the one that lifts a quarter of it")
    if sprung[0] and not (raft and raft.embedment) and (slip := shear / (FRICTION * weight)) > 1:
        found.append(f"its shear is {slip:.2g} times the friction under it")
    text = f"The base's springs neither lift off nor slide, but along {'xy'[axis]} {' and '.join(found)}."
    return [Notice("base-lifts-or-slides", text)] if found else []
