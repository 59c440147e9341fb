"""Ids and names for a new load, clear of those that a user's model has."""

from collections.abc import Set
from itertools import count, groupby

from blast2fe.errors import InputError

# New ids start far above those of most models, in case the file that was read is only a part of one.
FIRST_ID = 9_000_001
_LISTED = 8


def free_ids(used: Set[int], needed: int, wanted: int | None) -> int:
    """The first of `needed` consecutive ids that are not among those `used`. `wanted` is `--first-id`.

    >>> free_ids({9000002}, 3, None), free_ids({5}, 3, 1)
    (9000003, 1)
    """
    first = wanted or FIRST_ID
    for other in sorted(used):
        if first <= other < first + needed:
            first = other + 1
    if wanted and first != wanted:
        clash = min(other for other in used if other >= wanted)
        raise InputError(
            f"--first-id: the ids from {wanted} to {wanted + needed - 1} are needed, and the model uses "
            f"{clash}; choose another, such as {first}, or leave the option out "
            f"(those in use are {_ranges(used)})"
        )
    return first


def free_prefix(names: Set[str], wanted: int | None) -> str:
    """A prefix that none of the model's names starts with.

    >>> free_prefix({"BLAST_1"}, None)
    'BLAST1_'
    """
    prefixes = (f"BLAST{number or ''}_" for number in count(wanted or 0))
    return next(prefix for prefix in prefixes if not any(name.startswith(prefix) for name in names))


def _ranges(ids: Set[int]) -> str:
    runs = [[id_ for _, id_ in run] for _, run in groupby(enumerate(sorted(ids)), lambda p: p[1] - p[0])]
    texts = [f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return ", ".join(texts if len(texts) <= _LISTED else [*texts[: _LISTED - 1], "...", texts[-1]])
