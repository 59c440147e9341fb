"""The units that an LS-DYNA deck names."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from blast2fe.readers.declared_units import commented_units, named_units
from blast2fe.readers.lsdyna.keywords import DynaKeyword
from blast2fe.readers.numbers import integer, real
from blast2fe.readers.usermesh import DeclaredUnits
from blast2fe.units import FOOT, POUND

# A blast card's UNIT, as length, mass and time. 5 means that factors follow.
_BLAST_UNITS = {
    1: "ft lb s", 2: "m kg s", 3: "in slinch s", 4: "cm g us", 6: "mm kg ms", 7: "mm t s", 8: "mm g ms",
}  # fmt: skip
_UNIT_FIELDS = {"LOAD_BLAST_ENHANCED": 6, "LOAD_BLAST": 5}


def declared_units(keywords: Sequence[DynaKeyword], files: Sequence[Path]) -> Iterator[DeclaredUnits]:
    """The units that the deck states. Files under *INCLUDE_TRANSFORM may differ, and are ignored."""
    for keyword in keywords:
        if keyword.inclusion.moves:
            continue
        with suppress(ValueError):
            if keyword.name == "CONTROL_UNITS":
                yield _control_units(keyword)
            elif keyword.name in _UNIT_FIELDS:
                yield from _blast_units(keyword)
    converted = {keyword.cards.file.path for keyword in keywords if keyword.inclusion.moves}
    yield from commented_units([path for path in files if path not in converted], "$")


def _control_units(keyword: DynaKeyword) -> DeclaredUnits:
    first = keyword.first_filled(0)
    names = dict(zip(("length", "time", "mass"), keyword.fields(first), strict=False))
    declared = named_units(keyword.where, **names)
    # A second card gives the size in SI of any unit whose name is the user's own.
    for kind, text in zip(names, keyword.fields(first + 1), strict=False):
        if kind not in declared.sizes and (size := real(text, keyword.lookup)):
            declared.sizes[kind] = size
    return declared


def _blast_units(keyword: DynaKeyword) -> Iterator[DeclaredUnits]:
    first = keyword.first_filled(0)
    unit = integer(keyword.fields(first)[_UNIT_FIELDS[keyword.name]], keyword.lookup) or 2
    if unit in _BLAST_UNITS:
        length, mass, time = _BLAST_UNITS[unit].split()
        yield named_units(keyword.where, length=length, mass=mass, time=time)
    elif unit == 5:
        pounds, feet, milliseconds = (real(text, keyword.lookup) for text in keyword.fields(first + 1)[:3])
        sizes = {"length": feet * FOOT, "mass": pounds * POUND, "time": milliseconds * 1e-3}
        text = "{length:.4g} m, {mass:.4g} kg, {time:.4g} s".format(**sizes)
        yield DeclaredUnits(keyword.where, {kind: size for kind, size in sizes.items() if size}, text)
