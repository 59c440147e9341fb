"""Released signatures of the calls on a case."""

from pathlib import Path

from blast2fe.case.schema import Case
from blast2fe.findings import Findings
from blast2fe.loads.loadset import LoadSet
from blast2fe.structures.protocol import Structure
from blast2fe.structures.table import STRUCTURES
from blast2fe.workflow import cases, flow


def compare(case: Case, results: Path | None = None) -> Findings:
    return cases.compare(case) if results is None else flow.compare_results(case, results)


def flow_loads(case: Case, results: Path) -> LoadSet:
    return flow.flow_loads(case, results)


def offers(case: Case, verb: str) -> bool:
    own = getattr(type(STRUCTURES[case.kind]), verb, None)
    return own is not None and own is not getattr(Structure, verb, None)
