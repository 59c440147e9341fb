"""OBJ, STL, PLY, VTK polydata, glTF and COLLADA, as other programs write them."""

import base64
import json
import zlib
from pathlib import Path

import meshio
import numpy as np
import pytest
import trimesh
from scipy.spatial.transform import Rotation

from blast2fe import InputError, face_loads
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


def test_repeated_vertices_keep_their_numbers(tmp_path):
    mesh = read(tmp_path, squares("", ""), "a.obj")
    assert elements(mesh)[2] == ("quad4", [5, 6, 7, 8]) and not codes(mesh)


@pytest.mark.parametrize(
    ("extra", "code", "words"),
    [
        ("l 1 2 3\np 1\n", "faceless-skipped", "1 line, 1 point"),
        ("cstype bspline\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\nend\n", "elements-skipped", "1 free-form surface"),
        ("call other.obj\n", "lines-unread", "line 6"),
        ("f 1 2 3 4", "mesh-truncated", "without a line end"),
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
    assert codes(standing) == {"up-axis-unsure"} and with_up_notices(standing, "z") == standing.warnings
    assert [notice.code for notice in with_up_notices(standing, "y")] == ["mesh-without-ids"]
    footing = read(tmp_path, "# Blender 4.1\nv 0 -0.3 0\nv 4 -0.3 0\nv 4 3 0\nf 1 2 3\n", "a.obj")
    assert with_up_notices(footing, "z")[-1].code == "up-axis-differs"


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
    assert mesh.skipped == {"vertex": 1, "line": 1} and "faces-renumbered" in codes(mesh)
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
        ("a.gltf", json.dumps(gltf(mode=7)), "make no whole triangles"),
        ("a.gltf", json.dumps(gltf() | {"extensionsUsed": ["KHR_draco_mesh_compression"]}), "uses KHR_draco"),
        ("a.gltf", "[]", "cannot be read as glTF"),
        ("a.dae", DAE.replace("<vcount>", "<ph/><vcount>"), "polygons with holes"),
        ("a.dae", DAE.replace('url="#n"', 'url="#gone"'), "cannot be read as COLLADA"),
        ("a.dae", DAE[:-50], "truncated"),
        ("a.dae", DAE.replace('polylist count="1"', 'polylist count="2"'), "counts 2, but holds 1"),
        ("a.dae", DAE.replace("0 0 0 2", "0 NaN 0 2"), "not a number"),
        ("a.dae", DAE.replace("<scale>", '<asset><unit meter="1"/></asset><scale>'), "only a part"),
        ("a.dae", DAE.replace("<mesh>", "<asset><up_axis>Y_UP</up_axis></asset><mesh>"), "only a part"),
        ("a.dae", DAE.replace("<scale>", '<instance_node url="#n"/><scale>'), "hold themselves"),
        ("a.3mf", "PK", "export the model as OBJ or STL"),
    ],
    ids=range(12),
)
def test_scenes_that_would_lose_faces_are_refused(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, name)


def test_clearing_crosses_repeated_vertices(tmp_path):
    def loads(text, name):
        skin = read(tmp_path, text, name).skin()
        return face_loads(skin.points, skin.corners, charge=100, at=(1.5, -20, 0), ground=0).impulse

    apart = squares("", "", "").replace(" 1\n", " 9\n")
    joined = apart.replace("f -4 -3 -2 -1\n", "") + "f 1 2 3 4\nf 2 6 7 3\nf 6 10 11 7\n"
    assert loads(apart, "a.obj") == pytest.approx(loads(joined, "b.obj"))


def test_collada_in_double_precision_with_any_axis_and_several_lists(tmp_path):
    text = DAE.replace("0 0 0 2 0 1 0 0 2 1 0 1", "5400000.2 0 0 5400001.8 0 0 5400001.8 0 3 5400000.2 0 3")
    text = text.replace("<scale>-2 2 2</scale>", "<rotate>0 0 2 90</rotate>").replace("polylist", "triangles")
    text = text.replace('count="1"', 'count="2"').replace("<p>0 1 2 3</p>", "<p>0 1 2</p><p>0 2 3</p>")
    assert vector_areas(read(tmp_path, text, "a.dae")).sum(axis=0) == pytest.approx([4.8, -4.8, 0], abs=1e-6)


