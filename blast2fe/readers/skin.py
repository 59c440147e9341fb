"""The skin of a user's mesh: every shell, and every face of a solid that no other solid shares."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.readers.ids import NO_ROWS, joined
from blast2fe.readers.shapes import face_corners, face_midsides
from blast2fe.readers.usermesh import UserMesh

_BATCH = 2**13

# For each block: its nodes, its element rows and its table of faces.
Solids: TypeAlias = list[tuple[Ints, Ints, Ints]]


@dataclass(frozen=True, eq=False)
class Skin:
    """The faces of a mesh that a blast can reach, as `UserMesh.skin` returns them.

    Shells come first, wound as the file has them. The faces of solids follow, wound outwards.

    Attributes
    ----------
    mesh : UserMesh
        The mesh that they belong to.
    corners : ndarray, shape (n, 4)
        Each face's corners, as rows of `points`. A triangle repeats its third.
    elements : ndarray
        Each face's element, as a row of the mesh's `element_ids`.
    numbers : ndarray
        Each face's number on its solid, from 1 in Abaqus's order for the solid's true shape; 0 for a shell.
    doubled : ndarray
        The rows of solids that were left out because they have the same nodes as another.
    """

    mesh: UserMesh
    corners: Ints
    elements: Ints
    numbers: Ints
    doubled: Ints = field(default_factory=lambda: NO_ROWS)

    def __len__(self) -> int:
        return len(self.elements)

    @cached_property
    def is_shell(self) -> Bools:
        """Which faces are shells."""
        return np.equal(self.numbers, 0)

    @property
    def is_solid(self) -> Bools:
        """Which faces belong to solids."""
        return ~self.is_shell

    @property
    def points(self) -> Floats:
        """The coordinates of all the mesh's nodes, in the file's units."""
        return self.mesh.points

    @property
    def element_ids(self) -> Ints:
        """The id of each face's element."""
        return self.mesh.element_ids[self.elements]

    @property
    def part_ids(self) -> Ints:
        """The id of each face's part, or 0 in a format that does not number its parts."""
        return self.mesh.element_parts[self.elements]

    def blocks_of(self, faces: Ints) -> Ints:
        """The index in `mesh.blocks` of each face's block."""
        return np.searchsorted(self.mesh.block_starts, self.elements[faces], side="right") - 1

    def written_numbers(self, faces: Ints) -> Ints:
        """Each face's number n in Abaqus's Pn, on the element as written; 0 for a shell."""
        table = np.zeros((len(self.mesh.blocks), 7), np.int8)
        for row, block in zip(table, self.mesh.blocks, strict=True):
            row[1 : len(block.face_numbers) + 1] = block.face_numbers
        return table[self.blocks_of(faces), self.numbers[faces]]

    def midsides(self, faces: Ints) -> Ints | None:
        """Each face's midside nodes, or -1 on a linear face; None if the whole mesh is linear."""
        quadratic = [
            (index, block) for index, block in enumerate(self.mesh.blocks) if face_midsides(block.shape)
        ]
        if not quadratic:
            return None
        nodes, owners = np.full((len(faces), 4), -1), self.blocks_of(faces)
        for index, block in quadratic:
            own = faces[owners == index]
            columns = np.array(face_midsides(block.shape))[np.maximum(self.numbers[own] - 1, 0)]
            rows = self.elements[own] - self.mesh.block_starts[index]
            nodes[owners == index] = block.nodes[rows[:, None], columns]
        return nodes


def skin_of(mesh: UserMesh, ignored: Bools | None = None) -> Skin:
    """The skin of a mesh. `ignored` marks element rows to treat as empty space."""
    pieces: list[tuple[Ints, Ints, Ints]] = []
    solids = []
    for block, start in zip(mesh.blocks, mesh.block_starts[:-1], strict=True):
        kept = slice(None) if ignored is None else ~ignored[start : start + len(block)]
        nodes, rows = block.nodes[kept], np.arange(start, start + len(block), dtype=np.int32)[kept]
        faces = np.array(face_corners(block.shape))
        if block.is_shell:
            pieces.append((nodes.take(faces[0], axis=1), rows, np.zeros(len(rows), np.int8)))
        elif len(rows):
            solids.append((nodes, rows, faces))
    if solids:
        keys = _solid_face_keys(solids, node_marks(len(mesh.points)))
        if len(doubled := _doubled(solids, keys)):
            # A copy would hide every face of its twin, and leave a hole in the skin.
            ignored = np.zeros(mesh.element_count, bool) if ignored is None else ignored.copy()
            ignored[doubled] = True
            return replace(skin_of(mesh, ignored), doubled=doubled)
        pieces += _outer_faces(solids, keys)
    if not pieces:
        return Skin(mesh, NO_ROWS.reshape(0, 4), NO_ROWS, NO_ROWS)
    corners, elements, numbers = (joined(list(arrays)) for arrays in zip(*pieces, strict=True))
    return Skin(mesh, corners, elements, numbers)


