"""Moves, turns and mirrors, as 4 × 4 matrices. A degenerate one raises ValueError."""

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Floats


def moved(points: Floats, matrix: Floats) -> Floats:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def affine(linear: ArrayLike, shift: ArrayLike = (0, 0, 0)) -> Floats:
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = linear, shift
    return matrix


def translation(shift: ArrayLike) -> Floats:
    return affine(np.eye(3), shift)


def rotation(point: Floats, axis: Floats, degrees: float) -> Floats:
    """A right-handed turn about the line through `point` along `axis` (Rodrigues's formula).

    >>> turn = rotation(np.array([1.0, 0, 0]), np.array([0, 0, 1.0]), 90)
    >>> moved(np.array([2.0, 0, 0]), turn).round(12).tolist()
    [1.0, 1.0, 0.0]
    """
    if not degrees:
        return np.eye(4)
    cross, angle = np.cross(np.eye(3), unit(axis)), np.radians(degrees)
    linear = np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross
    return affine(linear, point - linear @ point)


def mirror(point: Floats, normal: Floats) -> Floats:
    linear = np.eye(3) - 2 * np.outer(unit(normal), unit(normal))
    return affine(linear, point - linear @ point)


def frame(origin: Floats, on_x: Floats, in_xy: Floats) -> Floats:
    """From the coordinates of the frame that three points define to global ones."""
    x = unit(on_x - origin)
    z = unit(np.cross(x, in_xy - origin))
    return affine(np.column_stack([x, np.cross(z, x), z]), origin)


def unit(vector: Floats) -> Floats:
    length = np.linalg.norm(vector)
    if not length > 0:
        raise ValueError("the points given define no direction; move them apart")
    return vector / length


def from_cylindrical(points: Floats) -> Floats:
    """From the radius, the angle in degrees and the height."""
    radius, angle = points[..., 0], np.radians(points[..., 1])
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), points[..., 2]], axis=-1)


def from_spherical(radius: Floats, azimuth: Floats, elevation: Floats) -> Floats:
    """From the radius and two angles in degrees."""
    rise = np.radians(elevation)
    return from_cylindrical(np.stack([radius * np.cos(rise), azimuth, radius * np.sin(rise)], axis=-1))
