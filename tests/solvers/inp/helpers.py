"""Models for the Abaqus and CalculiX tests."""

import numpy as np

from blast2fe.curves import Curve
from blast2fe.meshing.grid import mesh_boxes
from blast2fe.model import (
    GROUND,
    NEGATIVE_SIDE,
    Beam,
    Dynamic,
    EmbeddedBar,
    Force,
    Mesh,
    Model,
    PointMass,
    Pressure,
    Probes,
    Shell,
    Solid,
    Springs,
    Support,
    shell_faces,
)
from blast2fe.model.box import Box
from blast2fe.solvers import write_deck
from blast2fe.solvers.calculix import runner as calculix
from blast2fe.solvers.deck import DeckOptions
from blast2fe.units import unit_system
from tests.solvers.opensees.helpers import CONCRETE, ELASTIC, STEEL, grid

SHOCK = Curve([0.0213, 0.0213, 0.0246, 0.03, 0.04], [0, 50e3, 0, -8e3, 0])


def write(solver, model, folder, units="mm-t-s", **options):
    return write_deck(solver, model, DeckOptions(unit_system(units), **options), folder)


def solve(model, folder, units="mm-t-s"):
    write("calculix", model, folder, units)
    return calculix.run(folder, unit_system(units))


def room(analysis, size=1.0, **rest):
    """Four walls and a roof, 4 by 4 by 3 m, clamped at the ground."""
    boxes = {
        "front": [Box((0, 0, 0), (0, 4, 3))],
        "rest": [Box((4, 0, 0), (4, 4, 3)), Box((0, 0, 0), (4, 0, 3)), Box((0, 4, 0), (4, 4, 3))],
        "roof": [Box((0, 0, 3), (4, 4, 3))],
    }
    mesh = mesh_boxes(boxes, size)
    mesh.node_sets["base"] = np.flatnonzero(mesh.points[:, 2] == 0)
    mesh.surfaces = {
        "front": shell_faces(mesh.block("front"), NEGATIVE_SIDE),
        "front_inside": shell_faces(mesh.block("front")),
        "roof": shell_faces(mesh.block("roof")),
    }
    probes = Probes({"front": mesh.nearest_node((0, 2, 2)), "roof": mesh.nearest_node((2, 2, 3))}, ["base"])
    sections = {part: Shell(ELASTIC, 0.25 if part == "roof" else 0.2) for part in boxes}
    return Model(mesh, sections, analysis, [Support("base")], probes=probes, **rest)


def loaded_room():
    pressures = [
        Pressure("front", SHOCK),
        Pressure("front_inside", Curve.triangle(9e3, 0.01, 0.03, 0.002)),
        Pressure("roof", Curve.triangle(20e3, 0.0007, 0.0251)),
    ]
    forces = [Force("base", (0.6, 0.0, -0.8), Curve.triangle(1e3, 0.02, 0.025))]
    return room(Dynamic(0.1, 1e-3), pressures=pressures, forces=forces, gravity=True)


def loaded_block():
    """A different pulse on each of a free block's six faces."""
    mesh = grid((1.0, 2.0, 0.5), (2, 2, 1))
    pressures = [
        Pressure(name, Curve.triangle(1e4 * 1.7**index, 2.3e-3, 0.01 + 3e-4 * index))
        for index, name in enumerate(mesh.surfaces)
    ]
    probes = Probes({f"n{node}": node for node in range(len(mesh.points))})
    return Model(mesh, {"body": Solid(ELASTIC)}, Dynamic(0.07, 1e-3), pressures=pressures, probes=probes)


def oscillator(analysis, dof=1, law=None, damping=0.0, **rest):
    """2 kg, or 2 kg m^2, on a spring of 800: 20 rad/s."""
    mesh = Mesh(np.zeros((1, 3)), node_sets={"mass": np.array([0])})
    return Model(
        mesh,
        {},
        analysis,
        [Support("mass", tuple(other for other in range(1, 7) if other != dof))],
        [Springs("spring", np.array([[GROUND, 0]]), dof, 800.0, damping, law)],
        [PointMass(0, 2.0, (2.0, 2.0, 2.0))],
        probes=Probes({"mass": 0}),
        **rest,
    )


def stick(analysis, material, storeys=1, base=None, **rest):
    """A squat cantilever, 20 m high. `base` gives the stiffness of springs in place of supports."""
    points = np.outer(np.linspace(0, 20, storeys + 1), (0, 0, 1))
    mesh = Mesh(points, node_sets={"base": np.array([0]), "top": np.array([storeys])})
    mesh.add_block("stick", "line2", np.column_stack([np.arange(storeys), np.arange(storeys) + 1]))
    beam = Beam(material, area=3.0, iy=40.0, iz=15.0, torsion_constant=9.0, y_axis=(0.0, 1.0, 0.0))
    base = base or {}
    springs = [Springs(f"k{dof}", np.array([[GROUND, 0]]), dof, k, 1e3) for dof, k in base.items()]
    supports = [Support("base", tuple(dof for dof in range(1, 7) if dof not in base))]
    return Model(mesh, {"stick": beam}, analysis, supports, springs, probes=Probes({"top": storeys}), **rest)


def reinforced_prism(analysis, **rest):
    """1 m long and 0.2 m square, with a 40 mm bar whose nodes are not the concrete's."""
    mesh = grid((1.0, 0.2, 0.2), (4, 2, 2))
    bar = mesh.add_points(np.linspace((0, 0.1, 0.1), (1, 0.1, 0.1), 8))
    mesh.add_block("bar", "line2", np.column_stack([bar[:-1], bar[1:]]))
    sections = {"body": Solid(CONCRETE), "bar": EmbeddedBar(STEEL, 0.04, ("body",))}
    supports = [Support("x0", (1,)), Support("y0", (2,)), Support("z0", (3,))]
    probes = Probes({"inside": mesh.nearest_node((0.5, 0, 0))})
    return Model(mesh, sections, analysis, supports, probes=probes, **rest)
