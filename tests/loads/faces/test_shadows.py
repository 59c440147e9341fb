"""Faces in a shadow, under something small, or lit through a window."""

from itertools import product
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from blast2fe.airblast.ufc import free_field
from blast2fe.api.apply import apply
from blast2fe.loads.faces import rays, shadows
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge, ChargeFront
from blast2fe.loads.faces.loading import FaceOptions, load_faces
from tests.workflow.apply.decks import load, momentum, read_dloads
from tests.workflow.apply.meshes import block, box, brick, panel, slab, split, wall, write_k

FAULTS = Path(__file__).parents[2] / "data" / "faults"
PLANE = {"peak": 1e5, "duration": 0.01, "direction": (0, 1, 0)}
CHARGE = {"charge": 200.0, "at": (0, -20, 0)}
FACADE = wall(0, 12, 6, (12, 6))


def facets_of(shells):
    points = np.concatenate([corners for _, corners in shells])
    return Facets(points, np.arange(len(points)).reshape(-1, 4), np.ones(len(shells), bool))


def behind(folder, obstacle, target=FACADE, **options):
    """The peak and the impulse on each face of the target."""
    parts = [1] * len(target) + [2] * len(obstacle)
    _, faces = load(folder, target + obstacle, parts, only="1", ground=0, tolerance=0, **options)
    assert len(faces) == len(target)
    return np.array([(face.curve.peak, face.curve.impulse) for face in faces])


@pytest.mark.parametrize("shielded", ["side-on", "none"])
def test_a_kerb_leaves_a_facade_its_load(tmp_path, shielded):
    options = {"charge": 200.0, "at": (0, 0, 0), "ground": 0, "parts": "1", "shielded": shielded}
    found = apply(FAULTS / "kerb.k", tmp_path / "blast.k", units="m-kg-s", **options)
    assert (found["peak_pressure"], found["peak_impulse"]) == approx((233e3, 1116), rel=0.02)
    assert all(notice.level != "unsafe" for notice in found.warnings)


@pytest.mark.parametrize("thickness", [0, 0.4])
def test_a_facade_behind_a_wall_gets_at_least_what_a_flow_solution_gives(tmp_path, thickness):
    # Mean peak and impulse as shares of those with no wall, from the Euler equations on 0.2 m cells.
    solved = {0.4: (0.95, 0.97), 1: (0.82, 0.89), 2: (0.62, 0.77), 3: (0.60, 0.72), 6: (0.53, 0.58)}
    bare, last = behind(tmp_path, [], **CHARGE).mean(axis=0), 1.0
    for height, least in solved.items():
        barrier = brick((-5, -17, 0), (5, thickness - 17, height)) if thickness else wall(-17, 10, height)
        shares = behind(tmp_path, barrier, **CHARGE).mean(axis=0) / bare
        assert (shares >= least).all() and (shares < last).all()
        last = shares
    assert (last < 0.8).all()


@pytest.mark.parametrize("direct_from", [0, rays.DIRECT_FROM])
@pytest.mark.parametrize(
    ("obstacles", "path"),
    [
        (wall(3, 99, 2), [(3, 2)]),
        (wall(3, 2, 99), [(3, 1)]),
        (wall(19, 99, 4), [(19, 4)]),
        (box((-50, 5, 0), (50, 12, 3)), [(5, 3), (12, 3)]),
        (wall(3, 99, 3) + wall(19, 99, 0.5), [(3, 3), (19, 0.5)]),
    ],
)
def test_the_detour_is_that_of_a_taut_string(monkeypatch, obstacles, path, direct_from):
    monkeypatch.setattr(rays, "DIRECT_FROM", direct_from)
    string = np.linalg.norm(np.diff([(0, 0), *path, (20, 0)], axis=0), axis=1).sum()
    front = ChargeFront(Charge(1.0, np.array([0, 0, 1e-3])))
    found = shadows.detours(rays.RayScene(facets_of(obstacles)), front, np.array([[0, 20, 1e-3]]), 2, 0.0)
    assert found == approx(string - 20, rel=0.08)


