"""A notice, from the calculation that gives it to each place where a user looks."""

import json
import re
from pathlib import Path

import pytest

import blast2fe
from blast2fe.cli import COMMANDS
from blast2fe.resources import EXAMPLES

BUILDING = """
[blast]
charge = "500 kg"
standoff = "40 m"
[building]
length = "20 m"
width = "12 m"
height = "6 m"
[analysis]
mesh_size = "3 m"
"""
# Above the 200 psi that the method assumes.
CLOSE = ("--set", "blast.standoff=7 m")


@pytest.fixture
def building(tmp_path):
    (tmp_path / "box.toml").write_text(BUILDING)
    return tmp_path / "box.toml"


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def unsafe(result):
    return [notice for notice in result["notices"] if notice["level"] == "unsafe"]


def test_run_shows_an_unsafe_notice_first_everywhere(cli, building, tmp_path):
    out = tmp_path / "out"
    outcome = cli("run", building, "-o", out, *CLOSE, "--json")
    first = outcome.json["notices"][0]
    label = f"[unsafe: {first['code']}]"
    assert outcome.err.startswith(f"warning: {label} {first['text']}\n")
    assert first["text"] in outcome.json["warnings"]
    assert json.loads((out / "manifest.json").read_text())["notices"] == outcome.json["notices"]
    assert re.search(r'<li class="(\w+)">.*?<code>(.*?)<', (out / "report.html").read_text()).groups() == (
        "unsafe",
        first["code"],
    )
    for deck in ("lsdyna/main.k", "abaqus/main.inp", "calculix/main.inp", "opensees/main.py"):
        assert (out / deck).read_text().partition("WARNING: ")[2].startswith(label)
    assert unsafe(cli("verify", out, "--no-run", "--json").json) == unsafe(outcome.json)
    assert cli("verify", out, "--no-run", "--strict").code == 1


@pytest.mark.parametrize("name", ["ufc-2a-10", "comparison-paper", "member-wall"])
def test_an_ordinary_case_ends_in_three_lines_at_most(cli, tmp_path, name):
    outcome = cli("run", EXAMPLES / f"{name}.toml", "-o", tmp_path / "out", "--no-report", "--strict")
    assert outcome.code == 0 and len(outcome.err.splitlines()) <= 3, outcome.err


@pytest.mark.parametrize(
    "words",
    [
        ["loads"],
        ["run", "-o", "new/out"],
        ["compare", "-o", "new/out"],
        ["sweep", "--vary", "charge=400, 500 kg", "-o", "new/out"],
        [
            "sweep",
            "--vary",
            "charge=400, 500 kg",
            "--decks",
            "--set",
            "export.solvers=lsdyna",
            "-o",
            "new/out",
        ],
        ["design", "--find", "standoff", "--result", "front.peak", "--limit", "20 MPa", "-o", "new/out"],
    ],
    ids=lambda words: " ".join(words[:4]),
)
def test_strict_stops_and_writes_nothing(cli, building, monkeypatch, words):
    monkeypatch.chdir(building.parent)
    outcome = cli(words[0], building, *words[1:], *CLOSE, "--strict")
    assert (outcome.code, outcome.out) == (1, ""), outcome.err
    assert "warning: [unsafe: " in outcome.err and "nothing was written" in outcome.err
    assert list(contents(building.parent)) == [building]


def test_a_failing_member_is_flagged_without_a_report_too(tmp_path):
    case = Path(__file__).parents[1] / "data" / "faults" / "wall-shear.toml"
    found = blast2fe.run(case, tmp_path / "out", {"export.solvers": ["lsdyna"]}, report=False)
    codes = {notice.code for notice in blast2fe.respond(case).notices if notice.level == "unsafe"}
    assert codes and codes <= {notice.code for notice in found.notices}
    assert all(code in (tmp_path / "out/lsdyna/main.k").read_text() for code in codes)


def test_strict_stops_a_reliability_study(cli, tmp_path):
    settings = ["reliability.samples=200", "reliability.fragility=[]", "reliability.unresolved=safe"]
    words = [word for setting in settings for word in ("--set", setting)]
    outcome = cli(
        "reliability", EXAMPLES / "reliability-wall.toml", *words, "-o", tmp_path / "out", "--strict"
    )
    assert outcome.code == 1 and "[unsafe: unresolved-counted-safe]" in outcome.err
    assert not contents(tmp_path)


def test_strict_leaves_earlier_output_as_it_was(cli, building, tmp_path):
    sweep = ("sweep", building, "--vary", "standoff=7, 40 m", "--no-report", "-o", tmp_path / "sweep")
    run = ("run", building, "--no-report", "--set", "export.solvers=lsdyna", "-o", tmp_path / "run")
    assert cli(*sweep).code == cli(*run, "--strict").code == 0
    before = contents(tmp_path)
    assert cli(*sweep, "--strict").code == cli(*run, *CLOSE, "--strict").code == 1
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_takes_strict(cli, name):
    assert "--strict" in cli(name, "--help").out


@pytest.mark.parametrize("vary", [{}, {"blast.burst": ["surface"]}], ids=["as arrays", "one by one"])
def test_a_database_has_each_cases_own_notices(building, tmp_path, vary):
    standoffs = ["7 m", "14 m", "25 m", "40 m", "150 m"]
    found = blast2fe.sweep(building, {"standoff": standoffs, **vary}, tmp_path / "out", report=False, jobs=1)
    frame = blast2fe.read_sweep(tmp_path / "out")
    for (_, row), standoff in zip(frame.iterrows(), standoffs, strict=True):
        alone = blast2fe.surface_loads(building, {"blast.standoff": standoff}).notices
        assert sorted(row["notices"].split()) == sorted(notice.code for notice in alone)
        assert row["notice_level"] == (alone[0].level if alone else "")
    assert frame["notice_level"].nunique() > 1
    assert frame.attrs["notices"] == found["notices"] and found.notices[0].level == "unsafe"
    assert '"notice_level","notices","format"' in (tmp_path / "out" / "database.csv").read_text()


def test_batches_without_notices_are_worked_out_again(building, tmp_path):
    import pyarrow.parquet as pq

    def swept():
        return blast2fe.sweep(building, {"standoff": "12, 40 m"}, tmp_path / "out", report=False, jobs=1)

    first = swept().frame
    batch = tmp_path / "out" / "batches" / "0000000.parquet"
    pq.write_table(pq.read_table(batch).drop_columns(["notice_level", "notices"]), batch)
    again = swept()
    assert again["resumed"] == 0 and again.frame.equals(first)
