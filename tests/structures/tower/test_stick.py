import numpy as np
import pytest
from openpyxl import Workbook

from blast2fe.errors import InputError
from blast2fe.workflow import cases
from tests.structures.tower.helpers import EXAMPLES, HEADER, example, model_of, own_tower

ROW = "3,100,400,0,10"


def periods(case, motion):
    return [mode["period"] for mode in cases.respond(case)["modes"] if mode["motion"] == motion]


def test_a_slender_cantilever_has_euler_s_periods(tmp_path):
    case = own_tower(tmp_path, f"{HEADER},j [m4]\n1-40,{ROW},5\n", {"shear_factor": 100, "modes": 100})
    bending = 2 * np.pi * 120**2 * np.sqrt(2500 * 10 / (30e9 * 100)) / np.array([1.875104, 4.694091]) ** 2
    assert periods(case, "y")[:2] == pytest.approx(bending, rel=1e-3)
    assert periods(case, "x")[0] == pytest.approx(bending[0] / 2, rel=1e-3)
    assert periods(case, "axial")[0] == pytest.approx(480 / np.sqrt(30e9 / 2500), rel=1e-3)
    twist = 480 * np.sqrt(25000 * (30**2 + 20**2) / 12 / (12.5e9 * 5))
    assert periods(case, "torsion")[0] == pytest.approx(twist, rel=1e-3)


def test_a_stiff_cantilever_is_a_shear_beam(tmp_path):
    case = own_tower(tmp_path, f"{HEADER}\n1-40,3,1e9,1e9,0,10\n")
    assert periods(case, "x")[0] == pytest.approx(480 / np.sqrt(5 / 6 * 12.5e9 / 2500), rel=1e-3)


def test_a_rigid_tower_rocks_on_its_spring(tmp_path):
    foundation = {"springs": {"xx": "1e10 N*m/rad"}}
    case = own_tower(tmp_path, f"{HEADER}\n1-10,{ROW}\n", {"modulus": "1e7 GPa"}, foundation=foundation)
    assert periods(case, "y")[0] == pytest.approx(2 * np.pi * np.sqrt(25000 * 30**3 / 3 / 1e10), rel=1e-4)
    assert cases.respond(case)["direction"] == "y"


def test_the_table_top_down_in_a_workbook_or_in_vietnamese(tmp_path):
    lines = (EXAMPLES / "tower-storeys.csv").read_text().splitlines()[2:]
    book = Workbook()
    book.active.append(["Storey data"])
    book.active.append(lines[0].split(","))
    for label, *cells in (line.split(",") for line in lines[:0:-1]):
        book.active.append([int(label) if label.isdigit() else label, *map(float, cells)])
    book.save(tmp_path / "s.xlsx")
    head = "Tầng;Chiều cao (m);Ix (m⁴);Iy (m⁴);Khối lượng sàn (t);Khối lượng cột vách (t)"
    rows = ["Tầng " + line.replace(",", ";").replace(".", ",").replace("-", "÷") for line in lines[1:]]
    (tmp_path / "s.csv").write_text("\r\n".join([head, *rows]), encoding="utf-16")
    expected = cases.respond(example("reference"))["periods"]
    for name in ("s.xlsx", "s.csv"):
        assert cases.respond(example("reference", {"tower.storeys": tmp_path / name}))["periods"] == expected


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["1", "2", "4"], "row 4, .*storey 3 is missing"),
        (["3-5"], "row 2, .*storeys 1-2 are missing"),
        (["1-5", "5-9"], "row 3, .*storey 5 is repeated from row 2"),
        (["1-9", "18-Oct"], "row 3, .*date"),
        (["1-9", "Oct-18"], "row 3, .*date"),
        (["1", "Plant"], "row 3, .*not a storey"),
        (["1", "Roof", "roof"], "row 4, .*storey 2 is repeated from row 3"),
        (["Total"], "has no storeys"),
        (["B1", "2"], "row 2, .*not a storey"),
        (["0", "1"], "count from 1"),
        (["1-9999"], "at most 300"),
    ],
)
def test_bad_storeys_name_their_row(tmp_path, labels, message):
    with pytest.raises(InputError, match=message):
        cases.respond(own_tower(tmp_path, "\n".join([HEADER, *(f"{label},{ROW}" for label in labels)])))


@pytest.mark.parametrize(
    ("row", "tower", "message"),
    [
        ("1,3200,100,400,0,10", {}, "row 2, column 'height'.*check the unit"),
        ("1,3,-100,400,0,10", {}, "column 'ix': must be greater than zero"),
        (f"1-30,{ROW}", {"modulus": "30 MPa"}, "modulus is 0.03 GPa"),
        ("1-30,3,1e-3,1e-3,0,10", {}, "period is over 60 s"),
        (f"1,{ROW}", {"poisson": 0.6}, "tower.poisson"),
        (f"1,{ROW}", {"steps": "static"}, r"'static' needs \[wind\]"),
    ],
)
def test_impossible_towers(tmp_path, row, tower, message):
    with pytest.raises(InputError, match=message):
        cases.respond(own_tower(tmp_path, f"{HEADER}\n{row}\n", tower))


def test_a_short_pulse_gives_the_impulsive_response(tmp_path):
    wave = {"peak": "20 kPa", "duration": "2 ms"}
    tower = {"modulus": "1e7 GPa", "damping": 0.001}
    case = own_tower(
        tmp_path, f"{HEADER}\n1-10,{ROW}\n", tower, plane_wave=wave, foundation={"springs": {"y": "1e7 N/m"}}
    )
    impulse = cases.loads(case).surfaces["floor_5"].curve.net_impulse * 30 * 30
    expected = impulse / np.sqrt(1e7 * 25000 * 30)
    assert cases.respond(case)["peak_displacement"] == pytest.approx(expected, rel=0.005)


