"""The wave along the ground from a burst above it (UFC 3-340-02, section 2-13.2 and problem 2A-2)."""

from dataclasses import dataclass

import numpy as np

from blast2fe.airblast.ufc import Wave, cached_quantity, positive, read_only, unchecked_wave
from blast2fe.arrays import Values
from blast2fe.charts import chart, refuse
from blast2fe.notices import Notice, warn


@dataclass(eq=False, frozen=True)
class AirBurstWave(Wave):
    """The wave on the ground from an air burst. `distance` runs along the ground.

    Figures 2-9 and 2-10 give the peak and the impulse. The rest is read from the free-air charts, at the
    scaled distances that have that peak or impulse.
    """

    height: Values = 0.0

    @cached_quantity
    def angle(self) -> Values:
        """The angle of incidence on the ground."""
        return np.arctan2(self.distance, self.height)

    @cached_quantity
    def incident_pressure(self) -> Values:
        return self._on_ground("pressure")

    @cached_quantity
    def incident_impulse(self) -> Values:
        return self._on_ground("impulse") * self.scale

    @cached_quantity
    def reflected_impulse(self) -> Values:
        return (
            self.incident_impulse * self._positive("reflected_impulse") / self._positive("incident_impulse")
        )

    @cached_quantity
    def arrival(self) -> Values:
        # The standard reads this at the equivalent distance, sooner than any shock could cover the path.
        return unchecked_wave(self.charge, np.hypot(self.distance, self.height), "free-air").arrival

    @cached_quantity
    def triple_point_height(self) -> Values:
        """The top of the Mach stem (figure 2-13), or NaN where the figure does not reach."""
        height, outside = chart("triple_point_height").held(self.height / self.scale, self.scaled_distance)
        return np.where(outside, np.nan, height * self.scale)[()]

    @cached_quantity
    def least_stem_height(self) -> Values:
        """A lower bound on the Mach stem's height: past the far end of figure 2-13, its last value."""
        table, burst = chart("triple_point_height"), self.height / self.scale
        last, first = (table.held(burst, at)[0] for at in (self.scaled_distance, table.range()[0]))
        is_past = np.isnan(self.triple_point_height) & (last > first) & (burst <= table.range(0)[1])
        return np.where(is_past, last * self.scale, self.triple_point_height)[()]

    def source(self, quantity: str) -> str:
        own = {
            "incident_pressure": "UFC figure 2-9",
            "incident_impulse": "UFC figure 2-10",
            "arrival": "UFC figure 2-7, over the slant distance",
        }
        return own.get(quantity, f"{super().source(quantity)}, at the equivalent distance")

    def _on_ground(self, quantity: str) -> Values:
        table, height = chart(f"air_burst_ground_{quantity}"), self.height / self.scale
        return refuse(
            *table.held(height, self.angle),
            lambda pick: (
                f"{table.range_message(pick(height), pick(self.angle))}; a burst that is low for its "
                "distance is a surface burst, and one too high for the ground to matter is a free-air burst"
            ),
        )

    def _abscissa(self, quantity: str) -> Values:
        return self._by_impulse if "impulse" in quantity or quantity == "duration" else self._by_pressure

    @cached_quantity
    def _by_pressure(self) -> Values:
        return refuse(
            *self.chart("incident_pressure").inverse(self.incident_pressure),
            lambda pick: (
                f"the pressure on the ground, {pick(self.incident_pressure) / 1e6:.3g} MPa, is above "
                "figure 2-7; the point is too close to the burst"
            ),
        )

    @cached_quantity
    def _by_impulse(self) -> Values:
        distance, outside = self.chart("incident_impulse").inverse(self.incident_impulse / self.scale)
        if np.any(outside):
            warn(
                self.warnings,
                Notice(
                    "chart-continued",
                    "The air burst's impulse is beyond the falling part of figure 2-7, so its duration and "
                    "negative phase are read at the distance that has its peak pressure.",
                ),
                where=outside,
            )
            distance = np.where(outside, self._by_pressure, distance)
        return distance


def air_burst(charge: Values, ground_distance: Values, height: Values) -> AirBurstWave:
    """The wave at `ground_distance` (m) from the point below a `charge` (kg) at `height` (m)."""
    return AirBurstWave(
        positive(charge, "charge"),
        read_only(ground_distance),
        "air",
        height=positive(height, "height of burst"),
    )
