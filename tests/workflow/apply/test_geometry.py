"""CAD files and coarse surfaces through `apply`, with the mesh that it writes."""

from pathlib import Path

import pytest
from pytest import approx

import blast2fe
from blast2fe import InputError, apply
from tests.readers.cad_models import drawn, shed
from tests.workflow.apply.meshes import box, write_inp
from tests.workflow.cards.models import codes

FAULTS = Path(__file__).parents[2] / "data" / "faults"
BLAST = {"units": "m-kg-s", "charge": 500.0, "at": (-9, -20, 0), "ground": 0}


@pytest.fixture(scope="module")
def step(tmp_path_factory):
    return drawn(tmp_path_factory.mktemp("cad") / "shed.step", shed)


@pytest.mark.parametrize(("name", "mark"), [("b.k", "$"), ("b.inp", "**"), ("b.py", "#"), ("b.tcl", "#")])
def test_a_step_file_gets_the_loads_of_a_hand_mesh_and_its_own_in_the_solvers_format(
    step, tmp_path, name, mark
):
    found = apply(step, tmp_path / name, mesh_size="500 mm", **BLAST)
    by_hand = apply(
        write_inp(tmp_path / "hand.inp", box((0, 0, 0), (6, 4, 3), (6, 6))), tmp_path / "h.k", **BLAST
    )
    assert found.momentum == approx(by_hand.momentum, rel=0.02) and found.audit["passed"]
    mesh = tmp_path / name.replace("b.", "b-mesh.")
    assert found.files == [str(tmp_path / name), str(mesh)] and mesh.name in found.instructions[0]
    assert mesh.read_text().splitlines()[-1].startswith(f"{mark} blast2fe checksum")
    if mark != "#":
        assert apply(mesh, tmp_path / "again.k", **BLAST).momentum == approx(found.momentum)


def test_bodies_are_quadratic_unless_the_solver_lacks_that(tmp_path):
    body = drawn(tmp_path / "block.brep", lambda occ: occ.addBox(0, 0, 0, 2, 2, 2))
    apply(body, tmp_path / "b.k", mesh_size=1, write_mesh=tmp_path / "m.inp", **BLAST)
    apply(body, tmp_path / "b.py", mesh_size=1, **BLAST)
    assert "C3D10" in (tmp_path / "m.inp").read_text() and not (tmp_path / "b-mesh.k").exists()
    assert "FourNodeTetrahedron" in (tmp_path / "b-mesh.py").read_text()


def test_a_coarse_stl_is_refined_to_the_peak_of_a_fine_mesh(tmp_path):
    options = BLAST | {"charge": 400, "at": (27, -25, 0)}
    found = apply(FAULTS / "office.stl", tmp_path / "b.k", mesh_size="1 m", **options)
    assert found.peak_pressure == approx(215e3, rel=0.01) and "faces-too-large" not in codes(found)


def test_a_step_file_as_context_casts_the_shadow_of_its_mesh(step, tmp_path):
    model = write_inp(tmp_path / "model.inp", box((2, 8, 0), (4, 10, 2)))
    neighbour = write_inp(tmp_path / "shed.inp", box((0, 0, 0), (6, 4, 3)))
    options = BLAST | {"at": (3, -10, 0)}
    bare, *shaded = (apply(model, tmp_path / "b.k", context=c, **options) for c in (None, step, neighbour))
    assert shaded[0].peak_pressure == approx(shaded[1].peak_pressure, rel=0.01)
    assert shaded[0].peak_pressure < 0.9 * bare.peak_pressure


def test_what_cannot_be_meshed_says_why_and_writes_nothing(step, examples, tmp_path):
    (ifc := tmp_path / "a.ifc").write_text("ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\n")
    for path, options, message in (
        (step, {"native": True, "context": examples / "house.k"}, "knows no shadows"),
        (ifc, {}, "IfcConvert"),
        (examples / "house.k", {"mesh_size": 1}, "its own nodes and elements"),
        (step, {"mesh_size": "0.5"}, "--mesh-size.*no unit"),
        (step, {"write_mesh": tmp_path / "m.msh"}, r"name in \.k, \.inp, \.py or \.tcl"),
    ):
        with pytest.raises(InputError, match=message):
            apply(path, tmp_path / "b.k", **BLAST, **options)
    with pytest.raises(InputError, match="apply --mesh-size"):
        blast2fe.read_mesh(step)
    assert list(tmp_path.iterdir()) == [ifc]


def test_plane_elements_are_unsafe_only_in_their_own_deck(tmp_path):
    def flagged(name, **options):
        found = apply(FAULTS / "plane-elements.inp", tmp_path / name, **BLAST | {"ground": None}, **options)
        return "plane-elements" in codes(found)

    assert flagged("b.inp") and not flagged("b.k") and not flagged("b.inp", write_mesh=tmp_path / "m.inp")


def test_a_model_that_seems_to_lie_on_its_side_is_unsafe(tmp_path):
    (path := tmp_path / "a.obj").write_text(
        "# Blender 4.2\nv 0 0 0\nv 4 0 0\nv 4 3 -1\nv 0 3 -1\nf 1 2 3 4\n"
    )
    options = {"units": "m-kg-s", "charge": 100, "at": (0, 0, 20)}
    assert "up-axis-differs" in codes(apply(path, tmp_path / "b.k", **options))
    assert not {"up-axis-differs", "mesh-y-up"} & codes(apply(path, tmp_path / "b.k", up="y", **options))
