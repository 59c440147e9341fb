"""What a checker is shown of the loads, and the tables that go beside the report."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.findings import Table
from blast2fe.loads.faces.exposure import State
from blast2fe.loads.faces.resultant import Resultant, resultant
from blast2fe.solvers.include.audit import IncludeAudit
from blast2fe.solvers.include.job import IncludeJob
from blast2fe.spreadsheet.write import csv_bytes
from blast2fe.units.kinds import KINDS
from blast2fe.workflow.apply.request import ApplyRequest
from blast2fe.workflow.apply.result import ApplyResult
from blast2fe.workflow.apply.schedule import schedule

if TYPE_CHECKING:
    from blast2fe.workflow.apply.gauges import GaugeReading


@dataclass(frozen=True, eq=False)
class Review:
    """A finished and audited `apply`, from which its report is drawn."""

    request: ApplyRequest
    job: IncludeJob
    result: ApplyResult
    audit: IncludeAudit
    gauges: list["GaugeReading"]
    gauge_table: Table | None

    @cached_property
    def schedule(self) -> Table:
        return schedule(self.job.skin, self.job.loads, self.request.sets)

    @cached_property
    def resultant(self) -> Resultant:
        return resultant(self.job.loads, self._pivot())

    def _pivot(self) -> Floats:
        """Under the middle of the chosen faces' plan: on the ground, or else at the model's base."""
        loads, method = self.job.loads, self.request.method
        used = np.zeros(len(loads.facets.points), bool)
        used[loads.facets.corners[loads.states != State.NOT_CHOSEN]] = True
        points = loads.facets.points[used]
        middle: Floats = (points.min(axis=0) + points.max(axis=0)) / 2
        middle[method.up] = loads.facets.bounds[0][method.up] if method.ground is None else method.ground
        return middle

    def schedule_csv(self) -> bytes:
        columns = self.schedule.columns
        headings = [name if kind == "text" else f"{name} [{KINDS[kind].unit}]" for name, kind in columns]
        return csv_bytes(headings, self.schedule.rows)

    def resultant_csv(self) -> bytes:
        _, time, force, moment = self.resultant
        headings = [
            f"{name} {axis} [{unit}]" for name, unit in (("force", "N"), ("moment", "N*m")) for axis in "xyz"
        ]
        return csv_bytes(["time [s]", *headings], np.vstack([time, force, moment]).T.tolist())
