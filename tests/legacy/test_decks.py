"""The released writers take a distorted element, with a notice. Today's refuse it."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import blast2fe
from blast2fe import Curve, Dynamic, Elastic, InputError, Mesh, Model, Pressure, Shell, Solid
from blast2fe.model.gas import MeshedCharge
from blast2fe.solvers import DeckOptions
from tests.solvers.openfoam.test_inflow import burst

OPTIONS, STEEL = DeckOptions(blast2fe.unit_system("m-kg-s")), Elastic("steel", 7850, 210e9, 0.3)
SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
SOLVERS = ["lsdyna", "abaqus", "calculix", "opensees"]
export = blast2fe.export


def plate(third_corner=(0.3, 0.3, 0)):
    mesh = Mesh.of_shells(SQUARE, [(0, 1, 2, 3)], part="plate")
    mesh.add_surface("top", [(0, 1, 2, 3)], direction=(0, 0, -1))
    mesh.points[2] = third_corner
    load = Pressure("top", Curve.triangle(50e3, 0.01))
    return Model(mesh, {"plate": Shell(STEEL, 0.01)}, Dynamic(0.02, 1e-4), pressures=[load])


def brick(height=1.0):
    mesh = Mesh(np.array([*SQUARE, *SQUARE], float))
    mesh.points[4:, 2] = height
    mesh.points[6, :2] = 0.3
    mesh.add_block("brick", "hex8", np.arange(8)[None])
    return Model(mesh, {"brick": Solid(STEEL)}, Dynamic(0.02, 1e-4))


def distorted(notices):
    return [notice.level for notice in notices if notice.code == "element-distorted"]


@pytest.mark.parametrize("model", [plate, brick])
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_distorted_element_is_written_only_on_the_old_paths(tmp_path, solver, model):
    for write in (partial(export.write_deck, solver), getattr(export, solver).write):
        assert distorted(write(model(), OPTIONS, tmp_path)) == ["unsafe"]
        assert "element-distorted" in (tmp_path / export.MAIN_FILES[solver]).read_text()
    with pytest.raises(InputError, match="element 1 "):
        blast2fe.write_deck(solver, model(), tmp_path / "new", units="m-kg-s")


def test_a_model_that_was_written_on_the_old_path_is_still_refused_on_the_new(tmp_path):
    export.write_deck("lsdyna", model := plate(), OPTIONS, tmp_path)
    with pytest.raises(InputError, match="not convex"):
        blast2fe.write_deck("lsdyna", model, tmp_path / "new", units="m-kg-s")


def test_a_sound_element_has_no_notice(tmp_path):
    assert not distorted(export.write_deck("lsdyna", plate((1, 1, 0)), OPTIONS, tmp_path))


@pytest.mark.parametrize("model", [plate((0, 0, 0)), brick(0.0), brick(-1.0)])
def test_an_element_without_size_or_inside_out_is_refused(tmp_path, model):
    with pytest.raises(InputError, match="element 1 "):
        export.write_deck("lsdyna", model, OPTIONS, tmp_path)


@pytest.mark.parametrize("solver", ["lsdyna", "abaqus"])
def test_a_gas_models_structure_may_be_distorted(tmp_path, solver):
    gas = replace(
        burst(), source=MeshedCharge(1e5, (-35.0, 3.0, 3.0)), structure=replace(plate(), pressures=[])
    )
    for write in (partial(export.write_gas_deck, solver), getattr(export, solver).write_gas):
        assert distorted(write(gas, OPTIONS, tmp_path)) == ["unsafe"]


def test_the_mesh_files_show_it(tmp_path):
    export.mesh_files.write_mesh_files(plate(), OPTIONS.units, tmp_path / "mesh")
    assert (tmp_path / "mesh.vtu").exists()


def test_a_distorted_model_still_gives_its_impulses():
    assert plate().impulses()["top"] == pytest.approx([0, 0, -0.3 * 250])
