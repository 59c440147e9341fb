"""The reader of PLY files, text or binary."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import InputError
from blast2fe.readers.ids import NO_ROWS, runs
from blast2fe.readers.lines import ReadState, TextFile
from blast2fe.readers.precision import rounding_of
from blast2fe.readers.surfaces import polygons
from blast2fe.readers.surfaces.polygons import Polygons, whole_numbers
from blast2fe.readers.surfaces.words import data_lines, read_rows
from blast2fe.readers.usermesh import UserMesh

_TYPES = {
    "char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4", "float": "f4",
    "double": "f8", "float32": "f4", "float64": "f8",
    **{f"{kind}{8 * size}": f"{kind[0]}{size}" for kind in ("int", "uint") for size in (1, 2, 4, 8)},
}  # fmt: skip
_END = re.compile(rb"[\r\n][ \t]*end_header[ \t]*(\r\n|\n|\r|\Z)", re.IGNORECASE)
_CORNERS = ("vertex_indices", "vertex_index")
_WANTED = {"x", "y", "z", *_CORNERS, *polygons.PART_DATA}

# For each property: its values, and for a list how many each record has.
Table = dict[str, tuple[np.ndarray, Ints]]


class _Property(NamedTuple):
    name: str
    kind: np.dtype
    length: np.dtype | None  # the type of a list's length


class _Element(NamedTuple):
    name: str
    size: int
    properties: list[_Property]


def read(path: Path, reading: ReadState) -> UserMesh:
    data = reading.load(path)
    binary = re.search(rb"^\s*format\s+binary_(little|big)", data[: 2**16], re.MULTILINE)
    file = None if binary else TextFile(path, data, reading.warnings)
    data = bytes(file.data) if file else data
    if not re.match(rb"\s*ply\s", data, re.IGNORECASE):
        raise InputError(f"{path}: does not start with 'ply', so it is not a PLY file")
    if not (end := _END.search(data)):
        raise InputError(f"{path}: its header has no end_header; is the file truncated?")
    order: Literal["little", "big"] = "big" if binary and binary[1] == b"big" else "little"
    elements = _header(path, data[: end.start()], order)
    if file:
        tables = dict(_text(file, data.count(b"\n", 0, end.start() + 1) + 1, elements))
    else:
        tables = dict(_binary(path, data, end.end(), elements, order))
    source = _polygons(path, tables, {element.name: element.size for element in elements})
    return polygons.polygon_mesh("ply", source, reading)


def _header(path: Path, text: bytes, order: Literal["little", "big"]) -> list[_Element]:
    def kind(name: str) -> np.dtype:
        return np.dtype(_TYPES[name]).newbyteorder(order)

    elements: list[_Element] = []
    for row, line in enumerate(text.splitlines(), 1):
        match line.decode("latin-1").lower().split():
            case ["element", name, size] if re.fullmatch("[0-9]{1,12}", size):
                elements.append(_Element(name, int(size), []))
            case ["property", "list", count, item, name] if elements and {count, item} <= set(_TYPES):
                elements[-1].properties.append(_Property(name, kind(item), kind(count)))
            case ["property", item, name] if elements and item in _TYPES:
                elements[-1].properties.append(_Property(name, kind(item), None))
            case ["element" | "property", *_]:
                raise InputError(
                    f"{path}, line {row}: this is no form of PLY element or property; correct it"
                )
    return [element for element in elements if element.size and element.properties]


def _cut(path: Path, element: _Element) -> InputError:
    return InputError(f"{path}: ends before its {element.size:,} {element.name} records do; is it truncated?")


def _text(file: TextFile, first: int, elements: list[_Element]) -> Iterator[tuple[str, Table]]:
    lines = data_lines(file, first)
    for element in elements:
        if len(lines) < element.size:
            raise _cut(file.path, element)
        rows, lines = read_rows(lines[: element.size]), lines[element.size :]
        at, ends = rows.starts, np.cumsum(rows.counts)
        table: Table = {}
        for each in element.properties:
            counts: Ints = np.ones(len(at), np.int64)
            if each.length is not None:
                lengths = rows.values.take(at, mode="clip")
                counts, at = whole_numbers(lengths, str(file.path), "the length of a list"), at + 1
            if each.name in _WANTED and (at + counts <= ends).all():
                table[each.name] = rows.values[runs(at, counts)], counts
            at = at + counts
        if (wrong := at != ends).any():
            row = int(wrong.argmax())
            hint = file.cut_hint(rows.lines.rows[row])
            raise InputError(f"{rows.lines.where(row)}: this {element.name} does not match the header{hint}")
        yield element.name, table
    if len(lines):
        raise InputError(f"{lines.where(0)}: the header does not count this line; correct its counts")


def _binary(
    path: Path, data: bytes, start: int, elements: list[_Element], order: Literal["little", "big"]
) -> Iterator[tuple[str, Table]]:
    def values(at: Ints, kind: np.dtype) -> np.ndarray:
        # A view in which a number starts at every byte.
        return np.ndarray(max(len(data) - kind.itemsize + 1, 0), kind, data, strides=(1,))[at]

    def record_end(at: int) -> int:
        for item, count in sizes:
            at += count + item * int.from_bytes(data[at : at + count], order) if count else item
        return at

    def walk(at: Ints) -> tuple[Table, Ints]:
        table: Table = {}
        for each in element.properties:
            counts: Ints = np.ones(len(at), np.int64)
            if each.length is not None:
                counts, at = values(at, each.length).astype(np.int64), at + each.length.itemsize
            after = at + counts * each.kind.itemsize
            if counts.min() < 0 or after.max() > len(data) or counts.sum(dtype=float) > len(data):
                raise IndexError
            if each.name in _WANTED:
                table[each.name] = values(runs(at, counts, each.kind.itemsize), each.kind), counts
            at = after
        return table, at

    for element in elements:
        sizes = [(p.kind.itemsize, 0 if p.length is None else p.length.itemsize) for p in element.properties]
        if element.size > len(data) - start:
            raise _cut(path, element)
        # Most often every record is as long as the first.
        step, table, ends = record_end(start) - start, None, NO_ROWS
        try:
            if step * element.size <= len(data) - start:
                table, ends = walk(starts := start + step * np.arange(element.size))
                table = table if (ends == starts + step).all() else None
        except IndexError:
            table = None
        if table is None:
            found = [start]
            while len(found) <= element.size and found[-1] < len(data):
                found.append(record_end(found[-1]))
            if len(found) <= element.size or found[-1] > len(data):
                raise _cut(path, element)
            try:
                table, ends = walk(np.array(found[:-1]))
            except IndexError:
                raise InputError(f"{path}: a list has a negative length; export the mesh again") from None
        start = int(ends[-1])
        yield element.name, table
    if data[start:].strip(b"\0\r\n "):
        raise InputError(f"{path}: holds more than its header counts; export the mesh again")


def _polygons(path: Path, tables: dict[str, Table], sizes: dict[str, int]) -> Polygons:
    def lists(element: str) -> tuple[np.ndarray, Ints]:
        found = next((tables[element][key] for key in _CORNERS if key in tables.get(element, {})), None)
        if found is None and element in tables:
            raise InputError(f"{path}: its {element} records have no vertex_indices; export the mesh again")
        return found or (NO_ROWS, NO_ROWS)

    vertices, count = tables.get("vertex", {}), sizes.get("vertex", 0)
    if not {"x", "y"} <= set(vertices) or any(len(values) != count for values, _ in vertices.values()):
        raise InputError(f"{path}: has no vertices with x, y and z; export the mesh again")
    with np.errstate(invalid="ignore"):  # what is no number is refused with the nodes
        axes = [vertices[axis][0].astype(float) if axis in vertices else np.zeros(count) for axis in "xyz"]
    corners, counts = lists("face")
    triangles = _strips(*lists("tristrips"))
    corners, counts = np.r_[corners, triangles.ravel()], np.r_[counts, np.full(len(triangles), 3)]
    source = Polygons(np.column_stack(axes), corners, counts, lambda face: f"{path}, face {face + 1}")
    source.rounding = max(rounding_of(vertices[axis][0]) for axis in "xyz" if axis in vertices)
    source.renumbered = bool(len(triangles))
    source.skipped.update({"line": sizes.get("edge", 0), "point": 0 if len(counts) else count})
    tags = next((tables["face"][key][0] for key in polygons.PART_DATA if key in tables.get("face", {})), None)
    if tags is not None and len(tags) == len(counts):
        source.parts = polygons.part_numbers(tags)
    return source


def _strips(corners: np.ndarray, lengths: Ints) -> np.ndarray:
    """The triangles of strips, each of which ends at a -1 or with its record."""
    strip = np.cumsum(corners == -1) + np.arange(len(lengths)).repeat(lengths)
    return polygons.strip_triangles(corners[corners != -1], np.bincount(strip[corners != -1]))[0]
