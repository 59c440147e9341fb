"""*ELEMENT cards: shells, thick shells and solids with all their options, and a count of the rest."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from blast2fe.arrays import Bools, Ints
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.assemble import Elements
from blast2fe.readers.lines import Lines, MissingError
from blast2fe.readers.lsdyna.keywords import DynaKeyword
from blast2fe.readers.numbers import split

KINDS = ("SHELL", "SOLID", "TSHELL")
_CARD = (8,) * 10
# The shape kept of each higher-order solid, its nodes, and the cards that all the nodes take.
_HIGHER = {
    "H20": ("hex20", 20, 2),
    "H27": ("hex8", 8, 3),
    "H64": ("hex8", 8, 7),
    "P21": ("wedge6", 6, 3),
    "P40": ("wedge6", 6, 4),
    "T15": ("tet4", 4, 2),
    "T20": ("tet4", 4, 2),
}
_NOT_MESHES = {"NURBS", "BEXT", "SOURCE", "PERI"}
_BEAM_CARDS = {"THICKNESS", "SECTION", "SCALAR", "SCALR", "PID", "OFFSET", "ORIENTATION", "WARPAGE", "ELBOW"}


def read_elements(keyword: DynaKeyword, skipped: Counter[str], warnings: list[Notice]) -> list[Elements]:
    options = keyword.options
    if options[1] not in KINDS or _NOT_MESHES & set(options):
        skipped[f"*{keyword.name}"] += _count(keyword)
        return []
    if keyword.first_filled(0) == len(keyword.cards):
        return []
    _refuse_overfull(keyword)
    heads, ints = _first_cards(keyword)
    cards = keyword.cards[heads]
    for column, offset in enumerate((keyword.offsets.element, keyword.offsets.part)):
        if offset:
            ints[:, column] += offset
    higher = next((_HIGHER[option] for option in options if option in _HIGHER), None)
    nodes = _node_ids(keyword, heads, ints)
    if keyword.offsets.node:
        nodes = np.where(nodes > 0, nodes + keyword.offsets.node, 0)
    if higher:
        if ints[:, 2].any():
            where = cards.where(int(ints[:, 2].argmax()))
            raise InputError(f"{where}: the nodes of *{keyword.name} belong on the cards below this one")
        shapes = [(higher[0], np.ones(len(nodes), bool), nodes[:, : higher[1]])]
        if higher[0] != "hex20":
            warnings.append(
                Notice(
                    "corner-nodes-only",
                    f"{keyword.where}: only the corner nodes of *{keyword.name} are used.",
                )
            )
    else:
        shapes = list(_shells(nodes) if options[1] == "SHELL" else _solids(nodes))
    chosen = [(shape, slice(None) if rows.all() else rows, ids) for shape, rows, ids in shapes if rows.any()]
    kind, thick = f"ELEMENT_{options[1]}", options[1] == "TSHELL"
    return [
        Elements(shape, ints[rows, 0], ids[rows], ints[rows, 1], kind, cards[rows].where, thick)
        for shape, rows, ids in chosen
    ]


def _refuse_overfull(keyword: DynaKeyword) -> None:
    """Refuse the run-on cards that gmsh writes for elements of more than nine nodes."""
    first = keyword.first_filled(0)
    if re.match(rb"(\s*[1-9]\d*\s*,){11}", keyword.cards.raw(first)):
        raise InputError(
            f"{keyword.cards.where(first)}: this card has more than the ten fields that LS-DYNA reads; "
            "if it is from gmsh, save the mesh as .msh or .inp"
        )


def _lacks_card(keyword: DynaKeyword, head: int) -> MissingError:
    return MissingError(
        f"{keyword.cards.where(head)}: this element lacks a card that *{keyword.name} needs; add it"
    )


def _count(keyword: DynaKeyword) -> int:
    options, cards = set(keyword.options), len(keyword.cards.filled())
    if "PATCH" in options or "SOURCE" in options:
        return 1
    extra = len(options & _BEAM_CARDS) if "BEAM" in options else len(options & {"INERTIA", "LCO", "PERI"})
    return -(-cards // (1 + extra))


def _node_cards(keyword: DynaKeyword) -> int:
    """The cards of nodes that follow a solid's first card when that holds only its id and part."""
    return next((_HIGHER[option][2] for option in keyword.options if option in _HIGHER), 1)


def _spans(keyword: DynaKeyword, ints: Ints) -> Ints:
    """How many cards each element takes, from the numbers on its first."""
    options = set(keyword.options)
    if "SOLID" in options:
        least = 1 + 2 * ("ORTHO" in options) + ("DOF" in options)
        return np.where(ints[:, 2] == 0, least + _node_cards(keyword), least)
    extra = bool(options & {"THICKNESS", "BETA", "MCID"}) + len(options & {"OFFSET", "DOF"})
    return np.where(ints[:, 6] != 0, 1 + extra + ("THICKNESS" in options), 1 + extra)


