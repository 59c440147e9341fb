"""From a user's own arrays to a deck for each solver."""

from importlib import import_module

import meshio
import numpy as np
import pytest

from blast2fe.curves import Curve
from blast2fe.errors import InputError, UnsupportedError
from blast2fe.model import (
    Dynamic,
    Elastic,
    Mesh,
    Model,
    Pressure,
    Probes,
    RebarLayer,
    Shell,
    Solid,
    Static,
    StaticPressure,
    Steel,
    Support,
)
from blast2fe.solvers import DeckOptions, write_deck
from blast2fe.solvers.mesh_files import write_mesh_files
from blast2fe.units import unit_system

UNITS = unit_system("mm-t-s")
SOLVERS = ("lsdyna", "abaqus", "calculix", "opensees")
CONCRETE = Elastic("concrete", density=2400, modulus=30e9, poisson=0.2)
PULSE = Curve.triangle(50e3, 0.004, start=0.001)  # 100 Pa s
DOWN = (0, 0, -1)
CUBE = [(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]]
# Wound now one way, now the other.
CUBE_FACES = [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (3, 2, 6, 7), (0, 3, 7, 4), (1, 2, 6, 5)]


def runs(*solvers):
    return [pytest.param(*case, marks=pytest.mark.needs(case[0])) for case in solvers]


