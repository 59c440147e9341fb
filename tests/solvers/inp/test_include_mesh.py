"""The flat mesh's sets, and a STEP building that goes through it into CalculiX."""

import subprocess

import numpy as np
import pytest
from pytest import approx

from blast2fe.errors import UnsupportedError
from blast2fe.readers import Group, read_mesh
from blast2fe.readers.cad import read_cad
from blast2fe.solvers.include.audit import mesh_failures
from blast2fe.solvers.inp.include_mesh import mesh_file
from blast2fe.solvers.inp.include_readback import parse_mesh
from tests.readers.cad_models import drawn, shed
from tests.solvers.mesh_files import SHAPES, loads_on, mesh_of, written
from tests.workflow.apply.meshes import hall, write_inp


def sets_of(path):
    return {group.name.upper(): len(group.rows) for group in read_mesh(path).element_sets}


def test_sets_have_the_parts_names_and_each_takes_one_section(tmp_path):
    mesh, path = mesh_of(tmp_path, "quad4", "hex8", "tet4"), tmp_path / "mesh.inp"
    rows = np.arange(11)
    mesh.parts = [Group("Tường 1", 1, rows[:5]), Group("roof", 2, rows[5:7]), Group("ROOF!", 3, rows[7:])]
    written(mesh_file, mesh, "calculix", path)
    assert sets_of(path) == {
        "TUONG_1_SHELLS": 4, "TUONG_1_SOLIDS": 1, "ROOF": 2, "ROOF_SOLIDS": 4, "ELEMENTS": 11
    }  # fmt: skip


def test_a_part_is_known_by_its_number_too(examples, tmp_path):
    mesh = read_mesh(examples / "house.k")
    written(mesh_file, mesh, "calculix", tmp_path / "mesh.inp")
    sets = sets_of(tmp_path / "mesh.inp")
    assert all(sets[f"PART_{part.id}"] == len(part.rows) for part in mesh.parts) and sets["ROOF"] == 48


def test_every_shape_reads_back_but_calculix_has_no_pyramid(tmp_path):
    mesh, path = mesh_of(tmp_path, *SHAPES), tmp_path / "mesh.inp"
    job = written(mesh_file, mesh, "abaqus", path)
    assert not mesh_failures(job.labels, parse_mesh(path.read_bytes()))
    with pytest.raises(UnsupportedError, match="no solid of 5 nodes"):
        written(mesh_file, mesh, "calculix", path)


def solid_hall(occ):
    """Four walls and a roof, 0.1 m thick, that overlap at the corners."""
    for corner, sides in (
        ((0, 0, 0), (4000, 100, 2000)),
        ((0, 2900, 0), (4000, 100, 2000)),
        ((0, 0, 0), (100, 3000, 2000)),
        ((3900, 0, 0), (100, 3000, 2000)),
        ((0, 0, 1900), (4000, 3000, 100)),
    ):
        occ.addBox(*corner, *sides)


def force_at(loads, time):
    total = np.zeros(3)
    for faces, sides, curves, _ in loads.waves:
        rows = zip(curves.delay, curves.times[curves.curve], curves.shapes[curves.curve], strict=True)
        pressures = curves.scale * [np.interp(time - delay, times, shape) for delay, times, shape in rows]
        total -= (pressures * sides * loads.facets.areas[faces]) @ loads.facets.normals[faces]
    return total


@pytest.mark.needs("calculix")
@pytest.mark.parametrize("solid", [False, True])
def test_a_step_building_has_the_loads_of_one_meshed_by_hand_and_runs_in_calculix(tmp_path, solid):
    draw = solid_hall if solid else lambda occ: shed(occ, 4000, 3000, 2000)
    mesh = read_cad(drawn(tmp_path / "hall.step", draw), 1.0 if solid else 0.7, 1.0)
    by_hand = read_mesh(write_inp(tmp_path / "hand.inp", hall((0, 0, 0), (4, 3, 2), solid)))
    loads, expected = (
        loads_on(m, 500.0, (-9, -20, 0), ground=0.0, negative_phase=False) for m in (mesh, by_hand)
    )
    assert loads.momentum() == approx(expected.momentum(), rel=0.02)
    assert loads.totals().peak.max() == approx(expected.totals().peak.max(), rel=0.02)

    written(mesh_file, mesh, "calculix", tmp_path / "mesh.inp", loads)
    sections = "".join(
        f"*SOLID SECTION, ELSET={part.name}, MATERIAL=M\n"
        if solid
        else f"*SHELL SECTION, ELSET={part.name}, MATERIAL=M\n0.1\n"
        for part in mesh.parts
    )
    # One long increment of a free, stiff body moves it by a known multiple of the force at its end.
    time = float(loads.totals().arrival.max()) + 1e-3
    (tmp_path / "job.inp").write_text(
        f"*INCLUDE, INPUT=mesh.inp\n*MATERIAL, NAME=M\n*ELASTIC\n1e13, 0.2\n*DENSITY\n2400\n{sections}"
        f"*STEP\n*DYNAMIC, DIRECT, ALPHA=0\n{time:.9e}, {time:.9e}\n*INCLUDE, INPUT=blast.inp\n"
        "*NODE PRINT, NSET=NODES\nU\n*END STEP\n"
    )
    run = subprocess.run(["ccx", "job"], cwd=tmp_path, capture_output=True, text=True)
    assert "Job finished" in run.stdout and "*ERROR" not in run.stdout, run.stdout[-2000:]
    moved = np.loadtxt((tmp_path / "job.dat").read_text().split("displacements")[-1].split("\n")[1:])[:, 1:]
    # A rigid motion is linear in position, so a fit gives that of the centre of mass.
    volume, height = (24 - 3.8 * 2.8 * 1.9, 0) if solid else (4.0, 1.3)
    height = height or (24 - 3.8 * 2.8 * 1.9 * 0.95) / volume
    centre = np.linalg.lstsq(np.column_stack([np.ones(len(moved)), mesh.points - (2, 1.5, height)]), moved)[
        0
    ][0]
    force = force_at(expected, time)
    assert 2400 * volume * centre * 4 / time**2 == approx(force, abs=0.02 * np.linalg.norm(force))
