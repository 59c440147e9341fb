"""`run --start-at-arrival` and `--end-time`."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import blast2fe
from tests.workflow.apply.decks import keyword_blocks

EXAMPLES = Path(__file__).parents[2] / "examples"
WALL = EXAMPLES / "member-wall.toml"
LSDYNA = {"export.solvers": ["lsdyna"], "export.units": "m-kg-s"}


def end_time(folder):
    blocks = (block for path in (folder / "lsdyna").glob("*.k") for block in keyword_blocks(path))
    return next(float(lines[0][:10]) for keyword, lines in blocks if keyword == "*CONTROL_TERMINATION")


@pytest.mark.parametrize("example", ["member-wall", "ufc-2a-11", "tower-blast", "reliability-shelter-roof"])
def test_the_dead_time_comes_off_the_loads_and_the_run(tmp_path, example):
    case = EXAMPLES / f"{example}.toml"
    arrivals = {name: load.curve.arrival for name, load in blast2fe.surface_loads(case).surfaces.items()}
    plain = blast2fe.run(case, tmp_path / "plain", LSDYNA, report=False)
    moved = blast2fe.run(case, tmp_path / "moved", LSDYNA, report=False, start_at_arrival=True)
    assert plain.time_shift == 0 and moved.time_shift == approx(min(arrivals.values()))
    assert end_time(tmp_path / "moved") == approx(end_time(tmp_path / "plain") - moved.time_shift, abs=1e-6)
    for name, arrival in arrivals.items():
        curve = blast2fe.Curve(*np.loadtxt(tmp_path / f"moved/loads/{name}.csv", delimiter=",", skiprows=1).T)
        assert curve.arrival == approx(arrival - moved.time_shift, abs=1e-12)
    for before, after in zip(plain.decks, moved.decks, strict=True):
        assert after["impulses"] == {name: approx(vector) for name, vector in before["impulses"].items()}
    assert "time-shifted" in (tmp_path / "moved/lsdyna/main.k").read_text()


@pytest.mark.needs("calculix", "opensees")
@pytest.mark.parametrize("name", ["calculix", "opensees"])
def test_the_response_is_the_same_but_sooner(tmp_path, name):
    case = {
        "blast": {"charge": 100, "standoff": 40},
        "building": {"length": 4, "width": 4, "height": 3},
        "analysis": {"mesh_size": 1.5, "end_time": 0.11},
        "export": {"solvers": [name], "units": "m-kg-s"},
    }
    peaks = []
    for moved in (False, True):
        shift = blast2fe.run(case, tmp_path, report=False, start_at_arrival=moved).time_shift
        results = blast2fe.solver(name).run(tmp_path / name, blast2fe.unit_system("m-kg-s"))
        front = abs(results.displacement["front"][:, 0])
        peaks.append((front.max(), results.time[front.argmax()] + shift))
    assert shift > 0.07 and peaks[1] == approx(peaks[0], rel=0.03)


def test_the_end_time_cuts_the_load_and_says_so(tmp_path):
    curve = blast2fe.surface_loads(WALL).surfaces["front"].curve
    whole = blast2fe.run(WALL, tmp_path / "a", LSDYNA, report=False)
    cut = blast2fe.run(WALL, tmp_path / "b", LSDYNA, report=False, start_at_arrival=True, end_time="3 ms")
    sizes = [np.linalg.norm(each.decks[0]["impulses"]["front"]) for each in (cut, whole)]
    assert sizes[0] / sizes[1] == approx(curve.impulse_until(curve.arrival + 0.003) / curve.impulse)
    assert cut.tables[0].rows[0][1:].count(approx(curve.impulse_until(curve.arrival + 0.003))) == 1
    assert "load-cut-short" in {notice.code for notice in cut.notices if notice.level == "unsafe"}
