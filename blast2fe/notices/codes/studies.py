"""Codes about sweeps, sampling and design searches."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
