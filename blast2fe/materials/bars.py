"""Reinforcing bars, and the reading of their sizes as drawings write them."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

from blast2fe.errors import InputError
from blast2fe.units import INCH, parse_number, parse_quantity

# Main bars run along the span, and cross bars across it.
Direction: TypeAlias = Literal["main", "cross"]

# ASTM A615's nominal areas (in²), by bar size. A bar gets the diameter that has its area.
US_AREAS = {3: 0.11, 4: 0.2, 5: 0.31, 6: 0.44, 7: 0.6, 8: 0.79, 9: 1.0, 10: 1.27, 11: 1.56, 14: 2.25, 18: 4.0}
# EN 1992-1-1 section 8.2: bars stand clear by their diameter, and by this much.
LEAST_GAP = 0.020
_SIZE = r"\d+(?:[.,]\d+)?\s*(?:mm|cm|m|in|ft|\"|мм|см)?"
_BARS = re.compile(
    rf"(?:(?P<count>\d{{1,3}})\s*(?:[x×*-]\s*|(?=[#ø⌀∅φфdthny])))?"
    rf"(?:(?:#|no\.?)\s*(?P<number>\d{{1,2}})|[ø⌀∅φфdthny]?\s*(?P<diameter>{_SIZE}))"
    rf"(?:\s*(?:@|at|/|-|шаг)\s*(?P<spacing>{_SIZE})\s*(?:c/c|o\.?c\.?)?)?"
)
_FORMS = 'write "16 mm @ 150 mm", "Ø16@150", "#5 @ 12 in", "4 x 25 mm" or "none"'


@dataclass(frozen=True)
class Bars:
    """Bars of one diameter (m), given by their spacing (m) or by their count."""

    diameter: float
    spacing: float | None = None
    count: int | None = None

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    def count_in(self, width: float) -> int:
        return self.count or max(round(width / (self.spacing or width)), 1)


@dataclass(frozen=True)
class BarLayer:
    """A wall's or slab's parallel bars. `offset` runs from the mid-surface towards the outer face."""

    direction: Direction
    diameter: float
    spacing: float
    offset: float

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True)
class PlacedBar:
    """A beam's or column's bar, `across` the width and `offset` towards the outer face from the centre."""

    diameter: float
    across: float
    offset: float

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


@lru_cache(maxsize=256)
def parse_bars(text: str) -> Bars | None:
    """Read a drawing's notation for bars, or "none".

    Bare numbers are millimetres, as on a metric drawing, but inches after a US bar size.

    >>> parse_bars("Ø25@100"), parse_bars("4 x 25 mm")
    (Bars(diameter=0.025, spacing=0.1, count=None), Bars(diameter=0.025, spacing=None, count=4))
    """
    plain = " ".join(text[:100].lower().split())
    if plain == "none":
        return None
    match = _BARS.fullmatch(plain)
    if not match or bool(match["count"]) == bool(match["spacing"]):
        raise InputError(f"{text[:100]!r} is not a bar size with either a spacing or a count; {_FORMS}")
    diameter = _us_diameter(int(match["number"])) if match["number"] else _length(match["diameter"], 1e-3)
    if not 0.003 <= diameter <= 0.08:
        raise InputError(f"{text!r} has bars {mm(diameter)} thick; bars are 3 to 80 mm, so check the unit")
    if match["count"]:
        if not int(match["count"]):
            raise InputError(f'{text!r} has no bars; write "none"')
        return Bars(diameter, count=int(match["count"]))
    spacing = _length(match["spacing"], INCH if match["number"] else 1e-3)
    if not match["number"] and match["spacing"].strip()[-1].isdigit() and spacing < 0.05:
        raise InputError(f"the spacing in {text!r} could be centimetres or millimetres; add its unit")
    if match["number"] == "10" and match["spacing"].endswith(("m", "м")):
        raise InputError(
            f"{text!r} could be the US #10 bar (32.3 mm) or the soft-metric one (9.5 mm); give the diameter"
        )
    if spacing > 1.0:
        raise InputError(f"{text!r} has bars {spacing:.3g} m apart; check the spacing's unit")
    check_gap(spacing - diameter, diameter, f"the bars {text!r}", "space them wider or use thinner ones")
    return Bars(diameter, spacing)


def check_gap(gap: float, diameter: float, what: str, cure: str) -> None:
    """Raise InputError, saying `what` and its `cure`, if concrete cannot pass through a clear gap (m)."""
    least = max(diameter, LEAST_GAP)
    if gap < least * (1 - 1e-9):
        found = f"they leave {mm(gap)} clear" if gap > 0 else f"they overlap by {mm(-gap)}"
        raise InputError(f"{what} do not fit: {found}, and concrete needs a gap of {mm(least)}; {cure}")


def mm(length: float) -> str:
    """Return a length (m) as text in millimetres."""
    return f"{1e3 * length + 0.0:.4g} mm"


def _us_diameter(number: int) -> float:
    if number not in US_AREAS:
        raise InputError(f"there is no #{number} bar; the sizes are #3 to #11, #14 and #18")
    return math.sqrt(4 * US_AREAS[number] / math.pi) * INCH


def _length(text: str, bare_unit: float) -> float:
    text = text.strip()
    return parse_number(text) * bare_unit if text[-1].isdigit() else parse_quantity(text, "length")
