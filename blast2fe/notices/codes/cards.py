"""Notice codes about the load cards that `cards` writes."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
