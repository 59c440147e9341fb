"""*AMPLITUDE, and *DSLOAD on the user's own surfaces, for Abaqus and CalculiX."""

import re
from collections.abc import Callable

from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.usermesh import UserMesh
from blast2fe.solvers.inp.keywords import amplitude_rows, include_keyword
from blast2fe.solvers.load_cards import CardsFile, CardsJob
from blast2fe.solvers.new_ids import free_prefix
from blast2fe.text import distinct_identifiers

_UNCHECKED = (
    "The model was not read. Each name must be an element-based *SURFACE on the side that meets the air, "
    "{}; --mesh checks all this."
)


def is_writable(name: str) -> bool:
    """Whether a surface's name can stand on a data line, in quotes if need be."""
    return bool(re.fullmatch(r"[ -~]{1,161}", name)) and not set(name) & set('",<>') and name[0] != "*"


def is_unmistakable(mesh: UserMesh, name: str) -> bool:
    """Whether a *DSLOAD on this name is sure to find the surface, whichever solver reads the file.

    CalculiX looks the name up as an element's number, then as an element set, and only then as a surface.
    Either of the first two gives a wrong load, or none, with no message.
    """
    hidden = is_number(name) or any(_plain(name) == _plain(group.name) for group in mesh.element_sets)
    return is_writable(name) and not hidden


def is_number(name: str) -> bool:
    return bool(re.fullmatch(r"[+-]?\d+", _plain(name)[:10]))


def _plain(name: str) -> str:
    return name.replace(" ", "").upper()


def write(job: CardsJob, field: Callable[[str], str], pitfalls: str) -> CardsFile:
    """`field` spells a surface's name, and `pitfalls` is what else a model that is unread must meet."""
    for load in job.curves:
        for name in (name for name in load.sets if not is_writable(name)):
            raise InputError(
                f"--surface {load.name}={name}: that name cannot stand on a data line; rename the surface "
                "with letters, digits and underscores"
            )
    prefix = free_prefix(job.used_ids.names, job.first_id)
    labels = [prefix + word.upper() for word in distinct_identifiers([each.name for each in job.curves], 50)]
    curves = [
        {
            "name": label,
            "points": amplitude_rows(each.curve.time, each.curve.pressure, job.options.units, "pressure"),
            "surfaces": list(map(field, each.sets)),
        }
        for label, each in zip(labels, job.curves, strict=True)
    ]
    unchecked = job.has_sets and not job.mesh
    warnings = [Notice("sets-unchecked", _UNCHECKED.format(pitfalls))] if unchecked else []
    header = job.options.header("**", ["Times are step times."], warnings)
    place = "inside the dynamic step, before *END STEP," if job.has_sets else "before the first *STEP"
    instruction = f"Add {place} the line {include_keyword(job.included_as)}"
    text = job.options.render("cards/loads.inp.j2", header=header, curves=curves)
    return CardsFile(text, labels, [instruction], warnings)
