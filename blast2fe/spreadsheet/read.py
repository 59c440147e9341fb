"""Finding the table in a file: its worksheet, its header and its decimal mark."""

import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

from blast2fe.errors import InputError, suggestion
from blast2fe.notices import Notice
from blast2fe.spreadsheet.cells import MOST_COLUMNS, Cell, Row, text_rows, workbook_rows
from blast2fe.spreadsheet.columns import NUMBER, Column, Sheet, after_name, split_heading
from blast2fe.text import decode, read_bytes
from blast2fe.units import KINDS

LARGEST_FILE = 64 * 2**20
_TITLE_ROWS = 100
_NAME_HEADING = re.compile(r"name|label|case|id", re.IGNORECASE)
_UNITS = {"-", "%", "t", "cm", "bar", "sec", "м", "мм", "кг", "т", "с", "мс", "кпа"} | {
    unit.lower().replace("^", "") for kind in KINDS.values() for unit in (kind.unit, kind.si[0], kind.us[0])
}


def read_sheet(path: Path, expected: Sequence[str] = (), worksheet: str | None = None) -> Sheet:
    """The table in a CSV, TSV or Excel file.

    `expected` names some of its likely columns, which tell the header from a title and one worksheet
    from the others.
    """
    data, source = read_bytes(path, LARGEST_FILE), str(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source}: is an old or password-protected workbook; save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        pages = workbook_rows(data, source)
        name = _worksheet(pages, expected, worksheet, source)
        return _sheet(pages[name], f"{source}, sheet {name!r}", expected, "", [])
    text, warnings = decode(data, source)
    rows, separator = text_rows(text, source)
    return _sheet(rows, source, expected, separator, warnings)


def _worksheet(pages: dict[str, list[Row]], expected: Sequence[str], wanted: str | None, source: str) -> str:
    if wanted is not None:
        for name in pages:
            if name.strip().casefold() == wanted.strip().casefold():
                return name
        raise InputError(f"{source}: has no sheet {wanted!r}; {suggestion(wanted, pages)}")
    scores = {
        name: max(_matches(row, expected) for row in rows[:_TITLE_ROWS])
        for name, rows in pages.items()
        if rows
    }
    best = [name for name, score in scores.items() if score == max(scores.values())]
    if not best:
        raise InputError(f"{source}: is empty; give a workbook that holds the table")
    if len(best) > 1:
        names = " and ".join(map(repr, best))
        raise InputError(f"{source}: the sheets {names} could each be the table; name one, or keep only one")
    return best[0]


def _sheet(
    rows: list[Row], source: str, expected: Sequence[str], separator: str, warnings: list[Notice]
) -> Sheet:
    hashed, rows = [row for row in rows if row.is_hashed], [row for row in rows if not row.is_hashed]
    if not rows:
        raise InputError(f"{source}: is empty; give a file that holds the table")
    start, has_header = _start(rows, expected)
    body = rows[start + has_header :]
    width = max(len(row.cells) for row in rows[start:])
    if width > MOST_COLUMNS:
        raise InputError(f"{source}: has over {MOST_COLUMNS} columns; give each record a row of its own")
    headings = [str(cell) for cell in rows[start].cells] if has_header else [str(n + 1) for n in range(width)]
    if has_header and body and _is_units(body[0]):
        headings = [_with_unit(heading, body[0], n, source) for n, heading in enumerate(headings)]
        body = body[1:]
    first = rows[start].number if has_header else 0
    body, notices = _with_hashed(body, [row for row in hashed if row.number > first], headings, source)
    if not body:
        raise InputError(f"{source}: has no rows under its header; add them")
    named = [index for index, heading in enumerate(headings) if heading]
    if separator:
        _check_widths(body, named[-1] + 1 if has_header else len(body[0].cells), source)
    numbers, marks = [row.number for row in body], _decimal(body, separator)
    columns = [
        Column(source, *split_heading(headings[index]), [_cell(row, index) for row in body], numbers, *marks)
        for index in named
    ]
    return Sheet(
        source, [c for c in columns if has_header or any(c.texts)], has_header, [*warnings, *notices]
    )


