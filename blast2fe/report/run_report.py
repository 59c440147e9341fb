"""What the report of a `run` holds."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.schema import Case
from blast2fe.charts import ChartReading
from blast2fe.charts.plots import reading_plots
from blast2fe.findings import Findings, Table, parameters, plain
from blast2fe.formatting import cell, unit_of
from blast2fe.loads.loadset import LoadSet
from blast2fe.loads.summary import curve_plots, steps_by_surface, summary_table
from blast2fe.model import Model
from blast2fe.model.gas import GasModel
from blast2fe.report.drawings import domain_sketch, layout_figure, load_map_figure, sketch_of
from blast2fe.report.figures import style
from blast2fe.report.page import ReportSection, inputs_part, write_report
from blast2fe.structures.source import plan_angle


def write_run_report(
    folder: Path,
    case: Case,
    loads: LoadSet,
    readings: Sequence[ChartReading],
    models: dict[str, Model],
    gas: dict[str, GasModel],
    further: Sequence[Findings],
    warnings: Sequence[str],
    templates: Path | None = None,
) -> None:
    """`further` follows the working: the response, the cost of a flow model, the audit of the decks."""
    system = case.export.display
    with style():
        structure = _structure_parts(case, models, gas, system)
    summary = [summary_table(loads)] if loads.surfaces else []
    working = {loads.title: loads.steps} | steps_by_surface(loads)
    parts = [
        inputs_part(case.inputs()),
        *structure[:1],
        ReportSection(
            "Loads",
            "Positive pressure pushes on the surface.",
            summary,
            plots=[*curve_plots(loads), *loads.plots],
        ),
        *structure[1:],
        ReportSection("Calculation", "", loads.tables, working),
        ReportSection(
            "Charts read",
            "In the standard's own units. A point beyond a chart is marked at the edge where it was read.",
            plots=reading_plots(readings),
            saved=False,
        ),
        *(ReportSection.of(_without_repeats(findings, loads)) for findings in further),
    ]
    write_report(
        folder,
        case.title or f"{case.kind.replace('_', ' ').capitalize()} case",
        parts,
        warnings,
        system,
        templates,
    )


def _without_repeats(findings: Findings, loads: LoadSet) -> Findings:
    shown = parameters(loads.steps)
    steps = [step for step in findings.steps if shown.get(step.name, ...) != plain(step.value)]
    return replace(findings, steps=steps)


def _structure_parts(
    case: Case, models: dict[str, Model], gas: dict[str, GasModel], system: str
) -> list[ReportSection]:
    main = next(iter(models.values()), None)
    if not (main or gas):
        return []
    sketch = sketch_of(main) if main else domain_sketch(next(iter(gas.values())))
    layout = layout_figure(
        sketch, _source_text(case, system), _direction(case, main), bool(case.blast), system
    )
    parts = [
        ReportSection(
            "Structure and source", "The source is not to scale.", drawings={"structure and source": layout}
        )
    ]
    if main:
        maps = {f"mesh by {m}": load_map_figure(main, sketch, m, system) for m in ("peak", "arrival")}
        drawings = {caption: figure for caption, figure in maps.items() if figure}
        parts.append(ReportSection("Models", tables=_model_tables(models), drawings=drawings))
    return parts


def _model_tables(models: dict[str, Model]) -> list[Table]:
    columns = [(name, "text") for name in ("model", "analysis", "nodes", "elements")]
    rows = []
    for name, model in models.items():
        times = (getattr(model.analysis, key, None) for key in ("end_time", "time_step"))
        sizes = (len(model.mesh.points), model.mesh.element_count)
        rows.append((name, type(model.analysis).__name__.lower(), *sizes, *times))
    notes = dict.fromkeys((note,) for model in models.values() for note in model.notes)
    return [
        Table("", [*columns, ("end time", "time"), ("time step", "time")], rows),
        Table("", [("assumptions", "text")], list(notes)),
    ]


def _source_text(case: Case, system: str) -> str:
    def shown(value: float, kind: str) -> str:
        return f"{cell(value, kind, system)} {unit_of(kind, system)}"

    if blast := case.blast:
        height = f", {shown(blast.height, 'length')} up" if blast.height else ""
        charge, standoff = shown(blast.design_charge, "mass"), shown(blast.standoff, "length")
        return (
            f"{blast.burst.capitalize()} burst of {charge} TNT equivalent (factored), {standoff} away{height}"
        )
    if wave := case.plane_wave:
        if wave.peak and wave.duration:
            return f"Plane wave of {shown(wave.peak, 'pressure')} lasting {shown(wave.duration, 'time')}"
        return "Plane wave from a measured record"
    return "Wind" if case.wind else ""


def _direction(case: Case, model: Model | None) -> Floats:
    """Of the wave over a building or open ground; otherwise of the greatest load."""
    if model is None or case.building:
        return np.array([np.cos(plan_angle(case)), -np.sin(plan_angle(case)), 0.0])
    if case.buried:
        return np.array([0.0, 0.0, -1.0])
    pushes = [*model.impulses().values(), *(np.array(load.force) for load in model.static_forces)]
    pushes += [np.array(start.velocity) for start in model.initial_velocities]
    greatest = max(pushes, key=lambda push: float(np.linalg.norm(push)), default=np.zeros(3))
    return np.asarray(greatest / (np.linalg.norm(greatest) or 1.0))
