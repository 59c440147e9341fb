"""The ground under a foundation."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class HalfSpace:
    """Uniform, linear elastic ground."""

    shear_wave_speed: float
    density: float
    poisson: float

    @property
    def shear_modulus(self) -> float:
        return self.density * self.shear_wave_speed**2

    @property
    def speed_ratio(self) -> float:
        """ψ, the compression wave's speed over the shear wave's, at most 2.5 (NIST GCR 12-917-21, table 2-3).

        >>> round(HalfSpace(200, 1800, 0.25).speed_ratio, 3), HalfSpace(200, 1800, 0.5).speed_ratio
        (1.732, 2.5)
        """
        return 1 / max(math.sqrt((1 - 2 * self.poisson) / (2 - 2 * self.poisson)), 1 / 2.5)
