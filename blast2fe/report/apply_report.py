"""What the report of `apply` holds."""

from dataclasses import replace

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.findings import Line, Plot, Table
from blast2fe.report.apply_inputs import inputs_section, position
from blast2fe.report.face_picture import map_figures
from blast2fe.report.figures import style
from blast2fe.report.gauge_plots import gauge_plots
from blast2fe.report.page import ReportSection, page_text
from blast2fe.report.scene import scene_figures
from blast2fe.workflow.apply.review import Review

# A component under this share of the greatest is only rounding.
_NOISE = 1e-7


def apply_page(review: Review, system: str) -> str:
    request, loads, result = review.request, review.job.loads, review.result
    with style():
        scene = scene_figures(review)
        maps = map_figures(loads, request.towards_source(loads.facets), request.method.up, system)
    measures = (
        "A face's peak is the highest of any one wave on it, so waves that overlap can add up to more. "
        if len(loads.waves) > 1
        else ""
    ) + "A face's impulse is that of its positive phases, less any on a shell's other side."
    steps = [
        replace(step, value=_without_noise(review, loads.momentum())) if step.name == "momentum" else step
        for step in result.steps
        if step.name != "audit"
    ]
    parts = [
        inputs_section(review, system),
        ReportSection(
            "Scene", "Positions are in the mesh's units. Marks show through the faces.", drawings=scene
        ),
        ReportSection(
            "Loads",
            f"{measures} Grey faces have no load.",
            steps={"": steps},
            drawings=maps,
        ),
        ReportSection(
            "Schedule",
            f"{measures} Means are by area, over the loaded faces. All the rows are in "
            f"{request.named_outputs()['schedule'].name}, in SI.",
            [review.schedule],
        ),
        _resultant_section(review),
        _gauge_section(review),
        _audit_section(review),
    ]
    return page_text(f"Blast loads on {request.mesh.name}", parts, result.warnings, system, request.templates)


def _resultant_section(review: Review) -> ReportSection:
    request, (point, time, force, moment) = review.request, review.resultant
    # Against the sum of the sizes, since on a closed body every component may cancel.
    least = _NOISE * float(review.job.loads.totals().peak @ review.job.loads.facets.areas)
    turns = [
        f"about {axis}, {'twisting' if n == request.method.up else 'overturning'}"
        for n, axis in enumerate("xyz")
    ]
    tables, plots, close_ups, spike = list[Table](), list[Plot](), list[Plot](), _spike(time, force)
    for kind, names, values, noise in (
        ("force", [f"along {axis}" for axis in "xyz"], force, least),
        ("moment", turns, moment, least * review.job.loads.facets.size),
    ):
        values = values * (np.abs(values).max(axis=1, keepdims=True) > noise)
        columns = [(kind, "text"), ("greatest", kind), ("at", "time"), ("least", kind), ("at", "time")]
        rows = [
            [name, *_extreme(time, row, 1), *_extreme(time, row, -1)]
            for name, row in zip(names, values, strict=True)
        ]
        tables.append(Table("", columns, rows))
        moving = np.flatnonzero(np.abs(values).max(axis=0) > noise)
        span = slice(max(moving[0] - 1, 0), moving[-1] + 2) if len(moving) else slice(None)
        for found, title, shown in ((plots, "", span), (close_ups, ", about the greatest force", spike)):
            if shown:
                lines = [Line(name, time[shown], row[shown]) for name, row in zip(names, values, strict=True)]
                found.append(Plot(f"Resultant {kind}{title}", ("time", "time"), (kind, kind), lines))
    level = "at the model's base" if request.method.ground is None else "on the ground"
    text = (
        f"The sum of the applied pressures, and not a reaction. Moments are about the point "
        f"{position(point, request.units)}, {level} under the middle of the chosen faces' plan, by the "
        f"right-hand rule. The histories are in {request.named_outputs()['resultant'].name}, in SI."
    )
    return ReportSection("Resultant", text, tables, plots=plots + close_ups)


def _spike(time: Floats, force: Floats) -> slice | None:
    """The points round the greatest force, if its pulse is too short to be seen in the whole history."""
    size = np.linalg.norm(force, axis=0)
    low, top = np.flatnonzero(size <= size.max() / 10), size.argmax()
    start, end = time[max(low[low < top], default=0)], time[min(low[low > top], default=-1)]
    if not 0 < end - start < (time[-1] - time[0]) / 50:
        return None
    return slice(*np.searchsorted(time, [start - (end - start) / 2, end + 2 * (end - start)]))


def _extreme(time: Floats, values: Floats, sign: int) -> tuple[float, float | None]:
    """The greatest value, or for a `sign` of -1 the least, and its time; or zero if it has no such sign."""
    row = int((sign * values).argmax())
    return (values[row], time[row]) if sign * values[row] > _NOISE * np.abs(values).max() else (0.0, None)


def _gauge_section(review: Review) -> ReportSection:
    if review.gauge_table is None:
        return ReportSection("Gauges")
    (first, *columns), units = review.gauge_table.columns, review.request.units
    rows = [
        [number, name, position(gauge.at, units), *values]
        for number, (gauge, (name, *values)) in enumerate(
            zip(review.gauges, review.gauge_table.rows, strict=True), 1
        )
    ]
    text = (
        "A gauge on a face reads the overpressure applied to it. One in the air reads the free-field side-on "
        f"overpressure, with no reflection or shadow. The histories are in "
        f"{review.request.named_outputs()['gauge table'].name}, in SI."
    )
    table = Table("", [("no.", "text"), first, ("position", "text"), *columns], rows)
    return ReportSection("Gauges", text, [table], plots=gauge_plots(review.gauges))


def _audit_section(review: Review) -> ReportSection:
    audit, result = review.audit, review.result
    verdict = next(step for step in result.steps if step.name == "audit")
    rows = [[f"{verdict.value!s}: {verdict.source}"], *([failure] for failure in audit.failures)]
    _, time, force, _ = review.resultant
    momenta: dict[str, Floats | None] = {
        "of the computed loads": audit.engine_momentum,
        "read back from the file": audit.read_momentum,
        "the integral of the resultant force": np.asarray(np.trapezoid(force, time)),
    }
    tables = [
        Table("", [("verdict", "text")], rows),
        Table(
            "",
            [("momentum, net of the suction", "text"), *((f"along {axis}", "momentum") for axis in "xyz")],
            [[name, *_without_noise(review, each)] for name, each in momenta.items() if each is not None],
        ),
        Table(
            "", [("files", "text")], [[name] for name in result.data["files"] if not _is_frame(review, name)]
        ),
        Table("", [("to use them", "text")], [[line] for line in result.data["instructions"]]),
    ]
    text = (
        "A parser that shares no code with the writer read the file back, and set what the solver would "
        "apply against the computed loads. That checks the writing, and not the method."
    )
    return ReportSection("Audit", text, tables)


def _without_noise(review: Review, momentum: Floats) -> Floats:
    loads = review.job.loads
    return np.where(
        np.abs(momentum) > 10 * _NOISE * (loads.totals().impulse @ loads.facets.areas), momentum, 0.0
    )


def _is_frame(review: Review, name: str) -> bool:
    return bool(review.request.frames) and name.endswith(".vtu")
