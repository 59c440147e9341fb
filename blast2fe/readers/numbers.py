"""Lines of fixed-width or comma-separated numbers, as arrays."""

import math
import os
import re
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.readers.lines import Lines

_BATCH = 2**16  # lines for one thread at a time
# Smaller files are read before the compiled kernel would have loaded.
KERNEL_BYTES = 3 * 2**20
MAX_ID = 10**18
_FORTRAN = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[dD]([+-]?\d+)|([+-]\d+))")

# The value of a field that is not a number, such as a parameter; raises ValueError if it has none.
Lookup = Callable[[str], float]


class NumberTable(NamedTuple):
    """The numbers on some lines. Blank and missing fields are zero."""

    ints: Ints
    reals: Floats
    counts: Ints  # the fields on each line, up to the last that is not blank


def no_lookup(field: str) -> float:
    if re.fullmatch(r"[-+]?\d+(\s+[-+]?\d+)+", field):
        raise ValueError(
            f"{field[:40]!r} is not a number; check the columns, and change any decimal comma to a point"
        )
    raise ValueError(f"{field[:40]!r} is not a number; correct it, and check the columns and commas")


def real(field: str, lookup: Lookup = no_lookup) -> float:
    """A number as Fortran reads it.

    >>> real("1.5-3"), real("1.5D+3"), real("")
    (0.0015, 1500.0, 0.0)
    """
    try:
        value = float(field or 0)
    except ValueError:
        match = _FORTRAN.fullmatch(field)
        value = float(f"{match[1]}e{match[2] or match[3]}") if match else lookup(field)
    return value if abs(value) < 1e100 else no_lookup(field)


def integer(field: str, lookup: Lookup = no_lookup) -> int:
    """An integer, which may be written with a decimal point.

    >>> integer("12"), integer("12.0")
    (12, 12)
    """
    value: float
    try:
        value = int(field or 0)
    except ValueError:
        value = real(field, lookup)
    if abs(value) >= MAX_ID or value != math.floor(value):
        raise ValueError(f"{field[:40]!r} is not a whole number of at most 18 digits; check the columns")
    return int(value)


def split(line: str, widths: Sequence[int] = ()) -> list[str]:
    """A line's fields up to the last that is not blank, split by `widths` or at commas.

    >>> split("   1-2.5", (4, 4, 4)), split("1,,3,", (4, 4, 4))
    (['1', '-2.5'], ['1', '', '3'])
    """
    if not widths:
        fields = [field.strip() for field in line.split(",")]
    elif "," in line[: sum(widths)]:
        fields = [field.strip() for field in line.split(",")[: len(widths)]]
    else:
        fields = [line[start:end].strip() for start, end in pairwise(accumulate(widths, initial=0))]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _parse_compiled(lines: Lines, widths: Ints, table: NumberTable) -> None:
    from blast2fe.readers.kernel import parse_lines

    codes, starts, rows = lines.file.codes, lines.file.starts, lines.rows

    def parse(first: int) -> None:
        batch = rows[: first + _BATCH]
        parse_lines(codes, starts, batch, widths, columns, table.reals, table.counts, first)

    columns = table.ints.T
    if len(rows) <= _BATCH:
        parse(0)
        return
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        list(pool.map(parse, range(0, len(rows), _BATCH)))


def read_table(
    lines: Lines, ints: int, reals: int = 0, widths: Sequence[int] = (), lookup: Lookup = no_lookup
) -> NumberTable:
    """The first `ints` fields of each line as integers, and the next `reals` as floats."""
    size = len(lines)
    # Stored by column, so that columns which no line fills take no memory.
    columns = np.zeros((ints, size), np.int64)
    table = NumberTable(columns.T, np.zeros((size, reals)), np.full(size, -1, np.int32))
    if len(lines.file.data) >= KERNEL_BYTES:
        _parse_compiled(lines, np.array(widths, np.int64), table)
    for index in np.flatnonzero(table.counts < 0).tolist():
        line = lines.raw(index).decode("latin-1")
        fields = split(line.partition("$")[0] if widths else line, widths)
        table.counts[index] = len(fields)
        fields += [""] * (ints + reals - len(fields))
        try:
            table.ints[index] = [integer(field, lookup) for field in fields[:ints]]
            if reals:
                table.reals[index] = [real(field, lookup) for field in fields[ints : ints + reals]]
        except ValueError as error:
            raise InputError(f"{lines.where(index)}: {error}") from None
    return table
