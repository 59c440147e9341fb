"""Notice codes about geometry that blast2fe meshes or refines."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {}
