"""The static pressures that the ground's weight puts on a buried shelter, in Pa."""

from typing import NamedTuple

from blast2fe.ground.layers import WATER_DENSITY, Site
from blast2fe.ground.shelter import Shelter
from blast2fe.units import GRAVITY


class ShelterPressures(NamedTuple):
    """A pressure on each panel, positive towards the inside."""

    roof: float
    floor: float
    wall: float


def earth_pressure(site: Site, depth: float) -> float:
    """The pressure at rest on a wall at this depth."""
    return site.at(depth).lateral_coefficient * GRAVITY * site.overburden(depth)


def ground_pressures(site: Site, shelter: Shelter) -> ShelterPressures:
    """The soil's weight on the roof, an even bearing pressure, and the pressure half way down a wall."""
    cover = GRAVITY * site.overburden(shelter.cover)
    wall = earth_pressure(site, shelter.cover + shelter.height / 2)
    return ShelterPressures(cover, cover + GRAVITY * shelter.mass, wall)


def dead_loads(site: Site, shelter: Shelter) -> ShelterPressures:
    """The ground's pressures with each slab's own weight, which on the floor acts against the ground."""
    ground, unit_weight = ground_pressures(site, shelter), GRAVITY * shelter.density
    return ShelterPressures(
        ground.roof + unit_weight * shelter.roof_thickness,
        ground.floor - unit_weight * shelter.floor_thickness,
        ground.wall,
    )


def is_buoyant(site: Site, shelter: Shelter) -> bool:
    """Whether the water's uplift exceeds the weight of the shelter and its cover."""
    held_down = site.overburden(shelter.cover) + shelter.mass
    return WATER_DENSITY * (shelter.floor_depth - site.water_table) > held_down
