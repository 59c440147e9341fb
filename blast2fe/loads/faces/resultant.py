"""The resultant force and moment of the faces' loads, against time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.loads.faces.batches import cross, group, in_batches, members, pick
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.loading import FaceLoads, WaveLoad

# So many points of curves are summed at once. A wave with more has its faces pooled by arrival.
_AT_ONCE = 1_000_000
_POOL = 0.01  # the spread of a pool's arrivals, over its pulse's width
# A longer history is thinned in so many spans of equal time, and as many with equal numbers of points.
_MOST_POINTS, _SPANS = 4000, 400


class Resultant(NamedTuple):
    """Histories that are straight between their points. Each has a row for x, y and z."""

    point: Floats  # about which the moment is taken, m
    time: Floats
    force: Floats
    moment: Floats


class _Sum(NamedTuple):
    time: Floats
    values: Floats  # a row for each component


def resultant(loads: FaceLoads, point: Floats) -> Resultant:
    """The sum of the loads on a model that is held still.

    The curves are added at their own points and not sampled, so every peak and the whole impulse are kept.
    """
    sums = [_thinned(part) for wave in loads.waves for part in _wave_sums(wave, loads.facets, point)]
    time = np.unique(np.concatenate([part.time for part in sums]))
    values = np.zeros((6, len(time)))
    for part in sums:
        values += [np.interp(time, part.time, row, 0, 0) for row in part.values]
    time, values = _thinned(_Sum(time, values))
    return Resultant(point, time, values[:3], values[3:])


def _wave_sums(wave: WaveLoad, facets: Facets, point: Floats) -> Iterator[_Sum]:
    curves = wave.curves
    curve, delay, points = curves.curve, curves.delay, curves.times.shape[1]
    pushes = np.hstack(in_batches(len(curve), lambda rows: _unit_loads(facets, wave.faces[rows], point))).T
    pushes = pushes * (wave.sides * curves.scale)
    if len(curve) * points > _AT_ONCE:
        pools, count = group([curve, (delay - delay.min()) / (_POOL * curves.widths[curve])])
        pushes = np.array([np.bincount(pools, row, count) for row in pushes])
        curve, delay = curve[members(pools, count)], np.bincount(pools, delay) / np.bincount(pools)
    order = np.argsort(delay)
    for rows in np.array_split(order, min(-(-len(order) * points // _AT_ONCE), len(order))):
        yield _added(
            curves.times[curve[rows]] + delay[rows, None], curves.shapes[curve[rows]], pushes[:, rows]
        )


def _unit_loads(facets: Facets, faces: Ints, point: Floats) -> tuple[Floats, Floats]:
    """The force and moment of a unit pressure against each face's normal, from its two triangles."""
    a, b, c, d = (pick(facets.points, column) - point for column in facets.corners[faces].T)
    first, second = cross(c - a, b - a) / 2, cross(d - a, c - a) / 2
    return first + second, (cross(a + b + c, first) + cross(a + c + d, second)) / 3


def _added(times: Floats, shapes: Floats, weights: Floats) -> _Sum:
    """The exact sum of curves, each times its column of `weights`, by adding up their changes of slope."""
    spans = np.diff(times)
    slopes = np.divide(np.diff(shapes), spans, out=np.zeros_like(spans), where=spans > 0)
    # The slope of a shock dwarfs that of a tail, so the sums get what extra digits the machine has.
    bends = np.diff(np.pad(slopes, ((0, 0), (1, 1))).astype(np.longdouble))
    order = np.argsort(times, axis=None)
    time, bends, owners = times.ravel()[order], bends.ravel()[order], order // times.shape[1]
    steps, values = np.diff(time), np.zeros((len(weights), len(time)))
    for row, weight in zip(values, weights, strict=True):
        row[1:-1] = np.cumsum(np.cumsum(bends * weight[owners])[:-2] * steps[:-1])
    distinct = np.r_[True, steps > 0]
    return _Sum(time[distinct], values[:, distinct])


def _thinned(whole: _Sum) -> _Sum:
    """A history of a few thousand points, with the same extremes and integrals in each short span."""
    time, values = whole
    if len(time) <= _MOST_POINTS:
        return whole
    even = np.searchsorted(time, np.linspace(time[0], time[-1], _SPANS, endpoint=False))
    starts = np.union1d(even, np.linspace(0, len(time), _SPANS, endpoint=False).astype(int))
    spans = np.arange(len(starts)).repeat(np.diff(starts, append=len(time)))
    wanted = [starts, starts[1:] - 1, np.array([len(time) - 1])]
    for row in values:
        for extreme in (np.minimum, np.maximum):
            found = np.flatnonzero(row == extreme.reduceat(row, starts)[spans])
            wanted.append(found[np.diff(spans[found], prepend=-1) > 0])
    kept = np.unique(np.concatenate(wanted))
    means = np.add.reduceat(np.diff(time) * (values[:, 1:] + values[:, :-1]) / 2, kept[:-1], axis=1)
    means /= np.diff(time[kept])
    # A point in the middle of each gap gives back the area that a straight line across it would lose.
    gaps = np.flatnonzero(np.diff(kept) > 1)
    middles = 2 * means[:, gaps] - (values[:, kept[gaps]] + values[:, kept[gaps + 1]]) / 2
    return _Sum(
        np.insert(time[kept], gaps + 1, (time[kept[gaps]] + time[kept[gaps + 1]]) / 2),
        np.insert(values[:, kept], gaps + 1, middles, axis=1),
    )
