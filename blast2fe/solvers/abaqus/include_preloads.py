"""Keeping the pressures that an Abaqus deck already has on the loaded faces.

Abaqus adds the loads of one step, but they can replace a *DLOAD of an earlier one, so that is carried on.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.loads.faces.histories import Histories
from blast2fe.notices import Notice
from blast2fe.readers.usermesh import DeckPressure, DeckStep
from blast2fe.solvers.include.job import IncludeJob
from blast2fe.solvers.inp.preloads import pressed_faces


@dataclass
class KeptPressures:
    """How the include keeps the deck's own pressures."""

    held: Floats  # the steady pressure to add to each skin face's history, in the deck's units and sign
    # Pressures on sets or in total time, to give again as they were named, by their amplitude.
    restated: dict[str, list[DeckPressure]] = field(default_factory=lambda: defaultdict(list))
    renew: bool = False  # whether the cards need OP=NEW, to agree with those of their step
    notes: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def kept_pressures(job: IncludeJob, faces: Ints) -> KeptPressures:
    kept = KeptPressures(np.zeros(len(job.skin)))
    if job.skin.mesh.setup.steps:
        _carry_on(job, faces, kept)
    return kept


def with_held(loads: Histories, offsets: Floats) -> Histories:
    """The same loads, with a constant added to each face's history. `offsets` follows `loads.faces`."""
    if not offsets.any():
        return loads
    pairs, history = np.unique(np.column_stack([loads.history, offsets]), axis=0, return_inverse=True)
    history = history.ravel()
    order = np.argsort(history, kind="stable")
    points = [loads.points[int(number)] + np.array([0.0, offset]) for number, offset in pairs]
    return replace(
        loads, faces=loads.faces[order], scale=loads.scale[order], history=history[order], points=points
    )


def step_notice(job: IncludeJob, what: str) -> Notice:
    """The notice that the blast's step was guessed. `what` says what would go wrong in another."""
    setup = job.skin.mesh.setup
    step = setup.blast_step
    place = (
        f"the step at {setup.steps[step].where}" if step < len(setup.steps) else "a step added after the last"
    )
    return Notice("blast-step-assumed", f"The include is written for {place}. In any other, {what}.")


def _carry_on(job: IncludeJob, faces: Ints, kept: KeptPressures) -> None:
    setup, labels = job.skin.mesh.setup, job.labels
    pressures = [pressure for step in setup.steps for pressure in step.pressures]
    pressed = pressed_faces(job, faces, pressures)
    if not labels.own_deck or (labels.flat and any(job.skin.mesh.instances)):
        if pressed.any():
            text = f"{pressures[0].where}: the deck's own pressures are not in the flat mesh or the include."
            kept.warnings.append(Notice("pressures-not-kept", text))
        return
    faces = faces[pressed]
    keys = zip(job.skin.elements[faces].tolist(), job.skin.written_numbers(faces).tolist(), strict=True)
    loaded = {(row, f"P{n or ''}"): face for (row, n), face in zip(keys, faces.tolist(), strict=True)}
    plans = {}
    for step in setup.possible_blast_steps:
        carried, renew = _carried(setup.steps, step)
        plans[step] = [each for each in carried if _is_on_loaded_face(each, loaded)], renew
    carried, kept.renew = plans[setup.blast_step]
    if any(_comparable(*plan) != _comparable(carried, kept.renew) for plan in plans.values()):
        kept.warnings.append(step_notice(job, "the deck's own pressures would not be kept"))
    unknown = [pressure for pressure in carried if np.isnan(pressure.value)]
    if unknown:
        text = f"{unknown[0].where}: this pressure's last value is not known, so it cannot be carried on."
        kept.warnings.append(Notice("pressures-not-kept", text))
    for pressure in (pressure for pressure in carried if not np.isnan(pressure.value)):
        if pressure.by_number and pressure.elements is not None and not pressure.amplitude:
            kept.held[loaded[int(pressure.elements[0]), pressure.label]] += pressure.value
        else:
            kept.restated[pressure.amplitude].append(pressure)
    if kept.held.any() or kept.restated:
        kept.notes.append(
            "The pressures of earlier steps are carried on here, in the histories or below them. "
            "Run apply again after any change to the deck's pressures."
        )
    if pressed.any():
        text = (
            "The deck has pressures on loaded elements. They are kept by the rules of Abaqus's manual, "
            "untested in Abaqus; for CalculiX, whose rules differ, give --solver calculix."
        )
        kept.warnings.append(Notice("pressures-by-abaqus-rules", text))


def _is_on_loaded_face(pressure: DeckPressure, loaded: dict[tuple[int, str], int]) -> bool:
    rows = pressure.elements
    return rows is None or any((row, pressure.label) in loaded for row in rows.tolist())


def _carried(steps: Sequence[DeckStep], blast_step: int) -> tuple[list[DeckPressure], bool]:
    """The *DLOAD pressures that earlier steps pass on to this one, and whether it has OP=NEW."""
    own = steps[blast_step] if blast_step < len(steps) else DeckStep("")
    if not own.general or "DLOAD" in own.renews:
        return [], "DLOAD" in own.renews
    active: dict[tuple[str, str], list[DeckPressure]] = {}
    for step in (step for step in steps[:blast_step] if step.general):
        active = ({} if "DLOAD" in step.renews else active) | _by_name(step)
    # What the step itself gives again has replaced the old value already, and the blast adds to it.
    again = _by_name(own)
    return [each for key, given in active.items() if key not in again for each in given if each.value], False


def _by_name(step: DeckStep) -> dict[tuple[str, str], list[DeckPressure]]:
    found = defaultdict(list)
    for pressure in step.pressures:
        if pressure.keyword == "DLOAD":
            found[pressure.target, pressure.label].append(pressure)
    return found


def _comparable(pressures: list[DeckPressure], renew: bool) -> list[object]:
    return [renew, *sorted((p.target, p.label, repr(p.value), p.amplitude) for p in pressures)]
