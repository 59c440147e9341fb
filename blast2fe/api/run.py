"""`run`: from a case to a folder of curves, meshes, decks and a report."""

import os
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

from blast2fe.case.read import CaseLike, Settings, naming_case_file, read_case
from blast2fe.case.schema import Case
from blast2fe.charts import recording
from blast2fe.errors import InputError, SolverError
from blast2fe.files import output_folder
from blast2fe.findings import Findings, Table, notice_fields
from blast2fe.loads.summary import summary_table
from blast2fe.notices import Notice, stop_if_unsafe
from blast2fe.solvers import DeckOptions
from blast2fe.solvers.audit import audit
from blast2fe.structures.member.findings import without_diagrams
from blast2fe.workflow import cases, outputs
from blast2fe.workflow.flow import flow_loads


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
) -> Findings:
    """Write everything into the folder `output`, whole or not at all.

    With `results`, a flow solution's gauge histories take the place of the case's own loads.
    `announce` is given a gas-dynamic model's size and cost before anything is written.
    """
    case = read_case(case, settings)
    with recording() as readings:
        loads = flow_loads(case, Path(results)) if results else cases.loads(case)
    stop_if_unsafe(loads.warnings, strict)
    models = cases.models(case, loads)
    gas, cost = cases.gas_models(case, loads, models) if case.gas and not results else ({}, None)
    if cost and announce:
        announce(cost)
    # The response's notices hold for the structure, so they count with or without a report.
    with nullcontext() if report else without_diagrams():
        response = [] if results else _response(case)
    options = outputs.deck_options(case, loads, Path(templates) if templates else None)
    options = replace(options, warnings=[*options.warnings, *(w for part in response for w in part.warnings)])
    with output_folder(Path(output)) as staging:
        outputs.write_curves(loads, staging.path / "loads")
        outputs.write_meshes(models, options, staging.path / "mesh")
        decks = outputs.write_models(
            case, models, options, staging.path, progress and partial(progress, "decks")
        )
        outputs.write_gas_models(case.gas.solvers if case.gas else (), gas, options, staging.path, decks)
        if decks.refusals and not decks.entries:
            with naming_case_file(case.origin):
                raise InputError(f"export.solvers: {'; '.join(decks.refusals)}")
        checked = _audited(staging.path, decks, options)
        further = [*response, *([cost] if cost else []), checked]
        warnings = [*loads.warnings, *decks.refusals, *decks.warnings]
        warnings = list(dict.fromkeys([*warnings, *(w for part in further for w in part.warnings)]))
        stop_if_unsafe(warnings, strict)
        if report:
            from blast2fe.report.run_report import write_run_report

            write_run_report(
                staging.path, case, loads, readings, models, gas, further, warnings, options.templates
            )
        staging.manifest |= {"kind": case.kind, "units": options.units.name, "inputs": case.inputs()}
        staging.manifest |= {"decks": decks.entries, **notice_fields(warnings)}
    rows = [(deck["folder"], deck["model"], deck["analysis"]) for deck in decks.entries]
    tables = [
        summary_table(loads),
        Table(f"Written to {output}", [(n, "text") for n in ("folder", "model", "analysis")], rows),
    ]
    data = {"output": str(output), **staging.manifest, **({"gas": cost.to_dict()} if cost else {})}
    return Findings("Run", tables=[table for table in tables if table.rows], warnings=warnings, data=data)


def _audited(folder: Path, decks: outputs.Decks, options: DeckOptions) -> Findings:
    checked = audit(folder, decks.entries, options.units)
    checked.warnings = [w.reworded(w.replace(f"{folder}{os.sep}", "")) for w in checked.warnings]
    # A user's own template may change the loads on purpose, and earns only the warning.
    if checked.warnings and not options.templates:
        raise SolverError(
            f"a deck does not carry the computed loads, so nothing was written: {checked.warnings[0]}; "
            "please report this, and meanwhile leave that solver out of export.solvers"
        )
    return checked


def _response(case: Case) -> list[Findings]:
    """The quick response, where the case has one. The decks do not depend on it."""
    try:
        return [cases.respond(case)] if cases.has_response(case) else []
    except InputError as error:
        return [
            Findings(warnings=[Notice("no-quick-response", f"The report has no quick response: {error}")])
        ]
