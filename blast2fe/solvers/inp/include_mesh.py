"""The user's mesh under the ids that the loads use, as flat Abaqus input, which most preprocessors import."""

from collections.abc import Iterator

from blast2fe.arrays import Ints
from blast2fe.readers import ElementBlock, UserMesh
from blast2fe.readers.ids import rows_by_value
from blast2fe.solvers.cards import Bytes, Int, Real, blocks
from blast2fe.solvers.include.job import Content, IncludeJob
from blast2fe.solvers.protocol import IncludeFormat
from blast2fe.text import identifier

_TYPES = {
    "tri3": "S3", "quad4": "S4", "tri6": "S6", "quad8": "S8R",
    "tet4": "C3D4", "pyramid5": "C3D5", "wedge6": "C3D6", "hex8": "C3D8",
    "tet10": "C3D10", "pyramid13": "C3D13", "wedge15": "C3D15", "hex20": "C3D20",
}  # fmt: skip
_NOTE = "Nodes, shells and solids alone. Sections, materials, supports and other elements are yours to add."


def flat_mesh(job: IncludeJob) -> Content:
    mesh, labels = job.skin.mesh, job.labels
    width = len(str(max(labels.nodes.max(), labels.elements.max())))
    bulk = {"nodes": blocks(Int(labels.nodes, width), Real(mesh.points, 19), separator=", ")}
    groups: list[dict[str, str]] = []
    for block, start in zip(mesh.blocks, mesh.block_starts[:-1], strict=True):
        for part, rows in rows_by_value(block.parts).items():
            key = f"elements_{len(groups)}"
            bulk[key] = _element_rows(labels.elements[start + rows], labels.nodes[block.nodes[rows]], width)
            name = mesh.instances[block.instance] or (f"part_{part}" if part else "elements")
            groups.append(
                {"type": _type(mesh, block, labels.format), "set": identifier(name), "rows": f"\0{key}\0"}
            )
    return job.fill("mesh.inp.j2", bulk, header=job.options.header("**", [_NOTE]), groups=groups)


def _type(mesh: UserMesh, block: ElementBlock, solver_format: IncludeFormat) -> str:
    if mesh.format == "abaqus" and not block.collapsed_faces and block.shape != "tri3":
        return identifier(block.solver_type)
    return solver_format.element_types.get(block.shape, _TYPES[block.shape])


def _element_rows(ids: Ints, nodes: Ints, width: int) -> Iterator[Bytes]:
    # A line holds at most 16 numbers.
    rest: list[Int | str] = [",\n", Int(nodes[:, 15:], width)] if nodes.shape[1] > 15 else []
    return blocks(Int(ids, width), Int(nodes[:, :15], width), *rest, separator=", ")
