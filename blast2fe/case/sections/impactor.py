"""[impactor]: a rigid body that falls on the ground."""

from typing import Self

from pydantic import model_validator

from blast2fe.case.fields import Density, Length, Mass, Section, Speed
from blast2fe.errors import InputError
from blast2fe.response.impact import BodyShape, body_volume, fall_speed

# Nothing falls faster, and the soil laws hold only for slow impacts.
GREATEST_SPEED = 300.0


class ImpactorSection(Section):
    """It falls at x = y = 0 on the soil of [soil], over the middle of the shelter of [buried], if any.

    The main model has Lagrangian soil. Add [gas] for one with ALE or structured ALE soil as well.
    """

    shape: BodyShape = "hemisphere"
    """A hemisphere falls dome first, and a cylinder on its end."""
    diameter: Length
    """In plan."""
    length: Length | None = None
    """Of a cylinder. Default: its diameter."""
    mass: Mass | None = None
    """Give this or `density`."""
    density: Density | None = None
    """Give this or `mass`."""
    speed: Speed | None = None
    """As it meets the ground. Give this or `drop`."""
    drop: Length | None = None
    """The height that it falls from, with no air drag."""
    soil_width: Length | None = None
    """Of the square block of Lagrangian soil. Default: three diameters, or half the shelter, on each side."""
    soil_depth: Length | None = None
    """Of that block. Default: the same margin under the shelter or the ground, within the layers."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for one, other in (("mass", "density"), ("speed", "drop")):
            if (getattr(self, one) is None) == (getattr(self, other) is None):
                raise InputError(f"give either {one} or {other}")
        if self.length and self.shape != "cylinder":
            raise InputError(f"a {self.shape} has no length; remove it")
        if self.impact_speed > GREATEST_SPEED:
            raise InputError(f"this models falling bodies, up to {GREATEST_SPEED:.0f} m/s; check the speed")
        return self

    @property
    def height(self) -> float:
        return self.diameter / 2 if self.shape == "hemisphere" else self.length or self.diameter

    @property
    def total_mass(self) -> float:
        return self.mass or body_volume(self.shape, self.diameter, self.height) * (self.density or 0.0)

    @property
    def impact_speed(self) -> float:
        return self.speed or fall_speed(self.drop or 0.0)
