"""Which of the loaded faces already have a pressure in an Abaqus or CalculiX deck."""

from collections.abc import Sequence

from blast2fe.arrays import Bools, Ints
from blast2fe.readers.usermesh import DeckPressure, pressed_elements
from blast2fe.solvers.include.job import IncludeJob


def pressed_faces(job: IncludeJob, faces: Ints, pressures: Sequence[DeckPressure]) -> Bools:
    """Whether each face's element has any of these pressures."""
    return pressed_elements(job.skin.mesh, pressures)[job.skin.elements[faces]]
