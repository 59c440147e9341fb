"""Where the charts cannot load a mesh safely, `apply` says so; and elsewhere it does not."""

from pathlib import Path

import meshio
import numpy as np
import pytest
from pytest import approx

from blast2fe.api.apply import apply
from tests.workflow.apply.decks import load
from tests.workflow.apply.meshes import box, brick, building, hall, panel, split, wall

ROOT = Path(__file__).parents[3]
PLANE = {"peak": 3e4, "duration": 0.1}
TARGET = box((-6, 0, 0), (6, 8, 6), (12, 12))


def unsafe(folder, elements, others=(), **options):
    """The unsafe codes. `others` are in the mesh, but not loaded."""
    parts = [1] * len(elements) + [2] * len(others)
    found, _ = load(folder, [*elements, *others], parts, **{"ground": 0, "only": "1", **options})
    return {notice.code for notice in found.warnings if notice.level == "unsafe"}


def pitched_house(eaves):
    shells = box((-5, 0, 0), (5, 8, 3), (10, 6))[:240]
    for side in (-1, 1):
        shells += panel(
            (-5 - eaves, 4, 6), (10 + 2 * eaves, 0, 0), np.array([0, side, -0.75]) * (4 + eaves), (12, 8)
        )
        shells += [
            ("S3", np.array([(5 * side, y, 3), (5 * side, y + 1, 3), (5 * side, 4, 6)])) for y in range(8)
        ]
    return shells


def with_parapet():
    return TARGET + box((-6, 0, 6), (6, 8, 6.8), (12, 1))[:48] + box((1, 3, 6), (2, 4, 7.5), (1, 1))


ORDINARY = {
    "shells": (TARGET, []),
    "solids": (brick((-6, 0, 0), (6, 8, 6), (8, 6, 4)), []),
    "plate": (wall(0, 6, 3, (6, 3)), []),
    "pitched": (pitched_house(0), []),
    "eaves": (pitched_house(0.5), []),
    "parapet": (with_parapet(), []),
    "kerb": (TARGET, brick((-8, -4, 0), (8, -3.7, 0.4))),
    "loaded kerb": (wall(0, 12, 6, (12, 6)) + brick((-6, -3, 0), (6, -2.7, 0.4), (12, 1, 1)), []),
    "solid parapet": (
        brick((-6, 0, 0), (6, 8, 6), (6, 4, 3)) + brick((-6, 0, 6), (6, 0.3, 7), (6, 1, 1)),
        [],
    ),
    "posts": (TARGET, [brick((x, -3, 0), (x + 0.3, -2.7, 3))[0] for x in range(-6, 7, 2)]),
    "paving": (TARGET, brick((-40, -40, -1), (40, 40, 0))),
    "canopy": (TARGET + panel((-6, -1, 3), (12, 0, 0), (0, 1, 0), (12, 2)), []),
    "far neighbour": (TARGET, brick((60, 0, 0), (70, 8, 6))),
}


@pytest.mark.parametrize("name", ORDINARY)
def test_an_ordinary_building_has_no_unsafe_notice(tmp_path, name):
    for turn in np.random.default_rng(2).uniform(0, 2 * np.pi) + np.arange(3) * 2.1:
        along = np.array([np.sin(turn), np.cos(turn), 0])
        assert not unsafe(tmp_path, *ORDINARY[name], at=(0, 4, 0.5) - 25 * along)
        assert not unsafe(tmp_path, *ORDINARY[name], direction=along, **PLANE)


BIG = box((-30, 0, 0), (30, 30, 20), (20, 10))
LARGE = {
    "plain": BIG,
    "parapet": BIG + box((-30, 0, 20), (30, 30, 21), (20, 1))[:80],
    "eaves": BIG[:800] + panel((-30.6, -0.6, 20), (61.2, 0, 0), (0, 31.2, 0), (20, 10)),
    "kerb": BIG + brick((-30, -4, 0), (30, -3.7, 0.4), (30, 1, 1)),
    "posts": BIG + [brick((x, -3, 0), (x + 0.3, -2.7, 1))[0] for x in range(-30, 31, 2)],
}


@pytest.mark.parametrize("name", LARGE)
def test_a_large_ordinary_building_has_no_unsafe_notice(tmp_path, name):
    for at in ((0, -40, 0), (-55, -25, 0), (60, 50, 0)):
        assert not unsafe(tmp_path, LARGE[name], charge=200.0, at=at)
    assert not unsafe(tmp_path, LARGE[name], direction=(1, 2, 0), **PLANE)


