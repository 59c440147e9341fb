"""Checks that everything a model refers to exists, since a deck would drop a load that has no target."""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING, get_args

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.errors import InputError, suggestion
from blast2fe.model.analysis import Pushover
from blast2fe.model.conditions import GROUND
from blast2fe.model.grid import FACES
from blast2fe.model.mesh import Mesh
from blast2fe.model.sections import Beam, EmbeddedBar, FibreBeam, Shell, Solid

if TYPE_CHECKING:
    from blast2fe.model.gas import GasModel
    from blast2fe.model.model import Model

NODES_OF_SHAPE = {"line2": 2, "quad4": 4, "hex8": 8}
SECTIONS_OF_SHAPE = {"line2": (Beam, FibreBeam, EmbeddedBar), "quad4": (Shell,), "hex8": (Solid,)}


def validate_model(model: "Model") -> None:
    """Raise `InputError` at the first fault. The cost is a few passes over the mesh's arrays."""
    _check_mesh(model.mesh)
    _check_parts(model)
    _check_targets(model)
    _check_nodes(model)
    _check_loads(model)
    _check_probes(model)


def validate_gas_model(gas: "GasModel") -> None:
    """The same for a gas model, and for the structure in it."""
    from blast2fe.model.gas import Boundary, MeshedCharge

    for axis, line in zip("xyz", gas.grid.lines, strict=True):
        if len(line) < 2 or not (np.isfinite(line).all() and (np.diff(line) > 0).all()):
            raise _fault("grid", f"the lines along {axis} must be finite and rising; give two or more")
    for face, kind in gas.boundaries.items():
        _check_name("boundaries", "face", face, FACES)
        _check_name(f"boundaries[{face!r}]", "boundary", kind, get_args(Boundary))
    if missing := [face for face in FACES if face not in gas.boundaries]:
        raise _fault("boundaries", f"{', '.join(missing)} is missing; give all six faces")
    if isinstance(gas.source, MeshedCharge):
        _check_inside(gas, "source", gas.source.position)
    elif gas.source and "inflow" not in gas.boundaries.values():
        raise _fault("boundaries", 'the wave has no way in; make the faces that it meets "inflow"')
    if not gas.duration > 0:
        raise _fault("end_time", "it is not after start_time; make it later")
    for name, point in gas.gauges.items():
        _check_inside(gas, f"gauges[{name!r}]", point)
    if gas.structure:
        validate_model(gas.structure)


def _fault(where: str, message: str) -> InputError:
    return InputError(f"the model's {where}: {message}")


