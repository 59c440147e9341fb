"""Codes about the free-field wave and its reflection."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
