"""A scene's meshes, each put where its nodes say, as one set of polygons."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.readers.assemble import refuse_past_limit
from blast2fe.readers.ids import joined, runs
from blast2fe.readers.surfaces.polygons import Polygons, merged_sources
from blast2fe.readers.usermesh import Group


@dataclass
class Scene:
    """Collects the meshes. The nearest named node is a mesh's part, and those above it are sets."""

    where: str
    _pieces: list[Polygons] = field(default_factory=list)
    _ids: dict[str, int] = field(default_factory=dict)
    _sets: dict[str, list[Ints]] = field(default_factory=lambda: defaultdict(list))
    _faces: int = 0
    _points: int = 0

    def add(self, piece: Polygons, matrix: Floats, names: list[str]) -> None:
        """Add a mesh under the names of its nodes, the outermost first."""
        first, self._faces = self._faces, self._faces + len(piece.counts)
        self._points += len(piece.points)
        refuse_past_limit(self._points, self._faces, self.where)
        *above, own = [name for name in names if name] or ["default"]
        for name in set(above):
            self._sets[name].append(np.arange(first, self._faces))
        parts = np.full(len(piece.counts), self._ids.setdefault(own, len(self._ids) + 1))
        piece = replace(piece, points=piece.points @ matrix[:3, :3].T + matrix[:3, 3], parts=parts)
        piece.rounding *= float(np.linalg.norm(matrix[:3, :3], axis=0).max())
        if np.linalg.det(matrix[:3, :3]) < 0:  # a mirror would turn the faces over
            piece.corners = piece.corners[runs(np.cumsum(piece.counts) - 1, piece.counts, -1)]
        self._pieces.append(piece)

    def polygons(self) -> Polygons:
        source = merged_sources(self._pieces, self.where)
        source.names, source.keeps_vertices = {id_: name for name, id_ in self._ids.items()}, False
        taken = {name.lower() for name in self._ids}
        source.sets = [
            Group(n, None, joined(rows)) for n, rows in self._sets.items() if n.lower() not in taken
        ]
        return source
