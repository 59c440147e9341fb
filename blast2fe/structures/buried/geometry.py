"""The shelter and its soil as boxes and sections.

The ground surface is z = 0, the shelter is centred on the z axis, and the wave travels along +x.
"""

from blast2fe.case.sections.buried import BuriedSection
from blast2fe.ground.layers import GroundLayer, Site
from blast2fe.ground.shelter import Shelter
from blast2fe.meshing.bars import shell_section
from blast2fe.model import NEGATIVE_SIDE, POSITIVE_SIDE, Elastic, Section, Soil
from blast2fe.model.box import Box

# The side of each outer part that touches the soil.
OUTER_SIDES = {
    "roof": POSITIVE_SIDE,
    "floor": NEGATIVE_SIDE,
    "wall_front": NEGATIVE_SIDE,
    "wall_rear": POSITIVE_SIDE,
    "wall_right": NEGATIVE_SIDE,
    "wall_left": POSITIVE_SIDE,
}


def shelter_boxes(shelter: Shelter) -> dict[str, list[Box]]:
    """The mid-surfaces of the slabs and walls, by part."""
    x, y, top, bottom = shelter.length / 2, shelter.width / 2, -shelter.cover, -shelter.floor_depth

    def along(at: float) -> Box:
        return Box((-x, at, bottom), (x, at, top))

    parts = {
        "roof": [Box((-x, -y, top), (x, y, top))],
        "floor": [Box((-x, -y, bottom), (x, y, bottom))],
        "wall_front": [Box((-x, -y, bottom), (-x, y, top))],
        "wall_rear": [Box((x, -y, bottom), (x, y, top))],
        "wall_right": [along(-y)],
        "wall_left": [along(y)],
    }
    if shelter.spans > 1:
        parts["wall_inner"] = [along(-y + index * shelter.span) for index in range(1, shelter.spans)]
    return parts


def midspans(shelter: Shelter) -> list[float]:
    """The y of the middle of each span."""
    return [(index + 0.5) * shelter.span - shelter.width / 2 for index in range(shelter.spans)]


def shelter_sections(buried: BuriedSection) -> dict[str, Section]:
    """The shell of each part. The main bars run across the slabs' spans and up the walls."""
    shelter, material = buried.shelter(), buried.structural_material
    slabs = {"roof": shelter.roof_thickness, "floor": shelter.floor_thickness}
    return {
        part: shell_section(
            material, slabs.get(part, shelter.wall_thickness), OUTER_SIDES.get(part, POSITIVE_SIDE), 2
        )
        for part in shelter_boxes(shelter)
    }


def soil_boxes(site: Site, shelter: Shelter, margin: float, depth: float) -> dict[str, list[Box]]:
    """Each layer's soil down to `depth`, reaching `margin` beyond the walls, hollow for the shelter."""
    x, y = shelter.length / 2, shelter.width / 2
    far_x, far_y = x + margin, y + margin
    full = [(-far_x, -far_y, far_x, far_y)]
    ring = [(-far_x, -far_y, -x, far_y), (x, -far_y, far_x, far_y), (-x, -far_y, x, -y), (-x, y, x, far_y)]
    roof, floor = shelter.cover, shelter.floor_depth
    storeys = [(0.0, roof, full), (roof, floor, ring), (floor, depth, full)]
    parts: dict[str, list[Box]] = {}
    for top, bottom, rectangles in storeys:
        for layer in site.between(top, bottom):
            parts.setdefault(layer.name, []).extend(
                Box((x0, y0, -layer.bottom), (x1, y1, -layer.top)) for x0, y0, x1, y1 in rectangles
            )
    return parts


def soil_material(layer: GroundLayer, stress: float, elastic: bool = False) -> Elastic | Soil:
    """The solid with the layer's secant modulus at `stress`, and its lateral coefficient, when confined.

    >>> solid = soil_material(GroundLayer(0, 1, density=1900, modulus=38e6, lateral_coefficient=0.5), 1e5)
    >>> round(solid.poisson, 3), round(solid.constrained_modulus)
    (0.333, 38000000)
    """
    modulus, poisson = layer.youngs_modulus(stress), layer.poisson
    if elastic:
        return Elastic(layer.name, layer.density, modulus, poisson)
    return Soil(
        layer.name,
        layer.density,
        modulus,
        poisson,
        layer.friction_angle,
        layer.cohesion,
        layer.dilation_angle,
    )
