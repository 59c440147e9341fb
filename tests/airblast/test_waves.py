import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, quad

from blast2fe.airblast import friedlander, reflection, sadovsky, shock
from blast2fe.airblast.air_burst import air_burst
from blast2fe.airblast.description import QUANTITIES
from blast2fe.airblast.plane import design_curve
from blast2fe.airblast.ufc import free_field, unchecked_wave
from blast2fe.charts import off_chart_as_nan
from blast2fe.errors import InputError, RangeError
from blast2fe.units import KGF_CM2, PSI

DISTANCES = np.geomspace(1.0, 39.0, 60)


@pytest.mark.parametrize("burst", ["surface", "free-air"])
def test_the_charts_obey_the_shock_relations(burst):
    wave = free_field(1.0, DISTANCES[DISTANCES > 1.5], burst)
    assert wave.front_speed == pytest.approx(shock.front_speed(wave.incident_pressure), rel=0.02)
    assert wave.reflected_pressure == pytest.approx(
        shock.reflected_pressure(wave.incident_pressure), rel=0.04
    )
    assert wave.dynamic_pressure == pytest.approx(shock.dynamic_pressure(wave.incident_pressure), rel=0.05)
    sound = reflection.reflected_sound_speed(wave.incident_pressure, [])
    assert sound == pytest.approx(shock.reflected_sound_speed(wave.incident_pressure), rel=0.02)
    travel = wave.arrival[0] + cumulative_trapezoid(1 / wave.front_speed, wave.distance, initial=0)
    assert wave.arrival == pytest.approx(travel, rel=0.02)


def test_a_surface_burst_is_a_free_air_burst_of_1_8_times_the_charge():
    surface, free_air = free_field(1.0, DISTANCES), free_field(1.8, DISTANCES, "free-air")
    assert surface.incident_pressure == pytest.approx(free_air.incident_pressure, rel=0.12)


def test_arrays_give_what_single_points_give_and_scale_by_the_cube_root():
    rng = np.random.default_rng(1)
    charges, scaled = rng.uniform(1, 1e4, 20), rng.uniform(0.5, 39, 20)
    waves = free_field(charges, scaled * np.cbrt(charges))
    for name, (kind, _) in QUANTITIES.items():
        unit = np.array([getattr(free_field(1.0, z), name) for z in scaled])
        assert getattr(waves, name) == pytest.approx(
            unit * np.cbrt(charges) ** (kind not in ("pressure", "speed"))
        )


def test_the_negative_phase_fades_past_its_chart_with_a_warning_and_is_never_below_vacuum():
    near, far = free_field(1.0, 3.0), free_field(1.0, np.array([15.0, 30.0]))
    assert near.negative_reflected_pressure > 0 and not near.warnings
    assert far.negative_incident_pressure[0] == pytest.approx(2 * far.negative_incident_pressure[1])
    assert "figure 2-16" in far.warnings[0]
    assert free_field(1.0, 0.2, "free-air").negative_reflected_pressure <= 101_325


def test_free_field_refuses_a_point_off_the_charts_when_called():
    for distance in (500.0, 0.01, np.array([10.0, 500.0, 20.0])):
        with pytest.raises(RangeError, match="outside figure 2-15"):
            free_field(1.0, distance)
    with off_chart_as_nan():
        peaks = free_field(1.0, np.array([10.0, 500.0, -1.0])).incident_pressure
    assert np.isnan(peaks).tolist() == [False, True, True]
    assert free_field(1.0, np.empty(0)).arrival.size == 0


def test_a_free_field_result_cannot_go_stale():
    charges, distances = np.array([100.0, 200.0]), np.array([20.0, 30.0])
    wave, untouched = free_field(charges, distances), free_field([100.0, 200.0], [20.0, 30.0])
    peaks = wave.incident_pressure
    for array in (charges, distances, peaks):
        array *= 2
    with pytest.raises(AttributeError):
        wave.charge = 1.0
    with pytest.raises(ValueError, match="read-only"):
        wave.distance[0] = 1.0
    for name in ("charge", "distance", "dynamic_pressure", *QUANTITIES):
        assert (getattr(wave, name) == getattr(untouched, name)).all()


@pytest.mark.parametrize("burst", ["surface", "free-air"])
def test_free_field_warns_before_anything_is_read(burst):
    warned = 0
    for distance in np.geomspace(0.2, 39, 40):
        wave, lazy = free_field(1.0, distance, burst), unchecked_wave(1.0, distance, burst)
        at_once = list(wave.warnings)
        for name in ("dynamic_pressure", *QUANTITIES):
            assert getattr(wave, name) == getattr(lazy, name)
        assert wave.warnings == at_once and set(at_once) == set(lazy.warnings)
        warned += bool(at_once)
    assert 0 < warned < 40


