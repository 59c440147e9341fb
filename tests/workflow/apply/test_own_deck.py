"""What `apply` makes of the rest of a user's deck, and of faces that should carry nothing."""

import numpy as np
import pytest

from blast2fe.api.apply import apply
from blast2fe.readers import read_mesh
from tests.workflow.apply.decks import load, momentum, read_segments
from tests.workflow.apply.meshes import block, numbered, panel, quadratic, split, wall, write_inp, write_k

# The wave arrives after 30.3 ms.
BURST = {"units": "m-kg-s", "charge": 100.0, "at": (0, -20, 0)}
FORMATS = [(write_k, ".k", "*INCLUDE\n{}\n"), (write_inp, ".inp", "*INCLUDE, INPUT={}\n")]


def warned(found, words):
    return any(words in warning for warning in found.warnings)


@pytest.mark.parametrize(("write", "suffix", "line"), FORMATS)
def test_the_line_to_add_finds_an_output_in_another_folder(tmp_path, write, suffix, line):
    (tmp_path / "deck").mkdir()
    model, output = tmp_path / "deck" / f"model{suffix}", tmp_path / "loads" / f"blast{suffix}"
    (instruction,) = apply(write(model, wall()), output, **BURST)["instructions"]
    name = instruction.replace("=", " ").split()[-1]
    assert read_mesh(write(model, wall(), extra=line.format(name))).files[-1].samefile(output)


@pytest.mark.parametrize(("write", "suffix", "line"), FORMATS)
@pytest.mark.parametrize("native", [False, True])
def test_a_second_blast_load_is_warned_of(tmp_path, write, suffix, line, native):
    model, first = tmp_path / f"model{suffix}", tmp_path / f"first{suffix}"
    apply(write(model, wall()), first, native=native, **BURST)
    write(model, wall(), extra=line.format(first.name))
    assert warned(apply(model, tmp_path / f"second{suffix}", **BURST), "already holds a blast load")
    assert not apply(model, first, **BURST).warnings
    assert not apply(model, tmp_path / "other.py", **BURST).warnings


@pytest.mark.parametrize(
    ("write", "suffix", "cards"),
    [
        (write_k, ".k", "*CONTROL_TERMINATION\n{:10}\n"),
        (
            write_inp,
            ".inp",
            "*Step\n*Static\n1., 99.\n*End Step\n*Step\n*Dynamic, Explicit\n, {}\n*End Step\n",
        ),
    ],
)
@pytest.mark.parametrize(("end", "too_short"), [(25.0, True), (60.0, False)])
def test_an_analysis_that_ends_before_the_wave_is_warned_of(tmp_path, write, suffix, cards, end, too_short):
    model = write(tmp_path / f"model{suffix}", wall(), 1000, cards.format(end))
    found = apply(model, tmp_path / f"blast{suffix}", units="mm-kg-ms", charge=100.0, at=(0, -20000, 0))
    assert warned(found, f"ends at {end:g} ms") == too_short


@pytest.mark.parametrize("y", [0, 2])
@pytest.mark.parametrize("cells", [(1, 1), (3, 3), (4, 4)])
def test_a_liner_meshed_apart_adds_no_load(tmp_path, y, cells):
    bare = momentum(load(tmp_path, block(), ground=0)[1])
    found, segments = load(tmp_path, block() + wall(y, cells=cells), ground=0)
    assert momentum(segments) == pytest.approx(bare, rel=0.02, abs=1e-3)
    assert warned(found, "4 faces lie on another")


def test_a_liner_that_is_not_chosen_leaves_the_solid_loaded(tmp_path):
    found, _ = load(tmp_path, block() + wall(cells=(3, 3)), [1] * 8 + [2] * 9, ground=0, only="1")
    assert found["loaded_faces"] == 20


def test_a_fin_through_a_solids_face_is_no_liner(tmp_path):
    found, _ = load(tmp_path, block() + panel((0.3, -1, 0), (0.4, 2, 0), (0, 0, 2), (1, 1)), ground=0)
    assert not warned(found, "lie on another")


def test_faces_without_area_are_counted(tmp_path):
    sliver = ("S4", np.array([(0, 0, z) for z in (3, 4, 5, 6)], float))
    found, _ = load(tmp_path, [*wall(), sliver])
    assert found["loaded_faces"] == 4 and warned(found, "1 faces have no area")


def test_a_solid_given_twice_leaves_no_hole(tmp_path):
    whole = momentum(load(tmp_path, block())[1])
    kind, corners = block()[0]
    found, segments = load(tmp_path, [*block(), (kind, corners[[1, 2, 3, 0, 5, 6, 7, 4]])])
    assert found["loaded_faces"] == 24 and momentum(segments) == pytest.approx(whole)
    assert warned(found, "1 solids, such as element 23,")


@pytest.mark.parametrize(
    ("cards", "words"),
    [
        ("*TITLE\nx\n-----BEGIN PGP MESSAGE-----\nhQEO\n-----END PGP MESSAGE-----\n", "line 22: encrypted"),
        ("*INCLUDE_MULTISCALE\n1\nlocal.k\n", "line 20: *INCLUDE_MULTISCALE is not read"),
    ],
)
def test_cards_that_may_hide_elements_are_named(tmp_path, cards, words):
    assert warned(load(tmp_path, wall(), extra=cards)[0], words)


def test_face_numbers_that_depend_on_a_conversion_are_warned_of(tmp_path):
    wedge = [("C3D8", block(n=1)[0][1][[0, 1, 2, 3, 4, 4, 7, 7]])]
    for elements, mesh, expected in ((wedge, None, True), (wedge, "flat.inp", False), (block(), None, False)):
        model = write_k(tmp_path / "model.k", elements)
        found = apply(model, tmp_path / "blast.inp", write_mesh=mesh and tmp_path / mesh, **BURST)
        assert warned(found, "face numbers") == expected


@pytest.mark.parametrize(
    ("shells", "sizes"), [(wall(cells=(1, 1)), [4]), (split(wall(cells=(1, 1)), "S3")[:1], [3] * 4)]
)
def test_quadratic_segments_are_those_that_ls_dyna_recognises(tmp_path, shells, sizes):
    """R16 manual, *LOAD_SEGMENT, remark 5."""
    apply(write_inp(tmp_path / "model.inp", quadratic(shells)), tmp_path / "blast.k", **BURST)
    segments = read_segments(tmp_path / "blast.k", numbered(quadratic(shells))[0])
    assert [len(segment.nodes) for segment in segments] == sizes
    assert sum(segment.push for segment in segments) == pytest.approx([0, 4 if sizes == [4] else 2, 0])
