import numpy as np
import pytest

from blast2fe.airblast import shock
from blast2fe.airblast.plane import plane_wave
from blast2fe.airblast.ufc import free_field
from blast2fe.api.cases import compare, surface_loads
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.loads.exposure import Facing, Passing
from blast2fe.loads.front_wall import front_wall
from blast2fe.loads.plane_front import plane_front_load
from blast2fe.loads.span import span_load
from blast2fe.loads.span_charts import span_factors
from blast2fe.units import FOOT, POUND, PSI
from tests.loads.helpers import loads_of, warned

BOX = {"length": "10 m", "width": "8 m", "height": "4 m"}


def test_the_front_wall_takes_the_smaller_impulse_and_waits_for_to_before_its_suction():
    wide, narrow = (loads_of(building__width=width).surfaces["front"] for width in ("30 ft", "6 ft"))
    assert wide["governing_curve"] == "reflected" and wide.curve.impulse == pytest.approx(
        wide["reflected_impulse"]
    )
    assert narrow["governing_curve"] == "clearing" and narrow.curve.impulse < wide.curve.impulse
    on_line = narrow["stagnation_pressure"] * (1 - narrow["clearing_time"] / narrow["fictitious_duration"])
    assert narrow.curve.at(narrow["arrival"] + narrow["clearing_time"]) == pytest.approx(on_line)
    trough = wide.curve.time[wide.curve.pressure.argmin()] - wide["arrival"]
    assert trough == pytest.approx(0.0835, rel=0.03)


def test_the_user_chooses_the_impulse_chart():
    front = loads_of(blast__reflected_impulse="2-15").surfaces["front"]
    assert front["reflected_impulse"] == pytest.approx(free_field(6000 * POUND, 155 * FOOT).reflected_impulse)
    assert front.to_dict()["sources"]["reflected_impulse"] == "UFC figure 2-15"


def test_strips_travel_and_each_carries_the_local_wave():
    surfaces = loads_of(building__strips=30).surfaces
    for number in (1, 15, 30):
        strip, wave = surfaces[f"roof_{number}"], free_field(6000 * POUND, (154 + number) * FOOT)
        assert strip.curve.arrival == pytest.approx(wave.arrival)
        assert strip.curve.peak == pytest.approx(
            wave.incident_pressure - 0.4 * wave.dynamic_pressure, rel=0.03
        )
        assert strip["rise_time"] == pytest.approx(FOOT / wave.front_speed, rel=0.25)


def test_an_oblique_wave_mirrors_and_turns_the_side_into_a_front():
    left, right = (loads_of(blast__angle=angle).surfaces for angle in ("35 deg", "-35 deg"))
    for one, other in (("left", "right"), ("right", "left"), ("roof", "roof"), ("front", "front")):
        assert left[one].curve.pressure == pytest.approx(right[other].curve.pressure)
    assert np.degrees(left["left"]["angle_of_incidence"]) == pytest.approx(55)
    assert (
        left["left"].curve.arrival < left["right"].curve.arrival
        and left["left"].curve.peak > 2 * left["right"].curve.peak
    )
    turned, square = loads_of(blast__angle="90 deg", blast__standoff="170 ft").surfaces, loads_of().surfaces
    for one, other in (("left", "front"), ("right", "rear"), ("front", "left"), ("roof", "roof")):
        assert turned[one].curve.time == pytest.approx(square[other].curve.time)
        assert turned[one].curve.pressure == pytest.approx(square[other].curve.pressure)


def test_beyond_the_span_charts_nothing_jumps():
    for pressure, ratio in [
        (2 * PSI, 1.0),
        (32 * PSI, 1.0),
        *((10 * PSI, edge) for edge in (0.35, 0.5, 2, 2.1, 8)),
    ]:
        below, above = (span_factors(pressure * f, ratio * f, "continue", []) for f in (0.9999, 1.0001))
        assert below == pytest.approx(above, rel=2e-3)


