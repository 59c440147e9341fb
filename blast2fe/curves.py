"""The pressure-time curve."""

from dataclasses import dataclass
from typing import Literal, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Floats, Numbers, Values
from blast2fe.errors import InputError

# In a deck a shock rises over this fraction of the segment that follows it.
SHOCK_RISE = 0.002

# The attribute that gives the impulse of the positive or of the negative phase.
Phase = Literal["impulse", "negative_impulse"]


@dataclass(frozen=True, eq=False, init=False)
class Curve:
    """Overpressure against time: straight between its points, and zero outside them.

    Two points at one time make a shock. Curves add with `+`. A force history uses the same class, in N.

    Parameters
    ----------
    time : array
        Two or more times that never fall, in s.
    pressure : array
        The overpressure at each time, in Pa. Suction is negative. If the first or last is not zero, a
        shock from or to zero is added there.

    Examples
    --------
    >>> from blast2fe import Curve
    >>> curve = Curve([0.1, 0.35], [30e3, 0.0])
    >>> curve.peak, round(curve.impulse), curve.arrival
    (30000.0, 3750, 0.1)
    """

    time: Floats
    pressure: Floats

    def __init__(self, time: ArrayLike, pressure: ArrayLike) -> None:
        try:
            t, p = np.array(time, dtype=float), np.array(pressure, dtype=float)
        except (TypeError, ValueError):
            raise InputError("a curve's times and pressures must be lists of numbers, in s and Pa") from None
        if t.ndim != 1 or t.shape != p.shape or len(t) < 2:
            raise InputError("a curve needs two or more points, each with a time and a pressure")
        if not (np.isfinite(t).all() and np.isfinite(p).all()):
            raise InputError("a curve's times and pressures must be finite")
        if (np.diff(t) < 0).any():
            raise InputError("a curve's times must not fall")
        if p[0]:
            t, p = np.r_[t[0], t], np.r_[0.0, p]
        if p[-1]:
            t, p = np.r_[t, t[-1]], np.r_[p, 0.0]
        object.__setattr__(self, "time", t)
        object.__setattr__(self, "pressure", p)

    @classmethod
    def triangle(cls, peak: float, duration: float, start: float = 0.0, rise: float = 0.0) -> Self:
        """A triangular pulse.

        Parameters
        ----------
        peak : float
            The greatest pressure, in Pa.
        duration : float
            From the start to the end, in s.
        start : float
            The arrival time, in s.
        rise : float
            From the start to the peak, in s. Zero makes a shock.

        Returns
        -------
        Curve

        Examples
        --------
        >>> from blast2fe import Curve
        >>> Curve.triangle(peak=30e3, duration=0.25).impulse
        3750.0
        """
        if any(isinstance(value, str) for value in (peak, duration, start, rise)):
            raise InputError("a triangle takes numbers, in Pa and s; leave the units out")
        if not duration >= 0:
            raise InputError(f"a triangle's duration is {duration:g} s; give a positive one")
        if not 0 <= rise <= duration:
            raise InputError(
                f"a triangle's rise ({rise:g} s) must lie between 0 and its duration ({duration:g} s)"
            )
        return cls([start, start + rise, start + duration], [0.0, peak, 0.0])

    @property
    def peak(self) -> float:
        """The greatest pressure, in Pa."""
        return float(self.pressure.max())

    @property
    def negative_peak(self) -> float:
        """The greatest suction in Pa, as a positive number."""
        return abs(float(self.pressure.min()))

    @property
    def net_impulse(self) -> float:
        """The positive impulse less the negative one, in Pa s."""
        return float(np.trapezoid(self.pressure, self.time))

    @property
    def impulse(self) -> float:
        """The positive phase's impulse, in Pa s."""
        return self.positive().net_impulse

    @property
    def negative_impulse(self) -> float:
        """The negative phase's impulse in Pa s, as a positive number."""
        return abs(self.negative().net_impulse)

    @property
    def arrival(self) -> float:
        """The time at which the pressure first leaves zero, in s."""
        return float(self.time[max(int(np.argmax(self.pressure != 0)) - 1, 0)])

    @property
    def front_time(self) -> float:
        """The first time at half the peak or more, in s. Unlike `arrival`, it ignores a record's noise."""
        return float(self.time[np.argmax(self.pressure >= self.peak / 2)])

    @property
    def duration(self) -> float:
        """The length of the positive pulse that holds the peak, in s."""
        if self.peak <= 0:
            return 0.0
        curve = self.positive()
        top, zeros = np.argmax(curve.pressure), np.flatnonzero(curve.pressure == 0)
        return float(curve.time[zeros[zeros > top][0]] - curve.time[zeros[zeros < top][-1]])

    @property
    def end(self) -> float:
        """The time of the last point, in s."""
        return float(self.time[-1])

    @overload
    def at(self, time: float) -> float: ...
    @overload
    def at(self, time: Numbers) -> Floats: ...
    def at(self, time: float | Numbers) -> Values:
        """The pressure at any times; at a shock, the pressure just after it.

        Parameters
        ----------
        time : float or array
            In s.

        Returns
        -------
        float or array
            In Pa.

        Examples
        --------
        >>> from blast2fe import Curve
        >>> Curve.triangle(100.0, 2.0).at([0.0, 1.0, 3.0]).tolist()
        [100.0, 50.0, 0.0]
        """
        return np.interp(time, self.time, self.pressure, left=0.0, right=0.0)

    @overload
    def impulse_until(self, time: float) -> float: ...
    @overload
    def impulse_until(self, time: Numbers) -> Floats: ...
    def impulse_until(self, time: float | Numbers) -> Values:
        """The exact integral of the pressure up to any times.

        Parameters
        ----------
        time : float or array
            In s.

        Returns
        -------
        float or array
            In Pa s. Suction counts as negative.

        Examples
        --------
        >>> from blast2fe import Curve
        >>> float(Curve.triangle(100.0, 2.0).impulse_until(1.0))
        75.0
        """
        t, p = self.time, self.pressure
        running = np.r_[0.0, np.cumsum(np.diff(t) * (p[1:] + p[:-1]) / 2)]
        until = np.clip(time, t[0], t[-1])
        last = np.searchsorted(t, until, side="right") - 1
        impulse: Values = running[last] + (until - t[last]) * (p[last] + self.at(until)) / 2
        return impulse

    def shifted(self, delay: float) -> "Curve":
        """The same curve at a later time.

        Parameters
        ----------
        delay : float
            In s. A negative delay makes it earlier.

        Returns
        -------
        Curve

        Examples
        --------
        >>> from blast2fe import Curve
        >>> Curve.triangle(100.0, 2.0).shifted(0.5).arrival
        0.5
        """
        return Curve(self.time + delay, self.pressure)

    def scaled(self, factor: float) -> "Curve":
        """The curve with its pressures multiplied by a factor.

        Parameters
        ----------
        factor : float
            A ratio, or an area in m² to turn a pressure into a force.

        Returns
        -------
        Curve

        Examples
        --------
        >>> from blast2fe import Curve
        >>> Curve.triangle(100.0, 2.0).scaled(1.5).peak
        150.0
        """
        return Curve(self.time, self.pressure * factor)

    def positive(self) -> "Curve":
        """The curve without its suction.

        Returns
        -------
        Curve

        Examples
        --------
        >>> from blast2fe import Curve
        >>> Curve([0, 1, 2], [100, -100, 0]).positive().net_impulse
        25.0
        """
        t, p = self.time, self.pressure
        before = np.flatnonzero(p[:-1] * p[1:] < 0)
        crossings = t[before] + np.diff(t)[before] * p[before] / (p[before] - p[before + 1])
        crossings = np.clip(crossings, t[before], t[before + 1])
        return Curve(np.insert(t, before + 1, crossings), np.maximum(np.insert(p, before + 1, 0.0), 0.0))

    def negative(self) -> "Curve":
        """The curve's suction alone, still negative.

        Returns
        -------
        Curve

        Examples
        --------
        >>> from blast2fe import Curve
        >>> Curve([0, 1, 2], [100, -100, 0]).negative().net_impulse
        -75.0
        """
        return self.scaled(-1).positive().scaled(-1)

    def __add__(self, other: "Curve") -> "Curve":
        """The sum of two curves, with the shocks of both."""
        times = np.union1d(self.time, other.time)
        before, after = self.before(times) + other.before(times), self.at(times) + other.at(times)
        keep = np.column_stack([before != after, np.ones(len(times), bool)]).ravel()
        return Curve(np.repeat(times, 2)[keep], np.column_stack([before, after]).ravel()[keep])

    def before(self, times: float | Numbers) -> Floats:
        """The pressure at any times; at a shock, the pressure just before it.

        Parameters
        ----------
        times : float or array
            In s.

        Returns
        -------
        array
            In Pa.

        Examples
        --------
        >>> from blast2fe import Curve
        >>> Curve.triangle(100.0, 2.0).before([0.0, 1.0]).tolist()
        [0.0, 50.0]
        """
        first = np.minimum(np.searchsorted(self.time, times), len(self.time) - 1)
        return np.where(self.time[first] == times, self.pressure[first], self.at(times))

    def for_deck(self, end_time: float = 0.0) -> "Curve":
        """The curve in the form that solvers need, with the same impulse.

        Times rise strictly from zero, each shock has a short rise, and two zero points close the
        curve past `end_time`, so that no solver has to extrapolate it.

        Parameters
        ----------
        end_time : float
            The end of the analysis, in s.

        Returns
        -------
        Curve

        Examples
        --------
        >>> from blast2fe import Curve
        >>> Curve.triangle(100.0, 2.0).for_deck().time.round(3).tolist()
        [0.0, 0.004, 2.0, 2.1, 2.2]
        """
        if self.time[0] < 0:
            raise InputError("a load starts before time zero; shift it later")
        last = max(end_time, self.end)
        # Points that only rounding tells apart are one shock.
        distinct = np.r_[True, np.diff(self.time) > 1e-10 * self.time[1:]]
        first = np.flatnonzero(distinct)
        times = np.r_[self.time[first], 1.05 * last]
        before = np.r_[self.pressure[first], 0.0]
        after = self.pressure[np.r_[first[1:] - 1, -1]]
        points = [(0.0, 0.0)] if times[0] > 0 else []
        for index, time in enumerate(times[:-1]):
            points.append((time, before[index]))
            segment = times[index + 1] - time
            if after[index] == 0 and before[index]:
                # A drop to nothing is all but instant, so that no load trails after it.
                points.append((time + min(1e-6 * time, segment / 2), 0.0))
            elif after[index] != before[index]:
                rise = min(max(SHOCK_RISE * segment, 1e-6 * time), segment / 2)
                # The top moves by just enough to give back the impulse that the ramp loses.
                top = after[index] + rise / segment * (before[index + 1] - before[index])
                points.append((time + rise, top))
        points += [(1.05 * last, 0.0), (1.1 * last, 0.0)]
        return Curve(*np.transpose(points))
