"""The solver-neutral model of air and soil round a structure, in SI.

z points up, the ground is z = 0 and a plane wave travels along +x. Times are on the case's clock, which
counts from the detonation. A solver starts at `GasModel.start_time`: its own time is the clock less that.
"""

import math
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from blast2fe.airblast import shock
from blast2fe.arrays import Bools, Floats
from blast2fe.curves import Curve
from blast2fe.materials.laws import Soil
from blast2fe.model.box import Box
from blast2fe.model.grid import Grid
from blast2fe.model.model import Model
from blast2fe.model.sections import Vector
from blast2fe.model.validation import validate_gas_model
from blast2fe.notices import Notice

# The wave comes in; waves leave without reflection; or a rigid wall that the flow slips along.
Boundary: TypeAlias = Literal["inflow", "open", "wall"]
SAMPLES = 10
# A gauge's name with this ending stands for the mean over its surface.
MEAN = "_mean"


@dataclass(frozen=True)
class Air:
    """An ideal gas at rest."""

    density: float = shock.AMBIENT_DENSITY
    pressure: float = shock.AMBIENT_PRESSURE
    gamma: float = shock.GAMMA
    temperature: float = 288.15  # any would do: the gas constant follows from it

    @property
    def gas_constant(self) -> float:
        return self.pressure / (self.density * self.temperature)

    @property
    def sound_speed(self) -> float:
        return float((self.gamma * self.pressure / self.density) ** 0.5)

    @property
    def energy(self) -> float:
        """Internal energy per unit volume.

        >>> round(Air().energy, 1)
        253312.5
        """
        return self.pressure / (self.gamma - 1)


@dataclass(frozen=True)
class Jwl:
    """TNT in the Jones-Wilkins-Lee equation of state, with the constants that are commonly quoted from
    Dobratz and Crawford's LLNL Explosives Handbook (1985). `energy` is per unit initial volume."""

    density: float = 1630.0
    detonation_speed: float = 6930.0
    cj_pressure: float = 21e9
    a: float = 371.2e9
    b: float = 3.231e9
    r1: float = 4.15
    r2: float = 0.95
    omega: float = 0.30
    energy: float = 7e9


class Stratum(NamedTuple):
    """Soil between two heights, which are zero or negative."""

    top: float
    bottom: float
    material: Soil


class FlowStates(NamedTuple):
    """The air on the inflow face, against the solver's time. The pressure is absolute."""

    time: Floats
    pressure: Floats
    density: Floats
    velocity: Floats


@dataclass(frozen=True)
class PlaneInflow:
    """A plane wave. `curve` is its overpressure on the face x_min, above the ground."""

    curve: Curve


@dataclass(frozen=True)
class AmbientBlast:
    """The Kingery-Bulmash wave of a charge outside the domain, fed in through the inflow faces.

    `curve` is its positive phase where the face x_min crosses the line from the charge to the structure.
    """

    mass: float
    position: Vector
    burst: Literal["surface", "free-air"]
    curve: Curve


@dataclass(frozen=True, eq=False)
class BoundaryWave:
    """An `AmbientBlast`'s side-on wave, at distances from the charge that span `faces` in equal ratios.

    Its positive phase is Friedlander's curve, and its negative phase a cubic.
    """

    source: AmbientBlast
    faces: list[str]  # the inflow faces, and the open ones too if the charts reach that far
    distance: Floats
    arrival: Floats  # from the detonation
    peak: Floats
    duration: Floats
    decay: Floats
    negative_peak: Floats
    negative_duration: Floats
    notices: list[Notice]


@dataclass(frozen=True)
class OffChart:
    """Stands for a `BoundaryWave` whose inflow faces lie outside the range of the charts."""

    reason: str


@dataclass(frozen=True)
class MeshedCharge:
    """A sphere of TNT lit at its centre at time zero; or a hemisphere that stands on the ground."""

    mass: float
    position: Vector
    hemisphere: bool = False
    explosive: Jwl = Jwl()

    @property
    def radius(self) -> float:
        return float(
            (3 * self.mass / self.explosive.density / (2 if self.hemisphere else 4) / math.pi) ** (1 / 3)
        )

    @property
    def bounds(self) -> Box:
        below = (self.radius, self.radius, 0.0 if self.hemisphere else self.radius)
        return Box.of(np.subtract(self.position, below), np.add(self.position, self.radius))

    def fractions(self, grid: Grid) -> Floats:
        """The share of each cell that the charge fills, by sampling, in an array of the grid's shape."""
        shares, squares, cells = np.zeros(grid.shape), [], []
        for line, centre, low, high in zip(grid.lines, self.position, *self.bounds, strict=True):
            touched = np.flatnonzero((line[1:] > low) & (line[:-1] < high))
            samples = (
                line[touched, None] + np.diff(line)[touched, None] * (np.arange(SAMPLES) + 0.5) / SAMPLES
            )
            squares.append((samples - centre) ** 2)
            cells.append(touched)
        across = np.add.outer(squares[1], squares[2])
        for index, along in zip(cells[0], squares[0], strict=True):
            inside = np.add.outer(along, across) < self.radius**2
            shares[index][np.ix_(cells[1], cells[2])] = inside.mean(axis=(0, 2, 4))
        return shares


