"""What `apply` refuses or warns of, before it works out any load."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from blast2fe.checksum import check_replaceable
from blast2fe.errors import InputError, UnsupportedError
from blast2fe.loads.faces.batches import lengths
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge, PlaneWave
from blast2fe.loads.faces.loading import FaceOptions
from blast2fe.notices import Notice
from blast2fe.readers.skin import Skin
from blast2fe.units import UnitSystem
from blast2fe.workflow.apply.inputs import Sources

# A mesh outside these sizes, in metres, is more likely to be in other units than stated.
_USUAL_SIZES = (0.05, 1000.0)


def check_request(
    sources: Sources,
    method: FaceOptions,
    solver: str,
    native: bool,
    first_id: int | None,
    extras: dict[str, Path],
) -> None:
    if native and solver not in ("lsdyna", "abaqus"):
        raise UnsupportedError(f"--native: {solver} has no blast load of its own; write for lsdyna or abaqus")
    if native and (isinstance(sources, PlaneWave) or method.clearing):
        raise UnsupportedError("--native: the solvers' own blast loads have no plane wave and no clearing")
    if native and solver == "abaqus" and not method.negative_phase:
        raise UnsupportedError(
            "--native: CONWEP's negative phase cannot be turned off; drop --no-negative-phase"
        )
    if first_id is not None and not 0 < first_id < 10**18:
        raise InputError(f"--first-id: must be 1 or more, and shorter than 19 digits, not {first_id}")
    for name, suffixes in (("plot", (".png", ".svg")), ("vtu", (".vtu",)), ("mesh", (".inp",))):
        if name in extras and extras[name].suffix.lower() not in suffixes:
            raise InputError(f"{extras[name]}: end the {name} file's name in {' or '.join(suffixes)}")


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """No output may stand in the place of an input, of another output, or of a user's own file."""
    read, written = {os.path.realpath(path) for path in inputs}, set()
    for path in outputs:
        if (real := os.path.realpath(path)) in read:
            raise InputError(f"{path}: is one of the files being read; choose another name for the output")
        if real in written:
            raise InputError(f"{path}: two outputs have this name; give each its own")
        written.add(real)
        check_replaceable(path)


def size_notice(facets: Facets, units: UnitSystem) -> Notice | None:
    if _USUAL_SIZES[0] <= facets.size <= _USUAL_SIZES[1]:
        return None
    return Notice(
        "mesh-size-unusual",
        f"With --units {units.name} the mesh is {facets.size:.4g} m across, which suggests the wrong units; "
        "check --units.",
    )


def check_charges(charges: Sequence[Charge], skin: Skin, facets: Facets, method: FaceOptions) -> None:
    rise = 1e-6 * facets.size
    for charge in charges:
        height = None if method.ground is None else charge.at[method.up] - method.ground
        if charge.burst == "air" and (height is None or height <= rise):
            raise InputError(
                "--burst air needs the level of the ground, below the charge; give it with --ground"
            )
        if height is not None and height < -rise:
            raise InputError(
                f"--at: the charge is {-height:.4g} m below the ground, and buried charges are not covered; "
                "check --at, --ground and --up"
            )
        # Lifted by a hair, since a charge may lie on a slab.
        if facets.solid_holds(charge.at + rise * np.eye(3)[method.up]):
            solids = np.flatnonzero(~skin.is_shell)
            nearest = solids[np.argmin(lengths(facets.centres[solids] - charge.at))]
            raise InputError(
                f"{skin.mesh.files[0]}: the charge is inside a solid, near element "
                f"{skin.mesh.element_ids[skin.elements[nearest]]}; move it with --at, or if that solid is "
                "air, leave its part out with --ignore"
            )
