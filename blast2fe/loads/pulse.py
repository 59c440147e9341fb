"""A design pulse of a few straight lines, for one case or for whole arrays of them."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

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

    def load(self) -> SurfaceLoad:
        """The curve of a single case."""
        points = [(float(time), float(pressure)) for time, pressure in self.points]
        if self.suction:
            start, peak, duration = map(float, self.suction)
            points += [(start, 0.0), (start + duration / 4, -peak), (start + duration, 0.0)]
        times, pressures = zip(*dict.fromkeys(points), strict=True)
        return SurfaceLoad(Curve(times, pressures).shifted(float(self.arrival)), self.steps)
