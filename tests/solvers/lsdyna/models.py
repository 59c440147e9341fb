"""Small models that between them use every feature."""

import numpy as np

from blast2fe import model as m
from blast2fe.curves import Curve
from blast2fe.solvers import write_deck
from blast2fe.solvers.deck import DeckOptions
from blast2fe.units import unit_system

ELASTIC = m.Elastic("elastic", 2500.0, 30e9, 0.2)
STEEL = m.Steel("A500", 7850.0, 200e9, 0.3, 500e6, 2e9, 0.12)
CONCRETE = m.Concrete("B30", 2400.0, 32e9, 0.2, 30e6, 2.5e6, 130.0)
SOIL = m.Soil("sand", 1800.0, 52e6, 0.3, 0.6, 5e3, 0.1)
RIGID = m.Rigid("rigid", 2812.0, 70e9, 0.3)
PULSE = Curve([0.01, 0.01, 0.03, 0.05, 0.09], [0, 2e5, 0, -2e4, 0])
DYNAMIC = m.Dynamic(0.1, 1e-3)
CUBE = np.array(
    [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)], float
)


def write(model, folder, units="m-kg-s", **options):
    return write_deck("lsdyna", model, DeckOptions(unit_system(units), **options), folder)


def add(mesh, part, shape, points):
    rows = mesh.add_points(np.array(points, float))
    mesh.node_sets[part] = rows
    return mesh.add_block(part, shape, rows[None])


def empty():
    return m.Mesh(np.empty((0, 3)))


def plate(section=None, analysis=DYNAMIC, **fields):
    """One 0.5 m square shell in the xy plane, pressed from above."""
    mesh = empty()
    mesh.surfaces["roof"] = m.shell_faces(add(mesh, "slab", "quad4", CUBE[:4] / 2))
    mesh.node_sets["edge"] = np.array([0, 1])
    return m.Model(mesh, {"slab": section or m.Shell(ELASTIC, 0.2)}, analysis, **fields)


def cube(material, analysis=DYNAMIC, **fields):
    mesh = empty()
    skin = m.solid_skin([add(mesh, "block", "hex8", CUBE)])
    mesh.surfaces = {"base": skin[skin.side == 1], "top": skin[skin.side == 2]}
    return m.Model(mesh, {"block": m.Solid(material)}, analysis, **fields)


def stick(section, analysis=DYNAMIC, **fields):
    mesh = empty()
    add(mesh, "stick", "line2", [(0, 0, 0), (0, 0, 3)])
    return m.Model(mesh, {"stick": section}, analysis, **fields)


def everything():
    from dataclasses import replace

    mesh = empty()
    solids = {
        "cscm": replace(CONCRETE, debris=True),
        "winfrith": replace(CONCRETE, solid_law="winfrith"),
        "soil": SOIL,
        "weight": RIGID,
        "iron": STEEL,
    }
    blocks = {name: add(mesh, name, "hex8", CUBE + 2 * i) for i, name in enumerate(solids)}
    sections = {name: m.Solid(material) for name, material in solids.items()}
    rebar = (m.RebarLayer(STEEL, 4.9e-4, 0.1, -0.1, 1), m.RebarLayer(STEEL, 2e-4, 0.2, 0.11, 2))
    sections["wall"], sections["sheet"] = m.Shell(CONCRETE, 0.3, rebar), m.Shell(ELASTIC, 0.25)
    mesh.surfaces["front"] = m.shell_faces(add(mesh, "wall", "quad4", CUBE[[0, 3, 7, 4]] / 2 - 5), -1)
    add(mesh, "sheet", "quad4", CUBE[:4] - 7)
    lines = {
        "bar": m.EmbeddedBar(STEEL, 0.02, ("cscm", "winfrith")),
        "beam": m.Beam(ELASTIC, 0.12, 1.6e-3, 9e-4, 2e-3, (0.0, 1.0, 0.0)),
        "column": m.FibreBeam(CONCRETE, 0.3, 0.4, (0.0, 1.0, 0.0), (m.Bar(STEEL, 4.9e-4, 0.09, -0.16),)),
    }
    for name in lines:
        add(mesh, name, "line2", [(0.2, 0.5, 0.5), (0.8, 0.5, 0.5)])
    skin = m.solid_skin([blocks["soil"]])
    mesh.surfaces |= {"deep": skin[skin.side == 1], "ground": skin[skin.side == 2]}
    a, b = mesh.node_sets["beam"]
    return m.Model(
        mesh,
        sections | lines,
        m.Dynamic(0.1, 1e-3, mass_damping=3.0),
        supports=[m.Support("wall", (1, 3, 5))],
        springs=[
            m.Springs("sway", np.array([[m.GROUND, a]]), 1, 2e8, 3e5),
            m.Springs("rock", np.array([[m.GROUND, a]]), 5, 4e9, 5e6),
            m.Springs("soft", np.array([[a, b]]), 1, 0.0, law=np.array([[-0.02, -3e4], [0, 0], [0.01, 1e3]])),
        ],
        masses=[m.PointMass(a, 1500.0, (10.0, 20.0, 30.0)), m.PointMass(b, 700.0)],
        rigid_links=[m.RigidLink(b, "sheet")],
        absorbing=[m.Absorbing("deep")],
        contacts=[m.Contact(("weight", "soil"), 0.4), m.Contact(("cscm", "wall"))],
        initial_velocities=[m.InitialVelocity("weight", (0.0, 0.0, -40.0))],
        gravity=True,
        static_pressures=[m.StaticPressure("ground", 8e3)],
        static_forces=[m.StaticForce("column", (0.0, 0.0, -5e4))],
        pressures=[m.Pressure("front", PULSE), m.Pressure("ground", PULSE.scaled(0.5))],
        forces=[m.Force("beam", (0.6, 0.0, -0.8), PULSE)],
        probes=m.Probes({"tip": b}, ["wall"], {"deep_soil": int(blocks["soil"].ids[0])}),
    )