def _with_hashed(
    body: list[Row], hashed: list[Row], headings: list[str], source: str
) -> tuple[list[Row], list[Notice]]:
    """Add the rows in which "#" starts a name, as in "# 1 gate". Before a number it starts a comment."""
    name, unit = split_heading(headings[0])
    plain = [row.cells[0] for row in body]
    names = not unit and (bool(_NAME_HEADING.fullmatch(name)) or not all(map(_is_number, plain)) or not body)
    numeric = [
        n for n in range(1, len(headings)) if body and all(_is_number(_cell(r, n) or "0") for r in body)
    ]
    fewest = min((len(row.cells) for row in body), default=len(headings))

    def is_data(row: Row) -> bool:
        fits = len(row.cells) >= fewest and not any(row.cells[len(headings) :])
        return names and fits and all(_is_number(_cell(row, n) or "0") for n in numeric)

    read, skipped = list(filter(is_data, hashed)), [row for row in hashed if not is_data(row)]
    notices: list[Notice] = []
    if read:
        text = f"{_listed(read, source)} read as data, in spite of the '#'; delete a row to leave it out."
        notices.append(Notice("hash-rows-read", text))
    if skipped:
        text = f"{_listed(skipped, source)} taken for comments; remove the '#' from a row to use it."
        notices.append(Notice("hash-rows-skipped", text))
    return sorted([*body, *read], key=lambda row: row.number), notices


def _listed(rows: list[Row], source: str) -> str:
    numbers = ", ".join(str(row.number) for row in rows[:10]) + " and more" * (len(rows) > 10)
    return f"{source}, row{'s' * (len(rows) > 1)} {numbers}:"


def _start(rows: list[Row], expected: Sequence[str]) -> tuple[int, bool]:
    """The index of the table's first row, and whether that is a header."""
    top = rows[:_TITLE_ROWS]
    widest = max(len(row.filled) for row in top)
    named = [(_matches(row, expected), len(row.filled)) for row in top]
    matches, width = max(named)
    if matches and width > widest / 2:
        return named.index((matches, width)), True
    wide = [index for index, row in enumerate(top) if len(row.filled) > widest / 2]
    words = list(takewhile(lambda index: not any(map(_is_number, top[index].filled)), wide))
    if not words:
        later = [index for index in wide if not any(map(_is_number, top[index].filled))]
        # Rows such as "Gauge, 3" may stand above the header, but a row of numbers alone is data.
        if later and not any(all(map(_is_number, row.filled)) for row in top[: later[0]]):
            words = later[:1]
        else:
            return wide[0], False
    words = [index for index in words if not _is_units(top[index])] or words
    only_numbers_follow = len(top) > words[-1] + 1 and all(map(_is_number, top[-1].filled))
    return max(words[::-1] if only_numbers_follow else words, key=lambda index: len(top[index].filled)), True


def _matches(row: Row, expected: Sequence[str]) -> int:
    names = [split_heading(cell[:200])[0] for cell in row.filled if isinstance(cell, str)]
    return sum(any(after_name(name, known) is not None for known in expected) for name in names)


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(NUMBER.fullmatch(cell))


def _is_units(row: Row) -> bool:
    cells = map(_unit_key, row.filled)
    return all(cell in _UNITS or re.fullmatch(r"\[.*\]|\(.*\)", cell) for cell in cells)


def _with_unit(heading: str, units: Row, index: int, source: str) -> str:
    """A heading with the unit that stands in the row below it."""
    name, own = split_heading(heading)
    below = re.sub(r"^[\[(](.*)[\])]$", r"\1", str(_cell(units, index)))
    if own and below and _unit_key(own) != _unit_key(below):
        raise InputError(f"{source}, row {units.number}: {heading!r} has {below!r} below it; keep one unit")
    return f"{name} [{below}]" if name and below else heading


def _unit_key(unit: Cell) -> str:
    return str(unit).lower().translate(str.maketrans("²³⁴", "234", "^"))


def _cell(row: Row, index: int) -> Cell:
    return row.cells[index] if index < len(row.cells) else ""


def _check_widths(body: list[Row], width: int, source: str) -> None:
    for row in body:
        if any(row.cells[width:]):
            raise InputError(
                f"{source}, row {row.number}: has more cells than the table has columns; head every column, "
                "and if commas mark decimals or thousands, separate the cells with semicolons"
            )


def _decimal(body: list[Row], separator: str) -> tuple[str | None, str]:
    """The decimal mark if the numbers show one, and else the marks that cannot be told from grouping."""
    shown = set()
    for cell in (cell for row in body for cell in row.cells if isinstance(cell, str)):
        digits = parts[1] if (parts := NUMBER.fullmatch(cell)) else ""
        mark = max(".,", key=digits.rfind)
        if digits.count(mark) == 1 and not re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", digits):
            shown.add(mark)
        elif re.fullmatch(r"[-+]?\d{1,3}([.,]\d{3}){2,}", digits):
            shown.add(".,".replace(mark, ""))
    if len(shown) == 1:
        return shown.pop(), ""
    return None, ".," if shown or separator == ";" else ","
