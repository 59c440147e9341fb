"""The released name of `BatchNotices`."""

from blast2fe.notices import BatchNotices as BatchWarnings

__all__ = ["BatchWarnings"]