@pytest.mark.parametrize("kind", ["glb", "dae"])
def test_nodes_place_meshes_as_trimesh_does(tmp_path, kind):
    matrix, box = np.eye(4), trimesh.creation.box((1, 2, 3))
    turn = Rotation.from_rotvec((0.3, -1, 2))
    matrix[:3] = np.column_stack([turn.as_matrix() * (1, 2, 3), (4, 5, 6)])
    if kind == "glb":
        scene, header = trimesh.Scene(), gltf()
        scene.add_geometry(box, transform=matrix)
        mesh = read(tmp_path, scene.export(file_type="glb"), "a.glb")
        assert np.sort(mesh.points, 0) == pytest.approx(np.sort(box.apply_transform(matrix).vertices, 0))
        header["nodes"][0] |= {"rotation": list(turn.as_quat()), "scale": [1, 2, 3], "translation": [4, 5, 6]}
        mesh, corner = read(tmp_path, json.dumps(header), "a.gltf"), (2, 0, 0, 1)
    else:
        moves = f'"Wall"><matrix>{" ".join(map(str, matrix.ravel()))}</matrix>'
        mesh, corner = read(tmp_path, DAE.replace('"Wall">', moves), "a.dae"), (2, 0, 1, 1)
    assert mesh.points[1] == pytest.approx((matrix @ corner)[:3])


@pytest.mark.parametrize("kind", ["stl", "ply", "glb"])
@pytest.mark.parametrize(("y", "expected"), [(100, False), (5_400_000.2, True)])
def test_single_precision_at_site_coordinates(tmp_path, kind, y, expected):
    data = trimesh.creation.box((4, 1.6, 3)).apply_translation((0, y, 0)).export(file_type=kind)
    assert ("coordinates-rounded" in codes(read(tmp_path, data, f"a.{kind}"))) == expected


def test_gltf_names_that_repeat_or_are_numbers(tmp_path):
    names = ["Wall_1", "Wall_1", "Wall", "4", None]
    nodes = [{"name": name, "mesh": 0, "translation": [0, n, 0]} for n, name in enumerate(names)]
    mesh = read(tmp_path, json.dumps(gltf() | {"nodes": nodes, "scenes": [{"nodes": [*range(5)]}]}), "a.gltf")
    assert members(mesh, mesh.parts) == {"Wall_1": [1, 2], "Wall": [3], "4": [4], "default": [5]}


def test_side_files_of_gltf(tmp_path):
    def with_uri(uri):
        return read(tmp_path, json.dumps(gltf() | {"buffers": [{"uri": uri}]}), "a.gltf")

    (tmp_path / "x y.bin").write_bytes(base64.b64decode(gltf()["buffers"][0]["uri"].partition(",")[2]))
    assert [path.name for path in with_uri("x%20y.bin").files] == ["a.gltf", "x y.bin"]
    for uri, message in (("elsewhere/x y.bin", "is missing"), ("../x y.bin", "outside its own folder")):
        with pytest.raises(InputError, match=message):
            with_uri(uri)


def test_edges_may_follow_the_faces_of_off(tmp_path):
    text = "OFF\n3 1 2\n0 0 0\n2 0 0\n0 0 1\n3 0 1 2\n"
    assert area(read(tmp_path, text + "0 1\n1 2\n", "a.off")) == 1
    with pytest.raises(InputError, match="correct the counts"):
        read(tmp_path, text + "3 2 1 0\n", "a.off")


@pytest.mark.parametrize("name", ["vertices", "points", "lines", "polygons"])
def test_field_data_may_have_any_name(tmp_path, name):
    text = "# vtk DataFile Version 3.0\nx\nASCII\nDATASET POLYDATA\nPOINTS 3 float\n0 0 0 2 0 0 0 1 0\n"
    text += f"POLYGONS 1 4\n3 0 1 2\nCELL_DATA 1\nFIELD FieldData 1\n{name} 1 1 int\n3\n"
    assert area(read(tmp_path, text, "a.vtk")) == 1


def test_an_array_is_measured_before_it_is_unpacked(tmp_path):
    block = zlib.compress(b"")
    data = base64.b64encode(np.array([1, 2**30, 0, len(block)], "<u4").tobytes() + block).decode()
    text = (
        '<VTKFile compressor="vtkZLibDataCompressor"><PolyData><Piece NumberOfPoints="3"><Points>'
        f'<DataArray type="UInt8" format="binary">{data}</DataArray></Points></Piece></PolyData></VTKFile>'
    )
    with pytest.raises(InputError, match="1,073,741,824 numbers for points, and not 9"):
        read(tmp_path, text, "a.vtp")
