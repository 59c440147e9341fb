"""A solver from outside the package works in every command, and is audited like those inside it."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import blast2fe
from blast2fe.solvers.table import SOLVERS
from tests.solvers.toy_solver import MASS, Toy

CASE = {
    "member": {
        "span": "2 m",
        "width": "250 mm",
        "thickness": "200 mm",
        "pulse": {"peak": "50 kPa", "duration": "10 ms"},
    },
    "analysis": {"mesh_size": "250 mm"},
    "export": {"solvers": "toy", "units": "mm-t-s"},
}
IMPULSE = 2 * 0.25 * 50e3 * 0.01 / 2
BURST = {"units": "mm-t-s", "charge": 100, "at": [(0, -20000, 0), (18000, 3000, 0)], "ground": 0}


@pytest.fixture
def toy():
    blast2fe.register_solver(solver := Toy())
    yield solver
    SOLVERS.remove("toy")


def test_run_writes_its_deck_and_verify_runs_it(toy, tmp_path):
    (deck,) = blast2fe.run(CASE, tmp_path, report=False)["decks"]
    assert deck["solver"] == "toy" and (tmp_path / deck["folder"] / "main.toy").is_file()
    checked = blast2fe.verify(tmp_path)
    assert checked["passed"] and [run["solver"] for run in checked["runs"]] == ["toy"]
    assert [max(map(abs, record["read"])) for record in checked["impulses"]] == approx([IMPULSE])
    assert checked["comparisons"][0]["values"] == {"toy": approx(IMPULSE / MASS)}


def test_apply_finds_it_by_its_suffix_and_may_replace_its_file(toy, examples, tmp_path):
    for negative_phase in (True, False):
        found = blast2fe.apply(
            examples / "house.k", tmp_path / "blast.toy", negative_phase=negative_phase, **BURST
        )
    assert (found.solver, found.instructions) == ("toy", ["Add the line READ blast.toy"])
    assert found.audit["passed"] and found.audit["checked"] == found.loaded_faces
    assert found.audit["read_momentum"] == approx(found.momentum, rel=1e-5)
    assert 0 < found.impulse_error <= found.tolerance
    assert (tmp_path / "blast.toy").read_text().splitlines()[-1].startswith("// blast2fe checksum")
    with pytest.raises(blast2fe.UnsupportedError, match="toy has no blast load of its own"):
        blast2fe.apply(examples / "house.k", tmp_path / "blast.toy", native=True, **BURST)


def test_a_wrong_sign_is_caught_and_nothing_is_written(toy, examples, tmp_path):
    toy.sign = -1
    with pytest.raises(blast2fe.SolverError, match=r"off by 200\.00%"):
        blast2fe.run(CASE, tmp_path / "run", report=False)
    with pytest.raises(blast2fe.SolverError, match="the impulse differs"):
        blast2fe.apply(examples / "house.k", tmp_path / "blast.toy", **BURST)
    assert not list(tmp_path.iterdir())


def test_a_sweeps_slurm_script_starts_it(toy, tmp_path):
    blast2fe.sweep(CASE, {"title": ["one", "two"]}, tmp_path, decks=True, report=False, jobs=1)
    slurm = {"SLURM_ARRAY_TASK_ID": "2", "SLURM_SUBMIT_DIR": str(tmp_path), "SLURM_CPUS_PER_TASK": "3"}
    subprocess.run(["bash", tmp_path / "slurm" / "toy.sbatch"], env=os.environ | slurm, check=True)
    assert [(path.parts[-3], path.name) for path in tmp_path.rglob("ran-on-*")] == [("000002", "ran-on-3")]


def test_doctor_looks_for_it(toy):
    assert blast2fe.doctor()["tools"]["toy"]["where"] == shutil.which("sh")


def test_an_ability_needs_its_methods_and_a_comment_must_be_a_mark():
    class Unread(blast2fe.Solver):
        name, abilities, write_include = "unread", frozenset({"include"}), Toy.write_include

    class Wordy(Toy):
        include_format = Toy.include_format._replace(comment="rem ")

    class Unaudited(Toy):
        abilities = frozenset({"run"})

    refusals = {Unread(): "must override read_include", Wordy(): "comment mark", Unaudited(): "read back"}
    for solver, message in refusals.items():
        with pytest.raises(blast2fe.InputError, match=message):
            blast2fe.register_solver(solver)
        assert solver.name not in SOLVERS


@pytest.mark.parametrize("choice", [("-o", "blast.toy"), ("-o", "blast.txt", "--solver", "toy")])
def test_the_command_line_finds_it_through_an_entry_point(examples, tmp_path, choice):
    source = Path(__file__).with_name("toy_solver.py").read_text()
    (tmp_path / "toy_plugin.py").write_text(f"{source}\nimport blast2fe\nblast2fe.register_solver(Toy())\n")
    (package := tmp_path / "toy_plugin-1.0.dist-info").mkdir()
    (package / "METADATA").write_text("Metadata-Version: 2.1\nName: toy-plugin\nVersion: 1.0\n")
    (package / "entry_points.txt").write_text("[blast2fe.plugins]\ntoy = toy_plugin\n")
    options = ["--units", "mm-t-s", "--charge", "100 kg", "--at", "0,-20000,0", "--json", *choice]
    done = subprocess.run(
        [sys.executable, "-m", "blast2fe", "apply", examples / "house.k", *options],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(examples.parent)])},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert (found["solver"], found["audit"]["passed"]) == ("toy", True)
