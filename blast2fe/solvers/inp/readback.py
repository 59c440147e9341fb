"""The impulses of a deck in the keyword format that Abaqus and CalculiX share."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve, Phase
from blast2fe.errors import InputError
from blast2fe.text import read_text
from blast2fe.units import UnitSystem

# From the manuals, not from the writers: a pressure pushes along each face's right-hand normal.
_FACES = {
    "1": (0, 1, 2, 3),
    "2": (4, 7, 6, 5),
    "3": (0, 4, 5, 1),
    "4": (1, 5, 6, 2),
    "5": (2, 6, 7, 3),
    "6": (3, 7, 4, 0),
    "NEG": (0, 1, 2, 3),
    "POS": (0, 3, 2, 1),
}
# The amplitude of a surface is P_<name>, and of a node set F<number>_<name>.
_HISTORY = re.compile(r"(?:P|F\d+)_(.+)")


@dataclass
class InpKeyword:
    name: str
    options: dict[str, str]
    where: str
    lines: list[str] = field(default_factory=list)

    @property
    def rows(self) -> list[list[str]]:
        return [[word.strip() for word in line.rstrip(", ").split(",")] for line in self.lines]


def keywords(path: Path, depth: int = 0) -> Iterator[InpKeyword]:
    """Every keyword with its data lines, through the includes."""
    if depth > 8:
        raise InputError(f"{path}: includes itself; write the deck again")
    found: list[InpKeyword] = []
    for number, line in enumerate(read_text(path, limit=2**32)[0].splitlines(), 1):
        if line.startswith("**") or not line.strip():
            continue
        if line.startswith("*"):
            name, *pairs = (word.partition("=") for word in line[1:].split(","))
            options = {key.strip().upper(): value.strip() for key, _, value in pairs}
            found.append(InpKeyword(name[0].strip().upper(), options, f"{path}, line {number}"))
        elif found:
            found[-1].lines.append(line)
    for keyword in found:
        if keyword.name == "INCLUDE":
            yield from keywords(path.parent / keyword.options.get("INPUT", ""), depth + 1)
        else:
            yield keyword


@dataclass
class _Deck:
    pairs_a_line: int | None
    nodes: dict[int, list[float]] = field(default_factory=dict)
    elements: dict[int, list[int]] = field(default_factory=dict)
    sets: dict[tuple[str, str], list[int]] = field(default_factory=dict)
    surfaces: dict[str, list[list[str]]] = field(default_factory=dict)
    amplitudes: dict[str, Curve] = field(default_factory=dict)

    def define(self, keyword: InpKeyword) -> None:
        options = keyword.options
        match keyword.name:
            case "NODE":
                self.nodes |= {int(row[0]): list(map(float, row[1:4])) for row in keyword.rows}
            case "ELEMENT":
                new = {int(row[0]): [int(node) for node in row[1:] if node] for row in keyword.rows}
                # A triangle has the area of the quadrilateral that repeats its last corner.
                self.elements |= {id_: n + n[2:] if len(n) == 3 else n for id_, n in new.items()}
                self.sets.setdefault(("ELSET", options["ELSET"].upper()), []).extend(new)
            case "NSET" | "ELSET" as kind:
                members = [n for row in keyword.rows for word in row for n in self.members(kind, word)]
                self.sets.setdefault((kind, options[kind].upper()), []).extend(members)
            case "SURFACE":
                self.surfaces[options["NAME"].upper()] = keyword.rows
            case "AMPLITUDE":
                read = self.pairs_a_line and 2 * self.pairs_a_line
                numbers = np.array([word for row in keyword.rows for word in row[:read]], float)
                self.amplitudes[options["NAME"].upper()] = Curve(*numbers.reshape(-1, 2).T)

    def members(self, kind: str, word: str) -> list[int]:
        return [int(word)] if word.isdigit() else self.sets[kind, word.upper()]

    def unit_force(self, elements: str, face: str) -> Floats:
        """The force of a unit pressure."""
        corners = _FACES[face.upper()[1:] or "NEG"]
        ids = self.members("ELSET", elements)
        a, b, c, d = (np.array([self.nodes[self.elements[id_][k]] for id_ in ids]) for k in corners)
        force: Floats = np.cross(c - a, d - b).sum(axis=0) / 2
        return force

    def force(self, keyword: str, row: list[str]) -> Floats:
        target, label, size = row
        if keyword == "CLOAD":
            unit: Floats = np.eye(3)[int(label) - 1] * len(self.members("NSET", target))
        else:
            faces = self.surfaces[target.upper()] if keyword == "DSLOAD" else [[target, label]]
            unit = np.sum([self.unit_force(*face) for face in faces], axis=0)
        return unit * float(size)


def impulses(
    folder: Path, units: UnitSystem, phase: Phase = "impulse", pairs_a_line: int | None = None
) -> dict[str, Floats]:
    """One phase's impulse vector (N s) of each load history in main.inp and its includes."""
    deck = _Deck(pairs_a_line)
    totals: dict[str, Floats] = defaultdict(lambda: np.zeros(3))
    for keyword in keywords(folder / "main.inp"):
        try:
            deck.define(keyword)
            history = _HISTORY.fullmatch(keyword.options.get("AMPLITUDE", ""))
            if history and keyword.name in ("DLOAD", "DSLOAD", "CLOAD"):
                impulse = getattr(deck.amplitudes[history[0].upper()], phase)
                for row in keyword.rows:
                    totals[history[1]] += units.to_si(impulse * deck.force(keyword.name, row), "momentum")
        except (KeyError, IndexError, ValueError) as error:
            reason = f"{error} is not defined" if isinstance(error, KeyError) else error
            raise InputError(
                f"{keyword.where}: *{keyword.name} cannot be read back ({reason}); write the deck again"
            ) from None
    return dict(totals)
