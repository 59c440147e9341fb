"""A flow solution's gauge histories, whichever solver made them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Table
from blast2fe.notices import Notice

# The wave has arrived when the pressure first passes this share of its peak.
ONSET = 0.01
_MEASURES = {"arrival": "time", "peak": "pressure", "impulse": "impulse", "duration": "time"}


@dataclass
class FlowSolution:
    """Overpressure by gauge, on the case's clock. "front_mean" is the mean over the surface of "front"."""

    curves: dict[str, Curve]
    warnings: list[Notice] = field(default_factory=list)
    seconds: float = 0.0

    def add(self, name: str, time: Floats, pressure: Floats, source: Path) -> None:
        if name in self.curves:
            raise InputError(f"{source}: the gauge {name!r} is given twice; remove or rename one")
        try:
            self.curves[name] = Curve(time, pressure)
        except InputError as error:
            raise InputError(f"{source}: gauge {name!r}: {error}") from None

    def summary(self) -> dict[str, dict[str, Any]]:
        pulses = {name: main_pulse(curve) for name, curve in self.curves.items()}
        return {name: {key: getattr(pulse, key) for key in _MEASURES} for name, pulse in pulses.items()}

    def table(self, title: str) -> Table:
        rows = [[name, *values.values()] for name, values in self.summary().items()]
        return Table(title, [("gauge", "text"), *_MEASURES.items()], rows)


def main_pulse(curve: Curve) -> Curve:
    """The positive pulse that holds the peak, without the noise before it or the echoes after it.

    >>> pulse = main_pulse(Curve([0, 1, 2, 3, 4, 5, 6], [0, 0.01, 0, 8, -8, 1, 0]))
    >>> pulse.arrival, pulse.end, pulse.impulse
    (2.0, 3.5, 6.0)
    """
    if curve.peak <= 0:
        return curve.positive()
    positive = curve.positive()
    time, pressure = positive.time, positive.pressure
    top = int(pressure.argmax())
    start = np.flatnonzero(pressure[:top] <= ONSET * curve.peak)[-1]
    end = top + int(np.argmax(pressure[top:] == 0))
    return Curve(time[start : end + 1], pressure[start : end + 1])


def rise_time(curve: Curve) -> float:
    """How long the main pulse takes from a tenth of its peak to nine tenths.

    >>> round(rise_time(Curve([0, 10, 20], [0, 5, 0])), 9)
    8.0
    """
    if curve.peak <= 0:
        return 0.0
    pulse = main_pulse(curve)
    highest = np.maximum.accumulate(pulse.pressure)
    times = []
    for level in (0.1 * curve.peak, 0.9 * curve.peak):
        after = max(int(np.searchsorted(highest, level)), 1)
        span = slice(after - 1, after + 1)
        times.append(np.interp(level, pulse.pressure[span], pulse.time[span]))
    return float(times[1] - times[0])


def last_pressure(curve: Curve) -> float:
    """What a record stops at. If that is not zero, its curve is closed by a jump."""
    return float(curve.before(curve.end))


def is_cut_short(curve: Curve) -> bool:
    """Whether the record stops while its main pulse is still above a twentieth of its peak."""
    return curve.peak > 0 and main_pulse(curve).end == curve.end and last_pressure(curve) > 0.05 * curve.peak
