"""`[static]` on a building: where its loads act, each panel's own span, and the verdict."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from blast2fe.api.run import run
from blast2fe.case.read import read_case
from blast2fe.units import GRAVITY
from blast2fe.workflow import cases
from tests.solvers.inp.helpers import solve

BASEMENT = Path(__file__).parents[2] / "data" / "faults" / "basement.toml"
COARSE = {"analysis.mesh_size": "3 m"}
BARS = {"grade": "A500", "bars": "20 mm @ 150 mm"}


def box(peak="30 kPa", static=None, angle=0, **building):
    sizes = {"length": "18 m", "width": "6 m", "height": "3 m", "reinforcement": BARS}
    wave = {"peak": peak, "duration": "1 s", "shape": "sp88", "angle": f"{angle} deg"}
    return read_case({"plane_wave": wave, "building": sizes | building, "static": static or {}})


def rows_of(findings):
    return {(row["panel"], row["situation"]): row for row in findings["static_loads"]}


def codes(findings):
    return {notice.code for notice in findings.notices}


def static_forces(model):
    """The static pressures' resultant on each surface, and the level of its faces."""
    mesh, found = model.mesh, {}
    for load in model.static_pressures:
        faces = mesh.surfaces[load.surface]
        force = -load.pressure * faces.area_vectors(mesh.points).sum(axis=0)
        found[load.surface] = force, np.unique(faces.centres(mesh.points)[:, 2].round(6))
    return found


def test_each_panel_takes_the_load_of_its_own_span():
    rows = rows_of(cases.loads(read_case(BASEMENT)))
    assert rows["left", "Ia"]["static_load"] == approx(169e3, rel=0.01)
    assert rows["right", "Ia"] == rows["left", "Ia"] | {"panel": "right"}
    spans = {"building.spans": {"left": "1 m", "roof": "6 m", "rear": "3 m"}}
    own = cases.loads(read_case(BASEMENT, spans)).surfaces
    for name in ("left", "roof", "rear"):
        assert rows[name, "Ia"]["peak"] == approx(own[name].curve.peak)


