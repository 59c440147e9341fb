"""Every feature of a model, really run against its closed form."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from blast2fe.curves import Curve
from blast2fe.errors import SolverError
from blast2fe.model import (
    GROUND,
    Absorbing,
    Beam,
    Dynamic,
    Elastic,
    EmbeddedBar,
    Force,
    InitialVelocity,
    Mesh,
    Modal,
    Model,
    PointMass,
    Pressure,
    Probes,
    Rigid,
    RigidLink,
    Shell,
    Solid,
    Springs,
    Static,
    StaticForce,
    Support,
    shell_faces,
)
from blast2fe.solvers.opensees import runner as opensees
from blast2fe.units import GRAVITY, UNIT_SYSTEMS, unit_system
from tests.solvers.opensees.helpers import (
    ELASTIC,
    STEEL,
    grid,
    plate,
    pressed,
    pulsed_plate,
    soil_column,
    solve,
    write,
)

pytestmark = pytest.mark.needs("opensees")
CLAY = Elastic("clay", 1900.0, 40e6, 0.3)


def navier_centre(time, peak, duration):
    """Kirchhoff's simply supported plate under a triangular pulse, summed over its modes."""
    rigidity, mass, total = 30e9 * 0.1**3 / (12 * 0.96), 250.0, 0.0
    for m, n in np.ndindex(8, 8):
        m, n = 2 * m + 1, 2 * n + 1
        omega = np.pi**2 * (m**2 + n**2) / 9 * math.sqrt(rigidity / mass)
        static = 16 * peak / (np.pi**2 * m * n * mass * omega**2) * (-1) ** ((m + n) // 2 - 1)
        ramps = [np.maximum(time - start, 0) for start in (0, duration)]
        first, second = ((t - np.sin(omega * t) / omega) / duration for t in ramps)
        total = total + static * (1 - np.cos(omega * time) - first + second)
    return total


def test_a_plate_under_a_pulse_follows_naviers_series(tmp_path):
    pulse = Pressure("top", Curve.triangle(50e3, 0.01, start=0.2))
    results = solve(plate(Dynamic(0.22, 2.5e-4), count=12, pressures=[pulse]), tmp_path)
    exact = navier_centre(np.maximum(results.time - 0.2, 0), 50e3, 0.01)
    assert -results.displacement["centre"][:, 2].min() == pytest.approx(exact.max(), rel=0.02)
    assert -results.displacement["centre"][:, 2] == pytest.approx(exact, abs=0.05 * exact.max())
    assert results.time[0] == 0
    assert len(results.time) < 85  # none is spent waiting for the wave


@pytest.mark.parametrize(("start", "step"), [(0.0, 1e-3), (0.0137, 1e-3), (0.0137, 0.01)])
@pytest.mark.parametrize(("side", "sign"), [("top", -1), ("under", 1)])
def test_a_free_shell_gains_a_shocks_momentum_at_any_time_step(tmp_path, start, step, side, sign):
    model = plate(Dynamic(0.05, step), count=2, pressures=[Pressure(side, Curve.triangle(1e6, 7e-4, start))])
    velocity = solve(replace(model, supports=[]), tmp_path).velocity["centre"][-1]
    assert velocity == pytest.approx([0, 0, sign * 350 / 250], abs=1e-6)


def test_pressure_pushes_into_each_face_of_a_solid(tmp_path):
    peaks = {"x0": 7.0, "x1": 1.0, "y0": 2.0, "y1": 5.0, "z0": 13.0, "z1": 3.0}
    loads = [Pressure(face, Curve.triangle(1e4 * peak, 0.02)) for face, peak in peaks.items()]
    probes = Probes({f"n{row}": row for row in range(8)})
    model = Model(grid((1, 1, 1), (1, 1, 1)), {"body": Solid(ELASTIC)}, Dynamic(0.03, 1e-3), probes=probes)
    velocities = solve(replace(model, pressures=loads), tmp_path).velocity.values()
    assert 2500 * np.mean([v[-1] for v in velocities], axis=0) == pytest.approx([600, -300, 1000])


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
def test_a_damped_oscillator_in_every_unit_system(tmp_path, units):
    mesh = Mesh(np.zeros((1, 3)), node_sets={"mass": np.array([0])})
    model = Model(
        mesh,
        {},
        Dynamic(0.5, 1e-3, mass_damping=1.0),
        springs=[Springs("k", np.array([[GROUND, 0]]), 3, 4e5, damping=3e3)],
        masses=[PointMass(0, 1e3)],
        gravity=True,
        forces=[Force("mass", (0, 0, -2.0), Curve([0, 1e-3, 1], [4e3] * 3))],
        probes=Probes({"mass": 0}),
    )
    results = solve(model, tmp_path, units)
    time, omega = results.time, 20 * math.sqrt(1 - 0.1**2)
    swing = 1 - np.exp(-2 * time) * (np.cos(omega * time) + 2 / omega * np.sin(omega * time))
    assert results.displacement["mass"][:, 2] == pytest.approx(-GRAVITY / 400 - 0.02 * swing, abs=1e-5)


@pytest.mark.parametrize("place", [(0, 0, 0), (0, 0, 1), (0, 0, -1), (1, 0, 1)])
@pytest.mark.parametrize(("force", "stretch"), [(300.0, 0.03), (-1500.0, -0.02), (-3000.0, -0.05)])
def test_a_springs_law_tells_tension_from_compression(tmp_path, place, force, stretch):
    mesh = Mesh(np.array([(0, 0, 0), place], float), node_sets={"a": np.array([0]), "b": np.array([1])})
    law = np.array([(-0.03, -2000.0), (-0.01, -1000.0), (0.0, 0.0), (0.01, 100.0)])
    model = Model(mesh, {}, Static(), [Support("a")], [Springs("k", np.array([[0, 1]]), 3, 1e5, law=law)])
    model = replace(model, static_forces=[StaticForce("b", (0, 0, force))], probes=Probes({"b": 1}, ["a"]))
    results = solve(model, tmp_path)
    assert results.displacement["b"] == pytest.approx(np.array([[0, 0, stretch]]))
    assert results.reaction["a"] == pytest.approx(np.array([[0, 0, -force]]))


def test_a_dashpot_between_distant_nodes_creeps(tmp_path):
    mesh = Mesh(np.array([(0, 0, 0), (-2.0, 0, 0)]), node_sets={"a": np.array([0]), "b": np.array([1])})
    law = np.array([(-1.0, -1e3), (0.0, 0.0), (1.0, 1e3)])
    model = Model(mesh, {}, Dynamic(1.0, 0.005), [Support("a")], masses=[PointMass(1, 0.1)])
    model.springs = [Springs("k", np.array([[0, 1]]), 1, 1e3, damping=500.0, law=law)]
    model.forces, model.probes = [Force("b", (1, 0, 0), Curve([0, 1e-3, 2], [10] * 3))], Probes({"b": 1})
    results = solve(model, tmp_path)
    assert results.displacement["b"][:, 0] == pytest.approx(0.01 * (1 - np.exp(-2 * results.time)), abs=5e-5)


def test_stiffness_damping_gives_its_ratio(tmp_path):
    mesh = grid((1, 1, 1), (1, 1, 1))
    model = Model(mesh, {"body": Solid(Elastic("soft", 2.0, 400.0, 0.0))}, Dynamic(0.3, 1e-3, 0.0, 0.01))
    model.supports, model.probes = [Support("z0")], Probes({"top": 7})
    model.pressures = [Pressure("z1", Curve([0, 1e-3, 1], [4] * 3))]
    overshoot = math.exp(-math.pi * 0.1 / math.sqrt(1 - 0.1**2))
    assert solve(model, tmp_path, "mm-g-ms").peak_displacement("top") == pytest.approx(
        0.01 * (1 + overshoot), 1e-3
    )


def test_a_static_plate_and_its_weight(tmp_path):
    model = pressed(plate(Static(), count=12, gravity=True), "top", 5e3)
    model.mesh.node_sets["edge"] = np.unique(
        [model.mesh.node_sets[name] for name in ("x0", "x1", "y0", "y1")]
    )
    model.probes.reactions = ["edge"]
    results, load = solve(model, tmp_path), 5e3 + 250 * GRAVITY
    assert results.reaction["edge"][0, 2] == pytest.approx(9 * load)
    assert results.displacement["centre"][0, 2] == pytest.approx(-0.00406 * load * 81 / (2.5e6 / 0.96), 0.02)


def test_a_body_with_no_support_flies_and_falls(tmp_path):
    model = Model(
        grid((1, 1, 1), (1, 1, 1)), {"body": Solid(Rigid("block", 2500.0, 1e9, 0.2))}, Dynamic(1.0, 0.002)
    )
    model.gravity, model.probes = True, Probes({"corner": 0})
    model.initial_velocities = [InitialVelocity("body", (3.0, 0.0, -2.0))]
    assert "rigid" in write(model, tmp_path)[0]
    assert solve(model, tmp_path).displacement["corner"][-1] == pytest.approx(
        [3, 0, -2 - GRAVITY / 2], 2e-3, 1e-4
    )


def test_an_absorbing_base_bears_the_weight_and_lets_a_wave_leave(tmp_path):
    speed = math.sqrt(CLAY.constrained_modulus / CLAY.density)
    phase = np.linspace(0, 1, 41)
    pulse = Pressure("z1", Curve(0.01 + 0.04 * phase, 1e5 * np.sin(np.pi * phase) ** 2))
    model = soil_column(
        CLAY, Dynamic(0.16, 1e-3), gravity=True, absorbing=[Absorbing("z0")], pressures=[pulse]
    )
    results = solve(model, tmp_path)
    stress, weight = -results.stress["middle"][:, 2], CLAY.density * GRAVITY * 4.875
    assert stress[results.time < 0.025] == pytest.approx(weight, rel=1e-3)
    assert stress.max() - weight == pytest.approx(1e5, rel=0.02)
    assert abs(stress[results.time > 0.095] - weight).max() < 0.03 * 1e5
    settled = np.diff(results.displacement["top"][[-1, 0], 2])
    assert settled == pytest.approx(2000 / (CLAY.density * speed), rel=0.01)
    assert results.stress["middle"][0, 0] == pytest.approx(-weight * 0.3 / 0.7)


def test_a_shell_on_a_solid_passes_its_load_to_shared_supports(tmp_path):
    mesh = grid((1, 1, 1), (1, 1, 2))
    mesh.surfaces["lid"] = shell_faces(mesh.add_block("lid", "quad4", mesh.surfaces["z1"].corners))
    mesh.add_block("floor", "quad4", mesh.surfaces["z0"].corners)
    sheet = Shell(replace(ELASTIC, density=0.0), 0.1)
    model = Model(mesh, {"body": Solid(replace(CLAY, poisson=0.0)), "lid": sheet, "floor": sheet}, Static())
    model.supports, model.probes = [Support("z0")], Probes({"top": len(mesh.points) - 1}, ["z0"])
    results = solve(pressed(model, "lid", 4e4), tmp_path)
    assert results.displacement["top"][0, 2] == pytest.approx(-1e-3)
    assert results.reaction["z0"][0, 2] == pytest.approx(4e4)


def stick(analysis):
    mesh = Mesh(
        np.outer(np.linspace(0, 10, 5), (0, 0, 1)), node_sets={"base": np.array([0]), "top": np.array([4])}
    )
    mesh.add_block("stick", "line2", np.column_stack([np.arange(4), np.arange(1, 5)]))
    beam = Beam(replace(ELASTIC, density=0.0), 1.0, iy=2.0, iz=5.0, torsion_constant=0.5, y_axis=(0, 1, 0))
    return Model(mesh, {"stick": beam}, analysis, [Support("base")], probes=Probes({"top": 4}))


def tip_flexibility(second_moment):
    return 1e3 / (3 * 30e9 * second_moment) + 10 / (5 / 6 * 12.5e9)


def test_a_timoshenko_stick_bends_about_the_right_axes(tmp_path):
    model = replace(stick(Static()), static_forces=[StaticForce("top", (1e5, 1e5, 0))])
    expected = [1e5 * tip_flexibility(2.0), 1e5 * tip_flexibility(5.0), 0]
    assert solve(model, tmp_path).displacement["top"][0] == pytest.approx(expected)


@pytest.mark.parametrize("units", ["m-kg-s", "cm-g-us", "in-lbf-s"])
def test_a_sticks_periods_on_a_rocking_base(tmp_path, units):
    model = replace(stick(Modal(3)), masses=[PointMass(4, 1e5, (0, 0, 1e6))])
    model.supports = [Support("base", (1, 2, 3, 4, 6))]
    model.springs = [Springs("rocking", np.array([[GROUND, 0]]), 5, 1e10)]
    squares = 1e6 * 10 / (0.5 * 12.5e9), 1e5 * (tip_flexibility(2.0) + 100 / 1e10), 1e5 * tip_flexibility(5.0)
    assert solve(model, tmp_path, units).periods == pytest.approx(
        2 * np.pi * np.sqrt(sorted(squares)[::-1]), rel=1e-5
    )


def test_a_plates_first_period(tmp_path):
    periods = solve(plate(Modal(3), count=12), tmp_path).periods
    assert periods[0] == pytest.approx(9 / math.pi * math.sqrt(250 * 0.96 / 2.5e6), rel=0.02)


@pytest.mark.parametrize("solid", [False, True])
def test_a_rigid_link_carries_a_body_on_springs(tmp_path, solid):
    mesh = grid((2, 2, 2), (1, 1, 1)) if solid else grid((2, 2), (1, 1))
    mesh.node_sets["foot"] = np.flatnonzero(mesh.points[:, 2] == 0)
    (hub,) = mesh.add_points(np.array([[0.0, 1.0, 0.0]]))
    section, mass = (Solid(ELASTIC), 2e4) if solid else (Shell(ELASTIC, 0.1), 1e3)
    model = Model(mesh, {"body": section}, Static(), rigid_links=[RigidLink(hub, "foot")], gravity=True)
    model.springs = [Springs(f"k{dof}", np.array([[GROUND, hub]]), dof, 1e8) for dof in range(1, 7)]
    model.probes = Probes({"far": mesh.nearest_node((2, 2, 0))})
    assert solve(model, tmp_path).displacement["far"][0, 2] == pytest.approx(-3 * mass * GRAVITY / 1e8, 2e-3)


def test_an_embedded_bar_shares_a_prisms_load(tmp_path):
    """The bar's nodes lie within the bricks, so that all four corners of each tie carry weight."""
    mesh = grid((0.2, 0.2, 2.0), (3, 3, 20))
    body = mesh.block("body")
    heights = mesh.points[body.nodes, 2].mean(axis=1)
    rows = mesh.add_points(np.linspace((0.09, 0.12, 0.03), (0.09, 0.12, 1.93), 20))
    mesh.add_block("bar", "line2", np.column_stack([rows[:-1], rows[1:]]))
    bar = EmbeddedBar(STEEL, 0.04, ("body",))
    model = Model(mesh, {"body": Solid(replace(ELASTIC, poisson=0.0)), "bar": bar}, Static(), [Support("z0")])
    model.probes = Probes(stresses={f"brick_{tag}": int(tag) for tag in body.ids})
    results = solve(pressed(model, "z1", 1e6), tmp_path)
    stresses = np.array([results.stress[f"brick_{tag}"][0, 2] for tag in body.ids])
    layers = [stresses[abs(heights - height) < 0.01].mean() for height in np.arange(0.55, 1.5, 0.1)]
    assert layers == pytest.approx([-1e6 * 30e9 * 0.04 / (30e9 * 0.04 + 200e9 * bar.area)] * 10, 0.01)


def test_the_script_runs_from_any_folder_and_the_runner_leaves_no_trace(tmp_path):
    deck, fractions = tmp_path / "a deck", []
    write(pulsed_plate(), deck)
    before = sorted(deck.iterdir())
    results = opensees.run(deck, unit_system("mm-t-s"), fractions.append)
    assert sorted(deck.iterdir()) == before
    assert len(fractions) > 10 and fractions == sorted(fractions) and fractions[-1] == 1
    subprocess.run([sys.executable, "a deck/main.py"], cwd=tmp_path, check=True, capture_output=True)
    by_hand = np.loadtxt(deck / "results" / "displacement_centre.txt")
    assert abs(by_hand[:, 3]).max() == pytest.approx(1e3 * results.peak_displacement("centre"))


def test_a_step_that_fails_is_an_error(tmp_path):
    mesh = Mesh(np.zeros((1, 3)), node_sets={"a": np.array([0])})
    law = np.array([(-2.0, -1.0), (-1.0, -1.0), (1.0, 1.0), (2.0, 1.0)])
    model = Model(mesh, {}, Static(), springs=[Springs("k", np.array([[GROUND, 0]]), 1, 1.0, law=law)])
    with pytest.raises(SolverError, match=r"load_step failed at time or load factor 0\.[34]"):
        solve(replace(model, static_forces=[StaticForce("a", (2.5, 0, 0))]), tmp_path)


def test_a_mechanism_is_an_error(tmp_path):
    model = replace(plate(Static(), count=3, gravity=True), supports=[Support("x0", (1, 2, 3))])
    with pytest.raises(SolverError, match="status 1"):
        solve(model, tmp_path)


@pytest.mark.parametrize("units", ["m-kg-s", "mm-t-s", "cm-g-us"])
def test_a_rigid_cap_guides_the_end_of_a_solid(tmp_path, units):
    mesh = grid((0.3, 0.3, 3.0), (2, 2, 20))
    mesh.node_sets["cap"] = mesh.add_points(np.array([[0.15, 0.15, 3.0]]))
    cap = int(mesh.node_sets["cap"][0])
    model = Model(mesh, {"body": Solid(replace(ELASTIC, poisson=0.0))}, Static(), probes=Probes({"cap": cap}))
    model.supports, model.rigid_links = [Support("z0"), Support("cap", (2, 4, 5, 6))], [RigidLink(cap, "z1")]
    model.static_forces = [StaticForce("cap", (1e4, 0, 0))]
    sway = 1e4 * 27 / (30e9 * 0.3**4) + 1e4 * 3 / (5 / 6 * 15e9 * 0.09)
    assert solve(model, tmp_path, units).displacement["cap"][0, 0] == pytest.approx(sway, rel=0.02)
