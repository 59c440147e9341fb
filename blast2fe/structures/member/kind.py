"""The load, the response and the models of a case with one wall, slab, beam or column."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from blast2fe.case.schema import Case
from blast2fe.case.sections.member import MemberSection
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Dynamic, Model, Pushover, StaticPressure
from blast2fe.model.analysis import rounded_up
from blast2fe.notices import Notice
from blast2fe.response import flexure
from blast2fe.response.assessment import Assessment, assess
from blast2fe.response.element import Element
from blast2fe.response.member import Member
from blast2fe.response.oscillator import Pulses, history
from blast2fe.response.static_check import Panel
from blast2fe.solvers.results import SolverResults
from blast2fe.solvers.table import SOLVERS, in_words
from blast2fe.structures.case_loads import CaseLoads
from blast2fe.structures.member.findings import assessment_findings, utilisation_steps
from blast2fe.structures.member.loads import member_loads
from blast2fe.structures.member.mechanics import (
    check_stands,
    member_limits,
    member_mechanics,
    standing_element,
)
from blast2fe.structures.member.model import (
    PROBE,
    SURFACE,
    MemberLayout,
    as_static_forces,
    face_pressure,
    member_model,
)
from blast2fe.structures.member.notices import UNMODELLED, check_case, check_response, check_suction
from blast2fe.structures.static import StaticLoads, static_loads, static_models

STEPS_PER_PERIOD, STEPS_PER_PULSE = 60, 20
NOTABLE_SOFTENING = 0.05


@dataclass
class MemberLoads(CaseLoads):
    """A member's load, with the static loads that were worked out from its `curve`."""

    curve: Curve | None = field(default=None, repr=False, compare=False)
    static: StaticLoads | None = field(default=None, repr=False, compare=False)


def loads(case: Case) -> LoadSet:
    """Return the pressure on the member's outer face, and any equivalent static loads."""
    load_set = MemberLoads.for_case(case, member_loads(case))
    if case.static:
        load_set.curve = load_set.surfaces[SURFACE].curve
        load_set.static = _static(case, load_set.curve)
        load_set.static.add_to(load_set)
    return load_set


def respond(case: Case, diagrams: bool = True, loads: LoadSet | None = None) -> Findings:
    """Return the oscillator's response and the verdict.

    The `diagrams` take most of the time. The case's `loads`, if known, save repeating the static check.
    """
    load_set = member_loads(case)
    curve = load_set.surfaces[SURFACE].curve
    assessed = _assess(case, curve)
    findings = assessment_findings(assessed, curve, diagrams, _member(case).type)
    findings.warnings[:0] = load_set.warnings
    check_case(case, findings.warnings)
    check_suction(case, assessed, findings.warnings)
    if case.static:
        _static(case, curve, loads).add_to(findings)
    return findings


def judge(case: Case, results: SolverResults, solver: str) -> Findings:
    """Return the utilisations: in bending from a solver's deflection, and in shear from the oscillator."""
    layout, moved = (
        MemberLayout(_member(case), case.analysis.elements == "solid"),
        results.displacement[PROBE],
    )
    along_load = np.copysign(np.linalg.norm(moved, axis=1), -layout.sign * moved[:, layout.normal])
    assessed = _assess(case, member_loads(case).surfaces[SURFACE].curve)
    checks = assessed.checks
    checks["bending"] = assessed.limits.utilisation(
        assessed.response.element, along_load.max(), along_load.min()
    )
    notices: list[Notice] = []
    check_response(assessed, notices)
    notices = [notice for notice in notices if notice.code in UNMODELLED]
    if assessed.shear:
        text = f"{solver} gives the deflection alone, so the shear in the utilisation is the oscillator's."
        notices.append(Notice("shear-from-oscillator", text))
    return Findings(steps=utilisation_steps(checks), warnings=notices)


def models(case: Case, loads: LoadSet) -> dict[str, Model]:
    """Return the dynamic model, then the pushover and static ones that the case asks for."""
    member, options, curve = _member(case), case.analysis, loads.surfaces[SURFACE].curve
    layout, element = MemberLayout(member, options.elements == "solid"), standing_element(_mechanics(case))
    gravity = not member.is_upright if options.gravity is None else options.gravity
    response = flexure.respond(element, Pulses.of(curve))
    dynamic = _dynamic(case, response, curve)
    main = member_model(layout, curve, dynamic, gravity, options.mesh_size, options.max_elements)
    check_case(case, main.warnings)
    found = {"member": main}
    if member.pushover:
        found["pushover"] = _pushover(case, main, layout, element)
    main.warnings += _second_order(case, layout, element, float(response.deflection))
    if case.static:
        found |= _static_models(main, layout, _static(case, curve, loads), curve)
    return found


