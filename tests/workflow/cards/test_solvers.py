"""A user's own free building, with the cards included, gains the momentum of its curves."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import blast2fe
from blast2fe import Curve, cards
from tests.workflow.apply.meshes import block, inp_text, wall
from tests.workflow.apply.test_solvers import DENSITY, THICKNESS, calculix_momentum, opensees_momentum
from tests.workflow.cards.models import AREAS, CASE, OUTWARDS, SHELLS, codes, dyna_deck, inp_deck, momentum

CURVES = {name: load.curve for name, load in blast2fe.surface_loads(CASE).surfaces.items()}
PULSE = Curve.triangle(40e3, 0.01, start=0.5)


def run_calculix(folder, mesh, found, mass, shell=True):
    step = found.time_step
    return calculix_momentum(folder, mesh, shell, (step, found.end_time + 15 * step), mass)


@pytest.mark.needs("calculix")
@pytest.mark.parametrize("way", ["unread", "surfaces", "element sets", "assigned"])
def test_a_building_in_calculix(tmp_path, way):
    (deck := tmp_path / "model.inp").write_text(inp_deck())
    # Sixty milliseconds hold all the positive phases, and some of the suction.
    options = {"start_at_arrival": True, "end_time": 0.06, "mesh": None if way == "unread" else deck}
    prefix = "E" if way == "element sets" else "S"
    options |= {"assign": True} if way == "assigned" else {"surfaces": {n: f"{prefix}_{n}" for n in OUTWARDS}}
    found = cards(CASE, tmp_path / "blast.inp", units="m-kg-s", solver="calculix", **options)
    assert ("*DSLOAD" in (tmp_path / "blast.inp").read_text()) == (way in ("unread", "surfaces"))
    end = CURVES["front"].arrival + 0.06
    expected = -sum(CURVES[n].impulse_until(end) * AREAS[n] * np.array(OUTWARDS[n]) for n in OUTWARDS)
    gained = run_calculix(tmp_path, deck.read_text(), found, DENSITY * THICKNESS * sum(AREAS.values()))
    assert gained == approx(expected, abs=0.03 * CURVES["front"].impulse * AREAS["front"])


@pytest.mark.needs("calculix")
@pytest.mark.parametrize("name", ["EALL", "41"])
def test_a_surface_that_calculix_would_mistake_is_loaded_face_by_face(tmp_path, name):
    mesh = inp_text(block(n=1)) + f"*SURFACE, NAME={name}\n7, S2\n"
    (deck := tmp_path / "model.inp").write_text(mesh)
    options = {"surfaces": {"roof": name}, "mesh": deck, "start_at_arrival": True}
    found = cards({"roof": PULSE}, tmp_path / "blast.inp", units="m-kg-s", solver="calculix", **options)
    assert "loaded-face-by-face" in codes(found)
    assert run_calculix(tmp_path, mesh, found, DENSITY * 8, False) == approx([0, 0, -4 * 200], abs=16)


@pytest.mark.needs("calculix")
def test_the_decks_own_pressure_survives_in_calculix(tmp_path):
    mesh = inp_text(block(n=1)) + "*SURFACE, NAME=TOP\n7, S2\n*NSET, NSET=BASE\n101, 104, 107, 110\n"
    (deck := tmp_path / "job.inp").write_text(
        f"{mesh}*MATERIAL, NAME=M\n*ELASTIC\n1e9, 0\n*DENSITY\n1e-3\n*SOLID SECTION, ELSET=EALL, MATERIAL=M\n"
        "*BOUNDARY\nBASE, 1, 3\n*STEP\n*STATIC\n*DSLOAD\nTOP, P, 50e3\n"
        "*EL PRINT, ELSET=EALL\nENER\n*END STEP\n"
        "*STEP, INC=1000\n*DYNAMIC, DIRECT, ALPHA=-0.3\n0.001, 0.03\n*INCLUDE, INPUT=blast.inp\n"
        "*NODE PRINT, NSET=NALL\nU\n*END STEP\n"
    )
    curves = {"roof": Curve.triangle(100e3, 0.02, rise=0.01)}
    cards(curves, tmp_path / "blast.inp", units="m-kg-s", solver="calculix", surfaces="roof=TOP", mesh=deck)
    subprocess.run(["ccx", "job"], cwd=tmp_path, capture_output=True, check=True)
    frames = (tmp_path / "job.dat").read_text().split("displacements")[1:]
    pressures = [-np.loadtxt(frame.split("\n")[2:10])[:, 3].min() * 1e9 / 2 for frame in frames]
    assert (max(pressures), pressures[-1]) == approx((150e3, 50e3), rel=0.01)


@pytest.mark.needs("opensees")
@pytest.mark.parametrize("way", ["segment sets", "assigned"])
def test_a_building_in_opensees(tmp_path, way):
    deck = dyna_deck(tmp_path / "model.k", 1e3)
    options = {"assign": True} if way == "assigned" else {"surfaces": {n: f"{n} wall" for n in OUTWARDS}}
    found = cards(CASE, tmp_path / "blast.py", units="mm-t-s", mesh=deck, start_at_arrival=True, **options)
    assert found.momentum == approx(momentum(CURVES, "impulse"), abs=1e-6)
    gained = opensees_momentum(tmp_path, SHELLS, found, 1e-3, 1e3)
    assert gained == approx(momentum(CURVES), abs=0.01 * CURVES["front"].impulse * AREAS["front"])


@pytest.mark.needs("opensees")
def test_a_suction_alone_pulls_in_opensees(tmp_path):
    (deck := tmp_path / "model.inp").write_text(inp_text(wall()))
    options = {"surfaces": "front=EALL", "mesh": deck, "front": "-y", "start_at_arrival": True}
    found = cards({"front": PULSE.scaled(-1)}, tmp_path / "blast.py", units="m-kg-s", **options)
    assert opensees_momentum(tmp_path, wall(), found) == approx([0, -4 * 200, 0], abs=8)


@pytest.mark.needs("opensees")
def test_a_series_drives_the_users_own_pattern(tmp_path):
    found = cards({"door": PULSE}, tmp_path / "blast.py", units="mm-t-s", surfaces={"door": 41})
    script = f"""
