"""Notices: warnings with a stable code and a level, so that they can be ranked and acted on."""

from blast2fe.notices.batch import BatchNotices, warn
from blast2fe.notices.notice import Notice, as_notice
from blast2fe.notices.ranking import ranked, stop_if_unsafe
from blast2fe.notices.table import LEVELS, Level

__all__ = ["LEVELS", "BatchNotices", "Level", "Notice", "as_notice", "ranked", "stop_if_unsafe", "warn"]
