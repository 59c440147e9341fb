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
    """A linear, isotropic material.

    Parameters
    ----------
    name : str
        For the deck.
    density : float
        kg/m³.
    modulus : float
        Young's, Pa.
    poisson : float
        Poisson's ratio.

    Examples
    --------
    >>> from blast2fe import Elastic
    >>> Elastic("concrete", density=2400, modulus=30e9, poisson=0.2).shear_modulus
    12500000000.0
    """


@dataclass(frozen=True)
class Rigid(Material):
    """A body that does not deform; its modulus only sets the contact stiffness."""


@dataclass(frozen=True)
class Steel(Material):
    """A bilinear, elastoplastic material.

    Parameters
    ----------
    name, density, modulus, poisson
        As for `Elastic`.
    yield_stress : float
        Pa. Include any increase for the rate of strain yourself.
    tangent_modulus : float
        The slope after yield, Pa.
    failure_strain : float or None
        The plastic strain at which it breaks.

    Examples
    --------
    >>> from blast2fe import Steel
    >>> Steel("S355", 7850, 210e9, 0.3, yield_stress=355e6, tangent_modulus=1e9).failure_strain is None
    True
    """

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
