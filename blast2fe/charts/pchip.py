"""Monotone cubic interpolation (Fritsch and Butland, 1984), which never leaves the range of two knots.

The tests hold it to SciPy's, whose import alone would take longer than the whole `wave` command.
"""

import numpy as np

from blast2fe.arrays import Floats


class Pchip:
    """The interpolant through knots whose `x` rises."""

    def __init__(self, x: Floats, y: Floats) -> None:
        self.x, self.y = x, y
        width = np.diff(x)
        secant = np.diff(y) / width
        self.slopes = slopes = _slopes(width, secant)
        self._square = (3 * secant - 2 * slopes[:-1] - slopes[1:]) / width
        self._cube = (slopes[:-1] + slopes[1:] - 2 * secant) / width**2

    def __call__(self, x: Floats) -> Floats:
        """Values at `x`, which must lie between the first and last knots."""
        piece = np.searchsorted(self.x[1:-1], x, side="right")
        along = x - self.x[piece]
        curvature = self._square[piece] + along * self._cube[piece]
        return self.y[piece] + along * (self.slopes[piece] + along * curvature)


def _slopes(width: Floats, secant: Floats) -> Floats:
    if len(secant) == 1:
        return np.repeat(secant, 2)
    left, right = secant[:-1], secant[1:]
    weight = (2 * width[1:] + width[:-1]) / (3 * (width[1:] + width[:-1]))
    inner = np.divide(
        left * right, weight * right + (1 - weight) * left, out=np.zeros_like(left), where=left * right > 0
    )
    return np.concatenate([[_end_slope(width, secant)], inner, [_end_slope(width[::-1], secant[::-1])]])


def _end_slope(width: Floats, secant: Floats) -> float:
    slope = ((2 * width[0] + width[1]) * secant[0] - width[0] * secant[1]) / (width[0] + width[1])
    if slope * secant[0] <= 0:
        return 0.0
    return float(3 * secant[0] if secant[0] * secant[1] <= 0 and slope / secant[0] > 3 else slope)
