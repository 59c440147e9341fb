"""Shells as one layer of incompatible-mode bricks.

CalculiX expands its S4 into the same brick, but ties folds and clamped edges with nonlinear constraints,
and those of a clamped edge crash its modal dynamics (version 2.20). Here every tie is a linear equation.
"""

import math
from dataclasses import replace

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import UnsupportedError
from blast2fe.model import Block, Concrete, Model, Shell, Steel, shell_faces
from blast2fe.model.element_shapes import is_triangle
from blast2fe.model.resultants import face_caveat, shell_bending, spanning_directions
from blast2fe.notices import Notice
from blast2fe.solvers.calculix.assembly import Assembly, Bricks
from blast2fe.solvers.calculix.materials import deformable, hardening
from blast2fe.solvers.notices import one_moment

# Two integration points through a thickness h carry a plastic moment of stress * h^2 times this.
TWO_POINT_MODULUS = 1 / (2 * math.sqrt(3))
# A brick that is more than this many thicknesses wide locks in two-way bending.
MOST_SLENDERNESS = 6.0


def add_shells(assembly: Assembly, model: Model, used: Ints) -> None:
    """`used` are the nodes that something besides a shell acts on or reads."""
    shells = [(b, s) for b in model.mesh.blocks if isinstance(s := model.sections[b.part], Shell)]
    if not shells:
        return
    points = model.mesh.points
    for block, shell in shells:
        _check_locking(assembly, block, shell, points)
    nodes = np.concatenate([block.nodes.ravel() for block, _ in shells])
    arms = np.repeat(np.vstack([_half_thickness(block, shell, points) for block, shell in shells]), 4, axis=0)
    # Elements share a pair of brick nodes where they agree in plane and thickness, whichever way they face.
    flipped = arms @ (1.0, math.e, math.pi**2) < 0
    arms[flipped] *= -1
    keys = np.column_stack([nodes, np.round(arms * 1e7).astype(np.int64)])
    _, first, pair = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    owners, arms, pair = nodes[first], arms[first], pair.ravel()
    lower, upper = assembly.add_nodes(points[owners] - arms), assembly.add_nodes(points[owners] + arms)

    sheets = np.bincount(owners, minlength=len(points))
    for index in np.flatnonzero((sheets[owners] > 1) | np.isin(owners, used)):
        node = int(owners[index])
        _tie_pair(assembly, node, int(lower[index]), int(upper[index]), arms[index])
        if sheets[node] == 1:
            _steady_drilling(assembly, node, arms[index], min(shell.material.modulus for _, shell in shells))

    below = np.where(flipped, upper[pair], lower[pair]).reshape(-1, 4)
    above = np.where(flipped, lower[pair], upper[pair]).reshape(-1, 4)
    ends = np.cumsum([len(block.ids) for block, _ in shells])
    for (block, shell), corners in zip(shells, np.split(np.hstack([below, above]), ends[:-1]), strict=True):
        assembly.bricks.append(_bricks(assembly, model, block, shell, corners))


def _check_locking(assembly: Assembly, block: Block, shell: Shell, points: Floats) -> None:
    """Wedges and wide, thin bricks are too stiff in bending, and would understate the deflection."""
    if is_triangle(block.nodes).any():
        raise UnsupportedError(
            f"{block.part} has triangles, which lock in bending as CalculiX's solid elements; mesh it with "
            "quadrilaterals, or write the deck for LS-DYNA, Abaqus or OpenSees"
        )
    areas = np.linalg.norm(shell_faces(block).area_vectors(points), axis=1)
    width = math.sqrt(np.average(areas, weights=areas)) if len(areas) else 0.0
    if width > MOST_SLENDERNESS * shell.thickness:
        text = (
            f"The shells of {block.part} are {width / shell.thickness:.3g} times as wide as they are thick, "
            "so CalculiX's bricks may be far too stiff in bending."
        )
        assembly.warnings.append(Notice("shells-too-stiff", text))


def _half_thickness(block: Block, shell: Shell, points: Floats) -> Floats:
    areas = shell_faces(block).area_vectors(points)
    arms: Floats = areas / np.linalg.norm(areas, axis=1, keepdims=True) * shell.thickness / 2
    return arms


def _tie_pair(assembly: Assembly, node: int, lower: int, upper: int, arm: Floats) -> None:
    """The pair moves and turns with its shell node, and is free to stretch through the thickness."""
    normal = arm / np.linalg.norm(arm)
    main = int(np.abs(normal).argmax())
    stretch = [((upper, main), 1.0), *((dof, -f) for dof, f in assembly.carried(node, arm, main))]
    for axis in range(3):
        if axis != main:
            share = normal[axis] / normal[main]
            terms = assembly.carried(node, arm, axis) + [(dof, f * share) for dof, f in stretch if share]
            assembly.tie((upper, axis), terms)
        assembly.tie((lower, axis), [((node, axis), 2.0), ((upper, axis), -1.0)])


def _steady_drilling(assembly: Assembly, node: int, arm: Floats, modulus: float) -> None:
    """Turning about a flat shell's normal strains nothing. Off the global axes, it needs a spring."""
    half = float(np.linalg.norm(arm))
    if np.count_nonzero(np.abs(arm) > 1e-11) > 1:
        rotations = assembly.rotations(node)
        gauge = assembly.gauge(node, [((rotations, axis), arm[axis] / half) for axis in range(3)])
        assembly.add_spring((gauge, 0), 1e-6 * modulus * half**3)


def _bricks(assembly: Assembly, model: Model, block: Block, shell: Shell, nodes: Ints) -> Bricks:
    material, thickness = shell.material, shell.thickness
    if isinstance(material, Concrete):
        ways = [shell_bending(shell, material, way) for way in spanning_directions(model, block)]
        weak, bare = min(ways), next((way for way in ways if way.one_sided), None)
        plate = replace(material, modulus=12 * weak.stiffness / thickness**3)
        stress = weak.moment / (TWO_POINT_MODULUS * thickness**2)
        direction = (
            f"in its weaker direction (the other has {max(ways).moment / 1e3:.4g})"
            if len(ways) == 2
            else "along its span"
        )
        assembly.warnings.append(
            one_moment(
                f"CalculiX has no concrete model: {block.part} is an elastoplastic plate that yields at "
                f"{weak.moment / 1e3:.4g} kN m/m, its capacity {direction}. {face_caveat(bare or weak)} It "
                f"neither cracks nor crushes, and in its plane it yields at {stress / 1e6:.3g} MPa.",
                bare is not None,
            )
        )
        return Bricks(block.part, "C3D8I", block.ids, nodes, plate, hardening(stress, 0.0, plate.modulus))
    if shell.rebar:
        assembly.warnings.append(
            Notice(
                "material-law-simplified",
                f"CalculiX has no rebar layers: the bars of {block.part} are left out.",
            )
        )
    material, plastic = deformable(material, block.part, model, assembly.warnings)
    if isinstance(material, Steel):
        assembly.warnings.append(
            Notice(
                "material-law-simplified",
                f"CalculiX integrates {block.part} at two points through its thickness, which overstates its "
                "plastic moment by 15 %.",
            )
        )
    return Bricks(block.part, "C3D8I", block.ids, nodes, material, plastic)
