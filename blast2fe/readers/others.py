"""The reader of every other format, through meshio. These have no ids that meshio keeps."""

import pickle
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.readers.assemble import Assembler, Elements, Nodes, node_rows
from blast2fe.readers.ids import NO_ROWS, IdIndex, joined, rows_by_value
from blast2fe.readers.lines import ReadState
from blast2fe.readers.markers import Members, mesh_with_groups
from blast2fe.readers.precision import rounding_of
from blast2fe.readers.shapes import NODE_COUNTS
from blast2fe.readers.surfaces.polygons import PART_DATA, shells_of, without_ids
from blast2fe.readers.usermesh import Group, UserMesh

if TYPE_CHECKING:
    import meshio

_SHAPES = {
    "triangle": "tri3", "triangle6": "tri6", "triangle7": "tri6", "quad": "quad4", "quad8": "quad8",
    "quad9": "quad8", "tetra": "tet4", "tetra10": "tet10", "pyramid": "pyramid5", "pyramid13": "pyramid13",
    "pyramid14": "pyramid13", "wedge": "wedge6", "wedge15": "wedge15", "wedge18": "wedge15",
    "hexahedron": "hex8", "hexahedron20": "hex20", "hexahedron27": "hex20",
}  # fmt: skip
_CELL_COUNTS = {"vtk": rb"\nCELL_TYPES +(\d{1,12})", "vtu": rb"NumberOfCells=\W *(\d{1,12})"}
_TO_CONVERT = (".3mf", ".3ds", ".3dm", ".skp", ".fbx", ".blend", ".rvt", ".dwg", ".dxf", ".usd", ".usdz")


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
    if name in _CELL_COUNTS:  # meshio drops strips and other cells with no more than a printed word
        declared = sum(map(int, re.findall(_CELL_COUNTS[name], path.read_bytes())))
        assembler.skipped["cells that meshio does not read"] = max(declared - int(starts[-1] - 1), 0)
    chunks, owners = _without_polygons(chunks, (ids, points), int(starts[-1]), assembler)
    groups = _groups(source, starts, chunks, owners)
    mesh = mesh_with_groups(assembler, ids, points, chunks, groups)
    mesh.node_sets = [Group(name, None, np.asarray(rows)) for name, rows in source.point_sets.items()]
    return without_ids(mesh, rounding_of(source.points))


def _load(path: Path) -> tuple[str, "meshio.Mesh"]:
    import meshio

    known = meshio.extension_to_filetypes
    formats = [
        name for suffix, names in known.items() if path.name.lower().endswith(suffix) for name in names
    ]
    if path.suffix.lower() in _TO_CONVERT:
        raise InputError(f"{path}: {path.suffix} files are not read; export the model as OBJ or STL")
    if not formats:
        raise InputError(
            f"{path}: the format is not known; give an LS-DYNA (.k), Abaqus or CalculiX (.inp), gmsh (.msh) "
            "or Nastran (.bdf) file, or a mesh such as .obj, .stl, .ply, .vtp or .vtu"
        )
    seconds, reason = BASE_SECONDS + SECONDS_PER_MEGABYTE * path.stat().st_size / 2**20, ""
    with tempfile.TemporaryDirectory() as folder:
        given = _mended_vtk(path, Path(folder)) if "vtk" in formats else path
        for name in formats:
            command = [sys.executable, "-P", "-c", _CHILD, str(given), name]
            try:
                child = subprocess.run(command, capture_output=True, timeout=seconds, check=False)
            except subprocess.TimeoutExpired:
                reason = f"meshio did not finish in {seconds:.0f} s"
                continue
            if child.returncode == 0:
                return name, pickle.loads(child.stdout)
            if missing := re.search(rb"\nModuleNotFoundError: No module named '(\w+)'\s*$", child.stderr):
                raise InputError(f"{path}: cannot be read as {name}; run `pip install {missing[1].decode()}`")
            reason = _reason(child.stderr.decode(errors="replace"))
    cure = "is the file truncated?" if _is_cut_xml(path) else "export it again, or in another format"
    raise InputError(f"{path}: cannot be read as {' or '.join(formats)}{reason and f' ({reason})'}; {cure}")


