"""A [member]: its load, its oscillator and its finite-element model."""

from __future__ import annotations

from typing import TYPE_CHECKING

from blast2fe.structures.protocol import Structure

if TYPE_CHECKING:
    from blast2fe.case.schema import Case
    from blast2fe.curves import Curve
    from blast2fe.findings import Findings
    from blast2fe.loads.loadset import LoadSet
    from blast2fe.model import Model
    from blast2fe.notices import Notice
    from blast2fe.solvers.results import SolverResults


class MemberKind(Structure):
    name = "member"
    has_response = True

    def loads(self, case: Case) -> LoadSet:
        from blast2fe.structures.member.kind import loads

        return loads(case)

    def models(self, case: Case, loads: LoadSet) -> dict[str, Model]:
        from blast2fe.structures.member.kind import models

        return models(case, loads)

    def face_curves(self, case: Case, loads: LoadSet) -> tuple[dict[str, Curve], list[Notice]]:
        from blast2fe.structures.member.loads import face_curves

        return face_curves(case, loads)

    def respond(self, case: Case, diagrams: bool = True, loads: LoadSet | None = None) -> Findings:
        from blast2fe.structures.member.kind import respond

        return respond(case, diagrams, loads)

    def judge(self, case: Case, results: SolverResults, solver: str) -> Findings:
        from blast2fe.structures.member.kind import judge

        return judge(case, results, solver)
