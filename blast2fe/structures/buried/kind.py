"""A box below ground, loaded through the soil."""

from blast2fe.case.schema import Case
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Model
from blast2fe.structures.buried.analysis import analyse
from blast2fe.structures.buried.block_model import block_model
from blast2fe.structures.buried.code_method import code_loads, comparison
from blast2fe.structures.buried.column_model import column_model
from blast2fe.structures.buried.loads import BuriedLoads, buried_loads
from blast2fe.structures.buried.roof import roof_response
from blast2fe.structures.buried.shelter_model import gauged_shelter, shelter_model
from blast2fe.structures.buried.verdicts import cross_checks
from blast2fe.structures.static import static_models


def loads(case: Case) -> LoadSet:
    analysis = analyse(case)
    load_set = buried_loads(analysis)
    if case.static:
        code_loads(case, analysis).add_to(load_set)
        load_set.warnings += cross_checks(case, analysis)
    return load_set


def models(case: Case, loads: LoadSet) -> dict[str, Model]:
    analysis = (loads.analysis if isinstance(loads, BuriedLoads) else None) or analyse(case)
    if loads.is_gauged:
        return {"shelter": gauged_shelter(case, analysis, loads)}
    builders = {"shelter": shelter_model, "column": column_model, "block": block_model}
    found: dict[str, Model] = {level: builders[level](case, analysis) for level in analysis.buried.models}
    if case.static:
        shelter = found.get("shelter") or shelter_model(case, analysis)
        walls = tuple(name for name in shelter.mesh.surfaces if name.startswith("wall"))
        found |= static_models(shelter, code_loads(case, analysis, walls))
    return found


def compare(case: Case) -> Findings:
    analysis = analyse(case)
    findings = comparison(case, analysis)
    findings.warnings += cross_checks(case, analysis)
    return findings


def respond(case: Case) -> Findings:
    analysis = analyse(case)
    findings = roof_response(case, analysis)
    checks = cross_checks(case, analysis, findings)
    if case.static:
        code_loads(case, analysis).add_to(findings)
    findings.warnings += checks
    return findings
