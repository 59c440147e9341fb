"""Shells and tetrahedra for a CAD file's shapes. `mesh_cad` is run through `isolated`."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.meshing import budget, surface
from blast2fe.meshing.cad_shapes import Shapes, load_shapes
from blast2fe.meshing.gmsh_model import gmsh_model

PER_CIRCLE = 24  # elements round a curved face, which keeps a sphere's area within 1.5 %
FINEST = 1 / 8  # curvature makes no element smaller than this share of the size
DEFAULT_ACROSS, DEFAULT_COUNT = 40, 50_000
_FRONTAL, _FRONTAL_QUADS = 6, 8


class CadRequest(NamedTuple):
    data: bytes
    kind: str  # "step", "iges" or "brep"
    unit: float  # metres in gmsh's unit: a millimetre, except for BREP
    size: float | None  # m
    surface_only: bool
    limit: int


class Meshed(NamedTuple):
    """The elements of one body or surface, and how much of it they fill."""

    part: str
    nodes: Ints  # tetrahedra; or faces, of which a triangle repeats its third corner
    exact: float  # the volume or area in the CAD file
    meshed: float
    centre: Floats
    longest: float = 0.0  # of a face's edges


@dataclass
class CadMesh:
    """Lengths are in gmsh's unit, but `size` is in metres. `points` has rows that no element uses."""

    points: Floats
    shapes: Shapes
    size: float
    solids: list[Meshed]
    shells: list[Meshed]
    faces: list[Meshed]  # of the solids, without their elements


class _Face(NamedTuple):
    area: float
    curvature: float
    on_solid: bool


def mesh_cad(request: CadRequest) -> CadMesh:
    with gmsh_model() as gmsh:
        shapes = load_shapes(gmsh, request.data, request.kind, request.unit)
        faces = _survey(gmsh, shapes)
        size, finest = _sizes(gmsh, request, shapes, faces)
        surface.set_options(
            gmsh,
            {
                "General.AbortOnError": 0,  # what fails is found by its area or volume
                "General.NumThreads": 1,
                "Mesh.Algorithm": _FRONTAL,
                "Mesh.MeshSizeMax": size,
                "Mesh.MeshSizeMin": finest,
                "Mesh.MeshSizeFromPoints": 0,
                "Mesh.MeshSizeFromCurvature": PER_CIRCLE,
                "Mesh.MinimumCirclePoints": 12,
                "Mesh.Optimize": not request.surface_only,
                "Mesh.MaxIterDelaunay3D": request.surface_only,  # 1 adds no inner nodes; 0 is no limit
                # The default spends most of a model's time on dividing its curves.
                "Mesh.LcIntegrationPrecision": 1e-5,
            },
        )
        if not request.surface_only:
            _lay_out(gmsh, faces, size)
        gmsh.model.mesh.generate(3 if shapes.solids else 2)
        return _collected(gmsh, shapes, faces, size * request.unit, request.surface_only)


def _survey(gmsh: Any, shapes: Shapes) -> dict[int, _Face]:
    embedded = {entity for tag in shapes.solids for entity in gmsh.model.mesh.getEmbedded(3, tag)}
    faces = {}
    for entity in gmsh.model.getEntities(2):
        curvature = 0.0
        if gmsh.model.getType(*entity) != "Plane":
            low, high = gmsh.model.getParametrizationBounds(*entity)
            shares = np.array([(u, v) for u in (0.13, 0.5, 0.87) for v in (0.13, 0.5, 0.87)])
            found = gmsh.model.getCurvature(*entity, (low + shares * (high - low)).ravel())
            curvature = float(np.nan_to_num(np.abs(found)).mean())
        on_solid = entity in embedded or len(gmsh.model.getAdjacencies(*entity)[0]) > 0
        faces[entity[1]] = _Face(abs(gmsh.model.occ.getMass(*entity)), curvature, on_solid)
    return faces


