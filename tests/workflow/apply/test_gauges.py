"""Gauges, against the charts and the include's own text."""

import csv

import numpy as np
import pytest
from pytest import approx

import blast2fe
from blast2fe import Curve, apply
from blast2fe.errors import InputError, UnsafeError
from blast2fe.report.apply_artist import ApplyArtist
from tests.workflow.apply.decks import load, read_dloads
from tests.workflow.apply.meshes import block, building, split, wall, write_inp, write_k

TWO = {"charge": [100, 60], "at": [(3, -15, 0), (-9, 14, 0)], "delay": [0, 0.004]}


@pytest.fixture
def undrawn(monkeypatch):
    """Skip the plot, which takes most of the time."""
    monkeypatch.setattr(ApplyArtist, "gauges", lambda *_: b"Written by blast2fe\n")


def curve_of(gauge):
    return Curve(gauge["time"], gauge["pressure"])


def about(found, name):
    return {notice.code for notice in found.warnings if f"Gauge {name} " in notice}


def test_the_command_gives_json_a_table_a_csv_and_a_plot(cli, tmp_path):
    model = write_k(tmp_path / "model.k", wall(cells=(1, 1)), 1e3)
    line = [
        "apply",
        model,
        "-o",
        tmp_path / "b.k",
        "--units",
        "mm-t-s",
        "--charge",
        "100 kg",
        "--at",
        "0,-20000,1000",
    ]
    line += ["--gauge", "=1+$x_{$=0,0,1000", "--gauge", "Стена, b=0,-10 m,1000"]
    face, air = cli(*line, "--json").json["gauges"].values()
    far, near = blast2fe.wave(100, 20), blast2fe.wave(100, 10)
    assert (face["place"], face["element"], face["facing"], air["place"]) == ("face", 7, [0, -1, 0], "air")
    keys = ("peak", "impulse", "arrival")
    assert [face[key] for key in keys] == approx(
        [far.reflected_pressure, far.reflected_impulse, far.arrival], rel=1e-4
    )
    assert [air[key] for key in keys] == approx(
        [near.incident_pressure, near.incident_impulse, near.arrival], rel=1e-4
    )
    table = tmp_path / "b-gauges.csv"
    headings = next(csv.reader(table.read_text(encoding="utf-8-sig").splitlines()))
    assert headings == ["time [s]", "'=1+$x_{$ [Pa]", "Стена, b [Pa]"]
    time, *columns = np.loadtxt(table, delimiter=",", skiprows=1, encoding="utf-8").T
    assert [Curve(time, column).impulse for column in columns] == approx([face["impulse"], air["impulse"]])
    assert (tmp_path / "b-gauges.png").read_bytes().startswith(b"\x89PNG")
    assert "applied to element 7, on its side towards -y" in cli(*line).out
    table.write_text(table.read_text(encoding="utf-8") + "my sum\n", encoding="utf-8")
    assert "edited since" in cli(*line).err


@pytest.mark.parametrize("window", [{}, {"start_at_arrival": True, "end_time": "12 ms"}])
@pytest.mark.parametrize("solver", ["lsdyna", "abaqus"])
def test_a_gauge_on_a_face_reads_what_the_file_holds(tmp_path, undrawn, solver, window):
    elements, rng = wall(cells=(8, 8)) + split(wall(3, cells=(3, 3)), "S3"), np.random.default_rng(1)
    picked = rng.choice(len(elements), 12, replace=False)
    gauges = {str(7 + 2 * n): rng.dirichlet([3] * len(elements[n][1])) @ elements[n][1] for n in picked}
    options = {"gauges": gauges, "tolerance": 0.05, **TWO, **window}
    if solver == "lsdyna":
        found, segments = load(tmp_path, elements, **options)
    else:
        found = apply(write_inp(tmp_path / "m.inp", elements), tmp_path / "b.inp", units="m-kg-s", **options)
        rows = {element: curve for element, _, curve in read_dloads(tmp_path / "b.inp")}
        assert found.arrival_error > 0
    for number, (name, gauge) in zip(picked, found.gauges.items(), strict=True):
        corners, read = elements[number][1], curve_of(gauge)
        if solver == "lsdyna":
            own = [each for each in segments if np.allclose(each.centre, corners.mean(axis=0))]
            curves = [each.curve.scaled(-each.direction @ gauge["facing"]) for each in own]
        else:
            normal = np.cross(corners[1] - corners[0], corners[2] - corners[1])
            curves = [rows[name].scaled(-np.sign(normal @ gauge["facing"]))]
        times = np.linspace(0, found.end_time, 200)
        meant = sum(curve.impulse_until(times) for curve in curves)
        assert gauge["element"] == int(name)
        assert read.impulse_until(times) == approx(meant, abs=1e-4 * abs(meant).max())


@pytest.mark.parametrize("burst", ["surface", "free-air", "air"])
def test_a_gauge_in_the_air_reads_the_charts(tmp_path, undrawn, burst):
    height = 5.0 * (burst != "surface")
    at, where = (0, -30, height), (0, -12, 0.5)
    found, _ = load(tmp_path, wall(), at=at, burst=burst, ground=0, delay=0.01, gauges={"a": where})
    distance = np.linalg.norm(np.subtract(at, where))
    wave = (
        blast2fe.wave(100, 18, burst="air", height=5)
        if burst == "air"
        else blast2fe.wave(100, distance, burst=burst)
    )
    gauge = found.gauges["a"]
    assert [gauge["peak"], gauge["impulse"]] == approx(
        [wave.incident_pressure, wave.incident_impulse], rel=1e-4
    )
    assert gauge["arrival"] == approx(wave.arrival + 0.01, rel=1e-4)
    assert gauge["negative_impulse"] == approx(wave["negative_incident_impulse"], rel=1e-3)