def test_shadows_scale_with_the_cube_root_of_the_charge(tmp_path):
    def at_scale(scale):
        target, barrier = ([(kind, at * scale) for kind, at in shells] for shells in (FACADE, wall(-9, 8, 3)))
        return behind(tmp_path, barrier, target, charge=200.0 * scale**3, at=(0, -20 * scale, 0)) / (1, scale)

    assert at_scale(0.1) == approx(at_scale(1.0), rel=0.005)


def test_a_long_wave_flows_round_a_wall_that_shelters_from_a_short_one(tmp_path):
    sources = ({**PLANE, "duration": duration} for duration in (0.002, 2.0))
    short, long = (behind(tmp_path, wall(-9, 30, 8), **s) / behind(tmp_path, [], **s) for s in sources)
    assert short.max() < 0.8 and long.min() > 0.95


def test_faces_that_share_a_search_get_nearly_their_own_share(monkeypatch):
    facets = facets_of(wall(0, 12, 6, (40, 20)) + wall(-17, 10, 2))
    arguments = facets, np.arange(800), [Charge(200.0, np.array([0, -20, 0.0]))], FaceOptions(ground=0.0)
    own = load_faces(*arguments).fields()["peak"]
    monkeypatch.setattr(shadows, "SEARCHES", 100)
    ratios = load_faces(*arguments).fields()["peak"][:800] / own[:800]
    assert ratios.min() > 0.99 and ratios.max() < 1.03


@pytest.mark.parametrize("seed", range(8))
def test_a_small_obstacle_makes_a_small_change(tmp_path, seed):
    random = np.random.default_rng(seed)
    source = PLANE if seed % 2 else CHARGE
    # On the way to the centre of a face, and for some seeds touching it.
    centre = FACADE[random.integers(len(FACADE))][1].mean(axis=0)
    start = centre - (0, 20, 0) if seed % 2 else np.array(CHARGE["at"])
    middle = centre + (start - centre) * (random.uniform(0, 0.9) if seed < 6 else 0)
    obstacle = brick(middle - 0.05, middle + 0.05)
    ratios = behind(tmp_path, obstacle, **source) / behind(tmp_path, [], **source)
    assert ratios.min() > 0.97 and ratios.max() < 1.001


@pytest.mark.parametrize(
    ("varied", "low", "high"),
    [("height", 0.1, 3), ("width", 0.1, 5), ("distance", 20, 23), ("turn", 0, 0.4), ("plane_turn", 0, 0.4)],
)
def test_loads_behind_a_wall_are_continuous(tmp_path, varied, low, high):
    def loads(height=2.0, width=4.0, distance=20.0, turn=0.0, plane_turn=None):
        angle = turn if plane_turn is None else plane_turn
        along = np.array([np.sin(angle), np.cos(angle), 0])
        source = {"at": -distance * along} if plane_turn is None else {**PLANE, "direction": along}
        return behind(tmp_path, wall(-8, width, height), wall(0, 8, 4, (4, 2)), **source)

    def at(step):
        return np.log(loads(**{varied: low + step * (high - low)}))

    steps = np.linspace(0, 1, 8) + np.random.default_rng(3).uniform(0, 0.05)
    series = np.array([at(step) for step in steps])
    assert np.ptp(series, axis=0).max() > 0.08
    # A slope shrinks as the steepest step is halved, and a jump does not.
    worst = np.abs(np.diff(series, axis=0)).max(axis=(1, 2)).argmax()
    ends = [(steps[index], series[index]) for index in (worst, worst + 1)]
    for _ in range(6):
        middle = (ends[0][0] + ends[1][0]) / 2
        found = at(middle)
        ends[np.argmin([np.abs(found - values).max() for _, values in ends])] = middle, found
    assert np.abs(ends[0][1] - ends[1][1]).max() < 0.03


