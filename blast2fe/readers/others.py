"""The reader of every other format, through meshio. These have no ids that meshio keeps."""

import pickle
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.assemble import Assembler, Elements, Nodes
from blast2fe.readers.ids import joined, rows_by_value
from blast2fe.readers.lines import ReadState
from blast2fe.readers.markers import Members, mesh_with_groups
from blast2fe.readers.shapes import NODE_COUNTS
from blast2fe.readers.usermesh import Group, UserMesh

if TYPE_CHECKING:
    import meshio

_SHAPES = {
    "triangle": "tri3", "triangle6": "tri6", "triangle7": "tri6", "quad": "quad4", "quad8": "quad8",
    "quad9": "quad8", "tetra": "tet4", "tetra10": "tet10", "pyramid": "pyramid5", "pyramid13": "pyramid13",
    "pyramid14": "pyramid13", "wedge": "wedge6", "wedge15": "wedge15", "wedge18": "wedge15",
    "hexahedron": "hex8", "hexahedron20": "hex20", "hexahedron27": "hex20",
}  # fmt: skip
# The cell data in which formats keep a part's number.
_PART_DATA = ("gmsh:physical", "medit:ref", "cell_tags", "avsucd:material", "netgen:index", "su2:tag", "part")


# On a damaged file meshio's parsers may print, exit or loop for ever, so they get a process of their own.
_CHILD = """
import meshio, pickle, sys
out, sys.stdout = sys.stdout.buffer, sys.stderr
pickle.dump(meshio.read(*sys.argv[1:]), out)
"""
BASE_SECONDS = 20
SECONDS_PER_MEGABYTE = 3


def read(path: Path, reading: ReadState) -> UserMesh:
    reading.admit(path)
    name, source = _load(path)
    assembler = Assembler(name, reading)
    points = np.zeros((len(source.points), 3))
    if source.points.ndim == 2:
        points[:, : source.points.shape[1]] = source.points[:, :3]
    ids, points = assembler.nodes([Nodes(np.arange(len(points)) + 1, points, lambda _: str(path))])
    starts = np.cumsum([1, *map(len, source.cells)])
    with np.errstate(invalid="ignore"):  # a node number that is no number becomes an undefined node
        chunks = list(_elements(path, source, starts, assembler))
    mesh = mesh_with_groups(assembler, ids, points, chunks, _groups(source, starts, chunks))
    mesh.node_sets = [Group(name, None, np.asarray(rows)) for name, rows in source.point_sets.items()]
    mesh.own_ids = False
    mesh.warnings.append(
        Notice(
            "mesh-without-ids",
            f"No ids were read from {path.name}: nodes and elements count from 1 in its order.",
        )
    )
    return mesh


def _load(path: Path) -> tuple[str, "meshio.Mesh"]:
    import meshio

    known = meshio.extension_to_filetypes
    formats = [
        name for suffix, names in known.items() if path.name.lower().endswith(suffix) for name in names
    ]
    if not formats:
        raise InputError(
            f"{path}: the format is not known; give an LS-DYNA (.k), Abaqus or CalculiX (.inp), gmsh (.msh) "
            "or Nastran (.bdf) file, or one that meshio reads (.vtu, .stl, .mesh and others)"
        )
    cure = "is it damaged or truncated?"
    seconds = BASE_SECONDS + SECONDS_PER_MEGABYTE * path.stat().st_size / 2**20
    for name in formats:
        with suppress(subprocess.TimeoutExpired):
            command = [sys.executable, "-P", "-c", _CHILD, str(path), name]
            child = subprocess.run(command, capture_output=True, timeout=seconds, check=False)
            if child.returncode == 0:
                return name, pickle.loads(child.stdout)
            if missing := re.search(rb"\nModuleNotFoundError: No module named '(\w+)'\s*$", child.stderr):
                cure = f"run `pip install {missing[1].decode()}`"
    raise InputError(f"{path}: cannot be read as {' or '.join(formats)}; {cure}")


def _elements(path: Path, source: "meshio.Mesh", starts: Ints, assembler: Assembler) -> Iterator[Elements]:
    tags = next((source.cell_data[key] for key in _PART_DATA if key in source.cell_data), None)
    for index, cells in enumerate(source.cells):
        shape = _SHAPES.get(cells.type)
        if shape is None or np.ndim(cells.data) != 2 or cells.data.shape[1] < NODE_COUNTS[shape]:
            assembler.skipped[cells.type] += len(cells)
            continue
        nodes = cells.data[:, : NODE_COUNTS[shape]].astype(np.int64) + 1
        parts = np.zeros(len(cells)) if tags is None else np.reshape(tags[index], (len(cells), -1))[:, 0]
        ids = starts[index] + np.arange(len(cells))
        yield Elements(shape, ids, nodes, parts.astype(np.int64), cells.type, lambda _: str(path))


def _groups(source: "meshio.Mesh", starts: Ints, chunks: list[Elements]) -> list[Members]:
    tagged = defaultdict(list)
    for chunk in chunks:
        for tag, rows in rows_by_value(chunk.parts).items():
            tagged[tag].append(chunk.ids[rows])
    groups: list[Members] = [(tag, "", joined(ids)) for tag, ids in tagged.items() if tag]
    for name, per_block in source.cell_sets.items():
        if not name.startswith("gmsh:"):
            blocks = zip(starts, per_block, strict=False)
            groups.append(
                (None, name, joined([at + np.asarray(r, int) for at, r in blocks if r is not None]))
            )
    return groups
