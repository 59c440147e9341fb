"""The boxes that structures, soil and air are laid out in."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Bools, Floats
from blast2fe.model.sections import Vector

# Planes closer than this are one plane.
TOLERANCE = 1e-6


class Box(NamedTuple):
    """An axis-aligned box. With three extents it is a solid, with two a plate, and with one a line."""

    lower: Vector
    upper: Vector

    @staticmethod
    def of(lower: Iterable[float], upper: Iterable[float]) -> "Box":
        (a, b, c), (d, e, f) = map(float, lower), map(float, upper)
        return Box((a, b, c), (d, e, f))

    @staticmethod
    def around(points: ArrayLike) -> "Box":
        """The least box that holds these points, or the corners of these boxes."""
        flat = np.reshape(points, (-1, 3))
        return Box.of(flat.min(axis=0), flat.max(axis=0))

    def contains(self, points: ArrayLike) -> Bools:
        """For each point, whether it is inside or on the surface."""
        lower, upper = np.subtract(self.lower, TOLERANCE), np.add(self.upper, TOLERANCE)
        return np.asarray(((np.asarray(points) >= lower) & (np.asarray(points) <= upper)).all(axis=-1))

    def holds(self, points: ArrayLike) -> bool:
        return bool(self.contains(points).all())

    @property
    def size(self) -> Floats:
        return np.subtract(self.upper, self.lower)

    @property
    def centre(self) -> Floats:
        return np.add(self.upper, self.lower) / 2

    def without(self, void: "Box") -> "list[Box]":
        """What is left of this box, in at most six pieces."""
        cut = np.array([np.maximum(self.lower, void.lower), np.minimum(self.upper, void.upper)])
        if (cut[1] <= cut[0]).any():
            return [self]
        rest, pieces = np.array(self), []
        for axis in range(3):
            for end in (0, 1):
                piece = rest.copy()
                piece[1 - end, axis] = rest[end, axis] = cut[end, axis]
                if piece[1, axis] > piece[0, axis]:
                    pieces.append(Box.of(*piece))
        return pieces
