"""The reference case's soil and shelter, and the paper's equations written out again for SciPy."""

from dataclasses import replace

import numpy as np

from blast2fe.curves import Curve
from blast2fe.ground.layers import GroundLayer, Site
from blast2fe.ground.shelter import Shelter

SOIL = GroundLayer(0.0, 36.0, density=1900.0, modulus=38e6, viscosity=1.47e4, lateral_coefficient=0.9)
SHELTER = Shelter(12.0, 3.0, 2.0, 4.0, 0.3, 0.3, 0.3, modulus=30e9, density=2500.0, slab_ends="pinned")
WAVE = Curve.triangle(300e3, 0.05)


def uniform(tension=True, fixed_base=True, **changes):
    return Site((replace(SOIL, **changes),), tension, fixed_base)


def scipy_loads(cell, time, exponent=1.0, bed=30.0, **options):
    """The reference case's roof and floor design pressures by `solve_ivp`, without the product's code."""
    from scipy.integrate import solve_ivp

    roof, below = round(4 / cell), round(bed / cell)
    soil = np.r_[np.ones(roof), 0, 0, np.ones(below)]
    mass = 1900 * cell * (soil + np.r_[0, soil[:-1]]) / 2
    mass[roof : roof + 3] += 2500 * 0.3 / 2, 2 * 2500 * 0.3 * 2 / 3, 2500 * 0.3 / 2
    slab = 48 * 30e9 * 0.3**3 / 12 / 3**3 / 3
    count, dashpot = len(mass), soil * 1.47e4 / cell

    def stresses(state):
        shortening, closing = state[:count].copy(), state[count:].copy()
        shortening[:-1] -= state[1:count]
        closing[:-1] -= state[count + 1 :]
        strain = shortening / cell
        elastic = 38e6 * (strain if exponent == 1 else np.sign(strain) * np.abs(strain) ** exponent)
        elastic[roof : roof + 2] = slab * shortening[roof : roof + 2]
        return elastic, dashpot * closing

    def rates(now, state):
        stress = np.add(*stresses(state))
        force = -stress
        force[1:] += stress[:-1]
        force[0] += 300e3 * max(1 - now / 0.05, 0.0)
        return np.concatenate([state[count:], force / mass])

    run = solve_ivp(rates, (0, time[-1]), np.zeros(2 * count), t_eval=time, **options)
    elastic, viscous = np.array([stresses(state) for state in run.y.T]).transpose(1, 2, 0)
    return (elastic / 0.64 + viscous)[[roof - 1, roof + 2]]
