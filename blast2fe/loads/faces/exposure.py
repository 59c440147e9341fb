"""Which side of each face a wave reaches, if any.

A side that sees the source is lit. One that does not is shielded if it is out of doors, and otherwise inside.
Out of doors means open sky straight above, or a quarter of a fan of rays leaving the model.
"""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.batches import cross, dot, group, in_batches, lengths, pick, spiral
from blast2fe.loads.faces.facets import SPOTS
from blast2fe.loads.faces.fronts import ChargeFront, Front
from blast2fe.loads.faces.rays import SKEW, RayScene

# Below this cosine a face is edge-on, where lit and shielded faces get the same load.
EDGE_ON = 1e-4
# Elevation above the face and azimuth. Grazing rays find the way out from between slabs, but not from a room.
_FAN = np.radians([(rise, 45 * turn + shift) for turn in range(8) for rise, shift in ((1, 19), (40, 41))])
_QUARTER, _HALF = len(_FAN) // 4, len(_FAN) // 2
# The `openness` from which a side is out of doors.
OUT_OF_DOORS = _QUARTER
_POOLING_FROM, _POOL_SIZE = 20_000, 48
# A solid up to so many metres thick is taken for a wall or a slab.
_THICKEST = 2.0


class State(IntEnum):
    """Whether and how a face is loaded. A face that several waves reach has the highest of their states."""

    NOT_CHOSEN = 0
    REPEATED = 1
    BELOW_GROUND = 2
    INSIDE = 3
    BEYOND_CHARTS = 4
    SHIELDED = 5
    LIT = 6


class Reach(NamedTuple):
    """How one front reaches each face."""

    sides: Ints  # the side to load: +1 for that of the normal, or -1
    states: Ints
    weights: Floats  # the share of the load that a face takes, under 1 if little of it is reached
    both: Ints  # rows of shells whose other side gets the side-on pressure
    lit_covered: tuple[Floats, Floats]  # points that are lit under a roof, and their normals


