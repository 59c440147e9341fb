"""The reader of Nastran bulk data. It keeps the ids and follows coordinate systems, which meshio does not."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers import placement
from blast2fe.readers.assemble import Assembler, Elements, Nodes, Where, part_groups, refuse_past_limit
from blast2fe.readers.commas import split_number_error
from blast2fe.readers.declared_units import commented_units, named_units
from blast2fe.readers.ids import IdIndex, rows_by_value
from blast2fe.readers.lines import MAX_DEPTH, MissingError, ReadState, TextFile
from blast2fe.readers.numbers import integer, real
from blast2fe.readers.replication import repeats, replicated, replicates
from blast2fe.readers.shapes import NODE_COUNTS
from blast2fe.readers.usermesh import UserMesh

Number = TypeVar("Number", int, float)

# Each card's shape without midside nodes and, if it may have them, with.
_SHAPES = {
    **dict.fromkeys(("CTRIA3", "CTRIAR"), ("tri3",)),
    **dict.fromkeys(("CQUAD4", "CQUADR", "CSHEAR"), ("quad4",)),
    **dict.fromkeys(("CQUAD8", "CQUAD9", "CQUAD"), ("quad4", "quad8")),
    **dict.fromkeys(("CPYRAM", "CPYRA"), ("pyramid5", "pyramid13")),
    "CTRIA6": ("tri3", "tri6"),
    "CTETRA": ("tet4", "tet10"),
    "CPENTA": ("wedge6", "wedge15"),
    "CHEXA": ("hex8", "hex20"),
}
# Nastran lists the upright edges' nodes before the top's.
_TO_ABAQUS = {
    "hex20": [*range(12), *range(16, 20), *range(12, 16)],
    "wedge15": [*range(9), *range(12, 15), *range(9, 12)],
}
_FACELESS = re.compile(
    r"C(BAR$|BEAM|BEND|ROD|ONROD|TUBE|BUSH|ELAS|DAMP|VISC|GAP|MASS|ONM|WELD|FAST|TRIAX|TRAX|QUADX|PLST)"
    r"|RBE|RBAR|RROD"
)
# Shells and solids of older or other dialects, and the cards that generate them.
_UNREAD = re.compile(r"C(QUAD|QD|TRI|TRM|TRP|TRB|TRSH|I?HEX|PENT|TET|WEDGE|PYR|GEN$|GASK|IF)")
# A free-field card with single blanks for commas. Wider gaps could be empty fields.
_BLANK_PARTED = re.compile(r"(GRID( \d+){2}( [-+.\dED]+){3}|C[A-Z]+\d?( \d+){5})( [-+.\dED]+)*")
_SPLIT = re.compile(r",\s*[-+]?\d+,\d+(E[-+]?\d+)?\s*,")


@dataclass(slots=True)
class _Card:
    name: str
    fields: list[str]
    file: TextFile
    row: int

    @property
    def where(self) -> str:
        return self.file.where(self.row)

    def numbers(self, kind: Callable[[str], Number], start: int, count: int) -> list[Number]:
        fields = self.fields[start : start + count]
        try:
            return [kind(field.strip()) for field in fields + [""] * (count - len(fields))]
        except ValueError as error:
            raise InputError(f"{self.where}: {error}") from None


def read(path: Path, reading: ReadState) -> UserMesh:
    assembler = Assembler("nastran", reading)
    cards = defaultdict(list)
    for card in _expanded(list(_cards(path, "", reading))):
        cards[card.name].append(card)
    ids, points = assembler.nodes([_nodes(cards)])
    chunks = [chunk for name in cards if name in _SHAPES for chunk in _elements(name, cards[name], reading)]
    assembler.skipped.update({name: len(found) for name, found in cards.items() if _is_skipped(name)})
    assembler.add_elements(chunks, IdIndex(ids), points)
    mesh = assembler.mesh(ids, points)
    mesh.parts = part_groups(mesh, {})
    if "ENDDATA" not in cards:
        mesh.warnings += _unended(mesh, cards)
    for card in cards["DTI"]:
        table, _, mass, _, length, time = card.fields[:6] if card.fields[5:] else [""] * 6
        if table.strip() == "UNITS":
            mesh.setup.units.append(named_units(card.where, length=length, mass=mass, time=time))
    mesh.setup.units += commented_units(mesh.files, "$")
    return mesh


def _unended(mesh: UserMesh, cards: dict[str, list[_Card]]) -> list[Notice]:
    """The notice for bulk data without ENDDATA. Grids in no element suggest that elements were cut off."""
    if any(notice.code == "mesh-truncated" for notice in mesh.warnings):
        return []
    unused = np.ones(len(mesh.points), bool)
    for block in mesh.blocks:
        unused[block.nodes] = False
    spare = set(map(str, mesh.node_ids[unused].tolist()))
    for name, found in cards.items() if spare else ():
        if _is_skipped(name) or name in _SHAPES:  # which may have midside or centre grids that are not read
            first = 2 if name in _SHAPES else 1
            spare -= {field.strip() for card in found for field in card.fields[first:]}
    opening = "BEGIN BULK" if "BEGIN" in cards else "CEND" if "CEND" in cards else ""
    text = (
        f"{mesh.files[0]}: has {opening and f'{opening} but '}no ENDDATA, and was read to its last line: "
        f"{len(mesh.points):,} grids and {mesh.element_count:,} shells and solids."
    )
    if spare:
        return [Notice("mesh-truncated", f"{text} {len(spare):,} grids are in no element; is it truncated?")]
    text += " Compare these counts with your model's, since a cut at a line end cannot be told."
    return [Notice("bulk-unclosed" if opening else "enddata-missing", text)]


def _is_skipped(name: str) -> bool:
    return name not in _SHAPES and bool(_FACELESS.match(name) or _UNREAD.match(name))


def _is_read(name: str) -> bool:
    return name in _SHAPES or name.startswith(("GRID", "GRDSET", "CORD2"))


def _expanded(cards: list[_Card]) -> Iterator[_Card]:
    """The cards with their replication written out. Those that are not read are only counted."""
    above, rule = None, None
    for card in cards:
        if not card.name.startswith("=") and not (_is_read(card.name) and replicates(card.fields)):
            above, rule = card, None
            yield card
            continue
        count = repeats(card.name)
        if count is None or "".join(card.fields).strip():
            rule = ["=="] if card.name == "==" else card.fields
        name = above.name if above and card.name.startswith("=") else card.name
        if above is None or (_is_read(name) and rule is None):
            raise InputError(f"{card.where}: has no card above it to replicate; write the cards out in full")
        if count is None and card.name.startswith("=") and card.name not in ("=", "=="):
            raise InputError(f"{card.where}: {card.name!r} is no form of replication; write =, =n or =(n)")
        refuse_past_limit(0, count or 1, card.where)
        for _ in range(1 if count is None else count):
            try:
                fields = replicated(above.fields, rule) if rule and _is_read(name) else above.fields
            except ValueError as error:
                raise InputError(f"{card.where}: {error}") from None
            yield (above := _Card(name, fields, card.file, card.row))


def _cards(path: Path, where: str, reading: ReadState) -> Iterator[_Card]:
    """Each card with its continuations joined, in small, large or free field. They are yielded as begun."""
    with reading.open(path, where) as file:
        card = None
        marks: dict[str, _Card] = {}  # the cards that still wait for the line with their mark
        mark = ""
        lines = enumerate(str(file.data, "latin-1").upper().split("\n"))
        for row, written in lines:
            line = written.partition("$")[0].rstrip().expandtabs(8)
            if line.lstrip().startswith("INCLUDE"):
                name = file.text(row).lstrip()[7:].strip()
                while name.count("'") == 1 and (more := next(lines, None)) and more[0] < len(file):
                    name += file.text(more[0]).strip()
                name = name.split("'")[1] if "'" in name else name
                if included := reading.find(name, file.where(row)):
                    yield from _cards(included, file.where(row), reading)
            elif "BEGIN" in line and re.match(r"\s*BEGIN\b.*(SUPER|MODULE)", line):
                raise InputError(f"{file.where(row)}: superelements are not supported; save one flat model")
            elif line and not line.startswith(("#", "//")):
                above, (name, fields, mark) = mark, _fields(line)
                if "," in line and len(words := name.split()) > 1 and _is_read(words[0].rstrip("*")):
                    raise split_number_error(file.where(row), "a comma stands among fixed fields")
                if name[:1] == "=" and " " in name and card and _is_read(card.name):
                    raise InputError(f"{file.where(row)}: part the fields of a replication with commas")
                if name and name[0] not in "+*":
                    yield (card := _Card(name.split()[0].rstrip("*"), fields, file, row))
                    if card.name == "ENDDATA":
                        return
                elif card := marks.pop(name[1:], card):
                    card.fields += fields
                    if marks.get(above[1:]) is card:
                        del marks[above[1:]]
                if card and mark[1:]:
                    marks[mark[1:]] = card
                if card and _is_read(card.name) and file.cut_hint(row):
                    text = (
                        f"{file.where(row)}: the file stops without ENDDATA or a line end; is it truncated?"
                    )
                    reading.warnings.append(Notice("mesh-truncated", text))


def _fields(line: str) -> tuple[str, list[str], str]:
    """A line's first field, its data, and its continuation mark."""
    if " " in line[:8].strip() and _BLANK_PARTED.fullmatch(line):
        line = line.replace(" ", ",")
    if "," not in line[:80]:
        width = 16 if "*" in line[:8] else 8
        return line[:8].strip(), [line[at : at + width] for at in range(8, 72, width)], line[72:80].rstrip()
    name, *fields = line.split(",")
    count = 4 if "*" in name else 8
    # A tenth field is a continuation mark, unless it is a number and the line simply runs on.
    mark = fields.pop().strip() if len(fields) == count + 1 and not fields[-1].strip().isdigit() else ""
    return name.strip(), fields + [""] * (-len(fields) % count), mark


