"""A flow solution's gauges: beside the empirical curves, or as the loads themselves."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

import numpy as np

from blast2fe.case.schema import Case
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Step
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.loads.thinning import thinned
from blast2fe.model.gas import MEAN
from blast2fe.notices import Notice
from blast2fe.solvers.flow_results import ONSET, FlowSolution, main_pulse
from blast2fe.solvers.gauges import read_flows
from blast2fe.structures.comparison import ComparedCurves, side_by_side
from blast2fe.workflow import cases
from blast2fe.workflow.flow_checks import flow_warnings


def compare_results(case: Case, folder: Path) -> Findings:
    """Each solution under `folder` beside the empirical curves, with ratios to the case's own."""
    flows = read_flows(folder)
    curves, warnings = _empirical(case)
    surfaces, records = next(iter(curves.values())), {}
    if not surfaces:
        curves = {}
        warnings.append(
            Notice(
                "flow-without-reference",
                "The case has no empirical curves, so the ratios are to the first solution.",
            )
        )
    for place, flow in flows.items():
        label = place.relative_to(folder).as_posix().removeprefix("results/") if place != folder else "flow"
        records[label] = _on_surfaces(flow, list(surfaces), place) if surfaces else flow.curves
        curves[label] = {name: main_pulse(curve) for name, curve in records[label].items()}
        warnings += [
            notice.about(label) for notice in flow_warnings(case, place, flow, records[label], surfaces)
        ]
    gauged = {name for label in records for name in curves[label]}
    findings = side_by_side(
        {key: {n: c for n, c in found.items() if n in gauged} for key, found in curves.items()}
    )
    # The ratios are the main pulse's, but the overlays show all that the gauges recorded.
    for index, plot in enumerate(findings.plots):
        lines = [
            _line(line.label, records[line.label][plot.title]) if line.label in records else line
            for line in plot.lines
        ]
        findings.plots[index] = replace(plot, lines=lines)
    findings.tables += [
        flow.table(f"Gauges of {label}") for label, flow in zip(records, flows.values(), strict=True)
    ]
    findings.data["gauges"] = {
        label: flow.summary() for label, flow in zip(records, flows.values(), strict=True)
    }
    findings.title, findings.warnings = "Flow solution and empirical loads", warnings
    return findings


def flow_loads(case: Case, folder: Path) -> LoadSet:
    """The case's loads, with each gauged surface's curve taken from the one solution under `folder`."""
    flows = read_flows(folder)
    if len(flows) > 1:
        raise InputError(
            f"{folder}: holds {len(flows)} flow solutions; give one of {', '.join(map(str, flows))}"
        )
    ((place, flow),) = flows.items()
    loads = cases.loads(case)
    if not loads.surfaces:
        raise InputError(f"{place}: the case has no surface for a wave to load; `compare` shows the gauges")
    empirical = {name: load.curve for name, load in loads.surfaces.items()}
    gauged = _on_surfaces(flow, list(empirical), place)
    warnings, used = flow_warnings(case, place, flow, gauged, empirical), set(gauged)
    rear = flow.curves.get(_gauge_of(flow, "rear"))
    if case.member and case.member.clearing and rear:
        gauged, used = {"front": gauged["front"] + rear.scaled(-1.0)}, used | {"rear"}
        warnings.append(
            Notice("flow-loads", "The member stands alone (member.clearing), so it carries front less rear.")
        )
    strips = [name for name in empirical if re.sub(r"_\d+$", "", name) in gauged.keys() - {name}]
    if strips and not gauged.keys() >= set(strips):
        warnings.append(
            Notice(
                "gauges-unmatched",
                "The gauges give one curve for each surface, so its strips are loaded as one.",
            )
        )
        loads.surfaces = {name: load for name, load in loads.surfaces.items() if name not in strips}
    if kept := [name for name in loads.surfaces if name not in gauged]:
        warnings.append(
            Notice(
                "gauges-unmatched", f"No gauge is named {', '.join(kept)}, so the empirical load stays there."
            )
        )
    # A smeared front starts early, and a plane wave is due at time zero.
    if delay := max(-min(record.time[_onset(record)] for record in gauged.values()), 0.0):
        warnings.append(
            Notice(
                "flow-loads",
                f"The wave arrives before time zero, so every load is delayed by {delay * 1e3:.4g} ms.",
            )
        )
    for name, load in loads.surfaces.items():
        if name in gauged:
            gauge = Step("gauge", _gauge_of(flow, name), "text", place.name)
            loads.surfaces[name] = SurfaceLoad(_as_load(gauged[name], delay), [gauge])
        elif delay:
            loads.surfaces[name] = replace(load, curve=load.curve.shifted(delay))
    loads.is_gauged = True
    loads.warnings += [
        Notice(
            "flow-loads",
            f"The loads are a flow solution's, from {place.name}; the working shown is not theirs.",
        ),
        *(notice for notice in warnings if notice not in loads.warnings),
        *_unused(flow, used),
    ]
    return loads


def _gauge_of(flow: FlowSolution, surface: str) -> str:
    """A surface's mean where the solution has one, or else its gauge."""
    return surface + MEAN if surface + MEAN in flow.curves else surface


def _empirical(case: Case) -> tuple[dict[str, dict[str, Curve]], list[Notice]]:
    """Curves by method and surface, the case's own first."""
    own = cases.loads(case)
    curves: dict[str, dict[str, Curve]] = {
        case.blast.method if case.blast else "empirical": {n: s.curve for n, s in own.surfaces.items()}
    }
    if not (case.building and case.blast):
        return curves, own.warnings
    others = cases.compare(case)
    assert isinstance(others, ComparedCurves)
    for method, surfaces in others.curves.items():
        for surface, curve in surfaces.items():
            curves.setdefault(method, {}).setdefault(surface, curve)
    return curves, others.warnings


def _on_surfaces(flow: FlowSolution, surfaces: list[str], place: Path) -> dict[str, Curve]:
    found = {name: curve for name in surfaces if (curve := flow.curves.get(_gauge_of(flow, name)))}
    if not found:
        raise InputError(
            f"{place}: none of its gauges ({', '.join(list(flow.curves)[:10])}) is named after a surface; "
            f"name them {', '.join(surfaces[:10])}"
        )
    return found


def _unused(flow: FlowSolution, used: Collection[str]) -> list[Notice]:
    surfaces = dict.fromkeys(name.removesuffix(MEAN) for name in flow.curves)
    listed = ", ".join(name for name in surfaces if name not in used)
    text = f"These gauges load nothing, since the case has no such surface: {listed}."
    return [Notice("gauges-unmatched", text)] if listed else []


def _onset(record: Curve) -> int:
    """The last point before the wave."""
    size = np.abs(record.pressure)
    return max(int(np.argmax(size > ONSET / 10 * size.max())) - 1, 0)


def _as_load(record: Curve, delay: float) -> Curve:
    """From the wave's arrival on, in few points."""
    start = _onset(record)
    time, pressure = record.time[start:] + delay, np.r_[0.0, record.pressure[start + 1 :]]
    if time[-1] == time[-2]:
        # A record that stops short falls to zero steeply. A deck would answer a true jump with a long tail.
        time = np.r_[time[:-1], time[-1] + 1e-4 * (time[-1] - time[0])]
    # A table with true jumps was not sampled by a solver, and its points are all meant.
    return thinned(time, pressure) if (np.diff(time) > 0).all() else Curve(time, pressure)


def _line(label: str, curve: Curve) -> Line:
    return Line(label, curve.time, curve.pressure)
