"""The reader of COLLADA files, through pycollada."""

import io
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.readers.ids import NO_ROWS
from blast2fe.readers.lines import ReadState
from blast2fe.readers.surfaces.polygons import Polygons, polygon_mesh
from blast2fe.readers.surfaces.scene import Scene
from blast2fe.readers.upright import note_y_up
from blast2fe.readers.usermesh import DeclaredUnits, UserMesh

# Taken out first, so that a missing texture or an odd material stops nothing.
_LOOKS = {
    *(f"library_{kind}" for kind in ("images", "effects", "materials", "cameras", "lights", "animations")),
    *("bind_material", "instance_camera", "instance_light", "extra"),
}
# What pycollada would pass over in silence.
_UNREAD = {"ph": "polygons with holes", "skew": "a skew", "instance_controller": "a skin or morph"}


def read(path: Path, reading: ReadState) -> UserMesh:
    data = reading.load(path)
    try:
        root = ElementTree.fromstring(data.lstrip())
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        cut = b"<COLLADA" in data and b"</COLLADA>" not in data
        cure = "is the file truncated?" if cut else "export it again"
        raise InputError(f"{path}: is not whole XML ({error}); {cure}") from None
    for element in root.iter():
        element[:] = [child for child in element if child.tag.rpartition("}")[2] not in _LOOKS]
        if what := _UNREAD.get(element.tag.rpartition("}")[2]):
            raise InputError(f"{path}: uses {what}, which is not read; export it as triangles, or as OBJ")
    import collada

    scene, unit = Scene(str(path)), root.find("{*}asset/{*}unit")
    try:
        document = collada.Collada(io.BytesIO(ElementTree.tostring(root)))
        for node in (document.scene or document.scenes[0]).nodes:
            _add(scene, node, np.eye(4), [])
        metres = 1.0 if unit is None else float(unit.get("meter", "1").replace(",", "."))
    except InputError:
        raise
    except Exception as error:  # pycollada lets other errors than its own through
        reason = f"{type(error).__name__}: {str(error)[:200]}"
        raise InputError(
            f"{path}: cannot be read as COLLADA ({reason}); export it again, or as OBJ"
        ) from None
    mesh = polygon_mesh("dae", scene.polygons(), reading)
    mesh.setup.units.append(DeclaredUnits(str(path), {"length": metres}, f"{metres:g} m", on_card=False))
    up = root.findtext("{*}asset/{*}up_axis", "Y_UP").strip()[:1].lower()
    if up == "y":
        note_y_up(mesh, "says that y is up")
    mesh.setup.up = up or None
    return mesh


def _add(scene: Scene, node: Any, matrix: Floats, names: list[str]) -> None:
    from collada import lineset, polylist, scene as nodes

    if isinstance(node, nodes.NodeNode):
        _add(scene, node.node, matrix, names)
    elif isinstance(node, nodes.Node):
        for child in node.children:
            _add(scene, child, matrix @ node.matrix, [*names, node.xmlnode.get("name", "")])
    elif isinstance(node, nodes.GeometryNode):
        for faces in filter(len, node.geometry.primitives):
            piece = Polygons(np.zeros((0, 3)), NO_ROWS, NO_ROWS, lambda _: scene.where)
            if isinstance(faces, lineset.LineSet):
                piece.skipped["line"] = len(faces)
            else:
                piece.points, piece.corners = faces.vertex.astype(float), np.ravel(faces.vertex_index)
                piece.counts = (
                    faces.vcounts if isinstance(faces, polylist.Polylist) else np.full(len(faces), 3)
                )
                if piece.counts.min() < 0 or piece.counts.sum() != len(piece.corners):
                    raise ValueError("the counts of corners do not match the polygons")
            scene.add(piece, matrix, names)
