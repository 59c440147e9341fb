"""The reader of Wavefront OBJ files. Materials and textures are never opened."""

import re
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.ids import joined, rows_by_value, union
from blast2fe.readers.lines import Lines, ReadState, TextFile, plain_bytes
from blast2fe.readers.surfaces.polygons import Polygons, polygon_mesh
from blast2fe.readers.surfaces.words import Rows, after_first_word, first_words, read_rows
from blast2fe.readers.upright import note_exporter
from blast2fe.readers.usermesh import Group, UserMesh

_SKIPPED = {b"l": "line", b"p": "point", b"curv": "line (free-form)", b"surf": "free-form surface"}
# Statements about looks, and those that only describe a free-form curve or surface. Cut to eight letters.
_NO_FACES = (
    b"vt vn vp vc o g s mg usemtl mtllib usemap maplib bevel c_interp d_interp lod shadow_o trace_ob "
    b"ctech stech cstype deg bmat step curv2 parm trim hole scrv sp end con"
).split()
# A comment or a file's name may end in a backslash without going on.
_CONTINUED = re.compile(rb"^(?![ \t]*(?:#|mtllib|usemtl))(?:.*\\[ \t\r]*\n)+.*", re.MULTILINE)
_BREAK = re.compile(rb"\\[ \t\r]*\n")
_Y_UP = re.compile(rb"^#.*(Blender|SketchUp|Maya|3ds Max)", re.MULTILINE | re.IGNORECASE)


def read(path: Path, reading: ReadState) -> UserMesh:
    file = TextFile(path, _unbroken(plain_bytes(reading.load(path), path)), reading.warnings)
    words = first_words(file)
    vertices = read_rows(Lines(file, np.flatnonzero(words == b"v")), b"v")
    faces = read_rows(Lines(file, np.flatnonzero(words == b"f")), b"f", slashes=True)
    if not file.ends_cleanly and words[-1] in (b"v", b"f"):
        text = f"{file.where(len(file) - 1)}: the file stops without a line end; is it truncated?"
        reading.warnings.append(Notice("mesh-truncated", text))
    source = Polygons(_points(vertices), _corners(faces, vertices), faces.counts, faces.lines.where)
    source.first_index, source.skipped = 1, _skipped(file, words)
    _add_names(source, file, words, faces.lines.rows)
    mesh = polygon_mesh("obj", source, reading)
    if program := _Y_UP.search(file.data[:1000]):
        note_exporter(mesh, f"comes from {program[1].decode()}, which usually exports with y up")
    return mesh


def _unbroken(data: bytes) -> bytes:
    """The text with continued lines joined, and blank lines after them to keep the line numbers."""
    if not _BREAK.search(data):
        return data
    return _CONTINUED.sub(lambda lines: _BREAK.sub(b" ", lines[0]) + b"\n" * lines[0].count(b"\n"), data)


def _points(vertices: Rows) -> Floats:
    """The coordinates. What follows them is a colour, or a weight that only free-form shapes use."""
    if (odd := (vertices.counts == 5) | (vertices.counts > 7)).any():
        row = int(odd.argmax())
        raise InputError(
            f"{vertices.lines.where(row)}: a vertex has {vertices.counts[row]} numbers; "
            "give three coordinates, and then at most a weight or a colour"
        )
    return vertices.points()


def _corners(faces: Rows, vertices: Rows) -> Floats:
    """Rows of vertices. A negative index counts back from the last vertex above its face."""
    if (short := faces.counts < 3).any():
        row = int(short.argmax())
        hint = faces.lines.file.cut_hint(faces.lines.rows[row])
        raise InputError(f"{faces.lines.where(row)}: a face needs three or more corners{hint}")
    above = vertices.lines.rows.searchsorted(faces.lines.rows).repeat(faces.counts)
    back = (faces.values < 0) & (faces.values + above >= 0)
    return np.where(back, faces.values + above, faces.values - 1)


def _skipped(file: TextFile, words: np.ndarray) -> Counter[str]:
    rows = np.flatnonzero((words != b"v") & (words != b"f") & (words.astype("S1") != b"#"))
    unknown = rows[~np.isin(words[rows], [b"", *_NO_FACES, *_SKIPPED])]
    if len(unknown):
        text = (
            f"{file.where(unknown[0])}: {file.text(unknown[0])[:40]!r} is not read, nor any faces that it "
            f"adds ({len(unknown):,} such lines)."
        )
        file.warnings.append(Notice("lines-unread", text))
    return Counter({name: int((words[rows] == word).sum()) for word, name in _SKIPPED.items()})


def _named(file: TextFile, statements: Ints, faces: Ints) -> dict[str, Ints]:
    """The faces under each name that these statements give, or nothing if none has a name."""
    found = defaultdict(list)
    for index, rows in rows_by_value(statements.searchsorted(faces)).items():
        name = re.sub(r"(^|\s)#.*", "", after_first_word(file, statements[index - 1])) if index else ""
        found[name or "default"].append(rows)
    return {} if set(found) == {"default"} else {name: joined(rows) for name, rows in found.items()}


def _add_names(source: Polygons, file: TextFile, words: np.ndarray, faces: Ints) -> None:
    """The parts are the first of objects, groups and materials to divide the faces. The rest are sets."""
    objects, groups, materials = (
        _named(file, np.flatnonzero(words == word), faces) for word in (b"o", b"g", b"usemtl")
    )
    divided = (names for names in (objects, groups, materials) if len(names) > 1)
    parts = next(divided, objects or groups or materials)
    source.parts, source.names = np.zeros(len(faces), np.int64), dict(enumerate(parts, 1))
    for id_, rows in enumerate(parts.values(), 1):
        source.parts[rows] = id_
    # "g a b" puts faces in two groups, but many exporters mean one name with a blank in it.
    sets = defaultdict(list)
    for names in (objects, groups):
        for name, rows in names.items():
            for each in {name, *(name.split() if names is groups else ())}:
                sets[each].append(rows)
    taken = {name.lower() for name in parts}
    source.sets = [Group(name, None, union(sets[name])) for name in sorted(sets) if name.lower() not in taken]
    if parts is not materials:
        source.sets += [Group(name, None, rows, "material") for name, rows in materials.items()]
