"""One chart: a curve, or families of curves nested to any depth. Its inputs and values are SI."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blast2fe.arrays import Bools, Floats, Mask, Values
from blast2fe.charts.pchip import Pchip
from blast2fe.errors import RangeError

# Converting units moves a value that lies on a chart's edge by a few parts in 1e16.
_ROUNDING = 1e-9

_readings: ContextVar["list[ChartReading] | None"] = ContextVar("readings", default=None)
_as_nan = ContextVar("as_nan", default=False)


@dataclass(frozen=True)
class Axis:
    """A column of a table: `size` is its own unit in SI."""

    name: str
    unit: str
    size: float
    log: bool

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")

    def scaled(self, value: Floats) -> Floats:
        """An SI value on the scale that the chart is interpolated in."""
        return np.log(np.maximum(value, 1e-300)) if self.log else value

    def unscaled(self, value: Floats) -> Floats:
        return np.exp(value) if self.log else value

    def text(self, value: float) -> str:
        return f"{value / self.size:.4g}" + ("" if self.unit == "-" else f" {self.unit}")


@dataclass(frozen=True)
class ChartReading:
    """One point that was read from a chart, in SI."""

    chart: "Chart"
    at: tuple[float, ...]
    value: float


@dataclass(frozen=True, eq=False)
class Chart:
    """Monotone cubic along each curve and linear between curves, so it cannot overshoot.

    `knots` has a column for each axis (family parameters first, then the abscissa) and one for the value.
    """

    name: str
    figure: str
    quantity: str
    axes: tuple[Axis, ...]
    ordinate: Axis
    knots: Floats
    log_across: bool  # whether it is the value's logarithm that is linear between curves

    def __call__(self, *at: Values) -> Values:
        """The value at each point. A point off the chart raises `RangeError`."""
        value, outside = self.held(*at)
        return refuse(value, outside, lambda pick: self.range_message(*map(pick, at)))

    def held(self, *at: Values) -> tuple[Values, np.bool_ | Bools]:
        """The value at each point, held at the chart's edge beyond it, and which points are beyond it."""
        points = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in at))
        shape = points[0].shape
        scaled = [axis.scaled(values.ravel()) for axis, values in zip(self.axes, points, strict=True)]
        value, outside = self._read(self._tree, scaled)
        if not shape and (readings := _readings.get()) is not None:
            where = tuple(float(np.clip(points[i], *self.range(i))) for i in range(len(points)))
            readings.append(ChartReading(self, where, float(value[0])))
        return value.reshape(shape)[()], outside.reshape(shape)[()]

    def range(self, axis: int = -1) -> tuple[float, float]:
        """The least and greatest value of one axis, the abscissa by default."""
        return self._ranges[axis]

    def range_message(self, *at: float) -> str:
        """The error message for a point that is off the chart."""
        for axis, value, (low, high) in zip(self.axes, at, self._ranges, strict=True):
            if not low * (1 - _ROUNDING) <= value <= high * (1 + _ROUNDING):
                covered = f"{low / axis.size:.4g} to {axis.text(high)}"
                return f"the {axis.label} {axis.text(value)} is outside figure {self.figure} ({covered})"
        where = " and ".join(f"{axis.label} {axis.text(x)}" for axis, x in zip(self.axes, at, strict=True))
        return f"the curves of figure {self.figure} do not reach {where}"

    def inverse(self, value: Values) -> tuple[Values, Mask]:
        """The abscissa of each value on a single curve's last, falling part, and which values are off it."""
        x, y = self._falling_tail
        target = self.ordinate.scaled(np.asarray(value, dtype=float))
        outside = (target < y[0] - _ROUNDING) | (target > y[-1] + _ROUNDING)
        return self.axes[0].unscaled(np.interp(target, y, x)), outside

    def curves(self) -> Iterator[tuple[tuple[float, ...], Floats, Floats]]:
        """Each curve's family parameters, and points along it that are close enough to plot."""
        for parameters in np.unique(self.knots[:, :-2], axis=0) if len(self.axes) > 1 else [np.empty(0)]:
            x = self.knots[(self.knots[:, :-2] == parameters).all(axis=1), -2]
            scaled = self.axes[-1].scaled(x)
            fine = self.axes[-1].unscaled(np.union1d(scaled, np.linspace(scaled[0], scaled[-1], 200)))
            yield tuple(parameters), fine, np.asarray(self.held(*parameters, fine)[0])

    @cached_property
    def _ranges(self) -> list[tuple[float, float]]:
        return [(float(column.min()), float(column.max())) for column in self.knots.T[:-1]]

    @cached_property
    def _tree(self) -> "Pchip | _Family":
        columns = zip((*self.axes, self.ordinate), self.knots.T, strict=True)
        return _interpolant(np.column_stack([axis.scaled(column) for axis, column in columns]))

    @cached_property
    def _falling_tail(self) -> tuple[Floats, Floats]:
        curve = self._tree
        assert isinstance(curve, Pchip)
        rises = np.flatnonzero(np.diff(curve.y) >= 0)
        x = np.linspace(curve.x[-1], curve.x[rises[-1] + 1 if len(rises) else 0], 4000)
        return x, curve(x)

    def _read(self, node: "Pchip | _Family", at: list[Floats]) -> tuple[Floats, Bools]:
        x = np.clip(at[0], node.x[0], node.x[-1])
        outside = ~(np.abs(at[0] - x) <= _ROUNDING * np.maximum(np.abs(x), 1))
        if isinstance(node, Pchip):
            return self.ordinate.unscaled(node(x)), outside
        position = np.interp(x, node.x, np.arange(len(node.x)))
        total = np.where(np.isnan(x), np.nan, 0.0)
        for index, member in enumerate(node.members):
            weight = 1 - np.abs(position - index)
            chosen = np.flatnonzero(weight > _ROUNDING)
            if len(chosen):
                value, beyond = self._read(member, [values[chosen] for values in at[1:]])
                total[chosen] += weight[chosen] * (np.log(value) if self.log_across else value)
                outside[chosen] |= beyond
        return np.exp(total) if self.log_across else total, outside


@dataclass(frozen=True)
class _Family:
    x: Floats
    members: "list[Pchip | _Family]"


def _interpolant(knots: Floats) -> Pchip | _Family:
    if knots.shape[1] == 2:
        return Pchip(knots[:, 0].copy(), knots[:, 1].copy())
    values = np.array(sorted(set(knots[:, 0])))
    return _Family(values, [_interpolant(knots[knots[:, 0] == value, 1:]) for value in values])


def refuse(value: Values, outside: Mask, why: Callable[[Callable[[Values], float]], str]) -> Values:
    """Return `value`, or raise `RangeError` if any point is `outside` a method's range.

    `why` returns the message. It is given a function that picks the first such point from any input.
    """
    if not np.any(outside):
        return value
    if _as_nan.get():
        return np.where(outside, np.nan, value)[()]
    first = np.argmax(outside)
    raise RangeError(why(lambda values: float(np.broadcast_to(values, np.shape(outside)).flat[first])))


@contextmanager
def off_chart_as_nan() -> Iterator[None]:
    """Make points outside a range give NaN in place of an error. The caller must check for them."""
    token = _as_nan.set(True)
    try:
        with np.errstate(invalid="ignore"):
            yield
    finally:
        _as_nan.reset(token)


@contextmanager
def recording() -> Iterator[list[ChartReading]]:
    """Collect every single point read from a chart, so that a report can mark it."""
    readings: list[ChartReading] = []
    token = _readings.set(readings)
    try:
        yield readings
    finally:
        _readings.reset(token)
