"""The reader of COLLADA files. Materials and textures are never opened."""

from functools import reduce
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.readers.ids import NO_ROWS, joined
from blast2fe.readers.lines import ReadState
from blast2fe.readers.surfaces.polygons import Polygons, polygon_mesh, strip_triangles, whole_numbers
from blast2fe.readers.surfaces.scene import Scene
from blast2fe.readers.surfaces.words import parsed
from blast2fe.readers.upright import note_y_up
from blast2fe.readers.usermesh import DeclaredUnits, UserMesh

# Taken out first, so that nothing in them can stop the reading.
_LOOKS = {
    *(f"library_{kind}" for kind in ("images", "effects", "materials", "cameras", "lights", "animations")),
    *("bind_material", "extra"),
}
_UNREAD = {"ph": "polygons with holes", "skew": "a skew", "instance_controller": "a skin or morph"}
_MOVES = {"matrix": 16, "translate": 3, "rotate": 4, "scale": 3}  # and the numbers that each takes


def read(path: Path, reading: ReadState) -> UserMesh:
    root = _tree(path, reading.load(path))
    try:
        metres, up = _frame(root.find("asset"), (1.0, "y"))
        if any(_frame(asset, (metres, up)) != (metres, up) for asset in root.iter("asset")):
            raise _unread(path, "a unit or up_axis for only a part of the model")
        source = _Document(path, root).polygons()
    except InputError:
        raise
    except (ValueError, OverflowError, RecursionError) as error:
        reason = "its nodes hold themselves" if isinstance(error, RecursionError) else str(error)[:200]
        raise InputError(
            f"{path}: cannot be read as COLLADA ({reason}); export it again, or as OBJ"
        ) from None
    mesh = polygon_mesh("dae", source, reading)
    mesh.setup.units.append(DeclaredUnits(str(path), {"length": metres}, f"{metres:g} m", on_card=False))
    if up == "y":
        note_y_up(mesh, "says that y is up")
    mesh.setup.up = up
    return mesh


def _unread(path: Path, what: str) -> InputError:
    return InputError(f"{path}: uses {what}, which is not read; export it as plain triangles, or as OBJ")


def _tree(path: Path, data: bytes) -> Element:
    """The file's elements, without their namespace."""
    try:
        root = ElementTree.fromstring(data.lstrip())
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        cut = b"<COLLADA" in data and b"</COLLADA>" not in data
        cure = "is the file truncated?" if cut else "export it again"
        raise InputError(f"{path}: is not whole XML ({error}); {cure}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element[:] = [child for child in element if child.tag.rpartition("}")[2] not in _LOOKS]
        if what := _UNREAD.get(element.tag):
            raise _unread(path, what)
    return root


def _frame(asset: Element | None, outer: tuple[float, str]) -> tuple[float, str]:
    """An asset's unit in metres and its upward axis, or the `outer` ones where it gives none."""
    if asset is None:
        return outer
    unit, up = asset.find("unit"), asset.findtext("up_axis", "").strip()[:1].lower()
    metres = outer[0] if unit is None else float(unit.get("meter", "1").replace(",", "."))
    if not 0 < metres < np.inf:
        raise ValueError(f"its unit is {metres:g} m")
    return metres, up or outer[1]


class _Document:
    def __init__(self, path: Path, root: Element) -> None:
        self.path, self.root, self.scene = path, root, Scene(str(path))
        self.named = {(each.tag, f"#{each.get('id')}"): each for each in root.iter() if "id" in each.attrib}
        self.pieces: dict[Element, list[Polygons]] = {}

    def polygons(self) -> Polygons:
        shown = self.root.find("scene/instance_visual_scene")
        top = _child(self.root, "*/visual_scene") if shown is None else self._target(shown, "visual_scene")
        for node in top.iterfind("node"):
            self._add(node, np.eye(4), [])
        return self.scene.polygons()

    def _target(self, link: Element, tag: str) -> Element:
        if (found := self.named.get((tag, link.get("url", "")))) is None:
            raise ValueError(f"the {tag} {link.get('url')!r} is not in this file")
        return found

    def _add(self, node: Element, matrix: Floats, names: list[str]) -> None:
        if node.find("lookat") is not None and any(
            node.find(f".//instance_{kind}") is not None for kind in ("geometry", "node")
        ):
            raise _unread(self.path, "a lookat to place a mesh")
        matrix = reduce(np.matmul, (_move(child) for child in node if child.tag in _MOVES), matrix)
        names = [*names, node.get("name", "")]
        for child in node:
            if child.tag in ("node", "instance_node"):
                self._add(child if child.tag == "node" else self._target(child, "node"), matrix, names)
            elif child.tag == "instance_geometry":
                for piece in self._geometry(self._target(child, "geometry")):
                    self.scene.add(piece, matrix, names)

    def _geometry(self, geometry: Element) -> list[Polygons]:
        if geometry not in self.pieces:
            if (mesh := geometry.find("mesh")) is None:
                raise _unread(self.path, "a geometry that is no mesh")
            lists = [each for each in mesh if each.find("p") is not None or int(each.get("count", 0))]
            points = _points(mesh) if lists else np.zeros((0, 3))
            self.pieces[geometry] = [_faces(each, points, str(self.path)) for each in lists]
        return self.pieces[geometry]


