"""From a file's vertices and polygons to a mesh of shells."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.readers.assemble import Assembler, Elements, Nodes, Where, refuse_past_limit
from blast2fe.readers.ids import IdIndex, first_alike, joined, rows_by_value, runs
from blast2fe.readers.layers import single_layered
from blast2fe.readers.lines import ReadState
from blast2fe.readers.precision import rounding_notices
from blast2fe.readers.surfaces.triangles import split_polygons
from blast2fe.readers.usermesh import Group, UserMesh

# The cell data in which formats keep a part's number.
PART_DATA = ("gmsh:physical", "medit:ref", "cell_tags", "avsucd:material", "netgen:index", "su2:tag", "part")


@dataclass(eq=False)
class Polygons:
    """A file's faces. `corners` runs through them all, and holds rows of `points`."""

    points: Floats
    corners: np.ndarray  # as read, so perhaps not whole or not in range
    counts: Ints  # the corners of each
    where: Where
    parts: Ints | None = None  # each face's part id, or 0
    names: dict[int, str] = field(default_factory=dict)  # of parts
    sets: list[Group] = field(default_factory=list)  # whose rows are faces
    skipped: Counter[str] = field(default_factory=Counter)
    first_index: int = 0  # what the file calls its first vertex
    keeps_vertices: bool = True  # false if a vertex's place in the file is no number that a user could know
    rounding: float = 0.0  # the step between coordinates that are held in single precision
    renumbered: bool = False  # whether strips, or cells that are no faces, shift the faces' numbers


def polygon_mesh(name: str, source: Polygons, reading: ReadState) -> UserMesh:
    """The mesh of these faces. Each keeps its number, and further pieces of one are numbered after all."""
    path, assembler = reading.files[0], Assembler(name, reading, skipped=source.skipped)
    refuse_past_limit(len(source.points), len(source.counts), str(path))
    nodes = Nodes(np.arange(len(source.points)) + 1, source.points, lambda _: str(path))
    ids, points = assembler.nodes([nodes])
    corners, same = _checked_corners(source), first_alike(points)
    if not source.keeps_vertices:
        is_first = same == np.arange(len(points))
        corners, points = (np.cumsum(is_first) - 1)[same[corners]], points[is_first]
        ids, same = ids[: len(points)], np.arange(len(points))
    if source.renumbered:
        text = (
            f"The elements' numbers are not those of the cells in {path.name}: they count its polygons and "
            "then each triangle of its strips, and no points or lines."
        )
        reading.warnings.append(Notice("faces-renumbered", text))
    faces = np.arange(len(source.counts))
    parts = np.zeros(len(faces), np.int64) if source.parts is None else source.parts
    whole = Elements("polygon", faces + 1, corners, parts, "polygon", source.where)
    chunks, owners = shells_of(whole, source.counts, (ids, points), len(faces) + 1, assembler)
    assembler.add_elements(chunks, IdIndex(ids), points)
    mesh = assembler.mesh(ids, points)
    _add_groups(mesh, source, np.r_[faces, owners][mesh.element_ids - 1])
    return without_ids(mesh, source.rounding, same)


def without_ids(mesh: UserMesh, rounding: float, same: Ints | None = None) -> UserMesh:
    """The last step for every format without ids. `same` has each node's first row in its place."""
    mesh.warnings += rounding_notices(mesh, rounding)
    if all(block.is_shell for block in mesh.blocks):
        mesh = single_layered(mesh, first_alike(mesh.points) if same is None else same, keep_twins=True)
    mesh.own_ids = False
    text = f"No ids were read from {mesh.files[0].name}: nodes and elements count from 1 in its order."
    mesh.warnings.append(Notice("mesh-without-ids", text))
    return mesh