def _mended_vtk(path: Path, folder: Path) -> Path:
    """A copy without what meshio trips on: ParaView's arrays of ids, and gmsh's lack of a last line end."""
    data = path.read_bytes()
    if b"Version 5" in data[:40]:
        data = re.sub(rb" vtkIdType(?=\s)", b" vtktypeint32", data)
    (copy := folder / path.name).write_bytes(data + b"\n")
    return copy


def _reason(printed: str) -> str:
    """meshio's own words: the last line of a traceback, or what it printed before giving up."""
    said = [
        line.strip() for line in printed.partition("Error: Couldn't read")[0].splitlines() if line.strip()
    ]
    return f"meshio: {said[-1][:200]}" if said else ""


def _is_cut_xml(path: Path) -> bool:
    data = path.read_bytes() if path.suffix.lower() == ".vtu" else b""
    return b"<VTKFile" in data and b"</VTKFile>" not in data


def _elements(path: Path, source: "meshio.Mesh", starts: Ints, assembler: Assembler) -> Iterator[Elements]:
    tags = next((source.cell_data[key] for key in PART_DATA if key in source.cell_data), None)
    for index, cells in enumerate(source.cells):
        shape = "polygon" if cells.type.startswith("polygon") else _SHAPES.get(cells.type)
        if shape is None or np.ndim(cells.data) != 2 or cells.data.shape[1] < NODE_COUNTS.get(shape, 3):
            assembler.skipped[cells.type] += len(cells)
            continue
        nodes = cells.data[:, : NODE_COUNTS.get(shape)].astype(np.int64) + 1
        parts = np.zeros(len(cells)) if tags is None else np.reshape(tags[index], (len(cells), -1))[:, 0]
        ids = starts[index] + np.arange(len(cells))
        yield Elements(shape, ids, nodes, parts.astype(np.int64), cells.type, lambda _: str(path))


def _without_polygons(
    chunks: list[Elements], nodes: tuple[Ints, Floats], next_id: int, assembler: Assembler
) -> tuple[list[Elements], Ints]:
    """The elements with shells in place of polygons, and the polygon of each id from `next_id` on."""
    polygons = [chunk for chunk in chunks if chunk.shape == "polygon"]
    if not polygons:
        return chunks, NO_ROWS
    index, where = IdIndex(nodes[0]), polygons[0].where
    rows = joined([node_rows(index, chunk.nodes, where, chunk.ids).ravel() for chunk in polygons])
    counts = joined([np.full(len(chunk.ids), chunk.nodes.shape[1]) for chunk in polygons])
    ids, parts = joined([chunk.ids for chunk in polygons]), joined([chunk.parts for chunk in polygons])
    faces = Elements("polygon", ids, rows.astype(np.int64), parts, "polygon", where)
    shells, owners = shells_of(faces, counts, nodes, next_id, assembler)
    return [chunk for chunk in chunks if chunk.shape != "polygon"] + shells, ids[owners]


def _groups(source: "meshio.Mesh", starts: Ints, chunks: list[Elements], owners: Ints) -> list[Members]:
    tagged = defaultdict(list)
    for chunk in chunks:
        for tag, rows in rows_by_value(chunk.parts).items():
            tagged[tag].append(chunk.ids[rows])
    groups: list[Members] = [(tag, "", joined(ids)) for tag, ids in tagged.items() if tag]
    for name, per_block in source.cell_sets.items():
        if not name.startswith("gmsh:"):
            blocks = zip(starts, per_block, strict=False)
            ids = joined([at + np.asarray(rows, int) for at, rows in blocks if rows is not None])
            groups.append((None, name, np.r_[ids, starts[-1] + np.flatnonzero(np.isin(owners, ids))]))
    return groups
