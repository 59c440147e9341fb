"""What a read-back finds in an include, and the mesh in which it looks up the ids."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError
from blast2fe.loads.faces.fronts import Charge
from blast2fe.readers.skin import Skin
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.include.lookup import (
    LoadedSides,
    find_element_faces,
    find_elements,
    find_nodes,
    find_segments,
)
from blast2fe.units import UnitSystem


class RestatedPressure(NamedTuple):
    """One of the deck's own pressures that an include gives again, in the deck's units and capitals."""

    target: str
    label: str
    value: float
    amplitude: str


@dataclass(eq=False)
class AppliedLoads:
    """The loads that a solver would apply from an include, in SI. The methods of `IncludeMesh` make it.

    Row i puts `scales[:, i]` times the curve `curves[curve[i]]`, `delay[i]` later, on `targets[i]`. Rows add.

    Attributes
    ----------
    targets : array of int
        Faces of the skin, or rows of its nodes.
    scales : array
        (1, n) pressures against each face's normal, Pa; or (3, n) forces along x, y and z, N.
    curves : list of arrays
        Rows of time (s) and factor. A curve keeps its first and last factors beyond its ends.
    curve, delay : array
        Each row's place in `curves`, and its delay, s.
    restated : list
        Preloads that the file copies from the user's deck, to be checked against `Include.restated`.
    renews : bool
        Whether the file cancels the pressures of earlier steps, to be checked against `Include.renews`.
    """

    targets: Ints
    scales: Floats
    curves: Sequence[Floats]
    curve: Ints
    delay: Floats
    restated: list[RestatedPressure] = field(default_factory=list)
    renews: bool = False

    @property
    def on_nodes(self) -> bool:
        """Whether the rows are nodal forces, and not pressures."""
        return len(self.scales) == 3


@dataclass(eq=False)
class NativeBlast:
    """One charge of a solver's own blast load, as read back, in SI.

    Attributes
    ----------
    charge : Charge
        Its `mass` (kg), position `at` (m), `delay` (s) and `burst`.
    loaded : LoadedSides
        The faces that it loads, from `IncludeMesh.segments` or `IncludeMesh.element_faces`.
    unit_sizes : dict
        The size in SI that the cards give to the deck's units of "length", "time" and "pressure".
    negative_phase : bool
    """

    charge: Charge
    loaded: LoadedSides
    unit_sizes: dict[str, float] = field(default_factory=dict)
    negative_phase: bool = True


class WrittenMesh(NamedTuple):
    """A mesh file, as `Solver.read_mesh` finds it.

    Attributes
    ----------
    node_ids : array of int
    points : array
        (n, 3) coordinates, in the file's units.
    elements : list of arrays
        Tables whose rows are an element's id and its nodes' ids, in Abaqus's order for its true shape.
    """

    node_ids: Ints
    points: Floats
    elements: list[Ints]


@dataclass(frozen=True, eq=False)
class IncludeMesh:
    """The user's mesh as `Solver.read_include` sees it. It turns the ids and numbers of a file into loads.

    Pass its methods what the file says, in the file's ids and units. They raise an `InputError` for an id
    that is not one of a loaded face.

    Attributes
    ----------
    skin : Skin
    labels : Labels
        The ids that the solver knows the nodes and elements by.
    units : UnitSystem
        Those of the mesh and of the file.
    faces : array of int
        The faces of the skin that may carry a load, in the order in which a file is likely to list them.
    """

    skin: Skin
    labels: Labels
    units: UnitSystem
    faces: Ints

    def segments(self, nodes: ArrayLike) -> LoadedSides:
        """The faces that segments lie on, and the sides that their right-hand normals point to.

        Parameters
        ----------
        nodes : array of int
            (n, 4) corner ids. A triangle repeats its third.
        """
        rows = find_nodes(self.labels, np.asarray(nodes, np.int64).reshape(-1, 4))
        return find_segments(self.skin, self.labels, self.faces, rows)

    def element_faces(
        self, elements: ArrayLike, numbers: ArrayLike, instances: ArrayLike | None = None
    ) -> LoadedSides:
        """The faces of elements: the outer side of a solid's, and the side that a shell's normal points to.

        Parameters
        ----------
        elements : array of int
            Element ids.
        numbers : array of int
            As `LoadedFace.number`, but -1 for the other side of a shell.
        instances : array of int, optional
            Places in the mesh's `instances`, where the file names them.
        """
        owners = None if instances is None else np.asarray(instances, np.int64)
        rows = find_elements(self.labels, np.asarray(elements, np.int64), owners)
        return find_element_faces(self.skin, self.labels, self.faces, rows, np.asarray(numbers, np.int64))

    def pressures(
        self,
        loaded: LoadedSides,
        curves: Sequence[ArrayLike],
        curve: ArrayLike | None = None,
        scale: ArrayLike = 1.0,
        delay: ArrayLike = 0.0,
    ) -> AppliedLoads:
        """Pressures that push on these sides.

        Parameters
        ----------
        loaded : LoadedSides
            From `segments` or `element_faces`.
        curves : list of arrays
            Each has rows of time and value.
        curve : array of int, optional
            Each row's place in `curves`. By default there is one curve for each row.
        scale, delay : float or array
            Each row's factor on its curve, and the time by which it delays the curve.
        """
        scales = loaded.sides * np.asarray(scale, float) * (loaded.shares * self.units.size("pressure"))
        return self._loads(loaded.faces, scales[None], curves, curve, delay)

    def forces(
        self,
        nodes: ArrayLike,
        vectors: ArrayLike,
        curves: Sequence[ArrayLike],
        curve: ArrayLike | None = None,
        delay: ArrayLike = 0.0,
    ) -> AppliedLoads:
        """Nodal forces, which are checked against the consistent forces of the pressures.

        Parameters
        ----------
        nodes : array of int
            Node ids.
        vectors : array
            (n, 3) forces, which the curves multiply.
        curves, curve, delay
            As in `pressures`.
        """
        rows = find_nodes(self.labels, np.asarray(nodes, np.int64))
        scales = np.asarray(vectors, float).reshape(-1, 3).T * self.units.size("force")
        return self._loads(rows, scales, curves, curve, delay)

    def _loads(
        self,
        targets: Ints,
        scales: Floats,
        curves: Sequence[ArrayLike],
        curve: ArrayLike | None,
        delay: ArrayLike,
    ) -> AppliedLoads:
        places = np.arange(len(curves)) if curve is None else np.asarray(curve, np.int64)
        if len(places) != len(targets) or ((places < 0) | (places >= len(curves))).any():
            raise InputError("a load names a curve that the file does not define")
        sizes = np.array([self.units.time, 1.0])
        in_seconds = [np.asarray(points, float).reshape(-1, 2) * sizes for points in curves]
        delays = np.broadcast_to(np.asarray(delay, float) * self.units.time, targets.shape)
        return AppliedLoads(targets, scales, in_seconds, places, delays)
