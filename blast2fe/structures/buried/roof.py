"""The roof slab as an oscillator, under the soil column's curve."""

from dataclasses import replace
from typing import NamedTuple

from blast2fe.case.schema import Case
from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.member import MemberSection
from blast2fe.findings import Findings
from blast2fe.ground.at_rest import ground_pressures
from blast2fe.response.assessment import Assessment
from blast2fe.response.element import Element
from blast2fe.response.flexure import Limits, respond
from blast2fe.response.frame import framed_roof, wall_share_at_peak
from blast2fe.response.member import Member
from blast2fe.response.oscillator import Pulses
from blast2fe.structures.buried.analysis import BuriedAnalysis
from blast2fe.structures.buried.code_method import standing
from blast2fe.structures.buried.notices import buried_notices
from blast2fe.structures.member.findings import assessment_findings
from blast2fe.structures.member.mechanics import member_limits, member_mechanics

_FRAME = "the outer span, with the wall turning at its corner"
_FRAME_SOURCES = {
    "stiffness": _FRAME,
    "first_yield_resistance": _FRAME,
    "support_capacity": "mean of both ends; at a corner, the weaker of roof and wall",
}


class SlabStrip(NamedTuple):
    """A 1 m strip of a slab. Its `element` is on the box's walls, with only its own weight as dead load."""

    member: Member
    element: Element
    limits: Limits


def assess_roof(case: Case, analysis: BuriedAnalysis) -> Assessment:
    """The roof's strip under its curve. The soil adds only weight, since the curve holds its inertia."""
    member, element, limits = slab_strip(case, analysis, "roof")
    if member.carries_weight:
        cover = ground_pressures(analysis.site, analysis.shelter).roof
        element = standing(element, "roof", float(element.dead_load) + cover)
    load = Pulses.of(analysis.slab_curve("roof"))
    return Assessment(member, member.nominal, load, respond(element, load), limits)


def roof_response(
    case: Case, analysis: BuriedAnalysis, roof: Assessment | None = None, diagrams: bool = True
) -> Findings:
    """The roof's response as findings. `roof` is `assess_roof`, if that is already known."""
    findings = assessment_findings(roof or assess_roof(case, analysis), analysis.slab_curve("roof"), diagrams)
    sources = _FRAME_SOURCES if analysis.shelter.slab_ends == "fixed" else {}
    return replace(
        findings,
        title=f"Response of a 1 m strip of the roof to the {analysis.buried.slab_pressure} pressure",
        steps=[
            replace(step, source=sources.get(step.name, step.source.replace("member.", "buried.")))
            for step in findings.steps
        ],
        warnings=buried_notices(analysis)
        + [notice.reworded(notice.replace("member.", "buried.")) for notice in findings.warnings],
    )


def slab_strip(case: Case, analysis: BuriedAnalysis, name: str) -> SlabStrip:
    """A one-way strip of the "roof" or the "floor", as in the soil column."""
    shelter = analysis.shelter
    slab = _strip(analysis, shelter.roof_thickness if name == "roof" else shelter.floor_thickness)
    member = member_mechanics(slab, case.analysis.gravity, case.analysis.damping)
    element = member.element()
    if shelter.slab_ends == "fixed":
        wall = member_mechanics(_strip(analysis, shelter.wall_thickness)).element().main
        share = wall_share_at_peak(analysis.slab_curve(name), analysis.wall_curve())
        element = framed_roof(element, wall, shelter, share)
    return SlabStrip(member, element, member_limits(slab))


def _strip(analysis: BuriedAnalysis, thickness: float) -> MemberSection:
    """The `[member]` table of a slab with the shelter's span, material and limits."""
    sizes = {"span": f"{analysis.shelter.span!r} m", "thickness": f"{thickness!r} m"}
    bare = MemberSection.model_validate({"type": "slab", "supports": analysis.shelter.slab_ends, **sizes})
    keys = (*Construction.model_fields, "limits")
    return bare.model_copy(update={key: getattr(analysis.buried, key) for key in keys})
