"""Notices about many cases at once, which remember the cases that each is about."""

from collections.abc import Iterable

import numpy as np

from blast2fe.arrays import Bools, Mask
from blast2fe.notices.notice import Notice


class BatchNotices(list[Notice]):
    """A list of notices, with a mask of the cases that each is about.

    >>> notices = BatchNotices()
    >>> warn(notices, Notice("uncoded", "far"), np.array([True, False, False]))
    >>> warn(notices, Notice("uncoded", "far"), np.array([True, False, True]))
    >>> notices, notices.cases["far"].tolist()
    (['far'], [True, False, True])
    """

    def __init__(self, about_all: Iterable[Notice] = ()) -> None:
        super().__init__()
        self.cases: dict[str, Bools] = {}
        for message in about_all:
            self.mark(message, True)

    def mark(self, message: Notice, where: Mask) -> None:
        if message not in self:
            self.append(message)
        self.cases[message] = np.logical_or(self.cases.get(message, False), where)


def warn(warnings: list[Notice], message: Notice, where: Mask = True) -> None:
    """Add a notice once, if it holds anywhere."""
    if not np.any(where):
        return
    if isinstance(warnings, BatchNotices):
        warnings.mark(message, where)
    elif message not in warnings:
        warnings.append(message)
