"""Codes about reading case files, tables, records and meshes."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
