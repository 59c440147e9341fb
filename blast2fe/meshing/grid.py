"""Conforming quadrilateral and hexahedral meshes of axis-aligned boxes, made with gmsh."""

import copy
import itertools
import math
import pickle
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeAlias

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.meshing.gmsh_model import gmsh_model
from blast2fe.model import Mesh
from blast2fe.model.box import TOLERANCE, Box
from blast2fe.model.sections import Vector

MAX_ELEMENTS = 2_000_000

_KEPT_MESHES = 8
_made: ContextVar[dict[bytes, Mesh] | None] = ContextVar("made", default=None)

_SHAPES = {1: "line2", 2: "quad4", 3: "hex8"}
_SQUARE = ((0, 0), (1, 0), (1, 1), (0, 1))
_CORNERS = {1: ((0,), (1,)), 2: _SQUARE, 3: tuple((*corner, top) for top in (0, 1) for corner in _SQUARE)}

# On each axis, the numbers of the planes that bound it; they are equal where it has no extent.
Cell: TypeAlias = tuple[tuple[int, int], ...]


def mesh_boxes(
    parts: dict[str, list[Box]],
    size: float | Vector,
    cuts: Sequence[Sequence[float]] = ((), (), ()),
    max_elements: int = MAX_ELEMENTS,
    holes: Sequence[Box] = (),
) -> Mesh:
    """Mesh the parts with elements no longer than `size`, and with nodes on every plane in `cuts`.

    Where parts overlap the first one has the elements, and nothing inside `holes` is meshed. A plate's
    normal points along +x, +y or +z, and its elements' first edges along the lower-numbered axis.
    """
    given, made = (parts, size, cuts, max_elements, holes), _made.get()
    if made is None:
        return _generate(*given)
    key = pickle.dumps(given)
    made[key] = made.pop(key) if key in made else _generate(*given)
    while len(made) > _KEPT_MESHES:
        del made[next(iter(made))]
    return copy.deepcopy(made[key])


@contextmanager
def reusing_meshes(made: dict[bytes, Mesh]) -> Iterator[None]:
    """Keep the last few meshes in `made`, and hand out copies in place of meshing again."""
    token = _made.set(made)
    try:
        yield
    finally:
        _made.reset(token)


def _generate(
    parts: dict[str, list[Box]],
    size: float | Vector,
    cuts: Sequence[Sequence[float]],
    max_elements: int,
    holes: Sequence[Box],
) -> Mesh:
    boxes = [*itertools.chain(*parts.values()), *holes]
    planes = [_distinct([*cuts[axis], *(end[axis] for box in boxes for end in box)]) for axis in range(3)]
    sizes = np.broadcast_to(size, 3)
    counts = [np.ceil(np.diff(planes[axis]) / sizes[axis] - 1e-9).clip(1) for axis in range(3)]
    owners: dict[Cell, str] = {}
    for part, part_boxes in parts.items():
        for cell in (cell for box in part_boxes for cell in _cells(box, planes)):
            centre = np.array([planes[axis][list(ends)].mean() for axis, ends in enumerate(cell)])
            if not any(hole.contains(centre) for hole in holes):
                owners.setdefault(cell, part)
    total = sum(math.prod(counts[axis][cell[axis][0]] for axis in _extents(cell)) for cell in owners)
    if total > max_elements:
        raise InputError(
            f"analysis.mesh_size: {sizes.min():.3g} m would make {total:,.0f} elements, over the limit of "
            f"{max_elements:,}; use larger elements or raise analysis.max_elements"
        )
    with gmsh_model() as gmsh:
        geometry = _Geometry(gmsh.model.geo, planes, counts)
        tags = {cell: geometry.entity(cell) for cell in owners}
        gmsh.model.geo.synchronize()
        gmsh.model.mesh.generate(max(len(_extents(cell)) for cell in owners))
        mesh, row_of = _nodes(gmsh)
        for part in parts:
            cells = [cell for cell, owner in owners.items() if owner == part]
            if cells:
                nodes = np.vstack([_elements(gmsh, cell, tags[cell], row_of) for cell in cells])
                mesh.add_block(part, _SHAPES[len(_extents(cells[0]))], nodes[np.lexsort(nodes.T[::-1])])
    return mesh


