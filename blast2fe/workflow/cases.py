"""A case's loads, models, response and comparison, whatever its kind of structure."""

from pathlib import Path

from blast2fe.case.read import naming_case_file
from blast2fe.case.schema import Case
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Model
from blast2fe.model.gas import GasModel
from blast2fe.model.timing import timing_notices
from blast2fe.solvers.results import SolverResults
from blast2fe.structures.table import STRUCTURES


def loads(case: Case, results: Path | None = None) -> LoadSet:
    """With `results`, a flow solution's gauges take the place of the case's own loads."""
    if results:
        from blast2fe.workflow.flow import flow_loads

        return flow_loads(case, results)
    with naming_case_file(case.origin):
        found = STRUCTURES[case.kind].loads(case)
    found.warnings[:0] = case.origin.warnings
    return found


def models(case: Case, load_set: LoadSet) -> dict[str, Model]:
    """The finite-element models by name, the main one first."""
    with naming_case_file(case.origin):
        found = STRUCTURES[case.kind].models(case, load_set)
        for model in found.values():
            given = case.analysis
            timing = timing_notices(model, end_time=bool(given.end_time), time_step=bool(given.time_step))
            model.warnings = [*model.warnings, *timing]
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
