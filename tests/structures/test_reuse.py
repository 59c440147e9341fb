"""What `loads` works out is reused by the models and the response, but only while it still holds."""

from dataclasses import fields, replace
from unittest.mock import Mock

import pytest

from blast2fe.case.read import read_case
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.resources import EXAMPLES
from blast2fe.response import static_check
from blast2fe.structures.building import kind as building
from blast2fe.structures.buried import kind as buried
from blast2fe.structures.tower import kind as tower

SHELTER = {"static": {}, "buried.models": ["shelter"], "analysis.mesh_size": "2 m"}


@pytest.fixture
def counted(monkeypatch):
    def count(module, name):
        monkeypatch.setattr(module, name, spy := Mock(wraps=getattr(module, name)))
        return spy

    return count


def house(**static):
    sizes = {"length": "6 m", "width": "6 m", "height": "3 m"}
    blast = {"charge": "500 kg", "standoff": "40 m", "method": "fortification"}
    return read_case({"blast": blast, "building": sizes, "static": static, "analysis": {"mesh_size": "3 m"}})


def plain(loads):
    return LoadSet(**{entry.name: getattr(loads, entry.name) for entry in fields(LoadSet)})


def static_part(models):
    return {name: (m.static_pressures, m.static_forces, m.warnings) for name, m in models.items()}


def test_a_buildings_panels_are_checked_once(counted):
    case, panels = house(), counted(static_check, "elastic_load")
    loads = building.loads(case)
    models = building.models(case, loads)
    assert panels.call_count == 5
    assert static_part(building.models(case, plain(loads))) == static_part(models)
    assert panels.call_count == 10


@pytest.mark.parametrize("is_gauged", [True, False])
def test_a_replaced_curve_gets_its_own_static_load(is_gauged):
    case = house(states=["Ia"])
    loads = building.loads(case)
    before = building.models(case, loads)["static-Ia"].static_pressures
    loads.surfaces["front"] = SurfaceLoad(loads.surfaces["front"].curve.scaled(2.0))
    loads.is_gauged = is_gauged
    after = building.models(case, loads)["static-Ia"].static_pressures
    ratios = {old.surface: new.pressure / old.pressure for old, new in zip(before, after, strict=True)}
    assert ratios == pytest.approx({"front": 2, "rear": 1, "left": 1, "right": 1, "roof": 1})


def test_another_cases_static_check_is_not_reused():
    loads = building.loads(house(factor_ia=1.0))
    front = building.models(house(factor_ia=2.0), loads)["static-Ia"].static_pressures[0]
    assert front.pressure == pytest.approx(2 * loads.surfaces[front.surface].curve.peak)


def test_a_shelters_column_and_panels_are_solved_once(counted):
    case = read_case(EXAMPLES / "buried-shelter.toml", SHELTER)
    columns, panels = counted(buried, "analyse"), counted(static_check, "plastic_load")
    loads = buried.loads(case)
    models, response = buried.models(case, loads), buried.respond(case, False, loads)
    assert (columns.call_count, panels.call_count) == (1, 3)
    assert static_part(buried.models(case, plain(loads))) == static_part(models)
    assert response.to_dict() == buried.respond(case, diagrams=False).to_dict()


@pytest.mark.parametrize("example", ["reference", "blast"])
def test_a_towers_modes_and_loads_are_found_once(example, counted):
    case = read_case(EXAMPLES / f"tower-{example}.toml")
    towers, waves, winds = (counted(tower, name) for name in ("build_tower", "blast_loads", "static_wind"))
    loads = tower.loads(case)
    models, response = tower.models(case, loads), tower.respond(case, loads)
    assert (towers.call_count, waves.call_count, winds.call_count) == (1, example == "blast", 0)
    assert static_part(tower.models(case, replace(plain(loads), data={}))) == static_part(models)
    assert response.to_dict() == tower.respond(case).to_dict()


def test_a_towers_response_keeps_the_empirical_wave_beside_a_flow_solution():
    case = read_case(EXAMPLES / "tower-blast.toml")
    loads = tower.loads(case)
    for name, load in loads.surfaces.items():
        loads.surfaces[name] = SurfaceLoad(load.curve.scaled(2.0))
    assert tower.respond(case, loads).to_dict() == tower.respond(case).to_dict()
