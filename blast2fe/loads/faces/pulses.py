"""Each face's own pulse from a charge, from its distance and its angle of incidence."""

from typing import NamedTuple

import numpy as np

from blast2fe.airblast import reflection, shock
from blast2fe.airblast.reflection import blend
from blast2fe.arrays import Floats
from blast2fe.loads.faces.angles import Shares
from blast2fe.loads.faces.batches import in_batches
from blast2fe.loads.faces.clearing import clearing_time
from blast2fe.loads.faces.fronts import ChargeFront
from blast2fe.notices import Notice, warn

# The charts are read at distances this far apart, relatively; lines between them err by under 0.001 %.
_GRID_STEP = 5e-4
_POSITIVE = ("arrival", "duration", "incident_pressure", "reflected_pressure")
_IMPULSES = ("incident_impulse", "reflected_impulse")
_NEGATIVE = tuple(f"negative_{name}" for name in (*_POSITIVE[2:], *_IMPULSES))


class FacePulses(NamedTuple):
    """Each face's pulse. Without a negative phase, `suction` and `negative_impulse` are zero."""

    arrival: Floats
    duration: Floats
    peak: Floats
    impulse: Floats
    suction: Floats
    negative_impulse: Floats

    @property
    def suction_window(self) -> tuple[Floats, Floats]:
        start = self.arrival + self.duration
        return start, start + 2 * self.negative_impulse / self.suction


def charge_pulses(
    front: ChargeFront,
    distances: Floats,
    cosines: Floats,
    edge_distances: Floats | None,
    negative_phase: bool,
    warnings: list[Notice],
    unshaded: Floats | None = None,
) -> FacePulses:
    """Each face's pulse from one front of a charge.

    A cosine of zero means no reflection. `unshaded` is the share of the reflection that shadows leave.
    """
    nearest, span = distances.min(), np.log(distances.max() / distances.min()) + 1e-12
    steps = int(span / _GRID_STEP) + 1
    wave = front.wave(nearest * np.exp(np.linspace(0, span, steps + 1)))
    names = _POSITIVE + _IMPULSES + _NEGATIVE * negative_phase
    table = np.array([getattr(wave, name) for name in names])
    if edge_distances is not None:
        sound_speed = reflection.reflected_sound_speed(wave.incident_pressure, wave.warnings)
        table = np.vstack([table, wave.dynamic_pressure, sound_speed])
    slopes, lit = np.diff(table), distances[cosines > 0]
    ends = np.interp([lit.max(initial=0), lit.min(initial=np.inf)], wave.distance, wave.incident_pressure)
    shares = Shares(ends[0], ends[1], len(lit), wave.warnings)

    def batch(rows: slice) -> FacePulses:
        position = np.log(distances[rows] / nearest) * (steps / span)
        below = np.minimum(position.astype(np.intp), steps - 1)
        values = table.take(below, axis=1) + slopes.take(below, axis=1) * (position - below)
        arrival, duration, side_on, head_on, side_on_impulse, head_on_impulse = values[:6]
        left = 1.0 if unshaded is None else unshaded[rows]
        of_pressure, of_impulse = shares(side_on, cosines[rows]) * left
        peak = np.asarray(blend(side_on, head_on, of_pressure))
        impulse = np.asarray(blend(side_on_impulse, head_on_impulse, of_impulse))
        if edge_distances is not None:
            stagnation = np.minimum(side_on + left * values[-2] * cosines[rows] ** 2, peak)
            time = clearing_time(edge_distances[rows], values[-1])
            clears = np.isfinite(time)
            cleared = cleared_impulse(peak, stagnation, side_on_impulse / side_on, np.where(clears, time, 0))
            impulse = np.where(clears, np.minimum(impulse, cleared), impulse)
        suction = negative_impulse = np.zeros(len(peak))
        if negative_phase:
            suction = np.asarray(blend(values[6], values[7], of_impulse))
            negative_impulse = np.asarray(blend(values[8], values[9], of_impulse))
        # No decay is fuller than a triangle, so such a pulse lasts longer instead.
        duration = np.maximum(duration, 2 * impulse / peak)
        return FacePulses(arrival + front.charge.delay, duration, peak, impulse, suction, negative_impulse)

    pulses = FacePulses(*in_batches(len(distances), batch))
    for notice in wave.warnings:
        warn(warnings, notice)
    return pulses


def cleared_impulse(peak: Floats, stagnation: Floats, half_duration: Floats, time: Floats) -> Floats:
    """The impulse of a reflected pulse that clears in `time` (UFC 3-340-02, section 2-15.3.2).

    >>> cleared_impulse(30.0, 12.0, 10.0, 5.0)
    165.0
    """
    return stagnation * half_duration + (peak - stagnation) * time / 2


def limit_suction(waves: list[tuple[np.ndarray, FacePulses]], count: int, margin: float) -> bool:
    """Limit each face's suction to a vacuum, in place, and return whether overlapping waves were cut.

    `waves` pairs sides of faces, numbered below `count`, with their pulses.
    `margin` leaves room for the error of sharing curves.
    """
    limit = 0.9999 * shock.AMBIENT_PRESSURE / (1 + margin)
    for _, pulses in waves:
        np.minimum(pulses.suction, limit, out=pulses.suction)
    if sum(pulses.suction.max() for _, pulses in waves) <= limit:
        return False
    totals = [np.zeros(len(faces)) for faces, _ in waves]
    for other_faces, other in waves:
        suction, start, end = spread = np.zeros((3, count))
        spread[:, other_faces] = other.suction, *other.suction_window
        for total, (faces, pulses) in zip(totals, waves, strict=True):
            begins, ends = pulses.suction_window
            total += np.where((start[faces] < ends) & (begins < end[faces]), suction[faces], 0.0)
    for total, (_, pulses) in zip(totals, waves, strict=True):
        for values in (pulses.suction, pulses.negative_impulse):
            values *= np.minimum(limit / total, 1.0)
    return any(total.max() > limit for total in totals)
