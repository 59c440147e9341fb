"""Reads gauge histories: OpenFOAM's probes, LS-DYNA's ASCII tracer file, or a table."""

import json
import re
from pathlib import Path

import numpy as np

from blast2fe.airblast.shock import AMBIENT_PRESSURE
from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.solvers.flow_results import FlowSolution
from blast2fe.solvers.lsdyna.tracers import read_tracers
from blast2fe.solvers.openfoam.deck import GAUGES_FILE
from blast2fe.spreadsheet import read_sheet, write_csv
from blast2fe.text import read_text

SAVED = "gauges.csv"
TRACERS = "trhist"
PROBES = "postProcessing/gauges"
_TABLES = (".csv", ".tsv", ".xlsx")


def read_flows(path: Path) -> dict[Path, FlowSolution]:
    """Every solution in a file or under a folder, by where it was found."""
    if path.is_file():
        return {path: read_tracers(path) if path.name.startswith(TRACERS) else read_table(path)}
    if not path.is_dir():
        raise InputError(f"{path}: does not exist; give a folder or a file of gauge histories")
    found = {file.parent: read_table(file) for file in sorted(path.rglob(SAVED))}
    found |= {probes.parents[1]: read_probes(probes.parents[1]) for probes in sorted(path.rglob(PROBES))}
    found |= {file.parent: read_tracers(file) for file in sorted(path.rglob(TRACERS))}
    if found:
        return found
    if tables := sorted(file for file in path.iterdir() if file.suffix.lower() in _TABLES):
        return {path: _joined(tables)}
    if binary := next(path.rglob("binout*"), None):
        raise InputError(
            f"{binary.parent}: has binout but no {TRACERS}, as after a run of MPP LS-DYNA; "
            "convert it there with `l2a binout*`"
        )
    raise InputError(
        f"{path}: holds no gauge histories ({PROBES}, {TRACERS} or CSV); run `blast2fe verify` on it, or the "
        "solver in its own folder"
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


def read_probes(case: Path) -> FlowSolution:
    """The probes of an OpenFOAM case that blast2fe wrote, across any restarts."""
    try:
        record = json.loads(read_text(case / GAUGES_FILE)[0])
        start, ambient = float(record["start_time"]), float(record["ambient_pressure"])
        weights = {name: np.array(pairs, float).reshape(-1, 2) for name, pairs in record["gauges"].items()}
        count = 1 + int(max(pairs[:, 0].max() for pairs in weights.values()))
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            f"{case / GAUGES_FILE}: is damaged, or names no gauge; write the case again"
        ) from None
    runs = [table for path in sorted((case / PROBES).glob("*/p")) if len(table := _probe_rows(path, count))]
    if not runs:
        raise InputError(f"{case / PROBES}: holds no pressures yet; run the case")
    table = np.r_[0.0, np.full(count, ambient)][None]
    for later in sorted(runs, key=lambda run: run[0, 0]):
        table = np.vstack([table[table[:, 0] < later[0, 0]], later])
    flow = FlowSolution({})
    for name, pairs in weights.items():
        pressure = (table[:, 1 + pairs[:, 0].astype(int)] - ambient) @ pairs[:, 1]
        flow.add(name, table[:, 0] + start, pressure, case / PROBES)
    return flow


def _probe_rows(path: Path, count: int) -> Floats:
    # The last line is whole only if a newline ends it.
    lines = [
        line for line in read_text(path, limit=2**31)[0].split("\n")[:-1] if line.strip(" ")[:1] not in "#"
    ]
    try:
        table = np.loadtxt(lines, ndmin=2) if lines else np.empty((0, count + 1))
    except ValueError as error:
        raise InputError(f"{path}: is not a table of probes ({error}); run the case again") from None
    if table.shape[1] <= count or not (abs(table) < 1e30).all():
        raise InputError(
            f"{path}: lacks some of the {count} probes of {GAUGES_FILE}; run the case as written"
        )
    return table[:, : count + 1]


def _joined(paths: list[Path]) -> FlowSolution:
    joined = FlowSolution({})
    for path in paths:
        flow = read_table(path)
        for name, curve in flow.curves.items():
            joined.add(name, curve.time, curve.pressure, path)
        joined.warnings += flow.warnings
    return joined