def test_a_small_inside_corner_on_a_large_building_is_unsafe(tmp_path):
    annex = box((0, -6, 0), (6, 0, 4))
    assert "reflecting-surfaces" in unsafe(
        tmp_path, BIG + annex[:16] + annex[32:], charge=50.0, at=(-10, -12, 0)
    )


@pytest.mark.parametrize("depth", [6, 8, 10])
@pytest.mark.parametrize("screened", [False, True])
def test_a_deep_canopy_traps_the_wave_with_or_without_a_wall_at_its_edge(tmp_path, depth, screened):
    canopy = panel((-6, -depth, 3), (12, 0, 0), (0, depth, 0)) + screened * wall(-depth, 12, 2.5)
    assert unsafe(tmp_path, TARGET, canopy, charge=200.0, at=(0, -20, 0)) == {"reflecting-surfaces"}


@pytest.mark.parametrize("depth", [2, 4, 8])
def test_the_lit_underside_of_a_canopy_is_no_room(tmp_path, depth):
    canopy = panel((-6, -depth, 3), (12, 0, 0), (0, depth, 0), (12, depth))
    assert "wave-enters-model" not in unsafe(tmp_path, TARGET + canopy, at=(0, -20, 0))


def test_a_closed_building_on_stilts_has_an_undercroft_and_no_openings(tmp_path):
    raised = box((-20, 0, 3), (20, 30, 9), (20, 10)) + panel((-20, 0, 3), (40, 0, 0), (0, 30, 0), (20, 15))
    assert unsafe(tmp_path, raised, charge=200.0, at=(0, -20, 0)) == {"reflecting-surfaces"}


def test_the_cure_for_a_wall_close_behind_the_charge_works(tmp_path):
    elements, parts = TARGET + wall(-22, 30, 12), [1] * len(TARGET) + [2] * 4
    options = {"at": (0, -20, 0), "ground": 0}
    before, _ = load(tmp_path, elements, parts, only="1", charge=200.0, **options)
    (notice,) = (notice for notice in before.warnings if notice.level == "unsafe")
    assert "double --charge" in notice
    after, _ = load(tmp_path, elements, parts, ignore="2", charge=400.0, **options)
    assert all(notice.level != "unsafe" for notice in after.warnings)
    assert after["momentum"][1] > 1.5 * before["momentum"][1]


def window(centre):
    return centre[1] < 0.1 and 0 < centre[0] < 1 and 2 < centre[2] < 3


def windows(centre):
    return centre[1] < 0.1 and 1 < centre[2] % 3 < 2 and centre[0] % 3 > 1 and centre[0] < 5


HALL = (-6, 0, 0), (6, 10, 6)


@pytest.mark.parametrize(
    ("bounds", "solid"), [(HALL, False), (HALL, True), (((-20, 0, 0), (20, 25, 8)), False)]
)
def test_one_window_that_lights_a_room_lets_the_wave_in(tmp_path, bounds, solid):
    options = {"charge": 200.0, "at": (0.5, -12, 0)}
    assert "wave-enters-model" in unsafe(tmp_path, hall(*bounds, solid, window), **options)
    assert not unsafe(tmp_path, hall(*bounds, solid), **options)


@pytest.mark.parametrize("opening", [lambda centre: False, windows])
def test_shells_and_solids_agree_when_the_inside_is_loaded(tmp_path, opening):
    options = {"charge": 200.0, "at": (0, -20, 0), "ground": 0, "load_inside": True}
    shells, solids = (load(tmp_path, hall(*HALL, solid, opening), **options)[0] for solid in (False, True))
    # The solids' inner skin is some 3 % smaller than their outer one.
    assert shells["momentum"] == approx(solids["momentum"], abs=0.06 * solids["momentum"][1])
    assert {each.code for each in shells.warnings if each.level == "unsafe"} == {
        each.code for each in solids.warnings if each.level == "unsafe"
    }


def test_loading_the_inside_does_not_relieve_a_coat_or_a_free_wall(tmp_path):
    for elements in (brick((-1, 0, 0), (1, 3, 2)) + wall(), wall()):
        plain, inside = (load(tmp_path, elements, ground=0, load_inside=on)[0] for on in (False, True))
        assert inside["momentum"] == approx(plain["momentum"])