@pytest.mark.parametrize("angle", [0, 1, -30, 60, 89, 90])
def test_a_longer_building_does_not_lessen_a_panels_load(angle):
    def loads(length):
        case = box(length=f"{length} m", width="18 m", bays_along=length // 6, bays_across=3, angle=angle)
        return {key: row["static_load"] for key, row in rows_of(cases.loads(case)).items()}

    short, long = loads(18), loads(54)
    assert all(long[key] > 0.97 * short[key] for key in short)


@pytest.mark.parametrize("angle", [0, 45, 90])
def test_no_panels_load_jumps_with_the_angle(angle):
    before, after = (rows_of(cases.loads(box(angle=min(angle + turn, 90)))) for turn in (-0.1, 0.1))
    for key, row in before.items():
        assert after[key]["static_load"] == approx(row["static_load"], rel=0.03)


@pytest.mark.parametrize("elements", ["shell", "solid"])
@pytest.mark.parametrize("has_basement", [True, False])
def test_weight_and_debris_act_on_the_shelters_roof(elements, has_basement):
    def models(weight):
        basement = {"basement": {"depth": "3 m"}} if has_basement else {}
        case = box(static={"debris_weight": "30 kPa", **weight}, storeys=2, height="6 m", **basement)
        case = read_case(case.origin.table, COARSE | {"analysis.elements": elements})
        return cases.models(case, cases.loads(case))

    laden, bare = models({"building_weight": "20 kPa"}), models({})
    roof, level = ("basement_roof", 0.0) if has_basement else ("roof", 6.0)
    # Solid walls stand on the edge of the basement's roof.
    area = 17.4 * 5.4 if has_basement and elements == "solid" else 18 * 6
    ((name, (force, levels)),) = static_forces(laden["static-debris"]).items()
    assert (name, levels.tolist()) == (roof, [level])
    assert force == approx([0, 0, -1.2 * 30e3 * area])
    for state in ("static-Ia", "static-Ib"):
        without = static_forces(bare[state])
        for name, (force, _) in static_forces(laden[state]).items():
            assert force - without[name][0] == approx([0, 0, -20e3 * area * (name == roof)], abs=1e-3)


@pytest.mark.parametrize("elements", ["shell", "solid"])
@pytest.mark.needs("calculix")
def test_calculix_reactions_sum_to_the_static_loads(tmp_path, elements):
    static = {"states": ["Ia"], "building_weight": "20 kPa", "debris_weight": "30 kPa"}
    case = box(static=static, length="9 m", basement={"depth": "3 m"}, reinforcement=None)
    case = read_case(case.origin.table, COARSE | {"analysis.elements": elements})
    loads = cases.loads(case)
    models, q = cases.models(case, loads), {key: row["static_load"] for key, row in rows_of(loads).items()}
    floor = 8.4 * 5.4 if elements == "solid" else 9 * 6
    expected = {
        "debris": [0, 0, 36e3 * floor],
        "Ia": [
            (q["rear", "Ia"] - q["front", "Ia"]) * 6 * 3,
            0,
            q["roof", "Ia"] * 9 * 6 + q["basement_roof", "Ia"] * floor,
        ],
    }
    for situation, reaction in expected.items():
        results = solve(models[f"static-{situation}"], tmp_path / situation)
        assert results.reaction["base"][-1, :3] == approx(reaction, abs=1e-3 * reaction[2])


def test_run_writes_the_basements_loads_and_its_verdict(tmp_path):
    run(BASEMENT, tmp_path, COARSE, report=False)
    notices = {n["code"]: n for n in json.loads((tmp_path / "manifest.json").read_text())["notices"]}
    assert notices["static-moment-over-capacity"]["level"] == "unsafe"
    assert {"static-basement-roof-only", "static-slab-on-columns"} <= notices.keys()
    deck = "".join(path.read_text() for path in (tmp_path / "static-debris" / "lsdyna").glob("*.k"))
    assert "basement_roof" in deck and "static-moment-over-capacity" in deck


def test_the_verdict_follows_the_moments():
    light, heavy = (cases.loads(box(peak)) for peak in ("20 kPa", "100 kPa"))
    assert light["parameters"]["static_verdict"] == "pass" and not light.warnings
    assert heavy["parameters"]["static_verdict"] == "fail"
    assert "static-moment-over-capacity" in codes(heavy)
    # The side wall is a fixed strip, whose support takes q l² / 12.
    row = rows_of(heavy)["left", "Ia"]
    support = next(m for m in heavy["static_moments"] if (m["panel"], m["section"]) == ("left", "support"))
    assert row["utilisation"] == approx(row["static_load"] * 3**2 / 12 / support["capacity"])


def test_a_roofs_moments_include_its_own_weight():
    found = cases.loads(box(length="30 m"))
    support = next(row for row in found["static_moments"] if row["panel"] == "roof")
    load = rows_of(found)["roof", "Ia"]["static_load"] + 2500 * 0.3 * GRAVITY
    assert support["static_Ia"] == approx(load * 6**2 / 12, rel=0.005)


def test_a_roof_that_its_building_crushes_fails():
    found = cases.loads(box(static={"building_weight": "900 kPa"}))
    assert {"static-panel-collapses", "static-moment-over-capacity"} <= codes(found)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"bays_along": 3, "bays_across": 2}, "static-slab-on-columns"),
        ({"basement": {"depth": "3 m"}}, "static-basement-roof-only"),
        ({"reinforcement": None}, "static-strength-unchecked"),
        ({"static": {"building_weight": "5 kPa"}}, "building-weight-static-only"),
    ],
)
def test_what_the_check_leaves_out_is_said(changes, code):
    assert codes(cases.loads(box("20 kPa", **changes))) == {code}


def test_openings_and_whole_face_loads_are_flagged(examples):
    closed = examples / "ufc-2a-10.toml"
    assert not {"static-ignores-openings", "static-surface-average"} & codes(
        cases.loads(read_case(closed, {"static": {}}))
    )
    assert "static-ignores-openings" in codes(
        cases.loads(read_case(examples / "ufc-2a-11.toml", {"static": {}}))
    )
    averaged = read_case(closed, {"static": {}, "blast.method": "fortification"})
    assert "static-surface-average" in codes(cases.loads(averaged))


@pytest.mark.parametrize(("outer", "flagged"), [("25 mm @ 100 mm", False), ("6 mm @ 300 mm", True)])
def test_a_panel_that_yields_only_in_rebound_is_flagged(outer, flagged):
    bars = {"grade": "A500", "bars": "25 mm @ 100 mm", "outer": outer}
    wall = {"type": "wall", "span": "3 m", "thickness": "300 mm", "supports": "pinned", "reinforcement": bars}
    wave = {"peak": "100 kPa", "duration": "3 ms"}
    found = cases.respond(read_case({"plane_wave": wave, "member": wall, "static": {"states": ["Ia"]}}))
    assert found["static_verdict"] == "pass"
    assert ("static-rebound" in codes(found)) == flagged
