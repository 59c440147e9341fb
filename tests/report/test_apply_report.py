"""The report of `apply`, its schedule and its resultant."""

import base64
import csv
import html
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

import blast2fe
from blast2fe import Curve
from blast2fe.loads.faces import resultant as summing
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.loading import FaceLoads, WaveLoad
from blast2fe.loads.faces.sharing import SharedCurves
from blast2fe.report.apply_artist import ApplyArtist
from tests.workflow.apply.decks import load
from tests.workflow.apply.meshes import block, brick, building, numbered, panel, wall, write_inp, write_k

NAME = '=<script>alert("x")</script> $\\frac{$ & Стена'


@pytest.fixture
def undrawn(monkeypatch):
    """Skip the page, which takes most of the time, and keep the tables beside it."""
    monkeypatch.setattr(ApplyArtist, "report", lambda *_: b"Written by blast2fe\n")


def schedule(folder):
    lines = (folder / "r-schedule.csv").read_text(encoding="utf-8-sig").splitlines()
    return {row["name"]: row for row in csv.DictReader(lines[:-1])}


def resultant(folder):
    table = np.loadtxt(folder / "r-resultant.csv", delimiter=",", skiprows=1).T
    return table[0], table[1:4], table[4:]


def test_the_page_holds_everything_and_keeps_users_text_as_text(tmp_path):
    options = {"report": tmp_path / "r.html", "gauges": {NAME: (0.5, 0, 1.5)}, "display": "us", "ground": 0}
    options |= {
        "context": write_k(tmp_path / "<b>.k", wall(-5)),
        "start_at_arrival": True,
        "safety_factor": 1.2,
    }
    found, _ = load(tmp_path, building(), extra=f"*PART\n{NAME}\n1,1,1\n", **options)
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    headings = ["Inputs and assumptions", "Scene", "Loads", "Schedule", "Resultant", "Gauges", "Audit"]
    assert re.findall(r"<h2 id.*?>\d (.*?)<", page) == headings
    assert not re.search("<script|<b>|https?:", page) and html.unescape(page).count(NAME) >= 2
    text = html.unescape(page).replace("\xa0", " ")
    stated = [f"time shift of {found.time_shift * 1e3:.6g} ms", "about the point 0, 2, 0 m, on the ground"]
    assert all(
        words in text for words in [*stated, "context-stands", "[psi]", ">220.5<", ">264.6<", "passed"]
    )
    pictures = [base64.b64decode(data) for data in re.findall(r'base64,(.*?)"', page)]
    assert len(pictures) == 9 and all(ElementTree.fromstring(each) is not None for each in pictures)
    assert not any(b"mathdefault" in each for each in pictures)
    assert f"'{NAME}" in schedule(tmp_path) and len(page) < 1.5e6
    assert re.search(r"<!-- blast2fe checksum \w{8} -->\n$", page)
    assert sorted(found.files) == sorted(str(path) for path in tmp_path.glob("[br]*"))


def test_a_native_load_on_a_flat_model_with_y_up_is_drawn(tmp_path):
    slab = panel((0, 0, 0), (2, 0, 0), (0, 0, 2), (1, 1))
    load(tmp_path, slab, at=(1, 50, 1), burst="free-air", up="y", native=True, report=tmp_path / "r.html")
    page = html.unescape((tmp_path / "r.html").read_text(encoding="utf-8"))
    assert "This page shows blast2fe's" in page and "about y, twisting" in page


def test_the_schedule_is_that_of_the_written_faces(tmp_path, undrawn):
    elements = wall(cells=(1, 1)) + wall(-3, 4, 1, (4, 1)) + brick((3, 0, 0), (4, 1, 2)) + wall(9)
    _, rows = numbered(elements)
    extra = "".join(f"*PART\n{name}\n{n},1,1\n" for n, name in enumerate(("walls", "pier", "spare"), 1))
    extra += "*SET_SHELL_LIST_TITLE\nlow\n4\n9,11\n"
    extra += f"*SET_SEGMENT_TITLE\nbig\n5\n{','.join(map(str, rows[0][2]))}\n"
    extra += f"*SET_NODE_LIST_TITLE\nheld\n6\n{','.join(map(str, rows[1][2]))}\n"
    options = {"only": [1, 2], "sets": "held", "ground": 0, "report": tmp_path / "r.html"}
    _, segments = load(tmp_path, elements, [1] * 5 + [2] + [3] * 4, extra, **options)
    groups = {
        "whole model": lambda at: True,
        "walls": lambda at: at[0] < 2.5,
        "pier": lambda at: at[0] > 2.5,
        "low": lambda at: at[0] < 0 and at[1] < 0,
        "big": lambda at: at[0] == 0,
        "held": lambda at: at[0] < -1,
    }
    table = schedule(tmp_path)
    assert set(table) == {*groups, "spare"} and table["spare"]["mean peak [Pa]"] == ""
    for name, holds in groups.items():
        own = [(np.linalg.norm(s.push), s.curve.peak, s.curve.impulse) for s in segments if holds(s.centre)]
        areas, peaks, impulses = np.transpose(own)
        means = np.array([peaks, impulses]) @ areas / areas.sum()
        meant = [len(own), areas.sum(), peaks.max(), means[0], impulses.max(), means[1]]
        assert list(map(float, list(table[name].values())[4:10])) == approx(meant, rel=1e-5), name


