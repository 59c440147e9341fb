"""Rankine-Hugoniot relations for a shock of overpressure `p` in still air at sea level (gamma = 1.4)."""

import numpy as np

from blast2fe.arrays import Values

AMBIENT_PRESSURE = 101_325.0
AMBIENT_DENSITY = 1.225
GAMMA = 1.4
SOUND_SPEED: float = (GAMMA * AMBIENT_PRESSURE / AMBIENT_DENSITY) ** 0.5


def front_speed(p: Values) -> Values:
    return SOUND_SPEED * np.sqrt(1 + 6 * p / (7 * AMBIENT_PRESSURE))


def particle_velocity(p: Values) -> Values:
    return p / (AMBIENT_DENSITY * front_speed(p))


def density(p: Values) -> Values:
    return AMBIENT_DENSITY * (7 * AMBIENT_PRESSURE + 6 * p) / (7 * AMBIENT_PRESSURE + p)


def dynamic_pressure(p: Values) -> Values:
    return 2.5 * p**2 / (7 * AMBIENT_PRESSURE + p)


def reflected_pressure(p: Values) -> Values:
    """The overpressure after normal reflection from a rigid wall.

    >>> round(reflected_pressure(30e3))
    67304
    """
    return 2 * p + (GAMMA + 1) * dynamic_pressure(p)


def reflected_sound_speed(p: Values) -> Values:
    """The speed of sound in the air at rest behind the reflected shock."""
    incident, reflected = AMBIENT_PRESSURE + p, AMBIENT_PRESSURE + reflected_pressure(p)
    compression = (6 * reflected + incident) / (reflected + 6 * incident)
    return np.sqrt(GAMMA * reflected / (density(p) * compression))
