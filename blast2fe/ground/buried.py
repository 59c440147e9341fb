"""The loads on a buried shelter: the column through it and the free field beside it, refined together."""

import math
from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.ground.column import ColumnGrid, SoilColumn, build_column
from blast2fe.ground.column_run import ColumnHistory, run_column
from blast2fe.ground.layers import Site
from blast2fe.ground.shelter import Shelter, design_pressure
from blast2fe.ground.shock import GroundMotion

WALL_SLICES = 24
PROFILE_DEPTHS = 25
MOST_CELLS = 200_000
# Refinement stops once a run has cost this many cells times steps.
REFINING_WORK = 4e7
# The columns of `Solution.through`: the links above the roof and below the floor, and the three masses.
ABOVE_ROOF, ROOF, WALLS, FLOOR = range(4)


@dataclass(frozen=True, eq=False)
class Solution:
    """The column through the shelter and the free-field column, solved on one grid."""

    column: SoilColumn
    through: ColumnHistory
    free_column: SoilColumn
    free: ColumnHistory  # the wall's slices, and then the profile's depths
    wall_depths: Floats
    wall_pressures: Floats  # rows are `free.time`
    profile_depths: Floats

    def contact(self, slab: str) -> Floats:
        """The stress between the soil and the "roof" or "floor", at `through.time`."""
        return self.through.stress[:, ABOVE_ROOF if slab == "roof" else FLOOR]

    def design(self, slab: str) -> Floats:
        """The design pressure on the "roof" or "floor", at `through.time`."""
        link = ABOVE_ROOF if slab == "roof" else FLOOR
        return design_pressure(self.through.elastic[:, link], self.through.viscous[:, link])

    def wall(self, top: float = 0.0, bottom: float = 1.0) -> Floats:
        """The mean pressure between two fractions of the wall's height, counted from the roof."""
        edges = np.clip(np.linspace(0, 1, WALL_SLICES + 1), top, bottom)
        return self.wall_pressures @ np.diff(edges) / (bottom - top)

    @property
    def profile(self) -> Floats:
        """Free-field vertical stress: rows are `free.time`, and columns `profile_depths`."""
        return self.free.stress[:, WALL_SLICES:]

    @property
    def peaks(self) -> Floats:
        """The greatest pressures on the roof, the floor and the wall."""
        return np.array([self.design("roof").max(), self.design("floor").max(), self.wall().max()])

    @property
    def last_peak_time(self) -> float:
        """When the last of the roof's, the floor's and the wall's pressures peaks."""
        slabs = [self.through.time[self.design(slab).argmax()] for slab in ("roof", "floor")]
        return float(max(*slabs, self.free.time[self.wall().argmax()]))

    @property
    def floor_motion(self) -> GroundMotion:
        """The peaks of the floor's vertical motion."""
        run = self.through
        velocity = run.velocity[:, FLOOR]
        histories = run.displacement[:, FLOOR], velocity, np.gradient(velocity, run.time)
        return GroundMotion(*(float(np.abs(history).max()) for history in histories))

    def separates_before_peak(self, slab: str, least_stress: float) -> bool:
        """Whether the soil presses on a slab by over `least_stress` and then leaves it, before the peak."""
        before = self.contact(slab)[: self.design(slab).argmax()]
        return bool(((before <= 0) & (np.maximum.accumulate(before) > least_stress)).any())

    @property
    def work(self) -> int:
        """Cells times time steps, in the costlier of the two runs."""
        return max(len(self.column.mass) * self.through.steps, len(self.free_column.mass) * self.free.steps)


@dataclass(frozen=True)
class Trial:
    """One grid of the refinement. `change` is the largest relative move of a peak from the grid before."""

    cells: int
    cell_size: float
    step: float
    peaks: tuple[float, ...]
    change: float | None


def pulse_length(wave: Curve) -> float:
    """The duration of the triangle with the wave's peak and impulse."""
    return 2 * wave.impulse / wave.peak


