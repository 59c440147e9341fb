"""An include adds the blast to the pressures that a deck already has."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from blast2fe.airblast.ufc import free_field
from blast2fe.api.apply import apply
from tests.workflow.apply.decks import keyword_blocks

FAULT = Path(__file__).parents[2] / "data" / "faults" / "preload.inp"
BURST = {"units": "m-kg-s", "charge": 100.0, "at": (0.5, -10, 0), "ground": 0, "surfaces": "ROOF"}
INCLUDE = "*INCLUDE, INPUT=preload-blast.inp\n"
PRELOAD = "*DLOAD\n1,P2,50000.\n"
AMPLITUDES = (
    "*AMPLITUDE,NAME=HALF\n0.,0.,2.,1.\n*AMPLITUDE,NAME=SLOW,TIME=TOTAL TIME\n0.,0.,2.,2.\n"
    "*AMPLITUDE,NAME=WAVY,DEFINITION=PERIODIC\n1,3.,0.,1.\n1.,0.\n"
)
SIDE_ON = free_field(100.0, float(np.hypot(10.5, 1))).incident_pressure


def deck(first=PRELOAD, second=INCLUDE, amplitudes=""):
    """A cube of almost no mass and with E = 30 GPa, whose top moves as the pressure on it does."""
    text = FAULT.read_text().replace(PRELOAD, first).replace(INCLUDE, second)
    return text.replace("*BOUNDARY", f"{amplitudes}*BOUNDARY")


def written(folder, text, solver="calculix", **options):
    (folder / "job.inp").write_text(text)
    return apply(folder / "job.inp", folder / "preload-blast.inp", solver=solver, **BURST | options)


def pressures(folder, text):
    """What CalculiX's displacements show of the top's pressure, at each increment of the last step."""
    (folder / "job.inp").write_text(text)
    run = subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, text=True)
    assert "Job finished" in run.stdout and "*ERROR" not in run.stdout, run.stdout[-2000:]
    frames = (folder / "job.dat").read_text().split("displacements")[2:]
    return np.array([-3e10 * float(frame.split("\n")[2].split()[3]) for frame in frames])


def codes(found):
    return {notice.code for notice in found.warnings}


@pytest.mark.needs("calculix")
@pytest.mark.parametrize("solver", ["calculix", "abaqus"])
def test_the_pressure_of_the_first_step_stands_before_and_after_the_blast(tmp_path, solver):
    shutil.copy(FAULT, tmp_path / "job.inp")
    found = apply(tmp_path / "job.inp", tmp_path / "preload-blast.inp", solver=solver, **BURST)
    history = pressures(tmp_path, FAULT.read_text())
    assert history[[0, 10, -1]] == approx(50e3, rel=1e-3)
    assert history.max() == approx(260e3, rel=0.01)
    assert history.max() == approx(50e3 + SIDE_ON, rel=0.02)
    assert not [notice for notice in found.warnings if notice.level == "unsafe"]


@pytest.mark.needs("calculix")
@pytest.mark.parametrize(
    ("first", "second", "start", "end"),
    [
        (PRELOAD, PRELOAD + INCLUDE, 50e3, 50e3),
        (PRELOAD, INCLUDE + PRELOAD, 50e3, 50e3),
        ("*DLOAD\nE,P2,50000.\n", INCLUDE, 50e3, 50e3),
        ("*DSLOAD\nROOF,P,50000.\n", INCLUDE, 50e3, 50e3),
        ("", "*DLOAD\nE,P2,20000.\n" + INCLUDE, 20e3, 20e3),
        (PRELOAD, "*DLOAD,OP=NEW\n1,P2,20000.\n" + INCLUDE, 20e3, 20e3),
        (PRELOAD, INCLUDE + "*DLOAD,OP=NEW\n", 0, 0),
        ("*DLOAD,AMPLITUDE=HALF\n1,P2,50000.\n", INCLUDE, 25e3, 25e3),
        ("*DLOAD,AMPLITUDE=SLOW\n1,P2,50000.\n", INCLUDE, 50e3 * 1.0055, 50e3 * 1.025),
    ],
)
def test_calculix_adds_the_blast_however_the_pressure_was_given(tmp_path, first, second, start, end):
    text = deck(first, second, AMPLITUDES.partition("*AMPLITUDE,NAME=WAVY")[0]).replace("0.15", "0.025")
    written(tmp_path, text, negative_phase=False)
    history = pressures(tmp_path, text)
    assert history[[10, -1]] == approx([start, end], abs=100)
    assert history.max() - start == approx(SIDE_ON, rel=0.02)


@pytest.mark.needs("calculix")
@pytest.mark.parametrize("solver", ["calculix", "abaqus"])
def test_a_shell_responds_to_the_sum_of_its_pressure_and_the_blast(tmp_path, solver):
    def text(first, second):
        made = deck(first, second).replace(
            "TYPE=C3D8,ELSET=E\n1,1,2,3,4,5,6,7,8", "TYPE=S4,ELSET=E\n1,5,6,7,8"
        )
        made = made.replace("*SOLID SECTION,ELSET=E,MATERIAL=M", "*SHELL SECTION,ELSET=E,MATERIAL=M\n0.5")
        return (
            made.replace("BASE\n1,2,3,4", "BASE\n7,8").replace("BASE,1,3", "BASE,1,6").replace(",NLGEOM", "")
        )

    preload, options = "*DLOAD\n1,P,-50000.\n", {"at": (0.5, 0.5, 15), "burst": "free-air", "surfaces": None}
    runs = []
    for first, second in ((preload, INCLUDE), (preload, ""), ("", INCLUDE)):
        written(tmp_path, text(first, second).replace("0.15", "0.035"), solver, **options)
        runs.append(pressures(tmp_path, text(first, second).replace("0.15", "0.035")))
    both, static, blast = runs
    assert static.min() > 0.1 * blast.max() > 0
    assert both == approx(static + blast, abs=0.005 * both.max())


def cards(folder):
    return [block for block in keyword_blocks(folder / "preload-blast.inp") if block[0].startswith("*DLOAD")]


def pressure_at_start(folder):
    (_, amplitude), (_, rows), *_ = keyword_blocks(folder / "preload-blast.inp")
    return float(amplitude[0].split(",")[1]) * float(rows[0].split(",")[2])


@pytest.mark.parametrize(
    ("first", "second", "held", "restated"),
    [
        (PRELOAD + PRELOAD, INCLUDE, 100e3, []),
        ("*DLOAD,AMPLITUDE=HALF\n1,P2,50000.\n", INCLUDE, 25e3, []),
        ("*DLOAD\n1,P3,50000.\nE,GRAV,9.81,0,0,-1\n", INCLUDE, 0, []),
        (PRELOAD, PRELOAD + INCLUDE, 0, []),
        ("*DSLOAD\nROOF,P,50000.\n", INCLUDE, 0, []),
        (PRELOAD + "*END STEP\n*STEP\n*STATIC\n*DLOAD,OP=NEW\n", INCLUDE, 0, []),
        (PRELOAD + "*END STEP\n*STEP,PERTURBATION\n*STATIC\n*DLOAD\n1,P2,7.\n", INCLUDE, 50e3, []),
        ("*DLOAD,AMPLITUDE=HALF\ne,p2,50000.\n", INCLUDE, 0, [("*DLOAD", ["E, P2, 25000.0"])]),
        ("*DLOAD,AMPLITUDE=SLOW\n1,P2,5.\n", INCLUDE, 0, [("*DLOAD, AMPLITUDE=SLOW", ["1, P2, 5.0"])]),
    ],
)
def test_abaqus_carries_on_what_the_blast_could_replace(tmp_path, first, second, held, restated):
    found = written(tmp_path, deck(first, second, AMPLITUDES), "abaqus")
    assert pressure_at_start(tmp_path) == approx(held)
    assert cards(tmp_path)[1:] == restated
    assert not codes(found) & {"pressures-not-kept", "blast-step-assumed"}


def test_abaqus_follows_the_op_new_of_its_step(tmp_path):
    written(tmp_path, deck(second="*DLOAD,OP=NEW\n" + INCLUDE), "abaqus")
    assert cards(tmp_path)[0][0].endswith("OP=NEW") and pressure_at_start(tmp_path) == 0


def test_a_pressure_on_one_instance_stays_on_that_instance(tmp_path):
    part, steps = deck("*DLOAD\nB.1,P2,50000.\n").split("*MATERIAL")
    instances = "*INSTANCE,NAME=A,PART=P\n*END INSTANCE\n*INSTANCE,NAME=B,PART=P\n2,0,0\n*END INSTANCE\n"
    text = f"*PART,NAME=P\n{part}*END PART\n*ASSEMBLY\n{instances}*END ASSEMBLY\n*MATERIAL{steps}"
    written(tmp_path, text, "abaqus", surfaces=["A.ROOF", "B.ROOF"])
    blocks = [lines for _, lines in keyword_blocks(tmp_path / "preload-blast.inp")]
    starts = {
        row.split(",")[0]: float(amplitude[0].split(",")[1]) * float(row.split(",")[2])
        for amplitude, rows in zip(blocks[::2], blocks[1::2], strict=True)
        for row in rows
    }
    assert starts == approx({"A.1": 0, "B.1": 50e3})
    flat = written(tmp_path, text, "abaqus", surfaces="B.ROOF", write_mesh=tmp_path / "flat.inp")
    assert "pressures-not-kept" in codes(flat)


@pytest.mark.parametrize(
    ("first", "second", "code"),
    [
        ("*DLOAD,AMPLITUDE=WAVY\n1,P2,50000.\n", INCLUDE, "pressures-not-kept"),
        ("", PRELOAD, "blast-step-assumed"),
    ],
)
def test_what_may_not_be_kept_is_unsafe_in_the_result_and_the_header(tmp_path, first, second, code):
    assert code in codes(written(tmp_path, deck(first, second, AMPLITUDES), "abaqus"))
    assert f"[unsafe: {code}]" in (tmp_path / "preload-blast.inp").read_text()


def test_conwep_goes_off_when_its_own_step_starts(tmp_path):
    written(tmp_path, deck().replace("*STATIC\n", "*STATIC\n0.1,2.5\n"), "abaqus", native=True, delay=0.01)
    ((_, (line,)),) = keyword_blocks(tmp_path / "preload-blast.inp")
    assert float(line.split(",")[2]) == approx(2.51)


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        ("*DYNAMIC,DIRECT\n0.0001,0.15", set()),
        ("*DYNAMIC\n0.0001,0.15,,0.0001", set()),
        ("*DYNAMIC,EXPLICIT\n,0.15", set()),
        ("*DYNAMIC,DIRECT\n0.0005,0.15", {"increment-coarse"}),
        ("*DYNAMIC,DIRECT\n0.005,0.15", {"increment-too-long"}),
        ("*DYNAMIC\n0.0001,0.15", {"increment-too-long"}),
        ("*STATIC\n0.0001,0.15", {"step-not-dynamic"}),
        ("*DYNAMIC,EXPLICIT\n,0.011", {"analysis-too-short"}),
    ],
)
def test_a_step_that_would_miss_the_pulse_is_flagged(tmp_path, step, expected):
    found = written(tmp_path, deck("").replace("*DYNAMIC,DIRECT,ALPHA=-0.3\n0.0005,0.15", step))
    assert (
        codes(found) & {"increment-coarse", "increment-too-long", "analysis-too-short", "step-not-dynamic"}
        == expected
    )
