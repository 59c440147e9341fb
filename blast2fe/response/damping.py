"""Rayleigh damping, C = a M + b K, from ratios of critical damping."""

import math
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats


class RayleighFactors(NamedTuple):
    """The factors a, in 1/s, and b, in s."""

    mass: float
    stiffness: float


def mass_damping(ratio: float, period: float) -> float:
    """The mass factor that alone gives a mode of this period its damping ratio.

    >>> round(mass_damping(0.05, 2 * math.pi), 6)
    0.1
    """
    return 4 * math.pi * ratio / period


def rayleigh_factors(frequencies: Floats, ratios: Floats, damped_shares: Floats) -> RayleighFactors:
    """The factors that give two modes their ratios. `frequencies` are in hertz.

    `damped_shares` is the share of each mode's strain energy in the parts that the stiffness factor acts on.
    The first mode is met exactly, even where the second would need a negative factor.
    """
    omega = 2 * np.pi * frequencies
    wanted, lever = 2 * ratios * omega, damped_shares * omega**2
    stiffness = (wanted[1] - wanted[0]) / (lever[1] - lever[0]) if lever[1] > lever[0] else 0.0
    stiffness = min(max(stiffness, 0.0), wanted[0] / omega[0] ** 2)
    return RayleighFactors(float(wanted[0] - stiffness * lever[0]), float(stiffness))
