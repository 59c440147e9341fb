"""The data lines of *NODE, *ELEMENT, *SYSTEM and *INSTANCE."""

import re
from collections.abc import Iterator

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.readers import placement
from blast2fe.readers.abaqus.keywords import AbaqusKeyword
from blast2fe.readers.assemble import Elements, Nodes
from blast2fe.readers.commas import check_abaqus_nodes, split_number_error
from blast2fe.readers.lines import Lines, MissingError
from blast2fe.readers.shapes import NODE_COUNTS

_SOLIDS = {
    4: "tet4",
    5: "pyramid5",
    6: "wedge6",
    8: "hex8",
    10: "tet10",
    15: "wedge15",
    20: "hex20",
    27: "hex20",
}
_SHELLS = {3: "tri3", 4: "quad4", 6: "tri6", 8: "quad8", 9: "quad8"}
_SOLID_TYPE = re.compile(r"(?:[DQ]?C3D|COH3D|GK3D|SC|CSS)(\d+)(?![\dLV])")
_SHELL_TYPE = re.compile(r"(?:[DU]?S|STRI|M3D|R3D|SFM3D|CPS|CPE)(\d)")
PLANE_TYPE = re.compile(r"CP[SE]\d")
_FULL_LINE = 16  # entries, after which an element goes on to the next line


def shape_of(solver_type: str) -> tuple[str, int] | None:
    """The shape of an element type that has faces, and the nodes that it lists.

    >>> shape_of("C3D20R"), shape_of("STRI65"), shape_of("S9R5"), shape_of("SPRINGA")
    (('hex20', 20), ('tri6', 6), ('quad8', 9), None)
    """
    for pattern, shapes in ((_SOLID_TYPE, _SOLIDS), (_SHELL_TYPE, _SHELLS)):
        if (match := pattern.match(solver_type)) and int(match[1]) in shapes:
            return shapes[int(match[1])], int(match[1])
    return None


def read_nodes(keyword: AbaqusKeyword, system: Floats | None) -> Iterator[Nodes]:
    for lines in keyword.data:
        table = keyword.table(lines, 1, 3)
        check_abaqus_nodes(lines, table)
        ids, points = table.ints[:, 0], table.reals
        if not (used := table.counts > 0).all():
            lines, ids, points = lines[used], ids[used], points[used]
        if len(ids) and ids.min() < 1:
            raise InputError(
                f"{lines.where(int(ids.argmin()))}: a node's label must be 1 or more; correct it"
            )
        kind = keyword.options.get("SYSTEM", "R").upper()
        if kind == "C":
            points = placement.from_cylindrical(points)
        elif kind == "S":
            points = placement.from_spherical(*points.T)
        yield Nodes(ids, points if system is None else placement.moved(points, system), lines.where)


def read_elements(keyword: AbaqusKeyword, shape: str, listed: int) -> Iterator[Elements]:
    """The elements of one *ELEMENT. They may span lines, so they are split by their number of entries."""
    solver_type, size = keyword.option("TYPE").upper(), listed + 1
    for lines in keyword.data:
        ints, _, counts = keyword.table(lines, size)
        if not (counts == size).all():
            _trim_zeros(keyword, lines, counts, size)
            lines, ints, counts = lines[counts > 0], ints[counts > 0], counts[counts > 0]
            before = np.cumsum(counts) - counts
            spills = before % size + counts > size
            if spills.any() or counts.sum() % size:
                line = int(spills.argmax()) if spills.any() else len(lines) - 1
                first = int(before.searchsorted(before[line] // size * size))
                # A last line that ends in a comma promises another.
                ended = not spills.any() and lines.rows[-1] == len(lines.file) - 1
                hint = ". Is the file truncated?" if ended and lines.raw(-1).endswith(b",") else ""
                raise (InputError if hint else MissingError)(
                    f"{lines.where(first)}: a {solver_type} element needs its label and {listed} nodes; "
                    f"correct the line or TYPE{hint}"
                )
            lines, ints = lines[before % size == 0], ints[np.arange(size) < counts[:, None]].reshape(-1, size)
        nodes, parts = ints[:, 1 : NODE_COUNTS[shape] + 1], np.zeros(len(ints), np.int32)
        thick = solver_type.startswith(("SC", "CSS"))
        yield Elements(shape, ints[:, 0], nodes, parts, solver_type, lines.where, thick)


def _trim_zeros(keyword: AbaqusKeyword, lines: Lines, counts: Ints, size: int) -> None:
    """Take out of `counts` the zeros that pad an element's line, as in a triangle's 1, 2, 3, 0."""
    if len(long := np.flatnonzero((counts > size) & (counts <= _FULL_LINE))):
        padded = ~keyword.table(lines[long], _FULL_LINE).ints[:, size:].any(axis=1)
        counts[long[padded]] = size


def count_elements(lines: Lines) -> int:
    """The number of elements of a type whose number of nodes is not known."""
    texts = (lines.raw(index) for index in range(len(lines)))
    return sum(1 for text in texts if text and not (text.endswith(b",") and text.count(b",") >= _FULL_LINE))


def local_system(keyword: AbaqusKeyword) -> Floats | None:
    """*SYSTEM: an origin, then perhaps a point on the x axis, then perhaps one in the x-y plane."""
    rows = _numbers(keyword, 6)
    if not rows:
        return None
    (first, count), *rest = rows
    origin, on_x = first[:3], first[3:]
    if count <= 3:
        return placement.translation(origin)
    try:
        if rest:
            return placement.frame(origin, on_x, rest[0][0][:3])
        along = (on_x - origin) * (1, 1, 0)
        return placement.frame(origin, origin + along, origin + np.cross((0, 0, 1), along))
    except ValueError as error:
        raise InputError(f"{keyword.where}: {error}") from None


def instance_placement(keyword: AbaqusKeyword) -> Floats | None:
    """A translation, and then a rotation about the axis through two points."""
    matrix = None
    for row, count in _numbers(keyword, 7):
        try:
            turn = placement.rotation(row[:3], row[3:6] - row[:3], row[6])
        except ValueError as error:
            raise InputError(f"{keyword.where}: {error}") from None
        move = turn if count > 3 else placement.translation(row[:3])
        matrix = move if matrix is None else move @ matrix
    return matrix


def _numbers(keyword: AbaqusKeyword, count: int) -> list[tuple[Floats, int]]:
    tables = [keyword.table(lines, 0, count) for lines in keyword.data]
    rows = [(row, int(n)) for table in tables for row, n in zip(table.reals, table.counts, strict=True) if n]
    for index, (_, given) in enumerate(rows):
        # A line holds a point or all its numbers, and only the first of *SYSTEM holds two points.
        if given > 3 and (given != count or (index and keyword.name == "SYSTEM")):
            raise split_number_error(keyword.where, f"a line of *{keyword.name} has {given} numbers")
    return rows
