"""[foundation]: a raft, piles or both on their soil, or springs given directly."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from blast2fe.case.fields import (
    CasePath,
    Coordinate,
    Density,
    Length,
    Number,
    Offset,
    Quantity,
    Section,
    Speed,
    Stress,
    default,
)
from blast2fe.case.sections.plausible import (
    BUILT_DENSITIES,
    BUILT_MODULI,
    GROUND_DENSITIES,
    SHEAR_WAVE_SPEEDS,
    require_within,
)
from blast2fe.errors import InputError
from blast2fe.ground.foundation import DIRECTIONS

MOST_PILES = 3000

Stiffness = Annotated[float, Quantity("stiffness")]
RotationalStiffness = Annotated[float, Quantity("rotational_stiffness")]
Damping = Annotated[float, Quantity("damping", "non-negative")]
RotationalDamping = Annotated[float, Quantity("rotational_damping", "non-negative")]
Count = Annotated[int, Field(ge=1, le=MOST_PILES)]


class FoundationSoil(Section):
    """A uniform elastic half-space, at the strain that the load causes."""

    shear_wave_speed: Speed
    """Vs, from which the shear modulus is ρ Vs²."""
    density: Density = default("1800 kg/m^3")
    """The bulk density."""
    poisson: Annotated[Number, Field(ge=0, le=0.5)] = 0.3
    """Poisson's ratio, up to 0.5 for a saturated clay."""

    @model_validator(mode="after")
    def _is_ground(self) -> Self:
        require_within("shear_wave_speed", self.shear_wave_speed, SHEAR_WAVE_SPEEDS)
        require_within("density", self.density, GROUND_DENSITIES)
        return self


class RaftSection(Section):
    """A rigid rectangle, centred under the structure."""

    length: Length | None = None
    """Along x; the structure's own if left out."""
    width: Length | None = None
    """Along y; the structure's own if left out."""
    thickness: Length = default("1 m")
    """Gives the raft its mass."""
    density: Density = default("2500 kg/m^3")
    """Of the raft's concrete."""
    embedment: Offset = default("0 m")
    """The depth of the raft's underside."""
    side_contact: Offset | None = None
    """The height over which soil bears on the sides; the whole embedment if left out."""
    bears: bool = True
    """False makes it a cap that passes all load to the piles."""

    @model_validator(mode="after")
    def _physical(self) -> Self:
        require_within("density", self.density, BUILT_DENSITIES)
        if (self.side_contact or 0) > self.embedment * (1 + 1e-9):
            raise InputError("side_contact is more than the embedment; shorten it, or deepen the embedment")
        return self


class PilesSection(Section):
    """Identical solid round piles, on a centred grid or at coordinates from the structure's centre."""

    diameter: Length
    """Of each pile."""
    length: Length
    """From the cap to the tip."""
    free_length: Offset = default("0 m")
    """The part that stands clear of the soil, under a raised cap."""
    modulus: Stress = default("30 GPa")
    """Young's modulus."""
    grid: tuple[Count, Count] | None = None
    """The numbers of piles along x and along y."""
    spacing: Length | None = None
    """Of the grid, centre to centre; three diameters if left out."""
    spacing_y: Length | None = None
    """Along y, where it differs from `spacing`."""
    coordinates: Annotated[list[tuple[Coordinate, Coordinate]], Field(min_length=1)] | None = None
    """Each pile's x and y."""
    table: CasePath | None = None
    """A CSV or Excel file with the columns x and y, each with its unit."""
    tip_soil: FoundationSoil | None = None
    """The ground under the tips, where it differs."""
    method: Literal["winkler", "energy"] = "winkler"
    """The exact solutions for a pile on springs, or Chowdhury and Dasgupta's energy estimates."""
    interaction: bool = True
    """Whether the piles soften each other."""
    raft_interaction: Annotated[Number, Field(ge=0, le=0.95)] = 0.8
    """α of the piled raft, usually 0.8 to 0.85."""

    @model_validator(mode="after")
    def _one_layout(self) -> Self:
        require_within("modulus", self.modulus, BUILT_MODULI)
        if sum(layout is not None for layout in (self.grid, self.coordinates, self.table)) != 1:
            raise InputError("give the piles exactly one of grid, coordinates and table")
        if not self.grid and (self.spacing or self.spacing_y):
            raise InputError("spacing belongs to a grid; remove it, or give grid = [along x, along y]")
        if self.length - self.free_length < 2 * self.diameter:
            raise InputError("the length in the soil is under two diameters; check length and diameter")
        return self


