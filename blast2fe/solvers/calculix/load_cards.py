"""CalculiX's spelling of a surface on a load card."""

from blast2fe.errors import InputError
from blast2fe.solvers.inp import load_cards
from blast2fe.solvers.load_cards import CardsFile, CardsJob

_PITFALLS = (
    "with no element set of the same name, which CalculiX would load in its place and wrongly, and with no "
    "other pressure in this or an earlier step, which the blast would replace"
)


def write(job: CardsJob) -> CardsFile:
    for load in job.curves:
        for name in filter(load_cards.is_number, load.sets):
            raise InputError(
                f"--surface {load.name}={name}: CalculiX would take that for an element's number; give the "
                "name of a *SURFACE, or give --mesh"
            )
    return load_cards.write(job, lambda name: f'"{name}"' if " " in name else name, _PITFALLS)
