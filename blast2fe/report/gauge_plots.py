"""The gauges' histories as plots."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from blast2fe.findings import Line, Plot
from blast2fe.report.figures import draw_plot, image_bytes, shortened, style
from blast2fe.workflow.apply.gauges import GaugeReading

# Up to so many gauges get a plot each. More share them, up to so many plots.
_ALONE, _TOGETHER, _MOST_PLOTS = 6, 6, 40


def gauge_plots(readings: Sequence[GaugeReading]) -> list[Plot]:
    """The plots of the first gauges, which is all but for hundreds."""
    size = 1 if len(readings) <= _ALONE else _TOGETHER
    plots = []
    for start in range(0, min(len(readings), size * _MOST_PLOTS), size):
        own = readings[start : start + size]
        title = f"Gauges {start + 1} to {start + len(own)} of {len(readings)}"
        if len(own) == 1:
            title = f"{shortened(own[0].name, 50)}: {shortened(own[0].reads, 80)}"
        plots.append(Plot(title, ("time", "time"), ("overpressure", "pressure"), list(map(_line, own))))
    return plots


def _line(reading: GaugeReading) -> Line:
    curve = reading.curve
    # Without the dead time before and after, which would squeeze the pulse.
    moving = np.flatnonzero(curve.pressure)
    rows = slice(max(moving[0] - 1, 0), moving[-1] + 2) if len(moving) else slice(None)
    return Line(shortened(reading.name), curve.time[rows], curve.pressure[rows])


def gauge_picture(readings: Sequence[GaugeReading], system: str) -> bytes:
    """All the plots in one PNG."""
    plots = gauge_plots(readings)
    columns = 1 if len(plots) == 1 else 2 if len(plots) <= 8 else 4
    rows = -(-len(plots) // columns)
    with style():
        figure = Figure(figsize=(5.6 * columns, 3.4 * rows), layout="constrained")
        for number, plot in enumerate(plots, 1):
            draw_plot(figure.add_subplot(rows, columns, number), plot, system)
        return image_bytes(figure, "png")
