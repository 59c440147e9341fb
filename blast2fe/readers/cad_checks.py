"""Comparing a mesh with the CAD file that it was made from, and saying what was made."""

from pathlib import Path

import numpy as np

from blast2fe.errors import InputError
from blast2fe.meshing.cad import CadMesh, Meshed
from blast2fe.notices import Notice
from blast2fe.readers.cad_files import CadFile
from blast2fe.readers.generated import described, piece_notices
from blast2fe.readers.usermesh import UserMesh

# How far the mesh may be from the CAD: in its whole area, and in any one face's area or body's volume.
WHOLE_ERROR, OWN_ERROR = 0.02, 0.05
_LONGEST = 2.5  # sizes in an edge
_SLIGHT = 1e-4  # an error below this share of the whole does not count, as on a bolt hole


def fit_notices(path: Path, file: CadFile, made: CadMesh, scale: float, whole_only: bool) -> list[Notice]:
    """Refuse a face or body without elements, and warn of a poor fit. `scale` gives the mesh's unit."""
    notices = []
    if made.shapes.faces_read < file.faces:
        text = f"{path.name} defines {file.faces:,} faces, and only {made.shapes.faces_read:,} could be read."
        notices.append(Notice("geometry-unread", text))
    for what, measure, all_ in (("face", "area", made.shells + made.faces), ("body", "volume", made.solids)):
        exact, meshed = np.array([(each.exact, each.meshed) for each in all_]).reshape(-1, 2).T
        errors = np.abs(meshed - exact)
        # A sliver of a face may collapse, and leave its neighbours joined.
        if (empty := (meshed == 0) & (exact > (1e-7 * exact.sum() if what == "face" else 0))).any():
            first = _place(all_[int(np.argmax(empty * exact))], what, scale)
            more = f" and {empty.sum() - 1:,} more" if empty.sum() > 1 else ""
            raise InputError(
                f"{path}: gmsh could not mesh {first}{more}; try a smaller --mesh-size, or repair it in the "
                "CAD program"
            )
        poor = (errors > OWN_ERROR * exact) & (
            errors > (WHOLE_ERROR if whole_only else _SLIGHT) * exact.sum()
        )
        if poor.any() or errors.sum() > (WHOLE_ERROR if what == "face" else OWN_ERROR) * exact.sum():
            worst = all_[int(np.argmax(errors * poor if poor.any() else errors))]
            text = (
                f"The mesh has {meshed.sum() / exact.sum():.1%} of the {measure} in {path.name}, and "
                f"{worst.meshed / worst.exact:.1%} of that of {_place(worst, what, scale)}."
            )
            notices.append(Notice("geometry-misfit", text))
    return notices


def unit_notices(path: Path, file: CadFile, made: CadMesh, unit: float) -> list[Notice]:
    extent = " × ".join(f"{round(length * unit, 6):.4g}" for length in made.shapes.extent)
    if file.unit:
        return [Notice("geometry-units", f"{path.name} is in {file.unit}, and measures {extent} m.")]
    if file.kind == "brep":
        text = f"A BREP file states no unit, so {path.name} is taken to be in that of --units: {extent} m."
        return [Notice("geometry-units", text)]
    text = f"{path.name} states no unit of length, and was read as measuring {extent} m."
    return [Notice("geometry-units-unknown", text)]


def model_notices(mesh: UserMesh, made: CadMesh, unit: float, scale: float, chosen: bool) -> list[Notice]:
    """What the analyst must know of the elements. `chosen` is true if the user gave no size."""
    name, shapes = mesh.files[0].name, made.shapes
    notices = [Notice("geometry-meshed", f"{name} was meshed at {made.size:.4g} m, as {described(mesh)}.")]
    if chosen:
        text = f"The elements' size was chosen as {made.size:.4g} m; set another with --mesh-size."
        notices.append(Notice("mesh-size-chosen", text))
    coarsest = max(made.shells + made.faces, key=lambda face: face.longest)
    if coarsest.longest * unit > _LONGEST * made.size:
        text = f"gmsh left edges of {coarsest.longest * unit:.3g} m on {_place(coarsest, 'face', scale)}."
        notices.append(Notice("geometry-coarse", text))
    if mesh.blocks[-1].shape == "tet4":
        text = (
            "The solids are four-node tetrahedra, which are far too stiff in bending. Their loads are sound."
        )
        notices.append(Notice("linear-tetrahedra", text))
    if mesh.format == "iges" and not made.solids:
        text = f"{name} holds only surfaces, so all are shells. If they bound solids, export it as STEP."
        notices.append(Notice("geometry-surfaces-only", text))
    if shapes.overlaps:
        first, second = shapes.overlaps[0]
        text = f"Bodies overlap, such as {first} and {second}. What two share is meshed once, in the smaller."
        notices.append(Notice("geometry-overlaps", text))
    if shapes.curves:
        text = f"{shapes.curves:,} lines of {name} belong to no surface, and were not meshed."
        notices.append(Notice("beams-skipped", text))
    if made.solids and made.shells:
        shells = np.concatenate([block.nodes.ravel() for block in mesh.blocks[:-1]])
        if np.isin(shells, mesh.blocks[-1].nodes).any():
            text = (
                "Shells share nodes with solids, which have no rotations, so a joint along a line is a hinge."
            )
            notices.append(Notice("shells-hinged", text))
    gap = f"Gaps of over {shapes.gap * unit * 1e3:.2g} mm stay open, and the faces in them may be loaded."
    return notices + piece_notices(mesh, gap)


def _place(each: Meshed, what: str, scale: float) -> str:
    return f"the {what} of {each.part} at {','.join(f'{round(x * scale, 6) + 0:.8g}' for x in each.centre)}"
