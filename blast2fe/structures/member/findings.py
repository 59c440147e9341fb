"""A member's response as findings: the working, the verdict and the diagrams."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from blast2fe.arrays import Values
from blast2fe.curves import Curve
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.response.assessment import Assessment, Check
from blast2fe.response.element import Element
from blast2fe.response.flexure import (
    LARGE,
    Limits,
    Response,
    load_mass_factor,
    oscillator_of,
    pressure_impulse,
)
from blast2fe.response.member import Member
from blast2fe.response.oscillator import history
from blast2fe.structures.member.model import EDGES
from blast2fe.structures.member.notices import check_response

UFC = "UFC 3-340-02"
_CHECK_SOURCES: dict[Check, str] = {
    "bending": "deflection, either way, over the allowed one",
    "shear": f"diagonal tension, {UFC}, 4-18",
    "direct shear": f"at a support, {UFC}, 4-19",
}


def assessment_findings(
    assessed: Assessment, curve: Curve, diagrams: bool = True, name: str = "member"
) -> Findings:
    """Return the working, verdict and notices of one member under `curve`. `name` goes in the title.

    The `diagrams` are the history and the pressure-impulse diagram, which take most of the time.
    """
    response, limits = assessed.response, assessed.limits
    findings = Findings(f"Response of the {name}")
    findings.steps = [*_section(assessed.member), *_properties(response), *_results(assessed, curve)]
    _add_reactions(findings, assessed)
    findings.steps += [*_limits(response.element, limits), *verdict_steps(assessed)]
    check_response(assessed, findings.warnings)
    if diagrams:
        _add_history(findings, response, curve)
        _add_pressure_impulse(findings, response.element, curve, limits)
    return findings


def peak_steps(assessed: Assessment) -> list[Step]:
    """Return the peak pressure, then the deflections and moments, of one member or an array of them."""
    response, motion = assessed.response, assessed.response.motion
    return [
        Step("peak_pressure", assessed.load.peak, "pressure", symbol="P"),
        Step("peak_deflection", motion.peak, "displacement", "along the load", "X_m"),
        Step("rebound_deflection", _against(motion.rebound), "displacement", "against the load"),
        Step("rebound_resistance", _against(motion.rebound_resistance), "pressure", symbol="r-"),
        Step("permanent_deflection", motion.permanent, "displacement"),
        Step("ductility", None if response.element.is_elastic else response.ductility, symbol="X_m/X_E"),
        Step("support_rotation", response.rotation, "angle", f"{UFC}, tables 3-5 and 3-6", "θ"),
        *(
            Step(f"{place}_moment", moment, "moment_per_length", "per unit of loaded width")
            for place, moment in response.moments().items()
        ),
    ]


def utilisation_steps(checks: Mapping[Check, Values]) -> list[Step]:
    """Return each check's utilisation, and the greatest of them."""
    return [
        *(
            Step(f"{name.replace(' ', '_')}_utilisation", ratio, source=_CHECK_SOURCES[name])
            for name, ratio in checks.items()
        ),
        Step("utilisation", reduce(np.maximum, checks.values()), source="the greatest of the checks"),
    ]


def verdict_steps(assessed: Assessment) -> list[Step]:
    """Return the utilisations and the verdict of one member or an array of them."""
    return [
        *utilisation_steps(assessed.checks),
        Step("governed_by", assessed.governed_by, "text"),
        Step("verdict", assessed.verdict, "text", f"in {', '.join(assessed.checks)}"),
    ]


def _against(extreme: Values) -> Values:
    """Return the size of an extreme against the load, or 0 (never -0) if it is along the load."""
    return 0.0 - np.minimum(extreme, 0.0)


def _section(member: Member) -> list[Step]:
    if not member.material.is_steel:
        return []
    shape = "solid bar" if member.is_line else "solid plate"
    return [Step("section", shape, "text", "steel over the whole width and thickness")]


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


def _results(assessed: Assessment, curve: Curve) -> list[Step]:
    response, element = assessed.response, assessed.response.element
    dead = [Step("dead_load", element.dead_load, "pressure", "carried first")] if element.dead_load else []
    pressure, deflection, *others = peak_steps(assessed)
    delay = response.motion.peak_time - curve.arrival
    return [
        *dead,
        pressure,
        Step("impulse", curve.impulse, "impulse", "positive phase", "i"),
        deflection,
        Step("time_of_peak", delay, "time", "after the load arrives", "t_m"),
        *others,
        Step("range", _range(response)),
    ]


def _range(response: Response) -> str:
    if response.collapsed:
        return "collapse"
    if response.stage == LARGE:
        return "large deflection"
    return "yielding" if response.has_yielded else "elastic"


def _add_reactions(findings: Findings, assessed: Assessment) -> None:
    area, motion = assessed.sizes.span * assessed.sizes.tributary_width, assessed.response.motion
    edges = zip(EDGES, assessed.member.edges, assessed.response.edge_shares(), strict=True)
    rows = [
        (name, edge, share * area * motion.reaction, share * area * _against(motion.rebound_reaction))
        for name, edge, share in edges
        if edge != "free"
    ]
    columns = [("edge", "text"), ("support", "text"), ("peak", "force"), ("in rebound", "force")]
    findings.tables.append(Table("Dynamic reactions (Biggs)", columns, rows))
    findings.steps.append(
        Step("peak_reaction", max(float(row[2]) for row in rows), "force", "on one support", "V")
    )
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
    settled = element.static_deflection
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
