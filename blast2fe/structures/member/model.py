"""A member's finite-element model: shells, fibre beams, or solids with their bars.

An upright member spans along z and faces -x. A flat one spans along x and faces +z. Both are wide along y.
"""

import math
from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.case.sections.member import MemberSection
from blast2fe.curves import Curve
from blast2fe.meshing.bars import BarRegion, embed_column_bars, embed_slab_bars, fibre_section, shell_section
from blast2fe.meshing.grid import mesh_boxes
from blast2fe.model import (
    NEGATIVE_SIDE,
    POSITIVE_SIDE,
    Analysis,
    Force,
    Mesh,
    Model,
    PointMass,
    Pressure,
    Probes,
    RigidLink,
    Section,
    Solid,
    StaticForce,
    Support,
    shell_faces,
    solid_skin,
)
from blast2fe.model.box import TOLERANCE, Box
from blast2fe.model.sections import Vector
from blast2fe.notices import Notice

PART, SURFACE, PROBE = "member", "front", "peak"
EDGES = ("start", "end", "left", "right")
ACROSS = 1
# Elements along the shorter span, and solids through the thickness, unless a size is given.
DIVISIONS, LEAST_LAYERS = 20, 4
FEWEST_DIVISIONS = 6
ARCHING = Notice(
    "member-arching",
    "a two-way solid's fixed edges are also held in its plane, so it arches and is stronger than the "
    "oscillator, and an axial load on such an edge goes straight to the support",
)


@dataclass(frozen=True)
class MemberLayout:
    """A member's place on the model's axes, and whether it is meshed in solids."""

    member: MemberSection
    solid: bool

    @property
    def along(self) -> int:
        return 2 if self.member.is_upright else 0

    @property
    def normal(self) -> int:
        return 2 - self.along

    @property
    def sign(self) -> int:
        """The side of the normal axis that the outer face is on."""
        return -1 if self.member.is_upright else 1

    @property
    def is_fibre(self) -> bool:
        return self.member.is_line and not self.solid

    def vector(self, along: float, across: float, normal: float) -> Vector:
        return (normal, across, along) if self.member.is_upright else (along, across, normal)

    @property
    def box(self) -> Box:
        half_width = 0.0 if self.is_fibre else self.member.breadth / 2
        half_depth = self.member.thickness / 2 if self.solid else 0.0
        return Box(
            self.vector(0.0, -half_width, -half_depth), self.vector(self.member.span, half_width, half_depth)
        )

    @property
    def peak_point(self) -> Vector:
        """Where the deflection is greatest, or nearly so."""
        member = self.member
        along = {("fixed", "pinned"): 0.58, ("pinned", "fixed"): 0.42}.get(member.ends, 0.5)
        left, right = (edge == "free" for edge in member.side_edges)
        return self.vector(
            member.span * (1.0 if "free" in member.ends else along), member.breadth * (right - left) / 2, 0.0
        )

    def sizes(self, size: float | None) -> Vector:
        member = self.member
        if size is None:
            size = min(member.span, member.breadth if member.two_way else math.inf) / DIVISIONS
            if self.solid:
                size = min(size, member.thickness / LEAST_LAYERS)
        return self.vector(size, size, min(size, member.thickness / LEAST_LAYERS))


def member_model(
    layout: MemberLayout,
    curve: Curve,
    analysis: Analysis,
    gravity: bool,
    size: float | None,
    max_elements: int,
) -> Model:
    """Return the member's model under a pressure curve, in elements of about `size` (m)."""
    member, sizes, material = layout.member, layout.sizes(size), layout.member.structural_material
    middle = [[value] for value in layout.vector(member.span / 2, 0.0, 0.0)]
    mesh = mesh_boxes({PART: [layout.box]}, sizes, middle, max_elements)
    model = Model(mesh, {}, analysis, gravity=gravity, notes=material.notes())
    model.warnings += material.notices() + _too_coarse(layout, mesh)
    model.probes = Probes(nodes={PROBE: mesh.nearest_node(layout.peak_point)})
    if layout.is_fibre:
        model.forces = [
            Force(name, layout.vector(0.0, 0.0, -layout.sign), curve.scaled(area))
            for name, area in _tributary_sets(
                mesh, SURFACE, np.arange(len(mesh.points)), _loaded_area(member)
            )
        ]
    else:
        _add_face(model, layout)
        model.pressures = [Pressure(SURFACE, curve.scaled(face_pressure(layout, 1.0)))]
    _support(model, layout)
    model.sections = _sections(mesh, layout, sizes[layout.along])
    return model


