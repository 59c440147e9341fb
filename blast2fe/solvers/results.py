"""What a solver's run gives back, in SI, under the names of the model's probes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from blast2fe.arrays import Floats

# Called with the fraction of the work that is done.
Progress: TypeAlias = Callable[[float], None]


@dataclass
class SolverResults:
    """Histories have one row for each entry of `time`: one row in a static run, one a step in a pushover."""

    time: Floats = field(default_factory=lambda: np.zeros(0))  # a pushover's load factor
    displacement: dict[str, Floats] = field(default_factory=dict)  # x, y, z
    velocity: dict[str, Floats] = field(default_factory=dict)
    acceleration: dict[str, Floats] = field(default_factory=dict)  # where the solver gives it
    reaction: dict[str, Floats] = field(default_factory=dict)
    stress: dict[str, Floats] = field(default_factory=dict)  # xx, yy, zz, xy, yz, zx; tension positive
    periods: Floats = field(default_factory=lambda: np.zeros(0))
    seconds: float = 0.0

    def peak_displacement(self, probe: str) -> float:
        return float(np.linalg.norm(self.displacement[probe], axis=1).max())
