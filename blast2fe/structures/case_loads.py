"""Loads that keep what was worked out on the way to them, for the models and the response to reuse."""

from copy import copy
from dataclasses import dataclass, field, fields
from typing import Self

from blast2fe.case.schema import Case
from blast2fe.loads.loadset import LoadSet


@dataclass
class CaseLoads(LoadSet):
    """Loads with the case that they came from. A subclass's own fields hold only for that case."""

    case: Case | None = field(default=None, kw_only=True, repr=False, compare=False)

    @classmethod
    def for_case(cls, case: Case, loads: LoadSet) -> Self:
        """A copy of `loads`, which can be added to without changing them."""
        return cls(**{entry.name: copy(getattr(loads, entry.name)) for entry in fields(LoadSet)}, case=case)