def test_charges_add_in_the_air_on_the_decks_clock(tmp_path, undrawn):
    found, _ = load(tmp_path, wall(), negative_phase=False, start_at_arrival=True, gauges=["a=9,0,0"], **TWO)
    first, second = blast2fe.wave(100, np.hypot(6, 15)), blast2fe.wave(60, np.hypot(18, 14))
    assert found.gauges["a"]["impulse"] == approx(first.incident_impulse + second.incident_impulse, rel=1e-4)
    assert found.gauges["a"]["arrival"] == approx(first.arrival - found.time_shift, rel=1e-3)


def test_a_plane_wave_passes_a_gauge_before_the_model(tmp_path, undrawn):
    wave = {"peak": 30e3, "duration": 0.1, "shape": "triangle", "direction": (0, 1, 0)}
    found, _ = load(tmp_path, wall(), gauges={"up": (0, -10, 1), "down": (5, 20, 1)}, end_time=0.1, **wave)
    speed = 340.3 * np.sqrt(1 + 6 / 7 * 30 / 101.325)
    up, down = found.gauges.values()
    assert [up["peak"], up["impulse"], up["arrival"]] == approx([30e3, 1500, -10 / speed], rel=2e-3)
    assert down["arrival"] == approx(20 / speed, rel=2e-3) and about(found, "down") == {"gauge-cut-short"}
    time, *columns = np.loadtxt(tmp_path / "blast-gauges.csv", delimiter=",", skiprows=1).T
    assert [Curve(time, column).impulse for column in columns] == approx([1500, down["impulse"]])


def test_a_gauge_that_would_mislead_gets_a_notice(tmp_path, undrawn):
    elements = building() + block((6, 0, 0)) + wall(10)
    cases = {
        "on": ((0.5, -0.02, 1.5), "face", None),
        "node": ((0, 0, 2), "face", None),
        "solid": ((6.5, 0, 0.5), "face", None),
        "free": ((9, -5, 0), "air", None),
        "off": ((0.5, -0.15, 1.5), "air", "gauge-near-face"),
        "edge": ((0.5, 0, 4), "face", "gauge-on-edge"),
        "within": ((7, 1, 1), "solid", "gauge-reads-nothing"),
        "under": ((0, -5, -1), "ground", "gauge-reads-nothing"),
        "unchosen": ((0.5, 10, 0.5), "face", "gauge-reads-nothing"),
        "behind": ((0, 6, 1), "air", "gauge-in-shadow"),
        "far": ((0, -500, 1), "air", "gauge-beyond-charts"),
        "close": ((0, -15, 0), "air", "gauge-beyond-charts"),
    }
    gauges, parts = {name: case[0] for name, case in cases.items()}, [1] * (len(elements) - 4) + [2] * 4
    found, _ = load(tmp_path, elements, parts, only=1, ground=0, gauges=gauges)
    for name, (_, place, code) in cases.items():
        gauge, silent = found.gauges[name], code in ("gauge-reads-nothing", "gauge-beyond-charts")
        assert (gauge["place"], about(found, name)) == (place, {code} - {None}), name
        assert (gauge["peak"] == 0) == (gauge["arrival"] is None) == silent, name
    assert found.gauges["edge"]["facing"] == [0, -1, 0] and found.gauges["on"]["distance"] == approx(0.02)
    assert found.gauges["solid"]["reads"].startswith("applied to face 3 of element")


@pytest.mark.parametrize(
    ("gauges", "words"),
    [
        ("0,0,1", "has no name"),
        ([(0, 0, 1)], "has no name"),
        ("=0,0,1", "cannot be a name"),
        ({"a\nb": (0, 0, 1)}, "cannot be a name"),
        (["a=0,0,1", "a =1,0,1"], "two gauges are named a"),
        ("a=0,0", "--gauge a: .* not three numbers"),
        ({"a": 3}, "--gauge a: .* not three numbers"),
        ({"a": (0, np.nan, 0)}, "--gauge a: nan"),
    ],
)
def test_a_bad_gauge_is_refused(tmp_path, gauges, words):
    with pytest.raises(InputError, match=words):
        load(tmp_path, wall(), gauges=gauges)


def test_nothing_is_written_under_strict_or_over_a_users_file(tmp_path):
    extras = {"gauges": "a=0,0,1", "report": tmp_path / "r.html", "vtu": tmp_path / "v.pvd"}
    with pytest.raises(UnsafeError):
        load(tmp_path, wall(), burst="free-air", ground=0, strict=True, **extras)
    for name in ("blast-gauges.csv", "blast-gauges.png", "r.html", "r-schedule.csv", "v.pvd", "v-frames"):
        (tmp_path / name).write_text("mine")
        with pytest.raises(InputError, match=name):
            load(tmp_path, wall(), **extras)
        assert {path.name for path in tmp_path.iterdir()} == {"model.k", name}
        (tmp_path / name).unlink()
