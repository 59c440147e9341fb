"""A sweep: every case of a plan, batch by batch, into a store."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import pyarrow as pa

from blast2fe.errors import InputError, SolverError, suggestion
from blast2fe.findings import Table
from blast2fe.notices import Notice, stop_if_unsafe
from blast2fe.study import batch, database, single
from blast2fe.study.job import OK, Answers, Job, distinct_warnings, wording
from blast2fe.study.keys import Key
from blast2fe.study.plan import Inputs, Plan
from blast2fe.study.store import Store
from blast2fe.study.workers import Workers

# The most cases that are taken without being asked for, by how each is worked out.
_MOST_AS_ARRAYS, _MOST_ONE_BY_ONE, _MOST_WITH_MODELS = 10_000_000, 200_000, 10_000
_MOST_REASONS = 20


def check_size(job: Job, keys: list[Key], count: int, most: int | None) -> None:
    usual = _MOST_WITH_MODELS if job.is_heavy else _MOST_ONE_BY_ONE
    most = most or (_MOST_AS_ARRAYS if batch.array_path(job, keys) else usual)
    if count > min(most, 10**12):
        raise InputError(
            f"{count:,} cases are over the limit of {min(most, 10**12):,} for this kind of study; "
            "take fewer, or raise --max-cases"
        )


def result_kinds(job: Job, plan: Plan | None) -> dict[str, str]:
    """The wanted results' kinds, from the first of a few cases that works. An unknown name is refused."""
    probe = replace(job, wanted=(), working=True, run=None)
    known: dict[str, str] = {}
    places = dict.fromkeys((0, plan.size // 2, plan.size - 1)) if plan else ()
    for inputs in ({}, *(plan.inputs(place, place + 1) for place in places if plan)):
        answers = batch.answer(probe, inputs) if inputs else batch.answer_base(probe)
        known |= {name: result.kind for name, result in answers.results.items()}
        if known.keys() >= set(job.wanted):
            return {name: known[name] for name in job.wanted}
        if known and job.is_heavy:
            break
    if not known:
        raise InputError(f"{job.origin.name}: {answers.reason[0]}")
    unknown = next(name for name in job.wanted if name not in known)
    cure = suggestion(unknown, known)
    # A utilisation is the default of other commands, and no slip of the pen.
    if unknown == "utilisation" or not cure.startswith("did"):
        cure = suggestion(
            "", [n for n in known if "." not in n or n.rpartition(".")[2] in single.MEASURES][:60]
        )
    raise InputError(f"{job.origin.name}: there is no result {unknown!r} using {job.using}; {cure}")


def run_sweep(
    job: Job,
    plan: Plan,
    store: Store,
    workers: Workers,
    progress: Callable[[float], None],
    strict: bool = False,
) -> int:
    """Work out the batches that the store lacks. Returns how many cases it already had."""
    size, done, kept = batch.batch_size(job, plan.keys), 0, 0

    def tasks() -> Iterator[tuple[int, tuple[Job, Inputs, int]]]:
        nonlocal kept
        for index, start in enumerate(range(0, plan.size, size)):
            rows = min(size, plan.size - start)
            if store.has(index, rows) and _has_decks(job, store.read(index)):
                kept += rows
            else:
                yield index, (job, plan.inputs(start, start + size), start)

    for index, answers in workers.map(batch.answer, tasks(), job.is_heavy):
        stop_if_unsafe(answers.warnings, strict)
        table = database.as_table(plan.inputs(index * size, (index + 1) * size), answers, index * size)
        if not _has_decks(job, table):
            raise SolverError(f"{job.folder}: a worker's decks are not here; choose a folder that all share")
        store.write(index, table)
        done += len(table)
        progress((done + kept) / plan.size)
    return kept


def stored_tables(job: Job, plan: Plan, store: Store) -> Iterator[pa.Table]:
    return map(store.read, range(-(-plan.size // batch.batch_size(job, plan.keys))))


def _has_decks(job: Job, table: pa.Table) -> bool:
    folders = table["decks"].drop_null().to_pylist() if job.run and "decks" in table.schema.names else []
    return all((job.folder / folder).is_dir() for folder in folders)


@dataclass
class Tally:
    """How many cases ended in each way, and the first of each kind of failure."""

    statuses: Counter[str] = field(default_factory=Counter)
    warnings: list[Notice] = field(default_factory=list)
    reasons: dict[tuple[str, str], list[Any]] = field(default_factory=dict)
    warned: Counter[str] = field(default_factory=Counter)
    uncounted: set[str] = field(default_factory=set)

    def counting(self, tables: Iterable[pa.Table]) -> Iterator[pa.Table]:
        """The same tables, each counted as it goes by."""
        for table in tables:
            warnings = database.notices_of(table)
            warned = Counter(json.loads(table.schema.metadata.get(b"warned", b"{}")))
            self.add(Answers(table["status"].to_numpy(), table["reason"].to_numpy(), {}, warnings, warned))
            yield table

    def add(self, answers: Answers) -> None:
        before = self.statuses.total()
        self.statuses.update(answers.status.tolist())
        self.warnings = distinct_warnings([*self.warnings, *answers.warnings])
        self.warned.update(answers.warned)
        self.uncounted |= set(map(wording, answers.warnings)) - answers.warned.keys()
        for row in (~answers.ok).nonzero()[0]:
            status, reason = answers.status[row], answers.reason[row]
            kind = (status, wording(reason))
            if kind not in self.reasons and len(self.reasons) >= _MOST_REASONS:
                kind, reason = (status, ""), f"other reasons, such as: {reason}"
            self.reasons.setdefault(kind, [status, 0, before + int(row) + 1, reason])[1] += 1

    @property
    def unresolved(self) -> int:
        return self.statuses.total() - self.statuses[OK]

    def tables(self, what: str) -> list[Table]:
        columns = [(name, "text") for name in ("status", what, "first", "its reason")]
        return [Table(f"{what.title()} with no result", columns, list(self.reasons.values()))] * bool(
            self.reasons
        )

    def data(self) -> dict[str, Any]:
        reasons = [
            dict(zip(("status", "count", "first", "reason"), row, strict=True))
            for row in self.reasons.values()
        ]
        warned = [{"warning": str(w), "count": self._count(w)} for w in self.warnings]
        return {"statuses": dict(self.statuses), "reasons": reasons, "warned": warned}

    def notices(self, what: str) -> list[Notice]:
        def share(count: int | None) -> str:
            return f"{count:,} of {self.statuses.total():,}" if count else "one or more"

        return [warning.about(f"In {share(self._count(warning))} {what}") for warning in self.warnings]

    def _count(self, warning: str) -> int | None:
        kind = wording(warning)
        return None if kind in self.uncounted else self.warned[kind]
