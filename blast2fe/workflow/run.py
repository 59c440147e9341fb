"""The work of `run`: a case's loads and models, and then the files that hold them."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from blast2fe.case.read import naming_case_file
from blast2fe.case.schema import Case
from blast2fe.charts import ChartReading, recording
from blast2fe.errors import InputError, SolverError
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.loads.window import TimeWindow
from blast2fe.model.gas import GasModel
from blast2fe.notices import Notice, stop_if_unsafe
from blast2fe.solvers import DeckOptions
from blast2fe.solvers.audit import audit
from blast2fe.workflow import cases, outputs
from blast2fe.workflow.run_window import WindowedCase, windowed_case


@dataclass(frozen=True)
class BuiltCase:
    """All that is worked out before anything is written."""

    case: Case
    loads: LoadSet
    readings: list[ChartReading]
    timed: WindowedCase  # the curves and the models, as they are written
    gas: dict[str, GasModel]
    cost: Findings | None  # of the gas-dynamic models
    response: Findings | None


@dataclass(frozen=True)
class WrittenCase:
    decks: outputs.Decks
    further: list[Findings]  # what a report shows after the loads
    notices: list[Notice]


def build(case: Case, results: Path | None, diagrams: bool, strict: bool, window: TimeWindow) -> BuiltCase:
    """With `results`, a flow solution's gauges take the place of the case's own loads."""
    with recording() as readings:
        loads = cases.loads(case, results)
    stop_if_unsafe(loads.warnings, strict)
    models = cases.models(case, loads)
    gas, cost = cases.gas_models(case, loads, models) if case.gas and not results else ({}, None)
    # The response's notices hold for the structure, so they count with or without a report.
    response = None if results else _response(case, loads, diagrams)
    timed = windowed_case(loads, models, window)
    if gas and window != TimeWindow():
        text = "The gas-dynamic models make their own wave, and are neither shifted nor cut."
        timed.warnings.append(Notice("gas-keeps-its-clock", text))
    return BuiltCase(case, loads, readings, timed, gas, cost, response)


def write(
    built: BuiltCase, folder: Path, templates: Path | None, progress: Callable[[float], None] | None
) -> WrittenCase:
    """Write the curves, the meshes and the decks, and read the decks back."""
    case, loads, timed = built.case, built.loads, built.timed
    options = outputs.deck_options(case, loads, templates)
    if built.response:
        options = replace(options, warnings=[*options.warnings, *built.response.warnings])
    outputs.write_curves(timed.loads, folder / "loads")
    outputs.write_meshes(timed.models, options, folder / "mesh")
    noted = replace(options, warnings=[*options.warnings, *timed.warnings])
    decks = outputs.write_models(case, timed.models, noted, folder, progress)
    outputs.write_gas_models(case.gas.solvers if case.gas else (), built.gas, options, folder, decks)
    if decks.refusals and not decks.entries:
        with naming_case_file(case.origin):
            raise InputError(f"export.solvers: {'; '.join(decks.refusals)}")
    checked = audited(folder, decks, options, "leave that solver out of export.solvers")
    further = [part for part in (built.response, built.cost, checked) if part]
    notices = [*loads.warnings, *timed.warnings, *decks.refusals, *decks.warnings]
    notices += [notice for part in further for notice in part.warnings]
    return WrittenCase(decks, further, list(dict.fromkeys(notices)))


def audited(folder: Path, decks: outputs.Decks, options: DeckOptions, cure: str) -> Findings:
    """Read the decks back, and refuse any that does not carry its loads."""
    checked = audit(folder, decks.entries, options.units)
    checked.warnings = [w.reworded(w.replace(f"{folder}{os.sep}", "")) for w in checked.warnings]
    # A user's own template may change the loads on purpose, and earns only the notice.
    if checked.warnings and not options.templates:
        raise SolverError(
            f"a deck does not carry the computed loads, so nothing was written: {checked.warnings[0]}; "
            f"please report this to whoever keeps that solver's writer, and meanwhile {cure}"
        )
    return checked


def _response(case: Case, loads: LoadSet, diagrams: bool) -> Findings | None:
    """The quick response, where the case has one. The decks do not depend on it."""
    try:
        return cases.respond(case, diagrams, loads) if cases.has_response(case) else None
    except InputError as error:
        return Findings(warnings=[Notice("no-quick-response", f"The report has no quick response: {error}")])
