"""`write_deck` refuses or flags the slips of a model that was built by hand."""

from dataclasses import replace

import numpy as np
import pytest

from blast2fe import (
    Curve,
    Dynamic,
    Elastic,
    InputError,
    Mesh,
    Modal,
    Model,
    Pressure,
    Probes,
    Shell,
    Solid,
    Static,
    StaticPressure,
    Steel,
    Support,
    UnsafeError,
    verify,
    write_deck,
)

SOLVERS = ["lsdyna", "abaqus", "calculix", "opensees"]
CONCRETE = Elastic("concrete", density=2400, modulus=30e9, poisson=0.0)
PULSE = Curve.triangle(1e5, 0.005)
PINS = (1, 2, 3)
SNOW = {"analysis": Static(), "pressures": [], "static_pressures": [StaticPressure("top", 1e4)]}


def strip(curve=PULSE, material=CONCRETE, **changes):
    """3 m by 0.25 m by 0.1 m, pinned at both ends."""
    points = [(x, y, 0) for y in (0, 0.25) for x in np.linspace(0, 3, 13)]
    faces = [(i, i + 1, i + 14, i + 13) for i in range(12)]
    mesh = Mesh.of_shells(points, faces, part="strip")
    mesh.add_surface("top", faces, direction=(0, 0, -1))
    mesh.add_node_set("ends", [0, 12, 13, 25])
    mesh.add_node_set("left", [0, 13])
    model = Model(mesh, {"strip": Shell(material, 0.1)}, Dynamic(0.03, 4e-4), [Support("ends", PINS)])
    model.pressures, model.probes = [Pressure("top", curve)], Probes(nodes={"middle": 6})
    return replace(model, **changes)


def unsafe(model, folder, solver="lsdyna"):
    return [n.code for n in write_deck(solver, model, folder, units="mm-t-s").notices if n.level == "unsafe"]


@pytest.mark.parametrize(
    ("model", "codes"),
    [
        (strip(), []),
        (strip(**SNOW), []),
        (strip(**SNOW, supports=[Support("left")]), []),
        (strip(analysis=Modal(2)), []),
        (strip(gravity=True, supports=[]), []),
        (strip(analysis=Dynamic(0.2, 0.02)), ["time-step-too-long"]),
        (strip(PULSE.shifted(0.028)), ["end-time-cuts-load"]),
        (strip(PULSE.shifted(0.028).scaled(-1)), ["end-time-cuts-load"]),
        (strip(pressures=[]), ["model-unloaded"]),
        (strip(material=replace(CONCRETE, modulus=30e3)), ["material-not-si"]),
        (strip(material=replace(CONCRETE, modulus=30e3, density=2.4e-9)), ["material-not-si"]),
        (strip(material=Steel("steel", 7850, 210e9, 0.3, 355, 0)), ["material-not-si"]),
    ],
)
def test_a_slip_is_in_the_result_and_the_deck(tmp_path, model, codes):
    assert unsafe(model, tmp_path / "deck") == codes
    assert all(code in (tmp_path / "deck/main.k").read_text() for code in codes)
    assert not model.warnings
    if codes:
        with pytest.raises(UnsafeError):
            write_deck("lsdyna", model, tmp_path / "strict", units="mm-t-s", strict=True)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(
    ("model", "message"),
    [
        (strip(PULSE.shifted(0.06)), "only arrives at 60 ms"),
        (strip(PULSE.shifted(-0.001)), "before time zero"),
        (strip(analysis=Dynamic(1e-4, 0.05)), "longer than analysis.end_time"),
        (strip(**SNOW, supports=[]), "in 6 ways"),
        (strip(**SNOW, supports=[Support("left", PINS)]), "in 1 way,"),
        (strip(gravity=True, supports=[Support("ends", (3,))]), "in 3 ways"),
        (strip(material=Steel("steel", 7850, 210e9, 0.3, 355e6, 300e9)), "tangent_modulus is not below"),
        (strip(material=Steel("steel", 7850, 210e9, 0.3, -1, 0)), "yield_stress"),
    ],
)
def test_a_model_with_no_answer_is_refused(tmp_path, solver, model, message):
    with pytest.raises(InputError, match=message):
        unsafe(model, tmp_path / "deck", solver)
    assert not list(tmp_path.iterdir())


def test_each_separate_body_must_be_held_and_a_solid_has_no_rotations_to_hold(tmp_path):
    cube = np.array([(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]], float)
    mesh = Mesh.of_solids(np.r_[cube, cube + 2] + 5e6, [range(8), range(8, 16)], "cubes")
    for name, rows in {"first": [0, 1, 2, 3], "edge": [8, 9], "second": [8, 9, 10]}.items():
        mesh.add_node_set(name, rows)

    def held_at(*names):
        return Model(mesh, {"cubes": Solid(CONCRETE)}, Static(), [Support(n) for n in names], gravity=True)

    assert unsafe(held_at("first", "second"), tmp_path) == []
    for names, ways in ((["first"], 6), (["first", "edge"], 1)):
        with pytest.raises(InputError, match=f"node 8 free to slide or turn in {ways} way"):
            unsafe(held_at(*names), tmp_path)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_static_analysis_says_that_it_leaves_out_the_histories(tmp_path, solver):
    result = write_deck(solver, strip(analysis=Static(), gravity=True), tmp_path, units="m-kg-s")
    assert "histories-left-out" in [notice.code for notice in result.notices]
    assert result.decks[0]["impulses"] == {}


def test_one_solver_s_deck_does_not_clear_away_another_s(tmp_path):
    unsafe(strip(), tmp_path)
    with pytest.raises(InputError, match="holds a deck for lsdyna"):
        unsafe(strip(), tmp_path, "calculix")
    assert (tmp_path / "main.k").exists() and not (tmp_path / "main.inp").exists()


@pytest.mark.needs("calculix")
@pytest.mark.needs("opensees")
def test_a_list_of_solvers_is_compared_and_meets_the_beam_formula(tmp_path):
    write_deck(SOLVERS, strip(**SNOW), tmp_path, units="mm-t-s")
    (compared,) = verify(tmp_path).comparisons
    sag = 5 * 1e4 * 3**4 / (384 * 30e9 * 0.1**3 / 12)
    assert compared["values"] == pytest.approx({"calculix": sag, "opensees": sag}, rel=0.015)

    write_deck(SOLVERS, strip(**SNOW, probes=Probes(reactions=["ends"])), tmp_path, units="mm-t-s")
    assert "solvers-not-compared" in [notice.code for notice in verify(tmp_path).notices]


@pytest.mark.parametrize(
    ("arguments", "message"), [(("50 kPa", "10 ms"), "numbers"), ((1, -1), "duration is")]
)
def test_a_triangle_names_its_fault(arguments, message):
    with pytest.raises(InputError, match=message):
        Curve.triangle(*arguments)
