"""LS-DYNA: *DEFINE_CURVE, and *LOAD_SEGMENT_SET on the user's own segment sets."""

from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.solvers.cards import Real, rows
from blast2fe.solvers.load_cards import CardCurve, CardsFile, CardsJob
from blast2fe.solvers.lsdyna.keywords import include_instruction
from blast2fe.solvers.new_ids import free_ids

_UNCHECKED = (
    "The model was not read. Each set must be a *SET_SEGMENT whose normals point at the air, and no curve "
    "of the model may have these ids; --mesh checks both."
)


def write(job: CardsJob) -> CardsFile:
    first, units = free_ids(job.used_ids.curves, len(job.curves), job.first_id), job.options.units
    curves = [
        {
            "id": number,
            "name": each.name,
            "sets": _set_ids(each),
            "points": rows(
                Real(units.from_si(each.curve.time, "time"), 20),
                Real(units.from_si(each.curve.pressure, "pressure"), 20),
            ),
        }
        for number, each in enumerate(job.curves, first)
    ]
    ids = range(first, first + len(curves))
    largest = max([ids[-1], *(id_ for each in job.curves for id_ in _set_ids(each))])
    warnings = [Notice("sets-unchecked", _UNCHECKED)] if job.has_sets and not job.mesh else []
    text = job.options.render(
        "cards/lsdyna.k.j2",
        header=job.options.header("$", warnings=warnings),
        curves=curves,
        long=largest >= 10**10 or bool(job.mesh and job.mesh.field_format == "long"),
    )
    return CardsFile(text, list(map(str, ids)), [include_instruction(job.included_as)], warnings)


def _set_ids(load: CardCurve) -> list[int]:
    for name in load.sets:
        if not (name.isascii() and name.isdigit() and len(name) < 19 and int(name)):
            raise InputError(
                f"--surface {load.name}={name}: LS-DYNA knows a segment set by its number; give that, or "
                "give --mesh to find a set or part by its title"
            )
    return list(map(int, load.sets))
