import subprocess
import sys

import meshio
import numpy as np
import pytest

from blast2fe.api.run import run
from blast2fe.case.read import read_case
from blast2fe.meshing.grid import mesh_boxes
from blast2fe.model import shell_faces, solid_skin
from blast2fe.model.box import Box
from blast2fe.model.embedding import host_weights
from blast2fe.units import FOOT
from blast2fe.workflow import cases

OUTWARD = {"front": (-1, 0, 0), "rear": (1, 0, 0), "left": (0, 1, 0), "right": (0, -1, 0), "roof": (0, 0, 1)}


def models_of(path, settings):
    case = read_case(path, settings)
    return cases.models(case, cases.loads(case))


def area_vector(mesh, surface):
    return mesh.surfaces[surface].area_vectors(mesh.points).sum(axis=0)


def test_boxes_conform_and_face_their_axes():
    plates = {
        "x": [Box((0, 0, 0), (0, 2, 1))],
        "y": [Box((0, 0, 0), (3, 0, 1))],
        "z": [Box((0, 0, 1), (3, 2, 1))],
    }
    mesh = mesh_boxes(plates | {"ground": [Box((0, 0, -1), (3, 2, 0))]}, 0.4)
    areas = [shell_faces(mesh.block(name)).area_vectors(mesh.points).sum(axis=0) for name in plates]
    assert np.array(areas) == pytest.approx(np.diag([2, 3, 6]))
    assert len(np.unique(mesh.points.round(5), axis=0)) == len(mesh.points)
    skin = solid_skin([mesh.block("ground")])
    assert (skin.area_vectors(mesh.points) * skin.centres(mesh.points)).sum() / 3 == pytest.approx(6)


@pytest.mark.parametrize("elements", ["shell", "solid"])
def test_surfaces_have_their_true_areas_and_face_the_air(examples, elements):
    found = models_of(
        examples / "ufc-2a-11.toml", {"analysis.elements": elements, "analysis.mesh_size": "1 m"}
    )
    mesh, wall = found["outward"].mesh, 0.3 / FOOT * (elements == "solid")
    length, width, height = 30 - 2 * wall, 20 - 2 * wall, 15 - wall
    outer = {"front": 300 - 37.5, "rear": 300, "left": 450, "right": 450, "roof": 600}
    inner = {"front": width * height - 37.5, "rear": width * height, "roof": length * width}
    for name, normal in OUTWARD.items():
        assert area_vector(mesh, name) / FOOT**2 == pytest.approx(np.multiply(normal, outer[name]), abs=1e-4)
        expected = np.multiply(normal, -inner.get(name, length * height))
        assert area_vector(mesh, f"{name}_inside") / FOOT**2 == pytest.approx(expected, abs=1e-4)
    # Seen from the charge the door is right of centre, and that is towards y = 0.
    on_ground = mesh.surfaces["front"].centres(mesh.points) / FOOT
    assert not ((on_ground[:, 2] < 7) & (on_ground[:, 1] > 4) & (on_ground[:, 1] < 7)).any()


def test_the_outward_case_has_the_interior_loads_and_only_the_suction_outside(examples):
    inward, outward = models_of(examples / "ufc-2a-11.toml", {"analysis.mesh_size": "2 m"}).values()
    assert sorted(load.surface for load in inward.pressures) == sorted(OUTWARD)
    curves = {load.surface: load.curve for load in outward.pressures}
    for load in inward.pressures:
        assert curves[load.surface].peak == 0 < curves[f"{load.surface}_inside"].peak
        assert curves[load.surface].negative_impulse == pytest.approx(load.curve.negative_impulse)


