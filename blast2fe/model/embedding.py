"""Where points lie inside hexahedra."""

from collections.abc import Sequence

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.errors import InputError
from blast2fe.model.box import TOLERANCE
from blast2fe.model.mesh import Mesh

CORNERS = np.array([(x, y, z) for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))], float)
_NEAREST = 16


def host_weights(mesh: Mesh, hosts: Sequence[str], points: Floats, part: str) -> tuple[Ints, Floats]:
    """For each point, the eight nodes of the host element around it, and their shape functions there."""
    from scipy.spatial import KDTree

    elements = np.vstack([mesh.block(host).nodes for host in hosts])
    corners = mesh.points[elements]
    tree = KDTree(corners.mean(axis=1))
    nodes, weights = np.zeros((len(points), 8), int), np.zeros((len(points), 8))

    def try_hosts(tried: Ints, chosen: Ints) -> Bools:
        local = _local_coordinates(corners[chosen], points[tried])
        found = np.asarray(np.abs(local).max(axis=1) <= 1 + 1e-6)
        nodes[tried[found]], weights[tried[found]] = (
            elements[chosen[found]],
            _factors(local[found]).prod(axis=2),
        )
        return found

    lost = np.arange(len(points))
    for rank in range(1, min(len(elements), _NEAREST) + 1):
        if len(lost):
            lost = lost[~try_hosts(lost, tree.query(points[lost], k=[rank])[1][:, 0])]
    # A long, thin host's centre can be further away than those of a hundred small neighbours.
    lower, upper = corners.min(axis=1).T - TOLERANCE, corners.max(axis=1).T + TOLERANCE
    for index in lost:
        point = points[index, :, None]
        around = np.flatnonzero(((lower <= point) & (point <= upper)).all(axis=0))
        if not try_hosts(np.full(len(around), index), around).any():
            where = ", ".join(f"{value:.4g}" for value in points[index])
            raise InputError(
                f"{part} has a node at ({where}) m, outside {', '.join(hosts)}; move the bar inside"
            )
    return nodes, weights


def _factors(local: Floats) -> Floats:
    factors: Floats = (1 + local[:, None] * CORNERS) / 2
    return factors


def _local_coordinates(corners: Floats, points: Floats) -> Floats:
    local = np.zeros_like(points)
    for _ in range(6):
        factors = _factors(local)
        slopes = CORNERS / 2 * np.roll(factors, 1, axis=2) * np.roll(factors, 2, axis=2)
        miss = points - np.einsum("nc,ncx->nx", factors.prod(axis=2), corners)
        correction = np.linalg.solve(np.einsum("ncx,ncl->nxl", corners, slopes), miss[..., None])[..., 0]
        local = np.clip(local + correction, -1.5, 1.5)
    return local
