"""`blast2fe verify` passes sound decks, and fails spoilt ones."""

import json
import re
import shutil

import numpy as np
import pytest

from blast2fe.api.run import run
from blast2fe.solvers.agreement import agreement
from blast2fe.solvers.calculix import runner as calculix
from blast2fe.solvers.results import SolverResults

CASE = {
    "format": 1,
    "blast": {"charge": "200 kg", "standoff": "40 m"},
    "building": {"length": "3 m", "width": "3 m", "height": "3 m"},
    "analysis": {"mesh_size": "0.5 m"},
    "export": {"units": "mm-t-s"},
}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("verify") / "out"
    run(CASE, folder, ['analysis.end_time="95 ms"', 'analysis.time_step="0.5 ms"'])
    return folder


@pytest.fixture
def out(written, tmp_path):
    return shutil.copytree(written, tmp_path / "out")


def edit(path, pattern, replacement, count=1):
    text, made = re.subn(pattern, replacement, path.read_text(), count=count)
    assert made
    path.write_text(text)


def test_every_deck_gives_the_engines_impulse_inward(cli, out):
    found = cli("verify", out, "--no-run", "--json").json
    assert (found["passed"], found["runs"]) == (True, [])
    assert [notice["code"] for notice in found["notices"]] == ["end-time-cuts-load"]
    assert len(found["impulses"]) == 5 * 5 * 2  # scripts, surfaces and phases
    inward = {
        "front": (1, 0, 0),
        "rear": (-1, 0, 0),
        "roof": (0, 0, -1),
        "left": (0, -1, 0),
        "right": (0, 1, 0),
    }
    for row in found["impulses"]:
        surface, _, suction = row["surface"].partition(", ")
        push = np.dot(row["read"], inward[surface]) * (-1 if suction else 1)
        assert push == pytest.approx(np.linalg.norm(row["engine"]), 1e-3)
    assert "Every check passed" in cli("verify", out, "--no-run").out


@pytest.mark.parametrize(
    ("file", "pattern", "replacement", "failure"),
    [
        ("opensees/loads.py", r"(ops.load\(\d+, )", r"\1-", "opensees: 2 of 10"),
        ("opensees/loads.tcl", r"pattern Plain 1 3", "pattern Plain 1 4", r"opensees \(Tcl\): 4 of 10"),
        ("opensees/main.py", r"\ndynamic_loads\(\)", "", "no longer applies"),
        ("lsdyna/main.k", r"loads\.k", "lost.k", "lost.k"),
    ],
)
def test_a_spoilt_deck_fails(cli, out, file, pattern, replacement, failure):
    edit(out / file, pattern, replacement, count=int("loads.py" in file))
    outcome = cli("verify", out, "--no-run", "--json")
    assert (outcome.code, json.loads(outcome.out)["passed"]) == (1, False)
    assert re.search(f"failed: .*{failure}", outcome.err)
    assert f"Changed or removed since blast2fe wrote it: {file}" in outcome.err
    assert cli("verify", out, "--no-run", "--solver", "abaqus,calculix").code == 0


@pytest.mark.needs("calculix", "opensees")
def test_the_two_solvers_agree_and_leave_the_folder_as_it_was(cli, out):
    before = sorted(out.rglob("*"))
    outcome = cli("verify", out, "--json")
    front = next(row for row in outcome.json["comparisons"] if row["name"] == "front")
    assert front["values"]["opensees"] == pytest.approx(front["values"]["calculix"], rel=0.1)
    assert front["passed"] is True and front["values"]["opensees"] > 1e-5
    assert "building in opensees: 100%" in outcome.err
    assert sorted(out.rglob("*")) == before


@pytest.mark.needs("opensees")
def test_a_run_that_fails_is_a_failure(cli, out):
    edit(out / "opensees/model.py", r"ops\.node\(1,.*\n", "raise SystemExit('spoilt')\n\\g<0>")
    outcome = cli("verify", out, "--solver", "opensees")
    assert outcome.code == 1 and "OpenSees stopped with status 1:\n  spoilt" in outcome.err


def test_solvers_that_disagree_fail_unless_one_had_to_approximate(cli, out, monkeypatch):
    for solver, peak in (("calculix", 1.0), ("opensees", 1.2)):
        results = SolverResults(np.zeros(1), {"front": np.array([[peak, 0, 0]])})
        monkeypatch.setattr(f"blast2fe.solvers.{solver}.runner.available", lambda: True)
        monkeypatch.setattr(f"blast2fe.solvers.{solver}.runner.run", lambda *_, results=results: results)
    outcome = cli("verify", out)
    assert outcome.code == 1 and "differ by 16.7% in the peak displacement of front" in outcome.err
    simpler = '{"code": "material-law-simplified", "level": "approximate", "text": "It stays elastic."},'
    edit(out / "manifest.json", r'"solver": "calculix",(?s:.*?)"notices": \[', rf"\g<0>{simpler}")
    outcome = cli("verify", out)
    assert outcome.code == 0 and "but their models differ" in outcome.err and "stays elastic" in outcome.err
    assert "Every check passed" not in outcome.out


def test_a_missing_solver_is_skipped_unless_it_was_asked_for(cli, out, monkeypatch):
    monkeypatch.setattr(calculix, "available", lambda: False)
    monkeypatch.setattr("blast2fe.solvers.opensees.runner.available", lambda: False)
    assert "calculix is not installed" in cli("verify", out, "--json").json["warnings"][0]
    assert cli("verify", out, "--solver", "calculix").code == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--solver", "opensee"], "did you mean 'opensees'"),
        (["--model", "x"], "building"),
        (["-j", "0"], "1 or more"),
    ],
)
def test_bad_options(cli, out, options, message):
    outcome = cli("verify", out, *options)
    assert outcome.code == 2 and message in outcome.err


def test_a_manifest_cannot_point_outside_its_folder(cli, out):
    edit(out / "manifest.json", '"folder": "opensees"', '"folder": "../elsewhere"')
    assert [cli("verify", folder).code for folder in (out, out / "loads")] == [2, 2]


def test_periods_and_slight_motions():
    modal = {
        "a": SolverResults(periods=np.array([2.0, 1.0])),
        "b": SolverResults(periods=np.array([2.02, 1.05])),
    }
    assert [row["passed"] for row in agreement("m", "modal", modal)["comparisons"]] == [True, False]
    runs = {
        n: SolverResults(displacement={"big": np.eye(3), "slight": x * np.eye(3)})
        for n, x in (("a", 0.04), ("b", 0.08))
    }
    assert [row["passed"] for row in agreement("m", "static", runs)["comparisons"]] == [True, None]
