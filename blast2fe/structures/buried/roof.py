"""The roof slab as an oscillator, under the soil column's curve."""

from dataclasses import replace

from blast2fe.case.schema import Case
from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.member import MemberSection
from blast2fe.findings import Findings
from blast2fe.response.element import Element
from blast2fe.response.flexure import respond
from blast2fe.response.frame import framed_roof
from blast2fe.response.oscillator import Pulses
from blast2fe.structures.buried.analysis import BuriedAnalysis
from blast2fe.structures.buried.code_method import standing
from blast2fe.structures.buried.notices import buried_notices
from blast2fe.structures.member.findings import member_findings
from blast2fe.structures.member.mechanics import Mechanics, member_limits, member_mechanics

_FRAME = "the outer span, with the wall turning at its corner"
_FRAME_SOURCES = {
    "stiffness": _FRAME,
    "first_yield_resistance": _FRAME,
    "support_capacity": "mean of both ends; at a corner, the weaker of roof and wall",
}


def roof_response(case: Case, analysis: BuriedAnalysis) -> Findings:
    """A one-way strip, as in the column. The soil weighs on it, but the curve holds the soil's inertia."""
    buried, shelter, curve = analysis.buried, analysis.shelter, analysis.slab_curve("roof")
    slab, mechanics, element = slab_strip(case, analysis, "roof")
    sources = _FRAME_SOURCES if shelter.slab_ends == "fixed" else {}
    if mechanics.carries_weight:
        element = standing(element, "roof", element.dead_load + analysis.static_pressures()["roof"])
    findings = member_findings(
        slab, mechanics, respond(element, Pulses.of(curve)), curve, member_limits(slab)
    )
    return replace(
        findings,
        title=f"Response of a 1 m strip of the roof to the {buried.slab_pressure} pressure",
        steps=[
            replace(step, source=sources.get(step.name, step.source.replace("member.", "buried.")))
            for step in findings.steps
        ],
        warnings=buried_notices(analysis)
        + [line.reworded(line.replace("member.", "buried.")) for line in findings.warnings],
    )


def slab_strip(case: Case, analysis: BuriedAnalysis, name: str) -> tuple[MemberSection, Mechanics, Element]:
    """A strip of the "roof" or the "floor", whose dead load is only its own weight."""
    shelter = analysis.shelter
    slab = _strip(
        analysis, shelter.span, shelter.roof_thickness if name == "roof" else shelter.floor_thickness
    )
    mechanics = member_mechanics(slab, case.analysis.gravity, case.analysis.damping)
    element = mechanics.element()
    return (
        slab,
        mechanics,
        _on_its_walls(element, analysis, name) if shelter.slab_ends == "fixed" else element,
    )


def _strip(analysis: BuriedAnalysis, span: float, thickness: float) -> MemberSection:
    sizes = {"span": f"{span!r} m", "thickness": f"{thickness!r} m"}
    bare = MemberSection.model_validate({"type": "slab", "supports": analysis.shelter.slab_ends, **sizes})
    keys = (*Construction.model_fields, "limits")
    return bare.model_copy(update={key: getattr(analysis.buried, key) for key in keys})


def _on_its_walls(slab: Element, analysis: BuriedAnalysis, name: str) -> Element:
    """The soil on the wall helps to hold the corner, as far as it has arrived when the slab's load peaks."""
    shelter, curve = analysis.shelter, analysis.slab_curve(name)
    wall = member_mechanics(_strip(analysis, shelter.span, shelter.wall_thickness)).element().main
    on_wall = float(analysis.wall_curve().at(curve.time[curve.pressure.argmax()]))
    return framed_roof(slab, wall, shelter, max(on_wall, 0.0) / curve.peak if curve.peak else 0.0)
