"""The limits of towers and foundations that an input can meet."""

import math

import pytest

from blast2fe.case.read import read_case
from blast2fe.units import GRAVITY
from blast2fe.workflow import cases
from tests.structures.tower.helpers import HEADER, example, model_of, own_tower

ROW = "3,1000,1000,0,10"  # 75 t
SOIL = {"shear_wave_speed": "200 m/s", "density": "1900 kg/m^3", "poisson": 0.3}


def codes(findings, level="unsafe"):
    return {warning.code for warning in findings.warnings if warning.level == level}


def number_before(words, findings):
    return float(next(w for w in findings.warnings if words in w).partition(words)[0].split()[-1])


@pytest.mark.parametrize("name", ["reference", "wind", "studies"])
def test_an_ordinary_tower_has_no_unsafe_notice(name):
    assert not codes(cases.loads(example(name))) | codes(cases.respond(example(name)))


@pytest.mark.parametrize("verb", ["loads", "respond", "compare"])
def test_a_slender_tower_is_flagged_by_every_command(verb):
    assert "across-wind" in codes(getattr(cases, verb)(example("wind", {"tower.length": "40 m"})))


def test_a_comparisons_notice_names_its_row():
    assert not codes(cases.compare(example("wind")))
    stiff = [w for w in cases.compare(example("studies")).warnings if w.code == "pile-group-too-stiff"]
    assert "length over radius 40" in {warning.subject for warning in stiff}


def test_a_raft_over_rock_is_flagged():
    rock = {"foundation.piles.tip_soil": SOIL | {"shear_wave_speed": "1500 m/s"}}
    assert codes(cases.loads(example("wind", rock))) == {"radiation-over-rock"}
    assert not codes(cases.loads(example("wind", rock | {"foundation.radiation": False})))


def test_a_light_tower_lifts_off_its_raft_in_the_wind(tmp_path):
    tables = {
        "wind": {"zone": "V", "reference_height": "floor"},
        "foundation": {"soil": SOIL, "raft": {"thickness": "0.1 m"}},
    }
    found = cases.loads(own_tower(tmp_path, f"{HEADER}\n1-20,{ROW}\n", {"direction": "y"}, **tables))
    given = found["parameters"]
    lifting = GRAVITY * (given["mass"] + given["raft_mass"]) * 20 / 4
    assert number_before(" times the one that lifts", found) == pytest.approx(
        given["base_moment"] / lifting, rel=0.04
    )


def test_a_towers_shear_under_blast_is_its_springs_force(tmp_path):
    tables = {
        "plane_wave": {"peak": "50 kPa", "duration": "20 ms"},
        "foundation": {"springs": {"y": "1e8 N/m"}},
    }
    case = own_tower(tmp_path, f"{HEADER}\n1-10,{ROW}\n", {"modulus": "1e7 GPa"}, **tables)
    found = cases.respond(case)
    expected = 1e8 * found["peak_displacement"] / (0.58 * GRAVITY * 750e3)
    assert number_before(" times the friction", found) == pytest.approx(expected, rel=0.05)


def building_on(foundation, peak="100 kPa", duration="5 ms"):
    building = {"length": "6 m", "width": "6 m", "height": "6 m"}
    wave = {"peak": peak, "duration": duration}
    return cases.loads(read_case({"plane_wave": wave, "building": building, "foundation": foundation}))


def test_a_building_slides_by_its_net_impulse():
    found = building_on({"springs": {"x": "5e7 N/m"}}, "300 kPa")
    impulse = 36 * (found.surfaces["front"].curve.impulse - found.surfaces["rear"].curve.impulse)
    mass = 2500 * 5 * 36 * 0.3
    expected = impulse * math.sqrt(5e7 / mass) / (0.58 * GRAVITY * mass)
    assert number_before(" times the friction", found) == pytest.approx(expected, rel=0.15)


def test_a_buildings_foundation_notices_reach_its_loads():
    raft = {"soil": SOIL, "raft": {"thickness": "1 m"}}
    assert not building_on(raft, "2 kPa", "100 ms").warnings
    assert codes(building_on(raft, duration="100 ms")) == {"base-lifts-or-slides"}
    deep = {"soil": SOIL, "raft": {"thickness": "1 m", "embedment": "7 m"}}
    found = building_on(deep, "2 kPa", "100 ms")
    assert (codes(found), codes(found, "approximate")) == ({"deep-raft"}, {"raft-beyond-formulas"})


@pytest.mark.parametrize(("storeys", "flagged"), [("1-4", True), ("1-5", False)])
def test_a_deck_of_few_storeys_says_that_its_periods_are_long(tmp_path, storeys, flagged):
    model = model_of(own_tower(tmp_path, f"{HEADER}\n{storeys},{ROW}\n"), "modal")
    assert ("few-storeys" in codes(model, "approximate")) == flagged
