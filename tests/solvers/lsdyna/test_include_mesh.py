"""A user's mesh as LS-DYNA keywords, read by our parsers and by others'."""

import lsdyna_mesh_reader
import numpy as np
import pytest
from pytest import approx

from blast2fe.errors import UnsupportedError
from blast2fe.readers import Group, read_mesh
from blast2fe.solvers.include.audit import mesh_failures
from blast2fe.solvers.lsdyna.include_mesh import mesh_file
from blast2fe.solvers.lsdyna.include_mesh_readback import read_mesh_file
from tests.solvers.mesh_files import SHAPES, mesh_of, written

KNOWN = [shape for shape in SHAPES if shape != "wedge15"]


@pytest.mark.parametrize("offset", [0, 10**12])
def test_every_shape_reads_back_the_right_way_out(tmp_path, offset):
    mesh, path = mesh_of(tmp_path, *KNOWN), tmp_path / "mesh.k"
    mesh.node_ids = mesh.node_ids + offset
    mesh.points = mesh.points / 3 - 1e-7 * bool(offset) / 3
    job = written(mesh_file, mesh, "lsdyna", path)
    assert not mesh_failures(job.labels, read_mesh_file(path))
    again = read_mesh(path)
    assert {each.shape: len(each) for each in again.blocks} == {each.shape: len(each) for each in mesh.blocks}
    assert not again.warnings and len(again.parts) == 6 and ("*NODE +" in path.read_text()) == bool(offset)


def test_another_reader_finds_the_nodes_and_volumes(tmp_path):
    mesh, path = mesh_of(tmp_path, "quad4", "tri3", "hex8", "tet4", "wedge6"), tmp_path / "mesh.k"
    written(mesh_file, mesh, "lsdyna", path)
    deck = lsdyna_mesh_reader.Deck(str(path))
    assert deck.node_sections[0].coordinates == approx(mesh.points)
    assert {int(pid) for each in deck.element_shell_sections for pid in each.pid} == {1}
    bricks = np.vstack([each.node_ids.reshape(-1, 8) for each in deck.element_solid_sections])
    at = mesh.points[np.searchsorted(mesh.node_ids, bricks)]
    assert len(at) == 9 and (np.linalg.det(at[:, [1, 2, 4]] - at[:, :1]) > 0).all()


def test_parts_carry_their_names_as_inert_titles(tmp_path):
    mesh, path = mesh_of(tmp_path, "quad4", "hex8"), tmp_path / "mesh.k"
    mesh.parts = [Group("*END\nTường", None, np.arange(4)), Group("Slab", None, np.array([4]))]
    written(mesh_file, mesh, "lsdyna", path)
    assert [(part.id, part.name) for part in read_mesh(path).parts] == [(1, "END Tuong"), (2, "Slab")]


def test_a_deck_keeps_its_own_parts(examples, tmp_path):
    mesh, path = read_mesh(examples / "house.k"), tmp_path / "mesh.k"
    job = written(mesh_file, mesh, "lsdyna", path)
    assert not mesh_failures(job.labels, read_mesh_file(path)) and "\n*PART" not in path.read_text()
    assert sorted(read_mesh(path).element_parts) == sorted(mesh.element_parts)


def test_a_changed_card_is_found_and_an_unknown_shape_refused(tmp_path):
    path = tmp_path / "mesh.k"
    job = written(mesh_file, mesh_of(tmp_path, "wedge6"), "lsdyna", path)
    path.write_text(path.read_text().replace("     104     101", "     101     104"))
    assert mesh_failures(job.labels, read_mesh_file(path))
    with pytest.raises(UnsupportedError, match="15 nodes"):
        written(mesh_file, mesh_of(tmp_path, "wedge15"), "lsdyna", path)
