"""No structure: the free-field wave alone."""

from __future__ import annotations

from typing import TYPE_CHECKING

from blast2fe.structures.protocol import Structure

if TYPE_CHECKING:
    from blast2fe.case.schema import Case
    from blast2fe.loads.loadset import LoadSet
    from blast2fe.model import Model


class OpenGroundKind(Structure):
    name = "open_ground"

    def loads(self, case: Case) -> LoadSet:
        from blast2fe.structures.open_ground.kind import loads

        return loads(case)

    def models(self, case: Case, loads: LoadSet) -> dict[str, Model]:
        from blast2fe.structures.open_ground.kind import models

        return models(case, loads)
