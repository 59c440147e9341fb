"""The elastoplastic oscillator, for one system or a million.

Masses, stiffnesses and resistances are per unit of loaded area. Every field takes a number or an array.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from blast2fe.arrays import Floats, Ints, Mask, Values
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.loads.pulse import Pulse

# Systems go to the kernel this many at a time, so that memory grows only with the answers.
BATCH = 65_536
MOST_PERIODS = 1e6
# The strength of a spring that never yields. The kernel is compiled for finite numbers only.
ELASTIC_STRENGTH = 1e30


@dataclass(frozen=True, eq=False)
class Resistance:
    """A member's resistance against its deflection: elastic, then hinged at its supports, then plastic.

    It unloads at the elastic stiffness. `Resistance.bilinear` and `Resistance.elastic` make the simpler laws.

    Parameters
    ----------
    stiffness : float
        The elastic stiffness (Pa/m).
    hinged_stiffness : float
        The stiffness once the first hinges have formed (Pa/m), at most `stiffness`.
    first_yield : float
        The resistance at which the first hinges form (Pa).
    ultimate : float
        The resistance of the collapse mechanism (Pa), at least `first_yield`.

    References
    ----------
    UFC 3-340-02, sections 3-9 to 3-13, and equation 3-35.

    Examples
    --------
    A fixed-ended beam of unit span, rigidity and plastic moment has an equivalent stiffness of 307:

    >>> from blast2fe import Resistance
    >>> law = Resistance(stiffness=384, hinged_stiffness=384 / 5, first_yield=12, ultimate=16)
    >>> round(law.ultimate / law.elastic_limit)
    307
    """

    stiffness: Values
    hinged_stiffness: Values
    first_yield: Values
    ultimate: Values

    @classmethod
    def bilinear(cls, stiffness: Values, ultimate: Values) -> Self:
        """Return the elastic, perfectly plastic law of a `stiffness` (Pa/m) and an `ultimate` (Pa)."""
        return cls(stiffness, stiffness, ultimate, ultimate)

    @classmethod
    def elastic(cls, stiffness: Values) -> Self:
        """Return the law of a spring of this `stiffness` (Pa/m) that never yields."""
        return cls.bilinear(stiffness, ELASTIC_STRENGTH)

    @property
    def yield_deflection(self) -> Values:
        """The deflection at first yield (m)."""
        return self.first_yield / self.stiffness

    @property
    def plastic_deflection(self) -> Values:
        """The deflection at which the resistance reaches its ultimate value (m)."""
        return self.yield_deflection + (self.ultimate - self.first_yield) / self.hinged_stiffness

    @property
    def elastic_limit(self) -> Values:
        """X_E, the yield deflection of the bilinear law with the same energy (UFC 3-340-02, eq. 3-35).

        >>> Resistance(384, 384 / 5, 12, 16).elastic_limit == 16 / 307.2
        True
        """
        return self.yield_deflection + self.plastic_deflection * (1 - self.first_yield / self.ultimate)

    def scaled(self, stiffness: Values = 1.0, strength: Values = 1.0) -> "Resistance":
        """The same law with a factor on its stiffnesses, and one on its strengths."""
        stiffnesses = stiffness * self.stiffness, stiffness * self.hinged_stiffness
        return Resistance(*stiffnesses, strength * self.first_yield, strength * self.ultimate)

    def static_capacity(self, softening: Values = 0.0) -> Values:
        """Return the greatest static load (Pa) that the law carries, less an axial load's `softening`."""
        return np.maximum(
            self.first_yield - softening * self.yield_deflection,
            self.ultimate - softening * self.plastic_deflection,
        )

    def spring_strengths(self) -> tuple[Values, Values]:
        """The strengths of the two parallel springs that add up to this law."""
        fixity = self.first_yield * (1 - self.hinged_stiffness / self.stiffness)
        return fixity, self.ultimate - fixity


