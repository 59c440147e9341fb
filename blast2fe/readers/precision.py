"""Coordinates that a file holds in single precision, which is too coarse far from the origin."""

import numpy as np

from blast2fe.notices import Notice
from blast2fe.readers.usermesh import UserMesh

_SLIGHT = 0.005  # of the median edge


def rounding_of(stored: np.ndarray) -> float:
    """The step between the largest of these coordinates and the next, if they are in single precision.

    >>> rounding_of(np.array([1, 5_400_000], np.float32))
    0.5
    """
    if stored.dtype.kind != "f" or stored.dtype.itemsize > 4:
        return 0.0
    with np.errstate(invalid="ignore", over="ignore"):
        return float(np.spacing(abs(stored).max(initial=0)))


def rounding_notices(mesh: UserMesh, rounding: float) -> list[Notice]:
    if not rounding:
        return []
    corners = np.vstack([block.nodes[:: len(block) // 10_000 + 1, :3] for block in mesh.blocks])
    edge = np.median(np.linalg.norm(np.diff(mesh.points[corners], axis=1), axis=2))
    text = (
        f"{mesh.files[0].name} is in single precision, which so far from the origin rounds its coordinates "
        f"to steps of {rounding:.2g}, against edges of about {edge:.2g}."
    )
    return [Notice("coordinates-rounded", text)] if rounding > _SLIGHT * edge else []
