"""One case's results, worked out as `loads`, `respond` and `run` work them out."""

import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Real
from pathlib import Path

import numpy as np

from blast2fe.case.schema import Case
from blast2fe.errors import InputError, SolverError
from blast2fe.findings import Step
from blast2fe.loads.loadset import LoadSet
from blast2fe.meshing.grid import reusing_meshes
from blast2fe.model import Mesh
from blast2fe.notices import Notice
from blast2fe.solvers.table import SOLVERS
from blast2fe.study.job import BY_HAND, Job, Result
from blast2fe.units import unit_system
from blast2fe.workflow import cases

MEASURES = {
    "peak": "pressure",
    "impulse": "impulse",
    "arrival": "time",
    "duration": "time",
    "negative_peak": "pressure",
    "negative_impulse": "impulse",
}

_meshes: dict[bytes, Mesh] = {}
_one_mesher = threading.Lock()


@contextmanager
def meshing() -> Iterator[None]:
    """Reuse unchanged meshes within this process, and let one thread at a time use gmsh."""
    with _one_mesher, reusing_meshes(_meshes):
        yield


def results_of(job: Job, case: Case) -> tuple[dict[str, Result], list[Notice]]:
    """The results by name, and the warnings. Steps that no wanted result needs are left out."""
    results: dict[str, Result] = {}
    warnings: list[Notice] = []
    if job.using == "response":
        response = cases.respond(case, diagrams=False)
        results, warnings = step_results(response.steps), response.warnings
    if not (job.wanted and results.keys() >= set(job.wanted)):
        loads = cases.loads(case)
        if job.using not in BY_HAND:
            results, warnings = _solved(case, loads, job.using)
        results, warnings = _load_results(loads, job) | results, [*loads.warnings, *warnings]
    return kept(job, results), warnings


def kept(job: Job, results: dict[str, Result]) -> dict[str, Result]:
    if job.either_way and "rebound_deflection" in results:
        greater = np.maximum(results["peak_deflection"].value, results["rebound_deflection"].value)
        results = results | {"peak_deflection": Result(greater, "displacement")}
    if job.either_way and "permanent_deflection" in results:
        permanent = np.abs(results["permanent_deflection"].value)
        results = results | {"permanent_deflection": Result(permanent, "displacement")}
    return {name: results[name] for name in job.wanted if name in results} if job.wanted else results


def needs_working(job: Job) -> bool:
    return job.working or any("." in name and name.rpartition(".")[2] not in MEASURES for name in job.wanted)


def step_results(found: Iterable[Step], prefix: str = "", arrays: bool = False) -> dict[str, Result]:
    """The steps that are one number or one word; with `arrays`, one for each case."""
    results = {}
    for step in found:
        value = np.asarray(step.value)
        if value.ndim > arrays or step.value is None:
            continue
        if value.dtype.kind in "Ub" or step.kind == "text":
            results[prefix + step.name] = Result(value.astype(str).astype(object)[()], "text")
        elif value.ndim or isinstance(value.item(), Real):
            results[prefix + step.name] = Result(value[()], step.kind)
    return results


def _load_results(loads: LoadSet, job: Job) -> dict[str, Result]:
    results = step_results(loads.steps)
    for surface, load in loads.surfaces.items():
        if needs_working(job):
            results |= step_results(load.steps, f"{surface}.")
        results |= {f"{surface}.{name}": Result(getattr(load.curve, name), k) for name, k in MEASURES.items()}
    return results


def require_solver(using: str) -> None:
    if using not in BY_HAND and not SOLVERS[using].is_installed():
        raise SolverError(f"{using} is not installed; `blast2fe doctor` says how to install it")


def _solved(case: Case, loads: LoadSet, solver: str) -> tuple[dict[str, Result], list[Notice]]:
    """Run the main model, and take each probe's extreme."""
    from blast2fe.solvers import write_deck
    from blast2fe.workflow.outputs import deck_options

    # Some of a model's notices depend on the solver that it is for.
    case = case.model_copy(update={"export": case.export.model_copy(update={"solvers": [solver]})})
    with meshing():
        model = next(iter(cases.models(case, loads).values()), None)
    if model is None:
        raise InputError(f"there is no structure for {solver} to solve; add one, or use loads")
    with tempfile.TemporaryDirectory(prefix="blast2fe-") as folder:
        warnings = write_deck(solver, model, deck_options(case, loads), Path(folder))
        run = SOLVERS[solver].run(Path(folder), unit_system(case.export.units))
    peaks = {f"{probe}.displacement": run.peak_displacement(probe) for probe in run.displacement}
    results = {name: Result(peak, "displacement") for name, peak in peaks.items()}
    for probe, force in run.reaction.items():
        results[f"{probe}.reaction"] = Result(np.linalg.norm(force, axis=1).max(), "force")
    if len(run.periods):
        results["period"] = Result(run.periods[0], "period")
    if peaks:
        results["peak_deflection"] = Result(max(peaks.values()), "displacement")
    warnings = [*model.warnings, *warnings]
    if peaks:
        judged = cases.judge(case, run, solver)
        results, warnings = results | step_results(judged.steps), [*warnings, *judged.warnings]
    return results, warnings
