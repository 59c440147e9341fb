"""`--assign`: each outer face of a mesh goes to the surface of the box that it is most nearly parallel to."""

import math
from collections.abc import Collection

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.errors import InputError
from blast2fe.loads.exposure import Outline, strips_of
from blast2fe.loads.faces.given import FaceSides
from blast2fe.loads.faces.outside import WALLS, Outside
from blast2fe.notices import Notice
from blast2fe.text import listed

_SQUARE = math.cos(math.radians(10))
# A smaller share of the loaded area is detail, such as a chamfer.
_DETAIL = 0.02
# Shells lie at mid-thickness, and so fall short of the outside dimensions.
_SIZE_SHARE, _SIZE_METRES = 0.1, 0.3


def assign(
    outside: Outside, among: Ints, names: Collection[str], outline: Outline | None
) -> tuple[dict[str, FaceSides], list[Notice]]:
    """The faces `among` those of the mesh that each named curve loads, and any notices."""
    if not {*WALLS, "roof", "wall"} & set(names):
        raise InputError(
            f"--assign knows front, roof, left, right, rear, wall and floor, but the curves are "
            f"{listed(names)}; name their sets with --surface"
        )
    if set(names) != {"front"} and abs(outside.front[outside.up]) > 1e-6:
        raise InputError("--front: a building's front wall faces a level direction; check --front and --up")
    whole = outside.skin(np.arange(len(outside.facets)))
    skin = _rows(whole, np.isin(whole.faces, among))
    surfaces, nearest, cosines = outside.surfaces_of(skin)
    found: dict[str, Bools] = {}
    for place, surface in enumerate(surfaces):
        name = "wall" if surface in WALLS and surface not in names else surface
        if name in names:
            for strip, rows in _by_strip(outside, whole, skin, name, names).items():
                found[strip] = found.get(strip, False) | (rows & (nearest == place))
    if not (found := {name: rows for name, rows in found.items() if rows.any()}):
        raise InputError(
            f"--assign: no outer face is turned to {listed(names)}; check --front, --up and --ground"
        )
    loaded = np.any(list(found.values()), axis=0)
    warnings = _shape_notices(outside, skin, loaded, nearest == surfaces.index("front"), cosines, names)
    warnings += _size_notices(outside, whole, outline, "front" in names) if outline else []
    return {name: _rows(skin, found[name]) for name in names if name in found}, warnings


def _rows(skin: FaceSides, kept: Bools) -> FaceSides:
    return FaceSides(skin.faces[kept], skin.sides[kept])


def _by_strip(
    outside: Outside, whole: FaceSides, skin: FaceSides, name: str, names: Collection[str]
) -> dict[str, Bools]:
    if not (strips := strips_of(name, names)) or not len(skin.faces):
        return {name: np.ones(len(skin.faces), bool)}
    (start, *_), (end, *_) = outside.extents(whole.faces)
    along = (outside.facets.centres[skin.faces] @ outside.normals["rear"] - start) / max(end - start, 1e-30)
    places = np.clip((along * len(strips) - 1e-9).astype(int), 0, len(strips) - 1)
    return {strip: places == place for place, strip in enumerate(strips)}


def _shape_notices(
    outside: Outside, skin: FaceSides, loaded: Bools, is_front: Bools, cosines: Floats, names: Collection[str]
) -> list[Notice]:
    facets, found = outside.facets, []
    areas, normals = facets.areas[skin.faces], outside.outward_normals(skin)
    sloping = loaded & (cosines < _SQUARE)
    reflecting = sloping & ~is_front & (normals @ outside.front > math.sqrt(1 - _SQUARE**2))
    for code, which, text in (
        (
            "faces-turned-to-wave",
            reflecting & ("front" in names),
            "is turned to the wave, but has no reflection",
        ),
        ("faces-sloping", sloping, "is over 10° off the surface of the box whose load it is given"),
    ):
        if (share := areas[which].sum() / areas[loaded].sum()) > _DETAIL:
            found.append(Notice(code, f"{share:.0%} of the loaded area {text}."))
            break
    (start, *_), (end, *_) = outside.extents(skin.faces)
    depths = facets.centres[skin.faces] @ outside.normals["rear"] - start
    if (
        behind := loaded & is_front & (depths > max((end - start) / 4, _SIZE_METRES))
    ).any() and "rear" in names:
        text = (
            f"{behind.sum():,} faces that are turned to the front, such as a parapet or a step, stand up to "
            f"{depths[behind].max():.3g} m behind it. They get the front wall's curve, at its time."
        )
        found.append(Notice("faces-set-back", text))
    heights = facets.centres[skin.faces, outside.up] - facets.bounds[0][outside.up]
    is_base = (normals[:, outside.up] < -_SQUARE) & (heights < 1e-3 * facets.size)
    if set(names) != {"front"} and (left := ~loaded & ~is_base).any():
        text = (
            f"{left.sum():,} outer faces, of {areas[left].sum():.4g} m², have no curve and are not loaded: "
            "soffits, or sides for which none was given."
        )
        found.append(Notice("faces-not-assigned", text))
    return found


def _size_notices(outside: Outside, skin: FaceSides, outline: Outline, has_front: bool) -> list[Notice]:
    low, high = outside.extents(skin.faces)
    meant = np.array([outline.length, outline.width, outline.height])
    allowed = np.maximum(_SIZE_SHARE * meant, _SIZE_METRES)
    # A buried box has no front, and may lie either way.
    for order in [[0, 1, 2]] if has_front else [[0, 1, 2], [1, 0, 2]]:
        if not (abs((high - low)[order] - meant) > allowed).any():
            return []
    mesh, case = (" × ".join(f"{size:.4g}" for size in sizes) for sizes in (high - low, meant))
    text = f"The mesh is {mesh} m from front to rear, across and up, but the case's box is {case} m."
    return [Notice("mesh-not-the-building", text.replace("nan", "any"))]
