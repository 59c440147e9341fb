"""Codes about members and their materials."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
