"""Assembly of a checked `UserMesh` from a file's nodes and elements, which every reader uses."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypedDict, Unpack

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers import topology
from blast2fe.readers.ids import NO_ROWS, IdIndex, joined, repeats, rows_by_value
from blast2fe.readers.lines import MissingError, ReadState
from blast2fe.readers.skipped import nothing_to_load, skipped_notices
from blast2fe.readers.usermesh import ElementBlock, Group, UsedIds, UserMesh

MAX_ROWS = 50_000_000

# The file and line of an array's row.
Where = Callable[[int], str]


class _MeshFields(TypedDict, total=False):
    used_ids: UsedIds
    field_format: str


@dataclass(eq=False)
class Nodes:
    ids: Ints
    points: Floats
    where: Where


@dataclass(eq=False)
class Elements:
    """Elements as written: `nodes` holds node ids, and `shape` takes no account of collapsed corners."""

    shape: str
    ids: Ints
    nodes: Ints
    parts: Ints
    solver_type: str
    where: Where
    thick_shell: bool = False


@dataclass(eq=False)
class Assembler:
    """Collects a mesh, one id space at a time."""

    format: str
    reading: ReadState
    blocks: list[ElementBlock] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    mirrored: bool = False
    _turned: int = 0

    def nodes(self, chunks: Sequence[Nodes], last_wins: bool = False) -> tuple[Ints, Floats]:
        """The ids and points. A node may be given twice in one place, or in two if `last_wins`."""
        if not chunks:
            return NO_ROWS, np.zeros((0, 3))
        ids, points = joined([chunk.ids for chunk in chunks]), joined([chunk.points for chunk in chunks])
        if len(ids) and not -1e100 < points.min() <= points.max() < 1e100:
            row = int((abs(points) < 1e100).all(axis=1).argmin())
            raise InputError(f"{_where(chunks, row)}: node {ids[row]} is at no finite place; correct it")
        earlier, later = repeats(ids)
        if not len(earlier):
            return ids, points
        moved = np.flatnonzero((points[earlier] != points[later]).any(axis=1))
        if len(moved):
            first, second = earlier[moved[0]], later[moved[0]]
            clash = f"{_where(chunks, second)}: node {ids[first]} was already put elsewhere"
            if not last_wins:
                raise InputError(f"{clash} ({_where(chunks, first)}); renumber one of them")
            self.reading.warnings.append(
                Notice("node-redefined", f"{clash}; the last place is used for {len(moved)} such nodes.")
            )
        return np.delete(ids, earlier), np.delete(points, earlier, axis=0)

    def add_elements(
        self, chunks: Sequence[Elements], index: IdIndex, points: Floats, instance: int = 0
    ) -> list[ElementBlock]:
        """Add the blocks of elements that share one space of ids. `index` gives rows of `points`."""
        _refuse_repeats(chunks)
        alike = defaultdict(list)
        for chunk in chunks:
            if len(chunk.ids):
                alike[chunk.shape, chunk.solver_type, chunk.thick_shell].append(chunk)
        added: list[ElementBlock] = []
        for (shape, solver_type, thick_shell), group in alike.items():
            ids, parts = joined([chunk.ids for chunk in group]), joined([chunk.parts for chunk in group])
            nodes = joined([node_rows(index, chunk.nodes, chunk.where, chunk.ids) for chunk in group])
            # Copies, so that the tables that these are columns of can be freed.
            block = ElementBlock(shape, ids.copy(), nodes, parts.copy(), solver_type, thick_shell, instance)
            added += self._normalised(block, points)
        self.blocks += added
        return added

    def _normalised(self, written: ElementBlock, points: Floats) -> Iterator[ElementBlock]:
        for block in topology.true_shapes(written):
            if isinstance(block, int):
                self.skipped[f"{written.solver_type} collapsed to nothing"] += block
                continue
            if self.format != "abaqus":
                block = topology.with_midsides_in_order(block, points)
            wrong = topology.inside_out(block, points, self.mirrored)
            self._turned += int(wrong.sum())
            if not wrong.all():
                yield topology.subset(block, ~wrong) if wrong.any() else block
            if wrong.any():
                yield topology.turned_over(topology.subset(block, wrong))

    def mesh(self, node_ids: Ints, points: Floats, **fields: Unpack[_MeshFields]) -> UserMesh:
        path, warnings = self.reading.files[0], self.reading.warnings
        skipped = {name: count for name, count in self.skipped.items() if count}
        if not self.blocks:
            raise MissingError(f"{path}: {nothing_to_load(skipped, len(points))}")
        refuse_past_limit(len(points), sum(map(len, self.blocks)), str(path))
        warnings += skipped_notices(skipped)
        if self._turned and not self.mirrored:
            warnings.append(
                Notice(
                    "solids-inside-out",
                    f"{self._turned:,} solids are numbered inside out. Their faces were turned outwards "
                    "here, but a solver may reject them.",
                )
            )
        return UserMesh(
            self.format, self.reading.files, points, np.ascontiguousarray(node_ids), self.blocks,
            skipped=skipped, warnings=warnings, **fields,
        )  # fmt: skip


def refuse_past_limit(nodes: int, elements: int, where: str) -> None:
    if max(nodes, elements) > MAX_ROWS:
        raise InputError(
            f"{where}: the model passes the limit of {MAX_ROWS:,} nodes or elements; "
            "give a file that holds only the parts to load"
        )


def node_rows(index: IdIndex, node_ids: Ints, where: Where, element_ids: Ints | None = None) -> Ints:
    """The rows of the nodes of elements or segments, all of which must be defined."""
    rows = np.empty(node_ids.shape, np.int32)
    for start in range(0, len(rows), 2**14):
        rows[start : start + 2**14] = index.find(node_ids[start : start + 2**14])
    if rows.size and rows.min() < 0:
        row, column = np.argwhere(rows < 0)[0]
        owner = "this segment" if element_ids is None else f"element {element_ids[row]}"
        if not node_ids[row, column]:
            raise MissingError(f"{where(row)}: {owner} has too few nodes; complete it, and check the columns")
        raise MissingError(
            f"{where(row)}: {owner} uses node {node_ids[row, column]}, which is not defined; "
            "define it, or check for a missing include"
        )
    return rows


def part_groups(mesh: UserMesh, names: dict[int, str]) -> list[Group]:
    """The parts that have elements."""
    return [Group(names.get(id_, ""), id_, rows) for id_, rows in rows_by_value(mesh.element_parts).items()]


def _refuse_repeats(chunks: Sequence[Elements]) -> None:
    ids = joined([chunk.ids for chunk in chunks])
    earlier, later = repeats(ids)
    if len(earlier):
        raise InputError(
            f"{_where(chunks, later[0])}: element {ids[later[0]]} was already defined "
            f"({_where(chunks, earlier[0])}); renumber one of them"
        )


def _where(chunks: Sequence[Nodes] | Sequence[Elements], row: int) -> str:
    starts = np.cumsum([0, *(len(chunk.ids) for chunk in chunks)])
    which = int(starts.searchsorted(row, "right")) - 1
    return chunks[which].where(row - starts[which])
