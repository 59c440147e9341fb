"""A building's walls and roofs as the panels of `[static]`, each under the load of its own span."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from blast2fe.case.schema import Case
from blast2fe.case.sections.building import BuildingSection
from blast2fe.case.sections.static import StaticSection
from blast2fe.curves import Curve
from blast2fe.loads.exposure import SURFACES, Exposure, Outline, Passing
from blast2fe.loads.loadset import LoadSet
from blast2fe.notices import Notice
from blast2fe.response.element import Element
from blast2fe.response.static_check import Panel
from blast2fe.structures import source
from blast2fe.structures.building.exterior import block_of, exposures
from blast2fe.structures.static import StaticLoads, panel_element, static_loads
from blast2fe.units import GRAVITY

BASEMENT_ROOF = "basement_roof"
# A one-way panel's strips bend each on their own, so its load is averaged over one strip this wide.
STRIP = 1.0
# The incidences, in degrees, between which the wave stops running along a wall and runs down it.
_INTO_THE_LEE = (135.0, 150.0)


@dataclass(frozen=True, eq=False)
class BuildingStatic:
    """The static check of a building's panels, with the surfaces' curves as they were when it was made."""

    checked: StaticLoads
    wave_notices: list[Notice]  # from the loads on the panels' own spans
    curves: dict[str, Curve]

    def holds_for(self, loads: LoadSet) -> bool:
        """Whether these loads still have the same curves."""
        is_same = (self.curves.get(name) is load.curve for name, load in loads.surfaces.items())
        return not loads.is_gauged and len(loads.surfaces) == len(self.curves) and all(is_same)

    def findings(self, case: Case, loads: LoadSet) -> StaticLoads:
        """The check with its limits as notices, and any notice about the wave that `loads` lacks."""
        new = [notice for notice in self.wave_notices if notice not in loads.warnings]
        return replace(self.checked, warnings=[*self.checked.warnings, *new, *_left_out(case, loads)])


def building_static(case: Case, loads: LoadSet, surfaces: Mapping[str, Sequence[str]]) -> BuildingStatic:
    """Check each wall and roof. `surfaces` has the names under which the model loads each outer face."""
    building, static = case.building, case.static
    assert building and static
    elements = {name: _wall(building, static, name) for name in SURFACES if name != "roof"}
    elements["roof"] = _slab(case, building.slab_thickness)
    own = loads if _whole_faces_only(case, loads) else _own_loads(case, elements)
    panels = [
        Panel(name, elements[name], own.surfaces[name].curve, tuple(names), is_roof=name == "roof")
        for name, names in surfaces.items()
    ]
    if building.basement:
        panels = [replace(panel, is_roof=False) for panel in panels]
        panels.append(_basement_roof(case, loads, building.basement.thickness))
    curves = {name: load.curve for name, load in loads.surfaces.items()}
    new = [notice for notice in own.warnings if notice not in loads.warnings]
    return BuildingStatic(static_loads(static, panels), new, curves)


def _whole_faces_only(case: Case, loads: LoadSet) -> bool:
    return loads.is_gauged or source.method_lacks(case, "spans")


def _bay(building: BuildingSection) -> tuple[float, float]:
    return building.length / building.bays_along, building.width / building.bays_across


def _wall(building: BuildingSection, static: StaticSection, surface: str) -> Element:
    width = building.width if surface in ("front", "rear") else building.length
    return panel_element(building, static, building.storey_height, width, building.thickness)


def _slab(case: Case, thickness: float) -> Element:
    assert case.building and case.static
    span, width = sorted(_bay(case.building))
    element = panel_element(case.building, case.static, span, width, thickness)
    return element if case.analysis.gravity is False else replace(element, dead_load=GRAVITY * element.mass)


def _basement_roof(case: Case, loads: LoadSet, thickness: float) -> Panel:
    """The shelter's roof under the side-on wave or more: the codes do not let the building shield it."""
    assert case.building
    curves = [source.incident_wave(case).curve]
    if case.building.room.storey == 1 and "floor_inside" in loads.surfaces:
        curves.append(loads.surfaces["floor_inside"].curve)
    strongest = max(curves, key=lambda curve: curve.peak)
    return Panel(BASEMENT_ROOF, _slab(case, thickness), strongest, is_roof=True)


def _own_loads(case: Case, elements: Mapping[str, Element]) -> LoadSet:
    """The load on one panel of each face, averaged over that panel alone."""
    assert case.building
    block = block_of(case)
    panels = {name: _exposure(case.building, block, name, elements[name]) for name in SURFACES}
    return source.exposed_loads(case, block, panels)


def _exposure(building: BuildingSection, block: Outline, surface: str, element: Element) -> Exposure:
    """How the wave meets the first panel that it reaches on this surface."""
    span = float(element.span)
    # The middle of a long two-way panel feels little of the load beyond a square of its span.
    breadth = min(float(element.width), span if element.two_way else STRIP)
    if surface == "roof":
        length, width = _bay(building)
        along, across = (span, breadth) if length <= width else (breadth, span)
        crossed = 1 / max(abs(math.cos(block.angle)) / along, abs(math.sin(block.angle)) / across)
    else:
        along = span if surface == "rear" else breadth
        cos, sin = math.cos(block.angle), math.sin(block.angle)
        incidence = math.degrees(math.acos({"front": cos, "rear": -cos, "left": sin, "right": -sin}[surface]))
        crossed = float(np.interp(incidence, _INTO_THE_LEE, (breadth, span)))
    if surface == "front":
        exposure = exposures(building, block)["front"]
    else:
        given = getattr(building.spans, surface)
        exposure = block.exposure(surface, 0.0, min(along, given.length) if given else along)
    if isinstance(exposure, Passing):
        return replace(exposure, span=min(float(exposure.span), crossed))
    if swept := exposure.swept:
        return replace(exposure, swept=replace(swept, span=min(float(swept.span), crossed)))
    return exposure


def _left_out(case: Case, loads: LoadSet) -> list[Notice]:
    building, static, found = case.building, case.static, []
    assert building and static
    if _whole_faces_only(case, loads) and not all(map(static.given_factor, static.states)):
        text = (
            "each panel takes the mean load of its whole face, which rises more slowly than its own, so its "
            "dynamic factor may be as little as half of the true one"
        )
        found.append(Notice("static-surface-average", text))
    if building.bays_along > 1:
        text = "each bay of a slab is taken as held along four edges, but a slab on columns alone bends more"
        found.append(Notice("static-slab-on-columns", text))
    if building.holes:
        text = "the static check takes the walls as whole, and leaves out the pressure inside them"
        found.append(Notice("static-ignores-openings", text))
    if building.basement:
        text = "the basement's walls and floor take no static load from the soil, and have no verdict"
        found.append(Notice("static-basement-roof-only", text))
    return found
