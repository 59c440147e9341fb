"""Keeping the pressures that an Abaqus or CalculiX deck already has on the loaded faces.

CalculiX replaces a face's pressure however it was given, and refuses two amplitudes on it in one step.
Abaqus adds the loads of one step, but they can replace a *DLOAD of an earlier one, so that is carried on.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.errors import UnsupportedError
from blast2fe.loads.faces.histories import Histories
from blast2fe.notices import Notice
from blast2fe.readers.usermesh import AnalysisStep, Pressure
from blast2fe.solvers.include.job import IncludeJob

# CalculiX takes these endings after any Pn. It applies the same pressure, but files it as another load.
_ENDINGS = ("NOR1", "NOR2", "NOR3", "NOR4")


@dataclass
class Kept:
    """How the include keeps them. Arrays have an entry for each face of the skin."""

    apart: Bools  # CalculiX: faces whose blast load is labelled with `ending`
    held: Floats  # Abaqus: the steady pressure to add to the face's history, in the deck's units and sign
    ending: str = ""
    # Abaqus: pressures on sets or in total time, to give again as they were named, by their amplitude.
    restated: dict[str, list[Pressure]] = field(default_factory=lambda: defaultdict(list))
    renew: bool = False  # whether the cards need OP=NEW, to agree with those of their step
    notes: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


def kept_pressures(job: IncludeJob, faces: Ints) -> Kept:
    kept = Kept(np.zeros(len(job.skin), bool), np.zeros(len(job.skin)))
    if not job.skin.mesh.setup.steps:
        kept.notes.append(
            "No steps were read. A *DLOAD can replace an earlier pressure on its face, so if the model has "
            "any, run apply on the deck that holds its steps."
        )
    elif job.labels.solver == "calculix":
        _keep_in_calculix(job, faces, kept)
    else:
        _keep_in_abaqus(job, faces, kept)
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
    setup = job.skin.mesh.setup
    step = setup.blast_step
    place = (
        f"the step at {setup.steps[step].where}" if step < len(setup.steps) else "a step added after the last"
    )
    return Notice("blast-step-assumed", f"The include is written for {place}. In any other, {what}.")


def _keep_in_calculix(job: IncludeJob, faces: Ints, kept: Kept) -> None:
    steps = job.skin.mesh.setup.steps
    # OP=NEW counts only on a step's first load card, which is ours if the include stands above the user's.
    kept.renew = any(step.renews_after_output for step in steps)
    pressures = [pressure for step in steps for pressure in step.pressures]
    kept.apart[faces] = _pressed(job, faces, pressures)
    if kept.apart.any():
        used = {pressure.label[2:] for pressure in pressures}
        kept.ending = next((ending for ending in _ENDINGS if ending not in used), "")
        if not kept.ending:
            raise UnsupportedError(
                f"{pressures[-1].where}: CalculiX can add no further pressure to these faces; give all the "
                "charges to one run of apply, and take the older includes out"
            )
        kept.notes.append(
            f"{kept.apart.sum():,} faces are of elements with a pressure of their own. Their labels end in "
            f"{kept.ending}, so that CalculiX adds the blast to it."
        )


def _keep_in_abaqus(job: IncludeJob, faces: Ints, kept: Kept) -> None:
    setup, labels = job.skin.mesh.setup, job.labels
    pressures = [pressure for step in setup.steps for pressure in step.pressures]
    pressed = _pressed(job, faces, pressures)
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
        plans[step] = [each for each in carried if _meets(each, loaded)], renew
    carried, kept.renew = plans[setup.blast_step]
    if any(_outline(*plan) != _outline(carried, kept.renew) for plan in plans.values()):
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


def _pressed(job: IncludeJob, faces: Ints, pressures: Sequence[Pressure]) -> Bools:
    """The faces of elements that have any pressure. One on an unknown set may be on all."""
    pressed = np.zeros(job.skin.mesh.element_count, bool)
    for pressure in pressures:
        pressed[slice(None) if pressure.elements is None else pressure.elements] = True
    return pressed[job.skin.elements[faces]]


def _meets(pressure: Pressure, loaded: dict[tuple[int, str], int]) -> bool:
    rows = pressure.elements
    return rows is None or any((row, pressure.label) in loaded for row in rows.tolist())


def _carried(steps: Sequence[AnalysisStep], blast_step: int) -> tuple[list[Pressure], bool]:
    """The *DLOAD pressures that earlier steps pass on to this one, and whether it has OP=NEW."""
    own = steps[blast_step] if blast_step < len(steps) else AnalysisStep("")
    if not own.general or "DLOAD" in own.renews:
        return [], "DLOAD" in own.renews
    active: dict[tuple[str, str], list[Pressure]] = {}
    for step in (step for step in steps[:blast_step] if step.general):
        active = ({} if "DLOAD" in step.renews else active) | _by_name(step)
    # What the step itself gives again has replaced the old value already, and the blast adds to it.
    again = _by_name(own)
    return [each for key, given in active.items() if key not in again for each in given if each.value], False


def _by_name(step: AnalysisStep) -> dict[tuple[str, str], list[Pressure]]:
    found = defaultdict(list)
    for pressure in step.pressures:
        if pressure.keyword == "DLOAD":
            found[pressure.target, pressure.label].append(pressure)
    return found


def _outline(pressures: list[Pressure], renew: bool) -> list[object]:
    return [renew, *sorted((p.target, p.label, repr(p.value), p.amplitude) for p in pressures)]
