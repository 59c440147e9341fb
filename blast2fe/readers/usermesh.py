"""The classes that hold a mesh read from a file.

Arrays refer to nodes and elements by row. A node's row indexes `points`. An element's row counts through
`blocks` in order, so it indexes `element_ids` and `element_parts`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.notices import Notice, ranked
from blast2fe.readers.shapes import SHELL_SHAPES, face_corners

if TYPE_CHECKING:
    from blast2fe.readers.skin import Skin


@dataclass(frozen=True, eq=False)
class ElementBlock:
    """Elements of one true shape and one solver type, in one instance."""

    shape: str  # a key of shapes.NODE_COUNTS; a collapsed hexahedron or quad has the shape that is left
    ids: Ints  # the user's labels: local to the instance, and in LS-DYNA to the kind
    nodes: Ints  # node rows, in Abaqus's order for `shape`; solids are right side out
    parts: Ints  # each element's part id, or 0
    solver_type: str = ""  # as the file has it: "ELEMENT_SHELL", "C3D8R", "CHEXA"; a shell's for a plane one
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
        """Each face's number n in Abaqus's Pn, on the element as written, in `face_corners` order."""
        return self.collapsed_faces or tuple(range(1, len(face_corners(self.shape)) + 1))


@dataclass(frozen=True, eq=False)
class Group:
    """A part or a set. `rows` are element rows, or node rows for a node set."""

    name: str  # may be empty in LS-DYNA; "instance.set" for a set of an Abaqus part
    id: int | None
    rows: Ints
    kind: str = ""  # LS-DYNA numbers each kind of set apart: "node", "part", "shell", "solid", "tshell"


@dataclass(frozen=True, eq=False)
class Layer:
    """Elements that stand for faces of the file which were all in the same parts and sets."""

    groups: frozenset[tuple[str, int | None]]  # the name and id of each
    rows: Ints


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
    """The ids and names that the model already uses, which new ones must avoid."""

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


class DeckPressure(NamedTuple):
    """A pressure that the deck already applies: one line of *DLOAD or *DSLOAD."""

    keyword: str
    target: str  # an element's number, a set or a surface, in capitals
    elements: Ints | None  # element rows; None for a set that could not be read
    label: str
    value: float  # at the end of its step, or NaN if that is not known; with `amplitude`, its magnitude
    amplitude: str  # one in total time, which later steps go on following
    by_number: bool  # whether it names one element, as an include does
    where: str


@dataclass
class DeckStep:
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
    pressures: list[DeckPressure] = field(default_factory=list)


@dataclass
class Setup:
    """The deck's own analysis settings that affect a new load."""

    blast_loads: list[str] = field(default_factory=list)  # the place of each that it already holds
    end_time: float | None = None  # in the deck's unit; where it has steps, that of the blast's
    units: list[DeclaredUnits] = field(default_factory=list)
    steps: list[DeckStep] = field(default_factory=list)
    up: str | None = None  # the axis that the format or its exporter has upwards

    @property
    def possible_blast_steps(self) -> list[int]:
        """The steps in which the blast may act.

        That is the one which includes the output or, failing that, a new last step and every dynamic one.
        """
        holding = [index for index, step in enumerate(self.steps) if step.holds_output]
        return holding[:1] or [len(self.steps), *(n for n, step in enumerate(self.steps) if step.dynamic)]

    @property
    def blast_step(self) -> int:
        """The step in which the blast most likely acts: the last of `possible_blast_steps`."""
        return self.possible_blast_steps[-1]