def test_oblique_shares_run_from_head_on_to_edge_on():
    pressures = np.geomspace(0.3, 6000, 30) * PSI
    for share in (reflection.pressure_share, reflection.impulse_share):
        assert share(pressures, 0.0) == pytest.approx(1) and share(pressures, np.pi / 2) == pytest.approx(
            0, abs=1e-9
        )
    assert reflection.pressure_share(5 * PSI, np.radians(60)) > 1


def test_below_an_air_burst_the_ground_reflects_head_on():
    below, free = air_burst(100.0, 0.0, 15.0), free_field(100.0, 15.0, "free-air")
    # On its own curves figure 2-9 lies up to 9 % below figure 2-7.
    assert below.incident_pressure == pytest.approx(free.reflected_pressure, rel=0.1)
    assert below.incident_impulse == pytest.approx(free.reflected_impulse, rel=0.05)


def test_friedlander_curves_match_their_impulse():
    for fullness in np.geomspace(0.01, 0.6, 25):
        curve = friedlander.matching_impulse(1e5, 0.02, fullness * 2e3)
        assert (curve.peak, curve.impulse) == pytest.approx((1e5, fullness * 2e3), rel=1e-3)
    assert friedlander.fullness(2.5) == pytest.approx(quad(lambda t: (1 - t) * np.exp(-2.5 * t), 0, 1)[0])


@pytest.mark.parametrize("exponent", [0.3, 1, 2, 8])
def test_a_power_law_has_its_closed_form_impulse(exponent):
    assert design_curve(3e5, 0.05, "power", exponent=exponent).impulse == pytest.approx(
        15e3 / (exponent + 1), rel=5e-4
    )


def test_design_waves():
    assert design_curve(100e3, 0.25, "sp88").duration == pytest.approx(0.65 * 0.25)
    assert design_curve(200e3, 1.0, "sp88").duration == pytest.approx(0.56)
    suction = design_curve(30e3, 0.25, negative_phase=True)
    assert suction.negative_peak == pytest.approx(30e3 * np.exp(-2), rel=1e-3)
    assert suction.negative_impulse == pytest.approx(suction.impulse, rel=2e-3)
    with pytest.raises(RangeError, match="300 kPa"):
        design_curve(400e3, 1.0, "sp88")


def test_sadovsky_by_hand():
    wave = sadovsky.shelter_wave(1250.0, 50.0, crater_loss=0.2)
    assert (wave.peak, wave.duration, wave.impulse) == pytest.approx((40_880, 0.017 * 5**0.5, 700))
    assert wave.arrival == pytest.approx(free_field(1000.0, 50.0).arrival, rel=0.1)
    x = 0.1 * 2 ** (1 / 3)
    assert sadovsky.fortification_wave(1.0, 10.0).peak / KGF_CM2 == pytest.approx(
        0.84 * x + 2.7 * x**2 + 7 * x**3, rel=0.01
    )
    with pytest.raises(RangeError, match=r"1\.2 to 10"):
        sadovsky.shelter_wave(1.0, 10.5)


def test_the_wave_command(cli):
    found = cli(
        "wave", "--charge", "5000 lb", "--standoff", "155 ft", "--safety-factor", "1.2", "--json"
    ).json
    assert found["incident_pressure"] == pytest.approx(12.8 * PSI, rel=0.05)
    assert found["arrival"] == pytest.approx(0.0609, rel=0.01)
    table = cli(
        "wave", "--charge", "6000 lb", "--standoff", "155 ft", "--display", "us", "--angle", "45 deg"
    ).out
    assert "13.07" in table and "psi" in table and "UFC figure 2-193" in table
    close = cli("wave", "--charge", "1 kg", "--standoff", "0.1 m", "--json").json
    assert close["duration"] is None and "no duration" in " ".join(close["warnings"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--charge", "100", "--standoff", "20 m"], "--charge: '100' has no unit"),
        (["--charge", "-1 kg", "--standoff", "20 m"], "greater than zero"),
        (["--charge", "1 kg", "--standoff", "100 m"], "outside figure 2-15"),
        (["--charge", "1 kg", "--standoff", "10 m", "--burst", "air"], "--height"),
        (["--charge", "1 kg", "--standoff", "10 m", "--burst", "air", "--height", "0.2 m"], "surface burst"),
    ],
)
def test_bad_waves_exit_with_2(cli, arguments, message):
    outcome = cli("wave", *arguments, "--json")
    assert (outcome.code, outcome.out) == (2, "") and message in outcome.err


@pytest.mark.parametrize(
    ("charge", "distance", "words"),
    [
        ("a hundred", 20.0, "charge must be a number in SI"),
        (100.0, None, "distance must be a number in SI"),
        ([100.0, 200.0], [20.0, 30.0, 40.0], "one for each distance"),
    ],
)
def test_free_field_says_what_is_wrong_with_its_input(charge, distance, words):
    with pytest.raises(InputError, match=words):
        free_field(charge, distance)
