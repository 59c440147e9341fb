"""Cases in which a simpler rule would flatter a member, each against a hand calculation."""

import math
import re

import pytest
from pytest import approx

from blast2fe.case.read import build_case, read_case
from blast2fe.errors import InputError
from blast2fe.materials.bars import parse_bars
from blast2fe.solvers import write_deck
from blast2fe.solvers.deck import DeckOptions
from blast2fe.structures.member.kind import respond
from blast2fe.units import PSI, unit_system
from tests.structures.member.helpers import WALL, case_of, models_of, solve

LINE = {"span": "3 m", "width": "300 mm", "thickness": "300 mm", "reinforcement": {"bars": "4 x 25 mm"}}
TWO_WAY = {"width": "3 m", "sides": "pinned"}
LIGHT_CROSS = WALL | {"reinforcement": {"bars": "20@100", "cross": "10@200"}}


@pytest.mark.parametrize(
    ("kind", "increase", "concrete", "bars"),
    [("column", "far", 1.12, 1.10), ("column", "close-in", 1.16, 1.13), ("beam", "far", 1.19, 1.17)],
)
def test_a_column_has_the_factors_for_compression(kind, increase, concrete, bars):
    """UFC 3-340-02 table 4-1."""
    table = LINE | {"type": kind, "dynamic_increase": increase, "reinforcement": {"inner": "2 x 25 mm"}}
    case = case_of(table)
    section = models_of(case)["member"].sections["member"]
    assert section.material.compressive_strength == approx(30e6 * concrete)
    assert section.bars[0].steel.yield_stress == approx(500e6 * bars)
    force = 2 * math.pi * 0.0125**2 * 500e6 * bars
    lever = 0.2575 - force / (0.85 * 30e6 * concrete * 0.3) / 2
    assert 0.3 * respond(case)["span_capacity"] == approx(force * lever, rel=1e-4)


def test_a_steel_column_has_the_factor_for_compression():
    """UFC 3-340-02 table 5-2."""
    column = case_of({**LINE, "type": "column", "material": "A36", "reinforcement": None}).member
    assert column.structural_material.body_law().yield_stress == approx(248.2e6 * 1.1 * 1.19)


def test_loads_that_stay_get_no_dynamic_increase():
    squash = 0.85 * 30e6 * 0.09 + 4 * math.pi * 0.0125**2 * 500e6
    column = LINE | {"type": "column", "span": "2 m"}
    respond(case_of(column | {"axial_load": f"{0.97 * squash} N"}))
    with pytest.raises(InputError, match="crushes"):
        respond(case_of(column | {"axial_load": f"{1.03 * squash} N"}))
    slab = WALL | {"type": "slab"}
    resistance = respond(case_of(slab | {"dynamic_increase": "none"}))["resistance"]
    with pytest.raises(InputError, match="more than it can carry"):
        respond(case_of(slab | {"added_mass": f"{1.05 * resistance / 9.81 - 500} kg/m^2"}))


@pytest.mark.parametrize("supports", ["propped", "fixed"])
def test_a_span_far_weaker_than_its_supports(supports):
    table = WALL | {"supports": supports, "reinforcement": {"outer": "20@100", "inner": "8@250"}}
    found = respond(case_of(table))
    hogging, sagging = found["support_capacity"], found["span_capacity"]
    other_end = sagging + hogging * (supports == "fixed")
    mechanism = 2 * (math.sqrt(hogging + sagging) + math.sqrt(other_end)) ** 2 / 3**2
    assert found["resistance"] == approx(mechanism, rel=0.03)
    assert found["ductility"] > 2
    assert found["support_moment"] == approx(hogging, rel=1e-6)


def shear(span="1.2 m", member=WALL, **steel):
    table = member | {"span": span, "reinforcement": member["reinforcement"] | steel}
    findings = respond(case_of(table, peak="6 MPa"))
    return findings, " ".join(findings.warnings)


