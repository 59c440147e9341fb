"""The user's mesh under the ids that the loads use, as an OpenSees script in Python or Tcl."""

from pathlib import Path

import numpy as np

from blast2fe.errors import UnsupportedError
from blast2fe.readers import UserMesh
from blast2fe.solvers.cards import Int, Real, blocks
from blast2fe.solvers.include.job import Content, IncludeJob
from blast2fe.solvers.include.mesh_parts import mesh_parts
from blast2fe.solvers.opensees.language import language_of
from blast2fe.text import ascii_line

_ELEMENTS = {
    "tri3": "ASDShellT3", "quad4": "ShellMITC4", "tet4": "FourNodeTetrahedron",
    "pyramid5": "stdBrick", "wedge6": "stdBrick", "hex8": "stdBrick", "hex20": "20NodeBrick",
}  # fmt: skip
_AS_BRICK = {"pyramid5": [0, 1, 2, 3, 4, 4, 4, 4], "wedge6": [0, 1, 2, 2, 3, 4, 5, 5]}


def mesh_file(job: IncludeJob, path: Path) -> Content:
    """Nodes and elements. Each part uses the section or nDMaterial whose tag is the part's id."""
    mesh, labels = job.skin.mesh, job.labels
    freedoms = _freedoms(mesh, path)
    parts = mesh_parts(labels, lambda block: "section" if block.is_shell else "nDMaterial")
    width = len(str(max(labels.nodes.max(), labels.elements.max())))
    points = Real(mesh.points, 19)
    bulk = {"nodes": blocks(Int(labels.nodes, width), points, Int(abs(freedoms), 1), separator=" ")}
    groups: list[dict[str, object]] = []
    for part in parts:
        for block, ids, nodes in part.elements:
            key, columns = f"elements_{len(groups)}", _AS_BRICK.get(block.shape, slice(None))
            bulk[key] = blocks(Int(ids, width), Int(nodes[:, columns], width), separator=" ")
            groups.append({"element": _ELEMENTS[block.shape], "tag": part.id, "rows": f"\0{key}\0"})
    notes = [
        "Nodes, shells and solids alone. Run this after `model basic -ndm 3`, and then add the supports.",
        "First define these, with their densities:",
        *(f"{part.section} {part.id}, for {ascii_line(part.name) or f'part {part.id}'}" for part in parts),
    ]
    if unused := np.count_nonzero(freedoms < 0):
        notes.append(f"{unused:,} nodes are in none of these elements: connect them or fix them.")
    language = language_of(path)
    return job.fill(f"mesh.{language}.j2", bulk, header=job.options.header("#", notes), groups=groups)


def _freedoms(mesh: UserMesh, path: Path) -> np.ndarray:
    """Each node's degrees of freedom, negative for one in no element. What OpenSees lacks is refused."""
    freedoms = np.full(len(mesh.points), -6 if any(block.is_shell for block in mesh.blocks) else -3)
    for block in mesh.blocks:
        if block.shape not in _ELEMENTS:
            # Measured in 3.7.1, on one element.
            why = "'s TenNodeTetrahedron has a sixth of the true mass and stiffness"
            why = why if block.shape == "tet10" else f" has no {block.kind} of {block.nodes.shape[1]} nodes"
            raise UnsupportedError(
                f"{path}: OpenSees{why}, so element {block.ids[0]} cannot be written; mesh the model with "
                "linear elements, or choose another solver"
            )
        wanted = 6 if block.is_shell else 3
        if (freedoms[block.nodes] == 9 - wanted).any():
            raise UnsupportedError(
                f"{path}: shells and solids share nodes, and in OpenSees they need 6 and 3 degrees of "
                "freedom; model the structure with one kind, or choose another solver"
            )
        freedoms[block.nodes] = wanted
    return freedoms