class _SixDirections(Section):
    def given(self) -> dict[int, float]:
        """The values that are given, by their place among the six directions."""
        values = self.__dict__
        shared = {"x": "sway", "y": "sway", "xx": "rocking", "yy": "rocking"}
        keys = [name if values[name] is not None else shared.get(name, name) for name in DIRECTIONS]
        return {index: values[key] for index, key in enumerate(keys) if values[key] is not None}


class SpringsSection(_SixDirections):
    """Each replaces the raft's or piles' own. Without those, a direction that is left out is fixed."""

    sway: Stiffness | None = None
    """Along both x and y."""
    rocking: RotationalStiffness | None = None
    """About both x and y."""
    x: Stiffness | None = None
    """Along x."""
    y: Stiffness | None = None
    """Along y."""
    z: Stiffness | None = None
    """Vertical."""
    xx: RotationalStiffness | None = None
    """About x, which resists a load along y."""
    yy: RotationalStiffness | None = None
    """About y, which resists a load along x."""
    zz: RotationalStiffness | None = None
    """In torsion."""


class DashpotsSection(_SixDirections):
    """Each replaces the raft's radiation dashpot."""

    sway: Damping | None = None
    """Along both x and y."""
    rocking: RotationalDamping | None = None
    """About both x and y."""
    x: Damping | None = None
    """Along x."""
    y: Damping | None = None
    """Along y."""
    z: Damping | None = None
    """Vertical."""
    xx: RotationalDamping | None = None
    """About x."""
    yy: RotationalDamping | None = None
    """About y."""
    zz: RotationalDamping | None = None
    """In torsion."""


class StudySection(Section):
    """What `compare` varies under a tower, one list at a time."""

    soils: tuple[FoundationSoil, ...] = ()
    """Soils to stand the same foundation on."""
    spacings: tuple[Annotated[Number, Field(ge=1)], ...] = ()
    """Spacings of the same grid, in pile diameters."""
    slenderness: tuple[Annotated[Number, Field(ge=4)], ...] = ()
    """Pile lengths over their radius."""
    thicknesses: tuple[Length, ...] = ()
    """Of the raft."""


class FoundationSection(Section):
    """Six springs and dashpots under a tower or a building. Without this table the base is fixed."""

    soil: FoundationSoil | None = None
    """The ground around a raft or piles."""
    raft: RaftSection | None = None
    """A raft; with piles too, a piled raft."""
    piles: PilesSection | None = None
    """A pile group under a rigid cap."""
    springs: SpringsSection | None = None
    """Stiffnesses given directly."""
    dashpots: DashpotsSection | None = None
    """Dashpots given directly."""
    radiation: bool = True
    """Whether the raft has radiation dashpots."""
    frequency: Annotated[float, Quantity("frequency")] | None = None
    """At which the rocking and torsion dashpots are found; the structure's own if left out."""
    study: StudySection | None = None
    """Variations for `blast2fe compare`."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not (self.raft or self.piles or (self.springs and self.springs.given())):
            raise InputError("is empty; give raft, piles or springs, or remove the table for a fixed base")
        if (self.raft or self.piles) and not self.soil:
            raise InputError("a raft or piles need their ground; add [foundation.soil] with shear_wave_speed")
        if self.soil and not (self.raft or self.piles):
            raise InputError("the soil is unused; add [foundation.raft] or [foundation.piles], or remove it")
        if self.raft and not self.raft.bears and not self.piles:
            raise InputError("raft.bears = false leaves nothing to stand on; add [foundation.piles]")
        if self.raft and self.raft.bears and self.piles and self.piles.free_length:
            raise InputError("piles.free_length lifts the raft off the ground; set raft.bears = false")
        if self.dashpots and self.springs and not self.soil:
            for index in sorted(self.dashpots.given().keys() - self.springs.given().keys()):
                raise InputError(
                    f"the dashpot {DIRECTIONS[index]} acts on a fixed direction; give its spring"
                )
        return self
