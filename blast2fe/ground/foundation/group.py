"""Piles that act on each other under a rigid cap, and with a raft."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.ground.foundation.halfspace import HalfSpace
from blast2fe.ground.foundation.pile import Pile, PileStiffness, shaft_shares, tip_share
from blast2fe.ground.foundation.raft import Raft, raft_stiffness


def axial_attenuation(distance: Floats, pile: Pile, poisson: float) -> Floats:
    """The soil's settlement around a pile over the pile's own (Randolph and Wroth).

    Their ln(rm/s) is written asinh(rm/2s). That is the same near the pile, but far off it falls as 1/s, as
    a half-space does. Cut off at rm, it would make a wide group stiffer than a rigid block of its size.

    >>> axial_attenuation(np.array([3.0]), Pile(1.0, 20.0, 30e9), 0.5).round(3).tolist()
    [0.546]
    """
    reach = max(2.5 * pile.embedded * (1 - poisson), pile.diameter)
    return np.arcsinh(reach / (2 * distance)) / float(np.arcsinh(reach / pile.diameter))


def tip_attenuation(distance: Floats, pile: Pile) -> Floats:
    """The soil's settlement around the tip over the tip's own: 2r/(πs) (Randolph and Wroth)."""
    return pile.diameter / (np.pi * distance)


def lateral_attenuation(distance: Floats, pile: Pile) -> Floats:
    """The soil's sway around a pile over the pile's own: √(r/s), at zero frequency (Dobry and Gazetas)."""
    return np.sqrt(pile.radius / distance)


def group_stiffness(
    positions: Floats, pile: Pile, single: PileStiffness, soil: HalfSpace, interaction: bool = True
) -> Floats:
    """The six stiffnesses at the origin, each with the cap free to move in the other five directions."""
    x, y = positions.T
    count, ones = len(x), np.ones(len(x))
    distance = np.maximum(np.hypot(x - x[:, None], y - y[:, None]), pile.radius)
    axial_share, lateral_share = shaft_shares(pile, soil) if interaction else (0.0, 0.0)
    settling = axial_share * axial_attenuation(distance, pile, soil.poisson)
    settling += interaction * tip_share(pile, soil) * tip_attenuation(distance, pile)
    axial = single.axial * _summed(settling, [ones, y, -x])
    lateral = single.lateral * _summed(lateral_share * lateral_attenuation(distance, pile), [ones, -y, x])
    matrix = np.zeros((6, 6))
    matrix[np.ix_([2, 3, 4], [2, 3, 4])] += axial
    matrix[np.ix_([0, 5], [0, 5])] += lateral[np.ix_([0, 1], [0, 1])]
    matrix[np.ix_([1, 5], [1, 5])] += lateral[np.ix_([0, 2], [0, 2])]
    matrix[[3, 4, 5], [3, 4, 5]] += count * np.array([single.rocking, single.rocking, single.torsion])
    return 1 / np.diag(np.linalg.inv(matrix))


def _summed(factors: Floats, motions: list[Floats]) -> Floats:
    """The work of unit piles between each pair of cap motions."""
    np.fill_diagonal(factors, 1.0)
    shapes = np.column_stack(motions)
    return shapes.T @ np.linalg.solve(factors, shapes)


def enclosing_block_stiffness(positions: Floats, pile: Pile, soil: HalfSpace) -> float:
    """The vertical stiffness of the rigid block that encloses a group, which the group cannot exceed."""
    length, width = (np.ptp(positions, axis=0) + pile.diameter).tolist()
    return float(raft_stiffness(Raft(length, width, pile.embedded, pile.embedded), soil)[2])


def piled_raft(piles: Floats, raft: Floats, interaction: float = 0.8) -> Floats:
    """A piled raft's stiffness, [kp + kr (1 − 2α)] / [1 − α² kr/kp] (Randolph's formula, after Poulos).

    It falls to the raft's own stiffness at kp = α kr and means nothing below that, so it stays there.

    >>> piled_raft(np.array([2.0, 0.5]), np.ones(2)).round(3).tolist()
    [2.059, 1.0]
    """
    piles = np.maximum(piles, interaction * raft)
    return np.maximum((piles + raft * (1 - 2 * interaction)) / (1 - interaction**2 * raft / piles), raft)
