"""Choosing faces of a user's mesh by part, set or surface."""

from collections.abc import Sequence

import numpy as np

from blast2fe.arrays import Bools, Ints
from blast2fe.errors import InputError, suggestion
from blast2fe.notices import Notice
from blast2fe.readers.skin import Skin, face_keys, node_marks, skin_of
from blast2fe.readers.usermesh import Group, SegmentSet, Surface, UserMesh
from blast2fe.text import listed

_LISTED = 20

Named = Group | SegmentSet | Surface


def part_elements(mesh: UserMesh, names: Sequence[str]) -> Bools:
    """The element rows of these parts. In a model without parts, element sets stand for them."""
    chosen = np.zeros(mesh.element_count, bool)
    for group in _parts_named(mesh, names):
        chosen[group.rows] = True
    return chosen


def _parts_named(mesh: UserMesh, names: Sequence[str]) -> list[Group]:
    known = [("part", group) for group in mesh.parts or mesh.element_sets]
    if mesh.parts and not mesh.own_ids:
        # Groups that overlap, as an OBJ file's may, are sets; but to their user they are parts too.
        taken = {label.lower() for part in mesh.parts for label in _labels(part)}
        sets = (group for group in mesh.element_sets if group.name and not group.kind)
        known += [("part", group) for group in sets if group.name.lower() not in taken]
        known += [("part", group) for group in mesh.element_sets if group.kind == "part"]
    found = (group for name in names for _, group in _find(mesh, name, "part", known))
    return [group for group in found if isinstance(group, Group)]


def _ignored(mesh: UserMesh, names: Sequence[str]) -> Bools:
    """The element rows of these parts, but for those that also stand for a face which stays."""
    ignored = part_elements(mesh, names)
    named = {(group.name, group.id) for group in _parts_named(mesh, names)}
    for layer in mesh.layers:
        if not layer.groups & named:
            ignored[layer.rows] = False
    return ignored


def skin_without(mesh: UserMesh, ignore: Sequence[str]) -> Skin:
    """The skin that is left when these parts are treated as empty space."""
    skin = skin_of(mesh, _ignored(mesh, ignore) if ignore else None)
    if not len(skin):
        raise InputError(f"{mesh.files[0]}: no face is left to load; check --ignore")
    return skin


def choose(
    skin: Skin, parts: Sequence[str], sets: Sequence[str], surfaces: Sequence[str]
) -> tuple[Ints, list[Notice]]:
    """The faces of the skin in any of these, or all of it if none is named; and any notices."""
    if not (parts or sets or surfaces):
        return np.arange(len(skin)), []
    mesh = skin.mesh
    warnings: list[Notice] = []
    face_sets = [("segment", found) for found in mesh.segment_sets] + [("surface", s) for s in mesh.surfaces]
    all_sets = [(group.kind or "element", group) for group in mesh.element_sets]
    all_sets += [("node", group) for group in mesh.node_sets]
    requests = [(f"part {name}", part_elements(mesh, [name])[skin.elements]) for name in parts]
    for what, names, known in (("set", sets, all_sets + face_sets), ("surface", surfaces, face_sets)):
        for name in names:
            found = _find(mesh, name, what, known)
            faces = np.any([faces_in(skin, kind, item) for kind, item in found], axis=0)
            count = sum(len(item.corners) for _, item in found if isinstance(item, SegmentSet))
            if 0 < faces.sum() < count:
                text = f"{count - faces.sum():,} segments of {what} {name} are not on the skin."
                warnings.append(Notice("segments-off-skin", text))
            requests.append((f"{what} {name}", faces))
    for label, faces in requests:
        if not faces.any():
            raise InputError(f"{mesh.files[0]}: {label} has no face on the mesh's skin; choose another")
    return np.flatnonzero(np.any([faces for _, faces in requests], axis=0)), warnings


def matching(
    mesh: UserMesh, name: str, what: str, known: Sequence[tuple[str, Named]]
) -> list[tuple[str, Named]]:
    """The items with this name, in any letter case, or id. A kind may lead, as in "segment:3"."""
    wanted = str(name).strip().lower()
    found = [
        (kind, item)
        for kind, item in known
        if any(wanted in (label.lower(), f"{kind}:{label.lower()}") for label in _labels(item))
    ]
    kinds = sorted({kind for kind, _ in found})
    # Abaqus/CAE writes a node set and an element set of the same name for one region.
    if kinds == ["element", "node"]:
        return [(kind, item) for kind, item in found if kind == "element"]
    if len(kinds) > 1:
        choices = " or ".join(f"{kind}:{name}" for kind in kinds)
        raise InputError(f"{mesh.files[0]}: there is more than one {what} {name}; write {choices}")
    return found


def _find(
    mesh: UserMesh, name: str, what: str, known: Sequence[tuple[str, Named]]
) -> list[tuple[str, Named]]:
    if not (found := matching(mesh, name, what, known)):
        labels = list(dict.fromkeys(label for _, item in known for label in _labels(item)))
        cure = suggestion(str(name), labels) if labels else "the model defines none"
        if len(labels) > _LISTED and not cure.endswith("?"):
            cure = f"choose from {listed(labels, _LISTED)}"
        raise InputError(f"{mesh.files[0]}: there is no {what} {name!r}; {cure}")
    return found


def _labels(item: Named) -> list[str]:
    number = None if isinstance(item, Surface) else item.id
    return [label for label in (item.name.strip(), "" if number is None else str(number)) if label]


def faces_in(skin: Skin, kind: str, item: Named) -> Bools:
    if isinstance(item, SegmentSet):
        marks = node_marks(len(skin.mesh.points))
        return np.isin(face_keys(marks[skin.corners.T]), face_keys(marks[item.corners.T]))
    if isinstance(item, Surface):
        # A shell is loaded on the side that the wave reaches, whichever side the surface names.
        any_side = np.isin(skin.elements, item.elements[item.sides <= 0])
        named = (8 * item.elements.astype(np.int64) + item.sides)[item.sides > 0]
        numbers = skin.written_numbers(np.arange(len(skin)))
        return any_side | np.isin(8 * skin.elements.astype(np.int64) + numbers, named)
    if kind == "node":
        return np.asarray(np.isin(skin.corners, item.rows).all(axis=1))
    return np.isin(skin.elements, item.rows)
