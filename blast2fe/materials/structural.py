"""What a structure is built of: steel, plain concrete, or concrete and its bars."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from blast2fe.arrays import Values
from blast2fe.materials.bar_layout import BarLayout
from blast2fe.materials.grades import ConcreteGrade, Increase, SteelGrade, fracture_energy
from blast2fe.materials.laws import Concrete, Elastic, Material, Steel
from blast2fe.notices import Notice, warn

# A density or modulus this many times too large or too small is usually in the wrong unit.
UNIT_SLIP = 5


@dataclass(frozen=True)
class StructuralMaterial:
    """A grade with its bars and its dynamic increase. Concrete without bars is elastic."""

    grade: ConcreteGrade | SteelGrade
    tabulated: ConcreteGrade | SteelGrade  # the grade before its density or modulus was replaced
    bars: BarLayout | None = None
    increase: Increase = "far"
    modulus_follows_strength: bool = False
    solid_law: Literal["cscm", "winfrith"] = "cscm"
    erodes: bool = True
    debris: bool = False

    @property
    def is_steel(self) -> bool:
        return isinstance(self.grade, SteelGrade)

    @property
    def is_nonlinear(self) -> bool:
        return self.is_steel or self.bars is not None

    def elastic_law(self) -> Elastic:
        """Return the linear law of the concrete or structural steel."""
        grade = self.grade
        return Elastic(grade.name, grade.density, grade.modulus, grade.poisson)

    def body_law(self) -> Material:
        """Return the law of the concrete or structural steel, at its dynamic strength."""
        grade = self.grade
        if isinstance(grade, SteelGrade):
            return grade.material(self.increase)
        if self.bars is None:
            return self.elastic_law()
        factor = grade.increase(self.increase)
        return Concrete(
            grade.name,
            grade.density,
            grade.modulus,
            grade.poisson,
            compressive_strength=factor * grade.compressive_strength,
            tensile_strength=factor * grade.tensile_strength,
            fracture_energy=fracture_energy(grade.compressive_strength),
            solid_law=self.solid_law,
            erodes=self.erodes,
            debris=self.debris,
        )

    def bar_law(self, ties: bool = False) -> Steel:
        """Return the law of the bars, or of the ties, at their dynamic strength."""
        assert self.bars
        return ((self.bars.tie_grade if ties else None) or self.bars.grade).material(self.increase)

    def notes(self) -> list[str]:
        """Return the material's assumptions, for a deck's header."""
        grade = self.grade
        factor = grade.increase(self.increase)
        if isinstance(grade, SteelGrade):
            return [f"Steel {grade.name} is elastoplastic, its yield stress raised by {factor:.3g} for rate."]
        if self.bars is None:
            return [f"Concrete {grade.name} is elastic and uncracked, since no reinforcement is given."]
        bars = self.bars.grade
        return [
            f"Concrete {grade.name} and bars {bars.name} have their characteristic strengths, raised for "
            f"rate by {factor:.3g} and {bars.increase(self.increase):.3g}."
        ]

    def notices(self) -> list[Notice]:
        """Return the notices about the grade's own density and modulus."""
        notices: list[Notice] = []
        self.check_units(notices, self.grade.density, self.grade.modulus)
        return notices

    def check_units(
        self, notices: list[Notice], density: Values, modulus: Values, strength: Values | None = None
    ) -> None:
        """Add a notice where a density or modulus is so far from the tabulated one as to be a slip.

        The numbers may be arrays. A concrete's tabulated modulus follows its `strength`, if that is given.
        """
        own = self.tabulated
        usual: Values = own.modulus
        if isinstance(own, ConcreteGrade) and strength is not None:
            usual = usual * np.sqrt(strength / own.compressive_strength)
        for key, given in (("density", density / own.density), ("modulus", modulus / usual)):
            ratio = np.asarray(given)
            slips = (ratio <= 1 / UNIT_SLIP) | (ratio >= UNIT_SLIP)
            text = f"the {key} is {ratio.flat[slips.argmax()]:.3g} times that of {own.name}; check its unit"
            warn(notices, Notice("material-unit", text), slips)
