"""The solver-neutral flow models and falling bodies."""

import numpy as np
import pytest

from blast2fe.errors import InputError
from blast2fe.meshing.impactor import hexahedron_volumes, impactor_mesh
from blast2fe.model.box import Box
from blast2fe.model.grid import Grid, Zone, graded_count, graded_lines
from blast2fe.structures.gas import estimate
from blast2fe.workflow import cases
from tests.solvers.lsdyna.flows import case_of, flow, flows

DOOR = 'building.openings=[{left="1.5 m", width="1 m", height="2 m"}]'
OVER_SHELTER = ("buried.width=3 m", "buried.length=4 m", "buried.height=2 m", "buried.cover=1.1 m")


def test_graded_lines_keep_their_anchors_size_and_growth():
    random = np.random.default_rng(3)
    for _ in range(50):
        size, growth, end = random.uniform(0.05, 0.5), random.uniform(1.02, 1.4), random.uniform(2, 6)
        axis = ([-30, 0, end, 40], [Zone(0, end, size)], growth, 8 * size)
        lines = graded_lines(*axis)
        cells, fine = np.diff(lines), (lines[:-1] >= 0) & (lines[1:] <= end)
        assert {-30, 0, end, 40} <= set(lines) and len(cells) == graded_count(*axis)
        assert cells[fine].max() <= size * 1.0001 and cells.max() <= 8.001 * size
        beyond = cells[lines[:-1] >= end]
        assert (beyond[1:] / beyond[:-1]).max() <= growth * 1.001


def test_a_box_without_a_void_keeps_the_rest():
    random = np.random.default_rng(4)
    for _ in range(100):
        box, void = (Box.around(random.uniform(0, 1, (4, 3))) for _ in range(2))
        shared = (np.minimum(box.upper, void.upper) - np.maximum(box.lower, void.lower)).clip(0).prod()
        assert sum(piece.size.prod() for piece in box.without(void)) == pytest.approx(
            box.size.prod() - shared
        )


@pytest.mark.parametrize("axis", range(3))
def test_plates_face_along_their_axis(axis):
    grid = Grid((np.arange(3.0), np.arange(4.0), np.arange(5.0)))
    a, b, c, _ = grid.points()[grid.quadrilaterals(grid.face(f"{'xyz'[axis]}_max"))].transpose(1, 0, 2)
    assert (np.cross(b - a, c - b) == np.eye(3)[axis]).all() and (b - a == np.eye(3)[int(axis == 0)]).all()


def test_the_wave_reaches_the_structure_on_the_empirical_clock():
    gas = flow("house", "plane_wave.arrival=40 ms")
    # A 30 kPa shock travels at 381 m/s.
    assert gas.start_time - gas.grid.bounds.lower[0] / 381.04 == pytest.approx(0.04, abs=1e-5)
    assert not gas.structure.pressures and gas.warnings == []


def test_inflow_is_a_simple_wave():
    _, pressure, density, velocity = (values[1:] for values in flow("box").inflow())
    assert np.ptp(pressure / density**1.4) < 1e-6 * 101_325
    assert np.ptp(velocity - 5 * np.sqrt(1.4 * pressure / density)) < 1e-6
    assert velocity.max() == pytest.approx(64.3, abs=0.2)


def test_gauges_stand_in_the_air_beside_their_surfaces_and_the_door_is_open():
    gas = flow("ambient", DOOR, "building.beyond_interior_charts=true", "gas.cell_size=0.3 m")
    blocked, lines = gas.blocked(), gas.grid.lines
    towards = {
        "front": (1, 0, 0),
        "rear": (-1, 0, 0),
        "left": (0, -1, 0),
        "right": (0, 1, 0),
        "roof": (0, 0, -1),
    }
    for surface, step in towards.items():
        for name, sign in ((surface, 1), (f"{surface}_inside", -1)):
            cell = np.array(
                [np.searchsorted(line, x) - 1 for line, x in zip(lines, gas.gauges[name], strict=True)]
            )
            assert not blocked[tuple(cell)] and blocked[tuple(cell + sign * np.array(step))], name
    front = blocked[np.searchsorted(lines[0], 0.0)]
    assert np.outer(*map(np.diff, lines[1:]))[front].sum() == pytest.approx(4 * 3 - 1 * 2)


def test_an_oblique_ambient_wave_also_enters_at_the_side():
    gas = flow("ambient", "blast.angle=40 deg")
    assert [face for face, kind in gas.boundaries.items() if kind == "inflow"] == ["x_min", "y_max"]
    assert np.hypot(*np.subtract(gas.source.position[:2], (0, 2))) == pytest.approx(60)


@pytest.mark.parametrize(
    "burst", [("blast.burst=surface",), ("blast.burst=free-air",), ("blast.burst=air", "blast.height=9 m")]
)
def test_a_meshed_charge_follows_the_blast_table(burst):
    gas = flow("ambient", "gas.source=charge", "blast.standoff=40 m", "gas.growth=1.4", *burst)
    volumes = np.einsum("i,j,k", *map(np.diff, gas.grid.lines))
    assert (gas.source.fractions(gas.grid) * volumes).sum() * 1630 == pytest.approx(2000, rel=0.01)
    assert (gas.boundaries["z_min"] == "open") == ("free-air" in burst[0])


