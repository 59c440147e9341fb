"""The schedule of loads: each part's, set's and surface's greatest and mean peak and impulse."""

from collections.abc import Iterator, Sequence

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.findings import Table
from blast2fe.loads.faces.loading import FaceLoads
from blast2fe.readers.ids import runs
from blast2fe.readers.selection import choose
from blast2fe.readers.skin import Skin, face_keys, node_marks
from blast2fe.readers.usermesh import Group, SegmentSet

_COLUMNS = [
    *((name, "text") for name in ("name", "kind", "id", "faces", "loaded faces")),
    ("loaded area", "area"),
    ("greatest peak", "pressure"),
    ("mean peak", "pressure"),
    ("greatest impulse", "impulse"),
    ("mean impulse", "impulse"),
    ("first arrival", "time"),
]


def schedule(skin: Skin, loads: FaceLoads, chosen_sets: Sequence[str]) -> Table:
    """A row for the whole skin and for each group that has a face on it. Means are over the loaded area."""
    totals, rows = loads.totals(), []
    for name, kind, number, faces in _groups(skin, chosen_sets):
        loaded = faces[totals.peak[faces] > 0]
        areas, peaks, impulses = loads.facets.areas[loaded], totals.peak[loaded], totals.impulse[loaded]
        values: list[float | None] = [None] * 5
        if len(loaded):
            values = [
                found for each in (peaks, impulses) for found in (each.max(), each @ areas / areas.sum())
            ]
            values.append(totals.arrival[loaded].min())
        if len(faces):
            rows.append([name, kind, number, len(faces), len(loaded), areas.sum(), *values])
    return Table("", _COLUMNS, rows)


def _groups(skin: Skin, chosen_sets: Sequence[str]) -> Iterator[tuple[str, str, int | None, Ints]]:
    """Each group's name, kind, id and faces. There may be thousands, so none searches the whole skin."""
    mesh, by_element = skin.mesh, _Index(skin.elements)
    yield "whole model", "", None, np.arange(len(skin))
    for part in mesh.parts:
        yield part.name, "part", part.id, by_element.find(part.rows)
    for group in mesh.element_sets:
        yield group.name, f"{group.kind or 'element'} set", group.id, by_element.find(group.rows)
    if mesh.segment_sets:
        marks = node_marks(len(mesh.points))
        by_corners = _Index(face_keys(marks[skin.corners.T]))
        for segments in mesh.segment_sets:
            yield (
                segments.name,
                "segment set",
                segments.id,
                by_corners.find(face_keys(marks[segments.corners.T])),
            )
    for surface in mesh.surfaces:
        faces, elements = by_element.find(surface.elements), surface.elements.astype(np.int64)
        keys = 8 * skin.elements[faces].astype(np.int64) + skin.written_numbers(faces)
        named = np.isin(keys, (8 * elements + surface.sides)[surface.sides > 0])
        yield surface.name, "surface", None, faces[named | np.isin(keys // 8, elements[surface.sides <= 0])]
    # Node sets are mostly supports, so only those that chose faces are listed.
    listed: list[Group | SegmentSet] = [*mesh.element_sets, *mesh.segment_sets]
    others = {label for each in listed for label in _labels(each)}
    for group in mesh.node_sets:
        labels = _labels(group)
        for name in chosen_sets:
            if name.strip().lower() in (labels - others) | {f"node:{label}" for label in labels}:
                yield group.name, "node set", group.id, choose(skin, [], [name], [])[0]
                break


def _labels(group: Group | SegmentSet) -> set[str]:
    return {group.name.strip().lower(), str(group.id)}


class _Index:
    """Finds the faces that have any of some keys."""

    def __init__(self, keys: Ints) -> None:
        self._order = np.argsort(keys, kind="stable")
        self._keys = keys[self._order]

    def find(self, keys: Ints) -> Ints:
        keys = np.unique(keys).astype(self._keys.dtype)
        firsts = np.searchsorted(self._keys, keys)
        counts = np.searchsorted(self._keys, keys, side="right") - firsts
        return self._order[runs(firsts, counts)]
