from pathlib import Path
from typing import Annotated

import typer

from blast2fe.cli.options import CaseFile, Display, Json, Settings, Strict, Templates
from blast2fe.cli.study_options import Jobs, MaxCases, Report, Scheduler


def command(
    case: CaseFile,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="For the samples and the report.")
    ] = None,
    settings: Settings = None,
    results: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of results from LS-DYNA or Abaqus runs.")
    ] = None,
    templates: Templates = None,
    report: Report = True,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    max_cases: MaxCases = None,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """The probability that a case with random inputs exceeds its limit.

    \b
    Example:
      blast2fe init reliability-wall -o wall.toml
      blast2fe reliability wall.toml -o study --set reliability.samples=2000
    """
    from blast2fe.api.reliability import reliability
    from blast2fe.cli.output import progress, show, with_display

    with progress() as update:
        found = reliability(
            case,
            output,
            with_display(settings, display),
            results=results,
            templates=templates,
            report=report,
            jobs=jobs,
            scheduler=scheduler,
            max_cases=max_cases,
            progress=update,
            strict=strict,
        )
    show(found, as_json, display)
