"""Finds and reads gauge histories, in a solver's own files or in a table."""

import re
from pathlib import Path

import numpy as np

from blast2fe.airblast.shock import AMBIENT_PRESSURE
from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.solvers.flow_results import FlowSolution
from blast2fe.solvers.table import SOLVERS
from blast2fe.spreadsheet import read_sheet, write_csv

SAVED = "gauges.csv"
_TABLES = (".csv", ".tsv", ".xlsx")


def read_flows(path: Path) -> dict[Path, FlowSolution]:
    """Every solution in a file or under a folder, by where it was found."""
    readers = sorted((each for each in SOLVERS if "gauges" in each.abilities), key=lambda s: s.gauge_file)
    if path.is_file():
        own = next((each for each in readers if path.name.startswith(each.gauge_file)), None)
        return {path: own.read_gauges(path) if own else read_table(path)}
    if not path.is_dir():
        raise InputError(f"{path}: does not exist; give a folder or a file of gauge histories")
    found = {file.parent: read_table(file) for file in sorted(path.rglob(SAVED))}
    for each in readers:
        depth = each.gauge_file.count("/")
        found |= {file.parents[depth]: each.read_gauges(file) for file in sorted(path.rglob(each.gauge_file))}
    if found:
        return found
    if tables := sorted(file for file in path.iterdir() if file.suffix.lower() in _TABLES):
        return {path: _joined(tables)}
    for each in readers:
        each.explain_missing_gauges(path)
    raise InputError(
        f"{path}: holds no gauge histories ({', '.join(each.gauge_file for each in readers)} or CSV); run "
        "`blast2fe verify` on it, or the solver in its own folder"
    )


def save(flow: FlowSolution, folder: Path) -> None:
    """One table of histories that share their times."""
    time = np.unique(np.concatenate([curve.time for curve in flow.curves.values()]))
    # A record that stops above zero is closed by a jump, whose top is the value to keep.
    columns = [curve.before(time) for curve in flow.curves.values()]
    headings = ["time [s]", *(f"{name} [Pa]" for name in flow.curves)]
    write_csv(folder / SAVED, headings, np.column_stack([time.round(9), *np.round(columns, 3)]).tolist())


def read_table(path: Path) -> FlowSolution:
    """A column of times, and one of pressures for each gauge. A column "pressure" takes the file's name."""
    sheet = read_sheet(path, expected=["time"])
    clock = sheet.column("time", "t", kind="time")
    time, flow = clock.values("time"), FlowSolution({}, list(sheet.warnings))
    if len(falls := np.flatnonzero(np.diff(time) < 0)):
        raise InputError(f"{clock.where(falls[0] + 1)}: the time falls; sort the rows")
    for column in (column for column in sheet.columns if column.name != clock.name):
        name = path.stem if column.name.lower() in ("p", "pressure", "overpressure") else column.name
        pressure = column.values("pressure")
        if _is_absolute(pressure):
            flow.warnings.append(
                Notice(
                    "gauge-absolute", f"{path} starts at one atmosphere, and is taken as absolute pressure."
                )
            )
            pressure = pressure - pressure[0]
        flow.add(re.sub(r"\W+", "_", name.strip().lower()), time, pressure, path)
    if not flow.curves:
        raise InputError(f'{path}: has no gauge; add a column such as "front [kPa]"')
    flow.warnings = list(dict.fromkeys(flow.warnings))
    return flow


def _is_absolute(pressure: Floats) -> bool:
    """It starts at one atmosphere; but not as a shock of that size, which would only fall from there."""
    near = 0.03 * AMBIENT_PRESSURE
    is_shock = pressure.argmax() == 0 and np.ptp(pressure) > near
    return (
        abs(pressure[0] - AMBIENT_PRESSURE) < near
        and pressure.min() > 0.1 * AMBIENT_PRESSURE
        and not is_shock
    )


def _joined(paths: list[Path]) -> FlowSolution:
    joined = FlowSolution({})
    for path in paths:
        flow = read_table(path)
        for name, curve in flow.curves.items():
            joined.add(name, curve.time, curve.pressure, path)
        joined.warnings += flow.warnings
    return joined
