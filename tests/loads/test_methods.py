"""Load methods from outside the package, through every command that takes one."""

import numpy as np
import pytest

import blast2fe
from blast2fe import Curve, InputError
from blast2fe.airblast.plane import WaveParameters
from blast2fe.findings import Step
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.loads.methods import METHODS, Blast, LoadMethod, PulseMethod, register_method
from blast2fe.loads.pulse import Pulse
from blast2fe.structures.source import incident_wave
from blast2fe.study import batch
from blast2fe.study.job import Job
from blast2fe.study.keys import find_key
from tests.loads.helpers import FAULTS, codes

BOX = FAULTS / "box.toml"  # 500 kg at 40 m, and 20 × 12 × 6 m
WINDOW = {"building.openings": [{"left": "2 m", "sill": "1 m", "width": "6 m", "height": "3 m"}]}


class Solved(LoadMethod):
    """Like a flow solution: curves from the charge and the box, and no wave."""

    name = "solved"
    safety_factor = 2.0

    def loads(self, blast, target):
        curve = Curve.triangle(100 * blast.charge * target.outline.height / blast.standoff, 0.02, 0.05)
        return LoadSet(surfaces={name: SurfaceLoad(curve) for name in target.exposures})


class Formula(PulseMethod):
    name = "formula"

    def wave(self, blast, notices):
        peak = 4000 * blast.charge / blast.standoff
        steps = [Step("incident_pressure", peak, "pressure", "formula")]
        return WaveParameters(peak, peak * 0.01, 0.02, 400.0, blast.standoff / 400, steps=steps)

    def pulses(self, blast, target, notices):
        wave = self.wave(blast, notices)
        pulse = Pulse(wave.arrival, 2 * wave.peak, [(0.0, 2 * wave.peak), (wave.duration, 0.0)], [])
        return dict.fromkeys(target.exposures, pulse)


@pytest.fixture(autouse=True)
def registered():
    register_method(Solved())
    register_method(Formula())
    yield
    METHODS.remove("solved")
    METHODS.remove("formula")


def loads(method, **settings):
    return blast2fe.surface_loads(BOX, {"blast.method": method, **settings})


def test_the_schema_lists_a_registered_method():
    choices = blast2fe.json_schema()["$defs"]["BlastSection"]["properties"]["method"]["enum"]
    assert choices == ["ufc", "fortification", "sadovsky", "solved", "formula"]


def test_an_unknown_method_is_refused_even_past_the_schema():
    with pytest.raises(InputError, match="should be 'ufc', 'fortification', 'sadovsky'"):
        loads("tnt")
    case = blast2fe.read_case(BOX)
    unchecked = case.model_copy(update={"blast": case.blast.model_copy(update={"method": "tnt"})})
    with pytest.raises(InputError, match="no load method 'tnt'; choose from ufc, fortification, sadovsky"):
        blast2fe.surface_loads(unchecked)


def test_loads_come_from_the_method_under_its_own_safety_factor():
    found = loads("Solved")
    assert [load.curve.peak for load in found.surfaces.values()] == [15e3] * 5
    assert found["parameters"] == {
        "method": "solved",
        "charge": 500,
        "safety_factor": 2,
        "design_charge": 1e3,
    }
    assert codes(found) == {"no-negative-phase"}


def test_run_writes_its_loads(tmp_path):
    settings = {"blast.method": "solved", "analysis.mesh_size": "3 m", "export.solvers": ["lsdyna"]}
    blast2fe.run(BOX, tmp_path / "out", settings, report=False)
    assert "0.05,15000.0" in (tmp_path / "out" / "loads" / "roof.csv").read_text()
    assert (tmp_path / "out" / "lsdyna" / "main.k").is_file()


def test_compare_includes_it_unless_it_opts_out(monkeypatch):
    front = blast2fe.compare(BOX)["surfaces"]["front"]
    assert list(front) == METHODS.names() and front["solved"]["peak"] == pytest.approx(9e3)
    outside = blast2fe.compare(BOX, {"blast.angle": "10 deg"})["outside_range"]
    assert outside["solved"] == "it is for a surface burst, head-on"
    monkeypatch.setattr(Solved, "is_compared", False)
    assert "solved" not in blast2fe.compare(BOX)["surfaces"]["front"]
    assert blast2fe.compare(BOX, {"blast.method": "solved"})["reference"] == "solved"


