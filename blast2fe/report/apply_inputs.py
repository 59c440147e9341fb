"""The inputs and assumptions of `apply`, as its report states them."""

from blast2fe.arrays import Floats
from blast2fe.findings import Line, Plot, Table
from blast2fe.formatting import cell, unit_of
from blast2fe.loads.faces.fronts import PlaneWave
from blast2fe.report.page import ReportSection
from blast2fe.units import UnitSystem
from blast2fe.workflow.apply.request import ApplyRequest
from blast2fe.workflow.apply.review import Review


def shown(value: float, kind: str, system: str) -> str:
    return f"{cell(value, kind, system)} {unit_of(kind, system)}"


def position(point: Floats | list[float], units: UnitSystem) -> str:
    """Coordinates in the mesh's units, as they are typed."""
    numbers = (f"{round(value, 9) / units.length + 0.0:.12g}" for value in point)
    # With spaces that do not break, so that a table keeps them on one line.
    return f"{', '.join(numbers)} {units.description.partition(',')[0]}".replace(" ", "\N{NO-BREAK SPACE}")


def inputs_section(review: Review, system: str) -> ReportSection:
    request, sources = review.request, review.request.sources
    tables = [Table("", [("input", "text"), ("value", "text")], _inputs(review, system))]
    plots = []
    if isinstance(sources, PlaneWave):
        curve = sources.incident.curve
        columns = [("side-on peak", "pressure"), ("impulse", "impulse"), ("duration", "time")]
        columns += [("front speed", "speed"), ("direction of travel", "ratio"), ("from", "text")]
        row = [curve.peak, curve.impulse, curve.duration, sources.incident.front_speed, sources.direction]
        tables.append(Table("Plane wave", columns, [[*row, str(request.record or "a design wave")]]))
        line = Line("", curve.time, curve.pressure)
        plots.append(
            Plot("The side-on wave, as given", ("time", "time"), ("overpressure", "pressure"), [line])
        )
    else:
        columns = [
            ("charge", "text"),
            ("TNT as given", "mass"),
            ("safety factor", "ratio"),
            ("TNT as used", "mass"),
        ]
        columns += [("burst", "text"), ("position", "text"), ("detonated at", "time")]
        factor, shift = request.safety_factor, review.job.loads.shift
        rows = [
            [
                n,
                each.mass / factor,
                factor,
                each.mass,
                each.burst,
                position(each.at, request.units),
                each.delay - shift,
            ]
            for n, each in enumerate(sources, 1)
        ]
        tables.append(Table("Charges", columns, rows))
    tables.append(Table("", [("assumptions", "text")], [[line] for line in _assumptions(request)]))
    return ReportSection("Inputs and assumptions", tables=tables, plots=plots)


def _inputs(review: Review, system: str) -> list[tuple[str, str]]:
    request, method, units, loads = (
        review.request,
        review.request.method,
        review.request.units,
        review.job.loads,
    )
    named = (("part", request.parts), ("set", request.sets), ("surface", request.surfaces))
    zero = "the wave at the first point of the model" if isinstance(request.sources, PlaneWave) else ""
    zero = zero or (
        "the detonation"
        if not any(each.delay for each in request.charges)
        else "that from which the delays count"
    )
    if loads.shift:
        zero = f"the first arrival: a time shift of {loads.shift * 1e3:.6g} ms is taken off every time"
    rows = [
        ("mesh", str(request.mesh)),
        ("units", f"{units.name} ({units.description})"),
        *(("context", str(path)) for path in request.context),
        (
            "faces chosen",
            ", ".join(f"{kind} {name}" for kind, names in named for name in names) or "the whole skin",
        ),
        ("parts ignored", ", ".join(request.ignore)),
        ("vertical axis", "xyz"[method.up]),
        (
            "ground",
            "none" if method.ground is None else f"{'xyz'[method.up]} = {position([method.ground], units)}",
        ),
        ("time zero", zero),
        ("load cut off at", shown(loads.cut.time, "time", system) if loads.cut else ""),
        ("tolerance for sharing curves", f"{100 * method.tolerance:g} %"),
        ("written for", request.solver.name + ", as its own blast load" * request.native),
    ]
    return [(name, value) for name, value in rows if value]


def _assumptions(request: ApplyRequest) -> list[str]:
    method = request.method
    source = (
        "The plane wave does not weaken. Each instant of it reflects like a shock, by the face's angle."
        if isinstance(request.sources, PlaneWave)
        else "Each face gets the pulse of UFC 3-340-02, chapter 2, for the distance and angle at its centre."
    )
    shielded = "the side-on pressure" if method.load_shielded else "no load"
    lines = {
        "The solver works out its own pressures. This page shows blast2fe's.": request.native,
        source: True,
        "Faces are rigid and still. Waves do not bounce between them, and are not followed indoors.": True,
        f"Faces that are edge-on or turned away get {shielded}. Those in a shadow get less reflection.": True,
        f"Faces inside the model get {'the side-on pressure' if method.load_inside else 'no load'}.": True,
        f"Clearing at a façade's free edges is {'included' if method.clearing else 'left out'}.": True,
        f"The negative phase is {'included' if method.negative_phase else 'left out'}.": True,
        "Faces beyond the end of the charts get no load.": method.skip_far,
        "The pressures of the charges are added.": len(request.charges) > 1,
        "The context is rigid and stands throughout the blast. It takes no load.": bool(request.context),
    }
    return [line for line, holds in lines.items() if holds]
