from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.response.oscillator import Oscillator, Resistance
from blast2fe.response.sdof import oscillator_response

MASS, STIFFNESS, ULTIMATE, OMEGA = 400.0, 4e6, 50e3, 100.0
WALL = Oscillator(MASS, Resistance.bilinear(STIFFNESS, ULTIMATE))


def kick(impulse, start=0.0):
    return Curve.triangle(2e5 * impulse, 1e-5, start)


def test_an_elastic_impulse_follows_the_sine():
    found = oscillator_response(Oscillator(MASS, Resistance.elastic(STIFFNESS)), kick(300.0, start=0.1))
    amplitude = 300.0 / (MASS * OMEGA)
    assert (found.peak, found.rebound) == approx((amplitude, amplitude), rel=2e-3)
    assert found.time_of_peak == approx(0.1 + found.period / 4, abs=found.period / 100)
    assert found.rebound_reaction == approx(STIFFNESS * amplitude, rel=2e-3)
    assert found.ductility is None and found.permanent == 0 and not found.collapsed
    sine = amplitude * np.sin(OMEGA * (found.history.time - 0.1))
    assert found.history.deflection == approx(sine, abs=0.01 * amplitude)


def test_damping_gives_the_logarithmic_decrement():
    found = oscillator_response(replace(WALL, damping=0.05), kick(100.0))
    assert found.rebound / found.peak == approx(np.exp(-np.pi * 0.05 / np.sqrt(1 - 0.05**2)), rel=2e-3)


def test_suction_is_measured_against_the_rebound_strength():
    weak = replace(WALL, rebound=Resistance.bilinear(STIFFNESS, ULTIMATE / 2))
    found = oscillator_response(weak, kick(-1000.0))
    assert found.ductility == approx(8.5, rel=2e-3)
    assert found.rebound_resistance == approx(ULTIMATE / 2) and found.permanent < 0


def test_an_axial_load_can_bring_it_down():
    column = replace(WALL, softening=STIFFNESS / 4)
    assert not oscillator_response(column, kick(300.0)).collapsed
    fallen = oscillator_response(column, kick(3000.0))
    assert fallen.collapsed and fallen.peak == approx(4 * ULTIMATE / STIFFNESS)


def test_a_short_history_keeps_the_true_peak():
    short, full = (oscillator_response(WALL, kick(2000.0), points) for points in (10, 2000))
    assert len(short.history.time) <= 10 and short.peak == full.peak


@pytest.mark.parametrize(
    "change, message",
    [
        ({"mass": 0}, "mass must be above zero"),
        ({"mass": "400 kg"}, "mass must be one finite number"),
        ({"mass": np.ones(2)}, "mass must be one finite number"),
        ({"damping": 5}, "fraction of critical"),
        ({"damping": np.nan}, "damping must be one finite number"),
        ({"softening": STIFFNESS}, "buckles"),
        ({"preload": ULTIMATE}, "falls before"),
        ({"preload": -ULTIMATE}, "leave the member elastic"),
        ({"resistance": ULTIMATE}, "must be a Resistance"),
        ({"resistance": Resistance.bilinear(-1, 1)}, "resistance.stiffness must be above zero"),
        ({"resistance": Resistance(1, 2, 1, 1)}, "hinged_stiffness must not"),
        ({"resistance": Resistance(2, 1, 2, 1)}, "first_yield must not"),
        ({"rebound": Resistance.bilinear(1.0, ULTIMATE)}, "same stiffnesses"),
        ({"resistance": Resistance.bilinear(STIFFNESS, 0.05)}, "still yielding"),
    ],
)
def test_a_bad_oscillator_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        oscillator_response(replace(WALL, **change), kick(300.0))


def test_a_bad_load_or_count_is_refused():
    with pytest.raises(InputError, match="must be a Curve"):
        oscillator_response(WALL, [(0, 1), (1, 0)])
    with pytest.raises(InputError, match="points"):
        oscillator_response(WALL, kick(1.0), points=0)


def test_a_short_history_does_not_hide_a_motion_that_never_stops():
    weak = replace(WALL, resistance=Resistance.bilinear(STIFFNESS, 0.05))
    late = Curve([0.0, 1e-5, 400.0], [6e7, 0.0, 0.0])
    with pytest.raises(InputError, match="still yielding"):
        oscillator_response(weak, late, points=2)
