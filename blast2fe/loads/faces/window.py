"""The faces' loads inside a time window: all made earlier, and cut off at an end time."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.loads.faces.batches import extremes, group, members
from blast2fe.loads.faces.histories import MAX_POINTS
from blast2fe.loads.faces.loading import Cut, FaceLoads, WaveLoad
from blast2fe.loads.faces.sampling import Sampler
from blast2fe.loads.faces.sharing import SharedCurves, positive_area
from blast2fe.loads.window import Loss, TimeWindow, cut_notices, shift_notices

# A cut curve drops to zero over this share of its length, and at least that of the end time, so that a
# deck's digits can still show it.
_DROP, _LEAST_DROP = 1e-5, 1e-10
# A pulse that is cut within this share of its width is left out, even with no tolerance.
_SLIVER = 1e-3


def in_window(
    loads: FaceLoads, window: TimeWindow, tolerance: float, name: Callable[[int], str]
) -> FaceLoads:
    """The loads on the deck's clock, with notices of what that changed. `name` describes a face."""
    shift = window.shift(loads.first_arrival)
    waves = [wave._replace(curves=_earlier(wave.curves, shift)) for wave in loads.waves]
    loads = replace(loads, waves=waves, warnings=[*loads.warnings, *shift_notices(shift)], shift=shift)
    if (end := window.end_time) is None:
        return loads
    first = loads.first_arrival
    parts = [part for wave in waves if (part := _until(wave, first, end, tolerance))]
    if not parts:
        raise InputError(f"--end-time: no face has been pushed yet at {end * 1e3:.4g} ms; make it later")
    kept = [wave for wave, _ in parts]
    losses = (_worst_loss(waves, kept, len(loads.facets), sign, name) for sign in (1, -1))
    cut = Cut(end, max(moved for _, moved in parts), loads.shortest_pulse)
    return replace(loads, waves=kept, warnings=[*loads.warnings, *cut_notices(end, *losses)], cut=cut)


def _earlier(curves: SharedCurves, shift: float) -> SharedCurves:
    """The curves `shift` earlier. Any dead time at the front of a curve becomes its faces' delay."""
    times, shapes, count = curves.times, curves.shapes, curves.times.shape[1]
    if curves.starts.any():
        columns = curves.starts[:, None] + np.arange(count)
        times, shapes = (
            np.take_along_axis(rows, np.minimum(columns, count - 1), 1) for rows in (times, shapes)
        )
        times = (times - times[:, :1]) * (1 + 0.1 * np.maximum(columns - count + 1, 0) / count)
    return replace(curves, times=times, shapes=shapes, delay=curves.arrivals - shift)


def _until(wave: WaveLoad, first: float, end: float, tolerance: float) -> tuple[WaveLoad, float] | None:
    """The wave cut off at `end`, and the most by which an arrival moved; or None if nothing is left.

    Faces that share a curve and arrive nearly together are given one arrival, and so share its cut copy. The
    load then ends at `end` exactly, in every solver.
    """
    whole = wave.curves
    widths, sampler = whole.widths[whole.curve], Sampler(whole)
    reached = end - whole.delay >= max(tolerance, _SLIVER) * widths
    if not len(rows := np.flatnonzero(reached)):
        return None
    curve, delay, slot = whole.curve[rows], whole.delay[rows], 2 * max(tolerance, 1e-9) * widths[rows]
    # With a margin, since `histories` may yet delay an uncut pulse by a slot.
    is_cut = whole.ends[rows] + slot > end
    groups, count = group([curve, np.where(is_cut, (delay - first) / slot + 1.5, 0)])
    if count * whole.times.shape[1] > MAX_POINTS:
        raise InputError(
            f"--end-time: cutting needs {count:,} curves, with over {MAX_POINTS:,} points in all; raise "
            "--tolerance, or end the analysis at that time instead"
        )
    (early, late), examples = extremes(delay, groups, count), members(groups, count)
    # The first arrival stays as it is, since it may be the deck's time zero.
    arrival = np.where(early <= first, early, (early + late) / 2)
    lengths = np.where(is_cut[examples], end - arrival, np.inf)
    times, shapes = _cut_rows(whole, sampler, curve[examples], lengths, min(end, whole.ends.max()))
    delay = np.where(is_cut, arrival[groups], delay)
    moved = float(np.abs(delay - whole.delay[rows]).max())

    missed = sampler.at(whole.curve, end - whole.delay).impulse
    missed[rows] -= sampler.at(curve, end - delay).impulse
    errors = {**whole.errors, "cut_impulse": float(np.abs(missed / widths).max())}
    # A curve that is cut before its peak has a lower one, and one that has only sucked so far has none.
    peaks = shapes.max(axis=1)
    pushes = peaks > 1e-6
    if not (kept := pushes[groups]).any():
        return None
    rows, groups = rows[kept], groups[kept]
    numbers, scale = (np.cumsum(pushes) - 1)[groups], whole.scale[rows] * peaks[groups]
    curves = SharedCurves(
        times[pushes], shapes[pushes] / peaks[pushes, None], numbers, scale, delay[kept], errors
    )
    return WaveLoad(wave.faces[rows], wave.sides[rows], curves, wave.source), moved


def _cut_rows(
    whole: SharedCurves, sampler: Sampler, curve: Ints, lengths: Floats, end: float
) -> tuple[Floats, Floats]:
    """Copies of these curves that drop to zero at their `lengths`, and are filled up with zeros."""
    lengths = np.minimum(lengths, whole.times[curve, -1])[:, None]
    drops = np.clip(_LEAST_DROP * end, _DROP * lengths, lengths / 4)
    kept = np.count_nonzero(whole.times[curve] < lengths - 2 * drops, axis=1)[:, None]
    columns = np.arange(kept.max() + 3)
    own, after = (curve[:, None], np.minimum(columns, whole.times.shape[1] - 1)), columns - kept
    times = np.where(after == 0, lengths - drops, lengths * (1 + 0.1 * (after - 1) / (after[:, -1:] - 1)))
    shapes = sampler.at(curve, (lengths - drops)[:, 0]).pressure[:, None] * (after == 0)
    return np.where(after < 0, whole.times[own], times), np.where(after < 0, whole.shapes[own], shapes)


def _worst_loss(
    whole: list[WaveLoad], cut: list[WaveLoad], count: int, sign: int, name: Callable[[int], str]
) -> Loss:
    """The face that loses the greatest share of its positive impulse, or with a `sign` of -1 its negative."""
    before, after = np.zeros((2, count))
    for total, waves in ((before, whole), (after, cut)):
        for faces, _, curves, _ in waves:
            total[faces] += curves.scale * positive_area(curves.times, sign * curves.shapes)[curves.curve]
    shares = (before - after) / np.maximum(before, 1e-300)
    # Of those that lose alike, the most heavily loaded is named.
    worst = int(np.argmax(np.where(shares >= shares.max() - 1e-9, before, -1)))
    return Loss(float(shares[worst]), name(worst))
