"""The results of a structural solver's run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from blast2fe.arrays import Floats

# Called with the fraction of the work that is done.
Progress: TypeAlias = Callable[[float], None]


@dataclass
class SolverResults:
    """What a solver's run gives back, in SI, under the names of the model's probes.

    Parameters
    ----------
    time : array
        s, or a pushover's load factor. Each history has a row for each entry; a static run has one.
    displacement, velocity, acceleration, reaction : dict of arrays
        Rows of x, y and z, in m, m/s, m/s² and N. Leave out what the solver does not give.
    stress : dict of arrays
        Rows of xx, yy, zz, xy, yz and zx, Pa. Tension is positive.
    periods : array
        Of a modal analysis, s.
    seconds : float
        How long the run took.
    """

    time: Floats = field(default_factory=lambda: np.zeros(0))
    displacement: dict[str, Floats] = field(default_factory=dict)
    velocity: dict[str, Floats] = field(default_factory=dict)
    acceleration: dict[str, Floats] = field(default_factory=dict)
    reaction: dict[str, Floats] = field(default_factory=dict)
    stress: dict[str, Floats] = field(default_factory=dict)
    periods: Floats = field(default_factory=lambda: np.zeros(0))
    seconds: float = 0.0

    def peak_displacement(self, probe: str) -> float:
        """The greatest length of a probe's displacement, m."""
        return float(np.linalg.norm(self.displacement[probe], axis=1).max())
