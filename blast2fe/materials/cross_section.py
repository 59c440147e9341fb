"""Strength and stiffness of a rectangular section, on numbers or arrays."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Mask, Values
from blast2fe.roots import bisect
from blast2fe.units import PSI

CRUSHING_STRAIN = 0.003


class BarRow(NamedTuple):
    """The bars at one depth in a section."""

    area: Values
    depth: Values  # from the compressed face


@dataclass(frozen=True, eq=False)
class ConcreteSection:
    """A reinforced rectangle in bending, with the strengths and moduli of its concrete and bars."""

    width: Values
    depth: Values
    strength: Values
    modulus: Values
    yield_stress: Values
    steel_modulus: Values
    rows: tuple[BarRow, ...]

    def flipped(self) -> "ConcreteSection":
        return replace(self, rows=tuple(BarRow(area, self.depth - depth) for area, depth in self.rows))

    @property
    def effective_depth(self) -> Values:
        depth: Values = np.maximum.reduce(np.broadcast_arrays(*(row.depth for row in self.rows)))
        return depth

    @property
    def tension_area(self) -> Values:
        deepest = self.effective_depth
        return sum(np.where(depth >= deepest, area, 0.0) for area, depth in self.rows)


def block_ratio(strength: Values) -> Values:
    """The stress block's depth over the neutral axis's, K1 of UFC 3-340-02 section 4-17.

    >>> round(float(block_ratio(6000 * PSI)), 3)
    0.75
    """
    return np.clip(0.85 - 0.05 * (strength / PSI - 4000) / 1000, 0.65, 0.85)


def ultimate_moment(section: ConcreteSection, axial: Values = 0.0) -> tuple[Values, Mask]:
    """The moment at crushing under an axial compression, and whether the tension bars have yielded.

    Strain compatibility with the 0.85 f'c block. The compressed face's bars count only in compression, so
    that a light slab has M = As fy (d - a/2), UFC 3-340-02 equation 4-11.
    """
    forces, middle = _forces(section), section.depth / 2
    axis = bisect(lambda c: sum(force for force, _ in forces(c)) > axial, 0.0, 4 * section.depth)
    moment = sum(force * (middle - depth) for force, depth in forces(axis))
    # No neutral axis balances a load that crushes the section by itself.
    return np.multiply(moment, axis < 0.999 * 4 * section.depth), bars_yield(section, axial)


def bars_yield(section: ConcreteSection, axial: Values = 0.0) -> Mask:
    """Whether the tension bars yield before the concrete crushes: the load is under the balanced one."""
    crushing = CRUSHING_STRAIN * section.steel_modulus
    balanced = section.effective_depth * crushing / (crushing + section.yield_stress)
    return sum(force for force, _ in _forces(section)(balanced)) >= axial


def _forces(section: ConcreteSection) -> Callable[[Values], list[tuple[Values, Values]]]:
    """Return a function of the neutral axis's depth, giving each force at crushing and its depth."""
    ratio, deepest = block_ratio(section.strength), section.effective_depth
    crushing = CRUSHING_STRAIN * section.steel_modulus
    floors = [
        np.where((row.depth < 0.49 * section.depth) & (row.depth < deepest), 0.0, -section.yield_stress)
        for row in section.rows
    ]

    def forces(axis: Values) -> list[tuple[Values, Values]]:
        block = np.minimum(ratio * axis, section.depth)
        steel = [
            (area * np.clip(crushing * (1 - depth / axis), floor, section.yield_stress), depth)
            for (area, depth), floor in zip(section.rows, floors, strict=True)
        ]
        return [(0.85 * section.strength * section.width * block, block / 2), *steel]

    return forces


def cracked_inertia(section: ConcreteSection) -> Values:
    """The transformed section's second moment, as charted in UFC 3-340-02 figures 4-11 and 4-12."""
    ratio = section.steel_modulus / section.modulus
    area = ratio * sum(row.area for row in section.rows)
    moment = ratio * sum(row.area * row.depth for row in section.rows)
    axis = (np.sqrt(area**2 + 2 * section.width * moment) - area) / section.width
    return section.width * axis**3 / 3 + ratio * sum(a * (depth - axis) ** 2 for a, depth in section.rows)


def concrete_shear_stress(strength: Values, steel_ratio: Values) -> Values:
    """The shear stress that concrete carries in diagonal tension (UFC 3-340-02, equation 4-23).

    `strength` is the static one.

    >>> round(float(concrete_shear_stress(4000 * PSI, 0.20 / (12 * 9.75)) / PSI), 1)
    124.4
    """
    root = np.sqrt(strength / PSI)
    return PSI * np.minimum(1.9 * root + 2500 * steel_ratio, 3.5 * root)


def greatest_shear_stress(strength: Values) -> Values:
    """The greatest shear stress with any ties: 10 √f'c in pounds and inches (UFC 3-340-02, section 4-18.1).

    >>> round(float(greatest_shear_stress(4000 * PSI) / PSI))
    632
    """
    return 10 * PSI * np.sqrt(strength / PSI)


def direct_shear_stress(strength: Values) -> Values:
    """The direct shear capacity at a support, over the effective depth (UFC 3-340-02, section 4-19.2).

    >>> round(direct_shear_stress(4400 * PSI) / PSI)
    704
    """
    return 0.16 * strength


def plastic_moment(width: Values, depth: Values, yield_stress: Values, axial: Values = 0.0) -> Values:
    """A solid steel rectangle's plastic moment, reduced for its axial load.

    >>> round(plastic_moment(1.0, 0.02, 250e6))
    25000
    """
    return yield_stress * width * depth**2 / 4 * (1 - (axial / (yield_stress * width * depth)) ** 2)
