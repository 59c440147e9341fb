"""The mesh as .msh and .vtu, for viewers and for other preprocessors."""

from pathlib import Path

import numpy as np

from blast2fe.model import Model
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
    points, parts = units.from_si(mesh.points, "length"), len(mesh.blocks)
    cells = [(shape, nodes) for _, shape, _, nodes in groups]
    tags = [np.full(len(nodes), tag) for tag, (_, nodes) in enumerate(cells, 1)]
    names = {name: np.array([tag, dimension]) for tag, (name, _, dimension, _) in enumerate(groups, 1)}
    tagged = meshio.Mesh(
        points, cells, cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags}, field_data=names
    )
    meshio.write(stem.with_suffix(".msh"), tagged, "gmsh22", binary=False)

    peaks = np.zeros(mesh.element_count + 1)
    for load in model.pressures:
        np.maximum.at(peaks, mesh.surfaces[load.surface].element, units.from_si(load.curve.peak, "pressure"))
    if parts:
        fields = {"part": tags[:parts], "peak_pressure": [peaks[block.ids] for block in mesh.blocks]}
        meshio.write(stem.with_suffix(".vtu"), meshio.Mesh(points, cells[:parts], cell_data=fields), "vtu")
