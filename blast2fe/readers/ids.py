"""Look-ups from users' ids, however sparse or large, to rows."""

from functools import cached_property

import numpy as np

from blast2fe.arrays import Ints

NO_ROWS: Ints = np.zeros(0, np.int64)


class PartialSetError(Exception):
    """A set cannot be read in full. It is left out, since part of it would load the wrong faces."""


class IdIndex:
    """Finds the row of each id, or -1.

    >>> IdIndex(np.array([7, 10**15, 3])).find(np.array([3, 4, 10**15])).tolist()
    [2, -1, 1]
    """

    def __init__(self, ids: Ints, rows: Ints | None = None) -> None:
        self.ids = ids
        self.rows = np.arange(len(ids), dtype=np.int32) if rows is None else rows.astype(np.int32)

    def find(self, wanted: Ints) -> Ints:
        if not len(self.ids):
            return np.full(wanted.shape, -1, np.int32)
        if self._table is not None:
            return self._table.take(wanted, mode="clip")
        ids, rows = self._sorted
        at = ids.searchsorted(wanted).clip(max=len(ids) - 1)
        return np.where(ids[at] == wanted, rows[at], np.int32(-1))

    def between(self, first: int, last: int, step: int = 1) -> Ints:
        """The rows of the ids in a range, which may be far longer than the list of ids."""
        ids, rows = self._sorted
        inside = slice(ids.searchsorted(first), ids.searchsorted(last, "right"))
        return rows[inside].compress((ids[inside] - first) % max(step, 1) == 0)

    @cached_property
    def _table(self) -> Ints | None:
        if self.ids.min() < 1 or self.ids.max() > 16 * len(self.ids) + 1000:
            return None
        table = np.full(self.ids.max() + 2, -1, np.int32)
        table[self.ids] = self.rows
        return table

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.ids, kind="stable")
        return self.ids[order], self.rows[order]


def repeats(ids: Ints) -> tuple[Ints, Ints]:
    """The position of each id that occurs again, and that of its next occurrence."""
    if (ids[1:] > ids[:-1]).all():
        return NO_ROWS, NO_ROWS
    order = np.argsort(ids, kind="stable")
    same = np.flatnonzero(np.diff(ids[order]) == 0)
    return order[same], order[same + 1]


def joined(arrays: list[np.ndarray]) -> np.ndarray:
    """A concatenation that does not copy a lone array."""
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays or [NO_ROWS])


def union(arrays: list[Ints]) -> Ints:
    """The distinct values, sorted; quicker than np.unique on rows that are nearly in order."""
    values = np.sort(joined(arrays), kind="stable")
    return values[np.r_[True, values[1:] != values[:-1]]] if len(values) else values


def rows_by_value(values: Ints) -> dict[int, Ints]:
    """The positions of each distinct value."""
    if not len(values):
        return {}
    order = np.argsort(values, kind="stable")
    ordered = values[order]
    cuts = np.flatnonzero(ordered[1:] != ordered[:-1]) + 1
    return dict(zip(ordered[np.r_[0, cuts]].tolist(), np.split(order, cuts), strict=True))


def runs(starts: Ints, counts: Ints, step: int = 1) -> Ints:
    """The positions in runs of these lengths.

    >>> runs(np.array([1, 10]), np.array([2, 3])).tolist()
    [1, 2, 10, 11, 12]
    """
    firsts = starts - step * (np.cumsum(counts) - counts)
    return np.asarray(firsts.repeat(counts) + step * np.arange(counts.sum()))


def first_alike(values: np.ndarray) -> Ints:
    """For each value, or each row of a table, the position of the first that equals it.

    >>> first_alike(np.array([7, 3, 7])).tolist()
    [0, 1, 0]
    """
    if not len(values):
        return NO_ROWS
    table = values.reshape(len(values), -1)
    order = np.lexsort(table.T)
    is_new = np.r_[True, (table[order[1:]] != table[order[:-1]]).any(axis=1)]
    firsts = np.empty(len(values), np.int64)
    firsts[order] = order[is_new][np.cumsum(is_new) - 1]
    return firsts
