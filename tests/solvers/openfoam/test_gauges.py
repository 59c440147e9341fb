"""Reading gauge histories, and using them."""

import json

import numpy as np
import pytest

from blast2fe.api.run import run
from blast2fe.case.read import read_case
from blast2fe.errors import InputError
from blast2fe.solvers.gauges import read_flows
from blast2fe.workflow.cases import loads, models
from blast2fe.workflow.flow import compare_results, flow_loads

CASE = """
format = 1
[blast]
charge = "200 kg"
standoff = "50 m"
[building]
length = "4 m"
width = "4 m"
height = "3 m"
[analysis]
mesh_size = "1 m"
"""
RECORD = (
    "time [ms],Front [kPa],roof [kPa]\n90,0,0\n100,0,0\n100,50,0\n105,25,10\n110,0,5\n120,-4,0\n130,-4,-3\n"
)


@pytest.fixture
def case(tmp_path):
    (tmp_path / "case.toml").write_text(CASE)
    return tmp_path / "case.toml"


def results(tmp_path, text=RECORD, name="record.csv"):
    (tmp_path / "flow" / name).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / "flow" / name).write_text(text)
    return tmp_path / "flow"


def test_a_table_is_set_against_both_methods(cli, case, tmp_path):
    front = cli("compare", case, "--results", results(tmp_path), "--json").json["surfaces"]["front"]
    assert {"ufc", "fortification", "flow"} <= front.keys()
    assert (front["flow"]["peak"], front["flow"]["impulse"]) == pytest.approx((50e3, 250))
    own = loads(read_case(case)).surfaces["front"].curve
    assert front["flow"]["peak_ratio"] == pytest.approx(50e3 / own.peak)
    assert front["flow"]["impulse_ratio"] == pytest.approx(250 / own.impulse)
    plot = compare_results(read_case(case), tmp_path / "flow").plots[0]
    assert (plot.title, plot.lines[-1].y.min()) == ("front", -4e3)


def test_gauges_become_the_loads_of_all_four_decks(cli, case, tmp_path):
    made = cli("run", case, "--results", results(tmp_path), "-o", tmp_path / "out", "--json").json
    assert any("No gauge is named left, right, rear" in warning for warning in made["warnings"])
    checked = cli("verify", tmp_path / "out", "--no-run", "--json").json
    front = {row["deck"]: row["read"] for row in checked["impulses"] if row["surface"] == "front"}
    assert len(front) == 5
    assert np.array(list(front.values())) == pytest.approx(np.tile([250 * 12, 0, 0], (5, 1)), 1e-3, 1e-6)


def test_gauges_become_the_loads_of_a_buried_shelter(cli, examples, tmp_path):
    record = "time [ms],roof [kPa],floor [kPa],wall [kPa],wall_rear [kPa]\n"
    record += "5,0,0,0,0\n6,900,800,500,1\n905,0,0,0,0\n"
    case, out = examples / "buried-shelter.toml", tmp_path / "out"
    made = cli("run", case, "--results", results(tmp_path, record), "-o", out, "--no-report", "--json").json
    assert {deck["model"] for deck in made["decks"]} == {"shelter"}
    assert [word in " ".join(made["warnings"]) for word in ("left out", "surface: wall_rear")] == [True, True]
    buried, read = read_case(case).buried, cli("verify", out, "--no-run", "--json").json["impulses"]
    shelter = buried.shelter()
    for solver in ("lsdyna", "abaqus", "calculix", "opensees"):
        own = {row["surface"]: np.array(row["read"]) for row in read if row["deck"] == solver}
        slab = shelter.length * shelter.width * 0.45e3
        assert (own["roof"][2], own["floor"][2]) == pytest.approx((-900 * slab, 800 * slab), 1e-3)
        front = sum(impulse[0] for name, impulse in own.items() if name.startswith("wall_front"))
        assert front == pytest.approx(500 * 0.45e3 * shelter.width * shelter.height, 1e-3)
    assert any("end_time stops the run" in line for line in made["warnings"])
    open_ended = tmp_path / "open-ended.toml"
    open_ended.write_text(case.read_text().partition("[analysis]")[0])
    shelter = models(read_case(open_ended), flow_loads(read_case(open_ended), tmp_path / "flow"))["shelter"]
    assert shelter.analysis.end_time >= 0.905


