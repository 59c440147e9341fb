"""A stick's elastic sway under a pressure history at each floor, by summing its lowest modes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.response.modal_history import modal_history
from blast2fe.response.rigid_block import BaseForces
from blast2fe.response.stick import Chain, Stick


@dataclass(frozen=True, eq=False)
class SwayHistory:
    """A stick's motion. Rows are `time`, and columns the floors from the ground's."""

    stick: Stick
    time: Floats
    displacement: Floats
    acceleration: Floats
    elastic_forces: Floats

    @property
    def peak_displacement(self) -> Floats:
        return _peaks(self.displacement)

    @property
    def peak_acceleration(self) -> Floats:
        return _peaks(self.acceleration)

    @property
    def peak_drift_ratio(self) -> float:
        """The greatest in any storey, with its rigid tilt."""
        return float((np.abs(np.diff(self.displacement)) / self.stick.height).max())

    @property
    def base_forces(self) -> BaseForces:
        """The peaks at the base."""
        shears, moments = self.elastic_forces.sum(axis=1), self.elastic_forces @ self.stick.levels
        return BaseForces(float(np.abs(shears).max()), float(np.abs(moments).max()))


def sway_history(
    stick: Stick, sway: Chain, damping: Floats, curves: Sequence[Curve], areas: Floats, time: Floats
) -> SwayHistory:
    """The motion from rest at `time[0]`, under each floor's curve on its area. `time` is evenly spaced.

    `damping` is the modal damping matrix, whose size sets how many modes are summed.
    """
    step = time[1] - time[0]
    forces = np.diff([curve.impulse_until(time) for curve in curves]).T / step * areas
    natural, shapes = sway.frequencies[: len(damping)], sway.shapes[:, : len(damping)]
    displacement, acceleration = modal_history(natural, damping, forces @ shapes, step)
    elastic = (displacement * (2 * np.pi * natural) ** 2) @ shapes.T * stick.lumped_masses
    return SwayHistory(stick, time[1:], displacement @ shapes.T, acceleration @ shapes.T, elastic)


def _peaks(history: Floats) -> Floats:
    peaks: Floats = np.abs(history).max(axis=0)
    return peaks
