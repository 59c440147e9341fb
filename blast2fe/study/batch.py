"""A batch of cases, answered as arrays where that is possible and one by one otherwise."""

from contextlib import suppress
from pathlib import Path

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.charts import off_chart_as_nan
from blast2fe.errors import InputError, RangeError, SolverError
from blast2fe.study import single, vectorised, vectorised_member
from blast2fe.study.job import FAILED, INVALID, OUT_OF_RANGE, Answers, Job, Result, cases_warned
from blast2fe.study.keys import Key
from blast2fe.study.plan import LABEL, Inputs
from blast2fe.version import __version__

CASES = "cases"


def array_path(job: Job, keys: list[Key]) -> vectorised.ArrayPath | None:
    names = {key.name for key in keys}
    if job.is_heavy or any(key.kind == "text" for key in keys) or not keys:
        return None
    if vectorised.suits_building(job, names):
        return vectorised.building_loads
    return vectorised_member.member_response if vectorised_member.suits_member(job, names) else None


def batch_size(job: Job, keys: list[Key]) -> int:
    """The number of cases in a batch.

    It never depends on the workers, so that the same study has the same batches anywhere.
    """
    return 10_000 if array_path(job, keys) else 1 if job.is_heavy else 20


def case_folder(number: int) -> Path:
    return Path(CASES) / f"{number:06d}"


def answer(job: Job, inputs: Inputs, first: int = 0) -> Answers:
    """The results of each case, or the reason that it has none. `first` cases come before these."""
    if job.version != __version__:
        raise SolverError(f"a worker has blast2fe {__version__}; install {job.version} on every worker")
    answers = Answers.blank(len(next(iter(inputs.values()))))
    inputs = {key: values for key, values in inputs.items() if key != LABEL}
    left = np.ones(len(answers.status), bool)
    if path := array_path(job, list(inputs)):
        # If the arrays as a whole are refused, each case will find its own reason.
        with suppress(InputError):
            left[_as_arrays(job, path, inputs, answers)] = False
    for row in np.flatnonzero(left).tolist():
        _alone(job, inputs, row, first + row + 1, answers)
    return answers


def answer_base(job: Job) -> Answers:
    """The results of the case as it stands, with nothing varied."""
    answers = Answers.blank(1)
    _alone(job, {}, 0, 0, answers)
    return answers


def _as_arrays(job: Job, path: vectorised.ArrayPath, inputs: Inputs, answers: Answers) -> Ints:
    rows = np.flatnonzero(vectorised.valid_rows(job, inputs))
    while len(rows):
        case = job.case(inputs, rows[0])
        with off_chart_as_nan():
            results, warnings = path(job, case, {key.name: values[rows] for key, values in inputs.items()})
        sound = np.ones(len(rows), bool)
        for value, kind in results.values():
            sound &= kind == "text" or np.isfinite(value)
        if sound.all():
            answers.fill(rows, single.kept(job, results), warnings)
            answers.warned.update(cases_warned(warnings, len(rows)))
            break
        # Again without the cases that are out of range, so that they add no warnings.
        rows = rows[sound]
    return rows


def _alone(job: Job, inputs: Inputs, row: int, number: int, answers: Answers) -> None:
    try:
        case = job.case(inputs, row)
        results, warnings = single.results_of(job, case)
        if job.run:
            with single.meshing():
                warnings = [*warnings, *job.run(case, job.folder / case_folder(number)).warnings]
            results["decks"] = Result(case_folder(number).as_posix(), "text")
    except (MemoryError, OSError):
        raise
    except Exception as error:
        if isinstance(error.__cause__, OSError):
            raise  # a full disk is not this case's fault, and resuming must try it again
        answers.status[row], answers.reason[row] = _failure(error, job.origin.name)
    else:
        answers.fill(row, results, warnings)
        answers.warned.update(cases_warned(warnings, 1))


def _failure(error: Exception, file: str) -> tuple[str, str]:
    reason = " ".join(str(error).removeprefix(f"{file}: ").split())
    if isinstance(error, InputError):
        return OUT_OF_RANGE if isinstance(error, RangeError) else INVALID, reason
    return FAILED, reason if isinstance(error, SolverError) else f"{type(error).__name__}: {reason}"
