"""Beams and embedded bars. CalculiX's own beams are solids that know no general section."""

import math
from dataclasses import replace

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.model import Beam, Block, Concrete, EmbeddedBar, FibreBeam, Model, Steel
from blast2fe.model.embedding import host_weights
from blast2fe.model.resultants import beam_bending, elastic_beam, face_caveat
from blast2fe.notices import Notice
from blast2fe.solvers.calculix.assembly import Assembly, Bricks, along
from blast2fe.solvers.calculix.materials import deformable, hardening
from blast2fe.solvers.calculix.shells import TWO_POINT_MODULUS
from blast2fe.solvers.notices import one_moment

# A section that cannot warp across its width yields in plane strain, at this multiple of the yield stress.
PLANE_STRAIN = 2 / math.sqrt(3)
# The brick's moment about z, over the section's, past which a sideways load is unsafe.
OVERSTATED = 1.15


def add_beams(assembly: Assembly, model: Model) -> None:
    for block in model.mesh.blocks:
        match section := model.sections[block.part]:
            case FibreBeam(material=Concrete() | Steel() as material):
                _add_yielding(assembly, block, section, material, _is_loaded_along(model, section.y_axis))
            case FibreBeam():
                _add_elastic(assembly, model, block, elastic_beam(section))
            case Beam():
                _add_elastic(assembly, model, block, section)
            case EmbeddedBar():
                _add_bars(assembly, model, block, section)


def _is_loaded_along(model: Model, axis: tuple[float, ...]) -> bool:
    """Whether the histories' net impulse has a share worth counting along an axis."""
    net = sum(model.impulses().values(), np.zeros(3))
    return bool(abs(net @ axis) > 0.1 * np.linalg.norm(net) * np.linalg.norm(axis))


def _axes(assembly: Assembly, first: int, second: int, y_axis: tuple[float, ...]) -> tuple[float, Floats]:
    chord = assembly.points[second] - assembly.points[first]
    z = np.cross(chord, y_axis)
    axes = np.array([chord, np.cross(z, chord), z])
    return float(np.linalg.norm(chord)), axes / np.linalg.norm(axes, axis=1, keepdims=True)


def _add_elastic(assembly: Assembly, model: Model, block: Block, beam: Beam) -> None:
    """One spring on each of a Timoshenko beam's six deformations gives its exact stiffness matrix."""
    material = beam.material
    if not isinstance(material, Steel | Concrete):
        material, _ = deformable(material, block.part, model, assembly.warnings)
    shear = beam.shear_factor * material.shear_modulus * beam.area
    for a, b in block.nodes.tolist():
        length, (x, y, z) = _axes(assembly, a, b, beam.y_axis)
        turn_a, turn_b = assembly.rotations(a), assembly.rotations(b)
        springs = [
            (along(b, x) + along(a, -x), material.modulus * beam.area / length),
            (along(turn_b, x) + along(turn_a, -x), material.shear_modulus * beam.torsion_constant / length),
        ]
        for axis, sway, inertia in ((z, y, beam.iz), (y, -z, beam.iy)):
            bending = material.modulus * inertia
            racking = along(b, sway) + along(a, -sway)
            racking += along(turn_a, -axis * length / 2) + along(turn_b, -axis * length / 2)
            springs.append((along(turn_b, axis) + along(turn_a, -axis), bending / length))
            springs.append((racking, 1 / (length**3 / (12 * bending) + length / shear)))
        for terms, stiffness in springs:
            assembly.add_spring((assembly.gauge(b, terms), 0), stiffness)
        half = material.density * length / 2
        for node in (a, b):
            assembly.add_mass(node, half * beam.area)
            for axis, inertia in ((x, beam.iy + beam.iz), (y, beam.iy), (z, beam.iz)):
                assembly.add_inertia(node, axis, half * inertia)


def _add_yielding(
    assembly: Assembly, block: Block, beam: FibreBeam, material: Concrete | Steel, sideways: bool
) -> None:
    """A brick between two rigid sections, with the beam's bending stiffness and plastic moment about y."""
    about_y, about_z = beam_bending(beam, material)
    width, depth = beam.width, beam.depth
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width / 2, depth / 2)
    bricks = []
    for ends in block.nodes.tolist():
        arms = corners @ _axes(assembly, ends[0], ends[1], beam.y_axis)[1][1:]
        nodes = assembly.add_nodes([assembly.points[end] + arms for end in ends])
        for corner, end, arm in zip(nodes.tolist(), np.repeat(ends, 4).tolist(), [*arms, *arms], strict=True):
            for axis in range(3):
                assembly.tie((corner, axis), assembly.carried(end, arm, axis))
        bricks.append(nodes)
    solid = replace(material, modulus=12 * about_y.stiffness / (width * depth**3), poisson=0.0)
    stress = about_y.moment / (PLANE_STRAIN * TWO_POINT_MODULUS * width * depth**2)
    plastic = hardening(stress, 0.0, solid.modulus)
    assembly.bricks.append(Bricks(block.part, "C3D8I", block.ids, np.array(bricks), solid, plastic))
    assembly.warnings.append(
        one_moment(
            f"CalculiX has no fibre sections: {block.part} is an elastoplastic beam that yields at "
            f"{about_y.moment / 1e3:.4g} kN m about its y axis, and at "
            f"{about_y.moment * width / depth / 1e3:.4g} about z (the section has "
            f"{about_z.moment / 1e3:.4g}). Axial force does not change these. " + face_caveat(about_y),
            about_y.one_sided or (sideways and about_y.moment * width / depth > OVERSTATED * about_z.moment),
        )
    )


def _add_bars(assembly: Assembly, model: Model, block: Block, bar: EmbeddedBar) -> None:
    nodes = np.array([node for node in np.unique(block.nodes) if (node, 0) not in assembly.dependent], int)
    hosts, weights = host_weights(model.mesh, bar.hosts, model.mesh.points[nodes], block.part)
    for node, corners, shares in zip(nodes.tolist(), hosts.tolist(), weights.tolist(), strict=True):
        for axis in range(3):
            assembly.tie((node, axis), [((c, axis), share) for c, share in zip(corners, shares, strict=True)])
    for a, b in block.nodes.tolist():
        chord = assembly.points[b] - assembly.points[a]
        length = float(np.linalg.norm(chord))
        gauge = assembly.gauge(b, along(b, chord / length) + along(a, -chord / length))
        assembly.add_spring((gauge, 0), bar.material.modulus * bar.area / length)
        for node in (a, b):
            assembly.add_mass(node, bar.material.density * bar.area * length / 2)
    assembly.warnings.append(
        Notice("material-stays-elastic", f"In CalculiX the embedded bars of {block.part} stay elastic.")
    )