class _Geometry:
    """Builds each point, edge, face and block once, so that neighbours share their nodes."""

    def __init__(self, geo: Any, planes: list[Floats], counts: list[Floats]) -> None:
        self.geo, self.planes, self.counts = geo, planes, counts
        self.tags: dict[Cell, int] = {}

    def entity(self, cell: Cell) -> int:
        if cell not in self.tags:
            self.tags[cell] = self._build(cell, _extents(cell))
        return self.tags[cell]

    def _side(self, cell: Cell, axis: int, end: int) -> int:
        return self.entity((*cell[:axis], (cell[axis][end],) * 2, *cell[axis + 1 :]))

    def _build(self, cell: Cell, axes: list[int]) -> int:
        geo = self.geo
        sides = [[self._side(cell, axis, end) for end in (0, 1)] for axis in axes]
        if not axes:
            return int(geo.addPoint(*(self.planes[axis][cell[axis][0]] for axis in range(3))))
        if len(axes) == 1:
            tag = geo.addLine(*sides[0])
            geo.mesh.setTransfiniteCurve(tag, int(self.counts[axes[0]][cell[axes[0]][0]]) + 1)
        elif len(axes) == 2:
            (left, right), (bottom, top) = sides
            tag = geo.addPlaneSurface([geo.addCurveLoop([bottom, right, -top, -left])])
            geo.mesh.setTransfiniteSurface(tag)
            geo.mesh.setRecombine(2, tag)
        else:
            tag = geo.addVolume([geo.addSurfaceLoop(list(itertools.chain(*sides)))])
            geo.mesh.setTransfiniteVolume(tag)
        return int(tag)


def _extents(cell: Cell) -> list[int]:
    return [axis for axis, (low, high) in enumerate(cell) if low != high]


def _distinct(values: Sequence[float]) -> Floats:
    ordered = np.sort(np.asarray(values, dtype=float))
    return ordered.compress(np.r_[True, np.diff(ordered) > TOLERANCE])


def _cells(box: Box, planes: list[Floats]) -> Iterator[Cell]:
    spans = []
    for axis in range(3):
        low, high = (int(np.abs(planes[axis] - end[axis]).argmin()) for end in box)
        spans.append([(plane, plane + 1) for plane in range(low, high)] or [(low, low)])
    return itertools.product(*spans)


def _nodes(gmsh: Any) -> tuple[Mesh, Ints]:
    """The nodes in order of position, so that the bytes of a deck do not depend on gmsh's numbering."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = coordinates.reshape(-1, 3)
    for column in points.T:
        # gmsh places nodes to about 1e-10; put those of one grid plane exactly on it.
        levels = _distinct(column)
        column[:] = levels[np.searchsorted(levels, column, side="right") - 1].round(8) + 0.0
    order = np.lexsort(points.T)
    row_of = np.zeros(int(tags.max()) + 1, dtype=np.int64)
    row_of[tags[order]] = np.arange(len(order))
    return Mesh(points[order]), row_of


def _elements(gmsh: Any, cell: Cell, tag: int, row_of: Ints) -> Ints:
    axes = _extents(cell)
    _, _, (node_tags,) = gmsh.model.mesh.getElements(len(axes), tag)
    # Rows are sorted by z, y and x, so an element's sorted rows count through its corners in binary.
    nodes = np.sort(row_of[node_tags].reshape(-1, 2 ** len(axes)), axis=1)
    # A plate in the x-z plane runs the other way round, for its normal to be +y.
    corners = ((1, 0), (0, 0), (0, 1), (1, 1)) if axes == [0, 2] else _CORNERS[len(axes)]
    return nodes[:, [sum(bit << place for place, bit in enumerate(corner)) for corner in corners]]
