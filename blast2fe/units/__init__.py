"""Units: reading quantities, showing them, and the decks' unit systems."""

from blast2fe.units.kinds import FOOT, GRAVITY, INCH, KGF_CM2, KINDS, POUND, PSI, display
from blast2fe.units.parse import parse_number, parse_quantity, unit_factor
from blast2fe.units.systems import UNIT_SYSTEMS, UnitSystem, unit_system

__all__ = [
    "FOOT",
    "GRAVITY",
    "INCH",
    "KGF_CM2",
    "KINDS",
    "POUND",
    "PSI",
    "UNIT_SYSTEMS",
    "UnitSystem",
    "display",
    "parse_number",
    "parse_quantity",
    "unit_factor",
    "unit_system",
]
