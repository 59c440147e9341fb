"""A panel's collapse mechanism, by the equilibrium of its sectors (UFC 3-340-02, section 3-9).

The standard takes two thirds of the moments near the corners. That gives r = 5 M / x² for a triangular
sector of depth x, and the rule in `_trapezoids` for the others; its tables 3-2 and 3-3 are special cases.
"""

from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Mask, Values
from blast2fe.response.plate import Ends
from blast2fe.roots import bisect


@dataclass(frozen=True, eq=False)
class Way:
    """One direction of a panel: its length, its ends, and its moment capacities per unit width."""

    length: Values
    ends: Ends
    sagging: Values
    hogging: Values

    def roots(self) -> list[Values]:
        """Return the square root of the moment that each end's sector works against."""
        moments = {"fixed": self.sagging + self.hogging, "pinned": self.sagging, "free": 0.0}
        return [np.sqrt(moments[edge]) for edge in self.ends]


@dataclass(frozen=True, eq=False)
class Mechanism:
    """A collapse mechanism's resistance and sectors. Lists run over the span's ends, then the sides."""

    resistance: Values
    taper: Values  # the share of a trapezoid's base that the triangles take; 0 in a one-way member
    depths: list[Values]  # from each edge to the yield lines' furthest point
    areas: list[Values]  # as shares of the panel
    shears: list[Values]  # along each edge, for a unit resistance (tables 3-9 to 3-11)

    @property
    def load_mass_factor(self) -> Values:
        """The sum of I / (c L) over the sectors (section 3-17.3)."""
        return (1 - self.taper / 2) * (4 - 3 * self.taper) / (6 - 4 * self.taper) + self.taper / 4

    @property
    def reaction_share(self) -> Values:
        """R's share of the dynamic reaction, K_L² / K_M."""
        return (1 / 2 - self.taper / 6) ** 2 / (1 / 3 - self.taper / 6)


def mechanism(main: Way, cross: Way | None = None) -> Mechanism:
    """The yield lines of a panel, or the hinges of a one-way member.

    >>> both = Way(4.0, ("pinned", "pinned"), 16.0, 0.0)
    >>> float(mechanism(both).resistance), round(float(mechanism(both, both).resistance), 3)
    (8.0, 20.0)
    """
    first: Mask  # where the main direction has the trapezoids
    resistance: Values
    taper: Values
    if cross is None:
        resistance, taper, first = _trapezoids(main, 0.0), 0.0, True
    else:
        first = _triangles(cross, 1.0) <= _triangles(main, 1.0)
        taper = bisect(
            lambda s: np.where(
                first,
                _triangles(cross, s) < _trapezoids(main, s),
                _triangles(main, s) < _trapezoids(cross, s),
            ),
            0.0,
            1.0,
        )
        resistance = np.where(first, _trapezoids(main, taper), _trapezoids(cross, taper))
    depths: list[Values] = []
    areas: list[Values] = []
    shears: list[Values] = []
    for way, is_trapezoid in ((main, first), (cross, np.logical_not(first))):
        roots = way.roots() if way else [0.0, 0.0]
        for root in roots:
            share = root / sum(roots) if way else 0.0
            depths.append(share * (way.length if way else 0.0) * np.where(is_trapezoid, 1.0, taper))
            areas.append(share * np.where(is_trapezoid, 1 - taper / 2, taper / 2))
            shears.append(depths[-1] * np.where(is_trapezoid, 3 * (2 - taper) / (6 - taper), 3 / 5))
    return Mechanism(resistance, taper, depths, areas, shears)


def _triangles(way: Way, reach: Values) -> Values:
    """The resistance of triangular sectors that together reach this share of the length."""
    return 5 * (sum(way.roots()) / (reach * way.length)) ** 2


def _trapezoids(way: Way, taper: Values) -> Values:
    """Return the resistance of trapezoidal sectors whose bases give this share to the triangles."""
    if "free" in way.ends:
        # A free edge has no yield line along it, so only the sloping lines carry a sagging moment.
        moment = (6 - taper) * way.hogging * ("fixed" in way.ends) + 5 * taper * way.sagging
    else:
        moment = (6 - taper) * sum(way.roots()) ** 2
    return moment / ((3 - 2 * taper) * way.length**2)