@pytest.mark.parametrize(
    ("settings", "faces"),
    [((), None), (("gas.width=5 m",), "y_min, y_max,"), (("gas.height=2 m", "gas.depth=3 m"), "z_max,")],
)
def test_an_open_face_within_the_fireball_is_warned_of(settings, faces):
    # 200 kg has a radius of 0.308 m, and its top is 0.69 m deep.
    found = [line for line in flow("charge", *settings).warnings if "gases" in line]
    assert [f"through {faces} but" in line for line in found] == ([True] if faces else [])


def test_the_end_time_never_cuts_a_long_wave_short():
    gas = flow("box", "plane_wave.duration=10.04 s")
    assert 10.04 < gas.end_time < 10.2


def test_a_series_is_refined_and_costed():
    series = flows("box", "gas.refinement=3", "gas.refinement_ratio=2", "gas.cell_size=1 m", "gas.growth=1")
    figures = estimate(series)["gas"]
    assert {name: row["cells"] for name, row in figures.items()} == {
        "gas_1": 240,
        "gas_2": 1920,
        "gas_3": 15360,
    }
    # Behind the reflected shock sound travels at 366 m/s, and behind the incident one the air at 64 m/s.
    assert figures["gas_3"]["time_step"] == pytest.approx(0.667 * 0.25 / 430, rel=0.01)
    assert figures["gas_3"]["core_hours"] / figures["gas_2"]["core_hours"] == pytest.approx(16, rel=0.1)


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        (
            "house",
            ["gas.height=2 m"],
            "structure reaches 1 m outside the domain's face z_max; increase gas.height",
        ),
        ("house", ["gas.upstream=1 m"], "within two cells of the domain's face x_min"),
        ("house", ["gas.cell_size=2 m"], "too coarse for a structure"),
        ("house", ["plane_wave.duration=10 ms"], "too coarse for the wave"),
        ("house", ["gas.cell_size=1 mm"], r"would make [\d,]+ cells, over the limit of 20,000,000"),
        ("house", ["plane_wave.angle=20 deg"], "head-on"),
        ("house", ["gas.source=charge"], "needs a charge"),
        ("house", ["gas.depth=3 m"], "reach only 0 m"),
        ("box", ['gas.gauges.mast=["99 m", "0 m", "1 m"]'], "gas.gauges.mast: is outside"),
        ("ambient", ["gas.upstream=70 m"], "upstream of the domain"),
        ("ambient", ["blast.burst=air", "blast.height=9 m"], "Mach stem"),
        ("ambient", ["gas.end_time=1 ms"], "only arrives"),
        ("ambient", ['gas.charge.at=["1 m", "1 m", "1 m"]'], "overlaps the structure"),
        ("ambient", ['gas.charge.at=["-30 m", "1 m", "-3 m"]'], "in the rigid ground"),
        ("charge", ["gas.charge.cell_size=0.2 m"], "too coarse for a charge"),
        ("charge", ["gas.depth=1 m"], "the charge reaches"),
        ("shelter", ['buried.models=["column"]'], 'put "shelter" first'),
        ("drop", ["gas.cell_size=0.5 m"], "too coarse for a body"),
        ("drop", ["impactor.soil_depth=11 m"], "within the 10 m"),
        ("drop", ["impactor.mass=1 t"], "either mass or density"),
    ],
)
def test_bad_input(name, settings, message):
    with pytest.raises(InputError, match=message):
        flows(name, *settings)


@pytest.mark.parametrize(
    ("setting", "warning"),
    [
        ('gas.gauges.front_mean=["-5 m", "0 m", "1 m"]', "replaces"),
        ("gas.width=8 m", "blocks 11%"),
        ("gas.sides=open", "drains"),
        ("plane_wave.duration=50 ms", "blunt"),
    ],
)
def test_warnings(setting, warning):
    assert any(warning in line for line in estimate(flows("house", setting)).warnings)


@pytest.mark.parametrize(
    ("shape", "height", "share"), [("hemisphere", 1, 2 / 3), ("sphere", 2, 4 / 3), ("cylinder", 3, 3)]
)
def test_impactor_meshes(shape, height, share):
    points, hexahedra = impactor_mesh(shape, 2.0, height)
    volumes = hexahedron_volumes(points, hexahedra)
    assert volumes.min() > 0 and volumes.sum() == pytest.approx(share * np.pi, rel=0.01)
    assert np.ravel(Box.around(points)) == pytest.approx([-1, -1, 0, 1, 1, height])


def test_a_body_falls_on_soil_that_is_meshed_round_its_shelter():
    case = case_of("drop", *OVER_SHELTER, "impactor.soil_width=8 m", "impactor.soil_depth=5 m")
    model = cases.models(case, cases.loads(case))["impact"]
    mesh = model.mesh
    volumes = {
        b.part: hexahedron_volumes(mesh.points, b.nodes).sum() for b in mesh.blocks if b.shape == "hex8"
    }
    assert volumes["impactor"] * model.sections["impactor"].material.density == pytest.approx(
        2812 * np.pi / 12
    )
    assert (volumes["soil_1"], volumes["soil_2"]) == pytest.approx((128 - 12 * 0.9, 192 - 12 * 1.1))
    assert np.isin(mesh.block("roof").nodes, mesh.block("soil_1").nodes).all()
    areas = [mesh.surfaces[face.surface].area_vectors(mesh.points) for face in model.absorbing]
    assert sum(np.abs(area).sum() for area in areas) == pytest.approx(64 + 4 * 40)
    assert model.contacts[0].parts == ("soil_1", "soil_2", "impactor")