def _sizes(gmsh: Any, request: CadRequest, shapes: Shapes, faces: dict[int, _Face]) -> tuple[float, float]:
    """The size of the elements, and that of the smallest on a curved face, in gmsh's unit."""
    diagonal = float(np.linalg.norm(shapes.extent))
    volume = sum(abs(gmsh.model.occ.getMass(3, tag)) for tag in shapes.solids)
    areas, curvatures, on_solid = np.array(list(faces.values())).T
    round_sizes = 2 * np.pi / PER_CIRCLE / np.maximum(curvatures, 1e-30)

    def finest(size: float) -> float:
        return min(FINEST * size, diagonal / 200) if request.surface_only else FINEST * size

    def count(metres: float) -> float:
        size = metres / request.unit
        squares = np.maximum(areas / np.clip(round_sizes, finest(size), size) ** 2, 1)
        # Measured: tetrahedra to a square of a body's surface and to a cube of its inside.
        return float(
            squares @ np.where(on_solid, np.where(round_sizes < size, 10.0, 3.0), 1.2)
            + 4.5 * volume / size**3
        )

    metres = request.size
    if metres is None and request.surface_only:
        metres = diagonal * request.unit
    elif metres is None:
        first = shapes.extent.max() * request.unit / DEFAULT_ACROSS * 0.999
        metres = budget.size_for(count, max(DEFAULT_COUNT, 20 * len(faces)), first) or first
    budget.check_count(count, metres, request.limit)
    return metres / request.unit, finest(metres / request.unit)


def _lay_out(gmsh: Any, faces: dict[int, _Face], size: float) -> None:
    """Ask for quadrilaterals on free surfaces, in a regular grid where four straight sides allow one."""
    model = gmsh.model
    flat = {tag for tag, face in faces.items() if face.curvature * math.sqrt(face.area) < 1e-6}
    free = [tag for tag, face in faces.items() if not face.on_solid]
    sides = {tag: model.getAdjacencies(2, tag)[1].tolist() for tag in free}
    surface.choose_pairing(gmsh, max((faces[tag].area for tag in free), default=0) / size**2)
    counts, ends = {}, {}
    for curve in sorted({curve for curves in sides.values() for curve in curves}):
        owners, corners = model.getAdjacencies(1, curve)
        if len(corners) == 2 and flat.issuperset(owners):
            length = model.occ.getMass(1, curve)
            if math.dist(*(model.getValue(0, corner, []) for corner in corners)) > length * (1 - 1e-6):
                counts[curve], ends[curve] = max(math.ceil(length / size - 1e-3), 1), set(corners)
                model.mesh.setTransfiniteCurve(curve, counts[curve] + 1)
    for tag, curves in sides.items():
        model.mesh.setRecombine(2, tag)
        if tag in flat:  # on a cylinder it can leave half of the face without inner nodes
            model.mesh.setAlgorithm(2, tag, _FRONTAL_QUADS)
        if len(curves) == 4 and all(each in counts for each in curves) and not model.mesh.getEmbedded(2, tag):
            opposite = [(a, b) for a, b in combinations(curves, 2) if not ends[a] & ends[b]]
            if len(opposite) == 2 and all(counts[a] == counts[b] for a, b in opposite):
                longest = [max(model.occ.getMass(1, each) for each in pair) for pair in opposite]
                # One that is far from a rectangle is better left to the mesher.
                if faces[tag].area > 0.8 * math.prod(longest):
                    model.mesh.setTransfiniteSurface(tag)


def _collected(
    gmsh: Any, shapes: Shapes, faces: dict[int, _Face], size: float, surface_only: bool
) -> CadMesh:
    points, occ = surface.points_by_tag(gmsh), gmsh.model.occ
    found = CadMesh(points + shapes.origin, shapes, size, [], [], [])
    shells, owners = dict(shapes.shells), dict[int, str]()
    for tag, part in sorted(shapes.solids.items()):
        nodes = surface.elements_of(gmsh, 3, tag, surface.TETRAHEDRON, 4)
        bounds = dict.fromkeys(gmsh.model.getAdjacencies(3, tag)[1].tolist(), part)
        owners |= bounds
        if surface_only and not len(nodes):
            shells |= bounds
            continue
        volume = np.abs(np.linalg.det(points[nodes[:, 1:]] - points[nodes[:, :1]])).sum() / 6
        centre = occ.getCenterOfMass(3, tag) + shapes.origin
        found.solids.append(Meshed(part, nodes, abs(occ.getMass(3, tag)), float(volume), centre))
    for tag in sorted({*shells, *owners}):
        nodes, centre = surface.faces_of(gmsh, tag, points), occ.getCenterOfMass(2, tag) + shapes.origin
        longest = np.linalg.norm(points[nodes] - points[np.roll(nodes, 1, axis=1)], axis=2).max(initial=0)
        meshed = Meshed(
            shells.get(tag) or owners[tag],
            nodes,
            faces[tag].area,
            surface.total_area(points, nodes),
            centre,
            longest,
        )
        if tag in shells:
            found.shells.append(meshed)
        else:
            found.faces.append(meshed._replace(nodes=nodes[:0]))
    return found
