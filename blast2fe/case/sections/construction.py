"""What a structure is built of: the keys that buildings, buried shelters and members share."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from blast2fe.case.fields import Density, NameOrStrength, Number, Section, Stress
from blast2fe.case.sections.reinforcement import Reinforcement
from blast2fe.errors import InputError
from blast2fe.materials.grades import ConcreteGrade, Increase, SteelGrade, material_grade
from blast2fe.materials.structural import StructuralMaterial


def _known_material(name: str) -> str:
    material_grade(name)
    return name


def _increase(value: object) -> object:
    if isinstance(value, bool):
        return "far" if value else "none"
    if value in ("far", "close-in", "none") or (isinstance(value, int | float) and 1 <= value <= 2):
        return value
    raise InputError(f'{value!r} should be "far", "close-in", "none" or a factor from 1 to 2')


class Construction(Section):
    """Concrete stays elastic until it is given reinforcement; steel is elastoplastic."""

    material: Annotated[NameOrStrength, AfterValidator(_known_material)] = "C30/37"
    """A concrete class (B15 to B60, C20/25 to C50/60), a concrete's cylinder strength ("4000 psi"),
    or a structural steel (S235, S275, S355, A36, A588, A992, A514)."""
    reinforcement: Reinforcement | None = None
    """The bars. With them the concrete cracks and crushes; without them it is elastic."""
    dynamic_increase: Annotated[Literal["far", "close-in", "none"] | float, BeforeValidator(_increase)] = (
        "far"
    )
    """Strength under fast loading: UFC 3-340-02's "far" or "close-in" factors, "none", or one factor."""
    density: Density | None = None
    """In place of the material's own."""
    modulus: Stress | None = None
    """Young's modulus, in place of the material's own."""
    poisson: Annotated[Number, Field(ge=0, lt=0.5)] | None = None
    """Poisson's ratio, in place of 0.2 for concrete and 0.3 for steel."""
    solid_law: Literal["cscm", "winfrith"] = "cscm"
    """LS-DYNA's model for reinforced concrete in solid elements."""
    erosion: bool = True
    """Whether failed concrete elements are removed."""
    debris: bool = False
    """Whether eroded solids live on as discrete spheres, keeping their mass (LS-DYNA)."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.reinforcement and self.is_steel:
            raise InputError(f"{self.material} is a steel; remove the reinforcement, or name a concrete")
        if self.debris and not (self.erosion and self.reinforcement):
            raise InputError("debris is made of eroded concrete; give reinforcement and leave erosion on")
        return self

    @property
    def grade(self) -> ConcreteGrade | SteelGrade:
        """The material's static properties."""
        given = {key: getattr(self, key) for key in ("density", "modulus", "poisson")}
        return replace(material_grade(self.material), **{k: v for k, v in given.items() if v is not None})

    @property
    def increase(self) -> Increase:
        """The row of the table of dynamic increase factors, or the one factor given."""
        return self.dynamic_increase

    @property
    def is_steel(self) -> bool:
        return isinstance(self.grade, SteelGrade)

    @property
    def is_nonlinear(self) -> bool:
        return self.is_steel or self.reinforcement is not None

    @property
    def modulus_follows_strength(self) -> bool:
        """Whether this is a concrete given by its strength alone."""
        return self.modulus is None and not self.material.strip()[0].isalpha()

    @property
    def structural_material(self) -> StructuralMaterial:
        """These keys with their defaults filled in, as the calculations and the models take them."""
        return StructuralMaterial(
            self.grade,
            material_grade(self.material),
            self.reinforcement.layout if self.reinforcement else None,
            self.increase,
            self.modulus_follows_strength,
            self.solid_law,
            self.erosion,
            self.debris,
        )

    def check_bars_fit(self, thickness: float) -> None:
        """Raise InputError if the bars do not fit a wall or slab of this thickness."""
        if self.reinforcement:
            self.reinforcement.layout.layers(thickness)
