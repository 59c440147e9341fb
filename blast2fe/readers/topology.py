"""Normalising elements: collapsed ones get their true shape, and solids are turned right side out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.readers.ids import rows_by_value
from blast2fe.readers.shapes import EDGES, NODE_COUNTS, corner_count, face_corners, family
from blast2fe.readers.usermesh import ElementBlock

_MIRRORED = {
    "tet": (0, 2, 1, 3),
    "pyramid": (0, 3, 2, 1, 4),
    "wedge": (3, 4, 5, 0, 1, 2),
    "hex": (4, 5, 6, 7, 0, 1, 2, 3),
}
_SMALLER = {
    False: {3: "tri3", 4: "tet4", 5: "pyramid5", 6: "wedge6"},
    True: {3: "tri6", 4: "tet10", 5: "pyramid13", 6: "wedge15"},
}
_SAMPLE = 4_000
_CHUNK = 20_000

# A new shape, the old columns that make it, and the old face that each of its faces was.
Recipe = tuple[str, list[int], list[int]]


def subset(block: ElementBlock, chosen: Ints | Bools) -> ElementBlock:
    return replace(block, ids=block.ids[chosen], nodes=block.nodes[chosen], parts=block.parts[chosen])


def true_shapes(block: ElementBlock) -> Iterator[ElementBlock | int]:
    """The block split by the shape left where corners coincide; a count for those with nothing left."""
    collapsed = np.zeros(len(block), np.uint16)
    for start in range(0, len(block), _CHUNK):
        nodes = block.nodes[start : start + _CHUNK]
        for bit, (a, b) in enumerate(EDGES[family(block.shape)]):
            collapsed[start : start + _CHUNK] |= (nodes[:, a] == nodes[:, b]) * np.uint16(1 << bit)
    if not collapsed.any():
        yield block
        return
    for pattern, rows in rows_by_value(collapsed).items():
        labels = _corner_labels(block.shape, pattern)
        if len(set(labels)) < (3 if block.is_shell else 4):
            yield len(rows)
        else:
            recipe = _collapse(block.shape, labels) if pattern else None
            yield _remade(subset(block, rows), recipe) if recipe else subset(block, rows)


def inside_out(block: ElementBlock, points: Floats, check_all: bool) -> Bools:
    """Which solids have a negative volume. A large block is searched only if a sample holds one."""
    step = 1 if check_all or len(block) <= _CHUNK else len(block) // _SAMPLE
    if block.is_shell or (step > 1 and (_volumes(block.shape, block.nodes[::step], points) >= 0).all()):
        return np.zeros(len(block), bool)
    chunks = (block.nodes[start : start + _CHUNK] for start in range(0, len(block), _CHUNK))
    return np.concatenate([_volumes(block.shape, nodes, points) < 0 for nodes in chunks])


def turned_over(block: ElementBlock) -> ElementBlock:
    """The same solids with their nodes in mirror order."""
    labels = range(corner_count(block.shape))
    return _remade(block, _recipe(block.shape, labels, block.shape, _MIRRORED[family(block.shape)]))


def with_midsides_in_order(block: ElementBlock, points: Floats) -> ElementBlock:
    """The block with its midside nodes in Abaqus's order, judged by position, since formats differ."""
    corners = corner_count(block.shape)
    if corners == NODE_COUNTS[block.shape]:
        return block
    sample = points[block.nodes[:: len(block) // 50 + 1]]
    middles = sample[:, EDGES[family(block.shape)]].mean(axis=2)
    distances = np.linalg.norm(middles[:, :, None] - sample[:, None, corners:], axis=3).sum(axis=0)
    nearest = distances.argmin(axis=1).tolist()
    if nearest == sorted(nearest) or len(set(nearest)) < len(nearest):
        return block
    return replace(block, nodes=block.nodes[:, [*range(corners), *(corners + at for at in nearest)]])


def _volumes(shape: str, nodes: Ints, points: Floats) -> Floats:
    """Each solid's volume times 24 by the divergence theorem, with rounding errors cut to zero."""
    local = points[nodes[:, : corner_count(shape)].T] - points[nodes[:, 0]]
    volumes = np.zeros(len(nodes))
    for a, b, c, d in (local[list(face)] for face in face_corners(shape)):
        volumes += np.einsum("ij,ij->i", a + b + c + d, np.cross(c - a, d - b))
    return np.where(abs(volumes) > 1e-9 * abs(local).max(axis=(0, 2)) ** 3, volumes, 0)


def _corner_labels(shape: str, pattern: int) -> tuple[int, ...]:
    """For each corner, the first corner that it coincides with."""
    labels = list(range(corner_count(shape)))
    for bit, (a, b) in enumerate(EDGES[family(shape)]):
        if pattern >> bit & 1:
            low, high = sorted((labels[a], labels[b]))
            labels = [low if label == high else label for label in labels]
    return tuple(labels)


def _loops(shape: str, labels: Sequence[int]) -> list[frozenset[tuple[int, int]]]:
    """Each face as its directed edges, which are the same whichever corner it starts from."""
    faces = ([labels[corner] for corner in face] for face in face_corners(shape))
    return [
        frozenset((a, b) for a, b in zip(face, face[1:] + face[:1], strict=True) if a != b) for face in faces
    ]


@cache
def _collapse(shape: str, labels: tuple[int, ...]) -> Recipe | None:
    """The order of the distinct corners that gives a smaller shape the same faces, if there is one."""
    distinct = sorted(set(labels))
    smaller = _SMALLER[NODE_COUNTS[shape] > len(labels)].get(len(distinct))
    if smaller is None:
        return None
    faces = {loop for loop in _loops(shape, labels) if len(loop) > 2}
    order = next((order for order in permutations(distinct) if set(_loops(smaller, order)) == faces), None)
    return _recipe(shape, labels, smaller, order) if order else None


def _recipe(shape: str, labels: Sequence[int], new_shape: str, order: Sequence[int]) -> Recipe:
    columns = list(order)
    if NODE_COUNTS[new_shape] > len(order):
        edges = [{labels[a], labels[b]} for a, b in EDGES[family(shape)]]
        columns += [len(labels) + edges.index({order[a], order[b]}) for a, b in EDGES[family(new_shape)]]
    old = [{labels[corner] for corner in face} for face in face_corners(shape)]
    faces = [old.index({order[corner] for corner in face}) for face in face_corners(new_shape)]
    return new_shape, columns, faces


def _remade(block: ElementBlock, recipe: Recipe) -> ElementBlock:
    shape, columns, faces = recipe
    numbers = tuple(block.face_numbers[face] for face in faces)
    return replace(block, shape=shape, nodes=block.nodes[:, columns], collapsed_faces=numbers)
