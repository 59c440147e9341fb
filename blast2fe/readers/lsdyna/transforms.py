"""Where nodes end up: *INCLUDE_TRANSFORM, *NODE_TRANSFORM and *PART_MOVE."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers import placement
from blast2fe.readers.assemble import Nodes
from blast2fe.readers.ids import union
from blast2fe.readers.lsdyna.keywords import DynaKeyword, Move
from blast2fe.readers.numbers import real
from blast2fe.readers.usermesh import Group, UserMesh

_BY_REFERENCE = ("ROTATE3NA", "TRANSL2ND", "POS6P", "POS6N")


@dataclass
class Transformations:
    """A deck's *DEFINE_TRANSFORMATION cards."""

    keywords: Sequence[DynaKeyword]
    fixed_nodes: list[Nodes]  # the nodes that no include moves, which a transformation may refer to
    notices: list[Notice] = field(default_factory=list)  # where the manual leaves the result open

    def __post_init__(self) -> None:
        self._by_id = {}
        for keyword in self.keywords:
            if keyword.name.startswith("DEFINE_TRANSFORM"):
                first = keyword.heading()[1]
                self._by_id[keyword.integers(first, 1)[0] + keyword.offsets.define] = keyword, first + 1

    def of_includes(self, moves: Sequence[Move]) -> Floats:
        """The matrix of nested includes. Each converts its units first, and is then placed."""
        matrix = np.eye(4)
        for move in moves:
            matrix = placement.affine(np.eye(3) * move.length_factor) @ matrix
            if move.transformation:
                placing = self.matrix(move.transformation, move.where)
                matrix = placing @ matrix
                if move.length_factor != 1 and np.abs(placing[:3, 3]).max() > 0:
                    self._warn(move.where, "FCTLEN is applied before TRANID")
        return matrix

    def matrix(self, id_: int, where: str) -> Floats:
        """The matrix of one definition, whose cards each act on the result of the one before."""
        if id_ not in self._by_id:
            raise InputError(f"{where}: transformation {id_} is not defined; add its *DEFINE_TRANSFORMATION")
        keyword, first = self._by_id[id_]
        matrix = np.eye(4)
        points: dict[float, Floats] = {}
        for index in range(first, len(keyword.cards)):
            option, *fields = keyword.fields(index)
            try:
                a = np.array([real(text, keyword.lookup) for text in fields])
                if option.upper() == "POINT":
                    points[a[0]] = a[1:4]
                elif option:
                    matrix = self._after(matrix, option.upper(), a, points, keyword) @ matrix
            except KeyError as error:
                raise InputError(
                    f"{keyword.cards.where(index)}: define POINT {error.args[0]:g} above"
                ) from None
            except ValueError as error:
                raise InputError(f"{keyword.cards.where(index)}: {error}") from None
        return matrix

    def _after(
        self, done: Floats, option: str, a: Floats, points: dict[float, Floats], keyword: DynaKeyword
    ) -> Floats:
        """One card's matrix. `done` is the product of the cards above it."""
        if option == "ROTATE":
            # Its POINTs have moved with the model (the R16 manual, volume I, page 17-454).
            points = {id_: placement.moved(point, done) for id_, point in points.items()}
        elif option in _BY_REFERENCE and not np.allclose(done, np.eye(4)):
            self._warn(keyword.where, f"{option} takes its points from before the cards above it")
        return _card_matrix(option, a, points, lambda id_: self._node(int(id_) + keyword.offsets.node))

    def _warn(self, where: str, choice: str) -> None:
        self.notices.append(
            Notice(
                "mesh-placement",
                f"{where}: {choice}, which LS-DYNA's manual does not settle; check the mesh's place.",
            )
        )

    def _node(self, id_: int) -> Floats:
        for nodes in self.fixed_nodes:
            if len(found := np.flatnonzero(nodes.ids == id_)):
                point: Floats = nodes.points[found[0]]
                return point
        raise ValueError(f"node {id_} is undefined, or is itself moved by an include; use POINT cards")


def _card_matrix(
    option: str, a: Floats, points: dict[float, Floats], node: Callable[[float], Floats]
) -> Floats:
    match option:
        case "TRANSL":
            return placement.translation(a[:3])
        case "SCALE":
            return placement.affine(np.diag(np.where(a[:3] == 0, 1, a[:3])))
        case "MIRROR":
            return placement.mirror(a[:3], a[3:6] - a[:3])
        case "ROTATE" if a[3:].any() or not points:
            return placement.rotation(a[3:6], a[:3], a[6])
        case "ROTATE":
            return placement.rotation(points[a[0]], points[a[1]] - points[a[0]], a[2])
        case "ROTATE3NA":
            return placement.rotation(node(a[2]), node(a[1]) - node(a[0]), a[3])
        case "TRANSL2ND":
            along = node(a[1]) - node(a[0])
            return placement.translation(placement.unit(along) * a[2] if a[2] else along)
        case "POS6P" | "POS6N":
            six = [points[id_] if option == "POS6P" else node(id_) for id_ in a[:6]]
            return placement.frame(*six[3:]) @ np.linalg.inv(placement.frame(*six[:3]))
    raise ValueError(f"the transformation {option!r} is not supported; use TRANSL, ROTATE, SCALE or MIRROR")


def transform_nodes(mesh: UserMesh, keyword: DynaKeyword, transformations: Transformations) -> None:
    """Apply *NODE_TRANSFORM."""
    cards = keyword.cards.filled()
    for index, (id_, set_id) in enumerate(keyword.table(cards, 2).ints.tolist()):
        rows = _group(mesh.node_sets, set_id + keyword.offsets.set, cards.where(index)).rows
        matrix = transformations.matrix(id_ + keyword.offsets.define, cards.where(index))
        if np.linalg.det(matrix) < 0:
            raise InputError(
                f"{cards.where(index)}: mirroring a node set is not supported; mirror an include"
            )
        mesh.points[rows] = placement.moved(mesh.points[rows], matrix)


def move_parts(mesh: UserMesh, keyword: DynaKeyword) -> None:
    """Apply *PART_MOVE."""
    cards = keyword.cards.filled()
    table = keyword.table(cards, 1, 5, (8, 16, 16, 16, 8, 8))
    for index, (id_, (*shift, system, is_set)) in enumerate(zip(table.ints[:, 0], table.reals, strict=True)):
        if system or is_set or keyword.inclusion.moves:
            raise InputError(
                f"{cards.where(index)}: *PART_MOVE is supported only for single parts along the global axes, "
                "outside *INCLUDE_TRANSFORM; move the nodes in a preprocessor"
            )
        mesh.points[union([block.nodes[block.parts == id_].ravel() for block in mesh.blocks])] += shift


def _group(groups: list[Group], id_: int, where: str) -> Group:
    for group in groups:
        if group.id == id_:
            return group
    raise InputError(f"{where}: node set {id_} is not defined or could not be read; list its nodes")
