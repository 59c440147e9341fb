"""A case's curves, for `cards`."""

import math
from pathlib import Path

from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.loads.exposure import Outline
from blast2fe.loads.loadset import LoadSet
from blast2fe.structures.case_loads import CaseLoads
from blast2fe.structures.table import STRUCTURES
from blast2fe.workflow import cases
from blast2fe.workflow.cards.request import NamedCurves


def loads_curves(loads: LoadSet) -> NamedCurves:
    """The curves of loads that were worked out before, just as from their case if they know it."""
    if isinstance(loads, CaseLoads) and loads.case:
        return _named(loads.case, loads)
    return NamedCurves({name: load.curve for name, load in loads.surfaces.items()}, warnings=loads.warnings)


def case_curves(case: Case, results: Path | None) -> NamedCurves:
    """With `results`, a flow solution's gauges take the place of the case's own loads."""
    return _named(case, cases.loads(case, results))


def _named(case: Case, loads: LoadSet) -> NamedCurves:
    curves, warnings = STRUCTURES[case.kind].face_curves(case, loads)
    if not curves:
        raise InputError(
            f"{case.origin.name}: has no pressure-time curve to write, as its load is static, a contact or "
            "a flow model's; use `run` for its decks"
        )
    box = case.building or case.buried
    outline = Outline(box.length or math.nan, box.width, box.height) if box else None
    faces_up = bool(case.member and not case.member.is_upright)
    return NamedCurves(
        curves, case.heading, case.input_lines(), [*loads.warnings, *warnings], outline, faces_up
    )
