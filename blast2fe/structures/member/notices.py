"""The notices of a member's response. Each check serves one member or an array of them."""

from dataclasses import replace

import numpy as np

from blast2fe.arrays import Values
from blast2fe.case.schema import Case
from blast2fe.materials.bars import mm
from blast2fe.materials.cross_section import ConcreteSection, bars_yield, cracked_inertia, ultimate_moment
from blast2fe.materials.grades import tensile_strength
from blast2fe.notices import Notice, warn
from blast2fe.response.flexure import ELASTIC, SMALL_ROTATION, Response, oscillator_of, respond
from blast2fe.response.oscillator import integrate
from blast2fe.structures.member.loads import with_suction
from blast2fe.structures.member.shear import Shear, ties_count
from blast2fe.structures.member.verdict import Assessment
from blast2fe.structures.source import ufc_wave

# The codes about strength that a finite-element run does not check either.
UNMODELLED = {
    "shear-failure",
    "ties-too-wide",
    "shear-crushing",
    "direct-shear",
    "diagonal-bars",
    "plain-concrete",
    "plain-concrete-cracks",
}
# The usual end of the close-in range, 3 ft/lb^(1/3), in m/kg^(1/3).
CLOSE_IN = 1.2
# Below this ductility the stiffness, more than the strength, sets the deflection.
NEAR_YIELD = 3.0
# A negative phase governs once it adds this share to a result.
NOTABLE_SUCTION = 0.05
# A bar this stout each way could be a rolled or hollow section's outline, and a plate this thick a panel's.
STOUT_BAR, THICK_PLATE = 0.04, 0.1


def check_response(found: Assessment, notices: list[Notice]) -> None:
    """Add what the member's own materials and motion give reason to doubt."""
    member, sizes = found.member, found.sizes
    if found.shear:
        _check_shear(found, found.shear, notices)
    member.check_units(notices, sizes.density, sizes.modulus, sizes.concrete_strength)
    text = "the member collapses: the integration stopped at a support rotation of 45 degrees"
    warn(notices, Notice("member-collapse", text), found.response.collapsed)
    if member.reinforcement:
        section = found.mechanics.section(sizes)
        _check_crushing(found, section, notices)
        _check_hinges(found, section, notices)
        _check_stiffness(found, section, notices)
    elif not member.is_steel:
        _check_cracking(found, notices)


def check_case(case: Case, notices: list[Notice]) -> None:
    """Add what holds for any model of the member. The case's numbers may be arrays."""
    member = case.member
    assert member
    if member.is_steel:
        least = np.minimum(member.breadth, member.thickness)
        is_stout = least >= STOUT_BAR if member.is_line else member.thickness > THICK_PLATE
        doubtful = np.logical_and(is_stout, not member.solid_section)
        solid = f"the steel section is taken as a solid {'bar' if member.is_line else 'plate'}"
        text = f"{solid}, which is several times as strong and as heavy as a rolled section of its outline"
        warn(notices, Notice("solid-steel-outline", text), doubtful)
        warn(notices, Notice("solid-steel", f"{solid} of its width and thickness"), ~doubtful)
    if case.blast:
        scaled = case.blast.standoff / np.cbrt(case.blast.design_charge)
        text = (
            f"the charge is within {CLOSE_IN} m/kg^(1/3), where the member may spall, breach or tear before "
            "it bends, and a uniform pressure does not show that"
        )
        warn(notices, Notice("close-in-damage", text), scaled < CLOSE_IN)
        if member.dynamic_increase == "close-in":
            text = f"the strengths are those of the close-in range, which ends at {CLOSE_IN} m/kg^(1/3)"
            warn(notices, Notice("close-in-strength", text), scaled >= CLOSE_IN)


def check_suction(case: Case, found: Assessment, notices: list[Notice]) -> None:
    """Run again with the UFC negative phase, where the method has none. The blast's numbers may be arrays."""
    if not case.blast or case.blast.method == "ufc":
        return
    wave = ufc_wave(case.blast)
    # Another method's wave may lie beyond the chart's end, where `wave.duration` would refuse.
    positive = wave.chart("duration").held(wave.scaled_distance)[0] * wave.scale
    load = with_suction(found.load, wave, found.member.faces_wave, earliest=positive)
    whole = replace(found, load=load, response=respond(found.response.element, load))
    given, true = found.utilisation, whole.utilisation
    governs = (true > (1 + NOTABLE_SUCTION) * given) | ((true > 1) & (given <= 1))
    opening = "the load has no negative phase; with that of UFC 3-340-02"
    text = f"{opening} the utilisation is {_first(true, governs):.2f}, not {_first(given, governs):.2f}"
    warn(notices, Notice("rebound-without-suction", text), governs)
    further = ~governs & (whole.response.deflection > (1 + NOTABLE_SUCTION) * found.response.deflection)
    text = f"{opening} the member deflects further, but its verdict and utilisation hold"
    warn(notices, Notice("member-no-suction", text), further)


def _first(values: Values, where: Values) -> float:
    """The value that a notice quotes: that of the first case that it is about."""
    values, where = np.broadcast_arrays(values, where)
    return float(values.flat[np.argmax(where)])


