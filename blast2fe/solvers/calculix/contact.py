"""Contact pairs and initial velocities."""

from itertools import combinations
from typing import Any

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import UnsupportedError
from blast2fe.model import Block, Dynamic, Faces, Model, Solid, solid_skin
from blast2fe.notices import Notice
from blast2fe.solvers.calculix.assembly import Assembly, Bricks, Dof


def initial_velocities(assembly: Assembly, model: Model) -> dict[Dof, float]:
    if not (model.initial_velocities and isinstance(model.analysis, Dynamic)):
        return {}
    speeds: dict[Dof, float] = {}
    for start in model.initial_velocities:
        nodes = [bricks.nodes.ravel() for bricks in assembly.bricks if bricks.part == start.part]
        for node in np.unique(np.concatenate([*nodes, model.mesh.block(start.part).nodes.ravel()])).tolist():
            speeds |= {(node, axis): speed for axis, speed in enumerate(start.velocity)}
    for dof, terms in assembly.dependent.items():
        speeds[dof] = sum(share * speeds.get(free, 0.0) for free, share in assembly.resolved(terms).items())
    return {dof: speed for dof, speed in speeds.items() if speed and dof not in assembly.fixed}


def contact_pairs(assembly: Assembly, model: Model) -> list[dict[str, Any]]:
    """Each pair of parts that share no nodes, with a penalty from the softer one's bricks."""
    parts, points = {bricks.part: bricks for bricks in assembly.bricks}, np.array(assembly.points)
    pairs = []
    for contact in model.contacts:
        for names in combinations(contact.parts, 2):
            if np.isin(model.mesh.block(names[0]).nodes, model.mesh.block(names[1]).nodes).any():
                continue
            if not all(isinstance(model.sections[name], Solid) for name in names):
                raise UnsupportedError(
                    f"CalculiX cannot run the impact of {' on '.join(names)} unless both are solids; "
                    "mesh them with solids, or use LS-DYNA or Abaqus"
                )
            soft, hard = sorted((parts[name] for name in names), key=lambda part: part.material.modulus)
            skins = _facing(soft, hard, points), _facing(hard, soft, points)
            sides = ["\n".join(map("{}, S{}".format, skin.element, skin.side)) for skin in skins]
            penalty = 10 * soft.material.modulus / np.ptp(points[soft.nodes], axis=1).min()
            pairs.append({"sides": sides, "penalty": penalty, "friction": contact.friction})
    if model.contacts:
        assembly.warnings.append(
            Notice(
                "contact-simplified",
                "In CalculiX parts in contact are plain bricks, too stiff in bending unless several lie "
                "through the thickness. A part does not strike itself, nor one that it is joined to.",
            )
        )
    return pairs


def _facing(part: Bricks, other: Bricks, points: Floats) -> Faces:
    """The faces that look towards the other part. Back-to-back faces would read as penetration."""
    skin = solid_skin([Block(part.part, "hex8", part.ids, part.nodes)])
    towards = points[other.nodes].mean(axis=(0, 1)) - skin.centres(points)
    return skin[(skin.area_vectors(points) * towards).sum(axis=1) > 0]
