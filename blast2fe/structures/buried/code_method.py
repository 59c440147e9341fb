"""The shelter codes' loads: the wave's peak on the slabs, a share of it on the walls, and dynamic factors."""

from dataclasses import replace
from typing import NamedTuple

from blast2fe.airblast.plane import sp88_duration
from blast2fe.case.schema import Case
from blast2fe.case.sections.static import StaticSection
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.ground.at_rest import dead_loads
from blast2fe.ground.buried import pulse_length
from blast2fe.response.element import Element
from blast2fe.response.flexure import cannot_stand
from blast2fe.response.static_check import Panel, StaticRules, state_factor
from blast2fe.structures.buried.analysis import BuriedAnalysis
from blast2fe.structures.buried.notices import buried_notices
from blast2fe.structures.static import StaticLoads, panel_element, static_loads

_SP88_PEAK = 300e3


class _ComparedPanel(NamedTuple):
    """One panel's loads by the code method and by the soil column."""

    surface: str
    code_peak: float
    column_peak: float
    ratio: float
    contact_stress: float | None
    code_impulse: float
    column_impulse: float
    code_static_Ia: float
    column_static_Ia: float


def code_triangle(case: Case, wave: Curve) -> tuple[Curve, str]:
    """SP 88.13330's triangle for a design wave within its range, or else the one of equal impulse."""
    design = case.plane_wave is not None and case.plane_wave.peak and case.plane_wave.shape == "friedlander"
    if design and wave.peak <= _SP88_PEAK:
        return Curve.triangle(wave.peak, sp88_duration(wave.peak, wave.duration), wave.arrival), "SP 88.13330"
    return Curve.triangle(wave.peak, pulse_length(wave), wave.arrival), "equal impulse"


def standing(element: Element, name: str, dead_load: float) -> Element:
    """The element under the ground's weight, which it must be able to carry."""
    loaded = replace(element, dead_load=dead_load)
    if cannot_stand(loaded):
        raise InputError(
            f"buried: the {name} cannot carry its static load of {dead_load / 1e3:.3g} kPa; "
            "shorten its span, or make it thicker or more strongly reinforced"
        )
    return loaded


def _element(case: Case, analysis: BuriedAnalysis, static: StaticSection, name: str) -> Element:
    """A panel under its dead load. The soil over the roof moves with it."""
    box, loads = analysis.shelter, dead_loads(analysis.site, analysis.shelter)
    span, thickness, added_mass, dead = {
        "roof": (box.span, box.roof_thickness, analysis.site.overburden(box.cover), loads.roof),
        "floor": (box.span, box.floor_thickness, 0.0, loads.floor),
        "wall": (box.height, box.wall_thickness, 0.0, loads.wall),
    }[name]
    bare = panel_element(analysis.buried, static, span, box.length, thickness, added_mass)
    return standing(bare, name, 0.0 if case.analysis.gravity is False else dead)


def code_roof(case: Case, analysis: BuriedAnalysis, static: StaticSection) -> Panel:
    """The roof under the code's triangle."""
    triangle = code_triangle(case, analysis.wave)[0]
    return Panel("roof", _element(case, analysis, static, "roof"), triangle, is_roof=True)


def code_panels(
    case: Case, analysis: BuriedAnalysis, static: StaticSection, wall_surfaces: tuple[str, ...] = ()
) -> list[Panel]:
    """The roof, floor and wall under the code's triangles."""
    roof = code_roof(case, analysis, static)
    floor, wall = (_element(case, analysis, static, name) for name in ("floor", "wall"))
    return [
        roof,
        Panel("floor", floor, roof.curve),
        Panel("wall", wall, roof.curve.scaled(analysis.lateral_coefficient), wall_surfaces),
    ]


def code_loads(case: Case, analysis: BuriedAnalysis, wall_surfaces: tuple[str, ...] = ()) -> StaticLoads:
    """The static check of the roof, floor and wall by the code method."""
    static = code_static(case, analysis)
    # Without `[static]`, nobody has asked for the steel to stay elastic.
    shown_only = () if case.static else ("Ia",)
    return static_loads(static, code_panels(case, analysis, static, wall_surfaces), shown_only)


def code_static(case: Case, analysis: BuriedAnalysis) -> StaticSection:
    """The case's `[static]` or the default one. Unless it says otherwise, supports are the column's."""
    static = case.static or StaticSection()
    given = "supports" in static.model_fields_set
    return static if given else static.model_copy(update={"supports": analysis.shelter.slab_ends})


def comparison(case: Case, analysis: BuriedAnalysis, checked: StaticLoads | None = None) -> Findings:
    """The code method beside the soil column. `checked` is `code_loads`, if that is already known."""
    rules, (triangle, rule) = code_static(case, analysis).rules(), code_triangle(case, analysis.wave)
    checked = checked or code_loads(case, analysis)
    panels = checked.panels
    column = {slab: analysis.slab_curve(slab) for slab in ("roof", "floor")} | {"wall": analysis.wall_curve()}
    rows = [_compared(analysis, rules, panel, column[panel.name]) for panel in panels]
    kinds = {"surface": "text", "ratio": "ratio", "code_impulse": "impulse", "column_impulse": "impulse"}
    columns = [(key.replace("_", " "), kinds.get(key, "pressure")) for key in _ComparedPanel._fields]
    findings = Findings(
        "The code method beside the soil column",
        steps=[
            Step("surface_pressure", triangle.peak, "pressure", "on the roof and the floor", "ΔP"),
            Step("triangle_duration", triangle.duration, "time", rule, "Θ"),
            Step("lateral_coefficient", analysis.lateral_coefficient, "ratio", "mean over the wall", "K"),
        ],
        tables=[
            Table("Peaks, impulses and static loads by each method", columns, [list(row) for row in rows])
        ],
        plots=[_plot(panel, column[panel.name]) for panel in panels],
        warnings=buried_notices(analysis),
        data={"surfaces": {row.surface: row._asdict() for row in rows}},
    )
    checked.add_to(findings)
    return findings


def _compared(analysis: BuriedAnalysis, rules: StaticRules, panel: Panel, curve: Curve) -> _ComparedPanel:
    # The column's curve already holds the soil's inertia, so it acts on the bare slab.
    added = analysis.site.overburden(analysis.shelter.cover) if panel.is_roof else 0.0
    bare = Panel(panel.name, replace(panel.element, mass=panel.element.mass - added), curve)
    return _ComparedPanel(
        surface=panel.name,
        code_peak=panel.peak,
        column_peak=curve.peak,
        ratio=curve.peak / panel.peak,
        contact_stress=None if panel.name == "wall" else analysis.solution.contact(panel.name).max(),
        code_impulse=panel.curve.impulse,
        column_impulse=curve.impulse,
        code_static_Ia=state_factor(rules, panel, "Ia") * panel.peak,
        column_static_Ia=state_factor(StaticRules(), bare, "Ia") * curve.peak if curve.peak else 0.0,
    )


def _plot(panel: Panel, column: Curve) -> Plot:
    lines = [
        Line(label, curve.time, curve.pressure)
        for label, curve in (("code", panel.curve), ("soil column", column))
    ]
    return Plot(f"Pressure on the {panel.name}", ("time", "time"), ("pressure", "pressure"), lines)
