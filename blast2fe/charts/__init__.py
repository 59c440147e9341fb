"""Design charts as tables, and their interpolation."""

from blast2fe.charts.chart import Chart, ChartReading, off_chart_as_nan, recording, refuse
from blast2fe.charts.tables import chart, chart_names

__all__ = ["Chart", "ChartReading", "chart", "chart_names", "off_chart_as_nan", "recording", "refuse"]
