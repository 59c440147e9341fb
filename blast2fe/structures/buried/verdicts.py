"""Notices that go with a shelter's verdict: about its other panels, and about the other method."""

from dataclasses import replace

from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.ground.at_rest import ShelterPressures, ground_pressures
from blast2fe.notices import Notice
from blast2fe.response.assessment import Assessment
from blast2fe.response.flexure import cannot_stand, respond
from blast2fe.response.oscillator import Pulses
from blast2fe.response.static_check import LimitState, check_panel
from blast2fe.structures.buried.analysis import BuriedAnalysis
from blast2fe.structures.buried.code_method import code_roof, code_static
from blast2fe.structures.buried.roof import assess_roof, slab_strip
from blast2fe.structures.static import StaticLoads, panel_element

# The cracking shell model has deflected up to this many times as far as the strip with fixed ends.
SHELL_EXCESS = 1.15


def cross_checks(
    case: Case, analysis: BuriedAnalysis, static: StaticLoads | None, roof: Assessment | None = None
) -> list[Notice]:
    """The notices of a reinforced or steel shelter.

    `static` is its check by the code method, and `roof` its roof's response, where they are already known.
    """
    if not analysis.buried.is_nonlinear:
        return []
    near = _near_limit(roof) if roof and analysis.shelter.slab_ends == "fixed" else []
    return [*near, *_disagreement(case, analysis, static, roof), *_other_panels(case, analysis)]


def _near_limit(roof: Assessment) -> list[Notice]:
    used = float(roof.response.deflection / roof.limits.allowed_deflection(roof.response.element))
    if not 1 / SHELL_EXCESS < used <= 1:
        return []
    text = (
        f"the roof reaches {used:.0%} of its allowed deflection, and the box's cracking corners can add "
        f"{SHELL_EXCESS - 1:.0%}"
    )
    return [Notice("roof-near-limit", text)]


def _code_utilisation(
    case: Case, analysis: BuriedAnalysis, static: StaticLoads | None
) -> tuple[LimitState, float]:
    """The limit state that the roof meets best by the code method, and its utilisation there."""
    # The oscillator lets the roof yield, so without `[static]` it is compared with Ib.
    states: list[LimitState] = (case.static.states if case.static else []) or ["Ib"]
    loads = static.checks["roof"].loads if static else {}
    if not loads.keys() >= set(states):
        section = code_static(case, analysis)
        rules = replace(section.rules(), states=tuple(states))
        loads = check_panel(rules, code_roof(case, analysis, section)).loads
    utilisations = [(state, used) for state in states if (used := loads[state].utilisation) is not None]
    return min(utilisations, key=lambda pair: pair[1])


def _disagreement(
    case: Case, analysis: BuriedAnalysis, static: StaticLoads | None, roof: Assessment | None
) -> list[Notice]:
    state, used = _code_utilisation(case, analysis, static)
    code_passes = used <= 1
    try:
        roof = roof or assess_roof(case, analysis)
    except InputError:  # The two-way panel stands, and the one-way strip does not.
        column_passes, outcome = False, "cannot carry its cover"
    else:
        column_passes = roof.verdict == "pass"
        outcome = f"deflects {1e3 * roof.response.motion.peak:.4g} mm"
        if roof.shear and roof.shear.diagonal.utilisation > 1:
            outcome += " and is short of shear strength"
    if code_passes == column_passes:
        return []
    code, column = ("passes", "fails") if code_passes else ("fails", "passes")
    text = (
        f"the roof {code} by the code method, at {used:.2f} of its moment capacity in "
        f"{state}, but {column} under the soil column's curve, where it {outcome}"
    )
    return [Notice("shelter-methods-disagree", text)]


def _other_panels(case: Case, analysis: BuriedAnalysis) -> list[Notice]:
    """Notices for a floor or a wall that exceeds the roof's limits in bending."""
    box, found = analysis.shelter, []
    has_weight = case.analysis.gravity is not False
    ground = ground_pressures(analysis.site, box) if has_weight else ShelterPressures(0.0, 0.0, 0.0)
    _, floor, limits = slab_strip(case, analysis, "floor")
    wall = panel_element(
        analysis.buried, code_static(case, analysis), box.height, box.length, box.wall_thickness
    )
    for name, element, curve in (
        # The floor's own weight acts against the ground's push.
        ("floor", replace(floor, dead_load=ground.floor - floor.dead_load), analysis.slab_curve("floor")),
        ("wall", replace(wall, dead_load=ground.wall), analysis.wall_curve()),
    ):
        if cannot_stand(element):
            found.append(Notice("floor-or-wall-fails", f"the {name} cannot carry the ground's own pressure"))
        elif (used := respond(element, Pulses.of(curve)).utilisation(limits)) > 1:
            text = f"under the soil column's curve the {name} deflects {used:.3g} times as far as is allowed"
            found.append(Notice("floor-or-wall-fails", text))
    return found
