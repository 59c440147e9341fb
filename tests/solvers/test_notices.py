"""What each deck says that it simplifies, and how gravely."""

from dataclasses import replace

import pytest

from blast2fe import model as m
from blast2fe.case.read import read_case
from blast2fe.curves import Curve
from blast2fe.model.gas import PlaneInflow
from blast2fe.notices import Notice
from blast2fe.solvers import MAIN_FILES, DeckOptions, write_deck, write_gas_deck
from blast2fe.units import unit_system
from blast2fe.workflow import cases
from tests.solvers.lsdyna.flows import flow, flows
from tests.solvers.lsdyna.models import CONCRETE, ELASTIC, PULSE, STEEL, add, cube, plate, stick

OPTIONS = DeckOptions(unit_system("mm-kg-ms"))
LOADED = {"supports": [m.Support("edge")], "pressures": [m.Pressure("roof", PULSE)]}


def codes(notices, level=None):
    return {notice.code for notice in notices if level in (None, notice.level)}


def unsafe(solver, model, folder):
    write = write_deck if isinstance(model, m.Model) else write_gas_deck
    return codes(write(solver, model, OPTIONS, folder), "unsafe")


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("ufc-2a-10", ["analysis.damping=0.05"]),
        ("gas-two-storey", ["analysis.damping=0.05"]),
        ("member-wall", []),
        ("member-two-way", []),
    ],
)
def test_an_ordinary_structure_has_one_simplification_in_all(examples, tmp_path, name, settings):
    case = read_case(examples / f"{name}.toml", settings)
    model = next(iter(cases.models(case, cases.loads(case)).values()))
    found = [
        notice for solver in MAIN_FILES for notice in write_deck(solver, model, OPTIONS, tmp_path / solver)
    ]
    assert not codes(found, "unsafe")
    assert len(codes(found, "approximate")) == 1


@pytest.mark.parametrize("solver", [*MAIN_FILES, "gas/lsdyna", "gas/abaqus", "gas/openfoam"])
def test_every_file_opens_with_the_models_and_the_solvers_notices(tmp_path, solver):
    own = ["A caller's own words.", Notice("mine", "Doubt this.", "unsafe")]
    if solver in MAIN_FILES:
        model = plate(analysis=m.Static(), warnings=own, **LOADED)
        found = write_deck(solver, model, OPTIONS, tmp_path)
    else:
        gas = replace(flow("house", "gas.gauges.lost=['3 m', '2 m', '1 m']"), warnings=own)
        found = write_gas_deck(solver.removeprefix("gas/"), gas, OPTIONS, tmp_path)
    files = [path for path in tmp_path.rglob("*") if path.is_file() and path.suffix != ".json"]
    assert found and len(files) > 2
    for path in files:
        text = path.read_text()
        assert "[unsafe: mine] Doubt this." in text and "[approximate: uncoded] A caller's own words." in text
        assert all(f"[{notice.level}: {notice.code}]" in text for notice in found), path.name


@pytest.mark.parametrize("solver", MAIN_FILES)
def test_a_load_that_the_analysis_leaves_out_is_unsafe(tmp_path, solver):
    assert unsafe(solver, plate(analysis=m.Static(), **LOADED), tmp_path) == {"histories-left-out"}
    assert not unsafe(solver, plate(analysis=m.Modal(1), **LOADED), tmp_path)
    assert not unsafe(solver, plate(**LOADED), tmp_path)


@pytest.mark.parametrize("solver", MAIN_FILES)
@pytest.mark.parametrize("damping", [0.0, 3.0])
def test_damping_a_body_in_flight_is_unsafe(tmp_path, solver, damping):
    falling = [m.InitialVelocity("block", (0.0, 0.0, -9.0))]
    model = cube(ELASTIC, m.Dynamic(0.1, 1e-3, damping), initial_velocities=falling)
    assert unsafe(solver, model, tmp_path) == ({"damping-slows-flight"} if damping else set())


def test_solid_concrete_is_unsafe_where_it_cannot_be_followed(tmp_path):
    model = cube(CONCRETE, pressures=[m.Pressure("top", PULSE)])
    found = {solver: unsafe(solver, model, tmp_path / solver) for solver in MAIN_FILES}
    assert found == {
        "lsdyna": set(),
        "abaqus": set(),
        "calculix": {"material-stays-elastic"},
        "opensees": {"concrete-step-dependent"},
    }


@pytest.mark.parametrize(("offsets", "bare"), [((-0.1,), True), ((-0.1, 0.1), False)])
def test_a_face_without_bars_is_unsafe_as_one_moment(tmp_path, offsets, bare):
    layers = tuple(m.RebarLayer(STEEL, 3e-4, 0.2, offset, way) for offset in offsets for way in (1, 2))
    bars = tuple(m.Bar(STEEL, 3e-4, y, z) for z in offsets for y in (-0.1, 0.1))
    beam = stick(m.FibreBeam(CONCRETE, 0.3, 0.3, (0.0, 1.0, 0.0), bars))
    slab = plate(m.Shell(CONCRETE, 0.3, layers), **LOADED)
    for solver, model in [("calculix", slab), ("calculix", beam), ("abaqus", beam)]:
        assert unsafe(solver, model, tmp_path) == ({"bending-strength-overstated"} if bare else set())


