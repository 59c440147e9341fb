"""Reads LS-DYNA's ASCII tracer file, trhist."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from blast2fe.airblast.shock import AMBIENT_PRESSURE
from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.solvers.flow_results import FlowSolution
from blast2fe.text import read_text
from blast2fe.units import UnitSystem, unit_system

# Fortran's reals may touch, and drop the E of a three-digit exponent. An element's id is an integer.
_NUMBER = re.compile(r"([-+]?(?:\d*\.\d*|\d+))(?:[EeDd]([-+]?\d\d\d?(?!\.))|([-+]\d{3})(?!\.))?")
_GAUGE = re.compile(r"^\$ gauge: (\w+)\s*\n\*DATABASE_TRACER\s*\n(?:\$.*\n)*(.*)", re.M)
# How far from its pressure at rest (Pa) the air may start.
_AT_REST = 0.03 * AMBIENT_PRESSURE


class _TracerCards(NamedTuple):
    """Each gauge's card of *DATABASE_TRACER by its name, and the solver's time zero in seconds."""

    cards: dict[str, str]
    units: UnitSystem
    start: float
    settling: float  # how long the soil settles before the wave


def read_tracers(path: Path) -> FlowSolution:
    """The gauges' names, the units and the clock come from gas.k beside the file."""
    deck = _deck_beside(path)
    time, states = _states(path, len(deck.cards))
    time, names = deck.units.to_si(time, "time"), list(deck.cards)
    columns = [_stress_column(name) for name in names]
    pressures = -deck.units.to_si(states[:, range(len(names)), columns], "pressure")
    # Stresses may still be zero in the state that is printed before the first cycle.
    quiet = max(int(np.searchsorted(time, deck.settling, "right")) - 1, int(not pressures[0].any()))
    _check_rest(pressures[quiet, states[0, :, 2] >= 0], path)
    # Taking off what each gauge holds at rest leaves out the atmosphere and the soil's weight.
    pressures -= pressures[quiet]
    pressures[:quiet] = 0.0
    flow = FlowSolution({})
    for name, pressure, state in zip(names, pressures.T, states.swapaxes(0, 1), strict=True):
        flow.add(name, time + deck.start, pressure, path)
        if not _stays_at(deck.cards[name], state[:, :3]):
            flow.warnings.append(
                Notice(
                    "gauge-blind", f"{path}: the tracer taken for {name} is not where gas.k puts that gauge."
                )
            )
    return flow


def _deck_beside(path: Path) -> _TracerCards:
    deck = path.with_name("gas.k")
    if not deck.is_file():
        raise InputError(
            f"{path}: needs the gas.k that it was run from, for its gauges and units; copy it there"
        )
    text = read_text(deck, limit=2**31)[0]
    cards = dict(_GAUGE.findall(text))
    system = re.search(r"^\$ Units: (\S+)", text, re.M)
    start, settling = (
        re.search(rf"^\$ {name} time \[s\]: +([-+]?[\d.]+(?:e[-+]?\d+)?)", text, re.M)
        for name in ("start", "settling")
    )
    if not (cards and system and start):
        raise InputError(
            f"{deck}: has lost the comments that name its gauges, units and start; write it again"
        )
    return _TracerCards(
        cards, unit_system(system[1]), float(start[1]), float(settling[1]) if settling else 0.0
    )


def _states(path: Path, expected: int) -> tuple[Floats, Floats]:
    """The times, and by time and tracer x, y, z, vx, vy, vz, sx, sy, sz and the rest."""
    text = read_text(path, limit=2**31)[0]
    head = re.search(r"Tracer particle file\s+(\d+)\s+(\d+)\s(?:\s*[a-z][a-z ]*\r?\n)+", text, re.I)
    if not head or int(head[2]) < 9:
        raise InputError(f"{path}: is not LS-DYNA's ASCII tracer file; set BINARY to 1 on *DATABASE_TRHIST")
    count, width = int(head[1]), int(head[2])
    if count != expected:
        raise InputError(
            f"{path}: has {count} tracers, but gas.k names {expected}; use the deck that was run"
        )
    body = text[head.end() :]
    if stray := re.search(r"[^-+.\dEeDd\s]", body):
        line = text.count("\n", 0, head.end() + stray.start()) + 1
        raise InputError(
            f"{path}, line {line}: holds something that is not a number; the run may have failed"
        )
    try:
        values = np.array([f"{m[0]}e{m[1] or m[2] or 0}" for m in _NUMBER.findall(body)], float)
    except ValueError:
        raise InputError(f"{path}: holds a damaged number; copy it again") from None
    # A run that is still going may have written part of a state.
    states = values[: len(values) - len(values) % (1 + count * width)].reshape(-1, 1 + count * width)
    if len(states) < 2:
        raise InputError(f"{path}: holds fewer than two whole states; let the run go on")
    return states[:, 0], states[:, 1:].reshape(-1, count, width)


def _stress_column(name: str) -> int:
    """In soil a surface feels the stress normal to it; in air all three are the same."""
    return 6 + (2 if re.search("roof|floor", name) else 0 if re.search("front|rear", name) else 1)


def _check_rest(in_air: Floats, path: Path) -> None:
    """The manual does not say whether the file's pressures are absolute, so either will do."""
    if not any((np.abs(in_air - rest) < _AT_REST).all() for rest in (AMBIENT_PRESSURE, 0.0)):
        raise InputError(
            f"{path}: the air does not start at rest, so the file is not in the units of gas.k or begins "
            "late; use the whole file and the deck that was run"
        )


def _stays_at(card: str, positions: Floats) -> bool:
    fields = card.split(",")[2:5] if "," in card else [card[at : at + 10] for at in (20, 30, 40)]
    try:
        wanted = np.array([float(field.strip() or 0) for field in fields]).reshape(3)
    except ValueError:
        # The user has put a parameter there.
        return True
    return bool(np.abs(positions - wanted).max() <= 1e-3 * np.abs(wanted).max())
