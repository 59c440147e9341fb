"""Checks of a model before it is written, since a solver may run a faulty deck without a word."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from numbers import Integral, Real
from typing import TYPE_CHECKING, SupportsFloat, get_args

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.curves import Curve
from blast2fe.errors import InputError, suggestion
from blast2fe.materials.laws import Material, Steel
from blast2fe.model.analysis import Analysis, Dynamic, Modal, Probes, Pushover
from blast2fe.model.conditions import GROUND, Force, Pressure, StaticForce, StaticPressure, Support
from blast2fe.model.element_shapes import is_triangle, shape_fault
from blast2fe.model.grid import FACES
from blast2fe.model.mesh import Block, Mesh
from blast2fe.model.sections import Beam, EmbeddedBar, FibreBeam, Shell, Solid

if TYPE_CHECKING:
    from blast2fe.model.gas import GasModel
    from blast2fe.model.model import Model

NODES_OF_SHAPE = {"line2": 2, "quad4": 4, "hex8": 8}
SECTIONS_OF_SHAPE = {"line2": (Beam, FibreBeam, EmbeddedBar), "quad4": (Shell,), "hex8": (Solid,)}


def validate_model(model: "Model") -> None:
    """Raise `InputError` at the first fault. The cost is a few passes over the mesh's arrays."""
    _check_types(model)
    _check_mesh(model.mesh)
    _check_parts(model)
    _check_materials(model)
    _check_analysis(model.analysis)
    _check_targets(model)
    _check_nodes(model)
    _check_loads(model)
    _check_probes(model)
    _check_attached(model)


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


def _check_positive(where: str, key: str, value: object, or_zero: bool = False) -> None:
    is_number = isinstance(value, Real) or (isinstance(value, np.ndarray) and not value.ndim)
    number = float(value) if is_number and isinstance(value, SupportsFloat) else math.nan
    if not (0 < number < math.inf or (or_zero and number == 0)):
        least = "zero or more" if or_zero else "above zero"
        raise _fault(where, f"{key} is {value}; give a number in SI units, {least}")


def _check_vector(where: str, vector: ArrayLike) -> None:
    if np.shape(vector) != (3,):
        raise _fault(where, "it needs three components; give x, y and z")
    _check_finite(where, vector)


def _check_dofs(where: str, dofs: Iterable[int]) -> None:
    for dof in dofs:
        if dof not in range(1, 7):
            raise _fault(where, f"there is no degree of freedom {dof!r}; give 1 to 6")


def _check_inside(gas: "GasModel", where: str, point: tuple[float, float, float]) -> None:
    if not gas.grid.bounds.holds(point):
        raise _fault(where, f"{point} is outside the grid; move it in")


def _check_types(model: "Model") -> None:
    fields: list[tuple[str, object, tuple[type, ...]]] = [
        ("mesh", model.mesh, (Mesh,)),
        ("analysis", model.analysis, get_args(Analysis)),
        ("probes", model.probes, (Probes,)),
    ]
    for where, value, kinds in fields:
        if not isinstance(value, kinds):
            cure = " or ".join(f"{kind.__name__}(...)" for kind in kinds)
            raise _fault(where, f"it is a {type(value).__name__}; give {cure}")
    if not isinstance(model.sections, Mapping):
        raise _fault("sections", 'give a dict by part name, such as {"shells": Shell(...)}')
    lists: list[tuple[str, object, type]] = [
        ("supports", model.supports, Support),
        ("pressures", model.pressures, Pressure),
        ("forces", model.forces, Force),
        ("static_pressures", model.static_pressures, StaticPressure),
        ("static_forces", model.static_forces, StaticForce),
    ]
    for where, items, kind in lists:
        if not (isinstance(items, Collection) and all(isinstance(item, kind) for item in items)):
            raise _fault(where, f"give a list of {kind.__name__}(...)")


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
        if len(block.ids) and (fault := shape_fault(np.asarray(mesh.points), np.asarray(block.nodes))):
            raise _fault(where, f"element {block.ids[fault[0]]} {fault[1]}")
    ids = np.sort(np.concatenate([np.empty(0, int), *(block.ids for block in mesh.blocks)]))
    if len(wrong := ids[np.diff(ids, prepend=0) <= 0]):
        raise _fault("mesh.blocks", f"the element id {wrong[0]} is repeated or below 1; use mesh.add_block")
    for name, rows in mesh.node_sets.items():
        _check_rows(f"node set {name!r}", rows, mesh)
        # A set may have been given as a list, and the writers need an array.
        mesh.node_sets[name] = np.asarray(rows)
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
        if isinstance(section, Shell):
            _check_shell(where, section, block, model.mesh)
        if isinstance(section, EmbeddedBar):
            solids = [name for name, host in blocks.items() if host.shape == "hex8" and len(host.ids)]
            if not section.hosts:
                raise _fault(where, "its bars have no hosts; name the solid parts that they lie in")
            for host in section.hosts:
                _check_name(f"{where}, hosts", "solid part", host, solids)


