"""The roof's oscillator as part of the box's frame."""

from dataclasses import replace

import pytest

from blast2fe.model import Static, StaticPressure
from blast2fe.response.element import Element, Strip
from blast2fe.response.frame import end_moments, framed_roof
from blast2fe.structures.buried import kind as buried
from tests.structures.buried.cases import built, case, solve
from tests.structures.buried.helpers import SHELTER

FIXED = ("fixed", "fixed")


@pytest.mark.parametrize(("spans", "on_pins"), [(1, 0), (2, 1 / 8), (3, 1 / 10)])
def test_stiff_walls_clamp_the_roof_and_slender_ones_pin_it(spans, on_pins):
    assert end_moments(spans, 0.0, 0.0) == pytest.approx((1 / 12, 1 / 12))
    assert end_moments(spans, 1e12, 0.0) == pytest.approx((0, on_pins), abs=1e-9)


def test_a_weak_wall_lowers_the_collapse_load():
    roof = Element(3.0, 1.0, FIXED, 750.0, Strip(1e7, sagging=300e3, hogging=500e3))
    framed = framed_roof(roof, Strip(1e7, sagging=100e3, hogging=200e3), SHELTER, 0.0)
    assert framed.resistance.ultimate == pytest.approx(8 * (200e3 + 300e3) / 9)
    assert framed.rebound.ultimate == pytest.approx(8 * (100e3 + 500e3) / 9)


def test_the_examples_roof_hinges_in_its_thinner_wall():
    result = buried.respond(case(example="shelter"))
    wall = buried.respond(case("buried.roof_thickness=300 mm", example="shelter"))["span_capacity"]
    assert result["resistance"] == pytest.approx(4 * (wall + 3 * result["span_capacity"]) / 6**2)
    middle, corner = result["reactions"]["end"]["peak"], result["reactions"]["start"]["peak"]
    assert middle > 1.15 * corner


@pytest.mark.needs("opensees")
@pytest.mark.parametrize(("spans", "wall_share"), [(1, 0.0), (2, 0.3), (3, 0.3)])
def test_the_frame_is_as_stiff_as_a_long_shell_model(spans, wall_share, tmp_path):
    sizes = [f"buried.width={3 * spans} m", f"buried.spans={spans}", "buried.length=15 m", "buried.poisson=0"]
    thin = ["buried.thickness=0.1 m", "buried.wall_thickness=0.07 m", "analysis.mesh_size=0.375 m"]
    loads, model = built("shelter", *sizes, *thin)
    pressures = [
        StaticPressure(load.surface, 1e3 * (wall_share if load.surface.startswith("wall") else 1))
        for load in model.pressures
    ]
    static = replace(model, analysis=Static(), gravity=False, pressures=[], static_pressures=pressures)
    sag = -solve(static, "opensees", tmp_path).displacement["roof"][-1, 2]
    clamped = Element(3.0, 1.0, FIXED, 250.0, Strip(30e9 * 0.1**3 / 12))
    framed = framed_roof(clamped, Strip(30e9 * 0.07**3 / 12), loads.analysis.shelter, wall_share)
    assert sag == pytest.approx(1e3 / framed.resistance.stiffness, rel=0.06)
    assert sag > 1.4e3 / clamped.resistance.stiffness
