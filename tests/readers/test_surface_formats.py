"""OBJ, STL, PLY, VTK polydata, glTF and COLLADA, as other programs write them."""

import base64
import json
from pathlib import Path

import meshio
import numpy as np
import pytest
import trimesh

from blast2fe import InputError
from blast2fe.readers import read_mesh
from blast2fe.readers.selection import choose
from blast2fe.readers.upright import with_up_notices
from tests.readers.helpers import area, codes, elements, members, read, vector_areas

BY_VTK = Path(__file__).with_name("written_by_vtk")
SQUARE = "v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\n"


@pytest.mark.parametrize(
    "text",
    [
        SQUARE + "vt 0 0\nvn 0 -1 0\nf 1/1/1 2/1/1 3/1/1 4/1/1\n",
        SQUARE + "f 1/1 2/1 3/1 4/1 # a wall\n",
        SQUARE + "f -4//-1 -3//-1 -2//-1 -1//-1\nv 9 9 9\n",
        "f 1 2 3 4\n" + SQUARE,
        SQUARE.replace("\n", " 0.5\n") + "f 1 2 3 4\n",
        SQUARE.replace("\n", " 0.7 0.7 0.7\n") + "f 1 2 3 4\n",
        "mtllib gone.mtl\n# C:\\models\\\n" + SQUARE + "s off\nf 1 2 \\\r\n 3\\\n4\n",
        "  " + SQUARE.replace(" ", "\t").replace("\n", "\r\n  ") + "F 1 2 3 4\r\n",
        (SQUARE + "f 1 2 3 4\n").encode("utf-16"),
    ],
)
def test_forms_of_obj(tmp_path, text):
    mesh = read(tmp_path, text, "a.obj")
    assert elements(mesh) == {1: ("quad4", [1, 2, 3, 4])} and not codes(mesh)
    assert vector_areas(mesh).tolist() == [[0, -1, 0]]


def squares(*headings):
    """A row of squares, each with its own vertices, under these lines."""
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    return "".join(
        f"{heading}\n" + "".join(f"v {x + n} 0 {z}\n" for x, z in corners) + "f -4 -3 -2 -1\n"
        for n, heading in enumerate(headings)
    )


@pytest.mark.parametrize(
    ("headings", "parts"),
    [
        (["o Wall\nusemtl a", "usemtl b", "o Tường"], {"Wall": [1, 2], "Tường": [3]}),
        (["", "g Front wall", "g"], {"default": [1, 3], "Front wall": [2]}),
        (["o House\ng a", "g b", "g a"], {"a": [1, 3], "b": [2]}),
        (["usemtl Brick", "usemtl Glass", "usemtl Brick"], {"Brick": [1, 3], "Glass": [2]}),
        (["", "", ""], {}),
    ],
)
def test_parts_of_obj(tmp_path, headings, parts):
    mesh = read(tmp_path, squares(*headings), "a.obj")
    assert members(mesh, mesh.parts) == parts


def test_nested_groups_and_materials_can_be_chosen(tmp_path):
    text = squares("g Mesh1 House Model\nusemtl Glass", "g Mesh2 House Model\nusemtl Brick", "g Mesh3 Model")
    mesh = read(tmp_path, text, "a.obj")
    assert [area(mesh, name) for name in ("house", "Mesh3", 1)] == [1, 2, 2]
    assert choose(mesh.skin(), ["Mesh3"], ["glass"], [])[0].tolist() == [0, 2]
    with pytest.raises(InputError, match="no part 'Glass'"):
        mesh.skin("Glass")


def test_a_name_that_is_a_number_chooses_only_its_own_part(tmp_path):
    assert read(tmp_path, squares("o 2", "o 1", ""), "a.obj").skin("2").element_ids.tolist() == [2, 3]


def test_repeated_vertices_are_merged_under_the_first_number(tmp_path):
    mesh = read(tmp_path, squares("", ""), "a.obj")
    assert elements(mesh)[2] == ("quad4", [2, 6, 7, 3]) and codes(mesh) == {"vertices-merged"}


