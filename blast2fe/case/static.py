"""Equivalent static loads for any structure's walls and roofs: their table, and their models."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from blast2fe.case.member.mechanics import Mechanics, nominal_sizes
from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.static import LimitState, StaticSection
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Table
from blast2fe.model import Elastic, EmbeddedBar, FibreBeam, Model, Section, Shell, Static, StaticPressure
from blast2fe.model.materials import Concrete, Steel
from blast2fe.notices import Notice
from blast2fe.response.element import FREE, Element
from blast2fe.response.equivalent_static import elastic_load, plastic_load, static_moments
from blast2fe.response.flexure import respond
from blast2fe.response.oscillator import Pulses
from blast2fe.response.plate import Ends

# A panel this many times wider than its span bends as a strip.
ONE_WAY_ASPECT = 4.0
_NOTES = {
    "Ia": "Equivalent static loads for limit state Ia, in which the steel stays elastic.",
    "Ib": "Equivalent static loads for limit state Ib. Redistribute this linear model's moments afterwards.",
    "debris": "The weight of the debris on the roof, with its dynamic factor, after the wave has passed.",
}


@dataclass(frozen=True, eq=False)
class Panel:
    """A wall or roof with its load. The static load is a dynamic factor times `peak`."""

    name: str
    element: Element
    curve: Curve
    surfaces: tuple[str, ...] = ()  # of the model; default: the one called `name`
    is_roof: bool = False
    design_peak: float | None = None  # the code's pressure, where it is not the curve's peak

    @property
    def peak(self) -> float:
        return self.curve.peak if self.design_peak is None else self.design_peak


@dataclass
class StaticLoads(Findings):
    """`pressures[situation][panel's name]`, for the situations "Ia", "Ib" and "debris"."""

    panels: Sequence[Panel] = ()
    pressures: dict[str, dict[str, float]] = field(default_factory=dict)

    def add_to(self, findings: Findings) -> None:
        findings.tables += self.tables
        findings.warnings += self.warnings
        findings.data |= self.data


def panel_element(
    built: Construction,
    static: StaticSection,
    span: float,
    width: float,
    thickness: float,
    added_mass: float = 0.0,
) -> Element:
    """A wall or roof held on four edges, whose main bars run along `span`."""
    ends: Ends = (static.supports, static.supports)
    steel = built.reinforcement
    no_cross_bars = steel and all(layer.direction == "main" for layer in steel.layers(thickness))
    sides = FREE if no_cross_bars or width > ONE_WAY_ASPECT * span else ends
    sizes = nominal_sizes(built, span, width, thickness)._replace(added_mass=added_mass)
    return Mechanics(built, sizes, ends, sides).element()


def dynamic_factor(static: StaticSection, panel: Panel, state: LimitState) -> float:
    if given := static.given_factor(state):
        return given
    load = Pulses.of(panel.curve)
    if state == "Ia":
        return float(elastic_load(panel.element, load)) / panel.curve.peak
    return float(plastic_load(panel.element, load, static.ductility)) / panel.curve.peak


def static_loads(static: StaticSection, panels: Sequence[Panel]) -> StaticLoads:
    """The loads of each design situation, and the static moments beside the oscillator's."""
    loads = StaticLoads("Equivalent static loads", panels=[panel for panel in panels if panel.curve.peak > 0])
    roofs = [panel for panel in loads.panels if panel.is_roof]
    if (static.debris_weight or static.building_weight) and not roofs:
        raise InputError(
            "static: debris_weight and building_weight act on a roof, and there is none; remove them"
        )
    if static.building_weight:
        loads.warnings.append(
            Notice(
                "building-weight-static-only",
                "static.building_weight is in the static loads and the table of moments only; the dynamic "
                "model and a member's deflection and verdict leave it out",
            )
        )
    rows: list[tuple] = []
    for state in dict.fromkeys(static.states):
        loads.pressures[state] = {}
        for panel in loads.panels:
            factor = dynamic_factor(static, panel, state)
            pressure = loads.pressures[state][panel.name] = factor * panel.peak + _weight(static, panel)
            source = "given" if static.given_factor(state) else "oscillator"
            rows.append((panel.name, state, panel.peak, factor, source, pressure))
    if static.debris_weight:
        debris = static.debris_factor * static.debris_weight
        loads.pressures["debris"] = {roof.name: debris for roof in roofs}
        for roof in roofs:
            source = (
                "needed"
                if static.debris_weight / 2 > roof.peak
                else "not needed: half is under the wave's peak"
            )
            rows.append((roof.name, "debris", static.debris_weight, static.debris_factor, source, debris))
    keys = ("panel", "situation", "peak", "dynamic_factor", "note", "static_load")
    kinds = ("text", "text", "pressure", "ratio", "text", "pressure")
    _tabulate(loads, "static_loads", "Equivalent static loads", dict(zip(keys, kinds, strict=True)), rows)
    _compare_moments(static, loads)
    return loads


