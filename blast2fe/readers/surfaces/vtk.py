"""The reader of polydata in VTK's legacy format, text or binary, up to version 5.1."""

import re
from pathlib import Path

import numpy as np

from blast2fe.errors import InputError
from blast2fe.readers.lines import ReadState, plain_bytes
from blast2fe.readers.precision import rounding_of
from blast2fe.readers.surfaces.polydata import KINDS, Cells, from_offsets, polydata
from blast2fe.readers.surfaces.polygons import PART_DATA, polygon_mesh, whole_numbers
from blast2fe.readers.surfaces.words import not_a_number, parsed
from blast2fe.readers.usermesh import UserMesh

_SECTIONS = dict(zip(("vertices", "lines", "polygons", "triangle_strips"), KINDS, strict=True))
_TYPES = {
    "float": "f4", "double": "f8", "char": "i1", "signed_char": "i1", "short": "i2", "int": "i4",
    "long": "i8", "unsigned_char": "u1", "unsigned_short": "u2", "unsigned_int": "u4", "unsigned_long": "u8",
    "vtkidtype": "i4", "vtktypeint32": "i4", "vtktypeint64": "i8", "vtktypeuint32": "u4",
    "vtktypeuint64": "u8",
}  # fmt: skip
_START = re.compile(rb"^\s*(ASCII|BINARY)\s+DATASET\s+POLYDATA\b", re.IGNORECASE | re.MULTILINE)
_LINE = re.compile(rb"\s*([^\n]*)\n?")
_NEXT_HEADING = re.compile(rb"\n[ \t]*(?!nan\b|inf\b)[A-Za-z_]", re.IGNORECASE)
# An array of field data may have such a name too, but it has two counts and then a type.
_HEADING = re.compile(
    rb"\n[ \t]*(POINTS|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS)[ \t]+(?!\d+[ \t]+\d+[ \t]+[A-Z])\d",
    re.IGNORECASE,
)
_TAGS = re.compile(
    rb"\n(?:SCALARS (?:%s) (\w+)(?: 1)?\s+LOOKUP_TABLE \S+|(?:%s) 1 \d+ (\w+))[ \r]*\n"
    % ((("|".join(PART_DATA)).encode(),) * 2)
)


class _Source:
    """The file's headings and arrays, handed out in order."""

    def __init__(self, path: Path, data: bytes, at: int, binary: bool) -> None:
        self.path, self.data, self.at, self.binary = path, data, at, binary
        self.heading_at = at

    @property
    def where(self) -> str:
        line = self.data.count(b"\n", 0, self.heading_at) + 1
        return str(self.path) if self.binary else f"{self.path}, line {line}"

    def heading(self) -> list[str]:
        """The words of the next line, in lower case; none at the end of the file."""
        match = _LINE.match(self.data, self.at)
        assert match
        self.heading_at, self.at = match.start(1), match.end()
        return match[1][:200].decode("latin-1").lower().split()

    def count(self, word: str) -> int:
        if not re.fullmatch("[0-9]{1,12}", word):
            raise InputError(f"{self.where}: {word[:40]!r} is not a count; correct it")
        return int(word)

    def array(self, count: int, kind: str) -> np.ndarray:
        if kind not in _TYPES:
            raise InputError(f"{self.where}: numbers of type {kind[:40]!r} are not read; save as .vtp")
        if self.binary:
            dtype = np.dtype(f">{_TYPES[kind]}")
            held = min(count, (len(self.data) - self.at) // dtype.itemsize)
            with np.errstate(invalid="ignore"):
                values = np.frombuffer(self.data, dtype, held, self.at).astype(float)
            self.at = len(self.data) if held < count else self.at + count * dtype.itemsize
        else:
            values = self._text_array()
        if len(values) != count:
            cut = len(values) < count and self.at >= len(self.data)
            cure = "is the file truncated?" if cut else "correct the count"
            raise InputError(f"{self.where}: {count:,} numbers should follow, but {len(values):,} do; {cure}")
        return values

    def _text_array(self) -> np.ndarray:
        following = _NEXT_HEADING.search(self.data, self.at - 1)
        start, self.at = self.at, following.start() + 1 if following else len(self.data)
        text = self.data[start : self.at]
        if (values := parsed(text)) is None:
            raise not_a_number(self.where, next((w for w in text.split() if parsed(w) is None), text))
        return values

    def skip_to_geometry(self) -> None:
        """Pass over field data or metadata, whose forms are many."""
        found = _HEADING.search(self.data, self.at - 1)
        self.at = found.start() if found else len(self.data)


def read(path: Path, reading: ReadState) -> UserMesh:
    data = reading.load(path)
    if not ((start := _START.search(data[: 2**16])) and start[1].upper() == b"BINARY"):
        data = plain_bytes(data, path)
    if not (start := _START.search(data)):
        raise InputError(f"{path}: needs ASCII or BINARY on the line above DATASET POLYDATA; add it")
    source = _Source(path, data, start.end(), start[1].upper() == b"BINARY")
    points, cells, rounding = np.zeros((0, 3)), {}, 0.0
    while words := source.heading():
        match words:
            case ["points", count, kind] if not len(points):
                points = source.array(3 * source.count(count), kind).reshape(-1, 3)
                if source.binary and kind == "float":
                    rounding = rounding_of(points.astype(np.float32))
            case [name, count, size] if name in _SECTIONS and _SECTIONS[name] not in cells:
                cells[_SECTIONS[name]] = _cells(source, source.count(count), source.count(size))
            case ["field" | "metadata" | "point_data" | "cell_data", *_]:
                source.skip_to_geometry()
            case _:
                cure = "is the file truncated?" if source.at >= len(data) and data[-1] != 10 else "correct it"
                raise InputError(f"{source.where}: {' '.join(words)[:40]!r} has no place in polydata; {cure}")
    tags = _tags(source, sum(len(counts) for _, counts in cells.values()))
    faces = polydata(points, cells, tags, str(path))
    faces.rounding = rounding
    return polygon_mesh("vtk", faces, reading)


def _cells(source: _Source, count: int, size: int) -> Cells:
    if re.match(rb"\s*OFFSETS", source.data[source.at : source.at + 80], re.IGNORECASE):
        offsets = source.array(count, source.heading()[-1])
        while (words := source.heading()) and words[0] != "connectivity":
            pass  # metadata of the offsets
        if not words:
            raise InputError(f"{source.path}: ends before a CONNECTIVITY; is the file truncated?")
        return from_offsets(source.array(size, words[-1]), offsets[1:], source.where)
    values = whole_numbers(source.array(size, "int"), source.where, "each count and corner")
    # Each cell is its count and then its corners. Most often all are alike.
    step = int(values[0]) + 1 if size else 1
    heads = np.arange(0, size, step)
    if count * step != size or (values[heads] != step - 1).any():
        listed, found, at = values.tolist(), [], 0
        while at < size:
            found.append(at)
            at += listed[at] + 1
        if at != size or len(found) != count:
            raise InputError(f"{source.where}: the cells do not match these counts; correct them")
        heads = np.array(found, np.int64)
    return np.delete(values, heads), values[heads]


def _tags(source: _Source, count: int) -> np.ndarray | None:
    """The cell data that numbers the parts, if there is any."""
    start = source.data.find(b"\nCELL_DATA ")
    end = source.data.find(b"\nPOINT_DATA ", max(start, 0))
    if start < 0 or not (found := _TAGS.search(source.data, start, end if end > 0 else len(source.data))):
        return None
    source.heading_at, source.at = found.start() + 1, found.end()
    return source.array(count, (found[1] or found[2]).decode().lower())
