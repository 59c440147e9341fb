"""Wind zones and terrains, and how the wind varies with height (TCVN 2737:2023, section 10.2)."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from blast2fe.arrays import Values
from blast2fe.resources import TABLES
from blast2fe.spreadsheet import read_sheet


@dataclass(frozen=True)
class Terrain:
    """A terrain category's wind profiles. Each is constant below `least_height`."""

    gradient_height: float
    least_height: float
    alpha: float
    most_k: float
    c: float
    length_scale: float
    inverse_epsilon: float
    b: float
    inverse_mean_alpha: float

    def height_factor(self, z: Values) -> Values:
        """k(z) = 2.01 (z/zg)^(2/α).

        >>> round(float(terrain("B").height_factor(10.0)), 2)
        1.0
        """
        return np.minimum(2.01 * (self._held(z) / self.gradient_height) ** (2 / self.alpha), self.most_k)

    def mean_speed(self, z: Values, gust: float) -> Values:
        """The hourly mean, from the 3 s gust at 10 m in terrain B."""
        return self.b * (self._held(z) / 10) ** (1 / self.inverse_mean_alpha) * gust

    def intensity(self, z: Values) -> Values:
        return self.c * (10 / self._held(z)) ** (1 / 6)

    def integral_length(self, z: Values) -> Values:
        return self.length_scale * (self._held(z) / 10) ** (1 / self.inverse_epsilon)

    def _held(self, z: Values) -> Values:
        return np.maximum(z, self.least_height)


@cache
def terrain(name: str) -> Terrain:
    names, *columns = read_sheet(TABLES / "wind" / "terrains.csv").columns
    row = names.texts.index(name)
    return Terrain(**{column.name: float(column.texts[row]) for column in columns})


@cache
def zone(name: str) -> tuple[float, float]:
    """A zone's basic pressure and its 50-year gust speed.

    >>> zone("II")
    (950.0, 44.0)
    """
    names, pressure, speed = read_sheet(TABLES / "wind" / "zones.csv").columns
    row = names.texts.index(name)
    return 10 * float(pressure.texts[row]), float(speed.texts[row])
