"""The notices of a member's response. Each check serves one member or an array of them."""

import numpy as np

from blast2fe.arrays import Mask, Values
from blast2fe.case.schema import Case
from blast2fe.materials.bars import mm
from blast2fe.notices import Notice, warn
from blast2fe.response import validity
from blast2fe.response.assessment import Assessment
from blast2fe.response.shear import DiagonalTension, Shear
from blast2fe.structures.member.loads import with_suction
from blast2fe.structures.source import method_lacks, ufc_wave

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
# A negative phase governs once it adds this share to a result.
NOTABLE_SUCTION = 0.05
# A bar this thick each way (m) may be meant as a rolled or hollow section, and such a plate as a panel.
STOUT_BAR, THICK_PLATE = 0.04, 0.1


def check_response(assessed: Assessment, notices: list[Notice]) -> None:
    """Add the notices that follow from the member's material and its response."""
    material, sizes = assessed.member.material, assessed.sizes
    if assessed.shear:
        _check_shear(assessed, assessed.shear, notices)
    material.check_units(notices, sizes.density, sizes.modulus, sizes.concrete_strength)
    text = "the member collapses: the integration stopped at a support rotation of 45 degrees"
    warn(notices, Notice("member-collapse", text), assessed.response.collapsed)
    if material.bars:
        _check_crushing(validity.crushing(assessed), notices)
        text = "the concrete crushes before the bars yield, so the ductility shown may not be there"
        warn(notices, Notice("brittle-section", text), validity.has_brittle_hinge(assessed))
        text = "near first yield the oscillator can be too stiff, and when fully cracked it exceeds its limit"
        warn(notices, Notice("cracked-stiffness", text), validity.fails_when_cracked(assessed))
    elif not material.is_steel:
        _check_cracking(validity.cracking(assessed), notices)


def check_case(case: Case, notices: list[Notice]) -> None:
    """Add the notices that hold for any model of the member. The case's numbers may be arrays."""
    member = case.member
    assert member
    if member.is_steel:
        least = np.minimum(member.breadth, member.thickness)
        is_stout = least >= STOUT_BAR if member.is_line else member.thickness > THICK_PLATE
        maybe_rolled = np.logical_and(is_stout, not member.solid_section)
        solid = f"the steel section is taken as a solid {'bar' if member.is_line else 'plate'}"
        text = f"{solid}, which is several times as strong and as heavy as a rolled section of its outline"
        warn(notices, Notice("solid-steel-outline", text), maybe_rolled)
        warn(notices, Notice("solid-steel", f"{solid} of its width and thickness"), ~maybe_rolled)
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


def check_suction(case: Case, assessed: Assessment, notices: list[Notice]) -> None:
    """Add a notice where the UFC negative phase, which the case's method lacks, changes the response.

    The blast's numbers may be arrays.
    """
    assert case.member
    if not (case.blast and method_lacks(case, "negative_phase")):
        return
    wave = ufc_wave(case.blast)
    # Another method's wave may lie beyond the chart's end, where `wave.duration` would refuse.
    positive = wave.chart("duration").held(wave.scaled_distance)[0] * wave.scale
    load = with_suction(assessed.load, wave, case.member.faces_wave, earliest=positive)
    rerun = assessed.under(load)
    given, true = assessed.utilisation, rerun.utilisation
    governs = (true > (1 + NOTABLE_SUCTION) * given) | ((true > 1) & (given <= 1))
    opening = "the load has no negative phase; with that of UFC 3-340-02"
    text = f"{opening} the utilisation is {_first(true, governs):.2f}, not {_first(given, governs):.2f}"
    warn(notices, Notice("rebound-without-suction", text), governs)
    further = rerun.response.deflection > (1 + NOTABLE_SUCTION) * assessed.response.deflection
    text = f"{opening} the member deflects further, but its verdict and utilisation hold"
    warn(notices, Notice("member-no-suction", text), further & np.logical_not(governs))


def _first(values: Values, where: Mask) -> float:
    """Return the value for a notice to quote, which is that of the first case that it is about."""
    each, chosen = np.broadcast_arrays(values, where)
    return float(each.flat[np.argmax(chosen)])


def check_diagonal_tension(diagonal: DiagonalTension, notices: list[Notice]) -> None:
    """Add a notice, with its cure, where the member fails in diagonal tension."""
    ratio, crushes, too_wide, widest = diagonal
    tieable = (ratio > 1) & np.logical_not(crushes)
    spacing = mm(_first(widest, tieable & too_wide))
    for code, where, cure in (
        ("shear-crushing", crushes, "no ties can carry so much, so thicken the section"),
        (
            "ties-too-wide",
            tieable & too_wide,
            f"ties count only if at most {spacing} apart, so close them up",
        ),
        ("shear-failure", tieable & np.logical_not(too_wide), "add or strengthen reinforcement.ties"),
    ):
        text = (
            f"the shear near a support is {_first(ratio, where):.2f} times what the section carries, so it "
            f"may fail in shear before it bends this far; {cure}"
        )
        warn(notices, Notice(code, text), where)


def _check_shear(assessed: Assessment, shear: Shear, notices: list[Notice]) -> None:
    check_diagonal_tension(shear.diagonal, notices)
    sliding = np.maximum(shear.direct, shear.reaction)
    text = f"a reaction is {_first(sliding, sliding > 1):.2f} times what the concrete carries in direct shear"
    warn(notices, Notice("direct-shear", text), sliding > 1)
    text = "past 2 degrees the concrete at a fixed support carries no direct shear"
    warn(notices, Notice("diagonal-bars", text), validity.needs_diagonal_bars(assessed))


def _check_crushing(crushing: validity.Crushing, notices: list[Notice]) -> None:
    unconfined, confined, kept, fails = crushing
    opening = "past 2 degrees the compressed concrete crushes"
    text = f"{opening}; the resistance holds only with ties and equal bars on both faces (UFC 3-340-02, 4-16)"
    warn(notices, Notice("concrete-crushing", text), unconfined)
    holds = confined & np.logical_not(fails)
    for code, where, outcome in (
        ("concrete-crushing", fails, "with which the member exceeds its limit"),
        ("large-rotation", holds, "which adds to the deflection but does not change the verdict"),
    ):
        text = f"{opening}, and the bars alone keep {_first(kept, where):.0%} of the resistance, {outcome}"
        warn(notices, Notice(code, text), where)


def _check_cracking(cracking: validity.Cracking, notices: list[Notice]) -> None:
    stress, strength, cracks = cracking
    for code, where in (("plain-concrete-cracks", cracks), ("plain-concrete", np.logical_not(cracks))):
        text = (
            "without reinforcement the concrete is taken as elastic and its strength is not checked: "
            f"it bends to {_first(stress, where) / 1e6:.3g} MPa, and cracks near "
            f"{_first(strength, where) / 1e6:.2g} MPa; add [member.reinforcement]"
        )
        warn(notices, Notice(code, text), where)
