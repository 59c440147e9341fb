"""Ground shock that the air blast induces (UFC 3-340-02, sections 2-21.2 and 2-24.3), in SI."""

import math
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats

RISE_TIME = 1e-3


class GroundMotion(NamedTuple):
    """The peak displacement, velocity and acceleration in one direction."""

    displacement: float
    velocity: float
    acceleration: float


def vertical_motion(peak: float, impulse: float, impedance: float, stiff: bool = False) -> GroundMotion:
    """The ground surface's motion (equations 2-74 to 2-76). `stiff` is for saturated soil and rock.

    The velocity rises in 1 ms, and 20 % is added for the shape of the rise. The standard's constant 100
    is that 1.2 / 0.001 s over 12 in/ft. Saturated soil and rock double the acceleration.

    >>> vertical_motion(peak=100e3, impulse=1e3, impedance=1e6)
    GroundMotion(displacement=0.001, velocity=0.1, acceleration=120.0)
    """
    velocity = peak / impedance
    return GroundMotion(impulse / impedance, velocity, (2.4 if stiff else 1.2) * velocity / RISE_TIME)


def horizontal_motion(vertical: GroundMotion, soil_speed: float, front_speed: float) -> GroundMotion:
    """The vertical motion times tan(asin(Cp / U)), and never more than it (equations 2-77 to 2-79).

    >>> round(horizontal_motion(GroundMotion(1, 1, 1), soil_speed=300, front_speed=500).velocity, 2)
    0.75
    """
    share = math.tan(math.asin(min(soil_speed / front_speed, math.sqrt(0.5))))
    return GroundMotion(*(share * value for value in vertical))


def shock_spectrum(motion: GroundMotion, frequency: Floats) -> Floats:
    """The peak acceleration of elastic equipment: the envelope of D, 1.5 V and 2 A (section 2-24.3).

    >>> shock_spectrum(GroundMotion(0.001, 0.1, 120.0), np.array([1.0, 100.0, 1000.0])).round(2).tolist()
    [0.04, 94.25, 240.0]
    """
    circular = 2 * np.pi * frequency
    soft = np.minimum(motion.displacement * circular**2, 1.5 * motion.velocity * circular)
    return np.minimum(soft, 2 * motion.acceleration)
