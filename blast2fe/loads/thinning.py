"""A densely sampled history as a curve of few points."""

from itertools import pairwise

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve

# A curve keeps enough points to stay within this share of its peak.
CURVE_TOLERANCE = 5e-4


def thinned(time: Floats, pressure: Floats) -> Curve:
    """The history with only the points that shape it (Douglas and Peucker's rule).

    `time` must rise strictly. The peak is kept, and so is the last point before the pressure arrives.

    >>> time = np.linspace(0, 4, 401)
    >>> thinned(time, np.maximum(1 - abs(time - 2), 0)).time.tolist()
    [0.0, 1.0, 2.0, 3.0, 4.0]
    """
    tolerance = CURVE_TOLERANCE * np.abs(pressure).max()
    pressure = np.where(np.abs(pressure) > tolerance / 10, pressure, 0.0)
    before = max(int(np.argmax(pressure != 0)) - 1, 0)
    kept = sorted({0, before, int(pressure.argmax()), len(time) - 1})
    pending = list(pairwise(kept))
    while pending:
        first, last = pending.pop()
        chord = np.interp(time[first:last], time[[first, last]], pressure[[first, last]])
        errors = np.abs(pressure[first:last] - chord)
        if errors.max() > tolerance:
            kept.append(worst := first + int(errors.argmax()))
            pending += [(first, worst), (worst, last)]
    kept.sort()
    return Curve(time[kept], pressure[kept])
