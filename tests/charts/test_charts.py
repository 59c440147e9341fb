import itertools
import random
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from blast2fe.charts import chart, chart_names, off_chart_as_nan, recording
from blast2fe.charts.dplot import read_dplot
from blast2fe.charts.pchip import Pchip
from blast2fe.errors import InputError, RangeError
from blast2fe.units import PSI

POINTS = Path(__file__).parents[1] / "data" / "chart_points"
DPLOT = (
    "DPLOT v1.6\ndata\n2\n"
    "2\n1,10\n2,20\n 1    0\nP{\\dr}\n\n"
    "3\n1,5\n2,6\n4,7\n 1    0\n\nsecond\n"
    "My chart\n\nZ\nP\n     4\n"
)


@pytest.mark.parametrize("path", sorted(POINTS.glob("*.csv")), ids=lambda path: path.stem)
def test_chart_points_that_are_not_knots_are_met_within_half_a_percent(path):
    table = chart(path.stem)
    points = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2) * [
        a.size for a in (*table.axes, table.ordinate)
    ]
    assert table(*points.T[:-1]) == pytest.approx(points[:, -1], rel=0.005)


@pytest.mark.parametrize("name", chart_names())
def test_knots_are_exact_and_nothing_between_them_overshoots(name):
    table, rng = chart(name), np.random.default_rng(1)
    knots, values = table.knots[:, :-1], table.knots[:, -1]
    assert table(*knots.T) == pytest.approx(values, rel=1e-8)
    along = (knots[1:, :-1] == knots[:-1, :-1]).all(axis=1)
    between = table(*(knots[:-1] + rng.random((len(knots) - 1, 1)) * np.diff(knots, axis=0))[along].T)
    assert (
        np.abs(2 * between - (values[1:] + values[:-1])[along])
        <= np.abs(np.diff(values))[along] + 1e-9 * between
    ).all()


@pytest.mark.parametrize("name", [name for name in chart_names() if len(chart(name).axes) > 1])
def test_a_value_between_curves_lies_between_those_curves(name):
    table, rng = chart(name), np.random.default_rng(2)
    levels = [np.unique(column) for column in table.knots.T[:-2]]
    brackets = [level[rng.integers(len(level) - 1, size=200) + np.c_[0, 1].T] for level in levels]
    x = rng.uniform(*table.range(), 200)
    corners = np.array([table.held(*corner, x)[0] for corner in itertools.product(*brackets)])
    inside = table.held(*(rng.uniform(*bracket) for bracket in brackets), x)[0]
    assert (inside >= corners.min(axis=0) * (1 - 1e-9)).all() and (
        inside <= corners.max(axis=0) * (1 + 1e-9)
    ).all()


def test_the_cubic_is_scipys():
    rng = np.random.default_rng(3)
    for count in rng.integers(2, 12, 200):
        x, y = np.cumsum(rng.uniform(0.1, 2, count)), rng.normal(size=count).round(1)
        at = rng.uniform(x[0], x[-1], 20)
        assert Pchip(x, y)(at) == pytest.approx(PchipInterpolator(x, y)(at), abs=1e-12)


def test_a_point_off_a_chart_is_refused_by_name_or_marked_in_a_batch():
    table, pressures = chart("oblique_pressure_coefficient"), np.array([10, 6000]) * PSI
    with pytest.raises(
        RangeError, match=r"incident pressure 6000 psi is outside figure 2-193 \(0.2 to 5000 psi\)"
    ):
        table(pressures, 0.0)
    with off_chart_as_nan():
        assert table(pressures, 0.0) == pytest.approx([2.5, np.nan], nan_ok=True)


def test_readings_are_recorded():
    with recording() as readings:
        value = chart("dynamic_pressure")(10 * PSI)
    assert [(r.chart.figure, r.at, r.value) for r in readings] == [("2-3", (10 * PSI,), value)]


def test_a_dplot_file_is_read_and_plotted(tmp_path, cli):
    (tmp_path / "a.grf").write_bytes(DPLOT.replace("\n", "\r\n").encode("utf-16"))
    found = cli("chart", tmp_path / "a.grf", "-o", tmp_path / "a.png", "--json").json
    assert (found["title"], found["x"], found["y"]) == ("My chart", "Z", "P")
    assert found["curves"] == [
        {"label": "Pr", "x": [1, 2], "y": [10, 20]},
        {"label": "second", "x": [1, 2, 4], "y": [5, 6, 7]},
    ]
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert read_dplot(tmp_path / "a.grf").log_x


def test_an_evenly_spaced_dplot_file(tmp_path):
    (tmp_path / "a.grf").write_text("DPLOT v1.6\ndx\n1\n6\n0,1,4,9,16\n25\n0,10\n 1    0\n\n\nT\n\nx\ny\n")
    (line,) = read_dplot(tmp_path / "a.grf").lines
    assert line.x.tolist() == [0, 2, 4, 6, 8, 10] and line.y[-1] == 25


def test_damaged_dplot_files_name_the_line(tmp_path):
    rng, refused = random.Random(4), 0
    for _ in range(300):
        at = rng.randrange(len(DPLOT))
        damage = rng.choice(["", "9", "x", "\n", ",", "nan", "999999999"])
        (tmp_path / "a.grf").write_text(DPLOT[:at] + damage + DPLOT[at + rng.choice([1, 5, 500]) :])
        try:
            assert read_dplot(tmp_path / "a.grf").lines
        except InputError as error:
            refused += 1
            assert "a.grf, line" in str(error)
    assert refused > 100
