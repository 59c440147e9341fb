"""`sweep`: from a case and the keys to vary, to a load database."""

import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.api.run import run
from blast2fe.case.read import CaseLike, Settings, read_case
from blast2fe.errors import InputError
from blast2fe.files import output_folder
from blast2fe.findings import Findings, Item, Step, notice_fields
from blast2fe.notices import Notice, stop_if_unsafe
from blast2fe.study import database, store
from blast2fe.study.batch import batch_size
from blast2fe.study.job import OK, Job, choose_use
from blast2fe.study.plan import Plan, Vary, make_plan
from blast2fe.study.single import require_solver
from blast2fe.study.slurm import write_slurm
from blast2fe.study.sweep import Tally, check_size, result_kinds, run_sweep, stored_tables
from blast2fe.study.sweep_plots import MOST_PLOTS, Slices
from blast2fe.study.workers import Workers

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

_DATABASE = "database"


@dataclass
class Sweep(Findings):
    """A sweep's summary, from `sweep`."""

    folder: Path = Path()

    cases = Item[int]("How many cases it has.")
    ok = Item[int]("How many of them have a result.")
    resumed = Item[int]("How many were kept from an earlier run.")
    statuses = Item[dict[str, int]]("The number of cases with each status.")
    columns = Item[list[str]]("The database's results.")

    @cached_property
    def frame(self) -> "pd.DataFrame":
        """The database, as `read_sweep` gives it. It is read when it is first used."""
        return read_sweep(self.folder)


def sweep(
    case: CaseLike,
    vary: Vary = (),
    output: str | PathLike[str] | None = None,
    settings: Settings = (),
    *,
    cases: str | PathLike[str] | None = None,
    using: str | None = None,
    results: Sequence[str] = (),
    working: bool = False,
    decks: bool = False,
    templates: str | PathLike[str] | None = None,
    report: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    max_cases: int | None = None,
    progress: Callable[[str, float], None] | None = None,
    strict: bool = False,
) -> Sweep:
    """Work a case out for every combination of some keys' values, into a database.

    Parameters
    ----------
    case : path, dict or Case
        As `read_case` takes it.
    vary : dict or list of str
        Each key's values, as numbers in SI or as text: `{"blast.charge": "200:800:100 lb"}`.
    output : path
        The folder. An unfinished sweep in it is resumed. Without it, only the result's `frame` is kept.
    settings : dict or list of str
        Keys of the case to change, as `read_case` takes them.
    cases : path
        A table with a row for each case and a column for each key. It combines with `vary`.
    using : str
        "loads", "response" or a solver that blast2fe runs. By default the response, if the case has one.
    results : list of str
        The columns to keep, such as "front.peak". By default all.
    working : bool
        Whether to keep each surface's intermediate values too.
    decks : bool
        Whether to write each case's decks, with Slurm scripts that run them.
    templates : path
        A folder laid out like templates/, whose files replace blast2fe's own.
    report : bool
        Whether to write report.html and its plots.
    jobs : int
        Worker processes. By default every core.
    scheduler : str
        The address of a Dask cluster to run on.
    max_cases : int
        Allow a sweep larger than the usual limit.
    progress : callable
        Called with a task's name and the fraction of it that is done.
    strict : bool
        Raise `UnsafeError` at an unsafe notice, and write nothing.

    Returns
    -------
    Sweep

    Examples
    --------
    >>> import blast2fe
    >>> found = blast2fe.sweep(blast2fe.init().files[0], {"blast.standoff": [40, 60, 80]}, jobs=1)
    >>> found.ok, found.frame["front.peak"].is_monotonic_decreasing
    (3, True)
    """
    case = read_case(case, settings)
    plan, workers = make_plan(case, vary, Path(cases) if cases else None), Workers(jobs, scheduler)
    wanted = tuple(dict.fromkeys([results] if isinstance(results, str) else results))
    job = Job(case.origin, choose_use(case, using), wanted, working)
    if decks and not output:
        raise InputError("decks need a folder; give `output`")
    overrides = Path(templates) if templates else None
    job = with_decks(job, Path(output or ""), overrides) if decks else job
    check_size(job, plan.keys, plan.size, max_cases)
    require_solver(job.using)
    if wanted:
        result_kinds(job, plan)
    if output:
        return write_sweep(job, plan, Path(output), workers, overrides, report, progress, strict=strict)
    with tempfile.TemporaryDirectory(prefix="blast2fe-") as scratch:
        found = write_sweep(job, plan, Path(scratch), workers, overrides, False, progress, strict=strict)
        found.frame = read_sweep(scratch)
    found.data["output"] = None
    return found


