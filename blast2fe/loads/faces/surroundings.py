"""Finding what the charts cannot load: streets and corners, rooms that are open, and both sides of a wall.

Each test looks from a fixed number of spots, so it takes as long on any mesh.
"""

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.batches import dot, group, members, pick, spiral, tangents
from blast2fe.loads.faces.exposure import Exposure
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import ChargeFront, Front

_SPOTS, _RAYS, _ZONE_RAYS = 512, 32, 12
# A reflection counts if it adds this share to a spot's impulse, on this share of the loaded area.
_ADDED, _AREA = 0.2, 0.01
# Between walls that fill this much of each other's view, the wave goes to and fro.
_STREET = 0.25


def reflected_spot(exposure: Exposure, front: Front, faces: Ints, sides: Ints) -> Floats | None:
    """A place on these faces that another surface sends the wave back to, if enough of them are so."""
    scene, facets = exposure.scene, exposure.scene.facets
    picked = _by_area(facets, faces)
    points, normals = _spots(exposure, faces[picked], sides[picked])
    owners, directions = _hemispheres(normals)
    met, reach = scene.first(points[owners], directions)
    if (met < 0).all():
        return None
    distances = front.towards(pick(facets.centres, faces[picked]))[1]
    pulse = min(float(np.median(front.pulse_length(distances))), facets.size / 4)
    # Eaves, sills and the like are too small beside the pulse to trap it.
    least = 0.3 * pulse
    rows = np.flatnonzero((met >= 0) & (reach > least))
    owners, directions, met = owners[rows], directions[rows], met[rows]
    hits = points[owners] + reach[rows, None] * directions
    walls = pick(facets.normals, met)
    outside = dot(walls, directions) < 0
    walls[~outside] *= -1
    kept = (outside | facets.is_shell[met]) & ~_is_ground(exposure, front, hits, walls)
    owners, hits, walls = owners[kept], hits[kept], walls[kept]
    facing = np.bincount(owners[dot(walls, normals[owners]) < -0.7], minlength=_SPOTS) / _RAYS
    gaps = dot(points[owners] - hits, walls)
    planes = members(*group([owners, *np.round(8 * walls.T), gaps / least]))
    owners, walls, gaps = owners[planes], walls[planes], gaps[planes]
    added = np.zeros(_SPOTS)
    np.maximum.at(
        added, owners, _echoes(exposure, front, points[owners], normals[owners], walls, gaps, pulse)
    )
    affected = (added >= _ADDED) | (facing >= _STREET)
    # Kerbs and posts do not speak for a building that is loaded with them.
    if (broad := _are_broad(exposure, points, normals, least / 2)).mean() > 0.5:
        affected &= broad
    return points[np.argmax(affected * (added + facing))] if affected.mean() >= _AREA else None


def _are_broad(exposure: Exposure, points: Floats, normals: Floats, width: float) -> Bools:
    """Whether the surface under each point goes on for `width` in two directions."""
    broad = np.ones(len(points), bool)
    for along in tangents(normals):
        starts = (points + width * (sign * along + normals / 2) for sign in (1, -1))
        broad &= np.any([exposure.scene.blocked(start, -normals, width) for start in starts], axis=0)
    return broad


def _is_ground(exposure: Exposure, front: Front, hits: Floats, normals: Floats) -> Bools:
    """Paving in the mesh, whose reflection the charts of a surface or an air burst hold already."""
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
    """What a wall `gaps` from each point adds to its impulse, as a share, if the wave were sound.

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
    rows = np.flatnonzero((cosines > 0.05) & (rest > 0) & (dot(back, normals) > -0.05) & (legs > 0.3 * pulse))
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
    there &= ~front.hidden(scene, zone)
    added = np.zeros(len(points))
    added[rows] = there.reshape(-1, _ZONE_RAYS).mean(axis=1)
    # A few posts scatter the wave, and are no mirror.
    added[added <= 0.25] = 0.0
    added *= (1 + np.maximum(dot(back, normals), 0)) / (1 + np.maximum(dot(direct, normals), 0))
    return added * distances / np.maximum(further, 1e-30) if spreads else added


def has_open_rooms(exposure: Exposure, faces: Ints) -> bool:
    """Whether these faces bound a roofed space that is nearly closed, but not quite."""
    facets = exposure.scene.facets
    picked = np.tile(faces[_by_area(facets, faces)], 2)
    points, normals = _spots(
        exposure, picked, np.where(facets.is_shell[picked], np.repeat([1, -1], _SPOTS), 1)
    )
    owners, directions = _hemispheres(normals)
    leaks = exposure.leaves(points[owners], normals[owners], directions).reshape(-1, _RAYS).mean(axis=1)
    leaks *= exposure.scene.blocked(points, np.eye(3)[exposure.up] + 0.03 * normals)
    # The rays that leave a room measure its openings. A deep recess looks like a very open room.
    return any((leaks * (leaks <= most)).mean() >= least for most, least in ((0.1, 0.001), (0.25, 0.01)))


def is_loaded_behind(exposure: Exposure, faces: Ints, behind: Bools) -> bool:
    """Whether a third of the area of these `faces` is on walls of solids whose other side is `behind`."""
    facets = exposure.scene.facets
    if facets.is_shell[faces].all():
        return False
    picked = faces[_by_area(facets, faces)]
    thickest = np.sqrt(facets.areas[faces].sum()) / 2
    others = exposure.opposites(picked[~facets.is_shell[picked]], thickest)
    return bool(np.count_nonzero((others >= 0) & behind[others]) >= _SPOTS / 3)


def _by_area(facets: Facets, faces: Ints) -> Ints:
    """Rows of `faces`, each as often as its area deserves."""
    totals = np.cumsum(facets.areas[faces])
    shares = (np.arange(_SPOTS) + np.random.default_rng(0).random(_SPOTS)) / _SPOTS
    return np.searchsorted(totals, totals[-1] * shares)


def _spots(exposure: Exposure, faces: Ints, sides: Ints) -> tuple[Floats, Floats]:
    along, across = np.random.default_rng(1).uniform(0.02, 0.98, (2, len(faces)))
    scene = exposure.scene.at(exposure.scene.facets.spots(faces, along, across))
    return scene.beside(np.arange(len(faces)), sides)


def _hemispheres(normals: Floats) -> tuple[Ints, Floats]:
    """Rays from each spot that stand for equal shares of its view, and the spot that each is from."""
    owners = np.arange(len(normals)).repeat(_RAYS)
    share, turn = (np.tile(values, len(normals))[:, None] for values in spiral(_RAYS))
    turn = turn + owners[:, None]
    first, second = (axis[owners] for axis in tangents(normals))
    across = np.cos(turn) * first + np.sin(turn) * second
    return owners, np.sqrt(1 - share) * normals[owners] + np.sqrt(share) * across
