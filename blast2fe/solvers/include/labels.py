"""The ids by which an include file names the user's nodes and elements."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.readers import UserMesh
from blast2fe.readers.ids import repeats
from blast2fe.solvers.protocol import IncludeFormat
from blast2fe.solvers.table import SOLVERS


@dataclass(frozen=True, eq=False)
class Labels:
    """The user's own ids where the solver can take them, and otherwise rows counted from 1."""

    mesh: UserMesh
    solver: str
    flat: bool = False  # for a flat copy of the mesh, even where the solver knows instances

    @property
    def format(self) -> IncludeFormat:
        return SOLVERS[self.solver].include_format

    @cached_property
    def qualified(self) -> bool:
        """Whether ids stand after their instance's name."""
        return self.format.instances and not self.flat and any(self.mesh.instances)

    @cached_property
    def nodes(self) -> Ints:
        return self._usable(self.mesh.node_ids)

    @cached_property
    def elements(self) -> Ints:
        return self._usable(self.mesh.element_ids)

    @cached_property
    def renumbered(self) -> bool:
        """Whether the loads refer to ids that are not the user's."""
        if self.format.names_elements:
            return self.elements is not self.mesh.element_ids
        return self.nodes is not self.mesh.node_ids

    @property
    def own_deck(self) -> bool:
        """Whether the deck that was read is the solver's, with ids that the loads can use."""
        return self.mesh.format == self.format.mesh_format and not self.renumbered

    @property
    def as_written(self) -> bool:
        """Whether the loads are for that very deck, and not for a flat copy of its mesh."""
        return self.own_deck and not self.flat

    def _usable(self, ids: Ints) -> Ints:
        if self.qualified or (ids.max() <= self.format.largest_id and not len(repeats(ids)[0])):
            return ids
        return np.arange(1, len(ids) + 1)