def _places(cards: list[_Card]) -> Where:
    return lambda row: cards[row].where


def _nodes(cards: dict[str, list[_Card]]) -> Nodes:
    grids = cards.get("GRID", [])
    _check_commas([*grids, *(card for kind in "RCS" for card in cards.get(f"CORD2{kind}", []))])
    default = cards["GRDSET"][0].numbers(integer, 1, 1)[0] if "GRDSET" in cards else 0
    ints = np.array([card.numbers(integer, 0, 2) for card in grids], np.int64).reshape(-1, 2)
    if default:
        ints[[not card.fields[1].strip() for card in grids], 1] = default
    points = np.array([card.numbers(real, 2, 3) for card in grids]).reshape(-1, 3)
    definitions = (card for kind in "RCS" for card in cards.get(f"CORD2{kind}", []))
    systems = {card.numbers(integer, 0, 1)[0]: card for card in definitions}
    for system, rows in rows_by_value(ints[:, 1]).items():
        points[rows] = _in_basic(points[rows], system, systems, grids[rows[0]].where, 0)
    return Nodes(ints[:, 0], points, _places(grids))


def _check_commas(cards: list[_Card]) -> None:
    """Refuse decimal commas. A Nastran real has a point, so two integers among coordinates are one."""
    for card in cards:
        end = 5 if card.name == "GRID" else 11
        if "".join(card.fields[end:]).strip() and _SPLIT.search(
            ",".join(["", *card.fields[2 : end + 1], ""])
        ):
            raise split_number_error(card.where, f"this {card.name} has too many coordinates")