Source: TypeAlias = PlaneInflow | AmbientBlast | MeshedCharge


@dataclass(eq=False)
class GasModel:
    """A flow model: a grid of air and soil, the source of the wave, and what stands in its way.

    Air fills the grid; then the soil; then air again in the hollows; then the charge.
    The obstacles, the envelope and the strata lie on grid lines, and are at least one cell thick.
    """

    grid: Grid
    boundaries: dict[str, Boundary]  # by `grid.FACES`. Under the ground an inflow face is a wall.
    source: Source | None  # None where a falling body is the only load
    start_time: float
    end_time: float
    air: Air = field(default_factory=Air)
    soil: list[Stratum] = field(default_factory=list)  # from the top
    hollows: list[Box] = field(default_factory=list)
    structure: Model | None = None  # to be coupled; it carries no load histories
    envelope: list[Box] = field(default_factory=list)  # `structure`, for solvers that hold it rigid
    obstacles: list[Box] = field(default_factory=list)  # rigid and fixed in every solver
    gauges: dict[str, Vector] = field(default_factory=dict)  # each in the cell beside its surface
    gravity: bool = False  # in the soil
    settling: float = 0.0  # how long the run is damped under gravity alone, from `start_time`
    structured: bool = True  # whether LS-DYNA makes the cells itself
    notes: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    # For solvers that have no blast wave of their own. It is that of the model `above_ground`.
    boundary_wave: BoundaryWave | OffChart | None = None

    @property
    def duration(self) -> float:
        """The solver's end time."""
        return self.end_time - self.start_time

    def validate(self) -> None:
        """Raise `InputError` if a face, a gauge, the source or the structure is invalid."""
        validate_gas_model(self)

    def faces(self, *kinds: Boundary) -> list[str]:
        """The names of the domain's faces of these kinds."""
        return [name for name, kind in self.boundaries.items() if kind in kinds]

    def above_ground(self) -> "GasModel":
        """The model with a rigid ground in place of any soil."""
        if not self.soil:
            return self
        x, y, z = self.grid.lines
        envelope, obstacles = (
            [b for b in boxes if b.upper[2] > 0] for boxes in (self.envelope, self.obstacles)
        )
        grid, boundaries = Grid((x, y, z[z >= 0])), dict(self.boundaries)
        boundaries["z_min"] = "wall"
        return replace(
            self, grid=grid, boundaries=boundaries, soil=[], envelope=envelope, obstacles=obstacles
        )

    def blocked(self) -> Bools:
        """The cells inside the obstacles and the envelope, in an array of the grid's shape."""
        blocked = np.zeros(self.grid.shape, bool)
        for region in [*self.obstacles, *self.envelope]:
            blocked[self.grid.cells(region)] = True
        return blocked

    def inflow(self) -> FlowStates:
        """The states on the face x_min, from the solver's time zero to past its end.

        Up to the peak they lie on the shock's Hugoniot. Behind it the air expands isentropically as a
        simple wave, so that the face sends out nothing but the wave itself.
        """
        assert isinstance(self.source, PlaneInflow | AmbientBlast)
        curve = self.source.curve.shifted(-self.start_time).for_deck(self.duration)
        # Density is not linear in pressure, so a triangle's long side needs points of its own.
        top = curve.time[curve.pressure.argmax()]
        extra = np.linspace(top, curve.time[-3], 41)
        apart = np.abs(extra[:, None] - curve.time).min(axis=1) > 1e-4 * curve.end
        time = np.union1d(curve.time, extra[apart])
        over, gamma = curve.at(time), self.air.gamma
        front = np.where(time <= top, over, curve.peak)
        ratio = (self.air.pressure + over) / (self.air.pressure + front)
        front_sound = np.sqrt(gamma * (self.air.pressure + front) / shock.density(front))
        expansion = 2 * front_sound / (gamma - 1) * (ratio ** ((gamma - 1) / (2 * gamma)) - 1)
        density = shock.density(front) * ratio ** (1 / gamma)
        return FlowStates(time, self.air.pressure + over, density, shock.particle_velocity(front) + expansion)
