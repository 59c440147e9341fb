"""The reader of OFF files."""

import re
from pathlib import Path

from blast2fe.errors import InputError
from blast2fe.readers.ids import runs
from blast2fe.readers.lines import Lines, ReadState, TextFile
from blast2fe.readers.surfaces.polygons import Polygons, polygon_mesh, whole_numbers
from blast2fe.readers.surfaces.words import data_lines, read_rows
from blast2fe.readers.usermesh import UserMesh

# The counts may share the keyword's line. Its prefixes add texture, colour and normal after each vertex.
_HEADER = re.compile(rb"\s*(?:(?:ST)?C?N?OFF\s*)?(\d{1,12})\s+(\d{1,12})(?:\s+\d+)?\s*", re.IGNORECASE)


def read(path: Path, reading: ReadState) -> UserMesh:
    file = TextFile(path, reading.load(path), reading.warnings)
    lines = data_lines(file)
    top = [lines.raw(index).partition(b"#")[0] for index in range(min(len(lines), 2))]
    for used in (1, 2):
        if header := _HEADER.fullmatch(b" ".join(top[:used])):
            break
    else:
        raise InputError(f"{path}: does not start with OFF and the counts of vertices and faces, as text")
    vertex_count, face_count, lines = int(header[1]), int(header[2]), lines[used:]
    if not _may_hold_faces(lines[vertex_count + face_count :]):
        lines = lines[: vertex_count + face_count]
    if len(lines) != vertex_count + face_count:
        cure = "is the file truncated?" if len(lines) < vertex_count + face_count else "correct the counts"
        raise InputError(
            f"{path}: its header counts {vertex_count:,} vertices and {face_count:,} faces, "
            f"but {len(lines):,} lines follow; {cure}"
        )
    points, faces = read_rows(lines[:vertex_count]).points(), read_rows(lines[vertex_count:])
    counts = whole_numbers(faces.values[faces.starts], str(path), "the count of a face's corners")
    if (short := counts >= faces.counts).any():
        row = int(short.argmax())
        hint = file.cut_hint(faces.lines.rows[row])
        raise InputError(f"{faces.lines.where(row)}: this face lacks some of its {counts[row]} corners{hint}")
    corners = faces.values[runs(faces.starts + 1, counts)]
    return polygon_mesh("off", Polygons(points, corners, counts, faces.lines.where), reading)


def _may_hold_faces(lines: Lines) -> bool:
    """Whether any line is a count of three or more and as many corners. Edges may follow the faces."""
    rows = (lines.raw(index).partition(b"#")[0].split() for index in range(len(lines)))
    return any(len(row) > 3 and row[0].isdigit() and 3 <= float(row[0]) < len(row) for row in rows)