def _first_cards(keyword: DynaKeyword) -> tuple[Ints, Ints]:
    """The index of each element's first card, and the numbers on it."""
    cards = keyword.cards
    first, end = keyword.first_filled(0), len(cards)
    span = int(_spans(keyword, keyword.table(cards[first : first + 1], 10, 0, _CARD).ints)[0])
    if "COMPOSITE" not in keyword.options:
        # Nearly always every element has as many cards as the first.
        heads = np.arange(first, end, span)
        with suppress(InputError):
            table = keyword.table(cards[heads], 10, 0, _CARD)
            ints, used = table.ints, table.counts > 0
            if not used.all() and (span == 1 or not used[np.argmin(used) :].any()):
                heads, ints = heads[used], ints[used]
            covered = heads[-1] + span
            complete = covered <= end and (span == 1 or keyword.first_filled(covered) == end)
            if (
                complete
                and (span == 1 or table.counts[: len(heads)].all())
                and (_spans(keyword, ints) == span).all()
            ):
                return heads, ints
    heads = np.array(list(_walk(keyword)), np.int64)
    return heads, keyword.table(cards[heads], 10, 0, _CARD).ints


def _walk(keyword: DynaKeyword) -> Iterator[int]:
    """The first cards, element by element, where their number of cards varies."""
    cards, widths, options = keyword.cards, keyword.widths(_CARD), keyword.options
    blank = cards.blank()
    index = displaced = 0
    while (index := keyword.first_filled(index)) < len(cards):
        fields = split(cards.raw(index).decode("latin-1"), widths)
        given = [field.strip("0") != "" for field in fields] + [False] * (10 - len(fields))
        is_element = all(given[:5]) and "." not in "".join(fields)
        # Skip plies, and a card that follows what was taken for a blank card but was an empty row.
        if not is_element and ("COMPOSITE" in options or displaced > 0):
            index, displaced = index + 1, displaced - 1
            continue
        yield (head := index)
        if "SOLID" in options and not given[2]:
            index = keyword.first_filled(head + 1) - 1
        first, index = index, index + int(_spans(keyword, np.array([given]))[0])
        displaced = 0 if "SOLID" in options else int(blank[first:index].sum())
        if index > len(cards):
            raise _lacks_card(keyword, head)


def _node_ids(keyword: DynaKeyword, heads: Ints, ints: Ints) -> Ints:
    below = ints[:, 2] == 0
    if "SOLID" not in keyword.options or not below.any():
        return ints[:, 2:]
    filled = np.flatnonzero(~keyword.cards.blank())
    following = filled.searchsorted(heads[below]) + 1
    count = _node_cards(keyword)
    if following[-1] + count > len(filled):
        raise _lacks_card(keyword, heads[-1])
    cards: list[Lines] = [keyword.cards[filled[following + card]] for card in range(min(count, 2))]
    found = np.hstack([keyword.table(lines, 10, 0, _CARD).ints for lines in cards])
    if below.all():
        return found
    nodes = np.zeros((len(heads), found.shape[1]), np.int64)
    nodes[:, :8], nodes[below] = ints[:, 2:], found
    return nodes


def _shells(nodes: Ints) -> Iterator[tuple[str, Bools, Ints]]:
    """Each shape, a mask of the elements that have it, and all the nodes in that shape's order."""
    np.copyto(nodes[:, 3], nodes[:, 2], where=nodes[:, 3] == 0)
    quadratic = nodes[:, 4] != 0
    yield "quad4", ~quadratic, nodes[:, :4]
    if quadratic.any():
        triangle = nodes[:, 3] == nodes[:, 2]
        yield "quad8", quadratic & ~triangle, nodes
        last = np.where((nodes[:, 7] == 0) | (nodes[:, 7] == nodes[:, 2]), nodes[:, 6], nodes[:, 7])
        yield "tri6", quadratic & triangle, np.column_stack([nodes[:, [0, 1, 2, 4, 5]], last])


def _solids(nodes: Ints) -> Iterator[tuple[str, Bools, Ints]]:
    """As `_shells`. A tetrahedron is n1 n2 n3 n4 n4 n4 n4 n4, which `topology` would not know."""
    quadratic = nodes[:, 8] != 0 if nodes.shape[1] > 8 else np.zeros(len(nodes), bool)
    tetrahedron = (nodes[:, 4] == nodes[:, 3]) | (nodes[:, 4] == 0)
    if tetrahedron.any():
        tetrahedron &= ((nodes[:, 5:8] == nodes[:, 3:4]) | (nodes[:, 5:8] == 0)).all(axis=1)
    yield "hex8", ~quadratic & ~tetrahedron, nodes[:, :8]
    yield "tet4", ~quadratic & tetrahedron, nodes[:, :4]
    yield "tet10", quadratic, nodes