@pytest.mark.parametrize(
    ("target", "cover", "obstacle"),
    [
        (wall(0, 12, 3, (12, 3)), panel((-6, -5, 3), (12, 0, 0), (0, 13, 0)), wall(-17, 9, 0.5)),
        (
            wall(0, 12, 3, (12, 3)),
            panel((-6, -5, 3), (12, 0, 0), (0, 13, 0)),
            brick((0.2, -4, 0), (0.6, -3.6, 3)),
        ),
        (wall(0, 4, 3, (4, 3)), box((-2, -6, 0), (2, 0, 3))[32:], wall(-17, 9, 0.5)),
    ],
)
def test_a_small_obstacle_makes_a_small_change_under_a_canopy(tmp_path, target, cover, obstacle):
    cover = cover + box((-6, 0, 0), (6, 8, 3))[16:]
    ratios = behind(tmp_path, cover + obstacle, target, **CHARGE) / behind(tmp_path, cover, target, **CHARGE)
    assert 0.95 < ratios.min() < 1 and ratios.max() < 1.001


def test_a_face_whose_centre_is_covered_keeps_its_load(tmp_path):
    options = {"charge": 100.0, "at": (5, -10, 15), "burst": "free-air", "ground": 0, "parts": "1"}
    found = apply(FAULTS / "covered-centre.k", tmp_path / "blast.k", units="m-kg-s", **options)
    assert found["momentum"][2] == approx(-36_400, rel=0.01)


@pytest.mark.parametrize("at", [(0, -10, 15), (0, -15, 0)])
@pytest.mark.parametrize(
    "body",
    [brick((-2, 0, 0), (2, 4, 2)), box((-2, 0, 0), (2, 4, 2), (1, 1)), split(slab(2, 4, (1, 1)), "S3")],
)
@pytest.mark.parametrize(
    "cover",
    [
        lambda x, y: brick((x - 0.1, y - 0.1, 2), (x + 0.1, y + 0.1, 9)),
        lambda x, y: box((x - 0.1, y - 0.1, 2), (x + 0.1, y + 0.1, 2.3), (1, 1)),
        lambda x, y: panel((x - 0.1, y - 0.1, 2), (0.2, 0, 0), (0, 0.2, 0), (1, 1)),
        lambda x, y: panel((x - 0.1, y - 0.1, 2.02), (0.2, 0, 0), (0, 0.2, 0), (1, 1)),
    ],
)
def test_nothing_small_on_its_centre_decides_a_roof(tmp_path, body, cover, at):
    options = {"at": at, "burst": "free-air", "ground": 0, "only": "1"}
    x, y, _ = body[-1][1].mean(axis=0)
    covered = load(tmp_path, body + cover(x, y), [1] * len(body) + [2] * len(cover(x, y)), **options)[1]
    assert momentum(covered) == approx(momentum(load(tmp_path, body, **options)[1]), rel=0.03, abs=1e-6)


def test_a_small_plate_on_a_face_does_not_take_its_load(tmp_path):
    plate = panel((-0.1, 0, 0.9), (0.2, 0, 0), (0, 0, 0.2), (1, 1))
    bare = momentum(load(tmp_path, block(n=1), ground=0)[1])
    assert momentum(load(tmp_path, block(n=1) + plate, ground=0)[1]) == approx(bare, rel=0.03, abs=1e-6)


def test_a_face_that_is_mostly_covered_takes_no_less_than_its_open_part(tmp_path):
    base, top = brick((0, 0, 0), (4, 4, 1)), brick((0, 0, 1), (3, 4, 2))
    found, _ = load(tmp_path, base + top, [1, 2], only="1", ground=0)
    whole = 16 * free_field(100.0, np.linalg.norm([2, 17, 1])).incident_impulse
    assert 0.25 * whole <= -found["momentum"][2] < 0.6 * whole


