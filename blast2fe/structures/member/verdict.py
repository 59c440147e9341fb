"""TEMP15: delete this file once nothing imports it."""

from typing import Any  # TEMP15

from blast2fe.response import assessment  # TEMP15


def Assessment(table: object, *rest: Any) -> assessment.Assessment:  # TEMP15
    return assessment.Assessment(*rest)  # TEMP15
