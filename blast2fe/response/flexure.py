"""An element's response to a load, its limits, and its pressure-impulse diagram."""

import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from blast2fe.arrays import Floats, Ints, Mask, Values
from blast2fe.response.element import Element
from blast2fe.response.oscillator import Motion, Oscillator, Pulses, integrate
from blast2fe.roots import bisect

# Past this support rotation the compressed concrete crushes, and the plastic mass takes over.
SMALL_ROTATION = math.radians(2)
# The ranges of response that have their own load-mass factor.
ELASTIC, YIELDING, LARGE = 0, 1, 2
Stage: TypeAlias = int | Ints


@dataclass(frozen=True)
class Limits:
    """The greatest acceptable support rotation (rad), ductility and deflection (m)."""

    rotation: float | None = None
    ductility: float | None = None
    deflection: float | None = None

    def allowed_deflection(self, element: Element, rebound: bool = False) -> Values:
        """The deflection at which the first limit is reached, along the load or in `rebound`."""
        arm, law = (element.rebound_arm, element.rebound) if rebound else (element.arm, element.resistance)
        allowed = np.minimum(element.arm, self.deflection or np.inf)
        if self.rotation:
            allowed = np.minimum(allowed, arm * math.tan(self.rotation))
        if self.ductility:
            allowed = np.minimum(allowed, law.elastic_limit * self.ductility)
        return allowed

    def utilisation(self, element: Element, peak: Values, rebound: Values) -> Values:
        """The greater share of its allowed deflection that either direction takes. `rebound` is negative."""
        return np.maximum(
            peak / self.allowed_deflection(element), -rebound / self.allowed_deflection(element, rebound=True)
        )


@dataclass(frozen=True, eq=False)
class Response:
    """An element's motion under a load, and the range of response that it reached."""

    element: Element
    motion: Motion
    stage: Stage

    @property
    def deflection(self) -> Values:
        """The larger of the inbound and the rebound deflections."""
        return np.maximum(self.motion.peak, -self.motion.rebound)

    @property
    def ductility(self) -> Values:
        """The greater of the two directions' ductilities."""
        return self.motion.ductility(self.element.resistance, self.element.rebound)

    @property
    def rotation(self) -> Values:
        """The greater of the two directions' support rotations."""
        inbound, outbound = self.element.arm, self.element.rebound_arm
        return np.arctan(np.maximum(self.motion.peak / inbound, -self.motion.rebound / outbound))

    @property
    def has_yielded(self) -> Mask:
        """Where the first hinge has formed, in either direction."""
        motion, inbound, outbound = self.motion, self.element.resistance, self.element.rebound
        reached = (
            motion.peak_resistance / inbound.first_yield,
            -motion.rebound_resistance / outbound.first_yield,
        )
        return np.maximum(*reached) > 1 - 1e-9

    @property
    def collapsed(self) -> Mask:
        """Where the integration was stopped, at a support rotation of 45 degrees."""
        return self.deflection >= self.element.arm

    def utilisation(self, limits: Limits) -> Values:
        """The deflection over the allowed one: above 1, a limit is exceeded."""
        share = limits.utilisation(self.element, self.motion.peak, self.motion.rebound)
        return np.where(self.collapsed, 1 + 1e-9, 1.0) * share

    def moments(self) -> dict[str, Values]:
        """The peak inbound moment per unit width at each critical section."""
        reached = self.motion.peak_resistance
        elastic = np.minimum(reached, self.element.resistance.first_yield)
        places = self.element.places()
        moments = {
            name: place.elastic * elastic + place.hinged * (reached - elastic)
            for name, place in places.items()
        }
        if not self.element.two_way and len(places) == 2:
            # Where the span hinges first, equilibrium passes the rest of the load to the supports.
            needed = _support_moment(self.element, reached)
            moments["support"] = np.maximum(moments["support"], needed)
        return {name: np.minimum(moment, places[name].capacity) for name, moment in moments.items()}

    def edge_shares(self) -> list[Values]:
        """Each edge's share of the reaction: the span's two ends, then the two sides."""
        pairs = zip(self.element.elastic_edge_shares, self.element.mechanism.areas, strict=True)
        return [np.where(self.stage == ELASTIC, elastic, plastic)[()] for elastic, plastic in pairs]


def _support_moment(element: Element, load: Values) -> Values:
    """Return the least support moment that keeps a one-way member's span within its capacity."""
    free, sagging = load * element.span**2 / 8, element.main.sagging
    return 4 * (free - np.sqrt(free * sagging)) if "pinned" in element.ends else free - sagging


def load_mass_factor(element: Element, stage: Stage) -> Values:
    """Return K_LM: elastic, the mean of elastic and plastic up to 2°, or plastic (UFC 3-340-02, 3-17.4)."""
    elastic, hinged, plastic = element.mass_factors
    return np.choose(stage, [elastic, ((elastic + hinged) / 2 + plastic) / 2, plastic])


def oscillator_of(element: Element, stage: Stage) -> Oscillator:
    """Return the element's equivalent oscillator in one range of response."""
    return Oscillator(
        mass=element.mass * load_mass_factor(element, stage),
        resistance=element.resistance,
        rebound=element.rebound,
        softening=element.softening,
        damping=element.damping,
        preload=element.dead_load,
        reaction_share=np.where(
            stage == ELASTIC, element.elastic_reaction_share, element.mechanism.reaction_share
        ),
        collapse=element.arm,
    )


def stage_at(element: Element, deflection: Values) -> Stage:
    """Return the range of response that a deflection lies in."""
    large = deflection > element.arm * math.tan(SMALL_ROTATION)
    return np.where(deflection > element.resistance.elastic_limit, np.where(large, LARGE, YIELDING), ELASTIC)


def cannot_stand(element: Element) -> Mask:
    """Where the axial and dead loads alone buckle the element or exhaust its resistance."""
    law, softening = element.resistance, element.softening
    return (softening >= law.stiffness) | (element.dead_load >= law.static_capacity(softening))


def respond(element: Element, load: Pulses) -> Response:
    """Return an element's response to a load.

    It is integrated with the elastic mass, and again with the next stage's wherever that stage is reached.
    """
    answers = np.array(integrate(oscillator_of(element, ELASTIC), load))
    stage = np.zeros(answers.shape[1:], int)
    for following in (YIELDING, LARGE):
        again = stage_at(element, Response(element, Motion(*answers), stage).deflection) >= following
        if np.any(again):
            np.copyto(
                answers, np.array(integrate(oscillator_of(element, following), load, again)), where=again
            )
            stage = np.where(again, following, stage)
    return Response(element, Motion(*answers), stage[()])


def pressure_impulse(
    element: Element, deflection: float, points: int = 49, rebound: float | None = None
) -> tuple[Floats, Floats]:
    """The impulses and peaks of the triangular pulses that just bring one element to a deflection.

    `rebound` is the deflection to reach against the load, where it differs.
    """
    oscillator = oscillator_of(element, stage_at(element, deflection))
    law = element.resistance
    reached = min(law.ultimate, law.stiffness * deflection)
    # The time in which that resistance stops the element is what makes a pulse short or long.
    durations = math.sqrt(oscillator.mass * deflection / reached) * np.geomspace(0.03, 1000, points)

    def exceeds(log_peak: Values) -> Mask:
        motion = integrate(oscillator, Pulses.triangles(reached * np.exp(log_peak), durations))
        return (motion.peak >= deflection) | (-motion.rebound >= (rebound or deflection))

    peaks = reached * np.exp(bisect(exceeds, np.full(points, -12.0), 6.0, halvings=18))
    return peaks * durations / 2, peaks
