"""From what a member is built of to its equivalent oscillator, for one member or arrays of them."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from blast2fe.arrays import Values
from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.member import MemberSection
from blast2fe.errors import InputError
from blast2fe.materials.cross_section import (
    BarRow,
    ConcreteSection,
    cracked_inertia,
    plastic_moment,
    ultimate_moment,
)
from blast2fe.materials.grades import SteelGrade, bar_grade
from blast2fe.response.element import FREE, Element, Strip
from blast2fe.response.flexure import Limits, cannot_stand
from blast2fe.response.plate import Ends
from blast2fe.units import GRAVITY

Direction = Literal["main", "cross"]
# UFC 3-340-02 section 5-16 for steel; it wants columns to yield slightly at most.
STEEL_DUCTILITY, COLUMN_DUCTILITY = 10.0, 3.0


class Sizes(NamedTuple):
    """The numbers of a member that may be arrays. Strengths are static; the dynamic increase follows."""

    span: Values
    width: Values
    thickness: Values
    density: Values
    modulus: Values
    concrete_strength: Values
    yield_stress: Values  # of the bars, or of a steel member
    cover: Values
    bar_area: Values = 1.0  # a factor on every bar's area
    loaded_width: Values = None  # None for the member's own width
    axial_load: Values = 0.0
    added_mass: Values = 0.0


@dataclass(frozen=True, eq=False)
class Mechanics:
    """A member's nominal description, from which its element follows for any `Sizes`."""

    construction: Construction
    nominal: Sizes
    ends: Ends
    sides: Ends = FREE
    is_line: bool = False
    carries_weight: bool = False
    stiffness: str = "average"
    damping: float = 0.0
    load_mass_factor: float | None = None

    def sizes(self, **varied: Values) -> Sizes:
        """The nominal sizes, with any of their fields replaced by numbers or arrays."""
        sizes = self.nominal._replace(**varied)
        if "modulus" not in varied and self.construction.modulus_follows_strength:
            ratio = sizes.concrete_strength / self.nominal.concrete_strength
            sizes = sizes._replace(modulus=sizes.modulus * np.sqrt(ratio))
        return sizes

    def element(self, **varied: Values) -> Element:
        """The element, with any fields of `Sizes` replaced by numbers or arrays."""
        sizes = self.sizes(**varied)
        loaded = sizes.width if sizes.loaded_width is None else sizes.loaded_width
        mass = sizes.density * sizes.thickness * sizes.width / loaded + sizes.added_mass
        return Element(
            span=sizes.span,
            width=loaded,
            ends=self.ends,
            sides=self.sides,
            mass=mass,
            main=self._strip(sizes, "main", sizes.axial_load, loaded),
            cross=self._strip(sizes, "cross", 0.0, loaded) if self.sides != FREE else None,
            poisson=self.construction.grade.poisson,
            axial=sizes.axial_load / loaded,
            dead_load=GRAVITY * mass if self.carries_weight else 0.0,
            damping=self.damping,
            load_mass_factor=self.load_mass_factor,
        )

    def at_rest(self) -> "Mechanics":
        """Without dynamic increase, which a load that stays does not get."""
        return replace(self, construction=self.construction.model_copy(update={"dynamic_increase": "none"}))

    def section(self, sizes: Sizes, direction: Direction = "main") -> ConcreteSection:
        """The reinforced section in sagging, with its outer face compressed, at dynamic strength."""
        built, steel = self.construction, self.construction.reinforcement
        assert steel
        bars = bar_grade(steel.grade)
        return ConcreteSection(
            width=sizes.width,
            depth=sizes.thickness,
            strength=sizes.concrete_strength * built.grade.increase(built.increase),
            modulus=sizes.modulus,
            yield_stress=sizes.yield_stress * bars.increase(built.increase),
            steel_modulus=bars.modulus,
            rows=self._rows(sizes, direction),
        )

    def _rows(self, sizes: Sizes, direction: Direction) -> tuple[BarRow, ...]:
        steel, nominal = self.construction.reinforcement, self.nominal
        assert steel
        areas: dict[float, Values] = {}
        if self.is_line:
            for bar in steel.cage(nominal.width, nominal.thickness):
                areas[bar.offset] = areas.get(bar.offset, 0.0) + bar.area
        else:
            layers = (layer for layer in steel.layers(nominal.thickness) if layer.direction == direction)
            areas = {layer.offset: layer.area / layer.spacing * sizes.width for layer in layers}
        # Each face's bars keep their cover as the thickness varies, and side bars stay in proportion.
        spread = (sizes.thickness - nominal.thickness) / 2 - (sizes.cover - nominal.cover)
        rows = []
        for offset, area in areas.items():
            outermost = max(abs(other) for other in areas if other * offset >= 0) or 1.0
            rows.append(
                BarRow(area * sizes.bar_area, sizes.thickness / 2 - offset * (1 + spread / outermost))
            )
        return tuple(rows)

    def _strip(self, sizes: Sizes, direction: Direction, axial: Values, loaded: Values) -> Strip:
        built, gross = self.construction, sizes.width * sizes.thickness**3 / 12
        if not built.is_nonlinear:
            return Strip(sizes.modulus * gross / loaded)
        if built.is_steel:
            stress = sizes.yield_stress * built.grade.increase(built.increase)
            moments, inertia = [plastic_moment(sizes.width, sizes.thickness, stress, axial)] * 2, gross
        else:
            sagging = self.section(sizes, direction)
            both = (sagging, sagging.flipped())
            moments = [ultimate_moment(section, axial)[0] for section in both]
            ends = self.ends if direction == "main" else self.sides
            # Section 4-15 averages over the places that crack: the span and any fixed support.
            cracking = both[1:] if ends == ("fixed", "free") else both if "fixed" in ends else both[:1]
            cracked = sum(map(cracked_inertia, cracking)) / len(cracking)
            inertia = {"average": (gross + cracked) / 2, "cracked": cracked, "gross": gross}[self.stiffness]
        # A section that its axial load has crushed keeps a trace of strength, and so fails at once.
        sagging_moment, hogging_moment = (np.maximum(moment / loaded, 1e-6) for moment in moments)
        return Strip(sizes.modulus * inertia / loaded, sagging_moment, hogging_moment)


