"""The user's mesh under the ids that the loads use, as LS-DYNA keywords."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import UnsupportedError
from blast2fe.readers import ElementBlock
from blast2fe.solvers.cards import Bytes, Int, Real, blocks, real
from blast2fe.solvers.include.job import Content, IncludeJob
from blast2fe.solvers.include.mesh_parts import PartElements, mesh_parts
from blast2fe.text import ascii_line

# The section that each shape needs, and its nodes on the card where they are not simply in order.
_SECTIONS = {
    "tri3": "*SECTION_SHELL", "quad4": "*SECTION_SHELL",
    "tri6": "*SECTION_SHELL with ELFORM 24", "quad8": "*SECTION_SHELL with ELFORM 23",
    "tet4": "*SECTION_SOLID", "pyramid5": "*SECTION_SOLID",
    "wedge6": "*SECTION_SOLID", "hex8": "*SECTION_SOLID",
    "tet10": "*SECTION_SOLID with ELFORM 16", "hex20": "*SECTION_SOLID with ELFORM 23",
}  # fmt: skip
_COLUMNS = {
    "tri3": [0, 1, 2, 2],
    "tri6": [0, 1, 2, 2, 3, 4, 5, 5],
    "tet4": [0, 1, 2, 3, 3, 3, 3, 3],
    "pyramid5": [0, 1, 2, 3, 4, 4, 4, 4],
    "wedge6": [1, 0, 3, 4, 2, 2, 5, 5],
}
_THICK_WEDGE = [0, 1, 2, 2, 3, 4, 5, 5]


def mesh_file(job: IncludeJob, path: Path) -> Content:
    """*NODE, *ELEMENT and, unless the model is already LS-DYNA's and has its own, *PART."""
    mesh, labels = job.skin.mesh, job.labels
    for block in mesh.blocks:
        if block.shape not in _SECTIONS:
            raise UnsupportedError(
                f"{path}: LS-DYNA has no element of {block.nodes.shape[1]} nodes like element "
                f"{block.ids[0]}; mesh the model with linear elements, or write the mesh as .inp"
            )
    parts = mesh_parts(
        labels, lambda block: "*SECTION_TSHELL" if _is_thick(block) else _SECTIONS[block.shape]
    )
    long = (
        mesh.field_format == "long" or max(labels.nodes.max(), labels.elements.max(), parts[-1].id) >= 10**8
    )
    long_nodes = long or _needs_long_reals(mesh.points)
    widths = (20, 20) if long_nodes else (8, 16)
    bulk = {"nodes": blocks(Int(labels.nodes, widths[0]), Real(mesh.points, widths[1]))}
    groups: list[dict[str, str]] = []
    for part in parts:
        for elements in part.elements:
            key = f"elements_{len(groups)}"
            bulk[key] = _element_rows(elements, part.id, 20 if long else 8)
            groups.append({"keyword": _keyword(elements.block), "rows": f"\0{key}\0"})
    own_parts = {part.id for part in parts if mesh.format == "lsdyna" and part.id == part.own_id}
    notes = ["Nodes, shells and solids alone. Supports and other elements are yours to add."]
    notes += ["The model's own *PART cards are not repeated."] * bool(own_parts)
    notes += ["Define a section and a material with the id of each *PART below."] * (
        len(own_parts) < len(parts)
    )
    return job.fill(
        "mesh.k.j2",
        bulk,
        header=job.options.header("$", notes),
        # A title that started with a star or a dollar would be a keyword or a comment.
        parts=[
            {
                "id": part.id,
                "title": ascii_line(part.name).lstrip("*$ ")[:70] or f"part {part.id}",
                "section": part.section,
            }
            for part in parts
            if part.id not in own_parts
        ],
        groups=groups,
        long=long,
        long_nodes=long_nodes,
    )


def _is_thick(block: ElementBlock) -> bool:
    return block.thick_shell and block.shape in ("hex8", "wedge6")


def _keyword(block: ElementBlock) -> str:
    if block.is_shell or _is_thick(block):
        return "*ELEMENT_SHELL" if block.is_shell else "*ELEMENT_TSHELL"
    return "*ELEMENT_SOLID_H20" if block.shape == "hex20" else "*ELEMENT_SOLID"


def _needs_long_reals(points: Floats) -> bool:
    """Whether 16 columns would keep fewer than 12 digits of a coordinate, as where it has an exponent."""
    sizes = abs(points)
    doubtful = np.unique(points[((sizes > 0) & (sizes < 0.1)) | (sizes > 1e12)]).tolist()
    return any(abs(float(real(value, 16)) / value - 1) > 5e-12 for value in doubtful)


def _element_rows(elements: PartElements, part: int, width: int) -> Iterator[Bytes]:
    block, ids, nodes = elements
    columns = _THICK_WEDGE if _is_thick(block) and block.shape == "wedge6" else _COLUMNS.get(block.shape)
    nodes = nodes[:, columns] if columns else nodes
    if nodes.shape[1] <= 8:
        return blocks(Int(ids, width), Int(part, width), Int(nodes, width))
    cards: list[Int | str] = []
    for first in range(0, nodes.shape[1], 10):
        cards += ["\n", Int(nodes[:, first : first + 10], width)]
    return blocks(Int(ids, width), Int(part, width), *cards)
