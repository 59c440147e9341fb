"""The elastoplastic oscillator by SciPy's adaptive integrator, written apart from the product's."""

from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp


def extremes(mass, stiffness, resistance, curve, end, rebound=None, rtol=1e-8):
    """The greatest and least deflections. The spring force is a state, frozen while it yields."""
    rebound = resistance if rebound is None else rebound

    def rates(time, state):
        _, velocity, force = state
        yields = (force >= resistance and velocity > 0) or (force <= -rebound and velocity < 0)
        return velocity, (curve.at(time) - force) / mass, 0.0 if yields else stiffness * velocity

    period = 2 * np.pi * np.sqrt(mass / stiffness)
    scale = np.array([1.0, 1 / period, stiffness]) * resistance / stiffness
    state, turns = np.zeros(3), [0.0]
    corners = np.unique([*curve.time, end])
    for start, stop in pairwise(corners):
        run = solve_ivp(
            rates,
            (start, stop),
            state,
            rtol=rtol,
            atol=rtol * scale,
            events=lambda _, y: y[1],
            max_step=period / 8,
        )
        state = run.y[:, -1]
        turns += [turn[0] for turn in run.y_events[0]]
    return max(turns), min(turns)
