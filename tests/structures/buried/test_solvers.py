"""The three levels of model, really run."""

import math
from dataclasses import replace

import numpy as np
import pytest

from blast2fe.ground.buried import ABOVE_ROOF, FLOOR
from blast2fe.ground.column import ColumnGrid, build_column
from blast2fe.ground.column_run import run_column
from blast2fe.ground.shelter import design_pressure
from blast2fe.model import Static, StaticPressure
from blast2fe.units import GRAVITY
from tests.structures.buried.cases import both_layers, built, solve

SOLVERS = [pytest.param(name, marks=pytest.mark.needs(name)) for name in ("opensees", "calculix")]


def slab_pressure(results, run, upper, lower):
    """The design pressure in the link between two probes, from the solver's motion."""
    shortening, closing = (
        motion[lower][:, 2] - motion[upper][:, 2] for motion in (results.displacement, results.velocity)
    )
    return design_pressure(run.stress(shortening), run.dashpot * closing)


def assert_same_curves(loads, results, until=math.inf):
    column = loads.analysis.solution.column
    links = {"roof": (-1, "above_roof", "roof"), "floor": (2, "floor", "below_floor")}
    for slab, (offset, *probes) in links.items():
        curve, shown = loads.surfaces[slab].curve, results.time < min(until, 0.99 * results.time[-1])
        links = column.runs[column.spread(list(range(len(column.runs))))[column.roof + offset]]
        theirs = slab_pressure(results, links, *probes)
        assert abs(theirs - curve.at(results.time))[shown].max() < 0.03 * curve.peak


@pytest.mark.needs("opensees")
@pytest.mark.parametrize(
    ("settings", "units"),
    [
        ([], "m-kg-s"),
        (["buried.slab_ends=fixed"], "mm-t-s"),
        ([*both_layers(exponent=0.9), "soil.base=non-reflecting", "soil.layers.1.thickness=3 m"], "in-lbf-s"),
    ],
)
def test_the_column_in_opensees_gives_the_engines_curves(settings, units, tmp_path):
    loads, model = built("column", *settings)
    assert_same_curves(loads, solve(model, "opensees", tmp_path, units))


@pytest.mark.needs("opensees")
def test_the_column_without_tension_agrees_until_the_soil_parts(tmp_path):
    loads, model = built(
        "column", "soil.tension=false", "soil.layers.1.thickness=8 m", "analysis.end_time=60 ms"
    )
    assert any("until the soil first parts" in warning for warning in model.warnings)
    assert_same_curves(loads, solve(model, "opensees", tmp_path), until=0.055)


@pytest.mark.needs("calculix")
def test_the_column_in_calculix_moves_as_the_engines(tmp_path):
    loads, model = built(
        "column",
        "soil.layers.1.thickness=4 m",
        "soil.base=non-reflecting",
        "buried.cell_size=0.1 m",
        "analysis.end_time=80 ms",
    )
    results, ours = solve(model, "calculix", tmp_path), loads.analysis.solution.through
    for probe, index in (("above_roof", ABOVE_ROOF), ("floor", FLOOR)):
        expected = -np.interp(results.time, ours.time, ours.displacement[:, index])
        assert abs(results.displacement[probe][:, 2] - expected).max() < 0.03 * abs(expected).max()


# A box too small to disturb the ground, in a narrow block 8 m deep.
SMALL_BLOCK = [
    *(f"buried.{key}=0.5 m" for key in ("width", "length", "height")),
    "buried.thickness=20 mm",
    "buried.cover=2 m",
    "buried.block.margin=0.25 m",
    "buried.block.below=5.5 m",
    "buried.block.mesh_size=0.5 m",
    "buried.block.vertical_size=0.25 m",
    "buried.block.soil=elastic",
    "soil.base=non-reflecting",
    "analysis.time_step=1.25 ms",
    "analysis.end_time=0.15 s",
]


def element_at(model, depth):
    soil = model.mesh.block("soil_1")
    centres = model.mesh.points[soil.nodes].mean(axis=1)
    return int(soil.ids[((centres - (0.1, 0.1, -depth)) ** 2).sum(axis=1).argmin()])


