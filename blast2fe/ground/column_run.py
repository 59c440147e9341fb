"""One run of a soil column under a surface wave."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.ground.column import SoilColumn

COURANT = 0.9
# A stable run's energy balances to a few per cent even on the coarsest grid.
UNSTABLE_ENERGY = 0.25
MOST_SAMPLES = 20_000
# Cells times steps: some tens of seconds.
MOST_WORK = 4e9
MOST_STEPS = 5e6


@dataclass(frozen=True)
class Energy:
    """The energy balance per unit plan area, at the end. `dissipated` includes the loss through the base."""

    work: float
    kinetic: float
    strain: float
    dissipated: float

    @property
    def error(self) -> float:
        held = self.kinetic + self.strain + self.dissipated
        return abs(held - self.work) / max(held, self.work, 1e-300)


@dataclass(frozen=True, eq=False)
class ColumnHistory:
    """The histories of one run, positive downward.

    Rows are times. Column j is the j-th watched link, and the mass on top of it.
    """

    time: Floats
    elastic: Floats
    viscous: Floats
    displacement: Floats
    velocity: Floats
    peak_stress: Floats  # of every link
    peak_strain: float
    energy: Energy
    step: float
    steps: int

    @property
    def stress(self) -> Floats:
        return self.elastic + self.viscous


def run_column(column: SoilColumn, wave: Curve, end_time: float, watched: ArrayLike) -> ColumnHistory:
    """The response from the wave's arrival to `end_time`, at a step stable for the stresses reached."""
    stiffens = any(run.exponent > 1 for run in column.runs)
    bound = 3 * max(wave.peak, wave.negative_peak)
    for _ in range(4):
        with np.errstate(all="ignore"):
            history = _run(column, wave, end_time, watched, COURANT * column.stable_step(bound))
            is_stable = np.isfinite(history.stress).all() and history.energy.error < UNSTABLE_ENERGY
        if is_stable and not (stiffens and history.peak_stress.max() > bound):
            return history
        if not stiffens:
            break
        bound *= 5
    raise InputError(
        "the soil column went unstable: its energy does not balance; check each layer's modulus, exponent "
        "and their units, or set a smaller buried.cell_size"
    )


def _run(
    column: SoilColumn, wave: Curve, end_time: float, watched: ArrayLike, longest_step: float
) -> ColumnHistory:
    from blast2fe.ground.column_kernel import march

    window = end_time - wave.arrival
    steps = max(math.ceil(window / longest_step), 100)
    if steps > MOST_STEPS or steps * len(column.mass) > MOST_WORK:
        raise InputError(
            f"the soil column would need {len(column.mass)} cells and {steps:.3g} steps; shorten "
            "analysis.end_time, set a larger buried.cell_size, or merge very thin and very stiff layers"
        )
    step, stride = window / steps, math.ceil(steps / MOST_SAMPLES)
    time = wave.arrival + step * np.arange(steps + 1)
    # Each step's mean pressure keeps the impulse of a shock exact.
    loads = np.diff(wave.impulse_until(np.r_[time - step / 2, time[-1] + step / 2])) / step
    dashpot = column.each("dashpot")
    law = np.array([column.each(field) for field in ("stiffness", "toe", "exponent")])
    margin = 8 + int(20 * math.sqrt((dashpot * step / column.mass).max()))
    still = 1e-9 * np.abs(loads).max() / law[0].max()
    record, peak, moved, rate, work, lost = march(
        loads, step, column.mass, law, dashpot, ~column.each("tension"), margin, still, stride,
        np.asarray(watched, dtype=np.int64),
    )  # fmt: skip
    strain = sum(run.energy(shortening) for run, shortening in column.split(-np.diff(moved)))
    energy = Energy(work, float(column.mass @ rate[:-1] ** 2) / 2, strain, lost)
    peak_strain = max(run.layer.strain(stress.max()) for run, stress in column.split(peak) if run.layer)
    elastic, viscous, displacement, velocity = record
    return ColumnHistory(
        time[::stride], elastic, viscous, displacement, velocity, peak, peak_strain, energy, step, steps
    )
