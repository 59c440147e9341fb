"""What a kind of structure must offer. Importing a kind's class loads none of its calculations."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from blast2fe.errors import InputError
from blast2fe.findings import Findings

if TYPE_CHECKING:
    from blast2fe.case.schema import Case
    from blast2fe.curves import Curve
    from blast2fe.loads.loadset import LoadSet
    from blast2fe.model import Model
    from blast2fe.notices import Notice
    from blast2fe.solvers.results import SolverResults


class Structure(Protocol):
    """A kind of structure: the way from a case to its loads, its models and its response."""

    name: str  # its table in the case file
    has_response: bool = False  # whether it overrides `respond`

    def loads(self, case: Case) -> LoadSet:
        """The curve on each surface, with its working."""

    def models(self, case: Case, loads: LoadSet) -> dict[str, Model]:
        """The finite-element models by name, the main one first."""

    def face_curves(self, case: Case, loads: LoadSet) -> tuple[dict[str, Curve], list[Notice]]:
        """The pressure on each face of a model of the structure, and a notice where that is not its load."""
        return {name: load.curve for name, load in loads.surfaces.items()}, []

    def respond(self, case: Case, diagrams: bool = True, loads: LoadSet | None = None) -> Findings:
        """The response by hand methods. Without `diagrams`, costly plots are left out.

        The case's `loads`, if they are known, save working parts of them out again.
        """
        raise InputError("`respond` is for a [member], a [buried] roof or a [tower]; describe one of those")

    def compare(self, case: Case) -> Findings:
        """The methods that apply to the case, side by side."""
        raise InputError(
            "`compare` is for a [building], a [buried] structure or a [tower] on a [foundation]; "
            "describe one of those"
        )

    def judge(self, case: Case, results: SolverResults, solver: str) -> Findings:
        """A solver's results for the main model against the case's limits, where it has any."""
        return Findings()
