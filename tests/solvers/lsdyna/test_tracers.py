"""LS-DYNA's tracer file, in the layout of one that LS-DYNA wrote (Tishkovmaxim/trhist_handler on GitHub)."""

import numpy as np
import pytest

from blast2fe.errors import InputError
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.gauges import read_flows
from blast2fe.solvers.lsdyna.deck import write_gas
from blast2fe.solvers.lsdyna.tracers import read_tracers
from blast2fe.units import unit_system
from tests.solvers.lsdyna.flows import flow

ATMOSPHERE = 101_325.0
PULSE = [(0.0, 0.0), (0.01, 0.0), (0.011, 1e4), (0.021, 0.0)]
NAMES = ("x y z vx vy vz", "sx sy sz sxy syz szx", "efp rho rvol active")


@pytest.fixture(scope="module")
def gas():
    return flow("ambient")


def trhist(folder, gas, units="m-kg-s", pulse=PULSE, rest=ATMOSPHERE, width=13, blank_start=False):
    """Write the deck, and a file in which the nth gauge feels n times the pulse."""
    system = unit_system(units)
    write_gas(gas, DeckOptions(system), folder)
    lines = ["Tracer particle file", f"{len(gas.gauges):5d}   16"]
    lines += ["".join(f"{name:>8}" for name in row.split()) for row in NAMES]
    for time, over in pulse:
        lines.append(f"{system.from_si(time, 'time'):13.5E}")
        for number, point in enumerate(gas.gauges.values(), 1):
            # Soil bears its weight, which comes on as the model settles.
            static = -1700 * 9.81 * point[2] * min(0.5 + time / 0.2, 1) if gas.soil else rest
            stress = 0 if blank_start and not time else -system.from_si(static + number * over, "pressure")
            place = system.from_si(np.array(point), "length")
            rows = [(*place, 0, -1e-17, 0), (stress, stress, stress, 0, 0, 0), (0, 1.2, 1)]
            lines += ["".join(f"{value:{width}.5E}" for value in row) for row in rows]
            lines[-1] += f"{200_000 + number:{width}d}"
    (folder / "trhist").write_text("\n".join([*lines, ""]))
    return folder / "trhist"


def edit(path, change):
    path.write_bytes(change(path.read_text()).encode())
    return path


def check(found, gas):
    peaks = [found.curves[name].peak for name in gas.gauges]
    assert peaks == pytest.approx(1e4 * np.arange(1, len(peaks) + 1), 1e-3)
    assert found.curves["front"].at(gas.start_time + 0.016) == pytest.approx(5e3, 1e-3)
    assert found.curves["front"].negative_peak < 2 and found.warnings == []


@pytest.mark.parametrize("units", ["m-kg-s", "mm-kg-ms", "in-lbf-s"])
def test_tracers_take_their_names_units_and_clock_from_the_deck(tmp_path, gas, units):
    trhist(tmp_path, gas, units)
    check(read_flows(tmp_path)[tmp_path], gas)


@pytest.mark.parametrize("layout", [{"width": 12}, {"blank_start": True}, {"rest": 0.0}])
def test_touching_fields_a_blank_first_state_and_gauge_pressure(tmp_path, gas, layout):
    check(read_tracers(trhist(tmp_path, gas, **layout)), gas)


def test_gauges_in_settling_soil_give_the_wave_without_the_soils_weight(tmp_path):
    gas = flow("shelter")
    pulse = [(0.0, 0.0), (0.05, 0.0), (0.1, 0.0), *((time + 0.1, over) for time, over in PULSE[1:])]
    curves = read_tracers(trhist(tmp_path, gas, pulse=pulse)).curves
    for number, curve in enumerate(curves.values(), 1):
        assert (curve.peak, curve.impulse) == pytest.approx((1e4 * number, 55 * number), 1e-3)
        assert curve.arrival == pytest.approx(gas.start_time + 0.11) and curve.negative_peak == 0


def test_air_below_a_free_air_burst_is_not_taken_for_soil(tmp_path):
    gas = flow("ambient", "blast.burst=free-air", 'gas.gauges.under=["3 m", "2 m", "-2 m"]')
    check(read_tracers(trhist(tmp_path, gas)), gas)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.rstrip("\n"),
        lambda text: text.replace("E-17", "-117"),
        lambda text: text.replace("       200001", "  1.00000E+00"),
        lambda text: text.replace("1.10000E-02", "0.11000E-01"),
    ],
)
def test_other_spellings(tmp_path, gas, change):
    check(read_tracers(edit(trhist(tmp_path, gas), change)), gas)


def test_a_file_cut_anywhere_gives_its_whole_states_or_a_clear_error(tmp_path, gas):
    path = trhist(tmp_path, gas, pulse=[*PULSE, (0.031, 0.0)])
    text = path.read_text()
    second, third, last = (text.index(f"  {time:.5E}\n") for time in (0.01, 0.011, 0.031))
    random = np.random.default_rng(7)
    for end in random.integers(last, len(text), 60):
        check(read_tracers(edit(path, lambda _, end=end: text[:end])), gas)
    for end in random.integers(second - 200, third - 20, 30):
        with pytest.raises(InputError, match="fewer than two"):
            read_tracers(edit(path, lambda _, end=end: text[:end]))


@pytest.mark.parametrize(
    ("layout", "change", "message"),
    [
        ({}, lambda text: text.replace("1.20000E+00", "NaN"), "line 9"),
        ({}, lambda text: text.replace("1.20000E+00", "."), "damaged number"),
        ({}, lambda text: text.replace("    5   16", "    4   16"), "has 4 tracers"),
        ({"rest": 5e4}, str, "start at rest"),
    ],
)
def test_a_wrong_file_is_refused(tmp_path, gas, layout, change, message):
    with pytest.raises(InputError, match=message):
        read_tracers(edit(trhist(tmp_path, gas, **layout), change))


def test_a_tracer_away_from_its_gauge_is_warned_of(tmp_path, gas):
    x = f"{gas.gauges['front'][0]:13.5E}"
    found = read_tracers(edit(trhist(tmp_path, gas), lambda text: text.replace(x, f"{-9.0:13.5E}")))
    assert ["taken for front" in warning for warning in found.warnings] == [True]


def test_a_parallel_run_is_told_how_to_get_the_file(tmp_path):
    (tmp_path / "binout0000").touch()
    with pytest.raises(InputError, match="l2a"):
        read_flows(tmp_path)
