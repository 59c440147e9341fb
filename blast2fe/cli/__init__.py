"""The command line: one thin module for each command, which imports its work only when it runs."""

import io
import sys
from importlib import import_module
from typing import Annotated

import typer

from blast2fe.errors import InputError, SolverError, UnsafeError
from blast2fe.version import __version__

COMMANDS = (
    "init",
    "wave",
    "loads",
    "cards",
    "run",
    "apply",
    "verify",
    "compare",
    "respond",
    "sweep",
    "reliability",
    "design",
    "chart",
    "schema",
    "doctor",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"blast2fe {__version__}")
        raise typer.Exit


def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Blast loads for protective design, written as LS-DYNA, Abaqus, CalculiX and OpenSees input.

    \b
    Example:
      blast2fe init -o case.toml
      blast2fe run case.toml -o out
    """


def build_app(commands: tuple[str, ...] = COMMANDS) -> typer.Typer:
    # Plain help, since Rich alone would take longer to import than the rest of --help.
    app = typer.Typer(
        callback=_top,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in commands:
        app.command(name)(import_module(f"blast2fe.cli.{name}").command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Exit with 2 on bad input, and with 1 when a solver or a check fails or --strict stops."""
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    named = tuple(word for word in arguments[:1] if word in COMMANDS)
    try:
        build_app(named or COMMANDS)(arguments, prog_name="blast2fe")
    except UnsafeError as error:
        from blast2fe.cli.output import print_notices

        print_notices(error.notices)
        print("error: --strict stops at an unsafe notice, and nothing was written", file=sys.stderr)
        sys.exit(1)
    except (InputError, SolverError) as error:
        from blast2fe.cli.output import printable

        print("error:", "\n".join(map(printable, str(error).split("\n"))), file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
