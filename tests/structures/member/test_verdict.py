"""A member's verdict covers shear and both directions, and its notices fire only where they matter."""

import math
from pathlib import Path

import pytest
from pytest import approx

import blast2fe
from blast2fe.case.read import build_case, read_case
from blast2fe.model.resultants import beam_bending, shell_bending
from blast2fe.structures.member.kind import loads, respond
from blast2fe.units import INCH, PSI
from tests.structures.member.helpers import WALL, case_of, models_of

FAULTS = Path(__file__).parents[2] / "data" / "faults"
SHEAR, REBOUND, STEEL = (FAULTS / f"{name}.toml" for name in ("wall-shear", "wall-rebound", "steel-beam"))
TIED = WALL | {"reinforcement": {"bars": "16@150", "ties": "8@75"}}


def codes(found, level=None):
    return {notice.code for notice in found.warnings if level in (None, notice.level)}


def under_blast(table, charge="500 kg", standoff="30 m"):
    return build_case({"blast": {"charge": charge, "standoff": standoff}, "member": table})


@pytest.mark.parametrize("name", ["wall", "two-way", "free-standing-wall", "shelter-roof"])
def test_ordinary_members_pass_with_no_unsafe_notice(examples, name):
    case = read_case(examples / f"member-{name}.toml")
    found = respond(case)
    assert found["verdict"] == "pass" and len(codes(found, "approximate")) <= 2
    assert not codes(found, "unsafe") | codes(models_of(case)["member"], "unsafe")


def test_the_default_impulse_is_that_of_the_wave():
    path = FAULTS / "wall-impulse.toml"
    found, other = blast2fe.respond(path), blast2fe.respond(path, {"blast.reflected_impulse": "2-194"})
    assert (found["impulse"], found["peak_deflection"]) == (approx(1508, abs=1), approx(0.073, abs=6e-4))
    assert (other["impulse"], other["peak_deflection"]) == (approx(1196, abs=1), approx(0.045, abs=6e-4))
    assert (found["verdict"], other["verdict"]) == ("fail", "pass")


def test_a_failed_shear_check_fails_the_verdict():
    found = blast2fe.respond(SHEAR)
    assert (found["verdict"], found["governed_by"]) == ("fail", "shear")
    assert found["utilisation"] == found["shear_utilisation"] == approx(4.6, abs=0.01)
    assert found["bending_utilisation"] == approx(found["peak_deflection"] / found["allowed_deflection"])
    depth = 0.35 - 0.03 - 0.0125
    assert found["direct_shear_utilisation"] == approx(found["resistance"] * 1.25 / (0.16 * 33e6 * depth))
    assert codes(found, "unsafe") == {"shear-crushing", "direct-shear"}


def test_ties_cure_a_failure_in_shear():
    bare, tied = (respond(case_of(table | {"span": "1.2 m"}, peak="600 kPa")) for table in (WALL, TIED))
    assert (bare["verdict"], codes(bare)) == ("fail", {"shear-failure"})
    assert (tied["verdict"], codes(tied)) == ("pass", set())


def test_design_and_reliability_judge_the_shear():
    short = {"member": WALL | {"span": "1.5 m"}, "blast": {"charge": "100 kg", "standoff": "15 m"}}
    least = blast2fe.design(short, "standoff", jobs=1)["least"]
    at, nearer = (blast2fe.respond(short, {"blast.standoff": f"{x} m"}) for x in (least, 0.99 * least))
    assert (at["verdict"], nearer["verdict"], nearer["governed_by"]) == ("pass", "fail", "shear")
    study = {"reliability.samples": 50, "reliability.variables": [_scatter("member.pulse.peak")]}
    assert blast2fe.reliability(SHEAR, settings=study, jobs=1)["probability"] == 1


def _scatter(key):
    return {"key": key, "distribution": "normal", "cov": 0.01}


