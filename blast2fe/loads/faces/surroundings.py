"""Tests for what the charts cannot load: streets, corners, open rooms and both sides of a wall.

Each test looks from a bounded number of spots, so it takes as long on any mesh.
"""

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.batches import dot, group, members, pick, spiral, tangents
from blast2fe.loads.faces.exposure import Exposure
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import ChargeFront, Front
from blast2fe.loads.faces.rays import SKEW

_SPOTS, _RAYS, _ZONE_RAYS = 512, 32, 12
# A reflection counts if it adds this share to the impulse, on this share of the loaded area or so many m2.
_ADDED, _AREA, _POCKET = 0.2, 0.01, 10.0
# Pockets are looked for from a spot on every square metre, up to so many, with a few rays each.
_SURVEY_SPOTS, _SURVEY_RAYS = 8192, 6
# Walls fill this much of the horizon of a room, and no more than three quarters of a canopy's in a corner.
_WALLED = 0.78
# Between walls that fill this much of each other's view, the wave goes to and fro.
_STREET = 0.25
# Eaves, sills and the like, under this share of the pulse's length, are too small to trap it.
_SMALL = 0.3


def reflected_spot(exposure: Exposure, front: Front, faces: Ints, sides: Ints) -> Floats | None:
    """A point on these faces onto which another surface reflects the wave, or None if few are affected."""
    facets = exposure.scene.facets
    picked = _by_area(facets, faces)
    points, normals = _spots(exposure, faces[picked], sides[picked])
    distances = front.towards(pick(facets.centres, faces[picked]))[1]
    pulse = min(float(np.median(front.pulse_length(distances))), facets.size / 4)
    # Where most of the area is broad, reflections onto kerbs and posts are ignored.
    broad_only = bool(_are_broad(exposure, points, normals, _SMALL * pulse / 2).mean() > 0.5)
    excess = _reflections(exposure, front, points, normals, pulse, broad_only)
    if (excess > 0).mean() >= _AREA:
        worst: Floats = points[np.argmax(excess)]
        return worst
    area = facets.areas[faces].sum()
    if _AREA * area <= _POCKET:
        return None
    picked = _by_area(facets, faces, min(int(area), _SURVEY_SPOTS))
    points, normals = _spots(exposure, faces[picked], sides[picked])
    owners, directions = _hemispheres(normals, _SURVEY_RAYS)
    rows = np.unique(owners[_walls(exposure, front, points[owners], directions, _SMALL * pulse)[0]])
    if (area := area * len(rows) / len(picked)) < _POCKET:
        return None
    rows = np.random.default_rng(0).permutation(rows)[: 2 * _SPOTS]
    excess = _reflections(exposure, front, points[rows], normals[rows], pulse, broad_only)
    return points[rows[np.argmax(excess)]] if area * (excess > 0).mean() >= _POCKET else None


def _walls(
    exposure: Exposure, front: Front, origins: Floats, directions: Floats, least: float
) -> tuple[Ints, Floats, Floats]:
    """The rays that meet a surface beyond `least`, other than the ground; where, and its normal there."""
    facets = exposure.scene.facets
    met, reach = exposure.scene.first(origins, directions)
    rows = np.flatnonzero((met >= 0) & (reach > least))
    directions, met = directions[rows], met[rows]
    hits = origins[rows] + reach[rows, None] * directions
    walls = pick(facets.normals, met)
    outside = dot(walls, directions) < 0
    walls[~outside] *= -1
    kept = (outside | facets.is_shell[met]) & ~_is_ground(exposure, front, hits, walls)
    return rows[kept], hits[kept], walls[kept]


def _reflections(
    exposure: Exposure, front: Front, points: Floats, normals: Floats, pulse: float, broad_only: bool
) -> Floats:
    """How much other surfaces add to the load at each point, or zero where it is too little to count."""
    least = _SMALL * pulse
    owners, directions = _hemispheres(normals)
    rows, hits, walls = _walls(exposure, front, points[owners], directions, least)
    added, owners = np.zeros(len(points)), owners[rows]
    if not len(rows):
        return added
    facing = np.bincount(owners[dot(walls, normals[owners]) < -0.7], minlength=len(points)) / _RAYS
    gaps = dot(points[owners] - hits, walls)
    planes = members(*group([owners, *np.round(8 * walls.T), gaps / least]))
    owners, walls, gaps = owners[planes], walls[planes], gaps[planes]
    np.maximum.at(
        added, owners, _echoes(exposure, front, points[owners], normals[owners], walls, gaps, pulse)
    )
    affected = (added >= _ADDED) | (facing >= _STREET)
    if broad_only:
        affected &= _are_broad(exposure, points, normals, least / 2)
    return affected * (added + facing)