def square(shape, n=2):
    """The points and faces of a plate 2 m square, with every other face wound backwards."""
    points = np.array([(x, y, 0.0) for y in np.linspace(0, 2, n + 1) for x in np.linspace(0, 2, n + 1)])
    quads = [(i, i + 1, i + n + 2, i + n + 1) for i in range(n * (n + 1)) if i % (n + 1) < n]
    kept = {"quads": len(quads), "mixed": len(quads) // 2, "triangles": 0}[shape]
    faces = quads[:kept] + [half for a, b, c, d in quads[kept:] for half in ((a, b, c), (a, c, d))]
    return points, [face[::-1] if row % 2 else face for row, face in enumerate(faces)]


def slab(shape, direction=DOWN, n=2):
    """Free, 0.2 m thick, and probed at the middle and at a corner."""
    points, faces = square("quads" if shape == "solids" else shape, n)
    if shape == "solids":
        faces = [face[::-1] if row % 2 else face for row, face in enumerate(faces)]
        hexahedra = np.c_[faces, np.add(faces, len(points))]
        mesh = Mesh.of_solids(np.r_[points, points + np.array((0, 0, 0.2))], hexahedra, "slab")
        section, faces = Solid(CONCRETE), hexahedra[:, 4:] if direction == DOWN else hexahedra[:, :4]
    else:
        mesh, section = Mesh.of_shells(points, faces, "slab"), Shell(CONCRETE, 0.2)
    mesh.add_surface("roof", faces, direction=direction)
    loads, probes = [Pressure("roof", PULSE)], Probes(nodes={"centre": len(points) // 2, "corner": 0})
    return Model(mesh, {"slab": section}, Dynamic(0.03, 5e-4), pressures=loads, probes=probes)


def write(solver, model, folder):
    return write_deck(solver, model, DeckOptions(UNITS), folder)


def solve(solver, model, folder):
    write(solver, model, folder)
    return import_module(f"blast2fe.solvers.{solver}.runner").run(folder, UNITS)


@pytest.mark.parametrize("direction", [DOWN, (0.3, 0, 1)])
@pytest.mark.parametrize(
    ("solver", "shape"),
    [
        (solver, shape)
        for solver in SOLVERS
        for shape in ("quads", "solids", "mixed", "triangles")
        if solver != "calculix" or shape in ("quads", "solids")
    ],
)
def test_each_deck_pushes_the_way_that_was_asked(tmp_path, solver, shape, direction):
    model = slab(shape, direction)
    model.mesh.add_node_set("edge", [0, 1, 2])
    model.supports.append(Support("edge"))
    assert write(solver, model, tmp_path) == []
    read = import_module(f"blast2fe.solvers.{solver}.readback").impulses(tmp_path, UNITS)
    assert read == {"roof": pytest.approx([0, 0, 100 * 4 * direction[2]], abs=0.4)}


@pytest.mark.parametrize(
    ("solver", "shape"),
    runs(("calculix", "quads"), ("calculix", "solids"), *(("opensees", s) for s in ("mixed", "solids"))),
)
def test_a_free_slab_takes_up_the_impulse(tmp_path, solver, shape):
    results = solve(solver, slab(shape, n=6), tmp_path)
    after = results.time > PULSE.end
    for probe in ("centre", "corner"):
        # The slope, since CalculiX's bricks vibrate a little about the drift.
        velocity = np.polyfit(results.time[after], results.displacement[probe][after], 1)[0]
        assert velocity == pytest.approx([0, 0, -100 / (2400 * 0.2)], abs=1e-3)


def clamped(shape, thickness):
    points, faces = square(shape, 8 if shape == "quads" else 12)
    mesh = Mesh.of_shells(points, faces)
    mesh.add_surface("top", faces, away_from=(1, 1, 5))
    mesh.add_node_set("edge", (points[:, :2] % 2 == 0).any(axis=1))
    loads, probes = [StaticPressure("top", 1e3)], Probes(nodes={"centre": mesh.nearest_node((1, 1, 0))})
    sections = {"shells": Shell(CONCRETE, thickness)}
    return Model(mesh, sections, Static(), [Support("edge")], static_pressures=loads, probes=probes)


def stiffness_over_theory(solver, shape, thickness, folder):
    """Theory is w = 0.00126 q a^4 / D (Timoshenko and Woinowsky-Krieger)."""
    exact = -0.00126 * 1e3 * 2**4 / (30e9 * thickness**3 / 12 / (1 - 0.2**2))
    return exact / solve(solver, clamped(shape, thickness), folder).displacement["centre"][-1, 2]


@pytest.mark.needs("opensees")
@pytest.mark.parametrize("shape", ["triangles", "mixed"])
def test_thin_triangles_bend_as_a_plate_in_opensees(tmp_path, shape):
    assert stiffness_over_theory("opensees", shape, 0.02, tmp_path) == pytest.approx(1, abs=0.05)


@pytest.mark.needs("calculix")
def test_calculix_says_when_its_bricks_lock(tmp_path):
    assert stiffness_over_theory("calculix", "quads", 0.025, tmp_path) > 1.3
    (notice,) = write("calculix", clamped("quads", 0.025), tmp_path)
    assert (notice.code, notice.level) == ("shells-too-stiff", "unsafe")
    assert write("calculix", clamped("quads", 0.05), tmp_path) == []


def test_calculix_refuses_triangles(tmp_path):
    with pytest.raises(UnsupportedError, match=r"slab has triangles.*quadrilaterals"):
        write("calculix", slab("mixed"), tmp_path)
    assert not list(tmp_path.iterdir())


def test_other_readers_see_the_triangles(tmp_path):
    write("abaqus", slab("mixed"), tmp_path)
    write_mesh_files(slab("mixed"), UNITS, tmp_path / "mesh")
    for name in ("mesh.inp", "mesh.vtu"):
        cells = meshio.read(tmp_path / name).cells
        assert [(block.type, len(block)) for block in cells] == [("quad", 2), ("triangle", 4)]


def test_lsdyna_gets_triangles_that_repeat_their_third_node(tmp_path):
    from ansys.dyna.core import Deck

    write("lsdyna", slab("triangles"), tmp_path)
    deck = Deck()
    for name in ("main.k", "mesh.k"):
        deck.loads((tmp_path / name).read_text())
    (control,), (segments,) = (
        deck.get(type="CONTROL", filter=lambda k: k.subkeyword == "SHELL"),
        [keyword.segments for keyword in deck.get(type="SET") if keyword.subkeyword == "SEGMENT"],
    )
    assert control.esort == 1
    assert len(segments) == 8 and (segments.n3 == segments.n4).all() and (segments.n2 != segments.n3).all()


@pytest.mark.parametrize(("key", "sign"), [("towards", 1), ("away_from", -1)])
def test_a_point_loads_a_closed_box_from_outside_or_inside(key, sign):
    mesh = Mesh.of_shells(CUBE, CUBE_FACES)
    mesh.add_surface("box", CUBE_FACES, **{key: (0.5, 0.5, 0.5)})
    faces = mesh.surfaces["box"]
    assert faces.area_vectors(mesh.points) == pytest.approx(sign * 2 * (faces.centres(mesh.points) - 0.5))


def test_a_solid_is_pushed_inward_whatever_the_order_of_the_corners():
    mesh = Mesh.of_solids(CUBE, [range(8)])
    mesh.add_surface("top", [(7, 5, 6, 4)])
    assert mesh.surfaces["top"].area_vectors(mesh.points).tolist() == [[0, 0, 1]]


def box():
    return Mesh.of_shells(CUBE, CUBE_FACES)


def brick():
    return Mesh.of_solids(CUBE, [range(8)])


MISTAKES = [
    (lambda: Mesh.of_shells(CUBE, [(5, 6, 7, 8)]), "no node 8; indices run from 0 to 7"),
    (lambda: Mesh.of_shells(CUBE, [(0, 1, 2, -1)]), "no node -1"),
    (lambda: Mesh.of_shells(CUBE, [(0.0, 1.0, 2.0)]), "integer indices"),
    (lambda: Mesh.of_shells(CUBE, [0, 1, 2, 3]), "a list of faces"),
    (lambda: Mesh.of_shells(CUBE, []), "faces: is empty"),
    (lambda: Mesh.of_shells(CUBE, [range(6)]), "one has 6 nodes"),
    (lambda: Mesh.of_shells(CUBE, [(0, 1, 3, 2)]), "row 0 has no area, crosses itself"),
    (lambda: Mesh.of_shells(CUBE, [(0, 1, 2), (0, 1, 1)]), "row 1 has no area"),
    (lambda: Mesh.of_shells(CUBE, [(0, 1, 2), (2, 1, 0)]), "rows 0 and 1 have the same nodes"),
    (lambda: Mesh.of_shells([*CUBE, CUBE[2]], [(0, 1, 2), (0, 8, 3)]), "nodes 2 and 8 are at one place"),
    (lambda: Mesh.of_shells([(0, 0), (1, 0), (0, 1)], [(0, 1, 2)]), "x, y and z in each row"),
    (lambda: Mesh.of_shells([*CUBE, (0, np.nan, 0)], [(0, 1, 2)]), "node 8 is not at a finite position"),
    (lambda: Mesh.of_shells(CUBE, CUBE_FACES, "my, part"), "cannot be a name"),
    (lambda: Mesh.of_solids(CUBE, [(4, 5, 6, 7, 0, 1, 2, 3)]), "row 0 is inside out"),
    (lambda: Mesh.of_solids(CUBE, [(0, 1, 3, 2, 4, 5, 7, 6)]), "row 0 is inside out, twisted"),
    (lambda: Mesh.of_solids(CUBE, [(0, 1, 3, 4)]), "tetrahedra"),
    (lambda: box().add_node_set("base", [0, 8]), "no node 8"),
    (lambda: box().add_node_set("base", np.zeros(8, bool)), "is empty"),
    (lambda: box().add_node_set("base", [True, False]), "holds bool"),
    (lambda: box().add_surface("top", CUBE_FACES[1:2]), "say which way"),
    (lambda: box().add_surface("top", CUBE_FACES[1:2], direction=DOWN, towards=DOWN), "exactly one"),
    (lambda: box().add_surface("top", CUBE_FACES, direction=DOWN), "which side of face 2"),
    (lambda: box().add_surface("top", CUBE_FACES[1:2], direction=(0, 0, 0)), "which side of face 0"),
    (lambda: box().add_surface("top", CUBE_FACES[1:2], direction="down"), "not an array of numbers"),
    (lambda: box().add_surface("top", CUBE_FACES, direction=(1, 1, 1)), "on opposite sides"),
    (lambda: box().add_surface("top", CUBE_FACES, away_from=(-5, 0.5, 0.5)), "on opposite sides"),
    (lambda: box().add_surface("top", [(0, 1, 6, 7)], direction=DOWN), "neither a shell nor an outer face"),
    (lambda: box().add_surface("top", [CUBE_FACES[1]] * 2, direction=DOWN), "the same face"),
    (lambda: brick().add_surface("top", CUBE_FACES[:1], direction=DOWN), "would pull face 0 out"),
    (lambda: slab("quads").mesh.add_surface("roof", [(0, 1, 4, 3)], direction=DOWN), "already has"),
]


@pytest.mark.parametrize(("mistake", "message"), MISTAKES, ids=[message for _, message in MISTAKES])
def test_a_mistake_in_the_arrays_is_named(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()


def test_validation_finds_what_changed_after_the_mesh_was_made():
    model = slab("solids")
    model.mesh.points[:, 2] *= -1
    with pytest.raises(InputError, match="element 1 is inside out"):
        model.validate()
    model = slab("quads")
    model.probes.nodes["spare"] = model.mesh.add_points(np.array([(1.0, 1.0, 1.0)]))[0]
    with pytest.raises(InputError, match="node 9 belongs to no element"):
        model.validate()


def test_bars_are_refused_in_triangles():
    model = slab("mixed")
    bars = RebarLayer(Steel("bars", 7850, 200e9, 0.3, 500e6, 1e9), 1e-4, 0.2, 0.07, 1)
    model.sections["slab"] = Shell(CONCRETE, 0.2, (bars,))
    with pytest.raises(InputError, match="use quadrilaterals"):
        model.validate()


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_node_set_may_be_a_plain_list(tmp_path, solver):
    for name, nodes in (("list", [0, 1]), ("array", np.array([0, 1]))):
        model = slab("quads")
        model.mesh.node_sets["edge"], model.supports = nodes, [Support("edge")]
        write(solver, model, tmp_path / name)
    first, second = ([path.read_text() for path in sorted(d.iterdir())] for d in tmp_path.iterdir())
    assert first == second
