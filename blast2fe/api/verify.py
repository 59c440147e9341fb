"""`verify`: read the decks back, run the open solvers and compare them."""

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path

from blast2fe.api.results import VerifyResult
from blast2fe.workflow.verify import check_folder


def verify(
    folder: str | PathLike[str],
    solvers: Sequence[str] = (),
    models: Sequence[str] = (),
    run: bool = True,
    jobs: int = 1,
    progress: Callable[[str, float], None] | None = None,
    strict: bool = False,
) -> VerifyResult:
    """Check a folder's decks against the computed loads, and the open solvers against each other.

    Parameters
    ----------
    folder : path
        One that `run` or `write_deck` wrote.
    solvers, models : list of str
        Check only these. A solver that is named here must be installed.
    run : bool
        Whether to run the decks. They are programs, so turn this off for a folder that you do not trust.
    jobs : int
        Processes for a gas-dynamic run.
    progress : callable
        Called with a task's name and the fraction of it that is done.
    strict : bool
        Raise `UnsafeError` at an unsafe notice. Only the gauges of flow runs before it are saved.

    Returns
    -------
    VerifyResult
        A failed check raises nothing: read `passed`.

    Examples
    --------
    >>> import blast2fe
    >>> case = blast2fe.init("member-wall").files[0]
    >>> blast2fe.verify(blast2fe.run(case, "out", report=False).output, run=False).passed
    True
    """
    solvers, models = ([names] if isinstance(names, str) else names for names in (solvers, models))
    return VerifyResult.of(check_folder(Path(folder), solvers, models, run, jobs, progress, strict))
