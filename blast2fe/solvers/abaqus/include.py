"""Abaqus: *AMPLITUDE and *DLOAD, with the deck's earlier pressures carried on."""

import re

import numpy as np

from blast2fe.loads.faces.histories import histories
from blast2fe.readers.usermesh import DeckPressure
from blast2fe.solvers.abaqus.include_preloads import kept_pressures, with_held
from blast2fe.solvers.cards import Real
from blast2fe.solvers.include.applied import RestatedPressure
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.inp.include import PRESSURE_LABELS, dload_file, dload_include, free_row, magnitudes


def curves(job: IncludeJob) -> Include:
    """An amplitude for each shared history, and a row for each face."""
    loads = histories(job.loads.waves, len(job.skin), job.tolerance)
    include, kept = dload_include(job, loads), kept_pressures(job, loads.faces)
    include.notes += kept.notes
    include.warnings, include.renews = kept.warnings, kept.renew
    if kept.held.any():
        loads = with_held(loads, kept.held[loads.faces] / magnitudes(job, loads.faces, loads.scale))
        include.curves = len(loads.points)
        include.carried = np.where(job.skin.is_shell, -1, 1) * job.options.units.to_si(kept.held, "pressure")
    include.restated = [
        RestatedPressure(pressure.target, pressure.label, pressure.value, name.upper())
        for name, given in kept.restated.items()
        for pressure in given
    ]
    restated = [
        {"name": _quoted(name), "pressures": "".join(map(_restated_row, given))}
        for name, given in kept.restated.items()
    ]
    numbers = job.face_numbers(loads.faces)
    include.files[job.output] = dload_file(job, include, loads, PRESSURE_LABELS, numbers, restated)
    return include


def _quoted(name: str) -> str:
    return name if re.fullmatch(r"[\w-]*", name) else f'"{name}"'


def _restated_row(pressure: DeckPressure) -> str:
    target = ".".join(map(_quoted, pressure.target.split(".")))
    return f"{target}, {pressure.label}, {free_row(Real(pressure.value, 16))}"
