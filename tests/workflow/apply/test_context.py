"""--context, against one mesh of which only a part is chosen."""

import meshio
import numpy as np
import pytest
from pytest import approx

from blast2fe import apply
from blast2fe.errors import InputError
from tests.workflow.apply.decks import load
from tests.workflow.apply.meshes import box, brick, building, wall, write_inp, write_k


def codes(found):
    return {notice.code for notice in found.notices}


@pytest.mark.parametrize("seed", range(6))
def test_the_loads_are_those_of_one_merged_mesh(tmp_path, seed):
    rng, model = np.random.default_rng(seed), building()
    x, y = rng.uniform(3, 6), rng.uniform(-8, -3)
    barrier, neighbour = wall(y, rng.uniform(2, 9), rng.uniform(1, 4)), brick((x, -9, 0), (x + 4, 5, 9))
    source = {"at": (rng.uniform(-6, 2), -15, 0)}
    if seed % 3 == 2:
        source = {"peak": 5e4, "duration": 0.01, "direction": (0, 1, 0)}
    options = {"ground": [0, None][seed % 2], "clearing": seed > 3, **source}
    parts = [1] * len(model) + [2] * (len(barrier) + 1)
    merged, meant = load(tmp_path, model + barrier + neighbour, parts, only=1, **options)
    files = [write_inp(tmp_path / "barrier.inp", barrier), write_k(tmp_path / "neighbour.k", neighbour)]
    found, segments = load(tmp_path, model, context=files, write_mesh=tmp_path / "flat.inp", **options)
    alone, _ = load(tmp_path, model, **options)
    # A plane wave's time starts at the model, and not at the context.
    late = merged.first_arrival - found.first_arrival
    assert found.first_arrival == alone.first_arrival and (late > 0) == ("peak" in source)
    for one, other in zip(meant, segments, strict=True):
        assert one.nodes == other.nodes and other.curve.pressure == approx(one.curve.pressure)
        assert other.curve.time + late == approx(one.curve.time, abs=1e-7)
    assert codes(found) == codes(merged) | {"context-stands"} and found.momentum[1] < alone.momentum[1]
    assert [found[key] for key in ("nodes", "elements", "faces")] == [alone.nodes, 80, 80]
    assert len(meshio.read(tmp_path / "flat.inp").points) == alone.nodes


def test_the_command_takes_an_stl_and_says_that_it_must_stand(cli, tmp_path):
    points = [(-5e3, -5e3, 0), (5e3, -5e3, 0), (5e3, -5e3, 3e3), (-5e3, -5e3, 3e3)]
    meshio.write_points_cells(tmp_path / "wall.stl", points, [("triangle", [(0, 1, 2), (0, 2, 3)])])
    line = ["apply", write_k(tmp_path / "m.k", wall(), 1e3), "-o", tmp_path / "b.k", "--units", "mm-t-s"]
    line += ["--charge", "100 kg", "--at", "0,-15000,0", "--json"]
    shaded = cli(*line, "--context", tmp_path / "wall.stl")
    assert (
        "assumed to be rigid and to stand" in shaded.err
        and "context wall.stl" in (tmp_path / "b.k").read_text()
    )
    assert shaded.json["peak_pressure"] < 0.95 * cli(*line).json["peak_pressure"]


def test_a_deep_or_wide_context_moves_neither_the_floor_nor_the_size(tmp_path):
    context = write_k(
        tmp_path / "c.k", brick((40, 30, -6), (50, 40, 9)) + brick((1000, 30, 0), (1010, 40, 9))
    )
    for base in (False, True):
        (alone, _), (found, _) = (
            load(tmp_path, building(base=base), context=each) for each in (None, context)
        )
        assert codes(found) == codes(alone) | {"context-stands"} and found.momentum == approx(alone.momentum)


@pytest.mark.parametrize(
    ("scale", "y", "extra", "words"),
    [
        (1e3, -5, "", "other units. It is left out"),
        (1e-3, -5, "", "other units. It is used"),
        (1, 5e5, "", "another origin. It is left out"),
        (1, -5, "*CONTROL_UNITS\nft,sec,lb\n", "gives its units as"),
    ],
)
def test_a_context_in_other_units_or_far_away_is_unsafe(tmp_path, scale, y, extra, words):
    found, _ = load(tmp_path, wall(), context=write_k(tmp_path / "c.k", wall(y, 10), scale, extra))
    assert found.notices[0].code == "context-misplaced" and words in found.notices[0]


def test_faces_that_the_context_encloses_are_not_dropped_in_silence(tmp_path):
    context = write_k(tmp_path / "c.k", box((-2, -1, 0), (2, 1, 3)))
    found, _ = load(tmp_path, wall(width=8, cells=(8, 2)), ground=0, context=context)
    assert found.notices[0].code == "context-covers-faces" and "8 faces" in found.notices[0]
    with pytest.raises(InputError, match="--context does not enclose"):
        load(tmp_path, wall(), ground=0, context=context)


def test_the_context_is_checked_as_an_input(tmp_path):
    context = write_k(tmp_path / "c.k", brick((-1, -16, -1), (1, -14, 1)))
    with pytest.raises(InputError, match=r"c\.k: the charge is inside a solid"):
        load(tmp_path, wall(), context=context)
    with pytest.raises(InputError, match="is part of the model"):
        load(tmp_path, wall(), context=tmp_path / "model.k")
    with pytest.raises(InputError, match="no such file"):
        load(tmp_path, wall(), context=tmp_path / "none.k")
    with pytest.raises(InputError, match="one of the files being read"):
        apply(tmp_path / "model.k", context, units="m-kg-s", charge=1, at=(0, -5, 0), context=context)
