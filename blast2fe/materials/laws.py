"""Materials as solvers see them.

Strengths already include any dynamic increase factor, so decks switch the solvers' own rate effects off.
"""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Material:
    name: str
    density: float
    modulus: float
    poisson: float

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))

    @property
    def constrained_modulus(self) -> float:
        return 2 * self.shear_modulus * (1 - self.poisson) / (1 - 2 * self.poisson)


@dataclass(frozen=True)
class Elastic(Material):
    """Linear and isotropic."""


@dataclass(frozen=True)
class Rigid(Material):
    """A body that does not deform; its modulus only sets the contact stiffness."""


@dataclass(frozen=True)
class Steel(Material):
    """Bilinear and elastoplastic. `failure_strain` is the plastic strain at which it breaks."""

    yield_stress: float
    tangent_modulus: float
    failure_strain: float | None = None


@dataclass(frozen=True)
class Concrete(Material):
    """Concrete that cracks and crushes. `solid_law` chooses among LS-DYNA's models for solids."""

    compressive_strength: float
    tensile_strength: float
    fracture_energy: float
    aggregate_size: float = 0.016
    solid_law: Literal["cscm", "winfrith"] = "cscm"
    erodes: bool = True
    debris: bool = False  # eroded solids live on as discrete spheres


@dataclass(frozen=True)
class Soil(Material):
    """Mohr-Coulomb soil, with angles in radians."""

    friction_angle: float
    cohesion: float
    dilation_angle: float = 0.0