def test_a_shell_loaded_on_both_sides_reports_its_net_impulse(tmp_path):
    options = {"ground": 0, "direction": (0, 1, 0), **PLANE}
    solids, _ = load(tmp_path, hall(*HALL, True, windows), **options)
    found, segments = load(tmp_path, hall(*HALL, False, windows), vtu=tmp_path / "skin.vtu", **options)
    assert found["peak_impulse"] == approx(solids["peak_impulse"], rel=0.01)
    written = {}
    for segment in segments:
        key = tuple(segment.centre.round(6))
        written[key] = written.get(key, 0) + segment.direction * segment.curve.impulse
    assert len(written) < len(segments)
    skin = meshio.read(tmp_path / "skin.vtu")
    cells = skin.points[skin.cells[0].data]
    for (a, b, c, d), impulse, side in zip(
        cells, skin.cell_data["impulse"][0], skin.cell_data["side"][0], strict=True
    ):
        shown = -side * impulse * np.cross(c - a, d - b) / 2
        assert shown == approx(written[tuple(((a + c) / 2).round(6))], abs=0.01)


def test_charges_on_opposite_sides_of_a_shell_report_the_greater_push(tmp_path):
    one, _ = load(tmp_path, wall(), ground=0)
    two, _ = load(tmp_path, wall(), ground=0, at=[(0, -15, 0), (0, 15, 0)], delay=[0, 0.1])
    assert two["peak_impulse"] == approx(one["peak_impulse"], rel=0.01)


@pytest.mark.parametrize("loaded", [range(4), [0], [1], [2], [3]])
@pytest.mark.parametrize(
    ("mass", "at", "burst"),
    [
        (0.416, (-4.6, 2.3, 0.2), "surface"),
        (0.416, (-2.3, 0, 0.2), "surface"),
        (1.665, (-4.6, 0, 1.15), "air"),
    ],
)
def test_the_street_crossing_of_johansson_and_laine_is_unsafe(tmp_path, mass, at, burst, loaded):
    cubes = [
        brick((x, y, 0), (x + 2.3, y + 2.3, 2.3), (4, 4, 4)) for x in (-3.45, 1.15) for y in (-3.45, 1.15)
    ]
    chosen, others = (
        [cell for index, cube in enumerate(cubes) if (index in loaded) == wanted for cell in cube]
        for wanted in (True, False)
    )
    assert "reflecting-surfaces" in unsafe(tmp_path, chosen, others, charge=mass, at=at, burst=burst)


@pytest.mark.parametrize(
    ("others", "source"),
    [
        (brick((-10, -30, 0), (10, -22, 10)), {}),
        (wall(-22, 20, 10), {}),
        (brick((9, -15, 0), (19, 8, 8)), {}),
        (brick((-10, 14, 0), (10, 24, 12)), {}),
        (box((6, -8, 0), (12, 8, 6)), {}),
        (box((6, -8, 0), (12, 8, 6)), {**PLANE, "direction": (1, 1, 0)}),
        (box((6, -8, 0), (12, 8, 6)), {**PLANE, "direction": (0, 1, 0), "whole": True}),
    ],
)
def test_a_neighbour_or_an_inside_corner_is_unsafe(tmp_path, others, source):
    source = dict(source)
    elements = (TARGET + others, []) if source.pop("whole", False) else (TARGET, others)
    assert "reflecting-surfaces" in unsafe(tmp_path, *elements, **source)


@pytest.mark.parametrize("missing", [{4}, {0}, {0, 4}, set()])
def test_a_charge_in_a_cubicle_is_unsafe(tmp_path, missing):
    shells = [
        shell for index, shell in enumerate(box((-2, 0, 0), (2, 4, 3), (8, 8))) if index // 64 not in missing
    ]
    options = {"charge": 2.0, "at": (0, 2, 0.4)}
    assert ("partly-confined-charge" if missing else "confined-charge") in unsafe(tmp_path, shells, **options)
    # No wall is relieved from outside.
    _, faces = load(tmp_path, shells, ground=0, **options)
    assert all(face.push @ (face.centre - options["at"]) > 0 for face in faces)


