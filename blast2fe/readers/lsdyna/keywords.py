"""An LS-DYNA keyword with its cards, and what the includes above it do to its ids and fields."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from blast2fe.readers.expressions import parameter
from blast2fe.readers.lines import Lines, MissingError
from blast2fe.readers.numbers import NumberTable, no_lookup, read_table, split

STANDARD_CARD = (10,) * 8


class Offsets(NamedTuple):
    """What *INCLUDE_TRANSFORM adds to each kind of id, in the order of its fields."""

    node: int = 0
    element: int = 0
    part: int = 0
    material: int = 0
    set: int = 0
    curve: int = 0
    define: int = 0
    other: int = 0


@dataclass(frozen=True)
class Move:
    """What one *INCLUDE_TRANSFORM does to coordinates."""

    length_factor: float
    transformation: int
    where: str


@dataclass(frozen=True)
class Inclusion:
    offsets: Offsets = field(default_factory=Offsets)
    moves: tuple[Move, ...] = ()  # the innermost include's first
    prefix: str = ""
    suffix: str = ""


@dataclass(frozen=True, eq=False)
class DynaKeyword:
    name: str  # in capitals, without the star
    where: str
    cards: Lines  # without comments; blank cards count
    field_format: str
    inclusion: Inclusion
    parameters: Mapping[str, float | str | ValueError]

    @property
    def options(self) -> list[str]:
        return self.name.split("_")

    @property
    def offsets(self) -> Offsets:
        return self.inclusion.offsets

    def widths(self, standard: Sequence[int]) -> list[int]:
        if self.field_format == "long":
            return [max(width, 20) for width in standard]
        return [10 if width == 8 and self.field_format == "i10" else width for width in standard]

    def table(
        self, cards: Lines, ints: int, reals: int = 0, widths: Sequence[int] = STANDARD_CARD
    ) -> NumberTable:
        return read_table(cards, ints, reals, self.widths(widths[: ints + reals]), self.lookup)

    def integers(self, index: int, count: int) -> list[int]:
        """The first fields of one card, which must be there."""
        if index >= len(self.cards):
            raise MissingError(f"{self.where}: *{self.name} lacks a card; add it")
        numbers: list[int] = self.table(self.cards[index : index + 1], count).ints[0].tolist()
        return numbers

    def fields(self, index: int, widths: Sequence[int] = STANDARD_CARD) -> list[str]:
        """One card as text, with a blank for each field that is missing."""
        fields = split(self.cards.text(index), self.widths(widths)) if index < len(self.cards) else []
        return fields + [""] * (len(widths) - len(fields))

    def heading(self, index: int = 0) -> tuple[str, int]:
        """The title at `index`, if this keyword has one, and the index of the card of ids after it."""
        if index >= len(self.cards) or not ("TITLE" in self.options or self.options[0] == "PART"):
            return "", self.first_filled(index)
        # A blank card is a blank title, unless words follow: then it was only an empty row.
        filled = self.first_filled(index)
        if filled < len(self.cards) and not re.match(r"(\d+|&\w+)?$", self.fields(filled)[0]):
            index = filled
        text = self.cards.text(index)[:80].strip()
        return text and self.inclusion.prefix + text + self.inclusion.suffix, self.first_filled(index + 1)

    def first_filled(self, index: int) -> int:
        """The first card from `index` on that is not blank: a card that starts with an id never is."""
        while index < len(self.cards) and not self.cards.raw(index):
            index += 1
        return index

    def lookup(self, text: str) -> float:
        sign, mark, name = text.partition("&")
        if not mark or sign.strip() not in ("", "-", "+"):
            return no_lookup(text)
        value = parameter(self.parameters, name.upper())
        return -value if "-" in sign else value
