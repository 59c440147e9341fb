"""Each part's section and elements."""

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.model import (
    Beam,
    Block,
    EmbeddedBar,
    FibreBeam,
    Model,
    Shell,
    Soil,
    Solid,
)
from blast2fe.model.element_shapes import is_triangle
from blast2fe.solvers.opensees.language import Command, CommandBlock, Either, Statement, builder
from blast2fe.solvers.opensees.materials import Library, continuum, uniaxial, yields
from blast2fe.solvers.opensees.nodes import NodeTable, element_length
from blast2fe.solvers.opensees.shells import shell_section

FIBRES = 20
BEAM_POINTS = 2


def part_statements(model: Model, block: Block, nodes: NodeTable, library: Library) -> list[Statement]:
    section, points = model.sections[block.part], model.mesh.points
    size = element_length(block, points)
    elements: list[Statement]
    if isinstance(section, Shell):
        tag, triangles = shell_section(library, section, size), is_triangle(block.nodes)
        elements = [
            ("element", "ShellMITC4", block.ids[~triangles], block.nodes[~triangles] + 1, tag),
            ("element", "ASDShellT3", block.ids[triangles], block.nodes[triangles, :3] + 1, tag),
        ]
    elif isinstance(section, Solid):
        material = library.deformable(section.material)
        # The one-point brick bends elastically within itself, which would stiffen a plastic hinge.
        kind = "bbarBrick" if yields(material) and not isinstance(material, Soil) else "SSPbrick"
        tag = continuum(library, material, size)
        elements = [("element", kind, block.ids, nodes.solid_tags(block.nodes), tag)]
    elif isinstance(section, EmbeddedBar):
        area, tag = library.units.from_si(section.area, "area"), uniaxial(library, section.material, size)
        elements = [("element", "Truss", block.ids, nodes.solid_tags(block.nodes), area, tag)]
    elif isinstance(section, Beam):
        elements = _elastic_beams(library, section, block, points)
    else:
        elements = _fibre_beams(library, section, block, points, size)
    return [builder(3 if isinstance(section, Solid | EmbeddedBar) else 6), *library.take(), *elements]


def _transformations(
    library: Library, kind: str, y_axis: tuple[float, ...], block: Block, points: Floats
) -> Ints:
    """Each element's transformation tag; OpenSees asks for the local z axis."""
    along = points[block.nodes[:, 1]] - points[block.nodes[:, 0]]
    z_axes = np.cross(along / np.linalg.norm(along, axis=1, keepdims=True), y_axis)
    if (np.linalg.norm(z_axes, axis=1) < 1e-6).any():
        raise InputError(f"part {block.part}: a beam lies along its own y axis; choose another y axis")
    distinct, which = np.unique(z_axes.round(9) + 0.0, axis=0, return_inverse=True)
    return np.array([library.define("geomTransf", kind, *axis) for axis in distinct.tolist()])[which.ravel()]


def _elastic_beams(library: Library, beam: Beam, block: Block, points: Floats) -> list[Statement]:
    material, units = library.deformable(beam.material), library.units
    moduli = library.stress(material.modulus), library.stress(material.shear_modulus)
    area = units.from_si(beam.area, "area")
    moments = [units.from_si(value, "second_moment") for value in (beam.torsion_constant, beam.iy, beam.iz)]
    properties = (*moduli, area, *moments, beam.shear_factor * area, beam.shear_factor * area)
    axes = _transformations(library, "Linear", beam.y_axis, block, points)
    return [("element", "ElasticTimoshenkoBeam", block.ids, block.nodes + 1, *properties, axes)]


def _fibre_beams(
    library: Library, beam: FibreBeam, block: Block, points: Floats, size: float
) -> list[Statement]:
    material, units = library.deformable(beam.material), library.units
    length = units.size("length")
    y, z = beam.width / 2 / length, beam.depth / 2 / length
    fibres: list[Command] = [
        ("patch", "rect", uniaxial(library, material, size), FIBRES, FIBRES, -y, -z, y, z)
    ]
    steels = {
        steel: uniaxial(library, steel, size) for steel in dict.fromkeys(bar.steel for bar in beam.bars)
    }
    fibres += [
        ("fiber", bar.y / length, bar.z / length, units.from_si(bar.area, "area"), steels[bar.steel])
        for bar in beam.bars
    ]
    torsion = library.stress(material.shear_modulus) * _torsion_constant(2 * y, 2 * z)
    section = library.new_tag()
    library.statements.append(CommandBlock(("section", "Fiber", section, "-GJ", torsion), fibres))
    axes = _transformations(library, "PDelta", beam.y_axis, block, points)
    element = ("element", "dispBeamColumn", block.ids, block.nodes + 1)
    python = [("beamIntegration", "Legendre", section, section, BEAM_POINTS), (*element, axes, section)]
    return [Either(python, tcl=[(*element, BEAM_POINTS, section, axes)])]


def _torsion_constant(width: float, depth: float) -> float:
    """Saint-Venant's constant of a solid rectangle, by the usual fit to his series.

    >>> round(_torsion_constant(1.0, 1.0), 3)
    0.141
    """
    short, long = sorted((width, depth))
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
