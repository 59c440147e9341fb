"""From the ids in an include to the faces of the skin, for the read-backs alone."""

from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats, Ints, Values
from blast2fe.errors import InputError
from blast2fe.loads.faces.batches import cross, dot, in_batches
from blast2fe.readers.ids import IdIndex
from blast2fe.readers.skin import Skin
from blast2fe.solvers.include.labels import Labels

_FACE_NUMBERS = 7  # 0 for a shell, and a solid's six


class LoadedSides(NamedTuple):
    """Faces of the skin. `sides` is 1 where the load is on the side that the normal points to, or else -1.

    `shares` is the part of its face's area that each row covers.
    """

    faces: Ints
    sides: Ints
    shares: Values = 1.0

    def rows(self, chosen: Ints) -> "LoadedSides":
        shares = self.shares if isinstance(self.shares, float) else self.shares[chosen]
        return LoadedSides(self.faces[chosen], self.sides[chosen], shares)


def find_nodes(labels: Labels, ids: Ints) -> Ints:
    """The row of each node id."""
    rows = IdIndex(labels.nodes).find(ids.T).T
    if (rows < 0).any():
        raise InputError(f"the mesh has no node {ids[rows < 0][0]}")
    return rows


def find_elements(labels: Labels, ids: Ints, instances: Ints | None = None) -> Ints:
    """The row of each element id. `instances` are places in the mesh's, where the file names them."""
    mesh, known, wanted = labels.mesh, labels.elements, ids
    if labels.qualified:
        owners = np.repeat([block.instance for block in mesh.blocks], list(map(len, mesh.blocks)))
        known = known * len(mesh.instances) + owners
        wanted = ids * len(mesh.instances) + (0 if instances is None else instances)
    elif instances is not None and instances.any():
        raise InputError("a load names an instance, and the solver's mesh has none")
    rows = IdIndex(known).find(wanted)
    if (rows < 0).any():
        raise InputError(f"the mesh has no element {ids[rows < 0][0]}")
    return rows


def find_element_faces(skin: Skin, labels: Labels, loaded: Ints, rows: Ints, numbers: Ints) -> LoadedSides:
    """Which of the `loaded` faces each element row and face number stand for."""
    mesh, places = skin.mesh, np.maximum(numbers, 0)
    if labels.as_written and any(block.collapsed_faces for block in mesh.blocks):
        table = np.full((len(mesh.blocks), _FACE_NUMBERS), -1)
        for own, block in zip(table, mesh.blocks, strict=True):
            written = (0,) if block.is_shell else block.face_numbers
            own[list(written)] = np.arange(len(written)) + (not block.is_shell)
        places = table[mesh.block_starts.searchsorted(rows, "right") - 1, places.clip(max=_FACE_NUMBERS - 1)]
    keys = skin.elements[loaded].astype(np.int64) * _FACE_NUMBERS + skin.numbers[loaded] + 1
    faces = IdIndex(keys, loaded).find(rows.astype(np.int64) * _FACE_NUMBERS + places + 1)
    if len(wrong := np.flatnonzero((faces < 0) | (places < 0) | (numbers >= _FACE_NUMBERS))):
        face = f"face {numbers[wrong[0]]} of " if numbers[wrong[0]] > 0 else ""
        raise InputError(
            f"{face}element {labels.elements[rows[wrong[0]]]} is not a face that the blast loads"
        )
    return LoadedSides(faces, np.where(numbers < 0, -1, 1))


def find_segments(skin: Skin, labels: Labels, loaded: Ints, nodes: Ints) -> LoadedSides:
    """Which of the `loaded` faces each row of four nodes is, or is a piece of."""
    if len(nodes) == len(loaded) and skin.midsides(loaded[:0]) is None:
        (sides,) = in_batches(len(nodes), lambda rows: (_sides(skin.corners, loaded[rows], nodes[rows]),))
        if sides.all():
            return LoadedSides(loaded, sides)
    faces, corners, shares = _known_segments(skin, np.unique(loaded))
    marks = np.random.default_rng(0).integers(0, 2**63, (2, len(skin.mesh.points)))
    known = np.concatenate([_loop_keys(marks, corners), _loop_keys(marks, corners[:, ::-1])])
    found = IdIndex(known).find(_loop_keys(marks, nodes))
    if len(wrong := np.flatnonzero(found < 0)):
        listed = ", ".join(map(str, labels.nodes[nodes[wrong[0]]]))
        raise InputError(f"the segment {listed} is not a face that the blast loads")
    # Pieces of equal area could otherwise stand in for one another.
    uses = np.bincount(found, minlength=len(known)).reshape(2, -1)
    pieces = np.flatnonzero((shares[1:] != 1) & (shares[:-1] != 1) & (faces[1:] == faces[:-1]))
    if len(wrong := pieces[(uses[:, pieces] != uses[:, pieces + 1]).any(axis=0)]):
        element = labels.elements[skin.elements[faces[wrong[0]]]]
        raise InputError(f"the segments of element {element} do not cover its face evenly")
    turned, found = np.divmod(found, len(faces))
    return LoadedSides(faces[found], 1 - 2 * turned, shares[found])


def _sides(corners: Ints, faces: Ints, nodes: Ints) -> Ints:
    """1 where a row has its face's corners in order, -1 where it has them swapped in pairs, or else 0."""
    (a, b, c, d), (p, q, r, s) = corners.take(faces, axis=0).T, nodes.T
    same, turned = (a == p) & (b == q) & (c == r) & (d == s), (a == q) & (b == p) & (c == s) & (d == r)
    sides: Ints = same.astype(np.int8) - turned
    return sides


def _loop_keys(marks: Ints, corners: Ints) -> Ints:
    """A number for each loop of nodes, the same from any start, and another for the reverse direction."""
    following = np.roll(corners, -1, axis=1)
    keys: Ints = (marks[0][corners] * marks[1][following] * (corners != following)).sum(axis=1)
    return keys


def _known_segments(skin: Skin, faces: Ints) -> tuple[Ints, Ints, Floats]:
    """Every segment that may stand for a face or for a piece of one: the face, the nodes and the share.

    A quadratic face's pieces are a triangle at each corner, and the polygon of the midside nodes.
    """
    corners, midsides = skin.corners[faces], skin.midsides(faces)
    if midsides is None:
        return faces, corners, np.ones(len(faces))
    linear, triangle = midsides[:, 0] < 0, corners[:, 2] == corners[:, 3]
    # A six-node face is not loaded by its corners alone.
    entire = linear | ~triangle
    found = [(faces[entire], corners[entire], np.ones(np.count_nonzero(entire)))]
    for kind, edges in ((~linear & triangle, [0, 1, 3]), (~linear & ~triangle, [0, 1, 2, 3])):
        after = midsides[kind][:, edges]
        before = np.roll(after, 1, axis=1)
        tips = np.stack([corners[kind][:, edges], after, before, before], axis=-1)
        pieces = np.concatenate([tips, after[:, None, [0, 1, 2, -1]]], axis=1)
        a, b, c, d = skin.mesh.points[pieces.reshape(-1, 4).T]
        areas = cross(c - a, d - b).reshape(*pieces.shape[:2], 3)
        total = areas.sum(axis=1, keepdims=True)
        shares = dot(areas, total) / dot(total, total)
        found.append((faces[kind].repeat(len(edges) + 1), pieces.reshape(-1, 4), shares.ravel()))
    owners, nodes, shares = map(np.concatenate, zip(*found, strict=True))
    return owners, nodes, shares
