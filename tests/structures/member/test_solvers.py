"""The members' models, really run, against the oscillator and against hand calculations."""

import numpy as np
import pytest
from pytest import approx

from blast2fe.case.read import build_case
from blast2fe.structures.member.kind import respond
from blast2fe.workflow import cases
from tests.structures.member.helpers import WALL, case_of, models_of, solve

STRIP = WALL | {"width": "150 mm"}
LINE = {"span": "3 m", "width": "300 mm", "thickness": "300 mm"}


def check_against_oscillator(table, folder, tolerance, solver="opensees", analysis=None, **pulse):
    findings = respond(case_of(table, **pulse))
    options = {"end_time": f"{1.4 * findings['time_of_peak']} s", **(analysis or {})}
    results = solve(models_of(case_of(table, **pulse, analysis=options))["member"], folder, solver)
    along_load = (0, 0, -1) if table.get("type") in ("slab", "beam") else (1, 0, 0)
    assert (results.displacement["peak"] @ along_load).max() == approx(
        findings["peak_deflection"], rel=tolerance
    )
    return findings


@pytest.mark.needs("opensees")
def test_a_yielding_wall(tmp_path):
    assert check_against_oscillator(STRIP, tmp_path, 0.15)["ductility"] > 5


@pytest.mark.needs("opensees")
def test_the_pushover_reaches_the_hand_calculated_capacity(tmp_path):
    force = np.pi * 0.008**2 / 0.15 * 500e6 * 1.17
    moment = force * (0.2 - 0.03 - 0.008 - force / (0.85 * 30e6 * 1.19) / 2)
    results = solve(models_of(case_of(STRIP | {"pushover": True}))["pushover"], tmp_path)
    assert 1e3 * results.time.max() == approx(8 * moment / 3**2, rel=0.10)


@pytest.mark.needs("opensees")
@pytest.mark.parametrize(
    "table",
    [
        {"type": "beam", "reinforcement": {"outer": "2 x 12 mm", "inner": "3 x 25 mm"}},
        {"type": "column", "reinforcement": {"outer": "2 x 12 mm", "inner": "3 x 25 mm"}},
        {"type": "column", "axial_load": "500 kN", "reinforcement": {"bars": "4 x 25 mm"}},
    ],
)
def test_yielding_fibre_members(table, tmp_path):
    findings = check_against_oscillator(LINE | table, tmp_path, 0.15, peak="2 MPa", duration="5 ms")
    assert findings["ductility"] > 2


@pytest.mark.needs("opensees")
@pytest.mark.parametrize(
    "table",
    [
        {"supports": "simple", "added_mass": "300 kg/m^2"},
        {"supports": "fixed"},
        {"supports": "pinned-fixed"},
        {"supports": "cantilever"},
        {"type": "column", "axial_load": "600 kN", "loaded_width": "2 m"},
        {"type": "slab", "width": "4 m", "supports": "fixed-free", "sides": "fixed-pinned"},
    ],
)
def test_elastic_members(table, tmp_path):
    table = LINE | {"thickness": "150 mm"} | table
    analysis = {"mesh_size": "250 mm"} if "sides" in table else {}
    check_against_oscillator(table, tmp_path, 0.05, analysis=analysis, peak="10 kPa", duration="100 ms")


@pytest.mark.parametrize(
    "solver", [pytest.param(name, marks=pytest.mark.needs(name)) for name in ("opensees", "calculix")]
)
def test_a_solid_column_under_its_static_load(solver, tmp_path):
    table = LINE | {"type": "column", "thickness": "150 mm", "supports": "fixed", "axial_load": "10 kN"}
    analysis, static = {"elements": "solid", "mesh_size": "100 mm"}, {"states": ["Ia"], "factor_ia": 2}
    models = models_of(case_of(table, peak="10 kPa", analysis=analysis, static=static))
    results = solve(models["static-Ia"], tmp_path, solver)
    assert results.displacement["peak"][-1, 0] == approx(20e3 * 3**4 / (384 * 33e9 * 0.15**3 / 12), rel=0.05)


@pytest.mark.needs("opensees")
@pytest.mark.parametrize("kind", ["slab", "beam"])
def test_static_models_carry_the_load_and_the_weight(kind, tmp_path):
    table = LINE | {"type": kind} | ({"loaded_width": "2 m"} if kind == "beam" else {})
    models = models_of(case_of(table, static={"states": [], "debris_weight": "50 kPa"}))
    results = solve(models["static-debris"], tmp_path)
    expected = 1.2 * 50e3 * 3 * (2 if kind == "beam" else 0.3) + 2500 * 9.80665 * 3 * 0.09
    assert sum(force[-1, 2] for force in results.reaction.values()) == approx(expected, rel=1e-3)


@pytest.mark.needs("opensees")
@pytest.mark.needs("calculix")
def test_a_reinforced_building_under_its_weight_and_a_blast(tmp_path):
    building = {"length": "2 m", "width": "3 m", "height": "3 m", "reinforcement": {"bars": "16@150"}}
    analysis = {"mesh_size": "1 m", "gravity": True, "end_time": "25 ms", "time_step": "0.3 ms"}
    blast = {"charge": "500 kg", "standoff": "18 m"}
    case = build_case({"blast": blast, "building": building, "analysis": analysis})
    model = cases.models(case, cases.loads(case))["building"]
    first, second = (
        solve(model, tmp_path / solver, solver).displacement["front"][:, 0].max()
        for solver in ("opensees", "calculix")
    )
    # Cracking layers against an elastoplastic plate, on a coarse mesh.
    assert first == approx(second, rel=0.25)
