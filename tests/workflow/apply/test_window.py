"""--start-at-arrival and --end-time, against the same load written whole."""

import numpy as np
import pytest
from pytest import approx

import blast2fe
from blast2fe import Curve, apply
from blast2fe.errors import InputError, UnsafeError, UnsupportedError
from tests.workflow.apply.decks import load, read_dloads, read_segments
from tests.workflow.apply.meshes import block, building, numbered, wall, write_inp, write_k
from tests.workflow.apply.test_solvers import (
    DENSITY,
    FAR,
    THICKNESS,
    calculix_momentum,
    opensees_momentum,
    steps_of,
)

NEAR = {"units": "m-kg-s", "charge": 100.0, "at": (3, -12, 0), "ground": 0}


def codes(found):
    return {notice.code for notice in found.notices}


def last_load(curve):
    return curve.time[max(np.flatnonzero(curve.pressure), default=-1) + 1]


def test_the_shift_is_the_charts_arrival_and_changes_nothing_else(tmp_path):
    plain, before = load(tmp_path, building())
    found, after = load(tmp_path, building(), start_at_arrival=True)
    assert found.time_shift == approx(blast2fe.wave(100, np.linalg.norm([0.5, 15, 0.5])).arrival, rel=1e-4)
    assert (plain.time_shift, found.first_arrival) == (0, 0)
    assert found.end_time == approx(plain.end_time - found.time_shift)
    assert f"time shift {found.time_shift * 1e3:.9g} ms" in (tmp_path / "blast.k").read_text()
    for old, new in zip(before, after, strict=True):
        assert new.curve.time + found.time_shift == approx(old.curve.time, abs=1e-7)
        assert new.curve.pressure == approx(old.curve.pressure)


def test_a_records_own_dead_time_is_taken_off_too(tmp_path):
    (tmp_path / "wave.csv").write_text("time [ms],pressure [kPa]\n0,0\n50,0\n60,20\n100,0\n")
    wave = {"record": tmp_path / "wave.csv", "direction": (0, 1, 0)}
    plain, _ = load(tmp_path, wall(), **wave)
    found, segments = load(tmp_path, wall(), start_at_arrival=True, **wave)
    assert [plain.first_arrival, found.time_shift, found.end_time] == approx([0.05] * 3)
    assert segments[0].curve.time[segments[0].curve.pressure.argmax()] == approx(0.01)
    # Cut on its way up, it has a lower peak.
    cut, segments = load(tmp_path, wall(), start_at_arrival=True, end_time="5 ms", **wave)
    assert cut.peak_pressure == approx(segments[0].curve.peak) == approx(20.8e3, rel=0.01)


def random_scene(rng):
    if rng.random() < 0.3:
        source = {"peak": rng.uniform(1e4, 3e5), "duration": rng.uniform(0.003, 0.05)}
        return {**source, "direction": (*rng.normal(size=2), 0), "negative_phase": bool(rng.integers(2))}
    count = rng.integers(1, 3)
    turns, reach = rng.uniform(0, 6.3, count), rng.uniform(6, 25, count)
    height, burst = (6, "air") if rng.random() < 0.25 else (0, "surface")
    return {
        "charge": rng.uniform(50, 400, count),
        "at": [
            (r * np.cos(turn), 2 + r * np.sin(turn), height) for r, turn in zip(reach, turns, strict=True)
        ],
        "delay": rng.uniform(0, 0.01, count),
        "burst": burst,
        "load_inside": bool(rng.integers(2)),
    }


def written(path, nodes):
    """Each face's history, by its element or its nodes."""
    if path.suffix == ".inp":
        return {element + label: curve for element, label, curve in read_dloads(path)}
    found = {}
    for segment in read_segments(path, nodes):
        curve = segment.curve.scaled(np.sign(segment.push.sum()))
        found[segment.nodes] = found[segment.nodes] + curve if segment.nodes in found else curve
    return found


@pytest.mark.parametrize("seed", range(8))
def test_any_cut_keeps_what_comes_before_it_and_nothing_after(tmp_path, seed):
    rng, elements = np.random.default_rng(seed), building()
    model, nodes = write_k(tmp_path / "model.k", elements), numbered(elements)[0]
    options = {"units": "m-kg-s", "ground": 0, **random_scene(rng)}
    whole = apply(model, tmp_path / "whole.k", tolerance=0, **options)
    exact, shifted = written(tmp_path / "whole.k", nodes), bool(seed % 2)
    shift = whole.first_arrival * shifted
    end = whole.first_arrival + (whole.end_time - whole.first_arrival) * rng.uniform(0.1, 1) ** 2 - shift
    options |= {"start_at_arrival": shifted, "end_time": end, "tolerance": rng.choice([0, 0.01, 0.05])}
    for name, solver in (("a.py", None), ("a.inp", "abaqus"), ("c.inp", "calculix"), ("a.k", None)):
        found = apply(model, tmp_path / name, solver=solver, **options)
        assert found.audit["passed"] and found.end_time <= end and found.time_shift == approx(shift)
        assert found.time_step == approx(whole.time_step, rel=0.06)
        if name != "a.py":
            assert max(map(last_load, written(tmp_path / name, nodes).values())) <= end * (1 + 1e-4)
    assert found["cut_impulse_error"] <= 1.001 * max(options["tolerance"], 1e-3)
    cut, segments = written(tmp_path / "a.k", nodes), read_segments(tmp_path / "whole.k", nodes)
    for key, curve in exact.items():
        kept = cut[key].net_impulse if key in cut else 0
        gross = sum(s.curve.impulse + s.curve.negative_impulse for s in segments if s.nodes == key)
        assert kept == approx(curve.impulse_until(end + shift), abs=(3 * options["tolerance"] + 2e-3) * gross)


