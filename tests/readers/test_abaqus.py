import subprocess

import numpy as np
import pytest

from blast2fe.errors import InputError
from blast2fe.model.mesh import NEGATIVE_SIDE, POSITIVE_SIDE
from blast2fe.readers.shapes import EDGES, face_corners
from blast2fe.readers.usermesh import ANY_SIDE
from tests.readers.helpers import CUBE, elements, inp_nodes, members, midside_error, read, volume

BRICK = inp_nodes() + "*ELEMENT, TYPE=C3D8R, ELSET=Body\n1, 1, 2, 3, 4, 5, 6, 7, 8\n"


def job(folder, text, **others):
    return read(folder, text, "main.inp", **others)


def test_instances_are_moved_then_turned_and_keep_their_labels(tmp_path, both_parsers):
    mesh = job(
        tmp_path,
        f"*Part, name=Block\n{BRICK}*End Part\n*Part, name=Empty\n*End Part\n"
        f"*Part, name=Spare\n{BRICK}*End Part\n"
        "*Assembly, name=A\n*Instance, name=One, part=BLOCK\n*End Instance\n"
        '*Instance, name="Two, turned", part=Block\n10, 0, 0\n10, 0, 0, 10, 0, 1, 90\n*End Instance\n'
        f"*Instance, name=Own, part=Empty\n0, 0, 5\n{BRICK}*End Instance\n"
        "*Node\n1, 7, 7, 7\n*Element, type=CONN3D2\n1, One.1, Own.1\n"
        "*Elset, elset=Both\nOne.Body, Own.1\n*Nset, nset=Feet, instance=Own, generate\n1, 4\n"
        "*Nset, nset=Feet, instance=One\n1,\n*End Assembly\n",
    )
    assert mesh.instances == ("", "One", "Two, turned", "Own")
    assert [(block.instance, block.ids.tolist()) for block in mesh.blocks] == [(1, [1]), (2, [1]), (3, [1])]
    np.testing.assert_allclose(mesh.points[mesh.node_ids == 7], [(1, 1, 1), (9, 1, 1), (1, 1, 6)])
    assert {group.name: group.rows.tolist() for group in mesh.element_sets}["Both"] == [0, 2]
    assert mesh.node_instances[mesh.node_sets[0].rows].tolist() == [1, 3, 3, 3, 3]
    assert mesh.skipped == {"CONN3D2": 1, "in part Spare, which has no instance": 1}


def test_continuations_trailing_commas_and_includes_within_a_block(tmp_path, both_parsers):
    mesh = job(
        tmp_path,
        "*node\n*include, input=a.inp\n*NODE , INPUT = b.inp,\n9 ,\t.5, 5.D-1 , 2., 0, 0, 1\n"
        " *Element,\n** between\n type = c3d8 ,\nelset=Body,\n1, 1, 2, 3, \n4, 5, 6, 7, 8, \n\n"
        "2, 1, 2, 3, 4, 5, 6, 7, 8,\n*element, type=SPRINGA\n3, 1, 2,\n4, 2, 3,\n",
        a_inp="".join(inp_nodes(CUBE[:4]).splitlines(keepends=True)[1:]),
        b_inp="".join(inp_nodes(CUBE[4:], 5).splitlines(keepends=True)[1:]),
    )
    assert elements(mesh) == dict.fromkeys((1, 2), ("hex8", list(range(1, 9))))
    assert mesh.points.tolist() == [*CUBE.tolist(), [0.5, 0.5, 2]]
    assert (members(mesh, mesh.element_sets), mesh.skipped) == ({"Body": [1, 2]}, {"SPRINGA": 2})


def test_sets_and_surfaces(tmp_path, both_parsers):
    mesh = job(
        tmp_path,
        f"{BRICK}*ELEMENT, TYPE=S4R\n2, 1, 2, 3, 4\n4, 5, 6, 7, 8\n"
        "*ELSET, ELSET=Even, GENERATE\n2, 999999999999, 2\n"
        "*ELSET, ELSET=All\nbody, EVEN\n*ELSET, ELSET=Lost\n1, Nowhere\n*NSET, NSET=Of, ELSET=Body\n"
        "*SURFACE, NAME=A\nBody, S2\n2, SPOS\n4, S1\n*SURFACE, NAME=B, TYPE=ELEMENT\n1, s2\nEven,\n"
        "*SURFACE, NAME=C, COMBINE=INTERSECTION\nA, B\n*SURFACE, NAME=Edge\n2, E1\n*AMPLITUDE, NAME=Ramp\n",
    )
    assert members(mesh, mesh.element_sets) == {"Body": [1], "Even": [2, 4], "All": [1, 2, 4]}
    assert members(mesh, mesh.node_sets) == {"Of": list(range(1, 9))}
    assert {s.name: (mesh.element_ids[s.elements].tolist(), s.sides.tolist()) for s in mesh.surfaces} == {
        "A": ([1, 2, 4], [2, POSITIVE_SIDE, NEGATIVE_SIDE]),
        "B": ([1, 2, 4], [2, ANY_SIDE, ANY_SIDE]),
        "C": ([1], [2]),
    }
    assert ["'Lost' cannot be chosen" in mesh.warnings[0], "'Edge' cannot" in mesh.warnings[1]] == [
        True,
        True,
    ]
    assert {"RAMP", "EDGE", "BODY", "OF"} <= mesh.used_ids.names


def test_a_file_cut_between_elements_is_suspected(tmp_path):
    text = f"{inp_nodes()}*ELEMENT, TYPE=S4\n1, 1, 2, 3, 4\n"
    assert "4 nodes in no element; is it truncated" in job(tmp_path, text).warnings[0]
    assert "without a line end" in job(tmp_path, text + "2, 5, 6, 7, 8").warnings[0]
    assert job(tmp_path, text + "2, 5, 6, 7, 8\n").warnings == []


