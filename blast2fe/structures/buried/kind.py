"""A box below ground, loaded through the soil."""

from dataclasses import replace

from blast2fe.case.schema import Case
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Model
from blast2fe.structures.buried.analysis import BuriedAnalysis, analyse
from blast2fe.structures.buried.block_model import block_model
from blast2fe.structures.buried.code_method import code_loads, comparison
from blast2fe.structures.buried.column_model import column_model
from blast2fe.structures.buried.loads import BuriedLoads, buried_loads
from blast2fe.structures.buried.roof import assess_roof, roof_response
from blast2fe.structures.buried.shelter_model import gauged_shelter, shelter_model
from blast2fe.structures.buried.verdicts import cross_checks
from blast2fe.structures.static import StaticLoads, static_models


def loads(case: Case) -> LoadSet:
    """The soil column's curves, and with `[static]` the code method's loads."""
    analysis = analyse(case)
    load_set = replace(buried_loads(analysis), case=case)
    if case.static:
        load_set.static = code_loads(case, analysis)
        load_set.static.add_to(load_set)
        load_set.warnings += cross_checks(case, analysis, load_set.static)
    return load_set


def models(case: Case, loads: LoadSet) -> dict[str, Model]:
    """The models that `buried.models` lists, and with `[static]` the static ones."""
    analysis = _analysis(case, loads)
    if loads.is_gauged:
        return {"shelter": gauged_shelter(case, analysis, loads)}
    builders = {"shelter": shelter_model, "column": column_model, "block": block_model}
    found: dict[str, Model] = {level: builders[level](case, analysis) for level in analysis.buried.models}
    if static := _static(case, analysis, loads):
        shelter = found.get("shelter") or shelter_model(case, analysis)
        walls = tuple(name for name in shelter.mesh.surfaces if name.startswith("wall"))
        panels = [
            replace(panel, surfaces=walls) if panel.name == "wall" else panel for panel in static.panels
        ]
        found |= static_models(shelter, replace(static, panels=panels))
    return found


def compare(case: Case) -> Findings:
    """The code method beside the soil column."""
    analysis = analyse(case)
    static = code_loads(case, analysis)
    findings = comparison(case, analysis, static)
    findings.warnings += cross_checks(case, analysis, static)
    return findings


def respond(case: Case, diagrams: bool = True, loads: LoadSet | None = None) -> Findings:
    """The roof's response as an oscillator, and with `[static]` the code method's check."""
    loads = loads or LoadSet()
    analysis = _analysis(case, loads)
    roof = assess_roof(case, analysis)
    findings = roof_response(case, analysis, roof, diagrams)
    if static := _static(case, analysis, loads):
        static.add_to(findings)
    findings.warnings += cross_checks(case, analysis, static, roof)
    return findings


def _analysis(case: Case, loads: LoadSet) -> BuriedAnalysis:
    return (loads.analysis if isinstance(loads, BuriedLoads) else None) or analyse(case)


def _static(case: Case, analysis: BuriedAnalysis, loads: LoadSet) -> StaticLoads | None:
    """The static check that came with this case's loads, or a new one. None without `[static]`."""
    kept = loads.static if isinstance(loads, BuriedLoads) and loads.case is case else None
    return kept or (code_loads(case, analysis) if case.static else None)
