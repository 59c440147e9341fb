"""STEP, IGES and BREP files, meshed by gmsh."""

from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.meshing import budget
from blast2fe.meshing.cad import CadMesh, CadRequest, mesh_cad
from blast2fe.meshing.isolated import CrashError, isolated
from blast2fe.readers import cad_checks
from blast2fe.readers.assemble import part_groups
from blast2fe.readers.cad_files import load_cad
from blast2fe.readers.generated import shell_blocks
from blast2fe.readers.shapes import EDGES
from blast2fe.readers.usermesh import ElementBlock, UserMesh


def read_cad(
    path: Path, size: float | None, length_unit: float, order: int = 2, surface_only: bool = False
) -> UserMesh:
    """Mesh a CAD file: free surfaces as linear shells, and bodies as tetrahedra, joined where they touch.

    Parameters
    ----------
    path : Path
    size : float or None
        The elements' size, m. By default about a fortieth of the model's.
    length_unit : float
        The unit of the mesh's points, m. A BREP file states none, and is taken to be in this one.
    order : int
        2 for tetrahedra of ten nodes, or 1 for those of four, which lock in bending.
    surface_only : bool
        For geometry that only shapes the wave: as few triangles and four-node tetrahedra as give its
        surface. A body that cannot be filled is given as shells.
    """
    if size is not None:
        budget.check_size(size)
    file = load_cad(path)
    unit = length_unit if file.kind == "brep" else 1e-3
    request = CadRequest(file.data, file.kind, unit, size, surface_only, budget.element_limit())
    try:
        made = isolated(mesh_cad, request)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except CrashError as error:
        raise InputError(
            f"{path}: gmsh stopped while reading or meshing it ({error}); repair the model and export it "
            "again, or try another --mesh-size"
        ) from None
    scale = unit / length_unit
    fit = cad_checks.fit_notices(path, file, made, scale, surface_only)
    mesh = _user_mesh(path, file.kind, made, scale, quadratic=order == 2 and not surface_only)
    mesh.warnings += [*file.notices, *cad_checks.unit_notices(path, file, made, unit), *fit]
    if not surface_only:
        mesh.warnings += cad_checks.model_notices(mesh, made, unit, scale, chosen=size is None)
    return mesh


def _user_mesh(path: Path, kind: str, made: CadMesh, scale: float, quadratic: bool) -> UserMesh:
    # Shells and solids need different sections, so a name that has both is two parts.
    keys = [(False, each.part) for each in made.shells] + [(True, each.part) for each in made.solids]
    ids = {key: number for number, key in enumerate(dict.fromkeys(keys), 1)}
    tables = [each.nodes for each in (*made.shells, *made.solids)]
    parts = np.repeat([ids[key] for key in keys], [len(table) for table in tables])
    used, nodes = np.unique(np.vstack(tables), return_inverse=True)
    nodes, points = nodes.reshape(-1, 4), _tidied(made.points[used] * scale)
    shells = sum(len(each.nodes) for each in made.shells)
    order = np.argsort(nodes[:shells, 2] == nodes[:shells, 3], kind="stable")
    blocks = list(shell_blocks(nodes[order], parts[order]))
    if made.solids:
        shape = "tet4"
        solids: Ints = nodes[shells:]
        inverted = np.linalg.det(points[solids[:, 1:]] - points[solids[:, :1]]) < 0
        solids[inverted] = solids[inverted][:, [0, 2, 1, 3]]
        if quadratic:
            shape, (points, solids) = "tet10", _with_midsides(points, solids)
        numbers = np.arange(shells, len(nodes)) + 1
        blocks.append(ElementBlock(shape, numbers, solids.astype(np.int32), parts[shells:], shape))
    mesh = UserMesh(kind, [path], points, np.arange(1, len(points) + 1), blocks, own_ids=False)
    mesh.parts = part_groups(mesh, {number: name for (_, name), number in ids.items()})
    return mesh


def _tidied(points: Floats) -> Floats:
    """Points without the noise in their last digits, so that a base at zero is at zero."""
    return np.round(points, 10 - int(np.ceil(np.log10(np.ptp(points, axis=0).max())))) + 0.0


def _with_midsides(points: Floats, corners: Ints) -> tuple[Floats, Ints]:
    """Edges stay straight, since a midside node on a curved face can turn a thin element inside out."""
    ends = np.sort(corners[:, EDGES["tet"]], axis=2).astype(np.int64)
    edges, rows = np.unique(ends[..., 0] * len(points) + ends[..., 1], return_inverse=True)
    middles = (points[edges // len(points)] + points[edges % len(points)]) / 2
    return np.vstack([points, middles]), np.hstack([corners, len(points) + rows.reshape(-1, 6)])