@dataclass(frozen=True, eq=False)
class Oscillator:
    """A member as one mass on an elastoplastic spring, per unit of its loaded area.

    Totals serve equally well: kg, N/m and N, with a load in newtons.

    Parameters
    ----------
    mass : float
        The member's mass times its load-mass factor K_LM (kg/m²).
    resistance : Resistance
        The resistance along the load.
    rebound : Resistance, optional
        The resistance against the load, where its strengths differ. Its stiffnesses are the same.
    softening : float, optional
        The stiffness that an axial load takes away, or P-delta effect (Pa/m).
    damping : float, optional
        Viscous damping, as a fraction of critical. It does not act while the span yields.
    preload : float, optional
        A static pressure, such as the member's weight, carried before and after the pulse (Pa).
    reaction_share : float, optional
        The factor a in the dynamic reaction a R + (1 - a) F, of resistance R and load F.
    collapse : float, optional
        The deflection, either way, at which the integration stops (m).

    References
    ----------
    UFC 3-340-02, sections 3-16 and 3-17. Biggs, Introduction to Structural Dynamics, 1964, chapter 5.

    Examples
    --------
    The period is 2π √(m/k):

    >>> from blast2fe import Oscillator, Resistance
    >>> wall = Oscillator(mass=400.0, resistance=Resistance.bilinear(4e6, 50e3))
    >>> round(float(wall.period), 4)
    0.0628
    """

    mass: Values
    resistance: Resistance
    rebound: Resistance | None = None
    softening: Values = 0.0
    damping: Values = 0.0
    preload: Values = 0.0
    reaction_share: Values = 1.0
    collapse: Values = 1e100

    @property
    def period(self) -> Values:
        """The elastic natural period (s)."""
        return 2 * np.pi * np.sqrt(self.mass / (self.resistance.stiffness - self.softening))

    def columns(self) -> list[Values]:
        """Return the system's numbers in the order that the compiled kernel reads them."""
        law = self.resistance
        tops, bottoms = law.spring_strengths(), (self.rebound or law).spring_strengths()
        return [
            *(self.mass, law.stiffness - law.hinged_stiffness, tops[0], -bottoms[0]),
            *(law.hinged_stiffness, tops[1], -bottoms[1], self.softening),
            4 * np.pi * self.damping * self.mass / self.period,
            *(self.preload, self.reaction_share, self.collapse),
        ]


@dataclass(frozen=True, eq=False)
class Pulses:
    """Piecewise-linear loads. `time` and `pressure` are one curve, or a row for each system.

    Times are multiplied by `stretch` and pressures by `scale`, so one shape can serve a million sizes.
    """

    time: Floats
    pressure: Floats
    stretch: Values = 1.0
    scale: Values = 1.0

    @classmethod
    def of(cls, curve: Curve, stretch: Values = 1.0, scale: Values = 1.0) -> Self:
        """Return one curve as the load of every system."""
        return cls(curve.time, curve.pressure, stretch, scale)

    @classmethod
    def of_pulse(cls, pulse: Pulse, count: int) -> Self:
        """Return a design pulse, whose numbers may be arrays, as a row for each of `count` systems."""
        points = [(pulse.arrival + time, pressure) for time, pressure in [(0.0, 0.0), *pulse.all_points]]
        times, pressures = (
            np.column_stack([np.broadcast_to(value, count) for value in values])
            for values in zip(*points, strict=True)
        )
        return cls(times, pressures)

    @classmethod
    def triangles(cls, peak: Values, duration: Values) -> Self:
        """Return triangular pulses that start at their peak."""
        return cls(np.array([0.0, 1.0]), np.array([1.0, 0.0]), duration, peak)

    @classmethod
    def stack(cls, curves: Sequence[Curve]) -> Self:
        """Return curves of any lengths as the loads of as many systems."""
        time, pressure = np.zeros((2, len(curves), max(len(curve.time) for curve in curves)))
        for row, curve in enumerate(curves):
            count = len(curve.time)
            time[row, :count], time[row, count:] = curve.time, curve.end
            pressure[row, :count] = curve.pressure
        return cls(time, pressure)

    @property
    def peak(self) -> Values:
        """The greatest pressure on each system."""
        greatest: Values = self.pressure.max(axis=-1)
        return greatest * self.scale

    @property
    def shape(self) -> tuple[int, ...]:
        rows = (self.time.shape[:-1], self.pressure.shape[:-1])
        return np.broadcast_shapes(*rows, np.shape(self.stretch), np.shape(self.scale))