def test_a_cut_long_after_time_zero_keeps_its_sharp_drop(tmp_path):
    model = write_inp(tmp_path / "model.inp", wall(cells=(6, 6)))
    options = {**NEAR, "delay": 1000, "tolerance": 0}
    end = apply(model, tmp_path / "b.inp", **options).first_arrival + 3e-4
    assert apply(model, tmp_path / "b.inp", end_time=end, **options).audit["passed"]


def test_the_notices_measure_what_is_lost(tmp_path):
    wave = {"peak": 100.0, "duration": 0.1, "shape": "triangle", "direction": (0, 1, 0)}
    found, _ = load(tmp_path, wall(), end_time=0.05, **wave)
    assert "25 % of the positive impulse on element 7" in found.notices[0]
    assert "suction-cut-short" not in codes(found)
    late, _ = load(tmp_path, building(), end_time="70 ms")
    assert codes(late) & {"load-cut-short", "suction-cut-short"} == {"suction-cut-short"}
    (plain, _), (uncut, _) = load(tmp_path, building()), load(tmp_path, building(), end_time=10)
    assert (uncut.curves, uncut.warnings) == (plain.curves, plain.warnings)
    assert uncut.end_time == plain.end_time
    with pytest.raises(UnsafeError):
        apply(tmp_path / "model.k", tmp_path / "strict.k", end_time="25 ms", strict=True, **NEAR)
    assert not (tmp_path / "strict.k").exists()


def test_the_decks_end_is_compared_on_its_own_clock(tmp_path):
    extra = "*CONTROL_TERMINATION\n0.02\n"
    assert "analysis-too-short" in codes(load(tmp_path, wall(), extra=extra)[0])
    assert "analysis-too-short" not in codes(load(tmp_path, wall(), extra=extra, start_at_arrival=True)[0])


def test_faces_share_their_cut_curves(tmp_path):
    found, _ = load(tmp_path, wall(cells=(40, 40)), start_at_arrival=True, end_time="3 ms")
    assert found.loaded_faces == 1600 and found.curves < 40


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"end_time": "1 ms"}, InputError, "only arrives"),
        ({"end_time": "0 ms"}, InputError, "greater than zero"),
        ({"end_time": 1e-9, "start_at_arrival": True}, InputError, "make it later"),
        ({"start_at_arrival": True, "native": True}, UnsupportedError, "its own arrival times"),
        ({"end_time": 1, "native": True}, UnsupportedError, "end the analysis"),
    ],
)
def test_a_window_that_cannot_be_met_is_refused(tmp_path, options, error, words):
    with pytest.raises(error, match=words):
        load(tmp_path, wall(), **options)
    assert not (tmp_path / "blast.k").exists()


def charted_until(end):
    """The momentum of the 4 m2 wall by then, from a Friedlander pulse fitted to the charts."""
    from scipy.optimize import brentq

    wave = blast2fe.wave(8000.0, 100.0)
    share = np.linspace(0, 1, 2001)

    def pulse(decay):
        return Curve(share * wave.duration, wave.reflected_pressure * (1 - share) * np.exp(-decay * share))

    return 4 * pulse(brentq(lambda b: pulse(b).impulse - wave.reflected_impulse, 0, 9)).impulse_until(end)


@pytest.mark.needs("calculix")
def test_calculix_gains_only_the_impulse_before_the_cut(tmp_path):
    model = write_inp(tmp_path / "model.inp", wall(cells=(1, 1)))
    window = {"start_at_arrival": True, "end_time": "15 ms"}
    found = apply(model, tmp_path / "blast.inp", units="m-kg-s", solver="calculix", **FAR, **window)
    step, end = steps_of(found)
    gained = calculix_momentum(
        tmp_path, model.read_text(), True, (step / 2, 1.5 * end), DENSITY * 4 * THICKNESS
    )
    assert gained[1] == approx(charted_until(0.015), rel=0.02)


@pytest.mark.needs("opensees")
def test_opensees_gains_only_the_impulse_before_the_cut(tmp_path):
    model = write_inp(tmp_path / "model.inp", block())
    window = {"start_at_arrival": True, "end_time": "15 ms", "shielded": "none"}
    found = apply(model, tmp_path / "blast.py", units="m-kg-s", **FAR, **window)
    gained = opensees_momentum(tmp_path, block(), {**found, "end_time": 0.06})
    assert gained[1] == approx(charted_until(0.015), rel=0.02)