def test_local_systems_and_parameters(tmp_path):
    text = "*PARAMETER\nr = 4/2 # radius\n*SYSTEM\n1,0,0, 1,5,3\n*NODE\n9, 2, 0, 1\n*SYSTEM\n"
    mesh = job(tmp_path, f"{BRICK}{text}*NODE, SYSTEM=C\n10, <r>, 90, 3\n")
    np.testing.assert_allclose(mesh.points[8:], [(1, 2, 1), (0, 2, 3)], atol=1e-12)


def test_a_collapsed_quadratic_brick_is_a_quadratic_wedge(tmp_path):
    corners = [0, 1, 3, 3, 4, 5, 7, 7]
    written = np.vstack([CUBE[corners], CUBE[corners][list(EDGES["hex"])].mean(axis=1)])
    points, labels = np.unique(written, axis=0, return_inverse=True)
    mesh = job(tmp_path, f"{inp_nodes(points)}*ELEMENT, TYPE=C3D20R\n1, {', '.join(map(str, labels + 1))}\n")
    assert (mesh.blocks[0].shape, midside_error(mesh), volume(mesh)) == ("wedge15", 0, pytest.approx(0.5))


@pytest.mark.needs("calculix")
@pytest.mark.parametrize(
    ("kind", "nodes", "shape"),
    [
        ("C3D8", (1, 2, 3, 4, 5, 6, 7, 8), "hex8"),
        ("C3D6", (1, 2, 4, 5, 6, 8), "wedge6"),
        ("C3D4", (1, 2, 4, 5), "tet4"),
        ("C3D8", (1, 2, 4, 4, 5, 6, 8, 8), "wedge6"),
        ("C3D8", (1, 2, 3, 4, 5, 5, 8, 8), "wedge6"),
        ("C3D8", (1, 2, 4, 4, 5, 5, 5, 5), "tet4"),
    ],
)
def test_face_numbers_are_the_ones_calculix_loads(tmp_path, kind, nodes, shape):
    """The loaded element hangs on springs, whose stretch gives the force on each face in turn."""
    text = f"{inp_nodes()}*ELEMENT, TYPE={kind}, ELSET=E\n1, {', '.join(map(str, nodes))}\n"
    mesh = job(tmp_path, text)
    (block,) = mesh.blocks
    assert block.shape == shape
    held = sorted(set(nodes))
    for axis in (1, 2, 3):
        springs = "".join(f"{10 * axis + node}, {node}\n" for node in held)
        text += f"*ELEMENT, TYPE=SPRING1, ELSET=K{axis}\n{springs}*SPRING, ELSET=K{axis}\n{axis}\n1.\n"
    text += f"*NSET, NSET=N\n{', '.join(map(str, held))}\n*MATERIAL, NAME=M\n*ELASTIC\n1., .3\n"
    text += "*SOLID SECTION, ELSET=E, MATERIAL=M\n"
    for number in block.face_numbers:
        text += f"*STEP\n*STATIC\n*DLOAD, OP=NEW\n1, P{number}, 1.\n*NODE PRINT, NSET=N\nU\n*END STEP\n"
    (tmp_path / "job.inp").write_text(text)
    subprocess.run(["ccx", "job"], cwd=tmp_path, check=True, capture_output=True)
    rows = [line.split() for line in (tmp_path / "job.dat").read_text().splitlines()]
    stretch = np.array([row[1:] for row in rows if len(row) == 4 and row[0].isdigit()], float)
    a, b, c, d = mesh.points[block.nodes[0, np.transpose(face_corners(shape))]]
    forces = stretch.reshape(-1, len(held), 3).sum(axis=1)
    np.testing.assert_allclose(forces, -np.cross(c - a, d - b) / 2, atol=1e-5)


def test_an_inside_out_solid_is_turned_and_keeps_its_face_numbers(tmp_path):
    mesh = job(tmp_path, f"{inp_nodes()}*ELEMENT, TYPE=C3D8\n1, 5, 6, 7, 8, 1, 2, 3, 4\n")
    (block,) = mesh.blocks
    first = face_corners("hex8")[block.face_numbers.index(1)]
    assert sorted(mesh.node_ids[block.nodes[0, first]]) == [5, 6, 7, 8]
    assert volume(mesh) == pytest.approx(1)
    assert "inside out" in mesh.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*INCLUDE, INPUT=gone.inp\n", "main.inp, line 12: the included file 'gone.inp' is missing"),
        ("*INCLUDE, INPUT=main.inp\n", "line 12: the includes form a cycle"),
        ("2, 1, 2, 3, 4, 5, 6, 7, 80\n", "line 12: element 2 uses node 80"),
        ("2, 1, 2, 3, 4, 5", "line 12: a C3D8R element needs its label and 8 nodes"),
        ("2, 1, 2, 3, 4, 5\n3, 1, 2, 3, 4, 5, 6, 7, 8\n", "line 12: a C3D8R element needs"),
        ("*ELEMENT\n", "line 12: .* needs TYPE="),
        ("*PART, NAME=A\n", r"line 12: \*END PART never follows; is the file truncated"),
        ("*PART, NAME=Wall\n*END PART\n*INSTANCE, NAME=B, PART=Wal\n", "line 14: .* did you mean 'Wall'"),
        ("*NGEN\n1, 8\n", r"line 12: .*\*NGEN are not supported"),
        ("*PARAMETER\nx = 1/2\n*NODE\n9, <x>\n", "line 15: .* add a decimal point"),
    ],
)
def test_errors_name_the_file_and_line(tmp_path, text, message, both_parsers):
    with pytest.raises(InputError, match=message):
        job(tmp_path, BRICK + text)
