"""Each feature, really run in CalculiX against a closed form."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from blast2fe.curves import Curve
from blast2fe.errors import SolverError
from blast2fe.model import (
    GROUND,
    Absorbing,
    Contact,
    Dynamic,
    Elastic,
    Force,
    InitialVelocity,
    Modal,
    Model,
    PointMass,
    Pressure,
    Probes,
    Pushover,
    RigidLink,
    Shell,
    Solid,
    Springs,
    Static,
    StaticForce,
    StaticPressure,
    Support,
)
from blast2fe.solvers.calculix import runner as calculix, steps
from blast2fe.units import GRAVITY, UNIT_SYSTEMS, unit_system
from tests.solvers.inp.helpers import (
    SHOCK,
    loaded_block,
    oscillator,
    reinforced_prism,
    room,
    solve,
    stick,
    write,
)
from tests.solvers.opensees.helpers import (
    ELASTIC,
    STEEL,
    WALL_RESISTANCE,
    fibre_wall,
    grid,
    plate,
    pressed,
    soil_column,
    wall,
)

pytestmark = pytest.mark.needs("calculix")

RIGIDITY = 30e9 * 0.1**3 / 12 / (1 - 0.2**2)
ROOM_WEIGHT = 2500 * GRAVITY * (4 * 12 * 0.2 + 16 * 0.25)


@pytest.fixture(params=["direct", "modal"])
def method(request, monkeypatch):
    if request.param == "modal":
        monkeypatch.setattr(steps, "DIRECT_WORK", 0)
        monkeypatch.setattr(steps, "FEWEST_BRICKS", 0)
        monkeypatch.setattr(steps, "MODE_RANGE", (30, 30))
    return request.param


def navier(pulse, times):
    """The centre of the simply supported plate, by Duhamel's integral on each mode."""
    fine = np.linspace(0, times[-1], 20001)
    total = np.zeros_like(fine)
    for m in (1, 3, 5):
        for n in (1, 3, 5):
            omega = math.pi**2 * (m**2 + n**2) / 9 * math.sqrt(RIGIDITY / 250)
            wave = np.exp(1j * omega * fine)
            motion = (wave * np.cumsum(pulse.at(fine) / wave) * fine[1]).imag / (250 * omega)
            total += 16 / (math.pi**2 * m * n) * (-1) ** ((m + n) // 2 - 1) * motion
    return np.interp(times, fine, total)


def test_a_plate_under_a_pulse_meets_naviers_series(tmp_path, method):
    model = plate(Dynamic(0.035, 4e-4), count=12, pressures=[Pressure("top", SHOCK)])
    held = {"x0": (1, 2, 3, 4), "x1": (3, 4), "y0": (3, 5), "y1": (3, 5)}
    model.supports = [Support(edge, dofs) for edge, dofs in held.items()]
    results = solve(model, tmp_path, "mm-g-ms")
    assert ("MODAL DYNAMIC" in (tmp_path / "main.inp").read_text()) == (method == "modal")
    exact = navier(SHOCK, results.time)
    assert -results.displacement["centre"][:, 2] == approx(exact, abs=0.05 * exact.max())
    assert results.time[1] == approx(SHOCK.arrival, abs=4e-4), "no step is spent before the arrival"


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
def test_a_free_block_gains_the_momentum_of_its_six_pulses(tmp_path, units):
    model = loaded_block()
    results = solve(model, tmp_path, units)
    shares = np.bincount(model.mesh.blocks[0].nodes.ravel()) / 32
    velocity = shares @ np.array([history[-1] for history in results.velocity.values()])
    pulses = [load.curve.impulse for load in model.pressures]
    expected = (np.array(pulses[::2]) - pulses[1::2]) * (1.0, 0.5, 2.0)
    assert 2500 * velocity == approx(expected, rel=1e-3)


@pytest.mark.parametrize(("side", "sign"), [("top", -1), ("under", 1)])
@pytest.mark.parametrize("arrival", [0.0, 0.01234])
def test_a_shock_shorter_than_a_step_pushes_a_free_shell_with_all_its_impulse(tmp_path, side, sign, arrival):
    pulse = Curve(arrival + np.array([0, 0, 4e-4, 1e-3, 3e-3]), [0, 1e6, 0, -4e4, 0])
    model = replace(plate(Dynamic(0.08, 1e-3), count=2, pressures=[Pressure(side, pulse)]), supports=[])
    model.mesh.points /= 10
    results = solve(model, tmp_path)
    assert 250 * results.velocity["centre"][-1, 2] == approx(sign * pulse.net_impulse, rel=1e-3)
    assert results.time[-1] == approx(0.08, abs=1e-3)


def test_a_skew_plate_deflects_as_a_level_one(tmp_path):
    level = pressed(plate(Static()), "top", 1e3)
    skew = pressed(plate(Static()), "top", 1e3)
    level.supports = skew.supports = [Support(edge, (1, 2, 3)) for edge in ("x0", "x1", "y0", "y1")]
    turn = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]
    turn *= np.linalg.det(turn)
    skew.mesh.points = skew.mesh.points @ turn.T
    flat = solve(level, tmp_path / "level").displacement["centre"][0]
    assert flat[2] == approx(-0.00406 * 1e3 * 3**4 / RIGIDITY, rel=0.05)
    assert solve(skew, tmp_path / "skew").displacement["centre"][0] == approx(turn @ flat, rel=1e-3)


