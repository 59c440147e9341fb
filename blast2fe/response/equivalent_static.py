"""Static loads that stand in for a pulse, for the limit states of the shelter codes."""

import numpy as np

from blast2fe.arrays import Mask, Values
from blast2fe.response.element import UNBREAKABLE, Element
from blast2fe.response.flexure import ELASTIC, YIELDING, load_mass_factor
from blast2fe.response.oscillator import Oscillator, Pulses, Resistance, integrate
from blast2fe.roots import bisect


def elastic_load(element: Element, load: Pulses) -> Values:
    """The static load of limit state Ia: the peak resistance of the element if it stays elastic."""
    return integrate(_ideal(element, ELASTIC, UNBREAKABLE), load).peak_resistance


def plastic_load(element: Element, load: Pulses, ductility: float) -> Values:
    """The static load of limit state Ib: the resistance that holds the element to the given ductility."""

    def holds(resistance: Values) -> Mask:
        oscillator = _ideal(element, YIELDING, resistance)
        return integrate(oscillator, load).peak <= ductility * oscillator.resistance.elastic_limit

    # Ductility need not fall steadily with strength, so come down from elastic to the first failure.
    safe = integrate(_ideal(element, YIELDING, UNBREAKABLE), load).peak_resistance
    searching = np.ones(np.shape(safe), bool)
    for _ in range(60):
        searching = searching & holds(0.9 * safe)
        if not searching.any():
            break
        safe = np.where(searching, 0.9 * safe, safe)
    return bisect(holds, 0.9 * safe, safe, halvings=12)


def static_moments(element: Element, pressure: Values, redistribution: float = 0.0) -> dict[str, Values]:
    """The elastic moments per unit width, with a share of each support's moved into its span.

    A cantilevered direction keeps its support moment, since it has no span to take it.
    """
    moments = {name: place.elastic * pressure for name, place in element.places().items()}
    for support, span, ends in (
        ("support", "span", element.ends),
        ("side_support", "cross_span", element.sides),
    ):
        if support in moments and "free" not in ends:
            moved = redistribution * moments[support]
            moments[support] = moments[support] - moved
            moments[span] = moments[span] + moved * ends.count("fixed") / 2
    return moments


def _ideal(element: Element, stage: int, resistance: Values) -> Oscillator:
    """The element as an elastic, perfectly plastic oscillator of this resistance."""
    law = element.resistance
    stiffness = law.stiffness if stage == ELASTIC else law.ultimate / law.elastic_limit
    return Oscillator(
        element.mass * load_mass_factor(element, stage),
        Resistance.bilinear(stiffness, resistance),
        softening=element.softening,
        damping=element.damping,
        collapse=1e6 * resistance / stiffness,
    )
