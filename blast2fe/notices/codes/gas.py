"""Codes about gas-dynamic models and their results."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
