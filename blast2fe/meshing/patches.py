"""Meshing a flat patch inside edges that are already divided, so that its neighbours fit it."""

import math
from collections import defaultdict
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.meshing import surface
from blast2fe.meshing.gmsh_model import gmsh_model


class Patch(NamedTuple):
    """A region of a plane. Its `edges` have it on their left; one that runs both ways is a seam inside it."""

    points: Floats  # (n, 2), all of which must become nodes
    edges: Ints
    size: float


class Filling(NamedTuple):
    """The new points, which are numbered after the patch's, and anticlockwise faces of four corners."""

    points: Floats
    faces: Ints


def grid(patch: Patch) -> Filling | None:
    """Regular quadrilaterals, if the patch is nearly a rectangle whose opposite sides are divided alike."""
    if len(patch.edges) != len(patch.points) or len(loops := _loops(patch.edges.tolist())) != 1:
        return None
    ring = np.array(loops[0])
    steps = (patch.points[np.roll(ring, -1)] - patch.points[ring]) @ [1, 1j]
    turns = np.angle(steps / np.roll(steps, 1))
    corners = np.flatnonzero(abs(turns) > 0.01)
    if (
        len(set(loops[0])) != len(patch.points)
        or len(corners) != 4
        or abs(turns[corners] - np.pi / 2).max() > 0.5
    ):
        return None
    across, up, back, down = np.diff(corners, append=corners[0] + len(ring))
    if (across, up) != (back, down):
        return None
    ring = np.roll(ring, -corners[0])
    nodes = np.zeros((across + 1, up + 1), np.int64)
    nodes[:-1, 0], nodes[-1, :-1], nodes[:0:-1, -1], nodes[0, :0:-1] = np.split(
        ring, np.cumsum([across, up, across])
    )
    at = patch.points[nodes]
    u, v = _shares(at[:, 0])[:, None, None], _shares(at[0])[None, :, None]
    if (
        max(abs(_shares(at[:, -1]) - u.ravel()).max() * across, abs(_shares(at[-1]) - v.ravel()).max() * up)
        > 0.3
    ):
        return None
    # Coons's interpolation between the four sides.
    sides = (1 - u) * at[:1] + u * at[-1:]
    inner = (sides + (1 - v) * (at - sides)[:, :1] + v * (at - sides)[:, -1:])[1:-1, 1:-1].reshape(-1, 2)
    nodes[1:-1, 1:-1] = len(ring) + np.arange(len(inner)).reshape(across - 1, up - 1)
    faces = np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]], axis=2)
    return Filling(inner, faces.reshape(-1, 4))


def subdivided(corners: Floats, sides: list[Floats], size: float) -> Filling:
    """Triangles in an anticlockwise triangle. `sides` has each side's nodes, as shares of its length."""
    from scipy.spatial import Delaunay

    along = np.roll(corners, -1, axis=0) - corners
    inward = along[:, ::-1] * [-1, 1] / np.linalg.norm(along, axis=1)[:, None]
    # Sides bow out a little, so that three nodes of one side never make a triangle.
    bow = 1e-4 * np.linalg.norm(along, axis=1).min()
    ring = np.vstack(
        [
            start + at[:, None] * step - bow * (at * (1 - at))[:, None] * normal
            for start, step, normal, at in zip(corners, along, inward, sides, strict=True)
        ]
    )
    base = int(np.linalg.norm(along, axis=1).argmax())
    length, height = np.linalg.norm(along[base]), (corners[base - 1] - corners[base]) @ inward[base]
    x, y = np.meshgrid(np.arange(0, length, size), np.arange(0, height, size * math.sqrt(3) / 2))
    x[1::2] += size / 2
    inner = corners[base] + x.reshape(-1, 1) * along[base] / length + y.reshape(-1, 1) * inward[base]
    inner = inner[((inner[:, None] - corners) * inward).sum(axis=2).min(axis=1) > 0.35 * size]
    return Filling(inner, Delaunay(np.vstack([ring, inner]) - corners[0]).simplices[:, [0, 1, 2, 2]])


