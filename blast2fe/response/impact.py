"""Estimates for a rigid round body that falls on soil."""

import math
from typing import Literal

from blast2fe.ground.layers import GroundLayer
from blast2fe.units import GRAVITY

BodyShape = Literal["hemisphere", "sphere", "cylinder"]
# The stress at which the impedance of nonlinear soil is taken, in Pa.
REFERENCE_STRESS = 1e5


def body_volume(shape: BodyShape, diameter: float, height: float) -> float:
    """The body's volume. A sphere or a hemisphere fills two thirds of the cylinder round it."""
    return math.pi * diameter**2 / 4 * height * (1 if shape == "cylinder" else 2 / 3)


def fall_speed(drop: float) -> float:
    """The speed after a fall from rest, with no air drag.

    >>> round(fall_speed(5.0), 2)
    9.9
    """
    return math.sqrt(2 * GRAVITY * drop)


def impact_stress(soil: GroundLayer, speed: float) -> float:
    """The first stress under the body, ρ c v."""
    return soil.impedance(REFERENCE_STRESS) * speed


def impact_duration(soil: GroundLayer, mass: float, diameter: float, speed: float) -> float:
    """The time constant of the body on the soil's impedance, plus its fall through half its diameter."""
    force = impact_stress(soil, speed) * math.pi * diameter**2 / 4
    return mass * speed / force + diameter / 2 / speed
