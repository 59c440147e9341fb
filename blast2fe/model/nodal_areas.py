"""Consistent nodal forces: the integral of each node's shape function over a face's area vector."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats

# Real at a real point, and complex at a complex one.
_ShapeValues: TypeAlias = NDArray[np.inexact[Any]]

_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])


def linear_areas(corners: Floats) -> Floats:
    """The area vector of each of (n, 4, 3) corners. A triangle repeats its third, whose shares add up.

    >>> linear_areas(np.array([[(0, 0, 0), (3, 0, 0), (0, 2, 0), (0, 2, 0)]]))[0, :, 2]
    array([1. , 1. , 0.5, 0.5])
    """
    a, b, c, d = corners.transpose(1, 0, 2)
    at_corner = np.cross(np.roll(corners, -1, 1) - corners, np.roll(corners, 1, 1) - corners)
    areas: Floats = np.cross(c - a, d - b)[:, None] / 12 + at_corner / 12
    return areas


def quadratic_areas(nodes: Floats) -> Floats:
    """The area vector of each of (n, 6, 3) or (n, 8, 3) nodes, corners first. Exact for curved faces too.

    >>> square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0)])
    >>> (3 * quadratic_areas(np.pad(square, ((0, 0), (0, 1)))[None])[0, :, 2]).round(9)
    array([-1., -1., -1., -1.,  4.,  4.,  4.,  4.])
    """
    functions: Callable[[complex, complex], _ShapeValues] = (
        _triangle if nodes.shape[1] == 6 else _quadrilateral
    )
    points, weights = np.polynomial.legendre.leggauss(3)
    areas, step = np.zeros(nodes.shape), 1e-30
    for u, u_weight in zip(points, weights, strict=True):
        for v, v_weight in zip(points, weights, strict=True):
            # An imaginary step gives a polynomial's derivative without rounding error.
            along_u = functions(u + step * 1j, v).imag / step @ nodes
            along_v = functions(u, v + step * 1j).imag / step @ nodes
            areas += u_weight * v_weight * functions(u, v)[:, None] * np.cross(along_u, along_v)[:, None]
    return areas


def _quadrilateral(u: complex, v: complex) -> _ShapeValues:
    su, sv = (_CORNERS * (u, v)).T
    midsides = [(1 - u * u) * (1 - v), (1 + u) * (1 - v * v), (1 - u * u) * (1 + v), (1 - u) * (1 - v * v)]
    return np.concatenate([(1 + su) * (1 + sv) * (su + sv - 1) / 4, np.array(midsides) / 2])


def _triangle(u: complex, v: complex) -> _ShapeValues:
    """Shape functions on a square whose edge v = 1 shrinks to the third corner."""
    barycentric = np.array([(1 - u) * (1 - v) / 4, (1 + u) * (1 - v) / 4, (1 + v) / 2])
    return np.concatenate([barycentric * (2 * barycentric - 1), 4 * barycentric * np.roll(barycentric, -1)])
