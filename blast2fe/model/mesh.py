"""Mesh arrays. Connectivity holds row numbers into `points`; ids are only for decks."""

from dataclasses import dataclass, field

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.model.nodal_areas import linear_areas

# The corners of each solid face, in Abaqus's face order, wound so that the right-hand normal points out.
SOLID_FACES = {
    "hex": ((0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)),
    "wedge": ((0, 2, 1, 1), (3, 4, 5, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)),
    "tet": ((0, 2, 1, 1), (0, 1, 3, 3), (1, 2, 3, 3), (2, 0, 3, 3)),
}
# `Faces.side` of a shell: the side that its normal points to, or the other one.
POSITIVE_SIDE = 0
NEGATIVE_SIDE = -1


@dataclass(frozen=True, eq=False)
class Block:
    """The elements of one part. `shape` is "line2", "quad4" or "hex8"."""

    part: str
    shape: str
    ids: Ints  # from 1, and unique over the whole mesh
    nodes: Ints  # one row an element, in Abaqus's node order


@dataclass(frozen=True, eq=False)
class Faces:
    """Element faces, wound so that the right-hand normal points at the air: pressure acts against it."""

    corners: Ints  # (n, 4); a triangle repeats its third corner
    element: Ints  # the owning element's id
    side: Ints  # a solid's face number from 1, or POSITIVE_SIDE or NEGATIVE_SIDE of a shell

    def __len__(self) -> int:
        return len(self.element)

    def __getitem__(self, chosen: np.ndarray) -> "Faces":
        return Faces(self.corners[chosen], self.element[chosen], self.side[chosen])

    @staticmethod
    def join(groups: "list[Faces]") -> "Faces":
        fields = zip(*((faces.corners, faces.element, faces.side) for faces in groups), strict=True)
        return Faces(*map(np.concatenate, fields))

    def centres(self, points: Floats) -> Floats:
        return points[self.corners].mean(axis=1)

    def area_vectors(self, points: Floats) -> Floats:
        """Each face's area times its unit normal."""
        a, b, c, d = (points[column] for column in self.corners.T)
        return np.cross(c - a, d - b) / 2

    def nodal_areas(self, points: Floats) -> tuple[Ints, Floats]:
        """The nodes, and the area vector that each carries: pressure p gives it the force -p times that."""
        shares = linear_areas(points[self.corners])
        nodes, rows = np.unique(self.corners, return_inverse=True)
        areas = np.zeros((len(nodes), 3))
        np.add.at(areas, rows.ravel(), shares.reshape(-1, 3))
        return nodes, areas


@dataclass(eq=False)
class Mesh:
    """Node `i` of `points` has the id `i + 1` in every deck. z points up."""

    points: Floats
    blocks: list[Block] = field(default_factory=list)
    node_sets: dict[str, Ints] = field(default_factory=dict)
    surfaces: dict[str, Faces] = field(default_factory=dict)

    @property
    def element_count(self) -> int:
        return sum(len(block.ids) for block in self.blocks)

    def add_points(self, points: Floats) -> Ints:
        """Append points and return their rows."""
        first = len(self.points)
        self.points = np.vstack([self.points, points])
        return np.arange(first, len(self.points))

    def add_block(self, part: str, shape: str, nodes: Ints) -> Block:
        """Append a part's elements, numbered on from the last."""
        block = Block(part, shape, self.element_count + 1 + np.arange(len(nodes)), np.asarray(nodes))
        self.blocks.append(block)
        return block

    def block(self, part: str) -> Block:
        return next(block for block in self.blocks if block.part == part)

    def nearest_node(self, point: tuple[float, float, float]) -> int:
        return int(np.argmin(((self.points - point) ** 2).sum(axis=1)))


def shell_faces(block: Block, side: int = POSITIVE_SIDE) -> Faces:
    """One side of every quadrilateral of a block."""
    corners = block.nodes if side == POSITIVE_SIDE else block.nodes[:, [0, 3, 2, 1]]
    return Faces(corners, block.ids, np.full(len(block.ids), side))


def solid_skin(blocks: list[Block]) -> Faces:
    """The faces of these hexahedra that no two of them share."""
    faces = Faces.join(
        [
            Faces(block.nodes[:, corners], block.ids, np.full(len(block.ids), number))
            for block in blocks
            for number, corners in enumerate(SOLID_FACES["hex"], 1)
        ]
    )
    _, first, counts = np.unique(
        np.sort(faces.corners, axis=1), axis=0, return_index=True, return_counts=True
    )
    return faces[np.sort(first[counts == 1])]
