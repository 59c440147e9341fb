"""Diagonal tension in a reinforced member, at static strength (UFC 3-340-02, sections 4-18 and 4-27)."""

from collections.abc import Iterator
from typing import NamedTuple

from blast2fe.case.member.mechanics import Mechanics
from blast2fe.case.sections.member import MemberSection
from blast2fe.findings import Findings, Step
from blast2fe.model.bars import Bars, mm
from blast2fe.model.grades import bar_grade
from blast2fe.notices import Notice
from blast2fe.response.cross_section import ConcreteSection, concrete_shear_stress, greatest_shear_stress
from blast2fe.response.flexure import Response
from blast2fe.units import INCH

# The capacity reduction factor on ties (section 4-18.3).
TIE_FACTOR = 0.85


class Cut(NamedTuple):
    """A section to check, with its shear per unit of loaded width."""

    section: ConcreteSection
    ties: Bars | None
    shear: float

    @property
    def widest_spacing(self) -> float:
        """A diagonal crack can pass between ties that stand further apart (section 4-18.4)."""
        return min(float(self.section.effective_depth) / 2, 24 * INCH)

    @property
    def ties_count(self) -> bool:
        spacing = self.ties and self.ties.spacing
        return bool(spacing and spacing <= 1.001 * self.widest_spacing)


def check_shear(findings: Findings, member: MemberSection, mechanics: Mechanics, response: Response) -> None:
    cuts, strength = _cuts(member, mechanics, response), mechanics.nominal.concrete_strength
    worst = max(cuts, key=lambda cut: _utilisation(member, cut, strength))
    ratio = _utilisation(member, worst, strength)
    findings.steps.insert(-1, Step("shear_utilisation", ratio, source="diagonal tension, UFC 3-340-02, 4-18"))
    if ratio <= 1:
        return
    if _stress(member, worst) > greatest_shear_stress(strength):
        cure = "no ties can carry so much, so thicken the section"
    elif worst.ties and not worst.ties_count:
        cure = f"ties count only if at most {mm(worst.widest_spacing)} apart, so close them up"
    else:
        cure = "add or strengthen reinforcement.ties"
    text = (
        f"the shear near a support is {ratio:.2f} times what the section carries, so it may fail "
        f"in shear before it bends this far; {cure}"
    )
    findings.warnings.append(Notice("shear-failure", text))


def _cuts(member: MemberSection, mechanics: Mechanics, response: Response) -> Iterator[Cut]:
    """At a depth d from each support, and where the end ties stop."""
    steel, lines = member.reinforcement, response.element.mechanism
    assert steel
    resistance = max(response.motion.peak_resistance, -response.motion.rebound_resistance)
    for index, edge in enumerate(member.ends + member.side_edges):
        if edge == "free":
            continue
        section = mechanics.section(mechanics.nominal, "main" if index < 2 else "cross")
        section = section.flipped() if edge == "fixed" else section
        depth = section.effective_depth
        places = [(depth, steel.end_tie_bars)]
        if steel.end_ties:
            places.append((max(depth, steel.end_zone or member.span / 6), steel.tie_bars))
        for distance, ties in places:
            left = max(1 - distance / lines.depths[index], 0)
            yield Cut(section, ties, resistance * lines.shears[index] * left)


def _stress(member: MemberSection, cut: Cut) -> float:
    return float(cut.shear * member.loaded_breadth / (member.breadth * cut.section.effective_depth))


def _utilisation(member: MemberSection, cut: Cut, strength: float) -> float:
    steel, section = member.reinforcement, cut.section
    assert steel
    carried = concrete_shear_stress(
        strength, section.tension_area / (member.breadth * section.effective_depth)
    )
    if cut.ties and cut.ties.spacing and cut.ties_count:
        legs_per_width = 2 / member.breadth if member.is_line else 1 / cut.ties.spacing
        yield_stress = bar_grade(steel.tie_grade or steel.grade).yield_stress
        carried += TIE_FACTOR * legs_per_width * cut.ties.area / cut.ties.spacing * yield_stress
    return float(_stress(member, cut) / min(carried, greatest_shear_stress(strength)))
