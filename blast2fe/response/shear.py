"""Shear in reinforced members, one or an array of them (UFC 3-340-02, sections 4-18, 4-19 and 4-27)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Mask, Values
from blast2fe.materials.bar_layout import END_ZONES_PER_SPAN
from blast2fe.materials.bars import Bars
from blast2fe.materials.cross_section import (
    ConcreteSection,
    concrete_shear_stress,
    direct_shear_stress,
    greatest_shear_stress,
)
from blast2fe.response.flexure import Response
from blast2fe.response.member import Member, Sizes
from blast2fe.units import INCH

# The capacity reduction factor on ties (section 4-18.3).
TIE_FACTOR = 0.85
# The dynamic increase of concrete in direct shear (table 4-1). Diagonal tension has none.
DIRECT_INCREASE = 1.1


class DiagonalTension(NamedTuple):
    """The check of one section in diagonal tension."""

    utilisation: Values
    crushes: Mask  # where no ties would be enough
    ties_too_wide: Mask
    widest_spacing: Values


class Shear(NamedTuple):
    """A member's checks in shear, each at the place and in the direction where it is worst."""

    diagonal: DiagonalTension
    direct: Values  # the support's shear under the peak resistance, over its capacity
    reaction: Values  # the same for the dynamic reaction, which includes part of the load itself


class _EdgeShear(NamedTuple):
    """One supported edge in one direction of motion. Its forces are per unit of the section's width."""

    section: ConcreteSection
    shear: Values
    reaction: Values
    reach: Values  # the distance at which the shear has fallen to zero


def member_shear(member: Member, sizes: Sizes, response: Response) -> Shear:
    """Check direct shear, and diagonal tension at a depth d from each support and where the end ties stop."""
    assert member.material.bars
    ties = member.material.bars.ties
    increase = 1.0 if member.material.increase == "none" else DIRECT_INCREASE
    sliding = direct_shear_stress(increase * sizes.concrete_strength)
    checks: list[DiagonalTension] = []
    direct: Values = 0.0
    reaction: Values = 0.0
    for edge in _edge_shears(member, sizes, response):
        depth = edge.section.effective_depth
        direct = np.maximum(direct, edge.shear / (sliding * depth))
        reaction = np.maximum(reaction, edge.reaction / (sliding * depth))
        places = [(depth, ties.ends)]
        if ties.ends != ties.middle:
            places.append((np.maximum(depth, ties.end_zone or sizes.span / END_ZONES_PER_SPAN), ties.middle))
        for distance, bars in places:
            stress = edge.shear * np.maximum(1 - distance / edge.reach, 0) / depth
            checks.append(diagonal_tension(member, sizes, edge.section, bars, stress))
    worst = checks[0]
    for check in checks[1:]:
        is_worse = check.utilisation > worst.utilisation
        worst = DiagonalTension._make(
            np.where(is_worse, *pair)[()] for pair in zip(check, worst, strict=True)
        )
    return Shear(worst, direct, reaction)


def diagonal_tension(
    member: Member, sizes: Sizes, section: ConcreteSection, ties: Bars | None, stress: Values
) -> DiagonalTension:
    """Check a shear `stress` (Pa) against the concrete and the ties, at static strength (section 4-18)."""
    bars, strength = member.material.bars, sizes.concrete_strength
    assert bars
    carried = concrete_shear_stress(strength, section.tension_area / (sizes.width * section.effective_depth))
    greatest = greatest_shear_stress(strength)
    too_wide: Mask = np.False_
    if ties and ties.spacing:
        too_wide = np.logical_not(ties_are_effective(ties, section))
        legs_per_width = 2 / sizes.width if member.is_line else 1 / ties.spacing
        yield_stress = bars.tie_grade.yield_stress if bars.tie_grade else sizes.yield_stress
        tied = TIE_FACTOR * legs_per_width * ties.area / ties.spacing * yield_stress
        carried = carried + np.where(too_wide, 0.0, tied)
    utilisation = stress / np.minimum(carried, greatest)
    return DiagonalTension(utilisation, stress > greatest, too_wide, widest_tie_spacing(section))


def widest_tie_spacing(section: ConcreteSection) -> Values:
    """Return the widest spacing of ties that a diagonal crack cannot pass between (section 4-18.4)."""
    return np.minimum(section.effective_depth / 2, 24 * INCH)


def ties_are_effective(ties: Bars | None, section: ConcreteSection) -> Mask:
    """Return where there are ties, and they are close enough to count."""
    return (ties.spacing if ties and ties.spacing else np.inf) <= 1.001 * widest_tie_spacing(section)


def _edge_shears(member: Member, sizes: Sizes, response: Response) -> Iterator[_EdgeShear]:
    element, motion = response.element, response.motion
    main = member.section(sizes)
    cross = member.section(sizes, "cross") if member.two_way else main
    senses = (
        (False, element.mechanism, motion.peak_resistance, motion.reaction),
        (True, element.rebound_mechanism, -motion.rebound_resistance, -motion.rebound_reaction),
    )
    for index, edge in enumerate(member.edges):
        if edge == "free":
            continue
        sagging = main if index < 2 else cross
        for rebounds, lines, resistance, reaction in senses:
            section = sagging.flipped() if (edge == "fixed") != rebounds else sagging
            length, reach = lines.shears[index], lines.depths[index]
            if not member.two_way:
                # A propped member's fixed end draws more before it hinges (table 3-9).
                length = reach = np.maximum(reach, element.elastic_edge_shares[index] * element.span)
            share = length * element.width / sizes.width
            yield _EdgeShear(section, resistance * share, reaction * share, reach)
