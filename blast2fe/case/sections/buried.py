"""The `[buried]` table: a box below ground, and the models made of it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from blast2fe.case.fields import Length, Number, Section, default
from blast2fe.case.sections.construction import Construction
from blast2fe.case.sections.member import LimitsSection
from blast2fe.case.sections.plausible import BUILT_DENSITIES, BUILT_MODULI, require_within
from blast2fe.errors import InputError
from blast2fe.ground.shelter import Shelter

Level = Literal["shelter", "column", "block"]


class SoilBlock(Section):
    """The meshed soil round the shelter."""

    margin: Length | None = None
    """Soil beside each wall. Default: the larger of the floor's depth and half the width."""
    below: Length | None = None
    """Soil under the floor. Default: as the margin, or down to the base if that is nearer."""
    mesh_size: Length | None = None
    """The elements' size in plan. Default: `analysis.mesh_size`, or a sixth of the span."""
    vertical_size: Length | None = None
    """The elements' height. Default: a twentieth of the pulse's length in the soil, at most `mesh_size`."""
    soil: Literal["mohr-coulomb", "elastic"] = "mohr-coulomb"
    """A solver without Mohr-Coulomb's law gets its nearest."""
    sides: Literal["roller", "absorbing"] = "roller"
    """Rollers keep the free field of a wave that covers the whole block. Dashpots on the sides absorb
    what the shelter scatters, but drain the free field too, so they need a wide margin."""


class BuriedSection(Construction):
    """A box under level ground. Its sizes are between the mid-surfaces of its walls and slabs."""

    width: Length
    """Across the wave. The roof and the floor span this way."""
    height: Length
    """From the floor to the roof."""
    cover: Length
    """The depth of the roof below the ground surface."""
    length: Length | None = None
    """Along the wave. Default: the width, or two spans if that is more."""
    spans: Annotated[int, Field(ge=1, le=50)] = 1
    """Equal spans across the width, with a wall between each two."""
    thickness: Length = default("300 mm")
    """Of the walls and slabs."""
    roof_thickness: Length | None = None
    """In place of `thickness`."""
    floor_thickness: Length | None = None
    """In place of `thickness`."""
    wall_thickness: Length | None = None
    """In place of `thickness`."""
    slab_ends: Literal["pinned", "fixed"] = "fixed"
    """How the walls hold the slabs in the soil column and in the roof's oscillator."""
    cell_size: Length | None = None
    """The soil column's cells. Default: halved until the peaks settle."""
    tolerance: Annotated[Number, Field(ge=1e-4, le=0.2)] = 0.01
    """The peaks have settled when halving the cells moves none by more than this fraction."""
    slab_pressure: Literal["design", "contact"] = "design"
    """The roof's and floor's curves: the design pressure (elastic stress / 0.64 + viscous stress),
    or the plain contact stress. Both are always reported."""
    models: Annotated[list[Level], Field(min_length=1)] = ["shelter", "column", "block"]  # noqa: RUF012
    """What `run` exports, the main model first: the shelter alone under the curves, the column as springs
    and dashpots, and the shelter in a block of soil."""
    limits: LimitsSection = Field(default_factory=LimitsSection)
    """The roof's response limits, behind the verdict of `respond`."""
    block: SoilBlock = Field(default_factory=SoilBlock)
    """The soil block's size, mesh and boundaries."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        box = self.shelter()
        require_within("modulus", box.modulus, BUILT_MODULI)
        require_within("density", box.density, BUILT_DENSITIES)
        if (
            box.wall_thickness >= min(box.span, box.length)
            or box.roof_thickness + box.floor_thickness >= 2 * box.height
        ):
            raise InputError(
                "the walls and slabs leave no room inside; check the thicknesses and their units"
            )
        if max(box.roof_thickness, box.floor_thickness) > box.span:
            raise InputError("a slab is thicker than its span; check the thicknesses and their units")
        if box.cover < box.roof_thickness / 2:
            raise InputError(
                "cover is the depth of the roof's mid-surface, so this roof stands out of the ground; "
                "give at least half the roof's thickness"
            )
        if box.length < box.span:
            raise InputError("the slabs span the width, the shorter way; swap length and width, or add spans")
        for thickness in (box.roof_thickness, box.floor_thickness, box.wall_thickness):
            self.check_bars_fit(thickness)
        return self

    def shelter(self) -> Shelter:
        return Shelter(
            self.length or max(self.width, 2 * self.width / self.spans),
            self.width,
            self.height,
            self.cover,
            self.roof_thickness or self.thickness,
            self.floor_thickness or self.thickness,
            self.wall_thickness or self.thickness,
            self.grade.modulus,
            self.grade.density,
            self.spans,
            self.slab_ends,
        )
