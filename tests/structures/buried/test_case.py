"""A buried case from its file to its curves, its code check and its errors."""

import math

import numpy as np
import pytest

from blast2fe.case.sections.soil import SoilSection
from blast2fe.errors import InputError
from blast2fe.ground.buried import FLOOR
from blast2fe.resources import EXAMPLES
from blast2fe.structures.buried import kind as buried
from tests.structures.buried.cases import both_layers, case, loads

REFERENCE = EXAMPLES / "buried-reference.toml"


def roof_peak(*settings):
    return loads(*settings, example="nonlinear").surfaces["roof"].curve.peak


def test_loads_prints_the_three_surfaces_and_the_stress_field(cli):
    result = cli("loads", REFERENCE, "--json").json
    assert list(result["surfaces"]) == ["roof", "floor", "wall"]
    roof, field = result["surfaces"]["roof"], result["free_field"]
    assert roof["parameters"]["contact_stress"] == result["contact_stress"]["roof"]["peak"] < roof["peak"]
    assert np.shape(field["stress"]) == (len(field["depth"]), len(field["time"]))
    assert (np.diff(field["peak"]) < 0).all()
    assert result["convergence"]["converged"]
    # All of the surface's impulse passes each depth.
    assert result["surfaces"]["wall"]["impulse"] == pytest.approx(0.9 * 300e3 * 0.05 / 2, rel=0.002)


def test_the_curves_are_thinned_without_changing_them():
    result = loads()
    solution, curve = result.analysis.solution, result.surfaces["floor"].curve
    assert len(curve.time) < len(solution.through.time) / 2
    assert abs(curve.at(solution.through.time) - solution.design("floor"))[:-1].max() < 1e-3 * curve.peak


def test_the_contact_stress_can_be_the_curve():
    roof = loads("buried.slab_pressure=contact").surfaces["roof"]
    assert roof.curve.peak == roof["contact_stress"] < roof["design_pressure"]


def test_time_counts_from_the_detonation():
    early, late = loads(), loads("plane_wave.arrival=1 s", "analysis.end_time=1.12 s")
    for name, load in early.surfaces.items():
        assert late.surfaces[name]["peak_time"] == pytest.approx(1 + load["peak_time"], abs=1e-3)
        assert late.surfaces[name].curve.peak == pytest.approx(load.curve.peak, rel=1e-3)


@pytest.mark.parametrize("method", ["ufc", "fortification", "sadovsky"])
def test_any_blast_method_drives_the_column(method):
    result = loads(f"blast.method={method}", example="water-table")
    assert result["parameters"]["arrival"] < result.surfaces["roof"].curve.arrival
    assert 0.5 < result.surfaces["roof"]["contact_stress"] / result["parameters"]["incident_pressure"] < 2


def test_the_parameter_studies_go_as_the_independent_solution_does():
    nonlinear = roof_peak()
    assert nonlinear / roof_peak(*both_layers(exponent=1)) == pytest.approx(0.89, abs=0.005)
    assert roof_peak("soil.layers.1.exponent=1.08") < nonlinear < roof_peak("soil.layers.1.exponent=0.72")
    assert (
        nonlinear
        < roof_peak("soil.layers.1.viscosity=147 kPa*s")
        < roof_peak("soil.layers.1.viscosity=1470 kPa*s")
    )


def test_the_water_table_splits_a_layer_and_saturates_what_is_below():
    dry, wet, deep = case("soil.water_table=5 m", "soil.layers.1.saturated=true").soil.site().layers
    assert (dry.bottom, wet.top, wet.bottom) == (5, 5, 6)
    assert (dry.lateral_coefficient, wet.lateral_coefficient) == (0.9, 1)
    assert 1500 < wet.speed(1e5) < 1800
    assert deep.modulus == 38e6


def test_saturated_soil_presses_on_the_walls_with_the_whole_vertical_stress():
    same = both_layers(saturated_modulus="38 MPa", saturated_density="1900 kg/m^3")
    wet, dry = (loads(*settings).surfaces["wall"].curve for settings in (["soil.water_table=0 m", *same], []))
    assert wet.peak == pytest.approx(dry.peak / 0.9, rel=1e-6)


