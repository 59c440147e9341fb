"""How much of the reflection reaches a face that is turned to the source but stands in a shadow.

The wave bends round the obstacle. What it loses depends on its detour, beside the length of its pulse.
"""

from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.batches import cross, group, lengths, members, pick
from blast2fe.loads.faces.facets import SPOTS, Facets
from blast2fe.loads.faces.fronts import ChargeFront, Front, GroundReflection
from blast2fe.loads.faces.rays import SKEW, RayScene

# Beyond so many faces in shadow, neighbours share one search.
SEARCHES = 1024
_DOUBLINGS, _HALVINGS = 10, 6


def diffracted_share(detour: Floats, pulse_length: Floats) -> Floats:
    """The share of an acoustic step that is felt behind a screen, one pulse length after its front.

    This is the form of Sommerfeld's solution near the edge of the shadow, taken as 1 on the edge itself.

    >>> diffracted_share(np.array([0.0, 4.0, np.inf]), np.array(4.0)).tolist()
    [1.0, 0.5, 0.0]
    """
    return np.arctan2(np.sqrt(pulse_length), np.sqrt(detour)) / (np.pi / 2)


def shadow_shares(
    scene: RayScene, front: Front, faces: Ints, sides: Ints, up: int, floor: float
) -> tuple[Floats, Floats]:
    """The share of the reflection, and the share of the area that is lit, on faces with hidden centres."""
    pools, searched = _pools(scene.facets, faces, sides, up)
    faces, sides = faces[searched], sides[searched]
    spots, _ = scene.at(scene.facets.spread(faces)).beside(np.arange(SPOTS * len(faces)), sides.repeat(SPOTS))
    lit = 1 - front.hidden(scene, spots).reshape(-1, SPOTS).mean(axis=1)
    origins, _ = scene.beside(faces, sides)
    # The wave off the ground has no shorter way round than the one straight from the charge.
    route = ChargeFront(front.charge) if isinstance(front, GroundReflection) else front
    found = detours(scene, route, origins, up, floor)
    # No path leaves a centre that something stands on, so the face's corners are used.
    shut = np.flatnonzero(np.isinf(found) & (lit < 1))
    corners = np.arange(len(spots)).reshape(-1, SPOTS)[shut][:, [0, 3, 12, 15]].ravel()
    found[shut] = detours(scene, route, pick(spots, corners), up, floor).reshape(-1, 4).min(axis=1)
    length = front.pulse_length(front.towards(pick(scene.facets.centres, faces))[1])
    return (lit + (1 - lit) * diffracted_share(found, length))[pools], lit[pools]


def detours(scene: RayScene, front: Front, points: Floats, up: int, floor: float) -> Floats:
    """How much longer than the straight line the way round is, or infinity if none is found.

    The line is pulled aside where it meets its first and its last obstacle, until it is clear.
    """
    size = scene.facets.size
    directions, _ = front.towards(points)
    reach = np.minimum(0.9999 * front.distances_to_source(points), 2 * size)
    met, first = scene.first(points, directions, reach)
    found = np.zeros(len(points))
    rows = np.flatnonzero(met >= 0)
    points, directions, reach, first = points[rows], directions[rows], reach[rows], first[rows]
    _, back = scene.first(points + reach[:, None] * directions, -directions, reach)
    last = np.maximum(reach - back, first)
    # The bends lie just clear of the obstacles, so that no leg ends on one.
    first, last = first - np.minimum(1e-4 * size, first / 2), np.minimum(last + 1e-4 * size, reach)
    asides = _asides(directions, up)
    starts, near, far = (
        np.tile(points + along[:, None] * directions, (len(asides), 1)) for along in (0 * first, first, last)
    )
    paths = _Paths(scene, front, starts, near, far, np.concatenate(asides), up, floor)
    found[rows] = paths.least_detours().reshape(len(asides), -1).min(axis=0)
    return found


@dataclass(frozen=True, eq=False)
class _Paths:
    """Paths from `starts` to the source, with two bends that move from `near` and `far` along `asides`."""

    scene: RayScene
    front: Front
    starts: Floats
    near: Floats
    far: Floats
    asides: Floats
    up: int
    floor: float

    def least_detours(self) -> Floats:
        pulls: Floats = np.full(len(self.starts), np.inf)
        for pull in 2 * self.scene.facets.size / 2.0 ** np.arange(_DOUBLINGS, -1, -1):
            rows = np.flatnonzero(np.isinf(pulls))
            pulls[rows[self._clear(rows, np.full((2, len(rows)), pull))]] = pull
        rows = np.flatnonzero(np.isfinite(pulls))
        both = np.tile(pulls[rows], (2, 1))
        # The bends are let back together, and then each alone, since one obstacle may be far the smaller.
        for moved in ([[1], [1]], [[1], [0]], [[0], [1]]):
            step = both * moved
            for _ in range(_HALVINGS):
                step /= 2
                both -= step * self._clear(rows, both - step)
        start, near, far = self._corners(rows, both)
        travelled = self.front.travelled
        pulls[rows] = lengths(near - start) + lengths(far - near) + travelled(far) - travelled(start)
        return pulls.clip(min=0.0)

    def _corners(self, rows: Ints, pulls: Floats) -> tuple[Floats, Floats, Floats]:
        near, far = pulls[:, :, None] * self.asides[rows]
        return self.starts[rows], self.near[rows] + near, self.far[rows] + far

    def _clear(self, rows: Ints, pulls: Floats) -> Bools:
        start, near, far = self._corners(rows, pulls)
        clear = np.minimum(near[:, self.up], far[:, self.up]) >= self.floor
        for one, other in ((near, far), (start, near)):
            clear[clear] = ~self.scene.parted(one[clear], other[clear])
        clear[clear] = ~self.front.hidden(self.scene, far[clear])
        return clear


def _asides(directions: Floats, up: int) -> list[Floats]:
    """Directions across each line, and along the walls and slabs that it may meet at a slant."""
    vertical = np.broadcast_to(np.eye(3)[up], directions.shape)
    level = cross(directions, vertical + 1e-3 * SKEW)
    level /= np.maximum(lengths(level), 1e-300)[:, None]
    over, ahead = cross(level, directions), cross(vertical, level)
    slants = [(level + sign * other) / np.sqrt(2) for other in (over, ahead) for sign in (1, -1)]
    return [sign * aside for aside in (vertical, level, over, *slants) for sign in (1, -1)]


def _pools(facets: Facets, faces: Ints, sides: Ints, up: int) -> tuple[Ints, Ints]:
    """Each face's pool of like neighbours, and each pool's highest face, which is the least sheltered."""
    if len(faces) <= SEARCHES:
        return np.arange(len(faces)), np.arange(len(faces))
    centres, areas = pick(facets.centres, faces) - facets.bounds[0], facets.areas[faces]
    turns = np.round(pick(facets.normals, faces) * sides[:, None]).T
    kinds, _ = group([*turns, np.log(areas / areas.min()) / np.log(16)])
    cell = np.sqrt(areas.sum() / SEARCHES)
    while True:
        pools, count = group([kinds, *(centres / cell).T])
        if count <= 2 * SEARCHES or cell > facets.size:
            break
        cell *= np.sqrt(count / SEARCHES)
    order = np.argsort(centres[:, up], kind="stable")
    return pools, order[members(pools[order], count)]
