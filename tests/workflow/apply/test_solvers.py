"""A user's free mesh, loaded by the include file, gains the momentum that the charts give it."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from blast2fe.airblast.ufc import free_field
from blast2fe.api.apply import apply
from tests.workflow.apply.decks import load, momentum
from tests.workflow.apply.meshes import block, building, inp_text, numbered, quadratic, split, wall, write_inp

DENSITY, THICKNESS = 2400.0, 0.2
# Far enough that a 2 m model is met head-on, at nearly one distance.
FAR = {"charge": 8000.0, "at": (0, -100, 1), "negative_phase": False}
ON_WALL = 4 * free_field(8000.0, 100.0).reflected_impulse
ON_BLOCK = ON_WALL - 4 * free_field(8000.0, 102.0).incident_impulse
MODELS = {
    "S4": wall(),
    "S3": split(wall(), "S3"),
    "S8": quadratic(wall()),
    "S6": quadratic(split(wall(), "S3")),
    "C3D8": block(),
    "C3D6": split(block(), "C3D6"),
    "C3D4": split(block(), "C3D4"),
    "C3D20": quadratic(block(n=1)),
    "C3D10": quadratic(split(block(n=1), "C3D4")),
}


def calculix_momentum(folder, mesh, shell, end, mass, sets=("NALL", "EALL")):
    """The body is stiff, so its nodes end with one velocity."""
    section = (
        f"*SHELL SECTION, ELSET={sets[1]}, MATERIAL=M\n{THICKNESS}"
        if shell
        else f"*SOLID SECTION, ELSET={sets[1]}, MATERIAL=M"
    )
    (folder / "job.inp").write_text(
        f"{mesh}*MATERIAL, NAME=M\n*ELASTIC\n1e12, 0.2\n*DENSITY\n{DENSITY}\n{section}\n"
        f"*STEP, INC=100000\n*DYNAMIC, DIRECT, ALPHA=-0.3\n{end[0]:.6e}, {end[1]:.6e}\n"
        f"*INCLUDE, INPUT=blast.inp\n*NODE PRINT, NSET={sets[0]}\nU\n*END STEP\n"
    )
    run = subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, text=True)
    assert "Job finished" in run.stdout and "*ERROR" not in run.stdout, run.stdout[-2000:]
    frames = (folder / "job.dat").read_text().split("displacements")[-12:-1:10]
    times = [float(frame.split("\n")[0].split()[-1]) for frame in frames]
    means = [np.loadtxt(frame.split("\n")[1:])[:, 1:].mean(axis=0) for frame in frames]
    return mass * (means[1] - means[0]) / (times[1] - times[0])


def steps_of(found):
    return found["time_step"], found["end_time"] + 15 * found["time_step"]


@pytest.mark.needs("calculix")
@pytest.mark.parametrize("kind", MODELS)
def test_calculix_gains_the_charted_momentum(tmp_path, kind):
    model, shell = write_inp(tmp_path / "model.inp", MODELS[kind]), kind[0] == "S"
    found = apply(model, tmp_path / "blast.inp", units="m-kg-s", solver="calculix", **FAR)
    mass = DENSITY * (4 * THICKNESS if shell else 8)
    gained = calculix_momentum(tmp_path, model.read_text(), shell, steps_of(found), mass)
    expected = ON_WALL if shell else ON_BLOCK
    # `time_step` promises each face's impulse within 2 %, and the block's is a difference of two.
    assert gained == approx([0, expected, 0], abs=0.02 * (2 * ON_WALL - expected))


@pytest.mark.needs("calculix")
def test_calculix_adds_charges_on_both_sides_and_the_negative_phase(tmp_path):
    options = {"charge": [8000.0, 1000.0], "at": [(0, -30, 1), (0, 25, 1)], "delay": [0, 0.005]}
    model = write_inp(tmp_path / "model.inp", wall(cells=(2, 1)))
    found = apply(model, tmp_path / "blast.inp", units="m-kg-s", solver="calculix", **options)
    waves = free_field(8000.0, 30.0), free_field(1000.0, 25.0)
    nets = [4 * (wave.reflected_impulse - wave.negative_reflected_impulse) for wave in waves]
    gained = calculix_momentum(tmp_path, model.read_text(), True, steps_of(found), DENSITY * 4 * THICKNESS)
    assert gained[1] == approx(
        nets[0] - nets[1], abs=0.02 * 4 * sum(wave.reflected_impulse for wave in waves)
    )
    assert abs(nets[0] - nets[1]) > 0.1 * 4 * waves[0].reflected_impulse


@pytest.mark.needs("calculix")
def test_instances_run_in_calculix_on_the_flat_mesh(tmp_path):
    instances = "".join(
        f"*INSTANCE, NAME={name}, PART=P\n{x}, 0, 0\n*END INSTANCE\n" for name, x in (("A", -2), ("B", 2))
    )
    model = tmp_path / "model.inp"
    model.write_text(
        f"*PART, NAME=P\n{inp_text(block())}*END PART\n*ASSEMBLY, NAME=ALL\n{instances}*END ASSEMBLY\n"
    )
    found = apply(model, tmp_path / "blast.inp", units="m-kg-s", solver="calculix", shielded="none", **FAR)
    assert "blast-mesh.inp" in found.warnings[-1]
    mesh = "*INCLUDE, INPUT=blast-mesh.inp\n*ELSET, ELSET=EALL\nA, B\n"
    gained = calculix_momentum(tmp_path, mesh, False, steps_of(found), DENSITY * 16, ("NODES", "EALL"))
    assert gained[1] == approx(2 * ON_WALL, rel=0.02)


OPENSEES = """
import runpy
import openseespy.opensees as ops
nodes, elements, shell = {nodes}, {elements}, {shell}
ops.model("basic", "-ndm", 3, "-ndf", 6 if shell else 3)
for tag, at in nodes.items():
    ops.node(tag, *at)
    ops.mass(tag, *[{mass}] * 3, *[1e-3 * {mass}] * 3 * shell)
