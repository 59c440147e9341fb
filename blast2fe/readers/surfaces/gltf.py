"""The reader of glTF and GLB files, through trimesh. It passes over some meshes, so faces are counted too."""

import io
import json
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from blast2fe.errors import InputError
from blast2fe.readers.assemble import refuse_past_limit
from blast2fe.readers.lines import ReadState
from blast2fe.readers.surfaces.polygons import Polygons, polygon_mesh
from blast2fe.readers.surfaces.scene import Scene
from blast2fe.readers.upright import note_y_up
from blast2fe.readers.usermesh import DeclaredUnits, UserMesh

_POINTS, _TRIANGLES = 0, 4  # modes: lines lie between these, and strips and fans follow
_UNREAD = ("KHR_draco_mesh_compression", "_meshopt_compression", "KHR_mesh_quantization", "gpu_instancing")


def read(path: Path, reading: ReadState) -> UserMesh:
    data = reading.load(path)
    if data[:4] == b"glTF" and len(data) < int.from_bytes(data[8:12], "little"):
        raise InputError(f"{path}: is shorter than its header says; is the file truncated?")
    try:
        source = _polygons(path, data)
    except InputError:
        raise
    except Exception as error:  # trimesh has no error of its own
        reason = f"{type(error).__name__}: {str(error)[:200]}"
        raise InputError(f"{path}: cannot be read as glTF 2 ({reason}); export it again, or as OBJ") from None
    mesh = polygon_mesh("gltf", source, reading)
    mesh.setup.units.append(DeclaredUnits(str(path), {"length": 1.0}, "m", on_card=False))
    note_y_up(mesh, "is glTF, in which y should be up")
    return mesh


def _polygons(path: Path, data: bytes) -> Polygons:
    import trimesh

    binary = data[:4] == b"glTF"
    header = json.loads(data[20 : 20 + int.from_bytes(data[12:16], "little")] if binary else data)
    triangles, skipped = _census(path, header)
    loaded = trimesh.load_scene(
        io.BytesIO(data if binary else json.dumps(header).encode()),
        file_type="glb" if binary else "gltf",
        resolver=trimesh.resolvers.FilePathResolver(str(path)),
        process=False,
        skip_materials=True,
    )
    scene, parents = Scene(str(path)), loaded.graph.transforms.parents
    named = {node["name"] for node in header.get("nodes", []) if "name" in node}
    for node in loaded.graph.nodes_geometry:
        matrix, key = loaded.graph[node]
        if isinstance(mesh := loaded.geometry[key], trimesh.Trimesh):
            chain = [node]
            while chain[0] in parents:
                chain.insert(0, parents[chain[0]])
            counts = np.full(len(mesh.faces), 3)
            piece = Polygons(np.asarray(mesh.vertices), np.ravel(mesh.faces), counts, lambda _: str(path))
            # trimesh adds _1, _2 and so on to names that repeat.
            names = [str(each) if each in named else str(each).rpartition("_")[0] for each in chain]
            scene.add(piece, matrix, [name for name in names if name in named])
    source = scene.polygons()
    if len(source.counts) != triangles:
        raise InputError(
            f"{path}: its scene has {triangles:,} triangles, but {len(source.counts):,} could be read; "
            "export it with plain triangles and no cameras, or as OBJ"
        )
    source.skipped = skipped
    return source


def _census(path: Path, header: dict[str, Any]) -> tuple[int, Counter[str]]:
    """The triangles that the scene shows, and what else. What would be read wrongly is refused."""

    def refuse(what: str) -> InputError:
        return InputError(f"{path}: uses {what}, which is not read; export it without, or as OBJ")

    for name in header.get("extensionsUsed", []):
        if name.endswith(_UNREAD):
            raise refuse(name)
    triangles, skipped, seen = 0, Counter[str](), set()
    waiting = list(header.get("scenes", [{}])[header.get("scene", 0)].get("nodes", []))
    while waiting:
        if (index := waiting.pop()) in seen:
            raise refuse("one node in two places")
        seen.add(index)
        node = header["nodes"][index]
        waiting += node.get("children", [])
        mesh = header["meshes"][node["mesh"]] if "mesh" in node else {"primitives": []}
        if "skin" in node or any(node.get("weights", mesh.get("weights", []))):
            raise refuse("a skin or morph")
        for primitive in mesh["primitives"]:
            points = header["accessors"][primitive["attributes"]["POSITION"]]
            corners = header["accessors"][primitive["indices"]] if "indices" in primitive else points
            if any("sparse" in each or "bufferView" not in each for each in (points, corners)):
                raise refuse("a sparse or compressed array")
            mode, count = primitive.get("mode", _TRIANGLES), corners["count"]
            if mode >= _TRIANGLES:
                triangles += count // 3 if mode == _TRIANGLES else count - 2
            else:
                skipped["point" if mode == _POINTS else "line"] += (count, count // 2, 1, 1)[mode]
    refuse_past_limit(0, triangles, str(path))
    return triangles, skipped
