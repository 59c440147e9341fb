"""Codes about buried structures, foundations and impacts."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
