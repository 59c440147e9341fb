"""The commands that answer a question about a case: `loads`, `compare` and `respond`."""

from os import PathLike
from pathlib import Path

from blast2fe.api.results import CompareResult, ResponseResult
from blast2fe.case.read import CaseLike, Settings, read_case
from blast2fe.case.schema import Case
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.notices import stop_if_unsafe
from blast2fe.workflow import cases


def surface_loads(case: CaseLike, settings: Settings = (), *, strict: bool = False) -> LoadSet:
    """The pressure–time curve on each surface of a case, with every intermediate value.

    The methods and their sources are in docs/methods/, and each step of the result names its clause.

    Parameters
    ----------
    case : path, dict or Case
        As `read_case` takes it.
    settings : dict or list of str
        Keys of the case to change, as `read_case` takes them.
    strict : bool
        Raise `UnsafeError` at an unsafe notice.

    Returns
    -------
    LoadSet

    Examples
    --------
    >>> import blast2fe
    >>> box = {"length": 12, "width": 8, "height": 4}
    >>> loads = blast2fe.surface_loads({"blast": {"charge": 100, "standoff": 30}, "building": box})
    >>> round(loads.surfaces["front"].curve.peak, -3)
    68000.0
    """
    loads = cases.loads(read_case(case, settings))
    stop_if_unsafe(loads.warnings, strict)
    return loads


def respond(
    case: CaseLike,
    settings: Settings = (),
    *,
    output: str | PathLike[str] | None = None,
    strict: bool = False,
) -> ResponseResult:
    """The response of a member, a buried roof or a tower, by hand methods.

    A member or a roof is an oscillator (UFC 3-340-02, chapters 3 and 4), and a tower a sum of modes.

    Parameters
    ----------
    case : path, dict or Case
        As `read_case` takes it.
    settings : dict or list of str
        Keys of the case to change, as `read_case` takes them.
    output : path
        A folder for a report with plots.
    strict : bool
        Raise `UnsafeError` at an unsafe notice, and write nothing.

    Returns
    -------
    ResponseResult

    Examples
    --------
    >>> import blast2fe
    >>> blast2fe.respond(blast2fe.init("member-wall").files[0], {"blast.standoff": 60}).verdict
    'pass'
    """
    case = read_case(case, settings)
    return ResponseResult.of(reported(cases.respond(case), case, output, strict))


def compare(
    case: CaseLike,
    settings: Settings = (),
    *,
    results: str | PathLike[str] | None = None,
    output: str | PathLike[str] | None = None,
    strict: bool = False,
) -> CompareResult:
    """The methods that apply to a case, side by side.

    Parameters
    ----------
    case : path, dict or Case
        As `read_case` takes it.
    settings : dict or list of str
        Keys of the case to change, as `read_case` takes them.
    results : path
        A folder or a file of gauge histories from a flow solution, to set beside them.
    output : path
        A folder for a report with the curves overlaid.
    strict : bool
        Raise `UnsafeError` at an unsafe notice, and write nothing.

    Returns
    -------
    CompareResult

    Examples
    --------
    >>> import blast2fe
    >>> list(blast2fe.compare(blast2fe.init("comparison-paper").files[0]).surfaces["front"])
    ['ufc', 'fortification', 'sadovsky']
    """
    case = read_case(case, settings)
    if results:
        from blast2fe.workflow.flow import compare_results

        found = compare_results(case, Path(results))
    else:
        found = cases.compare(case)
    return CompareResult.of(reported(found, case, output, strict))


def reported(
    findings: Findings, case: Case, output: str | PathLike[str] | None, strict: bool = False
) -> Findings:
    stop_if_unsafe(findings.warnings, strict)
    if output:
        from blast2fe.files import output_folder
        from blast2fe.report.page import write_findings_report

        with output_folder(Path(output), "report") as staging:
            title = f"{case.title}: {findings.title}" if case.title else findings.title
            write_findings_report(staging.path, title, findings, case.inputs(), case.export.display)
    return findings
