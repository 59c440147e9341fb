"""Checks of a model's size, of where its charges stand, and of how its faces are wound."""

import numpy as np

from blast2fe.arrays import Bools, Ints
from blast2fe.errors import InputError
from blast2fe.loads.faces.batches import cross, dot, in_batches, lengths, pick
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge

# A model outside these sizes, in metres, is more likely to be in other units than stated.
_USUAL_SIZES = (0.05, 1000.0)
# Heights closer than this share of the model's size count as level.
_LEVEL = 1e-6


def has_usual_size(facets: Facets) -> bool:
    """Whether the model's size is likely for a structure, as a check on its units."""
    return _USUAL_SIZES[0] <= facets.size <= _USUAL_SIZES[1]


def check_height(charge: Charge, facets: Facets, up: int, ground: float | None) -> None:
    """Refuse a buried charge, and an air burst with no ground below it."""
    margin = _LEVEL * facets.size
    height = None if ground is None else charge.at[up] - ground
    if charge.burst == "air" and (height is None or height <= margin):
        raise InputError("--burst air needs the level of the ground, below the charge; give it with --ground")
    if height is not None and height < -margin:
        raise InputError(
            f"--at: the charge is {-height:.4g} m below the ground, and buried charges are not covered; "
            "check --at, --ground and --up"
        )


def enclosing_face(charge: Charge, facets: Facets, up: int) -> int | None:
    """Return the nearest face of a solid if the charge is inside one, and otherwise None."""
    # Lifted slightly, since a charge may lie on a slab.
    if not facets.solid_holds(charge.at + _LEVEL * facets.size * np.eye(3)[up]):
        return None
    solids = np.flatnonzero(~facets.is_shell)
    return int(solids[np.argmin(lengths(facets.centres[solids] - charge.at))])


def check_corner_order(facets: Facets) -> None:
    """Refuse a quadrilateral whose edges cross, since it would lose some or all of its area."""

    def crossed(rows: slice) -> tuple[Bools]:
        a, b, c, d = (pick(facets.points, column) for column in facets.corners[rows].T)
        # A concave quadrilateral folds over along one of its diagonals, and a crossed one along both.
        first = dot(cross(b - a, c - a), cross(c - a, d - a))
        second = dot(cross(c - b, d - b), cross(d - b, a - b))
        rounding = 1e-9 * dot(c - a, c - a) * dot(d - b, d - b)
        return (np.maximum(first, second) < -rounding,)

    if len(faces := np.flatnonzero(in_batches(len(facets), crossed)[0])):
        raise InputError(f"faces: the edges of face {faces[0]} cross; list its corners in order round it")


def edge_balance(corners: Ints, sides: Ints) -> tuple[Ints, Ints, Bools]:
    """The edge from each corner; and each edge's number of uses, and whether they fail to cancel.

    Neighbours that are taken on the same of their `sides` run along their common edge in opposite directions.
    """
    starts = corners.astype(np.int64)
    ends = np.roll(starts, -1, axis=1)
    keys = (np.minimum(starts, ends) << 32) + np.maximum(starts, ends)
    _, edges, uses = np.unique(keys.ravel(), return_inverse=True, return_counts=True)
    turns = np.bincount(edges, (np.sign(ends - starts) * sides[:, None]).ravel())
    return edges.reshape(corners.shape), uses, turns != 0


def check_winding(facets: Facets, up: int) -> None:
    """Refuse faces of solids that are wound against their neighbours, or that all point inwards."""
    solids = np.flatnonzero(~facets.is_shell)
    if not len(solids):
        return
    corners = facets.corners[solids]
    edges, uses, unbalanced = edge_balance(corners, np.ones(len(solids), np.int64))
    if len(clashes := np.flatnonzero(unbalanced & (uses == 2))):
        first, second = solids.repeat(4)[edges.ravel() == clashes[0]]
        raise InputError(
            f"faces: {first} and {second} share an edge but are wound opposite ways; list the corners of a "
            "solid's face anticlockwise, as seen from outside"
        )
    # The enclosed volume shows which way the faces point only if they are closed, or open only at the base.
    base = facets.points[corners, up].min()
    rim = unbalanced[edges]
    if (
        facets.points[np.r_[corners[rim], np.roll(corners, -1, axis=1)[rim]], up]
        > base + _LEVEL * facets.size
    ).any():
        return
    origin = np.where(np.arange(3) == up, base, facets.bounds[0])
    volume = dot(facets.centres[solids] - origin, facets.normals[solids]) @ facets.areas[solids] / 3
    if volume < -_LEVEL * facets.size * facets.areas[solids].sum():
        raise InputError("faces: those of the solids point inwards; reverse the order of their corners")