def fill_patches(patches: list[Patch]) -> list[Filling | None]:
    """gmsh's mesh of each patch, mostly of quadrilaterals; or None where it fails. Run through `isolated`."""
    fillings: list[Filling | None] = []
    with gmsh_model() as gmsh:
        surface.set_options(gmsh, {"Mesh.Algorithm": 8, "Mesh.RecombineAll": 1, "General.NumThreads": 1})
        for patch in patches:
            fillings.append(None)
            gmsh.clear()
            with suppress(Exception):  # which is all that gmsh raises
                filling = _meshed(gmsh, patch)
                fillings[-1] = filling if _fits(patch, filling) else None
    return fillings


def _shares(points: Floats) -> Floats:
    distances: Floats = np.linalg.norm(points - points[0], axis=1)
    return distances / float(distances[-1])


def _loops(edges: list[list[int]]) -> list[list[int]]:
    onward = defaultdict(list)
    for start, end in edges:
        onward[start].append(end)
    loops = []
    for start, ends in list(onward.items()):
        while ends:
            loops.append([start])
            while (node := onward[loops[-1][-1]].pop()) != start:
                loops[-1].append(node)
    return loops


def _meshed(gmsh: Any, patch: Patch) -> Filling:
    geo, points = gmsh.model.geo, patch.points / patch.size
    for tag, (x, y) in enumerate(points.tolist(), 1):
        geo.addPoint(x, y, 0, 1.0, tag)

    def line(start: int, end: int) -> int:
        tag: int = geo.addLine(start + 1, end + 1)
        geo.mesh.setTransfiniteCurve(tag, 2)
        return tag

    edges = set(map(tuple, patch.edges.tolist()))
    loops = _loops([[a, b] for a, b in sorted(edges) if (b, a) not in edges])
    loops.sort(key=lambda loop: -np.ptp(points[loop], axis=0).sum())
    geo.addPlaneSurface(
        [geo.addCurveLoop([line(*ends) for ends in pairwise([*loop, loop[0]])]) for loop in loops], 1
    )
    seams = [line(a, b) for a, b in sorted(edges) if a < b and (b, a) in edges]
    geo.synchronize()
    gmsh.model.mesh.embed(1, seams, 2, 1)
    gmsh.model.mesh.embed(0, (np.setdiff1d(np.arange(len(points)), patch.edges) + 1).tolist(), 2, 1)
    gmsh.option.setNumber("Mesh.MeshSizeMax", 1)
    surface.choose_pairing(gmsh, np.ptp(points, axis=0).prod())
    gmsh.model.mesh.generate(2)
    found = surface.points_by_tag(gmsh)
    faces = surface.faces_of(gmsh, 1, found)
    given = [gmsh.model.mesh.getNodes(0, tag + 1)[0][0] for tag in range(len(points))]
    new = np.setdiff1d(faces, np.array(given, np.int64))
    rows = np.zeros(len(found), np.int64)
    rows[given], rows[new] = np.arange(len(given)), len(given) + np.arange(len(new))
    if surface.area_vectors(found, faces)[:, 2].sum() < 0:
        faces = faces[:, [1, 0, 3, 2]]
    return Filling(found[new, :2] * patch.size, rows[faces])


def _fits(patch: Patch, filling: Filling) -> bool:
    """Whether the faces cover the patch once, are fine enough, and have all its edges and points."""
    points = np.pad(np.vstack([patch.points, filling.points]), ((0, 0), (0, 1)))
    areas = surface.area_vectors(points, filling.faces)[:, 2]
    exact = np.cross(*points[patch.edges.T])[:, 2].sum() / 2
    edges = filling.faces * len(points) + np.roll(filling.faces, -1, axis=1)
    return bool(
        areas.min() > 0
        and math.isclose(areas.sum(), exact, rel_tol=1e-8)
        and np.isin(patch.edges @ [len(points), 1], edges).all()
        and np.linalg.norm(np.diff(points[filling.faces[:, [0, 1, 2, 3, 0]]], axis=1), axis=2).max()
        < 2 * patch.size
        and len(np.unique(filling.faces)) == len(points)
    )
