"""Codes about the commands themselves."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "uncoded": Code(
        "approximate", "A warning that came with no code: from a script, or from an earlier release's files."
    ),
    "solver-missing": Code(
        "approximate", "`verify` only read a deck back, since its solver is not installed."
    ),
}
