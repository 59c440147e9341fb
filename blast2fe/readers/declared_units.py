"""The units that a deck names, on a card or in a comment at its head."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, takewhile
from pathlib import Path

from blast2fe.readers.usermesh import DeclaredUnits
from blast2fe.text import unicode_encoding
from blast2fe.units.kinds import FOOT, INCH, POUND, POUND_FORCE

_HEAD_BYTES = 2**14
_NAMES = {
    "length": {
        "m meter meters metre metres": 1.0,
        "mm millimeter millimeters millimetre millimetres": 1e-3,
        "cm centimeter centimeters centimetre centimetres": 1e-2,
        "in inch inches": INCH,
        "ft foot feet": FOOT,
    },
    "mass": {
        "kg kilogram kilograms": 1.0,
        "g gram grams": 1e-3,
        "mg": 1e-6,
        "t ton tons tonne tonnes mtrc_ton mgg": 1e3,
        "lb lbm": POUND,
        "slug": POUND_FORCE / FOOT,
        "slinch": POUND_FORCE / INCH,
    },
    "time": {
        "s sec second seconds": 1.0,
        "ms msec millisec millisecond milliseconds": 1e-3,
        "us micro_s microsec microsecond microseconds": 1e-6,
    },
}
_SIZES = {
    kind: {name: size for names, size in sizes.items() for name in names.split()}
    for kind, sizes in _NAMES.items()
}
_MENTION = re.compile(r"\bunit(?:s\b|[ _]system\b|\s*[:=])(.*)", re.IGNORECASE)
_MOST_LISTED_LINES = 6
_FORCES = {"n": 1.0, "kn": 1e3}
# A ratio such as m/s is the unit of some quantity, and not of the deck; kg/mm/ms is a list.
_RATIO = re.compile(r"(?<![\w/])\w+/\w+(?![\w/])")
_MESH_STARTS = re.compile(r"\s*(\*NODE|GRID)", re.IGNORECASE)


def named_units(where: str, **names: str) -> DeclaredUnits:
    """The units from a card's names for length, mass and time. Unknown names are ignored."""
    names = {kind: name.strip().lower() for kind, name in names.items()}
    sizes = {kind: _SIZES[kind][name] for kind, name in names.items() if name in _SIZES[kind]}
    return DeclaredUnits(where, sizes, ", ".join(filter(None, names.values())))


def commented_units(paths: Sequence[Path], mark: str) -> Iterator[DeclaredUnits]:
    """The units named in the comments above each file's first nodes. Comments start with `mark`."""
    for path in paths:
        start = b""
        with suppress(OSError), path.open("rb") as file:
            start = file.read(_HEAD_BYTES)
        lines = start.decode(unicode_encoding(start) or "latin-1", errors="replace").splitlines()
        for row, line in enumerate(lines):
            if _MESH_STARTS.match(line):
                break
            if line.lstrip().startswith(mark) and (mention := _MENTION.search(line)):
                text = mention[1].strip(" :=")
                below = takewhile(lambda line: line.startswith(mark), lines[row + 1 :][:_MOST_LISTED_LINES])
                # Under a bare heading the list takes a line, or a line for each unit.
                texts = [text] if text else list(accumulate(f" {line.strip(mark)}" for line in below))
                text = max(texts, key=lambda text: len(sizes_in(text)), default="").strip()
                if sizes := sizes_in(text):
                    yield DeclaredUnits(f"{path}, line {row + 1}", sizes, text[:60], on_card=False)


def sizes_in(text: str) -> dict[str, float]:
    """The sizes in SI of the units that a comment lists, if it plainly does.

    >>> sizes_in("MM_TON_S_C"), sizes_in("are in mm"), sizes_in("m/s"), sizes_in("as in the old model")
    ({'length': 0.001, 'mass': 1000.0, 'time': 1.0}, {'length': 0.001}, {}, {})
    """
    text = re.sub(r"^(are )?in (?=\w)", "", text.split(". ")[0].lower())
    # In a comment, lb is as often a force, and Mg a tonne.
    words = [w for w in re.findall(r"[^\W_]+", _RATIO.sub("", text)) if w not in ("are", "lb", "mg")]
    if words == ["si"]:
        return {"length": 1.0, "mass": 1.0, "time": 1.0}
    found = {kind: {sizes[word] for word in words if word in sizes} for kind, sizes in _SIZES.items()}
    if len(found["length"]) > 1 and "in" in words:
        found["length"].discard(INCH)
    sizes = {kind: min(each) for kind, each in found.items() if len(each) == 1}
    listed = len(sizes) > 1 or set(words) <= {*_SIZES["length"], "n", "kn", "pa", "mpa", "gpa", "lbf", "psi"}
    forces = [size for name, size in _FORCES.items() if name in words]
    if listed and sizes.keys() == {"length"} and len(forces) == 1:
        sizes["force"] = forces[0]
    return sizes if "length" in sizes and listed else {}
