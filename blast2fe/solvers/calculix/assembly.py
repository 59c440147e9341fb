"""The model as CalculiX runs it reliably: bricks, springs, dashpots and masses, tied by linear equations.

Every unknown is a length. A node's rotations are the translations of a companion node, on an arm of 1 m,
so in SI a rotational stiffness, damping or inertia has the same number as its translational stand-in.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import UnsupportedError
from blast2fe.model import Material
from blast2fe.notices import Notice

# A node's row, and an axis from 0 to 2.
Dof: TypeAlias = tuple[int, int]
# A linear combination of displacements.
Terms: TypeAlias = list[tuple[Dof, float]]


@dataclass(frozen=True, eq=False)
class Bricks:
    """One part. `plastic` holds rows of yield stress and plastic strain."""

    part: str
    element_type: str
    ids: Ints
    nodes: Ints
    material: Material
    plastic: tuple[tuple[float, float], ...] = ()


@dataclass(eq=False)
class Assembly:
    points: list[Floats]
    bricks: list[Bricks] = field(default_factory=list)
    fixed: set[Dof] = field(default_factory=set)
    dependent: dict[Dof, Terms] = field(default_factory=dict)
    companions: dict[int, int] = field(default_factory=dict)
    # Node rows, by the elements' constants.
    springs: dict[tuple[int, float], list[int]] = field(default_factory=lambda: defaultdict(list))
    nonlinear_springs: list[tuple[Floats, list[tuple[int, int]]]] = field(default_factory=list)
    dashpots: dict[float, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))
    masses: dict[float, list[int]] = field(default_factory=lambda: defaultdict(list))
    lumped: dict[int, float] = field(default_factory=lambda: defaultdict(float))  # masses that have weight
    warnings: list[Notice] = field(default_factory=list)

    def add_nodes(self, points: ArrayLike) -> Ints:
        first = len(self.points)
        self.points.extend(np.reshape(points, (-1, 3)))
        return np.arange(first, len(self.points))

    def node_at(self, node: int) -> int:
        self.points.append(self.points[node])
        return len(self.points) - 1

    def rotations(self, node: int) -> int:
        if node not in self.companions:
            self.companions[node] = self.node_at(node)
        return self.companions[node]

    def dof(self, node: int, number: int) -> Dof:
        """The unknown that stands for a model's degree of freedom 1 to 6."""
        return (int(node), number - 1) if number <= 3 else (self.rotations(int(node)), number - 4)

    def tie(self, dof: Dof, terms: Terms) -> None:
        if dof in self.fixed or dof in self.dependent:
            raise UnsupportedError(
                f"node {dof[0] + 1} follows a rigid link or a host element and is also held otherwise, "
                "which CalculiX cannot express; support the node that it follows"
            )
        self.dependent[dof] = terms

    def carried(self, node: int, arm: Floats, axis: int) -> Terms:
        """The displacement along an axis at the end of a rigid arm on a node."""
        return [((node, axis), 1.0), *along(self.rotations(node), np.cross(arm, np.eye(3)[axis]))]

    def gauge(self, node: int, terms: Terms) -> int:
        """A new node beside `node` that moves along x by this combination, and not otherwise."""
        gauge = self.node_at(node)
        self.tie((gauge, 0), terms)
        self.fixed |= {(gauge, 1), (gauge, 2)}
        return gauge

    def add_spring(self, dof: Dof, stiffness: float) -> None:
        self.springs[dof[1], _rounded(stiffness)].append(dof[0])

    def anchored(self, gauge: int, distance: float) -> tuple[int, int]:
        """A fixed node `distance` back along x, and the gauge: the ends of an element that acts along x."""
        anchor = int(self.add_nodes(self.points[gauge] - (distance, 0.0, 0.0))[0])
        self.fixed |= {(anchor, axis) for axis in range(3)}
        return anchor, gauge

    def add_dashpot(self, gauge: int, damping: float) -> None:
        self.dashpots[_rounded(damping)].append(self.anchored(gauge, 1.0))

    def add_inertia(self, node: int, axis: ArrayLike, inertia: float) -> None:
        if inertia > 0:
            self._place_mass(self.gauge(node, along(self.rotations(node), axis)), inertia)

    def add_mass(self, node: int, mass: float) -> None:
        if mass > 0:
            self._place_mass(node, mass)
            self.lumped[node] += mass

    def _place_mass(self, node: int, mass: float) -> None:
        self.masses[_rounded(mass)].append(node)
        # CalculiX 2.20 makes room in its matrices for a spring's terms, but not for a mass's.
        self.add_spring((node, 0), 0.0)

    def resolved(self, terms: Iterable[tuple[Dof, float]]) -> dict[Dof, float]:
        """The same combination in free, independent unknowns alone."""
        total: dict[Dof, float] = defaultdict(float)
        for dof, factor in terms:
            if dof in self.dependent:
                for inner, share in self.resolved(self.dependent[dof]).items():
                    total[inner] += factor * share
            elif dof not in self.fixed:
                total[dof] += factor
        return {dof: factor for dof, factor in total.items() if abs(factor) > 1e-11}


def along(node: int, direction: ArrayLike) -> Terms:
    """A node's displacement times a vector."""
    return [((int(node), axis), share) for axis, share in enumerate(np.asarray(direction).tolist()) if share]


def _rounded(value: float) -> float:
    return float(f"{value:.10g}")
