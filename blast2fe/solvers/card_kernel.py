"""The card formatter's compiled inner loops. They write the same bytes as `cards.real` and `%d`."""

from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

import numba
import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.compiled import cached_kernel, inlined

# Unsigned arithmetic spares the checks for negative indices and remainders.
uint64: Any = numba.uint64
_Unsigned: TypeAlias = int  # a uint64, once compiled

# Tables by power of ten start at minus this one. Values beyond 1e98, either way, are left to Python.
_OFFSET = 120
_EXACT = [Fraction(10) ** power for power in range(-_OFFSET, _OFFSET + 1)]
# Each power of ten as the sum of two doubles.
_HIGH = np.array([float(power) for power in _EXACT])
_LOW = np.array([float(power - Fraction(float(power))) for power in _EXACT])
_TENS = 10 ** np.arange(20, dtype=np.uint64)
# Every four digits as the bytes of one word, and the masks that keep a word's last so many bytes.
_QUADS = np.frombuffer("".join(f"{quad:04d}" for quad in range(10_000)).encode(), "<u4").astype(np.uint32)
_LAST = np.array([2**64 - 2 ** (64 - 8 * count) for count in range(9)], np.uint64)
_BLANK, _POINT, _MINUS, _E = b" .-e"


@cache
def layouts(width: int) -> Ints:
    """For each power of ten and sign: the digits that fit, and the length of the exponent's text, if any."""
    exponent, room = np.arange(-_OFFSET, _OFFSET + 1)[:, None], width - np.arange(2)
    suffix = 2 + (exponent < 0) + (abs(exponent) > 9)
    scientific, fixed = np.minimum(room - 1 - suffix, 15), np.minimum(room - 1 + np.minimum(exponent, 0), 15)
    plain = (fixed >= scientific) & (exponent < fixed)
    digits = np.where(plain, fixed, scientific)
    # Python takes the rare layouts that may have no room for a decimal.
    digits[(digits < 2) | (plain & (exponent >= 14))] = 0
    return np.stack([digits, np.where(plain, 0, suffix)], axis=-1).ravel()


@inlined
def _put_word(text: Ints, end: int, number: _Unsigned, count: int) -> None:
    """Write the last `count` of a number's eight digits before `end`. The compiler joins the bytes' moves."""
    start, high = uint64(end - 8), number * uint64(109_951_163) >> uint64(40)  # over 10,000
    word = uint64(_QUADS[high]) | uint64(_QUADS[number - high * uint64(10_000)]) << uint64(32)
    old = uint64(0)
    for place in range(8):
        old |= uint64(text[start + uint64(place)]) << uint64(8 * place)
    word = old ^ ((old ^ word) & _LAST[uint64(min(count, 8))])
    for place in range(8):
        text[start + uint64(place)] = word >> uint64(8 * place)


@inlined
def _put_digits(text: Ints, end: int, number: _Unsigned, count: int) -> None:
    """Write a number before `end` as `count` digits, with zeros in front."""
    left = uint64(number)
    while count > 8:
        high = left // uint64(100_000_000)
        _put_word(text, end, left - high * uint64(100_000_000), 8)
        left, end, count = high, end - 8, count - 8
    _put_word(text, end, left, count)


@inlined
def _put_decimal(text: Ints, end: int, number: _Unsigned, places: int, decimals: int, negative: bool) -> None:
    """Write digits with a point before the last `decimals`, and without the zeros that end those."""
    if number % uint64(10) == 0:
        while decimals > 4 and number % uint64(10_000) == 0:
            number, decimals = number // uint64(10_000), decimals - 4
        while decimals > 1 and number % uint64(10) == 0:
            number, decimals = number // uint64(10), decimals - 1
    # Moving the integer part up a place leaves a zero where the point goes.
    unit = _TENS[uint64(min(decimals, 18))]
    _put_digits(text, end, number + uint64(9) * (number // unit) * unit, places + 1 + decimals)
    text[uint64(end - decimals - 1)] = _POINT
    text[uint64(end - decimals - places - 2)] += negative * (_MINUS - _BLANK)


@inlined
def _halves(value: float) -> tuple[float, float]:
    spread = 134217729.0 * value
    high = spread - (spread - value)
    return high, value - high


@inlined
def _rounded(value: float, power: int) -> int:
    """`value` times ten to `power`, rounded half to even; or -1 if it is too near a half to tell."""
    ten, rest = _HIGH[uint64(power + _OFFSET)], _LOW[uint64(power + _OFFSET)]
    product = value * ten
    floor = int(product)
    # Dekker's product gives the rounding error of the multiplication exactly.
    a, b = _halves(value)
    c, d = _halves(ten)
    over: float = (product - floor - 0.5) + (((a * c - product) + a * d + b * c) + b * d + value * rest)
    if abs(over) < 1e-12:
        return -1 if rest != 0 else floor + (over > 0 or (over == 0 and floor & 1 == 1))
    return floor + (over > 0)


@cached_kernel
def put_reals(text: Ints, end: int, stride: int, values: Floats, layout: Ints, skipped: Ints) -> int:
    """Right-align each value before `end + row * stride`. List the rows left blank, and count them.

    Fields must be blank, and the first must have eight bytes before it.
    """
    count, bits = 0, values.view(np.int64)
    for row in range(len(values)):
        value, negative, at = abs(values[uint64(row)]), values[uint64(row)] < 0, end + row * stride
        usual, exponent, number = 1e-98 < value < 1e98, 0, -1
        if usual:
            exponent = ((((bits[uint64(row)] >> 52) & 2047) - 1023) * 78913) >> 18  # times log10(2)
            exponent += value >= _HIGH[uint64(exponent + 1 + _OFFSET)]
        entry = 4 * (exponent + _OFFSET) + 2 * negative
        digits, suffix = layout[uint64(entry)], layout[uint64(entry + 1)]
        if digits and (usual or value == 0):
            number = _rounded(value, digits - 1 - exponent)
        if number == np.int64(_TENS[uint64(digits)]):
            exponent, digits, suffix = exponent + 1, layout[entry + 4], layout[entry + 5]
            number = 10 ** (digits - 1) if digits else -1
        if number < 0:
            skipped[count] = row
            count += 1
            continue
        if suffix:
            _put_digits(text, at, abs(exponent), suffix - 1 - (exponent < 0))
            at -= suffix
            text[at] = _E
            if exponent < 0:
                text[at + 1] = _MINUS
            exponent = 0
        _put_decimal(text, at, uint64(number), max(exponent, 0) + 1, digits - 1 - exponent, negative)
    return count


@cached_kernel
def put_ints(text: Ints, end: int, stride: int, values: Ints) -> None:
    """Right-align each integer as `put_reals` does. The caller has checked that they fit."""
    count = 1
    for row in range(len(values)):
        size, at = uint64(abs(values[row])), end + row * stride
        while size >= _TENS[uint64(count)]:
            count += 1
        while count > 1 and size < _TENS[uint64(count - 1)]:
            count -= 1
        _put_digits(text, at, size, count)
        if values[row] < 0:
            text[at - count - 1] = _MINUS
