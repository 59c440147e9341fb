"""How a plane front meets each surface of a rectangular building.

x runs from the front wall to the rear, and z up. Seen from the charge the left wall is at y = width and
the right wall at y = 0. A positive plan angle moves the charge round to the left.
"""

import math
from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Values

SURFACES = ("front", "roof", "left", "right", "rear")
# The surfaces that the wave runs along, which can be cut into strips.
LENGTHWISE = ("roof", "left", "right")

_EDGE_ON = math.pi / 2 - 1e-9


@dataclass(frozen=True)
class Facing:
    """A wall that reflects the wave. `offset` is its travel from the front wall's centre to this one's."""

    offset: Values
    angle: float
    width: Values
    height: Values
    clearing_distance: Values | None = None  # S', where openings shorten it
    extent: tuple[Values, Values] | None = None  # of the loaded part, where the wall round it is larger

    def nearest(self, distance: Values) -> Values:
        """From a charge that is `distance` from the middle of the base to the nearest loaded point."""
        half = (self.extent[0] if self.extent else self.width) / 2
        aside = np.maximum(distance * math.sin(self.angle) - half, 0)
        return np.hypot(distance * math.cos(self.angle), aside)


@dataclass(frozen=True)
class Passing:
    """A span that the wave sweeps over. `offset` is the front's travel to the span's leading edge."""

    offset: Values
    span: Values


Exposure = Facing | Passing


@dataclass(frozen=True)
class Block:
    """The building's outside dimensions, and the wave's angle to its length in plan."""

    length: Values
    width: Values
    height: Values
    angle: float = 0.0

    def exposure(self, surface: str, start: Values = 0.0, span: Values | None = None) -> Exposure:
        """The whole surface, or `span` of it from `start`: along the length, or down the rear wall."""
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
        if incidence < _EDGE_ON:
            return Facing(centre, incidence, width, self.height, extent=(along, self.height))
        if incidence <= 3 * math.pi / 4:
            span = along * math.sin(incidence)
            return Passing(centre - span / 2, span)
        # In the lee the wave spills over the roof's edge and runs down the wall (section 2-15.3.4).
        return Passing(centre + start, drop)
