"""Codes about the include files that `apply` writes."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
