"""Codes about what a solver's deck simplifies or leaves out."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
