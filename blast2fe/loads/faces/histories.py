"""Loads for solvers that cannot delay a curve face by face, or add two on one face."""

from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.loads.faces.batches import extremes, group, members
from blast2fe.loads.faces.loading import WaveLoad
from blast2fe.loads.faces.sharing import share

MAX_POINTS = 40_000_000


@dataclass(frozen=True, eq=False)
class Histories:
    """One history for each loaded face, which pushes against the face's normal with `scale` times it.

    Faces are in the order of their histories. A history's rows are (time, value), a multiple of four of them.
    """

    faces: Ints
    scale: Floats
    history: Ints
    points: list[Floats]
    arrival_error: float  # seconds
    scale_error: float  # relative, in the weaker waves on a face that gets several


def histories(waves: list[WaveLoad], face_count: int, tolerance: float) -> Histories:
    """One summed history for each face, shared between faces within `tolerance`.

    Arrivals move by at most `tolerance` times the length of the pulse's equivalent triangle.
    """
    strongest = np.zeros(face_count)
    for wave in waves:
        stronger = wave.curves.scale > np.abs(strongest[wave.faces])
        strongest[wave.faces[stronger]] = (wave.sides * wave.curves.scale)[stronger]
    faces = np.flatnonzero(strongest)
    terms = [_Terms(wave, strongest, tolerance) for wave in waves]
    history, count = group(term.of_face[faces] for term in terms)
    examples = faces[members(history, count)]
    total = sum(np.count_nonzero(term.of_face[examples] >= 0) * term.times.shape[1] for term in terms)
    if total > MAX_POINTS:
        raise InputError(
            f"this solver needs {count:,} histories with {total:,} points in all, and the limit is "
            f"{MAX_POINTS:,}; raise --tolerance, or load fewer faces"
        )
    points = [_summed([term.pulse(face) for term in terms if term.of_face[face] >= 0]) for face in examples]
    order = np.argsort(history.astype(np.min_scalar_type(count)), kind="stable")
    errors = max(term.arrival_error for term in terms), max(term.scale_error for term in terms)
    return Histories(faces[order], strongest[faces[order]], history[order], points, *errors)


class _Terms:
    """One wave's distinct contributions: a curve, a delay, and a weight beside the face's strongest wave."""

    def __init__(self, wave: WaveLoad, strongest: Floats, tolerance: float) -> None:
        curves = wave.curves
        weights = wave.sides * curves.scale / strongest[wave.faces]
        sizes, (middles,), (self.scale_error,) = share([np.abs(weights)], tolerance / 2.01)
        slot = 4 * max(tolerance, 1e-9) * curves.widths[curves.curve]
        slots = ((curves.delay - curves.delay.min()) / slot).astype(np.int64)
        terms, count = group([curves.curve, slots, sizes, weights < 0])
        early, late = extremes(curves.delay, terms, count)
        rows = members(terms, count)
        self.times, self.shapes, self.curve = curves.times, curves.shapes, curves.curve[rows]
        self.delay, self.weight = (early + late) / 2, np.sign(weights[rows]) * middles[sizes[rows]]
        self.arrival_error = float((late - early).max() / 2)
        self.of_face = np.full(len(strongest), -1)
        self.of_face[wave.faces] = terms

    def pulse(self, face: int) -> tuple[Floats, Floats]:
        term = self.of_face[face]
        return self.times[self.curve[term]] + self.delay[term], self.shapes[self.curve[term]] * self.weight[
            term
        ]


def _summed(pulses: list[tuple[Floats, Floats]]) -> Floats:
    times = np.sort(np.concatenate([[0.0], *(times for times, _ in pulses)]))
    times = times[np.concatenate([[True], times[1:] - times[:-1] > 1e-11 * times[1:]])]
    times = np.concatenate([times, times[-1] * (1.05 + 0.05 * np.arange(-len(times) % 4))])
    points: Floats = np.array([times, sum(np.interp(times, *pulse) for pulse in pulses)])
    if len(pulses) > 1:
        # Pulses that are cut off together end a rounding error apart, which must not leave a tail.
        sizes = np.abs(points[1])
        points[1, sizes < 1e-8 * sizes.max()] = 0.0
    return points.T
