"""Rows that the solvers accept and other programs export, and refusals that give the true reason."""

import re
from pathlib import Path

import pytest

import blast2fe
from blast2fe import InputError
from blast2fe.readers import read_mesh
from blast2fe.readers.selection import choose
from tests.readers.helpers import BDF, MSH, area, codes, dyna_nodes, elements, inp_nodes, read

FAULTS = Path(__file__).parents[1] / "data" / "faults"


@pytest.mark.parametrize(
    ("name", "size", "notices"),
    [
        ("normals.obj", 1, set()),
        ("polydata.vtk", 1, set()),
        ("gable.obj", 2.25, {"polygons-split"}),
        ("no-enddata.bdf", 1, {"bulk-unclosed"}),
        ("plane-elements.inp", 1, {"plane-elements"}),
    ],
)
def test_ordinary_meshes_are_loaded(tmp_path, name, size, notices):
    mesh = read_mesh(FAULTS / name)
    assert (area(mesh), codes(mesh)) == (size, notices)
    blast2fe.apply(FAULTS / name, tmp_path / "a.k", units="m-kg-s", charge="100 kg", at="0.5,-10,0.5")
    assert "*LOAD_SEGMENT" in (tmp_path / "a.k").read_text()


def test_beams_cannot_be_loaded():
    with pytest.raises(InputError, match=r"only 1 \*ELEMENT_BEAM; beams cannot be loaded") as refusal:
        read_mesh(FAULTS / "beams-only.k")
    assert "truncated" not in str(refusal.value)


@pytest.fixture(scope="module", params=[(2, 1, 0), (2, 2, 1), (3, 1, 0), (3, 2, 0)], ids=str)
def box(request, tmp_path_factory):
    """The folder of a 2 × 1 × 1 box that gmsh saved, and its dimension. Its face x = 0 is called End."""
    import gmsh

    (dimension, order, quads), folder = request.param, tmp_path_factory.mktemp("box")
    gmsh.initialize(interruptible=False)
    try:
        options = {
            "General.Terminal": 0,
            "Mesh.MeshSizeMin": 0.7,
            "Mesh.RecombineAll": quads,
            "Mesh.Binary": 1,
        }
        for option, value in options.items():
            gmsh.option.setNumber(option, value)
        gmsh.model.occ.addBox(0, 0, 0, 2, 1, 1)
        gmsh.model.occ.synchronize()
        gmsh.model.addPhysicalGroup(2, [1], name="End")
        gmsh.model.addPhysicalGroup(dimension, [1] if dimension == 3 else [2, 3, 4, 5, 6], name="Rest")
        gmsh.model.mesh.generate(dimension)
        gmsh.model.mesh.setOrder(order)
        for suffix in ("inp", "bdf", "vtk", "off"):
            gmsh.write(str(folder / f"box.{suffix}"))
        return folder, dimension
    finally:
        gmsh.finalize()


def test_what_gmsh_exports(box):
    folder, dimension = box
    for suffix in ("inp", "vtk", *(("bdf", "off") if dimension == 2 else ())):
        assert area(read_mesh(folder / f"box.{suffix}")) == pytest.approx(10, rel=1e-4)
    mesh = read_mesh(folder / "box.inp")
    skin = mesh.skin()
    end = choose(skin, [], ["End"], [])[0]
    assert end.tolist() == (~skin.points[skin.corners, 0].any(axis=1)).nonzero()[0].tolist()
    assert dimension == 2 or (skin.is_solid.all() and codes(mesh) == {"boundary-elements"})
    assert not any(block.solver_type.startswith("CP") for block in mesh.blocks)


@pytest.mark.parametrize("kind", ["CPS4R", "CPE4H", "M3D4R", "SFM3D4", "R3D4"])
def test_surface_types_and_padding(tmp_path, kind):
    mesh = read(tmp_path, f"{inp_nodes()}*ELEMENT, TYPE={kind}\n1, 1, 2, 6, 5, 0, 0\n*STEP\n", "a.inp")
    assert elements(mesh) == {1: ("quad4", [1, 2, 6, 5])}


def test_a_true_plane_model_is_refused(tmp_path):
    text = "*NODE\n1,0,0\n2,1,0\n3,0,1\n*ELEMENT,TYPE=CPE3,ELSET=A\n1,1,2,3\n*SOLID SECTION,ELSET=A\n"
    with pytest.raises(InputError, match=r"line 7: the model is two-dimensional \(1 CPE3\)"):
        read(tmp_path, text, "a.inp")


