"""A tall building as one Timoshenko beam for each storey, on foundation springs.

With its masses on its axis, the stick's six degrees of freedom at a floor uncouple into sway along x,
sway along y, stretch and twist. Each is a `Chain`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Bools, Floats
from blast2fe.response.rigid_block import BaseForces
from blast2fe.units import GRAVITY

# The base's degrees of freedom in each motion, as places among x, y, z, xx, yy and zz.
MOTIONS = {"x": [0, 4], "y": [1, 3], "axial": [2], "torsion": [5]}
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)


@dataclass(frozen=True, eq=False)
class Stick:
    """A tall building's storeys. Arrays run from the ground up, and `ix` resists sway along y."""

    height: Floats
    area: Floats
    ix: Floats
    iy: Floats
    torsion_constant: Floats | None  # without it the floors cannot twist
    floor_mass: Floats
    polar_inertia: Floats  # of the whole storey, about the vertical
    modulus: float
    poisson: float
    density: float
    shear_factor: float = 5 / 6

    @property
    def levels(self) -> Floats:
        """The height of each floor, from the ground's."""
        return np.append(0.0, np.cumsum(self.height))

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))

    @property
    def mass(self) -> float:
        return float(self.floor_mass.sum() + self.density * self.area @ self.height)

    @property
    def lumped_masses(self) -> Floats:
        """The whole mass lumped at the floors, from the ground's."""
        return at_floors(self.floor_mass + self.density * self.area * self.height)

    @property
    def motions(self) -> list[str]:
        return [name for name in MOTIONS if name != "torsion" or self.torsion_constant is not None]


def at_floors(by_storey: Floats) -> Floats:
    """Half of each storey's amount at either end.

    >>> at_floors(np.array([4.0, 2.0])).tolist()
    [2.0, 3.0, 1.0]
    """
    return (np.pad(by_storey, (0, 1)) + np.pad(by_storey, (1, 0))) / 2


def plan_inertia(mass: Floats, length: float, width: float) -> Floats:
    """The polar moment of inertia of a mass that is spread evenly over a rectangular plan."""
    return mass * (length**2 + width**2) / 12


@dataclass(frozen=True, eq=False)
class Chain:
    """One motion's matrices. A sway has a displacement and a slope at each floor; the others, one value."""

    stiffness: Floats
    mass: Floats
    free: Bools = field(repr=False)
    per_floor: int

    @cached_property
    def _modes(self) -> tuple[Floats, Floats]:
        free = np.ix_(self.free, self.free)
        # Solved for flexibility, the lowest modes stay exact beside a very stiff spring.
        root = np.linalg.inv(np.linalg.cholesky(self.stiffness[free]))
        inverse, vectors = np.linalg.eigh(root @ self.mass[free] @ root.T)
        vectors = root.T @ vectors
        keep = np.flatnonzero(inverse > 1e-12 * inverse[-1])[::-1]
        shapes = np.zeros((len(self.free), len(keep)))
        shapes[self.free] = vectors[:, keep] / np.sqrt(inverse[keep])
        return 1 / (2 * np.pi * np.sqrt(inverse[keep])), shapes * np.copysign(1, shapes[-self.per_floor])

    @property
    def frequencies(self) -> Floats:
        """The natural frequencies in hertz, rising."""
        return self._modes[0]

    @property
    def shapes(self) -> Floats:
        """Each floor's movement, with one column for each mode of unit modal mass."""
        return self._modes[1][:: self.per_floor]

    @property
    def effective_masses(self) -> Floats:
        participation: Floats = self.mass[:: self.per_floor].sum(axis=0) @ self._modes[1]
        return participation**2

    @property
    def total_mass(self) -> float:
        return float(self.mass[:: self.per_floor, :: self.per_floor].sum())

    def deflection(self, forces: Floats) -> Floats:
        """Each floor's static movement under a force at each floor."""
        load, moved = np.zeros((2, len(self.free)))
        load[:: self.per_floor] = forces
        moved[self.free] = np.linalg.solve(self.stiffness[np.ix_(self.free, self.free)], load[self.free])
        return moved[:: self.per_floor]

    def spring_shares(self, springs: Floats) -> Floats:
        """How much of each mode's strain energy is in the base's springs."""
        stored = np.nan_to_num(springs, posinf=0.0) @ self._modes[1][: self.per_floor] ** 2
        return stored / (2 * np.pi * self.frequencies) ** 2

    def modal_damping(self, count: int, ratio: float, dashpots: Floats) -> Floats:
        """The lowest modes' damping matrix: `ratio` in each, and the base's dashpots, which couple them."""
        base = self._modes[1][: self.per_floor, :count]
        return np.diag(4 * np.pi * ratio * self.frequencies[:count]) + base.T @ (dashpots[:, None] * base)


