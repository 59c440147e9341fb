"""The options that `sweep`, `reliability` and `design` share."""

from typing import Annotated

import typer

Jobs = Annotated[int | None, typer.Option("--jobs", "-j", help="Worker processes. Default: every core.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster: tcp://HOST:PORT.")
]
MaxCases = Annotated[int | None, typer.Option(min=1, help="Allow a study larger than the usual limit.")]
Report = Annotated[bool, typer.Option(help="Write report.html and the plots.")]
Using = Annotated[
    str | None,
    typer.Option(
        metavar="loads|response|SOLVER",
        help="What works out each case: its loads, its quick response, or a solver that `verify` runs. "
        "Default: the quick response if there is one, else the loads.",
    ),
]