@pytest.mark.parametrize(
    "name",
    [
        "ufc-2a-12",
        "measured-record",
        "gas-building-over-shelter",
        "member-two-way",
        "buried-water-table",
        "tower-blast",
    ],
)
def test_no_empirical_curve_survives_in_a_fully_gauged_model(examples, tmp_path, name):
    case = read_case(examples / f"{name}.toml")
    surfaces = loads(case).surfaces
    start = min(load.curve.arrival for load in surfaces.values())
    rows = [["time [s]", *(f"{surface} [kPa]" for surface in surfaces)]]
    rows += [[start + time, *[over] * len(surfaces)] for time, over in [(0, 0), (0.001, 12), (0.0237, 0)]]
    record = "".join(",".join(map(str, row)) + "\n" for row in rows)
    model = next(iter(models(case, flow_loads(case, results(tmp_path, record))).values()))
    durations = [load.curve.end - load.curve.arrival for load in [*model.pressures, *model.forces]]
    assert durations and durations == pytest.approx([0.0237] * len(durations))


def test_solutions_without_empirical_curves_are_set_beside_each_other(cli, examples, tmp_path):
    case = examples / "gas-buried-box.toml"
    for grid, peak in [("coarse", 1.2), ("fine", 1.5)]:
        folder = results(tmp_path, f"time [ms],roof [MPa]\n4,0\n5,{peak}\n14,0\n", f"{grid}/gauges.csv")
    found = cli("compare", case, "--results", folder, "--json").json
    assert found["reference"] == "coarse" and "no empirical curves" in found["warnings"][0]
    fine = found["surfaces"]["roof"]["fine"]
    assert (fine["impulse"], fine["peak_ratio"]) == pytest.approx((7500, 1.25))
    with pytest.raises(InputError, match="no surface for a wave to load"):
        flow_loads(read_case(case), folder / "fine")


@pytest.mark.parametrize(
    ("alone", "impulse", "warning"), [("true", 150, "less rear"), ("false", 250, "surface: rear")]
)
def test_a_member_that_stands_alone_carries_the_net_pressure(examples, tmp_path, alone, impulse, warning):
    record = "time [ms],front [kPa],rear [kPa]\n0,0,0\n1,50,0\n2,44.444444,25\n9,5.5555556,0\n10,0,0\n"
    wall = read_case(examples / "gas-free-standing-wall.toml", [f"member.clearing={alone}"])
    found = flow_loads(wall, results(tmp_path, record))
    curve = found.surfaces["front"].curve
    assert curve.impulse - curve.negative_impulse == pytest.approx(impulse, 1e-3)
    assert any(warning in line for line in found.warnings)


def test_an_early_front_delays_every_load_alike(case, tmp_path):
    found = flow_loads(read_case(case), results(tmp_path, "time [ms],front [kPa]\n-9,0\n-2,0\n1,50\n8,0\n"))
    front, roof = (found.surfaces[name].curve for name in ("front", "roof"))
    assert (front.arrival, front.at(0.003), front.impulse) == pytest.approx((0, 50e3, 250))
    assert roof.arrival == pytest.approx(loads(read_case(case)).surfaces["roof"].curve.arrival + 0.002)
    assert any("delayed by 2 ms" in line for line in found.warnings)


