"""The tower as a model for the solvers."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import (
    Analysis,
    Beam,
    Dynamic,
    Elastic,
    Force,
    Mesh,
    Model,
    PointMass,
    StaticForce,
    Support,
)
from blast2fe.model.sections import Vector
from blast2fe.response.damping import rayleigh_factors
from blast2fe.response.stick import MOTIONS, at_floors
from blast2fe.structures.foundation import attach_foundation
from blast2fe.structures.tower.structure import Tower

# Solvers differ on a beam's rotary inertia, which a section tens of metres deep makes large. So the beams
# keep only this share of their mass, enough for an explicit time step, and the rest goes to the floors.
BEAM_MASS = 0.1


def stick_model(tower: Tower, analysis: Analysis) -> Model:
    """The unloaded stick on its base. Node i is floor i, from the ground's."""
    stick, levels = tower.stick, tower.stick.levels
    mesh = Mesh(np.column_stack([0 * levels, 0 * levels, levels]))
    mesh.node_sets |= {f"floor_{floor}": np.array([floor]) for floor in range(len(levels))}
    model = Model(mesh, {}, analysis)
    material = Elastic("walls", BEAM_MASS * stick.density, stick.modulus, min(stick.poisson, 0.499))
    torsion = stick.ix + stick.iy if stick.torsion_constant is None else stick.torsion_constant
    for storey, (area, ix, iy, j) in enumerate(
        np.column_stack([stick.area, stick.ix, stick.iy, torsion]).tolist()
    ):
        mesh.add_block(f"storey_{storey + 1}", "line2", np.array([[storey, storey + 1]]))
        # The beam's local y lies along the global x.
        beam = Beam(material, area, ix, iy, j, (1.0, 0.0, 0.0), stick.shear_factor)
        model.sections = {**model.sections, f"storey_{storey + 1}": beam}
    masses = at_floors(stick.floor_mass + (stick.density - material.density) * stick.area * stick.height)
    polar = at_floors(
        np.maximum(stick.polar_inertia - material.density * (stick.ix + stick.iy) * stick.height, 0)
    )
    for floor, (mass, inertia) in enumerate(zip(masses.tolist(), polar.tolist(), strict=True)):
        model.masses.append(PointMass(floor, mass, (0.0, 0.0, inertia)))
    attach_foundation(model, 0, tower.foundation)
    if np.isinf(tower.foundation.stiffness[:3]).all():
        model.probes.reactions += [support.node_set for support in model.supports]
    if stick.torsion_constant is None:
        mesh.node_sets["floors"] = np.arange(1, len(levels))
        model.supports.append(Support("floors", (6,)))
        model.notes.append("The storey table has no torsion constant, so the floors are held against twist.")
    model.probes.nodes["top"] = len(levels) - 1
    model.notes.append(
        f"The beams carry {BEAM_MASS:.0%} of the walls' mass; the rest is lumped at the floors."
    )
    return model


def with_static_forces(model: Model, tower: Tower, forces: Floats) -> Model:
    model.static_forces = [StaticForce(f"floor_{n}", _along(tower, force)) for n, force in enumerate(forces)]
    model.notes.append("The static wind is characteristic: no load factor is applied.")
    return model


def history_model(tower: Tower, loads: LoadSet, end: float, step: float, ratios: Floats) -> Model:
    """The stick under each floor's curve. `ratios` damp the first two modes along the load."""
    model = stick_model(tower, Dynamic(end, step, *rayleigh(tower, ratios)))
    for (name, load), area in zip(loads.surfaces.items(), tower.areas, strict=True):
        model.forces.append(Force(name, _along(tower, 1.0), load.curve.scaled(area)))
    model.notes.append(
        f"Rayleigh damping gives the first mode {ratios[0]:.2%}, besides the foundation's dashpots."
    )
    return model


def rayleigh(tower: Tower, ratios: Floats) -> tuple[float, float]:
    """The mass and stiffness factors, given that the second acts on the beams and not on the springs."""
    in_springs = tower.sway.spring_shares(tower.foundation.stiffness[MOTIONS[tower.direction]])
    return rayleigh_factors(tower.sway.frequencies[:2], ratios, 1 - in_springs[:2])


def _along(tower: Tower, size: float) -> Vector:
    return (float(size), 0.0, 0.0) if tower.direction == "x" else (0.0, float(size), 0.0)