class Motion(NamedTuple):
    """An oscillator's extremes, positive along the load and counted from the unloaded position."""

    peak: Values
    peak_time: Values
    rebound: Values
    permanent: Values
    peak_resistance: Values
    rebound_resistance: Values
    reaction: Values
    rebound_reaction: Values

    def ductility(self, resistance: Resistance, rebound: Resistance) -> Values:
        """Return the greater of the peak and the rebound, each over its own law's elastic limit."""
        return np.maximum(self.peak / resistance.elastic_limit, -self.rebound / rebound.elastic_limit)


class History(NamedTuple):
    """An oscillator's deflection (m), resistance (Pa) and dynamic reaction (Pa) against time (s)."""

    time: Floats
    deflection: Floats
    resistance: Floats
    reaction: Floats


def integrate(oscillator: Oscillator, load: Pulses, where: Mask = True) -> Motion:
    """Follow each system through its load and its rebound. Those outside the mask `where` get NaN.

    >>> unit = Oscillator(1.0, Resistance.bilinear(1.0, 1.0))
    >>> integrate(unit, Pulses.triangles([0.25, 0.75], 1e4)).peak.round(2).tolist()
    [0.5, 2.0]
    """
    from blast2fe.response.oscillator_kernel import run_all

    columns = [np.asarray(c, float) for c in (*oscillator.columns(), load.stretch, load.scale)]
    shape = np.broadcast_shapes(load.shape, *(column.shape for column in columns))
    _check(oscillator, load, columns)
    flat = [np.broadcast_to(column, shape).reshape(-1) for column in columns]
    chosen = np.flatnonzero(np.broadcast_to(where, shape))
    answers = np.full((len(Motion._fields), math.prod(shape)), np.nan)
    for first in range(0, len(chosen), BATCH):
        rows = chosen[first : first + BATCH]
        systems, scales = (np.column_stack([c[rows] for c in part]) for part in (flat[:-2], flat[-2:]))
        out = np.empty((len(rows), len(answers)))
        run_all(systems, _rows(load.time, shape, rows), _rows(load.pressure, shape, rows), scales, out)
        answers[:, rows] = out.T
    return Motion(*(answer.reshape(shape)[()] for answer in answers))


def history(oscillator: Oscillator, curve: Curve, points: int = 2000) -> History:
    """Return one system's motion against time, thinned to `points` at most."""
    from blast2fe.response.oscillator_kernel import run_one

    system, out = np.array(oscillator.columns(), float), np.empty(len(Motion._fields))
    steps = run_one(system, curve.time, curve.pressure, 1.0, 1.0, out, np.empty((0, 4)), 1)
    every = math.ceil(steps / points)
    trace = np.empty((math.ceil(steps / every), 4))
    run_one(system, curve.time, curve.pressure, 1.0, 1.0, out, trace, every)
    return History(*trace.T)


def _rows(table: Floats, shape: tuple[int, ...], rows: Ints) -> Floats:
    if table.ndim == 1:
        return np.array(table[None], float)
    return np.array(np.broadcast_to(table, (*shape, table.shape[-1]))[np.unravel_index(rows, shape)], float)


def _check(oscillator: Oscillator, load: Pulses, columns: list[Floats]) -> None:
    law = oscillator.resistance
    positive = (oscillator.mass, law.hinged_stiffness, law.ultimate, load.stretch)
    if not all(np.isfinite(values).all() for values in (*columns, load.time, load.pressure)) or not all(
        np.all(np.greater(values, 0)) for values in positive
    ):
        raise InputError("an oscillator's mass, stiffness, resistance and load duration must be above zero")
    if np.any(np.ptp(load.time, axis=-1) * load.stretch > MOST_PERIODS * oscillator.period):
        raise InputError("the load lasts over a million natural periods; check the sizes and their units")
