"""A plane wave given by its side-on history: a design wave, or a measured record."""

from dataclasses import dataclass, field
from typing import Generic, Literal

import numpy as np

from blast2fe.airblast import shock
from blast2fe.airblast.friedlander import SEGMENTS, friedlander
from blast2fe.arrays import V_co
from blast2fe.curves import Curve
from blast2fe.errors import InputError, RangeError
from blast2fe.findings import Step
from blast2fe.notices import Notice

Shape = Literal["friedlander", "triangle", "sp88", "power"]


@dataclass(frozen=True)
class WaveParameters(Generic[V_co]):
    """The positive phase of the side-on wave as a method's charts or formulas give it, in SI."""

    peak: V_co
    impulse: V_co
    duration: V_co
    front_speed: V_co
    arrival: V_co
    wavelength: V_co | None = None  # None if the method gives none
    steps: list[Step] = field(default_factory=list)


@dataclass(frozen=True)
class IncidentWave:
    """The side-on pressure where the wave first meets the structure, and the speed of its front.

    Parameters
    ----------
    curve : Curve
        The side-on overpressure, Pa, against the time from the detonation, s.
    front_speed : float
        m/s.
    steps : list of Step
        The working, which `wave` and the report show.
    warnings : list of Notice
        One for each approximation.
    parameters : WaveParameters, optional
        The peak, impulse, duration and so on that the curve was fitted to, if it was.
    """

    curve: Curve
    front_speed: float
    steps: list[Step] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    parameters: WaveParameters | None = None


def plane_wave(curve: Curve, source: str = "input") -> IncidentWave:
    """A wave with this history, travelling as a shock of its peak does."""
    if curve.peak <= 0:
        raise InputError("the wave has no positive pressure; check its sign")
    if curve.negative_peak > shock.AMBIENT_PRESSURE:
        raise InputError("the wave's suction is below a vacuum; check its unit, its sign and its decay")
    speed = float(shock.front_speed(curve.peak))
    steps = [
        Step("incident_pressure", curve.peak, "pressure", source, "Pso"),
        Step("incident_impulse", curve.impulse, "impulse", source, "is"),
        Step("duration", curve.duration, "time", source, "to"),
        Step("front_speed", speed, "speed", "Rankine-Hugoniot", "U"),
    ]
    return IncidentWave(curve, speed, steps)


def design_curve(
    peak: float,
    duration: float,
    shape: Shape = "friedlander",
    decay: float = 1.0,
    exponent: float = 1.0,
    negative_phase: bool = False,
) -> Curve:
    """A design wave from time zero. `decay` is Friedlander's b, and `exponent` the n of (1 - t/T)^n."""
    if shape == "friedlander":
        return friedlander(peak, duration, decay, negative_phase)
    if shape == "power" and exponent != 1:
        # Closer together at the start for a steep decay, and at the end for a blunt one.
        even = np.linspace(0, 1, 2 * SEGMENTS + 1)
        remaining = (1 - even) ** (3 / (exponent + 1))
        return Curve(duration * (1 - remaining), peak * remaining**exponent)
    return Curve.triangle(peak, sp88_duration(peak, duration) if shape == "sp88" else duration)


def sp88_duration(peak: float, duration: float) -> float:
    """The duration of the equivalent triangle of SP 88.13330, up to 300 kPa.

    >>> round(sp88_duration(30e3, 0.25), 4)
    0.1975
    """
    bars = peak / 1e5
    if bars > 3:
        raise RangeError(
            f"the SP 88.13330 triangle stops at 300 kPa, not {peak / 1e3:.4g}; use another shape"
        )
    return duration * (0.85 - 0.2 * bars if bars <= 1 else 0.72 - 0.08 * bars)
