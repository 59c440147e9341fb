"""A user's mesh as it was read: their units, their ids and their names.

Arrays refer to nodes and elements by row. A node's row indexes `points`. An element's row counts through
`blocks` in order, so it indexes `element_ids` and `element_parts`.
"""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.notices import Notice
from blast2fe.readers.shapes import SHELL_SHAPES, face_corners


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
class UsedIds:
    """What the model already uses, so that new ids and names can keep clear of it."""

    curves: set[int] = field(default_factory=set)  # with tables and functions, which share their ids
    sets: set[int] = field(default_factory=set)  # of every kind
    blasts: set[int] = field(default_factory=set)
    loads: set[int] = field(default_factory=set)  # the ids of *LOAD_..._ID cards
    names: set[str] = field(default_factory=set)  # in capitals: amplitudes, surfaces, sets and the rest


class DeclaredUnits(NamedTuple):
    """Units that a deck names. `sizes` has the size in SI of any of "length", "mass" and "time"."""

    where: str
    sizes: dict[str, float]
    text: str
    on_card: bool = True  # and not in a comment


class Pressure(NamedTuple):
    """One line of *DLOAD or *DSLOAD."""

    keyword: str
    target: str  # an element's number, a set or a surface, in capitals
    elements: Ints | None  # element rows; None for a set that could not be read
    label: str
    value: float  # at the end of its step, or NaN if that is not known; with `amplitude`, its magnitude
    amplitude: str  # one in total time, which later steps go on following
    by_number: bool  # whether it names one element, as an include does
    where: str


@dataclass
class AnalysisStep:
    """An Abaqus or CalculiX *STEP. Times are in the deck's unit."""

    where: str
    general: bool = True  # not a perturbation, whose loads and time do not carry on
    dynamic: bool = False
    period: float = 1.0
    increment: float | None = None  # the longest that an implicit dynamic step may take
    holds_output: bool = False  # whether it includes the file that is being written
    has_loads: bool = False  # any *DLOAD or *DSLOAD
    renews: set[str] = field(default_factory=set)  # those of the two that it gives with OP=NEW
    renews_after_output: bool = False  # whether the first of them has OP=NEW, and stands below the include
    pressures: list[Pressure] = field(default_factory=list)


@dataclass
class Setup:
    """What a deck says of its own analysis that bears on a new load."""

    blast_loads: list[str] = field(default_factory=list)  # the place of each that it already holds
    end_time: float | None = None  # in the deck's unit; where it has steps, that of the blast's
    units: list[DeclaredUnits] = field(default_factory=list)
    steps: list[AnalysisStep] = field(default_factory=list)

    @property
    def possible_blast_steps(self) -> list[int]:
        """The step that includes the output. Failing that, a new last step and every dynamic one."""
        holding = [index for index, step in enumerate(self.steps) if step.holds_output]
        return holding[:1] or [len(self.steps), *(n for n, step in enumerate(self.steps) if step.dynamic)]

    @property
    def blast_step(self) -> int:
        """The likeliest of those: the last dynamic step, if there is one."""
        return self.possible_blast_steps[-1]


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
    taken: UsedIds = field(default_factory=UsedIds)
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