@pytest.mark.parametrize(
    ("extra", "code", "words"),
    [
        ("l 1 2 3\np 1\n", "faceless-skipped", "1 line, 1 point"),
        ("cstype bspline\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\nend\n", "elements-skipped", "1 free-form surface"),
        ("call other.obj\n", "lines-unread", "line 6"),
        ("f 1 2 3", "mesh-truncated", "without a line end"),
    ],
)
def test_what_an_obj_loses_is_told(tmp_path, extra, code, words):
    mesh = read(tmp_path, f"{SQUARE}f 1 2 3 4\n{extra}", "a.obj")
    assert codes(mesh) == {code} and words in mesh.notices[0]


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("f 1 2 \\\n3\nf 1 2 5\n", "line 7: a face uses vertex 5, but there are 4"),
        ("f 0 1 2\n", "vertex 0"),
        ("f -5 1 2\n", "vertex -5"),
        ("f 1 2\n", "three or more corners$"),
        ("v 1,5 0,0 2,5\n", "line 5: '1,5' is not a number; export with decimal points"),
        ("l 1 2\n", "only 1 line; these have no face"),
    ],
)
def test_errors_of_obj(tmp_path, extra, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, SQUARE + extra, "a.obj")


def test_an_export_with_y_up(tmp_path):
    lying = "# Blender 4.1\nv 0 0 -1\nv 1 0 -1\nv 1 3 -1\nf 1 2 3\n"
    mesh = read(tmp_path, lying, "a.obj")
    assert codes(mesh) == {"mesh-y-up"}
    levels = [{notice.code: notice.level for notice in with_up_notices(mesh, up)} for up in "yz"]
    assert [each.get("up-axis-differs") for each in levels] == [None, "unsafe"]
    standing = read(tmp_path, "# Blender 4.1\nv 0 -1 0\nv 1 -1 0\nv 1 -1 3\nf 1 2 3\n", "a.obj")
    assert not codes(standing) and with_up_notices(standing, "z") == standing.warnings


@pytest.mark.parametrize("kind", ["obj", "off", "ply", "stl", "stl_ascii", "glb"])
def test_what_trimesh_writes(tmp_path, kind):
    data = trimesh.creation.box((1, 2, 3)).export(file_type=kind)
    mesh = read(tmp_path, data, f"a.{kind[:3]}")
    assert (len(mesh.points), area(mesh)) == (8, pytest.approx(22))
    assert mesh.notices[0].level == "note"


@pytest.mark.parametrize("name", ["a.stl", "a.obj", "a.ply", "a.off"])
def test_numbers_are_those_that_meshio_gives(tmp_path, name):
    ball = trimesh.creation.icosphere(1)
    meshio.Mesh(ball.vertices, [("triangle", ball.faces.astype(np.int32))]).write(tmp_path / name)
    ours, theirs = read_mesh(tmp_path / name), meshio.read(tmp_path / name)
    np.testing.assert_allclose(ours.points, theirs.points)
    assert (ours.node_ids[ours.blocks[0].nodes] == theirs.cells[0].data + 1).all()


def solid(name, x):
    vertices = f"vertex {x} 0 0\nvertex {x + 1} 0 0\nvertex {x} 0 2\n"
    return (
        f"solid {name}\n facet normal 0 0 0\n  outer loop\n{vertices}  endloop\n endfacet\nendsolid {name}\n"
    )


def test_solids_of_stl_are_parts(tmp_path):
    text = solid("Front wall", 0) + solid("vertex", 2).upper() + solid("", 4) + solid("Front wall", 6)
    mesh = read(tmp_path, text, "a.stl")
    assert members(mesh, mesh.parts) == {"Front wall": [1, 4], "VERTEX": [2], "solid3": [3]}
    assert codes(read(tmp_path, text[: text.rindex("endsolid")], "a.stl")) == {"mesh-truncated"}


def test_binary_stl_may_start_with_solid(tmp_path):
    data = b"solid" + trimesh.creation.box().export(file_type="stl")[5:]
    assert area(read(tmp_path, data, "a.stl")) == 6
    with pytest.raises(InputError, match="counts 12 triangles, but it holds 11; is the file truncated"):
        read(tmp_path, data[:-9], "a.stl")


def test_ply_with_strips_edges_and_other_properties(tmp_path):
    text = (
        "ply\nformat ascii 1.0\nelement vertex 4\nproperty uchar red\nproperty float x\nproperty float y\n"
        "property float z\nelement edge 1\nproperty int vertex1\nproperty int vertex2\nelement tristrips 1\n"
        "property list int int vertex_indices\nproperty list uchar float texcoord\nend_header\n"
        "9 0 0 1\n9 0 0 0\n9 1 0 1\n9 1 0 0\n0 1\n8 0 1 2 3 -1 0 1 3 2 .5 .5\n"
    )
    mesh = read(tmp_path, text, "a.ply")
    assert vector_areas(mesh).tolist() == [[0, -0.5, 0]] * 3 and mesh.skipped == {"line": 1}


