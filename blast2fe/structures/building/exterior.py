"""The loads on a building's outer faces."""

from dataclasses import replace

from blast2fe.case.schema import Case
from blast2fe.case.sections.building import BuildingSection, Spans
from blast2fe.errors import InputError
from blast2fe.findings import Table
from blast2fe.loads import openings
from blast2fe.loads.exposure import LENGTHWISE, SURFACES, Exposure, Facing, Outline
from blast2fe.loads.loadset import LoadSet
from blast2fe.notices import Notice
from blast2fe.structures import source


def block_of(case: Case) -> Outline:
    building = case.building
    assert building
    return Outline(building.length, building.width, building.height, source.plan_angle(case))


def strip_names(building: BuildingSection, surface: str) -> list[str]:
    """The names under which a surface is loaded in the model, from the front."""
    if building.strips == 1 or surface not in LENGTHWISE:
        return [surface]
    return [f"{surface}_{number}" for number in range(1, building.strips + 1)]


def exposures(building: BuildingSection, block: Outline) -> dict[str, Exposure]:
    """How the wave meets each surface, and then each strip."""
    found = {surface: block.exposure(surface) for surface in SURFACES}
    for surface, span in building.spans:
        if span and not block.follows_span(surface):
            raise InputError(
                f"building.spans.{surface}: at this angle the wave does not run along that span; remove it, "
                "or turn the building so that the angle is within 45 deg"
            )
        if span:
            found[surface] = block.exposure(surface, span.start, span.length)
    step = block.length / building.strips
    for surface in LENGTHWISE if building.strips > 1 else ():
        for index, name in enumerate(strip_names(building, surface)):
            found[name] = block.exposure(surface, index * step, step)
        found[surface] = replace(found[surface], is_loaded=False)
    if (cut := _panels(building)) and isinstance(front := found["front"], Facing):
        distance = openings.weighted_clearing_distance(building.width, building.height, cut)
        found["front"] = replace(front, clearing_distance=distance)
    return found


def span_notices(building: BuildingSection) -> list[Notice]:
    return [
        Notice(
            "member-span-set-back",
            f"building.spans.{surface} is set back, and its load stands for the whole surface, whose "
            "leading part meets a stronger wave.",
        )
        for surface, span in building.spans
        if span and span.start
    ]


def exterior_loads(case: Case) -> LoadSet:
    building, block = case.building, block_of(case)
    assert building
    if source.method(case) == "fortification":
        _require_plain_box(building)
    loads = source.exposed_loads(case, block, exposures(building, block))
    loads.warnings += span_notices(building)
    if cut := _panels(building):
        loads.tables.append(_panel_table(cut))
    return loads


def loads_by_method(case: Case) -> LoadSet:
    """The five outer faces for a comparison, where the fortification method takes the plain closed box."""
    assert case.building
    plain = case.building.model_copy(update={"strips": 1})
    simplified = source.method(case) == "fortification" and (plain.holes or plain.spans != Spans())
    if simplified:
        plain = plain.model_copy(update={"openings": [], "spans": Spans()})
    loads = exterior_loads(case.model_copy(update={"building": plain}))
    if simplified:
        loads.warnings.append(
            Notice(
                "compared-as-closed-box",
                "It knows neither openings nor members' spans, and is shown for the closed box.",
            )
        )
    return loads


def _panels(building: BuildingSection) -> list[openings.ClearingPanel]:
    # A cover that does not fail at once leaves the clearing time whole (UFC 2-15.4.2).
    prompt = [opening.rectangle for opening in building.holes if not opening.fails_after]
    return openings.panels(building.width, building.height, prompt) if prompt else []


def _panel_table(cut: list[openings.ClearingPanel]) -> Table:
    columns = [(name, "length") for name in ("left", "bottom", "width", "height")]
    columns += [("clearing sides", "text"), ("δ", "ratio"), ("h", "length"), ("δhA", "volume")]
    rows = [
        (*cell[:2], cell.width, cell.height, ", ".join(sides) or "none", factor, h, factor * h * cell.area)
        for cell, sides, factor, h in cut
    ]
    return Table("Front wall panels (UFC 2-15.4.2)", columns, rows)


def _require_plain_box(building: BuildingSection) -> None:
    details = {
        "openings": building.holes,
        "strips": building.strips > 1,
        "spans": any(dict(building.spans).values()),
    }
    for key, given in details.items():
        if given:
            raise InputError(
                f"building.{key}: the fortification method gives one average load for each face of a closed "
                'box; remove them or use method = "ufc"'
            )
