"""From a mesh file to its skin, and from the skin to its loads."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from blast2fe.arrays import Ints
from blast2fe.errors import InputError, RangeError
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import PlaneWave
from blast2fe.loads.faces.loading import FaceLoads, FaceOptions, load_faces
from blast2fe.notices import Notice
from blast2fe.readers import UserMesh, read_mesh
from blast2fe.readers.skin import Skin
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.protocol import Solver
from blast2fe.units import UnitSystem
from blast2fe.workflow.apply import checks
from blast2fe.workflow.apply.inputs import Sources


class Meshing(NamedTuple):
    """How geometry is meshed: at `size` (m) if one is given, in `units`, for `solver`."""

    size: float | None
    units: UnitSystem
    solver: Solver


def read_model(model: Path, skip: list[Path], meshing: Meshing) -> tuple[UserMesh, bool]:
    """A file's mesh, read without the files in `skip`, and whether it was made or refined here."""
    from blast2fe.readers.formats import NoMeshError

    try:
        mesh = read_mesh(model, skip)
    except NoMeshError:
        from blast2fe.readers.cad import read_cad

        order = 1 if meshing.solver.include_format.element_types.get("tet10") == "" else 2
        return read_cad(model, meshing.size, meshing.units.length, order), True
    if meshing.size is None or not mesh.element_count:
        return mesh, False
    from blast2fe.readers.refine import refined

    return refined(mesh, meshing.size, meshing.units.length), True


def read_skin(model: Path, skip: list[Path], ignore: list[str]) -> Skin:
    """The skin of a mesh file, read without the files in `skip` and the parts in `ignore`."""
    return skin_of(read_mesh(model, skip), ignore)


def skin_of(mesh: UserMesh, ignore: list[str]) -> Skin:
    """A mesh's skin without the parts in `ignore`. Any notice is added to the mesh's."""
    model = mesh.files[0]
    if not mesh.element_count:
        raise InputError(f"{model}: has no shells or solids to load; give the deck that holds the elements")
    skin = mesh.skin(ignore)
    if len(skin.doubled):
        mesh.warnings.append(
            Notice(
                "solids-doubled",
                f"{len(skin.doubled):,} solids, such as element {mesh.element_ids[skin.doubled[0]]}, have "
                "the same nodes as another, which carries the load for both.",
            )
        )
    return skin


def read_context(path: Path, units: UnitSystem) -> Skin:
    """The skin of a --context file, whose coordinates are in the mesh's `units`."""
    from blast2fe.readers.formats import NoMeshError

    try:
        mesh = read_mesh(path)
    except NoMeshError:
        from blast2fe.readers.cad import read_cad

        mesh = read_cad(path, None, units.length, surface_only=True)
    if not mesh.element_count:
        raise InputError(f"{path}: has no shells or solids to stand in the wave's way; check --context")
    return mesh.skin()


def facets_of(skin: Skin, units: UnitSystem) -> Facets:
    """The skin's faces, in metres."""
    facets = Facets(skin.mesh.points * units.length, skin.corners, skin.is_shell)
    if not facets.areas.any():
        raise InputError(f"{skin.mesh.files[0]}: no face has any area; check the nodes' coordinates")
    return facets


def face_loads(
    skin: Skin,
    chosen: Ints,
    sources: Sources,
    method: FaceOptions,
    units: UnitSystem,
    progress: Callable[[float], None],
    context: Facets | None = None,
) -> FaceLoads:
    """The loads on the `chosen` faces of the skin, among the neighbours and barriers of `context`."""
    progress(0.0)
    facets = facets_of(skin, units)
    if not isinstance(sources, PlaneWave):
        checks.check_charges(sources, skin, facets, method)
    unusual = checks.size_notice(facets, units)
    try:
        loads = load_faces(facets, chosen, sources, method, progress, context)
    except RangeError as error:
        hint = unusual or f"With --units {units.name} the mesh is {facets.size:.4g} m across."
        raise RangeError(f"{skin.mesh.files[0]}: {error}. {hint}") from None
    loads.warnings[:0] = [unusual] if unusual else []
    return loads


def id_notices(labels: Labels, flat: Path | None) -> list[Notice]:
    """A notice where the loads' ids or face numbers may not be the model's. `flat` is its flat copy."""
    if flat and labels.renumbered:
        text = (
            f"The model's ids repeat between instances or kinds of element, or are too large for "
            f"{labels.solver}. The loads use new ids, and fit only the mesh in {flat.name}."
        )
        # Whoever asked for the flat mesh means to use it.
        return [Notice("ids-flattened", text) if labels.flat else Notice("ids-renumbered", text)]
    if not flat and not labels.mesh.own_ids:
        return [
            Notice(
                "mesh-without-ids",
                "The mesh's format keeps no ids, so nodes and elements are numbered from 1 in the order "
                "of the file. --write-mesh writes the mesh with those ids.",
            )
        ]
    reordered = any(block.collapsed_faces for block in labels.mesh.blocks if not block.is_shell)
    if not flat and reordered and labels.format.names_elements and not labels.own_deck:
        return [
            Notice(
                "face-numbers",
                "Some solids are collapsed or inside out, so their face numbers depend on how the mesh is "
                "converted. Use the mesh that --write-mesh writes.",
            )
        ]
    return []
