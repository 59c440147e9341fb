from typing import Annotated

import typer

from blast2fe.cli.options import (
    CaseFile,
    Display,
    EndTime,
    FlowResults,
    Json,
    OutputFolder,
    Settings,
    StartAtArrival,
    Strict,
    Templates,
)


def command(
    case: CaseFile,
    output: OutputFolder,
    settings: Settings = None,
    templates: Templates = None,
    results: FlowResults = None,
    report: Annotated[
        bool, typer.Option(help="Write report.html and the plots, which takes longest.")
    ] = True,
    start_at_arrival: StartAtArrival = False,
    end_time: EndTime = None,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Write a case's loads, mesh, decks and report.

    \b
    Example:
      blast2fe run case.toml -o out --set export.units=mm-t-s
    """
    from dataclasses import replace

    from blast2fe.api.run import run
    from blast2fe.cli.output import show, with_display

    found = run(
        case,
        output,
        with_display(settings, display),
        templates=templates,
        results=results,
        report=report,
        strict=strict,
        start_at_arrival=start_at_arrival,
        end_time=end_time,
        announce=None if as_json else lambda cost: show(replace(cost, warnings=[]), False, display),
    )
    show(found, as_json, display)
