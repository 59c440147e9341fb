"""A rigid body that falls on the ground."""

from __future__ import annotations

from typing import TYPE_CHECKING

from blast2fe.structures.protocol import Structure

if TYPE_CHECKING:
    from blast2fe.case.schema import Case
    from blast2fe.loads.loadset import LoadSet
    from blast2fe.model import Model


class ImpactKind(Structure):
    name = "impactor"

    def loads(self, case: Case) -> LoadSet:
        from blast2fe.structures.impact.kind import loads

        return loads(case)

    def models(self, case: Case, loads: LoadSet) -> dict[str, Model]:
        from blast2fe.structures.impact.kind import models

        return models(case, loads)
