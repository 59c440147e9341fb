"""Codes about towers and wind."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
