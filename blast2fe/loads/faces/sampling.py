"""Reading the faces' loads at given times, whatever the shape of their curves."""

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.curves import Curve
from blast2fe.loads.faces.batches import in_batches
from blast2fe.loads.faces.loading import FaceLoads, WaveLoad
from blast2fe.loads.faces.sharing import SharedCurves

_SAMPLE = 500
# The share of the frames that follows the positive phases alone.
_POSITIVE = 0.6


class Instant(NamedTuple):
    """Values at one time. The other two hold all that came before it, so no pulse can slip past them."""

    pressure: Floats
    impulse: Floats  # so far, less the suction's
    peak: Floats  # so far, of any one wave


class Sampler:
    """Reads many shared curves at once, each at a time of its own."""

    def __init__(self, curves: SharedCurves) -> None:
        times, shapes = curves.times, curves.shapes
        self._last, self._count = times[:, -1], times.shape[1]
        # One rising list of all the points, with each curve's times squeezed in after its number.
        self._keys = (np.arange(len(times))[:, None] + times / times[:, -1:] / 2).ravel()
        areas = np.diff(times) * (shapes[:, 1:] + shapes[:, :-1]) / 2
        self._impulses = np.pad(areas.cumsum(axis=1), ((0, 0), (1, 0))).ravel()
        self._peaks = np.maximum.accumulate(shapes, axis=1).ravel()
        self._times, self._shapes = times.ravel(), shapes.ravel()

    def at(self, curve: Ints, time: Floats) -> Instant:
        """The values of these curves, at times on their own clocks."""
        time = np.clip(time, 0, self._last[curve])
        before = np.searchsorted(self._keys, curve + time / self._last[curve] / 2, side="right") - 1
        before = np.minimum(before, (curve + 1) * self._count - 2)
        start, first = self._times[before], self._shapes[before]
        share = np.clip((time - start) / (self._times[before + 1] - start), 0, 1)
        value = first + share * (self._shapes[before + 1] - first)
        impulse = self._impulses[before] + (time - start) * (first + value) / 2
        return Instant(value, impulse, np.maximum(self._peaks[before], value))


class LoadPlayer:
    """The net load on every face at any time, positive on the side that has the more impulse."""

    def __init__(self, loads: FaceLoads) -> None:
        self._count, sides = len(loads.facets), loads.sides()
        self._waves = [(wave, Sampler(wave.curves), wave.sides * sides[wave.faces]) for wave in loads.waves]

    def at(self, time: float) -> Instant:
        pressure, impulse, peak = np.zeros((3, self._count))
        for wave, sampler, signs in self._waves:
            now = _sampled(wave.curves, sampler, time)
            pressure[wave.faces] += signs * now.pressure
            impulse[wave.faces] += signs * now.impulse
            peak[wave.faces] = np.maximum(peak[wave.faces], now.peak)
        return Instant(pressure, impulse, peak)


def _sampled(curves: SharedCurves, sampler: Sampler, time: float) -> Instant:
    found = in_batches(
        len(curves.curve), lambda rows: sampler.at(curves.curve[rows], time - curves.delay[rows])
    )
    return Instant(*(values * curves.scale for values in found))


def face_curve(waves: Sequence[WaveLoad], face: int) -> Curve | None:
    """The sum of the waves on a face, positive against its normal; or None if it has none."""
    pulses = [
        shared.on_face(row).scaled(sides[row])
        for faces, sides, shared, _ in waves
        for row in np.flatnonzero(faces == face).tolist()
    ]
    return reduce(add, pulses) if pulses else None


def frame_times(loads: FaceLoads, count: int) -> Floats:
    """Times for three or more frames: the first arrival, the highest peak, the end, and others between.

    They are spaced so that about the same share of the faces' impulses passes between any two.
    """
    times, weights = (np.concatenate(parts) for parts in zip(*map(_activity, loads.waves), strict=True))
    order = np.argsort(times)
    passed = np.cumsum(weights[order]) - weights[order] / 2
    between = np.interp(np.arange(1, count - 1) / (count - 1) * weights.sum(), passed, times[order])
    curves = max((wave.curves for wave in loads.waves), key=lambda curves: curves.scale.max())
    row = curves.scale.argmax()
    highest = curves.delay[row] + curves.times[curves.curve[row], curves.shapes[curves.curve[row]].argmax()]
    between[np.abs(between - highest).argmin()] = highest
    return np.unique(np.r_[loads.first_arrival, between, loads.end_time])


def _activity(wave: WaveLoad) -> tuple[Floats, Floats]:
    """Short steps of time through a sample of a wave's pulses, and the share of a pulse that each holds."""
    curves = wave.curves
    order = np.argsort(curves.delay)
    rows = order[np.linspace(0, len(order) - 1, min(_SAMPLE, len(order))).astype(int)]
    times, shapes = curves.times[curves.curve[rows]], curves.shapes[curves.curve[rows]]
    pieces = max(256 // times.shape[1], 1)
    middles = (np.arange(pieces) + 0.5) / pieces
    spans = np.diff(times)[..., None]
    areas = spans * (shapes[:, :-1, None] + np.diff(shapes)[..., None] * middles)
    weights = sum(
        share * part / np.maximum(part.sum(axis=(1, 2), keepdims=True), 1e-300)
        for share, part in ((_POSITIVE, np.maximum(areas, 0)), (1 - _POSITIVE, np.abs(areas)))
    )
    at = curves.delay[rows, None, None] + times[:, :-1, None] + spans * middles
    return at[weights > 0], np.asarray(weights)[weights > 0] * len(order) / len(rows)
