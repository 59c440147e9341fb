"""The user's mesh under the ids that the loads use, as flat Abaqus input, which most preprocessors import."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count
from pathlib import Path

from blast2fe.arrays import Ints
from blast2fe.errors import UnsupportedError
from blast2fe.readers import ElementBlock, UserMesh
from blast2fe.solvers.cards import Bytes, Int, Real, blocks
from blast2fe.solvers.include.job import Content, IncludeJob
from blast2fe.solvers.include.mesh_parts import MeshPart, mesh_parts
from blast2fe.solvers.protocol import IncludeFormat
from blast2fe.text import identifier

_TYPES = {
    "tri3": "S3", "quad4": "S4", "tri6": "S6", "quad8": "S8R",
    "tet4": "C3D4", "pyramid5": "C3D5", "wedge6": "C3D6", "hex8": "C3D8",
    "tet10": "C3D10", "pyramid13": "C3D13", "wedge15": "C3D15", "hex20": "C3D20",
}  # fmt: skip
_NOTE = "Nodes, shells and solids alone. Sections, materials, supports and other elements are yours to add."


def mesh_file(job: IncludeJob, path: Path) -> Content:
    """The flat mesh, unless it has an element that the job's solver lacks."""
    solver_format = job.labels.format
    for block in job.skin.mesh.blocks:
        if solver_format.mesh_format == "abaqus" and solver_format.element_types.get(block.shape) == "":
            raise UnsupportedError(
                f"{path}: {job.labels.solver} has no {block.kind} of {block.nodes.shape[1]} nodes, such as "
                f"element {block.ids[0]}; mesh the model without them"
            )
    return flat_mesh(job)


def flat_mesh(job: IncludeJob) -> Content:
    mesh, labels = job.skin.mesh, job.labels
    width = len(str(max(labels.nodes.max(), labels.elements.max())))
    bulk = {"nodes": blocks(Int(labels.nodes, width), Real(mesh.points, 19), separator=", ")}
    parts = mesh_parts(labels, lambda block: "shells" if block.is_shell else "solids")
    names, unions = _set_names(parts)
    groups: list[dict[str, str]] = []
    for part, name in zip(parts, names, strict=True):
        for block, ids, nodes in part.elements:
            key = f"elements_{len(groups)}"
            bulk[key] = _element_rows(ids, nodes, width)
            groups.append({"type": _type(mesh, block, labels.format), "set": name, "rows": f"\0{key}\0"})
    header = job.options.header("**", [_NOTE])
    return job.fill("mesh.inp.j2", bulk, header=header, groups=groups, unions=unions)


def _set_names(parts: list[MeshPart]) -> tuple[list[str], dict[str, list[str]]]:
    """Each part's element set; and the sets of sets by which an instance or a part's number is known too."""
    general = [identifier(p.instance or (f"part_{p.own_id}" if p.own_id else "elements")) for p in parts]
    names: list[str] = []
    members = defaultdict(list)
    for part, other in zip(parts, general, strict=True):
        members[other].append(part)
    taken = {name.upper() for name in general}
    unions = defaultdict(list)
    for part, other in zip(parts, general, strict=True):
        wanted = identifier(part.name) if part.name else other
        if wanted.upper() == other.upper() and len(members[other]) == 1:
            names.append(other)
            continue
        if part.divided or wanted.upper() in taken:
            wanted = f"{wanted}_{part.section}"
        choices = chain([wanted], (f"{wanted}_{number}" for number in count(2)))
        names.append(next(name for name in choices if name.upper() not in taken))
        taken.add(names[-1].upper())
        unions[other].append(names[-1])
    return names, unions


def _type(mesh: UserMesh, block: ElementBlock, solver_format: IncludeFormat) -> str:
    if mesh.format == "abaqus" and not block.collapsed_faces and block.shape != "tri3":
        return identifier(block.solver_type)
    return solver_format.element_types.get(block.shape) or _TYPES[block.shape]


def _element_rows(ids: Ints, nodes: Ints, width: int) -> Iterator[Bytes]:
    # A line holds at most 16 numbers.
    rest: list[Int | str] = [",\n", Int(nodes[:, 15:], width)] if nodes.shape[1] > 15 else []
    return blocks(Int(ids, width), Int(nodes[:, :15], width), *rest, separator=", ")
