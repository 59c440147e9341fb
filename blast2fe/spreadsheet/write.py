"""Writing CSV in which no text can be taken for a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from pathlib import Path

from blast2fe.files import write_text


def safe_cell(value: object) -> str:
    """A number in full, or one line of text that cannot start a formula.

    >>> safe_cell(-1.5), safe_cell("=1+1"), safe_cell(None)
    ('-1.5', "'=1+1", '')
    """
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return repr(float(value) + 0.0) if math.isfinite(value) else ""
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)).strip()
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
    return re.sub(r'(^|;[ "]*)(?=[-=+@＝＋－＠])', r"\1'", text)


def csv_text(headings: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    r"""A table as comma-separated text.

    >>> csv_text(["name", "peak [Pa]"], [["a, b", 2.0]])
    'name,peak [Pa]\n"a, b",2.0\n'
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(safe_cell, headings))
    writer.writerows(map(safe_cell, row) for row in rows)
    return text.getvalue()


def csv_bytes(headings: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    """A table as UTF-8, with a byte-order mark only where Excel needs one to show its letters."""
    text = csv_text(headings, rows)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def write_csv(path: Path, headings: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write a table as `csv_bytes` gives it."""
    write_text(path, csv_bytes(headings, rows).decode())
