"""Parses a mesh script for OpenSees without running it. It shares no code with its writer."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import InputError
from blast2fe.solvers.include.applied import WrittenMesh
from blast2fe.solvers.include.parsing import read_columns

_CALL = re.compile(
    rb'^(?:blast2fe_)?add_(nodes|elements)[ (](?:"?(\w+)"?,? \d+,? )?(?:"""\\|\{)\n([^"}]*)["}]', re.MULTILINE
)
_NODE_COUNTS = {
    b"ASDShellT3": 3,
    b"ShellMITC4": 4,
    b"FourNodeTetrahedron": 4,
    b"stdBrick": 8,
    b"20NodeBrick": 20,
}


def read_mesh_file(path: Path) -> WrittenMesh:
    """The nodes, and the elements in their true shapes."""
    ids, points, tables = [np.zeros(0, np.int64)], [np.zeros((0, 3))], list[Ints]()
    for what, element, rows in _CALL.findall(path.read_bytes()):
        if what == b"nodes":
            tags, *coordinates, _ = read_columns(rows, "ifffi")
            ids.append(tags)
            points.append(np.column_stack(coordinates))
        elif element in _NODE_COUNTS:
            table = np.column_stack(read_columns(rows, "i" * (1 + _NODE_COUNTS[element])))
            tables += _true_shapes(table) if element == b"stdBrick" else [table]
        else:
            raise InputError(f"the element {element.decode()} cannot be read back")
    return WrittenMesh(np.concatenate(ids), np.vstack(points), tables)


def _true_shapes(bricks: Ints) -> Iterator[Ints]:
    pyramid = (bricks[:, 5:] == bricks[:, 5:6]).all(axis=1)
    wedge = ~pyramid & (bricks[:, 3] == bricks[:, 4]) & (bricks[:, 7] == bricks[:, 8])
    yield bricks[pyramid, :6]
    yield np.delete(bricks[wedge], [4, 8], axis=1)
    yield bricks[~pyramid & ~wedge]
