"""The reader of glTF and GLB files. Materials and textures are never opened."""

import base64
import json
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import InputError
from blast2fe.readers.ids import NO_ROWS
from blast2fe.readers.lines import ReadState, is_file
from blast2fe.readers.precision import rounding_of
from blast2fe.readers.surfaces.polygons import Polygons, polygon_mesh, strip_triangles
from blast2fe.readers.surfaces.scene import Scene
from blast2fe.readers.upright import note_y_up
from blast2fe.readers.usermesh import DeclaredUnits, UserMesh

_POINTS, _TRIANGLES, _STRIP, _FAN = 0, 4, 5, 6  # modes: those between the first two are lines
_UNREAD = ("KHR_draco_mesh_compression", "_meshopt_compression", "KHR_mesh_quantization", "gpu_instancing")
_COORDINATES, _INDICES = {5126: "<f4"}, {5121: "u1", 5123: "<u2", 5125: "<u4"}


def read(path: Path, reading: ReadState) -> UserMesh:
    data = reading.load(path)
    if data[:4] == b"glTF" and len(data) < int.from_bytes(data[8:12], "little"):
        raise InputError(f"{path}: is shorter than its header says; is the file truncated?")
    try:
        source = _Document(path, data, reading).polygons()
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        reason = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:200]
        raise InputError(f"{path}: cannot be read as glTF 2 ({reason}); export it again, or as OBJ") from None
    mesh = polygon_mesh("gltf", source, reading)
    mesh.setup.units.append(DeclaredUnits(str(path), {"length": 1.0}, "m", on_card=False))
    note_y_up(mesh, "is glTF, in which y should be up")
    return mesh


