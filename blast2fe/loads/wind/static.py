"""The equivalent static wind of TCVN 2737:2023, section 10.2."""

import math
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Values
from blast2fe.findings import Step
from blast2fe.loads.wind.gusts import admittance, peak_factor, reduced_spectrum
from blast2fe.loads.wind.site import Terrain

CLAUSE = "TCVN 2737:2023, 10.2"
# From the 20-year basic pressure to the 10-year one.
RETURN_FACTOR = 0.852
RIGID_GUST_FACTOR = 0.85
BACKGROUND_PEAK = 3.4


def static_pressure(basic_pressure: float, height_factor: Values, drag: float, gust_factor: float) -> Values:
    """Wk = 0.852 W0 k c Gf, before the load factor.

    >>> round(static_pressure(950, 1.0, 1.3, 0.85))
    894
    """
    return RETURN_FACTOR * basic_pressure * height_factor * drag * gust_factor


def equivalent_heights(levels: Floats, breadth: float) -> Floats:
    """ze of a building: its height within one breadth of the top, and never under its breadth.

    >>> equivalent_heights(np.array([10.0, 30.0, 50.0, 80.0, 100.0]), 25.0).tolist()
    [25.0, 30.0, 50.0, 100.0, 100.0]
    """
    height = levels[-1]
    top = (levels >= height - breadth) & (levels > breadth)
    return np.where(top, height, np.maximum(levels, min(breadth, height)))


class GustEffect(NamedTuple):
    """The gust effect factor Gf, and its working."""

    factor: float
    steps: list[Step]


def gust_effect(
    site: Terrain, gust_speed: float, size: tuple[float, float, float], frequency: float, damping: float
) -> GustEffect:
    """The gust effect factor, which is ASCE 7's. `size` is the height, the breadth and the depth."""
    if frequency >= 1:
        rigid = Step("gust_factor", RIGID_GUST_FACTOR, source=f"{CLAUSE}, period up to 1 s", symbol="Gf")
        return GustEffect(RIGID_GUST_FACTOR, [rigid])
    height, breadth, depth = size
    level = max(0.6 * height, site.least_height)
    intensity, length = float(site.intensity(level)), float(site.integral_length(level))
    speed = float(site.mean_speed(level, gust_speed))
    background = (1 + 0.63 * ((breadth + height) / length) ** 0.63) ** -0.5
    reduced_sizes = frequency / speed * np.array([4.6 * height, 4.6 * breadth, 15.4 * depth])
    up, across, along = np.asarray(admittance(reduced_sizes))
    spectrum = reduced_spectrum(frequency * length / speed)
    resonant = math.sqrt(spectrum * up * across * (0.53 + 0.47 * along) / damping)
    peak = math.hypot(BACKGROUND_PEAK * background, peak_factor(frequency) * resonant)
    factor = 0.925 * (1 + 1.7 * intensity * peak) / (1 + 1.7 * BACKGROUND_PEAK * intensity)
    steps = [
        Step("reference_height", level, "length", "0.6 h", "zs"),
        Step("turbulence_intensity", intensity, "ratio", CLAUSE, "I(zs)"),
        Step("integral_length", length, "length", CLAUSE, "L(zs)"),
        Step("mean_speed", speed, "speed", CLAUSE, "V(zs)"),
        Step("background_response", background, "ratio", CLAUSE, "Q"),
        Step("resonant_response", resonant, "ratio", CLAUSE, "R"),
        Step("gust_factor", factor, "ratio", CLAUSE, "Gf"),
    ]
    return GustEffect(factor, steps)
