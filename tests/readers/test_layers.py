"""Faces that lie on one another are loaded once, or the user is told."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from blast2fe.readers.refine import refined
from blast2fe.readers.selection import choose
from tests.readers.helpers import area, codes, read
from tests.readers.test_polygons import obj

WALL = "v 0 0 0\nv 4 0 0\nv 4 0 3\nv 0 0 3\n"
FRONT = "f 1 2 3\nf 1 3 4\n"
BACKS = ["f 3 2 1\nf 4 3 1\n", FRONT, "f 4 2 1\nf 4 3 2\n", "f 4 3 2 1\n", WALL + "f 8 6 5\nf 8 7 6\n"]


@pytest.mark.parametrize("back", BACKS)
@pytest.mark.parametrize("size", [0.5, 9])
def test_a_two_sided_wall_is_refined_once_and_keeps_its_parts(tmp_path, back, size):
    roof = "v 0 2 3\nf 4 3 -1\n"
    mesh = refined(read(tmp_path, f"{WALL}o a\n{FRONT}o b\n{back}{roof}o c\nf 1 4 -1\n", "a.obj"), size, 1.0)
    assert area(mesh) == approx(19) and codes(mesh) == {"faces-dropped", "geometry-meshed"}
    assert [area(mesh, names) for names in ("a", "b", ["a", "b"])] == approx([19, 15, 3])
    assert len(choose(mesh.skin(), ["b", "c"], [], [])[0]) == mesh.element_count


def test_a_back_that_is_cut_otherwise_is_left_out_and_no_number_changes(tmp_path):
    text = f"{WALL}v 0 2 3\no house\ng front\n{FRONT}g back\n{BACKS[2]}o roof\ng top\nf 4 3 5\n"
    mesh = read(tmp_path, text, "a.obj")
    assert mesh.element_ids.tolist() == [1, 2, 5] and codes(mesh) == {"faces-dropped"}
    assert [area(mesh, names) for names in ("front", "back", ["front", "back"], "house")] == [16, 16, 4, 4]


@pytest.mark.parametrize(
    ("other", "words"),
    [
        ("v 1 0 1\nv 2 0 1\nv 2 0 2\nv 1 0 2\nf 5 6 7 8\n", "about 1, as at 1.5,0,1.5"),
        ("v 3 0 0\nv 9 0 0\nv 9 0 3\nv 3 0 3\nf 8 7 6 5\n", "about 3,"),
        ("f 1 2 4\nf 2 3 4\n", "about 12,"),
    ],
)
def test_any_other_overlap_is_unsafe(tmp_path, other, words):
    notice = read(tmp_path, WALL + FRONT + other, "a.obj").notices[0]
    assert (notice.code, notice.level) == ("faces-overlap", "unsafe") and words in notice


def test_turned_and_rounded_walls(tmp_path):
    points = np.array(
        [(0, 0, 0), (4, 0, 0), (4, 0, 3), (0, 0, 3), (4, 0, 1), (6, 0, 1), (6, 0, 2), (4, 0, 2)]
    )
    for turn in Rotation.random(40, random_state=1):
        placed = turn.apply(np.vstack([points, points + np.array([0, 0.003, 0])])).astype(np.float32)
        apart = [(0, 1, 2), (0, 2, 3), (4, 5, 6, 7), (8, 9, 10, 11)]  # a T-junction, and a thin gap
        assert not codes(read(tmp_path, obj(placed, apart), "a.obj"))
        assert area(read(tmp_path, obj(placed, [*apart, (3, 1, 0), (3, 2, 1)]), "a.obj")) == approx(26)
