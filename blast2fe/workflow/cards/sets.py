"""The faces and sides of the user's sets, checked to exist and to face the air."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

import numpy as np

from blast2fe.arrays import Bools, Ints
from blast2fe.errors import InputError
from blast2fe.loads.faces.exposure import OUT_OF_DOORS
from blast2fe.loads.faces.given import FaceSides
from blast2fe.loads.faces.outside import WALLS, Outside, is_wound_both_ways
from blast2fe.loads.load_cases import INSIDE
from blast2fe.notices import Notice
from blast2fe.readers.named_faces import NamedFaces, named_faces
from blast2fe.readers.skin import Skin
from blast2fe.readers.usermesh import SegmentSet, Surface

# The least mean cosine between a set and the side of the box that it stands for.
_ALIGNED = 0.5


class LoadedSet(NamedTuple):
    """One set under one curve. `item` is None unless the set itself says which side of each face is meant."""

    surface: str
    name: str
    loaded: FaceSides
    item: SegmentSet | Surface | None


@dataclass
class SetFinder:
    """Finds sets in a skin. `front_given` is whether the user said which way the front faces."""

    skin: Skin
    outside: Outside
    front_given: bool
    trust_sides: bool
    sides_differ: bool  # whether the left and the right wall have different loads
    warnings: list[Notice] = field(default_factory=list)

    def find_all(self, wanted: Mapping[str, Sequence[str]]) -> list[LoadedSet]:
        found = [self._find(surface, name) for surface, names in wanted.items() for name in names]
        owners = np.full((2, len(self.skin)), -1)
        for number, each in enumerate(found):
            places = (each.loaded.sides > 0).astype(int), each.loaded.faces
            # One curve on both sides of a shell would cancel itself.
            alike = [index for index, other in enumerate(found[:number]) if other.surface == each.surface]
            taken = np.where(np.isin(behind := owners[::-1][places], alike), behind, owners[places])
            if (taken >= 0).any():
                other = found[taken.max()]
                problem = f"are also in {other.name}, which has the load of {other.surface}"
                self._refuse(each, taken == taken.max(), problem, "put each face in one set")
            owners[places] = number
        return found

    def _find(self, surface: str, name: str) -> LoadedSet:
        named = named_faces(self.skin, name)
        found = LoadedSet(surface, name, FaceSides(named.faces, named.sides), named.item)
        self._check_faces(found, named)
        if not named.sides.all():
            found = found._replace(loaded=FaceSides(named.faces, self._chosen_sides(found)), item=None)
        self._check_sides(found)
        return found

    def _check_faces(self, found: LoadedSet, named: NamedFaces) -> None:
        where = f"{self.skin.mesh.files[0]}: {found.name}, for {found.surface},"
        if named.hidden or not len(named.faces):
            count = f"{named.hidden:,} faces that are not" if named.hidden else "no face"
            raise InputError(
                f"{where} has {count} on the mesh's skin, where the air could reach them; correct the set, "
                "or if soil or air is meshed against it, leave that part out with --ignore"
            )
        solid = self.skin.is_solid[named.faces]
        if named.whole_elements and solid.any():
            raise InputError(
                f"{where} holds whole solids, and does not say which of their faces to load; give a surface, "
                "a segment set or a node set, or use --assign"
            )
        if (inwards := solid & (named.sides < 0)).any():
            problem = "point into their solids, so that the pressure would pull"
            self._refuse(found, inwards, problem, "reverse those segments")
        if (repeated := np.bincount(named.faces)[named.faces] > 1).any():
            self._refuse(found, repeated, "are in the set twice", "list each once, on one side")

    def _chosen_sides(self, found: LoadedSet) -> Ints:
        """For a set that names no side: the outer one, or else the one that its surface's name implies."""
        (faces, given), outside = found.loaded, self.outside
        sides, inside = outside.outer_sides(faces)[0], found.surface.endswith(INSIDE)
        if wall := self._wall(found.surface):
            sides = outside.turned_to(faces, sides, outside.normals[wall])
        guessed = (sides == 0) & (given == 0)
        sides = np.where(given != 0, given, np.where(guessed, 1, -sides if inside else sides))
        if guessed.any():
            text = (
                f"{found.name} names no side, and {guessed.sum():,} of its shells are alike on both. "
                f"{found.surface} presses on the side that their normals point to, and pushes along "
                f"{self._push(FaceSides(faces[guessed], sides[guessed]))}."
            )
            self.warnings.append(Notice("side-guessed", text))
        return sides

    def _check_sides(self, found: LoadedSet) -> None:
        (faces, sides), outside = found.loaded, self.outside
        own, other = (outside.openness(faces, turn * sides) >= OUT_OF_DOORS for turn in (1, -1))
        cure = "reverse them, or name their part or element set in its place"
        if found.surface.endswith(INSIDE):
            wrong, problem = own & ~other & self.skin.is_shell[faces], "face the open air, and not the room"
        elif not own.any() and not other.any():
            wrong, problem, cure = ~own, "are enclosed or below the ground", "choose the outer faces"
        else:
            wrong, problem = other & ~own, "face indoors or the ground, with the open air at their back"
        if wrong.any() and not self.trust_sides:
            self._refuse(found, wrong, problem, f"{cure}; if this is meant, add --trust-sides")
        if (mixed := is_wound_both_ways(outside.facets, found.loaded)).any():
            problem = "are loaded on the other side from a neighbour, so that some push and some pull"
            self._refuse(found, mixed, problem, "turn all the normals to the air, or give --front")
        if wrong.any():
            self.warnings.append(Notice("set-indoors", f"{self._described(found, wrong)} {problem}."))
        elif not found.surface.endswith(INSIDE) and not own.all():
            text = f"{self._described(found, ~own)} are enclosed or below the ground, and are loaded as well."
            self.warnings.append(Notice("set-indoors", text))
        if not wrong.any():
            self._check_direction(found, bool((own & other).all()))

    def _check_direction(self, found: LoadedSet, is_free: bool) -> None:
        """Set the way that the loaded sides face against the surface's name, or else say what it is."""
        outside, loaded = self.outside, found.loaded
        pushes = f"{found.surface} pushes {found.name} along {self._push(loaded)}"
        normals, areas = outside.outward_normals(loaded), outside.facets.areas[loaded.faces] + 1e-300
        if wall := self._wall(found.surface):
            cosines = normals @ outside.normals[wall] * (-1 if found.surface.endswith(INSIDE) else 1)
            either_side = wall in ("left", "right") and not self.sides_differ
            is_wrong = float(np.average(abs(cosines) if either_side else cosines, weights=areas)) < _ALIGNED
        else:
            # Whichever way a front or a rear wall faces, its faces do so together.
            wall, mean = found.surface.split("_")[0], np.average(normals, axis=0, weights=areas)
            is_wrong = wall in ("front", "rear") and float(np.linalg.norm(mean)) < _ALIGNED
            if is_free and found.item and not is_wrong:
                text = f"{pushes}. Its shells are open on both sides, so check that, or give --front."
                self.warnings.append(Notice("side-as-given", text))
        if is_wrong:
            self.warnings.append(Notice("set-faces-another-way", f"{pushes}, which does not fit a {wall}."))

    def _wall(self, surface: str) -> str | None:
        """The side of the box that a curve's name stands for, if it is known which way that faces."""
        # A tower's floors are loaded on their fronts.
        wall = "front" if re.fullmatch(r"floor_\d+", surface) else surface.split("_")[0]
        return wall if wall in ("roof", "floor") or (self.front_given and wall in WALLS) else None

    def _push(self, loaded: FaceSides) -> str:
        """The mean force of a unit pressure on a unit of area."""
        push = loaded.push(self.outside.facets) / max(self.outside.facets.areas[loaded.faces].sum(), 1e-300)
        return f"({', '.join(f'{part + 0.0:.2f}' for part in push.round(2))})"

    def _described(self, found: LoadedSet, which: Bools) -> str:
        element = self.skin.element_ids[found.loaded.faces[which][0]]
        return (
            f"{which.sum():,} of the {len(which):,} faces of {found.name}, for {found.surface}, such as that "
            f"of element {element},"
        )

    def _refuse(self, found: LoadedSet, which: Bools, problem: str, cure: str) -> NoReturn:
        raise InputError(f"{self.skin.mesh.files[0]}: {self._described(found, which)} {problem}; {cure}")
