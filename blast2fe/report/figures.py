"""Plots as Matplotlib figures, and figures as files that are the same on every run."""

import io
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from blast2fe.findings import Line, Plot
from blast2fe.formatting import cell, heading, unit_of
from blast2fe.units import display
from blast2fe.version import SIGNATURE

_LEGEND_LIMIT = 14
# A curve is at rest below this share of its peak, and a tail is this many times as long as the pulses.
_AT_REST = 0.01
_TAIL = 4.0
_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.fontsize": 8,
    "svg.fonttype": "none",
    "svg.hashsalt": "blast2fe",
    # A dollar sign in a user's name is not mathematics.
    "text.parse_math": False,
}


@contextmanager
def style() -> Iterator[None]:
    """Make and save figures inside this, whatever the user's own Matplotlib settings are."""
    with (
        matplotlib.rc_context({**matplotlib.rcParamsDefault, **_STYLE, "backend": "agg"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def plot_figure(plot: Plot, system: str = "si") -> Figure:
    figure = Figure(figsize=(5.4, 3.5))
    axes = figure.add_axes((0.135, 0.135, 0.84, 0.75))
    draw_plot(axes, plot, system)
    # Long numbers would push the axis's label off the figure.
    if not plot.log_y and (extra := max(len(f"{tick:g}") for tick in axes.get_yticks()) - 5) > 0:
        axes.set_position((0.135 + 0.018 * min(extra, 3), 0.135, 0.84 - 0.018 * min(extra, 3), 0.75))
    return figure


def draw_plot(axes: Axes, plot: Plot, system: str) -> None:
    drawn = []
    for index, line in enumerate(plot.lines):
        x, y = (
            v if kind == "text" else display(v, kind, system)[0]
            for v, (_, kind) in ((line.x, plot.x), (line.y, plot.y))
        )
        # Dashes as well as colours, for a page printed in grey.
        look: dict[str, Any] = {"linestyle": ("-", "--", "-.")[index % 3], "linewidth": 1.3}
        if line.markers:
            look = {"marker": "o", "linestyle": "", "markersize": 5, "zorder": 3}
        drawn += [(handle, line.label) for handle in axes.plot(x, y, **look) if line.label]
    for log, axis, set_scale in (
        (plot.log_x, axes.xaxis, axes.set_xscale),
        (plot.log_y, axes.yaxis, axes.set_yscale),
    ):
        if log:
            set_scale("log")
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            low, high = axis.get_view_interval()
            wide = high > 30 * low
            axis.set_minor_formatter(NullFormatter() if wide else FuncFormatter(_minor_label))
            if high > 1e3 * low:
                axis.set_ticks([], minor=True)
    if plot.x[1] == "time" and plot.y[1] in ("pressure", "force") and not plot.log_x:
        _show_pulses(axes, plot, system)
    axes.set(xlabel=heading(*plot.x, system), ylabel=heading(*plot.y, system))
    axes.set_title(textwrap.fill(plot.title, 68), loc="left")
    axes.grid(color="0.9", linewidth=0.6)
    if 1 < len(drawn) <= _LEGEND_LIMIT:
        axes.legend(*zip(*drawn, strict=True), framealpha=0.7, edgecolor="none", ncols=1 + (len(drawn) > 7))


def shortened(name: str, most: int = 32) -> str:
    """A user's name for a label, without its middle if it is long.

    >>> shortened("north wall, third bay", 13)
    'north …rd bay'
    """
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    return name if len(name) <= most else f"{name[: most // 2]}…{name[-((most - 1) // 2) :]}"


def image_bytes(figure: Figure, kind: str) -> bytes:
    """The figure as "svg" or "png", signed so that a later run may replace it."""
    buffer = io.BytesIO()
    metadata = {"Creator": SIGNATURE, "Date": None} if kind == "svg" else {"Software": SIGNATURE}
    figure.savefig(buffer, format=kind, dpi=130, metadata=metadata)
    return buffer.getvalue()


def _show_pulses(axes: Axes, plot: Plot, system: str) -> None:
    """Cut the time axis where a long tail, such as a vented room's, would squeeze the pulses to a line."""
    lines = [line for line in plot.lines if np.any(line.y)]
    if not lines:
        return
    start = min(line.x[0] for line in lines)
    rises, rests = zip(*(_last_rise_and_rest(line) for line in lines), strict=True)
    reach = max(*rises, min(rests)) - start
    for rest in sorted(rests):
        if rest - start <= _TAIL * reach:
            reach = max(reach, rest - start)
    if not 0 < _TAIL * reach < max(line.x[-1] for line in lines) - start:
        return
    end = start + 1.5 * reach
    axes.set_xlim(*display(np.array([start - 0.05 * reach, end]), "time", system)[0])
    if max(rests) > end:
        until = f"{cell(max(rests), 'time', system)} {unit_of('time', system)}"
        name = lines[int(np.argmax(rests))].label or "a curve"
        axes.set_title(f"{name} dies away by {until}", loc="right", color="0.35")


def _last_rise_and_rest(line: Line) -> tuple[float, float]:
    """When the curve last grows, in either direction, and when it comes to rest."""
    size = np.nan_to_num(np.abs(line.y))
    small, still_to_come = _AT_REST * size.max(), np.maximum.accumulate(size[::-1])[::-1]
    lower = max(np.flatnonzero(still_to_come - size > small), default=0)
    rest = min(max(np.flatnonzero(size > small), default=0) + 1, len(size) - 1)
    return float(line.x[lower + size[lower:].argmax()]), float(line.x[rest])


def _minor_label(value: float, _: object) -> str:
    return f"{value:g}" if f"{value:.0e}"[0] in "25" else ""
