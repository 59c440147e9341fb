"""A user's mesh as an OpenSees script, read back and run."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from blast2fe.errors import UnsupportedError
from blast2fe.solvers.include.audit import mesh_failures
from blast2fe.solvers.opensees.include_mesh import mesh_file
from blast2fe.solvers.opensees.include_mesh_readback import read_mesh_file
from tests.solvers.mesh_files import loads_on, mesh_of, written

KNOWN = ("quad4", "tri3", "hex8", "wedge6", "pyramid5", "tet4", "hex20")
# Each node's mass is found from the elements' own, as its reaction to a steady acceleration.
RUN = """
import runpy
import openseespy.opensees as ops
ops.model("basic", "-ndm", 3)
ops.section("ElasticMembranePlateSection", 1, 3e10, 0.2, 0.2, 2400.0)
ops.nDMaterial("ElasticIsotropic", 2, 3e10, 0.2, 2400.0)
runpy.run_path("mesh.py")
runpy.run_path("blast.py")
ops.constraints("Plain"); ops.numberer("Plain"); ops.system("FullGeneral")
ops.algorithm("Linear"); ops.integrator("Newmark", 0.5, 0.25); ops.analysis("Transient")
assert ops.analyze({steps}, {step}) == 0
import numpy as np
nodes = ops.getNodeTags()
velocity = np.zeros(ops.systemSize())
for node in nodes:
    velocity[ops.nodeDOFs(node)] = ops.nodeVel(node)
ops.integrator("GimmeMCK", 1.0, 0.0, 0.0); ops.analyze(1, 0.0)
mass = np.reshape(ops.printA("-ret"), (len(velocity), -1))
along = [ops.nodeDOFs(node)[1] for node in nodes]
print(mass[np.ix_(along, along)].sum(), (mass @ velocity)[along].sum())
"""


@pytest.mark.parametrize("suffix", ["py", "TCL"])
def test_every_shape_reads_back(tmp_path, suffix):
    path = tmp_path / f"mesh.{suffix}"
    job = written(mesh_file, mesh_of(tmp_path, *KNOWN), "opensees", path)
    assert not mesh_failures(job.labels, read_mesh_file(path))
    assert "section 1, for" in path.read_text() and "nDMaterial 2, for" in path.read_text()
    path.write_text(path.read_text().replace(" 101 104", " 104 101"))
    assert mesh_failures(job.labels, read_mesh_file(path))


@pytest.mark.needs("opensees")
def test_every_shape_has_its_mass_and_gains_the_momentum_of_its_loads(tmp_path):
    mesh = mesh_of(tmp_path, *KNOWN)
    loads = loads_on(mesh, 8000.0, (15, -100, 1), negative_phase=False, load_shielded=False)
    written(mesh_file, mesh, "opensees", tmp_path / "mesh.py", loads)
    script = RUN.format(steps=600, step=loads.end_time / 590)
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    mass, momentum = map(float, run.stdout.split()[-2:])
    assert mass == approx(2400 * (2 * 4 * 0.2 + 4 * 8 + 8 / 3))
    assert momentum == approx(loads.momentum()[1], rel=0.01)


@pytest.mark.needs("tcl")
def test_the_tcl_script_gives_the_same_commands(tmp_path):
    mesh = mesh_of(tmp_path, "quad4", "tet4")
    written(mesh_file, mesh, "opensees", tmp_path / "mesh.tcl")
    script = "proc node args {puts $args}\nproc element args {puts $args}\nsource mesh.tcl\n"
    run = subprocess.run(["tclsh"], input=script, cwd=tmp_path, capture_output=True, text=True)
    rows = [line.split() for line in run.stdout.splitlines()]
    assert np.array([row[1:4] for row in rows[:17]], float) == approx(mesh.points)
    assert [(row[0], len(row), row[-1]) for row in rows[17:]] == [
        *[("ShellMITC4", 7, "1")] * 4,
        *[("FourNodeTetrahedron", 7, "2")] * 6,
    ]


@pytest.mark.parametrize(
    ("shapes", "message"),
    [(["tet10"], "a sixth"), (["quad8"], "no shell of 8 nodes"), (["quad4", "hex8"], "share nodes")],
)
def test_what_opensees_lacks_is_refused(tmp_path, shapes, message):
    with pytest.raises(UnsupportedError, match=message):
        written(mesh_file, mesh_of(tmp_path, *shapes, apart=0), "opensees", tmp_path / "mesh.py")
