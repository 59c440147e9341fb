"""Uniaxial laws of cracking and crushing concrete, softened over one element (the crack band)."""

from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.materials.laws import Concrete

# Crushing takes this many times the energy of cracking. Tests scatter widely about it.
CRUSHING_RATIO = 250.0
# Of the strength: where compression leaves the straight line, and what is left when all is spent.
ELASTIC_LIMIT = 0.4
RESIDUAL = 0.01
# The share of the inelastic strain that stays after unloading; lost stiffness accounts for the rest.
PERMANENT_IN_COMPRESSION = 0.7
PERMANENT_IN_TENSION = 0.1
GREATEST_DAMAGE = 0.95


class Law(NamedTuple):
    """Positive stress, and the fraction of stiffness lost, against the strain beyond stress / modulus."""

    stress: Floats
    inelastic_strain: Floats
    damage: Floats


def tension(concrete: Concrete, element_size: float) -> Law:
    """Exponential softening that spends the fracture energy in one element, whatever its size."""
    fraction = np.geomspace(1.0, RESIDUAL, 9)
    opening = -np.log(fraction) + 0.0
    stress = concrete.tensile_strength * fraction
    strain = opening * concrete.fracture_energy / element_size / np.trapezoid(stress, opening)
    return _damaged(concrete, stress, strain, PERMANENT_IN_TENSION)


def compression(concrete: Concrete, element_size: float) -> Law:
    """A parabola up to the strength, then a straight fall that spends the crushing energy in one element."""
    strength = concrete.compressive_strength
    at_peak = max(peak_strain(strength) - strength / concrete.modulus, 2e-4)
    rise, fall = np.linspace(0, 1, 6), np.linspace(0, 1, 6)[1:]
    fraction = np.r_[1 - (1 - ELASTIC_LIMIT) * (1 - rise) ** 2, 1 - (1 - RESIDUAL) * fall]
    softening = 2 * CRUSHING_RATIO * concrete.fracture_energy / (element_size * strength * (1 + RESIDUAL))
    strain = np.r_[at_peak * rise, at_peak + softening * fall]
    return _damaged(concrete, strength * fraction, strain, PERMANENT_IN_COMPRESSION)


def peak_strain(strength: float) -> float:
    """The strain at the compressive strength (EN 1992-1-1, table 3.1).

    >>> round(1e3 * peak_strain(38e6), 1)
    2.2
    """
    return min(0.7 * (strength / 1e6) ** 0.31, 2.8) / 1e3


def _damaged(concrete: Concrete, stress: Floats, strain: Floats, permanent: float) -> Law:
    recovered = (1 - permanent) * strain
    damage = recovered / (recovered + stress / concrete.modulus)
    return Law(stress, strain, np.minimum(damage, GREATEST_DAMAGE))