def node_marks(count: int) -> Ints:
    """A fixed random 64-bit number for each node, from which faces are hashed."""
    return np.random.default_rng(0).integers(0, 2**64, count, np.uint64)


def face_keys(marks: Ints) -> Ints:
    """A hash of each face, from four rows of its corners' marks, whatever the corners' order.

    Different faces collide once in 2^64.
    """
    a, b, c, d = marks
    keys: Ints = a * (a != d) + b * (b != a) + c * (c != b) + d * (d != c)
    return keys


def _by_block(solids: Solids, values: np.ndarray) -> Iterator[np.ndarray]:
    """One value for every face, as views with a row for each face number and a column for each solid."""
    ends = np.cumsum([len(rows) * len(faces) for _, rows, faces in solids])
    for (_, _, faces), table in zip(solids, np.split(values, ends[:-1]), strict=True):
        yield table.reshape(len(faces), -1)


def _solid_face_keys(solids: Solids, marks: Ints) -> Ints:
    keys = np.empty(sum(len(rows) * len(faces) for _, rows, faces in solids), np.uint64)
    for (nodes, _, faces), table in zip(solids, _by_block(solids, keys), strict=True):
        for at in range(0, len(nodes), _BATCH):
            corners = marks.take(nodes[at : at + _BATCH, : faces.max() + 1].T)
            table[:, at : at + _BATCH] = [face_keys(corners[face]) for face in faces]
    return keys


def _doubled(solids: Solids, keys: Ints) -> Ints:
    """The rows of solids that have the same faces as an earlier one."""
    sums = joined([table.sum(axis=0) for table in _by_block(solids, keys)])
    if _lone(np.sort(sums)).all():
        return NO_ROWS
    return np.delete(joined([rows for _, rows, _ in solids]), np.unique(sums, return_index=True)[1])


def _outer_faces(solids: Solids, keys: Ints) -> Iterator[tuple[Ints, Ints, Ints]]:
    for (nodes, rows, faces), alone in zip(solids, _by_block(solids, _unmatched(keys)), strict=True):
        for number, (face, outer) in enumerate(zip(faces, alone, strict=True), 1):
            corners = _tidied(nodes[outer].take(face, axis=1))
            a, b, c, d = corners.T
            has_area = (a != b) & (a != c) & (b != c) & (b != d)
            yield corners[has_area], rows[outer][has_area], np.full(has_area.sum(), number, np.int8)


def _unmatched(keys: Ints) -> Bools:
    """Which keys occur only once.

    Sorting values is far quicker than sorting rows, so a sieve first discards most of the others.
    """
    ordered, shift = np.sort(keys), np.uint64(64 - min(len(keys).bit_length() + 1, 28))
    sieve = np.zeros(2 ** (64 - int(shift)), bool)
    sieve[(ordered[_lone(ordered)] >> shift).view(np.int64)] = True
    rows = np.flatnonzero(sieve[np.right_shift(keys, shift, out=ordered).view(np.int64)])
    rows = rows[np.argsort(keys[rows])]
    alone = np.zeros(len(keys), bool)
    alone[rows[_lone(keys[rows])]] = True
    return alone


def _lone(ordered: Ints) -> Bools:
    """Which of these sorted values occur only once."""
    differs = np.ones(len(ordered) + 1, bool)
    differs[1:-1] = ordered[1:] != ordered[:-1]
    return differs[1:] & differs[:-1]


def _tidied(corners: Ints) -> Ints:
    """The corners of collapsed faces, rotated so that it is the third that repeats."""
    for column in (0, 1, 3):
        odd = (corners[:, column] == corners[:, (column + 1) % 4]) & (corners[:, 2] != corners[:, 3])
        corners[odd] = np.roll(corners[odd], 2 - column, axis=1)
    return corners