@pytest.mark.parametrize("path", sorted(BY_VTK.glob("*-*.vt?")), ids=lambda path: path.name)
def test_polydata_that_vtk_wrote(tmp_path, path):
    mesh = read_mesh(path)
    by_part = np.bincount(mesh.skin().part_ids, -vector_areas(mesh)[:, 1])
    assert by_part[7:].tolist() == [2, 3, 2] and area(mesh) == 7
    assert mesh.skipped == {"vertex": 1, "line": 1}
    data = path.read_bytes()
    with pytest.raises(InputError, match="truncated"):
        read(tmp_path, data[: data.find(b"\nCELL_DATA") - 6 if path.suffix == ".vtk" else -40], path.name)


def test_pieces_of_polydata():
    assert area(read_mesh(BY_VTK / "pieces.vtp")) == 14


def test_cells_that_meshio_drops_are_unsafe():
    assert "cells that meshio does not read" in read_mesh(BY_VTK / "strip.vtu").notices[0]


def gltf(**primitive):
    """A triangle of area 1 in y = 0, and under a moved parent a copy that is scaled by 2 and mirrored."""
    points = np.array([(0, 0, 0), (2, 0, 0), (0, 0, 1)], "<f4").tobytes()
    return {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0, 1]}],
        "nodes": [
            {"name": "Wall", "mesh": 0},
            {"name": "Annex", "translation": [10, 0, 0], "children": [2]},
            {"name": "Door", "mesh": 0, "scale": [-2, 2, 2]},
        ],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, **primitive}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [
            {
                "byteLength": 36,
                "uri": "data:application/octet-stream;base64," + base64.b64encode(points).decode(),
            }
        ],
    }


DAE = """<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.0254" name="inch"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh><source id="s">
<float_array id="a" count="12">0 0 0 2 0 1 0 0 2 1 0 1</float_array><technique_common>
<accessor source="#a" count="4" stride="3"><param name="X"/><param name="Y"/><param name="Z"/></accessor>
</technique_common></source><vertices id="v"><input semantic="POSITION" source="#s"/></vertices>
<polylist count="1" material="m"><input semantic="VERTEX" source="#v" offset="0"/>
<vcount>4</vcount><p>0 1 2 3</p></polylist></mesh></geometry></library_geometries>
<library_nodes><node id="n" name="Door"><scale>-2 2 2</scale><instance_geometry url="#g"/></node>
</library_nodes><library_visual_scenes><visual_scene id="w"><node name="Wall"><instance_geometry url="#g">
<bind_material><technique_common><instance_material symbol="m" target="#gone"/></technique_common>
</bind_material></instance_geometry></node>
<node name="Annex"><translate>10 0 0</translate><instance_node url="#n"/></node>
</visual_scene></library_visual_scenes><scene><instance_visual_scene url="#w"/></scene></COLLADA>"""


@pytest.mark.parametrize(
    ("name", "text", "up", "length"), [("a.gltf", json.dumps(gltf()), "y", 1), ("a.dae", DAE, "z", 0.0254)]
)
def test_scenes_are_put_together(tmp_path, name, text, up, length):
    mesh = read(tmp_path, text, name)
    assert [vector_areas(mesh, part)[:, 1].sum() for part in ("Wall", "Door", "Annex")] == [-4, -1, -1]
    door = mesh.points[mesh.skin("Wall").corners, 0]
    assert (door.min(), door.max()) == (6, 10)
    assert (mesh.setup.up, mesh.setup.units[0].sizes) == (up, {"length": length})


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.gltf", json.dumps(gltf(mode=6)), "has 2 triangles, but 0 could be read"),
        ("a.gltf", json.dumps(gltf() | {"extensionsUsed": ["KHR_draco_mesh_compression"]}), "uses KHR_draco"),
        ("a.gltf", "[]", "cannot be read as glTF"),
        ("a.dae", DAE.replace("<vcount>", "<ph/><vcount>"), "polygons with holes"),
        ("a.dae", DAE.replace('url="#n"', 'url="#gone"'), "cannot be read as COLLADA"),
        ("a.dae", DAE[:-50], "truncated"),
        ("a.3mf", "PK", "export the model as OBJ or STL"),
    ],
    ids=range(7),
)
def test_scenes_that_would_lose_faces_are_refused(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, name)
