"""[tower]: a tall building as a stick."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from blast2fe.case.fields import CasePath, Density, Length, Number, Section, Stress, default
from blast2fe.case.sections.plausible import BUILT_DENSITIES, BUILT_MODULI, require_within

TowerStep = Literal["modal", "static", "wind-history", "blast"]


class TowerSection(Section):
    """One Timoshenko beam for each storey."""

    storeys: CasePath
    """A CSV or Excel table with the columns storey, height, ix, iy, floor_mass, and column_wall_mass or
    area, each with its unit. A row such as "10-18" stands for several storeys."""
    sheet: str | None = None
    """The worksheet, where a workbook has several such tables."""
    length: Length
    """The plan's size along x, which is the breadth that a load along y meets."""
    width: Length
    """The plan's size along y."""
    modulus: Stress = default("33 GPa")
    """Young's modulus of the columns and walls."""
    poisson: Annotated[Number, Field(ge=0, le=0.5)] = 0.2
    """Poisson's ratio."""
    density: Density = default("2500 kg/m^3")
    """Turns the columns' and walls' mass into their area."""
    shear_factor: Annotated[Number, Field(gt=0, le=100)] = 5 / 6
    """κ, the shear area over the area."""
    damping: Annotated[Number, Field(ge=0.001, le=0.3)] = 0.02
    """The structural ratio of critical, in every mode."""
    direction: Literal["x", "y"] | None = None
    """Along which the wind or blast acts; the one with the longer period if left out."""
    modes: Annotated[int, Field(ge=1, le=100)] = 8
    """How many modes are listed, and found by the modal step."""
    steps: (
        Annotated[
            list[TowerStep],
            Field(min_length=1),
            BeforeValidator(lambda given: [given] if isinstance(given, str) else given),
            AfterValidator(lambda names: list(dict.fromkeys(names))),
        ]
        | None
    ) = None
    """The models to write, the main one first. By default modal and static with [wind], blast and modal
    with a wave, and else modal alone."""

    @model_validator(mode="after")
    def _physical(self) -> Self:
        require_within("modulus", self.modulus, BUILT_MODULI)
        require_within("density", self.density, BUILT_DENSITIES)
        return self
