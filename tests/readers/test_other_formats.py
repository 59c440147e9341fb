import meshio
import numpy as np
import pytest

from blast2fe.errors import InputError
from blast2fe.readers import others, read_mesh
from tests.readers.helpers import (
    BDF,
    CUBE,
    MSH,
    elements,
    members,
    midside_error,
    read,
    volume,
    with_midsides,
)

GMSH_FILES = {"2.msh": (2.2, 0), "2b.msh": (2.2, 1), "4.msh": (4.1, 0), "4b.msh": (4.1, 1)}


@pytest.fixture(scope="module")
def from_gmsh(tmp_path_factory):
    """A quadratic 2 × 1 × 1 box of wedges with a fin, saved by gmsh in several formats, and its nodes."""
    import gmsh

    folder = tmp_path_factory.mktemp("gmsh")
    gmsh.initialize(interruptible=False)
    try:
        for option, value in {"General.Terminal": 0, "Mesh.SecondOrderIncomplete": 1}.items():
            gmsh.option.setNumber(option, value)
        model = gmsh.model
        base, fin = model.occ.addRectangle(0, 0, 0, 2, 1), model.occ.addRectangle(5, 0, 0, 1, 1)
        model.occ.extrude([(2, base)], 0, 0, 1, [2], recombine=True)
        model.occ.synchronize()
        for dimension, entity, name in [(3, 1, "Body"), (3, 1, "Again"), (2, base, "Base"), (2, fin, "Fin")]:
            model.addPhysicalGroup(dimension, [entity], name=name)
        gmsh.option.setNumber("Mesh.MeshSizeMin", 0.6)
        model.mesh.generate(3)
        model.mesh.setOrder(2)
        for name in ("box.bdf", "box.inp", "box.vtk"):
            gmsh.write(str(folder / name))
        tags = model.mesh.getNodes()[0]
        model.mesh.renumberNodes(tags, tags * 7 + 1000)
        tags, points, _ = model.mesh.getNodes()
        for name, (version, binary) in GMSH_FILES.items():
            gmsh.option.setNumber("Mesh.MshFileVersion", version)
            gmsh.option.setNumber("Mesh.Binary", binary)
            gmsh.write(str(folder / name))
        return folder, dict(zip(tags.tolist(), points.reshape(-1, 3), strict=True))
    finally:
        gmsh.finalize()


@pytest.mark.parametrize("name", GMSH_FILES)
def test_gmsh_files(from_gmsh, name):
    folder, nodes = from_gmsh
    mesh = read_mesh(folder / name)
    assert volume(mesh) == pytest.approx(2)
    assert midside_error(mesh) < 1e-9
    sizes = {block.shape: len(block) for block in mesh.blocks}
    groups = {group.name: len(group.rows) for group in mesh.element_sets}
    assert groups == {"Body": sizes["wedge15"], "Again": sizes["wedge15"], "Fin": sizes["tri6"]}
    assert [(s.name, 2 * len(s.corners)) for s in mesh.segment_sets] == [("Base", sizes["wedge15"])]
    if name.startswith("4"):  # gmsh itself renumbers the nodes when it writes MSH 2
        np.testing.assert_allclose(mesh.points, [nodes[id_] for id_ in mesh.node_ids], atol=1e-12)


@pytest.mark.parametrize("name", ["box.bdf", "box.inp"])
def test_gmsh_exports(from_gmsh, name):
    mesh = read_mesh(from_gmsh[0] / name)
    assert volume(mesh) == pytest.approx(2, rel=1e-4)
    assert midside_error(mesh) < 1e-4


def test_gmsh_tags_are_kept(tmp_path):
    mesh = read(tmp_path, MSH, "a.msh")
    assert elements(mesh) == {9: ("hex8", list(range(11, 19)))}
    assert [(part.id, part.name) for part in mesh.parts] == [(2, "Body")]
    with pytest.raises(InputError, match=r"no whole \$Elements section; is the file truncated"):
        read(tmp_path, MSH[:-20], "a.msh")


def test_nastran_ids_systems_and_includes(tmp_path):
    more = "CORD2C,6,5,1.,0.,0.,1.,0.,1.\n,1.,1.,0.\nGRID,20,6,2.,90.,1.+1\n"
    more += "CORD2S,7,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nGRID*,21,7,2.,90.\n*,90.\n"
    mesh = read(tmp_path, BDF.replace("ENDDATA", "include 'more.\nblk'\nENDDATA"), "a.dat", more_blk=more)
    assert elements(mesh) == {7: ("hex8", list(range(1, 9))), 8: ("tri3", [5, 6, 9])}
    assert (members(mesh, mesh.parts), mesh.skipped) == ({3: [7], 4: [8]}, {"CBAR": 1})
    np.testing.assert_allclose(mesh.points[-2:], [(-1, 0, 10), (0, 2, 0)], atol=1e-12)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",9\nCBAR,9,5,1,2\nENDDATA\n", "", "too few nodes.* is it truncated"),
        ("5,6,9", "5,6,99", "line 18: element 8 uses node 99"),
        ("CORD2R,5", "CORD2R,4", "line 7: coordinate system 5 is undefined"),
    ],
)
def test_nastran_errors(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, BDF.replace(old, new), "a.bdf")


def test_meshio_formats(tmp_path):
    cells = [("hexahedron20", [range(20)]), ("quad", [[0, 1, 5, 4]]), ("line", [[0, 1]])]
    source = meshio.Mesh(with_midsides(CUBE, "hex20"), cells, cell_data={"part": [[3], [4], [5]]})
    source.write(tmp_path / "a.vtu")
    mesh = read_mesh(tmp_path / "a.vtu")
    assert elements(mesh) == {1: ("hex20", list(range(1, 21)))}
    assert (mesh.own_ids, mesh.skipped, members(mesh, mesh.parts)) == (False, {"line": 1}, {3: [1]})
    assert [(s.id, s.corners.tolist()) for s in mesh.segment_sets] == [(4, [[0, 1, 5, 4]])]
    meshio.Mesh(CUBE, [("triangle", [[0, 1, 2]])]).write(tmp_path / "a.stl")
    assert read_mesh(tmp_path / "a.stl").blocks[0].shape == "tri3"


@pytest.mark.parametrize(
    ("name", "message"), [("a.vtu", "cannot be read as vtu"), ("a.docx", "not known"), ("a.k", "no shells")]
)
def test_files_that_are_not_meshes(tmp_path, capfd, name, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "Dear reader\n", name)
    assert capfd.readouterr() == ("", "")


def test_a_file_on_which_meshio_never_returns(tmp_path, monkeypatch):
    monkeypatch.setattr(others, "BASE_SECONDS", 1)
    monkeypatch.setattr(others, "_CHILD", "import time; time.sleep(60)")
    with pytest.raises(InputError, match=r"cannot be read as vtu \(meshio did not finish in 1 s\)"):
        read(tmp_path, "<", "a.vtu")
