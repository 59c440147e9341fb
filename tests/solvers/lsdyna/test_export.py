from dataclasses import replace

import numpy as np
import pytest

from blast2fe import model as m
from blast2fe.errors import InputError, UnsupportedError
from blast2fe.solvers.lsdyna.layers import fibres, plies
from blast2fe.solvers.lsdyna.readback import impulses
from blast2fe.units import UNIT_SYSTEMS, unit_system
from tests.solvers.lsdyna.helpers import blocks, checked_deck, near, values
from tests.solvers.lsdyna.models import (
    CONCRETE,
    ELASTIC,
    PULSE,
    RIGID,
    SOIL,
    STEEL,
    cube,
    everything,
    plate,
    stick,
    write,
)

SI = unit_system("m-kg-s")
BEAM = m.Beam(ELASTIC, 0.12, 1.6e-3, 9e-4, 2e-3, (0.0, 1.0, 0.0))


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
def test_impulses_read_back_pushing_inward(units, tmp_path):
    write(everything(), tmp_path, units)
    found = impulses(tmp_path, unit_system(units))
    # 2,000 Pa s on 0.25 m² facing -x, half of it on 1 m² facing up, and 2,000 N s on each of two nodes.
    wanted = {"front": (500, 0, 0), "ground": (0, 0, -1000), "beam": (2400, 0, -3200)}
    assert found == {name: pytest.approx(vector, rel=1e-5, abs=1e-6) for name, vector in wanted.items()}


def test_readback_follows_the_text(tmp_path):
    write(plate(pressures=[m.Pressure("roof", PULSE)]), tmp_path)
    mesh = tmp_path / "mesh.k"
    head, _, tail = mesh.read_text().rpartition("         1         2         3         4")
    mesh.write_text(head + "         4         3         2         1" + tail)
    assert impulses(tmp_path, SI)["roof"] == near((0, 0, 500))
    mesh.write_text(head + "         1         2         3         9" + tail)
    with pytest.raises(InputError, match="id 9 is not defined"):
        impulses(tmp_path, SI)
    with pytest.raises(AssertionError, match=r"no node \[9\]"):
        checked_deck(tmp_path)


def test_a_second_reader_finds_the_mesh(tmp_path):
    import lsdyna_mesh_reader

    write(model := everything(), tmp_path)
    read = lsdyna_mesh_reader.Deck(str(tmp_path / "mesh.k"))
    assert read.node_sections[0].coordinates == near(model.mesh.points)
    assert (len(read.element_solid_sections), len(read.element_shell_sections)) == (5, 2)


def test_same_bytes_and_inert_text(tmp_path):
    for name in "ab":
        write(everything(), tmp_path / name, title="*END\n*Убежище " + "x" * 90, inputs=["\n*NODE"])
    for path in (tmp_path / "a").iterdir():
        assert path.read_bytes() == (tmp_path / "b" / path.name).read_bytes()
    assert len(checked_deck(tmp_path / "a").all("NODE")) == 1


def test_static_run_holds_absorbing_faces(tmp_path):
    loads = [m.StaticPressure("top", 4e3), m.StaticPressure("base", 0.0)]
    write(cube(SOIL, m.Static(), absorbing=[m.Absorbing("base")], static_pressures=loads), tmp_path)
    deck = checked_deck(tmp_path)
    spc, load = deck.one("BOUNDARY_SPC_SET"), deck.one("LOAD_SEGMENT_SET")
    assert (spc.dofx, spc.dofz) == (0, 1) and not deck.all("BOUNDARY_NON_REFLECTING")
    assert load.sf * np.interp(deck.one("CONTROL_TERMINATION").endtim, *deck.curve(load.lcid)) == 4e3
    assert deck.one("CONTROL_IMPLICIT_GENERAL").imflag == 1
    assert impulses(tmp_path, SI) == {}


def test_a_pushovers_limit_is_never_zero_which_would_mean_none(tmp_path):
    model = plate(analysis=m.Pushover(2, 1, 0.05))
    model.mesh.points[:, 0] -= model.mesh.points[2, 0]
    model.mesh.points[:, 0] -= 0.05
    write(model, tmp_path, "mm-t-s")
    stop = checked_deck(tmp_path).one("TERMINATION_NODE")
    assert 0 < stop.maxc < 1e-3 and stop.minc == -100


