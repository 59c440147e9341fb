"""`reliability`: the probability that a case with random inputs exceeds its limit."""

import json
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np
import pyarrow as pa

from blast2fe.api.results import ReliabilityResult
from blast2fe.api.sweep import with_decks, write_sweep
from blast2fe.arrays import Floats
from blast2fe.case.read import CaseLike, Settings, naming_case_file, read_case
from blast2fe.case.sections.reliability import ReliabilitySection, external_solvers
from blast2fe.errors import InputError
from blast2fe.files import output_folder, write_text
from blast2fe.findings import Findings, Step, notice_fields
from blast2fe.notices import stop_if_unsafe
from blast2fe.study import database, external, sampling
from blast2fe.study.batch import answer_base
from blast2fe.study.job import Job, Result
from blast2fe.study.limit_state import LIMIT, Evaluator, LimitState, limit_state
from blast2fe.study.plan import Plan
from blast2fe.study.reliability import add_fragility, fragility_values, reliability_findings
from blast2fe.study.scatter import add_scatter, surface_of
from blast2fe.study.sweep import check_size
from blast2fe.study.workers import Workers

Progress = Callable[[str, float], None]

_DECKS = "decks"
_ROWS_AT_ONCE = 100_000


def reliability(
    case: CaseLike,
    output: str | PathLike[str] | None = None,
    settings: Settings = (),
    *,
    results: str | PathLike[str] | None = None,
    templates: str | PathLike[str] | None = None,
    report: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    max_cases: int | None = None,
    progress: Progress | None = None,
    strict: bool = False,
) -> ReliabilityResult:
    """The probability that a case with random inputs exceeds its limit, as its [reliability] describes.

    The sampling methods and their sources are in docs/methods/reliability.md.

    Parameters
    ----------
    case : path, dict or Case
        As `read_case` takes it.
    output : path
        A folder for the samples and a report.
    settings : dict or list of str
        Keys of the case to change, as `read_case` takes them.
    results : path
        For a solver that you run yourself, the table of its results. Without it, the decks are written.
    templates : path
        A folder laid out like templates/, whose files replace blast2fe's own.
    report : bool
        Whether to write report.html and its plots.
    jobs : int
        Worker processes. By default every core.
    scheduler : str
        The address of a Dask cluster to run on.
    max_cases : int
        Allow a study larger than the usual limit.
    progress : callable
        Called with a task's name and the fraction of it that is done.
    strict : bool
        Raise `UnsafeError` at an unsafe notice, and write nothing.

    Returns
    -------
    ReliabilityResult

    Examples
    --------
    >>> import blast2fe
    >>> case = blast2fe.init("reliability-wall").files[0]
    >>> few = {"reliability.samples": 200, "reliability.fragility": []}
    >>> found = blast2fe.reliability(case, settings=few, jobs=1)
    >>> found.probability_low <= found.probability <= found.probability_high
    True
    """
    case = read_case(case, settings)
    state, study, progress = limit_state(case), case.reliability, progress or (lambda task, done: None)
    assert study
    workers, surface = Workers(jobs, scheduler), surface_of(state.job, study.surface)
    if study.is_external and not results:
        overrides = Path(templates) if templates else None
        written = _write_decks(state, study, output, overrides, workers, max_cases, progress, strict)
        return ReliabilityResult.of(written)
    with naming_case_file(case.origin):
        _check(state, study, bool(results), max_cases)
    with workers, output_folder(Path(output), "reliability study") if output else nullcontext() as staging:
        evaluator = Evaluator(state, workers, study.unresolved)
        found = (
            _from_table(evaluator, study, Path(results)) if results else _sampled(evaluator, study, progress)
        )
        assert evaluator.first
        if surface:
            add_scatter(found, state, evaluator.first.u, surface, workers)
        for curve in study.fragility:
            add_fragility(found, study, curve, evaluator, partial(progress, f"fragility against {curve.key}"))
        stop_if_unsafe(found.warnings, strict)
        if staging:
            _write(staging.path, evaluator, found, report)
            staging.manifest["inputs"] = case.inputs()
    return ReliabilityResult.of(found)


