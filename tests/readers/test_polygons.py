"""Polygons keep their area and normal, whatever their shape and format."""

import struct

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import blast2fe
from blast2fe import InputError
from tests.readers.helpers import codes, read, vector_areas

L_SHAPE = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]
RIM, HOLE = [(0, 0), (4, 0), (4, 3), (0, 3)], [(1, 1), (1, 2), (2, 2), (2, 1)]
SHAPES = {
    "gable": ([(0, 0), (1, 0), (1, 1), (0.5, 1.5), (0, 1)], 1.25),
    "L": (L_SHAPE, 3),
    "arrow": ([(0, 0), (2, 1), (0, 2), (1, 1)], 1),
    "straight corners": ([(0, 0), (1, 0), (2, 0), (2, 1), (1, 1), (0, 1)], 2),
    "repeated corner": ([(0, 0), (2, 0), (2, 0), (2, 1), (0, 1), (0, 0)], 2),
    "window": ([*RIM, RIM[0], *HOLE, HOLE[0]], 11),
    "two windows": (
        [*RIM[:2], (3.5, 1), (3, 1), (3, 2), (3.5, 2), (3.5, 1), *RIM[1:], RIM[0], *HOLE, HOLE[0]],
        10.5,
    ),
}


def upright(outline):
    return [(x, 0, z) for x, z in outline]


def obj(points, faces):
    lines = [f"v {x:.9f} {y:.9f} {z:.9f}" for x, y, z in points]
    return "\n".join(lines + ["f " + " ".join(str(at + 1) for at in face) for face in faces]) + "\n"


def _rows(points, faces):
    rows = [*points, *([len(face), *face] for face in faces)]
    return [" ".join(map(str, row)) + "\n" for row in rows]


def off(points, faces):
    return f"OFF\n{len(points)} {len(faces)} 0\n" + "".join(_rows(points, faces))


def ply(points, faces, form="ascii"):
    header = f"ply\nformat {form} 1.0\nelement vertex {len(points)}\n"
    header += "".join(f"property double {axis}\n" for axis in "xyz")
    header += f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    if form == "ascii":
        return header + "".join(_rows(points, faces))
    order = ">" if "big" in form else "<"
    rows = [struct.pack(f"{order}3d", *point) for point in points]
    return b"".join([header.encode(), *rows, *(struct.pack(f"{order}B{len(f)}i", len(f), *f) for f in faces)])


def vtk(points, faces, dataset="POLYDATA"):
    rows, size = _rows(points, faces), sum(len(face) + 1 for face in faces)
    text = f"# vtk DataFile Version 3.0\nwall\nASCII\nDATASET {dataset}\nPOINTS {len(points)} double\n"
    text += "".join(rows[: len(points)])
    cells = f" {len(faces)} {size}\n" + "".join(rows[len(points) :])
    if dataset == "POLYDATA":
        return f"{text}POLYGONS{cells}"
    return f"{text}CELLS{cells}CELL_TYPES {len(faces)}\n" + "7\n" * len(faces)


WRITERS = {
    "a.obj": obj,
    "a.off": off,
    "a.ply": ply,
    "little.ply": lambda *mesh: ply(*mesh, "binary_little_endian"),
    "big.ply": lambda *mesh: ply(*mesh, "binary_big_endian"),
    "a.vtk": vtk,
    "grid.vtk": lambda *mesh: vtk(*mesh, "UNSTRUCTURED_GRID"),
}


def side_by_side(outlines):
    points, faces = [], []
    for place, outline in enumerate(outlines):
        faces.append(range(len(points), len(points) + len(outline)))
        points += [(x + 10 * place, 0, z) for x, z in outline]
    return points, faces


@pytest.mark.parametrize("name", WRITERS)
def test_every_shape_in_every_format(tmp_path, name):
    mesh = read(tmp_path, WRITERS[name](*side_by_side([outline for outline, _ in SHAPES.values()])), name)
    areas, place = vector_areas(mesh), mesh.points[mesh.skin().corners[:, 0], 0] // 10
    assert (areas[:, 1] < 0).all() and not mesh.skipped
    assert np.bincount(place.astype(int), -areas[:, 1]) == pytest.approx([a for _, a in SHAPES.values()])


@pytest.mark.parametrize("shape", SHAPES)
def test_any_place_start_and_winding(tmp_path, shape):
    rng, (outline, area) = np.random.default_rng(1), SHAPES[shape]
    for turn in Rotation.random(30, random_state=2):
        sign, scale = rng.choice([-1, 1]), 10 ** rng.uniform(-1, 4)
        points = turn.apply(upright(outline)) * scale + rng.uniform(-1e5, 1e5, 3)
        face = np.roll(np.arange(len(outline)), rng.integers(20))[::sign]
        areas = vector_areas(read(tmp_path, obj(points, [face]), "a.obj")) / scale**2
        np.testing.assert_allclose(areas.sum(axis=0), turn.apply((0, -sign * area, 0)), atol=1e-6)
        assert np.linalg.norm(areas, axis=1).sum() == pytest.approx(area)


