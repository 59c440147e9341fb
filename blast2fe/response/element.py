"""A wall, slab, beam or column as an equivalent oscillator (UFC 3-340-02, sections 3-9 to 3-17).

Everything is per unit of loaded width or area, and takes numbers or arrays.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Values
from blast2fe.resources import TABLES
from blast2fe.response.oscillator import Resistance
from blast2fe.response.plate import Ends, PlateFactors, plate_factors
from blast2fe.response.yield_lines import Mechanism, Way, mechanism

FREE: Ends = ("free", "free")
# The moment capacity of a section that is taken as elastic (N m/m).
UNBREAKABLE = 1e15
ONE_WAY_PLASTIC_MASS = 0.66
# Table 3-1 puts a propped member's span hinge at the middle. With equal faces that gives this much of the
# true mechanism's load, but up to twice it as the span weakens, so the excess is held here.
PROPPED_EXCESS = 12 / (6 + 4 * 2**0.5)


@dataclass(frozen=True, eq=False)
class Strip:
    """A section's rigidity EI and its moment capacities, per unit width.

    Sagging stretches the inner face, as the blast does at mid-span.
    """

    rigidity: Values
    sagging: Values = UNBREAKABLE
    hogging: Values = UNBREAKABLE

    def reversed(self) -> "Strip":
        return Strip(self.rigidity, self.hogging, self.sagging)


class Place(NamedTuple):
    """A critical section: its moment for a unit load before and after the supports hinge."""

    elastic: Values
    hinged: Values
    capacity: Values


class MassFactors(NamedTuple):
    """The load-mass factor K_LM: elastic, with the supports hinged, and as a mechanism."""

    elastic: Values
    hinged: Values
    plastic: Values


@dataclass(frozen=True, eq=False)
class Element:
    """A member's span, supports, mass and sections, from which its resistance and mass factors follow.

    `ends` are the supports at the ends of the span, and `sides` the other two of a two-way panel.
    """

    span: Values
    width: Values
    ends: Ends
    mass: Values
    main: Strip
    sides: Ends = FREE
    cross: Strip | None = None
    poisson: float = 0.2
    axial: Values = 0.0  # compression along the span
    dead_load: Values = 0.0
    damping: Values = 0.0
    load_mass_factor: Values | None = None  # in place of the tabulated ones

    @property
    def two_way(self) -> bool:
        return self.sides != FREE

    @property
    def is_elastic(self) -> bool:
        return bool(np.all(self.main.sagging >= UNBREAKABLE))

    @cached_property
    def mechanism(self) -> Mechanism:
        return self._mechanism(self.main, self.cross)

    @cached_property
    def rebound_mechanism(self) -> Mechanism:
        return self._mechanism(self.main.reversed(), self.cross and self.cross.reversed())

    @cached_property
    def resistance(self) -> Resistance:
        return self._resistance(self.main, self.cross, self.mechanism)

    @cached_property
    def rebound(self) -> Resistance:
        main, cross = self.main.reversed(), self.cross and self.cross.reversed()
        return self._resistance(main, cross, self.rebound_mechanism)

    @cached_property
    def arm(self) -> Values:
        """The deflection over the tangent of the greatest support rotation (tables 3-5 and 3-6)."""
        return self._arm(self.mechanism)

    @cached_property
    def rebound_arm(self) -> Values:
        """The same as `arm` against the load, where unlike faces move the yield lines."""
        return self._arm(self.rebound_mechanism)

    def _arm(self, lines: Mechanism) -> Values:
        if not self.two_way:
            return self.span if "free" in self.ends else self.span / 2
        edges = zip(lines.depths, self.ends + self.sides, strict=True)
        depths = np.broadcast_arrays(*(depth for depth, edge in edges if edge != "free"))
        least: Values = np.minimum.reduce(depths)
        return least

    @property
    def softening(self) -> Values:
        """The lateral load that the axial load adds for a unit deflection.

        It is the larger of the elastic value, which gives Euler's load, and the hinged mechanism's.
        """
        beam = _one_way(("fixed", "free") if "free" in self.ends else self.ends)
        hinged = 2 if "free" in self.ends else 8
        return max(beam["stiffness"] / beam["buckling"], hinged) * self.axial / self.span**2

    @property
    def static_deflection(self) -> Values:
        """The elastic deflection under the dead load."""
        return self.dead_load / (self.resistance.stiffness - self.softening)

    def softening_share(self, deflection: Values) -> Values:
        """Return the share of the resistance that the axial load takes at a deflection, at most 1."""
        law = self.resistance
        return np.minimum(self.softening * np.maximum(1 / law.stiffness, deflection / law.ultimate), 1.0)

    @cached_property
    def mass_factors(self) -> MassFactors:
        if self.load_mass_factor is not None:
            return MassFactors(*[self.load_mass_factor] * 3)
        if not self.two_way:
            beam = _one_way(self.ends)
            return MassFactors(beam["elastic_mass"], beam["hinged_mass"], ONE_WAY_PLASTIC_MASS)
        aspect = self.width / self.span
        return MassFactors(
            two_way_mass_factor(self.ends, self.sides, aspect),
            two_way_mass_factor(_hinged(self.ends), _hinged(self.sides), aspect),
            self.mechanism.load_mass_factor,
        )

    @property
    def elastic_reaction_share(self) -> Values:
        return self._plate(False, False).reaction_share if self.two_way else _one_way(self.ends)["reaction"]

    @property
    def elastic_edge_shares(self) -> list[Values]:
        """Each edge's share of the reaction; a two-way panel's follow its sectors at every stage."""
        if self.two_way:
            return self.mechanism.areas
        first = _one_way(self.ends)["first_share"]
        shares = [first, 1 - first] if self.ends[0] == "fixed" else [1 - first, first]
        return [*shares, 0.0, 0.0]

    def places(self) -> dict[str, Place]:
        """The sections where the moment peaks."""
        main, square = self.main, self.span**2
        if self.two_way and self.cross:
            held, hinged = self._plate(False, False), self._plate(True, True)
            places = {
                "support": Place(held.support * square, held.support * square, main.hogging),
                "span": Place(held.span * square, hinged.span * square, main.sagging),
                "side_support": Place(
                    held.side_support * square, held.side_support * square, self.cross.hogging
                ),
                "cross_span": Place(held.cross_span * square, hinged.cross_span * square, self.cross.sagging),
            }
        else:
            beam = _one_way(self.ends)
            support = beam["support_moment"] * square
            places = {
                "support": Place(support, support, main.hogging),
                "span": Place(beam["span_moment"] * square, square / 8, main.sagging),
            }
        return {name: place for name, place in places.items() if np.any(place.elastic > 0)}

    def _mechanism(self, main: Strip, cross: Strip | None) -> Mechanism:
        across = Way(self.width, self.sides, cross.sagging, cross.hogging) if cross and self.two_way else None
        return mechanism(Way(self.span, self.ends, main.sagging, main.hogging), across)

    def _resistance(self, main: Strip, cross: Strip | None, lines: Mechanism) -> Resistance:
        if cross and self.two_way:
            return self._two_way_resistance(main, cross, lines.resistance)
        beam, square = _one_way(self.ends), self.span**2
        ultimate = lines.resistance
        if set(self.ends) == {"fixed", "pinned"}:
            ultimate = np.minimum(4 * (main.hogging + 2 * main.sagging) / square, PROPPED_EXCESS * ultimate)
        first = ultimate
        for capacity, factor in ((main.hogging, beam["support_moment"]), (main.sagging, beam["span_moment"])):
            if factor:
                first = np.minimum(first, capacity / (factor * square))
        unit = main.rigidity / square**2
        return Resistance(beam["stiffness"] * unit, beam["hinged_stiffness"] * unit, first, ultimate)

    def _two_way_resistance(self, main: Strip, cross: Strip, ultimate: Values) -> Resistance:
        """Return a two-way panel's law, in which one pair of edges hinges and then the other (section 3-13).

        The range between the two is shared out between the elastic range and the hinged one.
        """
        square, span, width = self.span**2, self.span, self.width
        rigidity = (main.rigidity * width + cross.rigidity * span) / (width + span) / (1 - self.poisson**2)
        held, hinged = self._plate(False, False), self._plate(True, True)
        ends_hinged, sides_hinged = self._plate(True, False), self._plate(False, True)
        ends_at, sides_at = (
            _load(main.hogging, held.support * square),
            _load(cross.hogging, held.side_support * square),
        )
        ends_first = ends_at <= sides_at
        first = np.minimum(np.minimum(ends_at, sides_at), ultimate)
        more = np.where(
            ends_first,
            _load(cross.hogging - first * held.side_support * square, ends_hinged.side_support * square),
            _load(main.hogging - first * held.support * square, sides_hinged.support * square),
        )
        second = np.minimum(first + more, ultimate)
        middle = np.where(ends_first, ends_hinged.deflection, sides_hinged.deflection)
        gain = np.maximum(hinged.deflection - held.deflection, 1e-30)
        knee = first + (second - first) * np.clip((hinged.deflection - middle) / gain, 0, 1)
        unit = rigidity / square**2
        return Resistance(unit / held.deflection, unit / hinged.deflection, knee, ultimate)

    def _plate(self, ends_hinged: bool, sides_hinged: bool) -> PlateFactors:
        ends = _hinged(self.ends) if ends_hinged else self.ends
        sides = _hinged(self.sides) if sides_hinged else self.sides
        return plate_factors(ends, sides, self.width / self.span, self.poisson)


def two_way_mass_factor(ends: Ends, sides: Ends, aspect: Values) -> Values:
    """K_LM in the elastic range (UFC 3-340-02, table 3-13). `aspect` is the width over the span.

    >>> float(two_way_mass_factor(("fixed", "fixed"), ("fixed", "fixed"), 1.25))
    0.65
    """
    free, pinned = (ends + sides).count("free"), (ends + sides).count("pinned")
    if free == 2:
        return 0.66 if pinned else 0.65
    if free == 1:
        base, slope = ((0.65, 0.16), (0.66, 0.144), (0.65, 0.186), (0.66, 0.175))[pinned]
        free_edge = aspect if "free" in ends else 1 / aspect
        held: Values = np.clip(free_edge, 0.5, 2)
        return base - slope * (held / 2 - 1)
    elongation: Values = np.minimum(np.maximum(aspect, 1 / aspect), 2)
    return (0.61, 0.61, 0.62, 0.63, 0.63)[pinned] + 0.16 * (elongation - 1)


def _hinged(ends: Ends) -> Ends:
    return ("free" if ends[0] == "free" else "pinned", "free" if ends[1] == "free" else "pinned")


def _load(moment: Values, per_load: Values) -> Values:
    """Return the load that causes a moment, which is all but infinite where there is no such support."""
    return np.maximum(moment, 0.0) / np.maximum(per_load, 1e-30)


@cache
def _one_way(ends: Ends) -> dict[str, float]:
    """Return the row of the one-way members' table for these supports."""
    lines = (TABLES / "members" / "one_way.csv").read_text(encoding="utf-8").splitlines()
    names, *rows = (line.split(",") for line in lines if not line.startswith("#"))
    row = next(row for row in rows if row[0] == "-".join(sorted(ends)))
    return dict(zip(names[1:], map(float, row[1:]), strict=True))
