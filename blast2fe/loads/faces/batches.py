"""Array helpers for a million faces: cache-sized batches on threads, vectors and grouping."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from blast2fe.arrays import Floats, Ints

BATCH = 2**15


def in_batches(count: int, work: Callable[[slice], tuple[np.ndarray, ...]]) -> list[np.ndarray]:
    """Join the arrays that `work` returns for each slice of `count` rows."""
    first = work(slice(0, BATCH))
    if count <= BATCH:
        return list(first)
    results = [np.empty((count, *part.shape[1:]), part.dtype, order="F") for part in first]

    def fill(start: int) -> None:
        rows = slice(start, start + BATCH)
        for result, part in zip(results, work(rows) if start else first, strict=True):
            result[rows] = part

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        list(pool.map(fill, range(0, count, BATCH)))
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def pick(vectors: Floats, rows: Ints) -> Floats:
    """Some rows of an (n, 3) array. Vectors are stored by column, where arithmetic on them is far quicker."""
    return (
        vectors.T.take(rows, axis=1) if vectors.flags.f_contiguous else vectors.take(rows, axis=0).T.copy()
    ).T


def cross(first: Floats, second: Floats) -> Floats:
    (a, b, c), (x, y, z) = first.T, second.T
    return np.array([b * z - c * y, c * x - a * z, a * y - b * x]).T


def dot(first: Floats, second: Floats) -> Floats:
    products: Floats = np.einsum("...i,...i->...", first, second)
    return products


def lengths(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def tangents(normals: Floats) -> tuple[Floats, Floats]:
    """Two unit vectors at right angles to each normal and to each other."""
    first = cross(normals, np.eye(3)[np.argmin(np.abs(normals), axis=1)])
    first /= np.maximum(lengths(first), 1e-300)[:, None]
    return first, cross(normals, first)


def spiral(count: int) -> tuple[Floats, Floats]:
    """Even steps from 0 to 1, and turns by the golden angle, which together cover a disc or a sphere."""
    return (np.arange(count) + 0.5) / count, 2.39996 * np.arange(count, dtype=float)


def group(columns: Iterable[np.ndarray]) -> tuple[Ints, int]:
    """Number the distinct rows of these columns from zero, in order, and count them.

    >>> group([np.array([5, 5, -1, 5]), np.array([0, 9, 0, 0])])
    (array([1, 2, 0, 1]), 3)
    """
    key: Ints = np.zeros(1, np.int64)
    span = 1
    for column in columns:
        if not len(column):
            return np.zeros(0, np.int64), 0
        column = column.astype(np.int64)
        column -= column.min()
        width = int(column.max()) + 1
        if span * width >= 2**62:
            (key, span), (column, width) = _ranks(key, span), _ranks(column, width)
        key, span = key * width + column, span * width
    return _ranks(key, span)


def _ranks(key: Ints, span: int) -> tuple[Ints, int]:
    if span > 16 * len(key):
        distinct, ranks = np.unique(key, return_inverse=True)
        return ranks, len(distinct)
    used = np.zeros(span, bool)
    used[key] = True
    present = np.flatnonzero(used)
    table = np.empty(span, np.int32)
    table[present] = np.arange(len(present))
    return table[key].astype(np.int64), len(present)


def extremes(values: Floats, groups: Ints, count: int) -> tuple[Floats, Floats]:
    """The least and the greatest value in each group."""
    low, high = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(low, groups, values)
    np.maximum.at(high, groups, values)
    return low, high


def members(groups: Ints, count: int) -> Ints:
    """One row of each group."""
    rows = np.empty(count, np.int64)
    rows[groups] = np.arange(len(groups))
    return rows
