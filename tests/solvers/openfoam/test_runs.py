"""Cases really run in rhoCentralFoam, on small grids."""

import os
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest

from blast2fe.airblast.friedlander import friedlander, matching_impulse
from blast2fe.airblast.ufc import free_field
from blast2fe.curves import Curve
from blast2fe.errors import UnsupportedError
from blast2fe.model import Soil
from blast2fe.model.box import Box
from blast2fe.model.gas import AmbientBlast, GasModel, MeshedCharge, PlaneInflow, Stratum
from blast2fe.model.grid import FACES, Grid
from blast2fe.solvers import DeckOptions, write_gas_deck
from blast2fe.solvers.flow_results import main_pulse
from blast2fe.solvers.gauges import read_flows
from blast2fe.solvers.openfoam import runner as openfoam
from blast2fe.solvers.openfoam.probes import probes
from blast2fe.structures.gas import with_boundary_wave
from blast2fe.units import unit_system

needs_openfoam = pytest.mark.needs("openfoam")
TUBE = dict.fromkeys(FACES, "wall") | {"x_min": "inflow", "x_max": "open"}


def write(gas, folder, **options):
    return write_gas_deck("openfoam", gas, DeckOptions(unit_system("mm-t-s"), **options), folder)


def solve(gas, folder, **options):
    write(gas, folder)
    return openfoam.run(folder, **options).curves


def tube(curve, end_time, cells=60, **rest):
    grid = Grid((np.linspace(0, 15, cells + 1), np.array([0.0, 15.0]), np.array([0.0, 9.0])))
    return GasModel(grid, TUBE, PlaneInflow(curve), curve.arrival, end_time, **rest)


def walled_tube():
    wall = Box((12.0, 0.0, 0.0), (13.0, 15.0, 9.0))
    gauges = {"front": (11.9, 7, 4), "rear": (13.1, 7, 4)}
    return tube(Curve([0.5, 0.501, 0.6], [30e3] * 3), 0.55, obstacles=[wall], gauges=gauges)


@needs_openfoam
def test_a_30_kpa_wave_crosses_the_empty_box(tmp_path):
    wave = friedlander(30e3, 0.25, 1.0)
    curves = solve(tube(wave, 0.29, cells=100, gauges={"near": (3, 7, 4), "far": (12, 7, 4)}), tmp_path)
    for curve, distance in zip(curves.values(), (3, 12), strict=True):
        # The air behind the shock, at u + c = 417.5 m/s, catches up with it and wears its peak down.
        assert curve.peak == pytest.approx(wave.at(distance / 381 - distance / 417.5), rel=0.03)
        assert main_pulse(curve).impulse == pytest.approx(wave.impulse, rel=0.03)
        assert curve.time[np.argmax(curve.pressure > 15e3)] == pytest.approx(distance / 381, abs=1e-3)
    assert curves["near"].peak == pytest.approx(30e3, rel=0.03)


@needs_openfoam
def test_a_shock_reflects_as_rankine_and_hugoniot_say(tmp_path):
    fractions = []
    curves = solve(walled_tube(), tmp_path, progress=fractions.append)
    exact = 2 * 30e3 * (7 * 101325 + 4 * 30e3) / (7 * 101325 + 30e3)
    assert curves["front"].peak == pytest.approx(exact, rel=0.02)
    assert curves["front_mean"].at(0.545) == pytest.approx(exact, rel=0.002)
    assert abs(curves["rear"].pressure).max() < 1
    assert len(fractions) > 20 and fractions == sorted(fractions)
    assert not (tmp_path / "0").exists()


@pytest.fixture
def mpi_as_an_ordinary_user(monkeypatch):
    """mpirun must not be run as root, so under root the scratch case is handed to `nobody`."""
    start = subprocess.Popen

    def start_unprivileged(command, **options):
        if command[0] == "mpirun" and os.geteuid() == 0:
            scratch = options["cwd"].parent
            for path in (scratch, *scratch.rglob("*")):
                shutil.chown(path, "nobody")
            options |= {
                "user": "nobody",
                "env": options["env"] | {"HOME": str(scratch), "TMPDIR": str(scratch)},
            }
        return start(command, **options)

    monkeypatch.setattr(subprocess, "Popen", start_unprivileged)


@needs_openfoam
def test_two_processes_give_what_one_does(tmp_path, mpi_as_an_ordinary_user):
    one, two = (solve(walled_tube(), tmp_path / str(jobs), jobs=jobs)["front"] for jobs in (1, 2))
    assert two.at(one.time[:-2]) == pytest.approx(one.pressure[:-2], abs=0.005 * one.peak)


@needs_openfoam
def test_an_echo_leaves_through_the_inflow_face(tmp_path):
    gas = replace(walled_tube(), source=PlaneInflow(Curve.triangle(30e3, 0.03, 0.5)), end_time=0.65)
    front = solve(gas, tmp_path)["front"]
    assert abs(front.pressure[front.time > 0.58]).max() < 0.05 * front.peak


