"""How a plane front meets each surface of a rectangular building.

x runs from the front wall to the rear, and z up. Seen from the charge the left wall is at y = width and
the right wall at y = 0. A positive plan angle moves the charge round to the left.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Values

SURFACES = ("front", "roof", "left", "right", "rear")
# The surfaces that the wave runs along, which can be cut into strips.
LENGTHWISE = ("roof", "left", "right")

_EDGE_ON = math.pi / 2 - 1e-9
_LEE = 3 * math.pi / 4
# The standard treats a wall as a front, a side or a rear wall. Over these angles one passes into the next.
_TRANSITION = math.radians(15)
_GRAZING = math.radians(5)


@dataclass(frozen=True)
class Facing:
    """A wall that reflects the wave. `offset` is its travel from the front wall's centre to this one's."""

    offset: Values
    angle: float
    width: Values
    height: Values
    clearing_distance: Values | None = None  # S', where openings shorten it
    extent: tuple[Values, Values] | None = None  # of the loaded part, where the wall round it is larger
    swept: "Passing | None" = None  # the same wall as a span, where the wave runs more along it than at it
    is_loaded: bool = True  # false for a wall whose strips are loaded in its place

    @property
    def floor_share(self) -> float:
        """The weight of the `swept` span's load as a lower limit: 0 at 45°, and 1 from 60°."""
        return _ramp((self.angle - math.pi / 4) / _TRANSITION) if self.swept else 0.0

    @property
    def edge_on_share(self) -> float:
        """The weight of the `swept` span's load in the wall's: 0 at 85°, and 1 at 90°."""
        return _ramp(1 - (math.pi / 2 - self.angle) / _GRAZING) if self.swept else 0.0

    def nearest(self, distance: Values) -> Values:
        """The range of the nearest loaded point, from a charge `distance` from the middle of the base."""
        half = (self.extent[0] if self.extent else self.width) / 2
        aside = np.maximum(distance * math.sin(self.angle) - half, 0)
        return np.hypot(distance * math.cos(self.angle), aside)

    def nearest_offset(self, standoff: Values) -> Values:
        """How much further than `standoff` the wall's nearest point is from the charge.

        It is a true range, since a long wall's corner can lie behind a plane front through the charge.
        """
        return self.nearest(standoff + self.offset) - standoff


@dataclass(frozen=True)
class Passing:
    """A span that the wave sweeps over. `offset` is the front's travel to the span's leading edge."""

    offset: Values
    span: Values
    is_loaded: bool = True


Exposure = Facing | Passing


@dataclass(frozen=True)
class Outline:
    """The building's outside dimensions, and the wave's angle to its length in plan."""

    length: Values
    width: Values
    height: Values
    angle: float = 0.0

    def exposure(self, surface: str, start: Values = 0.0, span: Values | None = None) -> Exposure:
        """How the wave meets a surface, or `span` of it from `start` (along it, or down the rear wall)."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        if surface == "front":
            return self._wall(0.0, cos, self.width, self.width, self.height)
        if surface == "rear":
            drop = self.height if span is None else span
            return self._wall(self.length * cos, -cos, self.width, self.width, drop, start)
        along = self.length if span is None else span
        centre = (start + along / 2) * cos
        if surface == "roof":
            # The chord through the centre: the projected extent would thin the load out.
            chord = 1 / np.maximum(abs(cos) / along, abs(sin) / self.width)
            return Passing(centre - chord / 2, chord)
        facing = sin if surface == "left" else -sin
        return self._wall(centre - facing * self.width / 2, facing, self.length, along, self.height)

    def follows_span(self, surface: str) -> bool:
        """Whether the wave runs the way a member's span is measured: along a side, or down the rear wall."""
        sideways = abs(self.angle) > math.pi / 4
        return not (sideways and surface in ("rear", "right" if self.angle > 0 else "left"))

    def _wall(
        self, centre: Values, facing: float, width: Values, along: Values, drop: Values, start: Values = 0.0
    ) -> Exposure:
        incidence = math.acos(facing)
        span = along * math.sin(incidence)
        side = Passing(centre - span / 2, span)
        if incidence < _EDGE_ON:
            swept = side if incidence > math.pi / 4 - 1e-9 else None
            return Facing(centre, incidence, width, self.height, extent=(along, self.height), swept=swept)
        # In the lee the wave spills over the roof's edge and runs down the wall (section 2-15.3.4).
        rear = Passing(centre + start, drop)
        own = side if incidence <= _LEE else rear
        if not (share := _ramp(1 - abs(incidence - _LEE) / _TRANSITION)):
            return own
        # The two meet at the nearer wave and the shorter span, which give the higher peak.
        return Passing(
            own.offset + share * (np.minimum(side.offset, rear.offset) - own.offset),
            own.span + share * (np.minimum(side.span, rear.span) - own.span),
        )


@dataclass(frozen=True)
class LoadTarget:
    """The surfaces that a `LoadMethod` is asked to load.

    Attributes
    ----------
    outline : Outline
        The box's `length`, `width` and `height` in m, and the wave's `angle` in plan in rad. A wall that
        stands alone has no length.
    exposures : mapping
        For each surface's name, how a plane front meets it: a `Facing` wall or a `Passing` span. A building
        has "front", "roof", "left", "right" and "rear", and then any strips, such as "roof_1". A member has
        "front", and a tower "floor_0" and so on.
    is_building : bool
        False for a member or a tower.
    """

    outline: Outline
    exposures: Mapping[str, Exposure]
    is_building: bool = False


def strips_of(surface: str, names: Collection[str]) -> list[str]:
    """The names of a surface's strips, from the front.

    >>> strips_of("roof", ["roof", "roof_1", "roof_2", "roof_inside"])
    ['roof_1', 'roof_2']
    """
    strips: list[str] = []
    while (name := f"{surface}_{len(strips) + 1}") in names:
        strips.append(name)
    return strips


def _ramp(x: float) -> float:
    """The smoothstep function, from 0 at x = 0 to 1 at x = 1."""
    x = min(max(x, 0.0), 1.0)
    return x * x * (3 - 2 * x)
