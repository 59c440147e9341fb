"""Which of the loaded faces already have a pressure in an Abaqus or CalculiX deck."""

from collections.abc import Sequence

import numpy as np

from blast2fe.arrays import Bools, Ints
from blast2fe.readers.usermesh import DeckPressure
from blast2fe.solvers.include.job import IncludeJob


def pressed_faces(job: IncludeJob, faces: Ints, pressures: Sequence[DeckPressure]) -> Bools:
    """Whether each face's element has any pressure. One on an unknown set may be on all."""
    pressed = np.zeros(job.skin.mesh.element_count, bool)
    for pressure in pressures:
        pressed[slice(None) if pressure.elements is None else pressure.elements] = True
    return pressed[job.skin.elements[faces]]
