"""What the meshes that blast2fe makes of a user's geometry have in common."""

from collections.abc import Iterator

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.notices import Notice
from blast2fe.readers.shapes import face_corners
from blast2fe.readers.usermesh import ElementBlock, UserMesh

_WORDS = {
    "quad4": "quadrilaterals",
    "tri3": "triangles",
    "tet4": "four-node tetrahedra",
    "tet10": "ten-node tetrahedra",
}


def shell_blocks(faces: Ints, parts: Ints) -> Iterator[ElementBlock]:
    """Blocks numbered from 1, of faces that list their quadrilaterals first."""
    ids, quads = np.arange(1, len(faces) + 1), np.count_nonzero(faces[:, 2] != faces[:, 3])
    for shape, rows, width in (("quad4", slice(quads), 4), ("tri3", slice(quads, None), 3)):
        if len(ids[rows]):
            yield ElementBlock(shape, ids[rows], faces[rows, :width].astype(np.int32), parts[rows], shape)


def shell_corners(mesh: UserMesh) -> Ints:
    """The four corners of each element of a surface. A triangle repeats its third."""
    return np.vstack([block.nodes[:, face_corners(block.shape)[0]] for block in mesh.blocks])


def face_kinds(mesh: UserMesh, others: list[Ints]) -> Ints:
    """A number for each face, shared by those that are in the same parts, sets and `others`."""
    kinds: Ints = np.unique(mesh.element_parts, return_inverse=True)[1].astype(np.int64)
    unused, layers = len(kinds), [layer.rows for layer in mesh.layers]
    for rows in [*(group.rows for group in (*mesh.parts, *mesh.element_sets)), *layers, *others]:
        distinct, same = np.unique(kinds[rows], return_inverse=True)
        kinds[rows], unused = unused + same, unused + len(distinct)
    return kinds


def described(mesh: UserMesh) -> str:
    """Such as "96 quadrilaterals and 4 triangles"."""
    *first, last = (f"{len(block):,} {_WORDS[block.shape]}" for block in mesh.blocks)
    return f"{', '.join(first)} and {last}" if first else last


def components(count: int, first: Ints, second: Ints) -> Ints:
    """A label for each of `count` things, which is the same for those that a chain of pairs links."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(first), bool), (first, second)), shape=(count, count))
    labels: Ints = connected_components(links, directed=False)[1]
    return labels


def piece_notices(mesh: UserMesh, cause: str) -> list[Notice]:
    """A notice if the mesh is not one connected piece. `cause` is a sentence on what is not joined."""
    first = np.concatenate([block.nodes[:, 0].repeat(block.nodes.shape[1]) for block in mesh.blocks])
    others = np.concatenate([block.nodes.ravel() for block in mesh.blocks])
    count = len(np.unique(components(len(mesh.points), first, others)))
    text = f"The mesh is in {count:,} pieces that share no node, so a solver moves each on its own. {cause}"
    return [Notice("geometry-in-pieces", text)] if count > 1 else []
