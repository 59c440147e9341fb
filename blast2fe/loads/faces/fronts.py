"""The sources of a load, and the shock fronts that each sends to the faces. All in SI."""

from dataclasses import dataclass

import numpy as np

from blast2fe.airblast import shock
from blast2fe.airblast.air_burst import air_burst
from blast2fe.airblast.plane import IncidentWave
from blast2fe.airblast.ufc import Burst, Wave, unchecked_wave
from blast2fe.arrays import Bools, Floats
from blast2fe.charts import chart
from blast2fe.loads.faces.batches import lengths
from blast2fe.loads.faces.rays import RayScene


@dataclass(frozen=True, eq=False)
class Charge:
    """A charge, its position and its time of detonation.

    Attributes
    ----------
    mass : float
        TNT equivalent, with any safety factor, kg.
    at : array
        Its centre, m.
    delay : float
        When it detonates, s.
    burst : "surface", "free-air" or "air"
    """

    mass: float
    at: Floats
    delay: float = 0.0
    burst: Burst = "surface"


@dataclass(frozen=True, eq=False)
class PlaneWave:
    """A plane wave, whose history is given at the first point of the model that it meets."""

    incident: IncidentWave
    direction: Floats  # of travel, of unit length


class Front:
    """One shock front. `confined` says that its source is shut inside the model."""

    confined = False

    def towards(self, points: Floats) -> tuple[Floats, Floats]:
        """The unit vector from each point back along the wave's path, and the distance that it has come."""
        raise NotImplementedError

    def travelled(self, points: Floats) -> Floats:
        """How far the front has come to each point, which for a plane wave is negative before the model."""
        return self.towards(points)[1]

    def distances_to_source(self, points: Floats) -> Floats:
        return self.towards(points)[1]

    def pulse_length(self, distances: Floats) -> Floats:
        """The distance that the shock travels during the incident pulse's equivalent triangle."""
        raise NotImplementedError

    def covers(self, points: Floats) -> Bools:
        """Which points lie in the region that this front sweeps."""
        return np.ones(len(points), bool)

    def hidden(self, scene: RayScene, points: Floats) -> Bools:
        """Which points have a face between them and the source."""
        directions, distances = self.towards(points)
        # Stopping short, so that a charge may lie on a slab of the model.
        return scene.blocked(points, directions, 0.9999 * distances)


@dataclass(eq=False)
class PlaneFront(Front):
    wave: PlaneWave
    start: float  # the model's least coordinate along the direction of travel

    def towards(self, points: Floats) -> tuple[Floats, Floats]:
        direction = self.wave.direction
        return np.broadcast_to(-direction, points.shape), np.maximum(self.travelled(points), 0.0)

    def travelled(self, points: Floats) -> Floats:
        return points @ self.wave.direction - self.start

    def distances_to_source(self, points: Floats) -> Floats:
        return np.full(len(points), np.inf)

    def pulse_length(self, distances: Floats) -> Floats:
        incident = self.wave.incident
        return np.full(
            len(distances), incident.front_speed * 2 * incident.curve.impulse / incident.curve.peak
        )

    def hidden(self, scene: RayScene, points: Floats) -> Bools:
        return scene.blocked(points, -self.wave.direction)


@dataclass(eq=False)
class ChargeFront(Front):
    """The wave straight from a surface or free-air burst."""

    charge: Charge
    confined: bool = False

    def towards(self, points: Floats) -> tuple[Floats, Floats]:
        offsets = self._offsets(points)
        distances = np.maximum(lengths(offsets), 1e-30)
        return offsets / distances[:, None], distances

    def wave(self, distances: Floats) -> Wave:
        return unchecked_wave(self.charge.mass, distances, self._burst)

    def pulse_length(self, distances: Floats) -> Floats:
        wave = self.wave(np.minimum(distances, self.reach))
        speed = shock.front_speed(wave.incident_pressure)
        return np.asarray(speed * 2 * wave.incident_impulse / wave.incident_pressure)

    @property
    def reach(self) -> float:
        """The distance at which the charts end."""
        wave = self.wave(np.ones(1))
        return wave.chart("incident_pressure").range()[1] * float(wave.scale)

    @property
    def _burst(self) -> Burst:
        return "surface" if self.charge.burst == "surface" else "free-air"

    def _offsets(self, points: Floats) -> Floats:
        return self.charge.at - points


@dataclass(eq=False)
class AirBurstFront(ChargeFront):
    """The wave straight from an air burst, which is free air's above the triple point."""

    up: int = 2
    ground: float = 0.0

    @property
    def height(self) -> float:
        return float(self.charge.at[self.up]) - self.ground

    def covers(self, points: Floats) -> Bools:
        return ~self.under_triple_point(points)

    def under_triple_point(self, points: Floats) -> Bools:
        """Which points are below the triple point (figure 2-13).

        Past a curve's end its last height is held, which the true path only exceeds.
        """
        table, scale = chart("triple_point_height"), np.cbrt(self.charge.mass)
        if self.height / scale > table.range(0)[1]:
            return np.zeros(len(points), bool)
        top, _ = table.held(self.height / scale, lengths(self._level_offsets(points)) / scale)
        first, _ = table.held(self.height / scale, 0.0)
        under: Bools = (top > first * (1 + 1e-9)) & (points[:, self.up] - self.ground <= top * scale)
        return under

    def _level_offsets(self, points: Floats) -> Floats:
        offsets = self.charge.at - points
        offsets[:, self.up] = 0.0
        return offsets


class MachStem(AirBurstFront):
    """The upright front that runs along the ground below the triple point (UFC 3-340-02, 2-13.2)."""

    def covers(self, points: Floats) -> Bools:
        return self.under_triple_point(points)

    def wave(self, distances: Floats) -> Wave:
        return air_burst(self.charge.mass, distances, self.height)

    @property
    def reach(self) -> float:
        return np.inf

    def _offsets(self, points: Floats) -> Floats:
        return self._level_offsets(points)


class GroundReflection(AirBurstFront):
    """The second wave above the triple point, as if from the charge's mirror image in the ground."""

    def covers(self, points: Floats) -> Bools:
        # On the ground itself, this wave is the reflection that the face's own load already holds.
        return super().covers(points) & (points[:, self.up] - self.ground > 1e-6 * self.height)

    def hidden(self, scene: RayScene, points: Floats) -> Bools:
        directions, distances = self.towards(points)
        heights = points[:, self.up] - self.ground
        down = 0.999 * distances * heights / (heights + self.height)
        bounces = points + down[:, None] * directions
        return scene.blocked(points, directions, down) | ChargeFront(self.charge).hidden(scene, bounces)

    def _offsets(self, points: Floats) -> Floats:
        image: Floats = self.charge.at - 2 * self.height * np.eye(3)[self.up]
        return image - points
