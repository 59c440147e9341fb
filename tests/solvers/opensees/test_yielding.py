"""Concrete, steel and soil past their elastic limits, really run against hand calculations."""

import math
from dataclasses import replace

import numpy as np
import pytest

from blast2fe.curves import Curve
from blast2fe.model import (
    Absorbing,
    Dynamic,
    Model,
    Pressure,
    Probes,
    Pushover,
    Shell,
    Soil,
    Solid,
    Static,
    StaticForce,
    Support,
)
from tests.solvers.opensees.helpers import (
    BAR_AREA,
    CONCRETE,
    DEPTH,
    SPACING,
    SPAN,
    STEEL,
    WALL_RESISTANCE,
    WIDTH,
    fibre_wall,
    grid,
    plate,
    pressed,
    soil_column,
    solve,
    wall,
)

pytestmark = pytest.mark.needs("opensees")
SAND = Soil("sand", 1900.0, 40e6, 0.3, math.radians(30), 1e4)


def pushed(model, pressure, reach, steps):
    return replace(
        pressed(model, "top", pressure), analysis=Pushover(model.probes.nodes["middle"], 3, reach, steps)
    )


def oscillator_peak(peak, duration):
    """Biggs's elastoplastic oscillator, with the cracked section's stiffness."""
    ratio = STEEL.modulus / CONCRETE.modulus * BAR_AREA / SPACING / DEPTH
    k = math.sqrt(2 * ratio + ratio**2) - ratio
    stiffness = 384 / 5 * CONCRETE.modulus * DEPTH**3 * (k**3 / 3 + ratio * (1 - k) ** 2) / SPAN**4
    deflection = speed = time = 0.0
    while speed >= 0:
        resistance = min(stiffness * deflection, WALL_RESISTANCE)
        mass = 500 * (0.78 if resistance < WALL_RESISTANCE else 0.66)
        speed += 1e-5 * (peak * max(1 - time / duration, 0) - resistance) / mass
        deflection, time = deflection + 1e-5 * speed, time + 1e-5
    return deflection


@pytest.mark.parametrize(("make", "units"), [(wall, "cm-g-us"), (fibre_wall, "in-lbf-s")])
def test_a_walls_pushover_reaches_its_sections_capacity(tmp_path, make, units):
    results = solve(pushed(make(Static(), cells=8), 1e3, -0.05, 25), tmp_path, units)
    assert 1e3 * results.time.max() == pytest.approx(WALL_RESISTANCE, rel=0.1)
    assert results.displacement["middle"][-1, 2] == pytest.approx(-0.05)
    borne = results.reaction["x0"][:, 2] + results.reaction["x1"][:, 2]
    assert borne == pytest.approx(1e3 * results.time * SPAN * WIDTH, rel=1e-3)


@pytest.mark.parametrize("make", [wall, fibre_wall])
def test_bars_on_the_loaded_face_do_little(tmp_path, make):
    results = solve(pushed(make(Static(), cells=4, faces=(1,)), 1e3, -0.03, 15), tmp_path)
    assert 1e3 * results.time[-1] < 0.25 * WALL_RESISTANCE


@pytest.mark.parametrize(("make", "step"), [(wall, 1e-3), (wall, 5e-4), (fibre_wall, 1e-3)])
def test_a_yielding_wall_agrees_with_the_oscillator(tmp_path, make, step):
    pulse = Pressure("top", Curve.triangle(300e3, 0.01))
    results = solve(make(Dynamic(0.045, step), cells=8, faces=(-1, 1), pressures=[pulse]), tmp_path, "m-kg-s")
    assert results.peak_displacement("middle") == pytest.approx(oscillator_peak(300e3, 0.01), rel=0.15)


def test_an_uncracked_slab_is_isotropic(tmp_path):
    slabs = (
        plate(Static(), 4, material) for material in (CONCRETE, replace(STEEL, modulus=30e9, poisson=1 / 3))
    )
    struts, isotropic = (
        solve(pressed(slab, "top", 1e3), tmp_path).peak_displacement("centre") for slab in slabs
    )
    assert struts == pytest.approx(isotropic, rel=0.02)


def test_a_steel_strip_reaches_its_plastic_moment(tmp_path):
    model = replace(wall(Static(), cells=10), sections={"body": Shell(STEEL, 0.05)})
    capacity = 2 * STEEL.yield_stress * 0.05**2 / SPAN**2
    assert solve(pushed(model, capacity, -0.4, 20), tmp_path).time[-1] == pytest.approx(1.05, abs=0.07)


def cube(material, reach, steps):
    mesh = grid((0.1, 0.1, 0.1), (1, 1, 1))
    supports = [Support(f"{axis}0", (dof,)) for dof, axis in enumerate("xyz", 1)]
    model = Model(mesh, {"body": Solid(material)}, Pushover(7, 3, reach, steps), supports)
    return pressed(replace(model, probes=Probes({"corner": 7}, stresses={"cube": 1})), "z1", 1e3)


@pytest.mark.parametrize("units", ["m-kg-s", "cm-g-us"])
def test_soil_has_mohr_and_coulombs_triaxial_strength(tmp_path, units):
    model = cube(SAND, -1e-3, 20)
    confining = 5e4 * 0.01 / 4
    model.static_forces = [
        StaticForce(f"{axis}1", tuple(-confining * np.eye(3)[i])) for i, axis in enumerate("xyz")
    ]
    stress = solve(model, tmp_path, units).stress["cube"][-1]
    assert -stress[:3] == pytest.approx([5e4, 5e4, 3 * 5e4 + 2 * 1e4 * math.sqrt(3)], rel=2e-3)


@pytest.mark.parametrize(("material", "strength"), [(CONCRETE, 30e6), (STEEL, 500e6)])
def test_a_solid_has_its_compressive_strength(tmp_path, material, strength):
    results = solve(cube(material, -4e-4, 80), tmp_path)
    assert -results.stress["cube"][:, 2].min() == pytest.approx(strength, rel=0.05)


def test_yielding_soil_settles_and_then_carries_a_wave(tmp_path):
    phase = np.linspace(0, 1, 41)
    pulse = Pressure("z1", Curve(0.04 * phase, 1e5 * np.sin(np.pi * phase) ** 2))
    model = soil_column(
        SAND, Dynamic(0.13, 1e-3), gravity=True, absorbing=[Absorbing("z0")], pressures=[pulse]
    )
    results = solve(model, tmp_path)
    added = results.stress["middle"][0, 2] - results.stress["middle"][:, 2]
    assert added.max() == pytest.approx(1e5, rel=0.03)
    assert abs(added[results.time > 0.085]).max() < 0.05 * 1e5
