"""Where the piles stand."""

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.sections.foundation import MOST_PILES, PilesSection
from blast2fe.errors import InputError
from blast2fe.ground.foundation import Raft
from blast2fe.notices import Notice
from blast2fe.spreadsheet import read_sheet

_SLACK = 1e-9


def pile_positions(piles: PilesSection, raft: Raft | None) -> tuple[Floats, list[Notice]]:
    """Each pile's x and y, and any notices. Piles that overlap or are outside the raft are an error."""
    positions, names, warnings = _listed(piles)
    _check_count(len(positions))
    gaps = np.linalg.norm(positions - positions[:, None], axis=2)
    np.fill_diagonal(gaps, np.inf)
    first, second = np.unravel_index(gaps.argmin(), gaps.shape)
    if gaps.min() < piles.diameter * (1 - _SLACK):
        which = "foundation.piles.spacing: the piles" if piles.grid else f"{names[first]} and {names[second]}"
        raise InputError(
            f"{which} overlap, being {gaps.min():.4g} m apart and {piles.diameter:.4g} m in diameter; "
            "space them wider"
        )
    if gaps.min() < 2 * piles.diameter * (1 - _SLACK):
        warnings.append(
            Notice(
                "piles-close",
                "Piles stand closer than two diameters, where interaction factors are unreliable.",
            )
        )
    if raft:
        reach = (2 * np.abs(positions) + piles.diameter) / (raft.length, raft.width)
        for index in np.flatnonzero(reach.max(axis=1) > 1 + _SLACK)[:1]:
            x, y = positions[index]
            raise InputError(
                f"{names[index]}: the pile at x = {x:.4g} m, y = {y:.4g} m reaches outside the "
                f"{raft.length:.4g} m by {raft.width:.4g} m raft; measure from the raft's centre, move the "
                "piles in, or enlarge foundation.raft"
            )
    if np.linalg.norm(positions.mean(axis=0)) > 0.02 * np.ptp(positions, axis=0).max() + 0.1 * piles.diameter:
        x, y = positions.mean(axis=0)
        warnings.append(
            Notice(
                "piles-off-centre",
                f"The piles' centre is at x = {x:.3g} m, y = {y:.3g} m, off the structure's. The six "
                "springs are softened for it, but leave out the tilt and twist that it couples in.",
            )
        )
    return positions, warnings


def _check_count(count: int) -> None:
    if count > MOST_PILES:
        raise InputError(f"foundation.piles: {count} piles are over the limit of {MOST_PILES}; give springs")


def _listed(piles: PilesSection) -> tuple[Floats, list[str], list[Notice]]:
    """The positions, how a message names each, and the file's notices."""
    if piles.table:
        sheet = read_sheet(piles.table, ["x", "y"])
        x, y = (sheet.column(axis, kind="length") for axis in "xy")
        names = [f"{sheet.source}, row {row}" for row in x.rows]
        return np.column_stack([x.values("length"), y.values("length")]), names, list(sheet.warnings)
    if piles.grid:
        along_x, along_y = piles.grid
        _check_count(along_x * along_y)
        spacing = piles.spacing or 3 * piles.diameter
        cells = np.mgrid[:along_x, :along_y].reshape(2, -1).T - (np.array(piles.grid) - 1) / 2
        return cells * (spacing, piles.spacing_y or spacing), ["foundation.piles.grid"] * len(cells), []
    positions = np.array(piles.coordinates, float)
    return positions, [f"foundation.piles.coordinates.{index}" for index in range(len(positions))], []
