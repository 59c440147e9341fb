"""A case's limit state: its random inputs, and the margin by which each sample's result meets the limit."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.read import naming_case_file
from blast2fe.case.schema import Case
from blast2fe.case.sections.reliability import ReliabilitySection
from blast2fe.errors import InputError
from blast2fe.study import batch
from blast2fe.study.distributions import Random, random_input
from blast2fe.study.job import FAILED, Answers, Job, choose_use
from blast2fe.study.keys import Key, find_key, own_value
from blast2fe.study.plan import Inputs, Plan, check_distinct
from blast2fe.study.single import require_solver
from blast2fe.study.sweep import Tally, result_kinds
from blast2fe.study.workers import Workers
from blast2fe.units import KINDS, parse_quantity

LIMIT = "limit"
# The results that fail above 1 unless a limit is given.
_RATIOS = (
    "utilisation",
    "bending_utilisation",
    "shear_utilisation",
    "direct_shear_utilisation",
    "comfort_ratio",
)


@dataclass(frozen=True)
class LimitState:
    """A case's random inputs, the result that is judged, and its limit."""

    job: Job
    result: Key
    variables: list[Random]
    limit: float
    held: dict[Key, object] = field(default_factory=dict)

    def inputs(self, u: Floats) -> tuple[Inputs, Floats]:
        """Each sample's keys and its limit."""
        inputs = {
            variable.key: variable.at(column) for variable, column in zip(self.variables, u.T, strict=True)
        }
        inputs |= {
            key: np.full(len(u), x, object if key.kind == "text" else float) for key, x in self.held.items()
        }
        return inputs, inputs.pop(Key(LIMIT, self.result.kind), np.full(len(u), self.limit))

    def holding(self, key: Key, value: object) -> "LimitState":
        others = [variable for variable in self.variables if variable.key.name != key.name]
        return replace(self, variables=others, held={key: value})

    def key(self, name: str) -> Key:
        return (
            Key(LIMIT, self.result.kind) if name.strip().lower() == LIMIT else find_key(self.job.base, name)
        )


def limit_state(case: Case) -> LimitState:
    """The case's limit state. Any fault in [reliability] is raised here, before sampling."""
    study = case.reliability
    with naming_case_file(case.origin):
        if not study:
            raise InputError("has no [reliability]; add one (see `blast2fe init reliability-wall`)")
        external = study.is_external
        job = (
            Job(case.origin, "loads")
            if external
            else Job(case.origin, choose_use(case, study.using), (study.result,), either_way=True)
        )
        require_solver(job.using)
        result = Key(study.result, _kind_by_unit(study) if external else result_kind(job))
        state = LimitState(job, result, [], np.nan)
        try:
            return _with_variables(state, study)
        except InputError as error:
            raise InputError(f"reliability: {error}") from None


def result_kind(job: Job, plan: Plan | None = None) -> str:
    ((name, kind),) = result_kinds(job, plan).items()
    if kind == "text":
        raise InputError(f"the result {name!r} is a word; choose a number, such as utilisation")
    return kind


def limit_value(result: Key, text: str | None) -> float | None:
    if text is None:
        return 1.0 if result.name in _RATIOS else None
    return Key(LIMIT, result.kind).parse(text)


def _with_variables(state: LimitState, study: ReliabilitySection) -> LimitState:
    limit, keys = limit_value(state.result, study.limit), [state.key(v.key) for v in study.variables]
    check_distinct([key.name for key in keys])
    if limit is None and LIMIT not in (key.name for key in keys):
        raise InputError(f"limit is missing; give the {study.result} that must not be exceeded")
    owns = (limit if key.name == LIMIT else own_value(state.job.base, key) for key in keys)
    variables = list(map(random_input, study.variables, keys, owns))
    return replace(state, variables=variables, limit=np.nan if limit is None else limit)


def _kind_by_unit(study: ReliabilitySection) -> str:
    """The kind of quantity that a result from the user's own solver is, told by its limit's unit."""
    random = (v.mean or v.characteristic or v.low for v in study.variables if v.key.strip().lower() == LIMIT)
    text = study.limit or next(random, None) or "1"
    for kind in ("ratio", "displacement", "pressure", *KINDS):
        with suppress(InputError):
            parse_quantity(text, kind)
            return kind
    raise InputError(f'reliability.limit: {text!r} is not a number with a known unit; write it like "45 mm"')


@dataclass
class Sample:
    """Samples of the standard normal variables, with their results and margins."""

    u: Floats
    answers: Answers
    margin: Floats


@dataclass
class Evaluator:
    """The margin as a function for `sampling`. It keeps the first sample, and counts every one."""

    state: LimitState
    workers: Workers
    unresolved: str = "unknown"
    on_samples: Callable[[int], None] = lambda count: None
    tally: Tally = field(default_factory=Tally)
    first: Sample | None = None

    def __call__(self, u: Floats) -> Floats:
        job, (inputs, _) = self.state.job, self.state.inputs(u)
        if not inputs:
            return self.margin(u, Answers.joined([batch.answer_base(job)] * len(u)))
        size, parts = batch.batch_size(job, list(inputs)), {}
        tasks = (
            (start, (job, {key: values[start : start + size] for key, values in inputs.items()}))
            for start in range(0, len(u), size)
        )
        for start, answers in self.workers.map(batch.answer, tasks, job.is_heavy):
            parts[start] = answers
            self.on_samples(len(answers.status))
        return self.margin(u, Answers.joined([parts.pop(start) for start in sorted(parts)]))

    def margin(self, u: Floats, answers: Answers) -> Floats:
        effect = answers.numbers(self.state.result.name)
        absent = answers.ok & ~np.isfinite(effect)
        answers.status[absent], answers.reason[absent] = FAILED, f"it gives no {self.state.result.name}"
        self.tally.add(answers)
        stand_in = {"unknown": np.nan, "failed": -np.inf, "safe": np.inf}[self.unresolved]
        margin = np.where(answers.ok, self.state.inputs(u)[1] - effect, stand_in)
        self.first = self.first or Sample(u, answers, margin)
        return margin
