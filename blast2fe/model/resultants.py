"""Reinforced sections as one stiffness and one strength, for solvers that cannot layer them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from blast2fe.materials.cross_section import BarRow, ConcreteSection, cracked_inertia, ultimate_moment
from blast2fe.materials.laws import Concrete, Steel
from blast2fe.model.conditions import RigidLink, Support
from blast2fe.model.mesh import Block
from blast2fe.model.model import Model
from blast2fe.model.sections import Beam, FibreBeam, Shell

# A bar's steel, its area, and its distance from the centre towards the compressed face.
Placed = tuple[Steel, float, float]


class Bending(NamedTuple):
    """A section's plastic moment and EI without axial force. `one_sided` if a face has no bars."""

    moment: float
    stiffness: float
    one_sided: bool = False


def bending(concrete: Concrete, width: float, depth: float, bars: Sequence[Placed]) -> Bending:
    """The weaker reinforced face's plastic moment, and the mean of its gross and cracked stiffness."""
    gross = concrete.modulus * width * depth**3 / 12
    if not bars:
        return Bending(concrete.tensile_strength * width * depth**2 / 6, gross)
    both = (bars, [(steel, area, -offset) for steel, area, offset in bars])
    senses = [placed for placed in both if any(offset <= 0 for _, _, offset in placed)]
    moment, cracked = min(
        (plastic_moment(concrete, width, depth, placed), cracked_stiffness(concrete, width, depth, placed))
        for placed in senses
    )
    return Bending(moment, (gross + cracked) / 2, one_sided=len(senses) == 1)


def face_caveat(section: Bending) -> str:
    """A sentence for a notice, on the effect of using one plastic moment in both senses."""
    if section.one_sided:
        return (
            "One face has no bars but is given the other's strength, which is unsafe wherever it stretches."
        )
    return "Both faces have the weaker one's strength."


def plastic_moment(concrete: Concrete, width: float, depth: float, bars: Sequence[Placed]) -> float:
    """The moment at which the face crushes, just as `respond` takes it."""
    strongest = max((steel for steel, _, _ in bars), key=lambda steel: steel.yield_stress)
    # Bars of a weaker steel count as the area of the strongest that yields at the same force.
    alike = [(area * steel.yield_stress / strongest.yield_stress, offset) for steel, area, offset in bars]
    return float(ultimate_moment(_section(concrete, width, depth, strongest, alike))[0])


def cracked_stiffness(concrete: Concrete, width: float, depth: float, bars: Sequence[Placed]) -> float:
    first = bars[0][0]
    alike = [(area * steel.modulus / first.modulus, offset) for steel, area, offset in bars]
    return float(concrete.modulus * cracked_inertia(_section(concrete, width, depth, first, alike)))


def _section(
    concrete: Concrete, width: float, depth: float, steel: Steel, bars: Sequence[tuple[float, float]]
) -> ConcreteSection:
    rows = tuple(BarRow(area, depth / 2 - offset) for area, offset in bars)
    strength, modulus = concrete.compressive_strength, concrete.modulus
    return ConcreteSection(width, depth, strength, modulus, steel.yield_stress, steel.modulus, rows)


def shell_bending(shell: Shell, concrete: Concrete, direction: int) -> Bending:
    """A shell's bending per unit width, with the bars that run in this direction."""
    layers = [layer for layer in shell.rebar if layer.direction == direction]
    bars = [(layer.steel, layer.bar_area / layer.spacing, layer.offset) for layer in layers]
    return bending(concrete, 1.0, shell.thickness, bars)


def spanning_directions(model: Model, block: Block) -> list[int]:
    """The directions of a shell part's bars that end on a held edge; both, where no edge is held.

    An edge is held where its nodes are supported, or are joined to anything else.
    """
    mesh = model.mesh
    joined = np.zeros(len(mesh.points) + 1, bool)  # the last is the springs' ground
    users: list[Support | RigidLink] = [*model.supports, *model.rigid_links]
    for nodes in (
        *(mesh.node_sets[user.node_set] for user in users),
        *(other.nodes for other in mesh.blocks if other is not block),
        *(springs.nodes for springs in model.springs),
    ):
        joined[nodes] = True
    held = joined[block.nodes] & joined[np.roll(block.nodes, -1, axis=1)]
    # Direction 1 runs along the first edge, so it ends on the second and the fourth.
    return [way for way, edges in ((1, [1, 3]), (2, [0, 2])) if held[:, edges].any()] or [1, 2]


def beam_bending(beam: FibreBeam, material: Concrete | Steel) -> tuple[Bending, Bending]:
    """A beam's bending about its local y axis, and about z."""
    width, depth = beam.width, beam.depth
    if isinstance(material, Steel):
        about_y, about_z = (
            Bending(material.yield_stress * b * d**2 / 4, material.modulus * b * d**3 / 12)
            for b, d in ((width, depth), (depth, width))
        )
        return about_y, about_z
    return (
        bending(material, width, depth, [(bar.steel, bar.area, bar.z) for bar in beam.bars]),
        bending(material, depth, width, [(bar.steel, bar.area, bar.y) for bar in beam.bars]),
    )


def elastic_beam(beam: FibreBeam) -> Beam:
    """The uncracked rectangle, its bars counted at their modular ratio."""
    width, depth = beam.width, beam.depth
    bars = [(bar.area * bar.steel.modulus / beam.material.modulus, bar) for bar in beam.bars]
    thin, wide = sorted((width, depth))
    return Beam(
        beam.material,
        area=width * depth,
        iy=width * depth**3 / 12 + sum(area * bar.z**2 for area, bar in bars),
        iz=depth * width**3 / 12 + sum(area * bar.y**2 for area, bar in bars),
        torsion_constant=wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12)),
        y_axis=beam.y_axis,
    )
