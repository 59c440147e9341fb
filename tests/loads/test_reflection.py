import numpy as np
import pytest

from blast2fe.airblast.plane import plane_wave
from blast2fe.airblast.ufc import free_field
from blast2fe.api.cases import surface_loads
from blast2fe.curves import Curve
from blast2fe.findings import Line, Plot
from blast2fe.loads.exposure import Facing
from blast2fe.loads.plane_front import plane_front_load
from blast2fe.loads.summary import curve_plots
from blast2fe.report.figures import plot_figure
from blast2fe.units import FOOT, PSI
from tests.loads.helpers import FAULTS


def front(name, settings=None):
    return surface_loads(FAULTS / f"{name}.toml", settings).surfaces["front"]


def test_a_member_takes_figure_2_15_unless_told_otherwise():
    assert front("wall-impulse").curve.impulse == pytest.approx(1508, abs=1)
    assert front("wall-impulse", {"blast.reflected_impulse": "2-194"}).curve.impulse == pytest.approx(
        1196, abs=1
    )


def test_a_building_takes_figure_2_194_and_shows_the_larger_beside_it(cli):
    wall, larger = front("box"), free_field(600.0, 40.0).reflected_impulse
    assert wall["larger_reflected_impulse"] == pytest.approx(larger)
    assert wall["reflected_impulse"] == pytest.approx(0.81 * larger, rel=0.02)
    assert "larger reflected impulse" in cli("loads", FAULTS / "box.toml").out


def test_a_triangular_wave_gives_the_standards_construction():
    peak, duration, near, far = 8 * PSI, 0.1, 15 * FOOT, 46.5 * FOOT
    dynamic = 2.5 * peak**2 / (7 * 101_325 + peak)
    reflected, stagnation, wall = 2 * peak + 2.4 * dynamic, peak + dynamic, front("control-room")
    clearing = 4 * near / ((1 + near / far) * wall["sound_speed"])
    times = np.linspace(0, duration, 50)
    by_hand = stagnation * (1 - times / duration) + (reflected - stagnation) * np.maximum(
        1 - times / clearing, 0
    )
    assert wall.curve.at(times) == pytest.approx(by_hand)
    assert wall.curve.impulse == pytest.approx(4505, rel=1e-3)


def test_a_recorded_triangle_is_a_triangle_and_a_wall_that_never_clears_reflects_it_whole():
    def load(curve, size=4.0):
        return plane_front_load(plane_wave(curve), Facing(0.0, 0.0, 2 * size, size), []).curve

    ideal, times = Curve.triangle(80e3, 0.1, start=0.01), np.linspace(0, 0.2, 2001)
    assert load(Curve(times, ideal.at(times))).impulse == pytest.approx(load(ideal).impulse, rel=0.01)
    assert load(ideal, 1e4).impulse == pytest.approx(load(ideal).peak * 0.1 / 2)
    with_tail = Curve([0, 0, 0.1, 0.2, 3.0], [0, 80e3, 0, 1e3, 0])
    assert load(with_tail).at(0.2) > 1e3


def shown_until(plot):
    return plot_figure(plot).axes[0].get_xlim()[1] / 1e3


def test_a_vented_rooms_tail_does_not_hide_the_pulse():
    plots = curve_plots(surface_loads(FAULTS / "control-room.toml"))
    for plot in plots:
        outside, inside = (line.x[-1] for line in plot.lines)
        assert outside < shown_until(plot) < 2 * outside and inside > 30
        assert "dies away by" in plot_figure(plot).axes[0].get_title("right")
    assert len(plots) == 5


def test_a_plot_is_not_cut_before_a_later_pulse():
    early = Line("early", np.array([0, 0, 0.01]), np.array([0, 9e4, 0]))
    late = Line("late", np.array([0, 0, 0.01, 2, 2, 2.1]), np.array([0, 9e4, 0, 0, -5e3, 0]))
    assert shown_until(Plot("", ("time", "time"), ("pressure", "pressure"), [early, late])) > 2.1
