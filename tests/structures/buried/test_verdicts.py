"""A shelter's verdicts, and the notices that keep one of them from hiding another."""

from pathlib import Path

import pytest

from blast2fe.case.read import read_case
from blast2fe.workflow import cases
from tests.structures.buried.cases import built, case, loads

SHELTER = Path(__file__).parents[2] / "data" / "faults" / "shelter.toml"
QUICK = {"buried.cell_size": "0.2 m"}


def unsafe(findings):
    return {warning.code for warning in findings.warnings if warning.level == "unsafe"}


@pytest.mark.parametrize("verb", ["loads", "respond", "compare"])
def test_a_moment_above_capacity_fails(verb):
    found = getattr(cases, verb)(read_case(SHELTER, QUICK | {"static.states": ["Ib"]}))
    span = next(row for row in found["static_moments"] if (row["panel"], row["section"]) == ("roof", "span"))
    assert (span["static_Ib"], span["capacity"]) == pytest.approx((344e3, 312e3), rel=0.03)
    assert (
        span["verdict"] == next(step.value for step in found.steps if step.name == "static_verdict") == "fail"
    )
    assert "static-moment-over-capacity" in unsafe(found)
    assert "shelter-methods-disagree" not in unsafe(found)


@pytest.mark.parametrize("verb", ["loads", "respond", "compare"])
def test_a_pass_by_the_code_does_not_hide_the_columns_failure(verb):
    stronger = {"static.states": ["Ib"], "buried.reinforcement.bars": "20 mm @ 150 mm"}
    found = getattr(cases, verb)(read_case(SHELTER, QUICK | stronger))
    assert "static-moment-over-capacity" not in unsafe(found)
    assert any("passes by the code method" in warning for warning in found.warnings)
    assert "shelter-methods-disagree" in unsafe(found)


def test_a_pass_by_the_column_does_not_hide_the_codes_failure():
    found = cases.respond(case("static.factor_ib=4", 'static.states=["Ib"]', example="shelter"))
    assert found["verdict"] == "pass"
    assert any("fails by the code method" in warning for warning in found.warnings)


@pytest.mark.parametrize("verb", ["loads", "respond", "compare"])
def test_an_ordinary_shelter_has_no_notice(verb):
    assert getattr(cases, verb)(case(example="shelter")).warnings == []


def test_a_roofs_pass_does_not_hide_a_weak_floor():
    found = cases.respond(case("buried.floor_thickness=220 mm", "plane_wave.duration=1 s", example="shelter"))
    assert any(w.code == "floor-or-wall-fails" and "the floor" in w for w in found.warnings)


def test_a_roof_near_its_limit_is_flagged():
    deflection = cases.respond(case(example="shelter"))["peak_deflection"]
    found = cases.respond(case(f"buried.limits.deflection={1.05 * deflection} m", example="shelter"))
    assert found["verdict"] == "pass" and "roof-near-limit" in unsafe(found)


def test_assumed_soil_and_bare_contact_stress_are_flagged():
    assert "typical-soil" in {w.code for w in cases.loads(read_case(SHELTER, QUICK)).warnings}
    assert unsafe(loads("buried.slab_pressure=contact", example="shelter")) == {"contact-pressure-on-slabs"}


def test_a_shallow_block_is_unsafe_only_where_the_echo_raises_the_peak():
    assert "soil-block-shallow" not in unsafe(built("block")[1])
    rock = ["soil.layers.1.thickness=5 m", "plane_wave.duration=0.5 s", "analysis.end_time=0.7 s"]
    assert "soil-block-shallow" in unsafe(built("block", *rock)[1])