def test_ties_that_a_crack_can_pass_between_carry_nothing():
    findings, warnings = shear(ties="16@200")
    depth = 0.2 - 0.03 - 0.016 - 0.008
    ratio = math.pi * 0.008**2 / 0.15 / depth
    concrete = (1.9 * math.sqrt(30e6 / PSI) + 2500 * ratio) * PSI
    assert findings["shear_utilisation"] == approx(findings["resistance"] * (0.6 - depth) / depth / concrete)
    assert "at most 73 mm apart" in warnings


def test_close_ties_carry_their_factored_strength():
    findings = shear(ties="6@70")[0]
    depth = 0.2 - 0.03 - 0.006 - 0.008
    concrete = (1.9 * math.sqrt(30e6 / PSI) + 2500 * math.pi * 0.008**2 / 0.15 / depth) * PSI
    carried = concrete + 0.85 * math.pi * 0.003**2 / 0.07**2 * 500e6
    assert findings["shear_utilisation"] == approx(findings["resistance"] * (0.6 - depth) / depth / carried)


def test_no_ties_lift_the_shear_past_crushing():
    findings, warnings = shear("0.6 m", WALL | {"supports": "fixed"}, bars="20@60", ties="12@50")
    assert findings["shear_utilisation"] > 1 and "thicken" in warnings


def test_the_shear_is_checked_where_the_end_ties_stop():
    beam = LINE | {"type": "beam"}
    assert shear("2 m", beam, ties="10@75")[0]["shear_utilisation"] < 1
    assert shear("2 m", beam, ties="10@300", end_ties="10@75")[0]["shear_utilisation"] > 1


def test_models_without_the_p_delta_effect_say_so():
    assert not models_of(case_of(WALL))["member"].warnings
    case = case_of(WALL | {"axial_load": "600 kN"})
    found = respond(case)
    lost = 8 * 600e3 / 3**2 * found["peak_deflection"] / found["resistance"]
    (warning,) = models_of(case)["member"].warnings
    assert float(re.search(r"(\d+)%", warning)[1]) == approx(100 * lost, abs=1)


def test_the_p_delta_notice_names_only_chosen_solvers():
    def said(*solvers):
        case = case_of(WALL | {"axial_load": "600 kN"}, export={"solvers": list(solvers)})
        return [warning.partition(" out ")[0] for warning in models_of(case)["member"].warnings]

    assert said("lsdyna", "abaqus") == []
    assert said("lsdyna", "opensees") == ["OpenSees leaves"]
    assert said("opensees", "calculix") == ["CalculiX and OpenSees leave"]


def test_the_p_delta_effect_is_judged_at_each_model_s_own_deflection():
    case = case_of(WALL | {"axial_load": "600 kN", "pushover": True}, peak="40 kPa")
    models = models_of(case)
    assert not models["member"].warnings
    lost = 8 * 600e3 / 3**2 * 1.5 * math.tan(math.radians(2)) / respond(case)["resistance"]
    (warning,) = models["pushover"].warnings
    assert float(re.search(r"(\d+)%", warning)[1]) == approx(100 * lost, abs=1)


def test_the_shear_is_checked_in_rebound_too(tmp_path):
    path = tmp_path / "suction.csv"
    path.write_text("time [ms],pressure [kPa]\n0,10\n1,-300\n20,-300\n21,0\n")
    pulled = build_case({"member": WALL | {"curve": str(path)}})
    assert respond(pulled)["shear_utilisation"] == approx(respond(case_of(WALL))["shear_utilisation"])


def test_a_brittle_hinge_at_a_support_is_warned_of():
    steel = {"outer": "25@50", "inner": "12@150", "cross": "none"}
    findings = respond(case_of(WALL | {"supports": "fixed", "reinforcement": steel}, peak="1.5 MPa"))
    assert any("before the bars yield" in warning for warning in findings.warnings)


@pytest.mark.parametrize("slip", [{"density": "25000 kg/m^3"}, {"modulus": "30000 GPa"}])
def test_a_slip_in_a_unit_is_warned_of(slip):
    case = case_of(WALL | slip)
    for warnings in (respond(case).warnings, models_of(case)["member"].warnings):
        assert any("check its unit" in warning for warning in warnings)


