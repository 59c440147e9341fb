"""Both decks, read back without a solver."""

from dataclasses import replace

import meshio
import numpy as np
import pytest
from pytest import approx

from blast2fe.curves import Curve
from blast2fe.errors import InputError, UnsupportedError
from blast2fe.model import Dynamic, Pressure, RigidLink, Static
from blast2fe.solvers.abaqus import readback as abaqus
from blast2fe.solvers.calculix import readback as calculix, steps
from blast2fe.solvers.inp.readback import keywords
from blast2fe.solvers.inp.sampling import sample
from blast2fe.units import UNIT_SYSTEMS, unit_system
from tests.solvers.inp.helpers import SHOCK, loaded_block, loaded_room, room, write

READERS = {"abaqus": abaqus, "calculix": calculix}
both = pytest.mark.parametrize("solver", READERS)


def assert_impulses(solver, model, folder, units):
    write(solver, model, folder, units)
    found, expected = READERS[solver].impulses(folder, unit_system(units)), model.impulses()
    assert set(found) == set(expected)
    for name, impulse in expected.items():
        assert np.linalg.norm(found[name] - impulse) < 1e-3 * np.linalg.norm(impulse), name


@both
@pytest.mark.parametrize("units", UNIT_SYSTEMS)
@pytest.mark.parametrize("build", [loaded_room, loaded_block])
def test_every_impulse_reads_back(tmp_path, solver, units, build):
    assert_impulses(solver, build(), tmp_path, units)


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
def test_impulses_read_back_from_a_modal_deck_which_counts_in_seconds(tmp_path, monkeypatch, units):
    monkeypatch.setattr(steps, "DIRECT_WORK", 0)
    monkeypatch.setattr(steps, "FEWEST_BRICKS", 0)
    assert_impulses("calculix", loaded_room(), tmp_path, units)
    assert ("cannot keep to" in (tmp_path / "main.inp").read_text().replace("\n** ", " ")) != units.endswith(
        "-s"
    )


@pytest.mark.parametrize("seed", range(40))
def test_sampled_shocks_keep_both_phases_on_any_step(seed):
    random = np.random.default_rng(seed)
    curves = []
    for _ in range(3):
        times = random.choice([0, 0.05]) * random.random() + np.cumsum(
            [0, 0, *10 ** random.uniform(-4, -1, 3)]
        )
        curves.append(Curve(times, [0, 10 ** random.uniform(4, 7), 0, -(10 ** random.uniform(3, 4.5)), 0]))
    sampling = sample(curves, 10 ** random.uniform(-4, -2.5))
    grid = sampling.start + sampling.step * np.arange(1 + 0.5 / sampling.step)
    for new, old in zip(sampling.curves, curves, strict=True):
        assert new.impulse == approx(old.impulse, rel=5e-4)
        seen = new.for_deck().at(grid).sum() * sampling.step
        assert seen == approx(old.net_impulse, abs=5e-4 * (old.impulse + old.negative_impulse))


def test_a_history_on_the_time_step_is_left_as_it_is():
    times = 0.05 * np.arange(400)
    gusts = Curve(times, np.r_[0, np.random.default_rng(0).normal(size=398), 0])
    assert sample([gusts], 0.025).curves[0].at(times) == approx(gusts.pressure, abs=1e-9)


@both
@pytest.mark.parametrize("build", [loaded_room, loaded_block])
def test_meshio_reads_the_mesh(tmp_path, solver, build):
    model = build()
    write(solver, model, tmp_path)
    mesh = meshio.read(tmp_path / "mesh.inp")
    for cells, block in zip(mesh.cells, model.mesh.blocks, strict=True):
        centres = 1e3 * model.mesh.points[block.nodes].mean(axis=1)
        assert mesh.points[cells.data].mean(axis=1) == approx(centres, abs=1e-6)
    assert set(model.mesh.node_sets) <= set(mesh.point_sets)


@both
def test_the_same_model_gives_the_same_bytes_and_a_title_stays_a_comment(tmp_path, solver):
    for folder in "ab":
        write(solver, loaded_room(), tmp_path / folder, title="Hầm\n*INJECTED")
    for path in (tmp_path / "a").glob("*"):
        assert path.read_bytes() == (tmp_path / "b" / path.name).read_bytes()
        assert max(map(len, path.read_text(encoding="ascii").splitlines())) <= 256
    assert "INJECTED" not in {keyword.name for keyword in keywords(tmp_path / "a" / "main.inp")}


def test_reading_back_sees_a_flipped_side_and_a_missing_amplitude(tmp_path):
    model, units = loaded_room(), unit_system("mm-t-s")
    write("abaqus", model, tmp_path)
    mesh, loads = tmp_path / "mesh.inp", tmp_path / "loads.inp"
    mesh.write_text(mesh.read_text().replace("front_SNEG, SNEG", "front_SNEG, SPOS"))
    assert abaqus.impulses(tmp_path, units)["front"] == approx([-12 * SHOCK.impulse, 0, 0], rel=1e-3)
    loads.write_text(loads.read_text().replace("NAME=P_roof", "NAME=other"))
    with pytest.raises(InputError, match=r"loads.inp, line \d+: \*DSLOAD .*P_ROOF"):
        abaqus.impulses(tmp_path, units)


def test_calculix_refuses_what_it_would_get_wrong(tmp_path):
    twice = room(Dynamic(0.1, 1e-3), pressures=[Pressure("roof", SHOCK), Pressure("strip", SHOCK)])
    twice.mesh.surfaces["strip"] = twice.mesh.surfaces["roof"][:2]
    clash = room(Static())
    clash.mesh.node_sets["BASE"] = clash.mesh.node_sets["base"]
    for model, message in [
        (twice, "same face"),
        (clash, "differ only in case"),
        (replace(loaded_room(), analysis=Dynamic(0.01, 1e-3)), "before the first load"),
        (room(Static(), rigid_links=[RigidLink(0, "base")]), "also held"),
    ]:
        with pytest.raises(UnsupportedError, match=message):
            write("calculix", model, tmp_path)
