"""CalculiX: *AMPLITUDE and *DLOAD, labelled so that they add to the deck's own pressures.

CalculiX replaces a face's pressure however it was given, and refuses two amplitudes on it in one step.
"""

from collections.abc import Sequence

from blast2fe.errors import UnsupportedError
from blast2fe.loads.faces.histories import histories
from blast2fe.readers.usermesh import DeckPressure
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.inp.include import PRESSURE_LABELS, dload_file, dload_include
from blast2fe.solvers.inp.preloads import pressed_faces

# CalculiX takes these endings after any Pn. It applies the same pressure, but files it as another load.
_ENDINGS = ("NOR1", "NOR2", "NOR3", "NOR4")


def curves(job: IncludeJob) -> Include:
    """An amplitude for each shared history, and a row for each face."""
    loads = histories(job.loads.waves, len(job.skin), job.tolerance)
    include, steps = dload_include(job, loads), job.skin.mesh.setup.steps
    # OP=NEW counts only on a step's first load card, which is ours if the include stands above the user's.
    include.renews = any(step.renews_after_output for step in steps)
    pressures = [pressure for step in steps for pressure in step.pressures]
    labels, places = list(PRESSURE_LABELS), job.face_numbers(loads.faces)
    if (pressed := pressed_faces(job, loads.faces, pressures)).any():
        ending = _free_ending(pressures)
        include.notes.append(
            f"{pressed.sum():,} faces are of elements with a pressure of their own. Their labels end in "
            f"{ending}, so that CalculiX adds the blast to it."
        )
        places = places + len(labels) * pressed
        # Inside CalculiX, the P of a shell is P1.
        labels += [f"P{number or 1}{ending}" for number in range(len(labels))]
    include.files[job.output] = dload_file(job, include, loads, labels, places)
    return include


def _free_ending(pressures: Sequence[DeckPressure]) -> str:
    used = {pressure.label[2:] for pressure in pressures}
    if ending := next((ending for ending in _ENDINGS if ending not in used), ""):
        return ending
    raise UnsupportedError(
        f"{pressures[-1].where}: CalculiX can add no further pressure to these faces; give all the "
        "charges to one run of apply, and take the older includes out"
    )
