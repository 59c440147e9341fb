"""What stands in the flow: the structure's outline, its rooms and openings, and the rigid boxes."""

from dataclasses import dataclass, field, replace

import numpy as np

from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.model import Model, Soil
from blast2fe.model.box import Box
from blast2fe.model.grid import Grid
from blast2fe.notices import Notice
from blast2fe.structures.building.structure import layout_of
from blast2fe.structures.impact.model import impact_model, impact_zone, shelter_region

ORIGIN = Box((0.0, 0.0, 0.0), (0.0, 0.0, 0.0))


@dataclass
class FlowGeometry:
    """What stands in the flow, in the structure's axes. The stand-off is measured to x = 0."""

    structure: Model | None = None
    outline: Box | None = None
    buried: bool = False
    hollows: list[Box] = field(default_factory=list)
    room: Box | None = None  # to the outsides of its walls
    wall: float = 0.0
    openings: list[Box] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    impact: Box | None = None
    strip: bool = False  # a piece of a far larger wall, which the flow cannot pass beside
    warnings: list[Notice] = field(default_factory=list)

    @property
    def solids(self) -> list[Box]:
        return [*filter(None, [self.outline]), *self.boxes]

    @property
    def regions(self) -> list[Box]:
        return [*self.solids, *filter(None, [self.impact])]

    @property
    def bounds(self) -> Box:
        return Box.around(self.regions or [ORIGIN])

    def envelope(self, grid: Grid) -> list[Box]:
        """The structure as rigid boxes on the grid, less its room and openings."""
        if self.outline is None:
            return []
        pieces = [on_grid(grid, self.outline)]
        if room := self.inner_room(grid):
            holes = [on_grid(grid, opening) for opening in self.openings]
            for void in [room, *(Box(hole.lower, (room.lower[0], *hole.upper[1:])) for hole in holes)]:
                pieces = [rest for piece in pieces for rest in piece.without(void)]
        return pieces

    def inner_room(self, grid: Grid) -> Box | None:
        """The room's air, inside walls and a ceiling that are at least one cell thick."""
        if self.room is None:
            return None
        inset = np.array([(self.wall, self.wall, 0.0), (-self.wall,) * 3])
        outer, inner = (np.array(grid.indices(Box.of(*box))) for box in (self.room, self.room + inset))
        low, high = np.maximum(inner[:, 0], outer[:, 0] + (1, 1, 0)), np.minimum(inner[:, 1], outer[:, 1] - 1)
        if (high <= low).any():
            raise InputError(
                "gas.cell_size: the cells are too coarse to leave any air in the room; reduce it"
            )
        return Box.of(*([line[i] for line, i in zip(grid.lines, end, strict=True)] for end in (low, high)))


def on_grid(grid: Grid, region: Box) -> Box:
    """The region between its nearest grid lines, and at least one cell thick."""
    ends = []
    for line, (low, high) in zip(grid.lines, grid.indices(region), strict=True):
        low = min(low, len(line) - 2)
        ends.append((line[low], line[max(high, low + 1)]))
    return Box.of(*np.transpose(ends))


def scene_of(case: Case, structure: Model | None) -> FlowGeometry:
    assert case.gas
    if case.impactor:
        scene = _shelter(case) if case.buried else FlowGeometry()
        scene.impact, scene.structure = impact_zone(case.impactor), impact_model(case, with_soil=False)
        if case.gas.rigid:
            raise InputError("gas.rigid: a falling body must move; remove it, or use [[gas.boxes]]")
    elif case.tower:
        raise InputError("gas: a tower's stick has no walls for the air to press on; use [building]")
    else:
        scene = _building(case) if case.building else _shelter(case) if case.buried else _member(case)
        if structure and not case.gas.rigid:
            scene.structure = _coupled(structure, scene.buried)
    scene.boxes = [Box(box.lower, box.upper) for box in case.gas.boxes]
    return scene


def _building(case: Case) -> FlowGeometry:
    assert case.building
    layout = layout_of(case.building, solid=False)
    # Without soil the ground is rigid, and a basement is beyond the flow's reach.
    depth = layout.basement_depth if case.soil else 0.0
    scene = FlowGeometry(outline=Box((0.0, 0.0, -depth), (layout.length, layout.width, layout.height)))
    if depth:
        scene.hollows.append(Box((0.0, 0.0, -depth), (layout.length, layout.width, 0.0)))
    room = layout.room
    scene.openings = [hole for hole in layout.holes if room.holds(hole.centre)]
    if scene.openings:
        scene.room, scene.wall = room, layout.wall
    if len(scene.openings) < len(layout.holes):
        scene.warnings.append(
            Notice(
                "gas-openings-simplified",
                "held rigid, the building keeps only the openings that lead into its room",
            )
        )
    if case.building.vent_area or any(hole.fails_after for hole in case.building.holes):
        scene.warnings.append(
            Notice(
                "gas-openings-simplified",
                "the flow model has no vents, and its openings are open from the start",
            )
        )
    return scene


def _shelter(case: Case) -> FlowGeometry:
    outline = shelter_region(case)
    assert outline
    return FlowGeometry(outline=outline, buried=True, hollows=[outline])


def _member(case: Case) -> FlowGeometry:
    member = case.member
    if member is None:
        return FlowGeometry()
    if not member.is_upright:
        raise InputError(f"gas: a {member.type} on its own has no place in the flow; use [building]")
    x, y = member.thickness / 2, member.breadth / 2
    scene = FlowGeometry(outline=Box((-x, -y, 0.0), (x, y, member.span)), strip=member.width is None)
    if not member.clearing:
        scene.warnings.append(
            Notice(
                "gas-member-underloaded",
                "the flow clears round the member's edges, though member.clearing is false",
            )
        )
    if member.loaded_breadth > member.breadth:
        scene.warnings.append(
            Notice(
                "gas-member-underloaded",
                "the flow presses on the member's own width, and not on its loaded_width",
            )
        )
    return scene


def _coupled(model: Model, buried: bool) -> Model:
    """The structure without the loads, and any supports, that stood in for the air and the soil."""
    if any(isinstance(material, Soil) for material in model.materials) or (
        buried and "roof" not in model.sections
    ):
        raise InputError('gas: the flow model brings its own soil; put "shelter" first in buried.models')
    if all(block.shape == "line2" for block in model.mesh.blocks):
        raise InputError('gas: beam elements have no faces to couple; set analysis.elements = "solid"')
    model = replace(model, pressures=[], forces=[])
    if not buried:
        return model
    notes = ["The soil carries the shelter, which has no supports of its own."]
    probes = replace(model.probes, reactions=[])
    return replace(model, supports=[], static_pressures=[], probes=probes, notes=notes)