@dataclass(eq=False, repr=False)
class UserMesh:
    """A mesh as `read_mesh` returns it: in the file's units, with the file's ids and names.

    Arrays refer to nodes and elements by row, from 0. A node's row indexes `points` and `node_ids`. An
    element's row counts through `blocks` in order, and indexes `element_ids` and `element_parts`.

    Attributes
    ----------
    format : str
        "lsdyna", "abaqus" (CalculiX too), "gmsh", "nastran", "obj", "stl", "vtp" and so on.
    files : list of Path
        Every file read, the main one first.
    points : ndarray, shape (n, 3)
        Coordinates in the file's units, with instances and transformed includes in place.
    node_ids : ndarray
        Each node's id. In Abaqus it is local to the node's instance.
    blocks : list of ElementBlock
        The shells and solids, by `shape`. Each block has its elements' `ids`, `nodes` (rows) and `parts`.
    instances : tuple of str
        Abaqus's instance names. The first, "", stands for what is in no instance.
    node_instances : ndarray or None
        Each node's index into `instances`, or None if all are 0.
    parts, element_sets, node_sets : list of Group
        Each has a `name`, an `id` and `rows`. In Abaqus the parts are the instances.
    segment_sets : list of SegmentSet
        Sets of faces, given by their nodes.
    surfaces : list of Surface
        Sets of faces, given by element and side.
    used_ids : UsedIds
        The ids and names that a new load must avoid.
    setup : Setup
        The units, analysis steps and loads that the deck states.
    field_format : str
        The width of LS-DYNA's fields: "standard", "i10" or "long".
    own_ids : bool
        False if the format has no ids, so that nodes and elements are numbered from 1.
    skipped : dict
        The number of elements of each type that was not read.
    warnings : list of Notice
        The `notices`, in the order in which they arose.
    layers : list of Layer
        Where repeated faces were left out, the parts and sets that each copy was in.
    """

    format: str
    files: list[Path]
    points: Floats
    node_ids: Ints
    blocks: list[ElementBlock]
    instances: tuple[str, ...] = ("",)
    node_instances: Ints | None = None
    parts: list[Group] = field(default_factory=list)
    element_sets: list[Group] = field(default_factory=list)
    node_sets: list[Group] = field(default_factory=list)
    segment_sets: list[SegmentSet] = field(default_factory=list)
    surfaces: list[Surface] = field(default_factory=list)
    used_ids: UsedIds = field(default_factory=UsedIds)
    setup: Setup = field(default_factory=Setup)
    field_format: str = "standard"
    own_ids: bool = True
    skipped: dict[str, int] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    layers: list[Layer] = field(default_factory=list)

    def __repr__(self) -> str:
        return f"<UserMesh: {self.format}, {len(self.points):,} nodes, {self.element_count:,} elements>"

    @property
    def notices(self) -> list[Notice]:
        """What was not read, or may have been misread, the most serious first."""
        return ranked(self.warnings)

    def skin(self, ignore: str | int | Sequence[str | int] = ()) -> "Skin":
        """Return the faces that a blast can reach: every shell, and the outer faces of the solids.

        Parameters
        ----------
        ignore : str, int or sequence of them
            Names or ids of parts to treat as empty space, such as a mesh of air. In a model without parts,
            element sets stand for them.

        Returns
        -------
        Skin
            Its `points`, `corners` and `is_solid` are what `face_loads` takes, once the points are in metres.
            See `read_mesh` for an example.
        """
        from blast2fe.readers.selection import skin_without

        return skin_without(self, [str(name) for name in np.atleast_1d(ignore)])

    @property
    def element_count(self) -> int:
        """The number of shells and solids."""
        return sum(map(len, self.blocks))

    @cached_property
    def block_starts(self) -> Ints:
        """The element row at which each block starts, and then the element count."""
        return np.cumsum([0, *map(len, self.blocks)])

    @cached_property
    def element_ids(self) -> Ints:
        """Each element's id."""
        return np.concatenate([block.ids for block in self.blocks])

    @cached_property
    def element_parts(self) -> Ints:
        """Each element's part id, or 0."""
        return np.concatenate([block.parts for block in self.blocks])


def pressed_elements(mesh: UserMesh, pressures: Sequence[DeckPressure]) -> Bools:
    """Whether each element has any of these pressures. One on an unknown set may be on all."""
    pressed = np.zeros(mesh.element_count, bool)
    for pressure in pressures:
        pressed[slice(None) if pressure.elements is None else pressure.elements] = True
    return pressed
