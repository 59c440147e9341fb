"""A structure as a rigid block on a foundation's springs.

Arrays of six run along x, y and z, and then about them. An inertia is the mass three times, and then the
three moments of inertia.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.response.modal_history import modal_history

_STEPS_PER_PERIOD, _MOST_STEPS = 40, 4000


class BaseForces(NamedTuple):
    """The shear and the overturning moment at a structure's base."""

    shear: float
    moment: float


@dataclass(frozen=True, eq=False)
class RigidBlock:
    """Six uncoupled oscillators. An infinite stiffness is a fixed direction."""

    inertia: Floats
    stiffness: Floats

    @property
    def frequencies(self) -> Floats:
        """The six natural frequencies, in hertz."""
        return np.sqrt(self.stiffness / self.inertia) / (2 * np.pi)

    def base_forces(self, dashpots: Floats, axis: int, force: Curve, lever: float) -> BaseForces:
        """The peak reactions to a force along x (`axis` 0) or y (1), at the height `lever` above the base."""
        shear, turn = (
            peak_reaction(force, self.frequencies[i], dashpots[i] / self.inertia[i]) for i in (axis, 4 - axis)
        )
        return BaseForces(shear, turn * lever)


def boxes_inertia(boxes: Iterable[Floats], density: float, centre: Floats) -> Floats:
    """The inertia about `centre` of solid boxes, each given by its lower and upper corners.

    >>> boxes_inertia([np.array([[-1, -1, 0], [1, 1, 3]])], 1.0, np.zeros(3)).round(9).tolist()
    [12.0, 12.0, 12.0, 40.0, 40.0, 8.0]
    """
    total = np.zeros(6)
    for lower, upper in boxes:
        squares = ((lower + upper) / 2 - centre) ** 2 + (upper - lower) ** 2 / 12
        total += density * np.prod(upper - lower) * np.r_[1, 1, 1, squares.sum() - squares]
    return total


def points_inertia(masses: Floats, points: Floats, centre: Floats) -> Floats:
    """The inertia about `centre` of point masses."""
    squares = (points - centre) ** 2
    return masses @ np.hstack([np.ones_like(squares), squares.sum(axis=1, keepdims=True) - squares])


def peak_reaction(force: Curve, frequency: float, damping: float) -> float:
    """The greatest force in the spring and dashpot of an oscillator; `damping` is per unit of its mass."""
    if math.isinf(frequency):
        return 0.0
    start, end = force.time[0], force.time[-1] + 1 / frequency
    steps = min(math.ceil((end - start) * frequency * _STEPS_PER_PERIOD), _MOST_STEPS)
    time, step = np.linspace(start, end, steps + 1, retstep=True)
    means = (np.diff(force.impulse_until(time)) / step)[:, None]
    _, acceleration = modal_history(np.array([frequency]), np.array([[damping]]), means, float(step))
    return float(np.abs(means - acceleration).max())
