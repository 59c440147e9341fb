"""Each face's load from a plane wave of any history.

As on a building, every instant reflects like a shock of its own pressure, and suction like sound. A face gets
the share of that reflection that UFC 3-340-02 figure 2-193 gives for its angle.
"""

import numpy as np

from blast2fe.airblast import reflection, shock
from blast2fe.airblast.plane import IncidentWave
from blast2fe.arrays import Floats
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.loads.faces.angles import Shares
from blast2fe.loads.faces.batches import extremes, in_batches
from blast2fe.loads.faces.clearing import clearing_time
from blast2fe.loads.faces.sharing import SharedCurves, positive_area, share
from blast2fe.notices import Notice, warn

MAX_POINTS = 20_000_000
_NEVER = 1e12


class _Parts:
    """The histories that every face's load is a sum of, each 1 at the peak."""

    def __init__(self, curve: Curve, clearing: bool) -> None:
        deck = _refined(curve, clearing).for_deck()
        pressure = np.minimum(deck.pressure, curve.peak)
        positive = np.maximum(pressure, 0.0)
        self.times = deck.time
        self.since_peak = np.maximum(deck.time - deck.time[np.argmax(pressure)], 0.0)
        rise = np.where(pressure > 0, shock.reflected_pressure(positive) - positive, pressure)
        wind = np.asarray(shock.dynamic_pressure(positive))
        self.incident, self.reflection, self.wind = (
            history / history.max() for history in (pressure, rise, wind)
        )

    def shapes(self, side_on: Floats, stagnation: Floats, lasts: Floats) -> Floats:
        """The curve for each side-on and stagnation pressure (as shares of the peak) and clearing time."""
        side_on, stagnation, uncleared = side_on[:, None], stagnation[:, None], self._uncleared(lasts)
        reflected, wind = (1 - side_on) * self.reflection, (stagnation - side_on) * self.wind
        shapes: Floats = side_on * self.incident + reflection.blend(wind, reflected, uncleared)
        return shapes

    def widths(self, side_on: Floats, stagnation: Floats, lasts: Floats) -> Floats:
        """The positive areas of `shapes`, without a row for every face."""
        finite = lasts[lasts < _NEVER]
        spans = np.r_[np.geomspace(finite.min(), 1.001 * finite.max(), 400) if len(finite) else [], _NEVER]

        def before_clearing(history: Floats) -> Floats:
            areas = [positive_area(self.times, history * self._uncleared(span)[0]) for span in spans[:, None]]
            return np.interp(lasts, spans, areas)

        wind = positive_area(self.times, self.wind) - before_clearing(self.wind)
        reflected = (1 - side_on) * before_clearing(self.reflection)
        return side_on * positive_area(self.times, self.incident) + reflected + (stagnation - side_on) * wind

    def _uncleared(self, lasts: Floats) -> Floats:
        shares: Floats = np.maximum(1 - self.since_peak / lasts[:, None], 0.0)
        return shares


def plane_curves(
    wave: IncidentWave,
    distances: Floats,
    cosines: Floats,
    edge_distances: Floats | None,
    tolerance: float,
    warnings: list[Notice],
    unshaded: Floats | None = None,
) -> SharedCurves:
    """The faces' curves under a plane wave.

    With clearing, the reflected pressure falls linearly to the stagnation pressure.
    """
    peak, parts = wave.curve.peak, _Parts(wave.curve, edge_distances is not None)
    left = 1.0 if unshaded is None else unshaded
    peaks = np.asarray(reflection.blend(peak, _reflected_peaks(peak, cosines, warnings), left))
    stagnation, lasts = np.ones(len(peaks)), np.full(len(peaks), _NEVER)
    if edge_distances is not None:
        stagnation = np.minimum((peak + left * shock.dynamic_pressure(peak) * cosines**2) / peaks, 1.0)
        time = clearing_time(edge_distances, reflection.reflected_sound_speed(peak, warnings))
        lasts, tolerance = np.clip(time, 1e-9, _NEVER), tolerance / 3
    curve, middles, _ = share([peak / peaks, stagnation, lasts], tolerance)
    if (count := len(middles[0])) * len(parts.times) > MAX_POINTS:
        raise InputError(
            f"the wave's {len(parts.times):,} points would be written {count:,} times; thin the record or "
            "raise --tolerance"
        )
    shapes = parts.shapes(*middles)
    vacuum = -0.9999 * shock.AMBIENT_PRESSURE / extremes(peaks, curve, count)[1][:, None]
    if (shapes < vacuum).any():
        text = "The reflected suction would pass a vacuum on some faces, and is cut off there."
        warn(warnings, Notice("face-suction-cut", text))
    shapes = np.maximum(shapes, vacuum)
    ratios = positive_area(parts.times, shapes)[curve] / parts.widths(peak / peaks, stagnation, lasts)
    reached = {"peak": 0.0, "impulse": float(np.abs(ratios - 1).max())}
    times = np.broadcast_to(parts.times, shapes.shape)
    return SharedCurves(times, shapes, curve, peaks, distances / wave.front_speed, reached)


def _reflected_peaks(peak: float, cosines: Floats, warnings: list[Notice]) -> Floats:
    shares = Shares(peak, peak, int(np.count_nonzero(cosines)), warnings)
    (portion,) = in_batches(
        len(cosines), lambda rows: (shares(np.full(len(cosines[rows]), peak), cosines[rows])[0],)
    )
    return np.asarray(reflection.blend(peak, shock.reflected_pressure(peak), portion))


def _refined(curve: Curve, clearing: bool) -> Curve:
    """The same history with more points, since reflection and clearing bend its straight lines."""
    top = curve.time[np.argmax(curve.pressure)]
    extra = top + (curve.end - top) * (np.geomspace(1e-4, 0.99, 96) if clearing else np.empty(0))
    if len(curve.time) < 40:
        extra = np.union1d(extra, np.linspace(curve.time[0], curve.end, 41))
    # A new point must not split a shock, nor make one.
    extra = extra[np.abs(extra[:, None] - curve.time).min(axis=1) > 1e-5 * extra]
    at = np.searchsorted(curve.time, extra)
    return Curve(np.insert(curve.time, at, extra), np.insert(curve.pressure, at, curve.at(extra)))
