"""The load methods side by side, for one charge and one structure."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from blast2fe.case.schema import Case
from blast2fe.case.sections.blast import BlastSection
from blast2fe.curves import Curve
from blast2fe.errors import InputError, RangeError
from blast2fe.findings import Findings, Line, Plot, Table
from blast2fe.loads.loadset import LoadSet
from blast2fe.loads.methods import METHODS, LoadMethod
from blast2fe.notices import Notice, as_notice

_MEASURES = {"peak": "pressure", "impulse": "impulse", "duration": "time"}


@dataclass
class ComparedCurves(Findings):
    curves: Mapping[str, Mapping[str, Curve]] = field(default_factory=dict)  # by method and surface


def compare_methods(case: Case, loads_of: Callable[[Case], LoadSet]) -> ComparedCurves:
    """Every method under the case's own design charge, with ratios to the case's own method."""
    blast = case.blast
    if blast is None:
        raise InputError("the methods start from a charge; give [blast], or flow results with --results")
    curves, warnings, outside = {}, [], {}
    for method in dict.fromkeys((blast.method, *(each.name for each in METHODS if each.is_compared))):
        if reason := _why_unsuited(METHODS[method], blast):
            outside[method] = reason
            continue
        changed = blast.model_copy(update={"method": method, "safety_factor": blast.factor})
        try:
            loads = loads_of(case.model_copy(update={"blast": changed}))
        except RangeError as error:
            outside[method] = str(error).split(";")[0]
            continue
        curves[method] = {name: load.curve for name, load in loads.surfaces.items()}
        warnings += [as_notice(warning).about(method) for warning in loads.warnings]
    if not curves:
        raise RangeError("no method covers this case: " + "; ".join(outside.values()))
    findings = side_by_side(curves)
    findings.warnings = [
        *(
            Notice("method-outside-range", f"{method} is outside its range: {why}.")
            for method, why in outside.items()
        ),
        *warnings,
    ]
    findings.data |= {"design_charge": blast.design_charge, "outside_range": outside}
    return findings


def _why_unsuited(method: LoadMethod, blast: BlastSection) -> str:
    """What the method is limited to, if this blast is something else."""
    surface_only, head_on_only = "air_burst" not in method.abilities, "angle" not in method.abilities
    if not ((surface_only and blast.burst != "surface") or (head_on_only and blast.angle)):
        return ""
    if not surface_only:
        return "it is for a head-on wave"
    return "it is for a surface burst" + (", head-on" if head_on_only else "")


def side_by_side(curves: Mapping[str, Mapping[str, Curve]]) -> ComparedCurves:
    """A table and an overlay for each surface, from curves by method and surface. Ratios are to the first."""
    reference = next(iter(curves))
    findings = ComparedCurves(
        "Methods compared", data={"reference": reference, "surfaces": {}}, curves=curves
    )
    rows = []
    for surface, base in curves[reference].items():
        present = {method: found[surface] for method, found in curves.items() if surface in found}
        entries = findings.data["surfaces"][surface] = {}
        for method, curve in present.items():
            values = {name: getattr(curve, name) for name in _MEASURES}
            ratios = {
                f"{name}_ratio": values[name] / (getattr(base, name) or float("nan")) for name in _MEASURES
            }
            entries[method] = values | ratios | {"time": curve.time, "pressure": curve.pressure}
            rows.append((surface, method, *values.values(), *ratios.values()))
        lines = [Line(method, curve.time, curve.pressure) for method, curve in present.items()]
        findings.plots.append(Plot(surface, ("time", "time"), ("pressure", "pressure"), lines))
    columns = [("surface", "text"), ("method", "text"), *_MEASURES.items()]
    columns += [(f"{name} / {reference}", "ratio") for name in _MEASURES]
    findings.tables.append(Table("Positive phase by method", columns, rows))
    return findings