def test_sets_and_pressures_survive_the_markers(tmp_path):
    text = inp_nodes() + "*ELEMENT,TYPE=CPS4,ELSET=Top\n1,5,6,7,8\n*ELEMENT,TYPE=C3D8,ELSET=Body\n"
    text += "2,1,2,3,4,5,6,7,8\n*SURFACE,NAME=Base\nBody,S1\n*STEP\n*STATIC\n*DLOAD\nBody,P1,5.\n*END STEP\n"
    mesh = read(tmp_path, text, "a.inp")
    assert [mesh.element_sets[0].rows.tolist(), mesh.surfaces[0].elements.tolist()] == [[0], [0]]
    assert mesh.setup.steps[0].pressures[0].elements.tolist() == [0]
    assert [(s.name, s.corners.tolist()) for s in mesh.segment_sets] == [("Top", [[4, 5, 6, 7]])]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("+A\n+A,7,8\nCTRIA3,8,4,5,6,9\n", "+A\nCTRIA3,8,4,5,6,9\n+A,7,8\n"),
        ("+A\n+A", "+A\n# remark\n// remark\n+A"),
        ("CTRIA3,8,4,5,6,9", "CTRIA3 8 4 5 6 9"),
        ("GRID,9,,.5,.5,2.", "GRID 9 0 .5 .5 2."),
        ("CEND\n", "CEND\nTITLE = BEGINNING OF THE SUPERSTRUCTURE\n"),
    ],
)
def test_forms_of_nastran(tmp_path, old, new):
    plain, mesh = read(tmp_path, BDF, "a.bdf"), read(tmp_path, BDF.replace(old, new), "a.bdf")
    assert elements(mesh) == elements(plain) and (mesh.points == plain.points).all()
    assert mesh.notices[0].level != "unsafe"


def test_bulk_data_that_is_cut_is_still_unsafe(tmp_path):
    for end in (BDF.index("CTRIA3"), BDF.index("\nCBAR")):
        assert "mesh-truncated" in codes(read(tmp_path, BDF[:end], "a.bdf"))


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("a.k", f"{dyna_nodes()}*END\n", "only 8 nodes"),
        ("a.k", f"{dyna_nodes()}*ELEMENT_SHELL\n1,1,1,2,3,99\n*END\n", "node 99, which is not defined"),
        ("a.k", f"{dyna_nodes()}*ELEMENT_SOLID\n1,1\n*END\n", "lacks a card"),
        ("a.k", f"{dyna_nodes()}*ELEMENT_SOLID\n1,1,1,2,3,4,5,6,7,8,9,\n10\n*END\n", "more than the ten"),
        ("a.k", "*INCLUDE\n*END\n", "lacks its file name"),
        ("a.inp", f"{inp_nodes()}*ELEMENT,TYPE=S4\n1,1,2,3\n", "needs its label and 4 nodes"),
        ("a.inp", f"{inp_nodes()}*ELEMENT,TYPE=CAX4\n1,1,2,3,4\n", "1 CAX4; these are not read"),
        ("a.inp", "*PART,NAME=A\n*STEP\n", "never follows; add it"),
        ("a.msh", MSH[: MSH.index("$Nodes")], "mesh the model in gmsh"),
        ("a.vtu", "Dear reader\n", "cannot be read as vtu"),
        ("a.ply", "", "is empty"),
    ],
    ids=range(11),
)
def test_a_whole_file_is_not_called_truncated(tmp_path, name, text, reason):
    with pytest.raises(InputError, match=reason) as refusal:
        read(tmp_path, text, name)
    assert not re.search("truncated|damaged", str(refusal.value).replace(str(tmp_path), ""))


@pytest.mark.parametrize(
    ("first", "spare", "code", "level"),
    [
        ("BEGIN BULK", "", "bulk-unclosed", "unsafe"),
        ("CEND", "", "bulk-unclosed", "unsafe"),
        ("$", "GRID,4,,5.,0.,0.\n", "mesh-truncated", "unsafe"),
        ("$", "", "enddata-missing", "approximate"),
    ],
)
def test_nastran_without_enddata(tmp_path, first, spare, code, level):
    text = f"{first}\nGRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\nGRID,3,,0.,0.,1.\n{spare}CTRIA3,1,1,1,2,3\n"
    (notice,) = read(tmp_path, text, "a.bdf").notices
    assert (notice.code, notice.level) == (code, level) and "grids and 1 shells" in notice
    assert ("truncated" in notice) == bool(spare) != ("cannot be told" in notice)
