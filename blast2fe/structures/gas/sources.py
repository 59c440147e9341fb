"""How the wave comes into the domain, and when."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from blast2fe.airblast.friedlander import matching_impulse
from blast2fe.airblast.plane import IncidentWave
from blast2fe.airblast.ufc import free_field
from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.model.box import Box
from blast2fe.model.gas import AmbientBlast, MeshedCharge, PlaneInflow, Source
from blast2fe.model.sections import Vector
from blast2fe.structures.gas.scene import FlowGeometry
from blast2fe.structures.source import incident_wave, plan_angle

# Nearer than this (m/kg^(1/3)) the charge's own size sets the cells, and the wave is sized as if this far.
NEAR_FIELD = 3.0
# The nearest that both bursts' charts reach.
NEAREST = 0.2


@dataclass(frozen=True)
class WaveSource:
    """The source, before the domain is known. `wave` is the side-on one at the structure."""

    kind: str  # "plane", "ambient", "charge" or "none"
    wave: IncidentWave | None = None
    mass: float = 0.0
    position: Vector | None = None
    grounded: bool = True

    @property
    def pulse_length(self) -> float:
        """The length in air of the triangle with the wave's peak and impulse."""
        if self.wave is None:
            return math.inf
        return self.wave.front_speed * 2 * self.wave.curve.impulse / self.wave.curve.peak

    @property
    def charge(self) -> MeshedCharge | None:
        if self.kind != "charge" or self.position is None:
            return None
        return MeshedCharge(self.mass, self.position, hemisphere=self.grounded and self.position[2] == 0)


class Timed(NamedTuple):
    """A source, and the `first` time at which anything happens in the domain."""

    source: Source | None
    first: float


def origin_of(case: Case, scene: FlowGeometry) -> WaveSource:
    gas, blast = case.gas, case.blast
    assert gas
    if case.impactor:
        if gas.source or gas.charge:
            raise InputError("gas: the falling body is the load; remove source and charge")
        return WaveSource("none")
    kind = gas.source or ("charge" if gas.charge else "ambient" if blast else "plane")
    grounded = not (blast and blast.burst == "free-air")
    if case.soil and not grounded:
        raise InputError('gas: a free-air burst has no ground, but [soil] is given; use burst = "air"')
    if kind == "plane":
        if plan_angle(case):
            raise InputError('gas: a plane wave enters head-on; remove angle, or use [blast] with "ambient"')
        return WaveSource(kind, incident_wave(case), grounded=grounded)
    given = gas.charge
    mass = (given and given.mass) or (blast and blast.design_charge)
    position = (given and given.at) or _blast_position(case, scene)
    if not (mass and position):
        cure = "add [blast], or give gas.charge.mass and gas.charge.at" if kind == "charge" else "add [blast]"
        raise InputError(f'gas.source: "{kind}" needs a charge; {cure}')
    if kind == "ambient" and blast and blast.burst == "air":
        raise InputError(
            'gas.source: ambient cells cannot carry an air burst\'s Mach stem; use "charge" or "plane"'
        )
    distance = float(np.linalg.norm(np.clip(position, *scene.bounds) - position))
    if kind == "charge":
        distance = max(distance, NEAR_FIELD * mass ** (1 / 3))
    return WaveSource(kind, _side_on(mass, distance, grounded), mass, position, grounded)


def shortest_pulse(scene: FlowGeometry, origin: WaveSource) -> float:
    """The pulse's length at the structure, which near a meshed charge is less than `pulse_length`."""
    charge = origin.charge
    if not (charge and scene.solids) or min(charge.position[2], scene.bounds.upper[2] - 1e-9) < 0:
        return origin.pulse_length
    at = np.array(charge.position)
    distance = min(float(np.linalg.norm(np.clip(at, *solid) - at)) for solid in scene.solids)
    wave = _side_on(charge.mass, max(distance, NEAREST * charge.mass ** (1 / 3)), origin.grounded)
    return min(origin.pulse_length, WaveSource(origin.kind, wave).pulse_length)


def _blast_position(case: Case, scene: FlowGeometry) -> Vector | None:
    if not (blast := case.blast):
        return None
    _, y, z = scene.bounds.centre.tolist()
    height = {"surface": 0.0, "air": blast.height or 0.0, "free-air": z}[blast.burst]
    return -blast.standoff * math.cos(blast.angle), y + blast.standoff * math.sin(blast.angle), height


def _side_on(mass: float, distance: float, grounded: bool) -> IncidentWave:
    wave = free_field(mass, distance, "surface" if grounded else "free-air")
    curve = matching_impulse(wave.incident_pressure, wave.duration, wave.incident_impulse)
    return IncidentWave(curve.shifted(wave.arrival), float(wave.front_speed))


def timed_source(origin: WaveSource, domain: Box) -> Timed:
    if origin.kind == "plane":
        assert origin.wave
        curve = origin.wave.curve.shifted(domain.lower[0] / origin.wave.front_speed)
        return Timed(PlaneInflow(curve), float(curve.time[0]))
    if origin.kind != "ambient":
        return Timed(origin.charge, 0.0)
    assert origin.position
    position = np.array(origin.position)
    nearest = float(np.linalg.norm(np.clip(position, *domain) - position))
    # Along the line from the charge to x = 0, level with the middle of the domain.
    share = 1 - domain.lower[0] / position[0]
    crossing = share * math.hypot(position[0], position[1] - domain.centre[1])
    curve = _side_on(origin.mass, max(crossing, nearest), origin.grounded).curve
    blast = AmbientBlast(origin.mass, origin.position, "surface" if origin.grounded else "free-air", curve)
    # A little early, since a solver's own fit of the arrival time differs by a few per cent.
    return Timed(blast, 0.95 * _side_on(origin.mass, nearest, origin.grounded).curve.arrival)
