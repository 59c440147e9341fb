"""The mesh as .msh and .vtu, for viewers and for other preprocessors."""

from pathlib import Path

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.model import Model
from blast2fe.model.element_shapes import is_triangle
from blast2fe.units import UnitSystem

_CELLS = {"line2": ("line", 1), "quad4": ("quad", 2), "hex8": ("hexahedron", 3)}


def write_mesh_files(model: Model, units: UnitSystem, stem: Path) -> None:
    """Write `stem`.msh and `stem`.vtu in the decks' units, with each part and loaded surface as a group."""
    import meshio

    model.validate()
    mesh = model.mesh
    groups = [(block.part, *_CELLS[block.shape], block.nodes) for block in mesh.blocks]
    groups += [(f"surface_{name}", "quad", 2, faces.corners) for name, faces in mesh.surfaces.items()]
    if not groups:
        return
    stem.parent.mkdir(parents=True, exist_ok=True)
    points = units.from_si(mesh.points, "length")
    pieces = [
        (tag, *piece)
        for tag, (_, shape, _, nodes) in enumerate(groups, 1)
        for piece in _by_shape(shape, nodes)
    ]
    cells = [(shape, nodes) for _, shape, _, nodes in pieces]
    tags = [np.full(len(rows), tag) for tag, _, rows, _ in pieces]
    names = {name: np.array([tag, dimension]) for tag, (name, _, dimension, _) in enumerate(groups, 1)}
    tagged = meshio.Mesh(
        points, cells, cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags}, field_data=names
    )
    meshio.write(stem.with_suffix(".msh"), tagged, "gmsh22", binary=False)

    peaks = np.zeros(mesh.element_count + 1)
    for load in model.pressures:
        np.maximum.at(peaks, mesh.surfaces[load.surface].element, units.from_si(load.curve.peak, "pressure"))
    ids = [mesh.blocks[tag - 1].ids[rows] for tag, _, rows, _ in pieces if tag <= len(mesh.blocks)]
    if parts := len(ids):
        fields = {"part": tags[:parts], "peak_pressure": [peaks[each] for each in ids]}
        meshio.write(stem.with_suffix(".vtu"), meshio.Mesh(points, cells[:parts], cell_data=fields), "vtu")


def _by_shape(shape: str, nodes: Ints) -> list[tuple[str, Ints, Ints]]:
    """meshio's cell type, the rows and their nodes, with any triangles apart from the quadrilaterals."""
    if shape != "quad" or not (triangles := is_triangle(nodes)).any():
        return [(shape, np.arange(len(nodes)), nodes)]
    kinds = [("quad", ~triangles, 4), ("triangle", triangles, 3)]
    return [(kind, np.flatnonzero(rows), nodes[rows, :count]) for kind, rows, count in kinds if rows.any()]
