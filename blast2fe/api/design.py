"""`design`: the least stand-off, thickness or other size that meets a response limit."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike

import numpy as np

from blast2fe.api.cases import reported
from blast2fe.api.results import DesignResult
from blast2fe.arrays import Floats
from blast2fe.case.read import CaseLike, Settings, naming_case_file, read_case
from blast2fe.case.schema import Case
from blast2fe.errors import InputError
from blast2fe.study.design import Search, least
from blast2fe.study.job import Job, choose_use
from blast2fe.study.keys import Key, find_key, own_value
from blast2fe.study.limit_state import limit_value, result_kind
from blast2fe.study.plan import Plan, parse_values
from blast2fe.study.single import require_solver
from blast2fe.study.workers import Workers

# By default the search reaches this factor either side of the case's own value.
_REACH = 10


def design(
    case: CaseLike,
    find: str,
    settings: Settings = (),
    *,
    between: str | Sequence[float] | None = None,
    result: str = "utilisation",
    limit: str | float | None = None,
    using: str | None = None,
    output: str | PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[str, float], None] | None = None,
    strict: bool = False,
) -> DesignResult:
    """The least stand-off, thickness or other size at which a result stays within its limit.

    The range is scanned and then bisected, and the answer is rounded up to three digits.

    Parameters
    ----------
    case : path, dict or Case
        As `read_case` takes it.
    find : str
        The key to search, such as "blast.standoff".
    settings : dict or list of str
        Keys of the case to change, as `read_case` takes them.
    between : pair of float, or str
        The range, in SI or as "5:100 m". By default from a tenth of the case's value to ten times it.
    result : str
        Any numeric result that a sweep of the case gives.
    limit : float or str
        That result's greatest allowed value, in SI or with a unit. By default 1, for a utilisation.
    using : str
        "loads", "response" or a solver that blast2fe runs. By default the response, if the case has one.
    output : path
        A folder for a report.
    jobs : int
        Worker processes. By default every core.
    scheduler : str
        The address of a Dask cluster to run on.
    progress : callable
        Called with a task's name and the fraction of it that is done.
    strict : bool
        Raise `UnsafeError` at an unsafe notice, and write nothing.

    Returns
    -------
    DesignResult

    Examples
    --------
    >>> import blast2fe
    >>> case = blast2fe.init("member-wall").files[0]
    >>> found = blast2fe.design(case, "blast.standoff", result="peak_deflection", limit=0.02, jobs=1)
    >>> 0.0195 < found.effect <= 0.02
    True
    """
    case = read_case(case, settings)
    with naming_case_file(case.origin):
        key = find_key(case, find)
        if key.kind == "text" or key.is_integer:
            raise InputError(f"{key.name}: takes no continuous number; sweep its values instead")
        ends = _ends(case, key, between)
        job = Job(case.origin, choose_use(case, using), (result,), either_way=True)
        require_solver(job.using)
        effect = Key(result, result_kind(job, Plan([{key: ends}])))
        allowed = limit_value(
            effect, limit if limit is None or isinstance(limit, str) else effect.typed(limit)
        )
        if allowed is None:
            raise InputError(f"--limit is missing; give the {result} that must not be exceeded")
        with Workers(jobs, scheduler) as workers:
            # With every result asked for, each case is checked in full, as `respond` checks it.
            search = Search(replace(job, wanted=(), working=True), key, effect, allowed, workers)
            found = least(
                search, float(ends[0]), float(ends[1]), partial(progress or (lambda *_: None), "scan")
            )
    return DesignResult.of(reported(found, case, output, strict))


def _ends(case: Case, key: Key, between: str | Sequence[float] | None) -> Floats:
    if between is None or (isinstance(between, str) and not between):
        if not (own := own_value(case, key)) or own < 0:
            raise InputError(
                f'{key.name}: has no value to start from; give a range such as --between "5:100 m"'
            )
        return np.array([own / _REACH, own * _REACH])
    parsed, ends = parse_values(key, between.replace(":", ";") if isinstance(between, str) else between)
    if parsed.kind == "text" or len(ends) != 2 or not 0 < ends[0] < ends[1]:
        raise InputError(f'--between {between!r}: give two rising values above zero, such as "5:100 m"')
    return ends
