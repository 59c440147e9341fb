"""The work of `cards`, from its checked options to its audited file."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from blast2fe.checksum import staged_with_checksums
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.loads.window import windowed
from blast2fe.notices import Notice, stop_if_unsafe
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.verdict import IncludeAudit, verdict
from blast2fe.solvers.load_cards import CardCurve, CardsJob, audit_cards
from blast2fe.workflow.cards.curves import choice_notices, clock_notices
from blast2fe.workflow.cards.request import CardsRequest
from blast2fe.workflow.cards.result import CardsResult
from blast2fe.workflow.cards.summary import summary

if TYPE_CHECKING:
    from blast2fe.solvers.include.job import Content
    from blast2fe.workflow.cards.on_mesh import Placement


@dataclass(frozen=True)
class _Draft:
    """The files to write, the output first, and how to read them back."""

    files: Mapping[Path, Content]
    audit: Callable[[list[Path]], IncludeAudit]
    instructions: Sequence[str]
    warnings: Sequence[Notice]
    labels: dict[str, str] = field(default_factory=dict)


def write_cards(request: CardsRequest) -> CardsResult:
    """Write the cards only once they have been read back and audited."""
    source, placed = request.source, None
    warnings, applied = list(source.warnings), list(request.sets)
    if request.mesh:
        from blast2fe.workflow.cards.on_mesh import place

        placed = place(request, request.mesh)
        warnings, applied = warnings + placed.warnings, list(placed.faces)
    warnings += choice_notices(source.curves, applied, request.load_case) if applied else []
    curves, shift, timing = windowed(
        {name: source.curves[name] for name in applied or source.curves}, request.window
    )
    for name in (name for name, curve in curves.items() if curve.time[0] < 0):
        raise InputError(f"the curve {name} starts before time zero; shift it later")
    warnings += [*timing, *clock_notices(source.curves, shift)]
    draft = _draft(request, curves, placed, warnings)
    warnings += draft.warnings
    stop_if_unsafe(warnings, request.strict)
    with staged_with_checksums(draft.files, request.solver.include_format.comment) as staged:
        audit = verdict(lambda: draft.audit(list(staged.values())), request.output, bool(request.templates))
        warnings += audit.notices
        stop_if_unsafe(warnings, request.strict)
    result = summary(request, curves, shift, draft.labels, placed, draft.instructions, audit)
    result.warnings, result.data["files"] = warnings, list(map(str, draft.files))
    return result


def _draft(
    request: CardsRequest, curves: dict[str, Curve], placed: Placement | None, warnings: list[Notice]
) -> _Draft:
    """Cards on the sets where the solver can name them, and otherwise on each face. Adds to `warnings`."""
    source = request.source
    inputs = [*source.inputs, f"solver {request.solver.name}"]
    options = DeckOptions(request.units, source.title, inputs, warnings, request.templates)
    if placed is None:
        return _on_sets(request, curves, request.sets, None, options)
    from blast2fe.workflow.apply.deck_checks import setup_notices
    from blast2fe.workflow.cards.on_mesh import FaceCards

    if (loads := placed.loads(curves)).waves:
        warnings += setup_notices(placed.labels, loads, request.units)
    if placed.sets is not None:
        return _on_sets(request, curves, placed.sets, placed, options)
    cards = FaceCards.of(request, placed, loads, options)
    files = {request.output: cards.include.files[request.output], **cards.include.files}
    return _Draft(files, cards.audit, cards.include.instructions, cards.include.warnings)


def _on_sets(
    request: CardsRequest,
    curves: dict[str, Curve],
    sets: Mapping[str, tuple[str, ...]],
    placed: Placement | None,
    options: DeckOptions,
) -> _Draft:
    loads = [CardCurve(name, curve.for_deck(), sets.get(name, ())) for name, curve in curves.items()]
    job = CardsJob(loads, options, request.output, request.first_id, placed.skin.mesh if placed else None)
    file = request.solver.write_cards(job)

    def audit(paths: list[Path]) -> IncludeAudit:
        return audit_cards(job, file, list(curves.values()), request.solver.read_cards(paths[0]))

    labels = dict(zip(curves, file.labels, strict=True))
    return _Draft({request.output: [file.text.encode()]}, audit, file.instructions, file.warnings, labels)
