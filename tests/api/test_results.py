"""Results as typed mappings, and numbers as SI."""

import json
import pickle
from collections.abc import Mapping
from types import UnionType
from typing import get_args, get_origin

import numpy as np
import pytest

import blast2fe
from blast2fe.findings import Item
from blast2fe.resources import EXAMPLES

WALL, BOX, TOWER = (EXAMPLES / f"{name}.toml" for name in ("member-wall", "ufc-2a-10", "tower-blast"))
FEW = {"reliability.samples": 50, "reliability.fragility": []}
CALLS = {
    "WaveResult": lambda: [blast2fe.wave(100, 20, angle=0.5), blast2fe.wave(100, 0.5)],
    "RunResult": lambda: [blast2fe.run(EXAMPLES / "gas-air-box.toml", "out", report=False)],
    "VerifyResult": lambda: [blast2fe.verify(blast2fe.run(WALL, "out", report=False).output, run=False)],
    "ResponseResult": lambda: [blast2fe.respond(WALL), blast2fe.respond(TOWER)],
    "CompareResult": lambda: [blast2fe.compare(BOX), blast2fe.compare(EXAMPLES / "tower-wind.toml")],
    "ReliabilityResult": lambda: [
        blast2fe.reliability(EXAMPLES / "reliability-wall.toml", None, FEW, jobs=1)
    ],
    "DesignResult": lambda: [blast2fe.design(WALL, "standoff", between=(10, 100), jobs=1)],
    "ChartResult": lambda: [listed := blast2fe.chart(), blast2fe.chart(next(iter(listed.charts)))],
    "InitResult": lambda: [blast2fe.init()],
    "Sweep": lambda: [blast2fe.sweep(BOX, {"charge": [1000, 2000]}, jobs=1)],
}


@pytest.mark.parametrize("name", CALLS)
def test_each_attribute_is_a_key_of_its_stated_type(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cls, results = getattr(blast2fe, name), CALLS[name]()
    assert all(type(result) is cls for result in results)
    items = {key: item for key, item in vars(cls).items() if isinstance(item, Item)}
    for key, item in items.items():
        (kind,) = get_args(item.__orig_class__)
        kind = kind if isinstance(kind, UnionType) else get_origin(kind) or kind
        values = [(getattr(result, key), result[key]) for result in results if key in result]
        assert values and all(isinstance(value, kind) and value == same for value, same in values), key


@pytest.mark.parametrize("call", [blast2fe.respond, blast2fe.surface_loads])
def test_a_result_is_a_mapping(call):
    result = call(WALL)
    assert isinstance(result, Mapping) and "notices" in result and "faces" not in result and 0 not in result
    assert dict(result.items()) == {**result} == result.to_dict() and len(result) == len(list(result))
    assert result.get("faces", 7) == 7
    assert json.dumps(dict(pickle.loads(pickle.dumps(result)))) == json.dumps(result.to_dict())


def test_an_attribute_of_another_kind_lists_those_that_there_are():
    with pytest.raises(AttributeError, match=r"has no periods; it has .*verdict"):
        _ = blast2fe.respond(WALL).periods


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
