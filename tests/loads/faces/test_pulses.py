"""Each face's curve, as it stands in the written file."""

from collections import defaultdict
from functools import reduce
from operator import add

import numpy as np
import pytest
from pytest import approx

from blast2fe.airblast.air_burst import air_burst
from blast2fe.airblast.ufc import free_field
from blast2fe.loads.faces.angles import TABLE_FROM, Shares
from blast2fe.units import FOOT, POUND, PSI, UNIT_SYSTEMS
from tests.workflow.apply.decks import load, momentum
from tests.workflow.apply.meshes import building, panel, wall


def gauge(angle, at=(0, 0, 0), size=0.1):
    """One small shell, turned so many degrees from facing -y."""
    along = size * np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle)), 0])
    return panel(at - along / 2 - (0, 0, size / 2), along, (0, 0, size), (1, 1))


def fan(angles, distance):
    """Gauges round a charge at the origin, each at its own angle of incidence."""
    shells = []
    for turn, angle in zip(np.linspace(0, 6.2, len(angles)), angles, strict=True):
        spin = np.array([[np.cos(turn), np.sin(turn), 0], [-np.sin(turn), np.cos(turn), 0], [0, 0, 1]])
        shells += [(kind, at @ spin) for kind, at in gauge(angle, np.array([0, distance, 0]), distance / 500)]
    return shells


@pytest.mark.parametrize("burst", ["surface", "free-air"])
@pytest.mark.parametrize("distance", [1.0, 4.0, 20.0, 150.0])
def test_head_on_and_edge_on_faces_get_the_charted_values(tmp_path, burst, distance):
    _, (head_on, edge_on) = load(tmp_path, fan([0, 90], distance), at=(0, 0, 0), burst=burst, tolerance=0)
    wave = free_field(100.0, distance, burst)
    for curve, kind in ((head_on.curve, "reflected"), (edge_on.curve, "incident")):
        assert curve.peak == approx(getattr(wave, f"{kind}_pressure"), rel=1e-4)
        assert curve.impulse == approx(getattr(wave, f"{kind}_impulse"), rel=1e-4)
        assert curve.negative_peak == approx(getattr(wave, f"negative_{kind}_pressure"), rel=2e-4)
        assert curve.negative_impulse == approx(getattr(wave, f"negative_{kind}_impulse"), rel=1e-4)
        assert curve.arrival == approx(wave.arrival, rel=1e-3)
        assert curve.duration == approx(max(wave.duration, 2 * curve.impulse / curve.peak), rel=1e-3)
        assert curve.negative_peak < 101_325


def test_the_front_wall_of_example_2a_10(tmp_path):
    # UFC 3-340-02, example 2A-10: 34.6 psi after 60.9 ms, for 42.7 ms; read by eye, so within 5 %.
    _, (face,) = load(tmp_path, gauge(0), charge="5000 lb", safety_factor=1.2, at=(0, -155 * FOOT, 0))
    assert (face.curve.peak / PSI, face.curve.arrival, face.curve.duration) == approx(
        (34.6, 0.0609, 0.0427), rel=0.05
    )


def test_the_decay_is_friedlanders(tmp_path):
    _, (face,) = load(tmp_path, gauge(0))
    curve = face.curve
    fraction = (curve.time[2:18] - curve.arrival) / curve.duration
    decay = -np.log(curve.pressure[2:18] / curve.peak / (1 - fraction)) / fraction
    assert decay == approx(decay[0], rel=1e-4)


def test_the_load_is_continuous_in_the_angle_and_keeps_the_mach_rise(tmp_path):
    # Figure 2-193 at 2 psi: 2.1 head-on, rising to 3.1 at 62.5 degrees.
    distances = np.geomspace(20, 100, 2000)
    distance = distances[np.argmin(abs(free_field(100.0, distances).incident_pressure - 2 * PSI))]
    angles = np.arange(0, 90.1, 0.5)
    _, faces = load(tmp_path, fan(angles, distance), at=(0, 0, 0), tolerance=0)
    peaks, impulses = np.array([(face.curve.peak, face.curve.impulse) for face in faces]).T
    assert peaks[125] / (2 * PSI) == approx(3.1, rel=0.03)
    assert peaks[-1] == approx(2 * PSI, rel=0.003)
    assert np.abs(np.diff(peaks) / peaks[1:]).max() < 0.05
    assert (
        np.diff(impulses).max() < 1e-3 * impulses[0] and np.abs(np.diff(impulses) / impulses[1:]).max() < 0.02
    )


