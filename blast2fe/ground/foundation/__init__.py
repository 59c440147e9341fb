"""The springs and dashpots of rafts, piles and piled rafts.

Arrays of six run along x, y and z, and then about them.
"""

from blast2fe.ground.foundation.group import enclosing_block_stiffness, group_stiffness, piled_raft
from blast2fe.ground.foundation.halfspace import HalfSpace
from blast2fe.ground.foundation.pile import Pile, PileStiffness, energy_stiffness, winkler_stiffness
from blast2fe.ground.foundation.raft import Raft, raft_dashpots, raft_inertia, raft_stiffness
from blast2fe.ground.foundation.stability import sliding_ratio, uplift_ratio

DIRECTIONS = ("x", "y", "z", "xx", "yy", "zz")

__all__ = [
    "DIRECTIONS",
    "HalfSpace",
    "Pile",
    "PileStiffness",
    "Raft",
    "enclosing_block_stiffness",
    "energy_stiffness",
    "group_stiffness",
    "piled_raft",
    "raft_dashpots",
    "raft_inertia",
    "raft_stiffness",
    "sliding_ratio",
    "uplift_ratio",
    "winkler_stiffness",
]
