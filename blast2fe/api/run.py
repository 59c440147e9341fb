"""`run`: from a case to a folder of curves, meshes, decks and a report."""

from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path

from blast2fe.api.results import RunResult
from blast2fe.case.read import CaseLike, Settings, read_case
from blast2fe.files import output_folder
from blast2fe.findings import Findings, Step, Table, notice_fields
from blast2fe.loads.summary import summary_table
from blast2fe.notices import stop_if_unsafe
from blast2fe.workflow.options import QuantityLike, time_window
from blast2fe.workflow.run import build, write


def run(
    case: CaseLike,
    output: str | PathLike[str],
    settings: Settings = (),
    *,
    templates: str | PathLike[str] | None = None,
    results: str | PathLike[str] | None = None,
    report: bool = True,
    progress: Callable[[str, float], None] | None = None,
    announce: Callable[[Findings], None] | None = None,
    strict: bool = False,
    start_at_arrival: bool = False,
    end_time: QuantityLike | None = None,
) -> RunResult:
    """Write a case's curves, mesh, decks and report into a folder, whole or not at all.

    Each deck is read back, and its impulses are checked against those of the computed loads.

    Parameters
    ----------
    case : path, dict or Case
        As `read_case` takes it.
    output : path
        The folder. Only files that an earlier run wrote, and that are unchanged, are replaced.
    settings : dict or list of str
        Keys of the case to change, as `read_case` takes them.
    templates : path
        A folder laid out like templates/, whose files replace blast2fe's own.
    results : path
        A flow solution, whose gauge histories take the place of the case's own loads.
    report : bool
        Whether to write report.html and its plots.
    progress : callable
        Called with a task's name and the fraction of it that is done.
    announce : callable
        Given a gas-dynamic model's size and cost, as `Findings`, before anything is written.
    strict : bool
        Raise `UnsafeError` at an unsafe notice, and write nothing.
    start_at_arrival : bool
        Make the first arrival time zero in the curves and the structural decks, and end each analysis that
        much sooner. The result's `time_shift` is what was taken off.
    end_time : float or str
        Cut the loads off at this time (s), counted after any shift. `analysis.end_time` ends the run itself.

    Returns
    -------
    RunResult

    Examples
    --------
    >>> import blast2fe
    >>> case = {
    ...     "plane_wave": {"peak": 30e3, "duration": 0.25},
    ...     "building": {"length": 12, "width": 8, "height": 4},
    ...     "export": {"solvers": ["lsdyna"], "units": "mm-t-s"},
    ... }
    >>> [deck["folder"] for deck in blast2fe.run(case, "out", report=False).decks]
    ['lsdyna']
    """
    case, overrides = read_case(case, settings), Path(templates) if templates else None
    built = build(
        case, Path(results) if results else None, report, strict, time_window(start_at_arrival, end_time)
    )
    if built.cost and announce:
        announce(built.cost)
    with output_folder(Path(output)) as staging:
        written = write(built, staging.path, overrides, progress and partial(progress, "decks"))
        notices, decks = written.notices, written.decks.entries
        stop_if_unsafe(notices, strict)
        if report:
            from blast2fe.report.run_report import write_run_report

            parts = built.loads, built.readings, built.timed.models, built.gas
            write_run_report(staging.path, case, *parts, written.further, notices, overrides)
        staging.manifest |= {"kind": case.kind, "units": case.export.units, "inputs": case.inputs()}
        staging.manifest |= {"decks": decks, "time_shift": built.timed.shift, **notice_fields(notices)}
    rows = [(deck["folder"], deck["model"], deck["analysis"]) for deck in decks]
    tables = [
        summary_table(built.timed.loads),
        Table(f"Written to {output}", [(n, "text") for n in ("folder", "model", "analysis")], rows),
    ]
    data = {"output": str(output), **staging.manifest}
    data |= {"gas": built.cost.to_dict()} if built.cost else {}
    steps = (
        [Step("time_shift", built.timed.shift, "time", "taken off every time")] if built.timed.shift else []
    )
    return RunResult("Run", steps, [table for table in tables if table.rows], warnings=notices, data=data)
