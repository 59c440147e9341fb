"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

CaseFile = Annotated[Path, typer.Argument(metavar="CASE", help="The case file, in TOML.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help='Change a key of the case: blast.charge="300 lb".'),
]
Json = Annotated[bool, typer.Option("--json", help="Print one SI object and nothing else.")]
Strict = Annotated[
    bool, typer.Option("--strict", help="Exit with 1, and write nothing, after an unsafe notice.")
]
Display = Annotated[
    Literal["si", "us"],
    typer.Option("--display", case_sensitive=False, help="The units of printed tables and of plots."),
]
OutputFolder = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write.")]
Templates = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="A folder laid out like templates/, whose files take precedence."),
]
ReportFolder = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="DIR", help="Also write a report with plots here.")
]
FlowResults = Annotated[
    Path | None, typer.Option("--results", metavar="DIR", help="The gauge histories of a flow solution.")
]
StartAtArrival = Annotated[
    bool, typer.Option("--start-at-arrival", help="Make the first arrival time zero, and record the shift.")
]
EndTime = Annotated[
    str | None,
    typer.Option(metavar="TIME", help='Cut the load off then, counted after any shift, such as "50 ms".'),
]

Text = str | None
Texts = list[str] | None


def option(text: str, metavar: str | None = None, *names: str) -> Any:
    """An option whose help states any default in words."""
    return typer.Option(*names, help=text, metavar=metavar, show_default=False)
