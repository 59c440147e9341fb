"""The pictures and the report of `apply`, each imported only when it is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from blast2fe.arrays import Floats
from blast2fe.loads.faces.loading import FaceLoads

if TYPE_CHECKING:
    from blast2fe.workflow.apply.gauges import GaugeReading
    from blast2fe.workflow.apply.review import Review


@dataclass(frozen=True)
class ApplyArtist:
    """Draws in the display units `system`: "si" or "us"."""

    system: str

    def loads(self, loads: FaceLoads, towards_source: Floats, up: int, suffix: str) -> bytes:
        from blast2fe.report.face_picture import picture

        return picture(loads, towards_source, up, suffix, self.system)

    def gauges(self, readings: Sequence["GaugeReading"]) -> bytes:
        from blast2fe.report.gauge_plots import gauge_picture

        return gauge_picture(readings, self.system)

    def report(self, review: "Review") -> bytes:
        from blast2fe.report.apply_report import apply_page

        return apply_page(review, self.system).encode()