def test_a_charge_under_a_wide_slab_is_partly_confined_by_the_ground(tmp_path):
    plate, options = panel((-10, -10, 3), (20, 0, 0), (0, 20, 0), (20, 20)), {"at": (0, 0, 0)}
    assert "partly-confined-charge" in unsafe(tmp_path, plate, **options)
    assert "partly-confined-charge" not in unsafe(tmp_path, plate, burst="free-air", ground=None, **options)


def test_a_charge_against_one_wall_is_not_confined(tmp_path):
    assert not unsafe(tmp_path, wall(0, 8, 4, (40, 20)), charge=2.0, at=(0, -1.5, 0))


def test_an_office_of_twenty_triangles_is_too_coarse(tmp_path):
    options = {"units": "m-kg-s", "charge": 400.0, "at": (27, -25, 0), "ground": 0}
    found = apply(ROOT / "tests/data/faults/office.stl", tmp_path / "blast.k", **options)
    assert ("faces-too-large", "unsafe") in {(notice.code, notice.level) for notice in found.warnings}


@pytest.mark.parametrize("distance", [3, 8, 25])
def test_a_coarse_mesh_has_the_fine_ones_peak_and_impulse_or_is_unsafe(tmp_path, distance):
    options = {"at": (1.3, -distance, 0), "ground": 0}
    fine, _ = load(tmp_path, wall(0, 12, 6, (60, 30)), **options)
    assert not fine.warnings or all(notice.level != "unsafe" for notice in fine.warnings)
    for shells in (split(wall(0, 12, 6, (1, 1)), "S3"), *(wall(0, 12, 6, (2 * n, n)) for n in (1, 2, 4, 8))):
        found, _ = load(tmp_path, shells, **options)
        if "faces-too-large" in {notice.code for notice in found.warnings}:
            assert found["peak_pressure"] < 0.95 * fine["peak_pressure"]
        else:
            assert found["peak_pressure"] > 0.88 * fine["peak_pressure"]
            assert found["momentum"][1] == approx(fine["momentum"][1], rel=0.05)


def test_a_face_with_only_its_centre_buried_is_too_large(tmp_path):
    shells = panel((-1, 0, -2), (2, 0, 0), (0, 0, 3), (1, 1)) + panel((2, 0, 0), (1, 0, 0), (0, 0, 1))
    assert unsafe(tmp_path, shells) == {"faces-too-large"}


def test_a_wall_of_solids_is_unsafe_while_its_back_is_loaded(tmp_path):
    solids = brick((-3, 0, 0), (3, 0.3, 3), (6, 1, 3))
    assert unsafe(tmp_path, solids) == {"wall-loaded-behind"}
    assert not unsafe(tmp_path, solids, shielded="none")


def test_a_door_in_the_lee_lets_the_wave_in(tmp_path):
    shells = [(kind, at) for kind, at in building(8, 8) if np.abs(at.mean(axis=0) - (0.5, 8, 1)).max() > 0.6]
    assert unsafe(tmp_path, shells) == {"wave-enters-model"}


@pytest.mark.parametrize(
    ("options", "codes"),
    [
        ({"burst": "free-air", "at": (0, -15, 5)}, {"ground-reflection-missing"}),
        ({"burst": "free-air", "at": (0, -15, 5), "ground": None}, set()),
        ({"at": (0, -15, 5)}, {"raised-surface-burst"}),
        ({"at": [(0, -15, 0), (1, -15, 0)]}, {"waves-meet"}),
        ({"at": [(0, -15, 0), (1, -15, 0)], "delay": [0, 0.1]}, set()),
    ],
)
def test_bursts_that_the_charts_understate_are_unsafe(tmp_path, options, codes):
    assert unsafe(tmp_path, wall(), **options) == codes


def test_faces_left_beyond_the_charts_are_unsafe(tmp_path):
    far = panel((50, 200, 0), (2, 0, 0), (0, 0, 2))
    assert unsafe(tmp_path, wall() + far, skip_far=True) == {"faces-beyond-charts"}


def test_the_example_house_has_no_unsafe_notice(tmp_path):
    options = {"units": "mm-t-s", "charge": 100.0, "at": (0, -20000, 0), "ground": 0}
    levels = [
        notice.level for notice in apply(ROOT / "examples/house.k", tmp_path / "a.k", **options).warnings
    ]
    assert "unsafe" not in levels and levels.count("approximate") <= 2
