"""Released signatures of the gas-dynamic models."""

from blast2fe.case.schema import Case
from blast2fe.model.box import Box
from blast2fe.notices import Notice
from blast2fe.structures.gas import domain as domains
from blast2fe.structures.gas.notices import coarse_grid
from blast2fe.structures.gas.scene import FlowGeometry
from blast2fe.structures.gas.sources import WaveSource


def cell_size(
    case: Case, scene: FlowGeometry, origin: WaveSource, domain: Box, warnings: list[Notice]
) -> float:
    size = domains.cell_size(case, scene, origin, domain)
    warnings += coarse_grid(scene, origin, size)
    return size