def nominal_sizes(built: Construction, span: float, width: float, thickness: float) -> Sizes:
    grade, steel = built.grade, built.reinforcement
    if isinstance(grade, SteelGrade):
        return Sizes(span, width, thickness, grade.density, grade.modulus, 0.0, grade.yield_stress, 0.0)
    bars = (bar_grade(steel.grade).yield_stress, steel.cover) if steel else (0.0, 0.0)
    return Sizes(span, width, thickness, grade.density, grade.modulus, grade.compressive_strength, *bars)


def member_mechanics(member: MemberSection, gravity: bool | None = None, damping: float = 0.0) -> Mechanics:
    sizes = nominal_sizes(member, member.span, member.breadth, member.thickness)._replace(
        loaded_width=member.loaded_width, axial_load=member.axial_load, added_mass=member.added_mass
    )
    return Mechanics(
        member,
        sizes,
        member.ends,
        member.side_edges,
        is_line=member.is_line,
        carries_weight=not member.is_upright and gravity is not False,
        stiffness=member.stiffness,
        damping=damping,
        load_mass_factor=member.load_mass_factor,
    )


def member_limits(member: MemberSection) -> Limits:
    usual = COLUMN_DUCTILITY if member.type == "column" else STEEL_DUCTILITY if member.is_steel else None
    ductility = (member.limits.ductility or usual) if member.is_nonlinear else None
    return Limits(member.limits.rotation, ductility, member.limits.deflection)


def standing_element(mechanics: Mechanics) -> Element:
    """The nominal element, or an error if its static loads alone bring it down, at static strength."""
    element, sizes = mechanics.at_rest().element(), mechanics.nominal
    load = f"member.axial_load: {sizes.axial_load / 1e3:.4g} kN"
    if sizes.axial_load and min(element.main.sagging, element.main.hogging) <= 1e-6:
        raise InputError(f"{load} crushes the section; lessen it, or enlarge the section")
    if cannot_stand(replace(element, dead_load=0.0)):
        raise InputError(f"{load} buckles the member; lessen it, or thicken the member")
    if cannot_stand(element):
        raise InputError(
            f"member: its weight of {element.dead_load / 1e3:.3g} kPa is more than it can carry; "
            "shorten the span, strengthen the section or lessen added_mass"
        )
    return mechanics.element()
