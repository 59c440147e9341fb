"""The side-on overpressure at points in the air, as if nothing stood in the wave's way."""

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import RangeError
from blast2fe.loads.faces.fronts import Charge, ChargeFront, GroundReflection, PlaneFront, PlaneWave
from blast2fe.loads.faces.loading import FaceLoads, FaceOptions, exposure_of, fronts_of
from blast2fe.loads.faces.pulses import FacePulses, charge_pulses, limit_suction
from blast2fe.loads.faces.sharing import share_pulses
from blast2fe.notices import Notice


class SideOn(NamedTuple):
    """The wave at a point, on the clock of the sources."""

    curve: Curve | None  # None if the charts give nothing there
    is_hidden: bool  # whether something stands between the point and a source
    beyond: list[str]  # for each charge that is left out, why
    warnings: list[Notice]  # about the charts


class FreeField:
    """The waves that load a model's faces, at any other point."""

    def __init__(self, loads: FaceLoads, sources: Sequence[Charge] | PlaneWave, method: FaceOptions) -> None:
        self._method, self._exposure = method, exposure_of(loads.facets, loads.scene, sources, method)
        self._fronts = fronts_of(sources, loads.facets, self._exposure)

    def at(self, point: Floats) -> SideOn:
        # Lifted for the rays, since a gauge may stand level with the foot of a wall.
        lifted = point + 1e-4 * self._exposure.scene.facets.size * np.eye(3)[self._method.up]
        fronts = [front for front in self._fronts if front.covers(np.array([point]))[0]]
        direct = (front for front in fronts if not isinstance(front, GroundReflection))
        is_hidden = any(front.hidden(self._exposure.scene, np.array([lifted]))[0] for front in direct)
        curves, pulses, beyond, warnings = list[Curve](), list[FacePulses](), list[str](), list[Notice]()
        for front in fronts:
            if isinstance(front, PlaneFront):
                wave = front.wave.incident
                curves.append(wave.curve.shifted(float(front.travelled(point)) / wave.front_speed))
                continue
            assert isinstance(front, ChargeFront)
            try:
                pulses.append(self._pulse(front, point, warnings))
            except RangeError as error:
                beyond.append(str(error).partition(";")[0])
        if pulses and self._method.negative_phase:
            limit_suction([(np.zeros(1, int), pulse) for pulse in pulses], 1, 0.0)
        curves += [share_pulses(pulse, 0.0).on_face(0) for pulse in pulses]
        return SideOn(reduce(add, curves) if curves else None, is_hidden, beyond, warnings)

    def _pulse(self, front: ChargeFront, point: Floats, warnings: list[Notice]) -> FacePulses:
        _, distances = front.towards(np.array([point]))
        if distances[0] > front.reach:
            raise RangeError(
                f"it is {distances[0]:.4g} m from {front.charge.mass:.4g} kg, for which they end at "
                f"{front.reach:.4g} m"
            )
        return charge_pulses(front, distances, np.zeros(1), None, self._method.negative_phase, warnings)
