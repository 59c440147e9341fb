"""A model checks its own references, whichever way it is written."""

from dataclasses import replace
from importlib import import_module

import numpy as np
import pytest

from blast2fe import model as m
from blast2fe.errors import InputError
from blast2fe.model.gas import MeshedCharge
from blast2fe.model.grid import Grid
from blast2fe.solvers import MAIN_FILES, DeckOptions, write_deck, write_gas_deck
from blast2fe.units import unit_system
from tests.solvers.lsdyna.flows import flow
from tests.solvers.lsdyna.models import ELASTIC, PULSE, STEEL, add, everything, plate

OPTIONS = DeckOptions(unit_system("m-kg-s"))
DOWN = (0.0, 0.0, -1.0)
SHELL = m.Shell(ELASTIC, 0.2)


def sound():
    model = plate(supports=[m.Support("edge")], pressures=[m.Pressure("roof", PULSE)])
    model.mesh.surfaces["bare"] = model.mesh.surfaces["roof"][np.array([False])]
    model.mesh.node_sets["nobody"] = np.empty(0, int)
    return model


def having(**fields):
    return lambda model: vars(model).update(fields)


def block(**fields):
    return lambda model: setattr(model.mesh, "blocks", [replace(model.mesh.blocks[0], **fields)])


def roof(**fields):
    return lambda model: model.mesh.surfaces.update(roof=replace(model.mesh.surfaces["roof"], **fields))


def bars(*hosts):
    def change(model):
        add(model.mesh, "bar", "line2", [(0, 0, 0), (0.1, 0, 0)])
        model.sections["bar"] = m.EmbeddedBar(STEEL, 0.02, hosts)

    return change


def springs(nodes, dof=1):
    return having(springs=[m.Springs("sway", np.array(nodes), dof, 1e6)])


FAULTS = [
    (
        having(pressures=[m.Pressure("rof", PULSE)]),
        "pressures: there is no surface 'rof'; did you mean 'roof'",
    ),
    (having(pressures=[m.Pressure("Roof", PULSE)]), "did you mean 'roof'"),
    (having(pressures=[m.Pressure("bare", PULSE)]), "the surface 'bare' is empty"),
    (having(pressures=[m.Pressure("roof", PULSE)] * 2), "'roof' has 2 histories"),
    (having(static_pressures=[m.StaticPressure("rof", 1.0)]), "static_pressures: .* mean 'roof'"),
    (having(static_pressures=[m.StaticPressure("bare", 1.0)]), "static_pressures: .* empty"),
    (having(static_pressures=[m.StaticPressure("roof", np.nan)]), "pressure on 'roof': it is not finite"),
    (having(absorbing=[m.Absorbing("rof")]), "absorbing: .* mean 'roof'"),
    (having(forces=[m.Force("egde", DOWN, PULSE)]), "forces: there is no node set 'egde'; .* 'edge'"),
    (having(forces=[m.Force("nobody", DOWN, PULSE)]), "the node set 'nobody' is empty"),
    (having(static_forces=[m.StaticForce("egde", DOWN)]), "static_forces: .* mean 'edge'"),
    (having(supports=[m.Support("egde")]), "supports: .* mean 'edge'"),
    (having(supports=[m.Support("edge", (0, 1, 2))]), "no degree of freedom 0"),
    (having(rigid_links=[m.RigidLink(2, "egde")]), "rigid_links: .* mean 'edge'"),
    (having(rigid_links=[m.RigidLink(4, "edge")]), "rigid_links: there is no node 4; .* 0 to 3"),
    (having(contacts=[m.Contact(("slab", "slap"))]), "contacts: there is no part 'slap'; .* 'slab'"),
    (having(initial_velocities=[m.InitialVelocity("slap", DOWN)]), "initial_velocities: .* mean 'slab'"),
    (having(masses=[m.PointMass(-1, 5.0)]), "masses: there is no node -1"),
    (springs([[m.GROUND, 4]]), "springs 'sway': there is no node 4"),
    (springs([[0, m.GROUND]]), "springs 'sway': there is no node -1"),
    (springs([[m.GROUND, 0]], 7), "no degree of freedom 7"),
    (having(analysis=m.Pushover(9, 3, 0.1)), "analysis: there is no node 9"),
    (having(probes=m.Probes(nodes={"tip": 4})), "'tip'.: there is no node 4"),
    (having(probes=m.Probes(reactions=["egde"])), "probes.reactions: .* mean 'edge'"),
    (having(probes=m.Probes(stresses={"deep": 1})), "no solid element 1"),
    (having(sections={"slap": SHELL}), "sections: there is no part 'slap'; did you mean 'slab'"),
    (having(sections={}), "part 'slab': it has no section"),
    (having(sections={"slab": m.Solid(ELASTIC)}), "Solid is no section for quad4; use Shell"),
    (bars("slab"), "no solid part 'slab'"),
    (bars(), "no hosts"),
    (block(shape="quad"), "did you mean 'quad4'"),
    (block(nodes=np.array([[0, 1, 2]])), "a quad4 has 4 nodes"),
    (block(nodes=np.array([[1, 2, 3, 4]])), "part 'slab': there is no node 4"),
    (block(nodes=np.array([[0.0, 1, 2, 3]])), "whole row numbers"),
    (block(ids=np.array([0])), "element id 0"),
    (lambda model: model.mesh.blocks.append(model.mesh.blocks[0]), "id 1 is repeated"),
    (lambda model: model.mesh.add_block("slab", "quad4", [[0, 1, 2, 3]]), "2 blocks have this name"),
    (roof(element=np.array([2])), "surface 'roof': there is no element 2"),
    (roof(corners=np.array([[0, 1, 2, 7]])), "surface 'roof': there is no node 7"),
    (lambda model: model.mesh.node_sets.update(edge=np.array([0, 4])), "node set 'edge': there is no node 4"),
    (lambda model: model.mesh.points.put(7, np.inf), "node 2 is not at a finite position"),
    (block(nodes=np.array([[0, 1, 3, 2]])), "element 1 has no area, crosses itself"),
    (having(sections={"slab": m.Shell(ELASTIC, 0.0)}), "its thickness is 0.0"),
    (having(sections={"slab": m.Shell(ELASTIC, np.nan)}), "its thickness is nan"),
    (having(sections={"slab": m.Shell(ELASTIC, "0.2 m")}), "its thickness is 0.2 m; give a number"),
    (having(sections={"slab": m.Shell(ELASTIC, 200)}), "200 m thick"),
    (having(sections={"slab": m.Shell(0.2, 0.2)}), "0.2 is no material"),
    (having(sections={"slab": m.Shell(m.Elastic("rubber", 900, 1e6, 0.5), 0.2)}), "Poisson's ratio is 0.5"),
    (having(sections=SHELL), "sections: give a dict"),
    (having(analysis=m.Dynamic(0.0, 1e-3)), "end_time is 0.0"),
    (having(analysis=m.Dynamic(0.1, -1e-3)), "time_step is -0.001"),
    (having(analysis=m.Dynamic(0.1, 1e-3, mass_damping=-1.0)), "mass_damping is -1.0"),
    (having(analysis=m.Modal(0)), "modes is 0"),
    (having(analysis=m.Static), "analysis: it is a type; give Dynamic"),
    (having(pressures=m.Pressure("roof", PULSE)), "pressures: give a list of Pressure"),
    (having(pressures=[m.Pressure("roof", 5e4)]), "its history is a float; give a Curve"),
    (having(forces=[m.Force("edge", (0, -1), PULSE)]), "three components"),
    (having(supports=[m.Support([0, 1])]), "give the name of a node set, from mesh.add_node_set"),
]


