"""The free-field wave of UFC 3-340-02: figures 2-15 and 2-16 on the surface, 2-7 and 2-8 in free air."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Generic, Literal, Protocol, cast, overload

import numpy as np

from blast2fe.airblast import shock
from blast2fe.arrays import Floats, Numbers, V_co, Values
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


class _WaveProperty(Protocol):
    """Tells a type checker that a quantity is a float or an array, as its wave's inputs are."""

    def __get__(self, wave: "Wave[V_co]", owner: object = None, /) -> V_co: ...


def cached_quantity(read: Callable[[Any], Values]) -> _WaveProperty:
    """A cached property that returns copies, so that a caller who changes one does not change the cache."""

    @wraps(read)
    def value(wave: object) -> Values:
        known = vars(wave)
        if read.__name__ not in known:
            known[read.__name__] = read(wave)
        found: Values = known[read.__name__]
        return found.copy() if isinstance(found, np.ndarray) else found

    return cast(_WaveProperty, property(value))


@dataclass(eq=False, frozen=True)
class Wave(Generic[V_co]):
    """The free-field wave at one point or at many, as `free_field` returns it.

    Each quantity is a float or an array, as the inputs were, and is read from its chart on first use.
    Negative-phase values are positive numbers. A wave is read-only.

    Attributes
    ----------
    charge : float or array
        The TNT-equivalent mass, in kg.
    distance : float or array
        From the charge, in m.
    burst : str
        Where the charge is.
    warnings : list of Notice
        Every notice, in the order in which it arose. `notices` merges and ranks them.

    Examples
    --------
    >>> from blast2fe import free_field
    >>> wave = free_field(100.0, 20.0)
    >>> round(wave.reflected_pressure / 1e3), wave.source("reflected_pressure")
    (137, 'UFC figure 2-15')
    """

    charge: V_co
    distance: V_co
    burst: Burst = "surface"
    warnings: list[Notice] = field(default_factory=list)

    @cached_quantity
    def scale(self) -> Values:
        """The cube root of the charge, by which lengths, times and impulses scale."""
        return np.cbrt(self.charge)

    @cached_quantity
    def scaled_distance(self) -> Values:
        """The distance over the cube root of the charge, Z, in m/kg^(1/3)."""
        distance: Values = self.distance
        return distance / self.scale

    @cached_quantity
    def incident_pressure(self) -> Values:
        """The peak side-on overpressure, Pso, in Pa."""
        return self._positive("incident_pressure")

    @cached_quantity
    def reflected_pressure(self) -> Values:
        """The peak overpressure on a rigid wall that faces the charge, Pr, in Pa."""
        return self._positive("reflected_pressure")

    @cached_quantity
    def incident_impulse(self) -> Values:
        """The side-on impulse of the positive phase, is, in Pa s."""
        return self._positive("incident_impulse") * self.scale

    @cached_quantity
    def reflected_impulse(self) -> Values:
        """The normally reflected impulse of the positive phase, ir, in Pa s."""
        return self._positive("reflected_impulse") * self.scale

    @cached_quantity
    def arrival(self) -> Values:
        """The time from the detonation to the front's arrival, tA, in s."""
        return self._positive("arrival") * self.scale

    @cached_quantity
    def duration(self) -> Values:
        """The duration of the positive phase, to, in s."""
        return self._positive("duration") * self.scale

    @cached_quantity
    def front_speed(self) -> Values:
        """The speed of the shock front, U, in m/s."""
        return self._positive("front_speed")

    @cached_quantity
    def wavelength(self) -> Values:
        """The length of the positive phase, Lw, in m."""
        return self._positive("wavelength") * self.scale

    @cached_quantity
    def dynamic_pressure(self) -> Values:
        """The peak dynamic pressure, q, in Pa."""
        return dynamic_pressure(self.incident_pressure, self.warnings)

    @cached_quantity
    def negative_incident_pressure(self) -> Values:
        """The peak side-on suction, in Pa."""
        return np.minimum(self._negative("incident_pressure"), shock.AMBIENT_PRESSURE)

    @cached_quantity
    def negative_reflected_pressure(self) -> Values:
        """The peak normally reflected suction, in Pa."""
        return np.minimum(self._negative("reflected_pressure"), shock.AMBIENT_PRESSURE)

    @cached_quantity
    def negative_incident_impulse(self) -> Values:
        """The side-on impulse of the negative phase, in Pa s."""
        return self._negative("incident_impulse") * self.scale

    @cached_quantity
    def negative_reflected_impulse(self) -> Values:
        """The normally reflected impulse of the negative phase, in Pa s."""
        return self._negative("reflected_impulse") * self.scale

    @cached_quantity
    def negative_duration(self) -> Values:
        """The duration of the negative phase, in s."""
        return self._negative("duration", fades=False) * self.scale

    @cached_quantity
    def negative_wavelength(self) -> Values:
        """The length of the negative phase, in m."""
        return self._negative("wavelength", fades=False) * self.scale

    @property
    def notices(self) -> list[Notice]:
        """The notices, one for each code, the gravest first."""
        return ranked(self.warnings)

    @property
    def charts(self) -> Burst:
        """The burst whose charts the wave is read from."""
        return "surface" if self.burst == "surface" else "free-air"

    def chart(self, quantity: str) -> Chart:
        """The chart of a quantity, such as "incident_pressure"."""
        return chart(("surface_" if self.burst == "surface" else "free_air_") + quantity)

    def source(self, quantity: str) -> str:
        """The figure that a quantity comes from."""
        return f"UFC figure {self.chart(quantity).figure}"

    def _abscissa(self, quantity: str) -> Values:
        return self.scaled_distance

    def check(self) -> None:
        """Raise `RangeError` for a point off the charts, and add every notice that reading them can give."""
        # The nearest and farthest points cover the rest, so a large array is still read only on demand.
        scaled = np.ravel(self.scaled_distance)
        scaled = scaled[~np.isnan(scaled)]
        if not scaled.size:
            return
        ends: Wave = Wave(1.0, np.array([scaled.min(), scaled.max()]), self.burst, self.warnings)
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
                f"{table.range_message(pick(at))}; for {pick(self.charge):.4g} kg the chart of the "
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