def _member(case: Case) -> MemberSection:
    assert case.member
    return case.member


def _mechanics(case: Case) -> Member:
    return member_mechanics(_member(case), case.analysis.gravity, case.analysis.damping)


def _assess(case: Case, curve: Curve) -> Assessment:
    member = _mechanics(case)
    check_stands(member)
    return assess(member, Pulses.of(curve), member_limits(_member(case)))


def _static(case: Case, curve: Curve, loads: LoadSet | None = None) -> StaticLoads:
    """Return the static loads under `curve`: those that came with `loads`, if they are for this curve."""
    assert case.static
    if isinstance(loads, MemberLoads) and loads.case is case and loads.static and loads.curve:
        given = loads.curve
        if np.array_equal(given.time, curve.time) and np.array_equal(given.pressure, curve.pressure):
            return loads.static
    element = standing_element(_mechanics(case))
    return static_loads(case.static, [Panel(SURFACE, element, curve, is_roof=not _member(case).is_upright)])


def _dynamic(case: Case, response: flexure.Response, curve: Curve) -> Dynamic:
    """Return a run that covers the positive phase, the peak and the rebound, even of a softer model."""
    oscillator = flexure.oscillator_of(response.element, response.stage)
    period, motion = float(oscillator.period), history(oscillator, curve)
    rebound_time = motion.time[np.argmax(motion.deflection <= 0.99 * min(motion.deflection.min(), 0.0))]
    pulse = curve.duration or curve.end - curve.arrival
    latest = max(2 * float(response.motion.peak_time) - curve.arrival + period, rebound_time) + period
    return Dynamic(
        end_time=case.analysis.end_time or rounded_up(max(latest, curve.arrival + pulse)),
        time_step=case.analysis.time_step
        or float(f"{min(period / STEPS_PER_PERIOD, pulse / STEPS_PER_PULSE):.2g}"),
        mass_damping=4 * math.pi * case.analysis.damping / period,
    )


def _second_order(case: Case, layout: MemberLayout, element: Element, reach: float) -> list[Notice]:
    """Return a notice if a chosen solver leaves out a P-delta effect that matters at deflection `reach`."""
    family = "beam" if layout.is_fibre else "solid" if layout.solid else "shell"
    chosen = [each for each in SOLVERS if each.name in case.export.solvers and family not in each.p_delta]
    share = float(element.softening_share(reach))
    if not chosen or share < NOTABLE_SOFTENING:
        return []
    solvers = f"{in_words(chosen)} {'leave' if len(chosen) > 1 else 'leaves'}"
    text = (
        f"{solvers} out this model's P-delta effect, which takes {share:.0%} of its resistance at the "
        "deflection reached, so the deflection is understated; `respond` includes it."
    )
    return [Notice("member-p-delta", text)]


def _pushover(case: Case, main: Model, layout: MemberLayout, element: Element) -> Model:
    """Return the pushover model, whose load factor is the pressure in kPa on the loaded width."""
    if layout.is_fibre:
        raise InputError(
            f"member.pushover: a {layout.member.type} of fibre elements has no face to press on; "
            'set analysis.elements = "solid", or remove pushover'
        )
    reach = float(member_limits(layout.member).allowed_deflection(element))
    return replace(
        main,
        analysis=Pushover(main.probes.nodes[PROBE], layout.normal + 1, -layout.sign * reach),
        static_pressures=[StaticPressure(SURFACE, face_pressure(layout, 1e3))],
        pressures=[],
        notes=[*main.notes, "The load factor is the pressure in kPa."],
        warnings=[*main.warnings, *_second_order(case, layout, element, reach)],
    )


def _static_models(main: Model, layout: MemberLayout, static: StaticLoads, curve: Curve) -> dict[str, Model]:
    found = static_models(main, static)
    for model in found.values():
        pressures = [load.pressure for load in model.static_pressures]
        if layout.is_fibre:
            model.static_forces = [*main.static_forces, *as_static_forces(main, sum(pressures), curve)]
            model.static_pressures = []
        else:
            model.static_pressures = [StaticPressure(SURFACE, face_pressure(layout, q)) for q in pressures]
    return found
