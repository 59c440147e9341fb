"""The soil column against closed forms, SciPy and its own energy."""

import math
from dataclasses import replace

import numpy as np
import pytest

from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.ground import column_run
from blast2fe.ground.buried import refine, solve_on
from blast2fe.ground.column import ColumnGrid, build_column
from blast2fe.ground.column_run import run_column
from blast2fe.ground.layers import GroundLayer, Site
from tests.structures.buried.helpers import SHELTER, SOIL, WAVE, scipy_loads, uniform

PEAK = 100e3
SPEED = math.sqrt(38e6 / 1900)
STEP = Curve([0, 0.004, 1], [0, PEAK, PEAK])
PULSE = Curve([0, 0.004, 0.012, 0.016], [0, PEAK, PEAK, 0])


def free_field(site, wave, end_time, depths, cell=0.02):
    column = build_column(site, ColumnGrid(wave.peak, cell_size=cell))
    return run_column(column, wave, end_time, column.links_at(np.array(depths)))


def half_way(run, column=0):
    return run.time[np.argmax(run.stress[:, column] > PEAK / 2)]


def test_the_front_travels_at_the_root_of_modulus_over_density():
    run = free_field(uniform(viscosity=0, bottom=12), STEP, 0.08, [2, 10])
    assert 8 / (half_way(run, 1) - half_way(run)) == pytest.approx(SPEED, rel=0.005)
    assert run.velocity[-1, 0] == pytest.approx(PEAK / (1900 * SPEED), rel=0.005)


def test_stress_doubles_at_a_rigid_base():
    run = free_field(uniform(viscosity=0, bottom=5), PULSE, 0.06, [5])
    assert run.stress.max() == pytest.approx(2 * PEAK, rel=0.005)


@pytest.mark.parametrize(("density", "modulus"), [(2100, 600e6), (1500, 10e6)])
def test_an_interface_transmits_by_its_impedances(density, modulus):
    site = Site((replace(SOIL, bottom=4, viscosity=0), GroundLayer(4, 8, density, modulus)))
    upper, lower = 1900 * SPEED, math.sqrt(density * modulus)
    run = free_field(site, PULSE, 0.06, [5])
    assert run.stress.max() == pytest.approx(PEAK * 2 * lower / (upper + lower), rel=0.005)


def test_the_non_reflecting_base_sends_nothing_back():
    run = free_field(uniform(viscosity=0, bottom=6, fixed_base=False), PULSE, 0.1, [2])
    assert abs(run.stress[run.time > 0.04]).max() < 0.01 * PEAK
    assert run.energy.dissipated == pytest.approx(run.energy.work, rel=0.005)


@pytest.mark.parametrize("exponent", [0.8, 1.4])
def test_the_non_reflecting_base_stands_for_deep_nonlinear_soil(exponent):
    shallow, deep = (
        refine(uniform(exponent=exponent, bottom=depth, fixed_base=False), SHELTER, WAVE, 0.2, cell_size=0.1)[
            0
        ]
        for depth in (8, 80)
    )
    assert shallow.peaks == pytest.approx(deep.peaks, rel=0.06)


def test_a_shock_does_not_ring_in_soil_without_viscosity():
    run = free_field(uniform(viscosity=0, bottom=12), Curve([0, 1], [PEAK, PEAK]), 0.07, [1, 4, 8], cell=0.05)
    assert run.stress.max(axis=0) == pytest.approx(PEAK, rel=0.02)


def test_a_stiffening_soil_carries_a_shock_at_the_rankine_hugoniot_speed():
    run = free_field(uniform(viscosity=0, bottom=6, exponent=1.5), STEP, 0.1, [2, 4])
    strain = (PEAK / 38e6) ** (1 / 1.5)
    assert 2 / (half_way(run, 1) - half_way(run)) == pytest.approx(math.sqrt(PEAK / strain / 1900), rel=0.01)
    assert run.stress.max() == pytest.approx(PEAK, rel=0.02)


