"""What a writer of load cards is given and gives back, and the audit of what is read from its file."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import SHOCK_RISE, Curve
from blast2fe.notices import Notice
from blast2fe.readers.usermesh import UsedIds, UserMesh
from blast2fe.solvers.audit import TOLERANCE
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.verdict import IncludeAudit


class CardCurve(NamedTuple):
    """One named load, from `CardsJob.curves`.

    Attributes
    ----------
    name : str
        The user's text, such as "front". Pass it through `job.options.header`, or make it a plain word.
    curve : Curve
        In Pa against s, ready for a deck: its times rise strictly from zero, and two zero points close it.
    sets : tuple of str
        The user's sets or surfaces that it presses on, as typed. There may be none.
    """

    name: str
    curve: Curve
    sets: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class CardsJob:
    """What `Solver.write_cards` is given: named curves, and the user's own sets to put them on.

    Attributes
    ----------
    curves : list of CardCurve
    options : DeckOptions
        The file's `units`, its header and the user's templates.
    output : Path
        The file. Do not write it yourself.
    first_id : int or None
        The user's `--first-id`.
    mesh : UserMesh or None
        The user's deck, if it was read. Its sets are then known to exist and to face the air.
    """

    curves: Sequence[CardCurve]
    options: DeckOptions
    output: Path
    first_id: int | None = None
    mesh: UserMesh | None = None

    @property
    def used_ids(self) -> UsedIds:
        """The deck's ids and names, which new ones must avoid."""
        return self.mesh.used_ids if self.mesh else UsedIds()

    @property
    def included_as(self) -> str:
        """The name by which the deck finds the file."""
        return included_as(self.output, self.mesh.files[0] if self.mesh else None)

    @property
    def has_sets(self) -> bool:
        """Whether any curve is applied, and not only defined."""
        return any(each.sets for each in self.curves)


class CardsFile(NamedTuple):
    """What `Solver.write_cards` returns.

    Attributes
    ----------
    text : str
        The whole file. It opens with `job.options.header`, and ends in a line end.
    labels : list of str
        The id or name that the file gives to each of the job's curves.
    instructions : list of str
        What the user must add to their model, a sentence each.
    warnings : list of Notice
        The writer's own, which its header also holds.
    applied : bool
        False if the solver has no sets, so that the file only defines the curves.
    """

    text: str
    labels: Sequence[str]
    instructions: Sequence[str]
    warnings: Sequence[Notice] = ()
    applied: bool = True


class ReadCard(NamedTuple):
    """One curve of a file, as `Solver.read_cards` finds it, in the file's units.

    Attributes
    ----------
    label : str
        Its id or name.
    points : array
        Rows of time and pressure.
    loads : list of (str, float)
        Each set that it presses on, and the factor on it there.
    """

    label: str
    points: Floats
    loads: Sequence[tuple[str, float]] = ()


def included_as(path: Path, deck: Path | None) -> str:
    """The name by which a deck finds `path`. An unknown deck is taken to lie beside it."""
    if deck is None:
        return path.name
    # On Windows there is no relative path to another drive.
    with suppress(ValueError):
        return Path(os.path.relpath(path.resolve(), deck.parent.resolve())).as_posix()
    return path.resolve().as_posix()


def audit_cards(
    job: CardsJob, file: CardsFile, meant: Sequence[Curve], read: Sequence[ReadCard]
) -> IncludeAudit:
    """Compare the cards with the curves as they were computed."""
    found = {card.label.upper(): card for card in read}
    if len(found) != len(read) or set(found) != {label.upper() for label in file.labels}:
        return IncludeAudit(["the file does not define each curve once, and no other"])
    failures, worst, units = [], 0.0, job.options.units
    for given, label, curve in zip(job.curves, file.labels, meant, strict=True):
        card = found[label.upper()]
        times, pressures = units.to_si(card.points[:, 0], "time"), units.to_si(card.points[:, 1], "pressure")
        if pressures[0] or pressures[-2:].any() or (np.diff(times) <= 0).any():
            failures.append(f"the curve of {given.name} does not run from zero to zero in rising time")
            continue
        error, drift = _differences(Curve(times, pressures), curve)
        worst = max(worst, error)
        if error > TOLERANCE:
            failures.append(f"the impulse of {given.name} is off by {error:.2%}")
        elif drift > TOLERANCE + 2 * SHOCK_RISE:
            failures.append(f"the arrival or the shape of {given.name} differs from the computed one")
        if sorted((name.upper(), factor) for name, factor in card.loads) != sorted(
            (name.upper(), 1.0) for name in given.sets if file.applied
        ):
            failures.append(f"{given.name} is not applied once, in full, to each of its sets and no other")
    return IncludeAudit(failures, len(read), "curve", worst_error=worst)


def _differences(read: Curve, meant: Curve) -> tuple[float, float]:
    """In either phase's impulse, and in the impulse so far at any time, as shares of the gross impulse."""
    gross = meant.impulse + meant.negative_impulse or 1.0
    phases = abs(read.impulse - meant.impulse), abs(read.negative_impulse - meant.negative_impulse)
    times = np.union1d(read.time, meant.time)
    return max(phases) / gross, float(
        abs(read.impulse_until(times) - meant.impulse_until(times)).max()
    ) / gross