@pytest.mark.parametrize(
    ("rows", "peak", "warnings"),
    [
        ("0.1,50\n0.11,0", 50e3, []),
        ("0.1,50\n0.11,-5\n0.13,0", 50e3, []),
        ("0.1,100\n0.11,40", 100e3, ["stops within"]),
        ("0.1,0\n0.11,0", 0, ["never positive"]),
    ],
)
def test_a_record_gets_only_the_warnings_that_it_earns(case, tmp_path, rows, peak, warnings):
    found = flow_loads(read_case(case), results(tmp_path, f"time [s],front [kPa]\n{rows}\n"))
    assert found.surfaces["front"].curve.peak == peak
    doubts = ("stops within", "during the suction", "absolute", "never positive")
    assert [doubt for doubt in doubts if doubt in " ".join(found.warnings)] == warnings


def test_strips_give_way_to_the_surfaces_gauge(case, tmp_path):
    found = flow_loads(read_case(case, ["building.strips=2"]), results(tmp_path))
    assert found.surfaces["roof"].curve.impulse == pytest.approx(87.5)
    assert "roof_1" not in found.surfaces and "left_1" in found.surfaces


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("time [s],front [kPa]\n0.1,101.3\n0.101,151.3\n0.11,101.3\n", "absolute pressure"),
        ("time [s],front [kPa]\n0.1,0\n0.101,50\n0.105,30\n", "stops within the pulse on front"),
        ("time [s],front [kPa]\n0.1,0\n0.101,50\n0.12,-9\n", "stops during the suction on front"),
        ("time [s],front [kPa]\n0,0\n0.001,50\n0.01,0\n", "count time from the detonation"),
    ],
)
def test_doubtful_records_are_warned_of(case, tmp_path, text, warning):
    found = flow_loads(read_case(case), results(tmp_path, text))
    assert found.surfaces["front"].curve.peak == pytest.approx(50e3)
    assert [line for line in found.warnings if warning in line]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,front\n0,0\n1,5\n", "has no unit"),
        ("time [s],front [Pa]\n0,0\n2,5\n1,0\n", "row 4.*the time falls"),
        ("time [s],mast [Pa]\n0,0\n1,5\n", "name them front, roof"),
    ],
)
def test_bad_records_are_refused(case, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        flow_loads(read_case(case), results(tmp_path, text))


def test_loads_need_one_solution_and_a_comparison_takes_many(case, tmp_path):
    for grid in ("coarse", "fine"):
        folder = results(tmp_path, name=f"{grid}/gauges.csv")
    assert list(compare_results(read_case(case), folder)["gauges"]) == ["coarse", "fine"]
    with pytest.raises(InputError, match=r"2 flow solutions; give one of .*coarse"):
        flow_loads(read_case(case), folder)


def test_a_folders_own_empirical_curves_are_not_results_and_stale_ones_are_noticed(case, tmp_path):
    run(case, tmp_path / "flow", ['export.solvers=["opensees"]'])
    with pytest.raises(InputError, match="holds no gauge histories"):
        read_flows(tmp_path / "flow")
    folder = results(tmp_path, name="results/gauges.csv")
    assert not [line for line in compare_results(read_case(case), folder).warnings if "another case" in line]
    changes = {"blast.charge=250 kg": True, "building.storeys=2": True, "building.length=4000 mm": False}
    for change, matters in changes.items():
        warnings = " ".join(compare_results(read_case(case, [change]), folder).warnings)
        assert (f"another case: {change.split('=')[0]}" in warnings) == matters


def test_probes_are_joined_across_a_restart_and_weighted(tmp_path):
    record = {"start_time": 5.0, "ambient_pressure": 1e5, "gauges": {"front_mean": [[0, 0.25], [1, 0.75]]}}
    results(tmp_path, json.dumps(record), "gauges.json")
    results(
        tmp_path, "# Probe 0 (0 0 0)\n1 100400 100000\n2 100000 100400\n3 9 9\n", "postProcessing/gauges/0/p"
    )
    folder = results(tmp_path, "# Time\n3 100000 100000\n4 1000", "postProcessing/gauges/2/p")
    curve = read_flows(folder)[folder].curves["front_mean"]
    assert (curve.time.tolist(), curve.pressure.tolist()) == ([5, 6, 7, 8], [0, 100, 300, 0])