def test_a_surface_burst_reaches_the_top_later_and_weaker():
    surfaces = cases.loads(example("blast")).surfaces
    foot, top = surfaces["floor_0"], surfaces["floor_36"]
    assert top["angle_of_incidence"] == pytest.approx(np.arctan(125.3 / 150))
    assert top.curve.arrival - foot.curve.arrival == pytest.approx(
        (np.hypot(150, 125.3) - 150) / 362, rel=0.02
    )
    assert top.curve.impulse < 0.8 * foot.curve.impulse


def test_a_table_may_have_a_roof_a_base_elevations_totals_and_notes(tmp_path):
    plain = cases.respond(own_tower(tmp_path, f"{HEADER}\n1-9,{ROW}\n10,4,90,300,0,9\n"))
    rows = [
        "Roof,4,90,300,0,9,31",
        f"1-9,{ROW},27",
        "Base,0,,,,,0",
        "Total,31,,,0,,",
        "Masses include finishes",
    ]
    found = cases.respond(own_tower(tmp_path, "\n".join([f"{HEADER},Level [m]", *rows])))
    assert found["periods"] == plain["periods"]
    assert sum("is left out" in warning for warning in found.warnings) == 3


@pytest.mark.parametrize("rows", [["1-9,3", "10-18,27"], ["1,4", "2,8", "3,12", "4,16"]])
def test_levels_or_totals_in_place_of_heights_are_flagged(tmp_path, rows):
    found = cases.respond(own_tower(tmp_path, "\n".join([HEADER, *(f"{row},100,400,0,10" for row in rows)])))
    assert any("each storey's own" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("name", "settings", "words"),
    [
        ("reference", {"tower.length": "24 m", "tower.width": "73 m"}, "are not swapped"),
        ("reference", {"wind.speed": "70 m/s"}, "different winds"),
        ("blast", {"foundation.raft.length": "32 m", "foundation.raft.width": "80 m"}, "raft is smaller"),
    ],
)
def test_doubtful_inputs_are_flagged(name, settings, words):
    assert not any(words in warning for warning in cases.respond(example(name)).warnings)
    assert any(words in warning for warning in cases.respond(example(name, settings)).warnings)


@pytest.mark.parametrize(
    "setting",
    [
        "wind.basic_pressure=95 Pa",
        "wind.air_density=1225 kg/m^3",
        "tower.density=2.5 kg/m^3",
        "foundation.soil.density=1.85 kg/m^3",
        "foundation.soil.shear_wave_speed=250 km/s",
        "foundation.piles.modulus=30 MPa",
    ],
)
def test_a_slip_of_a_unit_is_refused(setting):
    table, _, key = setting.partition("=")[0].rpartition(".")
    with pytest.raises(InputError, match=f"{table}: {key} is .*check its unit"):
        example("wind", [setting])


def test_a_tower_that_its_weight_leans_on_is_flagged(tmp_path):
    def warnings(**springs):
        case = own_tower(
            tmp_path, f"{HEADER}\n1-10,{ROW}\n", {"modulus": "1e7 GPa"}, foundation={"springs": springs}
        )
        return " ".join(cases.respond(case).warnings)

    # A rigid tower topples on a spring of its weight times the height of its centre.
    critical = 25000 * 30 * 9.80665 * 15
    assert "adds about 25 % to its sway" in warnings(xx=f"{5 * critical} N*m/rad")
    assert "would topple it" in warnings(xx=f"{0.9 * critical} N*m/rad")
    assert warnings(y="1e6 N/m") == ""


@pytest.mark.parametrize("setting", ["analysis.end_time=0.4 s", "analysis.time_step=0.9 s"])
def test_a_decks_short_or_coarse_times_do_not_hide_the_peak(setting):
    whole = cases.respond(example("blast"))["peak_displacement"]
    assert cases.respond(example("blast", [setting]))["peak_displacement"] == pytest.approx(whole)


def test_a_deck_that_may_stop_before_the_peak_says_so():
    assert model_of(example("blast"), "blast").warnings == []
    assert (
        "before the greatest sway"
        in model_of(example("blast", ["analysis.end_time=1 s"]), "blast").warnings[0]
    )


def test_the_sway_without_suction_is_that_of_the_positive_impulse(tmp_path):
    tables = {"blast": {"charge": "100 kg", "standoff": "60 m"}, "foundation": {"springs": {"y": "1e7 N/m"}}}
    case = own_tower(tmp_path, f"{HEADER}\n1-10,{ROW}\n", {"modulus": "1e7 GPa", "damping": 0.001}, **tables)
    impulse, found = cases.loads(case)["parameters"]["total_impulse"], cases.respond(case)
    assert found["displacement_without_suction"] == pytest.approx(impulse / np.sqrt(1e7 * 750e3), rel=0.01)
    assert any("design for the larger sway" in warning for warning in found.warnings)


def test_floors_beyond_the_charts_take_the_last_charted_wave():
    found = cases.loads(example("blast", {"blast.charge": "20 kg", "blast.standoff": "10 m"}))
    below, top = found.surfaces["floor_33"], found.surfaces["floor_36"]
    assert (
        top["incident_pressure"]
        == below["incident_pressure"]
        < found.surfaces["floor_32"]["incident_pressure"]
    )
    assert top.curve.arrival - below.curve.arrival == pytest.approx(9.6 / 340, rel=0.01)
    assert any("From floor 33 up" in warning for warning in found.warnings)
