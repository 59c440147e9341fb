"""Equivalent static loads for any structure's walls and roofs: their table, and their models."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.static import LimitState, StaticSection
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Step, Table
from blast2fe.materials.laws import Concrete, Steel
from blast2fe.model import (
    Elastic,
    EmbeddedBar,
    Faces,
    FibreBeam,
    Model,
    Section,
    Shell,
    Static,
    StaticPressure,
)
from blast2fe.notices import Notice
from blast2fe.response.element import FREE, Element
from blast2fe.response.equivalent_static import elastic_load, plastic_load, static_moments
from blast2fe.response.flexure import Response, respond
from blast2fe.response.oscillator import Pulses
from blast2fe.response.plate import Ends
from blast2fe.structures.member.mechanics import Mechanics, nominal_sizes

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
    is_roof: bool = False  # the shelter's, which carries the building above and its debris
    design_peak: float | None = None  # the code's pressure, where it is not the curve's peak

    @property
    def peak(self) -> float:
        return self.curve.peak if self.design_peak is None else self.design_peak


@dataclass
class StaticLoads(Findings):
    """`pressures[situation][panel's name]`, for the situations "Ia", "Ib" and "debris".

    `utilisations` has the same keys: the greatest moment over its capacity, for panels that have one.
    """

    panels: Sequence[Panel] = ()
    pressures: dict[str, dict[str, float]] = field(default_factory=dict)
    utilisations: dict[str, dict[str, float]] = field(default_factory=dict)

    def add_to(self, findings: Findings) -> None:
        findings.steps += self.steps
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


def static_loads(
    static: StaticSection, panels: Sequence[Panel], shown_only: Collection[str] = ()
) -> StaticLoads:
    """The loads of each design situation, and the static moments beside the oscillator's.

    The situations in `shown_only` are tabulated, but count for nothing in the overall verdict.
    """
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
    moments = [row for panel in loads.panels for row in _check_panel(static, loads, panel)]
    for index, (name, situation, *_) in enumerate(rows):
        used = loads.utilisations.get(situation, {}).get(name)
        rows[index] += (used, _verdict(used))
    keys = ("panel", "situation", "peak", "dynamic_factor", "note", "static_load", "utilisation", "verdict")
    kinds = ("text", "text", "pressure", "ratio", "text", "pressure", "ratio", "text")
    _tabulate(loads, "static_loads", "Equivalent static loads", dict(zip(keys, kinds, strict=True)), rows)
    names = [*(f"static_{situation}" for situation in loads.pressures), "dynamic", "capacity"]
    columns = {"panel": "text", "section": "text"} | dict.fromkeys(names, "moment_per_length")
    title = "Static and dynamic moments, per unit of loaded width"
    _tabulate(loads, "static_moments", title, columns | {"verdict": "text"}, moments)
    _add_verdict(loads, {name: used for name, used in loads.utilisations.items() if name not in shown_only})
    return loads


def static_models(
    model: Model, loads: StaticLoads, more_surfaces: Mapping[str, Faces] | None = None
) -> dict[str, Model]:
    """Linear static copies of a dynamic model, named "static-Ia", "static-Ib" and "static-debris".

    They keep its gravity and static loads. `more_surfaces` has any that the dynamic model does not load.
    """
    surfaces = {panel.name: panel.surfaces or (panel.name,) for panel in loads.panels}
    models = {}
    for situation, pressures in loads.pressures.items():
        totals: dict[str, float] = {}
        added = [StaticPressure(surface, q) for name, q in pressures.items() for surface in surfaces[name]]
        for load in (*model.static_pressures, *added):
            totals[load.surface] = totals.get(load.surface, 0.0) + load.pressure
        more = {name: faces for name, faces in (more_surfaces or {}).items() if name in totals}
        models[f"static-{situation}"] = replace(
            model,
            mesh=replace(model.mesh, surfaces=model.mesh.surfaces | more),
            sections={part: _linear(section) for part, section in model.sections.items()},
            analysis=Static(),
            static_pressures=[StaticPressure(*item) for item in totals.items()],
            pressures=[],
            forces=[],
            initial_velocities=[],
            warnings=[*model.warnings, *loads.warnings],
            notes=[_NOTES[situation], "The structure is elastic and uncracked, as in a code check."],
        )
    return models


def _weight(static: StaticSection, panel: Panel) -> float:
    return (static.building_weight or 0.0) if panel.is_roof else 0.0


def _check_panel(static: StaticSection, loads: StaticLoads, panel: Panel) -> list[tuple]:
    """The panel's rows of the moment table. Its utilisations and notices go into `loads`."""
    element, dead = panel.element, panel.element.dead_load
    response = respond(replace(element, dead_load=dead + _weight(static, panel)), Pulses.of(panel.curve))
    if response.collapsed:
        text = f"{panel.name}: as an oscillator it collapses, so its moments are its capacity"
        loads.warnings.append(Notice("static-panel-collapses", text))
    moments = {
        situation: static_moments(
            element, pressures[panel.name] + dead, static.redistribution * (situation == "Ib")
        )
        for situation, pressures in loads.pressures.items()
        if panel.name in pressures
    }
    capacities = {} if element.is_elastic else {name: p.capacity for name, p in element.places().items()}
    for situation, at in moments.items() if capacities else ():
        used = max(float(at[place] / capacity) for place, capacity in capacities.items())
        loads.utilisations.setdefault(situation, {})[panel.name] = used
        if used <= 1 and _fails_in_rebound(static, response, situation):
            text = f"{panel.name}: it meets {situation} under the inward load, but not as it swings back"
            loads.warnings.append(Notice("static-rebound", text))
    rows = []
    for place, dynamic in response.moments().items():
        statics, capacity = (
            [moments.get(name, {}).get(place) for name in loads.pressures],
            capacities.get(place),
        )
        greatest = max((at[place] for at in moments.values()), default=None)
        verdict = _verdict(None if capacity is None or greatest is None else greatest / capacity)
        rows.append((panel.name, place.replace("_", " "), *statics, dynamic, capacity, verdict))
    return rows


def _fails_in_rebound(static: StaticSection, response: Response, situation: str) -> bool:
    motion, law = response.motion, response.element.rebound
    if situation == "Ia":
        return bool(-motion.rebound_resistance > (1 - 1e-9) * law.first_yield)
    return situation == "Ib" and bool(-motion.rebound > static.ductility * law.elastic_limit)


def _verdict(utilisation: float | None) -> str:
    return "not checked" if utilisation is None else "fail" if utilisation > 1 else "pass"


def _add_verdict(loads: StaticLoads, utilisations: Mapping[str, Mapping[str, float]]) -> None:
    worst = max((used for panels in utilisations.values() for used in panels.values()), default=None)
    loads.steps += [
        Step("static_utilisation", worst, source="the greatest static moment over its capacity"),
        Step("static_verdict", _verdict(worst), source="in bending, for every panel and situation"),
    ]
    failures = []
    for situation, panels in utilisations.items():
        if over := [f"{name} {used:.2f}" for name, used in panels.items() if used > 1]:
            failures.append(f"in {situation}, {', '.join(over)}")
    if failures:
        text = f"static moments are above the capacity, by these factors: {'; '.join(failures)}"
        loads.warnings.append(Notice("static-moment-over-capacity", text))
    if any(panel.element.is_elastic for panel in loads.panels):
        text = "without reinforcement the static moments have no capacity to be checked against"
        loads.warnings.append(Notice("static-strength-unchecked", text))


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
