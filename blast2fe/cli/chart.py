from pathlib import Path
from typing import Annotated

import typer

from blast2fe.cli.options import Json, Strict


def command(
    source: Annotated[
        str | None,
        typer.Argument(metavar="[NAME|FILE]", help="A built-in chart or a DPlot file; none lists them."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Plot it into this .png or .svg.")
    ] = None,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Read and plot a UFC chart, or your own DPlot file.

    \b
    Example:
      blast2fe chart oblique_pressure_coefficient -o 2-193.png
    """
    from blast2fe.api.chart import chart
    from blast2fe.cli.output import show

    show(chart(source, output), as_json)
