"""A few numbers that stand for a load history, so that a million histories can be compared at once.

They are the net impulse, and the Fourier transform at two frequencies. All are linear in the load, so they
do not depend on how a file splits it into rows or sums it into curves. A delay turns the transform's phase.
"""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError

# Seven digits are ample, and halve the memory and the time.
Singles: TypeAlias = NDArray[np.float32]

# The rows that hold the impulse, and the real and imaginary parts at each frequency.
MEASURES = (slice(0, 1), slice(1, 3), slice(3, 5))
_CURVES_AT_ONCE = 2**12


class CurveMeasures(NamedTuple):
    """A column for each curve, of its part that differs from its steady value."""

    values: Singles  # (5, n), laid out as MEASURES
    gross: Floats  # the area of both phases, counted as positive
    steady: Floats  # before and after the pulse
    length: Floats  # from the first point to the last

    def delayed(self, curve: Ints, delay: Floats, frequencies: Floats) -> Singles:
        """The measures of each of these curves, so much later."""
        values = self.values.take(curve, axis=1)
        if delay.any():
            turns = np.outer(frequencies, delay)
            angles = (2 * np.pi * (turns - np.rint(turns))).astype(np.float32)
            cosines, sines, real, imaginary = np.cos(angles), np.sin(angles), values[1::2], values[2::2]
            values[1::2], values[2::2] = (
                real * cosines + imaginary * sines,
                imaginary * cosines - real * sines,
            )
        return values


def frequencies_for(widths: Floats) -> Floats:
    """In Hz: one that suits the shortest pulse, and one for the longest, in no simple ratio to it."""
    return np.array([1 / (2 * np.pi * widths.min()), 0.382 / (2 * np.pi * widths.max())])


def measure_curves(curves: Iterable[tuple[Floats, Floats]], frequencies: Floats) -> CurveMeasures:
    """Measure curves that are given as times and values, and are straight between their points.

    >>> found = measure_curves([(np.array([0.0, 0.0, 2.0]), np.array([5.0, 8.0, 5.0]))], np.ones(2))
    >>> found.values[0].tolist(), found.steady.tolist()
    ([3.0], [5.0])
    """
    source = iter(curves)
    batches = iter(lambda: list(islice(source, _CURVES_AT_ONCE)), [])
    none = CurveMeasures(np.zeros((5, 0), np.float32), *np.zeros((3, 0)))
    found = [none, *(_measured(batch, frequencies) for batch in batches)]
    return CurveMeasures(*(np.concatenate(parts, axis=-1) for parts in zip(*found, strict=True)))


def add_rows(totals: Singles, targets: Ints, scales: Floats, values: Singles) -> None:
    """Add each row's scales (c, n) times its values (m, n) to its target's column of `totals` (c, m, ...)."""
    targets = targets.astype(np.intp, copy=False)
    for sums, scale in zip(totals, scales.astype(np.float32), strict=True):
        # Many faces lie square to an axis.
        if scale.any():
            for total, product in zip(sums, scale * values, strict=True):
                np.add.at(total, targets, product)


def _measured(curves: list[tuple[Floats, Floats]], frequencies: Floats) -> CurveMeasures:
    counts = np.array([len(times) for times, _ in curves])
    if counts.min() < 2:
        raise InputError("a curve has fewer than two points")
    times, values = map(np.concatenate, zip(*curves, strict=True))
    lasts = np.cumsum(counts) - 1
    firsts = lasts + 1 - counts
    steady, values = values[firsts], values - values[firsts].repeat(counts)
    if values[lasts].any():
        raise InputError("a curve does not end at the value at which it starts")
    spans, rises, following = np.diff(times, append=0.0), np.diff(values, append=0.0), np.roll(values, -1)
    spans[lasts] = 0.0
    if not (spans >= 0).all():
        raise InputError("a curve's times fall")
    parts = [spans * (values + following) / 2]
    for frequency in frequencies:
        # By parts, which holds for a jump too.
        omega = 2 * np.pi * frequency
        sizes, angles = rises * np.sinc(frequency * spans) / -omega, omega * (times + spans / 2)
        parts += [sizes * np.sin(angles), sizes * np.cos(angles)]
    sums = np.add.reduceat(parts, firsts, axis=1).astype(np.float32)
    gross = np.add.reduceat(spans * (abs(values) + abs(following)) / 2, firsts)
    return CurveMeasures(sums, gross, steady, times[lasts] - times[firsts])
