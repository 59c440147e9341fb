"""The compiled inner loop of `parsing.read_columns`, for long texts."""

from typing import Any

import numba
import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.compiled import cached_kernel, inlined

# Unsigned indices spare the test for a negative one.
uint64: Any = numba.uint64
int64: Any = numba.int64

_NEWLINE, _BLANK, _COMMA, _MINUS, _POINT, _ZERO, _NINE, _E, _INTEGER, _REAL = b"\n ,-.09eif"
_POWERS = np.array([float(10**power) for power in range(100)])
_MOST_DIGITS = 18


@inlined
def _digits(codes: Ints, at: int, stop: int, value: int) -> tuple[int, int]:
    while at < stop and _ZERO <= codes[uint64(at)] <= _NINE:
        value = value * 10 + int64(codes[uint64(at)]) - _ZERO
        at += 1
    return at, value


@inlined
def _real(codes: Ints, start: int, stop: int) -> tuple[int, float]:
    """Where the number ends, or `start` if it cannot be read here, and its value."""
    negative = codes[uint64(start)] == _MINUS
    at, mantissa = _digits(codes, start + negative, stop, 0)
    count, power = at - start - negative, 0
    if at < stop and codes[uint64(at)] == _POINT:
        first = at + 1
        at, mantissa = _digits(codes, first, stop, mantissa)
        count, power = count + at - first, first - at
    if at < stop and codes[uint64(at)] == _E:
        down = codes[uint64(at + 1)] == _MINUS
        first = at + 1 + down
        at, exponent = _digits(codes, first, stop, 0)
        count, power = count if 0 < at - first < 3 else 0, power + (-exponent if down else exponent)
    if not 0 < count <= _MOST_DIGITS or abs(power) >= len(_POWERS):
        return start, 0.0
    size = mantissa * _POWERS[uint64(power)] if power >= 0 else mantissa / _POWERS[uint64(-power)]
    return at, -size if negative else size


@cached_kernel
def read_lines(codes: Ints, kinds: Ints, width: int, integers: Ints, reals: Floats, row: int) -> bool:
    """Fill the table from `row` on, and say whether every line was read. `codes` ends in a line end.

    `integers` and `reals` are views of one table, whose first index is the field.
    """
    at = 0
    while at < len(codes):
        for field in range(len(kinds)):
            stop = at + width if width else len(codes)
            while codes[uint64(at)] == _BLANK:
                at += 1
            start, place = at, (uint64(field), uint64(row))
            if kinds[field] == _REAL:
                at, reals[place] = _real(codes, at, stop)
            elif kinds[field] == _INTEGER:
                at, integers[place] = _digits(codes, at, stop, 0)
            else:
                word = 0
                while at < start + 8 and codes[uint64(at)] > _COMMA:
                    word |= int64(codes[uint64(at)]) << 8 * (at - start)
                    at += 1
                integers[place] = word
            if at == start or (kinds[field] == _INTEGER and at - start > _MOST_DIGITS):
                return False
            if at != stop if width else codes[uint64(at)] > _COMMA:
                return False
            if not width and codes[uint64(at)] == _COMMA:
                at += 1
        if codes[uint64(at)] != _NEWLINE:
            return False
        at, row = at + 1, row + 1
    return True
