"""Results as typed mappings, and numbers as SI."""

import json
import pickle
import re
from collections.abc import Mapping
from types import UnionType
from typing import Union, get_args, get_origin, get_type_hints, is_typeddict

import numpy as np
import pytest

import blast2fe
from blast2fe.findings import Item
from blast2fe.loads.methods import METHODS
from blast2fe.resources import EXAMPLES
from blast2fe.solvers.table import SOLVERS
from scripts import api_reference

WALL, BOX, TOWER = (EXAMPLES / f"{name}.toml" for name in ("member-wall", "ufc-2a-10", "tower-blast"))
FEW = {"reliability.samples": 50, "reliability.fragility": []}
BURIED, WIND, HOUSE = (EXAMPLES / name for name in ("buried-reference.toml", "tower-wind.toml", "house.k"))
RANDOM = EXAMPLES / "reliability-wall.toml"
BLAST = {"units": "mm-t-s", "charge": 100, "at": np.array([0, -20000, 0])}


def verified():
    """With a made-up solver, so that there are runs to compare on any machine."""

    class Still(type(blast2fe.solver("calculix"))):
        name = "still"

        def is_installed(self):
            return True

        def run(self, folder, units, progress=None):
            moved = {"middle": np.ones((2, 3))}
            return blast2fe.SolverResults(time=np.arange(2.0), displacement=moved)

    blast2fe.register_solver(Still())
    try:
        return [blast2fe.verify(blast2fe.run(WALL, "out", {"export.solvers": "still"}, report=False).output)]
    finally:
        SOLVERS.remove("still")


CALLS = {
    "WaveResult": lambda: [
        blast2fe.wave(100, 20, angle=0.5),
        blast2fe.wave(100, 0.5),
        blast2fe.wave(100, 20, "air", 5),
        blast2fe.wave(100, 0.5, "air", 1),
        *(blast2fe.wave(100, 20, method=method) for method in ("sadovsky", "fortification")),
    ],
    "RunResult": lambda: [
        blast2fe.run(EXAMPLES / "gas-air-box.toml", "gas", report=False),
        blast2fe.run(WALL, "wall", {"member.pushover": True}, report=False),
    ],
    "VerifyResult": verified,
    "ResponseResult": lambda: [blast2fe.respond(case) for case in (WALL, BURIED, TOWER, WIND)],
    "CompareResult": lambda: [blast2fe.compare(case) for case in (BOX, BURIED, TOWER, WIND)],
    "ReliabilityResult": lambda: [
        blast2fe.reliability(RANDOM, None, FEW, jobs=1),
        blast2fe.reliability(
            RANDOM, "decks", FEW | {"reliability.samples": 10, "reliability.using": "lsdyna"}, jobs=1
        ),
    ],
    "DesignResult": lambda: [blast2fe.design(WALL, "standoff", between=(10, 100), jobs=1)],
    "ChartResult": lambda: [listed := blast2fe.chart(), blast2fe.chart(next(iter(listed.charts)))],
    "DoctorResult": lambda: [blast2fe.doctor()],
    "InitResult": lambda: [blast2fe.init()],
    "ApplyResult": lambda: [
        blast2fe.apply(HOUSE, "a.k", native=native, gauges="a=500,0,4500", **BLAST)
        for native in (False, True)
    ],
    "CardsResult": lambda: [
        blast2fe.cards(BOX, "b.k", units="mm-t-s"),
        blast2fe.cards(BOX, "b.k", units="mm-t-s", mesh=HOUSE, assign=True),
    ],
    "Sweep": lambda: [blast2fe.sweep(BOX, {"charge": [1000, 2000]}, jobs=1)],
}


def fits(value, kind, seen):
    """Whether a value has a type, all the way down. The keys of its records are added to `seen`."""
    origin, inner = get_origin(kind), get_args(kind)
    if origin in (UnionType, Union):
        return any(fits(value, each, seen) for each in inner)
    if is_typeddict(kind):
        hints = get_type_hints(kind)
        if type(value) is not dict or not kind.__required_keys__ <= set(value) <= set(hints):
            return False
        seen |= {(kind, key) for key in value}
        return all(fits(item, hints[key], seen) for key, item in value.items())
    if origin:
        items = value.values() if isinstance(value, dict) else value
        return isinstance(value, origin) and all(fits(item, inner[-1], seen) for item in items)
    return isinstance(value, kind)