@overload
def free_field(charge: float, distance: float, burst: Burst = ...) -> Wave[float]: ...
@overload
def free_field(charge: Numbers, distance: float | Numbers, burst: Burst = ...) -> Wave[Floats]: ...
@overload
def free_field(charge: float, distance: Numbers, burst: Burst = ...) -> Wave[Floats]: ...
def free_field(charge: float | Numbers, distance: float | Numbers, burst: Burst = "surface") -> Wave:
    """The free-field blast wave at a distance from a charge.

    Parameters
    ----------
    charge : float or array
        The TNT-equivalent mass, in kg. No safety factor is added.
    distance : float or array
        From the charge, in m. Arrays broadcast against each other.
    burst : {"surface", "free-air"}
        A hemispherical burst on the ground, or a spherical one far from it.

    Returns
    -------
    Wave
        The pressures, impulses and times in SI: floats for one point, and arrays for many. Its `notices`
        cover every quantity, read or not. Close to the charge they name those that the charts do not
        give, and reading one of those raises `RangeError`.

    Raises
    ------
    RangeError
        If a point is off the charts, which cover scaled distances from 0.066 m/kg^(1/3) on the surface,
        or 0.052 in free air, to 39.7.

    References
    ----------
    UFC 3-340-02, figures 2-15 and 2-16 (surface), and 2-7 and 2-8 (free air).

    Examples
    --------
    >>> from blast2fe import free_field
    >>> round(free_field(100.0, 20.0).incident_pressure / 1e3)
    57
    >>> (free_field(100.0, [20.0, 40.0]).arrival * 1e3).round().tolist()
    [30.0, 83.0]
    """
    wave = unchecked_wave(charge, distance, burst)
    wave.check()
    return wave


def unchecked_wave(charge: float | Numbers, distance: float | Numbers, burst: Burst = "surface") -> Wave:
    """The wave of `free_field`, with each chart's range checked only when that chart is read."""
    if burst not in ("surface", "free-air"):
        raise InputError(f"burst {burst!r}: choose surface or free-air; an air burst also needs its height")
    wave = Wave(positive(charge, "charge"), positive(distance, "distance"), burst)
    try:
        np.broadcast(wave.charge, wave.distance)
    except ValueError:
        raise InputError(
            f"the charges have the shape {np.shape(wave.charge)} and the distances "
            f"{np.shape(wave.distance)}; give one charge, or one for each distance"
        ) from None
    return wave


def read_only(values: Values | Numbers) -> Values:
    """A read-only copy of a number or an array."""
    copy = np.array(values, dtype=float)
    copy.flags.writeable = False
    return copy[()]


def positive(values: Values | Numbers, name: str) -> Values:
    """A read-only copy of an input, which must be finite and above zero. `name` is for the error."""
    try:
        numbers = read_only(values)
    except (TypeError, ValueError):
        numbers = None
    if numbers is None or values is None:
        raise InputError(f"the {name} must be a number in SI units or an array of them, not {values!r:.40}")
    outside = ~((numbers > 0) & np.isfinite(numbers))
    return refuse(
        numbers, outside, lambda pick: f"the {name} must be greater than zero, not {pick(numbers):g}"
    )


def dynamic_pressure(incident_pressure: Values, warnings: list[Notice]) -> Values:
    """The peak dynamic pressure: figure 2-3, continued beyond its ends by Rankine-Hugoniot."""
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
    """The source to cite for `dynamic_pressure` at these pressures."""
    low, high = chart("dynamic_pressure").range()
    charted = np.all((low <= incident_pressure) & (incident_pressure <= high))
    return "UFC figure 2-3" if charted else "Rankine-Hugoniot, beyond UFC figure 2-3"
