"""Abaqus's spelling of a surface on a load card."""

import re

from blast2fe.solvers.inp import load_cards
from blast2fe.solvers.load_cards import CardsFile, CardsJob

_PITFALLS = (
    "with no *DSLOAD from an earlier step, which the blast would replace (for CalculiX, which has further "
    "rules, give --solver calculix)"
)


def write(job: CardsJob) -> CardsFile:
    return load_cards.write(job, _field, _PITFALLS)


def _field(name: str) -> str:
    """An instance's name and a surface's are quoted apart.

    >>> print(_field("Wall-1.outer face"), _field("41"))
    Wall-1."outer face" "41"
    """
    return ".".join(
        part if re.fullmatch(r"[A-Za-z_][\w-]*", part) else f'"{part}"' for part in name.split(".")
    )
