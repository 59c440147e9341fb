"""Released signatures of the loads face by face."""

from collections.abc import Sequence

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.loads.faces.exposure import State
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.loads.faces.notices import about_base, about_unlit
from blast2fe.notices import Notice


def about_shielded(
    facets: Facets, states: Ints, up: int, ground: float | None, sources: Sequence[Charge] | PlaneWave
) -> list[Notice]:
    """The notices about shielded faces, from their states alone."""
    solids, none = (states == State.SHIELDED) & ~facets.is_shell, np.zeros(len(states), bool)
    unlit = about_unlit(facets, solids, none, none, bool(solids.any()))
    return unlit + about_base(facets, states, up, ground, sources)
