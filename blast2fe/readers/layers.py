"""Leaving one layer of a surface whose faces lie on one another, as a two-sided export's do."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.notices import Notice
from blast2fe.readers.generated import components, face_kinds, shell_corners
from blast2fe.readers.ids import first_alike, rows_by_value
from blast2fe.readers.overlaps import Planes, overlaps, planes_of
from blast2fe.readers.skin import face_keys, node_marks
from blast2fe.readers.topology import subset
from blast2fe.readers.usermesh import Group, Layer, UserMesh

_SPREADS = (2e-3, 2e-5)  # of the normals in a plane: for rounded coordinates, then for planes nearly parallel
_SAME_PLANE = 2e-6  # of the model's diagonal

# For each face, the patch that it is in; and for each patch, the one that stands for it.
Stand = tuple[Ints, Ints]


def single_layered(mesh: UserMesh, same: Ints, keep_twins: bool) -> UserMesh:
    """The mesh without flat patches that repeat others, and with a notice of any overlap that is left.

    `same` has each node's first row in its place. Faces with the same corners are twins: the loads allow
    for those, but refining does not. What is kept keeps its number, and joins the sets of what it stands for.
    """
    if any(block.shape not in ("tri3", "quad4") for block in mesh.blocks):
        return mesh
    faces = same[shell_corners(mesh)]
    if not keep_twins:
        mesh, faces = _without(mesh, faces, (np.arange(len(faces)), _twins(faces)))
    used = mesh.points[np.bincount(faces.ravel(), minlength=len(same)) > 0]
    middle, area, place = used.mean(axis=0), 0.0, np.zeros(3)
    points, tolerance = mesh.points - middle, _SAME_PLANE * float(np.linalg.norm(np.ptp(used, axis=0)))
    ids = mesh.element_ids
    for spread in _SPREADS:
        if not len(rows := np.flatnonzero(np.isin(mesh.element_ids, ids))):
            break
        own = faces[rows]
        planes, counted = planes_of(points, own, spread, tolerance), _twins(own) == np.arange(len(own))
        areas, at = overlaps(points, own, planes, counted)
        ids = mesh.element_ids[rows[planes.doubtful]]
        if areas.any():
            patches, firsts = _patches(mesh, faces, rows, planes, areas)
            left = np.flatnonzero((firsts[patches] == patches)[rows])
            counted[:] = False
            counted[left] = _twins(own[left]) == np.arange(len(left))
            areas, at = overlaps(points, own, planes, counted)
            mesh, faces = _without(mesh, faces, (patches, firsts))
        if areas.sum() > area:
            area, place = areas.sum(), at + middle
    mesh.warnings = [notice for notice in mesh.warnings if notice.code != "faces-overlap"]
    if area:
        text = (
            f"Faces of {mesh.files[0].name} lie on one another over an area of about {area:.3g}, as at "
            f"{','.join(f'{round(x, 4) + 0:.10g}' for x in place)}. "
            "Where the wave reaches them, each is loaded."
        )
        mesh.warnings.append(Notice("faces-overlap", text))
    return mesh


def _twins(faces: Ints) -> Ints:
    return first_alike(face_keys(node_marks(int(faces.max(initial=0)) + 1)[faces.T]))


def _patches(mesh: UserMesh, faces: Ints, rows: Ints, planes: Planes, areas: Floats) -> Stand:
    """The joined faces of one plane, winding and kind. Two patches with one rim cover the same area."""
    chosen = areas[planes.labels] > 0
    rows, labels, signs = rows[planes.faces[chosen]], planes.labels[chosen], planes.signs[chosen]
    kinds, count = face_kinds(mesh, [])[rows], len(mesh.points)
    sorts = np.unique((2 * labels + (signs > 0)) * (kinds.max() + 1) + kinds, return_inverse=True)[1]
    joints = first_alike((sorts[:, None] * count + faces[rows]).ravel()) // 4
    patches = np.arange(len(faces))
    patches[rows] = rows[first_alike(components(len(rows), np.arange(len(rows)).repeat(4), joints))]
    # An edge's mark changes sign with its direction, so only the rim counts in a patch's sum.
    a, b = node_marks(2 * count).reshape(2, -1)[:, faces[rows]]
    marks = (a * np.roll(b, -1, axis=1) - b * np.roll(a, -1, axis=1)).sum(axis=1) * signs.astype(np.uint64)
    rims = np.zeros(len(faces), np.uint64)
    np.add.at(rims, patches[rows], marks)
    # The patch with the lowest number stays, so that it is the file's first.
    lowest = np.full(len(faces), mesh.element_ids.max())
    np.minimum.at(lowest, patches, mesh.element_ids)
    heads, firsts = np.unique(patches[rows]), np.arange(len(faces))
    heads = heads[np.argsort(lowest[heads])]
    firsts[heads] = heads[first_alike(rims[heads])]
    return patches, firsts


def _layers(mesh: UserMesh, repeated: Bools) -> list[Layer]:
    """The mesh's layers, and one for each kind of `repeated` face that is in none yet."""
    for layer in mesh.layers:
        repeated[layer.rows] = False
    kinds, rows, groups = face_kinds(mesh, []), np.flatnonzero(repeated), defaultdict(set)
    for group in (*mesh.parts, *mesh.element_sets):
        for kind in np.unique(kinds[group.rows]).tolist() if group.kind != "material" else ():
            groups[kind].add((group.name, group.id))
    new = [Layer(frozenset(groups[kind]), rows[own]) for kind, own in rows_by_value(kinds[rows]).items()]
    return mesh.layers + new


def _without(mesh: UserMesh, faces: Ints, stand: Stand) -> tuple[UserMesh, Ints]:
    """The mesh and its faces, less the patches that others stand for."""
    patches, firsts = stand
    kept = firsts[patches] == patches
    if kept.all():
        return mesh, faces
    new_rows = np.cumsum(kept) - 1

    def standing_for(rows: Ints) -> Ints:
        held, lost = rows[kept[rows]], rows[~kept[rows]]
        if len(lost):
            held = np.union1d(held, np.flatnonzero(np.isin(patches, firsts[patches[lost]])))
        return np.asarray(new_rows[held])

    def widened(group: Group) -> Group:
        return replace(group, rows=standing_for(group.rows))

    pieces = zip(mesh.blocks, np.split(kept, mesh.block_starts[1:-1]), strict=True)
    found = replace(mesh, blocks=[subset(block, own) for block, own in pieces if own.any()], parts=[])
    layers = _layers(mesh, np.isin(firsts[patches], firsts[patches[~kept]]))
    found.layers = [replace(layer, rows=standing_for(layer.rows)) for layer in layers]
    # An element has one part. A part that shares faces with another keeps them in a set of the kind "part".
    sharing = {}
    for part in mesh.parts:
        own, whole = new_rows[part.rows[kept[part.rows]]], widened(part)
        found.parts += [replace(part, rows=own)] if len(own) else []
        if len(whole.rows) > len(own):
            sharing[part.name, part.id] = replace(whole, kind="part")
    found.element_sets = [
        replace(widened(group), kind="part" if sharing.pop((group.name, group.id), None) else group.kind)
        for group in mesh.element_sets
    ] + list(sharing.values())
    text = (
        f"{np.count_nonzero(~kept):,} faces, such as element {mesh.element_ids[~kept].min()}, repeat a "
        "surface that others cover, and were left out. Those others carry the load, and are in their sets."
    )
    found.warnings = [*mesh.warnings, Notice("faces-dropped", text)]
    return found, faces[kept]
