"""The `reinforcement` table of anything built of concrete."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, model_validator

from blast2fe.case.fields import Length, Section, default
from blast2fe.errors import InputError
from blast2fe.materials.bars import BarLayer, Bars, PlacedBar, check_gap, mm, parse_bars
from blast2fe.materials.grades import bar_grade

Face = Literal["outer", "inner"]
FACES: dict[Face, int] = {"outer": 1, "inner": -1}


def _bars(text: str) -> str:
    parse_bars(text)
    return text


BarText = Annotated[str, AfterValidator(_bars)]
BarGrade = Annotated[str, AfterValidator(lambda name: bar_grade(name).name)]


class Reinforcement(Section):
    """Bars. The outer face is the one that the blast strikes, and the main bars run along the span."""

    grade: BarGrade = "B500"
    """A240, A400, A500, B500 (or B500A, B500B, B500C), Grade 60, or a yield stress such as "550 MPa"."""
    bars: BarText | None = None
    """The bars on each face, each way: "16 mm @ 150 mm", "Ø16@150" or "#5 @ 12 in". In a beam or a
    column, a count such as "4 x 25 mm" is all of its bars, set evenly round the section."""
    outer: BarText | None = None
    """The outer face's main bars, in place of `bars`; "none" for a bare face."""
    inner: BarText | None = None
    """The inner face's main bars, in place of `bars`."""
    cross: BarText | None = None
    """The bars across the span on each face, which lie inside the main ones. Default: as the main bars."""
    outer_cross: BarText | None = None
    """The outer face's cross bars, in place of `cross`."""
    inner_cross: BarText | None = None
    """The inner face's cross bars, in place of `cross`."""
    cover: Length = default("30 mm")
    """Clear cover to the outermost steel."""
    inner_cover: Length | None = None
    """The inner face's cover, where it differs."""
    ties: BarText | None = None
    """A beam's or column's closed ties, or a wall's single-leg links on a square grid: "10 mm @ 200 mm"."""
    end_ties: BarText | None = None
    """A beam's or column's ties near each end, where they differ."""
    end_zone: Length | None = None
    """How far `end_ties` reach from each end. Default: a sixth of the span."""
    tie_grade: BarGrade | None = None
    """The ties' grade, where it differs."""

    @model_validator(mode="after")
    def _has_bars(self) -> Self:
        if not any(self.main_bars(face) for face in FACES):
            raise InputError('no main bars are given; add bars = "16 mm @ 150 mm", for example')
        for key in ("ties", "end_ties"):
            if (ties := _first(getattr(self, key))) and ties.count:
                raise InputError(f'{key} need a spacing, not a count; write "10 mm @ 200 mm", for example')
        if self.end_tie_bars and not self.tie_bars:
            raise InputError("end_ties are given without ties; add the ties between the end zones")
        return self

    def main_bars(self, face: Face) -> Bars | None:
        return _first(getattr(self, face), self.bars)

    def cross_bars(self, face: Face) -> Bars | None:
        return _first(getattr(self, f"{face}_cross"), self.cross, self.bars, getattr(self, face))

    @property
    def tie_bars(self) -> Bars | None:
        return _first(self.ties)

    @property
    def end_tie_bars(self) -> Bars | None:
        return _first(self.end_ties, self.ties)

    @property
    def tie_diameter(self) -> float:
        return max((ties.diameter for ties in (self.tie_bars, self.end_tie_bars) if ties), default=0.0)

    def cover_of(self, face: Face) -> float:
        return self.inner_cover if face == "inner" and self.inner_cover else self.cover

    def layers(self, thickness: float) -> list[BarLayer]:
        """The bars of a wall or slab, outer face first."""
        layers, gap = [], thickness
        for face, sign in FACES.items():
            depth = self.cover_of(face) + self.tie_diameter
            both: dict[Literal["main", "cross"], Bars | None]
            both = {"main": self.main_bars(face), "cross": self.cross_bars(face)}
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
        """The longitudinal bars of a beam or column, whose `depth` runs from face to face."""
        around = _first(self.bars)
        if around and around.count:
            if self.outer or self.inner:
                raise InputError(
                    "reinforcement: a count in bars is all of the section's bars; give it alone, "
                    "or give outer and inner"
                )
            placed = self._ring(around, width, depth)
        else:
            placed = []
            for face in FACES:
                if bars := self.main_bars(face):
                    placed += self._row(bars, bars.count_in(width), face, width, depth)
        _check_cage(placed, width, depth)
        return placed

    def _row(self, bars: Bars, count: int, face: Face, width: float, depth: float) -> list[PlacedBar]:
        inset = self.tie_diameter + bars.diameter / 2
        half, offset = width / 2 - self.cover - inset, depth / 2 - self.cover_of(face) - inset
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


def _first(*texts: str | None) -> Bars | None:
    return next((parse_bars(text) for text in texts if text is not None), None)


def _check_cage(placed: list[PlacedBar], width: float, depth: float) -> None:
    what = f"reinforcement: {len(placed)} bars in a section of {mm(width)} by {mm(depth)}"
    for index, one in enumerate(placed):
        for other in placed[:index]:
            apart = float(np.hypot(one.across - other.across, one.offset - other.offset))
            gap = apart - (one.diameter + other.diameter) / 2
            check_gap(gap, max(one.diameter, other.diameter), what, "use fewer bars or a larger section")