def static_models(model: Model, loads: StaticLoads) -> dict[str, Model]:
    """Linear static copies of a dynamic model, named "static-Ia", "static-Ib" and "static-debris".

    They keep its gravity and static loads.
    """
    surfaces = {panel.name: panel.surfaces or (panel.name,) for panel in loads.panels}
    models = {}
    for situation, pressures in loads.pressures.items():
        totals: dict[str, float] = {}
        added = [StaticPressure(surface, q) for name, q in pressures.items() for surface in surfaces[name]]
        for load in (*model.static_pressures, *added):
            totals[load.surface] = totals.get(load.surface, 0.0) + load.pressure
        models[f"static-{situation}"] = replace(
            model,
            sections={part: _linear(section) for part, section in model.sections.items()},
            analysis=Static(),
            static_pressures=[StaticPressure(*item) for item in totals.items()],
            pressures=[],
            forces=[],
            initial_velocities=[],
            notes=[_NOTES[situation], "The structure is elastic and uncracked, as in a code check."],
        )
    return models


def _weight(static: StaticSection, panel: Panel) -> float:
    return (static.building_weight or 0.0) if panel.is_roof else 0.0


def _compare_moments(static: StaticSection, loads: StaticLoads) -> None:
    rows = []
    for panel in loads.panels:
        element, dead = panel.element, panel.element.dead_load
        loaded = replace(element, dead_load=dead + _weight(static, panel))
        response = respond(loaded, Pulses.of(panel.curve))
        if response.collapsed:
            loads.warnings.append(
                Notice(
                    "static-panel-collapses",
                    f"{panel.name}: as an oscillator it collapses, so its moments are its capacity",
                )
            )
        by_situation = [
            static_moments(element, pressures[panel.name] + dead, static.redistribution * (situation == "Ib"))
            if panel.name in pressures
            else {}
            for situation, pressures in loads.pressures.items()
        ]
        for place, dynamic in response.moments().items():
            capacity = None if element.is_elastic else element.places()[place].capacity
            statics = (moments.get(place) for moments in by_situation)
            rows.append((panel.name, place.replace("_", " "), *statics, dynamic, capacity))
    moments = [*(f"static_{situation}" for situation in loads.pressures), "dynamic", "capacity"]
    columns = {"panel": "text", "section": "text"} | dict.fromkeys(moments, "moment_per_length")
    _tabulate(loads, "static_moments", "Static and dynamic moments, per unit of loaded width", columns, rows)


def _tabulate(loads: Findings, key: str, title: str, columns: dict[str, str], rows: Sequence[tuple]) -> None:
    loads.tables.append(
        Table(title, [(name.replace("_", " "), kind) for name, kind in columns.items()], rows)
    )
    loads.data[key] = [dict(zip(columns, row, strict=True)) for row in rows]


def _linear(section: Section) -> Section:
    material = section.material
    if isinstance(section, EmbeddedBar) or not isinstance(material, Concrete | Steel):
        return section
    elastic = Elastic(material.name, material.density, material.modulus, material.poisson)
    if isinstance(section, Shell):
        return replace(section, material=elastic, rebar=())
    if isinstance(section, FibreBeam):
        return replace(section, material=elastic, bars=())
    return replace(section, material=elastic)
