"""VTK's polydata, whichever of its two file formats it came in."""

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.readers.ids import NO_ROWS
from blast2fe.readers.surfaces.polygons import Polygons, part_numbers, strip_triangles, whole_numbers

# In the order in which VTK numbers its cells.
KINDS = ("Verts", "Lines", "Polys", "Strips")

# All the corners of some cells, and how many each has.
Cells = tuple[np.ndarray, Ints]


def from_offsets(corners: np.ndarray, ends: np.ndarray, where: str) -> Cells:
    counts = np.diff(whole_numbers(ends, where, "an offset"), prepend=0)
    if (counts < 0).any() or counts.sum() != len(corners):
        raise InputError(f"{where}: the offsets do not match the connectivity; save the mesh again")
    return corners, counts


def polydata(points: Floats, cells: dict[str, Cells], tags: np.ndarray | None, where: str) -> Polygons:
    """The faces of polygons and then of strips. `tags` has a part's number for every cell."""
    verts, lines, polys, strips = (cells.get(kind, (NO_ROWS, NO_ROWS)) for kind in KINDS)
    triangles, owners = strip_triangles(*strips)
    corners, counts = np.r_[polys[0], triangles.ravel()], np.r_[polys[1], np.full(len(triangles), 3)]
    source = Polygons(points, corners, counts, lambda face: f"{where}, face {face + 1}")
    source.skipped.update({"vertex": len(verts[1]), "line": len(lines[1])})
    source.skipped["strip collapsed to nothing"] = int((strips[1] < 3).sum())
    before, count = len(verts[1]) + len(lines[1]), len(polys[1])
    source.renumbered = bool(before or len(triangles))
    if tags is not None and len(tags) == before + count + len(strips[1]):
        source.parts = part_numbers(tags[before + np.r_[np.arange(count), count + owners]])
    return source