def read_sweep(folder: str | PathLike[str]) -> "pd.DataFrame":
    """A finished sweep's database.

    Parameters
    ----------
    folder : path
        The sweep's folder, or its database.parquet.

    Returns
    -------
    pandas.DataFrame
        In SI, and indexed by case. `attrs["units"]` has each column's unit.

    Examples
    --------
    >>> import blast2fe
    >>> _ = blast2fe.sweep(blast2fe.init().files[0], {"blast.standoff": [40, 60]}, "out", report=False)
    >>> blast2fe.read_sweep("out").attrs["units"]["front.peak"]
    'Pa'
    """
    path = Path(folder)
    return database.read_database(path / f"{_DATABASE}.parquet" if path.is_dir() else path)


def with_decks(job: Job, folder: Path, templates: Path | None) -> Job:
    """Paths are made absolute, since a cluster's workers start in other folders."""
    if templates and not templates.is_dir():
        raise InputError(f"{templates}: is not a folder; give one that is laid out like templates/")
    write = partial(run, templates=templates and templates.absolute(), report=False)
    return replace(job, run=write, folder=folder.absolute())


def write_sweep(
    job: Job,
    plan: Plan,
    folder: Path,
    workers: Workers,
    templates: Path | None,
    report: bool,
    progress: Callable[[str, float], None] | None,
    extras: Callable[[Path], None] | None = None,
    strict: bool = False,
) -> Sweep:
    """Run or resume a sweep. `extras` may add files to its folder."""
    identity = store.identity_of(job, plan, batch_size(job, plan.keys), templates)
    stop_if_unsafe(plan.warnings, strict)
    with store.undone_if_unsafe(folder), workers, store.opened(folder, identity) as batches:
        resumed = run_sweep(
            job, plan, batches, workers, partial(progress or (lambda *_: None), "cases"), strict
        )
        tables = partial(stored_tables, job, plan, batches)
        found = _summary(job, plan, folder, resumed, tables)
        stop_if_unsafe(found.warnings, strict)
        if report and len(found.plots) > MOST_PLOTS:
            left_out = f"The report has the first {MOST_PLOTS} of {len(found.plots)} plots"
            found.warnings.append(Notice("plots-left-out", f"{left_out}; choose others with --result."))
        with output_folder(folder, store.CONTENT) as staging:
            about = {"inputs": job.base.inputs(), **notice_fields(found.warnings)}
            database.write_database(staging.path / _DATABASE, tables, about)
            if job.run:
                written = (t["decks"].drop_null().to_pylist() for t in tables() if "decks" in t.schema.names)
                cases = (case for part in written for case in part)
                found.data["slurm"] = write_slurm(folder, cases, staging.path, templates)
            if report:
                _report(job, found, staging.path)
            if extras:
                extras(staging.path)
            staging.manifest |= {"cases": plan.size, "statuses": found.data["statuses"], **about}
    return found


def _summary(
    job: Job, plan: Plan, folder: Path, resumed: int, tables: Callable[[], Iterable["pa.Table"]]
) -> Sweep:
    tally = Tally()
    slices = Slices(plan, tally.counting(tables()))
    steps = [
        Step("cases", plan.size, "text", " × ".join(map(str, plan.shape))),
        Step("ok", tally.statuses[OK], "text", f"using {job.using}"),
        Step("resumed", resumed, "text", "kept from an earlier run"),
    ]
    warnings = [*plan.warnings, *tally.notices("cases")]
    if tally.unresolved:
        warnings.append(
            Notice(
                "cases-without-result",
                f"{tally.unresolved:,} of {plan.size:,} cases have no result; each row has its reason.",
            )
        )
    data = {"output": str(folder), "format": database.FORMAT, "columns": list(slices.kinds), **tally.data()}
    summary, plots = [slices.first_cases(), *tally.tables("cases")], slices.plots(job.base.export.display)
    return Sweep("Sweep", steps, summary, plots, warnings, data, folder)


def _report(job: Job, found: Sweep, folder: Path) -> None:
    from blast2fe.report.page import write_findings_report

    case = job.base
    # The report must not depend on whether the sweep was interrupted.
    shown = replace(found, steps=found.steps[:2], plots=found.plots[:MOST_PLOTS])
    title = f"{case.title}: sweep" if case.title else "Sweep"
    write_findings_report(folder, title, shown, case.inputs(), case.export.display)
