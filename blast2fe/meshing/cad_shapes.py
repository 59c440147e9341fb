"""A CAD file's bodies and free surfaces in gmsh, joined where they touch."""

import faulthandler
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.errors import InputError

Entity = tuple[int, int]  # gmsh's dimension and tag

# Gaps are closed up to this share of the model's diagonal, and up to so many metres.
JOIN_SHARE, JOIN_LIMIT = 2e-5, 5e-4
SLASH = "`|"  # stands for a slash in a name, since gmsh parts the steps of a path with those
_BASE_SECONDS, _SECONDS_PER_MEGABYTE = 30, 30
# What OpenCascade calls a shape that its author did not name.
_NO_NAME = re.compile(r"Open CASCADE .*|Shapes|COMPOUND|COMPSOLID|SOLID|SHELL|FACE|ASSEMBLY|NONE|=>.*|\d*")


@dataclass
class Shapes:
    """Each solid's and free surface's part, by gmsh's tag. Lengths are in the unit that gmsh works in."""

    solids: dict[int, str]
    shells: dict[int, str]
    origin: Floats  # where gmsh's origin is in the file
    extent: Floats
    gap: float  # the widest that was closed
    curves: int  # how many belong to no surface
    faces_read: int
    overlaps: list[tuple[str, str]] = field(default_factory=list)


def load_shapes(gmsh: Any, data: bytes, kind: str, unit: float) -> Shapes:
    """Read and join the shapes of a file's bytes. `unit` is the size in metres of gmsh's unit."""
    occ = gmsh.model.occ
    _import(gmsh, data, kind)
    faces = gmsh.model.getEntities(2)
    if not faces:
        raise InputError("holds no surfaces or solids; export those, and not only lines or a drawing")
    free = [entity for entity in faces if not len(gmsh.model.getAdjacencies(*entity)[0])]
    curves = [
        entity for entity in gmsh.model.getEntities(1) if not len(gmsh.model.getAdjacencies(*entity)[0])
    ]
    names = {entity: _name(gmsh, entity) or f"solid_{entity[1]}" for entity in gmsh.model.getEntities(3)}
    names |= {entity: _name(gmsh, entity) or "surfaces" for entity in free}
    boxes = np.array([occ.getBoundingBox(*entity) for entity in names])
    low, high = boxes[:, :3].min(axis=0), boxes[:, 3:].max(axis=0)
    diagonal = float(np.linalg.norm(high - low))
    if not diagonal * unit < 1e7:
        raise InputError("has a surface without edges; trim it or delete it, and export the model again")
    occ.remove(curves, recursive=True)
    # Site coordinates leave too few digits for OpenCascade's tolerances.
    origin = np.round(low) if np.abs(low).max() > 100 * diagonal else np.zeros(3)
    if origin.any():
        occ.translate(list(names), *-origin)
    gap = min(JOIN_SHARE * diagonal, JOIN_LIMIT / unit)
    shapes = Shapes({}, {}, origin, high - low, gap, len(curves), len(faces))
    _join(gmsh, names, shapes)
    return shapes


def _import(gmsh: Any, data: bytes, kind: str) -> None:
    """A new process's OpenCascade converts STEP and IGES to millimetres."""
    # A copy under a name of ours, through OpenCascade alone: gmsh's `open` would run scripts.
    copy = Path(f"model.{kind}")
    copy.write_bytes(data)
    try:
        with _time_limit(_BASE_SECONDS + _SECONDS_PER_MEGABYTE * len(data) / 2**20):
            gmsh.model.occ.importShapes(str(copy), highestDimOnly=False, format=kind)
            gmsh.model.occ.synchronize()
    except Exception:
        raise InputError(f"no shape can be read from it as {kind.upper()}; export it again") from None


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    """End this process if OpenCascade loops for ever, as it may on a damaged file."""
    faulthandler.dump_traceback_later(seconds, exit=True)
    try:
        yield
    finally:
        faulthandler.cancel_dump_traceback_later()


def _name(gmsh: Any, entity: Entity) -> str:
    """The innermost name on the path from the assembly to the shape."""
    with suppress(UnicodeDecodeError):
        # gmsh adds a material's name and density, each after an ampersand.
        path = re.sub(r" & [^/]*& [-+.\de]+$", "", gmsh.model.getEntityName(*entity))
        steps = [step.strip().replace(SLASH, "/") for step in path.split("/")]
        return next((step for step in reversed(steps) if not _NO_NAME.fullmatch(step)), "")
    return ""


def _join(gmsh: Any, names: dict[Entity, str], shapes: Shapes) -> None:
    """Cut the shapes by each other, so that they share what they have in common."""
    occ = gmsh.model.occ
    sizes = {entity: abs(occ.getMass(*entity)) for entity in names}
    pieces = {entity: [entity] for entity in names}
    if len(names) > 1:
        gmsh.option.setNumber("Geometry.ToleranceBoolean", shapes.gap)
        try:
            pieces = dict(zip(names, occ.fragment(list(names), [])[1], strict=True))
        except Exception:
            raise InputError(
                "its bodies and surfaces cannot be joined where they touch; unite or repair them in the CAD "
                "program"
            ) from None
    occ.synchronize()
    # The smaller shape keeps what two share, so that a building in a block of air stays whole.
    for entity in sorted(names, key=lambda entity: float(f"{sizes[entity]:.9g}")):
        own = [piece for piece in pieces[entity] if piece[0] == entity[0]]
        if abs(sum(abs(occ.getMass(*piece)) for piece in own) - sizes[entity]) > _slack(gmsh, own, shapes):
            raise InputError(
                f"{names[entity]} was damaged when it was joined to what it touches; unite or repair the "
                "shapes there in the CAD program"
            )
        owners = shapes.solids if entity[0] == 3 else shapes.shells
        for _, tag in own:
            if entity[0] == 3 and tag in owners:
                shapes.overlaps.append((owners[tag], names[entity]))
            owners.setdefault(tag, names[entity])


def _slack(gmsh: Any, pieces: list[Entity], shapes: Shapes) -> float:
    """By how much closing gaps, and integrating anew, may change a shape's volume or area."""
    size = sum(abs(gmsh.model.occ.getMass(*piece)) for piece in pieces)
    return float(0.02 * size + shapes.gap ** (pieces[0][0] - 1 if pieces else 1) * shapes.extent.max())
