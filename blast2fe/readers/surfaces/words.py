"""Lines of words and numbers that are parted by blanks, as arrays."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.readers.ids import joined
from blast2fe.readers.lines import Lines, TextFile

_BATCH = 2**17  # lines at a time, to bound the memory
_KEY = 8


class Rows(NamedTuple):
    """All the numbers on some lines, and how many each line has."""

    lines: Lines
    values: Floats
    counts: Ints

    @property
    def starts(self) -> Ints:
        return np.cumsum(self.counts) - self.counts

    def points(self) -> Floats:
        """The first three numbers of each line."""
        if (short := self.counts < 3).any():
            row = int(short.argmax())
            hint = self.lines.file.cut_hint(self.lines.rows[row])
            raise InputError(f"{self.lines.where(row)}: a vertex needs three coordinates{hint}")
        return self.values.take(self.starts[:, None] + np.arange(3))


def first_words(file: TextFile) -> np.ndarray:
    """Up to eight letters of each line's first word, in lower case. A blank line's is empty."""
    at, ends, codes = file.starts[:-1].copy(), file.starts[1:] - 1, file.codes
    rows = np.flatnonzero(at < ends)
    while len(rows := rows[codes[at[rows]] <= 32]):
        at[rows] += 1
        rows = rows[at[rows] < ends[rows]]
    letters = np.zeros((len(file), _KEY), np.uint8)
    rows = np.arange(len(file))
    for column in range(_KEY):
        rows = rows[at[rows] + column < ends[rows]]
        found = codes[at[rows] + column]
        rows, found = rows[found > 32], found[found > 32]
        letters[rows, column] = np.where((found >= 65) & (found <= 90), found + np.uint8(32), found)
    return letters.view(f"S{_KEY}").ravel()


def data_lines(file: TextFile, first: int = 0) -> Lines:
    """The lines from `first` on that are neither blank nor comments."""
    marks = first_words(file).astype("S1")[first:]
    return Lines(file, np.flatnonzero((marks != b"") & (marks != b"#")) + first)


def after_first_word(file: TextFile, row: int) -> str:
    return " ".join(file.text(row).split()[1:])


def parsed(text: bytes) -> Floats | None:
    """The numbers in a text, or None if it holds anything else.

    >>> parsed(b" 1 2e1"), parsed(b"1,5")
    (array([ 1., 20.]), None)
    """
    with suppress(ValueError, DeprecationWarning):
        # Before 2.3 NumPy stops at a bad word without an error, and so never reaches this last number.
        values = np.fromstring(text + b" -9e99", sep=" ")
        if len(values) and values[-1] == -9e99:
            return values[:-1]
    return None


def read_rows(lines: Lines, keyword: bytes = b"", slashes: bool = False) -> Rows:
    """The numbers after each line's keyword. With `slashes`, 7/2/3 is read as 7."""
    values, counts = [np.zeros(0)], [np.zeros(0, np.int64)]
    for start in range(0, len(lines), _BATCH):
        batch = lines[start : start + _BATCH]
        text = _cleaned(_text(batch), keyword, slashes)
        codes = np.frombuffer(text, np.uint8)
        word_ends = np.flatnonzero((codes[:-1] > 32) & (codes[1:] <= 32))
        found = parsed(text)
        if found is None or len(found) != len(word_ends):
            raise _not_a_number(batch, text)
        values.append(found)
        counts.append(np.diff(word_ends.searchsorted(np.flatnonzero(codes == 10)), prepend=0))
    return Rows(lines, joined(values), joined(counts))


def not_a_number(where: str, word: bytes) -> InputError:
    cure = "export with decimal points, as in 2000.5" if re.search(rb"\d,\d", word) else "correct it"
    return InputError(f"{where}: {word[:40].decode('latin-1')!r} is not a number; {cure}")


def _text(lines: Lines) -> bytes:
    """The lines joined, each with its line end."""
    file, rows = lines.file, lines.rows
    starts = np.minimum(file.starts[rows[0] : rows[-1] + 2], len(file.codes))
    chosen = np.zeros(len(starts) - 1, bool)
    chosen[rows - rows[0]] = True
    text = file.codes[starts[0] : starts[-1]][chosen.repeat(np.diff(starts))].tobytes()
    return text if text.endswith(b"\n") else text + b"\n"


def _cleaned(text: bytes, keyword: bytes, slashes: bool) -> bytes:
    if b"#" in text:
        text = re.sub(rb"#[^\n]*", b"", text)
    if slashes and b"/" in text:
        text = re.sub(rb"/[-\d/]*", b" ", text)
    return text.lower().replace(keyword + b" ", b" ").replace(keyword + b"\t", b" ") if keyword else text


def _not_a_number(lines: Lines, text: bytes) -> InputError:
    for index, line in enumerate(text.split(b"\n")):
        for word in line.split():
            if (found := parsed(word)) is None or len(found) != 1:
                hint = lines.file.cut_hint(lines.rows[index])
                return InputError(f"{not_a_number(lines.where(index), word)}{hint}")
    return InputError(f"{lines.where(0)}: the lines from here on hold more than numbers; correct them")
