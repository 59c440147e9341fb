"""Face loads from a user's own arrays, against `apply` and the free-field wave."""

import numpy as np
import pytest
from pytest import approx

from blast2fe import Curve, InputError, RangeError, UnsafeError, free_field
from blast2fe.airblast.shock import reflected_pressure
from blast2fe.loads.faces.from_arrays import face_loads
from blast2fe.readers import read_mesh
from tests.workflow.apply.decks import load, momentum
from tests.workflow.apply.meshes import block, building, split, wall, write_k

# A square of 0.1 m about the origin, whose normal is -y.
SQUARE = 0.05 * np.array([(-1, 0, -1), (1, 0, -1), (1, 0, 1), (-1, 0, 1)])
QUAD = [(0, 1, 2, 3)]
CUBE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)])
SIDES = np.array([(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)])
CHARGE = {"charge": 100, "at": (0, -15, 0)}
MIXED = building() + split(wall(-4.0), "S3") + block((4, 0, 0)) + split(block((-7, 0, 0), n=1), "C3D4")


@pytest.mark.parametrize("burst", ["surface", "free-air"])
@pytest.mark.parametrize(("y", "side"), [(-15, 1), (15, -1)])
def test_a_lone_face_head_on_gets_the_reflected_wave(burst, y, side):
    loads, wave = face_loads(SQUARE, QUAD, charge=100, at=(0, y, 0), burst=burst), free_field(100, 15, burst)
    expected = approx([wave.reflected_pressure, wave.reflected_impulse, wave.arrival], rel=1e-4)
    curve = loads.curve(0)
    assert [loads.peak[0], loads.impulse[0], loads.arrival[0]] == expected
    assert [curve.peak, curve.impulse, curve.arrival] == expected
    assert curve.negative_peak == approx(wave.negative_reflected_pressure, rel=1e-4)
    assert loads.side.tolist() == [side]
    assert loads.momentum == approx([0, side * 0.01 * wave.reflected_impulse, 0], rel=1e-4)


def test_a_lone_face_edge_on_gets_the_incident_wave():
    loads = face_loads(SQUARE, QUAD, charge=80, at=(15, 0, 0), safety_factor=1.25, delay=0.5)
    wave = free_field(100, 15)
    assert [loads.peak[0], loads.impulse[0], loads.arrival[0] - 0.5] == approx(
        [wave.incident_pressure, wave.incident_impulse, wave.arrival], rel=1e-4
    )


def test_a_plane_wave_reflects_and_keeps_its_own_clock():
    loads = face_loads(SQUARE, QUAD, incident=Curve.triangle(30e3, 0.25, start=0.1), direction=(0, 5, 0))
    assert [loads.peak[0], loads.curve(0).peak] == approx([reflected_pressure(30e3)] * 2, rel=1e-4)
    assert [loads.arrival[0], loads.curve(0).arrival] == approx([0.1, 0.1])


@pytest.mark.parametrize(
    ("ours", "applied"),
    [
        (CHARGE, None),
        ({**CHARGE, "clearing": True, "negative_phase": False, "shielded": "none"}, None),
        ({**CHARGE, "load_inside": True}, None),
        ({"charge": [100, 50], "at": [(0, -15, 0), (1, 20, 0)], "delay": [0, 0.004]}, None),
        ({"charge": 100, "at": (0, -15, 8), "burst": "air"}, None),
        (
            {"incident": Curve.triangle(30e3, 0.05), "direction": (1, 2, 0)},
            {"peak": 30e3, "duration": 0.05, "shape": "triangle", "direction": (1, 2, 0)},
        ),
    ],
)
def test_the_loads_are_those_that_apply_writes(tmp_path, ours, applied):
    found, segments = load(tmp_path, MIXED, ground=0, **(applied or ours))
    skin = read_mesh(str(tmp_path / "model.k")).skin()
    loads = face_loads(skin.points, skin.corners, solid=skin.is_solid, ground=0, **ours)
    times = np.linspace(0, 0.2, 401)
    for face, corners in enumerate(skin.corners):
        own = [s for s in segments if s.nodes == tuple(sorted(set(skin.mesh.node_ids[corners])))]
        assert loads.loaded[face] == bool(own)
        written = sum((np.outer(s.curve.at(times), s.push) for s in own), np.zeros((len(times), 3)))
        push = -loads.side[face] * loads.normals[face] * loads.areas[face]
        assert np.abs(np.outer(loads.curve(face).at(times), push) - written).max() <= 1e-3 * loads.peak[face]
        if own:
            assert loads.peak[face] == approx(max(s.curve.peak for s in own), rel=1e-5)
            assert loads.arrival[face] == approx(min(s.curve.arrival for s in own), abs=1e-7)
    assert loads.momentum == approx(momentum(segments), rel=1e-4, abs=0.1)
    assert loads.notices and set(loads.notices) <= set(found.warnings)


