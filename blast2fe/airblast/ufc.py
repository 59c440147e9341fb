"""The free-field wave of UFC 3-340-02: figures 2-15 and 2-16 on the surface, 2-7 and 2-8 in free air."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from blast2fe.airblast import shock
from blast2fe.arrays import Values
from blast2fe.charts import Chart, chart, refuse
from blast2fe.errors import InputError
from blast2fe.notices import Notice, warn

Burst = Literal["surface", "free-air", "air"]


@dataclass(eq=False)
class Wave:
    """The wave at any number of points, in SI. Each quantity is read from its chart when first asked for.

    `warnings` grows as that happens, so look at it last. Negative-phase values are positive numbers.

    >>> round(float(free_field(100.0, 20.0).incident_pressure) / 1e3)
    57
    """

    charge: Values
    distance: Values
    burst: Burst = "surface"
    warnings: list[Notice] = field(default_factory=list)

    @cached_property
    def scale(self) -> Values:
        """The cube root of the charge, by which lengths, times and impulses scale."""
        return np.cbrt(self.charge)

    @cached_property
    def scaled_distance(self) -> Values:
        return self.distance / self.scale

    @cached_property
    def incident_pressure(self) -> Values:
        return self._positive("incident_pressure")

    @cached_property
    def reflected_pressure(self) -> Values:
        return self._positive("reflected_pressure")

    @cached_property
    def incident_impulse(self) -> Values:
        return self._positive("incident_impulse") * self.scale

    @cached_property
    def reflected_impulse(self) -> Values:
        return self._positive("reflected_impulse") * self.scale

    @cached_property
    def arrival(self) -> Values:
        return self._positive("arrival") * self.scale

    @cached_property
    def duration(self) -> Values:
        return self._positive("duration") * self.scale

    @cached_property
    def front_speed(self) -> Values:
        return self._positive("front_speed")

    @cached_property
    def wavelength(self) -> Values:
        return self._positive("wavelength") * self.scale

    @cached_property
    def dynamic_pressure(self) -> Values:
        return dynamic_pressure(self.incident_pressure, self.warnings)

    @cached_property
    def negative_incident_pressure(self) -> Values:
        return np.minimum(self._negative("incident_pressure"), shock.AMBIENT_PRESSURE)

    @cached_property
    def negative_reflected_pressure(self) -> Values:
        return np.minimum(self._negative("reflected_pressure"), shock.AMBIENT_PRESSURE)

    @cached_property
    def negative_incident_impulse(self) -> Values:
        return self._negative("incident_impulse") * self.scale

    @cached_property
    def negative_reflected_impulse(self) -> Values:
        return self._negative("reflected_impulse") * self.scale

    @cached_property
    def negative_duration(self) -> Values:
        return self._negative("duration", fades=False) * self.scale

    @cached_property
    def negative_wavelength(self) -> Values:
        return self._negative("wavelength", fades=False) * self.scale

    @property
    def charts(self) -> Burst:
        """Which family of charts it is read from."""
        return "surface" if self.burst == "surface" else "free-air"

    def chart(self, quantity: str) -> Chart:
        return chart(("surface_" if self.burst == "surface" else "free_air_") + quantity)

    def source(self, quantity: str) -> str:
        """The figure that a quantity comes from."""
        return f"UFC figure {self.chart(quantity).figure}"

    def _abscissa(self, quantity: str) -> Values:
        return self.scaled_distance

    def _positive(self, quantity: str) -> Values:
        table, at = self.chart(quantity), self._abscissa(quantity)
        low, high = table.range()
        return refuse(
            *table.held(at),
            lambda pick: (
                f"{table.complaint(pick(at))}; for {pick(self.charge):.4g} kg the chart of the "
                f"{quantity.replace('_', ' ')} covers distances from {low * pick(self.scale):.3g} m to "
                f"{high * pick(self.scale):.4g} m, so check the charge and the distance"
            ),
        )

    def _negative(self, quantity: str, fades: bool = True) -> Values:
        # These charts stop early, most where the suction falls to 1 psi. By then it is a sound wave.
        table, at = self.chart(f"negative_{quantity}"), self._abscissa(quantity)
        value, outside = table.held(at)
        warn(
            self.warnings,
            Notice(
                "chart-continued",
                f"The negative phase lies partly beyond the curves of figure {table.figure}. Past their ends "
                "its peak and impulse fall off as 1/distance and its length is held.",
            ),
            where=outside,
        )
        return value * np.minimum(1.0, table.range()[1] / at) if fades else value


def free_field(charge: Values, distance: Values, burst: Burst = "surface") -> Wave:
    """The wave at `distance` (m) from a TNT-equivalent `charge` (kg). Both may be arrays."""
    if burst not in ("surface", "free-air"):
        raise InputError(f"burst {burst!r}: choose surface or free-air; an air burst also needs its height")
    return Wave(positive(charge, "charge"), positive(distance, "distance"), burst)


def positive(values: Values, name: str) -> Values:
    values = np.asarray(values, dtype=float)[()]
    outside = ~((values > 0) & np.isfinite(values))
    return refuse(values, outside, lambda pick: f"the {name} must be greater than zero, not {pick(values):g}")


def dynamic_pressure(incident_pressure: Values, warnings: list[Notice]) -> Values:
    """Figure 2-3. Beyond its ends, the Rankine-Hugoniot relation that it plots, joined to it."""
    table = chart("dynamic_pressure")
    warn(
        warnings,
        Notice(
            "chart-continued",
            "The dynamic pressure is above figure 2-3, and follows the ideal-gas shock relation.",
        ),
        where=incident_pressure > table.range()[1],
    )
    edge = np.clip(incident_pressure, *table.range())
    return table.held(edge)[0] * shock.dynamic_pressure(incident_pressure) / shock.dynamic_pressure(edge)


def dynamic_pressure_source(incident_pressure: Values) -> str:
    low, high = chart("dynamic_pressure").range()
    charted = np.all((low <= incident_pressure) & (incident_pressure <= high))
    return "UFC figure 2-3" if charted else "Rankine-Hugoniot, beyond UFC figure 2-3"