def test_the_buried_roof_fails_in_shear(examples):
    found = blast2fe.respond(examples / "buried-shelter.toml", {"buried.reinforcement.ties": "none"})
    assert found["bending_utilisation"] < 1
    assert (found["verdict"], found["governed_by"]) == ("fail", "shear")


@pytest.mark.needs("opensees")
def test_a_solver_s_utilisation_includes_the_shear():
    coarse = {"member.width": "250 mm", "analysis.mesh_size": "250 mm", "analysis.end_time": "6 ms"}
    found = blast2fe.sweep(
        SHEAR, {"member.pulse.peak": "1500 kPa"}, settings=coarse, using="opensees", jobs=1
    )
    (row,) = found.frame.to_dict("records")
    assert row["bending_utilisation"] == approx(row["peak_deflection"] / (1.25 * math.tan(math.radians(2))))
    assert row["utilisation"] == approx(4.6, abs=0.01)
    assert {"shear-crushing", "shear-from-oscillator"} <= codes(found)


def test_a_propped_member_s_fixed_end_takes_five_eighths():
    """UFC 3-340-02 table 3-9."""
    found = respond(case_of(WALL | {"supports": "propped"}, peak="20 kPa"))
    load = 8 * found["support_moment"] / 3**2
    assert found["direct_shear_utilisation"] == approx(5 / 8 * load * 3 / (0.16 * 33e6 * 0.162), rel=1e-3)


@pytest.mark.parametrize(("impulse", "expected"), [("2-194", 81.7), ("2-15", 89.0)])
def test_design_limits_the_rebound_too(impulse, expected):
    chosen = {"blast.reflected_impulse": impulse}
    least = blast2fe.design(REBOUND, "standoff", chosen, result="peak_deflection", limit="10 mm", jobs=1)[
        "least"
    ]
    assert least == approx(expected)
    at, nearer = (
        blast2fe.respond(REBOUND, chosen | {"blast.standoff": f"{x} m"}) for x in (least, least - 0.1)
    )
    assert at["peak_deflection"] < at["rebound_deflection"] <= 0.01 < nearer["rebound_deflection"]


def test_reliability_limits_the_rebound_too():
    nominal = blast2fe.respond(REBOUND)
    assert nominal["peak_deflection"] < 0.009 and nominal["rebound_deflection"] > 0.011
    study = {
        "result": "peak_deflection",
        "limit": "10 mm",
        "samples": 50,
        "variables": [_scatter("blast.charge")],
    }
    settings = {f"reliability.{key}": value for key, value in study.items()}
    assert blast2fe.reliability(REBOUND, settings=settings, jobs=1)["probability"] == 1


@pytest.mark.parametrize("panel", [{}, {"width": "5 m", "supports": "propped", "sides": "pinned"}])
def test_a_pull_is_judged_as_a_push_on_the_wall_turned_round(tmp_path, panel):
    def response(outer, inner, sign):
        path = tmp_path / "load.csv"
        path.write_text(f"time [ms],pressure [kPa]\n0,0.001\n0.001,{300 * sign}\n10,0\n")
        steel = {"outer": outer, "inner": inner, "cross": "10@200"}
        table = WALL | panel | {"reinforcement": steel, "stiffness": "gross", "load_mass_factor": 0.7}
        return respond(build_case({"member": table | {"curve": str(path), "limits": {"ductility": 3}}}))

    pushed, pulled = response("16@100", "10@200", 1), response("10@200", "16@100", -1)
    assert pushed["ductility"] > 1
    for name in ("ductility", "support_rotation", "bending_utilisation", "shear_utilisation"):
        assert pulled[name] == approx(pushed[name], rel=0.01), name


def test_decks_have_the_capacity_of_equation_4_11(examples):
    """Example 4A-1's vertical bars at a support: 15,531 lbf in/in."""
    shell = models_of(read_case(examples / "member-two-way.toml"))["member"].sections["member"]
    assert shell_bending(shell, shell.material, 2).moment == approx(15531 * PSI * INCH**2, rel=0.005)
    case = case_of(WALL | {"reinforcement": {"bars": "12@150"}})
    shell = models_of(case)["member"].sections["member"]
    force = math.pi * 0.006**2 / 0.15 * 585e6
    by_hand = force * (0.164 - force / (0.85 * 35.7e6) / 2)
    assert shell_bending(shell, shell.material, 2).moment == approx(by_hand, rel=1e-6)
    assert respond(case)["span_capacity"] == approx(by_hand, rel=1e-6)


