"""The files that `apply` writes, read back by other parsers where there is one."""

import re
from collections import defaultdict
from functools import reduce
from operator import add

import meshio
import numpy as np
import pytest
from pytest import approx

from blast2fe.api.apply import apply
from blast2fe.model.nodal_areas import quadratic_areas
from tests.workflow.apply.decks import fields, keyword_blocks, load, momentum, read_dloads, read_segments
from tests.workflow.apply.meshes import (
    block,
    building,
    inp_text,
    numbered,
    quadratic,
    split,
    wall,
    write_inp,
    write_k,
)

BURST = {"units": "m-kg-s", "charge": 100.0, "at": (0, -15, 0)}
UNIFORM = {"units": "m-kg-s", "peak": 30e3, "duration": 0.1, "direction": (0, 1, 0)}


def pydyna(text):
    from ansys.dyna.core import Deck

    deck = Deck()
    deck.loads(text)
    return deck.keywords


def assembly(path, elements, names=("Wall-1", "Wall-2")):
    instances = "".join(
        f"*Instance, name={name}, part=P\n{3 * x}, 0, 0\n*End Instance\n" for x, name in enumerate(names)
    )
    path.write_text(
        f"*Part, name=P\n{inp_text(elements)}*End Part\n*Assembly, name=A\n{instances}*End Assembly\n"
    )
    return path


def test_pydyna_reads_the_curves_and_segments(tmp_path):
    _, (face,) = load(tmp_path, wall(cells=(1, 1)))
    curve, segment = pydyna((tmp_path / "blast.k").read_text())
    assert segment.lcid == curve.lcid
    assert sorted([segment.n1, segment.n2, segment.n3, segment.n4]) == list(face.nodes)
    assert curve.curves["a1"].to_numpy() + segment.at == approx(face.curve.time)
    assert curve.curves["o1"].to_numpy() * segment.sf * curve.sfo == approx(face.curve.pressure)


def test_new_ids_and_names_keep_clear_of_the_models(tmp_path):
    used = "".join(f"*DEFINE_CURVE\n{number}\n0,0\n1,1\n" for number in (1, 9_000_002, 9_000_004))
    found, _ = load(tmp_path, building(), extra=used)
    ids = [int(lines[0][:10]) for name, lines in keyword_blocks(tmp_path / "blast.k") if "CURVE" in name]
    assert len(set(ids)) == found["curves"] > 3 and min(ids) == 9_000_005
    model = write_inp(tmp_path / "model.inp", wall(), extra="*Amplitude, name=Blast_1\n0, 0, 1, 1\n")
    apply(model, tmp_path / "blast.inp", **BURST)
    assert "NAME=BLAST_1\n" not in (tmp_path / "blast.inp").read_text()


def test_huge_ids_take_the_long_format(tmp_path):
    model = write_k(tmp_path / "model.k", wall(), first_id=10**12)
    found = apply(model, tmp_path / "blast.k", **BURST)
    faces = read_segments(tmp_path / "blast.k", numbered(wall(), 10**12)[0])
    assert momentum(faces) == approx(found["momentum"])


@pytest.mark.parametrize(
    "elements", [quadratic(wall() + split(wall(-20), "S3")), quadratic(split(block(), "C3D4"))]
)
def test_lsdyna_segments_cover_quadratic_faces(tmp_path, elements):
    found = apply(write_inp(tmp_path / "model.inp", elements), tmp_path / "blast.k", **BURST)
    nodes = numbered(elements)[0]
    faces = read_segments(tmp_path / "blast.k", nodes)
    assert momentum(faces) == approx(found["momentum"], abs=0.01)
    assert sum(np.linalg.norm(face.push) for face in faces) == approx(8 if elements[0][0] == "S8" else 24)


