"""The free-field wave of UFC 3-340-02: figures 2-15 and 2-16 on the surface, 2-7 and 2-8 in free air."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Literal

import numpy as np

from blast2fe.airblast import shock
from blast2fe.arrays import Values
from blast2fe.charts import Chart, chart, refuse
from blast2fe.errors import InputError
from blast2fe.notices import Notice, ranked, warn

Burst = Literal["surface", "free-air", "air"]

_POSITIVE = (
    "reflected_pressure",
    "incident_impulse",
    "reflected_impulse",
    "arrival",
    "duration",
    "front_speed",
    "wavelength",
)
_NEGATIVE = (
    "incident_pressure",
    "reflected_pressure",
    "incident_impulse",
    "reflected_impulse",
    "duration",
    "wavelength",
)


def read_once(read: Callable[[Any], Values]) -> Any:
    """A cached property that hands out copies, so that changing one spoils nothing worked out from it."""

    @wraps(read)
    def value(wave: Any) -> Values:
        known = vars(wave)
        if read.__name__ not in known:
            known[read.__name__] = read(wave)
        found = known[read.__name__]
        return found.copy() if isinstance(found, np.ndarray) else found

    return property(value)


@dataclass(eq=False, frozen=True)
class Wave:
    """The wave at any number of points, in SI. Each quantity is read from its chart when first asked for.

    It cannot be changed: ask `free_field` for another. Negative-phase values are positive numbers.

    >>> round(float(free_field(100.0, 20.0).incident_pressure) / 1e3)
    57
    """

    charge: Values
    distance: Values
    burst: Burst = "surface"
    warnings: list[Notice] = field(default_factory=list)

    @read_once
    def scale(self) -> Values:
        """The cube root of the charge, by which lengths, times and impulses scale."""
        return np.cbrt(self.charge)

    @read_once
    def scaled_distance(self) -> Values:
        return self.distance / self.scale

    @read_once
    def incident_pressure(self) -> Values:
        return self._positive("incident_pressure")

    @read_once
    def reflected_pressure(self) -> Values:
        return self._positive("reflected_pressure")

    @read_once
    def incident_impulse(self) -> Values:
        return self._positive("incident_impulse") * self.scale

    @read_once
    def reflected_impulse(self) -> Values:
        return self._positive("reflected_impulse") * self.scale

    @read_once
    def arrival(self) -> Values:
        return self._positive("arrival") * self.scale

    @read_once
    def duration(self) -> Values:
        return self._positive("duration") * self.scale

    @read_once
    def front_speed(self) -> Values:
        return self._positive("front_speed")

    @read_once
    def wavelength(self) -> Values:
        return self._positive("wavelength") * self.scale

    @read_once
    def dynamic_pressure(self) -> Values:
        return dynamic_pressure(self.incident_pressure, self.warnings)

    @read_once
    def negative_incident_pressure(self) -> Values:
        return np.minimum(self._negative("incident_pressure"), shock.AMBIENT_PRESSURE)

    @read_once
    def negative_reflected_pressure(self) -> Values:
        return np.minimum(self._negative("reflected_pressure"), shock.AMBIENT_PRESSURE)

    @read_once
    def negative_incident_impulse(self) -> Values:
        return self._negative("incident_impulse") * self.scale

    @read_once
    def negative_reflected_impulse(self) -> Values:
        return self._negative("reflected_impulse") * self.scale

    @read_once
    def negative_duration(self) -> Values:
        return self._negative("duration", fades=False) * self.scale

    @read_once
    def negative_wavelength(self) -> Values:
        return self._negative("wavelength", fades=False) * self.scale

    @property
    def notices(self) -> list[Notice]:
        """The warnings, one for each code, the gravest first."""
        return ranked(self.warnings)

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

    def check(self) -> None:
        """Refuse a point that is off the charts, and give every warning that reading them can."""
        # The nearest and farthest points answer for the rest, so that a large array is read only on demand.
        scaled = np.ravel(self.scaled_distance)
        scaled = scaled[~np.isnan(scaled)]
        if not scaled.size:
            return
        ends = Wave(1.0, np.array([scaled.min(), scaled.max()]), self.burst, self.warnings)
        peaks, outside = ends.chart("incident_pressure").held(ends.distance)
        if outside.any():
            self._positive("incident_pressure")
        # Close in, some curves start later than the peak's. The others can still be read.
        if missing := [name for name in _POSITIVE if ends.chart(name).held(ends.distance)[1].any()]:
            text = f"This close to the charge the charts give no {' or '.join(missing).replace('_', ' ')}."
            warn(self.warnings, Notice("close-in-values-missing", text))
        dynamic_pressure(peaks, self.warnings)
        for quantity in _NEGATIVE:
            ends._negative(quantity)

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
    """The wave at `distance` (m) from a TNT-equivalent `charge` (kg). Both may be arrays.

    A point off the charts raises `RangeError`. The `notices` cover every quantity, read or not, and name
    any whose curve does not reach so close to the charge. Reading one of those raises `RangeError`.
    """
    wave = unchecked_wave(charge, distance, burst)
    wave.check()
    return wave


def unchecked_wave(charge: Values, distance: Values, burst: Burst = "surface") -> Wave:
    """`free_field` for a method that reads few charts: each refuses or warns only when it is read."""
    if burst not in ("surface", "free-air"):
        raise InputError(f"burst {burst!r}: choose surface or free-air; an air burst also needs its height")
    return Wave(positive(charge, "charge"), positive(distance, "distance"), burst)


def fixed(values: Values) -> Values:
    """A read-only copy, which the caller's later changes cannot reach."""
    copy = np.array(values, dtype=float)
    copy.flags.writeable = False
    return copy[()]


def positive(values: Values, name: str) -> Values:
    values = fixed(values)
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
