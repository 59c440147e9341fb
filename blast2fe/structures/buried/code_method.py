"""The shelter codes' loads: the wave's peak on the slabs, a share of it on the walls, and dynamic factors."""

from dataclasses import replace

from blast2fe.airblast.plane import sp88_duration
from blast2fe.case.schema import Case
from blast2fe.case.sections.static import StaticSection
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.ground.buried import pulse_length
from blast2fe.response.element import Element
from blast2fe.response.flexure import cannot_stand
from blast2fe.structures.buried.analysis import BuriedAnalysis
from blast2fe.structures.buried.notices import buried_notices
from blast2fe.structures.static import Panel, StaticLoads, dynamic_factor, panel_element, static_loads
from blast2fe.units import GRAVITY

_SP88_PEAK = 300e3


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
    """The soil over the roof moves with it, and the floor's own weight acts against the ground's push."""
    box = analysis.shelter
    span, thickness, added_mass, weight = {
        "roof": (box.span, box.roof_thickness, analysis.site.overburden(box.cover), box.roof_thickness),
        "floor": (box.span, box.floor_thickness, 0.0, -box.floor_thickness),
        "wall": (box.height, box.wall_thickness, 0.0, 0.0),
    }[name]
    bare = panel_element(analysis.buried, static, span, box.length, thickness, added_mass)
    dead = analysis.static_pressures()[name] + GRAVITY * box.density * weight
    return standing(bare, name, 0.0 if case.analysis.gravity is False else dead)


def code_roof(case: Case, analysis: BuriedAnalysis, static: StaticSection) -> Panel:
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
    static = code_static(case, analysis)
    return static_loads(static, code_panels(case, analysis, static, wall_surfaces))


def code_static(case: Case, analysis: BuriedAnalysis) -> StaticSection:
    """The slabs are held as in the column unless `[static]` says otherwise."""
    static = case.static or StaticSection()
    given = "supports" in static.model_fields_set
    return static if given else static.model_copy(update={"supports": analysis.shelter.slab_ends})


def comparison(case: Case, analysis: BuriedAnalysis) -> Findings:
    static, (triangle, rule) = code_static(case, analysis), code_triangle(case, analysis.wave)
    panels = code_panels(case, analysis, static)
    column = {slab: analysis.slab_curve(slab) for slab in ("roof", "floor")} | {"wall": analysis.wall_curve()}
    rows = [_row(analysis, static, panel, column[panel.name]) for panel in panels]
    kinds = {"surface": "text", "ratio": "ratio", "code_impulse": "impulse", "column_impulse": "impulse"}
    columns = [(key.replace("_", " "), kinds.get(key, "pressure")) for key in rows[0]]
    findings = Findings(
        "The code method beside the soil column",
        steps=[
            Step("surface_pressure", triangle.peak, "pressure", "on the roof and the floor", "ΔP"),
            Step("triangle_duration", triangle.duration, "time", rule, "Θ"),
            Step("lateral_coefficient", analysis.lateral_coefficient, "ratio", "mean over the wall", "K"),
        ],
        tables=[
            Table(
                "Peaks, impulses and static loads by each method", columns, [[*row.values()] for row in rows]
            )
        ],
        plots=[_plot(panel, column[panel.name]) for panel in panels],
        warnings=buried_notices(analysis),
        data={"surfaces": {row["surface"]: row for row in rows}},
    )
    # Without `[static]`, nobody has asked for the steel to stay elastic.
    static_loads(static, panels, () if case.static else ("Ia",)).add_to(findings)
    return findings


def _row(analysis: BuriedAnalysis, static: StaticSection, panel: Panel, curve: Curve) -> dict:
    """The column's curve already holds the soil's inertia, so it acts on the bare slab."""
    is_slab = panel.name != "wall"
    added = analysis.site.overburden(analysis.shelter.cover) if panel.is_roof else 0.0
    bare = Panel(panel.name, replace(panel.element, mass=panel.element.mass - added), curve)
    computed = static.model_copy(update={"factor_ia": None})
    return {
        "surface": panel.name,
        "code_peak": panel.peak,
        "column_peak": curve.peak,
        "ratio": curve.peak / panel.peak,
        "contact_stress": analysis.solution.contact(panel.name).max() if is_slab else None,
        "code_impulse": panel.curve.impulse,
        "column_impulse": curve.impulse,
        "code_static_Ia": dynamic_factor(static, panel, "Ia") * panel.peak,
        "column_static_Ia": dynamic_factor(computed, bare, "Ia") * curve.peak if curve.peak else 0.0,
    }


def _plot(panel: Panel, column: Curve) -> Plot:
    lines = [
        Line(label, curve.time, curve.pressure)
        for label, curve in (("code", panel.curve), ("soil column", column))
    ]
    return Plot(f"Pressure on the {panel.name}", ("time", "time"), ("pressure", "pressure"), lines)
