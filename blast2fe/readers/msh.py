"""The reader of gmsh's MSH 2 and 4.1 files, text or binary. It keeps the tags, which meshio drops."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.assemble import Assembler, Elements, Nodes
from blast2fe.readers.ids import joined, rows_by_value
from blast2fe.readers.lines import ReadState, plain_bytes
from blast2fe.readers.markers import Members, mesh_with_groups
from blast2fe.readers.shapes import NODE_COUNTS, SHELL_SHAPES
from blast2fe.readers.usermesh import UserMesh
from blast2fe.text import decode

# gmsh's element types: the shape kept, and the nodes listed.
_TYPES = {
    1: ("line", 2), 2: ("tri3", 3), 3: ("quad4", 4), 4: ("tet4", 4), 5: ("hex8", 8), 6: ("wedge6", 6),
    7: ("pyramid5", 5), 8: ("line", 3), 9: ("tri6", 6), 10: ("quad8", 9), 11: ("tet10", 10),
    12: ("hex20", 27), 13: ("wedge15", 18), 14: ("pyramid13", 14), 15: ("point", 1), 16: ("quad8", 8),
    17: ("hex20", 20), 18: ("wedge15", 15), 19: ("pyramid13", 13),
}  # fmt: skip
_TO_ABAQUS = {
    "tet10": [*range(8), 9, 8],
    "hex20": [*range(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15],
    "wedge15": [*range(6), 6, 9, 7, 12, 14, 13, 8, 10, 11],
    "pyramid13": [*range(5), 5, 8, 10, 6, 7, 9, 11, 12],
}
_INT, _SIZE, _REAL = np.dtype("<i4"), np.dtype("<i8"), np.dtype("<f8")


class _Run(NamedTuple):
    """Elements of one type in the same physical groups."""

    type: int
    ids: Ints
    nodes: Ints
    groups: list[int]


class _Section:
    """The numbers between $Name and $EndName, handed out in order."""

    def __init__(self, path: Path, data: bytes, name: str, binary: bool) -> None:
        start, end = data.find(f"${name}".encode()), data.find(f"$End{name}".encode())
        if start < 0 and not re.search(rb"\$End\w+\s*\Z", data[-200:]):
            raise InputError(f"{path}: ends before its ${name} section; is the file truncated?")
        if start < 0:
            raise InputError(f"{path}: has no ${name} section; mesh the model in gmsh before saving it")
        if end < start:
            raise InputError(f"{path}: has no whole ${name} section; is the file truncated?")
        line = data.count(b"\n", 0, start) + 1
        self.where = f"{path}, ${name}" if binary else f"{path}, line {line} (${name})"
        self.body, self.binary, self.at = data[data.find(b"\n", start) + 1 : end], binary, 0
        try:
            self.values = np.zeros(0) if binary else np.fromstring(self.body, sep=" ")
        except ValueError:
            raise self.damaged("holds something that is not a number") from None

    def damaged(self, how: str) -> InputError:
        return InputError(f"{self.where}: the section {how}; save the mesh again from gmsh")

    def take(self, count: int, kind: np.dtype = _SIZE) -> np.ndarray:
        end = self.at + count * (kind.itemsize if self.binary else 1)
        if count < 0 or end > len(self.body if self.binary else self.values):
            raise self.damaged("does not match its counts")
        found = np.frombuffer(self.body, kind, count, self.at) if self.binary else self.values[self.at : end]
        self.at = end
        return found if kind.kind != "i" else self.integers(found)

    def integers(self, values: np.ndarray) -> Ints:
        if not ((abs(values) < 2**53).all() and (values == np.floor(values)).all()):
            raise self.damaged("has a tag or count that is not a whole number")
        return values.astype(np.int64)

    def one(self, kind: np.dtype = _SIZE) -> int:
        return int(self.take(1, kind)[0])

    def leading_count(self) -> int:
        """The count that starts an MSH 2 section, which is text even in a binary file."""
        if not self.binary:
            return self.one()
        if not (match := re.match(rb"(\d{1,12})\r?\n", self.body)):
            raise self.damaged("has no count")
        self.at = match.end()
        return int(match[1])

    def size_of(self, type_: int) -> int:
        if type_ not in _TYPES:
            raise InputError(f"{self.where}: element type {type_} is not supported; mesh with order 1 or 2")
        return _TYPES[type_][1]


def read(path: Path, reading: ReadState) -> UserMesh:
    assembler = Assembler("gmsh", reading)
    data = reading.load(path)
    binary = bool(re.match(rb"\s*\$MeshFormat\s+\S+\s+1\s", data))
    data = data if binary else plain_bytes(data, path)
    if binary and not re.match(rb"\s*\$MeshFormat\s+\S+\s+1\s+8\r?\n\x01\x00\x00\x00", data[:80]):
        raise InputError(f"{path}: was written on another kind of machine; save the mesh as text")
    if b"$PartitionedEntities" in data:
        raise InputError(f"{path}: is partitioned; save the mesh again without partitions")
    nodes, elements = (_Section(path, data, name, binary) for name in ("Nodes", "Elements"))
    if re.match(rb"\s*\$MeshFormat\s+2", data):
        (ids, points), runs = _nodes_2(nodes), list(_runs_2(elements))
    else:
        groups = _entities(_Section(path, data, "Entities", binary)) if b"$Entities" in data else {}
        (ids, points), runs = _nodes_4(nodes), list(_runs_4(elements, groups))
    ids, points = assembler.nodes([Nodes(ids, points, lambda _: nodes.where)])
    chunks, members = _chunks(runs, assembler, elements.where)
    names = _physical_names(data, path, reading.warnings)
    named: list[Members] = [(key[1], names.get(key, ""), joined(ids)) for key, ids in members.items()]
    return mesh_with_groups(assembler, ids, points, chunks, named)


def _chunks(
    runs: list[_Run], assembler: Assembler, where: str
) -> tuple[list[Elements], dict[tuple[int, int], list[Ints]]]:
    """The elements, and the ids in each physical group by its dimension and tag."""
    chunks, members = [], defaultdict(list)
    for run in runs:
        shape = _TYPES[run.type][0]
        if shape not in NODE_COUNTS:
            assembler.skipped[shape] += len(run.ids)
            continue
        for group in run.groups:
            members[2 if shape in SHELL_SHAPES else 3, abs(group)].append(run.ids)
        if run.nodes.shape[1]:
            nodes = run.nodes[:, _TO_ABAQUS.get(shape, slice(NODE_COUNTS[shape]))]
            parts = np.full(len(nodes), abs(run.groups[0]) if run.groups else 0)
            chunks.append(Elements(shape, run.ids, nodes, parts, f"gmsh type {run.type}", lambda _: where))
    return chunks, members


def _physical_names(data: bytes, path: Path, warnings: list[Notice]) -> dict[tuple[int, int], str]:
    start = data.find(b"$PhysicalNames")
    text, guessed = decode(data[start : data.find(b"$EndPhysicalNames")] if start >= 0 else b"", str(path))
    warnings += guessed
    found = re.findall(r'^[ \t]*(\d)[ \t]+(\d{1,18})[ \t]+"(.*)"', text, re.MULTILINE)
    return {(int(dimension), int(tag)): name for dimension, tag, name in found}


def _nodes_2(section: _Section) -> tuple[Ints, Floats]:
    count = section.leading_count()
    if section.binary:
        records = section.take(count, np.dtype([("id", _INT), ("point", _REAL, 3)]))
        return records["id"].astype(np.int64), records["point"].copy()
    table = section.take(4 * count, _REAL).reshape(-1, 4)
    return section.integers(table[:, 0]), table[:, 1:].copy()


def _runs_2(section: _Section) -> Iterator[_Run]:
    """The runs of an MSH 2 file. It repeats an element for each further group; those runs have no nodes."""
    tables = defaultdict(list)
    left = section.leading_count()
    while left > 0:
        type_, tags, table = _binary_rows(section) if section.binary else _text_rows(section, left)
        groups = table[:, 1] if tags else np.zeros(len(table), np.int64)
        tables[type_].append(np.column_stack([table[:, 0], groups, table[:, 1 + tags :]]))
        left -= len(table)
    for type_, pieces in tables.items():
        table = joined(pieces)
        keys = np.ascontiguousarray(table[:, 2:]).view(f"V{8 * (table.shape[1] - 2)}").ravel()
        _, first, same = np.unique(keys, return_index=True, return_inverse=True)
        for group, rows in rows_by_value(table[:, 1]).items():
            is_first, tag = first[same[rows]] == rows, [group] if group else []
            yield _Run(type_, table[rows[is_first], 0], table[rows[is_first], 2:], tag)
            if _TYPES[type_][0] in NODE_COUNTS:
                yield _Run(type_, table[first[same[rows[~is_first]]], 0], table[:0, :0], tag)


def _binary_rows(section: _Section) -> tuple[int, int, Ints]:
    type_, count, tags = section.take(3, _INT).tolist()
    if count < 1 or tags < 0:
        raise section.damaged("does not match its counts")
    return type_, tags, section.take(count * (1 + tags + section.size_of(type_)), _INT).reshape(count, -1)


def _text_rows(section: _Section, left: int) -> tuple[int, int, Ints]:
    """The next elements that have the same type and number of tags, without those two columns."""
    start = section.at
    _, type_, tags = section.take(3).tolist()
    if tags < 0:
        raise section.damaged("does not match its counts")
    width, section.at = 3 + tags + section.size_of(type_), start
    ahead = section.values[start : start + min(left, 4096) * width]
    alike = (ahead[: len(ahead) // width * width].reshape(-1, width)[:, 1:3] == (type_, tags)).all(axis=1)
    count = max(len(alike), 1) if alike.all() else int(alike.argmin())
    return type_, tags, np.delete(section.take(count * width).reshape(count, width), (1, 2), axis=1)


def _entities(section: _Section) -> dict[tuple[int, int], list[int]]:
    """The physical groups of each entity, by its dimension and tag."""
    groups = {}
    for dimension, count in enumerate(section.take(4).tolist()):
        for _ in range(count):
            tag = section.one(_INT)
            section.take(6 if dimension else 3, _REAL)
            groups[dimension, tag] = section.take(section.one(), _INT).tolist()
            if dimension:
                section.take(section.one(), _INT)
    return groups


def _nodes_4(section: _Section) -> tuple[Ints, Floats]:
    ids, points = [], [np.zeros((0, 3))]
    for _ in range(section.take(4)[0]):
        dimension, _, parametric = section.take(3, _INT).tolist()
        count, width = section.one(), 3 + (dimension % 4 if parametric else 0)
        ids.append(section.take(count))
        points.append(section.take(count * width, _REAL).reshape(count, width)[:, :3])
    return joined(ids), np.concatenate(points)


def _runs_4(section: _Section, groups: dict[tuple[int, int], list[int]]) -> Iterator[_Run]:
    for _ in range(section.take(4)[0]):
        dimension, tag, type_ = section.take(3, _INT).tolist()
        count, width = section.one(), 1 + section.size_of(type_)
        table = section.take(count * width).reshape(count, width)
        yield _Run(type_, table[:, 0], table[:, 1:], groups.get((dimension, tag), []))