def test_a_mesh_too_coarse_to_bend_is_warned_of():
    (warning,) = models_of(case_of(WALL, analysis={"mesh_size": "1.5 m"}))["member"].warnings
    assert "only 2 elements" in warning


@pytest.mark.parametrize(
    ("table", "nearest"),
    [
        ({"material": "B26"}, "B25"),
        ({"material": "C32/40"}, "C30/37"),
        ({"material": "S350"}, "S355"),
        ({"reinforcement": {"bars": "16@150", "grade": "A420"}}, "A400"),
    ],
)
def test_an_unknown_class_suggests_the_nearest_in_strength(table, nearest):
    with pytest.raises(InputError, match=f"did you mean '{nearest}'"):
        case_of(WALL | table)


def test_a_strip_does_not_clear_as_if_it_were_the_wall():
    with pytest.raises(InputError, match="add width"):
        build_case({"blast": {"charge": "500 kg", "standoff": "25 m"}, "member": WALL | {"clearing": True}})


def test_a_number_ten_bar_at_a_metric_spacing_is_ambiguous():
    assert parse_bars("#10 @ 8 in").diameter == approx(0.0323, rel=1e-3)
    with pytest.raises(InputError, match="soft-metric"):
        parse_bars("#10 @ 200 mm")


def test_the_verdict_says_that_it_leaves_out_the_building_above():
    case = case_of(WALL | {"type": "slab"}, peak="30 kPa", static={"building_weight": "40 kPa"})
    assert any("building_weight" in warning for warning in respond(case).warnings)


@pytest.mark.parametrize(
    ("table", "diameter", "spacing", "depth"),
    [({}, 0.02, 0.1, 0.16), ({"type": "slab"}, 0.02, 0.1, 0.16), (TWO_WAY, 0.01, 0.2, 0.145)],
)
def test_calculix_takes_the_weakest_bars_that_span(tmp_path, table, diameter, spacing, depth):
    model = models_of(case_of(LIGHT_CROSS | table))["member"]
    warnings = write_deck("calculix", model, DeckOptions(unit_system("mm-t-s")), tmp_path)
    moment = 1e3 * float(re.search(r"yields at (\S+) kN", " ".join(warnings))[1])
    force = math.pi * diameter**2 / 4 / spacing * 585e6
    # Equation 4-11. In the heavy slab the other face's bars take a little of the compression.
    assert 0.999 < moment / (force * (depth - force / (0.85 * 35.7e6) / 2)) < 1.03


@pytest.mark.needs("calculix")
def test_calculix_does_not_overstate_a_slab_whose_directions_differ(tmp_path):
    case = case_of(LIGHT_CROSS | TWO_WAY | {"pushover": True}, analysis={"mesh_size": "500 mm"})
    reached = 1e3 * solve(models_of(case)["pushover"], tmp_path, "calculix").time.max()
    # No less than a square plate's 24 m / L², with the light bars' moment both ways.
    force = math.pi * 0.005**2 / 0.2 * 585e6
    assert 24 * force * (0.145 - force / (0.85 * 35.7e6) / 2) / 3**2 < reached < respond(case)["resistance"]


def test_the_heights_that_the_dissertations_wall_implies(examples):
    """The figures that the validation page quotes."""
    for stiffness, height in (("cracked", 8.5), ("gross", 11.5)):
        path, chosen = examples / "member-free-standing-wall.toml", {"member.stiffness": stiffness}
        rigidity = respond(read_case(path, chosen))["stiffness"] * 3**4 / 8
        assert math.sqrt(4 * rigidity * 0.045 / 91.3e3) == approx(height, abs=0.05)
        tall = respond(read_case(path, chosen | {"member.span": f"{height} m"}))
        assert tall["support_moment"] == approx(625e3, rel=0.01) and tall["peak_deflection"] > 0.4
    at_45 = respond(read_case(path, {"member.span": "4.2 m"}))
    assert (at_45["peak_deflection"], at_45["support_moment"]) == approx((0.047, 555e3), rel=0.03)
