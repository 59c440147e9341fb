"""Pressure built up inside through vents too small to admit a shock (UFC 3-340-02, section 2-15.5)."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.charts import chart
from blast2fe.curves import Curve

_STEPS = 400
# The room has emptied once its pressure is this fraction of the peak.
_EMPTY = 1e-3


def filling_pressure(outside: Curve, vent_area: float, volume: float, step: float | None = None) -> Curve:
    """The pressure inside, from dPi/dt = CL(P - Pi) Ao / V, until the room has emptied again.

    With `step`, use the standard's forward steps of that length; otherwise converged, implicit ones.
    """
    leakage = chart("leakage_coefficient")
    # The greatest difference is at the peak, and asking for it raises the error if it is off the chart.
    leakage(outside.peak)
    _, difference, coefficient = next(leakage.curves())
    difference, rate = _odd(difference), _odd(coefficient) * vent_area / volume
    if step is not None:
        times = outside.arrival + step * np.arange(round((outside.end - outside.arrival) / step) + 1)
        inside = [0.0]
        for time in times[:-1]:
            inside.append(
                inside[-1] + step * float(np.interp(outside.at(time) - inside[-1], difference, rate))
            )
        return Curve(times, inside)

    def advance(pressure: float, applied: float, interval: float) -> float:
        # Backward Euler, solved exactly through the table: stable however fast the room fills.
        return float(applied - np.interp(applied - pressure, difference + interval * rate, difference))

    positive_phase = np.linspace(outside.arrival, outside.arrival + outside.duration, _STEPS + 1)
    times = np.union1d(positive_phase, np.linspace(outside.arrival, outside.end, _STEPS + 1))
    times = times[np.r_[True, np.diff(times) > 1e-6 * outside.duration]]
    inside = [0.0]
    for applied, interval in zip(
        np.diff(outside.impulse_until(times)) / np.diff(times), np.diff(times), strict=True
    ):
        inside.append(advance(inside[-1], applied, interval))
    interval, emptying = 0.05 * difference[len(rate) // 2 + 1] / rate[len(rate) // 2 + 1], [times[-1]]
    while abs(inside[-1]) > _EMPTY * max(inside):
        inside.append(advance(inside[-1], 0.0, interval))
        emptying.append(emptying[-1] + interval)
    return Curve(np.r_[times, emptying[1:]], inside)


def _odd(values: Floats) -> Floats:
    """A table that starts at zero, extended to negative values as an odd function."""
    return np.concatenate([-values[:0:-1], values])