def test_any_span_gives_an_ordered_pulse_near_the_free_field_impulse():
    rng = np.random.default_rng(1)
    wave = free_field(1.0, np.exp(rng.uniform(np.log(1.0), np.log(39), 3000)))
    pulse = span_load(wave, wave.wavelength / np.exp(rng.uniform(np.log(0.03), np.log(100), 3000)))
    assert (pulse.points[1][0] > 0).all() and (pulse.points[1][0] < pulse.duration).all()
    assert (pulse.peak > 0).all() and (pulse.peak < wave.incident_pressure).all()
    # Averaging over a span moves impulse about in time and loses none; only the drag takes some away.
    factor = next(step.value for step in pulse.steps if step.name == "equivalent_load_factor")
    assert factor * wave.incident_pressure * pulse.duration / 2 == pytest.approx(
        wave.incident_impulse, rel=0.25
    )
    assert (pulse.suction.peak <= shock.AMBIENT_PRESSURE).all() and warned(wave, "below figures 2-196")


def test_arrays_of_walls_give_what_single_walls_give():
    rng = np.random.default_rng(2)
    distances, widths = rng.uniform(6, 170, 40), rng.uniform(1, 30, 40)
    for pulse_of in (lambda w, size: front_wall(w, Facing(0, 0.4, size, 4.0)), span_load):
        many = pulse_of(free_field(100.0, distances), widths)
        curves = [
            pulse_of(free_field(100.0, d), w).load().curve for d, w in zip(distances, widths, strict=True)
        ]
        assert many.impulse == pytest.approx([curve.impulse for curve in curves])
        assert many.suction.peak == pytest.approx([curve.negative_peak for curve in curves])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"blast__standoff": "30 ft"}, "200 psi"),
        ({"blast__standoff": "35 ft", "blast__charge": "100 lb"}, "plane front"),
        ({"blast__burst": "air", "blast__height": "90 ft"}, "Mach stem (figure 2-13) is lower"),
        ({"blast__burst": "free-air"}, "no ground reflection"),
        ({"blast__method": "fortification", "blast__standoff": "40 ft"}, "far field"),
    ],
)
def test_a_broken_assumption_is_a_warning(settings, words):
    assert warned(loads_of(**settings), words) and not warned(loads_of(), words)


def test_a_plane_wave_reflects_exactly_and_clears_to_stagnation():
    case = {"plane_wave": {"peak": "30 kPa", "duration": "0.25 s", "shape": "triangle"}, "building": BOX}
    surfaces = surface_loads(case).surfaces
    front, stagnation = surfaces["front"], 30e3 + shock.dynamic_pressure(30e3)
    assert front.curve.peak == pytest.approx(67_304, rel=1e-4) and front["clearing_time"] < 0.1
    assert front.curve.at(0.1) == pytest.approx(stagnation * (1 - 0.1 / 0.25), rel=1e-3)
    assert surfaces["rear"].curve.arrival == pytest.approx(10 / shock.front_speed(30e3))


def test_a_spans_average_of_a_weak_triangle_is_the_closed_form():
    wave = plane_wave(Curve.triangle(10.0, 0.1))
    curve = plane_front_load(wave, Passing(0.0, 0.04 * wave.front_speed), []).curve
    assert (curve.peak, curve.duration, curve.impulse) == pytest.approx((8.0, 0.14, 0.5), rel=1e-3)


def test_a_record_saved_another_way_gives_the_same_loads(tmp_path):
    (tmp_path / "a.csv").write_text("time [s],pressure [Pa]\n0,0\n0.0005,20000\n0.0505,0\n")
    (tmp_path / "b.csv").write_text(
        "Gauge 3\r\n\r\nTime (ms);Pressure (kPa)\r\n0;0\r\n0,5;20\r\n50,5;0\r\n", "utf-16"
    )
    first, second = (
        surface_loads({"plane_wave": {"record": str(tmp_path / name)}, "building": BOX})
        .surfaces["front"]
        .curve
        for name in ("a.csv", "b.csv")
    )
    assert first.pressure == pytest.approx(second.pressure) and first.peak == pytest.approx(
        shock.reflected_pressure(20e3), rel=0.01
    )
    (tmp_path / "a.csv").write_text("time [s],pressure [Pa]\n0,0\n2,1\n1,0\n")
    with pytest.raises(InputError, match=r"row 4.*the time falls"):
        surface_loads({"plane_wave": {"record": str(tmp_path / "a.csv")}, "building": BOX})


