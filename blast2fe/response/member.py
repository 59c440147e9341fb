"""A wall, slab, beam or column: from its sizes and material to its element, for one member or arrays."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from blast2fe.arrays import Mask, Values
from blast2fe.materials.bars import Direction
from blast2fe.materials.cross_section import (
    BarRow,
    ConcreteSection,
    cracked_inertia,
    plastic_moment,
    ultimate_moment,
)
from blast2fe.materials.grades import SteelGrade
from blast2fe.materials.structural import StructuralMaterial
from blast2fe.response.element import FREE, Element, Strip
from blast2fe.response.flexure import cannot_stand
from blast2fe.response.plate import Edge, Ends
from blast2fe.units import GRAVITY

# The second moment of area to use. UFC 3-340-02 section 4-15 takes the average of the other two.
Inertia: TypeAlias = Literal["average", "cracked", "gross"]
# A section that its axial load has crushed keeps this trace of strength (N m/m), and so fails at once.
CRUSHED_MOMENT = 1e-6


class Sizes(NamedTuple):
    """The numbers of a member that may be arrays, in SI. Strengths are before any dynamic increase."""

    span: Values
    width: Values
    thickness: Values
    density: Values
    modulus: Values
    concrete_strength: Values
    yield_stress: Values  # of the bars, or of a steel member
    cover: Values
    bar_area: Values = 1.0  # a factor on every bar's area
    loaded_width: Values | None = None  # None for the member's own width
    axial_load: Values = 0.0
    added_mass: Values = 0.0

    @classmethod
    def of(cls, material: StructuralMaterial, span: float, width: float, thickness: float) -> "Sizes":
        """Return these dimensions with the material's own properties, and no static loads."""
        grade, bars = material.grade, material.bars
        if isinstance(grade, SteelGrade):
            return cls(span, width, thickness, grade.density, grade.modulus, 0.0, grade.yield_stress, 0.0)
        steel = (bars.grade.yield_stress, bars.outer.cover) if bars else (0.0, 0.0)
        return cls(span, width, thickness, grade.density, grade.modulus, grade.compressive_strength, *steel)

    @property
    def tributary_width(self) -> Values:
        """The width whose pressure the member carries."""
        return self.width if self.loaded_width is None else self.loaded_width


@dataclass(frozen=True, eq=False)
class Member:
    """A member's material, supports and nominal sizes. Its element follows from them for any `Sizes`."""

    material: StructuralMaterial
    nominal: Sizes  # single numbers, for which the bars are laid out
    ends: Ends
    sides: Ends = FREE
    is_line: bool = False  # a beam or column, whose bars form a cage
    carries_weight: bool = False
    stiffness: Inertia = "average"
    damping: float = 0.0
    load_mass_factor: float | None = None

    @property
    def two_way(self) -> bool:
        return self.sides != FREE

    @property
    def edges(self) -> tuple[Edge, Edge, Edge, Edge]:
        """The supports at the span's two ends, then at the two sides."""
        return (*self.ends, *self.sides)

    def sizes(self, **varied: Values) -> Sizes:
        """Return the nominal sizes, with any of their fields replaced by numbers or arrays."""
        sizes = self.nominal._replace(**varied)
        if "modulus" not in varied and self.material.modulus_follows_strength:
            ratio = sizes.concrete_strength / self.nominal.concrete_strength
            sizes = sizes._replace(modulus=sizes.modulus * np.sqrt(ratio))
        return sizes

    def element(self, **varied: Values) -> Element:
        """Return the element, with any fields of `Sizes` replaced by numbers or arrays."""
        sizes = self.sizes(**varied)
        loaded = sizes.tributary_width
        mass = sizes.density * sizes.thickness * sizes.width / loaded + sizes.added_mass
        return Element(
            span=sizes.span,
            width=loaded,
            ends=self.ends,
            sides=self.sides,
            mass=mass,
            main=self._strip(sizes, "main", sizes.axial_load),
            cross=self._strip(sizes, "cross", 0.0) if self.two_way else None,
            poisson=self.material.grade.poisson,
            axial=sizes.axial_load / loaded,
            dead_load=GRAVITY * mass if self.carries_weight else 0.0,
            damping=self.damping,
            load_mass_factor=self.load_mass_factor,
        )

    def at_rest(self) -> "Member":
        """Return the same member at its static strength, for loads that stay."""
        return replace(self, material=replace(self.material, increase="none"))

    def can_stand(self, **varied: Values) -> Mask:
        """Return where the member carries its axial load and its weight, at its static strength."""
        element = self.at_rest().element(**varied)
        return np.logical_not(is_crushed(element) | cannot_stand(element))

    def section(self, sizes: Sizes, direction: Direction = "main") -> ConcreteSection:
        """Return the reinforced section in sagging, with its outer face compressed, at dynamic strength."""
        material, bars = self.material, self.material.bars
        assert bars
        return ConcreteSection(
            width=sizes.width,
            depth=sizes.thickness,
            strength=sizes.concrete_strength * material.grade.increase(material.increase),
            modulus=sizes.modulus,
            yield_stress=sizes.yield_stress * bars.grade.increase(material.increase),
            steel_modulus=bars.grade.modulus,
            rows=self._rows(sizes, direction),
        )

    def _rows(self, sizes: Sizes, direction: Direction) -> tuple[BarRow, ...]:
        bars, nominal = self.material.bars, self.nominal
        assert bars
        areas: dict[float, Values] = {}
        if self.is_line:
            for bar in bars.cage(float(nominal.width), float(nominal.thickness)):
                areas[bar.offset] = areas.get(bar.offset, 0.0) + bar.area
        else:
            layers = (each for each in bars.layers(float(nominal.thickness)) if each.direction == direction)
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

    def _strip(self, sizes: Sizes, direction: Direction, axial: Values) -> Strip:
        material, loaded = self.material, sizes.tributary_width
        gross = sizes.width * sizes.thickness**3 / 12
        if not material.is_nonlinear:
            return Strip(sizes.modulus * gross / loaded)
        if material.is_steel:
            stress = sizes.yield_stress * material.grade.increase(material.increase)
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
        sagging_moment, hogging_moment = (np.maximum(moment / loaded, CRUSHED_MOMENT) for moment in moments)
        return Strip(sizes.modulus * inertia / loaded, sagging_moment, hogging_moment)


def is_crushed(element: Element) -> Mask:
    """Return where the axial load leaves a member's section no strength in bending."""
    weaker = np.minimum(element.main.sagging, element.main.hogging)
    return (element.axial > 0) & (weaker <= CRUSHED_MOMENT)
