"""How the equations are solved, when the steps start, and what is recorded."""

from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Bools, Floats
from blast2fe.model import GROUND, Beam, Dynamic, FibreBeam, Model, Shell, Soil
from blast2fe.model.model import has_static_loads
from blast2fe.solvers.opensees.language import Command, word
from blast2fe.solvers.opensees.materials import yields
from blast2fe.solvers.opensees.nodes import NodeTable, element_length
from blast2fe.units import UnitSystem

# Iterations stop at a correction this small beside the model's size.
TOLERANCE = 1e-8
PENALTY = 1e4


@dataclass(frozen=True)
class Recorder:
    """One recorder. Its arguments stand after the file's name."""

    kind: str
    file: str
    arguments: tuple[str | int, ...]


def is_linear(model: Model) -> bool:
    return not any(springs.law is not None for springs in model.springs) and not any(
        isinstance(section, FibreBeam)
        or (isinstance(section, Shell) and section.rebar)
        or (yields(section.material) and not isinstance(section, Beam))
        for section in model.sections.values()
    )


def falls(model: Model) -> bool:
    """Whether a dynamic model has static loads and nothing to bear them."""
    anchored = any((springs.nodes == GROUND).any() for springs in model.springs)
    loaded = has_static_loads(model)
    return (
        loaded and isinstance(model.analysis, Dynamic) and not (model.supports or model.absorbing or anchored)
    )


def solver_commands(model: Model, nodes: NodeTable, fixed: Bools, units: UnitSystem) -> list[Command]:
    size = max(float(np.ptp(model.mesh.points, axis=0).max()), 1.0)
    return [
        ("constraints", *_constraint_handler(model, nodes, fixed, units)),
        ("numberer", "RCM"),
        ("system", "BandSPD" if is_linear(model) else "BandGeneral"),
        ("test", "NormDispIncr", units.from_si(TOLERANCE * size, "length"), 30),
    ]


def algorithms(model: Model) -> list[tuple[str, ...]]:
    """The algorithm of every step, then those to try when it fails."""
    if is_linear(model):
        return [("Linear", "-factorOnce")]
    if any(isinstance(material, Soil) for material in model.materials):
        return [("KrylovNewton", "-iterate", "initial", "-increment", "initial"), ("NewtonLineSearch",)]
    return [("KrylovNewton",), ("NewtonLineSearch",), ("Newton",)]


def start_time(model: Model, analysis: Dynamic, first_arrival: float) -> float:
    """Half a step before the first load, so that a shock opens the first step's interval."""
    if model.initial_velocities or falls(model):
        return 0.0
    return min(first_arrival, analysis.end_time) - analysis.time_step / 2


def eigen_solver(free_masses: Floats, modes: int) -> str:
    """The eigenvalue solver's flag. ARPACK needs many more masses than modes."""
    return "-genBandArpack" if np.count_nonzero(free_masses) > 2 * modes + 8 else "-fullGenLapack"


def velocity_commands(model: Model, nodes: NodeTable, fixed: Bools, units: UnitSystem) -> list[Command]:
    found: list[Command] = []
    for initial in model.initial_velocities:
        rows = np.unique(model.mesh.block(initial.part).nodes)
        for dof, speed in enumerate(initial.velocity, 1):
            if speed:
                tags = nodes.with_twins(rows[~fixed[rows, dof - 1]])
                found.append(("setNodeVel", tags, dof, units.from_si(speed, "speed"), "-commit"))
    return found


def recorders(model: Model, nodes: NodeTable) -> list[Recorder]:
    motions = {"displacement": "disp"}
    if isinstance(model.analysis, Dynamic):
        motions |= {"velocity": "vel", "acceleration": "accel"}
    found = [
        Recorder("Node", f"{quantity}_{word(name)}", ("-node", int(row) + 1, "-dof", 1, 2, 3, response))
        for name, row in model.probes.nodes.items()
        for quantity, response in motions.items()
    ]
    for name in model.probes.reactions:
        tags = nodes.with_twins(model.mesh.node_sets[name]).tolist()
        found.append(
            Recorder("Node", f"reaction_{word(name)}", ("-node", *tags, "-dof", 1, 2, 3, "reaction"))
        )
    for name, element in model.probes.stresses.items():
        found.append(Recorder("Element", f"stress_{word(name)}", ("-ele", int(element), "stresses")))
    return found


def _constraint_handler(model: Model, nodes: NodeTable, fixed: Bools, units: UnitSystem) -> Command:
    if not model.rigid_links:
        return ("Plain",)
    followers = np.concatenate(
        [np.setdiff1d(model.mesh.node_sets[link.node_set], link.node) for link in model.rigid_links]
    )
    # Transformation is exact, but cannot follow a chain of constraints.
    chained = (
        nodes.twinned[followers].any()
        or fixed[followers].any()
        or np.isin([link.node for link in model.rigid_links], followers).any()
        or len(np.unique(followers)) < len(followers)
    )
    if not chained:
        return ("Transformation",)
    # One penalty serves forces and moments, so it must outweigh the stiffest element in both.
    stiffest = max((springs.stiffness / units.size("stiffness") for springs in model.springs), default=0.0)
    for block in model.mesh.blocks:
        length = units.from_si(element_length(block, model.mesh.points), "length")
        lever = 1.0 if block.shape == "hex8" else max(1.0, length**2 / 100)
        stiffest = max(
            stiffest, units.from_si(model.sections[block.part].material.modulus, "stress") * length * lever
        )
    return "Auto", "-userPenalty", PENALTY * stiffest
