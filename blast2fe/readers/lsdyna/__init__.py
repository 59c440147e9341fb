"""The reader of LS-DYNA keyword decks."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from blast2fe.errors import InputError
from blast2fe.readers.assemble import Assembler, Elements, Nodes, part_groups
from blast2fe.readers.commas import check_lsdyna_nodes, has_commas
from blast2fe.readers.ids import IdIndex
from blast2fe.readers.lines import ReadState
from blast2fe.readers.lsdyna.deck import KeywordDeck
from blast2fe.readers.lsdyna.elements import read_elements
from blast2fe.readers.lsdyna.keywords import DynaKeyword, Inclusion
from blast2fe.readers.lsdyna.names import part_titles, section_notices, setup_of, used_ids
from blast2fe.readers.lsdyna.sets import read_sets
from blast2fe.readers.lsdyna.transforms import Transformations, move_parts, transform_nodes
from blast2fe.readers.lsdyna.units import declared_units
from blast2fe.readers.numbers import read_table
from blast2fe.readers.placement import moved
from blast2fe.readers.usermesh import UserMesh

_NODES = ("NODE", "NODE_MERGE", "NODE_RIGID_SURFACE")


def read(path: Path, reading: ReadState) -> UserMesh:
    deck = KeywordDeck(reading)
    deck.read(path, "", Inclusion(), "standard")
    keywords, assembler = deck.keywords, Assembler("lsdyna", reading)
    chunks, transformations = _placed_nodes(keywords, assembler)
    ids, points = assembler.nodes(chunks)
    index = IdIndex(ids)
    # Shells, solids and thick shells are numbered apart.
    by_kind: dict[str, list[Elements]] = defaultdict(list)
    for keyword in keywords:
        if keyword.name.startswith("ELEMENT_"):
            by_kind[keyword.options[1]] += read_elements(keyword, assembler.skipped, reading.warnings)
    for kind in list(by_kind):
        assembler.add_elements(by_kind.pop(kind), index, points)
    mesh = assembler.mesh(ids, points, used_ids=used_ids(keywords), field_format=deck.field_format)
    mesh.parts = part_groups(mesh, part_titles(keywords))
    mesh.setup = setup_of(keywords)
    mesh.setup.units += declared_units(keywords, mesh.files)
    mesh.warnings += section_notices(keywords)
    read_sets(keywords, mesh, index)
    for keyword in keywords:
        if keyword.name == "NODE_TRANSFORM":
            transform_nodes(mesh, keyword, transformations)
        elif keyword.name == "PART_MOVE":
            move_parts(mesh, keyword)
    mesh.warnings += dict.fromkeys(transformations.notices)
    return mesh


def _placed_nodes(
    keywords: Sequence[DynaKeyword], assembler: Assembler
) -> tuple[list[Nodes], Transformations]:
    found = [(_nodes(keyword), keyword.inclusion.moves) for keyword in keywords if keyword.name in _NODES]
    fixed = [
        nodes for nodes, moves in found if not any(m.transformation or m.length_factor != 1 for m in moves)
    ]
    transformations = Transformations(keywords, fixed)
    for nodes, moves in found:
        if moves:
            matrix = transformations.of_includes(moves)
            nodes.points = moved(nodes.points, matrix)
            assembler.mirrored |= bool(np.linalg.det(matrix) < 0)
    return [nodes for nodes, _ in found], transformations


def _nodes(keyword: DynaKeyword) -> Nodes:
    cards = keyword.cards
    if keyword.name == "NODE" and has_commas(cards):
        widths = keyword.widths((8, 16, 16, 16, 8, 8, 8))
        check_lsdyna_nodes(cards, read_table(cards, 1, 6, widths, lambda _: 0.0))
    table = keyword.table(cards, 1, 3, (8, 16, 16, 16))
    ids, points = table.ints[:, 0], table.reals
    if not (used := table.counts > 0).all():
        cards, ids, points = cards[used], ids[used], points[used]
    if len(ids) and ids.min() < 1:
        raise InputError(
            f"{cards.where(int(ids.argmin()))}: a node's id must be 1 or more; check the columns"
        )
    ids += keyword.offsets.node
    return Nodes(ids, points, cards.where)