def test_pushover_grows_only_the_pressure(tmp_path):
    model = plate(
        analysis=m.Pushover(2, 3, -0.05), gravity=True, static_pressures=[m.StaticPressure("roof", 1e3)]
    )
    write(model, tmp_path, "mm-t-s")
    deck = checked_deck(tmp_path)
    stop, arc = deck.one("TERMINATION_NODE"), deck.one("CONTROL_IMPLICIT_SOLUTION")
    assert (stop.nid, stop.stop, stop.minc) == (3, 3, -50)
    assert (arc.arcctl, arc.arcdir, arc.arcmth, arc.arctim) == (3, 3, 3, 1)
    assert np.interp([1, 3], *deck.curve(deck.one("LOAD_BODY_Z").lcid)) == near([1, 1])
    assert np.interp([1, 3], *deck.curve(deck.one("LOAD_SEGMENT_SET").lcid)) == near([0, 2])


def test_without_a_preload_a_pushover_follows_one_line_from_the_origin(tmp_path):
    write(plate(analysis=m.Pushover(2, 3, -0.05), static_pressures=[m.StaticPressure("roof", 1e3)]), tmp_path)
    deck = checked_deck(tmp_path)
    time, factor = deck.curve(deck.one("DEFINE_CURVE").lcid)
    assert time.tolist() == factor.tolist() == [0, deck.one("CONTROL_TERMINATION").endtim]
    assert (deck.one("CONTROL_IMPLICIT_SOLUTION").arctim, deck.one("DATABASE_GLSTAT").dt) == (0, -1)


def test_modes_of_a_massless_stick(tmp_path):
    section = replace(BEAM, material=replace(ELASTIC, density=0.0))
    warnings = write(
        stick(section, m.Modal(6), masses=[m.PointMass(1, 9e3, (0, 0, 5e4))], gravity=True), tmp_path
    )
    deck = checked_deck(tmp_path)
    assert deck.one("CONTROL_IMPLICIT_EIGENVALUE", rotscl=1).neig == 6
    assert deck.one("MAT_ELASTIC").ro > 0 and 0 < deck.one("ELEMENT_MASS_MATRIX").m44 < 1
    assert "needs a density" in warnings[0] and "unloaded" in warnings[1]


@pytest.mark.parametrize(
    ("moments", "held", "is_rigid", "wanted"),
    [
        ([(0, 0, 500), (100, 200, 300)], (), False, ("MASS_MATRIX", 100, 200, 800)),
        ([(0, 0, 500)], (6,), False, None),
        ([(100, 100, 500)], (6,), False, ("INERTIA", 100, 100, 100)),
        ([(100, 200, 300)], (), True, ("INERTIA", 100, 200, 300)),
    ],
)
def test_unequal_moments_on_a_deformable_node_are_a_matrix(moments, held, is_rigid, wanted, tmp_path):
    model = plate(masses=[m.PointMass(2, 10.0, inertia) for inertia in moments])
    model.mesh.node_sets |= {"carrier": np.array([2]), "corner": np.array([2, 3])}
    model.supports = [m.Support("carrier", held)] if held else []
    model.rigid_links = [m.RigidLink(2, "corner")] if is_rigid else []
    write(model, tmp_path)
    deck = checked_deck(tmp_path)
    found = [("MASS_MATRIX", k.m44, k.m55, k.m66) for k in deck.all("ELEMENT_MASS_MATRIX")]
    found += [("INERTIA", k.ixx, k.iyy, k.izz) for k in deck.all("ELEMENT_INERTIA")]
    assert found == ([wanted] if wanted else [])


def test_a_stick_is_integrated_implicitly_with_rayleigh_damping(tmp_path):
    assert write(stick(BEAM, m.Dynamic(600.0, 0.05, 0.02, 0.004), gravity=True), tmp_path, "mm-g-ms") == []
    deck = checked_deck(tmp_path)
    assert (deck.one("CONTROL_IMPLICIT_GENERAL").dt0, deck.one("CONTROL_IMPLICIT_DYNAMICS").imass) == (50, 1)
    # The manual's note on *DAMPING_PART_STIFFNESS: beams of type 2 get a tenth of COEF.
    assert deck.beam_section(1).elform == 2 and 0.1 * deck.one("DAMPING_PART_STIFFNESS").coef == near(-4)
    assert deck.one("DAMPING_GLOBAL").valdmp == near(2e-5)
    assert deck.one("CONTROL_DYNAMIC_RELAXATION").idrflg == 5


