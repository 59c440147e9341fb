"""LS-DYNA's cards, and the ids, sets and curves that one deck hands out."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Floats, Values
from blast2fe.files import write_text
from blast2fe.notices import Notice
from blast2fe.solvers.cards import Int, Real, real, rows
from blast2fe.solvers.deck import DeckOptions
from blast2fe.text import ascii_line, identifier
from blast2fe.units import UnitSystem

# BLAST of *LOAD_BLAST_ENHANCED.
BURSTS = {"surface": 1, "free-air": 2}

# The values of SIDR on *DEFINE_CURVE.
TRANSIENT, RELAXATION = 0, 1


def card(*values: float | str | None) -> str:
    """One card of ten-column fields. None leaves a field blank, and so at its default.

    >>> card(1, None, 2.5, "air")
    '         1                 2.5       air'
    """
    return "".join(_field(value) for value in values).rstrip()


def include_instruction(name: str) -> str:
    """How a user's deck includes the file of this name."""
    wrap = ' (break it into lines of under 80 columns, and end all but the last in " +")' * (len(name) > 80)
    return f"Add to the main deck, before *END, the line *INCLUDE and under it the line {name}{wrap}"


def _field(value: float | str | None) -> str:
    if isinstance(value, float | np.floating):
        return real(float(value), 10)
    return f"{'' if value is None else value if isinstance(value, str) else int(value):>10}"


def id_rows(ids: ArrayLike) -> str:
    """Ids eight to a card, as sets list them."""
    ids = np.asarray(ids)
    full, rest = np.split(ids, [len(ids) // 8 * 8])
    return "".join(rows(Int(part.reshape(-1, min(8, len(part))), 10)) for part in (full, rest) if len(part))


@dataclass(frozen=True)
class _Converter:
    """Converts one kind of quantity from SI to a deck's units."""

    units: UnitSystem
    kind: str

    @overload
    def __call__(self, value: float) -> float: ...
    @overload
    def __call__(self, value: Floats) -> Floats: ...
    def __call__(self, value: Values) -> Values:
        return self.units.from_si(value, self.kind)


class Scale:
    """SI to the deck's units, by kind: `u.stress(30e6)`."""

    def __init__(self, units: UnitSystem) -> None:
        self._units = units

    def __getattr__(self, kind: str) -> _Converter:
        if kind.startswith("_"):
            raise AttributeError(kind)
        return _Converter(self._units, kind)


@dataclass(frozen=True)
class Listing:
    """A set or a curve, with its rows already formatted."""

    id: int
    name: str
    rows: str
    phase: int = TRANSIENT
    samples: int | None = None  # LCINT


@dataclass
class DeckState:
    """What the files of one deck share. Each kind of id counts from 1."""

    options: DeckOptions
    notes: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    node_sets: list[Listing] = field(default_factory=list)
    part_sets: list[Listing] = field(default_factory=list)
    segment_sets: list[Listing] = field(default_factory=list)
    _last: Counter[str] = field(default_factory=Counter)

    @property
    def u(self) -> Scale:
        return Scale(self.options.units)

    def new_id(self, kind: str, count: int = 1) -> int:
        """The first of `count` unused ids."""
        self._last[kind] += count
        return self._last[kind] - count + 1

    def warn(self, message: Notice) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def node_set(self, name: str, node_rows: ArrayLike) -> int:
        text = id_rows(np.asarray(node_rows) + 1)
        self.node_sets.append(Listing(self.new_id("node set"), identifier(name), text))
        return self.node_sets[-1].id

    def part_set(self, name: str, parts: Iterable[int]) -> int:
        self.part_sets.append(Listing(self.new_id("part set"), identifier(name), id_rows(list(parts))))
        return self.part_sets[-1].id

    def segment_set(self, name: str, corners: ArrayLike) -> int:
        text = rows(Int(np.asarray(corners) + 1, 10))
        self.segment_sets.append(Listing(self.new_id("segment set"), identifier(name), text))
        return self.segment_sets[-1].id

    def curve(
        self, name: str, x: Floats | Sequence[float], y: Floats | Sequence[float], phase: int = TRANSIENT
    ) -> Listing:
        """A curve from values in the deck's units. The file that uses it writes it."""
        text = rows(Real(np.column_stack([x, y]).astype(float), 20))
        return Listing(self.new_id("curve"), identifier(name), text, phase)

    def fine_curve(self, name: str, x: ArrayLike, y: ArrayLike, samples: int = 10_001) -> Listing:
        """A curve with more samples than the 100 at which LS-DYNA may otherwise resample it."""
        return replace(self.curve(name, np.asarray(x), np.asarray(y)), samples=samples)

    def write(self, folder: Path, name: str, **context: Any) -> None:
        """Fill templates/lsdyna/<name>.j2 into folder/<name>."""
        text = self.options.render(
            f"lsdyna/{name}.j2",
            header=self.options.header("$", self.notes, self.warnings),
            title=f"blast2fe: {ascii_line(self.options.title)}"[:80],
            deck=self,
            card=card,
            u=self.u,
            **context,
        )
        write_text(folder / name, text)