def test_compare_drops_only_what_a_method_cannot_take(monkeypatch):
    monkeypatch.setattr(Solved, "abilities", frozenset({"spans"}))
    found = blast2fe.compare(BOX, WINDOW | {"building.spans.roof": "4 m"})
    assert any(text.startswith("solved: It takes no openings") for text in found.warnings)
    assert any(text.startswith("formula: It knows neither") for text in found.warnings)


def test_the_free_field_wave_is_the_methods_own_or_is_refused():
    incident = incident_wave(blast2fe.read_case(BOX, {"blast.method": "formula"})).curve
    assert (incident.peak, incident.arrival) == (50e3, 0.1)
    assert blast2fe.wave(500, 40, method="formula").incident_pressure == 50e3
    with pytest.raises(InputError, match="solved method gives no free-field wave"):
        incident_wave(blast2fe.read_case(BOX, {"blast.method": "solved"}))
    with pytest.raises(InputError, match="only the side-on wave"):
        METHODS["formula"].describe_wave(Blast(500.0, 40.0), 0.5)


@pytest.mark.parametrize(
    ("method", "peak", "is_vectorised"), [("solved", 15e3, False), ("formula", 1e5, True)]
)
def test_a_sweep_takes_it_one_case_at_a_time_or_as_arrays(method, peak, is_vectorised):
    case = blast2fe.read_case(BOX, {"blast.method": method})
    assert bool(batch.array_path(Job(case.origin), [find_key(case, "blast.standoff")])) == is_vectorised
    frame = blast2fe.sweep(case, {"blast.standoff": "40:80:40 m"}, jobs=1, report=False).frame
    assert np.allclose(frame["roof.peak"], [peak, peak / 2])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"blast.burst": "free-air"}, "for a surface burst"),
        ({"blast.angle": "20 deg"}, "for a head-on wave"),
        ({"blast.crater_loss": 0.1}, 'belongs to method = "sadovsky"'),
        ({"building.strips": 2}, "building.strips: the solved method"),
        ({"building.spans.roof": "4 m"}, "building.spans: the solved method"),
        (WINDOW, "building.openings: the solved method"),
    ],
)
def test_a_setting_that_the_method_would_ignore_is_refused(settings, words):
    with pytest.raises(InputError, match=words):
        loads("solved", **settings)


def test_a_method_cannot_leave_a_surface_or_a_room_unloaded(monkeypatch):
    monkeypatch.setattr(Solved, "abilities", frozenset({"openings"}))
    with pytest.raises(InputError, match="need the side-on wave"):
        loads("solved", **WINDOW)
    front_only = LoadSet(surfaces={"front": SurfaceLoad(Curve.triangle(1.0, 1.0))})
    monkeypatch.setattr(Solved, "loads", lambda *_: front_only)
    with pytest.raises(InputError, match="no load on roof, left, right, rear"):
        loads("solved")


@pytest.mark.parametrize(
    ("attributes", "words"),
    [
        ({"name": "ufc"}, "built-in"),
        ({"name": None}, "has no name"),
        ({"abilities": {"angles"}}, "no ability"),
    ],
)
def test_a_faulty_method_is_not_registered(attributes, words):
    with pytest.raises(InputError, match=words):
        register_method(type("Faulty", (Solved,), attributes)())
    with pytest.raises(InputError, match="not an instance"):
        register_method(Solved)


def test_loads_are_read_only_mappings():
    found = loads("ufc")
    front = found.surfaces["front"]
    assert "surfaces" in found and "faces" not in found and dict(found) == found.to_dict()
    assert dict(front) == front.to_dict()["parameters"] and front.get("span") is None
    assert SurfaceLoad(front.curve)
    with pytest.raises(TypeError):
        front["span"] = 1.0
