from pathlib import Path
from typing import Annotated

import typer

from blast2fe.cli.options import CaseFile, Display, Json, OutputFolder, Settings, Strict, Templates
from blast2fe.cli.study_options import Jobs, MaxCases, Report, Scheduler, Using


def command(
    case: CaseFile,
    output: OutputFolder,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=VALUES", help='A range "200:800:100 lb" or a list "20, 30, 50 m".'),
    ] = None,
    cases: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table with a row for each case, headed by keys.")
    ] = None,
    settings: Settings = None,
    using: Using = None,
    results: Annotated[
        list[str] | None, typer.Option("--result", metavar="NAME", help="Keep only these: front.peak.")
    ] = None,
    working: Annotated[
        bool, typer.Option("--working", help="Add each surface's intermediate values.")
    ] = False,
    decks: Annotated[
        bool, typer.Option("--decks", help="Write each case's decks, and Slurm scripts.")
    ] = False,
    templates: Templates = None,
    report: Report = True,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    max_cases: MaxCases = None,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Vary a case's keys, and write a database of the results. The same command resumes it.

    \b
    Example:
      blast2fe sweep case.toml --vary blast.charge="200:800:100 lb" -o database
    """
    from blast2fe.api.sweep import sweep
    from blast2fe.cli.output import progress, show, with_display

    with progress() as update:
        found = sweep(
            case,
            vary,
            output,
            with_display(settings, display),
            cases=cases,
            using=using,
            results=results or (),
            working=working,
            decks=decks,
            templates=templates,
            report=report,
            jobs=jobs,
            scheduler=scheduler,
            max_cases=max_cases,
            progress=update,
            strict=strict,
        )
    show(found, as_json, display)
    if not found["ok"]:
        raise typer.Exit(1)
