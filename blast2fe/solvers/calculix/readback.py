"""The impulses of a CalculiX deck."""

from dataclasses import replace
from pathlib import Path

from blast2fe.arrays import Floats
from blast2fe.curves import Phase
from blast2fe.solvers.inp import readback as inp
from blast2fe.units import UnitSystem


def impulses(folder: Path, units: UnitSystem, phase: Phase = "impulse") -> dict[str, Floats]:
    """One phase's impulse vector (N s) of each history. CalculiX reads only four pairs on a line."""
    if any(keyword.name == "FREQUENCY" for keyword in inp.keywords(folder / "main.inp")):
        # Such a deck counts in seconds. Its unit of mass keeps the system's length and force.
        units = replace(units, mass=units.mass / units.time**2, time=1.0)
    return inp.impulses(folder, units, phase, pairs_a_line=4)
