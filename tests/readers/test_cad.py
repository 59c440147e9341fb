"""STEP, IGES and BREP files become meshes with the areas and volumes of their shapes."""

import codecs
import re
from math import pi

import numpy as np
import pytest
from pytest import approx

from blast2fe.errors import InputError
from blast2fe.meshing.cad import Meshed
from blast2fe.meshing.isolated import isolated
from blast2fe.readers import cad
from blast2fe.readers.cad import read_cad
from blast2fe.readers.cad_files import cad_kind, load_cad
from tests.readers.cad_models import area, codes, drawn, edge_lengths, polygon, shed, volumes


@pytest.fixture(scope="module")
def sheds(tmp_path_factory):
    """The roof floats a twentieth of a millimetre above the walls."""
    folder = tmp_path_factory.mktemp("sheds")
    return {
        kind: drawn(folder / f"shed.{kind}", lambda occ: shed(occ, gap=0.05))
        for kind in ("step", "iges", "brep")
    }


def changed(path, target, change):
    target.write_bytes(change(path.read_bytes()))
    return target


@pytest.mark.parametrize(
    ("kind", "unit", "scale"), [("step", 1.0, 1), ("iges", 0.01, 100), ("brep", 1e-3, 1e3)]
)
def test_loose_surfaces_are_sewn_into_a_grid_of_shells(sheds, capfd, kind, unit, scale):
    capfd.readouterr()
    mesh = read_cad(sheds[kind], 0.5, unit)
    assert capfd.readouterr() == ("", "")
    assert [(block.shape, len(block)) for block in mesh.blocks] == [("quad4", 336)]
    assert area(mesh) == approx(84 * scale**2, rel=1e-4)
    assert edge_lengths(mesh, uses=1).sum() == approx(20 * scale)
    assert any("6 × 4 × 3 m" in notice for notice in mesh.warnings)
    assert codes(mesh) - {"geometry-surfaces-only"} == {"geometry-units", "geometry-meshed"}


def test_a_step_file_in_metres_as_windows_saves_it_under_another_name(sheds, tmp_path):
    def resaved(data):
        return codecs.BOM_UTF8 + data.replace(b".MILLI.,.METRE.", b"$,.METRE.").replace(b"\n", b"\r\n")

    path = changed(sheds["step"], tmp_path / "shed.geo", resaved)
    (tmp_path / "shed.geo.opt").write_text(f'Printf("ran") > "{tmp_path / "ran"}";\n')
    mesh = read_cad(path, None, 1.0)
    assert cad_kind(path) and area(mesh) == approx(84e6, rel=1e-4) and not (tmp_path / "ran").exists()
    assert "is in metres" in mesh.warnings[0] and "mesh-size-chosen" in codes(mesh)


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("iges", b"Filename", "Tường_12".encode()),
        ("iges", b"Filename", b"Fa\xe7ade_1"),
        ("brep", b"\n", b" \r\n"),
    ],
)
def test_names_and_line_ends_change_nothing(sheds, tmp_path, kind, old, new):
    path = changed(sheds[kind], tmp_path / f"a.{kind}", lambda data: data.replace(old, new))
    assert area(read_cad(path, 2, 1e-3)) == approx(84e6, rel=1e-4)


def test_touching_and_overlapping_bodies_share_their_nodes_and_keep_their_names(tmp_path):
    def draw(occ):
        occ.addBox(0, 0, 0, 2000, 2000, 2000)
        occ.addBox(2000, 0, 0, 1000, 1000, 1000)
        occ.addBox(500, 500, 1000, 500, 500, 2000)

    path = drawn(tmp_path / "a.step", draw, ["Hall A/B", "Porch", "Cột"])
    mesh = read_cad(path, 0.7, 1.0)
    assert mesh.blocks[0].shape == "tet10" and volumes(mesh).min() > 0
    assert {part.name: volumes(mesh)[part.rows].sum() for part in mesh.parts} == approx(
        {"Hall A/B": 7.75, "Porch": 1, "Cột": 0.5}
    )
    assert (area(mesh), area(mesh, "porch")) == approx((24 + 4 + 2, 24 + 2))
    assert codes(mesh) == {"geometry-units", "geometry-meshed", "geometry-overlaps"}
    again = read_cad(path, 0.7, 1.0)
    assert (again.points == mesh.points).all() and (again.blocks[0].nodes == mesh.blocks[0].nodes).all()


def test_a_dome_on_a_site_grid_a_canopy_and_a_loose_line(tmp_path):
    east, north = 5e8, 6e9

    def draw(occ):
        occ.addSphere(east, north, 0, 2000, angle1=0)
        polygon(occ, (east + 3000, north, 0), (east + 5000, north, 0), (east + 3000, north + 1000, 0))
        occ.addLine(occ.addPoint(east, north, 3000), occ.addPoint(east, north, 4000))

    mesh = read_cad(drawn(tmp_path / "a.step", draw), 0.6, 1.0, order=1)
    assert area(mesh) == approx(12 * pi + 1, rel=0.015) and volumes(mesh).sum() == approx(
        16 * pi / 3, rel=0.03
    )
    assert mesh.points.min(axis=0) == approx([5e5 - 2, 6e6 - 2, 0], abs=0.02)
    assert codes(mesh) >= {"linear-tetrahedra", "geometry-in-pieces", "beams-skipped"}
    assert "geometry-misfit" not in codes(mesh)


def test_a_chimney_on_a_roof_is_fine_all_round_and_joined_to_it(tmp_path):
    def draw(occ):
        shed(occ)
        occ.extrude([(1, occ.addCircle(3000, 2000, 3000, 800))], 0, 0, 2000)

    mesh = read_cad(drawn(tmp_path / "a.step", draw), 0.4, 1.0)
    assert area(mesh) == approx(84 + 3.2 * pi, rel=1e-3) and edge_lengths(mesh).max() < 0.7
    assert edge_lengths(mesh, uses=3).sum() == approx(1.6 * pi, rel=0.01)


