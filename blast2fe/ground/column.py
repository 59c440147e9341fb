"""The soil column as a chain of masses and links, per unit plan area, numbered from the top."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats, Ints, Values
from blast2fe.ground.layers import GroundLayer, Site
from blast2fe.ground.shelter import Shelter

# The power law's slope at zero strain is zero or infinite, so it is straight below this share of the peak.
STRAIGHT_TOE = 1e-3

_Item = TypeVar("_Item", bound=np.generic)


@dataclass(frozen=True)
class Links:
    """A run of identical links: the cells of one layer, a slab's spring, or the base's dashpot.

    A link that has shortened by d carries `stiffness * d` up to `toe`, and grows as d^exponent beyond.
    """

    name: str
    count: int
    length: float
    stiffness: float
    dashpot: float = 0.0
    exponent: float = 1.0
    toe: float = math.inf
    tension: bool = True
    layer: GroundLayer | None = None

    def stress(self, shortening: Values) -> Values:
        """The elastic stress, positive in compression."""
        carried = shortening if self.tension else np.maximum(shortening, 0.0)
        return self.stiffness * carried * np.maximum(np.abs(carried) / self.toe, 1.0) ** (self.exponent - 1)

    def energy(self, shortening: Floats) -> float:
        """The strain energy of all the links together."""
        size = np.abs(shortening) if self.tension else np.maximum(shortening, 0.0)
        straight, power = np.minimum(size, self.toe), self.exponent + 1
        beyond = (self.stress(size) * size - self.stiffness * straight**2) / power
        return float((self.stiffness * straight**2 / 2 + beyond).sum())

    def shortening(self, stress: float) -> float:
        straight = stress / self.stiffness
        return straight if straight <= self.toe else self.toe * (straight / self.toe) ** (1 / self.exponent)

    def steepest(self, stress: float) -> float:
        """The greatest tangent stiffness up to a stress."""
        if self.exponent <= 1:
            return self.stiffness
        return self.exponent * stress / self.shortening(stress)


@dataclass(frozen=True, eq=False)
class SoilColumn:
    """A chain in which link i joins mass i to mass i + 1, and the last link ends on the fixed ground."""

    runs: tuple[Links, ...]
    mass: Floats
    roof: int | None = None  # the index of the roof's mass; the walls' and the floor's follow it

    def each(self, field: str) -> NDArray[Any]:
        """A field of `Links`, for every link."""
        return self.spread([getattr(run, field) for run in self.runs])

    def spread(self, by_run: Sequence[float]) -> Floats:
        """Each run's value, repeated for each of its links."""
        return np.repeat(by_run, [run.count for run in self.runs])

    def split(self, by_link: NDArray[_Item]) -> list[tuple[Links, NDArray[_Item]]]:
        """Each run with its own rows of an array that has one row for each link."""
        ends = np.cumsum([run.count for run in self.runs])[:-1]
        return list(zip(self.runs, np.split(by_link, ends), strict=True))

    @property
    def depths(self) -> Floats:
        """The depth of each mass, and then of the ground."""
        return np.append(0.0, np.cumsum(self.each("length")))

    @property
    def cell_sizes(self) -> list[float]:
        return [run.length for run in self.runs if run.layer]

    def links_at(self, depths: Floats) -> Ints:
        """The cells that hold these depths."""
        last = len(self.mass) - (1 if self.runs[-1].layer else 2)
        return np.clip(np.searchsorted(self.depths, depths, side="right") - 1, 0, last)

    def stable_step(self, stress: float) -> float:
        """The central-difference limit while no link passes `stress` (Gershgorin's bound)."""
        below = self.spread([run.steepest(stress) for run in self.runs])
        return float(np.sqrt(2 * self.mass / (below + np.r_[0.0, below[:-1]])).min())


@dataclass(frozen=True)
class ColumnGrid:
    """How the soil is cut: into cells that the wave crosses in `cell_time`, or else of one `cell_size`."""

    stress: float  # at which the speeds of nonlinear soil are taken
    cell_time: float = math.inf
    cell_size: float = math.inf

    def cells(self, layer: GroundLayer) -> int:
        size = min(self.cell_size, self.cell_time * layer.speed(self.stress))
        return max(math.ceil(layer.thickness / size - 1e-9), 1)

    def scaled(self, factor: float) -> "ColumnGrid":
        return ColumnGrid(self.stress, self.cell_time * factor, self.cell_size * factor)


def least_viscosity(layer: GroundLayer, size: float, stress: float) -> float:
    """The viscosity that keeps lumped masses from ringing behind a shock. It vanishes with the cell size.

    A nonlinear soil steepens its own fronts, and so needs more.
    """
    return (0.1 + 0.5 * min(abs(layer.exponent - 1), 1.0)) * layer.impedance(stress) * size


def retardation_time(layer: GroundLayer, size: float, stress: float) -> float:
    """Viscosity over modulus in cells of this size, which is Rayleigh's stiffness factor."""
    return max(layer.viscosity, least_viscosity(layer, size, stress)) / layer.secant_modulus(stress)


def soil_links(layer: GroundLayer, name: str, grid: ColumnGrid, tension: bool) -> Links:
    """The cells of one layer."""
    count = grid.cells(layer)
    size, toe_stress = layer.thickness / count, STRAIGHT_TOE * grid.stress
    return Links(
        name,
        count,
        size,
        stiffness=layer.secant_modulus(toe_stress) / size,
        dashpot=max(layer.viscosity, least_viscosity(layer, size, grid.stress)) / size,
        exponent=layer.exponent,
        toe=math.inf if layer.exponent == 1 else layer.strain(toe_stress) * size,
        tension=tension,
        layer=layer,
    )


def build_column(
    site: Site, grid: ColumnGrid, shelter: Shelter | None = None, base_stress: float = 0.0
) -> SoilColumn:
    """The column through a shelter, or the free field without one.

    A non-reflecting base is a dashpot that matches the last layer at `base_stress`.
    """

    def soil(name: str, top: float, bottom: float) -> list[Links]:
        layers = enumerate(site.between(top, bottom), 1)
        return [soil_links(layer, f"{name}_{number}", grid, site.tension) for number, layer in layers]

    runs, roof = soil("cover" if shelter else "soil", 0.0, shelter.cover if shelter else site.depth), None
    if shelter:
        roof = sum(run.count for run in runs)
        for name, thickness in (
            ("roof_slab", shelter.roof_thickness),
            ("floor_slab", shelter.floor_thickness),
        ):
            runs.append(Links(name, 1, shelter.height / 2, shelter.slab_stiffness(thickness)))
        runs += soil("bed", shelter.floor_depth, site.depth)
    if not site.fixed_base:
        runs.append(Links("base", 1, 0.0, 0.0, site.layers[-1].impedance(base_stress or grid.stress)))
    cells = np.repeat(
        [run.layer.density * run.length if run.layer else 0.0 for run in runs], [run.count for run in runs]
    )
    mass = (cells + np.r_[0.0, cells[:-1]]) / 2
    if shelter and roof:
        slabs = shelter.slab_mass(shelter.roof_thickness), shelter.slab_mass(shelter.floor_thickness)
        mass[roof : roof + 3] += slabs[0], shelter.wall_mass, slabs[1]
    return SoilColumn(tuple(runs), mass, roof)