def test_a_typical_soil_fills_in_what_is_not_given():
    layers = [{"type": "Dense, saturated sand", "thickness": "10 ft"}, {"type": "granite", "bottom": "9 m"}]
    sand, rock = SoilSection.model_validate({"layers": layers, "water_table": "0 m"}).site().layers
    assert (sand.density, sand.speed(1e5), sand.lateral_coefficient) == pytest.approx(
        (2159, 914.4, 1), rel=1e-3
    )
    assert (rock.top, rock.speed(1e5)) == pytest.approx((3.048, 3962.4))


def test_a_layer_boundary_a_hair_from_the_floor_leaves_no_sliver():
    result = loads("soil.layers.0.thickness=19.686 ft")
    assert min(result.analysis.solution.column.cell_sizes) > 0.01


def test_saturated_ground_doubles_the_acceleration():
    dry, wet = (loads(f"soil.layers.0.saturated={flag}")["ground_shock"] for flag in ("false", "true"))
    assert dry["vertical"]["velocity"] == pytest.approx(300e3 / math.sqrt(1900 * 38e6))
    assert wet["vertical"]["acceleration"] == pytest.approx(2 * dry["vertical"]["acceleration"])


def test_in_deep_soil_the_floor_settles_as_the_standard_says_the_ground_does():
    result = loads("soil.base=non-reflecting", "analysis.end_time=0.8 s")
    shock, settled = result["ground_shock"], result.analysis.solution.through.displacement[-1, FLOOR]
    assert settled == pytest.approx(shock["vertical"]["displacement"], rel=0.01)
    assert shock["floor"]["displacement"] > settled


def test_compare_sets_the_code_beside_the_column(cli):
    result = cli("compare", EXAMPLES / "buried-shelter.toml", "--json").json
    roof, wall = result["surfaces"]["roof"], result["surfaces"]["wall"]
    assert (roof["code_peak"], wall["code_peak"]) == pytest.approx((100e3, 50e3))
    assert result["triangle_duration"] == pytest.approx(0.65 * 0.25)
    # The dissertation's coupled model gives pressures close to the code's.
    assert (roof["contact_stress"], wall["column_peak"]) == pytest.approx((100e3, 50e3), rel=0.15)
    assert 1.5 < roof["code_static_Ia"] / 100e3 < 2


def test_a_tabulated_dynamic_factor_replaces_the_computed_one():
    rows = buried.compare(case("static.factor_ia=1.2", "soil.water_table=0 m", example="shelter"))["surfaces"]
    assert [row["code_static_Ia"] for row in rows.values()] == pytest.approx([120e3] * 3)


def test_the_elastic_roof_deflects_as_duhamels_integral_says():
    curve, time = loads().surfaces["roof"].curve, np.arange(0, 0.12, 2e-5)
    stiffness, mass = 384 * 30e9 * 0.3**3 / 12 / (5 * 3**4), 0.78 * 2500 * 0.3
    circular = math.sqrt(stiffness / mass)
    moved = np.convolve(curve.at(time), np.sin(circular * time))[: len(time)] * 2e-5 / (mass * circular)
    assert buried.respond(case("analysis.gravity=false"))["peak_deflection"] == pytest.approx(
        moved.max(), rel=0.01
    )


