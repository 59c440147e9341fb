"""The loads on a building's outer faces."""

from dataclasses import replace

from blast2fe.case.schema import Case
from blast2fe.case.sections.building import BuildingSection, Spans
from blast2fe.errors import InputError
from blast2fe.findings import Table
from blast2fe.loads import openings
from blast2fe.loads.exposure import LENGTHWISE, SURFACES, Exposure, Facing, Outline
from blast2fe.loads.loadset import LoadSet
from blast2fe.loads.methods import MethodAbility
from blast2fe.loads.methods.table import method_with
from blast2fe.notices import Notice
from blast2fe.structures import source

_DETAILS: tuple[MethodAbility, ...] = ("openings", "strips", "spans")


def block_of(case: Case) -> Outline:
    """The building's outside dimensions, and the wave's angle to it."""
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
    strip = block.length / building.strips
    for surface in LENGTHWISE if building.strips > 1 else ():
        for index, name in enumerate(strip_names(building, surface)):
            found[name] = block.exposure(surface, index * strip, strip)
        found[surface] = replace(found[surface], is_loaded=False)
    if (panels := _panels(building)) and isinstance(front := found["front"], Facing):
        distance = openings.weighted_clearing_distance(building.width, building.height, panels)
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
    """The curve on each outer face and strip."""
    building, block = case.building, block_of(case)
    assert building
    if details := unsupported_details(case):
        raise InputError(
            f"building.{details[0]}: the {source.method(case)} method {_limit(case, details[0])}; "
            f"remove them or use {method_with(details[0])}"
        )
    loads = source.exposed_loads(case, block, exposures(building, block))
    loads.warnings += span_notices(building)
    if panels := _panels(building):
        loads.tables.append(_panel_table(panels))
    return loads


def loads_by_method(case: Case) -> LoadSet:
    """The five outer faces for a comparison, without the openings or spans that the method cannot take."""
    assert case.building
    building = case.building.model_copy(update={"strips": 1})
    dropped = unsupported_details(case.model_copy(update={"building": building}))
    building = building.model_copy(update={key: [] if key == "openings" else Spans() for key in dropped})
    loads = exterior_loads(case.model_copy(update={"building": building}))
    if dropped:
        text = (
            "It knows neither openings nor members' spans, and is shown for the closed box."
            if source.method_lacks(case, "openings") and source.method_lacks(case, "spans")
            else f"It takes no {dropped[0]}, and is shown without them."
        )
        loads.warnings.append(Notice("compared-as-closed-box", text))
    return loads


def unsupported_details(case: Case) -> list[MethodAbility]:
    """Those of the building's openings, strips and spans that the case gives and its method cannot take."""
    assert case.building
    given = (case.building.holes, case.building.strips > 1, any(dict(case.building.spans).values()))
    return [key for key, used in zip(_DETAILS, given, strict=True) if used and source.method_lacks(case, key)]


def _limit(case: Case, detail: MethodAbility) -> str:
    if all(source.method_lacks(case, key) for key in _DETAILS):
        return "gives one average load for each face of a closed box"
    return f"takes no {detail}"


def _panels(building: BuildingSection) -> list[openings.ClearingPanel]:
    # A cover that does not fail at once does not shorten the clearing time (UFC 2-15.4.2).
    prompt = [opening.rectangle for opening in building.holes if not opening.fails_after]
    return openings.panels(building.width, building.height, prompt) if prompt else []


def _panel_table(panels: list[openings.ClearingPanel]) -> Table:
    columns = [(name, "length") for name in ("left", "bottom", "width", "height")]
    columns += [("clearing sides", "text"), ("δ", "ratio"), ("h", "length"), ("δhA", "volume")]
    rows = [
        (*cell[:2], cell.width, cell.height, ", ".join(sides) or "none", factor, h, factor * h * cell.area)
        for cell, sides, factor, h in panels
    ]
    return Table("Front wall panels (UFC 2-15.4.2)", columns, rows)
