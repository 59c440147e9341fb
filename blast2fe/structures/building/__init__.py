"""The steps of a [building] case."""

from __future__ import annotations

from typing import TYPE_CHECKING

from blast2fe.structures.protocol import Structure

if TYPE_CHECKING:
    from blast2fe.case.schema import Case
    from blast2fe.findings import Findings
    from blast2fe.loads.loadset import LoadSet
    from blast2fe.model import Model


class BuildingKind(Structure):
    name = "building"

    def loads(self, case: Case) -> LoadSet:
        from blast2fe.structures.building.kind import loads

        return loads(case)

    def models(self, case: Case, loads: LoadSet) -> dict[str, Model]:
        from blast2fe.structures.building.kind import models

        return models(case, loads)

    def compare(self, case: Case) -> Findings:
        from blast2fe.structures.building.kind import compare

        return compare(case)