def _check_shell(where: str, shell: Shell, block: Block, mesh: Mesh) -> None:
    _check_positive(where, "its thickness", shell.thickness)
    if not len(block.ids):
        return
    if shell.thickness > (size := np.linalg.norm(np.ptp(mesh.points, axis=0))):
        raise _fault(
            where, f"it is {shell.thickness:g} m thick, in a mesh {size:.3g} m across; give both in metres"
        )
    if shell.rebar and is_triangle(block.nodes).any():
        raise _fault(where, "bars follow each shell's first edge, which triangles vary; use quadrilaterals")


def _check_materials(model: "Model") -> None:
    for part, section in model.sections.items():
        if not isinstance(section.material, Material):
            raise _fault(f"part {part!r}", f"{section.material!r} is no material; give one such as Elastic")
    # Only a beam can be incompressible, since it has no bulk modulus.
    continua = [section.material for section in model.sections.values() if isinstance(section, Shell | Solid)]
    for material in model.materials:
        where = f"material {material.name!r}"
        _check_positive(where, "its modulus", material.modulus)
        _check_positive(where, "its density", material.density, or_zero=True)
        if not -1 < material.poisson <= 0.5 or (material.poisson == 0.5 and material in continua):
            raise _fault(where, f"Poisson's ratio is {material.poisson}; give one above -1 and below 0.5")
        if isinstance(material, Steel):
            _check_steel(where, material)


def _check_steel(where: str, steel: Steel) -> None:
    _check_positive(where, "its yield_stress", steel.yield_stress)
    _check_positive(where, "its tangent_modulus", steel.tangent_modulus, or_zero=True)
    if steel.tangent_modulus >= steel.modulus:
        raise _fault(where, "its tangent_modulus is not below its modulus; give the slope after yield")
    if steel.failure_strain is not None:
        _check_positive(where, "its failure_strain", steel.failure_strain)


def _check_analysis(analysis: Analysis) -> None:
    if isinstance(analysis, Dynamic):
        _check_positive("analysis", "end_time", analysis.end_time)
        _check_positive("analysis", "time_step", analysis.time_step)
        _check_positive("analysis", "mass_damping", analysis.mass_damping, or_zero=True)
        _check_positive("analysis", "stiffness_damping", analysis.stiffness_damping, or_zero=True)
    elif isinstance(analysis, Modal):
        _check_count("modes", analysis.modes)
    elif isinstance(analysis, Pushover):
        _check_count("steps", analysis.steps)
        _check_finite("analysis.displacement", analysis.displacement)


def _check_count(key: str, count: object) -> None:
    if not (isinstance(count, Integral) and int(count) > 0):
        raise _fault("analysis", f"{key} is {count}; give an integer above zero")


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
            if not isinstance(name, str):
                cure = "" if kind == "part" else f", from mesh.add_{kind.replace(' ', '_')}"
                raise _fault(where, f"give the name of a {kind}{cure}")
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
    histories = [(f"pressure on {load.surface!r}", load.curve) for load in model.pressures]
    histories += [(f"force on {load.node_set!r}", load.curve) for load in model.forces]
    for where, curve in histories:
        if not isinstance(curve, Curve):
            raise _fault(where, f"its history is a {type(curve).__name__}; give a Curve")
    for force in model.forces:
        _check_vector(f"force on {force.node_set!r}", force.direction)
    for steady in model.static_forces:
        _check_vector(f"static force on {steady.node_set!r}", steady.force)
    for pressure in model.static_pressures:
        _check_finite(f"static pressure on {pressure.surface!r}", pressure.pressure)
    for start in model.initial_velocities:
        _check_vector(f"initial velocity of {start.part!r}", start.velocity)


def _check_probes(model: "Model") -> None:
    for name, row in model.probes.nodes.items():
        _check_rows(f"probes.nodes[{name!r}]", row, model.mesh)
    for name, element in model.probes.stresses.items():
        if not any(block.shape == "hex8" and element in block.ids for block in model.mesh.blocks):
            raise _fault(f"probes.stresses[{name!r}]", f"there is no solid element {element}; give one's id")


def _check_attached(model: "Model") -> None:
    """A solver ignores a load or a support on a node that belongs to nothing, and records it as still."""
    mesh = model.mesh
    attached = np.zeros(len(mesh.points) + 1, bool)  # the last is the springs' ground
    for nodes in (
        *(block.nodes for block in mesh.blocks),
        *(springs.nodes for springs in model.springs),
        *(mesh.node_sets[link.node_set] for link in model.rigid_links),
        [link.node for link in model.rigid_links],
        [mass.node for mass in model.masses],
    ):
        attached[np.asarray(nodes, int)] = True
    loads: list[Force | StaticForce] = [*model.forces, *model.static_forces]
    needed = {f"force on {load.node_set!r}": mesh.node_sets[load.node_set] for load in loads}
    needed |= {f"probes.nodes[{name!r}]": np.array([row]) for name, row in model.probes.nodes.items()}
    for support in model.supports:
        if not attached[rows := mesh.node_sets[support.node_set]].any():
            needed[f"support on {support.node_set!r}"] = rows
    for where, rows in needed.items():
        if len(loose := rows[~attached[rows]]):
            raise _fault(where, f"node {loose[0]} belongs to no element; choose one that does")
