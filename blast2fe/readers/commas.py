"""Detection of decimal commas, which split a coordinate in two where commas also separate fields."""

import re

import numpy as np

from blast2fe.arrays import Bools
from blast2fe.errors import InputError
from blast2fe.readers.lines import Lines
from blast2fe.readers.numbers import NumberTable

# Two whole numbers that touch a comma, after the line's first field.
_SPLIT = re.compile(rb",\s*[-+]?\d+,\d+(?:[eE][-+]?\d+)?\s*(?:,|$)")


def split_number_error(where: str, what: str) -> InputError:
    return InputError(
        f"{where}: {what}, as when a decimal comma splits a number in two; write decimal points, "
        "as in 2000.5, and export with an English number format"
    )


def has_commas(lines: Lines) -> bool:
    starts = lines.file.starts
    return (
        len(lines) > 0 and lines.file.data.find(b",", starts[lines.rows[0]], starts[lines.rows[-1] + 1]) >= 0
    )


def check_abaqus_nodes(lines: Lines, table: NumberTable) -> None:
    """Refuse a node that has more after its coordinates than the three cosines of a normal."""
    for index in np.flatnonzero(table.counts > 4).tolist():
        line = lines.raw(index)
        extra = line.split(b",")[4:]
        if (
            table.counts[index] > 7
            or _SPLIT.search(b",".join(line.split(b",")[:5]))
            or any(map(_large, extra))
        ):
            raise _too_many(lines, index)


def check_lsdyna_nodes(lines: Lines, table: NumberTable) -> None:
    """Refuse a node with more after its coordinates than two codes from 0 to 7. `table` has six reals."""
    codes = table.reals[:, 3:5]
    wrong: Bools = (table.counts > 6) | ~np.isin(codes, np.arange(8)).all(axis=1)
    integral = table.reals[:, :4] % 1 == 0
    unsure = (table.counts > 4) & (integral[:, 1:] & integral[:, :-1]).any(axis=1)
    for index in np.flatnonzero(wrong | unsure).tolist():
        line = lines.raw(index).partition(b"$")[0]
        fields = line.split(b",")
        # "1,0,0,0,7,7" is in order, but not if its spacing or its points show the fields to have slipped.
        slipped = b", " in line or b"." in b"".join(fields[4:])
        if len(fields) > 4 and (wrong[index] or (slipped and _SPLIT.search(b",".join(fields[:5])))):
            raise _too_many(lines, index)


def _large(field: bytes) -> bool:
    try:
        return abs(float(field)) > 1.001
    except ValueError:
        return False


def _too_many(lines: Lines, index: int) -> InputError:
    return split_number_error(
        lines.where(index), f"{lines.text(index)[:80]!r} has more than three coordinates"
    )
