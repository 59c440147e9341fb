"""The gauges' readings as JSON, a table and CSV."""

from collections.abc import Sequence

import numpy as np

from blast2fe.findings import Table
from blast2fe.spreadsheet.write import csv_bytes
from blast2fe.workflow.apply.gauges import GaugeReading
from blast2fe.workflow.apply.result import ApplyResult, GaugeRecord

_COLUMNS = {
    "peak": "pressure",
    "impulse": "impulse",
    "arrival": "time",
    "negative_peak": "pressure",
    "negative_impulse": "impulse",
    "reads": "text",
}


def add_gauges(result: ApplyResult, readings: Sequence[GaugeReading], native: bool) -> Table:
    """Put the readings in the result's JSON and tables, and return their table."""
    records = result.data["gauges"] = {reading.name: _record(reading) for reading in readings}
    table = Table(
        "Gauges" + ", of blast2fe's loads and not the solver's own" * native,
        [("gauge", "text"), *((name.replace("_", " "), kind) for name, kind in _COLUMNS.items())],
        [[name, *map(record.get, _COLUMNS)] for name, record in records.items()],
    )
    result.tables.insert(0, table)
    return table


def _record(reading: GaugeReading) -> GaugeRecord:
    curve = reading.curve
    return {
        "time": curve.time.tolist(),
        "pressure": (curve.pressure + 0.0).tolist(),
        "peak": curve.peak + 0.0,
        "impulse": curve.impulse,
        "arrival": curve.arrival if curve.pressure.any() else None,
        "negative_peak": curve.negative_peak,
        "negative_impulse": curve.negative_impulse,
        "at": reading.at.tolist(),
        "place": reading.place,
        "reads": reading.reads,
        "element": reading.element,
        "distance": reading.distance,
        "facing": None if reading.facing is None else reading.facing.tolist(),
    }


def gauge_csv(readings: Sequence[GaugeReading]) -> bytes:
    """A column for each gauge, at the points of all their curves. A shock takes two rows at one time."""
    times = np.unique(np.concatenate([reading.curve.time for reading in readings]))
    before = np.array([times, *(reading.curve.before(times) for reading in readings)]).T
    after = np.array([times, *(reading.curve.at(times) for reading in readings)]).T
    kept = np.column_stack([(before != after).any(axis=1), np.ones(len(times), bool)])
    rows = np.stack([before, after], axis=1)[kept]
    return csv_bytes(["time [s]", *(f"{reading.name} [Pa]" for reading in readings)], rows.tolist())
