"""The wave of a distant burst on the faces of a flow model, read from the UFC charts."""

from dataclasses import replace

import numpy as np

from blast2fe.airblast.friedlander import decay_for
from blast2fe.airblast.ufc import free_field
from blast2fe.errors import RangeError
from blast2fe.model.gas import AmbientBlast, BoundaryWave, GasModel, OffChart
from blast2fe.model.grid import Grid

DISTANCES = 101
# The impulse of the cubic negative phase is 9/16 of its peak times its duration.
_CUBIC_DURATION = 16 / 9


def with_boundary_wave(gas: GasModel) -> GasModel:
    """A copy of the model with its `boundary_wave` worked out, if its source is an `AmbientBlast`."""
    if not isinstance(blast := gas.source, AmbientBlast):
        return gas
    air = gas.above_ground()
    # A spreading wave leaves through the open faces at a slant, which only faces that expect it allow.
    try:
        wave = _sampled(blast, air.grid, air.faces("inflow", "open"))
    except RangeError:
        try:
            wave = _sampled(blast, air.grid, air.faces("inflow"))
        except RangeError as error:
            # Not raised here, since LS-DYNA has a wave of its own and can still take the model.
            return replace(gas, boundary_wave=OffChart(str(error)))
    return replace(gas, boundary_wave=wave)


def _sampled(blast: AmbientBlast, grid: Grid, faces: list[str]) -> BoundaryWave:
    distance = np.geomspace(*grid.distance_range(faces, blast.position), DISTANCES)
    wave = free_field(blast.mass, distance, blast.burst)
    peak, duration, suction = wave.incident_pressure, wave.duration, wave.negative_incident_pressure
    return BoundaryWave(
        source=blast,
        faces=faces,
        distance=distance,
        arrival=wave.arrival,
        peak=peak,
        duration=duration,
        decay=np.asarray(decay_for(wave.incident_impulse / (peak * duration))),
        negative_peak=suction,
        negative_duration=_CUBIC_DURATION * wave.negative_incident_impulse / suction,
        notices=list(wave.warnings),
    )
