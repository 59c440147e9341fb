"""Tests of the oscillator's assumptions against a member's response, for one member or an array of them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Mask, Values
from blast2fe.materials.cross_section import bars_yield, cracked_inertia, ultimate_moment
from blast2fe.materials.grades import tensile_strength
from blast2fe.response.assessment import Assessment
from blast2fe.response.flexure import ELASTIC, SMALL_ROTATION, Response, oscillator_of
from blast2fe.response.oscillator import integrate
from blast2fe.response.shear import ties_are_effective

# Below this ductility the stiffness, more than the strength, sets the deflection.
NEAR_YIELD = 3.0


class Crushing(NamedTuple):
    """What becomes of a reinforced member once its compressed concrete crushes, past 2 degrees."""

    unconfined: Mask  # crushed, without the ties and the equal faces that keep a moment
    confined: Mask  # crushed, with them
    kept: Values = 1.0  # the share of the resistance that a confined member's bars keep
    fails: Mask = False  # where a confined member passes, but would not with that share


class Cracking(NamedTuple):
    """The greatest bending stress in plain concrete, and its tensile strength (Pa)."""

    stress: Values
    strength: Values
    cracks: Mask  # allowing for the axial load


def crushing(assessed: Assessment) -> Crushing:
    """Check the moment that crushed concrete leaves to the bars (UFC 3-340-02, 4-16 and equation 4-19)."""
    member, response = assessed.member, assessed.response
    crushed = (response.rotation > SMALL_ROTATION) & np.logical_not(response.collapsed)
    if not np.any(crushed):
        return Crushing(False, False)
    assert member.material.bars
    section = member.section(assessed.sizes)
    confined = crushed & ties_are_effective(member.material.bars.ties.middle, section)
    for each in [section, member.section(assessed.sizes, "cross")] if member.two_way else [section]:
        confined = confined & np.isclose(each.tension_area, each.flipped().tension_area, rtol=0.01)
    unconfined = crushed & np.logical_not(confined)
    if not np.any(confined):
        return Crushing(unconfined, confined)
    lever = section.effective_depth + section.flipped().effective_depth - section.depth
    couple = section.tension_area * section.yield_stress * lever
    kept = np.clip(couple / ultimate_moment(section)[0], 0.01, 1)
    passes = confined & (assessed.bending <= 1)
    weaker = _scaled_response(assessed, passes, strength=kept)
    return Crushing(unconfined, confined, kept, passes & (weaker.utilisation(assessed.limits) > 1))


def has_brittle_hinge(assessed: Assessment) -> Mask:
    """Return where a reinforced member has hinged at a section that crushes before its bars yield."""
    ends, section = assessed.member.ends, assessed.member.section(assessed.sizes)
    brittle: Mask = False
    for hinge in [section] * ("free" not in ends) + [section.flipped()] * ("fixed" in ends):
        brittle = brittle | np.logical_not(bars_yield(hinge, assessed.sizes.axial_load))
    return np.logical_and(brittle, assessed.response.stage != ELASTIC)


def fails_when_cracked(assessed: Assessment) -> Mask:
    """Return where a reinforced member passes near first yield, but would not with its cracked stiffness."""
    if assessed.member.stiffness == "cracked":
        return False
    response, element = assessed.response, assessed.response.element
    section = assessed.member.section(assessed.sizes)
    cracked = np.minimum(
        section.modulus * cracked_inertia(section) / element.width / element.main.rigidity, 1
    )
    # A softer member has a greater elastic limit, so its ductility is no worse.
    limits = replace(assessed.limits, ductility=None)
    close = (response.ductility < NEAR_YIELD) & (assessed.utilisation <= 1)
    close = close & (response.utilisation(limits) > cracked)
    if not np.any(close):
        return False
    buckles = cracked * element.resistance.stiffness <= element.softening
    stiffness = np.where(buckles, 1.0, cracked)
    softer = _scaled_response(assessed, close & np.logical_not(buckles), stiffness=stiffness)
    return np.logical_and(close, buckles | (softer.utilisation(limits) > 1))


def needs_diagonal_bars(assessed: Assessment) -> Mask:
    """Return where a fixed support passes at a rotation that ends its direct shear (UFC 3-340-02, 4-19.2)."""
    if "fixed" not in assessed.member.edges:
        return False
    return (assessed.response.rotation > SMALL_ROTATION) & (assessed.bending <= 1)


def cracking(assessed: Assessment) -> Cracking:
    """Check the bending stress in a member of plain concrete, which is taken as elastic."""
    sizes, response = assessed.sizes, assessed.response
    moment = np.max(np.broadcast_arrays(*response.moments().values()), axis=0)
    # An elastic member can swing further against the load than with it.
    moment = moment * response.deflection / np.maximum(response.motion.peak, 1e-30)
    stress = 6 * moment * response.element.width / (sizes.width * sizes.thickness**2)
    strength = tensile_strength(sizes.concrete_strength)
    return Cracking(stress, strength, stress - sizes.axial_load / (sizes.width * sizes.thickness) > strength)


def _scaled_response(
    assessed: Assessment, where: Mask, stiffness: Values = 1.0, strength: Values = 1.0
) -> Response:
    """Return the response with the resistance law scaled. Cases outside `where` get NaN."""
    response, element = assessed.response, assessed.response.element
    oscillator = replace(
        oscillator_of(element, response.stage),
        resistance=element.resistance.scaled(stiffness, strength),
        rebound=element.rebound.scaled(stiffness, strength),
    )
    return replace(response, motion=integrate(oscillator, assessed.load, where))
