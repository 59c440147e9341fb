"""*NSET, *ELSET and *SURFACE, in parts and in the assembly."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import InputError
from blast2fe.model.mesh import NEGATIVE_SIDE, POSITIVE_SIDE
from blast2fe.notices import Notice
from blast2fe.readers.abaqus.keywords import AbaqusKeyword, fields
from blast2fe.readers.abaqus.scopes import Scope
from blast2fe.readers.ids import NO_ROWS, IdIndex, PartialSetError, joined, union
from blast2fe.readers.lines import Lines
from blast2fe.readers.numbers import integer
from blast2fe.readers.usermesh import ANY_SIDE, Group, Surface, UserMesh

_SIDES = {"": ANY_SIDE, "SPOS": POSITIVE_SIDE, "SNEG": NEGATIVE_SIDE} | {f"S{n}": n for n in range(1, 7)}
# A face is kept as one number, element row * _SPAN + side - ANY_SIDE, so that surfaces combine as sets do.
_SPAN = 16
_COMBINE: dict[str, Callable[..., Ints]] = {
    "UNION": np.union1d,
    "INTERSECTION": np.intersect1d,
    "DIFFERENCE": np.setdiff1d,
}
_KINDS = {"NODE": "NSET", "ELEMENT": "ELSET"}


@dataclass(eq=False)
class Names:
    """The labels and the named sets of one scope. Kinds are "NSET", "ELSET" and "SURFACE"."""

    scope: Scope
    labels: dict[str, IdIndex]
    members: dict[tuple[str, str], list[Ints]] = field(default_factory=lambda: defaultdict(list))
    spelling: dict[tuple[str, str], str] = field(default_factory=dict)
    partial: set[tuple[str, str]] = field(default_factory=set)

    def rows(self, key: tuple[str, str]) -> Ints:
        if len(self.members[key]) != 1:
            self.members[key] = [union(self.members[key])]
        return self.members[key][0]


def read_sets(mesh: UserMesh, scopes: list[Names]) -> None:
    """Add every scope's sets and surfaces to `mesh`; those of an instance are called "instance.name"."""
    reader = _SetReader(mesh, {names.scope.name.upper(): names for names in scopes})
    for names in (*scopes[1:], scopes[0]):
        # A set may name one that *NODE or *ELEMENT makes further down, and a surface any set.
        order = {"NODE": 0, "ELEMENT": 0, "SURFACE": 2}
        for keyword, labels in sorted(names.scope.sets, key=lambda entry: order.get(entry[0].name, 1)):
            reader.take(names, keyword, labels)
    for names in scopes:
        for key, spelling in names.spelling.items():
            name = f"{names.scope.name}.{spelling}" if names.scope.name else spelling
            if key in names.partial:
                continue
            rows = names.rows(key)
            if key[0] == "SURFACE":
                mesh.surfaces.append(Surface(name, rows // _SPAN, rows % _SPAN + ANY_SIDE))
            else:
                (mesh.node_sets if key[0] == "NSET" else mesh.element_sets).append(Group(name, None, rows))


class _SetReader:
    def __init__(self, mesh: UserMesh, scopes: dict[str, Names]) -> None:
        self.mesh, self.scopes = mesh, scopes
        self._is_shell = np.repeat([block.is_shell for block in mesh.blocks], np.diff(mesh.block_starts))

    def take(self, names: Names, keyword: AbaqusKeyword, labels: Ints) -> None:
        kind = _KINDS.get(keyword.name, keyword.name)
        name = keyword.option("NAME" if kind == "SURFACE" else kind)
        if kind == "SURFACE" and keyword.options.get("TYPE", "").upper() == "NODE":
            kind = "NSET"
        key = kind, name.upper()
        try:
            if keyword.name in _KINDS:
                rows = names.labels[kind].find(labels)
            elif kind == "SURFACE":
                rows = self._surface(names, keyword)
            else:
                rows = self._set(names, keyword, kind)
            names.members[key].append(union([rows[rows >= 0]]))
        except PartialSetError as error:
            names.partial.add(key)
            self.mesh.warnings.append(Notice("set-unreadable", f"{error}, so {name!r} cannot be chosen."))
        names.spelling.setdefault(key, name)

    def _set(self, names: Names, keyword: AbaqusKeyword, kind: str) -> Ints:
        if instance := keyword.options.get("INSTANCE"):
            if instance.upper() not in self.scopes:
                raise PartialSetError(f"{keyword.where}: the instance {instance!r} is not defined")
            names = self.scopes[instance.upper()]
        if keyword.name == "SURFACE":
            return joined([self._member(names, kind, row[0], where) for row, where in keyword.rows()])
        if kind == "NSET" and "ELSET" in keyword.options:
            return self._nodes_of(self._member(names, "ELSET", keyword.option("ELSET"), keyword.where))
        if "GENERATE" in keyword.options:
            ranges = [row for lines in keyword.data for row in keyword.table(lines, 3).ints.tolist()]
            return joined([names.labels[kind].between(*row) for row in ranges])
        return joined([self._listed(names, keyword, kind, lines) for lines in keyword.data])

    def _listed(self, names: Names, keyword: AbaqusKeyword, kind: str, lines: Lines) -> Ints:
        with suppress(InputError):  # lines that hold names as well as labels are read one by one
            ints, _, counts = keyword.table(lines, 16)
            if counts.max() <= 16:
                return self._labelled(names, kind, ints[ints != 0], keyword.where)
        labels, groups = [], []
        for index in range(len(lines)):
            for text in fields(lines.text(index)):
                try:
                    labels.append(integer(text, keyword.lookup))
                except ValueError:
                    groups.append(self._member(names, kind, text, lines.where(index)))
        return joined([*groups, self._labelled(names, kind, np.array(labels, np.int64), keyword.where)])

    def _labelled(self, names: Names, kind: str, labels: Ints, where: str) -> Ints:
        rows = names.labels[kind].find(labels)
        # An element that is not found may well be one of those skipped.
        if (rows < 0).any() and not (kind == "ELSET" and names.scope.skipped):
            self.mesh.warnings.append(
                Notice(
                    "set-ids-undefined",
                    f"{where}: {(rows < 0).sum():,} of the labels are not defined, "
                    f"such as {labels[rows < 0][0]}.",
                )
            )
        return rows[rows >= 0]

    def _member(self, names: Names, kind: str, text: str, where: str) -> Ints:
        """The rows of a label or a set, either of which may follow an instance's name and a dot."""
        name = text.upper()
        instance, _, rest = name.partition(".")
        if (kind, name) not in names.spelling and rest and instance in self.scopes:
            names, name = self.scopes[instance], rest
        if (kind, name) in names.spelling and (kind, name) not in names.partial:
            return names.rows((kind, name))
        if _is_label(name) and kind in names.labels:
            return self._labelled(names, kind, np.array([int(name)]), where)
        raise PartialSetError(f"{where}: {text[:80]!r} is not defined above")

    def _nodes_of(self, elements: Ints) -> Ints:
        spans = zip(self.mesh.blocks, self.mesh.block_starts, strict=False)
        inside = (
            (block, elements[(elements >= at) & (elements < at + len(block))] - at) for block, at in spans
        )
        return joined([block.nodes[rows].ravel() for block, rows in inside])

    def _surface(self, names: Names, keyword: AbaqusKeyword) -> Ints:
        if combine := _COMBINE.get(keyword.options.get("COMBINE", "").upper()):
            found = [self._member(names, "SURFACE", text, at) for row, at in keyword.rows() for text in row]
            return reduce(combine, found) if found else NO_ROWS
        if keyword.options.get("TYPE", "ELEMENT").upper() != "ELEMENT" or "CROP" in keyword.options:
            raise PartialSetError(f"{keyword.where}: this kind of surface is not supported")
        labels, faces = defaultdict(list), []
        for (member, *rest), where in keyword.rows():
            side = rest[0].upper() if rest else ""
            if side not in _SIDES:
                raise PartialSetError(f"{where}: {side[:20]!r} is not a face that a pressure can act on")
            if _is_label(member):
                labels[side].append(int(member))
            else:
                faces.append(self._faces(self._member(names, "ELSET", member, where), side, where))
        for side, listed in labels.items():
            rows = self._labelled(names, "ELSET", np.array(listed), keyword.where)
            faces.append(self._faces(rows, side, keyword.where))
        if not faces:  # an empty surface is the whole of the outside
            return self._faces(names.labels["ELSET"].rows if names.scope.name else self._all(), "", "")
        return joined(faces)

    def _all(self) -> Ints:
        return np.arange(self.mesh.element_count)

    def _faces(self, rows: Ints, label: str, where: str) -> Ints:
        """The codes of one side of these elements.

        CalculiX calls a shell's negative side S1, its positive side S2, and its edges S3 to S6.
        """
        side, is_shell = _SIDES[label], self._is_shell[rows]
        if (side > 2 and is_shell.any()) or (label in ("SPOS", "SNEG") and not is_shell.all()):
            raise PartialSetError(f"{where}: {label} is not a face of all these elements")
        on_shell = {1: NEGATIVE_SIDE, 2: POSITIVE_SIDE}.get(side, side)
        return rows.astype(np.int64) * _SPAN + np.where(is_shell, on_shell, side) - ANY_SIDE


def _is_label(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 18