@pytest.mark.parametrize("elements", ["shell", "solid"])
def test_storeys_columns_partitions_and_strips(examples, elements):
    settings = {
        "building.length": "60 ft",
        "building.width": "40 ft",
        "building.height": "30 ft",
        "building.storeys": 2,
        "building.bays_along": 3,
        "building.bays_across": 3,
        "building.strips": 4,
        "building.basement.depth": "3 m",
        "building.room": {"width": "20 ft", "length": "30 ft"},
        "building.reinforcement": {"bars": "16 mm @ 1000 mm"},
        "analysis.mesh_size": "2 m",
        "analysis.elements": elements,
    }
    model = models_of(examples / "ufc-2a-11.toml", settings)["outward"]
    mesh = model.mesh
    assert {"floor_2", "columns", "rear_partition", "right_partition", "basement_roof"} <= set(model.sections)
    assert sum(area_vector(mesh, f"roof_{n}")[2] for n in range(1, 5)) == pytest.approx(2400 * FOOT**2)
    threshold = 3 * FOOT * 0.3 * (elements == "solid")
    assert area_vector(mesh, "floor_inside")[2] == pytest.approx(
        threshold - area_vector(mesh, "roof_inside")[2]
    )
    assert mesh.points[mesh.node_sets["base"], 2] == pytest.approx(-3)
    assert np.concatenate([block.ids for block in mesh.blocks]).tolist() == list(
        range(1, mesh.element_count + 1)
    )
    assert len(np.unique(np.concatenate([block.nodes.ravel() for block in mesh.blocks]))) == len(mesh.points)
    door = Box((-1, 24.05 * FOOT, 0.01), (1, 26.95 * FOOT, 2.1))
    assert not door.contains(mesh.points).any()


def test_the_mesh_files_open_in_meshio_in_the_decks_units(examples, tmp_path):
    run(
        examples / "ufc-2a-10.toml",
        tmp_path,
        {"analysis.mesh_size": "2 m", "export.solvers": []},
        report=False,
    )
    msh, vtu = (
        meshio.read(tmp_path / "mesh/building.msh", "gmsh"),
        meshio.read(tmp_path / "mesh/building.vtu"),
    )
    assert msh.points.max(axis=0) == pytest.approx([9144, 9144, 3657.6]) and "surface_front" in msh.field_data
    assert max(map(max, vtu.cell_data["peak_pressure"])) == pytest.approx(34.6 * 0.006895, rel=0.05)


def test_edges_that_nearly_meet_are_one_or_are_warned_of(examples):
    near = {
        "building.room.length": "9.14 m",
        "building.room.left": "0.2 m",
        "building.openings.1.height": "2.134 m",
    }
    model = models_of(examples / "ufc-2a-11.toml", near)["outward"]
    assert len(model.pressures) == 10 and not model.warnings and "rear_partition" not in model.sections
    assert np.diff(np.unique(model.mesh.points[:, 2])).min() > 0.1
    assert (
        "4.4 mm"
        in models_of(examples / "ufc-2a-11.toml", {"building.openings.1.height": "2.138 m"})[
            "inward"
        ].warnings[0]
    )


def test_a_slowly_emptying_room_does_not_stretch_the_run(examples):
    inward, outward = models_of(examples / "ufc-2a-10.toml", {"building.vent_area": "1 cm2"}).values()
    assert inward.analysis.end_time == outward.analysis.end_time < 0.5


def test_solid_walls_of_two_thicknesses_leave_no_slivers(examples):
    settings = {"analysis.elements": "solid", "analysis.mesh_size": "2 m", "building.thickness": "250 mm"}
    (model,) = models_of(examples / "ufc-2a-10.toml", settings | {"building.basement.depth": "3 m"}).values()
    assert np.diff(np.unique(model.mesh.points[:, 0])).min() > 0.25 / 8


def test_after_meshing_a_broken_pipe_is_still_an_exception():
    script = """
import os
from blast2fe.meshing.grid import Box, mesh_boxes
mesh_boxes({"plate": [Box((0, 0, 0), (1, 1, 0))]}, 1.0)
reading, writing = os.pipe()
os.close(reading)
os.write(writing, b"x")
"""
    assert (
        "BrokenPipeError"
        in subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    )


def test_bars_find_their_hosts_in_long_thin_elements_at_the_corners(examples):
    settings = {
        "analysis.elements": "solid",
        "analysis.mesh_size": "2 m",
        "building.reinforcement.bars": "16 mm @ 600 mm",
    }
    (model,) = models_of(examples / "ufc-2a-10.toml", settings).values()
    mesh = model.mesh
    for block in (block for block in mesh.blocks if block.shape == "line2"):
        points = mesh.points[np.unique(block.nodes)]
        nodes, weights = host_weights(mesh, model.sections[block.part].hosts, points, block.part)
        assert weights.min() > -1e-6 and np.einsum(
            "nc,ncx->nx", weights, mesh.points[nodes]
        ) == pytest.approx(points)
