"""Released signatures of a member's mechanics, its findings and its check in shear."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import NamedTuple

from blast2fe.arrays import Values
from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.member import MemberSection
from blast2fe.curves import Curve
from blast2fe.findings import Findings
from blast2fe.materials.bars import Bars, Direction
from blast2fe.materials.cross_section import ConcreteSection
from blast2fe.response.assessment import Assessment
from blast2fe.response.element import FREE, Element
from blast2fe.response.flexure import Limits, Response
from blast2fe.response.member import Inertia, Member, Sizes
from blast2fe.response.oscillator import Pulses
from blast2fe.response.plate import Ends
from blast2fe.response.shear import member_shear, ties_are_effective, widest_tie_spacing
from blast2fe.structures.member import mechanics as members
from blast2fe.structures.member.findings import assessment_findings, utilisation_steps
from blast2fe.structures.member.notices import check_diagonal_tension

# The released stress block of `model.resultants`. `materials.cross_section.block_ratio` now gives its depth.
BLOCK_STRESS, BLOCK_DEPTH = 0.85, 0.8

_diagrams = ContextVar("diagrams", default=True)


@dataclass(frozen=True, eq=False)
class Mechanics:
    """A `Member` that takes its material from a table of the case."""

    construction: Construction
    nominal: Sizes
    ends: Ends
    sides: Ends = FREE
    is_line: bool = False
    carries_weight: bool = False
    stiffness: Inertia = "average"
    damping: float = 0.0
    load_mass_factor: float | None = None

    @property
    def member(self) -> Member:
        construction, *others = vars(self).values()
        return Member(construction.structural_material, *others)

    def element(self, **varied: Values) -> Element:
        return self.member.element(**varied)

    def at_rest(self) -> "Mechanics":
        return replace(self, construction=self.construction.model_copy(update={"dynamic_increase": "none"}))

    def section(self, sizes: Sizes, direction: Direction = "main") -> ConcreteSection:
        return self.member.section(sizes, direction)


class Cut(NamedTuple):
    """A section to check, with its shear per unit of loaded width."""

    section: ConcreteSection
    ties: Bars | None
    shear: float

    @property
    def widest_spacing(self) -> float:
        return float(widest_tie_spacing(self.section))

    @property
    def ties_count(self) -> bool:
        return bool(ties_are_effective(self.ties, self.section))


def nominal_sizes(built: Construction, span: float, width: float, thickness: float) -> Sizes:
    return Sizes.of(built.structural_material, span, width, thickness)


def member_mechanics(member: MemberSection, gravity: bool | None = None, damping: float = 0.0) -> Mechanics:
    _, *others = vars(members.member_mechanics(member, gravity, damping)).values()
    return Mechanics(member, *others)


def standing_element(mechanics: Mechanics) -> Element:
    return members.standing_element(mechanics.member)


@contextmanager
def without_diagrams() -> Iterator[None]:
    """Make `member_findings` leave out its diagrams."""
    token = _diagrams.set(False)
    try:
        yield
    finally:
        _diagrams.reset(token)


def member_findings(
    member: MemberSection, mechanics: Mechanics, response: Response, curve: Curve, limits: Limits
) -> Findings:
    assessed = Assessment(mechanics.member, mechanics.nominal, Pulses.of(curve), response, limits)
    return assessment_findings(assessed, curve, _diagrams.get(), member.type)


def check_shear(findings: Findings, member: MemberSection, mechanics: Mechanics, response: Response) -> None:
    """Put the utilisation in diagonal tension before the last step, and add a notice if it is above 1."""
    diagonal = member_shear(mechanics.member, mechanics.nominal, response).diagonal
    findings.steps.insert(-1, utilisation_steps({"shear": float(diagonal.utilisation)})[0])
    check_diagonal_tension(diagonal, findings.warnings)