@pytest.mark.parametrize(("spoil", "message"), FAULTS, ids=[message for _, message in FAULTS])
def test_a_fault_stops_every_writer_and_leaves_nothing(tmp_path, spoil, message):
    model = sound()
    spoil(model)
    for solver in MAIN_FILES:
        with pytest.raises(InputError, match=message):
            write_deck(solver, model, OPTIONS, tmp_path / solver)
        with pytest.raises(InputError, match=message):
            import_module(f"blast2fe.solvers.{solver}.deck").write(model, OPTIONS, tmp_path)
    with pytest.raises(InputError, match=message):
        model.impulses()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("solver", MAIN_FILES)
def test_an_empty_set_that_nothing_uses_is_no_fault(tmp_path, solver):
    everything().validate()
    write_deck(solver, sound(), OPTIONS, tmp_path)
    read = import_module(f"blast2fe.solvers.{solver}.readback").impulses(tmp_path, OPTIONS.units, "impulse")
    assert list(read.values()) == [pytest.approx([0, 0, -2000 * 0.25], abs=0.5)]


@pytest.fixture(scope="module")
def house():
    return flow("house")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda gas: {"boundaries": gas.boundaries | {"xmin": "wall"}}, "did you mean 'x_min'"),
        (lambda gas: {"boundaries": gas.boundaries | {"y_max": "wal"}}, "did you mean 'wall'"),
        (lambda gas: {"boundaries": {"x_min": "inflow"}}, "z_max is missing"),
        (lambda gas: {"boundaries": gas.boundaries | {"x_min": "open"}}, "no way in"),
        (lambda gas: {"gauges": {"mast": (0.0, 0.0, 900.0)}}, "'mast'.* outside the grid"),
        (lambda gas: {"source": MeshedCharge(5.0, (-900.0, 0.0, 1.0))}, "source: .* outside the grid"),
        (lambda gas: {"end_time": gas.start_time}, "end_time"),
        (lambda gas: {"grid": Grid((gas.grid.lines[0][::-1], *gas.grid.lines[1:]))}, "along x"),
        (lambda gas: {"structure": replace(gas.structure, supports=[m.Support("?")])}, "no node set"),
    ],
)
def test_a_fault_in_a_gas_model_stops_every_writer(tmp_path, house, change, message):
    gas = replace(house, **change(house))
    for solver in ("lsdyna", "abaqus", "openfoam"):
        with pytest.raises(InputError, match=message):
            write_gas_deck(solver, gas, OPTIONS, tmp_path / solver)
        with pytest.raises(InputError, match=message):
            import_module(f"blast2fe.solvers.{solver}.deck").write_gas(gas, OPTIONS, tmp_path)
    assert not list(tmp_path.iterdir())
