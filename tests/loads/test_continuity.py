"""A building's loads change smoothly, but for the steps that docs/methods/building.md lists."""

from itertools import pairwise

import numpy as np
import pytest

from blast2fe.airblast.ufc import free_field
from blast2fe.api.cases import surface_loads
from tests.loads.helpers import FAULTS

SOURCES = {
    "ufc": ("blast", {}),
    "larger impulse": ("blast", {"reflected_impulse": "2-15"}),
    "sadovsky": ("blast", {"method": "sadovsky"}),
    "triangle": ("plane_wave", {"shape": "triangle"}),
    "friedlander": ("plane_wave", {"negative_phase": True}),
    "fortification": ("blast", {"method": "fortification"}),
}
OBLIQUE = [name for name in SOURCES if name != "fortification"]


def measures(source, angle=0.0, standoff=40.0, length=20.0, width=12.0, height=6.0, strips=1):
    table, keys = SOURCES[source]
    wave = {"charge": "500 kg", "standoff": f"{standoff} m"}
    if table == "plane_wave":
        wave = {"peak": f"{2000 / standoff} kPa", "duration": "30 ms"}
    sizes = {"length": f"{length} m", "width": f"{width} m", "height": f"{height} m", "strips": strips}
    loads = surface_loads({table: wave | keys | {"angle": f"{angle} deg"}, "building": sizes})
    curves = [load.curve for load in loads.surfaces.values()]
    return np.array([(c.peak, c.impulse, c.negative_peak + 1, c.negative_impulse + 1) for c in curves])


def greatest_jump(measure, low, high, halvings=12):
    """Halve the range, keeping the half that changes more: a step stays, and a slope shrinks away."""

    def change(one, other):
        return np.abs(np.log(one / other)).max()

    first, last = measure(low), measure(high)
    for _ in range(halvings):
        middle = measure(half := (low + high) / 2)
        if change(first, middle) > change(middle, last):
            high, last = half, middle
        else:
            low, first = half, middle
    return change(first, last)


def test_a_side_wall_keeps_its_impulse_as_it_turns_to_the_charge():
    def left(angle):
        return surface_loads(FAULTS / "box.toml", {"blast.angle": f"{angle} deg"}).surfaces["left"].curve

    assert left(0).impulse == pytest.approx(518, abs=0.5)
    assert left(1).impulse == pytest.approx(518, rel=0.01)
    turning = [left(angle) for angle in (0, 1, 3, 5, 10, 20, 30, 45, 60, 90)]
    assert (np.diff([curve.impulse for curve in turning]) > 0).all()
    assert min(curve.peak for curve in turning) == turning[0].peak
    assert turning[0].impulse > free_field(600.0, 50.0).incident_impulse


@pytest.mark.parametrize("source", OBLIQUE)
@pytest.mark.parametrize("strips", [1, 3])
def test_nothing_jumps_where_a_wall_changes_its_role(source, strips):
    for edge in (0, 45, -45, 90, -90):
        at_edge = measures(source, edge, strips=strips)
        for angle in (edge - 0.01, edge + 0.01):
            if abs(angle) <= 90:
                assert measures(source, angle, strips=strips) == pytest.approx(at_edge, rel=0.005)
    for edge, beside in ((0, 1), (0, -1), (90, 89), (-90, -89)):
        impulses = [measures(source, angle, strips=strips)[:, 1] for angle in (edge, beside)]
        assert impulses[1] == pytest.approx(impulses[0], rel=0.03)


@pytest.mark.parametrize("source", SOURCES)
def test_loads_are_continuous_in_angle_size_and_standoff(source):
    rng = np.random.default_rng(list(SOURCES).index(source))
    ranges = {"standoff": (36, 60), "length": (6, 25), "width": (6, 20), "height": (3, 9)}
    if source in OBLIQUE:
        ranges["angle"] = (-90, 90)
    for key, (low, high) in ranges.items():
        case = {name: rng.uniform(*limits) for name, limits in ranges.items()}
        edges = np.linspace(low, high, 7 if key == "angle" else 2)
        for ends in pairwise(edges):
            assert (
                greatest_jump(lambda x, key=key, case=case: measures(source, **case | {key: x}), *ends) < 0.01
            )


def test_the_search_finds_the_step_of_the_drag_coefficient():
    def roof(standoff):
        return measures("ufc", standoff=standoff, length=1.0)[1]

    assert greatest_jump(roof, 15.2, 16.8) > 0.05


def test_a_wall_keeps_a_front_walls_suction_until_nearly_edge_on():
    for angle in (50, 60, 80, 85):
        front = surface_loads(FAULTS / "box.toml", {"blast.angle": f"{angle} deg"}).surfaces["front"]
        assert front.curve.negative_impulse == pytest.approx(front["negative_impulse"])
        assert front.curve.negative_peak == pytest.approx(front["negative_pressure"])


def test_clearing_is_continuous_in_a_plane_waves_shape():
    def impulse(decay):
        shape = {"plane_wave.shape": "friedlander", "plane_wave.decay": float(decay)}
        return surface_loads(FAULTS / "control-room.toml", shape).surfaces["front"].curve.impulse

    assert impulse(0.001) == pytest.approx(4505, rel=1e-3)
    falls = -np.diff(np.log([impulse(decay) for decay in np.arange(0.01, 1.1, 0.02)]))
    assert falls.min() > 0 and falls.max() < 0.012