def _check_shear(found: Assessment, shear: Shear, notices: list[Notice]) -> None:
    ratio, crushes, too_wide, widest = shear.diagonal
    tieable = (ratio > 1) & ~crushes
    spacing = mm(_first(widest, tieable & too_wide))
    for code, where, cure in (
        ("shear-crushing", crushes, "no ties can carry so much, so thicken the section"),
        (
            "ties-too-wide",
            tieable & too_wide,
            f"ties count only if at most {spacing} apart, so close them up",
        ),
        ("shear-failure", tieable & ~too_wide, "add or strengthen reinforcement.ties"),
    ):
        text = (
            f"the shear near a support is {_first(ratio, where):.2f} times what the section carries, so it "
            f"may fail in shear before it bends this far; {cure}"
        )
        warn(notices, Notice(code, text), where)
    sliding = np.maximum(shear.direct, shear.reaction)
    text = f"a reaction is {_first(sliding, sliding > 1):.2f} times what the concrete carries in direct shear"
    warn(notices, Notice("direct-shear", text), sliding > 1)
    if "fixed" in found.member.ends + found.member.side_edges:
        text = "past 2 degrees the concrete at a fixed support carries no direct shear"
        where = (found.response.rotation > SMALL_ROTATION) & (found.bending <= 1)
        warn(notices, Notice("diagonal-bars", text), where)


def _check_crushing(found: Assessment, section: ConcreteSection, notices: list[Notice]) -> None:
    """Crushed concrete leaves the moment to the two faces' bars (UFC 3-340-02, 4-16 and equation 4-19)."""
    member, response = found.member, found.response
    crushed = (response.rotation > SMALL_ROTATION) & ~response.collapsed
    if not np.any(crushed):
        return
    assert member.reinforcement
    holds = crushed & ties_count(member.reinforcement.tie_bars, section)
    for each in [section, found.mechanics.section(found.sizes, "cross")] if member.two_way else [section]:
        holds = holds & np.isclose(each.tension_area, each.flipped().tension_area, rtol=0.01)
    opening = "past 2 degrees the compressed concrete crushes"
    text = f"{opening}; the resistance holds only with ties and equal bars on both faces (UFC 3-340-02, 4-16)"
    warn(notices, Notice("concrete-crushing", text), crushed & ~holds)
    if not np.any(holds):
        return
    lever = section.effective_depth + section.flipped().effective_depth - section.depth
    couple = section.tension_area * section.yield_stress * lever
    kept = np.clip(couple / ultimate_moment(section)[0], 0.01, 1)
    passes = holds & (found.bending <= 1)
    fails = passes & (_again(found, passes, strength=kept).utilisation(found.limits) > 1)
    for code, where, outcome in (
        ("concrete-crushing", fails, "with which the member exceeds its limit"),
        ("large-rotation", holds & ~fails, "which adds to the deflection but does not change the verdict"),
    ):
        text = f"{opening}, and the bars alone keep {_first(kept, where):.0%} of the resistance, {outcome}"
        warn(notices, Notice(code, text), where)


def _check_hinges(found: Assessment, section: ConcreteSection, notices: list[Notice]) -> None:
    ends = found.member.ends
    for hinge in [section] * ("free" not in ends) + [section.flipped()] * ("fixed" in ends):
        text = "the concrete crushes before the bars yield, so the ductility shown may not be there"
        brittle = np.logical_not(bars_yield(hinge, found.sizes.axial_load))
        warn(notices, Notice("brittle-section", text), brittle & (found.response.stage != ELASTIC))


def _check_stiffness(found: Assessment, section: ConcreteSection, notices: list[Notice]) -> None:
    """Near first yield, the mean of the gross and cracked stiffness can understate the deflection."""
    response, element = found.response, found.response.element
    if found.member.stiffness == "cracked":
        return
    cracked = np.minimum(
        section.modulus * cracked_inertia(section) / element.width / element.main.rigidity, 1
    )
    # A softer member has a greater elastic limit, so its ductility is no worse.
    limits = replace(found.limits, ductility=None)
    close = (response.ductility < NEAR_YIELD) & (found.utilisation <= 1)
    close = close & (response.utilisation(limits) > cracked)
    if not np.any(close):
        return
    buckles = cracked * element.resistance.stiffness <= element.softening
    softer = _again(found, close & ~buckles, stiffness=np.where(buckles, 1.0, cracked))
    text = "near first yield the oscillator can be too stiff, and when fully cracked it exceeds its limit"
    warn(notices, Notice("cracked-stiffness", text), close & (buckles | (softer.utilisation(limits) > 1)))


def _again(found: Assessment, where: Values, stiffness: Values = 1.0, strength: Values = 1.0) -> Response:
    """The response with the resistance law scaled. Cases outside `where` get NaN."""
    response, element = found.response, found.response.element
    oscillator = replace(
        oscillator_of(element, response.stage),
        resistance=element.resistance.scaled(stiffness, strength),
        rebound=element.rebound.scaled(stiffness, strength),
    )
    return replace(response, motion=integrate(oscillator, found.load, where))


def _check_cracking(found: Assessment, notices: list[Notice]) -> None:
    sizes, response = found.sizes, found.response
    moment = np.max(np.broadcast_arrays(*response.moments().values()), axis=0)
    # An elastic member can swing further against the load than with it.
    moment = moment * response.deflection / np.maximum(response.motion.peak, 1e-30)
    stress = 6 * moment * response.element.width / (sizes.width * sizes.thickness**2)
    cracking = tensile_strength(sizes.concrete_strength)
    cracks = stress - sizes.axial_load / (sizes.width * sizes.thickness) > cracking
    for code, where in (("plain-concrete-cracks", cracks), ("plain-concrete", ~cracks)):
        text = (
            "without reinforcement the concrete is taken as elastic and its strength is not checked: "
            f"it bends to {_first(stress, where) / 1e6:.3g} MPa, and cracks near "
            f"{_first(cracking, where) / 1e6:.2g} MPa; add [member.reinforcement]"
        )
        warn(notices, Notice(code, text), where)
