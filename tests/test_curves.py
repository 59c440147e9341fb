import numpy as np
import pytest

from blast2fe.curves import Curve
from blast2fe.errors import InputError


def random_curves(count, seed):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        gaps = rng.uniform(0, 0.02, rng.integers(3, 12))
        gaps[2:] *= rng.random(len(gaps) - 2) > 0.25
        yield Curve(rng.choice([0, 0.05]) + np.cumsum(gaps) - gaps[0], rng.normal(1e4, 2e4, len(gaps)))


def test_the_phases_of_a_curve_that_crosses_zero():
    curve = Curve([1, 4, 5], [20, -10, 0])
    assert (curve.arrival, curve.peak, curve.duration, curve.impulse) == (1, 20, 2, 20)
    assert (curve.negative_peak, curve.negative_impulse, curve.net_impulse) == (10, 10, 10)


def test_a_deck_curve_rises_strictly_and_keeps_the_impulse():
    for curve in random_curves(300, seed=1):
        deck = curve.for_deck(0.5)
        assert deck.time[0] == 0 and np.diff(deck.time).min() > 0
        assert deck.time[-2] > 0.5 and not deck.pressure[-2:].any()
        assert deck.net_impulse == pytest.approx(
            curve.net_impulse, abs=1e-4 * (curve.impulse + curve.negative_impulse)
        )


def test_a_shock_keeps_its_peak_and_arrival_in_a_deck():
    deck = Curve.triangle(5e4, 0.02, start=0.1).for_deck()
    assert (deck.peak, deck.arrival, deck.impulse) == pytest.approx((5e4, 0.1, 500))


def test_sums_and_running_integrals_agree_with_sampling():
    times = np.linspace(-0.01, 0.3, 31001)
    for first, second in zip(random_curves(30, seed=2), random_curves(30, seed=3), strict=True):
        total = first + second
        assert np.allclose(total.at(times), first.at(times) + second.at(times), atol=1e-6)
        assert np.allclose(total.impulse_until(times), np.cumsum(total.at(times)) * 1e-5, atol=3)


@pytest.mark.parametrize(
    ("time", "pressure"), [([0], [1]), ([0, 1], [1, np.nan]), ([1, 0], [1, 1]), ([0, 1], [1])]
)
def test_a_malformed_curve_is_refused(time, pressure):
    with pytest.raises(InputError):
        Curve(time, pressure)


def test_a_late_and_densely_sampled_record_keeps_its_impulse():
    time = np.arange(20_001) * 1e-6
    assert Curve(1.1 + time, 4e4 * (1 - time / 0.02)).for_deck().impulse == pytest.approx(400, rel=1e-4)


def test_a_record_cut_off_in_its_suction_leaves_no_tail():
    deck = Curve([0, 0.02, 0.05], [4e4, 0, -5e3]).for_deck(1.0)
    assert (deck.impulse, deck.negative_impulse) == pytest.approx((400, 75), rel=1e-4)


def test_a_curve_says_what_is_wrong_with_its_input():
    with pytest.raises(InputError, match="lists of numbers"):
        Curve(["0 ms", "5 ms"], [1.0, 0.0])
    with pytest.raises(InputError, match="between 0 and its duration"):
        Curve.triangle(1.0, 0.01, rise=0.02)