def wave_end(wave: Curve) -> float:
    """When the pressure has returned to zero for good."""
    return float(wave.time[min(np.flatnonzero(wave.pressure)[-1] + 1, len(wave.time) - 1)])


def settling_time(site: Site, shelter: Shelter, wave: Curve) -> float:
    """When the loads have passed: the wave, its echo from the floor or a fixed base, and two periods."""
    flexibility = sum(
        1 / shelter.slab_stiffness(t) for t in (shelter.roof_thickness, shelter.floor_thickness)
    )
    mass = site.overburden(shelter.cover) + shelter.slab_mass(shelter.roof_thickness)
    period = 2 * math.pi * math.sqrt(mass * flexibility)
    deepest = site.depth if site.fixed_base else shelter.floor_depth
    return wave_end(wave) + 2 * site.travel_time(deepest, wave.peak) + 2 * period


def solve_on(
    grid: ColumnGrid,
    site: Site,
    shelter: Shelter,
    wave: Curve,
    end_time: float,
    coarser: Solution | None = None,
) -> Solution:
    """Run both columns. A coarser solution tells the base's dashpot what stress to expect."""
    if sum(grid.cells(layer) for layer in site.layers) > MOST_CELLS:
        raise InputError(
            f"the soil column would need over {MOST_CELLS} cells; make the last layer thinner, "
            "or set a larger buried.cell_size"
        )
    at_base = [wave.peak] * 2
    if coarser:
        at_base = [max(run.peak_stress[-1], 0.05 * wave.peak) for run in (coarser.through, coarser.free)]
    column, free_column = (
        build_column(site, grid, shelter, at_base[0]),
        build_column(site, grid, None, at_base[1]),
    )
    assert column.roof is not None
    wall_depths = shelter.cover + shelter.height * (np.arange(WALL_SLICES) + 0.5) / WALL_SLICES
    profile_depths = np.linspace(0, min(site.depth, 2 * shelter.floor_depth), PROFILE_DEPTHS)
    through = run_column(column, wave, end_time, column.roof + np.arange(-1, 3))
    links = free_column.links_at(np.r_[wall_depths, profile_depths])
    free = run_column(free_column, wave, end_time, links)
    lateral = np.array([site.at(depth).lateral_coefficient for depth in wall_depths])
    wall_pressures = free.stress[:, :WALL_SLICES] * lateral
    return Solution(column, through, free_column, free, wall_depths, wall_pressures, profile_depths)


def refine(
    site: Site,
    shelter: Shelter,
    wave: Curve,
    end_time: float,
    tolerance: float = 0.01,
    cell_size: float | None = None,
) -> tuple[Solution, list[Trial]]:
    """Halve the cells until no peak moves by more than `tolerance`, or the work grows too great.

    A given `cell_size` is kept, and compared with cells twice as large.
    """
    if cell_size:
        grid = ColumnGrid(wave.peak, cell_size=2 * cell_size)
    else:
        through_cover = site.travel_time(shelter.cover, wave.peak)
        # A skin of soil needs no cells of its own within a long pulse.
        cell_time = min(pulse_length(wave) / 40, max(through_cover / 8, pulse_length(wave) / 1000))
        grid = ColumnGrid(wave.peak, cell_time=cell_time)
    solution = solve_on(grid, site, shelter, wave, end_time)
    trials = [_trial(solution, None)]
    while True:
        grid, before = grid.scaled(0.5), solution.peaks
        solution = solve_on(grid, site, shelter, wave, end_time, solution)
        # A load that is next to nothing, such as one that has not arrived, is judged against the wave.
        change = float((abs(solution.peaks - before) / np.maximum(solution.peaks, 0.01 * wave.peak)).max())
        trials.append(_trial(solution, change))
        if cell_size or change <= tolerance or solution.work > REFINING_WORK:
            return solution, trials


def _trial(solution: Solution, change: float | None) -> Trial:
    column = solution.column
    return Trial(len(column.mass), column.cell_sizes[0], solution.through.step, tuple(solution.peaks), change)
