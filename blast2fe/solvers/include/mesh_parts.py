"""A user's mesh divided into the parts that a written copy has, each of which can take one section."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.readers import ElementBlock, UserMesh
from blast2fe.readers.ids import rows_by_value
from blast2fe.solvers.include.labels import Labels


class PartElements(NamedTuple):
    """Those of a block's elements that are in one part, under the ids to write."""

    block: ElementBlock
    ids: Ints
    nodes: Ints


@dataclass
class MeshPart:
    id: int  # the model's own, unless that is 0, too large or already taken
    name: str  # the user's text, or empty
    own_id: int
    instance: str
    section: str
    elements: list[PartElements] = field(default_factory=list)
    divided: bool = False  # whether the model's part has elements of another section too


def mesh_parts(labels: Labels, section: Callable[[ElementBlock], str]) -> list[MeshPart]:
    """`section` names the kind of section that a block's elements need."""
    mesh = labels.mesh
    names, owners = _named_groups(mesh)
    parts: dict[tuple[int, int, int, str], MeshPart] = {}
    for block, start in zip(mesh.blocks, mesh.block_starts[:-1], strict=True):
        for own_id, own in rows_by_value(block.parts).items():
            for owner, within in rows_by_value(owners[start + own]).items():
                rows, instance = own[within], mesh.instances[block.instance]
                part = parts.setdefault(
                    (block.instance, own_id, owner, section(block)),
                    MeshPart(0, names[owner] or instance, own_id, instance, section(block)),
                )
                ids, nodes = labels.elements[start + rows], labels.nodes[block.nodes[rows]]
                part.elements.append(PartElements(block, ids, nodes))
    sections = Counter(key[:3] for key in parts)
    usable = {part.own_id for part in parts.values() if 0 < part.own_id <= labels.format.largest_id}
    spare = count(max(usable, default=0) + 1)
    for key, part in parts.items():
        part.id, part.divided = part.own_id if part.own_id in usable else next(spare), sections[key[:3]] > 1
        usable.discard(part.own_id)
    return sorted(parts.values(), key=lambda part: part.id)


def _named_groups(mesh: UserMesh) -> tuple[list[str], Ints]:
    """Names, and each element's place among them. Without parts, sets that do not overlap stand for them."""
    groups = mesh.parts or mesh.element_sets
    owners = np.zeros(mesh.element_count, np.int64)
    for number, group in enumerate(groups, 1):
        owners[group.rows] = number
    if not mesh.parts and np.count_nonzero(owners) < sum(len(group.rows) for group in groups):
        owners[:] = 0
    return ["", *(group.name.strip() for group in groups)], owners
