"""A sweep's finished batches on disk, from which a killed sweep resumes."""

import hashlib
import json
import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from blast2fe.case.fields import Section
from blast2fe.errors import InputError, UnsafeError
from blast2fe.files import MANIFEST, digest as file_digest, read_manifest
from blast2fe.study.batch import CASES
from blast2fe.study.job import NOTICES, Job
from blast2fe.study.plan import Plan

FORMAT = 1
CONTENT = "sweep"
_BATCHES, _IDENTITY, _LOCK, _UNFINISHED = "batches", "sweep.json", "lock", ".part"
_OUTPUTS = (CASES, "database.csv", "database.parquet", "report.html")


class Store:
    """The folder of finished batches. Each file appears by a rename, so it is complete or absent."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder / _BATCHES

    def has(self, index: int, rows: int) -> bool:
        try:
            table = self.read(index)
        except (OSError, ValueError):
            return False
        # A batch without notices is the first release's, whose results have since been corrected.
        return len(table) == rows and NOTICES in table.schema.names

    def read(self, index: int) -> pa.Table:
        with pq.ParquetFile(self._path(index), page_checksum_verification=True) as file:
            return file.read(use_threads=False)

    def write(self, index: int, table: pa.Table) -> None:
        buffer = pa.BufferOutputStream()
        words = [field.name for field in table.schema if field.type == pa.string()]
        pq.write_table(table, buffer, use_dictionary=words, write_page_checksum=True)
        _write_atomically(self._path(index), buffer.getvalue())

    def _path(self, index: int) -> Path:
        return self.folder / f"{index:07d}.parquet"


@contextmanager
def opened(folder: Path, identity: dict[str, str]) -> Iterator[Store]:
    """The store of a new sweep, or of an earlier one with the same inputs. One sweep has it at a time."""
    store = Store(folder)
    try:
        _check_free(folder)
        store.folder.mkdir(parents=True, exist_ok=True)
        with _locked(folder):
            _claim(folder, identity)
            for place in (folder, folder / CASES):
                for scratch in place.glob(".blast2fe-" + "[0-9a-f]" * 12):
                    shutil.rmtree(scratch, ignore_errors=True)
            yield store
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error}); choose another place") from error


@contextmanager
def undone_if_unsafe(folder: Path) -> Iterator[None]:
    """When --strict stops a sweep, take away the batches, decks and folders that this run added."""
    places = (folder / _BATCHES, folder / CASES)

    def held() -> set[Path]:
        return {path for place in places for path in place.glob("*")}

    before = held()
    absent = [path for path in (*places, folder, *folder.absolute().parents) if not os.path.lexists(path)]
    try:
        yield
    except UnsafeError:
        for path in held() - before:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        for path in absent:
            with suppress(OSError):
                path.rmdir()
        raise


def identity_of(job: Job, plan: Plan, batch: int, templates: Path | None = None) -> dict[str, str]:
    """A checksum of each thing that the results depend on, under the words that an error uses for it."""
    table = {name: part for name, part in job.origin.table.items() if name.lower() != "reliability"}
    keys = {k: v for k, v in job.base.inputs().items() if k.partition(".")[0] in table}
    keys = {key: value for key, value in keys.items() if key != "export.display"}
    values = [
        part
        for axis in plan.axes
        for key, column in axis.items()
        for part in (len(axis), key.name, column.tolist() if key.kind == "text" else column.tobytes())
    ]
    words = (word for axis in plan.axes for key in axis if key.kind == "text" for word in axis[key])
    named = [*_paths(job.base), *(job.origin.folder / word for word in dict.fromkeys(words))]
    named += sorted(templates.rglob("*")) if templates else []
    return {
        "version of blast2fe": job.version,
        "case": _digest(keys),
        "set of varied values": _digest(*values),
        "table or template that the case reads": _digest(*map(file_digest, filter(os.path.isfile, named))),
        "choice of results or decks": _digest(job.using, job.wanted, job.working, bool(job.run), batch),
    }


def _check_free(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file; choose a folder for the output")
    if (folder / MANIFEST).exists() and (content := read_manifest(folder).get("content")) != CONTENT:
        raise InputError(f"{folder}: holds a blast2fe {content}; choose another folder")
    if not (folder / _BATCHES / _IDENTITY).exists():
        ours = (_LOCK, f"{_LOCK}-journal", _IDENTITY + _UNFINISHED)
        batches = [path for path in (folder / _BATCHES).glob("*") if path.name not in ours]
        for path in (*batches, *(folder / name for name in _OUTPUTS)):
            if os.path.lexists(path):
                raise InputError(f"{path}: is not from this sweep; move it away or choose another folder")


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    # SQLite's lock works on every platform, and dies with the process that holds it.
    try:
        lock = sqlite3.connect(folder / _BATCHES / _LOCK, timeout=0)
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if error.sqlite_errorname == "SQLITE_BUSY":
            raise InputError(f"{folder}: another sweep is writing here; wait for it, or stop it") from None
        # Some cluster file systems have no locks. Batches are still written whole.
        lock = sqlite3.connect(":memory:")
    with closing(lock):
        yield


def _claim(folder: Path, identity: dict[str, str]) -> None:
    path = folder / _BATCHES / _IDENTITY
    if not path.exists():
        return _write_atomically(path, json.dumps({"format": FORMAT, **identity}, indent=1).encode())
    try:
        earlier = dict(json.loads(path.read_bytes()))
    except (ValueError, TypeError):
        raise InputError(f"{path}: is damaged; choose another folder") from None
    for what, digest in {"format": FORMAT, **identity}.items():
        if earlier.get(what) != digest:
            raise InputError(
                f"{folder}: holds a sweep with a different {what}, and results are never mixed; "
                "choose another folder"
            )


def _write_atomically(path: Path, content: Any) -> None:
    unfinished = path.with_name(path.name + _UNFINISHED)
    with unfinished.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    unfinished.replace(path)


def _paths(value: Any) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, Section | list):
        for item in dict(value).values() if isinstance(value, Section) else value:
            yield from _paths(item)


def _digest(*parts: Any) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(
            part if isinstance(part, bytes) else json.dumps(part, sort_keys=True, default=str).encode()
        )
        digest.update(b"\0")
    return digest.hexdigest()
