"""What one verdict on a shelter would hide: its other panels, and the other method."""

from dataclasses import replace

from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.findings import Findings, parameters
from blast2fe.notices import Notice
from blast2fe.response.flexure import cannot_stand, respond
from blast2fe.response.oscillator import Pulses
from blast2fe.structures.buried.analysis import BuriedAnalysis
from blast2fe.structures.buried.code_method import code_roof, code_static
from blast2fe.structures.buried.roof import roof_response, slab_strip
from blast2fe.structures.member.findings import without_diagrams
from blast2fe.structures.member.mechanics import member_limits
from blast2fe.structures.static import panel_element, static_loads

# The cracking shell model has deflected up to this many times as far as the strip with fixed ends.
SHELL_EXCESS = 1.15


def cross_checks(case: Case, analysis: BuriedAnalysis, roof: Findings | None = None) -> list[Notice]:
    """`roof` is the roof's response to the soil column's curve, if that is already known."""
    if not analysis.buried.is_nonlinear:
        return []
    near = _near_limit(roof) if roof and analysis.shelter.slab_ends == "fixed" else []
    return [*near, *_disagreement(case, analysis, roof), *_other_panels(case, analysis)]


def _near_limit(roof: Findings) -> list[Notice]:
    results = parameters(roof.steps)
    used = max(results["peak_deflection"], results["rebound_deflection"]) / results["allowed_deflection"]
    if not 1 / SHELL_EXCESS < used <= 1:
        return []
    text = (
        f"the roof reaches {used:.0%} of its allowed deflection, and the box's cracking corners can add "
        f"{SHELL_EXCESS - 1:.0%}"
    )
    return [Notice("roof-near-limit", text)]


def _disagreement(case: Case, analysis: BuriedAnalysis, roof: Findings | None) -> list[Notice]:
    # The oscillator lets the roof yield, so without `[static]` its like is Ib.
    static = code_static(case, analysis)
    states = (case.static.states if case.static else []) or ["Ib"]
    static = static.model_copy(update={"states": states, "debris_weight": None})
    used = static_loads(static, [code_roof(case, analysis, static)]).utilisations
    state = min(states, key=lambda state: used[state]["roof"])
    code_passes = used[state]["roof"] <= 1
    try:
        with without_diagrams():
            results = parameters((roof or roof_response(case, analysis)).steps)
    except InputError:  # The two-way panel stands, and the one-way strip does not.
        column_passes, outcome = False, "cannot carry its cover"
    else:
        column_passes = results["verdict"] == "pass"
        outcome = f"deflects {1e3 * results['peak_deflection']:.4g} mm"
        if results.get("shear_utilisation", 0.0) > 1:
            outcome += " and is short of shear strength"
    if code_passes == column_passes:
        return []
    code, column = ("passes", "fails") if code_passes else ("fails", "passes")
    text = (
        f"the roof {code} by the code method, at {used[state]['roof']:.2f} of its moment capacity in "
        f"{state}, but {column} under the soil column's curve, where it {outcome}"
    )
    return [Notice("shelter-methods-disagree", text)]


def _other_panels(case: Case, analysis: BuriedAnalysis) -> list[Notice]:
    """The floor and the wall in bending, against the roof's limits."""
    box, found = analysis.shelter, []
    dead = analysis.static_pressures() if case.analysis.gravity is not False else {}
    slab, mechanics, floor = slab_strip(case, analysis, "floor")
    wall = panel_element(
        analysis.buried, code_static(case, analysis), box.height, box.length, box.wall_thickness
    )
    # The floor's own weight acts against the ground's push.
    on_floor = dead["floor"] - floor.dead_load if mechanics.carries_weight else 0.0
    for name, element, curve in (
        ("floor", replace(floor, dead_load=on_floor), analysis.slab_curve("floor")),
        ("wall", replace(wall, dead_load=dead.get("wall", 0.0)), analysis.wall_curve()),
    ):
        if cannot_stand(element):
            found.append(Notice("floor-or-wall-fails", f"the {name} cannot carry the ground's own pressure"))
        elif (used := respond(element, Pulses.of(curve)).utilisation(member_limits(slab))) > 1:
            text = f"under the soil column's curve the {name} deflects {used:.3g} times as far as is allowed"
            found.append(Notice("floor-or-wall-fails", text))
    return found
