"""The impulses of a CalculiX deck."""

from pathlib import Path

from blast2fe.arrays import Floats
from blast2fe.curves import Phase
from blast2fe.solvers.inp import readback as inp
from blast2fe.solvers.inp.keywords import in_seconds
from blast2fe.units import UnitSystem


def impulses(folder: Path, units: UnitSystem, phase: Phase = "impulse") -> dict[str, Floats]:
    """As CalculiX reads the deck: it drops what follows the fourth pair on an amplitude's line."""
    if any(keyword.name == "FREQUENCY" for keyword in inp.keywords(folder / "main.inp")):
        units = in_seconds(units)
    return inp.impulses(folder, units, phase, pairs_a_line=4)
