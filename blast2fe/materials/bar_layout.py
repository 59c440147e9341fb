"""The positions of the bars in a wall, slab, beam or column, and the checks that they fit."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from blast2fe.errors import InputError
from blast2fe.materials.bars import BarLayer, Bars, Direction, PlacedBar, check_gap, mm
from blast2fe.materials.grades import SteelGrade

Face: TypeAlias = Literal["outer", "inner"]
# The sign of each face's offset from the mid-surface.
FACES: dict[Face, int] = {"outer": 1, "inner": -1}
# Unless its length is given, each zone of end ties is the span over this.
END_ZONES_PER_SPAN = 6


class FaceBars(NamedTuple):
    """The bars of one face, and their clear cover (m)."""

    main: Bars | None
    cross: Bars | None
    cover: float


class Ties(NamedTuple):
    """The ties in the middle of the span, and those within `end_zone` (m) of each end."""

    middle: Bars | None = None
    ends: Bars | None = None
    end_zone: float | None = None

    @property
    def diameter(self) -> float:
        """The diameter of the thickest tie, or 0 if there are none."""
        return max((ties.diameter for ties in (self.middle, self.ends) if ties), default=0.0)


@dataclass(frozen=True)
class BarLayout:
    """The reinforcement of a section of any size. The outer face is the one that the blast strikes."""

    grade: SteelGrade
    outer: FaceBars
    inner: FaceBars
    ties: Ties
    tie_grade: SteelGrade | None = None  # where it is not `grade`
    ring: Bars | None = None  # a beam's or column's bars, set evenly round its section
    rows_given: bool = False  # whether a face has main bars of its own, which a ring does not allow

    @property
    def has_cross_bars(self) -> bool:
        return bool(self.outer.cross or self.inner.cross)

    def face(self, face: Face) -> FaceBars:
        return self.outer if face == "outer" else self.inner

    def layers(self, thickness: float) -> list[BarLayer]:
        """Return the bars of a wall or slab, outer face first, or raise InputError if they do not fit."""
        layers, gap = [], thickness
        for face, sign in FACES.items():
            main, cross, cover = self.face(face)
            depth = cover + self.ties.diameter
            both: dict[Direction, Bars | None] = {"main": main, "cross": cross}
            for direction, bars in both.items():
                if bars is None:
                    continue
                if bars.spacing is None:
                    raise InputError(
                        "reinforcement: a wall's or slab's bars need a spacing, not a count; "
                        'write "16 mm @ 150 mm", for example'
                    )
                offset = sign * (thickness / 2 - depth - bars.diameter / 2)
                layers.append(BarLayer(direction, bars.diameter, bars.spacing, offset))
                depth += bars.diameter
            gap -= depth
        what = f"reinforcement: the bars and their cover, in a thickness of {mm(thickness)},"
        check_gap(gap, 0.0, what, "thicken the section, or use thinner bars or less cover")
        return layers

    def cage(self, width: float, depth: float) -> list[PlacedBar]:
        """Return a beam's or column's longitudinal bars, or raise InputError if they do not fit.

        `depth` runs from the outer face to the inner one.
        """
        if self.ring:
            if self.rows_given:
                raise InputError(
                    "reinforcement: a count in bars is all of the section's bars; give it alone, "
                    "or give outer and inner"
                )
            placed = self._ring(self.ring, width, depth)
        else:
            placed = []
            for face in FACES:
                if bars := self.face(face).main:
                    placed += self._row(bars, bars.count_in(width), face, width, depth)
        _check_cage(placed, width, depth)
        return placed

    def _row(self, bars: Bars, count: int, face: Face, width: float, depth: float) -> list[PlacedBar]:
        inset = self.ties.diameter + bars.diameter / 2
        half, offset = width / 2 - self.outer.cover - inset, depth / 2 - self.face(face).cover - inset
        if min(half, offset) < 0:
            raise InputError(
                f"reinforcement: the bars and their cover do not fit in {mm(width)} by {mm(depth)}; "
                "enlarge the section, or use thinner bars or less cover"
            )
        across = np.linspace(-half, half, count) if count > 1 else np.zeros(1)
        return [PlacedBar(bars.diameter, float(place), FACES[face] * offset) for place in across]

    def _ring(self, bars: Bars, width: float, depth: float) -> list[PlacedBar]:
        count = bars.count_in(width)
        if count < 4 or count % 2:
            raise InputError(
                f"reinforcement: {count} bars cannot stand evenly round a rectangle; "
                "give an even count of 4 or more, or give outer and inner"
            )
        # The gaps between bars are shared between a face and a side as their lengths are.
        face_gaps = min(max(int(count / 2 * width / (width + depth) + 0.5), 1), count // 2 - 1)
        outer, inner = (self._row(bars, face_gaps + 1, face, width, depth) for face in FACES)
        between = np.linspace(inner[0].offset, outer[0].offset, count // 2 - face_gaps + 1)[1:-1]
        sides = [
            PlacedBar(bars.diameter, end.across, float(z)) for z in between for end in (outer[0], outer[-1])
        ]
        return outer + inner + sides


def _check_cage(placed: list[PlacedBar], width: float, depth: float) -> None:
    what = f"reinforcement: {len(placed)} bars in a section of {mm(width)} by {mm(depth)}"
    for index, one in enumerate(placed):
        for other in placed[:index]:
            apart = float(np.hypot(one.across - other.across, one.offset - other.offset))
            gap = apart - (one.diameter + other.diameter) / 2
            check_gap(gap, max(one.diameter, other.diameter), what, "use fewer bars or a larger section")