def chain(stick: Stick, motion: str, springs: Floats, raft_inertia: Floats) -> Chain:
    """The matrices of one of `MOTIONS` on six springs, of which the infinite ones are supports."""
    base = MOTIONS[motion]
    per_floor = len(base)
    size = per_floor * (len(stick.height) + 1)
    stiffness, mass = np.zeros((2, size, size))
    for storey in range(len(stick.height)):
        ends = slice(per_floor * storey, per_floor * (storey + 2))
        k, m = _beam(stick, storey, motion) if per_floor == 2 else _rod(stick, storey, motion)
        stiffness[ends, ends] += k
        mass[ends, ends] += m
    floors, bottom = np.arange(0, size, per_floor), np.arange(per_floor)
    mass[floors, floors] += at_floors(stick.polar_inertia if motion == "torsion" else stick.floor_mass)
    mass[bottom, bottom] += raft_inertia[base]
    stiffness[bottom, bottom] += np.nan_to_num(springs[base], posinf=0.0)
    free = np.r_[np.isfinite(springs[base]), np.ones(size - per_floor, bool)]
    return Chain(stiffness, mass, free, per_floor)


class Mode(NamedTuple):
    """One natural mode of a stick."""

    period: float
    motion: str
    mass_share: float
    shape: Floats  # at each floor, with a greatest value of one


def lowest_modes(chains: Mapping[str, Chain], count: int) -> list[Mode]:
    """The modes of the longest periods, among those of all the motions."""
    found = []
    for motion, part in chains.items():
        shares = part.effective_masses / part.total_mass
        for frequency, share, shape in zip(part.frequencies, shares, part.shapes.T, strict=True):
            found.append(Mode(1 / frequency, motion, share, shape / (np.abs(shape).max() or 1.0)))
    return sorted(found, key=lambda mode: -mode.period)[:count]


def stability_coefficient(stick: Stick, sways: Iterable[Chain]) -> float:
    """The P-delta moment over the overturning moment of a load in the pattern of the weight, at its worst."""
    weights = GRAVITY * stick.lumped_masses
    deflections = (part.deflection(weights) for part in sways)
    return float(max(weights @ (moved - moved[0]) for moved in deflections) / (weights @ stick.levels))


def base_forces(stick: Stick, forces: Floats) -> BaseForces:
    """The shear and the moment at the base under a force at each floor."""
    return BaseForces(float(forces.sum()), float(forces @ stick.levels))


def _beam(stick: Stick, storey: int, motion: str) -> tuple[Floats, Floats]:
    """A Timoshenko beam's exact stiffness, and the consistent mass of its sideways movement."""
    length, area = stick.height[storey], stick.area[storey]
    inertia = (stick.iy if motion == "x" else stick.ix)[storey]
    bending = stick.modulus * inertia
    phi = 12 * bending / (stick.shear_factor * stick.shear_modulus * area * length**2)
    racking, turning = np.array([1, length / 2, -1, length / 2]), np.array([0, 1, 0, -1])
    stiffness = 12 * bending / (length**3 * (1 + phi)) * np.outer(racking, racking)
    stiffness += bending / length * np.outer(turning, turning)
    s = (_POINTS + 1) / 2
    bow = s * (1 - s)
    sway = np.outer([1, 0, 0, 0], 1 - s) + np.outer([0, 0, 1, 0], s) + np.outer(turning, bow * length / 2)
    sway += np.outer(racking, bow * (1 - 2 * s) / (1 + phi))
    return stiffness, stick.density * area * length / 2 * (sway * _WEIGHTS) @ sway.T


def _rod(stick: Stick, storey: int, motion: str) -> tuple[Floats, Floats]:
    length, area, stretch = stick.height[storey], stick.area[storey], np.array([[1, -1], [-1, 1]])
    if motion == "torsion" and stick.torsion_constant is not None:
        return stick.shear_modulus * stick.torsion_constant[storey] / length * stretch, np.zeros((2, 2))
    mass = stick.density * area * length / 6 * np.array([[2, 1], [1, 2]])
    return stick.modulus * area / length * stretch, mass