def _too_coarse(layout: MemberLayout, mesh: Mesh) -> list[Notice]:
    axes = (layout.along, ACROSS) if layout.member.two_way else (layout.along,)
    count = min(len(np.unique(mesh.points[:, axis].round(6))) - 1 for axis in axes)
    if count >= FEWEST_DIVISIONS:
        return []
    text = f"analysis.mesh_size leaves only {count} elements in a span, too few to bend or hinge truly."
    return [Notice("member-mesh-coarse", text)]


def face_pressure(layout: MemberLayout, pressure: float) -> float:
    """Return the pressure on the member's own face that has the force of `pressure` on its loaded width."""
    return pressure * layout.member.loaded_breadth / layout.member.breadth


def as_static_forces(model: Model, pressure: float, curve: Curve) -> list[StaticForce]:
    """Return a fibre beam's nodal loads for a static pressure. Its dynamic forces are scaled from `curve`."""
    forces = []
    for load in model.forces:
        x, y, z = np.multiply(load.direction, pressure * load.curve.peak / curve.peak).tolist()
        forces.append(StaticForce(load.node_set, (x, y, z)))
    return forces


def _loaded_area(member: MemberSection) -> float:
    return member.span * member.loaded_breadth


def _add_face(model: Model, layout: MemberLayout) -> None:
    mesh = model.mesh
    if layout.solid:
        skin = solid_skin(mesh.blocks)
        outer = skin.centres(mesh.points)[:, layout.normal] * layout.sign
        mesh.surfaces[SURFACE] = skin[outer > layout.member.thickness / 2 - TOLERANCE]
    else:
        mesh.surfaces[SURFACE] = shell_faces(mesh.block(PART), _outer_side(layout))


def _outer_side(layout: MemberLayout) -> int:
    return POSITIVE_SIDE if layout.sign > 0 else NEGATIVE_SIDE


def _sections(mesh: Mesh, layout: MemberLayout, size: float) -> dict[str, Section]:
    member = layout.member
    if member.added_mass:
        smeared = member.added_mass * _loaded_area(member) / (member.span * member.breadth * member.thickness)
        member = member.model_copy(update={"density": member.grade.density + smeared})
    material = member.structural_material
    if layout.is_fibre:
        # With this local y, the local z (the span crossed with it) points out of the outer face.
        return {PART: fibre_section(material, member.breadth, member.thickness, (0.0, 1.0, 0.0))}
    if not layout.solid:
        side = _outer_side(layout)
        return {PART: shell_section(material, member.thickness, side, 2 if member.is_upright else 1)}
    embed = embed_column_bars if member.is_line else embed_slab_bars
    region = BarRegion(PART, layout.box, layout.vector(0.0, 0.0, layout.sign), layout.along, size, (PART,))
    return {PART: Solid(material.body_law()), **embed(mesh, region, material)}