class _Document:
    def __init__(self, path: Path, data: bytes, reading: ReadState) -> None:
        self.path, self.reading, self.scene = path, reading, Scene(str(path))
        self.chunk = b""  # a GLB file's own buffer
        if data[:4] == b"glTF":
            end = 20 + int.from_bytes(data[12:16], "little")
            data, self.chunk = data[20:end], data[end + 8 :]
        self.header: dict[str, Any] = json.loads(data)
        self.buffers: dict[int, bytes] = {}
        self.seen: set[int] = set()

    def polygons(self) -> Polygons:
        for name in self.header.get("extensionsUsed", []):
            if name.endswith(_UNREAD):
                raise self._unread(name)
        for index in self._item("scenes", self.header.get("scene", 0)).get("nodes", []):
            self._add(index, np.eye(4), [])
        return self.scene.polygons()

    def _unread(self, what: str) -> InputError:
        return InputError(f"{self.path}: uses {what}, which is not read; export it without, or as OBJ")

    def _item(self, kind: str, index: int) -> Any:
        if not 0 <= index < len(self.header[kind]):
            raise ValueError(f"its {kind} have no number {index}")
        return self.header[kind][index]

    def _add(self, index: int, matrix: Floats, names: list[str]) -> None:
        if index in self.seen:
            raise self._unread("one node in two places")
        self.seen.add(index)
        node = self._item("nodes", index)
        matrix, names = matrix @ _placement(node), [*names, str(node.get("name") or "")]
        mesh = self._item("meshes", node["mesh"]) if "mesh" in node else {"primitives": []}
        if "skin" in node or any(node.get("weights", mesh.get("weights", []))):
            raise self._unread("a skin or morph")
        for primitive in mesh["primitives"]:
            self.scene.add(self._faces(primitive), matrix, names)
        for child in node.get("children", []):
            self._add(child, matrix, names)

    def _faces(self, primitive: dict[str, Any]) -> Polygons:
        points = self._array(primitive["attributes"]["POSITION"], "VEC3", _COORDINATES)
        corners = np.arange(len(points))
        if "indices" in primitive:
            corners = self._array(primitive["indices"], "SCALAR", _INDICES).ravel().astype(np.int64)
        mode, count = primitive.get("mode", _TRIANGLES), len(corners)
        piece = Polygons(np.zeros((0, 3)), NO_ROWS, NO_ROWS, lambda _: str(self.path))
        if mode in range(_TRIANGLES):
            piece.skipped["point" if mode == _POINTS else "line"] = (count, count // 2, 1, 1)[mode]
            return piece
        if mode in (_STRIP, _FAN):
            corners = strip_triangles(corners, np.array([count]), fans=mode == _FAN)[0].ravel()
        elif mode != _TRIANGLES or count % 3:
            raise ValueError(f"{count:,} corners in mode {mode} make no whole triangles")
        with np.errstate(invalid="ignore"):  # what is no number is refused with the nodes
            piece.points, piece.rounding = points.astype(float), rounding_of(points)
        piece.corners, piece.counts = corners, np.full(len(corners) // 3, 3)
        return piece

    def _array(self, index: int, shape: str, kinds: dict[int, str]) -> np.ndarray:
        accessor = self._item("accessors", index)
        if "sparse" in accessor or "bufferView" not in accessor:
            raise self._unread("a sparse or compressed array")
        if accessor["type"] != shape or accessor["componentType"] not in kinds:
            raise ValueError(f"accessor {index} has the wrong type")
        view, kind = (
            self._item("bufferViews", accessor["bufferView"]),
            np.dtype(kinds[accessor["componentType"]]),
        )
        count, width, start = accessor["count"], 3 if shape == "VEC3" else 1, view.get("byteOffset", 0)
        data = memoryview(self._buffer(view["buffer"]))[start : start + view["byteLength"]]
        first, size = accessor.get("byteOffset", 0), width * kind.itemsize
        step = view.get("byteStride") or size
        if min(start, first, count, step - size) < 0 or first + step * (count - 1) + size > len(data):
            raise ValueError(f"accessor {index} does not fit in its buffer")
        return np.ndarray((count, width), kind, data, first, (step, kind.itemsize))

    def _buffer(self, index: int) -> bytes:
        if index not in self.buffers:
            uri = self._item("buffers", index).get("uri")
            if uri is None:
                self.buffers[index] = self.chunk
            elif uri.startswith("data:"):
                self.buffers[index] = base64.b64decode(uri.partition(",")[2])
            else:
                self.buffers[index] = self.reading.load(self._side_file(uri))
        return self.buffers[index]

    def _side_file(self, uri: str) -> Path:
        name = unquote(uri).replace("\\", "/")
        if re.match(r"/|\w+:", name) or ".." in name.split("/"):
            raise InputError(
                f"{self.path}: its data is in {uri!r}, outside its own folder; copy that file beside it "
                "and correct the uri, or export the model as GLB"
            )
        # Some exporters do not escape a % in a name.
        for path in (self.path.parent / name, self.path.parent / Path(uri).name)[: 1 + ("/" not in name)]:
            if is_file(path):
                return path
        raise InputError(
            f"{self.path}: its data file {self.path.parent / name} is missing; copy it there, or export the "
            "model as GLB"
        )


def _placement(node: dict[str, Any]) -> Floats:
    def numbers(key: str, *default: float) -> Floats:
        return np.array(node.get(key, default), float).reshape(len(default))

    matrix = numbers("matrix", *np.eye(4).ravel()).reshape(4, 4).T
    if not np.allclose(matrix[3], (0, 0, 0, 1), atol=1e-6):
        raise ValueError("a node's matrix does not end in 0 0 0 1")
    rotation, moves = numbers("rotation", 0, 0, 0, 1), np.eye(4)
    if not 0 < (length := np.linalg.norm(rotation)) < np.inf:
        raise ValueError("a node's rotation has no axis")
    turn = np.cross(np.eye(3), rotation[:3] / length)
    moves[:3, :3] = (np.eye(3) + 2 * rotation[3] / length * turn + 2 * turn @ turn) * numbers(
        "scale", 1, 1, 1
    )
    moves[:3, 3] = numbers("translation", 0, 0, 0)
    if not (np.allclose(matrix, np.eye(4)) or np.allclose(moves, np.eye(4))):
        raise ValueError("a node has both a matrix and other moves")
    return matrix @ moves
