"""A buried box, and the three masses and two springs that stand for it in the soil column."""

import math
from dataclasses import dataclass
from typing import Literal, TypeVar

from blast2fe.arrays import Floats

# A slab's mass factor and stiffness factor (Nguyen Van Hoi, Nguyen Duy Tuy and Nguyen Quang Trung).
SLAB_FACTORS = {"pinned": (1 / 2, 48.0), "fixed": (3 / 8, 192.0)}
# Turns a uniform load on a pinned beam into its midspan equivalent. The paper keeps it for fixed ends.
LOAD_FACTOR = 0.64

_Stress = TypeVar("_Stress", float, Floats)


@dataclass(frozen=True)
class Shelter:
    """A buried box, sized between mid-surfaces. The slabs span the width, over `spans - 1` inner walls."""

    length: float
    width: float
    height: float
    cover: float
    roof_thickness: float
    floor_thickness: float
    wall_thickness: float
    modulus: float
    density: float
    spans: int = 1
    slab_ends: Literal["pinned", "fixed"] = "fixed"

    @property
    def span(self) -> float:
        return self.width / self.spans

    @property
    def floor_depth(self) -> float:
        return self.cover + self.height

    @property
    def wall_mass(self) -> float:
        """The mass of the walls that carry the slabs, per unit plan area, in plane strain."""
        return (self.spans + 1) * self.density * self.wall_thickness * self.height / self.width

    @property
    def mass(self) -> float:
        """The mass of the whole box, per unit plan area."""
        end_walls = 2 * self.wall_thickness * self.height / self.length
        return self.wall_mass + self.density * (self.roof_thickness + self.floor_thickness + end_walls)

    def slab_mass(self, thickness: float) -> float:
        """A slab's equivalent mass per unit plan area."""
        return SLAB_FACTORS[self.slab_ends][0] * self.density * thickness

    def slab_stiffness(self, thickness: float) -> float:
        """K = k E J / l^3 for a strip of slab, per unit plan area."""
        return SLAB_FACTORS[self.slab_ends][1] * self.modulus * thickness**3 / 12 / self.span**4


def roof_period(shelter: Shelter) -> float:
    """The period of the bare roof slab."""
    thickness = shelter.roof_thickness
    return 2 * math.pi * math.sqrt(shelter.slab_mass(thickness) / shelter.slab_stiffness(thickness))


def design_pressure(elastic: _Stress, viscous: _Stress) -> _Stress:
    """The uniform design pressure on a slab, from the stress in the soil that touches it.

    >>> design_pressure(64e3, 5e3)
    105000.0
    """
    return elastic / LOAD_FACTOR + viscous