@pytest.mark.parametrize(
    ("elements", "shares"),
    [
        (wall(cells=(1, 1)), [1 / 4] * 4),
        (quadratic(wall(cells=(1, 1))), [-1 / 12] * 4 + [1 / 3] * 4),
        (split(wall(cells=(1, 1)), "S3")[:1], [1 / 6] * 3),
        (quadratic(split(wall(cells=(1, 1)), "S3"))[:1], [0] * 3 + [1 / 6] * 3),
    ],
)
def test_opensees_forces_are_the_textbook_shares(tmp_path, elements, shares):
    apply(write_inp(tmp_path / "model.inp", elements), tmp_path / "blast.py", **UNIFORM)
    table = np.loadtxt((tmp_path / "blast.py").read_text().split('"""')[3].splitlines()[1:])
    assert table[:, 1].tolist() == list(numbered(elements)[0])
    assert table[:, 2:] == approx(np.outer(shares, [0, 4 * 67_304, 0]), rel=1e-5)


@pytest.mark.parametrize(
    "elements", [quadratic(wall(cells=(1, 1))), quadratic(split(wall(cells=(1, 1)), "S3"))]
)
def test_curved_faces_shares_add_up_to_the_area_inside_their_rim(elements):
    nodes = elements[0][1] + np.random.default_rng(2).normal(size=elements[0][1].shape) * 0.1
    corners, midsides = np.split(nodes, 2)
    following = np.roll(corners, -1, axis=0)
    # Stokes's theorem, with Archimedes's area of each parabolic edge.
    rim = np.cross(corners, following) / 2 + 2 / 3 * np.cross(midsides - corners, following - corners)
    assert quadratic_areas(nodes[None])[0].sum(axis=0) == approx(rim.sum(axis=0))


@pytest.mark.parametrize("at", [[(2, -6, 0)], [(2, -6, 0), (-7, 1, 0), (1, -9, 0)]])
def test_abaqus_amplitudes_hold_the_exact_loads_within_the_reported_errors(tmp_path, at):
    shells, options = building(n=6), {"at": at, "ground": 0, "negative_phase": False}
    by_nodes = defaultdict(list)
    for segment in load(tmp_path, shells, tolerance=0, **options)[1]:
        by_nodes[segment.nodes].append(segment)
    found = apply(tmp_path / "model.k", tmp_path / "blast.inp", **{**BURST, **options}, tolerance=0.03)
    nodes, elements = numbered(shells)
    rows = {int(element): (label, curve) for element, label, curve in read_dloads(tmp_path / "blast.inp")}
    assert len(rows) == len(read_dloads(tmp_path / "blast.inp")) == len(elements)
    for number, _, ids in elements:
        (label, curve), segments = rows[number], by_nodes[tuple(sorted(ids))]
        exact = reduce(add, (segment.curve for segment in segments))
        normal = np.cross(nodes[ids[2]] - nodes[ids[0]], nodes[ids[3]] - nodes[ids[1]]) / 2
        pushed = segments[0].push * exact.impulse
        assert label == "P"
        assert normal * curve.net_impulse == approx(pushed, rel=found["impulse_error"] + 1e-5)
        assert curve.arrival == approx(exact.arrival, abs=found["arrival_error"] + 1e-7)  # AT's last digit
    assert found["impulse_error"] <= 0.03


def test_abaqus_loads_name_their_instances(tmp_path):
    model = assembly(tmp_path / "model.inp", block(n=1), ("Wall-1", '"east wall"'))
    found = apply(model, tmp_path / "blast.inp", shielded="none", **UNIFORM)
    rows = [(element.upper(), label) for element, label, _ in read_dloads(tmp_path / "blast.inp")]
    assert rows == [("WALL-1.7", "P3"), ('"EAST WALL".7', "P3")]
    assert len(found["files"]) == 1


def test_instances_get_flat_ids_and_a_mesh_to_match_for_other_solvers(tmp_path):
    found = apply(assembly(tmp_path / "model.inp", wall()), tmp_path / "blast.k", **BURST)
    flat = meshio.read(tmp_path / "blast-mesh.inp")
    assert (len(flat.points), sum(map(len, flat.cells))) == (18, 8)
    faces = read_segments(tmp_path / "blast.k", dict(enumerate(flat.points, 1)))
    assert sorted({face.centre[0] for face in faces}) == [-0.5, 0.5, 2.5, 3.5]
    assert momentum(faces) == approx(found["momentum"], rel=1e-5)