@pytest.mark.parametrize(("low", "high"), [(2e3, 5e7), (5e4, 5e4), (1e5, 9e5)])
def test_the_table_of_angles_for_large_meshes_follows_the_charts(low, high):
    random = np.random.default_rng(5)
    pressures, cosines = random.permutation(np.geomspace(low, high, 20_000)), random.uniform(0, 1, 20_000)
    cosines[:2] = 0, 1
    direct, tabled = (Shares(low, high, count, [])(pressures, cosines) for count in (1, TABLE_FROM))
    assert tabled[:, :2] == approx(np.array([[0, 1], [0, 1]]), abs=1e-12)
    assert np.abs(tabled - direct).max() < 1e-3


@pytest.mark.parametrize("tolerance", [0.002, 0.01, 0.05])
def test_sharing_keeps_every_face_within_the_tolerance_and_reports_its_error(tmp_path, tolerance):
    shells, options = building(8, 14), {"at": (3, -4, 0), "ground": 0}
    _, exact = load(tmp_path, shells, tolerance=0, **options)
    found, shared = load(tmp_path, shells, tolerance=tolerance, **options)
    for name in ("peak", "impulse", "negative_peak", "negative_impulse"):
        errors = [
            getattr(a.curve, name) / getattr(b.curve, name) - 1 for a, b in zip(shared, exact, strict=True)
        ]
        assert np.abs(errors).max() <= tolerance
        assert np.abs(errors).max() == approx(found[f"{name}_error"], abs=1e-5)
    assert found["curves"] < len(shared) * (0.5 if tolerance > 0.01 else 1)
    assert found["momentum"] == approx(momentum(shared), rel=1e-5)


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
def test_every_unit_system_gives_the_same_load(tmp_path, units):
    _, (face,) = load(tmp_path, gauge(0), units=units, at=(0, -15 / UNIT_SYSTEMS[units].length, 0))
    wave = free_field(100.0, 15.0)
    expected = wave.reflected_pressure, wave.reflected_impulse, wave.arrival
    assert (face.curve.peak, face.curve.impulse, face.curve.arrival) == approx(expected, rel=1e-4)


def test_charges_add_with_their_delays_each_on_its_own_side(tmp_path):
    found, (first, second) = load(
        tmp_path, gauge(0), charge=["100 kg", "50 kg"], at=["0,-15,0", "0,10,0"], delay=["0 ms", "40 ms"]
    )
    assert first.direction == approx([0, 1, 0]) and second.direction == approx([0, -1, 0])
    assert second.curve.arrival == approx(0.04 + free_field(50.0, 10.0).arrival, rel=1e-5)
    assert second.curve.peak == approx(free_field(50.0, 10.0).reflected_pressure, rel=1e-5)
    assert found["loaded_faces"] == 1


@pytest.mark.parametrize("delays", [(0, 0, 0), (0, 0.004, 0.011), (0, 1, 2)])
def test_overlapping_suction_never_passes_a_vacuum(tmp_path, delays):
    found, segments = load(
        tmp_path, wall(cells=(6, 6)), at=[(-1, -2, 0), (0, -3, 1), (1, -2, 0)], delay=delays
    )
    by_face = defaultdict(list)
    for segment in segments:
        by_face[segment.nodes].append(segment.curve)
    deepest = max(reduce(add, curves).negative_peak for curves in by_face.values())
    assert 70e3 < deepest <= 101_325
    assert any("vacuum" in warning for warning in found.warnings) == (delays[1] < 1)


