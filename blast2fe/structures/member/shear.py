"""Shear in reinforced members, one or an array of them (UFC 3-340-02, sections 4-18, 4-19 and 4-27)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Values
from blast2fe.case.sections.member import MemberSection
from blast2fe.materials.bars import Bars
from blast2fe.materials.cross_section import (
    ConcreteSection,
    concrete_shear_stress,
    direct_shear_stress,
    greatest_shear_stress,
)
from blast2fe.materials.grades import bar_grade
from blast2fe.response.flexure import Response
from blast2fe.structures.member.mechanics import Mechanics, Sizes
from blast2fe.units import INCH

# The capacity reduction factor on ties (section 4-18.3).
TIE_FACTOR = 0.85
# The dynamic increase of concrete in direct shear (table 4-1). Diagonal tension has none.
DIRECT_INCREASE = 1.1


class DiagonalTension(NamedTuple):
    """The check of one section."""

    utilisation: Values
    crushes: Values  # where no ties would be enough
    ties_too_wide: Values
    widest_spacing: Values


class Shear(NamedTuple):
    """Each check at the place, and in the direction, where it is worst."""

    diagonal: DiagonalTension
    direct: Values  # the support's shear under the peak resistance, over its capacity
    reaction: Values  # the same for the dynamic reaction, which includes part of the load itself


class _Support(NamedTuple):
    """One edge in one direction of motion. Its forces are per unit of the section's width."""

    section: ConcreteSection
    shear: Values
    reaction: Values
    reach: Values  # the distance at which the shear has fallen to zero


def member_shear(member: MemberSection, mechanics: Mechanics, sizes: Sizes, response: Response) -> Shear:
    """Diagonal tension at a depth d from each support and where the end ties stop, and direct shear."""
    steel = member.reinforcement
    assert steel
    increase = 1.0 if member.dynamic_increase == "none" else DIRECT_INCREASE
    sliding = direct_shear_stress(increase * sizes.concrete_strength)
    cuts: list[DiagonalTension] = []
    direct: Values = 0.0
    reaction: Values = 0.0
    for support in _supports(member, mechanics, sizes, response):
        depth = support.section.effective_depth
        direct = np.maximum(direct, support.shear / (sliding * depth))
        reaction = np.maximum(reaction, support.reaction / (sliding * depth))
        places = [(depth, steel.end_tie_bars)]
        if steel.end_ties:
            places.append((np.maximum(depth, steel.end_zone or sizes.span / 6), steel.tie_bars))
        for distance, ties in places:
            stress = support.shear * np.maximum(1 - distance / support.reach, 0) / depth
            cuts.append(_diagonal_tension(member, sizes, support.section, ties, stress))
    worst = cuts[0]
    for cut in cuts[1:]:
        is_worse = cut.utilisation > worst.utilisation
        worst = DiagonalTension(*(np.where(is_worse, *pair)[()] for pair in zip(cut, worst, strict=True)))
    return Shear(worst, direct, reaction)


def widest_tie_spacing(section: ConcreteSection) -> Values:
    """A diagonal crack can pass between ties that stand further apart (section 4-18.4)."""
    return np.minimum(section.effective_depth / 2, 24 * INCH)


def ties_count(ties: Bars | None, section: ConcreteSection) -> Values:
    return (ties.spacing if ties and ties.spacing else np.inf) <= 1.001 * widest_tie_spacing(section)


def _supports(
    member: MemberSection, mechanics: Mechanics, sizes: Sizes, response: Response
) -> Iterator[_Support]:
    element, motion = response.element, response.motion
    main = mechanics.section(sizes)
    cross = mechanics.section(sizes, "cross") if member.two_way else main
    senses = (
        (False, element.mechanism, motion.peak_resistance, motion.reaction),
        (True, element.rebound_mechanism, -motion.rebound_resistance, -motion.rebound_reaction),
    )
    for index, edge in enumerate(member.ends + member.side_edges):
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
            yield _Support(section, resistance * share, reaction * share, reach)


def _diagonal_tension(
    member: MemberSection, sizes: Sizes, section: ConcreteSection, ties: Bars | None, stress: Values
) -> DiagonalTension:
    steel, strength = member.reinforcement, sizes.concrete_strength
    assert steel
    carried = concrete_shear_stress(strength, section.tension_area / (sizes.width * section.effective_depth))
    greatest, too_wide = greatest_shear_stress(strength), np.False_
    if ties and ties.spacing:
        too_wide = np.logical_not(ties_count(ties, section))
        legs_per_width = 2 / sizes.width if member.is_line else 1 / ties.spacing
        yield_stress = bar_grade(steel.tie_grade).yield_stress if steel.tie_grade else sizes.yield_stress
        tied = TIE_FACTOR * legs_per_width * ties.area / ties.spacing * yield_stress
        carried = carried + np.where(too_wide, 0.0, tied)
    utilisation = stress / np.minimum(carried, greatest)
    return DiagonalTension(utilisation, stress > greatest, too_wide, widest_tie_spacing(section))