def room(solid, windows):
    """8 by 8 by 4 m, of 1 m elements or of solids 20 mm thick, less those whose centres are in `windows`."""
    elements = box((-4, 0, 0), (4, 8, 4), (8, 8))
    if solid:
        x, y = (np.r_[low, np.linspace(low + 0.02, low + 7.98, 9), low + 8] for low in (-4, 0))
        z = np.r_[np.linspace(0, 3.98, 9), 4]
        cells = [c for c in product(range(10), range(10), range(9)) if {0, 9} & set(c[:2]) or c[2] == 8]
        elements = [brick((x[i], y[j], z[k]), (x[i + 1], y[j + 1], z[k + 1]))[0] for i, j, k in cells]
    return [(kind, at) for kind, at in elements if not windows(*at.mean(axis=0))]


def inward_impulses(faces):
    """On the two pairs of walls and on the roof."""
    planes = [(1, 0, 1), (1, 8, -1), (0, -4, 1), (0, 4, -1), (2, 4, -1)]
    return [
        sign * momentum(face for face in faces if abs(face.centre[axis] - level) < 0.03)[axis]
        for axis, level, sign in planes
    ]


WINDOWS = {
    "none": lambda x, y, z: False,
    "front": lambda x, y, z: y < 0.1 and 1 < abs(x) < 3 and 1 < z < 3,
    "ribbons": lambda x, y, z: 2 < z < 3.5 and (abs(x) < 3 or abs(y - 4) < 3),
}


@pytest.mark.parametrize("windows", WINDOWS)
@pytest.mark.parametrize(
    "source",
    [{"at": (0.3, -8, 0)}, {"at": (11, -9, 0)}, {"at": (-15, 5, 0)}, {**PLANE, "direction": (1, 3, 0)}],
)
def test_a_building_of_shells_and_one_of_solids_take_the_same_impulses(tmp_path, windows, source):
    (found, shells), (_, solids) = (
        load(tmp_path, room(solid, WINDOWS[windows]), ground=0, **source) for solid in (False, True)
    )
    expected = inward_impulses(solids)
    assert inward_impulses(shells) == approx(expected, abs=0.03 * max(expected))
    assert ("wave-enters-model" in {notice.code for notice in found.warnings}) == (windows != "none")


def test_a_chink_that_lights_the_centre_of_a_roof_does_not_reverse_its_load(tmp_path):
    shells = box((-2, 0, 0), (2, 4, 4), (1, 1))[1:]
    front = wall(0, 4, 4, (21, 21))
    # The line from the charge to the middle of the roof meets the front at half its height.
    holed = [(kind, at) for kind, at in front if np.abs(at.mean(axis=0) - (0, 0, 2)).max() > 0.05]
    closed, opened = (load(tmp_path, shells + part, at=(0, -2, 0), ground=0)[0] for part in (front, holed))
    assert 0.5 < opened["momentum"][2] / closed["momentum"][2] < 1


def test_a_roof_lit_from_inside_keeps_its_outside_load_in_every_format(tmp_path):
    options = {"units": "m-kg-s", "charge": 100.0, "at": (0.3, -5, 0), "ground": 0}
    closed, opened = (load(tmp_path, room(False, WINDOWS[name]), **options)[1] for name in ("none", "front"))
    down = [face for face in opened if face.push[2] < 0]
    assert any(face.push[2] > 0 for face in opened)
    assert momentum(down)[2] == approx(momentum(closed)[2], rel=0.01)
    model = write_k(tmp_path / "room.k", room(False, WINDOWS["front"]))
    apply(model, tmp_path / "net.inp", **options)
    assert len(read_dloads(tmp_path / "net.inp")) == len({face.nodes for face in opened})
    apply(model, tmp_path / "own.inp", native=True, **options)
    text = "".join(path.read_text() for path in tmp_path.glob("own*.inp"))
    assert text.count("*CONWEP CHARGE PROPERTY") == 1 and text.count("SPOS") + text.count("SNEG") == len(
        opened
    )