@needs_openfoam
def test_allrun_works_by_itself_whatever_the_title(tmp_path):
    write(walled_tube(), tmp_path / "case", title='*/ "\n#include "x"\n$(touch hit); exit 3 \\')
    subprocess.run(["sh", "case/Allrun"], cwd=tmp_path, check=True, capture_output=True)
    (flow,) = read_flows(tmp_path).values()
    assert flow.curves["front"].at(0.545) == pytest.approx(67304, rel=0.002)
    assert not list(tmp_path.rglob("hit"))


@needs_openfoam
def test_a_distant_burst_spreads_and_decays_as_the_charts_say(tmp_path):
    lines = np.linspace(-40, -30, 101), np.linspace(0, 6, 4), np.linspace(0, 6, 4)
    near, far = (free_field(360.0, np.hypot(distance, 1.4)) for distance in (40.0, 48.05))
    curve = matching_impulse(near.incident_pressure, near.duration, near.incident_impulse).shifted(
        near.arrival
    )
    source = AmbientBlast(360.0, (-80.0, 0.0, 0.0), "surface", curve)
    faces = TUBE | {"y_max": "open", "z_max": "open"}
    gas = GasModel(Grid(lines), faces, source, 0.98 * near.arrival, 0.125, gauges={"far": (-31.95, 1, 1)})
    pulse = main_pulse(solve(with_boundary_wave(gas), tmp_path)["far"])
    assert pulse.impulse == pytest.approx(far.incident_impulse, rel=0.05)
    assert pulse.peak == pytest.approx(far.incident_pressure, rel=0.1)
    assert pulse.time[np.argmax(pulse.pressure > pulse.peak / 2)] == pytest.approx(far.arrival, rel=0.01)


ROOM = """
format = 1
[blast]
charge = "400 kg"
standoff = "45 m"
[building]
length = "4 m"
width = "4 m"
height = "3 m"
beyond_interior_charts = true
[gas]
solvers = "openfoam"
rigid = true
cell_size = "0.8 m"
upstream = "3 m"
length = "11 m"
width = "10 m"
height = "6 m"
end_time = "130 ms"
[export]
solvers = ["opensees"]
"""
OPENING = '[[building.openings]]\nleft = "1 m"\nsill = "1 m"\nwidth = "2 m"\nheight = "1 m"\n'


@needs_openfoam
def test_verify_runs_a_building_with_an_opening_and_compare_finds_the_gauges(cli, tmp_path):
    case, out = tmp_path / "case.toml", tmp_path / "out"
    case.write_text(ROOM + OPENING)
    assert cli("run", case, "-o", out).code == 0
    outcome = cli("verify", out, "--solver", "openfoam", "--json")
    gauges = outcome.json["gauges"]["gas/openfoam"]
    assert "gas in openfoam: 50%" in outcome.err
    assert 0.05 * gauges["front"]["peak"] < gauges["rear_inside"]["peak"] < gauges["front"]["peak"]
    assert gauges["left_mean"] == pytest.approx(gauges["right_mean"], rel=1e-3)
    front = cli("compare", case, "--results", out, "--json").json["surfaces"]["front"]
    assert front["gas/openfoam"]["impulse"] == pytest.approx(gauges["front_mean"]["impulse"], rel=1e-4)
    assert front["gas/openfoam"]["impulse_ratio"] == pytest.approx(1, abs=0.25)


def test_a_surfaces_mean_weights_cells_by_area_and_skips_openings():
    grid = Grid((np.arange(4.0), np.array([0.0, 1.0, 2.0, 5.0, 6.0]), np.arange(3.0)))
    blocked = np.zeros(grid.shape, bool)
    blocked[1, :3, 0] = blocked[1, 0, 1] = True
    points, weights = probes(grid, blocked, {"front": (0.5, 0.5, 0.5), "buried": (1.5, 0.5, 0.5)})
    shares = {tuple(points[row]): share * 6 for row, share in weights["front_mean"]}
    assert shares == pytest.approx(
        {(0.5, 0.5, 0.5): 1, (0.5, 0.5, 1.5): 1, (0.5, 1.5, 0.5): 1, (0.5, 3.5, 0.5): 3}
    )
    assert "buried" not in weights


def test_what_the_solver_lacks_is_refused_or_warned_of(tmp_path):
    gas = walled_tube()
    with pytest.raises(UnsupportedError, match="no explosive"):
        write(replace(gas, source=MeshedCharge(1.0, (1, 1, 1))), tmp_path)
    with pytest.raises(UnsupportedError, match="at most 385 kPa"):
        write(tube(Curve.triangle(4e5, 0.1), 0.1), tmp_path)
    grid = Grid((*gas.grid.lines[:2], np.array([-2.0, 0.0, 9.0])))
    on_soil = replace(gas, grid=grid, soil=[Stratum(0, -2, Soil("sand", 1900, 4e7, 0.3, 0.5, 0))])
    assert "its ground is rigid" in write(on_soil, tmp_path)[0]
    assert "(60 1 1)" in (tmp_path / "system/blockMeshDict").read_text()
    with pytest.raises(UnsupportedError, match="no soil"):
        write(replace(on_soil, obstacles=[]), tmp_path)
