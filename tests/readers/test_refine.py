"""A coarse surface is refined without changing its shape."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from blast2fe.errors import InputError
from blast2fe.readers import ElementBlock, Group, UserMesh, read_mesh
from blast2fe.readers.assemble import part_groups
from blast2fe.readers.refine import refined
from tests.readers.cad_models import area, area_vectors, codes, edge_lengths
from tests.workflow.apply.meshes import block, box, split, write_inp


def surface(faces, parts=None):
    """Faces that share no node, as in an STL file."""
    points = np.concatenate(faces).astype(float)
    nodes, ids = np.arange(len(points)).reshape(len(faces), -1), np.arange(len(faces)) + 1
    shape = "tri3" if nodes.shape[1] == 3 else "quad4"
    blocks = [ElementBlock(shape, ids, nodes, np.array(parts or [1] * len(faces)))]
    mesh = UserMesh("stl", [Path("a.stl")], points, np.arange(len(points)) + 1, blocks, own_ids=False)
    mesh.parts = part_groups(mesh, {1: "walls", 2: "roof"})
    return mesh


def rectangle(x0, x1, z0, z1, y=0):
    a, b, c, d = (x0, y, z0), (x1, y, z0), (x1, y, z1), (x0, y, z1)
    return [[a, b, c], [a, c, d]]


def smallest_angle(mesh):
    angles = []
    for each in mesh.blocks:
        at = mesh.points[each.nodes]
        ahead, behind = (np.roll(at, step, axis=1) - at for step in (1, -1))
        angles.append(
            np.arctan2(np.linalg.norm(np.cross(ahead, behind), axis=2), (ahead * behind).sum(2)).min()
        )
    return np.degrees(min(angles))


def test_a_box_becomes_a_grid_and_keeps_its_parts_sets_and_winding():
    coarse = surface(
        [at for _, at in split(box((0, 0, 0), (6e3, 4e3, 3e3), (1, 1)), "S3")], [1] * 8 + [2] * 2
    )
    coarse.element_sets = [Group("front", None, np.array([0, 1]))]
    coarse.node_sets = [Group("top", None, np.arange(24, 30))]
    mesh = refined(coarse, 0.5, 1e-3)
    assert [(each.shape, len(each)) for each in mesh.blocks] == [("quad4", 336)]
    assert edge_lengths(mesh) == approx(500) and edge_lengths(mesh, uses=1).sum() == approx(20e3)
    assert area_vectors(mesh).sum(axis=0) == approx(area_vectors(coarse).sum(axis=0))
    assert [len(group.rows) for group in mesh.parts + mesh.element_sets + mesh.node_sets] == [
        240,
        96,
        72,
        117,
    ]


@pytest.mark.parametrize("gmsh_works", [True, False])
def test_a_turned_wall_with_a_window_t_junctions_and_a_fin(monkeypatch, gmsh_works):
    if not gmsh_works:
        monkeypatch.setattr("blast2fe.readers.remesh.isolated", lambda _, patches: [None] * len(patches))
    wall = rectangle(0, 4, 0, 6) + rectangle(4, 6, 0, 2) + rectangle(4, 6, 4, 6) + rectangle(6, 20, 0, 6)
    fin = [[(4, 0, 0), (4, 3, 0), (4, 0, 1.3)]]
    turn = np.array([[0.8, 0.6, 0], [-0.6, 0.8, 0], [0, 0, 1]])
    coarse = surface((np.array(wall + fin) @ turn + 7).astype(np.float32))
    mesh = refined(coarse, 0.5, 1.0)
    assert area(mesh) == approx(116 + 1.95, rel=1e-6)
    assert area_vectors(mesh).sum(axis=0) == approx(area_vectors(coarse).sum(axis=0), abs=1e-4)
    assert edge_lengths(mesh, uses=1).sum() == approx(52 + 8 + 3 + np.hypot(3, 1.3))
    assert edge_lengths(mesh, uses=3).sum() == approx(1.3, rel=1e-5)
    assert edge_lengths(mesh).max() < 0.8 and codes(mesh) == {"geometry-meshed"}
    assert not gmsh_works or (smallest_angle(mesh) > 20 and len(mesh.blocks[0]) > 0.85 * mesh.element_count)


def test_a_faceted_silo_keeps_its_creases():
    ring = [(2 * np.cos(angle), 2 * np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 25)]
    sides = [(ring[n], ring[n + 1]) for n in range(24)]
    faces = [face for a, b in sides for face in ([(*a, 0), (*b, 0), (*b, 9)], [(*a, 0), (*b, 9), (*a, 9)])]
    coarse = surface(faces + [[(*a, 9), (*b, 9), (0, 0, 11)] for a, b in sides])
    mesh = refined(coarse, 0.6, 1.0)
    assert area(mesh) == approx(area(coarse)) and len(mesh.blocks[0]) == 24 * 15
    assert (
        edge_lengths(mesh, uses=1).sum() == approx(96 * np.sin(np.pi / 24)) and edge_lengths(mesh).max() < 0.8
    )


def test_fine_faces_are_left_alone():
    small, large = (
        [(0, 0, 0), (1, 0, 0), (1, 1, 0.1), (0, 1, 0)],
        [(5, 0, 0), (9, 0, 0), (9, 4, 0), (5, 4, 0)],
    )
    assert refined(surface([small]), 1.1, 1.0).element_count == 1
    mesh = refined(surface([small, large]), 2, 1.0)
    assert mesh.element_count == 5 and "geometry-in-pieces" in codes(mesh)


def test_what_cannot_be_refined_is_refused(tmp_path):
    with pytest.raises(InputError, match="its own nodes and elements"):
        refined(read_mesh(write_inp(tmp_path / "a.inp", box((0, 0, 0), (1, 1, 1)))), 0.1, 1.0)
    with pytest.raises(InputError, match="has solids"):
        refined(read_mesh(write_inp(tmp_path / "b.inp", block())), 0.1, 1.0)
    with pytest.raises(InputError, match=r'--mesh-size "0\.\d+ m" or more'):
        refined(surface(rectangle(0, 20, 0, 6)), 1e-5, 1.0)


def test_a_sliver_counts_by_its_length():
    with pytest.raises(InputError, match="memory allows"):
        refined(surface([*rectangle(0, 4, 0, 3), [(0, 0, 0), (1e8, 0, 0), (0, 0.01, 0)]]), 0.5, 1.0)
