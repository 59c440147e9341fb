"""What a structure is built of: the keys that buildings, buried shelters and members share."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from blast2fe.arrays import Values
from blast2fe.case.fields import Density, Number, Section, Stress
from blast2fe.case.sections.reinforcement import Reinforcement
from blast2fe.errors import InputError
from blast2fe.materials.grades import (
    ConcreteGrade,
    Increase,
    SteelGrade,
    bar_grade,
    fracture_energy,
    material_grade,
)
from blast2fe.meshing.bars import embed_cage, embed_mats
from blast2fe.model import (
    POSITIVE_SIDE,
    Bar,
    Concrete,
    Elastic,
    EmbeddedBar,
    FibreBeam,
    Material,
    Mesh,
    RebarLayer,
    Shell,
    Solid,
    Steel,
)
from blast2fe.model.sections import Vector
from blast2fe.notices import Notice, warn


def _known_material(name: str) -> str:
    material_grade(name)
    return name


def _increase(value: Any) -> Any:
    if isinstance(value, bool):
        return "far" if value else "none"
    if value in ("far", "close-in", "none") or (isinstance(value, int | float) and 1 <= value <= 2):
        return value
    raise InputError(f'{value!r} should be "far", "close-in", "none" or a factor from 1 to 2')


class Construction(Section):
    """Concrete stays elastic until it is given reinforcement; steel is elastoplastic."""

    material: Annotated[str, AfterValidator(_known_material)] = "C30/37"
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
        """True of a concrete given by its strength alone."""
        return self.modulus is None and not self.material.strip()[0].isalpha()

    def elastic_material(self) -> Elastic:
        grade = self.grade
        return Elastic(grade.name, grade.density, grade.modulus, grade.poisson)

    def body_material(self) -> Material:
        """The concrete or structural steel, at its dynamic strength."""
        grade = self.grade
        if isinstance(grade, SteelGrade):
            return grade.material(self.increase)
        if self.reinforcement is None:
            return self.elastic_material()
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
            erodes=self.erosion,
            debris=self.debris,
        )

    def bar_steel(self, ties: bool = False) -> Steel:
        assert self.reinforcement
        name = (self.reinforcement.tie_grade if ties else None) or self.reinforcement.grade
        return bar_grade(name).material(self.increase)

    def shell(self, thickness: float, outer_side: int = POSITIVE_SIDE, main: Literal[1, 2] = 1) -> Shell:
        """A wall or slab in shells.

        The outer face is the shell's positive side, the one that its normal points to, unless
        `outer_side` is NEGATIVE_SIDE. The main bars run along the elements' first edge (1) or across it (2).
        """
        sign = 1 if outer_side == POSITIVE_SIDE else -1
        directions: dict[str, Literal[1, 2]] = {"main": main, "cross": 2 if main == 1 else 1}
        rebar = tuple(
            RebarLayer(
                self.bar_steel(), bars.area, bars.spacing, sign * bars.offset, directions[bars.direction]
            )
            for bars in (self.reinforcement.layers(thickness) if self.reinforcement else ())
        )
        return Shell(self.body_material(), thickness, rebar)

    def solid(self) -> Solid:
        """Solids take their bars from `embed_slab_bars` or `embed_column_bars`."""
        return Solid(self.body_material())

    def fibre_beam(self, width: float, depth: float, y_axis: Vector) -> FibreBeam:
        """A beam or column. `width` lies along `y_axis`, and the outer face is on the local +z side."""
        placed = self.reinforcement.cage(width, depth) if self.reinforcement else []
        bars = tuple(Bar(self.bar_steel(), bar.area, bar.across, bar.offset) for bar in placed)
        return FibreBeam(self.body_material(), width, depth, y_axis, bars)

    def embed_slab_bars(
        self,
        mesh: Mesh,
        name: str,
        lower: Vector,
        upper: Vector,
        *,
        outward: Vector,
        main_axis: int,
        size: float,
        hosts: tuple[str, ...],
    ) -> dict[str, EmbeddedBar]:
        """Mesh the bars of the wall or slab that fills a box, and return the new parts' sections.

        `outward` is the outer face's normal, such as (0, 0, 1), and `main_axis` is 0, 1 or 2.
        Call this after picking nodes by position, since the bars add nodes of their own.
        """
        if self.reinforcement is None:
            return {}
        thickness = abs(sum(n * (high - low) for n, low, high in zip(outward, lower, upper, strict=True)))
        layers, links = self.reinforcement.layers(thickness), self.reinforcement.tie_bars
        return self._embedded(
            embed_mats(mesh, name, lower, upper, outward, main_axis, layers, links, size), hosts
        )

    def embed_column_bars(
        self,
        mesh: Mesh,
        name: str,
        lower: Vector,
        upper: Vector,
        *,
        outward: Vector,
        main_axis: int,
        size: float,
        hosts: tuple[str, ...],
    ) -> dict[str, EmbeddedBar]:
        """As `embed_slab_bars`, for the bars and closed ties of a beam or column along `main_axis`."""
        steel = self.reinforcement
        if steel is None:
            return {}
        extent = [high - low for low, high in zip(lower, upper, strict=True)]
        normal = [abs(n) for n in outward].index(1)
        placed = steel.cage(extent[3 - normal - main_axis], extent[normal])
        ties = (steel.tie_bars, steel.end_tie_bars, steel.end_zone or extent[main_axis] / 6)
        return self._embedded(
            embed_cage(mesh, name, lower, upper, outward, main_axis, placed, ties, size), hosts
        )

    def _embedded(self, diameters: dict[str, float], hosts: tuple[str, ...]) -> dict[str, EmbeddedBar]:
        return {
            part: EmbeddedBar(self.bar_steel(ties=part.endswith("ties")), diameter, hosts)
            for part, diameter in diameters.items()
        }

    def material_warnings(self) -> list[Notice]:
        notices: list[Notice] = []
        self.check_units(notices, self.grade.density, self.grade.modulus)
        return notices

    def check_units(
        self, notices: list[Notice], density: Values, modulus: Values, strength: Values = None
    ) -> None:
        """A density or modulus so far from the material's own is usually a slip in its unit.

        The numbers may be arrays. A concrete's own modulus follows its `strength`, if that is given.
        """
        own = material_grade(self.material)
        usual = own.modulus
        if isinstance(own, ConcreteGrade) and strength is not None:
            usual = usual * np.sqrt(strength / own.compressive_strength)
        for key, given in (("density", density / own.density), ("modulus", modulus / usual)):
            ratio = np.asarray(given)
            slips = (ratio <= 1 / 5) | (ratio >= 5)
            text = f"the {key} is {ratio.flat[slips.argmax()]:.3g} times that of {own.name}; check its unit"
            warn(notices, Notice("material-unit", text), slips)

    def material_notes(self) -> list[str]:
        """The assumptions, for a deck's header."""
        grade = self.grade
        factor = grade.increase(self.increase)
        if isinstance(grade, SteelGrade):
            return [f"Steel {grade.name} is elastoplastic, its yield stress raised by {factor:.3g} for rate."]
        if self.reinforcement is None:
            return [f"Concrete {grade.name} is elastic and uncracked, since no reinforcement is given."]
        bars = bar_grade(self.reinforcement.grade)
        return [
            f"Concrete {grade.name} and bars {bars.name} have their characteristic strengths, raised for "
            f"rate by {factor:.3g} and {bars.increase(self.increase):.3g}."
        ]
