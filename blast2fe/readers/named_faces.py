"""The faces of the skin that one set or surface names, with the side of each that it means."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import InputError
from blast2fe.meshing.surface import area_vectors
from blast2fe.model.mesh import NEGATIVE_SIDE, POSITIVE_SIDE
from blast2fe.readers.ids import IdIndex
from blast2fe.readers.selection import Named, faces_in, matching
from blast2fe.readers.skin import Skin, face_keys, node_marks
from blast2fe.readers.usermesh import ANY_SIDE, Group, SegmentSet, Surface, UserMesh
from blast2fe.text import listed


class NamedFaces(NamedTuple):
    """`sides` is 1 for the side that a face's normal points to, -1 for the other, and 0 if none is named."""

    faces: Ints
    sides: Ints
    item: SegmentSet | Surface | None = None
    hidden: int = 0  # how many of the set's faces are not on the skin
    whole_elements: bool = False


def named_faces(skin: Skin, name: str) -> NamedFaces:
    """The faces of a segment set or surface; or failing that, of a set of elements or nodes, or of a part."""
    kind, item = _look_up(skin.mesh, name)
    if isinstance(item, SegmentSet):
        return _of_segments(skin, item)
    if isinstance(item, Surface):
        return _of_surface(skin, item)
    faces = np.flatnonzero(faces_in(skin, kind, item))
    if kind == "node" and skin.is_shell[faces].any():
        faces = faces[np.unique(_keys(skin, skin.corners[faces]), return_index=True)[1]]
    return NamedFaces(faces, skin.is_solid[faces].astype(np.int64), whole_elements=kind != "node")


def _look_up(mesh: UserMesh, name: str) -> tuple[str, Named]:
    sided: list[tuple[str, Named]] = [("segment", each) for each in mesh.segment_sets]
    sided += [("surface", each) for each in mesh.surfaces]
    others: list[tuple[str, Named]] = [("part", group) for group in mesh.parts]
    parts = {part.name: part for part in mesh.parts}
    for group in mesh.element_sets:
        # An OBJ's group, or gmsh's, is both a part and a set.
        if group.kind or group.name not in parts or not _same(group, parts[group.name]):
            others.append(("partset" if group.kind == "part" else group.kind or "element", group))
    others += [("node", group) for group in mesh.node_sets]
    # In LS-DYNA every kind counts from 1, so a mistyped segment set must not turn into a part.
    by_number = mesh.format == "lsdyna" and name.isdigit()
    for known in (sided, *[others] * (not by_number)):
        if found := matching(mesh, name.lstrip("0") if by_number else name, "set", known):
            if len(found) > 1 and not all(_same(found[0][1], item) for _, item in found):
                choices = listed([_label(*each) for each in found])
                raise InputError(
                    f"{mesh.files[0]}: more than one set is called {name}; choose from {choices}"
                )
            return found[0]
    unread = [notice for notice in mesh.warnings if notice.code == "set-unreadable" and name in notice]
    if unread:
        raise InputError(f"{unread[0].rstrip('.')}; choose another, or leave --mesh out")
    raise InputError(f"{mesh.files[0]}: there is no {_choices(name, by_number, sided, others)}")


def _same(first: Named, second: Named) -> bool:
    return isinstance(first, Group) and isinstance(second, Group) and np.array_equal(first.rows, second.rows)


def _choices(
    name: str, by_number: bool, sided: Sequence[tuple[str, Named]], others: Sequence[tuple[str, Named]]
) -> str:
    labels = [_label(kind, item).removeprefix("segment:") for kind, item in [*sided, *others]]
    cure = f"choose from {listed(list(dict.fromkeys(labels)), 40)}" if labels else "the model has no sets"
    return f"{'segment set' if by_number else 'set, surface or part'} {name!r}; {cure}, or use --assign"


def _label(kind: str, item: Named) -> str:
    if isinstance(item, Surface) or item.id is None:
        return item.name
    return f"{kind}:{item.id}" + (f" ({item.name.strip()})" if item.name.strip() else "")


def _keys(skin: Skin, corners: Ints) -> Ints:
    return face_keys(node_marks(len(skin.points))[corners.T]).view(np.int64)


def _of_segments(skin: Skin, segments: SegmentSet) -> NamedFaces:
    # Backwards, so that a solid's face, whose outer side is known, is found before a shell that lies on it.
    rows = np.arange(len(skin))[::-1]
    faces = IdIndex(_keys(skin, skin.corners[rows]), rows).find(_keys(skin, segments.corners))
    corners, faces = segments.corners[faces >= 0], faces[faces >= 0]
    cosines = np.einsum(
        "ij,ij->i", area_vectors(skin.points, corners), area_vectors(skin.points, skin.corners[faces])
    )
    # Only in LS-DYNA does the order of a segment's nodes carry a meaning.
    sides = np.where(cosines < 0, -1, 1) if skin.mesh.format == "lsdyna" else skin.is_solid[faces].astype(int)
    return NamedFaces(faces, sides, segments, len(segments.corners) - len(faces))


def _of_surface(skin: Skin, surface: Surface) -> NamedFaces:
    known = 8 * skin.elements.astype(np.int64) + skin.written_numbers(np.arange(len(skin))) + 1
    named = surface.sides != ANY_SIDE
    elements, numbers = surface.elements[named].astype(np.int64), surface.sides[named]
    faces = IdIndex(known).find(8 * elements + np.maximum(numbers, POSITIVE_SIDE) + 1)
    sides, free = np.where(numbers == NEGATIVE_SIDE, -1, 1), np.isin(skin.elements, surface.elements[~named])
    return NamedFaces(
        np.r_[faces[faces >= 0], np.flatnonzero(free)],
        np.r_[sides[faces >= 0], np.zeros(free.sum(), np.int64)],
        surface,
        int(np.count_nonzero(faces < 0)),
        bool(skin.is_solid[free].any()),
    )