def test_the_schedule_lists_an_abaqus_surface_by_its_sides(tmp_path, undrawn):
    model = write_inp(tmp_path / "m.inp", block(n=1), extra="*SURFACE, NAME=FRONT\n7, S3\n")
    options = {"units": "m-kg-s", "charge": 100, "at": (0, -20, 1), "report": tmp_path / "r.html"}
    blast2fe.apply(model, tmp_path / "b.inp", **options)
    front = schedule(tmp_path)["FRONT"]
    assert float(front["mean peak [Pa]"]) == approx(blast2fe.wave(100, 20).reflected_pressure, rel=1e-4)
    assert (front["faces"], schedule(tmp_path)["EALL"]["faces"]) == ("1", "6")


def test_a_trapezoid_is_pushed_at_its_centroid(tmp_path, undrawn):
    face = [("S4", np.array([(7, 5, 1), (13, 5, 1), (11, 5, 4), (9, 5, 4)], float))]
    wave = {"peak": 30e3, "duration": 0.1, "direction": (0, 1, 0)}
    load(tmp_path, face, ground=-1, report=tmp_path / "r.html", **wave)
    _, force, moment = resultant(tmp_path)
    reflected = 2 * 30e3 * (7 * 101325 + 4 * 30e3) / (7 * 101325 + 30e3)
    assert force.max(axis=1) == approx([0, 12 * reflected, 0], rel=1e-3)
    assert moment == approx(np.outer([-(2 + 3 / 3 * (6 + 2 * 2) / (6 + 2)), 0, 0], force[1]), abs=1e-3)


@pytest.mark.parametrize("window", [{}, {"start_at_arrival": True, "end_time": "9 ms"}])
def test_the_resultant_is_the_files_and_gains_the_audits_momentum(tmp_path, undrawn, window):
    options = {"at": [(3, -9, 0), (-12, 9, 0)], "ground": 0, "report": tmp_path / "r.html", **window}
    found, segments = load(tmp_path, building(n=6), **options)
    time, force, moment = resultant(tmp_path)
    assert np.trapezoid(force, time) == approx(found.audit["read_momentum"], rel=1e-4, abs=0.05)
    turning = sum(np.cross(s.centre - (0, 2, 0), s.push) * s.curve.net_impulse for s in segments)
    assert np.trapezoid(moment, time) == approx(turning, rel=1e-4, abs=0.05)
    times = np.concatenate([s.curve.time for s in segments])
    exact = sum(np.outer(s.push, s.curve.at(times)) for s in segments)
    for extreme in (np.min, np.max):
        assert extreme(force, axis=1) == approx(extreme(exact, axis=1), abs=2e-3 * abs(exact).max())


@pytest.mark.parametrize("seed", range(4))
def test_curves_of_any_shape_keep_their_narrow_peaks_when_pooled_and_thinned(monkeypatch, seed):
    rng, count = np.random.default_rng(seed), 3000
    monkeypatch.setattr(summing, "_AT_ONCE", 20_000)
    square = np.array([(0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 0, 1)], float)
    points = (square + rng.uniform(0, 50, (count, 1, 3))).reshape(-1, 3)
    facets = Facets(points, np.arange(4 * count).reshape(-1, 4), np.ones(count, bool))
    times = np.pad(rng.uniform(1e-4, 1e-2, (6, 29)).cumsum(axis=1), ((0, 0), (1, 0)))
    shapes = np.pad(rng.uniform(-0.5, 1, (6, 27)), ((0, 0), (1, 2)))
    curve, scale = rng.integers(1, 6, count), rng.uniform(1, 9, count)
    # One face has a spike a millionth of the whole as long, which outweighs all the others.
    times[0], curve[0], scale[0] = times[0] * 1e-5, 0, 1e5
    curves = SharedCurves(times, shapes, curve, scale, rng.uniform(0, 1, count), {})
    loads = FaceLoads(
        facets, np.zeros(count, int), [WaveLoad(np.arange(count), np.ones(count, int), curves, 0)]
    )
    found = summing.resultant(loads, np.zeros(3))
    pulses = [Curve(times[c] + d, shapes[c] * s) for c, d, s in zip(curve, curves.delay, scale, strict=True)]
    assert np.trapezoid(found.force[1], found.time) == approx(
        sum(each.net_impulse for each in pulses), rel=1e-7
    )
    top = pulses[0].time[pulses[0].pressure.argmax()]
    assert found.force[1].max() == approx(sum(each.at(top) for each in pulses), rel=2e-3)
    assert len(found.time) < 20_000 and (np.diff(found.time) > 0).all()
