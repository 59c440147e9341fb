"""Results that come back in a table, from decks that the user ran."""

import math
from pathlib import Path

import numpy as np

from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.spreadsheet import Column, read_sheet, write_csv
from blast2fe.study.job import FAILED, Answers, Result
from blast2fe.study.keys import Key
from blast2fe.study.plan import Inputs
from blast2fe.units import KINDS

TEMPLATE = "results-template.csv"
# A spreadsheet may save no more digits than it shows.
_SAME_INPUT = 1e-3


def write_template(folder: Path, inputs: Inputs, result: Key) -> None:
    """Write a table with a row for each sample: its inputs, and an empty cell for its result."""
    units = [(key.name, KINDS[key.kind].unit) for key in (*inputs, result)]
    headings = ["case", *(f"{name} [{unit}]" if unit else name for name, unit in units)]
    rows = ((number, *row, None) for number, row in enumerate(zip(*inputs.values(), strict=True), 1))
    write_csv(folder / TEMPLATE, headings, rows)


def read_results(path: Path, inputs: Inputs, result: Key, count: int) -> tuple[Answers, list[Notice]]:
    """The samples' results from a table, and its notices. A missing row or empty cell gives none."""
    sheet = read_sheet(path, ["case", result.name])
    rows = _rows(sheet.column("case", "sample"), count)
    warnings, checked = list(sheet.warnings), False
    for key, values in inputs.items():
        if column := sheet.find(key.name, kind=key.kind):
            differs = np.abs(column.values(key.kind) - values[rows]) > _SAME_INPUT * np.abs(values).max()
            if differs.any():
                raise InputError(
                    f"{column.where(int(differs.argmax()))}: is not this study's sample; use the case, "
                    "seed and number of samples that the decks were written with"
                )
            checked = True
    if not checked:
        warnings.append(
            Notice(
                "results-unmatched",
                f"{path} has none of the inputs, so nothing shows that it belongs to these samples.",
            )
        )
    answers, effect = Answers.blank(count), np.full(count, math.nan)
    effect[rows] = sheet.column(result.name, kind=result.kind).values(result.kind, blank=math.nan)
    if np.isnan(effect).all():
        raise InputError(f"{path}: the column {result.name!r} is empty; fill in each deck's result")
    if np.nanmax(effect) <= 0:
        warnings.append(
            Notice(
                "signed-results",
                f"No {result.name} in {path} is above zero; a magnitude is needed, so check the sign.",
            )
        )
    elif negative := int((effect < 0).sum()):
        warnings.append(
            Notice(
                "signed-results",
                f"In {path}, {result.name} is below zero in {negative} of {count} samples, which cannot "
                "exceed a positive limit however large they are; give magnitudes.",
            )
        )
    answers.status[np.isnan(effect)], answers.reason[np.isnan(effect)] = FAILED, "the table has no result"
    answers.results[result.name] = Result(effect, result.kind)
    return answers, warnings


def _rows(column: Column, count: int) -> list[int]:
    rows: dict[int, None] = {}
    for index, number in enumerate(column.values("ratio")):
        if number != int(number) or not 1 <= number <= count:
            raise InputError(f"{column.where(index)}: should be a case from 1 to {count}; correct it")
        if int(number) - 1 in rows:
            raise InputError(f"{column.where(index)}: case {number:.0f} is given twice; keep one row")
        rows[int(number) - 1] = None
    return list(rows)
