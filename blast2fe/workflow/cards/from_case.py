"""A case's curves, for `cards`."""

from pathlib import Path

from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.loads.exposure import Outline
from blast2fe.structures.table import STRUCTURES
from blast2fe.workflow import cases
from blast2fe.workflow.cards.request import NamedCurves


def case_curves(case: Case, results: Path | None) -> NamedCurves:
    """With `results`, a flow solution's gauges take the place of the case's own loads."""
    loads = cases.loads(case, results)
    curves, warnings = STRUCTURES[case.kind].face_curves(case, loads)
    if not curves:
        raise InputError(
            f"{case.origin.name}: has no pressure-time curve to write, as its load is static, a contact or "
            "a flow model's; use `run` for its decks"
        )
    box = case.building
    outline = Outline(box.length, box.width, box.height) if box else None
    return NamedCurves(curves, case.heading, case.input_lines(), [*loads.warnings, *warnings], outline)
