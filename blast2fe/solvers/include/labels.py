"""The ids by which an include file names the user's nodes and elements."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.readers import UserMesh
from blast2fe.readers.ids import repeats

_LARGEST_ID = {"lsdyna": 2**63 - 1, "abaqus": 999_999_999, "calculix": 999_999_999, "opensees": 2**31 - 1}


@dataclass(frozen=True, eq=False)
class Labels:
    """The user's own ids where the solver can take them, and otherwise rows counted from 1."""

    mesh: UserMesh
    solver: str
    flat: bool = False  # for a flat copy of the mesh, even where the solver knows instances

    @cached_property
    def qualified(self) -> bool:
        """Whether ids stand after their instance's name, which only Abaqus reads."""
        return self.solver == "abaqus" and not self.flat and any(self.mesh.instances)

    @cached_property
    def nodes(self) -> Ints:
        return self._usable(self.mesh.node_ids)

    @cached_property
    def elements(self) -> Ints:
        return self._usable(self.mesh.element_ids)

    @cached_property
    def renumbered(self) -> bool:
        """Whether the loads refer to ids that are not the user's."""
        if self.solver in ("abaqus", "calculix"):
            return self.elements is not self.mesh.element_ids
        return self.nodes is not self.mesh.node_ids

    @property
    def own_deck(self) -> bool:
        """Whether the loads go into the very deck that was read."""
        return self.mesh.format == self.solver.replace("calculix", "abaqus") and not self.renumbered

    def _usable(self, ids: Ints) -> Ints:
        if self.qualified or (ids.max() <= _LARGEST_ID[self.solver] and not len(repeats(ids)[0])):
            return ids
        return np.arange(1, len(ids) + 1)