def test_a_nonlinear_spring_keeps_its_sense_whichever_way_it_runs(tmp_path):
    law = np.array([[-1.0, -9.0], [0.0, 0.0], [2.0, 1.0]])
    springs = m.Springs("soil", np.array([[1, 0], [m.GROUND, 0]]), 3, 0.0, law=law)
    write(stick(BEAM, springs=[springs]), tmp_path)
    deck = checked_deck(tmp_path)
    points = deck.points()
    anchored, swapped = zip(*(deck.column("ELEMENT_DISCRETE", f) for f in ("n1", "n2")), strict=True)
    assert all(points[n2][2] > points[n1][2] for n1, n2 in (anchored, swapped))
    assert values(deck.one("SET_NODE_LIST", sid=deck.one("BOUNDARY_SPC_SET").nsid), "nodes") == [anchored[0]]
    first, second = (deck.curve(lcid) for lcid in deck.column("MAT_SPRING_NONLINEAR_ELASTIC", "lcd"))
    # Lowering node 0 by 1 is the model's stretch of -1, and lengthens the swapped element by 1.
    assert (np.interp(-1, *first), np.interp(1, *second)) == (-9, 9)


@pytest.mark.parametrize(
    ("support", "codes", "exact"),
    [
        (m.Support("slab", (1, 2, 3)), (7, 7), True),
        (m.Support("slab", (3,)), (3, 4), True),
        (m.Support("edge", (1, 2, 3)), (7, 5), False),
    ],
)
def test_supports_of_a_rigid_body_move_to_its_centre(support, codes, exact, tmp_path):
    warnings = write(plate(m.Shell(RIGID, 0.2), supports=[support]), tmp_path)
    deck = checked_deck(tmp_path)
    rigid = deck.one("MAT_RIGID")
    assert (rigid.cmo, rigid.con1, rigid.con2) == (1, *codes) and not deck.all("BOUNDARY_SPC_SET")
    assert bool(warnings) != exact


@pytest.mark.parametrize(
    ("model", "warning"),
    [
        (cube(replace(CONCRETE, compressive_strength=12e6)), "outside the fit"),
        (plate(m.Shell(replace(CONCRETE, debris=True), 0.2)), "only solid concrete"),
        (plate(analysis=m.Dynamic(1.0, 0.1, 0.0, 1e-3)), "Stiffness-proportional"),
        (plate(analysis=m.Static(), pressures=[m.Pressure("roof", PULSE)]), "leaves out"),
    ],
)
def test_approximations_are_declared_in_the_header(model, warning, tmp_path):
    assert any(warning in line for line in write(model, tmp_path))
    assert warning in (tmp_path / "main.k").read_text().replace("\n$", "")


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (plate(m.Shell(SOIL, 0.2)), "solids only"),
        (plate(m.Shell(CONCRETE, 0.2, (m.RebarLayer(STEEL, 5e-4, 0.1, 0.099, 1),))), "do not fit"),
        (plate(m.Shell(RIGID, 0.2), rigid_links=[m.RigidLink(3, "edge")]), "two rigid bodies"),
        (plate(analysis=m.Pushover(2, 4, 0.1)), "rotation"),
    ],
)
def test_refusals(model, message, tmp_path):
    with pytest.raises(UnsupportedError, match=message):
        write(model, tmp_path)


def test_plies_keep_thickness_steel_area_and_centroid():
    random = np.random.default_rng(5)
    for _ in range(200):
        offsets = random.choice([-0.1, -0.098, 0.0, 0.1], random.integers(1, 6))
        rebar = tuple(m.RebarLayer(STEEL, random.uniform(1e-4, 8e-4), 0.1, offset, 1) for offset in offsets)
        stack = plies("wall", m.Shell(CONCRETE, 0.3, rebar))
        depths, steel = (
            np.array([ply.thickness for ply in stack]),
            np.array([bool(ply.bars) for ply in stack]),
        )
        centres, areas = (
            np.cumsum(depths) - depths / 2 - 0.15,
            np.array([bar.bar_area / 0.1 for bar in rebar]),
        )
        assert depths.min() > 0 and (depths.sum(), depths[steel].sum()) == near((0.3, areas.sum()))
        assert depths[steel] @ centres[steel] == pytest.approx(areas @ offsets, abs=1e-12)


def test_a_beam_rule_is_its_first_card_and_its_points_alone(tmp_path):
    write(stick(m.FibreBeam(CONCRETE, 0.3, 0.4, (0, 1, 0), (m.Bar(STEEL, 5e-4, 0.1, 0.1),))), tmp_path)
    first, *points = dict(blocks(tmp_path / "main.k"))["INTEGRATION_BEAM"]
    assert int(first[10:20]) == len(points) == 65
    assert checked_deck(tmp_path).one("CONTROL_TIMESTEP").tssfac == 0.9


def test_fibres_have_the_second_moment_of_the_rectangle():
    points = fibres(m.FibreBeam(ELASTIC, 0.3, 0.4, (0, 1, 0)))
    assert sum(f.weight * 0.12 * (f.t * 0.2) ** 2 for f in points) == near(0.3 * 0.4**3 / 12)
