"""Faces whose pulses have nearly the same shape share one curve, each with its own scale and delay."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blast2fe.airblast.friedlander import decay_for
from blast2fe.arrays import Floats, Ints
from blast2fe.curves import SHOCK_RISE, Curve
from blast2fe.loads.faces.batches import extremes, group
from blast2fe.loads.faces.pulses import FacePulses

# Straight segments in the positive phase. The decay is fitted to them, so few lose no impulse.
SEGMENTS = 19


@dataclass(frozen=True, eq=False)
class SharedCurves:
    """Curves that faces share. A face's pressure is `scale` times its curve, `delay` later.

    Curves are ready for a deck: times rise strictly from zero, and two or more zero points close each.
    """

    times: Floats  # one row for each curve
    shapes: Floats  # likewise, with a peak of 1
    curve: Ints
    scale: Floats
    delay: Floats
    errors: dict[str, float]  # the greatest relative error that sharing leaves in each quantity

    @cached_property
    def widths(self) -> Floats:
        """Each curve's positive impulse, which for a peak of 1 is a time."""
        return positive_area(self.times, self.shapes)

    @cached_property
    def starts(self) -> Ints:
        """The column of each curve's last point before it leaves zero, which in a record may be late."""
        columns: Ints = np.maximum((self.shapes != 0).argmax(axis=1) - 1, 0)
        return columns

    @property
    def arrivals(self) -> Floats:
        """When each face's pressure leaves zero."""
        return self._on_faces(self.starts) if self.starts.any() else self.delay

    @property
    def ends(self) -> Floats:
        """When each face's pressure is back at zero for good."""
        return self._on_faces(self.shapes.shape[1] - (self.shapes[:, ::-1] != 0).argmax(axis=1))

    def on_face(self, row: int) -> Curve:
        """One face's pressure, with its scale and delay."""
        number = self.curve[row]
        return Curve(self.times[number] + self.delay[row], self.shapes[number] * self.scale[row])

    def _on_faces(self, columns: Ints) -> Floats:
        times: Floats = self.times[np.arange(len(columns)), columns]
        return self.delay + times[self.curve]


def positive_area(times: Floats, values: Floats) -> Floats:
    """The exact area above zero under each row's straight segments."""
    before, after = values[..., :-1], values[..., 1:]
    above = np.maximum(before, 0) + np.maximum(after, 0)
    doubled = np.diff(times) * above**2 / np.maximum(abs(before) + abs(after), 1e-300)
    areas: Floats = doubled.sum(axis=-1) / 2
    return areas


def share(quantities: list[Floats], tolerance: float) -> tuple[Ints, list[Floats], list[float]]:
    """Group rows of positive quantities, so that the middle of a group is within `tolerance` of them all.

    Returns each row's group, each quantity's middles, and each quantity's greatest relative error.

    >>> groups, (middles,), (error,) = share([np.array([1.0, 1.01, 2.0])], 0.01)
    >>> groups.tolist(), middles.round(3).tolist(), round(error, 3)
    ([0, 0, 1], [1.005, 2.0], 0.005)
    """
    # A little is left for the rounding of a deck's fields.
    width = 2 * np.log1p(max(tolerance - 1e-4, tolerance / 2, 1e-10))
    groups, count = group((np.log(values / values.min()) / width).astype(np.int64) for values in quantities)
    bounds = [extremes(values, groups, count) for values in quantities]
    errors = [float(np.sqrt(high / low).max() - 1) for low, high in bounds]
    return groups, [np.sqrt(low * high) for low, high in bounds], errors


def share_pulses(pulses: FacePulses, tolerance: float) -> SharedCurves:
    """Shared curves that keep each peak and arrival, and the rest of each pulse within `tolerance`."""
    quantities = {"impulse": pulses.impulse / pulses.peak, "duration": pulses.duration}
    if pulses.suction.any():
        quantities["negative_peak"] = pulses.suction / pulses.peak
        quantities["negative_impulse"] = pulses.negative_impulse / pulses.peak
    curve, (width, duration, *negative), errors = share(list(quantities.values()), tolerance)
    times, shapes = _positive_phase(width, np.maximum(duration, 2 * width))
    if negative:
        # The triangle of UFC 3-340-02, section 2-15.3.2, which peaks a quarter of the way through.
        suction, negative_width = negative
        times = np.hstack([times, times[:, -1:] + np.outer(2 * negative_width / suction, [0.25, 1])])
        shapes = np.hstack([shapes, np.outer(suction, [-1, 0])])
    times, shapes = np.hstack([times, times[:, -1:] * [1.05, 1.1]]), np.pad(shapes, ((0, 0), (0, 2)))
    reached = {"peak": 0.0, **dict(zip(quantities, errors, strict=True))}
    return SharedCurves(times, shapes, curve, pulses.peak, pulses.arrival, reached)


def _positive_phase(width: Floats, duration: Floats) -> tuple[Floats, Floats]:
    """Friedlander pulses of peak 1 after a short rise, whose straight segments enclose exactly `width`."""
    wanted = target = width / duration
    for _ in range(5):
        decay = np.expand_dims(decay_for(target), 1)
        rate = np.maximum(decay, 0.0) / 3 + 0.1
        steps = -np.log1p(np.arange(SEGMENTS) / SEGMENTS * np.expm1(-rate)) / rate
        # The tail of a steep pulse needs points of its own, or its last segment would hold much of the area.
        tail = steps[:, -1:] + (1 - steps[:, -1:]) * np.minimum(1 / rate, 0.5)
        fractions = np.hstack([steps, tail, np.ones_like(tail)])
        shapes = np.pad((1 - fractions) * np.exp(-decay * fractions), ((0, 0), (1, 0)))
        times = np.hstack([np.zeros_like(tail), SHOCK_RISE * fractions[:, 1:2], fractions[:, 1:]])
        target = target * wanted / np.trapezoid(shapes, times)
    return times * (width / np.trapezoid(shapes, times))[:, None], shapes
