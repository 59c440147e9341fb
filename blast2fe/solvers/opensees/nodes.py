"""Nodes as OpenSees needs them: three or six degrees of freedom, with their supports and masses."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.model import GROUND, Beam, Block, Dynamic, EmbeddedBar, Faces, FibreBeam, Model, Shell, Solid
from blast2fe.model.absorbing import held_normals
from blast2fe.model.element_shapes import corner_shares
from blast2fe.model.mesh import SOLID_FACES
from blast2fe.solvers.opensees.language import Command, builder
from blast2fe.units import UnitSystem


@dataclass(frozen=True, eq=False)
class NodeTable:
    """The number of degrees of freedom of each node, and whether it has a twin.

    A brick takes only nodes without rotations, so where it meets a shell or a beam it gets a tied twin.
    """

    ndf: Ints
    twinned: Bools

    @classmethod
    def of(cls, model: Model) -> "NodeTable":
        turns = _used_by(model, (Shell, Beam, FibreBeam)) | _linked(model)
        pairs = np.vstack([np.empty((0, 2), int), *(springs.nodes for springs in model.springs)])
        for springs in model.springs:
            turns[springs.nodes[springs.nodes != GROUND]] |= springs.dof > 3
        # Both ends of a spring need the same degrees of freedom.
        pairs = pairs[(pairs != GROUND).all(axis=1)]
        while (mixed := turns[pairs[:, 0]] != turns[pairs[:, 1]]).any():
            turns[pairs[mixed]] = True
        return cls(np.where(turns, 6, 3), turns & _used_by(model, (Solid, EmbeddedBar)))

    def solid_tags(self, rows: Ints) -> Ints:
        return rows + 1 + len(self.ndf) * self.twinned[rows]

    def with_twins(self, rows: Ints) -> Ints:
        return np.union1d(rows + 1, self.solid_tags(rows))

    @property
    def free_tag(self) -> int:
        return len(self.ndf) * (2 if self.twinned.any() else 1) + 1

    def by_ndf(self, chosen: Bools) -> Iterator[tuple[int, Ints]]:
        for ndf in (3, 6):
            if len(rows := np.flatnonzero(chosen & (self.ndf == ndf))):
                yield ndf, rows

    def commands(self, name: str, values: Floats | Ints) -> list[Command]:
        """`name` for each node whose row of six values is not all zero."""
        found: list[Command] = []
        for ndf, rows in self.by_ndf(np.count_nonzero(values, axis=1) > 0):
            found += [builder(ndf), (name, rows + 1, values[rows, :ndf])]
        return found


def node_commands(model: Model, nodes: NodeTable, units: UnitSystem) -> list[Command]:
    points = units.from_si(model.mesh.points.astype(float), "length")
    found: list[Command] = []
    for ndf, rows in nodes.by_ndf(np.ones(len(points), bool)):
        found += [builder(ndf), ("node", rows + 1, points[rows])]
    if len(rows := np.flatnonzero(nodes.twinned)):
        twins = nodes.solid_tags(rows)
        found += [builder(3), ("node", twins, points[rows]), ("equalDOF", rows + 1, twins, 1, 2, 3)]
    return found


def link_commands(model: Model) -> list[Command]:
    return [
        ("rigidLink", "beam", link.node + 1, np.setdiff1d(model.mesh.node_sets[link.node_set], link.node) + 1)
        for link in model.rigid_links
    ]


def fixed_dofs(model: Model, masses: Floats, settles: bool) -> Bools:
    """The supports, and the degrees of freedom that nothing else gives any stiffness."""
    active = np.zeros(masses.shape, bool)
    active[_used_by(model, (Shell, Beam, FibreBeam)) | _linked(model)] = True
    active[_used_by(model, (Solid, EmbeddedBar)), :3] = True
    for springs in model.springs:
        active[springs.nodes[springs.nodes != GROUND], springs.dof - 1] = True
    if isinstance(model.analysis, Dynamic) and not settles:
        active |= masses > 0
    for support in model.supports:
        active[np.ix_(model.mesh.node_sets[support.node_set], np.array(support.dofs, int) - 1)] = False
    return ~active


def held_dofs(model: Model, fixed: Bools) -> Bools:
    """What the absorbing boundaries hold under the static loads, beyond the supports."""
    held = np.zeros_like(fixed)
    rows, dofs = held_normals(model).T
    held[rows, dofs - 1] = True
    return held & ~fixed


def lumped_masses(model: Model) -> Floats:
    """Each node's mass along x, y and z and its inertia about them."""
    points = model.mesh.points
    masses = np.zeros((len(points), 6))
    for block in model.mesh.blocks:
        section = model.sections[block.part]
        share = section.material.density * element_sizes(block, points) / block.nodes.shape[1]
        if isinstance(section, Shell):
            share = share * section.thickness
        elif isinstance(section, FibreBeam):
            share = share * section.width * section.depth
        elif isinstance(section, Beam | EmbeddedBar):
            share = share * section.area
        weights = corner_shares(block.nodes) * block.nodes.shape[1]
        np.add.at(masses[:, :3], block.nodes, (share[:, None] * weights)[:, :, None])
        if isinstance(section, Beam):
            axis = np.diff(points[block.nodes], axis=1) ** 2
            twist = share * (section.iy + section.iz) / section.area
            np.add.at(masses[:, 3:], block.nodes, twist[:, None, None] * axis / axis.sum(2, keepdims=True))
    for point in model.masses:
        masses[point.node] += [point.mass] * 3 + list(point.inertia)
    return masses


def element_length(block: Block, points: Floats) -> float:
    """The edge of a part's mean element."""
    return float(
        element_sizes(block, points).mean() ** (1 / {"line2": 1, "quad4": 2, "hex8": 3}[block.shape])
    )


def element_sizes(block: Block, points: Floats) -> Floats:
    """Each element's length, area or volume."""
    if block.shape == "line2":
        sizes = np.linalg.norm(points[block.nodes[:, 1]] - points[block.nodes[:, 0]], axis=1)
    elif block.shape == "quad4":
        sizes = np.linalg.norm(Faces(block.nodes, block.ids, block.ids).area_vectors(points), axis=1)
    else:
        centres = points[block.nodes].mean(axis=1)
        sides = [Faces(block.nodes[:, corners], block.ids, block.ids) for corners in SOLID_FACES["hex"]]
        cones = [(side.centres(points) - centres) * side.area_vectors(points) for side in sides]
        sizes = np.sum(cones, (0, 2)) / 3
    return np.asarray(sizes)


def _used_by(model: Model, kinds: tuple[type, ...]) -> Bools:
    used = np.zeros(len(model.mesh.points), bool)
    for block in model.mesh.blocks:
        used[block.nodes] |= isinstance(model.sections[block.part], kinds)
    return used


def _linked(model: Model) -> Bools:
    linked = np.zeros(len(model.mesh.points), bool)
    for link in model.rigid_links:
        linked[link.node] = linked[model.mesh.node_sets[link.node_set]] = True
    return linked
