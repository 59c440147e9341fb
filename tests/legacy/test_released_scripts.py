"""The first release's scripts and documented snippets, run as they were written. Never edit them.

data/format-1/examples holds its scripts, and those of its case files that have changed since.
"""

import runpy
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import blast2fe
from blast2fe.resources import EXAMPLES

RELEASE = Path(__file__).parents[1] / "data/format-1"


@pytest.fixture(autouse=True)
def released_examples(tmp_path, monkeypatch):
    for source in (EXAMPLES, RELEASE / "examples"):
        shutil.copytree(source, tmp_path / "examples", dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("path", sorted(RELEASE.glob("snippets/*.py")), ids=lambda path: path.stem)
def test_a_snippet_runs(path):
    if path.stem == "sweeps-1":
        blast2fe.sweep("examples/ufc-2a-10.toml", {"charge": "1, 2 t"}, "charges", report=False, jobs=1)
    assert {"blast2fe", "found", "mesh", "response"} & set(runpy.run_path(str(path)))


@pytest.mark.parametrize(
    ("script", "written"),
    [("buried_studies", "buried-studies.png"), ("charge_sweeps", "openings-sweep/database.csv")],
)
def test_a_script_runs(script, written, monkeypatch):
    monkeypatch.setattr(sys, "argv", [script])
    runpy.run_path(f"examples/{script}.py", run_name="__main__")
    assert Path(written).stat().st_size


def test_the_flow_study_loads_its_mesh_as_todays_does():
    time = np.arange(0.09, 0.18, 2e-5)
    old, new = (
        runpy.run_path(str(folder / "flow_study.py"))["applied_means"](time)
        for folder in (Path("examples"), EXAMPLES)
    )
    assert [curve.impulse for curve in old.values()] == pytest.approx(
        [c.impulse for c in new.values()], rel=0.01
    )


@pytest.mark.parametrize("name", sorted(path.name for path in RELEASE.glob("examples/*.toml")))
def test_a_case_file_runs(name):
    assert blast2fe.run(f"examples/{name}", "out", ["export.solvers=lsdyna"], report=False)["decks"]
