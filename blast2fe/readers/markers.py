"""Groups and boundary elements in gmsh's and meshio's formats."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.notices import Notice
from blast2fe.readers.assemble import Assembler, Elements, node_rows, part_groups
from blast2fe.readers.ids import IdIndex, joined, union
from blast2fe.readers.shapes import SHELL_SHAPES, face_corners
from blast2fe.readers.usermesh import Group, SegmentSet, UserMesh

# A group's id and name, and the ids of its elements.
Members = tuple[int | None, str, Ints]


def mesh_with_groups(
    assembler: Assembler, ids: Ints, points: Floats, chunks: Sequence[Elements], groups: Sequence[Members]
) -> UserMesh:
    """The mesh with its groups. A surface element on a solid's face becomes a segment, not a shell."""
    index = IdIndex(ids)
    kept, marker_ids, marker_corners = _split_markers(chunks, index, len(ids))
    assembler.add_elements(kept, index, points)
    mesh = assembler.mesh(ids, points)
    if len(marker_ids):
        mesh.warnings.append(marker_notice(len(marker_ids)))
    markers, elements = IdIndex(marker_ids), IdIndex(mesh.element_ids)
    for id_, name, members in groups:
        rows, marked = elements.find(members), markers.find(members)
        if (rows >= 0).any():
            mesh.element_sets.append(Group(name, id_, union([rows[rows >= 0]])))
        if (marked >= 0).any():
            mesh.segment_sets.append(SegmentSet(name, id_, marker_corners[union([marked[marked >= 0]])]))
    names = {group.id: group.name for group in mesh.element_sets if group.id}
    mesh.parts = [part for part in part_groups(mesh, names) if part.id]
    return mesh


def marker_notice(count: int) -> Notice:
    return Notice(
        "boundary-elements",
        f"{count:,} surface elements lie on faces of solids, and are taken as marks of those faces rather "
        "than as shells.",
    )


def on_solids(corners: Ints, solids: Sequence[tuple[str, Ints]], node_count: int) -> Bools:
    """Which of these faces belong to a solid. `solids` holds shapes, each with its elements' node rows."""
    on_flat = np.zeros(node_count, bool)
    on_flat[corners] = True
    faces = [corners[:0]]
    for shape, rows in solids:
        touching = on_flat[rows]
        faces += [rows[touching[:, face].all(axis=1)][:, face] for face in face_corners(shape)]
    return np.isin(_keys(corners), _keys(joined(faces)))


def _split_markers(
    chunks: Sequence[Elements], index: IdIndex, node_count: int
) -> tuple[list[Elements], Ints, Ints]:
    flat = [chunk for chunk in chunks if chunk.shape in SHELL_SHAPES]
    solid = [chunk for chunk in chunks if chunk.shape not in SHELL_SHAPES]
    if not flat or not solid:
        return list(chunks), joined([]), np.zeros((0, 4), np.int32)
    corners = [_rows(chunk, index)[:, face_corners(chunk.shape)[0]] for chunk in flat]
    is_marker = on_solids(
        joined(corners), [(chunk.shape, _rows(chunk, index)) for chunk in solid], node_count
    )
    each = np.split(is_marker, np.cumsum([len(chunk.ids) for chunk in flat]))
    shells = [_subset(chunk, ~marks) for chunk, marks in zip(flat, each, strict=False)]
    return solid + shells, joined([chunk.ids for chunk in flat])[is_marker], joined(corners)[is_marker]


def _rows(chunk: Elements, index: IdIndex) -> Ints:
    return node_rows(index, chunk.nodes, chunk.where, chunk.ids)


def _keys(corners: Ints) -> np.ndarray:
    """One value for each face, whichever corner it starts from and whichever way it winds."""
    keys = np.array(corners, np.int32, order="C")
    keys[keys[:, 3] == keys[:, 2], 3] = -1
    keys.sort(axis=1)
    return keys.view("V16").ravel()


def _subset(chunk: Elements, chosen: Bools) -> Elements:
    rows = np.flatnonzero(chosen)
    return replace(
        chunk,
        ids=chunk.ids[rows],
        nodes=chunk.nodes[rows],
        parts=chunk.parts[rows],
        where=lambda row: chunk.where(rows[row]),
    )