def test_a_fibre_beam_has_the_oscillator_s_capacity():
    case = case_of(
        WALL | {"type": "beam", "width": "300 mm", "thickness": "400 mm", "reinforcement": {"bars": "8x25"}}
    )
    beam = models_of(case)["member"].sections["member"]
    assert beam_bending(beam, beam.material)[0].moment == approx(0.3 * respond(case)["span_capacity"])


def test_a_steel_section_says_that_it_is_solid():
    case = read_case(STEEL)
    assert respond(case)["section"] == "solid bar"
    for found in (respond(case), models_of(case)["member"]):
        assert codes(found, "unsafe") == {"solid-steel-outline"}
    assert codes(blast2fe.respond(STEEL, {"member.solid_section": True})) == {"solid-steel"}
    plate = respond(case_of({"span": "1 m", "thickness": "20 mm", "material": "S355"}, peak="50 kPa"))
    assert (plate["section"], codes(plate)) == ("solid plate", {"solid-steel"})


def test_the_cure_gives_a_rolled_section_s_stiffness_and_strength():
    inertia, modulus = 541 * INCH**4, 87.1 * INCH**3
    depth = 3 * inertia / modulus
    bar = {"member.thickness": f"{depth} m", "member.width": f"{4 * modulus / depth**2} m"}
    case = read_case(STEEL, bar)
    found, steel, loaded = respond(case), case.member.structural_material.body_law(), 72 * INCH
    assert loaded * found["span_capacity"] == approx(steel.yield_stress * modulus)
    assert loaded * found["stiffness"] == approx(
        384 / 5 * steel.modulus * inertia / (240 * INCH) ** 4, rel=1e-3
    )


def test_a_close_charge_may_breach():
    thick = TIED | {"thickness": "600 mm"}
    near, far = (under_blast(thick, "10 kg", standoff) for standoff in ("2.6 m", "2.9 m"))
    assert "close-in-damage" in codes(respond(near)) & codes(models_of(near)["member"])
    assert "close-in-damage" not in codes(respond(far))
    stronger = thick | {"dynamic_increase": "close-in"}
    assert "close-in-strength" in codes(respond(under_blast(stronger, "10 kg", "2.9 m")))
    assert "close-in-strength" not in codes(respond(under_blast(stronger, "10 kg", "2.6 m")))


def test_a_sharp_pulse_may_shear_a_wall_off_its_supports():
    sharp, blunt = (respond(case_of(WALL, *pulse)) for pulse in (("4 MPa", "0.5 ms"), ("400 kPa", "5 ms")))
    assert sharp["peak_reaction"] > 0.16 * 33e6 * 0.162 > blunt["peak_reaction"]
    assert (codes(sharp), codes(blunt)) == ({"direct-shear"}, set())


def test_past_two_degrees_the_bars_alone_must_hold():
    def turned(table, peak, limit=6):
        return respond(case_of(table | {"limits": {"rotation": f"{limit} deg"}}, peak))

    bare, tied = turned(WALL, "450 kPa"), turned(TIED, "450 kPa")
    assert (bare["verdict"], codes(bare)) == ("pass", {"concrete-crushing"})
    assert (tied["verdict"], codes(tied)) == ("pass", {"large-rotation"})
    barely = turned(TIED, "450 kPa", 1.05 * math.degrees(tied["support_rotation"]))
    assert (barely["verdict"], codes(barely)) == ("pass", {"concrete-crushing"})
    assert "diagonal-bars" in codes(turned(TIED | {"supports": "fixed"}, "650 kPa"))