def _check(state: LimitState, study: ReliabilitySection, has_table: bool, most: int | None) -> None:
    if has_table and not study.is_external:
        names = " or ".join(f'"{name}"' for name in external_solvers())
        raise InputError(f"--results is for reliability.using = {names}; set that, or remove it")
    keys = [variable.key for variable in state.variables if variable.key.name != LIMIT]
    if keys and not has_table:
        check_size(state.job, keys, study.samples, most)
    for curve in study.fragility:
        key, values = fragility_values(state, curve)
        varied = keys if key.name == LIMIT else [*keys, key]
        check_size(state.job, varied, len(values) * (curve.samples or study.samples), most)


def _sampled(evaluator: Evaluator, study: ReliabilitySection, progress: Progress) -> Findings:
    done = 0

    def count(samples: int) -> None:
        nonlocal done
        level, rest = divmod(done + samples - 1, study.samples)
        progress(f"samples, round {level + 1}" if level else "samples", (rest + 1) / study.samples)
        done += samples

    evaluator.on_samples, size = count, len(evaluator.state.variables)
    estimate = sampling.estimate(study.method, evaluator, size, study.samples, study.seed, study.confidence)
    if evaluator.tally.unresolved == evaluator.tally.statuses.total():
        reason = evaluator.tally.data()["reasons"][0]["reason"]
        raise InputError(f"{evaluator.state.job.origin.name}: no sample has a result: {reason}")
    return reliability_findings(study, evaluator, estimate)


def _drawn(state: LimitState, study: ReliabilitySection) -> Floats:
    return sampling.draw(study.method, study.samples, len(state.variables), np.random.default_rng(study.seed))


def _from_table(evaluator: Evaluator, study: ReliabilitySection, path: Path) -> Findings:
    state = evaluator.state
    u = _drawn(state, study)
    answers, warnings = external.read_results(path, state.inputs(u)[0], state.result, len(u))
    estimate = sampling.counted(u, evaluator.margin(u, answers), study.confidence)
    # The decks' loads are those of the case, so its notices hold for them.
    own = answer_base(replace(state.job, using="loads", wanted=())).warnings
    estimate.warnings += [*warnings, *(notice.about("In the case as it stands") for notice in own)]
    return reliability_findings(study, evaluator, estimate)


def _write_decks(
    state: LimitState,
    study: ReliabilitySection,
    output: str | PathLike[str] | None,
    templates: Path | None,
    workers: Workers,
    most: int | None,
    progress: Progress,
    strict: bool,
) -> Findings:
    """A sweep over the samples, so that it resumes like any other."""
    if not output:
        raise InputError(f"the samples' {study.using} decks need a folder; give one with -o")
    inputs, folder = state.inputs(_drawn(state, study))[0], Path(output) / _DECKS
    if not inputs:
        raise InputError("only the limit is random, so every deck would be the same; add another variable")
    case = read_case(state.job.base, {"export.solvers": [study.using]})
    job = with_decks(Job(case.origin), folder, templates)
    check_size(job, list(inputs), study.samples, most)
    template = partial(external.write_template, inputs=inputs, result=state.result)
    found = write_sweep(job, Plan([inputs]), folder, workers, templates, False, progress, template, strict)
    advice = f"run them, fill in a copy of {folder / external.TEMPLATE}, and give it with --results"
    steps = [*found.steps, Step("next", f"the decks are in {folder}", "text", advice)]
    return replace(found, title="Samples", steps=steps, tables=found.tables[1:], plots=[])


def _write(folder: Path, evaluator: Evaluator, found: Findings, report: bool) -> None:
    state, first, case = evaluator.state, evaluator.first, evaluator.state.job.base
    assert first

    def table(start: int) -> pa.Table:
        rows = slice(start, start + _ROWS_AT_ONCE)
        (inputs, limit), answers = state.inputs(first.u[rows]), first.answers
        effect = answers.numbers(state.result.name)[rows]
        columns = {state.result.name: effect, LIMIT: limit, "margin": limit - effect}
        results = {name: Result(values, state.result.kind) for name, values in columns.items()}
        return database.as_table(inputs, answers.part(rows, results), start)

    starts = range(0, len(first.u), _ROWS_AT_ONCE)
    about = {"inputs": case.inputs(), **notice_fields(found.warnings)}
    database.write_database(folder / "samples", lambda: map(table, starts), about)
    write_text(folder / "reliability.json", json.dumps(found.to_dict(), indent=1) + "\n")
    if report:
        from blast2fe.report.page import write_findings_report

        title = f"{case.title}: reliability" if case.title else "Reliability"
        write_findings_report(folder, title, found, case.inputs(), case.export.display)