def _are_broad(exposure: Exposure, points: Floats, normals: Floats, width: float) -> Bools:
    """Whether the surface under each point goes on for `width` in two directions."""
    broad = np.ones(len(points), bool)
    for along in tangents(normals):
        starts = (points + width * (sign * along + normals / 2) for sign in (1, -1))
        broad &= np.any([exposure.scene.blocked(start, -normals, width) for start in starts], axis=0)
    return broad


def _is_ground(exposure: Exposure, front: Front, hits: Floats, normals: Floats) -> Bools:
    """Which hits are on paving, whose reflection the charts of a surface or an air burst already hold."""
    level = exposure.floor
    if isinstance(front, ChargeFront):
        if front.charge.burst == "free-air":
            return np.zeros(len(hits), bool)
        if front.charge.burst == "surface":
            level = front.charge.at[exposure.up]
    return (normals[:, exposure.up] > 0.95) & (
        hits[:, exposure.up] < level + 0.01 * exposure.scene.facets.size
    )


def _echoes(
    exposure: Exposure,
    front: Front,
    points: Floats,
    normals: Floats,
    walls: Floats,
    gaps: Floats,
    pulse: float,
) -> Floats:
    """The share that a wall at a distance `gaps` adds to each point's impulse, in acoustic theory.

    The echo is that of a mirror, times the share of the wall's first Fresnel zone that is there.
    """
    scene, up = exposure.scene, exposure.up
    direct, distances = front.towards(points)
    incoming, further = front.towards(points - 2 * gaps[:, None] * walls)
    cosines = dot(incoming, walls)
    back = incoming - 2 * cosines[:, None] * walls
    legs = gaps / np.maximum(cosines, 1e-9)
    spreads = isinstance(front, ChargeFront)
    rest = 1 - legs / np.maximum(further, 1e-30) if spreads else np.ones(len(legs))
    rows = np.flatnonzero(
        (cosines > 0.05) & (rest > 0) & (dot(back, normals) > -0.05) & (legs > _SMALL * pulse)
    )
    radii = np.sqrt(pulse * legs[rows] * rest[rows] + pulse**2 / 4)
    share, turn = spiral(_ZONE_RAYS)
    first, second = (axis[:, None] for axis in tangents(walls[rows]))
    disc = np.sqrt(share)[:, None] * (np.cos(turn)[:, None] * first + np.sin(turn)[:, None] * second)
    zone = ((points + legs[:, None] * back)[rows, None] + radii[:, None, None] * disc).reshape(-1, 3)
    # The ground mirrors a wall that stands on it.
    zone[:, up] = np.maximum(zone[:, up], 2 * exposure.floor - zone[:, up])
    of = rows.repeat(_ZONE_RAYS)
    depth = 0.25 * np.minimum(gaps[of], pulse)
    zone += depth[:, None] * walls[of]
    there = scene.blocked(zone, -walls[of], 2 * depth) & ~scene.parted(points[of], zone)
    # A wave that bends round a screen to load a point reaches the walls about that point too.
    screened = (dot(direct, normals) > 0.05) & front.hidden(scene, points)
    there &= screened[of] | ~front.hidden(scene, zone)
    added = np.zeros(len(points))
    added[rows] = there.reshape(-1, _ZONE_RAYS).mean(axis=1)
    # A few posts scatter the wave, and are no mirror.
    added[added <= 0.25] = 0.0
    added *= (1 + np.maximum(dot(back, normals), 0)) / (1 + np.maximum(dot(direct, normals), 0))
    return added * distances / np.maximum(further, 1e-30) if spreads else added


def any_in_room(exposure: Exposure, points: Floats, normals: Floats) -> bool:
    """Whether any of these points on faces has a roof over it and walls all round."""
    if not len(points):
        return False
    # On a fine mesh, one point in each cell of a grid stands for its neighbours.
    cell = exposure.scene.facets.size / 1024
    while len(points) > 4 * _SPOTS:
        rows = members(*group([*(points / cell).T, *np.round(normals.T)]))
        points, normals, cell = points[rows], normals[rows], 2 * cell
    points = _stepped_off(exposure, points, normals)
    points = points[_filled(exposure, points, 0.0) >= _WALLED]
    return bool((_filled(exposure, points, 0.9) >= _WALLED).any())


