"""The load database: one row a case, in SI, as Parquet and as CSV."""

import codecs
import json
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet as pq

from blast2fe.errors import InputError
from blast2fe.notices import Notice, as_notice
from blast2fe.spreadsheet import safe_cell
from blast2fe.study.job import NOTICE_LEVEL, NOTICES, Answers
from blast2fe.study.plan import Inputs
from blast2fe.units import KINDS
from blast2fe.version import __version__

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
_ROW_GROUP = 10_000


def as_table(inputs: Inputs, answers: Answers, first: int = 0) -> pa.Table:
    """A batch's rows of the database. Cases count from 1, and `first` of them come before these."""
    columns: dict[str, tuple[Any, str]] = {"case": (first + 1 + np.arange(len(answers.status)), "count")}
    columns |= {key.name: (values, key.kind) for key, values in inputs.items()}
    columns |= {"status": (answers.status, "text"), "reason": (answers.reason, "text")}
    columns |= {name: result for name, result in answers.results.items() if name not in columns}
    columns |= answers.notice_columns()
    fields = [_field(name, kind) for name, (_, kind) in columns.items()]
    arrays = [
        pa.array(v, field.type, from_pandas=True)
        for (v, _), field in zip(columns.values(), fields, strict=True)
    ]
    about = {
        "notices": json.dumps([notice.to_dict() for notice in answers.warnings]),
        "warned": json.dumps(answers.warned),
    }
    return pa.table(arrays, pa.schema(fields, about))


def notices_of(table: pa.Table) -> list[Notice]:
    """One notice of each wording that a batch drew."""
    return list(map(as_notice, json.loads(table.schema.metadata[b"notices"])))


def kind_of(field: pa.Field) -> str:
    return str(field.metadata[b"kind"].decode())


def write_database(stem: Path, tables: Callable[[], Iterable[pa.Table]], about: dict[str, Any]) -> None:
    """Write stem.parquet and stem.csv, reading the tables twice and holding only a few at once."""
    fields: dict[str, pa.Field] = {}
    is_ascii = True
    for table in tables():
        fields |= {field.name: field for field in table.schema if field.name not in fields}
        words = (column for column in table.columns if column.type == pa.string())
        is_ascii &= all(pc.all(pc.string_is_ascii(column)).as_py() is not False for column in words)
    # The notices close each row, whichever batch first had a result.
    fields |= {name: fields.pop(name) for name in (NOTICE_LEVEL, NOTICES) if name in fields}
    units = {name: field.metadata[b"unit"].decode() for name, field in fields.items()}
    about = {"format": FORMAT, "blast2fe": __version__, "units": units, **about}
    schema = pa.schema(fields.values(), {"blast2fe": json.dumps(about, default=str)})
    with (
        pq.ParquetWriter(stem.with_suffix(".parquet"), schema) as parquet,
        stem.with_suffix(".csv").open("wb") as csv,
    ):
        # Excel needs the mark to show letters beyond ASCII.
        csv.write(b"" if is_ascii else codecs.BOM_UTF8)
        for index, table in enumerate(_grouped(tables(), schema)):
            parquet.write_table(table)
            pyarrow.csv.write_csv(_for_csv(table), csv, pyarrow.csv.WriteOptions(include_header=not index))


def read_database(path: Path) -> "pd.DataFrame":
    """The database, indexed by case. `attrs` has the format, the units and the case's keys as typed."""
    try:
        table = pq.read_table(path)
        about = json.loads(table.schema.metadata[b"blast2fe"])
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(f"{path}: is not a blast2fe database; give the folder of a finished sweep") from None
    if about.get("format") != FORMAT:
        raise InputError(f"{path}: has format {about.get('format')!r}; upgrade blast2fe to read it")
    frame = table.to_pandas().set_index("case")
    frame.attrs = about
    return frame


def _field(name: str, kind: str) -> pa.Field:
    form = {"text": pa.string(), "count": pa.int64()}.get(kind, pa.float64())
    return pa.field(name, form, metadata={"kind": kind, "unit": KINDS[kind].unit if kind in KINDS else ""})


def _grouped(tables: Iterable[pa.Table], schema: pa.Schema) -> Iterator[pa.Table]:
    """Tables with every column, and long enough to be row groups."""
    held: list[pa.Table] = []
    for table in tables:
        columns = [
            table[field.name].cast(field.type)
            if field.name in table.schema.names
            else pa.nulls(len(table), field.type)
            for field in schema
        ]
        held.append(pa.table(columns, schema))
        if len(held) >= 200 or sum(map(len, held)) >= _ROW_GROUP:
            yield pa.concat_tables(held)
            held = []
    if held:
        yield pa.concat_tables(held)


def _for_csv(table: pa.Table) -> pa.Table:
    columns = {}
    for field, column in zip(table.schema, table.columns, strict=True):
        if field.type == pa.string():
            coded = column.combine_chunks().dictionary_encode()
            column = pa.array(map(safe_cell, coded.dictionary.to_pylist()), pa.string()).take(coded.indices)
        unit = field.metadata[b"unit"].decode()
        columns[safe_cell(f"{field.name} [{unit}]" if unit else field.name)] = column
    return pa.table(columns | {"format": np.full(len(table), FORMAT)})
