"""Friedlander's decay: p = peak (1 - t/T) exp(-b t/T)."""

import numpy as np

from blast2fe.arrays import Floats, Values
from blast2fe.curves import Curve

# Enough that straight segments keep the impulse within 0.1 % at any decay.
SEGMENTS = 64


def fullness(decay: Values) -> Values:
    """The impulse over peak times duration: a half for a triangle, less as the decay `b` grows.

    >>> round(float(fullness(1.0)), 4)
    0.3679
    """
    small = np.abs(decay) < 1e-4
    b = np.where(small, 1.0, decay)
    return np.where(small, 0.5 - decay / 6, (b + np.expm1(-b)) / b**2)[()]


def decay_for(target: Values) -> Values:
    """The decay whose `fullness` is `target`. It is negative above a half; below -1 the pulse would bulge."""
    # 1 / fullness is nearly straight in b, so secant-like corrections converge at once.
    decay = np.where(target < 0.25, 1 / target - 1.2, 1.4 * (1 / target - 2))
    for _ in range(6):
        slope = (1 / fullness(decay + 1e-3) - 1 / fullness(decay)) / 1e-3
        decay = decay + (1 / target - 1 / fullness(decay)) / slope
    return decay[()]


def sample_times(decay: float, segments: int = SEGMENTS) -> Floats:
    """Fractions of the duration, closest together where the pulse bends most."""
    rate = max(decay, 0.0) / 3 + 0.1
    times = -np.log1p(np.linspace(0, 1, segments + 1)[:-1] * np.expm1(-rate)) / rate
    return np.append(times, 1.0)


def friedlander(peak: float, duration: float, decay: float, negative_phase: bool = False) -> Curve:
    """The pulse from time zero; with `negative_phase`, until its suction has died away."""
    times = sample_times(decay)
    if negative_phase:
        times = np.r_[times, 1 + 12 / decay * sample_times(12.0)[1:]]
    pressure = peak * (1 - times) * np.exp(-decay * times)
    pressure[-1] = 0.0
    return Curve(duration * times, pressure)


def matching_impulse(peak: float, duration: float, impulse: float) -> Curve:
    """The pulse with this peak and impulse. An impulse above a triangle's gives a longer triangle."""
    target = impulse / (peak * duration)
    if target >= 0.5 - 1e-9:
        return Curve.triangle(peak, 2 * impulse / peak)
    return friedlander(peak, duration, float(decay_for(target)))
