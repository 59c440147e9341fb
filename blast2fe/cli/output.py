"""What commands print: tables or JSON on standard output, warnings and progress on standard error."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from blast2fe.findings import Findings
from blast2fe.formatting import numeric_columns, step_cells, table_cells
from blast2fe.notices import Notice


def show(findings: Findings, as_json: bool, system: str = "si") -> None:
    if as_json:
        print(json.dumps(findings.to_dict(), allow_nan=False))
    else:
        if findings.steps:
            print_table(findings.title, *step_cells(findings.steps, system))
        for table in findings.tables:
            print_table(table.title, *table_cells(table, system))
    print_notices(findings.notices)


def print_notices(notices: Sequence[Notice]) -> None:
    """A line for each unsafe or approximate notice, and one that counts the notes."""
    notes = [notice.code for notice in notices if notice.level == "note"]
    for notice in notices:
        if notice.level != "note":
            print(f"warning: {printable(notice.labelled)}", file=sys.stderr)
    if notes:
        count = "1 note" if len(notes) == 1 else f"{len(notes)} notes"
        print(f"{count}, given in full by --json: {printable(', '.join(notes))}", file=sys.stderr)


def with_display(settings: list[str] | None, system: str) -> list[str]:
    """A case's settings, with --display us carried on into its report."""
    return [*(settings or ()), *(["export.display=us"] if system == "us" else [])]


def print_table(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading, numeric in zip(headings, numeric_columns(headings, rows), strict=True):
        table.add_column(printable(heading), justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    console = Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 200)
    console.print(printable(title), style="bold")
    console.print(table, "")


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


@contextmanager
def progress() -> Iterator[Callable[[str, float], None]]:
    """Yield a callback that takes a task's name and the fraction done.

    A terminal gets bars; a log gets a line at each quarter.
    """
    if not sys.stderr.isatty():
        quarters: dict[str, int] = {}

        def log(task: str, fraction: float) -> None:
            if int(4 * fraction) > quarters.get(task, -1):
                quarters[task] = int(4 * fraction)
                print(f"{printable(task)}: {fraction:.0%}", file=sys.stderr, flush=True)

        yield log
        return

    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress, TaskID

    tasks: dict[str, TaskID] = {}
    with Progress(console=Console(stderr=True), transient=True) as bars:

        def update(task: str, fraction: float) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(escape(printable(task)), total=1.0)
            bars.update(tasks[task], completed=fraction)

        yield update
