"""Codes about a building's exterior, interior and static loads."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
