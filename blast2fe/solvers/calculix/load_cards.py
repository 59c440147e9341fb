"""The surfaces that CalculiX can load by name.

It looks a *DSLOAD's name up as an element number, then as an element set, and only then as a surface. Either
of the first two gives a wrong load, or none, with no message.
"""

import re

from blast2fe.errors import InputError
from blast2fe.readers.usermesh import UserMesh
from blast2fe.solvers.inp import load_cards
from blast2fe.solvers.load_cards import CardsFile, CardsJob

_PITFALLS = (
    "with no element set of the same name, which CalculiX would load in its place and wrongly, and with no "
    "other pressure in this or an earlier step, which the blast would replace"
)


def write(job: CardsJob) -> CardsFile:
    for load in job.curves:
        for name in filter(_is_number, load.sets):
            raise InputError(
                f"--surface {load.name}={name}: CalculiX would take that for an element's number; give the "
                "name of a *SURFACE, or give --mesh"
            )
    return load_cards.write(job, lambda name: f'"{name}"' if " " in name else name, _PITFALLS)


def finds_surface(mesh: UserMesh, name: str) -> bool:
    """Whether CalculiX would take this name for the surface."""
    hidden = _is_number(name) or any(_plain(name) == _plain(group.name) for group in mesh.element_sets)
    return load_cards.is_writable(name) and not hidden


def _is_number(name: str) -> bool:
    return bool(re.fullmatch(r"[+-]?\d+", _plain(name)[:10]))


def _plain(name: str) -> str:
    return name.replace(" ", "").upper()
