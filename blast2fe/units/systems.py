"""The consistent unit systems that decks are written in."""

from dataclasses import dataclass
from typing import overload

from blast2fe.arrays import Floats, Values
from blast2fe.errors import InputError
from blast2fe.units.kinds import INCH, KINDS, POUND_FORCE


@dataclass(frozen=True)
class UnitSystem:
    """A deck's consistent units.

    Attributes
    ----------
    name : str
        Such as "mm-t-s".
    length, mass, time : float
        The size of each of its units, in m, kg and s.
    description : str
        For a deck's header.

    Examples
    --------
    >>> import blast2fe
    >>> blast2fe.unit_system("mm-t-s").from_si(2e6, "pressure")
    2.0
    """

    name: str
    length: float
    mass: float
    time: float
    description: str

    def size(self, kind: str) -> float:
        """One deck unit of this kind of quantity, in SI."""
        length, mass, time = KINDS[kind].exponents
        # Rounded so that powers of ten stay exact.
        return float(f"{self.length**length * self.mass**mass * self.time**time:.15g}")

    @overload
    def from_si(self, value: float, kind: str) -> float: ...
    @overload
    def from_si(self, value: Floats, kind: str) -> Floats: ...
    def from_si(self, value: Values, kind: str) -> Values:
        """An SI value in these units. `kind` is "length", "time", "pressure", "force" or the like."""
        return value / self.size(kind)

    @overload
    def to_si(self, value: float, kind: str) -> float: ...
    @overload
    def to_si(self, value: Floats, kind: str) -> Floats: ...
    def to_si(self, value: Values, kind: str) -> Values:
        """A value in these units, in SI."""
        return value * self.size(kind)


UNIT_SYSTEMS = {
    system.name: system
    for system in (
        UnitSystem("m-kg-s", 1.0, 1.0, 1.0, "m, kg, s, N, Pa"),
        UnitSystem("mm-t-s", 1e-3, 1e3, 1.0, "mm, tonne, s, N, MPa"),
        UnitSystem("mm-kg-ms", 1e-3, 1.0, 1e-3, "mm, kg, ms, kN, GPa"),
        UnitSystem("mm-g-ms", 1e-3, 1e-3, 1e-3, "mm, g, ms, N, MPa"),
        UnitSystem("cm-g-us", 1e-2, 1e-3, 1e-6, "cm, g, microsecond, 1e7 N, Mbar"),
        UnitSystem("in-lbf-s", INCH, POUND_FORCE / INCH, 1.0, "in, lbf s^2/in, s, lbf, psi"),
    )
}


def unit_system(name: str) -> UnitSystem:
    """The unit system of a name.

    Parameters
    ----------
    name : str
        Length, mass and time: "m-kg-s", "mm-t-s", "mm-kg-ms", "mm-g-ms", "cm-g-us" or "in-lbf-s".

    Returns
    -------
    UnitSystem

    Examples
    --------
    >>> import blast2fe
    >>> blast2fe.unit_system("mm-kg-ms").size("pressure")
    1000000000.0
    """
    if (key := name.strip().lower()) not in UNIT_SYSTEMS:
        raise InputError(f"unknown unit system {name!r}; choose from {', '.join(UNIT_SYSTEMS)}")
    return UNIT_SYSTEMS[key]