def test_a_folded_plate_carries_moment_round_its_corner(tmp_path):
    mesh = grid((4.0, 0.2), (32, 1))
    bent = mesh.points[:, 0] > 2
    mesh.points[bent, 2], mesh.points[bent, 0] = mesh.points[bent, 0] - 2, 2
    forces, probes = [StaticForce("x1", (50.0, 0, 0))], Probes({"tip": len(mesh.points) - 1}, ["x0"])
    sections = {"body": Shell(replace(ELASTIC, poisson=0.0), 0.1)}
    model = Model(mesh, sections, Static(), [Support("x0")], static_forces=forces, probes=probes)
    results = solve(model, tmp_path)
    assert results.displacement["tip"][0, 0] == approx(100 * (8 + 8 / 3) / (30e9 * 0.2e-3 / 12), rel=0.01)
    assert results.reaction["x0"][0] == approx([-100, 0, 0], abs=0.01)


@pytest.mark.parametrize("arrival", [0.0, 0.05])
def test_a_preload_stays_at_rest_under_the_histories(tmp_path, method, arrival):
    model = room(
        Dynamic(arrival + 0.01, 1e-3),
        gravity=True,
        static_pressures=[StaticPressure("roof", 5e3)],
        pressures=[Pressure("roof", Curve.triangle(1e-2, 0.005, arrival))],
    )
    results = solve(model, tmp_path / "dynamic")
    sag = solve(replace(model, analysis=Static()), tmp_path / "static").displacement["roof"][0, 2]
    assert sag < 0
    assert results.displacement["roof"][:, 2] == approx(sag, rel=1e-3)
    assert results.reaction["base"][:, 2] == approx(ROOM_WEIGHT + 16 * 5e3, rel=1e-3)
    assert len(results.time) == len(results.velocity["roof"]) == len(results.reaction["base"])
    assert results.time[-1] == approx(arrival + 0.01, abs=1e-3)


def test_a_free_building_drifts_at_the_speed_that_its_impulse_implies(tmp_path, method):
    model = replace(room(Dynamic(0.5, 0.02), pressures=[Pressure("roof", SHOCK.positive())]), supports=[])
    model.probes = Probes({"corner": model.mesh.nearest_node((0, 0, 3))})
    results = solve(model, tmp_path)
    assert ("MODAL DYNAMIC" in (tmp_path / "main.inp").read_text()) == (method == "modal")
    speed = np.polyfit(results.time[4:], results.displacement["corner"][4:, 2], 1)[0]
    assert speed == approx(-16 * SHOCK.impulse * GRAVITY / ROOM_WEIGHT, rel=2e-3)


def on_springs(analysis, **rest):
    model = room(analysis, **rest)
    raft = int(model.mesh.add_points(np.array([[2.0, 2.0, 0.0]]))[0])
    model.mesh.node_sets["raft"] = np.array([raft])
    model.supports, model.rigid_links = [Support("raft", (1, 2, 4, 5, 6))], [RigidLink(raft, "base")]
    model.springs = [Springs("soil", np.array([[GROUND, raft]]), 3, 1e7, 2e5)]
    model.probes = Probes({"raft": raft})
    return model


