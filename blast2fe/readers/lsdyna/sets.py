"""*SET cards of nodes, parts, elements and segments."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, reduce

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.assemble import node_rows
from blast2fe.readers.ids import NO_ROWS, IdIndex, PartialSetError, joined, union
from blast2fe.readers.lines import MAX_DEPTH, Lines
from blast2fe.readers.lsdyna.keywords import DynaKeyword
from blast2fe.readers.numbers import integer
from blast2fe.readers.usermesh import Group, SegmentSet, UserMesh

_KINDS = ("NODE", "PART", "SHELL", "SOLID", "TSHELL", "SEGMENT")
_NO_SEGMENTS = np.zeros((0, 4), np.int32)


def read_sets(keywords: Sequence[DynaKeyword], mesh: UserMesh, nodes: IdIndex) -> None:
    """Add the sets to `mesh`. A set of parts becomes a set of their elements."""
    sets = _Sets(mesh, nodes)
    for keyword in keywords:
        if keyword.name.startswith("SET_") and keyword.first_filled(0) < len(keyword.cards):
            sets.declare(keyword)
    for kind, id_ in list(sets.definitions):
        name = sets.names[kind, id_]
        try:
            rows = sets.members(kind, id_)
        except PartialSetError as error:
            mesh.warnings.append(
                Notice("set-unreadable", f"{error}, so {kind.lower()} set {id_} cannot be chosen.")
            )
            continue
        if kind == "SEGMENT":
            mesh.segment_sets.append(SegmentSet(name, id_, rows))
        elif kind == "NODE":
            mesh.node_sets.append(Group(name, id_, rows, "node"))
        else:
            rows = union([mesh.parts[part].rows for part in rows]) if kind == "PART" else rows
            mesh.element_sets.append(Group(name, id_, rows, kind.lower()))


class _Sets:
    """A deck's sets. Members are node rows, element rows, places in `mesh.parts` or segments' corners."""

    def __init__(self, mesh: UserMesh, nodes: IdIndex) -> None:
        self.mesh = mesh
        self.definitions: dict[tuple[str, int], list[tuple[DynaKeyword, int]]] = defaultdict(list)
        self.names: dict[tuple[str, int], str] = {}
        self._indexes = {"NODE": nodes, "PART": IdIndex(np.array([part.id for part in mesh.parts]))}
        self._known: dict[tuple[str, int], Ints | PartialSetError] = {}
        self._depth = 0

    def declare(self, keyword: DynaKeyword) -> None:
        kind = keyword.options[1]
        if kind not in _KINDS:
            return
        title, head = keyword.heading()
        id_ = keyword.integers(head, 1)[0] + keyword.offsets.set
        self.definitions[kind, id_].append((keyword, head + 1))
        self.names[kind, id_] = self.names.get((kind, id_)) or title

    def members(self, kind: str, id_: int, where: str = "") -> Ints:
        key = kind, id_
        if key not in self.definitions:
            raise PartialSetError(f"{where}: {kind.lower()} set {id_} is not defined")
        if key not in self._known:
            if self._depth > MAX_DEPTH:
                raise PartialSetError(f"{where}: sets are nested past the limit of {MAX_DEPTH}")
            self._known[key] = PartialSetError(
                f"{self.definitions[key][0][0].where}: the set contains itself"
            )
            self._depth += 1
            try:
                self._known[key] = _merged(
                    kind, [self._read(kind, *found) for found in self.definitions[key]]
                )
            except PartialSetError as error:
                self._known[key] = error
            self._depth -= 1
        known = self._known[key]
        if isinstance(known, PartialSetError):
            raise known
        return known

    def _read(self, kind: str, keyword: DynaKeyword, first: int) -> Ints:
        options, cards = (
            set(keyword.options[2:]) - {"TITLE", "COLLECT", "LIST"},
            keyword.cards[first:].filled(),
        )
        if options in ({"ADD"}, {"INTERSECT"}):
            return self._combined(kind, keyword, cards)
        if options == {"GENERAL"} and kind != "SEGMENT":
            return self._general(kind, keyword, first)
        if kind == "SEGMENT":
            if not options:
                return self._segments(keyword, cards)
        elif options in ({"GENERATE"}, {"GENERATE", "INCREMENT"}):
            stepped, offset = "INCREMENT" in options, _offset(kind, keyword)
            ranges = keyword.table(cards, 3 if stepped else 8).ints.reshape(-1, 3 if stepped else 2).tolist()
            return joined([self._index(kind).between(a + offset, b + offset, *c) for a, b, *c in ranges if b])
        elif options <= {"COLUMN", "SMOOTH"}:
            return self._listed(kind, keyword, keyword.table(cards, 1 if "COLUMN" in options else 8).ints)
        raise PartialSetError(f"{keyword.where}: *{keyword.name} is not supported")

    def _listed(self, kind: str, keyword: DynaKeyword, ids: Ints) -> Ints:
        ids = ids[ids != 0] + _offset(kind, keyword)
        rows = self._index(kind).find(ids)
        # A part that is not found may well be one of beams.
        if kind != "PART" and (rows < 0).any():
            self.mesh.warnings.append(
                Notice(
                    "set-ids-undefined",
                    f"{keyword.where}: the set names {(rows < 0).sum():,} ids that are not defined, "
                    f"such as {ids[rows < 0][0]}.",
                )
            )
        return rows[rows >= 0]

    def _segments(self, keyword: DynaKeyword, cards: Lines) -> Ints:
        ids = keyword.table(cards, 4).ints
        np.copyto(ids[:, 3], ids[:, 2], where=ids[:, 3] == 0)
        return node_rows(self._index("NODE"), np.where(ids > 0, ids + keyword.offsets.node, 0), cards.where)

    def _combined(self, kind: str, keyword: DynaKeyword, cards: Lines) -> Ints:
        ids: list[int] = []
        for id_ in keyword.table(cards, 8).ints.ravel().tolist():
            if id_ < 0 and ids:  # closes a range that the id before it opened
                last = keyword.offsets.set - id_
                ids += [other for of, other in self.definitions if of == kind and ids[-1] < other <= last]
            elif id_:
                ids.append(id_ + keyword.offsets.set)
        groups = [self.members(kind, id_, keyword.where) for id_ in ids]
        if "ADD" in keyword.options or not groups:
            return _merged(kind, groups)
        if kind == "SEGMENT":
            raise PartialSetError(f"{keyword.where}: *{keyword.name} is not supported")
        return reduce(np.intersect1d, groups)

    def _general(self, kind: str, keyword: DynaKeyword, first: int) -> Ints:
        """The members of a _GENERAL set, whose cards add members or, with a leading D, remove them."""
        rows = NO_ROWS
        for index in range(first, len(keyword.cards)):
            option, *fields = (field.upper() for field in keyword.fields(index))
            where = keyword.cards.where(index)
            try:
                ids = np.array([integer(field, keyword.lookup) for field in fields])
            except ValueError as error:
                raise InputError(f"{where}: {error}") from None
            if option:
                chosen = self._selection(kind, keyword, option.removeprefix("D"), ids[ids != 0], where)
                rows = np.setdiff1d(rows, chosen) if option.startswith("D") else union([rows, chosen])
        return rows

    def _selection(self, kind: str, keyword: DynaKeyword, option: str, ids: Ints, where: str) -> Ints:
        if option == "ALL":
            return self._index(kind).rows
        if option == (kind if kind in ("NODE", "PART") else "ELEM"):
            return self._listed(kind, keyword, ids)
        if option in ("SET", f"SET_{kind}"):
            return joined([self.members(kind, id_ + keyword.offsets.set, where) for id_ in ids.tolist()])
        if option != "PART":
            raise PartialSetError(f"{where}: the option {option} is not supported")
        parts = ids + keyword.offsets.part
        if kind == "NODE":
            return union([block.nodes[np.isin(block.parts, parts)].ravel() for block in self.mesh.blocks])
        rows = self._index(kind).rows
        return rows[np.isin(self.mesh.element_parts[rows], parts)]

    def _index(self, kind: str) -> IdIndex:
        if kind not in self._indexes:
            rows = np.flatnonzero(self._element_kinds == _KINDS.index(kind))
            self._indexes[kind] = IdIndex(self.mesh.element_ids[rows], rows)
        return self._indexes[kind]

    @cached_property
    def _element_kinds(self) -> Ints:
        kinds = [_KINDS.index(block.solver_type.removeprefix("ELEMENT_")) for block in self.mesh.blocks]
        return np.repeat(np.array(kinds, np.int8), np.diff(self.mesh.block_starts))


def _offset(kind: str, keyword: DynaKeyword) -> int:
    return {"NODE": keyword.offsets.node, "PART": keyword.offsets.part}.get(kind, keyword.offsets.element)


def _merged(kind: str, groups: list[Ints]) -> Ints:
    if kind != "SEGMENT":
        return union(groups)
    corners = joined(groups or [_NO_SEGMENTS])
    return corners[np.sort(np.unique(corners, axis=0, return_index=True)[1])] if len(groups) > 1 else corners
