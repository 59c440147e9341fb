"""The verbs that every case answers to, whatever its kind of structure."""

from importlib import import_module
from pathlib import Path
from types import ModuleType

from blast2fe.case.read import naming_case_file
from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Dynamic, Model
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice

MAX_TIME_STEPS = 1_000_000


def loads(case: Case) -> LoadSet:
    with naming_case_file(case.origin):
        found: LoadSet = _kind(case).loads(case)
    found.warnings[:0] = case.origin.warnings
    return found


def models(case: Case, load_set: LoadSet) -> dict[str, Model]:
    """The finite-element models by name, the main one first."""
    with naming_case_file(case.origin):
        found: dict[str, Model] = _kind(case).models(case, load_set)
        for model in found.values():
            _check_timing(case, model)
    return found


def respond(case: Case) -> Findings:
    return _optional(case, "respond", "is for a [member], a [buried] roof or a [tower]")


def compare(case: Case, results: Path | None = None) -> Findings:
    """The methods side by side; with `results`, beside a flow solution too."""
    if results is None:
        return _optional(
            case, "compare", "is for a [building], a [buried] structure or a [tower] on a [foundation]"
        )
    from blast2fe.workflow.flow import compare_results

    return compare_results(case, results)


def flow_loads(case: Case, results: Path) -> LoadSet:
    from blast2fe.workflow import flow

    return flow.flow_loads(case, results)


def gas_models(
    case: Case, load_set: LoadSet, structures: dict[str, Model]
) -> tuple[dict[str, GasModel], Findings]:
    """The gas-dynamic models round the main structure, and their size and cost."""
    from blast2fe.structures import gas

    with naming_case_file(case.origin):
        found = gas.gas_models(case, load_set, next(iter(structures.values()), None))
    return found, gas.estimate(found)


def offers(case: Case, verb: str) -> bool:
    return hasattr(_kind(case), verb)


def _kind(case: Case) -> ModuleType:
    return import_module(f"blast2fe.structures.{case.kind.replace('impactor', 'impact')}.kind")


def _optional(case: Case, verb: str, complaint: str) -> Findings:
    with naming_case_file(case.origin):
        if not offers(case, verb):
            raise InputError(f"`{verb}` {complaint}; describe one of those")
        found: Findings = getattr(_kind(case), verb)(case)
    found.warnings[:0] = case.origin.warnings
    return found


def _check_timing(case: Case, model: Model) -> None:
    """A time that the user chose must not lose the load without a word."""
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
