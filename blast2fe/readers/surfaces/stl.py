"""The reader of STL files, text or binary. Several solids in one file are its parts."""

import re
from pathlib import Path

import numpy as np

from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.lines import Lines, ReadState, TextFile
from blast2fe.readers.precision import rounding_of
from blast2fe.readers.surfaces.polygons import Polygons, polygon_mesh
from blast2fe.readers.surfaces.words import after_first_word, first_words, read_rows
from blast2fe.readers.usermesh import UserMesh
from blast2fe.text import unicode_encoding

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_HEADER = 84


def read(path: Path, reading: ReadState) -> UserMesh:
    data = reading.load(path)
    count = int.from_bytes(data[80:_HEADER], "little")
    # The title of a binary file may start with "solid" too.
    exact = len(data) == _HEADER + count * _FACET.itemsize
    start = data[:4096].decode(unicode_encoding(data[:400]) or "latin-1", errors="replace")
    if exact or "\0" in start:
        source = _binary(path, data, count)
    elif re.search(r"^\s*(solid|facet)", start, re.IGNORECASE | re.MULTILINE):
        source = _text(TextFile(path, data, reading.warnings))
    else:
        raise InputError(f"{path}: is neither a binary STL file nor one of text, which starts with 'solid'")
    source.keeps_vertices = False
    return polygon_mesh("stl", source, reading)


def _binary(path: Path, data: bytes, count: int) -> Polygons:
    held = max(len(data) - _HEADER, 0) // _FACET.itemsize
    if held != count or len(data) < _HEADER:
        cure = "export it again" if held > count else "is the file truncated?"
        raise InputError(f"{path}: its header counts {count:,} triangles, but it holds {held:,}; {cure}")
    stored = np.frombuffer(data, _FACET, count, _HEADER)["corners"].reshape(-1, 3)
    with np.errstate(invalid="ignore"):  # what is no number is refused with the nodes
        points = stored.astype(float)
    source = Polygons(
        points, np.arange(3 * count), np.full(count, 3), lambda face: f"{path}, face {face + 1}"
    )
    source.rounding = rounding_of(stored)
    return source


def _text(file: TextFile) -> Polygons:
    words = first_words(file)
    facets, vertices, solids, ends = (
        np.flatnonzero(words == word) for word in (b"facet", b"vertex", b"solid", b"endsolid")
    )
    points = read_rows(Lines(file, vertices), b"vertex").points()
    counts = np.bincount(facets.searchsorted(vertices), minlength=len(facets) + 1)
    if counts[0]:
        raise InputError(f"{file.where(vertices[0])}: this vertex is in no facet; export the mesh again")
    if (wrong := counts[1:] != 3).any():
        row = facets[wrong.argmax()]
        cut = row == facets[-1] and not (ends > row).any()
        cure = "is the file truncated?" if cut else "give each on a line of its own"
        raise InputError(f"{file.where(row)}: a facet needs three vertices; {cure}")
    if len(facets) and not (ends > facets[-1]).any():
        text = f"{file.where(len(file) - 1)}: the file stops without endsolid; is it truncated?"
        file.warnings.append(Notice("mesh-truncated", text))
    source = Polygons(points, np.arange(len(points)), counts[1:], Lines(file, facets).where)
    if len(solids) > 1:
        names = [after_first_word(file, row) or f"solid{n}" for n, row in enumerate(solids.tolist(), 1)]
        ids = {name: id_ for id_, name in enumerate(dict.fromkeys(names), 1)}
        source.parts = np.array([0, *(ids[name] for name in names)])[solids.searchsorted(facets)]
        source.names = {id_: name for name, id_ in ids.items()}
    return source
