"""A wall's or roof's equivalent static loads, and its check in bending under them (SP 88.13330).

Pressures are in Pa, and moments in N m per metre of loaded width.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from blast2fe.curves import Curve
from blast2fe.materials.structural import StructuralMaterial
from blast2fe.response.element import FREE, Element
from blast2fe.response.equivalent_static import elastic_load, plastic_load, static_moments
from blast2fe.response.flexure import Response, respond
from blast2fe.response.member import Member, Sizes
from blast2fe.response.oscillator import Pulses
from blast2fe.response.plate import Edge

# In Ia the steel stays elastic, and in Ib it yields.
LimitState = Literal["Ia", "Ib"]
# A panel this many times wider than its span bends as a strip.
ONE_WAY_ASPECT = 4.0


@dataclass(frozen=True)
class StaticRules:
    """The design situations to check, and their factors."""

    states: tuple[LimitState, ...] = ("Ia", "Ib")
    ductility: float = 3.0  # allowed in Ib
    redistribution: float = 0.3  # the share of a support's moment that Ib moves into the span
    given_factors: Mapping[LimitState, float] = field(default_factory=dict)  # in place of computed ones
    building_weight: float = 0.0  # on a roof, together with the wave
    debris_weight: float = 0.0  # on a roof, after the wave
    debris_factor: float = 1.2

    @property
    def situations(self) -> list[str]:
        """The limit states, and then "debris" if there is any."""
        return [*self.states, "debris"] if self.debris_weight else [*self.states]


@dataclass(frozen=True, eq=False)
class Panel:
    """A wall or roof with its load. The static load is a dynamic factor times `peak`."""

    name: str
    element: Element
    curve: Curve
    surfaces: tuple[str, ...] = ()  # of the model; default: the one called `name`
    is_roof: bool = False  # the shelter's, which carries the building above and its debris
    design_peak: float | None = None  # the code's pressure, where it is not the curve's peak

    @property
    def peak(self) -> float:
        return self.curve.peak if self.design_peak is None else self.design_peak


class StaticLoad(NamedTuple):
    """One design situation's load on a panel."""

    peak: float  # the wave's peak, or the debris's weight
    factor: float
    pressure: float  # the factor times the peak, plus any building's weight
    moments: dict[str, float]  # at each critical section, with the dead load
    utilisation: float | None  # the greatest moment over its capacity; None for an elastic panel
    fails_in_rebound: bool


@dataclass(frozen=True, eq=False)
class PanelCheck:
    """A panel's static loads by situation, beside its response as an oscillator."""

    panel: Panel
    loads: dict[str, StaticLoad]
    response: Response
    capacities: dict[str, float]  # of each critical section; empty for an elastic panel

    def utilisation_at(self, place: str) -> float | None:
        """A section's greatest static moment over its capacity, where it has both."""
        if not (self.loads and self.capacities):
            return None
        return max(load.moments[place] for load in self.loads.values()) / self.capacities[place]

    @property
    def needs_debris_check(self) -> bool:
        """Whether the code asks for the debris case: half of the debris's weight exceeds the wave's peak."""
        return "debris" in self.loads and self.loads["debris"].peak / 2 > self.panel.peak


def held_panel(
    material: StructuralMaterial,
    supports: Edge,
    span: float,
    width: float,
    thickness: float,
    added_mass: float = 0.0,
) -> Element:
    """A panel held alike on four edges. It is a strip along `span` if it is wide, or has no cross bars."""
    ends, bars = (supports, supports), material.bars
    no_cross_bars = bars and all(layer.direction == "main" for layer in bars.layers(thickness))
    sides = FREE if no_cross_bars or width > ONE_WAY_ASPECT * span else ends
    sizes = Sizes.of(material, span, width, thickness)._replace(added_mass=added_mass)
    return Member(material, sizes, ends, sides).element()


def state_factor(rules: StaticRules, panel: Panel, state: LimitState) -> float:
    """The dynamic factor of a limit state: the given one, or else the oscillator's."""
    if given := rules.given_factors.get(state):
        return given
    load = Pulses.of(panel.curve)
    if state == "Ia":
        return float(elastic_load(panel.element, load)) / panel.curve.peak
    return float(plastic_load(panel.element, load, rules.ductility)) / panel.curve.peak


def check_panel(rules: StaticRules, panel: Panel) -> PanelCheck:
    """The static loads and moments of a panel whose curve has a positive peak."""
    element, weight = panel.element, rules.building_weight if panel.is_roof else 0.0
    factors = {state: state_factor(rules, panel, state) for state in rules.states}
    response = respond(replace(element, dead_load=element.dead_load + weight), Pulses.of(panel.curve))
    places = {} if element.is_elastic else element.places()
    capacities = {name: float(place.capacity) for name, place in places.items()}

    def load(situation: str, peak: float, factor: float, pressure: float) -> StaticLoad:
        moved = rules.redistribution if situation == "Ib" else 0.0
        elastic = static_moments(element, pressure + element.dead_load, moved)
        moments = {name: float(moment) for name, moment in elastic.items()}
        used = max((moments[name] / capacity for name, capacity in capacities.items()), default=None)
        rebounds = used is not None and _fails_in_rebound(response, situation, rules.ductility)
        return StaticLoad(peak, factor, pressure, moments, used, rebounds)

    loads: dict[str, StaticLoad] = {
        state: load(state, panel.peak, factor, factor * panel.peak + weight)
        for state, factor in factors.items()
    }
    if panel.is_roof and (debris := rules.debris_weight):
        loads["debris"] = load("debris", debris, rules.debris_factor, rules.debris_factor * debris)
    return PanelCheck(panel, loads, response, capacities)


def _fails_in_rebound(response: Response, situation: str, ductility: float) -> bool:
    motion, law = response.motion, response.element.rebound
    if situation == "Ia":
        return bool(-motion.rebound_resistance > (1 - 1e-9) * law.first_yield)
    return situation == "Ib" and bool(-motion.rebound > ductility * law.elastic_limit)
