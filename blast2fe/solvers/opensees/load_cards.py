"""OpenSees, which has no surfaces: a Path series of pressure for each curve."""

from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.solvers.cards import Real, rows
from blast2fe.solvers.load_cards import CardsFile, CardsJob
from blast2fe.solvers.new_ids import free_ids
from blast2fe.solvers.opensees.language import language_of, run_line

_NOTE = "Times count from the domain's time when this script runs."
_SERIES_ALONE = (
    "OpenSees has no surfaces, so these are series of pressure, which load nothing until a pattern of yours "
    "multiplies one by its nodes' areas; --mesh with --surface writes the nodal forces."
)


def write(job: CardsJob) -> CardsFile:
    tags, units = _tags(job), job.options.units
    series = [
        {
            "tag": tag,
            "name": each.name,
            "points": rows(
                Real(units.from_si(each.curve.time, "time"), 20),
                Real(units.from_si(each.curve.pressure, "pressure"), 20),
                separator=" ",
            ),
        }
        for tag, each in zip(tags, job.curves, strict=True)
    ]
    language = language_of(job.output)
    warnings = [Notice("series-alone", _SERIES_ALONE)]
    header = job.options.header("#", [_NOTE], warnings)
    text = job.options.render(f"cards/opensees.{language}.j2", header=header, series=series)
    line = f"Add after any static steps, and before your patterns, the line {run_line(job.output)}"
    return CardsFile(text, list(map(str, tags)), [line], warnings, applied=False)


def _tags(job: CardsJob) -> list[int]:
    """Those that stand in place of sets, or else new ones."""
    if not job.has_sets:
        first = free_ids(set(), len(job.curves), job.first_id)
        if first + len(job.curves) > 2**31:
            raise InputError("--first-id: OpenSees takes tags below 2147483648; choose a smaller one")
        return list(range(first, first + len(job.curves)))
    if job.first_id:
        raise InputError("--first-id: for OpenSees without --mesh, --surface gives the tags; leave one out")
    for load in job.curves:
        tag, *others = load.sets
        if others or not (tag.isascii() and tag.isdigit() and len(tag) < 11 and 0 < int(tag) < 2**31):
            raise InputError(
                f"--surface {load.name}={','.join(load.sets)}: OpenSees has no surfaces; give --mesh to "
                "write nodal forces on a set of it, or give one number, as the tag of the series"
            )
    return [int(load.sets[0]) for load in job.curves]
