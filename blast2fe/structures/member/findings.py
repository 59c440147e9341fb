"""A member's response as findings: the working, the verdict, and the diagrams."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from blast2fe.case.sections.member import MemberSection
from blast2fe.curves import Curve
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.response.element import Element
from blast2fe.response.flexure import (
    LARGE,
    Limits,
    Response,
    load_mass_factor,
    oscillator_of,
    pressure_impulse,
)
from blast2fe.response.oscillator import Pulses, history
from blast2fe.structures.member.mechanics import Mechanics
from blast2fe.structures.member.model import EDGES
from blast2fe.structures.member.notices import check_response
from blast2fe.structures.member.verdict import Assessment

UFC = "UFC 3-340-02"

_diagrams = ContextVar("diagrams", default=True)


@contextmanager
def without_diagrams() -> Iterator[None]:
    """For studies, which keep only the numbers: the diagrams are most of the work."""
    token = _diagrams.set(False)
    try:
        yield
    finally:
        _diagrams.reset(token)


def member_findings(
    member: MemberSection, mechanics: Mechanics, response: Response, curve: Curve, limits: Limits
) -> Findings:
    load = Pulses.of(curve)
    return assessment_findings(
        Assessment(member, mechanics, mechanics.nominal, load, response, limits), curve
    )


def assessment_findings(found: Assessment, curve: Curve) -> Findings:
    member, response, limits = found.member, found.response, found.limits
    findings = Findings(f"Response of the {member.type}")
    findings.steps = [*_section(member), *_properties(response), *_results(response, curve)]
    _add_reactions(findings, member, response)
    findings.steps += [*_limits(response.element, limits), *found.steps()]
    check_response(found, findings.warnings)
    if _diagrams.get():
        _add_history(findings, response, curve)
        _add_pressure_impulse(findings, response.element, curve, limits)
    return findings


def _section(member: MemberSection) -> list[Step]:
    shape = "solid bar" if member.is_line else "solid plate"
    return [Step("section", shape, "text", "steel over the whole width and thickness")] * member.is_steel


def _properties(response: Response) -> list[Step]:
    element, law = response.element, response.element.resistance
    period = oscillator_of(element, response.stage).period
    steps = [
        Step("mass", element.mass, "mass_per_area", "over the loaded area", "m"),
        Step(
            "load_mass_factor",
            load_mass_factor(element, response.stage),
            source=f"{UFC}, 3-17.4",
            symbol="K_LM",
        ),
        Step("stiffness", law.stiffness, "pressure_per_length", f"{UFC}, 3-13 and 4-15", "K_e"),
        Step("period", period, "time", "before any hinge forms", "T"),
    ]
    if element.is_elastic:
        return steps
    return [
        *steps,
        Step("span_capacity", element.main.sagging, "moment_per_length", "inner face in tension", "M_p"),
        Step("support_capacity", element.main.hogging, "moment_per_length", "outer face in tension", "M_n"),
        Step("first_yield_resistance", law.first_yield, "pressure", f"{UFC}, table 3-7", "r_e"),
        Step("resistance", law.ultimate, "pressure", f"{UFC}, tables 3-1 to 3-3", "r_u"),
        Step("rebound_capacity", element.rebound.ultimate, "pressure", "the faces exchanged", "r_u-"),
        Step("elastic_limit", law.elastic_limit, "displacement", f"{UFC}, equation 3-35", "X_E"),
    ]


def _results(response: Response, curve: Curve) -> list[Step]:
    motion, element = response.motion, response.element
    dead = [Step("dead_load", element.dead_load, "pressure", "carried first")] if element.dead_load else []
    moments = [
        Step(f"{place}_moment", moment, "moment_per_length", "per unit of loaded width")
        for place, moment in response.moments().items()
    ]
    return [
        *dead,
        Step("peak_pressure", curve.peak, "pressure", symbol="P"),
        Step("impulse", curve.impulse, "impulse", "positive phase", "i"),
        Step("peak_deflection", motion.peak, "displacement", "along the load", "X_m"),
        Step("time_of_peak", motion.peak_time - curve.arrival, "time", "after the load arrives", "t_m"),
        Step("rebound_deflection", 0.0 - min(motion.rebound, 0.0), "displacement", "against the load"),
        Step("rebound_resistance", 0.0 - min(motion.rebound_resistance, 0.0), "pressure", symbol="r-"),
        Step("permanent_deflection", motion.permanent, "displacement"),
        Step("ductility", None if element.is_elastic else response.ductility, symbol="X_m/X_E"),
        Step("support_rotation", response.rotation, "angle", f"{UFC}, tables 3-5 and 3-6", "θ"),
        *moments,
        Step("range", _range(response)),
    ]


def _range(response: Response) -> str:
    if response.collapsed:
        return "collapse"
    if response.stage == LARGE:
        return "large deflection"
    motion, element = response.motion, response.element
    inbound, outbound = element.resistance.first_yield, element.rebound.first_yield
    yields = max(motion.peak_resistance / inbound, -motion.rebound_resistance / outbound) > 1 - 1e-9
    return "yielding" if yields else "elastic"


def _add_reactions(findings: Findings, member: MemberSection, response: Response) -> None:
    area, motion = member.span * member.loaded_breadth, response.motion
    edges = zip(EDGES, member.ends + member.side_edges, response.edge_shares(), strict=True)
    rows = [
        (name, edge, share * area * motion.reaction, 0.0 - share * area * min(motion.rebound_reaction, 0.0))
        for name, edge, share in edges
        if edge != "free"
    ]
    columns = [("edge", "text"), ("support", "text"), ("peak", "force"), ("in rebound", "force")]
    findings.tables.append(Table("Dynamic reactions (Biggs)", columns, rows))
    findings.steps.append(Step("peak_reaction", max(row[2] for row in rows), "force", "on one support", "V"))
    findings.data["reactions"] = {name: {"peak": push, "rebound": pull} for name, _, push, pull in rows}


def _limits(element: Element, limits: Limits) -> list[Step]:
    stated = [
        Step("rotation_limit", limits.rotation, "angle", "member.limits"),
        Step("ductility_limit", limits.ductility, "ratio", "member.limits"),
        Step("deflection_limit", limits.deflection, "displacement", "member.limits"),
    ]
    inbound, outbound = (limits.allowed_deflection(element, rebound) for rebound in (False, True))
    return [
        *(step for step in stated if step.value),
        Step("allowed_deflection", inbound, "displacement", "the first limit reached"),
        Step("allowed_rebound", outbound, "displacement", "the same, against the load"),
    ]


def _add_history(findings: Findings, response: Response, curve: Curve) -> None:
    motion = history(oscillator_of(response.element, response.stage), curve)
    findings.data["history"] = motion._asdict()
    deflection = Line("deflection", motion.time, motion.deflection)
    findings.plots.append(Plot("Deflection", ("time", "time"), ("deflection", "displacement"), [deflection]))
    path = Line("resistance", motion.deflection, motion.resistance)
    findings.plots.append(
        Plot("Resistance", ("deflection", "displacement"), ("resistance", "pressure"), [path])
    )


def _add_pressure_impulse(findings: Findings, element: Element, curve: Curve, limits: Limits) -> None:
    allowed = float(limits.allowed_deflection(element))
    levels = {"limit": allowed}
    elastic_limit = element.resistance.elastic_limit
    if not element.is_elastic and elastic_limit < allowed:
        levels["yield"] = float(elastic_limit)
    # A level that the dead load alone has passed has no curve.
    settled = element.dead_load / (element.resistance.stiffness - element.softening)
    rebounds = {"limit": float(limits.allowed_deflection(element, rebound=True))}
    curves = {
        name: pressure_impulse(element, level, rebound=rebounds.get(name))
        for name, level in levels.items()
        if level > settled
    }
    lines = [Line(f"{name}, {1e3 * levels[name]:.3g} mm", *points) for name, points in curves.items()]
    lines.append(Line("this load", np.array([curve.impulse]), np.array([curve.peak]), markers=True))
    axes = ("impulse", "impulse"), ("peak pressure", "pressure")
    findings.plots.append(Plot("Pressure–impulse diagram, for triangular pulses", *axes, lines, True, True))
    findings.data["pressure_impulse"] = {
        **{
            name: {"deflection": levels[name], "impulse": i, "pressure": p} for name, (i, p) in curves.items()
        },
        "load": {"impulse": curve.impulse, "pressure": curve.peak},
    }
    if "limit" in curves:
        impulses, peaks = curves["limit"]
        rows = [(2 * i / p, i, p) for i, p in zip(impulses[::6], peaks[::6], strict=True)]
        columns = [("duration", "time"), ("impulse", "impulse"), ("peak", "pressure")]
        findings.tables.append(Table("Triangular pulses that just reach the limit in bending", columns, rows))