@pytest.mark.parametrize("name", CALLS)
def test_each_attribute_and_record_has_its_stated_keys_and_types(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cls, results, seen = getattr(blast2fe, name), CALLS[name](), set()
    assert all(type(result) is cls for result in results)
    items = {key: item for key, item in vars(cls).items() if isinstance(item, Item)}
    for key, item in items.items():
        assert any(key in result for result in results), key
        for result in results:
            assert getattr(result, key) == result.get(key) and fits(result.get(key), item.kind, seen), key
    for record in (record for item in items.values() for record in api_reference.records(item.kind)):
        declared = set(get_type_hints(record))
        described = re.findall(r"^\w.*", api_reference.docstring_sections(record)["Attributes"], re.M)
        assert declared == set(", ".join(described).split(", "))
        assert declared == {key for kind, key in seen if kind is record}


def test_a_method_that_shows_no_working_still_gives_the_side_on_wave():
    class Bare(blast2fe.LoadMethod):
        name = "bare"

        def loads(self, blast, target):
            return blast2fe.LoadSet()

        def incident_wave(self, blast):
            return blast2fe.IncidentWave(blast2fe.Curve.triangle(5e4, 0.02), 400.0)

    blast2fe.register_method(Bare())
    try:
        wave = blast2fe.wave(100, 20, method="bare")
    finally:
        METHODS.remove("bare")
    assert (wave.incident_pressure, wave.incident_impulse, wave.arrival) == pytest.approx((5e4, 500, 0))
    assert wave.front_speed == 400 and wave.reflected_pressure is None


def test_a_script_s_own_attribute_leaves_the_json_alone():
    wave = blast2fe.wave(100, 20)
    wave.charge = "van"
    assert (wave.charge, wave["charge"]) == ("van", 100)


@pytest.mark.parametrize("call", [blast2fe.respond, blast2fe.surface_loads])
def test_a_result_is_a_mapping(call):
    result = call(WALL)
    assert isinstance(result, Mapping) and "notices" in result and "faces" not in result and 0 not in result
    assert dict(result.items()) == {**result} == result.to_dict() and len(result) == len(list(result))
    assert result.get("faces", 7) == 7
    assert json.dumps(dict(pickle.loads(pickle.dumps(result)))) == json.dumps(result.to_dict())


def test_an_attribute_of_another_kind_is_none_and_no_key():
    result = blast2fe.respond(WALL)
    assert result.periods is None and "periods" not in result


@pytest.mark.parametrize(
    ("key", "megapascals"), [("material", 30), ("reinforcement.grade", 500), ("reinforcement.tie_grade", 400)]
)
def test_a_strength_may_be_a_plain_number(key, megapascals):
    key = f"member.{key}"
    plain, typed = (blast2fe.respond(WALL, {key: each}) for each in (megapascals * 1e6, f"{megapascals} MPa"))
    assert (plain.utilisation, plain.period) == (typed.utilisation, typed.period)
    assert blast2fe.read_case(WALL, {key: megapascals * 10**6}).inputs()[key] == f"{megapascals}000000 Pa"
    with pytest.raises(blast2fe.InputError, match=f"{megapascals} Pa"):
        blast2fe.read_case(WALL, {key: megapascals})


@pytest.mark.parametrize(
    "call",
    [
        lambda angle: blast2fe.wave(100, 20, angle=angle),
        lambda angle: blast2fe.read_case(BOX, {"blast.angle": angle}),
        lambda angle: blast2fe.read_case(WALL, {"member.limits.rotation": angle}),
        lambda angle: blast2fe.read_case(BURIED, {"soil.layers.0.friction_angle": angle}),
    ],
)
def test_a_refused_plain_angle_is_said_to_be_radians(call):
    with pytest.raises(blast2fe.InputError, match='45 was read as radians, so for degrees write "45 deg"'):
        call(45)
    with pytest.raises(blast2fe.InputError) as refused:
        call("145 deg")
    assert "radians" not in str(refused.value)


def test_the_cure_for_a_mesh_in_other_units_fits_the_caller(tmp_path):
    points = np.array([[0, 0, 0], [1, 0, 0], [1, 0, 1], [0, 0, 1]]) / 100
    loads = blast2fe.face_loads(points, [[0, 1, 2, 3]], charge=100, at=(0, -20, 0))
    assert loads.notices[0].endswith("in metres.") and "--units" not in loads.notices[0]
    found = blast2fe.apply(HOUSE, tmp_path / "a.k", units="m-kg-s", peak=1e4, duration=0.1, direction="0,1,0")
    (notice,) = (each for each in found.notices if each.code == "mesh-size-unusual")
    assert notice.endswith("check --units.") and notice.level == loads.notices[0].level


def test_numbers_in_a_dictionary_are_si():
    def case(charge, standoff, sizes, window):
        opening = dict(zip(("width", "height", "left", "sill"), window, strict=True))
        box = dict(zip(("length", "width", "height"), sizes, strict=True))
        return blast2fe.read_case(
            {
                "blast": {"charge": charge, "standoff": standoff, "safety_factor": 1.2},
                "building": {**box, "strips": 2, "openings": [opening]},
            }
        )

    plain = case(np.float64(1000), 40, np.array([12.0, 8, 4]), (1, 1.5, 2, 1))
    typed = case("1 t", "40 m", ["12 m", "800 cm", "4 m"], ["1 m", "1500 mm", "2 m", "1 m"])
    assert (plain.blast, plain.building) == (typed.blast, typed.building)
    assert plain.inputs()["blast.standoff"] == "40 m" and plain.inputs()["building.strips"] == 2


def test_numbers_in_settings_sweeps_and_searches_are_si():
    peak = blast2fe.surface_loads(BOX, ["blast.charge=1500 kg"]).surfaces["front"].curve.peak
    assert blast2fe.surface_loads(BOX, {"blast.charge": 1500}).surfaces["front"].curve.peak == peak
    frame = blast2fe.sweep(BOX, {"charge": np.array([1500.0, 2000])}, jobs=1).frame
    assert frame["front.peak"].iloc[0] == pytest.approx(peak)
    search = {"result": "front.peak", "using": "loads", "jobs": 1}
    found = blast2fe.design(BOX, "standoff", between=(30, 200), limit=100e3, **search)
    assert (
        found.least == blast2fe.design(BOX, "standoff", between="30:200 m", limit="100 kPa", **search).least
    )


def test_a_file_still_needs_its_units_beside_numeric_settings(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(
        '[blast]\ncharge = 100\nstandoff = "9 m"\n[building]\nlength="9 m"\nwidth="9 m"\nheight="3 m"'
    )
    with pytest.raises(blast2fe.InputError, match=r"blast\.charge: 100 has no unit"):
        blast2fe.read_case(path, {"blast.standoff": 30})
    with pytest.raises(blast2fe.InputError, match=r"standoff: '-30 m' must be greater than zero"):
        blast2fe.read_case(path, {"blast.charge": 100, "blast.standoff": -30})