def test_the_negative_phase_can_be_left_out_and_its_charts_warn_when_they_end(tmp_path):
    found, _ = load(tmp_path, gauge(0), at=(0, -100, 0))
    assert "negative phase lies partly beyond" in found.warnings[0]
    assert "The negative phase" in (tmp_path / "blast.k").read_text()
    found, (face,) = load(tmp_path, gauge(0), at=(0, -100, 0), negative_phase=False)
    assert face.curve.negative_peak == 0 and not found.warnings


def test_an_air_burst_gives_a_mach_stem_below_the_triple_point_and_two_waves_above(tmp_path):
    mass, height, distance = 1000 * POUND, 30 * FOOT, 100 * FOOT
    stem = air_burst(mass, distance, height)
    top = float(stem.triple_point_height)
    gauges = gauge(0, np.array([0, 0, 0.9 * top])) + gauge(0, np.array([0, 0, 1.1 * top]))
    found, segments = load(tmp_path, gauges, charge=mass, at=(0, -distance, height), burst="air", ground=0)
    (low,), (direct, bounced) = (
        [s.curve for s in segments if (s.centre[2] > top) == up] for up in (False, True)
    )
    assert (low.peak, low.impulse) == approx((stem.reflected_pressure, stem.reflected_impulse), rel=1e-3)
    for curve, rise in ((direct, 1.1 * top - height), (bounced, 1.1 * top + height)):
        assert curve.arrival == approx(
            free_field(mass, np.hypot(distance, rise), "free-air").arrival, rel=1e-4
        )
    assert any("triple point" in warning for warning in found.warnings)


def test_a_plane_wave_reflects_by_rankine_hugoniot_and_sweeps_the_model(tmp_path):
    _, faces = load(
        tmp_path, building(), peak="30 kPa", duration="0.25 s", shape="triangle", direction="0,5,0", ground=0
    )
    speed = 340.29 * np.sqrt(1 + 6 * 30 / (7 * 101.325))
    # The integral of 2 p + 6 p² / (7 P0 + p) over the triangle.
    c, p = 7 * 101_325, 30e3
    reflected = (p**2 + 6 * (p**2 / 2 - c * p + c**2 * np.log1p(p / c))) * 0.25 / p
    for face in faces:
        expected = (67_304, reflected) if face.centre[1] == 0 else (30e3, 3750)
        assert (face.curve.peak, face.curve.impulse) == approx(expected, rel=2e-4)
        assert face.curve.arrival == approx(face.centre[1] / speed, rel=1e-4)


def test_a_record_loads_the_mesh_and_its_reflected_suction_stops_at_a_vacuum(tmp_path):
    record = tmp_path / "gauge.csv"
    record.write_text("time [ms],pressure [kPa]\n0,0\n2,0\n3,200\n20,0\n30,-70\n60,0\n")
    found, faces = load(
        tmp_path, gauge(0) + gauge(90, np.array([5, 0, 0])), record=record, direction=(0, 1, 0)
    )
    head_on, edge_on = (face.curve for face in faces)
    assert (edge_on.peak, edge_on.impulse, edge_on.negative_peak) == approx((200e3, 1800, 70e3), rel=1e-4)
    assert 101e3 < head_on.negative_peak <= 101_325
    assert any("vacuum" in warning for warning in found.warnings)


@pytest.mark.parametrize("clearing", [False, True])
def test_plane_waves_share_curves_within_the_tolerance(tmp_path, clearing):
    shells = building(6, 6) + fan(np.arange(0, 90, 0.5), 20)
    options = {"peak": 1e5, "duration": 0.05, "direction": (1, 3, 0), "ground": -1, "clearing": clearing}
    _, exact = load(tmp_path, shells, tolerance=0, **options)
    found, shared = load(tmp_path, shells, tolerance="3 %", **options)
    errors = [a.curve.impulse / b.curve.impulse - 1 for a, b in zip(shared, exact, strict=True)]
    assert 0 < np.abs(errors).max() == approx(found["impulse_error"], abs=2e-4)
    assert found["impulse_error"] <= 0.03