def _check_name(where: str, kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        cure = suggestion(str(name), known) if known else "add it, since the mesh has none"
        raise _fault(where, f"there is no {kind} {name!r}; {cure}")


def _check_rows(where: str, rows: ArrayLike, mesh: Mesh, least: int = 0) -> None:
    """numpy would read a negative row from the end, and a deck would name a node that is not there."""
    rows, count = np.asarray(rows), len(mesh.points)
    if not rows.size:
        return
    if rows.dtype.kind not in "iu":
        raise _fault(where, f"the nodes are of type {rows.dtype}; give whole row numbers of mesh.points")
    if rows.min() < least or rows.max() >= count:
        wrong = rows.min() if rows.min() < least else rows.max()
        raise _fault(where, f"there is no node {wrong}; give a row of mesh.points, from 0 to {count - 1}")


def _check_finite(where: str, values: ArrayLike) -> None:
    if not np.isfinite(values).all():
        raise _fault(where, "it is not finite; give a number")


def _check_dofs(where: str, dofs: Iterable[int]) -> None:
    for dof in dofs:
        if dof not in range(1, 7):
            raise _fault(where, f"there is no degree of freedom {dof!r}; give 1 to 6")


def _check_inside(gas: "GasModel", where: str, point: tuple[float, float, float]) -> None:
    if not gas.grid.bounds.holds(point):
        raise _fault(where, f"{point} is outside the grid; move it in")


def _check_mesh(mesh: Mesh) -> None:
    if np.ndim(mesh.points) != 2 or np.shape(mesh.points)[1] != 3:
        raise _fault("mesh.points", f"its shape is {np.shape(mesh.points)}; give x, y and z in each row")
    if not np.isfinite(mesh.points).all():
        row = np.flatnonzero(~np.isfinite(mesh.points).all(axis=1))[0]
        raise _fault("mesh.points", f"node {row} is not at a finite position; give it one")
    for block in mesh.blocks:
        where = f"part {block.part!r}"
        _check_name(where, "element shape", block.shape, NODES_OF_SHAPE)
        count = NODES_OF_SHAPE[block.shape]
        if len(block.ids) and np.shape(block.nodes) != (len(block.ids), count):
            raise _fault(where, f"a {block.shape} has {count} nodes; give a row of them for each element id")
        _check_rows(where, block.nodes, mesh)
    ids = np.sort(np.concatenate([np.empty(0, int), *(block.ids for block in mesh.blocks)]))
    if len(wrong := ids[np.diff(ids, prepend=0) <= 0]):
        raise _fault("mesh.blocks", f"the element id {wrong[0]} is repeated or below 1; use mesh.add_block")
    for name, rows in mesh.node_sets.items():
        _check_rows(f"node set {name!r}", rows, mesh)
    for name, faces in mesh.surfaces.items():
        _check_rows(f"surface {name!r}", faces.corners, mesh)
        absent = np.searchsorted(ids, faces.element) == np.searchsorted(ids, faces.element, "right")
        if absent.any():
            raise _fault(
                f"surface {name!r}",
                f"there is no element {faces.element[absent][0]}; take its faces from the mesh's blocks",
            )


def _check_parts(model: "Model") -> None:
    counts = Counter(block.part for block in model.mesh.blocks)
    blocks = {block.part: block for block in model.mesh.blocks}
    for part in model.sections:
        _check_name("sections", "part", part, blocks)
    for part, block in blocks.items():
        where = f"part {part!r}"
        if counts[part] > 1:
            raise _fault(where, f"{counts[part]} blocks have this name; join them, or rename one")
        if part not in model.sections:
            raise _fault(where, "it has no section; add one to sections")
        section, fitting = model.sections[part], SECTIONS_OF_SHAPE[block.shape]
        if not isinstance(section, fitting):
            cure = " or ".join(kind.__name__ for kind in fitting)
            raise _fault(where, f"{type(section).__name__} is no section for {block.shape}; use {cure}")
        if isinstance(section, EmbeddedBar):
            solids = [name for name, host in blocks.items() if host.shape == "hex8" and len(host.ids)]
            if not section.hosts:
                raise _fault(where, "its bars have no hosts; name the solid parts that they lie in")
            for host in section.hosts:
                _check_name(f"{where}, hosts", "solid part", host, solids)


def _check_targets(model: "Model") -> None:
    mesh = model.mesh
    sizes = {
        "surface": {name: len(faces) for name, faces in mesh.surfaces.items()},
        "node set": {name: len(rows) for name, rows in mesh.node_sets.items()},
        "part": {block.part: len(block.ids) for block in mesh.blocks},
    }
    references = [
        ("pressures", "surface", [load.surface for load in model.pressures]),
        ("static_pressures", "surface", [load.surface for load in model.static_pressures]),
        ("absorbing", "surface", [boundary.surface for boundary in model.absorbing]),
        ("forces", "node set", [load.node_set for load in model.forces]),
        ("static_forces", "node set", [load.node_set for load in model.static_forces]),
        ("supports", "node set", [support.node_set for support in model.supports]),
        ("rigid_links", "node set", [link.node_set for link in model.rigid_links]),
        ("probes.reactions", "node set", model.probes.reactions),
        ("contacts", "part", [part for contact in model.contacts for part in contact.parts]),
        ("initial_velocities", "part", [start.part for start in model.initial_velocities]),
    ]
    for where, kind, names in references:
        for name in names:
            _check_name(where, kind, name, sizes[kind])
            if not sizes[kind][name]:
                raise _fault(where, f"the {kind} {name!r} is empty; fill it, or remove what refers to it")


def _check_nodes(model: "Model") -> None:
    mesh = model.mesh
    for support in model.supports:
        _check_dofs(f"support on {support.node_set!r}", support.dofs)
    for springs in model.springs:
        where = f"springs {springs.name!r}"
        if np.shape(springs.nodes)[1:] != (2,):
            raise _fault(where, "each spring joins two nodes; give a row of two for each")
        _check_rows(where, springs.nodes[:, 0], mesh, least=GROUND)
        _check_rows(where, springs.nodes[:, 1], mesh)
        _check_dofs(where, [springs.dof])
    _check_rows("masses", [mass.node for mass in model.masses], mesh)
    _check_rows("rigid_links", [link.node for link in model.rigid_links], mesh)
    if isinstance(model.analysis, Pushover):
        _check_rows("analysis", model.analysis.node, mesh)
        _check_dofs("analysis", [model.analysis.dof])


def _check_loads(model: "Model") -> None:
    for name, count in Counter(load.surface for load in model.pressures).items():
        if count > 1:
            raise _fault(
                "pressures", f"the surface {name!r} has {count} histories; add their curves into one"
            )
    for force in model.forces:
        _check_finite(f"force on {force.node_set!r}", force.direction)
    for steady in model.static_forces:
        _check_finite(f"static force on {steady.node_set!r}", steady.force)
    for pressure in model.static_pressures:
        _check_finite(f"static pressure on {pressure.surface!r}", pressure.pressure)
    for start in model.initial_velocities:
        _check_finite(f"initial velocity of {start.part!r}", start.velocity)


def _check_probes(model: "Model") -> None:
    for name, row in model.probes.nodes.items():
        _check_rows(f"probes.nodes[{name!r}]", row, model.mesh)
    for name, element in model.probes.stresses.items():
        if not any(block.shape == "hex8" and element in block.ids for block in model.mesh.blocks):
            raise _fault(f"probes.stresses[{name!r}]", f"there is no solid element {element}; give one's id")