def test_the_fortification_method_at_its_limits():
    never_clears = loads_of(
        "comparison-paper", blast__method="fortification", building__width="40 m", building__height="20 m"
    )
    front, rear = (never_clears.surfaces[name].curve for name in ("front", "rear"))
    assert front.impulse == pytest.approx(front.peak * front.duration / 2)
    assert rear.impulse == pytest.approx(never_clears.surfaces["roof"].curve.impulse * 2 / 3) and warned(
        never_clears, "capped"
    )
    # The two forms of the flow-around pressure meet near 4 kgf/cm2.
    short, general = (
        loads_of(blast__method="fortification", blast__standoff=f"{r} m", building__width="1 m").surfaces[
            "front"
        ]
        for r in (24.2, 23.6)
    )
    assert general["flow_around_pressure"] == pytest.approx(short["flow_around_pressure"], rel=0.15)


def test_compare_sets_the_methods_side_by_side_under_one_charge(examples, cli, tmp_path):
    found = cli("compare", examples / "comparison-paper.toml", "--json", "-o", tmp_path / "c").json
    front = found["surfaces"]["front"]
    assert front["fortification"]["peak_ratio"] == pytest.approx(
        front["fortification"]["peak"] / front["ufc"]["peak"]
    )
    assert front["fortification"]["peak"] == pytest.approx(0.43 * 98066.5, rel=0.03)
    assert (tmp_path / "c/plots/front.png").exists()
    far = compare(examples / "openings-paper.toml", {"blast.charge": "200 lb", "blast.safety_factor": 1.1})
    assert list(far["outside_range"]) == ["sadovsky"] and warned(far, "closed box")
    assert far["design_charge"] == pytest.approx(220 * POUND)


def test_a_second_shock_reflects_afresh():
    wave = plane_wave(Curve([0, 1e-4, 0.03, 0.06, 0.0601, 0.1], [0, 22e3, 0, 0, 42e3, 0]))
    curve = plane_front_load(wave, Facing(0.0, 0.0, 8.0, 4.0), []).curve
    assert curve.peak == pytest.approx(shock.reflected_pressure(42e3), rel=0.01)


@pytest.mark.parametrize("method", ["ufc", "sadovsky"])
def test_a_side_wall_turned_to_the_charge_is_loaded_and_warned_of_as_a_front_wall(method):
    turned = loads_of(
        blast__method=method,
        blast__angle="90 deg",
        blast__standoff="45 m",
        building__width="30 m",
        building__length="80 m",
    )
    square = loads_of(
        blast__method=method, blast__standoff="30 m", building__width="80 m", building__length="30 m"
    )
    assert turned.surfaces["left"].curve.pressure == pytest.approx(square.surfaces["front"].curve.pressure)
    assert warned(turned, "plane front")
    with pytest.raises(InputError, match="within the building's plan"):
        loads_of(blast__method=method, blast__angle="90 deg", building__width="100 m")


def test_a_long_wall_met_at_a_grazing_angle_is_warned_of():
    assert warned(loads_of(building__length="60 m", blast__angle="0.1 deg"), "building.strips")


def test_above_the_span_charts_the_suction_follows_the_free_field():
    roof, wave = loads_of(blast__standoff="20 m").surfaces["roof"].curve, free_field(6000 * POUND, 20.0)
    assert 0.5 < roof.negative_peak / wave.negative_incident_pressure < 2.5


def test_a_span_that_the_wave_crosses_is_refused():
    with pytest.raises(InputError, match=r"spans\.rear"):
        loads_of(building__spans__rear="1 m", blast__angle="-46 deg")
