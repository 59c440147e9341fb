"""Clearing of a front wall with doors and windows (UFC 3-340-02, section 2-15.4.2)."""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

# Edges closer than this (m) are one edge, so that rounding in the input makes no slivers.
SAME_EDGE = 1e-3


class Rectangle(NamedTuple):
    """A rectangle on the front wall as seen from outside, measured from its lower left corner."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def area(self) -> float:
        return self.width * self.height

    def overlaps(self, other: "Rectangle") -> bool:
        across = min(self.right, other.right) - max(self.left, other.left)
        return across > SAME_EDGE and min(self.top, other.top) - max(self.bottom, other.bottom) > SAME_EDGE

    def encloses(self, other: "Rectangle") -> bool:
        margins = (
            other.left - self.left,
            other.bottom - self.bottom,
            self.right - other.right,
            self.top - other.top,
        )
        return min(margins) >= -SAME_EDGE


class ClearingPanel(NamedTuple):
    """A solid part of the wall, and how it clears."""

    rectangle: Rectangle
    sides: tuple[str, ...]  # those that clear
    factor: float  # delta
    distance: float  # h


def panels(width: float, height: float, openings: Sequence[Rectangle]) -> list[ClearingPanel]:
    """Cut the wall along every opening's edges, carried right across it."""
    across = _edges(width, [edge for opening in openings for edge in (opening.left, opening.right)])
    up = _edges(height, [edge for opening in openings for edge in (opening.bottom, opening.top)])
    cells = {
        (column, row): Rectangle(left, bottom, right, top)
        for (row, (bottom, top)), (column, (left, right)) in product(
            enumerate(pairwise(up)), enumerate(pairwise(across))
        )
    }
    solid = {place: cell for place, cell in cells.items() if not any(map(cell.overlaps, openings))}
    found = []
    for (column, row), cell in solid.items():
        beside = {"left": (column - 1, row), "right": (column + 1, row), "top": (column, row + 1)}
        if row:  # the ground does not clear
            beside["bottom"] = (column, row - 1)
        sides = tuple(side for side, place in beside.items() if place not in solid)
        found.append(ClearingPanel(cell, sides, *_clearing_rule(cell, set(sides))))
    return found


def weighted_clearing_distance(width: float, height: float, cut: Sequence[ClearingPanel]) -> float:
    """The weighted clearing distance S', which is never more than the solid wall's S."""
    weighted = sum(panel.factor * panel.distance * panel.rectangle.area for panel in cut)
    return min(weighted / sum(panel.rectangle.area for panel in cut), height, width / 2)


def _clearing_rule(cell: Rectangle, sides: set[str]) -> tuple[float, float]:
    """A panel's δ and h. Three or four clearing sides have no rule, and take the quickest that applies."""
    sideways, upright = sides & {"left", "right"}, sides & {"top", "bottom"}
    rules = [
        (1 / len(ends), length) for ends, length in ((sideways, cell.width), (upright, cell.height)) if ends
    ]
    return min(rules, key=lambda rule: rule[0] * rule[1], default=(1.0, min(cell.width, cell.height)))


def _edges(extent: float, edges: list[float]) -> list[float]:
    kept = [0.0]
    for edge in sorted(edges):
        if edge - kept[-1] > SAME_EDGE and extent - edge > SAME_EDGE:
            kept.append(edge)
    return [*kept, extent]
