"""A design pulse of a few straight lines, for one case or for arrays of them."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Values
from blast2fe.curves import Curve
from blast2fe.findings import Step
from blast2fe.loads.loadset import SurfaceLoad


class Suction(NamedTuple):
    """A triangular negative phase that peaks a quarter of the way through (UFC 3-340-02, section 2-15.2)."""

    start: Values  # after the arrival
    peak: Values
    duration: Values

    @property
    def impulse(self) -> Values:
        return self.peak * self.duration / 2


@dataclass(frozen=True)
class Pulse:
    """A positive phase of straight lines, with its suction if it has one, and its working."""

    arrival: Values
    peak: Values
    points: list[tuple[Values, Values]]  # (time after the arrival, pressure) of the positive phase
    steps: list[Step]
    suction: Suction | None = None

    @property
    def duration(self) -> Values:
        return self.points[-1][0]

    @property
    def impulse(self) -> Values:
        return sum((t2 - t1) * (p1 + p2) / 2 for (t1, p1), (t2, p2) in pairwise(self.points))

    @property
    def all_points(self) -> list[tuple[Values, Values]]:
        """The (time after the arrival, pressure) of both phases."""
        if not self.suction:
            return self.points
        start, peak, duration = self.suction
        return [*self.points, (start, 0.0), (start + duration / 4, -peak), (start + duration, 0.0)]

    def measures(self) -> dict[str, Values]:
        """What the `Curve` attributes of these names would be, for arrays of cases."""
        duration = self.duration
        for time, pressure in self.points[-2:0:-1]:
            # A curve's pulse ends where it first returns to zero.
            duration = np.where(pressure == 0, time, duration)
        suction = self.suction or Suction(0.0, 0.0, 0.0)
        return {
            "peak": np.max(np.broadcast_arrays(*(pressure for _, pressure in self.points)), axis=0),
            "impulse": self.impulse,
            "arrival": self.arrival,
            "duration": duration,
            "negative_peak": suction.peak,
            "negative_impulse": suction.impulse,
        }

    def load(self) -> SurfaceLoad:
        """The curve of a single case."""
        points = [(float(time), float(pressure)) for time, pressure in self.all_points]
        times, pressures = zip(*dict.fromkeys(points), strict=True)
        return SurfaceLoad(Curve(times, pressures).shifted(float(self.arrival)), self.steps)
