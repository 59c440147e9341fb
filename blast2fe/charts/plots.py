"""A chart as a plot in its own units, with the points that were read from it."""

from collections.abc import Sequence

import numpy as np

from blast2fe.charts.chart import Axis, Chart, ChartReading
from blast2fe.findings import Line, Plot


def chart_plot(chart: Chart, readings: Sequence[ChartReading] = ()) -> Plot:
    """With readings, a family shows only the curves that they were interpolated between."""
    *family, abscissa = chart.axes
    lines = [
        Line(", ".join(map(Axis.text, family, parameters)), x / abscissa.size, y / chart.ordinate.size)
        for parameters, x, y in chart.curves()
        if not readings or any(_next_to(chart, parameters, reading) for reading in readings)
    ]
    if readings:
        x, y = np.transpose([(reading.at[-1], reading.value) for reading in readings])
        lines.append(Line("read", x / abscissa.size, y / chart.ordinate.size, markers=True))
    name = chart.name.replace("_", " ")
    ordinate = _label(name if chart.ordinate.name == "value" else chart.ordinate.label, chart.ordinate)
    title = f"UFC figure {chart.figure}: {name}"
    if family:
        title += f", by {', '.join(axis.label for axis in family)}"
    return Plot(title, _label(abscissa.label, abscissa), ordinate, lines, abscissa.log, chart.ordinate.log)


def reading_plots(readings: Sequence[ChartReading]) -> list[Plot]:
    """One plot for each chart that was read, in the order of first use."""
    charts = dict.fromkeys(reading.chart for reading in readings)
    return [
        chart_plot(chart, [reading for reading in readings if reading.chart is chart]) for chart in charts
    ]


def _label(name: str, axis: Axis) -> tuple[str, str]:
    return name if axis.unit == "-" else f"{name} [{axis.unit}]", "ratio"


def _next_to(chart: Chart, parameters: tuple[float, ...], reading: ChartReading) -> bool:
    for column, value, read in zip(chart.knots.T, parameters, reading.at, strict=False):
        low, high = sorted((value, read))
        if ((column >= low) & (column <= high) & (column != value)).any():
            return False
    return True