ops.section("ElasticMembranePlateSection", 1, {modulus}, 0.2, {thickness}, 0.0)
ops.nDMaterial("ElasticIsotropic", 1, {modulus}, 0.2)
for tag, kind, ids in elements:
    ops.element("ShellMITC4" if shell else "stdBrick", tag, *ids, 1)
ops.timeSeries("Constant", 1)
ops.pattern("Plain", 1, 1)
ops.setTime(1.0)
{line}
ops.constraints("Plain"); ops.numberer("RCM"); ops.system("BandGeneral")
ops.algorithm("Linear", "-factorOnce"); ops.integrator("Newmark", 0.5, 0.25); ops.analysis("Transient")
assert ops.analyze({steps}, {step}) == 0
print(*(sum({mass} * ops.nodeVel(tag, axis) for tag in nodes) for axis in (1, 2, 3)))
"""


def opensees_momentum(folder, elements, found, length=1.0, mass_unit=1.0):
    nodes, rows = numbered(elements)
    step = found["time_step"] / 4
    script = OPENSEES.format(
        nodes={tag: (at / length).tolist() for tag, at in nodes.items()},
        elements=rows,
        shell=rows[0][1] == "S4",
        mass=200 / mass_unit,
        modulus=3e10 * length / mass_unit,
        thickness=THICKNESS / length,
        line=found["instructions"][0].partition("the line ")[2],
        steps=int(found["end_time"] / step) + 5,
        step=step,
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return np.array(run.stdout.split()[:3], float) * length * mass_unit


@pytest.mark.needs("opensees")
@pytest.mark.parametrize(("kind", "expected"), [("S4", ON_WALL), ("C3D8", ON_BLOCK)])
def test_opensees_gains_the_charted_momentum(tmp_path, kind, expected):
    model = write_inp(tmp_path / "model.inp", MODELS[kind], scale=1e3)
    found = apply(model, tmp_path / "blast.py", units="mm-t-s", **{**FAR, "at": (0, -1e5, 1e3)})
    gained = opensees_momentum(tmp_path, MODELS[kind], found, 1e-3, 1e3)
    assert gained == approx([0, expected, 0], abs=0.01 * ON_WALL)


@pytest.mark.needs("opensees")
def test_a_building_gains_in_opensees_what_its_lsdyna_segments_give(tmp_path):
    options = {"charge": 100.0, "at": (5, -8, 0), "ground": 0, "negative_phase": False}
    _, segments = load(tmp_path, building(n=3), **options)
    found = apply(tmp_path / "model.k", tmp_path / "blast.py", units="m-kg-s", **options)
    assert opensees_momentum(tmp_path, building(n=3), found) == approx(momentum(segments), rel=0.02)


@pytest.mark.needs("tcl")
def test_the_tcl_script_makes_the_same_loads(tmp_path):
    model = write_inp(tmp_path / "model.inp", wall())
    apply(model, tmp_path / "blast.tcl", units="m-kg-s", **FAR)
    (tmp_path / "main.tcl").write_text(
        "proc getTime {} {return 0.0}\nproc nodeDisp {node} {return {0 0 0 0 0 0}}\n"
        "proc timeSeries {kind tag -time times -values values} {set ::t $times; set ::v $values}\n"
        "proc pattern {kind tag series body} {uplevel 1 $body}\n"
        "proc load {node x y z mx my mz} {puts [list $y {*}$::t {*}$::v]}\nsource blast.tcl\n"
    )
    lines = subprocess.check_output([shutil.which("tclsh"), "main.tcl"], cwd=tmp_path, text=True).splitlines()
    rows = [np.array(line.split(), float) for line in lines]
    total = sum(row[0] * np.trapezoid(*row[1:].reshape(2, -1)[::-1]) for row in rows)
    assert total == approx(ON_WALL, rel=0.002)
