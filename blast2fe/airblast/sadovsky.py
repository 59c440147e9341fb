"""Sadovsky's surface burst, in the two forms in use. Charges are kg of TNT, and everything else is SI."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from blast2fe.airblast import shock
from blast2fe.airblast.plane import WaveParameters
from blast2fe.arrays import Values
from blast2fe.charts import refuse
from blast2fe.findings import Step
from blast2fe.units import KGF_CM2

# Of the scaled distance, in m/kg^(1/3).
SHELTER_RANGE = (1.2, 10.0)


class SadovskyWave(NamedTuple):
    """The positive phase of the side-on wave."""

    peak: Values
    duration: Values
    impulse: Values
    front_speed: Values
    arrival: Values
    scaled_distance: Values

    def parameters(self, source: str) -> WaveParameters:
        """The same values with their working, which cites `source`."""
        steps = [
            Step("scaled_distance", self.scaled_distance, "scaled_distance", source, "r"),
            Step("incident_pressure", self.peak, "pressure", source, "P"),
            Step("incident_impulse", self.impulse, "impulse", source, "i"),
            Step("duration", self.duration, "time", source, "τ"),
            Step("front_speed", self.front_speed, "speed", source, "D"),
            Step("arrival", self.arrival, "time", "the front's speed, integrated from the charge", "tA"),
        ]
        return WaveParameters(
            self.peak, self.impulse, self.duration, self.front_speed, self.arrival, steps=steps
        )


def fortification_wave(charge: Values, distance: Values) -> SadovskyWave:
    """The linearly decaying wave of the fortification method (Vu, Ngo, Vu and Tran, 2026).

    >>> round(float(fortification_wave(181.4, 50.0).peak) / KGF_CM2, 2)
    0.2
    """

    def peak_at(r: Values) -> Values:
        return (1.06 / r + 4.3 / r**2 + 14 / r**3) * KGF_CM2

    def speed_at(r: Values) -> Values:
        return 340 * np.sqrt(1 + 0.83 * peak_at(r) / KGF_CM2)

    r = distance / np.cbrt(charge)
    duration = 1.5e-3 * charge ** (1 / 6) * np.sqrt(distance)
    arrival = _travel_time(speed_at, r, distance)
    return SadovskyWave(peak_at(r), duration, peak_at(r) * duration / 2, speed_at(r), arrival, r)


def shelter_wave(charge: Values, distance: Values, crater_loss: Values = 0.0) -> SadovskyWave:
    """The form of Savenkov's dissertation, where the share `crater_loss` of the charge digs the crater."""

    def peak_at(r: Values) -> Values:
        return (0.92 / r + 3.5 / r**2 + 10.6 / r**3) * 1e5

    scale = np.cbrt((1 - crater_loss) * charge)
    low, high = SHELTER_RANGE
    scaled = distance / scale
    r = refuse(
        scaled,
        (scaled < low) | (scaled >= high),
        lambda pick: (
            f"the scaled distance {pick(scaled):.3g} m/kg^(1/3) is outside the range of Sadovsky's "
            f'duration ({low:g} to {high:g}); use method = "ufc"'
        ),
    )
    arrival = _travel_time(lambda at: shock.front_speed(peak_at(at)), r, distance)
    peak = peak_at(r)
    return SadovskyWave(
        peak, 1.7e-3 * scale * np.sqrt(r), 350 * scale / r, shock.front_speed(peak), arrival, r
    )


def _travel_time(speed_at: Callable[[Values], Values], scaled_distance: Values, distance: Values) -> Values:
    """The arrival time, which neither form gives: the integral of 1 / speed from the charge."""
    points, weights = np.polynomial.legendre.leggauss(24)
    path = np.multiply.outer(scaled_distance, (points + 1) / 2)
    slowness: Values = (weights / speed_at(path)).sum(axis=-1)
    return distance * slowness / 2
