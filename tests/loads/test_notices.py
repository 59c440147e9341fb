import numpy as np
import pytest

from blast2fe import free_field, json_schema
from blast2fe.api.cases import compare, surface_loads
from blast2fe.api.wave import wave
from blast2fe.resources import EXAMPLES
from tests.loads.helpers import FAULTS, codes, loads_of


def test_ordinary_closed_buildings_get_nothing_unsafe_and_one_approximate_code():
    rng, plane = np.random.default_rng(3), 0
    for _ in range(120):
        charge = np.exp(rng.uniform(np.log(20), np.log(5000)))
        length, width, height = rng.uniform((5, 5, 3), (40, 30, 12))
        standoff, angle = (
            rng.uniform(3, 30) * np.cbrt(charge),
            rng.choice([0, rng.uniform(-np.pi, np.pi) / 2]),
        )
        # The method's plane front, from the plan: no far corner of a facing wall is a tenth further off.
        source = standoff * np.array([-np.cos(angle), abs(np.sin(angle)), 0])
        walls = [((0, 0, 0), (0, -width / 2, height))]
        walls += [((length / 2, width / 2, 0), (length, width / 2, height))] * bool(angle)
        ranges = np.linalg.norm(np.array(walls) - source, axis=-1)
        if (ranges[:, 1] > 1.09 * ranges[:, 0]).any() or standoff + length > 39 * np.cbrt(charge):
            continue
        loads = surface_loads(
            {
                "blast": {"charge": f"{charge} kg", "standoff": f"{standoff} m", "angle": f"{angle} rad"},
                "building": {"length": f"{length} m", "width": f"{width} m", "height": f"{height} m"},
            }
        )
        assert not codes(loads, "unsafe") and codes(loads, "approximate") <= {"chart-continued"}
        plane += 1
    assert plane > 60


@pytest.mark.parametrize(
    ("settings", "code", "level"),
    [
        ({"blast__standoff": "30 ft"}, "pressure-above-method", "unsafe"),
        ({"blast__burst": "free-air"}, "no-ground-reflection", "unsafe"),
        ({"blast__burst": "air", "blast__height": "90 ft"}, "mach-stem-low", "unsafe"),
        ({"blast__burst": "air", "blast__height": "200 ft"}, "mach-stem-low", "unsafe"),
        ({"blast__burst": "air", "blast__height": "30 ft"}, "air-burst-charts-coarse", "note"),
        ({"blast__standoff": "35 ft", "blast__charge": "100 lb"}, "front-not-plane", "approximate"),
        ({"blast__angle": "45 deg", "building__width": "50 m"}, "near-end-underloaded", "unsafe"),
        ({"blast__angle": "45 deg", "building__width": "25 m"}, "near-end-light", "note"),
        ({"blast__span_charts": "hold", "building__spans__roof": "1 ft"}, "span-charts-held", "unsafe"),
        ({"blast__method": "fortification", "blast__standoff": "25 ft"}, "fortification-too-close", "unsafe"),
        (
            {"blast__method": "fortification", "blast__standoff": "600 m"},
            "fortification-too-far",
            "approximate",
        ),
        ({"blast__method": "fortification"}, "no-negative-phase", "note"),
        ({"blast__method": "sadovsky"}, "no-negative-phase", "note"),
    ],
)
def test_a_limit_of_the_method_has_its_notice(settings, code, level):
    assert code in codes(loads_of(**settings), level) and code not in codes(loads_of())


def test_ordinary_oblique_buildings_get_nothing_unsafe():
    rng = np.random.default_rng(4)
    for _ in range(60):
        charge, (length, width, height) = rng.uniform(100, 2000), rng.uniform((6, 6, 3), (30, 30, 8))
        standoff = max(length, width) * rng.uniform(2, 3) + 2 * height + min(length, width)
        angle = rng.choice([3, 10, 20, 45, 70, 85]) * rng.choice([-1, 1])
        loads = surface_loads(
            {
                "blast": {"charge": f"{charge} kg", "standoff": f"{standoff} m", "angle": f"{angle} deg"},
                "building": {"length": f"{length} m", "width": f"{width} m", "height": f"{height} m"},
            }
        )
        assert not codes(loads, "unsafe") and codes(loads, "approximate") <= {"chart-continued"}


def near_end_text(settings):
    found = surface_loads(FAULTS / "box.toml", settings).notices
    return "".join(notice for notice in found if notice.code == "near-end-underloaded")


def test_an_underloaded_wall_is_named_and_strips_cure_a_side_wall():
    long = {"blast.angle": "45 deg", "building.length": "70 m"}
    assert "left wall" in near_end_text(long) and "building.strips" in near_end_text(long)
    assert not near_end_text(long | {"building.strips": 20})
    wide = near_end_text({"blast.angle": "45 deg", "building.width": "45 m", "building.strips": 4})
    assert "front wall" in wide and "blast2fe apply" in wide and "strips" not in wide


