"""Where the curves fall on the user's deck, and the loads face by face where its sets cannot be named."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from blast2fe.curves import Curve
from blast2fe.errors import InputError, UnsupportedError
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.given import FaceSides, given_loads
from blast2fe.loads.faces.loading import FaceLoads
from blast2fe.loads.faces.outside import Outside
from blast2fe.notices import Notice
from blast2fe.readers.selection import choose
from blast2fe.readers.skin import Skin
from blast2fe.readers.usermesh import pressed_elements
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.audit import IncludeAudit, audit_loads, include_mesh
from blast2fe.solvers.include.balance import LoadBalance
from blast2fe.solvers.include.job import Include, IncludeJob
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.protocol import Solver
from blast2fe.workflow.apply import checks, deck_checks, stages
from blast2fe.workflow.cards.assign import assign
from blast2fe.workflow.cards.request import CardsRequest, MeshOptions
from blast2fe.workflow.cards.sets import LoadedSet, SetFinder
from blast2fe.workflow.options import check_outputs


@dataclass(frozen=True, eq=False)
class Placement:
    """The faces under each curve. `sets` is what load cards call them, or None if they cannot."""

    skin: Skin
    facets: Facets
    labels: Labels
    faces: dict[str, list[FaceSides]]
    sets: dict[str, tuple[str, ...]] | None
    warnings: list[Notice]

    def loads(self, curves: Mapping[str, Curve]) -> FaceLoads:
        placed = ((each, curves[name]) for name, sets in self.faces.items() for each in sets)
        return given_loads(self.facets, placed)


def place(request: CardsRequest, options: MeshOptions) -> Placement:
    """Read the deck, and find each surface's faces in it."""
    units, solver = request.units, request.solver
    skin = stages.read_skin(options.path, [request.output], options.ignore)
    mesh = skin.mesh
    check_outputs([request.output], mesh.files)
    facets, labels = stages.facets_of(skin, units), Labels(mesh, solver.name)
    warnings = [*deck_checks.check_units(mesh, units, solver), *deck_checks.mesh_notices(labels, options.up)]
    warnings += filter(None, [checks.size_notice(facets, units)])
    if not (options.assign or request.sets):
        return Placement(skin, facets, labels, {}, {}, warnings)
    # As in the models that `run` writes, unless x is up.
    axis, sign = (options.up, "+") if request.source.faces_up else (int(options.up == 0), "-")
    front = np.eye(3)[axis] * float(f"{sign}1") if options.front is None else options.front
    outside = Outside(facets, options.up, options.ground, front)
    if options.assign:
        chosen, notes = choose(skin, options.parts, (), ())
        assigned, more = assign(outside, chosen, request.source.curves, request.source.outline)
        faces, sets = {name: [each] for name, each in assigned.items()}, None
        if options.front is None and "front" in faces:
            text = f"The front is taken to face {sign}{'xyz'[axis]}; give --front if it does not."
            notes.append(Notice("front-assumed", text))
        warnings += [*notes, *more]
    else:
        left, right = (request.source.curves.get(name) for name in ("left", "right"))
        differ = left and right and not (left.peak == right.peak and left.impulse == right.impulse)
        finder = SetFinder(skin, outside, options.front is not None, options.trust_sides, bool(differ))
        found = finder.find_all(request.sets)
        faces = {name: [each.loaded for each in found if each.surface == name] for name in request.sets}
        sets = _set_names(found, labels, solver, skin, finder.warnings)
        warnings += finder.warnings
    if sets is None:
        if labels.renumbered:
            raise UnsupportedError(
                f"{options.path}: its ids repeat between instances or kinds of element, or are too large for "
                f"{solver.label or solver.name}, so no load can name its faces; give a flat mesh, such "
                "as `apply --write-mesh` writes"
            )
        warnings += stages.id_notices(labels, None)
    return Placement(skin, facets, labels, faces, sets, warnings)


def _set_names(
    found: list[LoadedSet], labels: Labels, solver: Solver, skin: Skin, warnings: list[Notice]
) -> dict[str, tuple[str, ...]] | None:
    """What the solver's cards call the sets, or None if they cannot name them all without harm."""
    mesh, names = skin.mesh, dict[str, tuple[str, ...]]()
    if "cards" not in solver.abilities or mesh.format != solver.include_format.mesh_format:
        return None
    pressed = pressed_elements(mesh, [pressure for step in mesh.setup.steps for pressure in step.pressures])
    for each in found:
        name = each.item and solver.set_name(mesh, each.item)
        if any(step.renews for step in mesh.setup.steps) or pressed[skin.elements[each.loaded.faces]].any():
            reason = "the deck has pressures of its own, or OP=NEW, which a card on the set could upset"
        elif not name or (any(mesh.instances) and not labels.format.instances):
            reason = f"a load card cannot safely name {each.name}"
        else:
            names[each.surface] = (*names.get(each.surface, ()), name)
            continue
        warnings.append(Notice("loaded-face-by-face", f"The faces are loaded one by one, since {reason}."))
        return None
    return names


@dataclass(frozen=True, eq=False)
class FaceCards:
    """The loads as `apply` would write them."""

    solver: Solver
    job: IncludeJob
    include: Include

    @classmethod
    def of(
        cls, request: CardsRequest, placed: Placement, loads: FaceLoads, options: DeckOptions
    ) -> "FaceCards":
        if not loads.waves:
            raise InputError("no curve that is applied has any pressure; check the curves and --end-time")
        job = IncludeJob(placed.skin, loads, placed.labels, options, request.output, 0.0, request.first_id)
        return cls(request.solver, job, request.solver.write_include(job))

    def audit(self, paths: list[Path]) -> IncludeAudit:
        read = self.solver.read_include(paths, include_mesh(self.job))
        return audit_loads(LoadBalance(self.job, self.include, read.on_nodes), read)