def test_load_blast_enhanced_has_the_unit_factors_of_the_manual(tmp_path):
    model = write_k(tmp_path / "model.k", wall(), scale=1e3)
    apply(
        model,
        tmp_path / "blast.k",
        units="mm-t-s",
        charge="100 kg",
        at="0,-15000,0",
        delay="5 ms",
        native=True,
    )
    (blast,) = pydyna((tmp_path / "blast.k").read_text().split("*LOAD_BLAST_SEGMENT")[0] + "*END\n")
    assert (blast.m, blast.ybo, blast.tbo, blast.unit, blast.blast) == (0.1, -15000, 0.005, 5, 1)
    assert (blast.cfm, blast.cfl, blast.cft, blast.cfp) == approx(
        (2204.62, 0.00328084, 1000, 145.038), rel=1e-5
    )
    nodes = numbered(wall())[0]
    rows = [fields(line, 10) for line in keyword_blocks(tmp_path / "blast.k")[-2][1]]
    assert len(rows) == 4
    for number, a, b, c, d in rows:
        assert number == blast.bid and np.cross(nodes[c] - nodes[a], nodes[d] - nodes[b])[1] < 0


def test_conwep_has_its_factors_and_the_sides_that_face_the_charge(tmp_path):
    model = write_inp(tmp_path / "model.inp", wall(), scale=1e3)
    apply(
        model,
        tmp_path / "blast.inp",
        units="mm-t-s",
        charge="100 kg",
        at="0,-15000,0",
        burst="free-air",
        native=True,
    )
    (interaction, _), (_, data) = keyword_blocks(tmp_path / "blast-charges.inp")
    assert interaction.endswith("TYPE=AIR BLAST") and data == ["0.1, 1000.0", "0.001, 1.0, 1000000.0"]
    (_, source), (_, faces) = keyword_blocks(tmp_path / "blast-surfaces.inp")
    assert source == ["9000001, 0.0, -15000.0, 0.0"]
    assert faces == ["7, SPOS", "9, SNEG", "11, SNEG", "13, SPOS"]
    assert keyword_blocks(tmp_path / "blast.inp")[0][1] == ["BLAST_1_FACES, BLAST_1_SOURCE, 0.0, 1.0"]


def test_the_vtu_and_the_picture_show_the_loads(tmp_path):
    from matplotlib.image import imread

    shells = split(building(), "S3")[:32] + building()[16:]
    options = {"vtu": tmp_path / "a.vtu", "plot": tmp_path / "a.png", "units": "mm-t-s", "at": (0, -15e3, 0)}
    found, faces = load(tmp_path, shells, **options)
    grid = meshio.read(tmp_path / "a.vtu")
    data = {name: np.concatenate(blocks) for name, blocks in grid.cell_data.items()}
    centres = np.concatenate([grid.points[cells.data].mean(axis=1) for cells in grid.cells])
    for face in faces:
        cell = np.argmin(np.linalg.norm(centres / 1e3 - face.centre, axis=1))
        written = data["peak"][cell] * 1e6, data["impulse"][cell] * 1e6, data["arrival"][cell]
        assert written == approx((face.curve.peak, face.curve.impulse, face.curve.arrival), rel=1e-4)
        assert data["shielded"][cell] == (face.centre[1] > 0)
    assert len(centres) == found["faces"]
    pixels = imread(tmp_path / "a.png")[..., :3].reshape(-1, 3)
    for tint in ((0xEE, 0x77, 0x33), (0x44, 0x77, 0xAA)):
        assert (np.abs(pixels * 255 - tint).max(axis=1) < 2).sum() > 10_000


@pytest.mark.parametrize("suffix", [".k", ".inp", ".py", ".tcl"])
def test_the_same_input_gives_the_same_bytes_and_names_stay_comments(tmp_path, suffix):
    model = write_k(tmp_path / "Стена\n*END {.k", building())
    for name in "ab":
        apply(model, tmp_path / f"{name}{suffix}", **BURST)
    text = (tmp_path / f"a{suffix}").read_text(encoding="ascii")
    assert text == (tmp_path / f"b{suffix}").read_text()
    assert all(
        re.match(r"\$|\*\*|#", line) for line in text.splitlines() if "Stena" in line or "END {" in line
    )
