"""Curves that are already known, as loads on chosen sides of faces."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.curves import Curve
from blast2fe.loads.faces.exposure import State
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.loading import FaceLoads, WaveLoad
from blast2fe.loads.faces.sharing import SharedCurves, positive_area
from blast2fe.loads.window import earlier


class FaceSides(NamedTuple):
    """Faces, each once. `sides` is 1 for the side that the normal points to, or else -1."""

    faces: Ints
    sides: Ints

    def push(self, facets: Facets) -> Floats:
        """The force of a unit pressure on them, m²."""
        force: Floats = -(self.sides * facets.areas[self.faces]) @ facets.normals[self.faces]
        return force


class _GivenCurve(SharedCurves):
    @cached_property
    def widths(self) -> Floats:
        # A suction alone has no positive phase to set its scale of time.
        pushes = positive_area(self.times, self.shapes)
        return np.where(self.shapes.max(axis=1) >= 1, pushes, positive_area(self.times, -self.shapes))


def given_loads(facets: Facets, placed: Iterable[tuple[FaceSides, Curve]]) -> FaceLoads:
    """Each curve, unchanged, on all of its faces."""
    loads = FaceLoads(facets, np.full(len(facets), State.NOT_CHOSEN, np.int8))
    for (faces, sides), curve in placed:
        if not curve.pressure.any():
            continue
        pulse, ones = earlier(curve, curve.arrival).for_deck(), np.ones(len(faces))
        size = max(pulse.peak, pulse.negative_peak)
        shared = _GivenCurve(
            pulse.time[None],
            pulse.pressure[None] / size,
            np.zeros(len(faces), np.int64),
            size * ones,
            curve.arrival * ones,
            {},
        )
        loads.waves.append(WaveLoad(faces, sides, shared, 0))
        loads.states[faces] = State.LIT
    return loads
