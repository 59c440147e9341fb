"""Refining a coarse surface that has no ids of its own, such as an STL or OBJ file."""

from dataclasses import replace

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError, SolverError
from blast2fe.meshing import budget
from blast2fe.meshing.surface import total_area
from blast2fe.notices import Notice
from blast2fe.readers.flat_regions import triangle_normals, welded
from blast2fe.readers.generated import described, face_kinds, piece_notices, shell_blocks, shell_corners
from blast2fe.readers.layers import single_layered
from blast2fe.readers.remesh import SLACK, Remesher
from blast2fe.readers.usermesh import Group, UserMesh

_SAME_PLACE = 2e-6  # of the model's diagonal: the rounding of an STL file


def refined(mesh: UserMesh, size: float, length_unit: float) -> UserMesh:
    """The same surface in elements of about `size` metres. `length_unit` is that of its points, in metres.

    Flat regions are meshed again, mostly in quadrilaterals. Creases, winding, parts and sets are kept, and
    faces that are already fine enough are left as they are.
    """
    _check(mesh, size)
    path, step = mesh.files[0], size / length_unit
    tolerance = _tolerance(mesh.points[shell_corners(mesh)].reshape(-1, 3), step)
    same = welded(mesh.points, tolerance)
    # Two layers would be cut differently, and the loads could no longer tell that they are one.
    mesh = single_layered(replace(mesh), same, keep_twins=False)
    old = shell_corners(mesh)
    lengths = np.linalg.norm(mesh.points[old] - mesh.points[np.roll(old, 1, axis=1)], axis=2)
    if lengths.max() <= SLACK * step:
        text = f"No edge of {path.name} is longer than {size:.4g} m, so it was not refined."
        return replace(mesh, warnings=[*mesh.warnings, Notice("geometry-meshed", text)])
    old = same[old]
    triangles, sources = _triangles(mesh.points, old, tolerance)
    if not len(triangles):
        raise InputError(f"{path}: no face has any area; check the nodes' coordinates")
    holding = [np.isin(old, same[group.rows]).sum(axis=1) == 4 for group in mesh.node_sets]
    kinds = face_kinds(mesh, [np.flatnonzero(each) for each in holding])
    remesher = Remesher(mesh.points, triangles, kinds[sources], step, tolerance)
    area, rims = total_area(mesh.points, old) * length_unit**2, remesher.rim_length * length_unit
    try:
        # A sliver has no area to speak of, but an element for each step along its rim.
        budget.check_count(lambda each: 1.5 * area / each**2 + rims / each, size, budget.element_limit())
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    made = remesher.run()
    faces, parents = _with_kept(old, triangles, sources, made.kept)
    faces, parents = np.vstack([faces, made.faces]), np.concatenate([parents, sources[made.parents]])
    order = np.argsort(faces[:, 2] == faces[:, 3], kind="stable")
    faces, parents = faces[order], parents[order]
    # A warped quadrilateral has more area as two triangles, so those are the measure.
    before, after = (
        total_area(made.points, each[:, [0, 1, 2, 2]])
        for each in (triangles, _triangles(made.points, faces, 0)[0])
    )
    if abs(after / before - 1) > 1e-3:
        raise SolverError(f"{path}: refining changed its area; please report this, and leave out --mesh-size")

    used, rows = np.unique(faces, return_inverse=True)
    faces = rows.reshape(-1, 4)
    blocks = list(shell_blocks(faces, mesh.element_parts[parents]))
    found = replace(mesh, points=made.points[used], node_ids=np.arange(1, len(used) + 1), blocks=blocks)
    found.parts, found.element_sets = _inherited(mesh.parts, parents), _inherited(mesh.element_sets, parents)
    found.layers = [replace(each, rows=np.flatnonzero(np.isin(parents, each.rows))) for each in mesh.layers]
    found.node_sets = [
        replace(group, rows=np.union1d(np.flatnonzero(np.isin(used, same[group.rows])), faces[held[parents]]))
        for group, held in zip(mesh.node_sets, holding, strict=True)
    ]
    text = f"The {len(old):,} faces of {path.name} were refined at {size:.4g} m, to {described(found)}."
    found.warnings = [
        *(notice for notice in mesh.warnings if notice.code != "mesh-without-ids"),
        Notice("geometry-meshed", text),
        *piece_notices(found, "Faces are joined only where they meet at their edges."),
    ]
    return found


def _check(mesh: UserMesh, size: float) -> None:
    budget.check_size(size)
    if not all(block.is_shell for block in mesh.blocks):
        reason = "it has solids, and only a surface can be refined"
    elif mesh.own_ids or mesh.segment_sets or mesh.surfaces:
        reason = "it has its own nodes and elements, which the loads must fit"
    elif any(block.shape not in ("tri3", "quad4") for block in mesh.blocks):
        reason = "it has quadratic elements, whose curvature would be lost"
    else:
        return
    raise InputError(
        f"{mesh.files[0]}: --mesh-size cannot refine it, since {reason}; leave the option out, or give the "
        "geometry as STEP, STL or OBJ"
    )


def _tolerance(points: Floats, step: float) -> float:
    rounding = _SAME_PLACE * np.linalg.norm(np.ptp(points, axis=0))
    if (points.astype(np.float32) == points).all():
        rounding = max(rounding, 1e-7 * abs(points).max())
    return float(min(rounding, 1e-3 * step))


def _triangles(points: Floats, faces: Ints, tolerance: float) -> tuple[Ints, Ints]:
    """The faces as triangles that have an area, and the face that each is from."""
    first, second = (triangle_normals(points, faces[:, half]) for half in ([0, 1, 2], [0, 2, 3]))
    # A concave quadrilateral has only one diagonal inside it.
    faces = np.where(((first * second).sum(axis=1) < 0)[:, None], np.roll(faces, 1, axis=1), faces)
    triangles = faces[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    longest = np.linalg.norm(points[triangles] - points[np.roll(triangles, 1, axis=1)], axis=2).max(axis=1)
    rows = np.flatnonzero(np.linalg.norm(triangle_normals(points, triangles), axis=1) > tolerance * longest)
    return triangles[rows], rows // 2


def _with_kept(old: Ints, triangles: Ints, sources: Ints, kept: Ints) -> tuple[Ints, Ints]:
    """The faces of the `kept` triangles, and their old rows. Both halves of a quadrilateral give it back."""
    whole = np.bincount(sources[kept], minlength=len(old)) == 2
    halves = kept[~whole[sources[kept]]]
    faces = np.vstack([old[whole], triangles[halves][:, [0, 1, 2, 2]]])
    return faces, np.concatenate([np.flatnonzero(whole), sources[halves]])


def _inherited(groups: list[Group], parents: Ints) -> list[Group]:
    return [replace(group, rows=np.flatnonzero(np.isin(parents, group.rows))) for group in groups]
