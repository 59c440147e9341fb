"""The time series for ParaView, read by meshio and set against the include's own text."""

import subprocess
import sys
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from pytest import approx

from blast2fe.errors import InputError
from tests.workflow.apply.decks import load
from tests.workflow.apply.meshes import block, building, split, wall, write_k


def read_series(path):
    steps = ElementTree.parse(path).iter("DataSet")
    return {float(step.get("timestep")): meshio.read(path.parent / step.get("file")) for step in steps}


def test_the_frames_hold_the_written_load_in_the_decks_units_and_clock(tmp_path):
    path, elements = tmp_path / "a&b.pvd", split(building(n=2), "S3") + block((5, 0, 0))
    options = {
        "units": "mm-kg-ms",
        "at": [(0, -15e3, 0), (9e3, 20e3, 0)],
        "start_at_arrival": True,
        "ground": 0,
    }
    found, segments = load(tmp_path, elements, vtu=path, frames=12, end_time="60 ms", **options)
    frames = read_series(path)
    assert len(frames) == 12 and list(frames) == sorted(frames) and len(found.files) == 14
    assert [min(frames), max(frames)] == approx([0, 60])
    for time, frame in frames.items():
        data = {name: np.concatenate(blocks) for name, blocks in frame.cell_data.items()}
        corners = [frame.points[row] / 1e3 for cells in frame.cells for row in cells.data]
        for face, at in enumerate(corners):
            own = [each for each in segments if np.abs(each.centre - at.mean(axis=0)).max() < 1e-6]
            outwards = data["side"][face] * np.cross(at[1] - at[0], at[2] - at[1])
            signs = [-np.sign(each.push @ outwards) for each in own]
            meant = sum(
                sign * each.curve.impulse_until(time / 1e3) for sign, each in zip(signs, own, strict=True)
            )
            assert 1e6 * data["impulse_so_far"][face] == approx(meant, abs=0.02)
            if time < max(frames):
                meant = sum(sign * each.curve.at(time / 1e3) for sign, each in zip(signs, own, strict=True))
                assert 1e9 * data["pressure"][face] == approx(meant, abs=0.01 * found.peak_pressure)
    assert 1e9 * data["peak_so_far"].max() == approx(found.peak_pressure) and not data["pressure"].any()


def test_few_frames_still_find_pulses_that_are_far_apart(tmp_path):
    found, _ = load(
        tmp_path, wall(), at=[(0, -8, 0), (0, -9, 0)], delay=[0, 5], vtu=tmp_path / "v.pvd", frames=10
    )
    highest = {
        time: frame.cell_data["pressure"][0].max() for time, frame in read_series(tmp_path / "v.pvd").items()
    }
    assert max(highest.values()) == approx(found.peak_pressure, rel=1e-5)
    assert max(value for time, value in highest.items() if time > 5) > 0.3 * found.peak_pressure


def test_an_earlier_runs_frames_go_and_the_users_files_stay(tmp_path):
    folder = tmp_path / "v-frames"
    load(tmp_path, wall(), vtu=tmp_path / "v.pvd", frames=6)
    (folder / "notes.txt").write_text("mine")
    load(tmp_path, wall(), vtu=tmp_path / "v.pvd", frames=3)
    assert sorted(path.name for path in folder.iterdir()) == [
        *(f"frame-000{n}.vtu" for n in range(3)),
        "notes.txt",
    ]
    (folder / "frame-0009.vtu").write_text("mine")
    with pytest.raises(InputError, match="frame-0009"):
        load(tmp_path, wall(), vtu=tmp_path / "v.pvd", frames=3)


@pytest.mark.parametrize(("name", "frames"), [("v.vtu", 5), ("v.pvd", 2), ("v.pvd", 4.5), ("v.pvd", 10**6)])
def test_a_bad_number_of_frames_is_refused(tmp_path, name, frames):
    with pytest.raises(InputError, match="--frames"):
        load(tmp_path, wall(), vtu=tmp_path / name, frames=frames)


def test_a_plain_apply_imports_none_of_the_extras(tmp_path):
    write_k(tmp_path / "m.k", wall())
    script = "import sys, blast2fe; blast2fe.apply('m.k', 'b.k', units='m-kg-s', charge=1, at=(0, -5, 0))"
    line = [sys.executable, "-c", f"{script}; print(*sys.modules)"]
    modules = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=True).stdout.split()
    extras = {
        "gauges",
        "frames",
        "context",
        "review",
        "sampling",
        "resultant",
        "page",
        "face_picture",
    }
    assert not {name for name in modules if "blast2fe" in name and name.rpartition(".")[2] in extras}
    assert not {"matplotlib", "blast2fe.loads.faces.window", "blast2fe.readers.cad_files"} & set(modules)
