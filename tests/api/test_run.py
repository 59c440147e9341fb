import ast
import json
import re
import subprocess
import sys

import numpy as np
import pytest

from blast2fe.api.cases import surface_loads
from blast2fe.api.run import run
from blast2fe.curves import Curve
from blast2fe.solvers import MAIN_FILES
from blast2fe.solvers.audit import audit
from blast2fe.solvers.calculix import runner as calculix
from blast2fe.solvers.opensees import runner as opensees
from blast2fe.units import FOOT, UNIT_SYSTEMS, unit_system
from tests.solvers.lsdyna.helpers import checked_deck

COARSE = {"analysis.mesh_size": "1.5 m"}


def files_of(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("elements", ["shell", "solid"])
@pytest.mark.parametrize("units", UNIT_SYSTEMS)
def test_every_deck_pushes_inward_with_the_engines_impulse(examples, tmp_path, units, elements):
    case = examples / "ufc-2a-10.toml"
    run(case, tmp_path, COARSE | {"export.units": units, "analysis.elements": elements}, report=False)
    decks = json.loads((tmp_path / "manifest.json").read_text())["decks"]
    inward = {
        "front": (360, 0, 0),
        "rear": (-360, 0, 0),
        "left": (0, -360, 0),
        "right": (0, 360, 0),
        "roof": (0, 0, -900),
    }
    assert [deck["solver"] for deck in decks] == list(MAIN_FILES)
    for name, load in surface_loads(case).surfaces.items():
        expected = np.multiply(inward[name], FOOT**2 * load.curve.impulse)
        assert all(deck["impulses"][name] == pytest.approx(expected, abs=1e-2) for deck in decks)
    assert audit(tmp_path, decks, unit_system(units))["passed"]
    checked_deck(tmp_path / "lsdyna")


def test_the_same_case_gives_the_same_bytes_in_another_process(examples, tmp_path):
    arguments = ["run", str(examples / "ufc-2a-12.toml"), "--set", "analysis.mesh_size=1.5 m", "-o"]
    subprocess.run(
        [sys.executable, "-m", "blast2fe", *arguments, tmp_path / "a"], check=True, capture_output=True
    )
    run(examples / "ufc-2a-12.toml", tmp_path / "b", COARSE)
    assert files_of(tmp_path / "a") == files_of(tmp_path / "b")


def test_a_warning_reaches_the_terminal_the_json_and_every_header(examples, tmp_path, cli):
    settings = ["--set", "blast.standoff=30 ft", "--set", "analysis.mesh_size=2 m", "--no-report"]
    outcome = cli("run", examples / "ufc-2a-10.toml", "-o", tmp_path, "--json", *settings)
    assert "200 psi" in outcome.err and "200 psi" in " ".join(outcome.json["warnings"])
    for solver, main in MAIN_FILES.items():
        header = re.sub(r"\n[$*#]+", "", (tmp_path / solver / main).read_text()[:3000])
        assert all(
            part in header
            for part in ("above the 200 psi", "mm-t-s", "blast.standoff = 30 ft", "blast2fe 0.")
        )


def test_a_title_stays_text_in_every_deck(examples, tmp_path):
    title = 'Hầm trú ẩn Убежище\n*END\r[exec x] "; import os # \\\n=1+1 <b>'
    run(examples / "ufc-2a-10.toml", tmp_path / "odd", COARSE | {"title": title}, report=False)
    run(examples / "ufc-2a-10.toml", tmp_path / "plain", COARSE, report=False)
    for name in (
        "lsdyna/main.k",
        "abaqus/main.inp",
        "calculix/main.inp",
        "opensees/main.py",
        "opensees/main.tcl",
    ):
        odd, plain = ((tmp_path / folder / name).read_text("ascii") for folder in ("odd", "plain"))
        assert "Ham tru an Ubezhishche" in odd and not any(
            line.endswith("\\") for line in odd.splitlines()[:12]
        )
        if name.endswith(".py"):
            assert ast.dump(ast.parse(odd)) == ast.dump(ast.parse(plain))
        else:
            keywords = [
                [line for line in text.splitlines() if line[:1] == "*" and line[:2] != "**"]
                for text in (odd, plain)
            ]
            assert keywords[0] == keywords[1]


def test_a_users_template_takes_precedence_and_its_mistakes_are_named(examples, tmp_path, cli):
    template = tmp_path / "mine/lsdyna/main.k.j2"
    template.parent.mkdir(parents=True)
    arguments = [
        "run",
        examples / "ufc-2a-10.toml",
        "--templates",
        tmp_path / "mine",
        "--set",
        "export.solvers=lsdyna",
        "--no-report",
    ]
    template.write_text("$ mine, in {{ units.name }}\n")
    assert cli(*arguments, "-o", tmp_path / "a").code == 0
    assert (tmp_path / "a/lsdyna/main.k").read_text() == "$ mine, in mm-t-s\n"
    template.write_text("\n{% if %}")
    outcome = cli(*arguments, "-o", tmp_path / "b")
    assert outcome.code == 2 and "main.k.j2, line 2" in outcome.err and not (tmp_path / "b").exists()


@pytest.mark.needs("calculix", "opensees")
@pytest.mark.parametrize("example", ["ufc-2a-10", "comparison-paper"])
def test_both_solvers_agree_on_the_examples_front_wall(examples, tmp_path, example):
    units = unit_system(run(examples / f"{example}.toml", tmp_path, report=False)["units"])
    first, second = calculix.run(tmp_path / "calculix", units), opensees.run(tmp_path / "opensees", units)
    assert first.peak_displacement("front") == pytest.approx(second.peak_displacement("front"), rel=0.1)
    for results in (first, second):
        moved = results.displacement["front"][:, 0]
        assert moved[np.argmax(np.abs(moved) > 0.3 * np.abs(moved).max())] > 0


@pytest.mark.needs("calculix", "opensees")
def test_the_roof_lifts_under_the_interior_load(examples, tmp_path):
    settings = {"analysis.end_time": "0.14 s", "analysis.mesh_size": "0.8 m"}
    units = unit_system(run(examples / "ufc-2a-11.toml", tmp_path, settings, report=False)["units"])
    lifts = [
        solver.run(tmp_path / "outward" / name, units).displacement["roof"][:, 2]
        for name, solver in (("calculix", calculix), ("opensees", opensees))
    ]
    assert all(lift[np.argmax(np.abs(lift) > 1e-4)] > 0 and lift.max() > -lift.min() for lift in lifts)
    assert lifts[0].max() == pytest.approx(lifts[1].max(), rel=0.1)


def test_a_deck_that_loses_its_load_is_never_written(examples, tmp_path, cli, monkeypatch):
    monkeypatch.setattr(Curve, "for_deck", lambda curve, end_time=0.0: Curve([0, 1, 2, 3], [0, 1, 0, 0]))
    outcome = cli(
        "run",
        examples / "ufc-2a-10.toml",
        "-o",
        tmp_path / "out",
        "--no-report",
        "--set",
        "export.solvers=lsdyna",
    )
    assert outcome.code == 1 and "does not carry" in outcome.err and not list(tmp_path.iterdir())


def test_the_audit_sees_a_wrong_suction(examples, tmp_path):
    found = run(examples / "ufc-2a-10.toml", tmp_path, COARSE | {"export.solvers": "abaqus"}, report=False)
    loads = tmp_path / "abaqus/loads.inp"
    loads.write_text(re.sub(r"-0\.022\d+", "-0.03", loads.read_text()))
    (failure,) = audit(tmp_path, found["decks"], unit_system("mm-t-s"))["failures"]
    assert "front, suction" in failure


def test_a_noisy_record_reaches_every_deck_whole(tmp_path):
    time = np.arange(2000) * 1e-4
    pressure = Curve.triangle(40e3, 0.03, start=0.05).at(time) + np.random.default_rng(1).normal(0, 150, 2000)
    np.savetxt(
        tmp_path / "gauge.csv",
        np.c_[time, pressure],
        delimiter=",",
        header="time [s],pressure [Pa]",
        comments="",
    )
    case = {
        "plane_wave": {"record": str(tmp_path / "gauge.csv")},
        "building": {"length": "6 m", "width": "6 m", "height": "3 m"},
    }
    found = run(case, tmp_path / "out", COARSE, report=False)
    assert (
        len(found["decks"]) == 4 and audit(tmp_path / "out", found["decks"], unit_system("m-kg-s"))["passed"]
    )
