"""Parses a mesh in LS-DYNA's keywords. It shares no code with its writer."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import InputError
from blast2fe.solvers.include.applied import WrittenMesh
from blast2fe.solvers.include.parsing import keyword_blocks, read_columns

# For each keyword: the pairs of nodes, from 1, that are equal in a smaller shape, and that shape's nodes.
_COLLAPSED = {
    "SHELL": [([(3, 4)], [1, 2, 3, 5, 6, 7])],
    "TSHELL": [([(3, 4), (7, 8)], [1, 2, 3, 5, 6, 7])],
    "SOLID": [
        ([(4, 5), (5, 6), (6, 7), (7, 8)], [1, 2, 3, 4]),
        ([(5, 6), (6, 7), (7, 8)], [1, 2, 3, 4, 5]),
        ([(5, 6), (7, 8)], [2, 1, 5, 3, 4, 7]),
    ],
}


def read_mesh_file(path: Path) -> WrittenMesh:
    """The nodes, and the elements in their true shapes with their nodes in Abaqus's order."""
    ids, points, tables = [np.zeros(0, np.int64)], [np.zeros((0, 3))], list[Ints]()
    for keyword, data in keyword_blocks(path.read_bytes(), b"$"):
        name, long = keyword.rstrip("+ "), keyword.endswith("+")
        if name == "*END":
            break
        if name == "*NODE":
            widths = [20] * 4 if long else [8, 16, 16, 16]
            numbers, *coordinates = read_columns(_parted(bytes(data), widths), "ifff")
            ids.append(numbers)
            points.append(np.column_stack(coordinates))
        elif name.startswith("*ELEMENT_") and len(data):
            table = _element_table(bytes(data), 20 if long else 8, 2 if name.endswith("_H20") else 1)
            tables += _true_shapes(name.split("_")[1], np.delete(table, 1, axis=1))
    return WrittenMesh(np.concatenate(ids), np.vstack(points), tables)


def _parted(data: bytes, widths: list[int]) -> bytes:
    """Lines of fields that may touch, with a blank after each."""
    codes = np.frombuffer(data, np.uint8)
    if len(codes) % (sum(widths) + 1):
        raise InputError(f"a *NODE card is not {sum(widths)} columns wide")
    return np.insert(codes.reshape(-1, sum(widths) + 1), np.cumsum(widths), ord(" "), axis=1).tobytes()


def _element_table(data: bytes, width: int, node_cards: int) -> Ints:
    """A row for each element. Its nodes follow its id and part, or else fill the next `node_cards` cards."""
    fields = data.index(b"\n") // width
    if fields == 2:
        lines, span = data.splitlines(), 1 + node_cards
        data = b"".join(b"".join(lines[at : at + span]) + b"\n" for at in range(0, len(lines), span))
        fields += 10 * node_cards
    return np.column_stack(read_columns(data, "i" * fields, width))


def _true_shapes(kind: str, table: Ints) -> Iterator[Ints]:
    if kind not in _COLLAPSED:
        raise InputError(f"*ELEMENT_{kind} cannot be read back")
    for pairs, nodes in _COLLAPSED[kind] if table.shape[1] <= 9 else []:
        collapsed = np.all([table[:, a] == table[:, b] for a, b in pairs], axis=0)
        yield table[collapsed][:, [0, *(node for node in nodes if node < table.shape[1])]]
        table = table[~collapsed]
    yield table