def test_faces_that_are_not_chosen_still_cast_shadows():
    points, faces = np.vstack([SQUARE, 60 * SQUARE - (0, 2, 0)]), [(0, 1, 2, 3), (4, 5, 6, 7)]
    by_index, by_mask = (face_loads(points, faces, only=only, **CHARGE) for only in ([0], [True, False]))
    assert by_index.loaded.tolist() == by_mask.loaded.tolist() == [True, False]
    assert by_index.peak[0] < 0.95 * face_loads(SQUARE, QUAD, **CHARGE).peak[0]
    assert by_index.curve(1).peak == by_index.side[1] == by_index.arrival[1] == 0


def test_a_liner_carries_the_load_of_the_solid_under_it_whichever_comes_first():
    loads = face_loads(CUBE, [*SIDES, SIDES[2]], solid=[True] * 6 + [False], ground=0, **CHARGE)
    assert loads.loaded.tolist() == [False, True, False, True, True, True, True]


@pytest.mark.parametrize("face", [(0, 1, 2), (0, 1, 2, 2), (0, 0, 1, 2), (0, 1, 1, 2), (0, 1, 2, 0)])
def test_a_triangle_may_repeat_any_corner(face):
    loads = face_loads(SQUARE, [face], **CHARGE)
    assert loads.centres[0] == approx(SQUARE[:3].mean(axis=0))
    assert loads.normals[0] * loads.areas[0] == approx([0, -0.005, 0])


def test_a_concave_quadrilateral_is_loaded():
    dart = [(0, 0, 0), (2, 0, 0), (0.5, 0, 0.5), (0, 0, 2)]
    assert face_loads(dart, QUAD, **CHARGE).areas == approx([1.0])


def test_a_mesh_in_millimetres_is_noticed(tmp_path):
    skin = read_mesh(write_k(tmp_path / "wall.k", wall(), 1000)).skin()
    with pytest.raises(RangeError, match="The model is 2828 m across"):
        face_loads(skin.points, skin.corners, **CHARGE)
    wave = {"incident": Curve.triangle(30e3, 0.05), "direction": (0, 1, 0)}
    assert face_loads(skin.points, skin.corners, **wave).notices[0].code == "mesh-size-unusual"
    with pytest.raises(UnsafeError):
        face_loads(skin.points, skin.corners, strict=True, **wave)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"points": CUBE[:, :2]}, "points: must have a row of x, y, z"),
        ({"points": CUBE * np.nan}, "points: must be between"),
        ({"points": CUBE * 0}, "none has any area"),
        ({"faces": SIDES + 1}, "index 8, but the points are numbered from 0 to 7"),
        ({"faces": SIDES - 1}, "index -1"),
        ({"faces": SIDES * 1.0}, "must hold integers"),
        ({"faces": []}, "faces: is empty"),
        ({"faces": (0, 1, 2, 3)}, "a row for each face"),
        ({"faces": [(0, 1, 2), (0, 1, 2, 3, 4)]}, "three or four corners"),
        ({"faces": [(0, 1, 5, 4), (0, 1, 3, 2)]}, "edges of face 1 cross"),
        ({"faces": SIDES[:, ::-1]}, "point inwards"),
        ({"faces": SIDES[1:, ::-1]}, "point inwards"),
        ({"faces": [*SIDES[:5], SIDES[5, ::-1]]}, "wound opposite ways"),
        ({"solid": [True, False]}, "one of those for each of 6 faces"),
        ({"only": [6]}, "only: holds the index 6"),
        ({"only": [True]}, "a mask needs one value"),
        ({"only": [[0], [1, 2]]}, "only: its rows differ"),
        ({"charge": "100 kg"}, "plain numbers, in SI"),
        ({"charge": 0}, "greater than zero"),
        ({"charge": [1, 2]}, "one for each charge"),
        ({"at": None}, "give either"),
        ({"at": (0, 1)}, "at: must be x, y, z"),
        ({"at": (0.5, 0.5, 0.5)}, "inside a solid"),
        ({"ground": 0.5}, "0.5 m below the ground"),
        ({"burst": "air"}, "needs the level of the ground"),
        ({"burst": "surfase"}, "'surface'"),
        ({"up": "w"}, "up: 'w' is unknown"),
        ({"tolerance": 1}, "between 0 and 0.2"),
        ({"direction": (0, 1, 0)}, "no mix"),
        ({"charge": None, "at": None, "incident": 3e4, "direction": (0, 1, 0)}, "must be a Curve"),
        ({"charge": None, "at": None, "incident": Curve.triangle(1, 1), "direction": [0] * 3}, "all zero"),
    ],
)
def test_bad_input_says_what_is_wrong(change, message):
    with pytest.raises(InputError, match=message):
        face_loads(**{"points": CUBE, "faces": SIDES, "solid": True, **CHARGE, **change})


@pytest.mark.parametrize("face", [-1, 1, 0.0, False])
def test_a_curve_needs_the_index_of_a_face(face):
    with pytest.raises(InputError, match="numbered from 0 to 0"):
        face_loads(SQUARE, QUAD, **CHARGE).curve(face)