def _stepped_off(exposure: Exposure, points: Floats, normals: Floats) -> Floats:
    """Points up to a metre out from their faces, and then half way down to the floor, clear of any eaves."""
    scene, down = exposure.scene, -np.eye(3)[exposure.up]
    # Going down, the step stops short of the floor, which need not be in the mesh.
    reach = (points[:, exposure.up] - exposure.floor) / np.maximum(normals @ down, 1e-12)
    points = points + scene.first(points, normals + SKEW, reach.clip(0.01, 2))[1][:, None] / 2 * normals
    heights = np.maximum(points[:, exposure.up] - exposure.floor, 0)
    lowered: Floats = points + scene.first(points, down + SKEW, heights)[1][:, None] / 2 * down
    return lowered


def _filled(exposure: Exposure, points: Floats, height: float) -> Floats:
    """The share of a ring of rays from each point that is stopped. `height` is the sine of their rise."""
    turn, across = 2 * np.pi * (np.arange(_RAYS) + 0.3) / _RAYS, np.sqrt(1 - height**2)
    ring = np.column_stack([np.full(_RAYS, height), across * np.cos(turn), across * np.sin(turn)])
    directions = np.tile(np.roll(ring, exposure.up, axis=1) + SKEW, (len(points), 1))
    blocked = exposure.scene.blocked(points.repeat(_RAYS, axis=0), directions)
    shares: Floats = blocked.reshape(-1, _RAYS).mean(axis=1)
    return shares


def leaks(exposure: Exposure, faces: Ints) -> tuple[bool, Floats | None]:
    """Whether these faces bound a room with openings and, if not, a point in any low undercroft."""
    facets = exposure.scene.facets
    picked = np.tile(faces[_by_area(facets, faces)], 2)
    points, normals = _spots(
        exposure, picked, np.where(facets.is_shell[picked], np.repeat([1, -1], _SPOTS), 1)
    )
    owners, directions = _hemispheres(normals)
    away = exposure.leaves(points[owners], normals[owners], directions).reshape(-1, _RAYS).mean(axis=1)
    away *= exposure.scene.blocked(points, np.eye(3)[exposure.up] + 0.03 * normals)

    def is_open(shares: Floats) -> bool:
        # The rays that leave a room measure its openings. A deep recess looks like a very open room.
        return any(
            (shares * (shares <= most)).mean() >= least for most, least in ((0.1, 0.001), (0.25, 0.01))
        )

    if not is_open(away):
        return False, None
    walled = _filled(exposure, _stepped_off(exposure, points, normals), 0.0) > 0.5
    if is_open(away * walled):
        return True, None
    return False, points[np.argmin(np.where(~walled & (away > 0), away, np.inf))]


def is_loaded_behind(exposure: Exposure, faces: Ints, behind: Bools, backed: Bools) -> bool:
    """Whether a third of the area of `faces` is `backed` shells, or walls of solids loaded `behind`."""
    facets = exposure.scene.facets
    if (facets.is_shell[faces] & ~backed[faces]).all():
        return False
    picked = faces[_by_area(facets, faces)]
    thickest = np.sqrt(facets.areas[faces].sum()) / 2
    others = exposure.opposites(picked[~facets.is_shell[picked]], thickest)
    return bool(np.count_nonzero((others >= 0) & behind[others]) + backed[picked].sum() >= _SPOTS / 3)


def _by_area(facets: Facets, faces: Ints, count: int = _SPOTS) -> Ints:
    """A sample of the rows of `faces`, weighted by area."""
    totals = np.cumsum(facets.areas[faces])
    shares = (np.arange(count) + np.random.default_rng(0).random(count)) / count
    rows: Ints = np.searchsorted(totals, totals[-1] * shares)
    return rows


def _spots(exposure: Exposure, faces: Ints, sides: Ints) -> tuple[Floats, Floats]:
    along, across = np.random.default_rng(1).uniform(0.02, 0.98, (2, len(faces)))
    scene = exposure.scene.at(exposure.scene.facets.spots(faces, along, across))
    return scene.beside(np.arange(len(faces)), sides)


def _hemispheres(normals: Floats, rays: int = _RAYS) -> tuple[Ints, Floats]:
    """Rays from each spot that stand for equal shares of its view, and the spot that each is from."""
    owners = np.arange(len(normals)).repeat(rays)
    share, turn = (np.tile(values, len(normals))[:, None] for values in spiral(rays))
    turn = turn + owners[:, None]
    first, second = (axis[owners] for axis in tangents(normals))
    across = np.cos(turn) * first + np.sin(turn) * second
    return owners, np.sqrt(1 - share) * normals[owners] + np.sqrt(share) * across
