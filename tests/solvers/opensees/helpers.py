"""Small models whose answers are known."""

import math
from dataclasses import replace

import numpy as np

from blast2fe.curves import Curve
from blast2fe.model import (
    NEGATIVE_SIDE,
    Bar,
    Concrete,
    Dynamic,
    Elastic,
    FibreBeam,
    Mesh,
    Model,
    Pressure,
    Probes,
    RebarLayer,
    Shell,
    Solid,
    StaticPressure,
    Steel,
    Support,
    shell_faces,
    solid_skin,
)
from blast2fe.solvers import write_deck
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.opensees import runner as opensees
from blast2fe.units import unit_system

ELASTIC = Elastic("elastic", 2500.0, 30e9, 0.2)
CONCRETE = Concrete("concrete", 2500.0, 30e9, 0.2, 30e6, 2.5e6, 100.0)
STEEL = Steel("steel", 7850.0, 200e9, 0.3, 500e6, 1e8)


def write(model, folder, units="mm-t-s", **options):
    return write_deck("opensees", model, DeckOptions(unit_system(units), **options), folder)


def solve(model, folder, units="mm-t-s"):
    write(model, folder, units)
    return opensees.run(folder, unit_system(units))


def grid(size, counts, part="body"):
    """A line, a rectangle in the x-y plane or a box, from the origin."""
    axes = [np.linspace(0, length, count + 1) for length, count in zip(size, counts, strict=True)]
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(size))
    index = np.arange(len(points)).reshape([count + 1 for count in counts])
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    corners = [[(0,), (1,)], square, [(*corner, z) for z in (0, 1) for corner in square]][len(size) - 1]
    nodes = [index[tuple(slice(c, c + n) for c, n in zip(at, counts, strict=True))].ravel() for at in corners]
    mesh = Mesh(np.pad(points, ((0, 0), (0, 3 - len(size)))))
    mesh.add_block(part, ["line2", "quad4", "hex8"][len(size) - 1], np.column_stack(nodes))
    mesh.node_sets["all"] = index.ravel()
    for axis, length in enumerate(size):
        for end, level in enumerate((0, length)):
            name = f"{'xyz'[axis]}{end}"
            mesh.node_sets[name] = np.flatnonzero(np.isclose(points[:, axis], level))
            if len(size) == 3:
                skin = solid_skin(mesh.blocks)
                mesh.surfaces[name] = skin[np.isclose(skin.centres(mesh.points)[:, axis], level)]
    if len(size) == 2:
        mesh.surfaces |= {
            "top": shell_faces(mesh.blocks[0]),
            "under": shell_faces(mesh.blocks[0], NEGATIVE_SIDE),
        }
    return mesh


def plate(analysis, count=8, material=ELASTIC, **rest):
    """3 m square, 100 mm thick and simply supported."""
    mesh = grid((3.0, 3.0), (count, count))
    supports = [Support(edge, (1, 2, 3, 4 if "x" in edge else 5)) for edge in ("x0", "x1", "y0", "y1")]
    probes = Probes({"centre": mesh.nearest_node((1.5, 1.5, 0))})
    return Model(mesh, {"body": Shell(material, 0.1)}, analysis, supports, probes=probes, **rest)


def soil_column(material, analysis, depth=10.0, cells=40, **rest):
    """One cell across, held at its sides."""
    mesh = grid((0.5, 0.5, depth), (1, 1, cells))
    probes = Probes({"top": len(mesh.points) - 1}, stresses={"middle": cells // 2 + 1})
    return Model(mesh, {"body": Solid(material)}, analysis, [Support("all", (1, 2))], probes=probes, **rest)


# A one-way wall: 3 m between a pin and a roller, 200 mm thick, with 12 mm bars at 150 mm on the far face.
SPAN, WIDTH, THICKNESS, DEPTH = 3.0, 0.3, 0.2, 0.165
BAR_AREA, SPACING = math.pi * 0.012**2 / 4, 0.15
_PULL = BAR_AREA / SPACING * STEEL.yield_stress
WALL_RESISTANCE = 8 * _PULL * (DEPTH - _PULL / (1.7 * CONCRETE.compressive_strength)) / SPAN**2


def wall(analysis, cells=12, faces=(-1,), **rest):
    mesh = grid((SPAN, WIDTH), (cells, 1))
    offsets = [face * (DEPTH - THICKNESS / 2) for face in faces]
    rebar = tuple(RebarLayer(STEEL, BAR_AREA, SPACING, offset, 1) for offset in offsets)
    supports = [Support("x0", (1, 2, 3)), Support("x1", (2, 3))]
    probes = Probes({"middle": mesh.nearest_node((SPAN / 2, 0, 0))}, ["x0", "x1"])
    return Model(mesh, {"body": Shell(CONCRETE, THICKNESS, rebar)}, analysis, supports, probes=probes, **rest)


def fibre_wall(analysis, cells=12, faces=(-1,), **rest):
    """The same strip as a beam, loaded through a limp skin."""
    model = wall(analysis, cells, **rest)
    mesh = model.mesh
    model.sections["body"] = Shell(Elastic("skin", 0.0, 1e4, 0.0), 0.01)
    for side in ("y0", "y1"):
        row = mesh.node_sets[side]
        mesh.add_block(side, "line2", np.column_stack([row[:-1], row[1:]]))
        bars = tuple(Bar(STEEL, BAR_AREA, 0.0, face * (DEPTH - THICKNESS / 2)) for face in faces)
        model.sections[side] = FibreBeam(CONCRETE, WIDTH / 2, THICKNESS, (0.0, 1.0, 0.0), bars)
    model.supports = [Support("x0", (1, 2, 3, 4)), Support("x1", (2, 3))]
    return model


def pulsed_plate():
    pulse = Curve([0.02, 0.02, 0.025, 0.03, 0.04], [0, 50e3, 0, -8e3, 0])
    return plate(Dynamic(0.05, 1e-3), count=4, pressures=[Pressure("top", pulse)])


def pressed(model, surface, pressure):
    return replace(model, static_pressures=[StaticPressure(surface, pressure)])
