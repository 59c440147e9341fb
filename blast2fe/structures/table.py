"""The table of the kinds of structure, by `Case.kind`."""

from blast2fe.registry import Registry
from blast2fe.structures.building import BuildingKind
from blast2fe.structures.buried import BuriedKind
from blast2fe.structures.impact import ImpactKind
from blast2fe.structures.member import MemberKind
from blast2fe.structures.open_ground import OpenGroundKind
from blast2fe.structures.protocol import Structure
from blast2fe.structures.tower import TowerKind

STRUCTURES = Registry[Structure](
    "kind of structure",
    [BuildingKind(), MemberKind(), BuriedKind(), TowerKind(), ImpactKind(), OpenGroundKind()],
)
