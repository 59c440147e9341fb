import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.response import oscillator
from blast2fe.response.oscillator import Oscillator, Pulses, Resistance, history, integrate
from tests.structures.member.reference import extremes

OMEGA = 2 * np.pi


def unit(resistance=1.0, **more):
    """A period of 1 and a stiffness of 1."""
    return Oscillator(OMEGA**-2, Resistance.bilinear(1.0, resistance), **more)


def triangle_factor(duration):
    """The closed-form dynamic load factor of a triangular pulse on an elastic system."""
    wt = OMEGA * duration
    during = OMEGA * np.linspace(0, min(duration, 1), 20001)
    forced = 1 - np.cos(during) + (np.sin(during) - during) / wt
    free = np.hypot(np.sin(wt) / wt - np.cos(wt), np.sin(wt) + (np.cos(wt) - 1) / wt)
    return max(forced.max(), free)


def test_elastic_triangular_pulse():
    durations = np.geomspace(1e-3, 100, 41)
    motion = integrate(unit(1e9), Pulses.triangles(1.0, durations))
    assert motion.peak == approx([triangle_factor(d) for d in durations], rel=1e-3)


@pytest.mark.parametrize("ductility", [1.0, 1.5, 3.0, 10.0, 50.0])
def test_asymptotes(ductility):
    impulse = np.sqrt(2 * ductility - 1) / OMEGA
    motion = integrate(unit(), Pulses.triangles(2e4 * impulse, 1e-4))
    assert motion.peak == approx(ductility, rel=2e-3)
    assert motion.permanent == approx(ductility - 1, abs=2e-3 * ductility)
    step = Curve([0, 200], [1 - 0.5 / ductility] * 2)
    assert integrate(unit(), Pulses.of(step)).peak == approx(ductility, rel=2e-3)


def test_free_vibration_peaks_first_at_a_quarter_period_and_rebounds_as_far():
    motion = integrate(unit(1e9), Pulses.of(Curve.triangle(1.0, 1e-4, start=3.0)))
    assert motion.peak_time == approx(3.25, abs=0.01)
    assert motion.rebound == approx(-motion.peak, rel=1e-3)


def test_random_loads_with_suction_agree_with_solve_ivp():
    rng = np.random.default_rng(5)
    curves = [Curve(np.sort(rng.uniform(0, 2, count)), rng.uniform(-2, 3, count)) for count in range(3, 11)]
    rebounds = rng.uniform(0.5, 1.5, len(curves))
    motion = integrate(unit(rebound=Resistance.bilinear(1.0, rebounds)), Pulses.stack(curves))
    for row, curve in enumerate(curves):
        peak, least = extremes(OMEGA**-2, 1.0, 1.0, curve, curve.end + 6, rebounds[row])
        assert (motion.peak[row], motion.rebound[row]) == approx((peak, least), abs=5e-3 * (peak - least))


def test_a_trilinear_law_takes_up_the_kinetic_energy():
    law = Resistance(1.0, 0.2, 0.75, 1.0)
    # Stored up to x = 5: a triangle to (0.75, 0.75), a trapezoid to (2, 1), then level.
    energy = 0.75**2 / 2 + 1.25 * 1.75 / 2 + 3
    motion = integrate(Oscillator(1.0, law), Pulses.triangles(2e4 * np.sqrt(2 * energy), 1e-4))
    assert motion.peak == approx(5.0, rel=2e-3)


def test_damping_follows_the_logarithmic_decrement():
    motion = integrate(unit(1e9, damping=0.05), Pulses.triangles(1.0, 1e-4))
    assert -motion.rebound / motion.peak == approx(np.exp(-np.pi * 0.05 / np.sqrt(1 - 0.05**2)), rel=2e-3)


def test_preload_and_axial_load_follow_the_energy_balance():
    preload, softening, energy = 0.3, 0.05, 1.5
    start = preload / (1 - softening)

    def absorbed(x):
        return x - 0.5 - start**2 / 2 - softening * (x**2 - start**2) / 2 - preload * (x - start)

    kick = Pulses.triangles(2e4 * np.sqrt(2 * energy) / OMEGA, 1e-4)
    peak = integrate(unit(preload=preload, softening=softening), kick).peak
    assert peak == approx(brentq(lambda x: absorbed(x) - energy, 1, 10), rel=2e-3)


def test_a_runaway_stops_at_the_collapse_deflection():
    assert integrate(unit(softening=0.2, collapse=30.0), Pulses.triangles(3.0, 5.0)).peak == 30.0


def test_batches_and_broadcasting_change_nothing(monkeypatch):
    system, load = unit(np.array([[0.5], [1.0], [2.0]])), Pulses.triangles(np.linspace(0.2, 3, 5), 0.7)
    whole = integrate(system, load)
    monkeypatch.setattr(oscillator, "BATCH", 4)
    assert whole.peak.shape == (3, 5)
    assert np.array_equal(whole, integrate(system, load))
    assert whole.peak[1, 4] == integrate(unit(), Pulses.triangles(3.0, 0.7)).peak


def test_history_holds_the_peak():
    curve = Curve.triangle(1.5, 40.0)
    motion = history(unit(2.0), curve, points=3000)
    assert len(motion.time) <= 3000
    assert motion.deflection.max() == approx(integrate(unit(2.0), Pulses.of(curve)).peak, rel=5e-3)


@pytest.mark.parametrize(
    "load", [Pulses.triangles(np.nan, 1), Pulses.triangles(1, -1), Pulses.triangles(1, 1e9)]
)
def test_hopeless_loads_are_refused(load):
    with pytest.raises(InputError):
        integrate(unit(), load)