def shells_of(
    faces: Elements, counts: Ints, nodes: tuple[Ints, Floats], next_id: int, assembler: Assembler
) -> tuple[list[Elements], Ints]:
    """The shells of faces whose `nodes` are one run of rows, and the face of each id from `next_id` on."""
    node_ids, points = nodes
    split = split_polygons(points, faces.nodes, counts)
    assembler.skipped["polygon collapsed to nothing"] += split.empty
    if len(split.crossed):
        assembler.skipped[f"polygon whose edges cross (first at {faces.where(split.crossed[0])})"] += len(
            split.crossed
        )
    further = np.diff(split.triangle_faces, prepend=-1) == 0
    ids = np.where(further, next_id - 1 + np.cumsum(further), faces.ids[split.triangle_faces])
    if cut := len(np.unique(split.triangle_faces[further])):
        text = (
            f"{cut:,} faces are concave or have more than four corners, and were cut into "
            f"{cut + further.sum():,} triangles. Each face's number goes to its first piece, and "
            f"the further pieces are numbered from {next_id}."
        )
        assembler.reading.warnings.append(Notice("polygons-split", text))

    def chunk(shape: str, name: str, ids: Ints, corners: Ints, owners: Ints) -> Elements:
        parts = faces.parts[owners]
        return Elements(shape, ids, node_ids[corners], parts, name, lambda row: faces.where(owners[row]))

    chunks = [
        chunk("tri3", "triangle", ids, split.triangles, split.triangle_faces),
        chunk("quad4", "quad", faces.ids[split.quad_faces], split.quads, split.quad_faces),
    ]
    return sorted(chunks, key=lambda each: each.ids[:1].tolist()), split.triangle_faces[further]


def strip_triangles(corners: np.ndarray, counts: Ints, fans: bool = False) -> tuple[np.ndarray, Ints]:
    """The triangles of strips or fans, all wound as each strip's first, and the strip of each.

    >>> strip_triangles(np.arange(4), np.array([4]))[0].tolist()
    [[0, 1, 2], [2, 1, 3]]
    """
    sizes = np.maximum(counts - 2, 0)
    starts = np.cumsum(counts) - counts
    at, strips = runs(starts, sizes), np.arange(len(counts)).repeat(sizes)
    if fans:
        return corners[np.column_stack([starts[strips], at + 1, at + 2])], strips
    odd = (at - starts[strips]) % 2
    return corners[np.column_stack([at + odd, at + 1 - odd, at + 2])], strips


def whole_numbers(values: np.ndarray, where: str, what: str) -> Ints:
    if not ((values >= 0) & (values < 2**53) & (values == np.floor(values))).all():
        raise InputError(f"{where}: {what} must be a whole number from 0 up; export the mesh again")
    return values.astype(np.int64)


def part_numbers(values: np.ndarray) -> Ints | None:
    """Cell data as part ids, if that is what they can be."""
    whole = (abs(values) < 2**53) & (values == np.floor(values))
    return values.astype(np.int64) if whole.all() else None


def _checked_corners(source: Polygons) -> Ints:
    corners = source.corners
    good = (corners >= 0) & (corners < len(source.points)) & (corners == np.floor(corners))
    if not good.all():
        at = int(good.argmin())
        face = int(np.cumsum(source.counts).searchsorted(at, "right"))
        raise InputError(
            f"{source.where(face)}: a face uses vertex {float(corners[at]) + source.first_index:.15g}, but "
            f"there are {len(source.points):,}, counted from {source.first_index}; export the mesh again"
        )
    return corners.astype(np.int64)


def _add_groups(mesh: UserMesh, source: Polygons, owners: Ints) -> None:
    """Add the parts and sets. `owners` has each element's face."""
    # A name that is a number must not also choose the part that happens to have that id.
    numbered = any(name.isdigit() for name in (*source.names.values(), *(each.name for each in source.sets)))
    for id_, rows in rows_by_value(mesh.element_parts).items():
        name = source.names.get(id_, "")
        if id_:
            mesh.parts.append(Group(name, None if numbered and name else id_, rows))
    mesh.element_sets = list(mesh.parts)
    if source.sets:
        order, sizes = np.argsort(owners, kind="stable"), np.bincount(owners, minlength=len(source.counts))
        starts = np.cumsum(sizes) - sizes
        for group in source.sets:
            if len(rows := np.sort(order[runs(starts[group.rows], sizes[group.rows])])):
                mesh.element_sets.append(Group(group.name, None, rows, group.kind))


def merged_sources(pieces: list[Polygons], where: str) -> Polygons:
    """One file's pieces, each with its own vertices, as one."""
    firsts = np.cumsum([0, *(len(piece.points) for piece in pieces)])
    parts = [np.zeros(len(p.counts), np.int64) if p.parts is None else p.parts for p in pieces]
    return Polygons(
        np.concatenate([np.zeros((0, 3)), *(piece.points for piece in pieces)]),
        joined([_checked_corners(piece) + first for piece, first in zip(pieces, firsts, strict=False)]),
        joined([piece.counts for piece in pieces]),
        lambda face: f"{where}, face {face + 1}",
        joined(parts),
        skipped=sum((piece.skipped for piece in pieces), Counter()),
        rounding=max((piece.rounding for piece in pieces), default=0.0),
        renumbered=any(piece.renumbered for piece in pieces),
    )