import openseespy.opensees as ops
ops.model("basic", "-ndm", 1, "-ndf", 1); ops.node(1, 0.0); ops.mass(1, 2.0); ops.setTime(3.0)
{found.instructions[0].partition("the line ")[2]}
ops.pattern("Plain", 1, 41); ops.load(1, 5e6)
ops.constraints("Plain"); ops.numberer("Plain"); ops.system("BandGeneral"); ops.algorithm("Linear")
ops.integrator("Newmark", 0.5, 0.25); ops.analysis("Transient"); ops.analyze(12000, 5e-5)
print(2.0 * ops.nodeVel(1, 1))
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert float(run.stdout.split()[0]) == approx(5 * 200, rel=0.01)
    assert "series-alone" in codes(found)


@pytest.mark.needs("tcl")
def test_the_tcl_series_are_the_same(tmp_path):
    cards({"a [exit] $b {": PULSE, "c": PULSE.scaled(2)}, tmp_path / "blast.tcl", units="m-kg-s", first_id=5)
    (tmp_path / "main.tcl").write_text(
        "proc getTime {} {return 1.0}\n"
        "proc timeSeries {kind tag -time times -values values} {puts [list $tag {*}$times {*}$values]}\n"
        "source blast.tcl\n"
    )
    lines = subprocess.check_output([shutil.which("tclsh"), "main.tcl"], cwd=tmp_path, text=True).splitlines()
    read = {line.split()[0]: Curve(*np.array(line.split()[1:], float).reshape(2, -1)) for line in lines}
    assert {tag: (c.arrival, c.impulse) for tag, c in read.items()} == {
        "5": approx((1.5, 200)),
        "6": approx((1.5, 400)),
    }
