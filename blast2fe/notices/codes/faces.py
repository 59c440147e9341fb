"""Codes about the loads that `apply` works out."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
