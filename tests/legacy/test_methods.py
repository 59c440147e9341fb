"""The expected values are the first release's."""

import pytest

from blast2fe.case.sections.blast import BlastSection
from blast2fe.legacy import methods
from blast2fe.loads.exposure import Facing
from blast2fe.loads.wind.site import terrain


def test_the_names_of_the_methods():
    assert methods.METHODS == ("ufc", "fortification", "sadovsky")


def test_the_fortification_wave_of_a_section():
    warnings, blast = [], BlastSection(charge="100 kg", standoff="5 m", method="fortification")
    wave = methods.fortification_wave(blast, warnings)
    assert (wave.peak, wave.arrival) == pytest.approx((1558241.8223181353, 0.0016761729956063594))
    assert [notice.code for notice in warnings] == ["fortification-too-close"]


def test_the_clearing_time_ends_its_working():
    steps = methods.clearing_steps(Facing(0.0, 0.0, 9.0, 4.0), 5e4, [])
    assert [step.name for step in steps] == ["sound_speed", "clearing_distance", "clearing_time"]
    assert steps[-1].value == pytest.approx(0.022430398797794793)


def test_the_gust_factor_ends_its_working():
    steps = methods.gust_factor(terrain("C"), 40.0, (180.0, 30.0, 30.0), 0.2, 0.01)
    assert len(steps) == 7 and steps[-1].value == pytest.approx(1.063571717378722)
