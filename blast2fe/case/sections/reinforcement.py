"""The `reinforcement` table of anything built of concrete."""

from typing import Annotated, Self

from pydantic import AfterValidator, model_validator

from blast2fe.case.fields import Length, NameOrStrength, Section, default
from blast2fe.errors import InputError
from blast2fe.materials.bar_layout import FACES, BarLayout, Face, FaceBars, Ties
from blast2fe.materials.bars import Bars, parse_bars
from blast2fe.materials.grades import bar_grade


def _bars(text: str) -> str:
    parse_bars(text)
    return text


BarText = Annotated[str, AfterValidator(_bars)]
BarGrade = Annotated[NameOrStrength, AfterValidator(lambda name: bar_grade(name).name)]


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

    def cover_of(self, face: Face) -> float:
        return self.inner_cover if face == "inner" and self.inner_cover else self.cover

    @property
    def layout(self) -> BarLayout:
        """These keys with their defaults filled in, as the calculations take them."""
        outer, inner = (
            FaceBars(self.main_bars(face), self.cross_bars(face), self.cover_of(face)) for face in FACES
        )
        bars = _first(self.bars)
        return BarLayout(
            bar_grade(self.grade),
            outer,
            inner,
            Ties(self.tie_bars, self.end_tie_bars, self.end_zone),
            tie_grade=bar_grade(self.tie_grade) if self.tie_grade else None,
            ring=bars if bars and bars.count else None,
            rows_given=bool(self.outer or self.inner),
        )


def _first(*texts: str | None) -> Bars | None:
    """Return the bars of the first key that is given."""
    return next((parse_bars(text) for text in texts if text is not None), None)
