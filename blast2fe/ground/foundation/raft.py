"""A rigid rectangular raft on or in a half-space (NIST GCR 12-917-21, tables 2-2 and 2-3).

As in the report, the formulas take half-sizes, with the longer one along x.
"""

import math
from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Floats, Values
from blast2fe.ground.foundation.halfspace import HalfSpace

_TURNED = [1, 0, 2, 4, 3, 5]


@dataclass(frozen=True)
class Raft:
    """A rigid rectangle with its `length` along x.

    Its base is `embedment` deep, and soil bears on its sides up to the height `contact`.
    """

    length: float
    width: float
    embedment: float = 0.0
    contact: float = 0.0

    @property
    def halves(self) -> tuple[float, float]:
        return max(self.length, self.width) / 2, min(self.length, self.width) / 2

    def oriented(self, six: Floats) -> Floats:
        """Six values turned from the report's axes to the raft's own, or back."""
        return six if self.length >= self.width else six[_TURNED]


def raft_inertia(raft: Raft, thickness: float, density: float) -> Floats:
    """The raft's mass three times, and its moments of inertia about its own centre."""
    mass = density * raft.length * raft.width * thickness
    x2, y2, z2 = np.square([raft.length, raft.width, thickness]) / 12
    return mass * np.array([1, 1, 1, y2 + z2, x2 + z2, x2 + y2], dtype=np.float64)


def raft_stiffness(raft: Raft, soil: HalfSpace) -> Floats:
    """The six static stiffnesses."""
    surface = surface_stiffness(*raft.halves, soil.shear_modulus, soil.poisson)
    return raft.oriented(surface * embedment_factors(*raft.halves, raft.embedment, raft.contact))


def surface_stiffness(long: float, short: float, shear_modulus: float, poisson: float) -> Floats:
    """The six stiffnesses of a raft on the surface (Gazetas, 1991; table 2-2a).

    >>> surface_stiffness(1, 1, 1, 0).round(2).tolist()
    [4.5, 4.5, 4.54, 3.6, 3.72, 8.35]
    """
    aspect = short / long
    ix, iy = 4 * long * short**3 / 3, 4 * short * long**3 / 3
    z = 2 * long / (1 - poisson) * (0.73 + 1.54 * aspect**0.75)
    y = 2 * long / (2 - poisson) * (2 + 2.5 * aspect**0.85)
    x = y - 0.2 / (0.75 - poisson) * long * (1 - aspect)
    xx = ix**0.75 / (1 - poisson) * aspect**-0.25 * (2.4 + 0.5 * aspect)
    yy = iy**0.75 / (1 - poisson) * 3 * aspect**-0.15
    zz = (ix + iy) ** 0.75 * (4 + 11 * (1 - aspect) ** 10)
    return shear_modulus * np.array([x, y, z, xx, yy, zz], dtype=np.float64)


def embedment_factors(long: float, short: float, depth: float, contact: float) -> Floats:
    """The six factors on the stiffnesses for embedment (Gazetas, 1991; table 2-2b).

    >>> embedment_factors(3, 1, 0, 0).tolist()
    [1.0, 1.0, 1.0, 1.0, 1.0, 1.0]
    """
    aspect, side, share = short / long, contact / short, contact / depth if contact else 1.0
    wall_area, wall_depth = 4 * (long + short) * contact, depth - contact / 2

    def sway(along: float, across: float) -> float:
        walls: float = 1 + 0.52 * (wall_depth * wall_area / (along * across**2)) ** 0.4
        return (1 + 0.15 * math.sqrt(depth / along)) * walls

    z = (1 + depth / (21 * short) * (1 + 1.3 * aspect)) * (
        1 + 0.2 * (wall_area / (4 * short * long)) ** (2 / 3)
    )
    xx = 1 + 1.26 * side * (1 + side * share**-0.2 * math.sqrt(aspect))
    yy = 1 + 0.92 * side**0.6 * (1.5 + share**1.9 * aspect**-0.6)
    zz = 1 + 1.4 * (1 + aspect) * side**0.9
    return np.array([sway(long, short), sway(short, long), z, xx, yy, zz])


def raft_dashpots(raft: Raft, soil: HalfSpace, frequency: Values) -> Floats:
    """The radiation dashpots c = 2βk/ω of Pais and Kausel (1988), tables 2-3a and 2-3b.

    `frequency`, in hertz, is one number or six; only the rotations depend on it.

    >>> raft_dashpots(Raft(10, 10), HalfSpace(200, 2000, 0.3), 1.0)[0] / (2000 * 200 * 10 * 10)
    np.float64(1.0)
    """
    long, short = raft.halves
    ratio, side, psi = long / short, raft.contact / short, soil.speed_ratio
    a0 = 2 * np.pi * raft.oriented(np.broadcast_to(frequency, 6))[3:] * short / soil.shear_wave_speed
    slides = [
        ratio + side * (psi + ratio),
        ratio + side * (1 + psi * ratio),
        psi * ratio + side * (1 + ratio),
    ]
    pitch = 1.8 / (1 + 1.75 * (ratio - 1))
    onset = np.array([pitch if side else 2.2 - 0.4 / ratio**3, pitch, 1.4 / (1 + 3 * (ratio - 1) ** 0.7)])
    growing = [
        psi * ratio + side * (1 + 3 * ratio) + side**3 * (1 + psi * ratio),
        psi * ratio**3 + side * ratio**2 * (3 + ratio) + side**3 * (1 + psi * ratio),
        ratio + ratio**3 + side * (3 * ratio + 3 * ratio**2 + psi * (1 + ratio**3)),
    ]
    steady = side**3 * np.array([psi * ratio + 1, ratio + psi, 0.0])
    turns = short**2 / 3 * (np.array(growing) * a0**2 / (onset + a0**2) + steady)
    return raft.oriented(4 * soil.density * soil.shear_wave_speed * short**2 * np.r_[slides, turns])
