"""The released functions that chose an include's writer give the rows that they gave then."""

import numpy as np
import pytest

from blast2fe.legacy import includes
from blast2fe.loads.faces.fronts import Charge
from blast2fe.loads.faces.loading import FaceOptions
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.job import IncludeJob
from blast2fe.solvers.include.labels import Labels
from blast2fe.units import unit_system
from blast2fe.workflow.apply import stages
from tests.workflow.apply.meshes import block, write_inp

CHARGES, METHOD = [Charge(100.0, np.array([0.0, -15.0, 1.0]))], FaceOptions(load_shielded=False)


def job_for(folder, solver):
    """A cube that is written inside out, so that its face numbers depend on `as_written`."""
    ((kind, corners),) = block(n=1)
    skin = stages.read_skin(
        write_inp(folder / "model.inp", [(kind, corners[[0, 1, 5, 4, 3, 2, 6, 7]])]), [], []
    )
    units = unit_system("m-kg-s")
    loads = stages.face_loads(skin, np.arange(len(skin)), CHARGES, METHOD, units, print)
    return IncludeJob(skin, loads, Labels(skin.mesh, solver), DeckOptions(units), folder / "blast.inp", 0.01)


def lines(include):
    return b"".join(bytes(piece) for parts in include.files.values() for piece in parts).decode().splitlines()


@pytest.mark.parametrize(("as_written", "number"), [(True, 1), (False, 2)])
def test_the_caller_says_how_faces_are_numbered(tmp_path, as_written, number):
    job = job_for(tmp_path, "abaqus")
    for include in (includes.curves(job, as_written), includes.include_for(job, None, METHOD, as_written)):
        assert lines(include)[-1].startswith(f"7, P{number}, 272")
    for include in (
        includes.native(job, CHARGES, as_written),
        includes.include_for(job, CHARGES, METHOD, as_written),
    ):
        assert f"7, S{number}" in lines(include)


@pytest.mark.parametrize(
    ("solver", "word"),
    list(zip(includes.SOLVERS, ("*LOAD_SEGMENT", "*DLOAD", "*DLOAD", "FORCES"), strict=True)),
)
def test_the_labels_choose_the_solver(tmp_path, solver, word):
    include = includes.include_for(job_for(tmp_path, solver), None, METHOD, True)
    assert any(line.startswith(word) for line in lines(include))
