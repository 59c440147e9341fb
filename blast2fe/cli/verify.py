"""`blast2fe verify`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from blast2fe.cli.options import Display, Json, Strict


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that `blast2fe run` wrote.")],
    solver: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Check only this solver's decks; may be repeated."),
    ] = None,
    model: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Check only this model; may be repeated.")
    ] = None,
    no_run: Annotated[bool, typer.Option("--no-run", help="Read the decks back, and run nothing.")] = False,
    jobs: Annotated[int, typer.Option("--jobs", "-j", metavar="N", help="Run OpenFOAM on N processes.")] = 1,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Read the decks back, run the open solvers and compare them.

    Exits with 1 when a check fails. The decks are programs: use --no-run on a folder you do not trust.

    \b
    Example:
      blast2fe verify out
      blast2fe verify out --solver opensees --solver calculix
    """
    from blast2fe.api.verify import verify
    from blast2fe.cli.output import printable, progress, show

    solvers, models = (
        [name.strip() for word in words or () for name in word.split(",")] for words in (solver, model)
    )
    with progress() as report:
        findings = verify(folder, solvers, models, not no_run, jobs, report, strict)
    show(findings, as_json, display)
    failures = findings.data["failures"]
    for failure in failures:
        print("failed:", "\n  ".join(map(printable, failure.split("\n"))), file=sys.stderr)
    if failures:
        raise typer.Exit(1)
    if (
        findings.tables
        and not as_json
        and all(row["passed"] is not False for row in findings.data["comparisons"])
    ):
        print("Every check passed.")
