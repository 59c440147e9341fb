"""The commands that answer a question about a case: `loads`, `compare` and `respond`."""

from os import PathLike
from pathlib import Path

from blast2fe.case.read import CaseLike, Settings, read_case
from blast2fe.case.schema import Case
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.notices import stop_if_unsafe
from blast2fe.workflow import cases


def surface_loads(case: CaseLike, settings: Settings = (), *, strict: bool = False) -> LoadSet:
    """The pressure-time curve on each surface, with every intermediate value."""
    loads = cases.loads(read_case(case, settings))
    stop_if_unsafe(loads.warnings, strict)
    return loads


def respond(
    case: CaseLike,
    settings: Settings = (),
    *,
    output: str | PathLike[str] | None = None,
    strict: bool = False,
) -> Findings:
    """The response of a member, a buried roof or a tower. The folder `output` gets a report with plots."""
    case = read_case(case, settings)
    return reported(cases.respond(case), case, output, strict)


def compare(
    case: CaseLike,
    settings: Settings = (),
    *,
    results: str | PathLike[str] | None = None,
    output: str | PathLike[str] | None = None,
    strict: bool = False,
) -> Findings:
    """The load methods side by side, and beside the gauge histories in `results`.

    The folder `output` gets a report with the curves overlaid.
    """
    case = read_case(case, settings)
    if results:
        from blast2fe.workflow.flow import compare_results

        return reported(compare_results(case, Path(results)), case, output, strict)
    return reported(cases.compare(case), case, output, strict)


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