def _support(model: Model, layout: MemberLayout) -> None:
    """Hold the edges, leaving the member free to stretch in its plane, as the oscillator assumes."""
    member, mesh = layout.member, model.mesh
    places = [(axis, corner[axis]) for axis in (layout.along, ACROSS) for corner in layout.box]
    nodes: dict[str, Ints] = {
        name: np.flatnonzero(_at(mesh.points, *place)) for name, place in zip(EDGES, places, strict=True)
    }
    held = []
    for name, edge, (axis, _) in zip(EDGES, member.ends + member.side_edges, places, strict=True):
        if edge == "free":
            continue
        held.append(name)
        if layout.solid and edge == "fixed" and name == "end" and not member.two_way:
            nodes[name] = _guide_end(model, layout, nodes[name])
        else:
            _hold(model, name, nodes[name], _edge_dofs(layout, name, edge, axis))
    axis_nodes = nodes["start"][_at(mesh.points[nodes["start"]], layout.normal, 0.0)]
    if layout.solid:
        _hold(model, "start_axis", axis_nodes, (layout.along + 1,))
    if not layout.is_fibre:
        _hold(model, "start_middle", axis_nodes[_at(mesh.points[axis_nodes], ACROSS, 0.0)], (ACROSS + 1,))
    model.probes.reactions = held
    if member.two_way:
        # One set for all the edges, or each corner's reaction would be counted twice.
        _hold(model, "edges", np.unique(np.concatenate([nodes[name] for name in held])), (layout.normal + 1,))
        model.probes.reactions = ["edges"]
        if layout.solid and "fixed" in member.ends + member.side_edges:
            model.warnings.append(ARCHING)
    if member.axial_load:
        for name, force in _tributary_sets(mesh, "axial", nodes["end"], member.axial_load):
            model.static_forces.append(StaticForce(name, layout.vector(-force, 0.0, 0.0)))


def _edge_dofs(layout: MemberLayout, name: str, edge: str, axis: int) -> tuple[int, ...]:
    held = {layout.normal + 1}
    if layout.solid:
        return tuple(sorted(held | {axis + 1} if edge == "fixed" else held))
    if name == "start":
        held.add(layout.along + 1)
    if edge == "fixed":
        held.add(4 + (3 - layout.normal - axis))
    if layout.is_fibre:
        # Sideways, in twist and about the load's direction, since only one plane of bending is loaded.
        held |= {ACROSS + 1, 4 + layout.along, 4 + layout.normal}
    return tuple(sorted(held))


def _guide_end(model: Model, layout: MemberLayout, face: Ints) -> Ints:
    """Keep a solid's far end square while it slides along the span. Returns the node that leads it."""
    member, mesh = layout.member, model.mesh
    leader = mesh.add_points(np.array([layout.vector(member.span + member.thickness / 100, 0.0, 0.0)]))
    mesh.node_sets["end_face"] = face
    model.rigid_links.append(RigidLink(int(leader[0]), "end_face"))
    # Explicit solvers need some mass on every node.
    mass = 1e-6 * member.grade.density * member.span * member.breadth * member.thickness
    model.masses.append(PointMass(int(leader[0]), mass))
    _hold(model, "end", leader, tuple(dof for dof in range(1, 7) if dof != layout.along + 1))
    return leader


def _hold(model: Model, name: str, nodes: Ints, dofs: tuple[int, ...]) -> None:
    model.mesh.node_sets[name] = nodes
    model.supports.append(Support(name, dofs))


def _at(points: Floats, axis: int, value: float) -> Bools:
    return np.abs(points[:, axis] - value) < TOLERANCE


def _tributary_sets(mesh: Mesh, name: str, nodes: Ints, total: float) -> list[tuple[str, float]]:
    """Share a total among the nodes of an even grid: new node sets, and the share of each of their nodes."""
    points = mesh.points[nodes]
    weights = np.ones(len(nodes))
    for axis in range(3):
        weights[_at(points, axis, points[:, axis].min()) | _at(points, axis, points[:, axis].max())] /= 2
    shares = []
    for suffix, weight in zip(("", "_ends", "_corners"), np.unique(weights)[::-1], strict=False):
        mesh.node_sets[name + suffix] = nodes[weights == weight]
        shares.append((name + suffix, float(total * weight / weights.sum())))
    return shares
