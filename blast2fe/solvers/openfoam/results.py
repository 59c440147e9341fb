"""Reads the gauges of an OpenFOAM run from its probe files."""

import json
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.solvers.flow_results import FlowSolution
from blast2fe.solvers.openfoam import OpenFoam
from blast2fe.solvers.openfoam.deck import GAUGES_FILE
from blast2fe.text import read_text

PROBES = OpenFoam.gauge_file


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
