"""The exported stick, really run."""

import numpy as np
import pytest

from blast2fe.case.sections.foundation import FoundationSection
from blast2fe.meshing.grid import mesh_boxes
from blast2fe.model import Elastic, Modal, Model, Solid, Support
from blast2fe.model.box import Box
from blast2fe.structures.foundation import stand_on_foundation
from blast2fe.workflow import cases
from tests.structures.tower.helpers import HEADER, SPRINGS, example, model_of, own_tower, solved

SOLVERS = [pytest.param(name, marks=pytest.mark.needs(name)) for name in ("opensees", "calculix")]
PERIOD_TOLERANCE = {"opensees": 0.005, "calculix": 0.03}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("name", "settings", "units"),
    [
        ("reference", {}, "m-kg-s"),
        ("reference", SPRINGS, "in-lbf-s"),
        ("wind", {"tower.direction": "x"}, "mm-t-s"),
    ],
)
def test_periods_and_static_sway(tmp_path, solver, name, settings, units):
    case = example(name, {**settings, "tower.steps": ["modal", "static"]})
    found = cases.loads(case)
    modal, static = (solved(m, solver, tmp_path / n, units) for n, m in cases.models(case, found).items())
    assert modal.periods == pytest.approx(found["periods"], rel=PERIOD_TOLERANCE[solver])
    sway = static.displacement["top"][-1, "xy".index(case.tower.direction)]
    assert sway == pytest.approx(found["parameters"]["static_top_displacement"], rel=1e-3)


@pytest.mark.parametrize("solver", SOLVERS)
def test_periods_with_torsion(tmp_path, solver):
    foundation = {"soil": {"shear_wave_speed": "300 m/s"}, "raft": {}}
    case = own_tower(tmp_path, f"{HEADER},J (m4)\n1-40,3,300,700,4e5,20,90\n", foundation=foundation)
    found = cases.respond(case)
    assert "torsion" in [mode["motion"] for mode in found["modes"]]
    periods = solved(model_of(case, "modal"), solver, tmp_path / "deck").periods
    assert periods == pytest.approx(found["periods"], rel=PERIOD_TOLERANCE[solver])


@pytest.mark.needs("opensees")
@pytest.mark.parametrize(("name", "end"), [("reference", "200 s"), ("wind", "240 s")])
def test_simulated_wind_gives_the_spectral_rms(tmp_path, name, end):
    case = example(name, {"tower.steps": "wind-history", "analysis.end_time": end})
    run, expected = solved(model_of(case, "wind_history"), "opensees", tmp_path), cases.respond(case)
    steady = run.time > 20
    assert run.acceleration["top"][steady, 1].std() == pytest.approx(expected["rms_acceleration"], rel=0.1)
    assert run.displacement["top"][steady, 1].mean() == pytest.approx(expected["mean_displacement"], rel=0.05)


@pytest.mark.parametrize("solver", SOLVERS)
def test_blast_sway(tmp_path, solver):
    case = example("blast", {"analysis.end_time": "1.2 s"})
    run = solved(model_of(case, "blast"), solver, tmp_path)
    assert run.displacement["top"][:, 1].max() == pytest.approx(
        cases.respond(case)["peak_displacement"], rel=0.03
    )


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_rigid_block_bounces_on_its_foundation(tmp_path, solver):
    mesh = mesh_boxes({"block": [Box((0, 0, 0), (4, 2, 2))]}, 1.0)
    mesh.node_sets["base"] = np.flatnonzero(mesh.points[:, 2] == 0)
    model = Model(mesh, {"block": Solid(Elastic("stiff", 2500, 3e12, 0.2))}, Modal(6), [Support("base")])
    section = FoundationSection.model_validate({"soil": {"shear_wave_speed": "100 m/s"}, "raft": {}})
    vertical = stand_on_foundation(model, section, "base").stiffness[2]
    expected = 2 * np.pi * np.sqrt(2500 * 8 * (2 + 1) / vertical)
    assert np.abs(solved(model, solver, tmp_path).periods / expected - 1).min() < 0.002


def test_every_step_is_written_for_every_solver(cli, examples, tmp_path):
    short = "--set", "analysis.end_time=20 s"
    for name, settings, models in (("wind", short, 3), ("blast", (), 2)):
        found = cli(
            "run", examples / f"tower-{name}.toml", "-o", tmp_path / name, "--json", "--no-report", *settings
        ).json
        assert len(found["decks"]) == 4 * models
