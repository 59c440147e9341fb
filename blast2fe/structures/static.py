"""Equivalent static loads for any structure's walls and roofs: their tables, notices and models."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.static import StaticSection
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Step, StepValue, Table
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
from blast2fe.response.element import Element
from blast2fe.response.static_check import (
    LimitState,
    Panel,
    PanelCheck,
    StaticLoad,
    StaticRules,
    check_panel,
    held_panel,
    state_factor,
)

_NOTES = {
    "Ia": "Equivalent static loads for limit state Ia, in which the steel stays elastic.",
    "Ib": "Equivalent static loads for limit state Ib. Redistribute this linear model's moments afterwards.",
    "debris": "The weight of the debris on the roof, with its dynamic factor, after the wave has passed.",
}


@dataclass
class StaticLoads(Findings):
    """The panels' static checks, as findings.

    `pressures[situation][panel's name]` has the loads of the situations "Ia", "Ib" and "debris".
    """

    panels: Sequence[Panel] = ()
    pressures: dict[str, dict[str, float]] = field(default_factory=dict)
    checks: dict[str, PanelCheck] = field(default_factory=dict)  # by the panel's name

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
    """A wall or roof held as `[static]` says, whose main bars run along `span`."""
    return held_panel(built.structural_material, static.supports, span, width, thickness, added_mass)


def dynamic_factor(static: StaticSection, panel: Panel, state: LimitState) -> float:
    """The factor that `[static]` gives for a limit state, or else the panel's own."""
    return state_factor(static.rules(), panel, state)


def static_loads(
    static: StaticSection, panels: Sequence[Panel], shown_only: Collection[str] = ()
) -> StaticLoads:
    """The loads of each design situation, and the static moments beside the oscillator's.

    The situations in `shown_only` are tabulated, but count for nothing in the overall verdict.
    """
    rules, panels = static.rules(), [panel for panel in panels if panel.curve.peak > 0]
    if (rules.debris_weight or rules.building_weight) and not any(panel.is_roof for panel in panels):
        raise InputError(
            "static: debris_weight and building_weight act on a roof, and there is none; remove them"
        )
    checks = {panel.name: check_panel(rules, panel) for panel in panels}
    loads = StaticLoads("Equivalent static loads", panels=panels, checks=checks)
    loads.pressures = {
        situation: {name: load.pressure for name, load in _loads_in(situation, checks).items()}
        for situation in rules.situations
    }
    loads.warnings += _notices(rules, checks)
    _add_load_table(loads, rules)
    _add_moment_table(loads, rules.situations)
    _add_verdict(loads, [situation for situation in rules.situations if situation not in shown_only])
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


def _loads_in(situation: str, checks: Mapping[str, PanelCheck]) -> dict[str, StaticLoad]:
    return {name: check.loads[situation] for name, check in checks.items() if situation in check.loads}


def _notices(rules: StaticRules, checks: Mapping[str, PanelCheck]) -> Iterator[Notice]:
    if rules.building_weight:
        yield Notice(
            "building-weight-static-only",
            "static.building_weight is in the static loads and the table of moments only; the dynamic "
            "model and a member's deflection and verdict leave it out",
        )
    for name, check in checks.items():
        if check.response.collapsed:
            text = f"{name}: as an oscillator it collapses, so its moments are its capacity"
            yield Notice("static-panel-collapses", text)
        for situation, load in check.loads.items():
            if load.fails_in_rebound and _verdict(load.utilisation) == "pass":
                text = f"{name}: it meets {situation} under the inward load, but not as it swings back"
                yield Notice("static-rebound", text)


def _add_load_table(loads: StaticLoads, rules: StaticRules) -> None:
    rows = []
    for situation in rules.situations:
        for name, load in _loads_in(situation, loads.checks).items():
            if situation != "debris":
                note = "given" if situation in rules.given_factors else "oscillator"
            elif loads.checks[name].needs_debris_check:
                note = "needed"
            else:
                note = "not needed: half is under the wave's peak"
            used = load.utilisation
            rows.append((name, situation, load.peak, load.factor, note, load.pressure, used, _verdict(used)))
    keys = ("panel", "situation", "peak", "dynamic_factor", "note", "static_load", "utilisation", "verdict")
    kinds = ("text", "text", "pressure", "ratio", "text", "pressure", "ratio", "text")
    _tabulate(loads, "static_loads", "Equivalent static loads", dict(zip(keys, kinds, strict=True)), rows)


def _add_moment_table(loads: StaticLoads, situations: Sequence[str]) -> None:
    rows = []
    for name, check in loads.checks.items():
        for place, dynamic in check.response.moments().items():
            statics = [check.loads[key].moments[place] if key in check.loads else None for key in situations]
            capacity, verdict = check.capacities.get(place), _verdict(check.utilisation_at(place))
            rows.append((name, place.replace("_", " "), *statics, dynamic, capacity, verdict))
    names = [*(f"static_{situation}" for situation in situations), "dynamic", "capacity"]
    columns = {"panel": "text", "section": "text"} | dict.fromkeys(names, "moment_per_length")
    title = "Static and dynamic moments, per unit of loaded width"
    _tabulate(loads, "static_moments", title, columns | {"verdict": "text"}, rows)


def _verdict(utilisation: float | None) -> str:
    return "not checked" if utilisation is None else "fail" if utilisation > 1 else "pass"


def _add_verdict(loads: StaticLoads, situations: Sequence[str]) -> None:
    utilisations = {
        situation: {
            name: load.utilisation
            for name, load in _loads_in(situation, loads.checks).items()
            if load.utilisation is not None
        }
        for situation in situations
    }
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


def _tabulate(
    loads: Findings, key: str, title: str, columns: dict[str, str], rows: Sequence[Sequence[StepValue]]
) -> None:
    loads.tables.append(
        Table(title, [(name.replace("_", " "), kind) for name, kind in columns.items()], rows)
    )
    loads.data[key] = [dict(zip(columns, row, strict=True)) for row in rows]


def _linear(section: Section) -> Section:
    """The section in an elastic material, without its bars."""
    material = section.material
    if isinstance(section, EmbeddedBar) or not isinstance(material, Concrete | Steel):
        return section
    elastic = Elastic(material.name, material.density, material.modulus, material.poisson)
    if isinstance(section, Shell):
        return replace(section, material=elastic, rebar=())
    if isinstance(section, FibreBeam):
        return replace(section, material=elastic, bars=())
    return replace(section, material=elastic)