@dataclass(frozen=True, eq=False)
class Exposure:
    """The ray tests that sort the sides of faces into lit, shielded and inside."""

    scene: RayScene
    up: int  # the vertical axis
    ground: float | None
    floor: float  # the ground, or the level that stands in for it under a model that is open at its base
    base: float | None = None  # the model's lowest level, where the scene holds more than the model

    def reach(self, front: Front, faces: Ints, load_inside: bool = False) -> Reach:
        """Which side of each face this front loads, and how."""
        facing, states = in_batches(len(faces), lambda rows: self._facing(front, faces[rows]))
        sides, weights = facing.copy(), np.ones(len(faces))
        lit, dark = np.flatnonzero(states == State.LIT), np.flatnonzero(states == State.INSIDE)
        if front.confined and not load_inside:
            return Reach(sides, states, weights, lit[:0], self.scene.beside(faces[:0], sides[:0]))
        near, exposed = self.openness(faces[dark], facing[dark])
        # Under cover, a face that only a kerb or a column hides is loaded like a lit one, less its shadow.
        rows = np.flatnonzero((near < _HALF) & ((near > 0) | (len(dark) <= _POOLING_FROM)))
        rows = rows[self._is_turned(front, faces[dark[rows]], facing[dark[rows]])]
        outlook = rows[self._looks_out(front, faces[dark[rows]], facing[dark[rows]])]
        rows = rows[near[rows] >= _QUARTER // 2]
        shaded = np.union1d(outlook, np.delete(rows, self.indoors(faces[dark[rows]], facing[dark[rows]])))
        near[shaded], exposed[shaded] = _HALF, 1.0
        lit = np.r_[lit, dark[outlook]]
        sides[dark], exposed = self._open_sides(faces[dark], facing[dark], near, exposed)
        if not load_inside:
            weights[dark] = np.minimum(2 * exposed, 1)
        states[dark[weights[dark] > 0]] = State.SHIELDED
        # From a charge in a cubicle, the wave reaches the outside too late to relieve the walls.
        if front.confined or (isinstance(front, ChargeFront) and self.surrounds(front.charge.at)):
            return Reach(sides, states, weights, lit[:0], self.scene.beside(faces[:0], sides[:0]))
        lit = lit[self._covered(faces[lit], facing[lit])]
        shell, covered = self.scene.facets.is_shell[faces], self.scene.beside(faces[lit], facing[lit])
        if load_inside:
            rows = np.flatnonzero(shell & (states >= State.SHIELDED))
            rows = rows[self._two_sided(faces[rows], sides[rows])]
            # The side towards the source comes first, since only it can reflect.
            sides[rows] = facing[rows]
            return Reach(sides, states, weights, rows, covered)
        indoors = lit[self.indoors(faces[lit], facing[lit])]
        if len(indoors):
            # A beam loads a face by the share that it lights, so that a chink cannot reverse its load.
            rows = np.r_[indoors, dark[(states[dark] == State.INSIDE) | (sides[dark] != facing[dark])]]
            rows = rows[np.argsort(-self.scene.facets.areas[faces[rows]], kind="stable")[:_POOLING_FROM]]
            spots = self._lit_spots(front, faces[rows], facing[rows])
            shares = (spots.sum(axis=1) + np.isin(rows, indoors)) / (SPOTS + 1)
            # A roof's element can be lit under the eaves while its centre is in the loft.
            edges = np.flatnonzero(spots.any(axis=1) & ~np.isin(rows, indoors))
            spread = self.scene.at(self.scene.facets.spread(faces[rows[edges]]))
            found = np.flatnonzero(spots[edges])
            points, normals = spread.beside(found, facing[rows[edges]][found // SPOTS])
            covered = np.r_[covered[0], points], np.r_[covered[1], normals]
            rows, shares = rows[shares > 0], shares[shares > 0]
            kept = self.indoors(faces[rows], facing[rows])
            rows = rows[kept]
            sides[rows], weights[rows] = facing[rows], shares[kept]
            states[np.setdiff1d(rows, indoors)] = State.LIT
            indoors = np.union1d(indoors, rows)
        return Reach(sides, states, weights, indoors[shell[indoors]], covered)

    def sides(self, front: Front, faces: Ints, load_inside: bool = False) -> tuple[Ints, Ints]:
        """For each face, the side to load (+1 that of its normal, or -1) and its `State`."""
        return self.reach(front, faces, load_inside)[:2]

    def opposites(self, faces: Ints, thickest: float) -> Ints:
        """For faces of solids, the face on the other side of the wall, or -1 if the solid is no wall."""
        origins, inwards = self.scene.beside(faces, np.full(len(faces), -1))
        met, _ = self.scene.first(origins, inwards, min(thickest, _THICKEST))
        facets = self.scene.facets
        return np.where(~facets.is_shell[met] & (dot(pick(facets.normals, met), inwards) > 0.7), met, -1)

    def surrounds(self, point: Floats) -> bool:
        """Whether a point has walls on about three sides, or a wide roof above it and the ground below."""
        height, turn = spiral(256)
        origins = np.tile(point + 1e-4 * self.scene.facets.size * np.eye(3)[self.up], (256, 1))

        def hidden(height: Floats) -> float:
            across = np.sqrt(1 - height**2)
            directions = np.column_stack([height, across * np.cos(turn), across * np.sin(turn)])
            return float(self.scene.blocked(origins, np.roll(directions, self.up, axis=1)).mean())

        sky = hidden(height)
        return (sky >= 0.4 and hidden(np.full(256, 0.03)) >= 0.62) or (sky >= 0.6 and self.ground is not None)

    def encloses(self, point: Floats) -> bool:
        """Whether the model surrounds a point, but for small openings."""
        height, turn = np.linspace(-0.99, 0.99, 64), 2.39996 * np.arange(64)
        across = np.sqrt(1 - height**2)
        directions = np.column_stack([height, across * np.cos(turn), across * np.sin(turn)])
        origins = np.tile(point + 1e-4 * self.scene.facets.size * np.eye(3)[self.up], (64, 1))
        directions = np.roll(directions, self.up, axis=1)
        free = ~self.scene.blocked(origins, directions) & ~self._lands_under_model(origins, directions)
        return bool(free.sum() <= 2)

    def _facing(self, front: Front, faces: Ints) -> tuple[Ints, Ints]:
        facets = self.scene.facets
        normals, shell = pick(facets.normals, faces), facets.is_shell[faces]
        cosines = dot(normals, front.towards(pick(facets.centres, faces))[0])
        # Edge-on, the upper side comes first, so that the choice does not hang on the winding.
        leaning = np.where(np.abs(cosines) > EDGE_ON, cosines, dot(normals, np.eye(3)[self.up] + SKEW))
        sides = np.where(shell & (leaning < 0), -1, 1).astype(np.int8)
        origins, _ = self.scene.beside(faces, sides)
        states = np.full(len(faces), State.INSIDE, np.int8)
        turned = np.flatnonzero(sides * cosines > EDGE_ON)
        states[turned[~front.hidden(self.scene, pick(origins, turned))]] = State.LIT
        if self.ground is not None:
            states[origins[:, self.up] < self.ground] = State.BELOW_GROUND
        return sides, states

    def _open_sides(self, faces: Ints, sides: Ints, near: Ints, exposed: Floats) -> tuple[Ints, Floats]:
        """The side to load and its share out of doors, given the `openness` of the unlit `sides`."""
        shell = self.scene.facets.is_shell[faces]
        # A shell takes the wave on its far side when that is the more open: a roof, or a rear wall.
        rows = np.flatnonzero(shell & (near < _HALF))
        far, far_exposed = self.openness(faces[rows], -sides[rows])
        turn = np.where(
            np.maximum(far, near[rows]) >= _QUARTER, far >= near[rows], far_exposed > exposed[rows]
        )
        sides = sides.copy()
        sides[rows[turn]] *= -1
        exposed[rows[turn]] = far_exposed[turn]
        # Likewise, only the more open side of a solid wall is loaded.
        rows = np.flatnonzero(~shell & (near >= _QUARTER) & (near < _HALF))
        exposed[rows[self.indoors(faces[rows], sides[rows])]] = 0
        return sides, exposed

    def _covered(self, faces: Ints, sides: Ints) -> Bools:
        return ~in_batches(len(faces), lambda rows: (self._sees_sky(faces[rows], sides[rows]),))[0]

    def _two_sided(self, faces: Ints, sides: Ints) -> Bools:
        """Which shells have a side under cover, and air rather than the ground or a solid at their back."""
        facets = self.scene.facets

        def test(rows: slice) -> tuple[Bools]:
            own, backs = faces[rows], -sides[rows]
            origins, normals = self.scene.beside(own, backs)
            kept = ~self._sees_sky(own, backs)
            kept[~kept] = ~self._sees_sky(own[~kept], -backs[~kept])
            if self.ground is not None:
                kept &= origins[:, self.up] >= self.ground
            if not facets.is_shell.all():
                met, _ = self.scene.first(origins, normals + SKEW)
                kept &= (met < 0) | facets.is_shell[met] | (dot(pick(facets.normals, met), normals) < 0)
            return (kept,)

        return in_batches(len(faces), test)[0]

    def indoors(self, faces: Ints, sides: Ints) -> Ints:
        """The rows whose other side, of the shell or through a solid wall, is the more out of doors."""
        rows = np.flatnonzero(self._covered(faces, sides))
        others, turns = faces[rows], -sides[rows]
        solid = ~self.scene.facets.is_shell[others]
        others[solid], turns[solid] = self.opposites(others[solid], 0.1 * self.scene.facets.size), 1
        rows, found = rows[others >= 0], others >= 0
        far, _ = self.openness(others[found], turns[found])
        rows, far = rows[far >= _QUARTER], far[far >= _QUARTER]
        return rows[self.openness(faces[rows], sides[rows])[0] < far]

    def _is_turned(self, front: Front, faces: Ints, sides: Ints) -> Bools:
        origins, normals = self.scene.beside(faces, sides)
        return dot(normals, front.towards(origins)[0]) > EDGE_ON

    def _looks_out(self, front: Front, faces: Ints, sides: Ints) -> Bools:
        """Whether the first thing in the way of the source stands under the open sky."""
        origins, _ = self.scene.beside(faces, sides)
        directions, size = front.towards(origins)[0], self.scene.facets.size
        met, reach = self.scene.first(
            origins, directions, np.minimum(front.distances_to_source(origins), size)
        )
        before = origins + np.maximum(reach - 1e-3 * size, reach / 2)[:, None] * directions
        return (met >= 0) & ~self.scene.blocked(before, np.eye(3)[self.up] + SKEW)

    def _lit_spots(self, front: Front, faces: Ints, sides: Ints) -> Bools:
        """Which of each side's spots have a view of the source."""
        spread = replace(self, scene=self.scene.at(self.scene.facets.spread(faces)))
        spots, turns = np.arange(SPOTS * len(faces)), sides.repeat(SPOTS)
        lit = ~front.hidden(self.scene, spread.scene.beside(spots, turns)[0])
        lit = (lit | spread._looks_out(front, spots, turns)) & spread._is_turned(front, spots, turns)
        return lit.reshape(-1, SPOTS)

    def openness(self, faces: Ints, sides: Ints) -> tuple[Ints, Floats]:
        """How many rays of the fan leave each side, up to half; and the share of it that is out of doors."""
        (sky,) = in_batches(len(faces), lambda rows: (self._sees_sky(faces[rows], sides[rows]),))
        counts = sky * np.int8(_HALF)
        covered = np.flatnonzero(~sky)
        if len(covered) > _POOLING_FROM:
            covered = covered[self._needs_full_fan(faces[covered], sides[covered])]
        exposed = sky.astype(float)
        faces, sides = faces[covered], sides[covered]
        counts[covered], exposed[covered] = in_batches(
            len(faces), lambda rows: self._under_cover(faces[rows], sides[rows])
        )
        return counts, exposed

    def _under_cover(self, faces: Ints, sides: Ints) -> tuple[Ints, Floats]:
        """The `openness` of faces with no sky over their centres. Crowded faces are tested at many spots."""
        counts = self._fan(faces, sides)
        exposed = (counts >= _QUARTER).astype(float)
        rows = np.flatnonzero(counts < _HALF)
        rows = rows[self._crowded(faces[rows], sides[rows])]
        spread = replace(self, scene=self.scene.at(self.scene.facets.spread(faces[rows])))
        spots, turns = np.arange(SPOTS * len(rows)), sides[rows].repeat(SPOTS)
        sky = spread._sees_sky(spots, turns)
        # One ray from each spot spares the whole fan on faces that are covered all over.
        may_be_open = sky | spread._escapes(*spread.scene.beside(spots, turns), spots * 7 % len(_FAN))
        tried = np.flatnonzero(may_be_open.reshape(-1, SPOTS).any(axis=1).repeat(SPOTS) & ~sky)
        found = sky * _HALF
        found[tried] = spread._fan(tried, turns[tried])
        found = np.sort(found.reshape(-1, SPOTS))
        counts[rows] = np.maximum(counts[rows], found[:, SPOTS // 2])
        exposed[rows] = np.maximum(exposed[rows], (found >= _QUARTER).mean(axis=1))
        return counts, exposed

    def _crowded(self, faces: Ints, sides: Ints) -> Bools:
        """Whether anything stands on a face, or over its centre and within its own size of it."""
        facets = self.scene.facets
        origins, normals = self.scene.beside(faces, sides)
        crowded = self.scene.blocked(origins, normals + SKEW, np.sqrt(facets.areas[faces]))
        for corner in facets.corners[faces, :3].T:
            outwards = pick(facets.points, corner) - pick(facets.centres, faces)
            crowded |= self.scene.parted(origins, origins + 0.75 * outwards)
        return crowded

    def _sees_sky(self, faces: Ints, sides: Ints) -> Bools:
        origins, normals = self.scene.beside(faces, sides)
        seen = normals[:, self.up] > -0.02
        origins, normals = (pick(vectors, np.flatnonzero(seen)) for vectors in (origins, normals))
        lean = np.maximum(0.03 - normals[:, self.up], 0.0)
        seen[seen] = ~self.scene.blocked(origins, lean[:, None] * normals + (np.eye(3)[self.up] + SKEW))
        return seen

    def _fan(self, faces: Ints, sides: Ints) -> Ints:
        origins, normals = self.scene.beside(faces, sides)
        counts = np.zeros(len(faces), np.int64)
        for ray in range(len(_FAN)):
            rows = np.flatnonzero(counts < _HALF)
            counts[rows] += self._escapes(pick(origins, rows), pick(normals, rows), np.array([ray]))
        return counts

    def _needs_full_fan(self, faces: Ints, sides: Ints) -> Ints:
        """The rows that need the whole fan of rays.

        Neighbours trace one ray each. If no ray of a full pool escapes, all its faces are inside.
        """
        facets = self.scene.facets
        cell = 16 * np.sqrt(facets.areas[faces].mean())

        def probe(rows: slice) -> tuple[Ints, Bools, Ints]:
            # Multiples of the golden ratio deal the rays out evenly; parallel ones are traced together.
            rays = ((faces[rows] * 40503 & 0xFFFF) * len(_FAN) >> 16).astype(np.uint8)
            order = np.argsort(rays, kind="stable")
            origins, normals = self.scene.beside(faces[rows][order], sides[rows][order])
            cells = ((origins - facets.bounds[0]) / cell).astype(np.int32)
            return rows.start + order, self._escapes(origins, normals, rays[order]), cells

        order, escaped, cells = in_batches(len(faces), probe)
        pools, count = group(cells.T)
        undecided = (np.bincount(pools) < _POOL_SIZE) | (np.bincount(pools[escaped], minlength=count) > 0)
        # A face far larger than its neighbours may reach out from under them.
        large = facets.areas[faces[order]] > (cell / 4) ** 2
        return np.sort(order[undecided[pools] | large])

    def _escapes(self, origins: Floats, normals: Floats, rays: Ints) -> Bools:
        across = cross(normals, np.eye(3)[self.up] + SKEW)
        across /= np.maximum(lengths(across), 1e-300)[:, None]
        rise, turn = _FAN.T
        weights = np.array([np.sin(rise), np.cos(rise) * np.cos(turn), np.cos(rise) * np.sin(turn)])
        out, first, second = weights.take(rays, axis=1)[:, :, None]
        return self.leaves(origins, normals, out * normals + first * across + second * cross(normals, across))

    def leaves(self, origins: Floats, normals: Floats, directions: Floats) -> Bools:
        """Which rays from faces with these normals get away from the model."""
        grounded = self._lands_under_model(origins, directions)
        if self.ground is None:
            # With no ground given, the model's own underside is out of doors.
            low, high = (bound[self.up] for bound in self.scene.facets.bounds)
            low = low if self.base is None else self.base
            grounded &= (origins[:, self.up] > low + 0.02 * (high - low)) | (normals[:, self.up] > -0.7)
        else:
            grounded |= origins[:, self.up] < self.ground
        return ~grounded & ~self.scene.blocked(origins, directions)

    def _lands_under_model(self, origins: Floats, directions: Floats) -> Bools:
        descent = -directions[:, self.up]
        reach = np.maximum(origins[:, self.up] - self.floor, 0.0) / np.maximum(descent, 1e-12)
        lands = descent > 0
        for axis in {0, 1, 2} - {self.up}:
            low, high = (bound[axis] for bound in self.scene.facets.bounds)
            spot = origins[:, axis] + reach * directions[:, axis]
            lands &= (low <= spot) & (spot <= high)
        return lands
