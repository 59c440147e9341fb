"""A case's loads, models, response and comparison, whatever its kind of structure."""

from blast2fe.case.read import naming_case_file
from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Dynamic, Model
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice
from blast2fe.solvers.results import SolverResults
from blast2fe.structures.table import STRUCTURES

MAX_TIME_STEPS = 1_000_000


def loads(case: Case) -> LoadSet:
    with naming_case_file(case.origin):
        found = STRUCTURES[case.kind].loads(case)
    found.warnings[:0] = case.origin.warnings
    return found


def models(case: Case, load_set: LoadSet) -> dict[str, Model]:
    """The finite-element models by name, the main one first."""
    with naming_case_file(case.origin):
        found = STRUCTURES[case.kind].models(case, load_set)
        for model in found.values():
            _check_timing(case, model)
    return found


def respond(case: Case, diagrams: bool = True, loads: LoadSet | None = None) -> Findings:
    with naming_case_file(case.origin):
        found = STRUCTURES[case.kind].respond(case, diagrams, loads)
    found.warnings[:0] = case.origin.warnings
    return found


def compare(case: Case) -> Findings:
    with naming_case_file(case.origin):
        found = STRUCTURES[case.kind].compare(case)
    found.warnings[:0] = case.origin.warnings
    return found


def judge(case: Case, results: SolverResults, solver: str) -> Findings:
    with naming_case_file(case.origin):
        return STRUCTURES[case.kind].judge(case, results, solver)


def has_response(case: Case) -> bool:
    return STRUCTURES[case.kind].has_response


def gas_models(
    case: Case, load_set: LoadSet, structures: dict[str, Model]
) -> tuple[dict[str, GasModel], Findings]:
    """The gas-dynamic models round the main structure, and their size and cost."""
    from blast2fe.structures import gas

    with naming_case_file(case.origin):
        found = gas.gas_models(case, load_set, next(iter(structures.values()), None))
    return found, gas.estimate(found)


def _check_timing(case: Case, model: Model) -> None:
    """Refuse or flag an end time or a time step of the user's that loses load."""
    analysis = model.analysis
    curves = [*(load.curve for load in model.pressures), *(load.curve for load in model.forces)]
    pulses = [curve for curve in curves if curve.peak > 0]
    if not isinstance(analysis, Dynamic) or not pulses:
        return
    first, strongest = min(curve.arrival for curve in pulses), max(pulses, key=lambda curve: curve.peak)
    if analysis.end_time <= first:
        raise InputError(f"analysis.end_time: the load only arrives at {first * 1e3:.4g} ms; make it later")
    if (analysis.end_time - first) / analysis.time_step > MAX_TIME_STEPS:
        raise InputError(
            f"analysis.time_step: the run would take over {MAX_TIME_STEPS:,} steps; make it longer"
        )
    if case.analysis.end_time and any(
        c.positive().impulse_until(analysis.end_time) < 0.99 * c.impulse for c in pulses
    ):
        model.warnings = [
            *model.warnings,
            Notice(
                "end-time-cuts-load", "analysis.end_time stops the run before the positive phase is over."
            ),
        ]
    if case.analysis.time_step and analysis.time_step > strongest.duration / 10:
        model.warnings = [
            *model.warnings,
            Notice(
                "time-step-too-long",
                "analysis.time_step is over a tenth of the main pulse, too coarse to follow it.",
            ),
        ]