def test_random_stars_with_and_without_a_keyhole(tmp_path):
    rng, outlines, exact = np.random.default_rng(3), [], 0.0
    for _ in range(300):
        rings = []
        for low, high in [(2, 4), (0.3, 0.9)][: rng.integers(1, 3)]:
            radii = rng.uniform(low, high, count := rng.integers(4, 30))
            angles = 2 * np.pi * np.arange(count) / count
            rings.append(np.column_stack([np.cos(angles), np.sin(angles)]) * radii[:, None])
            exact += (1 if low > 1 else -1) * radii @ np.roll(radii, 1) * np.sin(angles[1]) / 2
        outlines.append([*rings[0], *(p for hole in rings[1:] for p in (rings[0][0], hole[0], *hole[::-1]))])
    areas = vector_areas(read(tmp_path, obj(*side_by_side(outlines)), "a.obj"))[:, 1]
    assert (areas < 0).all() and -areas.sum() == pytest.approx(exact)


def test_faces_keep_their_numbers_and_convex_quadrilaterals_stay(tmp_path):
    mesh = read(tmp_path, obj(*side_by_side([L_SHAPE, RIM, RIM[:3]])), "a.obj")
    assert {b.shape: b.ids.tolist() for b in mesh.blocks} == {"tri3": [1, 4, 5, 6, 3], "quad4": [2]}
    assert "polygons-split" in codes(mesh)


@pytest.mark.parametrize(
    "outline",
    [
        [(0, 0), (1, 1), (1, 0), (0, 1)],
        [(0, 0), (3, 2), (3, 0), (0, 1)],
        [(np.cos(0.8 * np.pi * n), np.sin(0.8 * np.pi * n)) for n in range(5)],
        [(0, 0), (2, 0), (0, 2), (1, 0), (1, 1), (0, 1)],  # a six-node triangle, as gmsh writes it in OBJ
        [*RIM, RIM[0], HOLE[0], *HOLE[::-1]],  # a hole that is wound as the rim is
    ],
)
def test_a_face_that_crosses_itself_is_unsafe(tmp_path, outline):
    mesh = read(tmp_path, obj(*side_by_side([RIM, outline])), "a.obj")
    assert mesh.element_count == 1 and mesh.notices[0].level == "unsafe"
    assert f"a.obj, line {len(outline) + 6}" in mesh.notices[0]


def test_a_face_without_area_is_counted(tmp_path):
    mesh = read(tmp_path, obj(*side_by_side([RIM, [(n, n) for n in range(5)]])), "a.obj")
    assert mesh.skipped == {"polygon collapsed to nothing": 1}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_face_given_for_each_side_is_loaded_once(tmp_path, shape):
    outline, area = SHAPES[shape]
    ring = np.arange(len(outline))
    mesh = read(tmp_path, obj(upright(outline), [ring, np.roll(ring[::-1], 2)]), "a.obj")
    skin = mesh.skin()
    loads = blast2fe.face_loads(skin.points, skin.corners, charge=100, at=(0, -30, 0), ground=0)
    assert abs(vector_areas(mesh)[loads.loaded, 1]).sum() == pytest.approx(area)


@pytest.mark.parametrize("name", [name for name in WRITERS if name != "grid.vtk"])
def test_damaged_files_give_a_sound_mesh_or_a_message(tmp_path, name):
    rng, whole = np.random.default_rng(4), WRITERS[name](*side_by_side([L_SHAPE, RIM]))
    whole = whole if isinstance(whole, bytes) else whole.encode()
    junk = [b"", b"\n", b"-1", b"9" * 12, b"1e999", b" ", b".", b"\xff", b"\0", b"/", b"nan"]
    for _ in range(200):
        at = rng.integers(whole.find(b"POLYDATA") + 10 if name == "a.vtk" else 0, len(whole))
        data = whole[:at] + junk[rng.integers(len(junk))] + whole[at + rng.choice([0, 1, 3, 999]) :]
        try:
            assert np.isfinite(read(tmp_path, data, name).points).all()
        except InputError as error:
            assert name in str(error)


@pytest.mark.parametrize("name", ["a.off", "a.ply", "little.ply", "a.vtk"])
def test_a_cut_is_called_one(tmp_path, name):
    whole = WRITERS[name](*side_by_side([L_SHAPE, RIM]))
    for lost in range(3, 30):
        with pytest.raises(InputError, match="truncated"):
            read(tmp_path, whole[:-lost], name)


def test_a_polygon_of_very_many_corners(tmp_path):
    outline = [*((n / 100, 1 + n % 2) for n in range(20_000, -1, -1)), (0, 0), (200, 0)]
    assert -vector_areas(read(tmp_path, obj(*side_by_side([outline])), "a.obj"))[:, 1].sum() == pytest.approx(
        300
    )