def test_a_building_on_a_spring_and_dashpot_moves_as_one_mass(tmp_path, method):
    step = Curve([0, 0, 1], [0, 1e3, 1e3])
    model = on_springs(Dynamic(0.22, 8e-3), gravity=True, pressures=[Pressure("roof", step)])
    sink = -solve(model, tmp_path).displacement["raft"][:, 2]
    ratio = 2e5 / (2 * math.sqrt(1e7 * ROOM_WEIGHT / GRAVITY))
    assert sink[0] == approx(ROOM_WEIGHT / 1e7, rel=1e-3)
    overshoot = math.exp(-math.pi * ratio / math.sqrt(1 - ratio**2))
    assert sink.max() - sink[0] == approx(16e3 / 1e7 * (1 + overshoot), rel=0.01)


@pytest.mark.parametrize(
    ("dashpot", "alpha", "beta"), [(8.0, 0.0, 0.0), (0.0, 4.0, 0.0), (0.0, 0.0, 0.01)], ids=str
)
def test_each_kind_of_damping_gives_a_tenth_of_critical(tmp_path, dashpot, alpha, beta):
    model = oscillator(
        Dynamic(0.2, 4e-3, alpha, beta),
        damping=dashpot,
        static_forces=[StaticForce("mass", (400.0, 0, 0))],
        forces=[Force("mass", (1.0, 0, 0), Curve([0, 0, 1], [0, 800, 800]))],
    )
    peak = solve(model, tmp_path, "mm-g-ms").peak_displacement("mass")
    assert peak == approx(1.5 + math.exp(-0.1 * math.pi / math.sqrt(0.99)), rel=3e-3)


@pytest.mark.parametrize(("force", "stretch"), [(50.0, 0.5), (-500.0, -0.5), (-3000.0, -3.0)])
def test_a_nonlinear_spring_follows_its_table_and_beyond(tmp_path, force, stretch):
    law = np.array([[-1.0, -1000.0], [0.0, 0.0], [1.0, 100.0]])
    model = oscillator(Static(), dof=3, law=law, static_forces=[StaticForce("mass", (0, 0, force))])
    assert solve(model, tmp_path).displacement["mass"][0, 2] == approx(stretch, rel=1e-3)


@pytest.mark.parametrize("units", ["m-kg-s", "mm-kg-ms", "cm-g-us"])
def test_a_sticks_periods_meet_the_bar_and_the_shaft(tmp_path, units):
    periods = solve(stick(Modal(6), ELASTIC, storeys=20), tmp_path, units).periods
    bar = 80 / math.sqrt(30e9 / 2500)
    shaft = 80 / math.sqrt(12.5e9 * 9 / (2500 * 55))
    for expected in (bar, shaft):
        assert np.abs(periods / expected - 1).min() < 2e-3


@pytest.mark.parametrize("base", [{}, {1: 2e8, 5: 9e10}], ids=["fixed", "flexible"])
def test_a_mass_on_a_timoshenko_stick_has_the_period_of_its_flexibility(tmp_path, base):
    model = stick(Modal(4), replace(ELASTIC, density=0.0), 10, base)
    model.masses = [PointMass(10, 1e6, (0.0, 0.0, 5e5)), *(PointMass(node, 1.0) for node in range(10))]
    shear = 20 / (5 / 6 * 12.5e9 * 3)
    along_x = 20**3 / (3 * 30e9 * 40) + shear + (1 / 2e8 + 20**2 / 9e10 if base else 0)
    along_y = 20**3 / (3 * 30e9 * 15) + shear
    squares = [1e6 * along_x, 1e6 * along_y, 1e6 * 20 / 90e9, 5e5 * 20 / (12.5e9 * 9)]
    assert solve(model, tmp_path).periods == approx(2 * math.pi * np.sqrt(sorted(squares)[::-1]), rel=1e-3)


def test_a_wave_leaves_through_an_absorbing_base_that_keeps_its_weight(tmp_path):
    soil = Elastic("soil", 2000.0, 80e6, 0.0)
    model = soil_column(soil, Dynamic(0.16, 1e-3), gravity=True, absorbing=[Absorbing("z0")])
    model.pressures = [Pressure("z1", Curve.triangle(1e5, 0.04, rise=0.02))]
    results = solve(model, tmp_path)
    stress = -results.stress["middle"][:, 2]
    assert stress[0] == approx(2000 * GRAVITY * 4.875, rel=1e-3)
    assert stress.max() - stress[0] == approx(1e5, rel=0.06)
    assert np.abs(stress[results.time > 0.08] - stress[0]).max() < 3e3


