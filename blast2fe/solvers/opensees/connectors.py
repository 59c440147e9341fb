"""Springs, dashpots, absorbing boundaries and the ties that hold bars in solids."""

from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.model import GROUND, Block, EmbeddedBar, Model, Springs
from blast2fe.model.absorbing import boundary_dashpots
from blast2fe.model.embedding import host_weights
from blast2fe.solvers.opensees.language import Statement, Words, builder
from blast2fe.solvers.opensees.materials import Library
from blast2fe.solvers.opensees.nodes import NodeTable

# Six tetrahedra that fill a hexahedron.
TETRAHEDRA = np.array([(0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6)])
# The penalty that ties a bar to its host, as a multiple of the bar's modulus.
TIE_FACTOR = 10.0


@dataclass
class Connectors:
    """Makes the springs, dashpots and ties, with tags beyond those of the mesh."""

    model: Model
    nodes: NodeTable
    library: Library
    node_count: int = 0
    element_count: int = 0

    def springs(self, springs: Springs) -> list[Statement]:
        pairs, axis = np.asarray(springs.nodes), (springs.dof - 1) % 3
        grounded = pairs == GROUND
        ends = np.where(grounded, pairs[:, ::-1], pairs)
        span = np.diff(self.model.mesh.points[ends], axis=1)[:, 0]
        # A zeroLength between distant nodes works too, but OpenSees warns of each one.
        axial = (span[:, axis] != 0) & ~np.delete(span, axis, axis=1).any(axis=1)
        direction = np.where(axial, np.sign(span[:, axis]), 0)
        found: list[Statement] = []
        for ndf, sign in np.unique(np.column_stack([self.nodes.ndf[ends[:, 0]], direction]), axis=0).astype(
            int
        ):
            chosen = (self.nodes.ndf[ends[:, 0]] == ndf) & (direction == sign)
            tags, anchors = pairs[chosen] + 1, grounded[chosen]
            tags[anchors], ground = self._ground(ends[chosen][anchors], ndf)
            material = self._spring_material(springs, mirrored=sign < 0)
            kind, dof = ("twoNodeLink", springs.dof - axis) if sign else ("zeroLength", springs.dof)
            across = ("-orient", *np.roll([0.0, 1.0, 0.0], axis).tolist()) if sign else ()
            element = (
                "element",
                kind,
                self._elements(len(tags)),
                tags,
                "-mat",
                material,
                "-dir",
                dof,
                *across,
            )
            found += [*ground, *self.library.take(), element]
        return found

    def dashpots(self) -> list[Statement]:
        """The absorbing boundaries: three dashpots from each of their nodes to the ground."""
        rows, dashpots = boundary_dashpots(self.model)
        values = [float(f"{value:.9g}") for value in self.library.units.from_si(dashpots, "damping").flat]
        distinct, which = np.unique(values, return_inverse=True)
        tags = [self.library.define("uniaxialMaterial", "Elastic", 0.0, value) for value in distinct.tolist()]
        anchors, ground = self._ground(rows, 3)
        ends = anchors, self.nodes.solid_tags(rows)
        materials = np.array(tags)[which].reshape(-1, 3)
        element = (
            "element",
            "zeroLength",
            self._elements(len(rows)),
            *ends,
            "-mat",
            materials,
            "-dir",
            1,
            2,
            3,
        )
        return [*ground, *self.library.take(), element]

    def ties(self, block: Block, bar: EmbeddedBar) -> list[Statement]:
        mesh = self.model.mesh
        bricks = np.vstack([host.nodes for host in mesh.blocks if host.part in bar.hosts])
        rows = np.setdiff1d(block.nodes, bricks)
        places = mesh.points[rows]
        hosts = _host_tetrahedra(places, host_weights(mesh, bar.hosts, places, block.part)[0], mesh.points)
        penalty = self.library.stress(TIE_FACTOR * bar.material.modulus)
        corners = self.nodes.solid_tags(hosts)
        # Given as a number, the fourth corner is ignored in silence and the bar is tied to a triangle.
        tags = self._elements(len(rows)), self.nodes.solid_tags(rows), corners[:, :3], Words(corners[:, 3])
        return [("element", "ASDEmbeddedNodeElement", *tags, "-K", penalty)]

    def _spring_material(self, springs: Springs, mirrored: bool) -> int:
        units, turns = self.library.units, springs.dof > 3
        damping = units.from_si(springs.damping, "rotational_damping" if turns else "damping")
        if springs.law is None:
            stiffness = units.from_si(springs.stiffness, "rotational_stiffness" if turns else "stiffness")
            return self.library.define("uniaxialMaterial", "Elastic", stiffness, damping)
        law = -springs.law[::-1] if mirrored else springs.law
        stretch = units.from_si(law[:, 0], "angle" if turns else "length").tolist()
        force = units.from_si(law[:, 1], "moment" if turns else "force").tolist()
        table = "-strain", *stretch, "-stress", *force
        return self.library.define("uniaxialMaterial", "ElasticMultiLinear", damping, *table)

    def _ground(self, rows: Ints, ndf: int) -> tuple[Ints, list[Statement]]:
        """Fixed nodes at the places of these."""
        tags = self.nodes.free_tag + self.node_count + np.arange(len(rows))
        self.node_count += len(rows)
        points = self.library.units.from_si(self.model.mesh.points[rows], "length")
        return tags, [builder(ndf), ("node", tags, points), ("fix", tags, *[1] * ndf)]

    def _elements(self, count: int) -> Ints:
        last = max((int(block.ids.max(initial=0)) for block in self.model.mesh.blocks), default=0)
        self.element_count += count
        return last + self.element_count - count + 1 + np.arange(count)


def _host_tetrahedra(places: Floats, bricks: Ints, points: Floats) -> Ints:
    """For each place, the four corners of its brick that enclose it best."""
    candidates = bricks[:, TETRAHEDRA]
    corners = points[candidates]
    edges = (corners[:, :, 1:] - corners[:, :, :1]).swapaxes(2, 3)
    weights = np.linalg.solve(edges, (places[:, None] - corners[:, :, 0])[..., None])[..., 0]
    depth = np.minimum(weights.min(axis=2), 1 - weights.sum(axis=2))
    best: Ints = candidates[np.arange(len(places)), depth.argmax(axis=1)]
    return best