@pytest.mark.needs("opensees")
def test_the_elastic_block_carries_the_free_field_and_lets_it_leave(tmp_path):
    loads, model = built(
        "block", *SMALL_BLOCK, *both_layers(lateral_coefficient=0.5), "analysis.gravity=false"
    )
    model.probes.stresses = {"deep": element_at(model, 4.125)}
    results = solve(model, "opensees", tmp_path)
    stress, analysis = -results.stress["deep"], loads.analysis
    column = build_column(analysis.site, ColumnGrid(300e3, cell_size=0.025))
    free = run_column(column, analysis.wave, 0.15, column.links_at(np.array([4.125])))
    peak = free.stress.max()
    assert stress[:, 2].max() == pytest.approx(peak, rel=0.1)
    assert stress[:, 0].max() == pytest.approx(0.5 * peak, rel=0.1)
    # The pulse has passed by 80 ms, and an echo from the base would be here from 84 to 134 ms.
    assert abs(stress[results.time > 0.095, 2]).max() < 0.1 * peak


@pytest.mark.parametrize("solver", SOLVERS)
def test_gravity_comes_first_and_the_soil_rests_until_the_wave_reaches_it(solver, tmp_path):
    brief = ["plane_wave.peak=50 kPa", "analysis.end_time=15 ms", "analysis.time_step=2.5 ms"]
    coarse = [
        "buried.block.soil=mohr-coulomb",
        "buried.block.vertical_size=0.5 m",
        "buried.block.below=3.5 m",
    ]
    _, model = built("block", *SMALL_BLOCK, *coarse, *brief, "buried.cover=1.5 m")
    model.probes.stresses = {"shallow": element_at(model, 0.75), "deep": element_at(model, 5.25)}
    results = solve(model, solver, tmp_path)
    shallow, deep = (-results.stress[name][:, 2] for name in ("shallow", "deep"))
    assert shallow[0] == pytest.approx(1900 * GRAVITY * 0.75, rel=0.03)
    assert shallow.max() > shallow[0] + 25e3
    # The hollow box takes 2 % from the weight on the base, which must not move when it is let go.
    assert deep[0] == pytest.approx(1900 * GRAVITY * 5.25, rel=0.03)
    assert np.ptp(deep) < 0.01 * deep[0]


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_long_shelter_bends_inward_as_a_closed_frame_does(solver, tmp_path):
    sizes = ["buried.height=3 m", "buried.length=15 m", "buried.thickness=0.1 m", "buried.poisson=0"]
    _, model = built("shelter", *sizes, "analysis.mesh_size=0.375 m")
    even = [StaticPressure(load.surface, 1e3) for load in model.pressures]
    static = replace(model, analysis=Static(), gravity=False, pressures=[], static_pressures=even)
    moved = solve(static, solver, tmp_path).displacement
    # Equal pressure all round a square leaves its corners unturned.
    clamped = 1e3 * 3**4 / (384 * 30e9 * 0.1**3 / 12)
    inward = -moved["roof"][-1, 2], moved["floor"][-1, 2], moved["wall"][-1, 1]
    assert inward == pytest.approx([clamped] * 3, rel=0.08)


@pytest.mark.needs("opensees")
def test_the_even_bearing_pressure_carries_the_shelters_whole_weight(tmp_path):
    _, model = built("shelter", "analysis.mesh_size=1.5 m", "buried.spans=2", "buried.floor_thickness=0.5 m")
    results = solve(replace(model, analysis=Static(), pressures=[]), "opensees", tmp_path)
    assert abs(results.reaction["wall_feet"][-1, 2]) < 1e-6 * 1900 * GRAVITY * 4 * 18


@pytest.mark.needs("opensees")
def test_the_plastic_block_survives_the_waves_unloading(tmp_path):
    sizes = {"margin": 1.5, "below": 1, "vertical_size": 1, "mesh_size": 3}
    coarse = [f"buried.block.{key}={size} m" for key, size in sizes.items()]
    _, model = built("block", *coarse, "buried.length=3 m", "analysis.time_step=2 ms")
    floor = solve(model, "opensees", tmp_path).displacement["floor"][:, 2]
    # The ground sinks by the impulse over its impedance, and overshoots a little on the way.
    assert floor[0] - floor[-1] == pytest.approx(7500 / math.sqrt(1900 * 38e6), rel=0.15)
