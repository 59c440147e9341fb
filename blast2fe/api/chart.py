"""`chart`: one of the standard's charts, or a DPlot file of the user's own."""

from os import PathLike
from pathlib import Path

from blast2fe.api.results import ChartResult
from blast2fe.charts import chart as tabulated, chart_names
from blast2fe.charts.dplot import read_dplot
from blast2fe.charts.plots import chart_plot
from blast2fe.errors import InputError
from blast2fe.files import output_file
from blast2fe.findings import Plot, Table


def chart(
    source: str | PathLike[str] | None = None, output: str | PathLike[str] | None = None
) -> ChartResult:
    """A chart's curves in its own units, or the list of the charts of UFC 3-340-02.

    Parameters
    ----------
    source : str or path
        A chart's name, or a DPlot file of your own. Leave it out for the list.
    output : path
        A .png or .svg file to plot it in.

    Returns
    -------
    ChartResult

    Examples
    --------
    >>> import blast2fe
    >>> name = next(iter(blast2fe.chart().charts))
    >>> sorted(blast2fe.chart(name).curves[0])
    ['label', 'x', 'y']
    """
    if source is None:
        rows = [(name, tabulated(name).figure, tabulated(name).quantity) for name in chart_names()]
        table = Table(
            "Charts of UFC 3-340-02", [(name, "text") for name in ("name", "figure", "quantity")], rows
        )
        return ChartResult(tables=[table], data={"charts": {name: figure for name, figure, _ in rows}})
    path = Path(source)
    plot = read_dplot(path) if path.suffix or path.exists() else chart_plot(tabulated(str(source)))
    if output:
        _save(plot, Path(output))
    columns = [("curve", "text"), ("points", "text")]
    columns += [(f"{end} {axis}", "ratio") for axis in "xy" for end in ("least", "greatest")]
    ranges = [(c.label, len(c.x), c.x.min(), c.x.max(), c.y.min(), c.y.max()) for c in plot.lines]
    curves = [{"label": line.label, "x": line.x, "y": line.y} for line in plot.lines]
    data = {"title": plot.title, "x": plot.x[0], "y": plot.y[0], "curves": curves}
    return ChartResult(plot.title, tables=[Table(plot.title, columns, ranges)], plots=[plot], data=data)


def _save(plot: Plot, path: Path) -> None:
    from blast2fe.report.figures import image_bytes, plot_figure, style

    kind = path.suffix.lower()[1:]
    if kind not in ("png", "svg"):
        raise InputError(f"{path}: a plot is written as .png or .svg; change the ending")
    with output_file(path) as scratch, style():
        scratch.write_bytes(image_bytes(plot_figure(plot), kind))