def test_strips_cure_a_long_walls_low_peak():
    long = {"blast.angle": "35 deg", "building.length": "80 m"}
    whole, cut = (surface_loads(FAULTS / "box.toml", long | {"building.strips": n}) for n in (1, 20))
    assert {"front-not-plane", "span-average"} <= codes(whole)
    assert not {"front-not-plane", "span-average"} & codes(cut)


def test_the_smaller_reflected_impulse_is_no_default_and_is_noted_on_a_member():
    assert "default" not in json_schema()["$defs"]["BlastSection"]["properties"]["reflected_impulse"]
    smaller, code = {"blast.reflected_impulse": "2-194"}, "smaller-reflected-impulse"
    assert code in codes(surface_loads(FAULTS / "wall-impulse.toml", smaller), "note")
    assert code not in codes(surface_loads(FAULTS / "wall-impulse.toml"))
    assert code not in codes(surface_loads(FAULTS / "box.toml", smaller))


def test_free_field_names_at_the_call_what_the_charts_do_not_give():
    close = free_field(1, [0.1, 1])
    assert any("no duration or wavelength" in notice for notice in close.notices)
    assert (close.incident_pressure > 0).all()
    assert "close-in-values-missing" not in codes(free_field(1, 1))


def test_past_the_end_of_figure_2_13_a_tall_mach_stem_is_no_danger():
    far = {"blast__burst": "air", "blast__height": "90 ft", "blast__standoff": "400 ft"}
    assert "mach-stem-low" not in codes(loads_of(**far))
    assert "mach-stem-low" in codes(loads_of(**far, building__height="60 ft"))


def test_a_free_air_burst_is_unsafe_for_a_member_loaded_side_on():
    slab = {"member.type": "slab"}
    assert not codes(surface_loads(FAULTS / "wall-impulse.toml", slab), "unsafe")
    in_air = surface_loads(FAULTS / "wall-impulse.toml", slab | {"blast.burst": "free-air"})
    assert codes(in_air, "unsafe") == {"no-ground-reflection"}


@pytest.mark.parametrize(
    ("settings", "code", "level"),
    [
        ({"blast__angle": "-40 deg"}, "interior-angle-ignored", "unsafe"),
        ({"blast__angle": "3 deg"}, "interior-taken-head-on", "note"),
        (
            {"building__length": "14 ft", "blast__charge": "300 lb", "blast__standoff": "60 ft"},
            "interior-loads-too-light",
            "unsafe",
        ),
        ({"blast__standoff": "90 ft"}, "interior-loads-too-light", "unsafe"),
        ({"building__height": "25 ft"}, "interior-loads-too-light", "unsafe"),
        ({"building__width": "40 ft"}, "interior-charts-held", "approximate"),
    ],
)
def test_a_limit_of_the_interior_charts_has_its_notice(settings, code, level):
    assert code in codes(loads_of("ufc-2a-11", building__beyond_interior_charts=True, **settings), level)
    assert not codes(loads_of("ufc-2a-11"), "unsafe")


def test_what_the_model_leaves_out_of_a_wall_with_openings_is_unsafe():
    def unsafe(room=None, **second):
        windows = [{"left": f"{left} m", "width": "1.5 m", "height": "2 m"} for left in (1, 5)]
        sizes = {"length": "9 m", "width": "8 m", "height": "4 m", "beyond_interior_charts": True}
        building = sizes | {"openings": [windows[0], windows[1] | second], "room": room or {}}
        blast = {"charge": "500 kg", "standoff": "35 m"}
        return codes(surface_loads({"blast": blast, "building": building}), "unsafe")

    assert not unsafe()
    assert unsafe(fails_after="2 ms") == {"cover-load-left-out"}
    assert unsafe({"width": "4 m"}) == {"rooms-not-loaded"}


def test_vents_follow_the_angle_with_no_notice():
    head_on, oblique = (
        loads_of("ufc-2a-12", plane_wave__angle=angle, building__vent_surface="front")
        for angle in ("0 deg", "90 deg")
    )
    assert oblique.surfaces["roof_inside"].curve.peak < 0.95 * head_on.surfaces["roof_inside"].curve.peak
    assert not codes(oblique, "unsafe")


def test_compare_keeps_each_methods_codes():
    found = compare(EXAMPLES / "ufc-2a-10.toml", {"blast.burst": "free-air"})
    assert {"no-ground-reflection", "method-outside-range"} <= codes(found)
    assert "uncoded" not in codes(found)


def test_an_approximate_wave_passes_strict():
    assert codes(wave("1 kg", "30 m", strict=True)) == {"chart-continued"}
