"""A building's mesh, sections, supports and probes, before any load is put on it."""

import numpy as np

from blast2fe.case.schema import Case
from blast2fe.case.sections.building import BuildingSection
from blast2fe.loads.exposure import SURFACES
from blast2fe.loads.openings import SAME_EDGE, Rectangle
from blast2fe.materials.structural import StructuralMaterial
from blast2fe.meshing.bars import BarRegion, embed_column_bars, embed_slab_bars, fibre_section, shell_section
from blast2fe.meshing.building import BuildingLayout, cut_bars_at_holes, mesh_building
from blast2fe.model import (
    NEGATIVE_SIDE,
    POSITIVE_SIDE,
    Contact,
    Mesh,
    Model,
    Probes,
    Section,
    Solid,
    Static,
    Support,
)
from blast2fe.model.box import Box
from blast2fe.notices import Notice
from blast2fe.structures.foundation.attach import stand_on_foundation

_HELD = {"fixed": (1, 2, 3, 4, 5, 6), "pinned": (1, 2, 3)}
_ELEMENTS_PER_SPAN = 8


def layout_of(building: BuildingSection, solid: bool) -> BuildingLayout:
    """Return the building's geometry as the mesher takes it."""
    seen = [0.0, building.width, *np.linspace(0, building.height, building.storeys + 1)]

    def snapped(value: float) -> float:
        """Merge edges as the loads merge them, or the mesh would have a sliver."""
        seen.append(next((edge for edge in seen if abs(edge - value) <= SAME_EDGE), value))
        return float(seen[-1])

    # Openings are measured from the left as seen from outside, and y runs the other way.
    def behind(face: Rectangle, depth: float) -> Box:
        left, bottom, right, top = map(snapped, face)
        return Box((0.0, building.width - right, bottom), (depth, building.width - left, top))

    depth = building.thickness if solid else 0.0
    return BuildingLayout(
        building.length,
        building.width,
        building.height,
        building.thickness,
        building.slab_thickness,
        solid,
        room=behind(building.room_face, building.room_length),
        holes=tuple(behind(opening.rectangle, depth) for opening in building.holes),
        storeys=building.storeys,
        bays=(building.bays_along, building.bays_across),
        column=building.column,
        basement_depth=building.basement.depth if building.basement else 0.0,
        basement_thickness=building.basement.thickness if building.basement else 0.0,
    )


def structure(case: Case) -> Model:
    """Return the building's model, without loads."""
    building, options = case.building, case.analysis
    assert building
    material = building.structural_material
    layout = layout_of(building, options.elements == "solid")
    size = options.mesh_size or min(building.storey_height, *layout.plan) / _ELEMENTS_PER_SPAN
    mesh = mesh_building(layout, size, building.strips, options.max_elements)
    model = Model(mesh, {}, Static(), probes=Probes({name: _centre_node(mesh, name) for name in SURFACES}))
    thinnest = min(np.diff(np.unique(column)).min() for column in mesh.points.T)
    if thinnest < min(size, building.thickness, building.slab_thickness) / 20:
        model.warnings.append(
            Notice(
                "thin-element-row",
                f"A row of elements is only {thinnest * 1e3:.2g} mm wide, which slows an explicit solver "
                "badly; line up the edges of openings, strips and floors that nearly meet.",
            )
        )
    model.warnings += material.notices()
    model.sections = (
        _solids(material, layout, mesh, size) if layout.solid else _shells(material, layout, mesh)
    )
    model.gravity = building.debris if options.gravity is None else options.gravity
    if building.debris:
        model.contacts.append(Contact(tuple(block.part for block in mesh.blocks if block.shape != "line2")))
    if building.support in _HELD:
        model.supports.append(Support("base", _HELD[building.support]))
        model.probes.reactions.append("base")
    model.notes += [
        "x runs from the front wall to the rear, y from the right wall to the left, and z up.",
        f"Walls are {building.thickness:g} m thick and slabs {building.slab_thickness:g} m; "
        f"{options.elements} elements are at most {size:.3g} m long.",
        *material.notes(),
    ]
    if building.basement:
        model.notes.append("The basement is held at its floor; the soil beside it is not modelled or loaded.")
    if len(building.holes) < len(building.openings):
        model.notes.append("Covers that hold are meshed as wall.")
    if case.foundation:
        stand_on_foundation(model, case.foundation, "base")
    return model


def _shells(material: StructuralMaterial, layout: BuildingLayout, mesh: Mesh) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    plates = layout.plates()
    for part in (block.part for block in mesh.blocks):
        if part == "columns":
            sections[part] = fibre_section(material, layout.column, layout.column, (0.0, 1.0, 0.0))
        else:
            plate = plates[part]
            side = POSITIVE_SIDE if plate.outward > 0 else NEGATIVE_SIDE
            sections[part] = shell_section(
                material, plate.thickness, side, 1 if _main_axis(layout, plate.axis) == 0 else 2
            )
    return sections


def _solids(
    material: StructuralMaterial, layout: BuildingLayout, mesh: Mesh, size: float
) -> dict[str, Section]:
    hosts = tuple(block.part for block in mesh.blocks)
    sections: dict[str, Section] = dict.fromkeys(hosts, Solid(material.body_law()))
    for part, plate in layout.plates().items():
        x, y, z = (float(plate.outward * (axis == plate.axis)) for axis in range(3))
        region = BarRegion(part, plate.box, (x, y, z), _main_axis(layout, plate.axis), size, hosts)
        sections |= embed_slab_bars(mesh, region, material)
    for number, column in enumerate(layout.columns(), 1):
        region = BarRegion(f"column_{number}", column, (-1.0, 0.0, 0.0), 2, size, hosts)
        sections |= embed_column_bars(mesh, region, material)
    cut_bars_at_holes(mesh, layout.holes)
    return {block.part: sections[block.part] for block in mesh.blocks}


def _main_axis(layout: BuildingLayout, normal: int) -> int:
    """Return the axis of a plate's main bars: up a wall, or across a slab's shorter bay."""
    if normal != 2:
        return 2
    return int(layout.width / layout.bays[1] < layout.length / layout.bays[0])


def _centre_node(mesh: Mesh, surface: str) -> int:
    nodes = np.unique(mesh.surfaces[surface].corners)
    points = mesh.points[nodes]
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    return int(nodes[np.argmin(np.linalg.norm(points - middle, axis=1).round(9))])
