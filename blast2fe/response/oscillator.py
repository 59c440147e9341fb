"""The elastoplastic oscillator, for one system or a million.

Masses, stiffnesses and resistances are per unit of loaded area. Every field takes a number or an array.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from blast2fe.arrays import Floats, Values
from blast2fe.curves import Curve
from blast2fe.errors import InputError

# Systems go to the kernel this many at a time, so that memory grows only with the answers.
BATCH = 65_536
MOST_PERIODS = 1e6


@dataclass(frozen=True, eq=False)
class Resistance:
    """Straight to `first_yield`, then at `hinged_stiffness` to `ultimate`, and level beyond."""

    stiffness: Values
    hinged_stiffness: Values
    first_yield: Values
    ultimate: Values

    @classmethod
    def bilinear(cls, stiffness: Values, ultimate: Values) -> Self:
        return cls(stiffness, stiffness, ultimate, ultimate)

    @property
    def yield_deflection(self) -> Values:
        return self.first_yield / self.stiffness

    @property
    def plastic_deflection(self) -> Values:
        """Where the resistance levels off."""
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

    def spring_strengths(self) -> tuple[Values, Values]:
        """The strengths of the two parallel springs that add up to this law."""
        fixity = self.first_yield * (1 - self.hinged_stiffness / self.stiffness)
        return fixity, self.ultimate - fixity


@dataclass(frozen=True, eq=False)
class Oscillator:
    mass: Values  # with the load-mass factor
    resistance: Resistance
    rebound: Resistance | None = None  # its strengths, where they differ from the inbound ones
    softening: Values = 0.0  # the stiffness that an axial load takes away
    damping: Values = 0.0  # a fraction of critical
    preload: Values = 0.0  # a static load, carried before the pulse
    reaction_share: Values = 1.0  # a in the reaction a R + (1 - a) F
    collapse: Values = 1e100  # the deflection at which to stop

    @property
    def period(self) -> Values:
        return 2 * np.pi * np.sqrt(self.mass / (self.resistance.stiffness - self.softening))

    def columns(self) -> list[Values]:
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
        return cls(curve.time, curve.pressure, stretch, scale)

    @classmethod
    def triangles(cls, peak: Values, duration: Values) -> Self:
        return cls(np.array([0.0, 1.0]), np.array([1.0, 0.0]), duration, peak)

    @classmethod
    def stack(cls, curves: Sequence[Curve]) -> Self:
        """Curves of any lengths, one for each system."""
        time, pressure = np.zeros((2, len(curves), max(len(curve.time) for curve in curves)))
        for row, curve in enumerate(curves):
            count = len(curve.time)
            time[row, :count], time[row, count:] = curve.time, curve.end
            pressure[row, :count] = curve.pressure
        return cls(time, pressure)

    @property
    def shape(self) -> tuple[int, ...]:
        rows = (self.time.shape[:-1], self.pressure.shape[:-1])
        return np.broadcast_shapes(*rows, np.shape(self.stretch), np.shape(self.scale))


class Motion(NamedTuple):
    """Extremes, positive along the load and counted from the unloaded position."""

    peak: Values
    peak_time: Values
    rebound: Values
    permanent: Values
    peak_resistance: Values
    rebound_resistance: Values
    reaction: Values
    rebound_reaction: Values


class History(NamedTuple):
    time: Floats
    deflection: Floats
    resistance: Floats
    reaction: Floats


def integrate(oscillator: Oscillator, load: Pulses, where: Values = True) -> Motion:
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
    """One system's motion, thinned to `points` at most."""
    from blast2fe.response.oscillator_kernel import run_one

    system, out = np.array(oscillator.columns(), float), np.empty(len(Motion._fields))
    steps = run_one(system, curve.time, curve.pressure, 1.0, 1.0, out, np.empty((0, 4)), 1)
    every = math.ceil(steps / points)
    trace = np.empty((math.ceil(steps / every), 4))
    run_one(system, curve.time, curve.pressure, 1.0, 1.0, out, trace, every)
    return History(*trace.T)


def _rows(table: Floats, shape: tuple[int, ...], rows: np.ndarray) -> Floats:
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