def test_the_roof_carries_its_cover_first(cli):
    result = cli("respond", EXAMPLES / "buried-shelter.toml", "--json").json
    assert result["dead_load"] == pytest.approx(9.80665 * (1700 * 2.2 + 2500 * 0.4))
    assert result["verdict"] == "pass"
    strict = buried.respond(case("buried.limits.deflection=5 mm", example="shelter"))
    assert strict["verdict"] == "fail"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ([*both_layers(viscosity="0 Pa*s"), "buried.cell_size=50 mm"], "have not settled"),
        (["analysis.end_time=33 ms"], "before the roof and floor and wall load has peaked"),
        (["plane_wave.duration=5 ms"], "not loaded evenly"),
        (["buried.length=4 m"], "also span lengthwise"),
        ([*both_layers(exponent=2.5), "analysis.end_time=0.5 s"], "assumes small strains"),
        (
            [
                *both_layers(modulus="4 GPa", viscosity="120 kPa*s"),
                *("buried.cover=1.5 m", "buried.width=4.5 m", "buried.length=9 m"),
                *("soil.tension=false", "soil.base=non-reflecting", "buried.cell_size=0.25 m"),
                *("plane_wave.shape=friedlander", "plane_wave.duration=0.8 s", "analysis.end_time=1 s"),
            ],
            "strikes it again",
        ),
        ([], "before the echo from the fixed base"),
        (["plane_wave.duration=0.2 s"], "before the wave has passed the floor, at about 0.242 s"),
        (["soil.layers.0.viscosity=14.7 MPa*s"], "viscosity of soil_1 is 387 ms times its modulus"),
        (["soil.layers.1.saturated_modulus=1 GPa"], "soil.layers.1.saturated_modulus is not used"),
        (
            ["soil.water_table=0 m", "buried.cover=0.2 m", "buried.height=6 m", "buried.thickness=0.1 m"],
            "floats",
        ),
        (["plane_wave.shape=friedlander", "plane_wave.negative_phase=true", "soil.tension=false"], "suction"),
    ],
)
def test_doubtful_results_are_flagged(settings, words):
    assert any(words in warning for warning in loads(*settings).warnings)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (["soil.layers.1.top=7 m"], "leaves a gap under the layer above"),
        (["soil.layers.1.top=5 m"], "overlaps"),
        (["soil.layers.0.top=1 m"], "gap under the ground surface"),
        (["soil.layers.1.bottom=20 m"], "thickness and bottom disagree"),
        (["buried.cover=40 m"], "the last layer ends at 36 m"),
        (["buried.cover=34 m"], "the last layer ends at 36 m"),
        (["buried.cover=0.1 m"], "stands out of the ground"),
        (["buried.thickness=3 m"], "no room inside"),
        (["buried.modulus=30 MPa"], "modulus is 0.03 GPa"),
        (["buried.density=2.5 kg/m^3"], "density is 2.5 kg/m^3"),
        (["buried.length=2 m"], "swap length and width"),
        (["soil.layers.0.density=1.9 kg/m^3"], "no soil's or rock's"),
        (["soil.layers.0.modulus=38 Pa"], "check the number and its unit"),
        (["soil.layers.0.modulus=-38 MPa"], "greater than zero"),
        (["soil.layers.0.viscosity=-1 Pa*s"], "not be negative"),
        (["soil.layers.0.exponent=0"], "exponent"),
        (["soil.layers.0.lateral_coefficient=1.5"], "lateral_coefficient"),
        (["soil.layers.0.friction_angle=80 deg"], "friction_angle"),
        (["soil.layers.0.type=lose-dry-sand"], "did you mean 'loose-dry-sand'"),
        (["soil.layers.0.modulus=0.1 MPa"], "would strain the soil"),
        (["analysis.end_time=10 ms"], "before the wave reaches the roof"),
        (["buried.cell_size=0.01 mm"], "larger buried.cell_size"),
    ],
)
def test_bad_input_gets_one_message_and_no_output(cli, tmp_path, settings, words):
    outcome = cli("run", REFERENCE, "-o", tmp_path / "out", *(f"--set={setting}" for setting in settings))
    assert outcome.code == 2
    assert words in " ".join(outcome.err.split())
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("setting", "words"),
    [("blast.burst=free-air", "no ground reflection"), ("blast.standoff=30 m", "through the ground itself")],
)
def test_a_doubtful_charge_is_flagged(setting, words):
    assert loads(example="water-table").warnings == []
    assert any(words in warning for warning in loads(setting, example="water-table").warnings)


def test_a_roof_that_cannot_carry_its_cover_is_an_error():
    with pytest.raises(InputError, match="roof cannot carry"):
        buried.respond(case("buried.spans=1", "buried.slab_ends=pinned", example="shelter"))