def test_a_pass_that_needs_uncracked_concrete_is_doubted():
    mean, cracked = (respond(case_of(WALL | {"stiffness": s}, "80 kPa")) for s in ("average", "cracked"))
    for share, expected in ((0.95, {"cracked-stiffness"}), (1.1, set())):
        limits = {"deflection": f"{share * cracked['peak_deflection']} m"}
        found = respond(case_of(WALL | {"limits": limits}, "80 kPa"))
        assert (found["verdict"], codes(found)) == ("pass", expected)
    assert not codes(mean)


LIGHT = {"span": "3.5 m", "thickness": "150 mm", "reinforcement": {"bars": "12@150", "outer": "8@200"}}


def test_a_side_on_load_has_the_charts_negative_phase():
    case = under_blast(LIGHT | {"exposure": "side-on"}, "250 kg", "16 m")
    wave, curve = blast2fe.free_field(300.0, 16.0), loads(case).surfaces["front"].curve
    assert curve.impulse == approx(wave.incident_impulse, rel=1e-3)
    assert curve.negative_peak == approx(wave.negative_incident_pressure)
    assert curve.negative_impulse == approx(wave.negative_incident_impulse)
    assert curve.time[-3] == approx(wave.arrival + wave.duration)
    found = respond(case)
    assert (found["rebound_deflection"], found["utilisation"]) == approx((0.134, 2.19), rel=0.01)
    assert found["verdict"] == "fail"


@pytest.mark.parametrize("exposure", ["side-on", "reflected"])
@pytest.mark.parametrize("method", ["fortification", "sadovsky"])
def test_a_method_without_suction_is_doubted_where_suction_governs(tmp_path, method, exposure):
    seen = set()
    for table in (LIGHT, WALL):
        for standoff in (12.0, 16.0, 22.0, 30.0, 45.0):
            blast = {"charge": "300 kg", "standoff": f"{standoff} m", "method": method}
            case = build_case({"blast": blast, "member": table | {"exposure": exposure}})
            wave, curve = blast2fe.free_field(300.0, standoff), loads(case).surfaces["front"].curve
            side = "incident" if exposure == "side-on" else "reflected"
            peak, impulse = (getattr(wave, f"negative_{side}_{name}") for name in ("pressure", "impulse"))
            start, length = max(curve.arrival + wave.duration, curve.end), 2 * impulse / peak
            rows = [*zip(curve.time, curve.pressure, strict=True)]
            rows += [(start + 1e-9, 0), (start + length / 4, -peak), (start + length, 0)]
            path = tmp_path / f"{table['span']} {standoff}.csv"
            path.write_text("time [s],pressure [Pa]\n" + "".join(f"{t},{p}\n" for t, p in rows))
            found, whole = respond(case), respond(build_case({"member": table | {"curve": str(path)}}))
            governs = whole["utilisation"] > 1.05 * found["utilisation"]
            governs |= (found["verdict"], whole["verdict"]) == ("pass", "fail")
            assert ("rebound-without-suction" in codes(found)) == governs
            seen.add(governs)
    assert seen == {True, False}


def test_plain_concrete_that_cracks_is_unsafe():
    # A long pulse doubles the static stress, 6 (p L² / 8) / t².
    cracking = 2.9e6 * 0.2**2 / 6 * 8 / 3**2 / 2
    for share, expected in ((0.9, "plain-concrete"), (1.1, "plain-concrete-cracks")):
        found = respond(case_of({"span": "3 m", "thickness": "200 mm"}, f"{share * cracking} Pa", "2 s"))
        assert codes(found) == {expected}


def test_suction_that_leaves_the_utilisation_alone_is_only_approximate():
    blast = {"charge": "250 kg", "standoff": "40 m", "method": "fortification"}
    table = LIGHT | {"exposure": "side-on", "reinforcement": {"bars": "12@150"}}
    found = respond(build_case({"blast": blast, "member": table}))
    assert found["governed_by"] != "bending" and codes(found) == {"member-no-suction"}
