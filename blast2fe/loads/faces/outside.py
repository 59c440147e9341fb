"""Which sides of a mesh's faces are out of doors, and which surface of a box each belongs to."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.checks import edge_balance
from blast2fe.loads.faces.exposure import OUT_OF_DOORS, Exposure
from blast2fe.loads.faces.facets import Facets, node_places
from blast2fe.loads.faces.given import FaceSides
from blast2fe.loads.faces.liners import faces_under_liners
from blast2fe.loads.faces.rays import RayScene

WALLS = ("front", "left", "right", "rear")
# A free-standing shell turned further than this cosine towards a direction is taken to face it.
_FACING = 0.2


@dataclass(frozen=True, eq=False)
class Outside:
    """A mesh as a building. `front` is the unit vector that its front wall faces."""

    facets: Facets
    up: int
    ground: float | None
    front: Floats

    @cached_property
    def _exposure(self) -> Exposure:
        base = float(self.facets.bounds[0][self.up])
        return Exposure(
            RayScene(self.facets), self.up, self.ground, base if self.ground is None else self.ground
        )

    @cached_property
    def normals(self) -> dict[str, Floats]:
        """The way that each surface of a box faces. Left is as seen from in front."""
        upwards = np.eye(3)[self.up]
        left = np.cross(self.front, upwards)
        walls = dict(zip(WALLS, (self.front, left, -left, -self.front), strict=True))
        return walls | {"roof": upwards, "floor": -upwards}

    def openness(self, faces: Ints, sides: Ints) -> Ints:
        """How open each side is, to set against `OUT_OF_DOORS`. There is no air in a solid or the ground."""
        heights = self._exposure.scene.beside(faces, sides)[0][:, self.up]
        above = heights > (-np.inf if self.ground is None else self.ground)
        has_air = np.flatnonzero((self.facets.is_shell[faces] | (sides > 0)) & above)
        counts = np.zeros(len(faces), np.int64)
        counts[has_air] = self._exposure.openness(faces[has_air], sides[has_air])[0]
        return counts

    def outer_sides(self, faces: Ints) -> tuple[Ints, Bools]:
        """Each face's more open side, or 0 if they are alike; and whether either is out of doors."""
        ones = np.ones(len(faces), np.int64)
        front, back = self.openness(faces, ones), self.openness(faces, -ones)
        is_shell, outdoors = self.facets.is_shell[faces], np.maximum(front, back) >= OUT_OF_DOORS
        solids = np.flatnonzero(~is_shell & outdoors)
        outdoors[solids[self._exposure.indoors(faces[solids], ones[solids])]] = False
        return np.where(is_shell, np.sign(front - back), 1), outdoors

    def turned_to(self, faces: Ints, sides: Ints, direction: Floats) -> Ints:
        """`sides`, with each 0 made the side that faces `direction`, if one does."""
        cosines = self.facets.normals[faces] @ direction
        return np.where((sides == 0) & (abs(cosines) > _FACING), np.sign(cosines), sides).astype(np.int64)

    def skin(self, among: Ints) -> FaceSides:
        """Those of these faces that meet the open air, each on its outer side.

        A shell that is open on both is taken from the front, from above, or from beside the building.
        """
        facets, chosen = self.facets, np.zeros(len(self.facets), bool)
        chosen[among] = True
        chosen[facets.repeated(among)] = False
        chosen[faces_under_liners(facets, chosen)] = False
        chosen &= facets.areas > 0
        if self.ground is not None:
            chosen &= facets.centres[:, self.up] > self.ground
        faces = np.flatnonzero(chosen)
        sides, outdoors = self.outer_sides(faces)
        faces, sides = faces[outdoors], sides[outdoors]
        for name in ("front", "roof"):
            sides = self.turned_to(faces, sides, self.normals[name])
        outwards = np.einsum(
            "ij,ij->i", facets.normals[faces], facets.centres[faces] - np.mean(facets.bounds, 0)
        )
        return FaceSides(faces, np.where(sides == 0, np.where(outwards < 0, -1, 1), sides))

    def outward_normals(self, loaded: FaceSides) -> Floats:
        normals: Floats = self.facets.normals[loaded.faces] * loaded.sides[:, None]
        return normals

    def surfaces_of(self, loaded: FaceSides) -> tuple[list[str], Ints, Floats]:
        """The surfaces of a box; and for each face, which is nearest to parallel, and the cosine."""
        cosines = self.outward_normals(loaded) @ np.transpose(list(self.normals.values()))
        # Halfway between two, the front has the greater load, and stands first.
        nearest = np.argmax(cosines.round(6), axis=1)
        return list(self.normals), nearest, cosines[np.arange(len(nearest)), nearest]

    def extents(self, faces: Ints) -> tuple[Floats, Floats]:
        """The least and greatest reach of these faces towards the rear, the left and the sky."""
        points = self.facets.points[np.unique(self.facets.corners[faces])]
        reaches = points @ np.transpose([self.normals[name] for name in ("rear", "left", "roof")])
        low, high = reaches.min(axis=0), reaches.max(axis=0)
        low[2] = low[2] if self.ground is None else max(low[2], self.ground)
        return low, high


def is_wound_both_ways(facets: Facets, loaded: FaceSides) -> Bools:
    """Which of these faces are loaded on the other side from a neighbour."""
    corners = node_places(facets.points, facets.corners[loaded.faces].ravel()).reshape(-1, 4)
    edges, uses, unbalanced = edge_balance(corners, loaded.sides)
    clashes: Bools = ((uses == 2) & unbalanced)[edges].any(axis=1)
    return clashes
