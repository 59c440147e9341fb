"""The card formatter: arrays of numbers to rows of text."""

import math
import os
import sys
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from blast2fe.errors import InputError

# So many rows stay in the processor's cache while their columns are filled.
_BLOCK_ROWS, _SPARE_ROWS = 16_384, 4

Bytes: TypeAlias = NDArray[np.uint8]


class Int(NamedTuple):
    """Integers right-aligned in `width` columns. A scalar repeats; an (n, k) array makes k fields."""

    values: ArrayLike
    width: int


class Real(NamedTuple):
    """Reals right-aligned in `width` columns, with as many digits as fit."""

    values: ArrayLike
    width: int


class _Column(NamedTuple):
    values: np.ndarray
    end: int
    width: int
    is_real: bool


def real(value: float, width: int) -> str:
    """One real in exactly `width` columns: up to 15 digits, correctly rounded, always with a point.

    >>> real(2 / 3, 10), real(-1e-7 / 3, 10), real(2.1e11, 10), real(999999999.7, 10)
    ('0.66666667', '-3.3333e-8', '    2.1e11', '     1.0e9')
    """
    if not math.isfinite(value):
        raise InputError("a deck cannot hold a value that is not finite")
    sign, size = "-" if value < 0 else "", abs(value)
    room = width - len(sign)
    exponent = int(f"{size:.14e}"[17:])
    scientific, fixed = min(room - 2 - len(str(exponent)), 15), min(room - 1 + min(exponent, 0), 15)
    plain = fixed >= scientific and exponent < fixed
    digits = fixed if plain else scientific
    if digits < 1:
        raise InputError(f"{value} does not fit in {width} columns")
    text, _, power = f"{size:#.{digits - 1}e}".partition("e")
    if int(power) != exponent:
        return real(float(f"{sign}1e{power}"), width)
    if plain:
        text = f"{size:#.{digits - 1 - exponent}f}"
    text, suffix = text.rstrip("0"), "" if plain else f"e{exponent}"
    if text[-1] == "." and len(text) + len(suffix) < room:
        text += "0"
    return f"{sign}{text}{suffix}".rjust(width)


def rows(*fields: Int | Real | str, separator: str = "") -> str:
    """One line for each row of the fields, each ending in a newline. A `str` field is literal text.

    `separator` goes between the fields of an (n, k) array and between neighbouring numeric fields.

    >>> print(rows("node", Int([7, -12], 4), Real([[0.5, 1], [2, 1e-9]], 8), separator=","), end="")
    node   7,     0.5,     1.0
    node -12,     2.0,  1.0e-9
    """
    return "".join(str(block.data, "utf-8") for block in blocks(*fields, separator=separator))


def blocks(*fields: Int | Real | str, separator: str = "") -> Iterator[Bytes]:
    """The same rows, a few thousand at a time, as arrays of bytes with one row for each line.

    A big output need never be all in memory: `file.writelines(blocks(...))` on a binary file.
    """
    count = _row_count(fields)
    if count == 0:
        return
    blank, columns = _lay_out(fields, separator)
    compiled = count * len(columns) >= _kernel_pays_from()

    def filled(start: int) -> Bytes:
        # The kernel moves whole words, so spare rows stand before the first.
        text = np.tile(blank, (min(_BLOCK_ROWS, count - start) + _SPARE_ROWS, 1))
        for column in columns:
            values = column.values[start : start + _BLOCK_ROWS]
            if compiled and values.dtype != object:
                _fill_compiled(text, column, values)
            else:
                _fill(text[_SPARE_ROWS:], column, values)
        return text[_SPARE_ROWS:]

    starts = range(0, count, _BLOCK_ROWS)
    yield from _on_threads(filled, starts) if compiled and len(starts) > 4 else map(filled, starts)


def _on_threads(work: Callable[[int], Bytes], starts: range) -> Iterator[Bytes]:
    """The blocks in order, filled on threads only a few blocks ahead of the reader."""
    workers = min(os.cpu_count() or 1, 4)
    yield work(starts[0])  # alone, since it may load the kernel
    with ThreadPoolExecutor(workers) as pool:
        pending: deque[Future[Bytes]] = deque()
        for start in starts[1:]:
            pending.append(pool.submit(work, start))
            if len(pending) > 2 * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def _kernel_pays_from() -> int:
    """How many numbers Python formats in the time that the kernel still needs to start."""
    if "blast2fe.solvers.card_kernel" in sys.modules:
        return 100
    return 5_000 if "numba" in sys.modules else 200_000


def _row_count(fields: tuple[Int | Real | str, ...]) -> int:
    shapes = [np.shape(field.values)[:1] for field in fields if not isinstance(field, str)]
    return int((np.broadcast_shapes(*shapes) or (1,))[0])


def _lay_out(fields: tuple[Int | Real | str, ...], separator: str) -> tuple[Bytes, list[_Column]]:
    """A row with its constant text in place, and the columns that vary."""
    line, columns, numeric = b"", [], False
    for field in fields:
        if isinstance(field, str):
            line, numeric = line + field.encode(), False
            continue
        is_real = isinstance(field, Real)
        array = np.asarray(field.values, dtype=float) if is_real else _integers(field.values, field.width)
        for values in array.T if array.ndim == 2 else [array]:
            line += separator.encode() * numeric
            numeric = True
            if values.size == 1:
                text = real(values.item(), field.width) if is_real else f"{values.item():{field.width}d}"
                line += text.encode()
            else:
                line += b" " * field.width
                columns.append(_Column(values, len(line), field.width, is_real))
    return np.frombuffer(line + b"\n", np.uint8), columns


def _integers(values: ArrayLike, width: int) -> np.ndarray:
    array = np.asarray(values)
    if array.dtype.kind not in "iubO":
        raise TypeError(f"an Int field needs integers, not {array.dtype}")
    extremes = (int(array.min()), int(array.max())) if array.size else (0,)
    for extreme in extremes:
        if len(str(extreme)) > width:
            raise InputError(f"the id {extreme} does not fit in {width} columns")
    return array.astype(object) if max(map(abs, extremes)) >= 2**63 else array


def _fill(block: Bytes, column: _Column, values: np.ndarray) -> None:
    if column.is_real:
        distinct, repeats = np.unique(values, return_inverse=True)
        text = "".join([real(value, column.width) for value in distinct.tolist()])
    else:
        repeats = np.arange(len(values))
        text = (f"%{column.width}d" * len(values)) % tuple(values.tolist())
    characters = np.frombuffer(text.encode(), np.uint8).reshape(-1, column.width)
    block[:, column.end - column.width : column.end] = characters[repeats]


def _fill_compiled(text: Bytes, column: _Column, values: np.ndarray) -> None:
    from blast2fe.solvers.card_kernel import layouts, put_ints, put_reals

    stride = text.shape[1]
    place = text.reshape(-1), _SPARE_ROWS * stride + column.end, stride
    if not column.is_real:
        put_ints(*place, np.array(values, np.int64))
        return
    skipped = np.empty(len(values), np.int64)
    if count := put_reals(*place, np.array(values), layouts(column.width), skipped):
        rest = text[_SPARE_ROWS + skipped[:count]]
        _fill(rest, column, values[skipped[:count]])
        text[_SPARE_ROWS + skipped[:count]] = rest
