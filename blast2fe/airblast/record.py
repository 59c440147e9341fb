"""A measured pressure record, from a user's table."""

from pathlib import Path

import numpy as np

from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.spreadsheet import read_sheet


def read_record(path: Path) -> tuple[Curve, list[Notice]]:
    """The record from time zero, and any notices about it."""
    sheet = read_sheet(path, expected=["time", "pressure"])
    times = sheet.column("time", "t", kind="time")
    time = times.values("time")
    pressure = sheet.column("pressure", "overpressure", "p", kind="pressure").values("pressure")
    if len(time) < 2:
        raise InputError(f"{path}: a record needs two rows or more")
    if len(backwards := np.flatnonzero(np.diff(time) < 0)):
        raise InputError(f"{times.where(int(backwards[0]) + 1)}: the time falls; sort the rows")
    if time[-1] == time[0]:
        raise InputError(f"{path}: all rows have the same time; check the time column")
    warnings = list(sheet.warnings)
    if time[0] < 0:
        warnings.append(
            Notice(
                "record-shifted",
                f"{path.name} starts {-time[0] * 1e3:.4g} ms before its zero, and is shifted by that.",
            )
        )
    if abs(pressure[-1]) > 0.05 * np.abs(pressure).max():
        warnings.append(
            Notice(
                "record-cut",
                f"{path.name} ends at {pressure[-1] / 1e3:.4g} kPa and is cut to zero there; check that "
                "it is whole, and that it holds overpressure and not absolute pressure.",
            )
        )
    # A blast wave pushes first, and harder than it then pulls.
    first = pressure[np.argmax(np.abs(pressure) >= 0.25 * np.abs(pressure).max())]
    if first < 0 and -pressure.min() > pressure.max():
        text = (
            f"{path.name} first falls to {pressure.min() / 1e3:.4g} kPa, and never rises above "
            f"{pressure.max() / 1e3:.4g} kPa, so its sign looks inverted."
        )
        warnings.append(Notice("record-inverted", text))
    return Curve(time - min(time[0], 0.0), pressure), warnings