def test_context_is_a_few_closed_solids(tmp_path):
    path = drawn(tmp_path / "a.brep", lambda occ: occ.addBox(0, 0, 0, 30, 20, 10))
    mesh = read_cad(path, None, 1.0, surface_only=True)
    assert mesh.element_count < 50 and mesh.skin().is_solid.all() and area(mesh) == approx(2200)


def test_a_size_too_coarse_for_a_column_is_unsafe(tmp_path):
    path = drawn(tmp_path / "a.step", lambda occ: occ.addCylinder(0, 0, 0, 0, 0, 3000, 200))
    assert read_cad(path, 3, 1.0).notices[0].code == "geometry-misfit"


def test_a_face_without_elements_is_an_error(sheds, monkeypatch):
    def holed(work, request):
        made = isolated(work, request)
        made.shells[2] = Meshed("Roof", made.shells[2].nodes[:0], 24e6, 0.0, np.array([3e3, 2e3, 3e3]))
        return made

    monkeypatch.setattr(cad, "isolated", holed)
    with pytest.raises(InputError, match="could not mesh the face of Roof at 3,2,3"):
        read_cad(sheds["step"], 2, 1.0)


def test_too_small_a_size_is_refused_with_one_that_fits(sheds, monkeypatch):
    monkeypatch.setattr("blast2fe.meshing.budget.MAX_ELEMENTS", 500)
    with pytest.raises(InputError, match=r'shed\.step: .*--mesh-size "0\.5 m" or more'):
        read_cad(sheds["step"], 0.001, 1.0)
    with pytest.raises(InputError, match="--mesh-size"):
        read_cad(sheds["step"], 0.0, 1.0)


def test_a_step_file_without_a_unit_is_unsafe(sheds, tmp_path):
    path = changed(sheds["step"], tmp_path / "a.stp", lambda data: re.sub(rb"LENGTH_UNIT\(\)", b"", data))
    assert load_cad(path).unit == ""
    assert read_cad(path, None, 1.0, surface_only=True).notices[0].code == "geometry-units-unknown"


def test_a_face_that_opencascade_passes_over_is_unsafe(sheds, tmp_path):
    path = changed(sheds["step"], tmp_path / "a.stp", lambda data: data.replace(b"= PLANE(", b"= PLAIN(", 1))
    assert read_cad(path, 2, 1.0).notices[0].code == "geometry-unread"


@pytest.mark.parametrize(
    ("kind", "change", "message"),
    [
        *(
            (kind, lambda data: data[: len(data) // 162 * 81], "cut short")
            for kind in ("step", "iges", "brep")
        ),
        ("step", lambda data: re.sub(rb"\n#30 = [^;]*;", b"", data), "uses #30"),
        ("step", lambda data: b'SystemCall "false";\n', "does not start as"),
        (
            "step",
            lambda data: data.replace(b"DATA;", b"DATA;#9999=DOCUMENT_FILE('wall.stp');"),
            "other files",
        ),
        ("step", lambda data: b"ISO-10303-21;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n", "no shape"),
        ("iges", lambda data: data[:810] + data[891:], "D records"),
        ("brep", lambda data: b"", "does not start as"),
    ],
)
def test_a_damaged_file_is_refused(sheds, tmp_path, kind, change, message):
    with pytest.raises(InputError, match=message):
        read_cad(changed(sheds[kind], tmp_path / f"a.{kind.upper()}", change), 1, 1.0)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.stp", "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\n", "IfcConvert"),
        ("a.ifczip", "PK", "unzip.*IfcConvert"),
        ("a.RVT", "", "Revit"),
        ("a.3dm", "", "Rhino.*STEP"),
    ],
)
def test_other_cad_formats_say_how_to_convert_them(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        cad_kind(tmp_path / name)


def test_a_mesh_is_not_cad(examples, tmp_path):
    assert (
        not cad_kind(examples / "house.k") and not cad_kind(tmp_path / "missing.k") and not cad_kind(tmp_path)
    )


FILE = "#9001=DOCUMENT_FILE('roof','','',#1,'',$);"
FILE += "#9002=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('{}',#1,#1,(#9001));"
TRIANGLES = "#9001=TRIANGULATED_FACE('',#1,3,(),$,(1,2,3),((1,2,3)));"


@pytest.mark.parametrize(
    ("added", "outcome"),
    [
        (FILE.format("roof.stp"), "refused"),
        (FILE.format("a;b/roof.st\npZ"), "refused"),
        (FILE.format("roof.jt"), "unsafe"),
        ("#9001=DOCUMENT_FILE('notes.pdf','','',#1,'',$);", "read"),
        (TRIANGLES + "#9002=TESSELLATED_SHELL('',(#9001),$);", "unsafe"),
        (TRIANGLES + "#9002=TESSELLATED_SOLID('',(#9001),#1);", "read"),
        (TRIANGLES + "#9002=TESSELLATED_GEOMETRIC_SET('',(#9001));", "read"),
    ],
)
def test_no_part_of_a_step_file_is_lost_in_silence(sheds, tmp_path, added, outcome):
    path = changed(
        sheds["step"], tmp_path / "a.step", lambda data: data.replace(b"DATA;", f"DATA;{added}".encode())
    )
    if outcome == "refused":
        with pytest.raises(InputError, match="other files"):
            load_cad(path)
    else:
        assert [notice.level for notice in load_cad(path).notices] == ["unsafe"] * (outcome == "unsafe")
