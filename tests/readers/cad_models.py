"""CAD files for the tests, drawn in millimetres with gmsh's OpenCascade kernel."""

import re

import numpy as np

from blast2fe.meshing.gmsh_model import gmsh_model


def drawn(path, draw, names=()):
    """`names` are given to a STEP file's products, in order."""
    with gmsh_model() as gmsh:
        draw(gmsh.model.occ)
        gmsh.model.occ.synchronize()
        gmsh.write(str(path))
    if names:
        text, left = path.read_text(), iter(names)
        path.write_text(re.sub(r"PRODUCT\('[^']* \d+\.\d+',\s*'[^']*'", lambda _: _product(next(left)), text))
    return path


def _product(name):
    return f"PRODUCT('{name}','{name}'"


def polygon(occ, *corners):
    points = [occ.addPoint(*corner) for corner in corners]
    lines = [occ.addLine(a, b) for a, b in zip(points, points[1:] + points[:1], strict=True)]
    return occ.addPlaneSurface([occ.addCurveLoop(lines)])


def shed(occ, x=6000, y=4000, z=3000, gap=0.0):
    """Four loose walls and a roof."""
    plan = [(0, 0), (x, 0), (x, y), (0, y)]
    for a, b in zip(plan, plan[1:] + plan[:1], strict=True):
        polygon(occ, (*a, 0), (*b, 0), (*b, z), (*a, z))
    polygon(occ, *((*corner, z + gap) for corner in plan))


def area_vectors(mesh, ignore=()):
    a, b, c, d = mesh.points[mesh.skin(ignore).corners.T]
    return np.cross(c - a, d - b) / 2


def area(mesh, ignore=()):
    return np.linalg.norm(area_vectors(mesh, ignore), axis=1).sum()


def volumes(mesh):
    nodes = mesh.blocks[-1].nodes
    return np.linalg.det(mesh.points[nodes[:, 1:4]] - mesh.points[nodes[:, :1]]) / 6


def edge_lengths(mesh, uses=None):
    """The lengths of the skin's edges, or of those that so many faces have."""
    corners = mesh.skin().corners
    ends = np.sort(np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    ends, counts = np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0, return_counts=True)
    ends = ends if uses is None else ends[counts == uses]
    return np.linalg.norm(mesh.points[ends[:, 0]] - mesh.points[ends[:, 1]], axis=1)


def codes(mesh):
    return {notice.code for notice in mesh.warnings}