@pytest.mark.parametrize(("direction", "overstated"), [((1.0, 0.0, 0.0), False), ((0.0, 1.0, 0.0), True)])
def test_a_beam_loaded_about_its_weak_axis_is_unsafe_in_calculix(tmp_path, direction, overstated):
    bars = tuple(m.Bar(STEEL, 2e-3, 0.0, z) for z in (-0.16, 0.16))
    section = m.FibreBeam(CONCRETE, 0.4, 0.4, (0.0, 1.0, 0.0), bars)
    model = stick(section, forces=[m.Force("stick", direction, PULSE)])
    assert bool(unsafe("calculix", model, tmp_path)) == overstated


def test_what_should_be_struck_and_is_not_is_unsafe(tmp_path):
    model = cube(ELASTIC, contacts=[m.Contact(("block", "joist"))])
    add(model.mesh, "joist", "line2", [(0, 0, -1), (1, 0, -1)])
    model.sections["joist"] = m.FibreBeam(ELASTIC, 0.2, 0.2, (0.0, 1.0, 0.0))
    assert unsafe("abaqus", model, tmp_path) == {"beams-not-struck"}
    assert unsafe("lsdyna", plate(m.Shell(replace(CONCRETE, debris=True), 0.2)), tmp_path) == {
        "debris-mass-lost"
    }


@pytest.mark.parametrize(("suction", "lost"), [(0.0, False), (-5e3, True)])
def test_a_coupling_that_only_pushes_is_unsafe_under_suction(tmp_path, suction, lost):
    gas = flow("house")
    curve = Curve(gas.start_time + PULSE.time - 0.01, [0, 3e4, 0, suction, 0])
    assert ("gas-no-suction" in unsafe("abaqus", replace(gas, source=PlaneInflow(curve)), tmp_path)) == lost


@pytest.mark.parametrize("solver", ["lsdyna", "abaqus"])
@pytest.mark.parametrize(("x", "exposed"), [(3.0, False), (-2.0, True)])
def test_only_beams_in_the_open_air_lose_their_load(tmp_path, solver, x, exposed):
    gas = flow("house")
    add(gas.structure.mesh, "post", "line2", [(x, 2, 0), (x, 2, 3)])
    gas.structure.sections["post"] = m.FibreBeam(ELASTIC, 0.2, 0.2, (0.0, 1.0, 0.0))
    assert ("gas-beams-unloaded" in unsafe(solver, gas, tmp_path)) == exposed


@pytest.mark.parametrize(("size", "leaks"), [("1 m", True), ("0.3 m", False)])
def test_solids_thinner_than_a_cell_may_leak(tmp_path, size, leaks):
    gas = flow("wall", "analysis.elements=solid", f"gas.cell_size={size}")
    assert ("gas-leaks" in unsafe("lsdyna", gas, tmp_path)) == leaks


@pytest.mark.parametrize(("upstream", "echoes"), [("10 m", True), ("50 m", False)])
def test_an_echo_within_the_pulse_is_told(tmp_path, upstream, echoes):
    gas = flow("house", f"gas.upstream={upstream}", "gas.rigid=true")
    assert ("gas-echoes" in codes(write_gas_deck("lsdyna", gas, OPTIONS, tmp_path))) == echoes


def test_each_grid_of_a_series_is_judged_on_its_own_cells(examples):
    case = read_case(examples / "flow-comparison.toml")
    series, _ = cases.gas_models(case, cases.loads(case), {})
    assert [codes(gas.warnings, "unsafe") for gas in series.values()] == [{"gas-grid-coarse"}, set()]


@pytest.mark.parametrize(("end", "short"), [("0.1 s", True), ("0.3 s", False)])
def test_a_flow_that_ends_within_the_pulse_is_unsafe(end, short):
    assert ("flow-cut-short" in codes(flow("house", f"gas.end_time={end}").warnings)) == short


def beside_boxes(*boxes):
    listed = [{"lower": [f"{v} m" for v in low], "upper": [f"{v} m" for v in high]} for low, high in boxes]
    table = ", ".join(f"{{lower = {box['lower']}, upper = {box['upper']}}}" for box in listed)
    settings = ["gas.charge.mass=8 kg", "gas.charge.at=['0 m', '0 m', '0.5 m']", f"gas.boxes=[{table}]"]
    (gas,) = flows("charge", *settings, "gas.cell_size=0.06 m").values()
    return codes(gas.warnings, "unsafe")


def test_a_meshed_charge_close_by_needs_finer_cells_than_one_further_off():
    assert "gas-grid-coarse" in beside_boxes(((1, -1, 0), (2, 1, 1)))
    assert "gas-grid-coarse" not in beside_boxes(((6, -1, 0), (7, 1, 1)))


def test_a_confined_charge_lacks_its_afterburning():
    walls = [((0.8, -1, 0), (1, 1, 1)), ((-1, -1, 0), (-0.8, 1, 1))]
    walls += [((-1, 0.8, 0), (1, 1, 1)), ((-1, -1, 0), (1, -0.8, 1))]
    assert "gas-no-afterburning" in beside_boxes(*walls)
    assert "gas-no-afterburning" not in beside_boxes(walls[0])
