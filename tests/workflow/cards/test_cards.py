"""`cards` without a mesh: the cards themselves, the choice of curves, and bad input."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import blast2fe
from blast2fe import Curve, InputError, SolverError, UnsafeError, cards
from blast2fe.cli import main
from blast2fe.resources import TEMPLATES
from blast2fe.units import UNIT_SYSTEMS
from tests.workflow.apply.decks import keyword_blocks
from tests.workflow.cards.models import CASE, codes

EXAMPLES = Path(__file__).parents[3] / "examples"
PULSE = Curve.triangle(40e3, 0.01, start=0.5)
FILES = {"lsdyna": "a.k", "abaqus": "a.inp", "calculix": "a.inp", "opensees": "a.py"}


def amplitudes(path):
    return {
        keyword.split("=")[1]: Curve(*np.array(",".join(lines).split(","), float).reshape(-1, 2).T)
        for keyword, lines in keyword_blocks(path)
        if keyword.startswith("*AMPLITUDE")
    }


def test_pydyna_reads_the_curves_on_the_users_sets(tmp_path, capsys):
    from ansys.dyna.core import Deck

    options = ["--surface", "front=41", "--surface", "Roof=42,7", "--first-id", "500", "--json"]
    with pytest.raises(SystemExit, match="0"):
        main(
            ["cards", f"{EXAMPLES}/ufc-2a-10.toml", "--units", "mm-kg-ms", "-o", f"{tmp_path}/a.k", *options]
        )
    found, deck = json.loads(capsys.readouterr().out), Deck()
    deck.loads((tmp_path / "a.k").read_text())
    loads = [(each.ssid, each.lcid, each.sf, each.at) for each in deck.get_kwds_by_type("LOAD")]
    assert loads == [(41, 500, 1, 0), (42, 501, 1, 0), (7, 501, 1, 0)]
    curves = {each.title: Curve(*each.curves.to_numpy(float).T) for each in deck.get_kwds_by_type("DEFINE")}
    # Example 2A-10 of UFC 3-340-02: 34.6 psi, at 60.9 ms. The deck's pressures are in GPa.
    assert (curves["front"].peak, curves["front"].arrival) == approx((34.6 * 6.895e-6, 60.9), rel=0.03)
    assert curves["roof"].impulse * 1e6 == approx(found["surfaces"]["roof"]["impulse"], rel=1e-6)
    assert list(curves) == ["front", "roof"] and found["audit"]["passed"]
    assert {"surfaces-not-applied", "sets-unchecked"} <= {notice["code"] for notice in found["notices"]}


@pytest.mark.parametrize("name", ["a.k", "a.inp"])
def test_with_no_surface_the_curves_stand_alone(tmp_path, name):
    found = cards(CASE, tmp_path / name, units="m-kg-s")
    keywords = [keyword.split(",")[0] for keyword, _ in keyword_blocks(tmp_path / name)]
    assert [word for word in keywords if word not in ("*KEYWORD", "*END")] == [keywords[1]] * 5
    assert "LOAD" not in keywords[1] and "sets-unchecked" not in codes(found)


@pytest.mark.parametrize(
    "example",
    [
        "buried-shelter",
        "member-wall",
        "tower-wind",
        "tower-blast",
        "measured-record",
        "ufc-2a-12",
        "gas-air-box",
    ],
)
def test_every_kind_of_case_has_its_own_curves(tmp_path, example):
    loads = blast2fe.surface_loads(EXAMPLES / f"{example}.toml")
    cards(EXAMPLES / f"{example}.toml", tmp_path / "a.inp", units="m-kg-s")
    read = amplitudes(tmp_path / "a.inp")
    assert list(read) == [f"BLAST_{name.upper()}" for name in loads.surfaces]
    assert [c.net_impulse for c in read.values()] == approx(
        [s.curve.net_impulse for s in loads.surfaces.values()]
    )


def test_a_column_gathers_its_loaded_width(tmp_path):
    case = EXAMPLES / "member-column-test.toml"
    settings = {"member.loaded_width": 3 * blast2fe.read_case(case).member.breadth}
    found = cards(case, tmp_path / "a.k", settings, units="m-kg-s")
    assert found.surfaces["front"]["peak"] == approx(
        3 * blast2fe.surface_loads(case, settings)["surfaces"]["front"]["peak"]
    )
    assert "curve-scaled-to-face" in codes(found)
    assert cards(blast2fe.surface_loads(case, settings), tmp_path / "a.k", units="m-kg-s") == found


@pytest.mark.parametrize("seed", range(12))
def test_any_curves_keep_their_impulse_within_any_window(tmp_path, seed):
    random = np.random.default_rng(seed)
    scale, units = 10 ** random.uniform(-4, 1), list(UNIT_SYSTEMS)[seed % len(UNIT_SYSTEMS)]
    curves = {}
    for name in ("wall 1", "Wall-1", "стена"):
        times = scale * (random.uniform(0, 50) + np.cumsum(random.random(9) * (random.random(9) > 0.2)))
        curves[name] = Curve(times, random.normal(0, 1e5, 9))
    first, end = min(curve.arrival for curve in curves.values()), scale * random.uniform(1, 40)
    for solver, file in FILES.items():
        found = cards(
            curves, tmp_path / file, units=units, solver=solver, start_at_arrival=True, end_time=end
        )
        assert found.audit["passed"] and found.time_shift == first and found.first_arrival == 0
    system = blast2fe.unit_system(units)
    read = [curve.net_impulse * system.size("impulse") for curve in amplitudes(tmp_path / "a.inp").values()]
    assert read == approx([curve.impulse_until(first + end) for curve in curves.values()], abs=1e2 * scale)


def test_the_end_time_says_what_it_loses(tmp_path):
    curve = {"a": PULSE + Curve.triangle(-5e3, 0.04, 0.51, 0.01)}
    for end, expected in (
        (0.505, {"load-cut-short", "suction-cut-short"}),
        (0.52, {"suction-cut-short"}),
        (1, set()),
    ):
        assert codes(found := cards(curve, tmp_path / "a.k", units="m-kg-s", end_time=end)) == expected
        assert end > 0.505 or "25 % of the positive impulse on a" in found.notices[0]
    with pytest.raises(UnsafeError):
        cards(curve, tmp_path / "b.k", units="m-kg-s", end_time="505 ms", strict=True)
    with pytest.raises(InputError, match="only arrives at 500 ms"):
        cards(curve, tmp_path / "b.k", units="m-kg-s", end_time="50 ms")
    assert not (tmp_path / "b.k").exists()


def test_the_two_design_cases_of_a_building_with_openings(tmp_path):
    def run(**options):
        return cards(EXAMPLES / "ufc-2a-11.toml", tmp_path / "a.k", units="m-kg-s", **options)

    both = {"roof": 1, "roof_inside": 2}
    assert "inside-with-outside" in codes(together := run(surfaces=both))
    assert "outward-case-apart" in codes(run(surfaces={"roof": 1}))
    outward = run(surfaces=both, load_case="outward")
    assert "inside-with-outside" not in codes(outward) and outward.surfaces["roof"]["peak"] == 0
    assert outward.surfaces["roof"]["negative_impulse"] == approx(
        together.surfaces["roof"]["negative_impulse"]
    )
    assert outward.surfaces["roof_inside"] == together.surfaces["roof_inside"]


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("a.k", {"surfaces": "side=4"}, "no surface 'side'; choose from front, roof, left, right, rear"),
        ("a.k", {"surfaces": "frnt=4"}, "choose from front, roof, left, right, rear"),
        ("a.k", {"surfaces": "front"}, "SURFACE=SET"),
        ("a.k", {"surfaces": ["front=4", "rear=04"]}, "given for front and again for rear"),
        ("a.k", {"surfaces": "front=WALL"}, "by its number"),
        ("a.k", {"surfaces": "front=0"}, "by its number"),
        ("a.k", {"first_id": 5.5}, "--first-id"),
        ("a.k", {"first_id": "5"}, "--first-id"),
        ("a.k", {"up": "y"}, "--up needs your model"),
        ("a.inp", {"surfaces": {"front": None}}, "SURFACE=SET"),
        ("a.k", {"first_id": 0}, "--first-id"),
        ("a.k", {"units": "SI units"}, "mm-t-s"),
        ("a.k", {"assign": True}, "--assign needs your model"),
        ("a.k", {"load_case": "outward"}, "no loads inside"),
        ("a.inp", {"surfaces": "front=A\n*END STEP"}, "cannot stand on a data line"),
        ("a.inp", {"surfaces": "front=41", "solver": "calculix"}, "element's number"),
        ("a.py", {"surfaces": "front=WALL"}, "give --mesh"),
        ("a.txt", {}, "end the name in"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(tmp_path, file, options, message):
    with pytest.raises(InputError, match=message):
        cards(CASE, tmp_path / file, **{"units": "m-kg-s", **options})
    assert not list(tmp_path.iterdir())


def test_a_case_without_curves_is_refused(tmp_path):
    with pytest.raises(InputError, match="no pressure-time curve"):
        cards(EXAMPLES / "impact-drop-test.toml", tmp_path / "a.k", units="m-kg-s")


def test_loads_are_passed_on_with_their_notices(tmp_path):
    loads = blast2fe.surface_loads(CASE)
    assert cards(loads, tmp_path / "a.k", units="m-kg-s").notices == loads.notices


def test_an_edited_file_is_not_replaced(tmp_path):
    cards(CASE, path := tmp_path / "a.k", units="m-kg-s")
    path.write_text(edited := path.read_text().replace("front", "north"))
    with pytest.raises(InputError, match="edited"):
        cards(CASE, path, units="m-kg-s")
    assert path.read_text() == edited


def test_abaqus_names_are_quoted_as_needed(tmp_path):
    cards({"a": PULSE}, tmp_path / "a.inp", units="m-kg-s", surfaces={"a": ["Wall-1.outer face", 41]})
    assert keyword_blocks(tmp_path / "a.inp")[1][1] == ['Wall-1."outer face", P, 1.0', '"41", P, 1.0']


@pytest.mark.parametrize(
    ("file", "template", "old", "new"),
    [
        ("a.k", "lsdyna.k", 'curve.id, "1.0", "0.0"', 'curve.id, "-1.0", "0.0"'),
        ("a.k", "lsdyna.k", 'curve.id, "1.0", "0.0"', 'curve.id, "1.0", "0.1"'),
        ("a.k", "lsdyna.k", "card(set,", "card(set + 1,"),
        ("a.k", "lsdyna.k", '0, "1.0", "1.0"', '0, "1.0", "1.01"'),
        ("a.k", "lsdyna.k", '"1.0", "1.0", "0.0"', '"1.0", "1.0", "0.001"'),
        ("a.inp", "loads.inp", "P, 1.0", "P, 2.0"),
        ("a.inp", "loads.inp", "NAME={{ curve.name }}", "NAME={{ curve.name }}, TIME=TOTAL TIME"),
        ("a.py", "opensees.py", "numbers[1::2]", "numbers[0::2]"),
        ("a.tcl", "opensees.tcl", "[getTime] + ", "2 * "),
    ],
)
def test_the_audit_catches_a_wrong_card(tmp_path, monkeypatch, file, template, old, new):
    shutil.copytree(TEMPLATES / "cards", tmp_path / "own/cards")
    path = tmp_path / f"own/cards/{template}.j2"
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    options = {"units": "m-kg-s", "surfaces": {"a": 4}}
    assert "deck-impulse-differs" in codes(
        cards({"a": PULSE}, tmp_path / file, templates=tmp_path / "own", **options)
    )
    render = blast2fe.solvers.deck.render_template
    monkeypatch.setattr(
        "blast2fe.solvers.deck.render_template",
        lambda name, _, **given: render(name, tmp_path / "own", **given),
    )
    with pytest.raises(SolverError, match="nothing was written"):
        cards({"a": PULSE}, tmp_path / f"b{file}", **options)
    assert not (tmp_path / f"b{file}").exists()


def test_a_shift_that_is_not_the_whole_cases_says_so(tmp_path):
    for name, flagged in (("front", False), ("rear", True)):
        found = cards(
            CASE, tmp_path / "a.k", units="m-kg-s", surfaces={name: np.array([1, 2])}, start_at_arrival=True
        )
        assert ("shift-of-these-curves" in codes(found)) == flagged and found.surfaces[name]["sets"] == [
            "1",
            "2",
        ]


@pytest.mark.parametrize("curve", [Curve([0, 0], [0, 0]), Curve.triangle(1e3, 0, 0.1)])
def test_a_curve_that_lasts_no_time_is_refused(tmp_path, curve):
    with pytest.raises(InputError, match="lasts no time"):
        cards({"a": curve}, tmp_path / "a.k", units="m-kg-s")


@pytest.mark.parametrize(("given", "message"), [(PULSE, "a name"), ({"a": ([0, 1], [1, 0])}, "not a Curve")])
def test_what_is_not_a_named_curve_says_so(tmp_path, given, message):
    with pytest.raises(InputError, match=message):
        cards(given, tmp_path / "a.k", units="m-kg-s")