@pytest.mark.parametrize("build", [wall, fibre_wall])
def test_a_reinforced_wall_is_pushed_to_its_capacity(tmp_path, build):
    model = build(Static())
    model.analysis = Pushover(model.probes.nodes["middle"], 3, -0.04, steps=10)
    results = solve(pressed(model, "top", 1e3), tmp_path)
    assert results.displacement["middle"][-1, 2] < -0.02
    # As it turns, a plate's hinge nears plane strain, which adds up to 15 %; the beam allows for that.
    assert 1e3 * results.time[-1] == approx(WALL_RESISTANCE, rel=0.15 if build is wall else 0.03)
    support = results.reaction["x0"][:, 2] + results.reaction["x1"][:, 2]
    assert support == approx(900 * results.time, rel=5e-3, abs=0.1)


def test_a_steel_bar_yields_under_a_sudden_load_by_its_energy(tmp_path):
    mesh = grid((0.1, 0.1, 0.1), (1, 1, 1))
    supports = [Support("x0", (1,)), Support("y0", (2,)), Support("z0", (3,))]
    weight = int(mesh.add_points(np.array([[0.05, 0.05, 0.1]]))[0])
    mesh.node_sets["weight"], masses = np.array([weight]), [PointMass(weight, 1e4)]
    kick = Pressure("z1", Curve([0, 0, 1], [0, 400e6, 400e6]))
    model = Model(
        mesh, {"body": Solid(STEEL)}, Dynamic(6e-3, 1e-4), supports, masses=masses, pressures=[kick]
    )
    model.supports.append(Support("weight", (1, 2)))
    model.springs = [Springs("seat", np.array([[weight, node] for node in mesh.node_sets["z1"]]), 3, 1e13)]
    model.probes = Probes({"top": 7})
    # Under a sudden force F, an elastoplastic spring of strength R reaches a ductility of 1 / (2 - 2 F / R).
    peak = -solve(model, tmp_path).displacement["top"][:, 2].min()
    assert peak == approx(2.5 * 0.1 * 500e6 / 200e9, rel=0.02)


def test_an_embedded_bar_stiffens_its_host(tmp_path):
    model = pressed(reinforced_prism(Static()), "x1", 1e6)
    model.probes = Probes(stresses={"far_from_the_load": 1})
    stress = -solve(model, tmp_path).stress["far_from_the_load"][0, 0]
    assert stress == approx(30e9 * 4e4 / (30e9 * 0.04 + 200e9 * math.pi * 0.02**2), rel=0.01)


def test_a_moving_bar_hands_its_momentum_to_the_one_it_strikes(tmp_path):
    mesh, other = grid((1.0, 0.2, 0.2), (4, 1, 1)), grid((1.0, 0.2, 0.2), (4, 1, 1))
    nodes = mesh.add_points(other.points + np.array([1.0001, 0, 0]))
    mesh.add_block("target", "hex8", nodes[other.blocks[0].nodes])
    model = Model(mesh, dict.fromkeys(("body", "target"), Solid(ELASTIC)), Dynamic(1.5e-3, 3e-5))
    model.contacts = [Contact(("body", "target"), 0.2)]
    model.initial_velocities = [InitialVelocity("body", (2.0, 0.0, 0.0))]
    model.probes = Probes({f"n{node}": int(node) for node in nodes})
    shares = np.bincount(other.blocks[0].nodes.ravel()) / 32
    speeds = [history[-1, 0] for history in solve(model, tmp_path).velocity.values()]
    assert shares @ speeds == approx(2.0, rel=0.1)


def test_a_run_reports_progress_leaves_no_files_and_names_its_error(tmp_path):
    write("calculix", loaded_block(), tmp_path)
    before, seen = set(tmp_path.iterdir()), []
    calculix.run(tmp_path, unit_system("mm-t-s"), seen.append)
    assert set(tmp_path.iterdir()) == before
    assert seen == sorted(seen) and len(set(seen)) > 10 and seen[-1] == 1
    main = tmp_path / "main.inp"
    main.write_text(main.read_text().replace("MATERIAL=M_body", "MATERIAL=NONE"))
    with pytest.raises(SolverError, match="nonexistent material"):
        calculix.run(tmp_path, unit_system("mm-t-s"))
