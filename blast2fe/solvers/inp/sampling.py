"""Load histories on the implicit solver's own time steps, with their impulse kept.

An implicit solver sees a load only at the ends of its steps, and would lose much of a shock between two.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve

# Point values serve if they keep the impulse this closely; step means must come this close before scaling.
EXACT = 2e-4
CLOSE = 0.02
MOST_HALVINGS = 6


@dataclass(frozen=True)
class Sampling:
    """Curves that bend only at whole time steps after `start`, when the run begins."""

    start: float
    step: float
    delay: float  # of all loads, where the first comes within half a step of time zero
    curves: list[Curve]


def sample(curves: Sequence[Curve], time_step: float, from_zero: bool = False) -> Sampling:
    """Sample the curves at the longest step, from `time_step` down by halves, that keeps their impulses."""
    first = 0.0 if from_zero else min((c.arrival for c in curves if c.pressure.any()), default=0.0)
    points = [_point_values(curve, first, time_step) for curve in curves]
    if _within(points, curves, EXACT):
        return Sampling(first, time_step, 0.0, points)
    for halvings in range(MOST_HALVINGS + 1):
        step = time_step / 2**halvings
        start, delay = max(first - step / 2, 0.0), max(step / 2 - first, 0.0)
        means = [_step_means(curve.shifted(delay), start, step) for curve in curves]
        restored = [_restored(new, old) for new, old in zip(means, curves, strict=True)]
        # Scaling cannot bring back a brief suction that the means have lost altogether.
        if _within(means, curves, CLOSE) and _within(restored, curves, EXACT):
            break
    return Sampling(start, step, delay, restored)


def _within(new: Sequence[Curve], old: Sequence[Curve], tolerance: float) -> bool:
    return all(_error(*pair) < tolerance for pair in zip(new, old, strict=True))


def _grid(curve: Curve, start: float, step: float) -> Floats:
    first = max(math.floor((curve.arrival - start) / step) - 1, 0)
    return start + step * np.arange(first, max(math.ceil((curve.end - start) / step), first) + 2)


def _point_values(curve: Curve, start: float, step: float) -> Curve:
    times = _grid(curve, start, step)
    return _thinned(times, np.r_[0.0, curve.at(times[1:])])


def _step_means(curve: Curve, start: float, step: float) -> Curve:
    times = _grid(curve, start, step)
    means = np.diff(curve.impulse_until(times + step / 2)) / step
    return _thinned(times, np.r_[0.0, means[:-1], 0.0])


def _thinned(times: Floats, values: Floats) -> Curve:
    """The curve without the points that lie on a straight line."""
    bends = np.r_[True, np.abs(np.diff(values, 2)) > 1e-9 * np.abs(values).max(), True]
    return Curve(times[bends], values[bends])


def _error(new: Curve, old: Curve) -> float:
    """The worse relative error of the two impulses. The negative one's is over the larger of the two."""
    larger = max(old.impulse, old.negative_impulse) or 1.0
    positive = abs(new.impulse - old.impulse) / (old.impulse or larger)
    return max(positive, abs(new.negative_impulse - old.negative_impulse) / larger)


def _restored(new: Curve, old: Curve) -> Curve:
    """Give each phase back what it lost to the other in the step where they meet."""
    for _ in range(12):
        push = old.impulse / new.impulse if new.impulse else 1.0
        pull = old.negative_impulse / new.negative_impulse if new.negative_impulse else 1.0
        new = Curve(new.time, new.pressure * np.where(new.pressure > 0, push, pull))
    return new
