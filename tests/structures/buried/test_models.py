"""The three levels of model, checked without a solver."""

from importlib import import_module

import numpy as np
import pytest

from blast2fe.model import Soil, Static
from blast2fe.solvers.deck import DeckOptions
from blast2fe.structures.buried import kind as buried
from blast2fe.units import unit_system
from tests.structures.buried.cases import built, case


def test_the_shelter_carries_the_curves_over_its_whole_outside():
    loads, model = built("shelter", example="shelter")
    mesh, impulses = model.mesh, model.impulses()
    assert impulses["roof"] == pytest.approx([0, 0, -144 * loads.surfaces["roof"].curve.impulse])
    assert impulses["floor"] == pytest.approx([0, 0, 144 * loads.surfaces["floor"].curve.impulse])
    on_walls = 0.0
    for load in model.pressures[2:]:
        faces = mesh.surfaces[load.surface]
        areas = faces.area_vectors(mesh.points)
        assert ((areas * faces.centres(mesh.points)).sum(axis=1) > 0).all()
        on_walls += np.linalg.norm(areas, axis=1).sum() * load.curve.impulse
    assert on_walls == pytest.approx(48 * 3.45 * loads.surfaces["wall"].curve.impulse, rel=0.005)
    bands = [load for load in model.pressures if load.surface.startswith("wall_front")]
    assert (np.diff([load.curve.arrival for load in bands]) > 0).all()
    # Each wall has its own surfaces, so that the decks' audit sees their sign and size.
    push = 12 * 3.45 * loads.surfaces["wall"].curve.impulse
    for wall, inward in {"front": (1, 0), "rear": (-1, 0), "right": (0, 1), "left": (0, -1)}.items():
        total = sum(impulse for name, impulse in impulses.items() if name.startswith(f"wall_{wall}"))
        assert total == pytest.approx(push * np.array([*inward, 0]), rel=0.005, abs=1e-6)
    assert (mesh.points[mesh.block("wall_inner").nodes, 1] == 0).all()


def test_the_column_has_the_mass_of_its_soil_and_structure():
    _, model = built("column")
    per_area = 1900 * (34 - 0.045 / 2) + 2 * 2500 * 0.3 / 2 + 2 * 2500 * 0.3 * 2 / 3
    assert sum(mass.mass for mass in model.masses) == pytest.approx(18 * per_area, rel=1e-3)
    assert model.impulses()["ground_surface"] == pytest.approx([0, 0, -18 * 7500])


def test_the_block_is_layered_soil_round_the_shelter():
    _, model = built("block", "soil.water_table=5 m", "soil.layers.1.friction_angle=38 deg")
    volumes = {
        block.part: np.ptp(model.mesh.points[block.nodes], axis=1).prod(axis=1).sum()
        for block in model.mesh.blocks
        if block.shape == "hex8"
    }
    assert volumes == pytest.approx({"soil_1": 108 * 5 - 18, "soil_1_wet": 108 - 18, "soil_2_wet": 108 * 3})
    lower = model.sections["soil_2_wet"].material
    assert isinstance(lower, Soil)
    assert np.degrees(lower.friction_angle) == pytest.approx(38)
    assert model.gravity
    assert [boundary.surface for boundary in model.absorbing] == ["base"]
    assert np.isin(model.mesh.block("roof").nodes, model.mesh.block("soil_1").nodes).all()


@pytest.mark.parametrize("arrival", [0, 0.003, 0.05])
def test_the_wave_sweeps_over_the_ground_at_its_front_speed(arrival):
    _, model = built("block", f"plane_wave.arrival={arrival} s")
    mesh = model.mesh
    places = [mesh.surfaces[load.surface].centres(mesh.points)[0, 0] for load in model.pressures]
    arrivals = [load.curve.arrival for load in model.pressures]
    shock_speed = 340.3 * np.sqrt(1 + 6 / 7 * 300 / 101.325)
    assert np.diff(places) / np.diff(arrivals) == pytest.approx(shock_speed, rel=1e-3)
    assert arrivals[0] == pytest.approx(max(arrival + places[0] / shock_speed, 0), abs=1e-5)
    assert sum(model.impulses().values()) == pytest.approx([0, 0, -108 * 7500])


def test_the_block_has_a_fixed_base_only_where_it_reaches_one():
    _, model = built("block", "soil.layers.1.thickness=2 m", "buried.block.sides=absorbing")
    assert [(support.node_set, support.dofs) for support in model.supports] == [("base", (1, 2, 3))]
    assert [boundary.surface for boundary in model.absorbing] == ["ends", "sides"]
    assert any("drain the free field" in warning for warning in model.warnings)


def test_a_default_block_stays_affordable_and_says_when_it_blunts_the_pulse():
    _, model = built("block", "blast.charge=20 kg", "blast.standoff=10 m", example="water-table")
    assert model.mesh.element_count < 40_000
    assert any("will blunt a pulse" in warning for warning in model.warnings)


def test_a_slow_block_says_so():
    assert any("verify --model" in warning for warning in built("block")[1].warnings)
    assert not any("verify --model" in w for w in built("block", "analysis.time_step=4 ms")[1].warnings)


def test_static_models_add_the_codes_loads_to_the_grounds():
    read = case(
        "static.factor_ia=1.2", "static.debris_weight=50 kPa", 'buried.models=["shelter"]', example="shelter"
    )
    models = buried.models(read, buried.loads(read))
    assert list(models) == ["shelter", "static-Ia", "static-Ib", "static-debris"]
    ground, total = (
        {p.surface: p.pressure for p in models[name].static_pressures} for name in list(models)[:2]
    )
    added = {name: total[name] - ground[name] for name in ground}
    assert added == pytest.approx({name: 60e3 if name.startswith("wall") else 120e3 for name in ground})
    assert models["static-Ia"].analysis == Static()


@pytest.mark.parametrize("solver", ["lsdyna", "abaqus", "calculix", "opensees"])
@pytest.mark.parametrize("level", ["shelter", "column", "block"])
def test_every_level_reads_back_from_every_solvers_deck(level, solver, tmp_path):
    _, model = built(level, "soil.layers.0.exponent=0.9", "soil.base=non-reflecting")
    units = unit_system("mm-t-s")
    import_module(f"blast2fe.solvers.{solver}.deck").write(model, DeckOptions(units), tmp_path)
    found = import_module(f"blast2fe.solvers.{solver}.readback").impulses(tmp_path, units)
    for name, impulse in model.impulses().items():
        assert found[name] == pytest.approx(impulse, rel=1e-3, abs=1.0)