def _child(element: Element, path: str) -> Element:
    if (found := element.find(path)) is None:
        raise ValueError(f"a <{element.tag}> has no {path}")
    return found


def _numbers(element: Element, count: int | None = None) -> Floats:
    text = (element.text or "").strip()
    values = parsed(text.encode()) if text else np.zeros(0)
    if values is None or not np.isfinite(values).all():
        raise ValueError(f"a <{element.tag}> holds what is not a number")
    if count is not None and len(values) != count:
        raise ValueError(f"a <{element.tag}> has {len(values):,} numbers, and not {count:,}")
    return values


def _move(element: Element) -> Floats:
    values, matrix = _numbers(element, _MOVES[element.tag]), np.eye(4)
    if element.tag == "matrix":
        if not np.allclose(values[12:], matrix[3], atol=1e-6):
            raise ValueError("a <matrix> does not end in 0 0 0 1")
        matrix[:3] = values[:12].reshape(3, 4)
    elif element.tag == "translate":
        matrix[:3, 3] = values
    elif element.tag == "scale":
        matrix[:3, :3] = np.diag(values)
    elif angle := np.radians(values[3]):
        if not (length := np.linalg.norm(values[:3])):
            raise ValueError("a <rotate> has no axis")
        turn = np.cross(np.eye(3), values[:3] / length)
        matrix[:3, :3] += np.sin(angle) * turn + (1 - np.cos(angle)) * turn @ turn
    return matrix


def _points(mesh: Element) -> Floats:
    name = _child(mesh, "vertices/input[@semantic='POSITION']").get("source", "").removeprefix("#")
    if (source := next((each for each in mesh.iter("source") if each.get("id") == name), None)) is None:
        raise ValueError(f"the source {name!r} is not in its mesh")
    values, layout = _numbers(_child(source, "float_array")), _child(source, "technique_common/accessor")
    count, stride, offset = (
        int(layout.get(key, int(key == "stride"))) for key in ("count", "stride", "offset")
    )
    # A parameter without a name is a column to pass over.
    columns = [at for at, each in enumerate(layout.iterfind("param")) if each.get("name")][:3]
    if len(columns) < 3 or columns[2] >= stride or min(count, offset) < 0:
        raise ValueError(f"the source {name!r} does not give three coordinates")
    if count and offset + stride * (count - 1) + columns[2] >= len(values):
        raise ValueError(f"the source {name!r} has too few numbers for its {count:,} vertices")
    return np.asarray(values[offset + stride * np.arange(count)[:, None] + columns])


def _faces(element: Element, points: Floats, where: str) -> Polygons:
    """One list of faces, which must be as long as it says."""
    kind, stated = element.tag, int(element.get("count", -1))
    step = 1 + max((abs(int(each.get("offset", 0))) for each in element.iterfind("input")), default=0)
    first = abs(int(_child(element, "input[@semantic='VERTEX']").get("offset", 0)))
    lists = [_numbers(each) for each in element.iterfind("p")]
    corners = joined([each[first::step] for each in lists])
    counts: Ints = np.array([len(each) // step for each in lists], np.int64)
    if size := {"triangles": 3, "lines": 2}.get(kind):
        counts = np.full(len(corners) // size, size)
    elif kind == "polylist":
        counts = whole_numbers(_numbers(_child(element, "vcount")), where, "the count of a face's corners")
    elif kind not in ("polygons", "tristrips", "trifans", "linestrips"):
        raise ValueError(f"<{kind}> is no kind of face")
    if any(len(each) % step for each in lists) or counts.sum() != len(corners):
        raise ValueError(f"the corners of a <{kind}> do not make whole faces")
    if stated not in (-1, len(counts)):
        raise ValueError(f"a <{kind}> counts {stated:,}, but holds {len(counts):,}")
    if kind.startswith("line"):
        piece = Polygons(points[:0], NO_ROWS, NO_ROWS, lambda _: where)
        piece.skipped["line"] = len(counts)
        return piece
    if kind in ("tristrips", "trifans"):
        corners = strip_triangles(corners, counts, fans=kind == "trifans")[0].ravel()
        counts = np.full(len(corners) // 3, 3)
    return Polygons(points, corners, counts, lambda _: where)
