"""The head stiffness of one solid round pile, fixed in its cap."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from blast2fe.errors import RangeError
from blast2fe.ground.foundation.halfspace import HalfSpace

# Novak and Beredugo's soil reactions for each metre of pile, as multiples of the shear modulus.
AXIAL_BED, LATERAL_BED, ROCKING_BED = 2.7, 4.0, 2.5
PILE_POISSON = 0.2


@dataclass(frozen=True)
class Pile:
    """A solid round pile. `length` includes `free_length`, which stands clear of the soil."""

    diameter: float
    length: float
    modulus: float
    free_length: float = 0.0
    tip_soil: HalfSpace | None = None

    @property
    def radius(self) -> float:
        return self.diameter / 2

    @property
    def embedded(self) -> float:
        return self.length - self.free_length

    @property
    def ea(self) -> float:
        return self.modulus * math.pi * self.radius**2

    @property
    def ei(self) -> float:
        return self.ea * self.radius**2 / 4

    def tip_spring(self, soil: HalfSpace) -> float:
        """The stiffness under the tip, as a rigid punch: Gb r Cb, with Cb = 4/(1 − ν)."""
        below = self.tip_soil or soil
        return 4 * below.shear_modulus * self.radius / (1 - below.poisson)


class PileStiffness(NamedTuple):
    """The stiffnesses of one pile's head."""

    axial: float
    lateral: float
    rocking: float
    torsion: float


def winkler_stiffness(pile: Pile, soil: HalfSpace) -> PileStiffness:
    """The head stiffnesses, from the exact solutions for a rod and a beam on a bed of springs."""
    shear = soil.shear_modulus
    axial = rod_on_springs(pile.ea, AXIAL_BED * shear, pile.tip_spring(soil), pile)
    return PileStiffness(axial, *beam_on_springs(LATERAL_BED * shear, pile), _torsion(pile, soil))


def shaft_shares(pile: Pile, soil: HalfSpace) -> tuple[float, float]:
    """How much of the surrounding soil's axial and lateral movement the pile's head follows.

    By reciprocity each is d ln k / d ln(bed modulus): 1 for a rigid floating pile, 1/2 and 3/4 for a
    long one.

    >>> [round(share, 3) for share in shaft_shares(Pile(0.5, 100, 30e9), HalfSpace(200, 1800, 0.3))]
    [0.5, 0.75]
    """
    step = 1e-6
    beds = soil.shear_modulus * np.exp([-step, step])
    axial = [rod_on_springs(pile.ea, AXIAL_BED * bed, pile.tip_spring(soil), pile) for bed in beds]
    lateral = [beam_on_springs(LATERAL_BED * bed, pile)[0] for bed in beds]
    return math.log(axial[1] / axial[0]) / (2 * step), math.log(lateral[1] / lateral[0]) / (2 * step)


def tip_share(pile: Pile, soil: HalfSpace) -> float:
    """How much of the settlement under the tip the head follows: d ln k / d ln(tip spring)."""
    step, bed = 1e-6, AXIAL_BED * soil.shear_modulus
    softer, stiffer = (
        rod_on_springs(pile.ea, bed, tip, pile) for tip in pile.tip_spring(soil) * np.exp([-step, step])
    )
    return math.log(stiffer / softer) / (2 * step)


def rod_on_springs(rigidity: float, bed: float, tip: float, pile: Pile) -> float:
    """The head stiffness of a rod on springs, in series with its free length.

    The embedded part has Z (Ω + tanh λL) / (1 + Ω tanh λL), with Z = √(EA k).
    """
    impedance = math.sqrt(rigidity * bed)
    omega, tanh = tip / impedance, math.tanh(pile.embedded * bed / impedance)
    return 1 / ((1 + omega * tanh) / (impedance * (omega + tanh)) + pile.free_length / rigidity)


def beam_on_springs(bed: float, pile: Pile) -> tuple[float, float]:
    """Hetényi's finite beam with a free tip: the head's stiffness in sway alone, and in rotation alone."""
    decay = (bed / (4 * pile.ei)) ** 0.25
    # Past this the tip has no effect, and cosh would overflow.
    span = min(2 * decay * pile.embedded, 80.0)
    sway = 2 * decay**2 * (math.sinh(span) + math.sin(span))
    cross = decay * (math.cosh(span) - math.cos(span))
    turn = math.sinh(span) - math.sin(span)
    ground = (
        2
        * pile.ei
        * decay
        / (2 + math.cos(span) + math.cosh(span))
        * np.array([[sway, -cross], [-cross, turn]])
    )
    free = pile.free_length
    lever = np.array([[1, free], [0, 1]])
    cantilever = np.array([[free**3 / 3, free**2 / 2], [free**2 / 2, free]]) / pile.ei
    head = np.linalg.inv(lever @ np.linalg.inv(ground) @ lever.T + cantilever)
    return float(head[0, 0]), float(head[1, 1])


def energy_stiffness(pile: Pile, soil: HalfSpace) -> PileStiffness:
    """Chowdhury and Dasgupta's energy estimates, as quoted by Nguyen and Vo, with kx's misprint put right."""
    shear = soil.shear_modulus
    found = _energy_axial(pile, soil), _energy_lateral(pile, shear), _energy_rocking(pile, shear)
    if min(found) <= 0:
        raise RangeError(
            'the energy formulas give a negative stiffness for so short a pile; use method = "winkler"'
        )
    return PileStiffness(*found, _torsion(pile, soil))


def _energy_axial(pile: Pile, soil: HalfSpace) -> float:
    from scipy.optimize import brentq

    rod, tip = pile.ea / pile.length, pile.tip_spring(soil)
    shaft = AXIAL_BED * soil.shear_modulus * pile.embedded
    beta = float(brentq(lambda b: b * math.sin(b) - tip / rod * math.cos(b), 0, math.pi / 2))
    waves = (shaft / beta - rod * beta) / 4 * math.sin(2 * beta) + tip / 2 * math.cos(2 * beta)
    return (rod * beta**2 + shaft + tip) / 2 + waves


def _energy_terms(pile: Pile, bed: float) -> tuple[float, float, float, float]:
    """β, η, X (1 − exp(−2β)) and Y."""
    beta = (bed * pile.length**4 / pile.ei) ** 0.25
    eta = 1 + 1 / beta
    return beta, eta, (1 + eta**2) * (1 - math.exp(-2 * beta)), 1 - eta**2


def _energy_lateral(pile: Pile, shear: float) -> float:
    _, eta, x, y = _energy_terms(pile, LATERAL_BED * shear)
    return pile.ei / pile.length**3 * (5 * x / 4 - 3 * y / 8 - 3 * eta / 4) / (eta - 1) ** 3


def _energy_rocking(pile: Pile, shear: float) -> float:
    beta, eta, x, y = _energy_terms(pile, ROCKING_BED * shear)
    psi = 4 * shear * (pile.length / pile.radius) ** 2 * ROCKING_BED / (math.pi * pile.modulus * beta**2)
    bracket = x * (1 + psi) + y * (0.5 + 0.25 * psi) - eta * (1 - 0.5 * psi)
    return pile.ei / pile.length * bracket / (2 * (eta - 1))


def _torsion(pile: Pile, soil: HalfSpace) -> float:
    """The torsional stiffness: a shaft on springs of 4πGr² per metre, with 16Gr³/3 under its tip."""
    shear, below = soil.shear_modulus, (pile.tip_soil or soil).shear_modulus
    bed, tip = 4 * math.pi * shear * pile.radius**2, 16 * below * pile.radius**3 / 3
    return rod_on_springs(pile.ei / (1 + PILE_POISSON), bed, tip, pile)
