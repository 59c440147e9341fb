"""The compiled parser of large blocks. A line that it cannot read is left to `numbers.read_table`."""

import numpy as np
from numba import njit, uint64

from blast2fe.arrays import Floats, Ints
from blast2fe.compiled import cached_kernel

_SPACE, _PLUS, _COMMA, _MINUS, _POINT, _ZERO, _NINE, _D, _E = b" +,-.09de"
_LOWER_CASE = 32
_ONES = 0x0101010101010101
_POWERS = np.array([float(10**power) for power in range(80)])


@njit(forceinline=True)
def _code(codes: Ints, at: int) -> int:
    # An unsigned index spares the test for a negative one.
    return np.int64(codes[uint64(at)])  # type: ignore[return-value]


@njit(forceinline=True)
def _skip_blanks(codes: Ints, at: int, end: int) -> int:
    while at < end and _code(codes, at) == _SPACE:
        at += 1
    return at


@njit(forceinline=True)
def _digits(codes: Ints, at: int, end: int, value: int) -> tuple[int, int]:
    """Append digits to `value`, stopping short of an overflow."""
    while at < end and _ZERO <= _code(codes, at) <= _NINE and value < 10**17:
        value = value * 10 + _code(codes, at) - _ZERO
        at += 1
    return at, value


@njit(forceinline=True)
def _sign(codes: Ints, at: int, end: int) -> tuple[int, int]:
    if at < end and _code(codes, at) == _MINUS:
        return at + 1, -1
    return (at + 1 if at < end and _code(codes, at) == _PLUS else at), 1


@njit(forceinline=True)
def _real(codes: Ints, start: int, end: int) -> tuple[int, float]:
    """Where the number ends (`start` if there is none), and its value: exact up to 15 digits."""
    first, sign = _sign(codes, start, end)
    at, mantissa = _digits(codes, first, end, 0)
    digits, power = at - first, 0
    if at < end and _code(codes, at) == _POINT:
        first = at + 1
        at, mantissa = _digits(codes, first, end, mantissa)
        digits, power = digits + at - first, first - at
        while at < end and _ZERO <= _code(codes, at) <= _NINE:
            at += 1
    mark = _code(codes, at) if at < end else _SPACE
    lettered = mark | _LOWER_CASE == _E or mark | _LOWER_CASE == _D
    if lettered or mark in (_PLUS, _MINUS):
        first, direction = _sign(codes, at + 1 if lettered else at, end)
        at, exponent = _digits(codes, first, end, 0)
        digits, power = min(digits, at - first), power + direction * exponent
    if digits == 0 or abs(power) >= len(_POWERS):
        return start, 0.0
    return at, sign * (mantissa * _POWERS[power] if power >= 0 else mantissa / _POWERS[-power])


@njit(forceinline=True)
def _eight_wide(codes: Ints, start: int) -> int:
    """A field of eight columns that holds blanks and then digits, or -1. It is read as one word."""
    word = 0
    for column in range(8):
        word |= _code(codes, start + column) << 8 * column
    digits = (word >> 4 & _ONES) * 0xFF  # of a blank and a digit, only the digit has the bit 0x10
    values = word & digits & 0x0F * _ONES
    blanks_first = digits + (digits & -digits) == 0
    expected = _SPACE * _ONES | digits & 0x10 * _ONES | values
    if not digits or not blanks_first or word != expected or (values + 6 * _ONES) & 0x10 * _ONES:
        return -1
    pairs = (values * 10 + (values >> 8)) & 0x00FF00FF00FF00FF
    fours = (pairs * 100 + (pairs >> 16)) & 0x0000FFFF0000FFFF
    return (fours * 10_000 + (fours >> 32)) & 0xFFFFFFFF


@njit(forceinline=True)
def _line(codes: Ints, at: int, end: int, widths: Ints, fixed: bool, ints: Ints, reals: Floats) -> int:
    """Read one line into a row of each table, and count its fields; -1 if it cannot be read this way."""
    count = 0
    for field in range(len(ints) + len(reals)):
        if at >= end:
            break
        stop = min(at + widths[field], end) if fixed else end
        value = _eight_wide(codes, at) if fixed and field < len(ints) and stop - at == 8 else -1
        if value >= 0:
            ints[field], at, count = value, stop, field + 1
            continue
        first = _skip_blanks(codes, at, stop)
        if field < len(ints):
            at, ints[field] = _digits(codes, first, stop, 0)
        else:
            at, reals[field - len(ints)] = _real(codes, first, stop)
        count = field + 1 if at > first else count
        at = _skip_blanks(codes, at, stop)
        if at < stop:
            if fixed or _code(codes, at) != _COMMA:
                return -1
            at += 1
    # Without widths the count covers fields beyond those wanted, which Python finds.
    return count if len(widths) > 0 or at >= end else -1


@cached_kernel
def parse_lines(
    codes: Ints, starts: Ints, rows: Ints, widths: Ints, ints: Ints, reals: Floats, counts: Ints, first: int
) -> None:
    """Give each line from `first` on a column of `ints`, a row of `reals` and a count.

    Fixed widths are tried, then commas.
    """
    for index in range(first, len(rows)):
        start, end = starts[rows[index]], starts[rows[index] + 1] - 1
        while end > start and _code(codes, end - 1) <= _SPACE:
            end -= 1
        for attempt in range(0 if len(widths) else 1, 2):
            counts[index] = _line(codes, start, end, widths, attempt == 0, ints[:, index], reals[index])
            if counts[index] >= 0:
                break
            ints[:, index] = 0
            reals[index] = 0.0