def _in_basic(points: Floats, system: int, systems: dict[int, _Card], where: str, depth: int) -> Floats:
    """Points of a CORD2R, CORD2C or CORD2S system in the basic one."""
    if system == 0:
        return points
    if system not in systems or depth > MAX_DEPTH:
        raise MissingError(
            f"{where}: coordinate system {system} is undefined or refers to itself; "
            "define it with CORD2R, CORD2C or CORD2S"
        )
    card = systems[system]
    three = np.reshape(card.numbers(real, 2, 9), (3, 3))
    origin, on_z, in_xz = _in_basic(three, card.numbers(integer, 1, 1)[0], systems, card.where, depth + 1)
    if card.name == "CORD2C":
        points = placement.from_cylindrical(points)
    elif card.name == "CORD2S":
        points = placement.from_spherical(points[:, 0], points[:, 2], 90 - points[:, 1])
    try:
        return placement.moved(points[:, [2, 0, 1]], placement.frame(origin, on_z, in_xz))
    except ValueError as error:
        raise InputError(f"{card.where}: {error}") from None


def _elements(name: str, cards: list[_Card], reading: ReadState) -> Iterator[Elements]:
    """The elements of one card type. One that lacks some midside nodes is read by its corners."""
    linear, full = _SHAPES[name][0], _SHAPES[name][-1]
    table = np.array([card.numbers(integer, 0, 2 + NODE_COUNTS[full]) for card in cards], np.int64)
    table[:, 1] = np.where(table[:, 1], table[:, 1], table[:, 0])  # the property defaults to the element's id
    for complete, rows in rows_by_value(np.sign(table[:, 2:].min(axis=1))).items():
        shape = full if complete else linear
        if not complete and table[rows, 2 + NODE_COUNTS[linear] :].any():
            text = f"{name} elements that lack some of their midside nodes are loaded at their corners."
            reading.warnings.append(Notice("corner-nodes-only", text))
        nodes = table[rows, 2:][:, _TO_ABAQUS.get(shape, slice(NODE_COUNTS[shape]))]
        yield Elements(shape, table[rows, 0], nodes, table[rows, 1], name, _places([cards[r] for r in rows]))