def test_viscosity_damps_a_harmonic_wave_as_kelvin_voigt_theory_says():
    circular, time = 2 * math.pi * 50, np.linspace(0, 0.3, 3000)
    run = free_field(uniform(bottom=60), Curve(time, PEAK * np.sin(circular * time)), 0.3, [1, 7])
    near, far = run.stress[run.time > 0.25].max(axis=0)
    wavenumber = circular * np.sqrt(1900 / (38e6 + 1j * circular * 1.47e4))
    assert far / near == pytest.approx(math.exp(6 * wavenumber.imag), rel=0.01)


@pytest.mark.parametrize("exponent", [1.0, 0.9, 1.1])
def test_the_curves_are_those_of_the_papers_equations_in_scipy(exponent):
    ours = solve_on(
        ColumnGrid(300e3, cell_size=0.1), uniform(exponent=exponent, bottom=12), SHELTER, WAVE, 0.08
    )
    expected = scipy_loads(0.1, ours.through.time, exponent, bed=6, rtol=1e-5, atol=1e-9)
    for slab, curve in zip(("roof", "floor"), expected, strict=True):
        assert abs(ours.design(slab) - curve).max() < 0.03 * curve.max()
        assert ours.design(slab).max() == pytest.approx(curve.max(), rel=0.01)


def test_soil_without_tension_never_pulls():
    mirrored, slack = (
        refine(uniform(tension, fixed_base=False), replace(SHELTER, slab_ends="fixed"), WAVE, 0.2)[0]
        for tension in (True, False)
    )
    assert mirrored.contact("roof").min() < -10e3
    assert min(slack.contact("roof").min(), slack.contact("floor").min(), slack.profile.min()) > -1.0
    assert slack.peaks == pytest.approx(mirrored.peaks, rel=0.01)


def test_a_slow_load_reaches_both_slabs_whole():
    slow = Curve([0, 3, 4], [0, PEAK, PEAK])
    solution, _ = refine(uniform(bottom=8), SHELTER, slow, 3.5)
    assert solution.contact("roof")[-1] == pytest.approx(PEAK, rel=0.02)
    assert solution.design("floor")[-1] == pytest.approx(PEAK / 0.64, rel=0.02)
    assert solution.wall()[-1] == pytest.approx(0.9 * PEAK, rel=0.02)


@pytest.mark.parametrize("seed", range(12))
def test_energy_balances_in_any_layered_soil(seed):
    random = np.random.default_rng(seed)
    depths = np.r_[0, np.sort(random.uniform(0.5, 11, seed % 4)), 12]
    layers = tuple(
        GroundLayer(
            *depths[index : index + 2],
            density=random.uniform(1400, 2300),
            modulus=10 ** random.uniform(7.3, 9),
            exponent=random.choice([1, random.uniform(0.8, 1.5)]),
            viscosity=random.choice([0, 10 ** random.uniform(3, 6)]),
        )
        for index in range(len(depths) - 1)
    )
    site = Site(layers, tension=seed % 3 > 0, fixed_base=seed % 2 > 0)
    solution = solve_on(ColumnGrid(300e3, cell_time=2e-4), site, SHELTER, WAVE, 0.1)
    # A stiffening soil's shock is a few steps long on any grid, so the sum of its work stays inexact.
    stiffens = any(layer.exponent > 1 for layer in layers)
    for run in (solution.through, solution.free):
        assert run.energy.work > 0
        assert run.energy.dissipated > 0
        assert run.energy.error < (0.02 if stiffens else 0.01)


def test_refinement_stops_within_its_tolerance_of_a_far_finer_grid():
    solution, trials = refine(uniform(), SHELTER, WAVE, 0.12)
    finest = solve_on(ColumnGrid(300e3, cell_size=0.005), uniform(), SHELTER, WAVE, 0.12)
    assert trials[-1].change <= 0.01 < trials[-2].change
    assert solution.peaks == pytest.approx(finest.peaks, rel=0.01)


def test_an_unstable_run_is_an_error_and_not_a_curve(monkeypatch):
    monkeypatch.setattr(column_run, "COURANT", 1.5)
    with pytest.raises(InputError, match="went unstable"):
        refine(uniform(viscosity=0), SHELTER, WAVE, 0.5)


def test_a_run_without_end_is_refused():
    with pytest.raises(InputError, match=r"shorten analysis\.end_time"):
        refine(uniform(), SHELTER, WAVE, 1e5)
