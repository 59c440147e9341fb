"""Splitting an include's text into keyword blocks and columns of numbers, for the read-backs alone."""

import os
import re
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError

Text: TypeAlias = bytes | memoryview

_TYPES: dict[str, np.dtype[Any]] = {"i": np.dtype("i8"), "f": np.dtype("f8"), "w": np.dtype("S8")}
_CHUNK = 2**21
# NumPy reads shorter texts before the kernel would have loaded: with the compiler in memory, and without.
_KERNEL_BYTES, _COMPILER_BYTES = 2**19, 2**23
_NEWLINE = ord("\n")


class TextBlock(NamedTuple):
    """A keyword's line, in capitals, and its data lines without comments."""

    keyword: str
    data: Text


def keyword_blocks(text: bytes, comment: bytes) -> Iterator[TextBlock]:
    r"""The blocks of a file whose keywords start with a star.

    >>> [(key, bytes(data)) for key, data in keyword_blocks(b"$ a\n*Node\n$ b\n1\n$ c\n2\n*END\n", b"$")]
    [('*NODE', b'1\n2\n'), ('*END', b'')]
    """
    text = text if text.endswith(b"\n") else text + b"\n"
    starts = sorted({*_lines_starting(text, b"*"), *_lines_starting(text, comment)})
    view, keyword, pieces = memoryview(text), "", list[Text]()
    for start, end in pairwise([*starts, len(text)]):
        data = text.index(b"\n", start) + 1
        if not text.startswith(comment, start):
            if keyword:
                yield TextBlock(keyword, _joined(pieces))
            keyword, pieces = text[start:data].decode(errors="replace").strip().upper(), []
        if data < end:
            pieces.append(view[data:end])
    if keyword:
        yield TextBlock(keyword, _joined(pieces))


def read_columns(text: Text, kinds: str, width: int = 0) -> list[NDArray[Any]]:
    r"""One array for each letter of `kinds`: i for integers, f for reals, and w for words of up to 8 bytes.

    Fields are `width` columns wide, or else parted by commas or blanks. Every line must have them all.

    >>> [column.tolist() for column in read_columns(b"7, P2, -1.5e3\n8, P, 2.0\n", "iwf")]
    [[7, 8], [b'P2', b'P'], [-1500.0, 2.0]]
    """
    is_long = len(text) >= (_KERNEL_BYTES if "numba" in sys.modules else _COMPILER_BYTES)
    # What the kernel declines is read again, to accept it or to say what is wrong.
    if is_long and (columns := _read_compiled(text, kinds, width)) is not None:
        return columns
    fields = _fields(bytes(text), len(kinds), width)
    try:
        return [np.array(column, _TYPES[kind]) for column, kind in zip(fields, kinds, strict=True)]
    except (ValueError, OverflowError) as error:
        raise InputError(f"a field is not a number ({error})") from None


def read_tables(texts: Sequence[Text], kinds: str, width: int = 0) -> tuple[list[NDArray[Any]], list[int]]:
    """The columns of several texts one below another, and the number of lines in each text."""
    counts = [_line_count(np.frombuffer(text, np.uint8)) for text in texts]
    return read_columns(_joined(texts), kinds, width), counts


def split_curves(points: Floats, counts: Sequence[int]) -> list[Floats]:
    """Rows of time and value, cut into curves of so many points each."""
    return [points[start:end] for start, end in pairwise(accumulate(counts, initial=0))]


def _line_count(codes: Ints) -> int:
    return int(np.count_nonzero(codes == _NEWLINE))


def _joined(pieces: Sequence[Text]) -> Text:
    return pieces[0] if len(pieces) == 1 else b"".join(pieces)


def _lines_starting(text: bytes, mark: bytes) -> Iterator[int]:
    # A search for one byte is many times quicker than one for a line end and that byte.
    at = text.find(mark[:1])
    while at >= 0:
        if (at == 0 or text[at - 1] == _NEWLINE) and text.startswith(mark, at):
            yield at
        at = text.find(mark[:1], at + 1)


def _fields(text: bytes, count: int, width: int) -> list[list[bytes]]:
    if width:
        cells = np.frombuffer(text, f"S{width}," * count + "S1", len(text) // (count * width + 1))
        if cells.nbytes != len(text) or (cells[f"f{count}"] != b"\n").any():
            raise InputError(f"a line does not have {count} fields of {width} columns")
        return [cells[f"f{index}"].tolist() for index in range(count)]
    words = text.replace(b",", b" ").replace(b"\n", b" \0 ").split()
    if len(words) != (count + 1) * text.count(b"\n") or set(words[count :: count + 1]) - {b"\0"}:
        raise InputError(f"a line does not have {count} fields")
    return [words[index :: count + 1] for index in range(count)]


def _read_compiled(text: Text, kinds: str, width: int) -> list[NDArray[Any]] | None:
    from blast2fe.solvers.include.parsing_kernel import read_lines

    codes = np.frombuffer(text, np.uint8)
    if codes[-1] != _NEWLINE:
        return None
    line_end = re.compile(b"\n")
    cuts = {found.end() for at in range(_CHUNK, len(codes), _CHUNK) if (found := line_end.search(text, at))}
    chunks = [codes[start:end] for start, end in pairwise(sorted({0, *cuts, len(codes)}))]
    firsts = list(accumulate(map(_line_count, chunks), initial=0))
    table, letters = np.empty((len(kinds), firsts[-1]), np.int64), np.frombuffer(kinds.encode(), np.uint8)

    def read(index: int) -> bool:
        return read_lines(chunks[index], letters, width, table, table.view(np.float64), firsts[index])

    if not read(0):  # alone, since it loads the kernel
        return None
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        if not all(pool.map(read, range(1, len(chunks)))):
            return None
    return [column.view(_TYPES[kind]) for column, kind in zip(table, kinds, strict=True)]
