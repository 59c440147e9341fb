"""A user's mesh as it was read: their units, their ids and their names.

Arrays refer to nodes and elements by row. A node's row indexes `points`. An element's row counts through
`blocks` in order, so it indexes `element_ids` and `element_parts`.
"""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.meshing.readers.shapes import SHELL_SHAPES, face_corners
from blast2fe.notices import Notice


@dataclass(frozen=True, eq=False)
class ElementBlock:
    """Elements of one true shape and one solver type, in one instance."""

    shape: str  # a key of shapes.NODE_COUNTS; a collapsed hexahedron or quad has the shape that is left
    ids: Ints  # the user's labels: local to the instance, and in LS-DYNA to the kind
    nodes: Ints  # node rows, in Abaqus's order for `shape`; solids are right side out
    parts: Ints  # each element's part id, or 0
    solver_type: str = ""  # as the file has it: "ELEMENT_SHELL", "C3D8R", "CHEXA", "tetra10"
    thick_shell: bool = False
    instance: int = 0  # index into UserMesh.instances
    collapsed_faces: tuple[int, ...] = ()  # see `face_numbers`

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def is_shell(self) -> bool:
        return self.shape in SHELL_SHAPES

    @property
    def kind(self) -> str:
        return "shell" if self.is_shell else "thick shell" if self.thick_shell else "solid"

    @property
    def face_numbers(self) -> tuple[int, ...]:
        """For each of `shapes.face_corners(shape)`, the n of Abaqus's Pn on the element as written."""
        return self.collapsed_faces or tuple(range(1, len(face_corners(self.shape)) + 1))


@dataclass(frozen=True, eq=False)
class Group:
    """A part or a set. `rows` are element rows, or node rows for a node set."""

    name: str  # may be empty in LS-DYNA; "instance.set" for a set of an Abaqus part
    id: int | None
    rows: Ints
    kind: str = ""  # LS-DYNA numbers each kind of set apart: "node", "part", "shell", "solid", "tshell"


@dataclass(frozen=True, eq=False)
class SegmentSet:
    """Faces given by their nodes, wound as the user wrote them."""

    name: str
    id: int | None
    corners: Ints  # (n, 4) node rows; a triangle repeats its third


@dataclass(frozen=True, eq=False)
class Surface:
    """Faces given by element and side."""

    name: str
    elements: Ints  # element rows
    # A solid's entry of `face_numbers`; a shell's POSITIVE_SIDE or NEGATIVE_SIDE; or ANY_SIDE.
    sides: Ints


# A surface that names no side means every face of the element that lies on the skin.
ANY_SIDE = -2


@dataclass
class Taken:
    """What the model already uses, so that new ids and names can keep clear of it."""

    curves: set[int] = field(default_factory=set)  # with tables and functions, which share their ids
    sets: set[int] = field(default_factory=set)  # of every kind
    blasts: set[int] = field(default_factory=set)
    loads: set[int] = field(default_factory=set)  # the ids of *LOAD_..._ID cards
    names: set[str] = field(default_factory=set)  # in capitals: amplitudes, surfaces, sets and the rest


@dataclass
class Setup:
    """What a deck says of its own analysis that bears on a new load."""

    blast_loads: list[str] = field(default_factory=list)  # the place of each that it already holds
    end_time: float | None = None  # in the deck's unit; of the longest dynamic step, where it has steps


@dataclass(eq=False)
class UserMesh:
    format: str  # "lsdyna", "abaqus" (CalculiX too), "gmsh", "nastran", or meshio's name for it
    files: list[Path]  # every file read, the main one first
    points: Floats  # in the file's units, with instances and transformed includes in place
    node_ids: Ints  # the user's labels, local to the instance
    blocks: list[ElementBlock]
    instances: tuple[str, ...] = ("",)  # Abaqus instance names; the first, "", is for what is in none
    node_instances: Ints | None = None  # each node's index into `instances`; None when all are 0
    parts: list[Group] = field(default_factory=list)  # Abaqus: its instances
    element_sets: list[Group] = field(default_factory=list)
    node_sets: list[Group] = field(default_factory=list)
    segment_sets: list[SegmentSet] = field(default_factory=list)
    surfaces: list[Surface] = field(default_factory=list)
    taken: Taken = field(default_factory=Taken)
    setup: Setup = field(default_factory=Setup)
    field_format: str = "standard"  # LS-DYNA's *KEYWORD line: "standard", "i10" or "long"
    own_ids: bool = True  # False when the format has no ids, and rows are numbered from 1
    skipped: dict[str, int] = field(default_factory=dict)  # elements with no face to load: type, count
    warnings: list[Notice] = field(default_factory=list)  # some of them list `skipped`

    @property
    def element_count(self) -> int:
        return sum(map(len, self.blocks))

    @cached_property
    def block_starts(self) -> Ints:
        """The element row at which each block starts, and then the element count."""
        return np.cumsum([0, *map(len, self.blocks)])

    @cached_property
    def element_ids(self) -> Ints:
        return np.concatenate([block.ids for block in self.blocks])

    @cached_property
    def element_parts(self) -> Ints:
        return np.concatenate([block.parts for block in self.blocks])
