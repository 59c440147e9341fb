"""Mesh arrays. Connectivity holds row numbers into `points`; ids are only for decks."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.errors import InputError
from blast2fe.model import mesh_input
from blast2fe.model.element_shapes import reversed_faces
from blast2fe.model.mesh_input import Connectivity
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
    """The elements of one part. `shape` is "line2", "quad4" or "hex8".

    A "quad4" that repeats its third node is a triangle.
    """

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

    def __getitem__(self, chosen: Bools | Ints) -> "Faces":
        return Faces(self.corners[chosen], self.element[chosen], self.side[chosen])

    @staticmethod
    def join(groups: "list[Faces]") -> "Faces":
        fields = zip(*((faces.corners, faces.element, faces.side) for faces in groups), strict=True)
        return Faces(*map(np.concatenate, fields))

    def centres(self, points: Floats) -> Floats:
        centres: Floats = points[self.corners].mean(axis=1)
        return centres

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
    """Nodes and elements, with named node sets and surfaces.

    Make one with `Mesh.of_shells` or `Mesh.of_solids`. Then name the faces to load with `add_surface`,
    and the nodes to hold with `add_node_set`.

    Parameters
    ----------
    points : array of shape (n, 3)
        Node coordinates (m), with z up. Node `i`, counted from 0, has the id `i + 1` in every deck.
    blocks : list of Block
        The elements of each part.
    node_sets : dict
        Node indices, by name.
    surfaces : dict
        Element faces, by name.

    Examples
    --------
    >>> from blast2fe import Mesh
    >>> mesh = Mesh.of_shells([(0, 0, 0), (2, 0, 0), (2, 1, 0), (0, 1, 0)], [(0, 1, 2, 3)])
    >>> mesh.element_count, mesh.nearest_node((2, 1, 0))
    (1, 2)
    """

    points: Floats
    blocks: list[Block] = field(default_factory=list)
    node_sets: dict[str, Ints] = field(default_factory=dict)
    surfaces: dict[str, Faces] = field(default_factory=dict)

    @classmethod
    def of_shells(cls, points: ArrayLike, faces: Connectivity, part: str = "shells") -> "Mesh":
        """A mesh of quadrilateral and triangular shells.

        Parameters
        ----------
        points : array of shape (n, 3)
            Node coordinates (m), with z up.
        faces : rows of 3 or 4 integers
            Each shell's corners, as indices of `points` from 0, in order round its edge. Either sense will
            do: it has no effect on the loads. Row `i` becomes element `i + 1`.
        part : str
            The part's name, which is its key in `Model.sections`.

        Returns
        -------
        Mesh

        Raises
        ------
        InputError
            For an index out of range, a misshapen or repeated face, or two nodes at one place.

        Examples
        --------
        >>> from blast2fe import Mesh
        >>> points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (2, 0, 0)]
        >>> Mesh.of_shells(points, [(0, 1, 2, 3), (1, 4, 2)]).element_count
        2
        """
        mesh = cls(mesh_input.as_points(points))
        mesh.add_shells(part, faces)
        return mesh

    @classmethod
    def of_solids(cls, points: ArrayLike, hexahedra: Connectivity, part: str = "solids") -> "Mesh":
        """A mesh of eight-node hexahedra.

        Parameters
        ----------
        points : array of shape (n, 3)
            Node coordinates (m), with z up.
        hexahedra : rows of 8 integers
            Indices of `points` from 0, in the order of Abaqus, LS-DYNA and VTK: one face's corners
            anticlockwise as seen from the opposite face, then that face's. Row `i` becomes element `i + 1`.
        part : str
            The part's name, which is its key in `Model.sections`.

        Returns
        -------
        Mesh

        Raises
        ------
        InputError
            For an index out of range, an inverted or repeated element, or two nodes at one place.

        Examples
        --------
        >>> from blast2fe import Mesh
        >>> points = [(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]]
        >>> Mesh.of_solids(points, [range(8)]).element_count
        1
        """
        mesh = cls(mesh_input.as_points(points))
        mesh.add_solids(part, hexahedra)
        return mesh

    def add_shells(self, part: str, faces: Connectivity) -> None:
        """Add a part of shells on this mesh's points. The arguments are those of `of_shells`."""
        mesh_input.check_name(part)
        nodes = mesh_input.as_faces(faces, len(self.points))
        mesh_input.check_elements("faces", self.points, nodes)
        self.add_block(part, "quad4", nodes)

    def add_solids(self, part: str, hexahedra: Connectivity) -> None:
        """Add a part of hexahedra on this mesh's points. The arguments are those of `of_solids`."""
        mesh_input.check_name(part)
        nodes = mesh_input.as_hexahedra(hexahedra, len(self.points))
        mesh_input.check_elements("hexahedra", self.points, nodes)
        self.add_block(part, "hex8", nodes)

    def add_node_set(self, name: str, nodes: ArrayLike) -> None:
        """Name some nodes, for a `Support`, a `Force` or a recorded reaction.

        Parameters
        ----------
        name : str
            Letters, digits and underscores.
        nodes : integers or booleans
            Indices of `points` from 0, or one boolean for each point.

        Examples
        --------
        >>> from blast2fe import Mesh
        >>> mesh = Mesh.of_shells([(0, 0, 0), (0, 2, 0), (0, 2, 3), (0, 0, 3)], [(0, 1, 2, 3)])
        >>> mesh.add_node_set("base", mesh.points[:, 2] == 0)
        >>> mesh.node_sets["base"].tolist()
        [0, 1]
        """
        mesh_input.check_name(name)
        if name in self.node_sets:
            raise InputError(f"the mesh already has a node set {name!r}; choose another name")
        chosen = np.asarray(nodes)
        if chosen.dtype == bool and chosen.shape == (len(self.points),):
            chosen = np.flatnonzero(chosen)
        self.node_sets[name] = np.unique(
            mesh_input.as_indices(f"node set {name!r}", chosen, len(self.points))
        )

    def add_surface(
        self,
        name: str,
        faces: Connectivity,
        *,
        direction: ArrayLike | None = None,
        towards: ArrayLike | None = None,
        away_from: ArrayLike | None = None,
    ) -> None:
        """Name some faces for a `Pressure`, and say which way a positive pressure pushes them.

        A pressure always acts normal to each face. A shell has two sides, so give exactly one of
        `direction`, `towards` and `away_from` to choose between them; the order of its corners plays no
        part. A solid is always pushed inward, so it needs none of them, but one that is given must agree.

        Parameters
        ----------
        name : str
            Letters, digits and underscores.
        faces : rows of 3 or 4 integers
            The corner nodes, in any order, of shells or of solids' outer faces.
        direction : (x, y, z), optional
            Roughly the way that the faces are pushed: `(0, 0, -1)` for a blast on top of a roof.
        towards : (x, y, z), optional
            A point (m) that they are pushed towards, such as the middle of a building loaded from outside.
        away_from : (x, y, z), optional
            A point (m) that they are pushed away from, such as a charge in a room.

        Raises
        ------
        InputError
            If a face is not in the mesh, if its loaded side is unclear, or if two neighbouring faces would
            be loaded on opposite sides.

        Examples
        --------
        >>> from blast2fe import Mesh
        >>> mesh = Mesh.of_shells([(0, 0, 3), (2, 0, 3), (2, 1, 3), (0, 1, 3)], [(0, 1, 2, 3)])
        >>> mesh.add_surface("roof", [(0, 1, 2, 3)], direction=(0, 0, -1))
        >>> len(mesh.surfaces["roof"])
        1
        """
        mesh_input.check_name(name)
        if name in self.surfaces:
            raise InputError(f"the mesh already has a surface {name!r}; choose another name")
        known = self._loadable_faces()
        found = known[mesh_input.find_faces(mesh_input.as_faces(faces, len(self.points)), known.corners)]
        on_shells = found.side == POSITIVE_SIDE
        ways = {"direction": direction, "towards": towards, "away_from": away_from}
        given = {key: mesh_input.as_vector(key, way) for key, way in ways.items() if way is not None}
        if len(given) > 1 or (on_shells.any() and not given):
            raise InputError(
                f"surface {name!r}: say which way a positive pressure pushes it, with exactly one of "
                "direction=(x, y, z), towards=point and away_from=point"
            )
        for key, vector in given.items():
            centres = found.centres(self.points)
            pushes = {"direction": vector, "towards": vector - centres, "away_from": centres - vector}[key]
            behind = mesh_input.along_normals(key, pushes, found.area_vectors(self.points))
            if len(pulled := np.flatnonzero(behind & ~on_shells)):
                raise InputError(
                    f"{key}: would pull face {pulled[0]} out of its solid, but a pressure pushes inward; "
                    "choose the faces on the other side"
                )
            corners = np.where(behind[:, None], reversed_faces(found.corners), found.corners)
            found = Faces(corners, found.element, np.where(behind, NEGATIVE_SIDE, found.side))
            mesh_input.check_one_side(key, corners)
        self.surfaces[name] = found

    def _loadable_faces(self) -> Faces:
        """The shells' positive sides, then the solids' outer faces."""
        groups = [shell_faces(block) for block in self.blocks if block.shape == "quad4"]
        if solids := [block for block in self.blocks if block.shape == "hex8"]:
            groups.append(solid_skin(solids))
        if not groups:
            raise InputError("the mesh has no shells or solids to load; add them first")
        return Faces.join(groups)

    @property
    def element_count(self) -> int:
        """The number of elements in all parts."""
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
        """The elements of one part."""
        return next(block for block in self.blocks if block.part == part)

    def nearest_node(self, point: tuple[float, float, float]) -> int:
        """The index of the node nearest to a point (m)."""
        return int(np.argmin(((self.points - point) ** 2).sum(axis=1)))


def shell_faces(block: Block, side: int = POSITIVE_SIDE) -> Faces:
    """One side of every shell of a block."""
    corners = block.nodes if side == POSITIVE_SIDE else reversed_faces(block.nodes)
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
