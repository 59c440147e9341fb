"""The cells of a delimited text file or an Excel workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from typing import Any, NamedTuple, TypeAlias

from blast2fe.errors import InputError

Cell: TypeAlias = str | float

LARGEST_WORKBOOK = 256 * 2**20  # unpacked
MOST_COLUMNS = 1000
_SAMPLE_ROWS = 200
# Invisible marks go, and full-width forms become their keyboard ones.
_KEYBOARD = dict.fromkeys([*range(0x200B, 0x2010), 0xFEFF]) | {n + 0xFEE0: n for n in range(0x21, 0x7F)}


class Row(NamedTuple):
    """The cells of one row, and its number in the file."""

    number: int  # as an editor or a spreadsheet shows it
    cells: list[Cell]

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def is_hashed(self) -> bool:
        """Whether it starts as a comment does."""
        return bool(re.match(r"#\s.|#$|##", _lone(self)))


def text_rows(text: str, source: str) -> tuple[list[Row], str]:
    """The rows that hold anything, and the separator between their cells."""
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text)
    if separator == " ":
        words = (re.findall(r"\S+(?: +[\[(]\S+[\])])?", line) for line in text.split("\n"))
        rows = [Row(number, list(map(_clean, cells))) for number, cells in enumerate(words, 1)]
        return _kept(rows), separator
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if reader.line_num > line and any(separator in cell.partition("\n")[2] for cell in cells):
                raise csv.Error("a quotation mark is not closed")
            rows.append(Row(line, list(map(_clean, cells))))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, row {line}: {error}; correct the row") from None
    return _kept(rows), separator


def workbook_rows(data: bytes, source: str) -> dict[str, list[Row]]:
    """The rows of each visible worksheet, with formulas at the values that Excel last saved."""
    from openpyxl import load_workbook

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > LARGEST_WORKBOOK:
            raise InputError(f"{source}: the workbook is too large; save the table alone as CSV")
        # openpyxl warns of styles and extensions that have no bearing on the values.
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return {page.title: _page_rows(page) for page in book.worksheets if page.sheet_state == "visible"}
    except InputError:
        raise
    except Exception:  # A damaged archive fails in many ways.
        raise InputError(f"{source}: cannot be read as an Excel workbook; save it as .xlsx or CSV") from None


def _page_rows(page: Any) -> list[Row]:
    # Some programs write a wrong size, which would cut the table short.
    page.reset_dimensions()
    rows = enumerate(page.iter_rows(), 1)
    return _kept([Row(number, list(map(_value, cells[:MOST_COLUMNS]))) for number, cells in rows])


def _value(cell: Any) -> Cell:
    if cell.value is None:
        return ""
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return _clean(str(cell.value))
    # A cell shown as 2% holds 0.02, whatever unit its heading names.
    return f"{100 * cell.value:.12e}%" if cell.number_format.endswith("0%") else float(cell.value)


def _clean(cell: str) -> Cell:
    cell = " ".join(cell.translate(_KEYBOARD).split())
    return re.sub(r"^'(?=[-=+@\d])|^=\"(.*)\"$", r"\1", cell)


def _kept(rows: list[Row]) -> list[Row]:
    """The rows that are neither empty nor comments. A "#" row with a number in a later cell is kept."""
    return [row for row in rows if row.filled and (not row.is_hashed or any(map(_is_figure, row.cells[1:])))]


def _is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(re.match(r"[-+−]?[.,]?\d", cell))


def _lone(row: Row) -> str:
    """The first cell's text, or "" for the "#" that heads a column of row numbers."""
    return "" if row.cells[0] == "#" and len(row.filled) > 1 else str(row.cells[0])


def _separator(text: str) -> str:
    """The first separator that splits most rows. A comma comes late, since it may mark decimals."""
    lines = [line for line in text.split("\n") if line.strip() and not line.startswith("# ")]
    lines = [re.sub(r'"[^"]*"', "q", line) for line in lines[-_SAMPLE_ROWS:]]
    counts = Counter(mark for line in lines for mark in "\t;|," if mark in line.strip(" "))
    for mark in "\t;|,":
        if counts[mark] > len(lines) / 2 or (counts[mark] > 1 and counts[mark] == max(counts.values())):
            return mark
    spaced = sum(bool(re.fullmatch(r"\s*[-+.\d][-+.\deE]*(\s+[-+.\d][-+.\deE]*)+\s*", x)) for x in lines)
    return " " if spaced >= len(lines) / 2 else ","
