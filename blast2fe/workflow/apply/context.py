"""Neighbours and barriers, which shape the wave but are not part of the model."""

from collections.abc import Sequence
from functools import reduce
from pathlib import Path
from typing import NamedTuple

import numpy as np

from blast2fe.errors import InputError
from blast2fe.loads.faces.batches import lengths
from blast2fe.loads.faces.checks import enclosing_face
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge
from blast2fe.notices import Notice
from blast2fe.readers.skin import Skin
from blast2fe.readers.upright import with_up_notices
from blast2fe.units import UnitSystem
from blast2fe.workflow.apply import stages
from blast2fe.workflow.apply.request import ApplyRequest

# A file's size, m, is doubted outside these bounds if it is also so many times unlike the model's.
_USUAL_SIZES, _UNLIKE = (0.5, 1000.0), 20.0
# It is far if its gap is so many times the size of the model with its charges, and so many metres.
_FAR, _FAR_METRES = 5.0, 100.0
# Rays lose precision in a scene so many times the model's size, so a doubted file may not make one.
_WIDEST = 300.0


class Context(NamedTuple):
    """All the context files together."""

    facets: Facets | None
    files: list[Path]  # every one that was read, with its includes
    warnings: list[Notice]


def gather(request: ApplyRequest, model: Skin) -> Context:
    """Read the context files, and check them against the model and the charges."""
    own, units = stages.facets_of(model, request.units), request.units
    kept, files, warnings = dict[Path, Facets](), list[Path](), list[Notice]()
    for path in {path.resolve(): path for path in request.context}.values():
        if path.resolve() in {each.resolve() for each in model.mesh.files}:
            raise InputError(
                f"--context: {path} is part of the model; to load only some of that, choose it with --part"
            )
        skin = stages.read_context(path, units)
        facets = stages.facets_of(skin, units)
        files += skin.mesh.files
        own_notices = with_up_notices(skin.mesh, "xyz"[request.method.up])
        warnings += [
            each.about(f"context {path.name}") for each in own_notices if each.code != "plane-elements"
        ]
        doubt = _other_units(skin, facets, own, units) or _far_away(facets, own, request.charges)
        too_wide = doubt and lengths(np.ptp([*facets.bounds, *own.bounds], axis=0)) > _WIDEST * own.size
        if doubt:
            fate = "It is left out" if too_wide else "It is used as it stands"
            warnings.append(Notice("context-misplaced", f"The context {path.name} {doubt}. {fate}."))
        if not too_wide:
            _check_charges(path, facets, request.charges, request.method.up)
            kept[path] = facets
    if not kept:
        return Context(None, files, warnings)
    text = (
        f"The context ({', '.join(path.name for path in kept)}) is assumed to be rigid and to stand. Its "
        "shadows lower the loads, so if it may fail in the blast or be removed, run without it too."
    )
    return Context(reduce(Facets.joined, kept.values()), files, [*warnings, Notice("context-stands", text)])


def _other_units(skin: Skin, facets: Facets, model: Facets, units: UnitSystem) -> str | None:
    for declared in skin.mesh.setup.units:
        if not np.isclose(declared.sizes.get("length", units.length), units.length, rtol=0.02):
            return f"gives its units as {declared.text}, but is read in the mesh's, {units.name}"
    least, most = min(_USUAL_SIZES[0], model.size / _UNLIKE), max(_USUAL_SIZES[1], model.size * _UNLIKE)
    if least <= facets.size <= most:
        return None
    return f"is {facets.size:.4g} m across and the model {model.size:.4g} m, which suggests other units"


def _far_away(facets: Facets, model: Facets, charges: Sequence[Charge]) -> str | None:
    corners = np.array([*model.bounds, *(charge.at for charge in charges)])
    low, high = corners.min(axis=0), corners.max(axis=0)
    gap = float(lengths(np.maximum(np.maximum(facets.bounds[0] - high, low - facets.bounds[1]), 0)))
    if gap <= max(_FAR * float(lengths(high - low)), _FAR_METRES):
        return None
    return f"is {gap:.4g} m from the model{' and its charges' * bool(charges)}, which suggests another origin"


def _check_charges(path: Path, facets: Facets, charges: Sequence[Charge], up: int) -> None:
    if any(enclosing_face(charge, facets, up) is not None for charge in charges):
        raise InputError(f"{path}: the charge is inside a solid of this context; move it with --at")
