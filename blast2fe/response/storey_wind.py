"""The wind's load on each floor of a stick: the static one of TCVN 2737:2023, and simulated histories.

Arrays have one entry for each floor, from the ground's. `areas` are the floors' shares of the loaded face.
"""

import math
from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.loads.wind.gusts import Gusts
from blast2fe.loads.wind.site import Terrain
from blast2fe.loads.wind.static import equivalent_heights, static_pressure
from blast2fe.response.stick import Chain

# The wind builds up over this many periods, so that its onset does not set the tower ringing.
ONSET_PERIODS = 5


@dataclass(frozen=True, eq=False)
class StoreyWind:
    """The characteristic static wind on each floor."""

    height_factors: Floats
    pressures: Floats
    forces: Floats


def storey_wind(
    site: Terrain, heights: Floats, areas: Floats, basic_pressure: float, drag: float, gust_factor: float
) -> StoreyWind:
    """The static wind, with the height factor k read at these heights."""
    factors = np.asarray(site.height_factor(heights))
    pressures = np.asarray(static_pressure(basic_pressure, factors, drag, gust_factor))
    return StoreyWind(factors, pressures, pressures * areas)


def equivalent_height_excess(site: Terrain, levels: Floats, areas: Floats, breadth: float) -> float:
    """The share by which the base shear grows when k is read at the equivalent heights, not the floors'."""
    equivalent = site.height_factor(equivalent_heights(levels, breadth))
    return float((equivalent @ areas) / (site.height_factor(levels) @ areas) - 1)


def onset_time(sway: Chain) -> float:
    """The time over which a wind history builds up."""
    return float(ONSET_PERIODS / sway.frequencies[0])


def wind_histories(
    gusts: Gusts, sway: Chain, areas: Floats, end: float, step: float, seed: int
) -> list[Curve]:
    """Each floor's mean wind and simulated gusts together, as a pressure on its area."""
    samples = math.ceil(end / step - 1e-9)
    forces = gusts.mean_forces[:, None] + gusts.simulate(samples, step, sway.shapes[:, 0], seed)
    # Two samples past the end time, so that the drop to zero lies outside the analysis.
    time, forces = step * np.arange(samples + 3, dtype=np.float64), np.hstack([forces, forces[:, :3]])
    pressures = forces * np.sin(np.pi / 2 * np.minimum(time / onset_time(sway), 1)) ** 2 / areas[:, None]
    pressures[:, -1] = 0.0
    return [Curve(time, pressure) for pressure in pressures]
