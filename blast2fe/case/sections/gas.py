"""[gas]: a flow model of the air and soil round the structure."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from blast2fe.case.fields import Coordinate, Delay, Duration, Length, Mass, Number, Offset, Section, one_of
from blast2fe.errors import InputError
from blast2fe.solvers.table import solver_names
from blast2fe.text import identifier

Point = tuple[Coordinate, Coordinate, Coordinate]


def _plain_names(gauges: dict[str, Point]) -> dict[str, Point]:
    for name in gauges:
        if name != identifier(name):
            raise InputError(
                f"name the gauge {name!r} in Latin letters, digits and _, as {identifier(name)!r}"
            )
    return gauges


class ChargeSection(Section):
    """A meshed sphere of TNT. Centred on the ground it is a hemisphere."""

    mass: Mass | None = None
    """The TNT-equivalent mass. Default: the design charge of [blast]."""
    at: Point | None = None
    """The centre's x, y and z; a negative z is in the ground. Default: where [blast] puts it."""
    cell_size: Length | None = None
    """In the charge. Default: a quarter of its radius, or `gas.cell_size` if that is less."""


class BoxSection(Section):
    """A rigid, fixed box, with a gauge on each face."""

    lower: Point
    """The corner with the least x, y and z."""
    upper: Point
    """The opposite corner."""

    @model_validator(mode="after")
    def _has_volume(self) -> Self:
        if any(high <= low for low, high in zip(self.lower, self.upper, strict=True)):
            raise InputError("each coordinate of upper must be greater than that of lower")
        return self


class GasSection(Section):
    """The domain and its cells. The ground is z = 0, and the wave travels along +x."""

    source: Literal["plane", "ambient", "charge"] | None = None
    """A plane wave on the inflow face, the Kingery-Bulmash wave on a layer of ambient cells, or a meshed
    charge. Default: "charge" with [gas.charge], else "ambient" with [blast], else "plane"."""
    charge: ChargeSection | None = None
    """The meshed charge, where it differs from [blast] or there is none."""
    solvers: Annotated[
        list[Annotated[str, one_of(lambda: solver_names("gas"))]],
        BeforeValidator(lambda given: [given] if isinstance(given, str) else given),
        AfterValidator(lambda names: list(dict.fromkeys(names))),
        Field(min_length=1),
    ] = solver_names("gas", built_in=True)
    """The solvers to write the flow model for."""
    length: Length | None = None
    """Of the domain, along x. Default: the structure and a margin of 3.5 times its size each way."""
    width: Length | None = None
    """Along y, centred on the structure."""
    height: Length | None = None
    """Of the air above the ground."""
    depth: Length | None = None
    """Of the soil of [soil]. Default: a margin under the structure, or the layers' depth if that is less."""
    upstream: Offset | None = None
    """From the domain's first face to the structure. Default: the margin, or a third of the spare length."""
    sides: Literal["open", "wall"] | None = None
    """The two sides and the top. Default: open (non-reflecting), but slip walls for a plane wave, which
    would drain out through open ones."""
    cell_size: Length | None = None
    """Round the structure and on the wave's way to it. Default: a thirtieth of the pulse's length, or an
    eighth of the structure's height or width if that is less."""
    growth: Annotated[Number, Field(ge=1, le=1.5)] = 1.1
    """Each further cell over the last. 1 gives a uniform grid."""
    largest_cell: Length | None = None
    """Default: eight times `cell_size`."""
    max_cells: Annotated[int, Field(gt=0, le=90_000_000)] = 20_000_000
    """A larger grid is refused before anything is written."""
    refinement: Annotated[int, Field(ge=1, le=6)] = 1
    """The number of grids to write, each finer than the last."""
    refinement_ratio: Annotated[Number, Field(ge=1.1, le=4)] = 1.5
    """The cells of each grid of the series over those of the next."""
    rigid: bool = False
    """Hold the structure rigid, as the empirical methods assume, in place of coupling it."""
    formulation: Literal["structured-ale", "ale"] = "structured-ale"
    """LS-DYNA's solver. Plain ALE lists every cell in the deck."""
    end_time: Duration | None = None
    """From the detonation. Default: `analysis.end_time`, or when the wave has passed and the structure
    has responded."""
    settling: Delay | None = None
    """Damped time under gravity before the wave. Default: 100 ms for a structure coupled to soil."""
    boxes: Annotated[list[BoxSection], Field(max_length=50)] = Field(default_factory=list)
    """Rigid obstacles, beside the structure or in its place."""
    gauges: Annotated[dict[str, Point], AfterValidator(_plain_names)] = Field(default_factory=dict)
    """More gauges, beside those on the surfaces: `mast = ["3 m", "0 m", "1.5 m"]`."""

    @property
    def series(self) -> dict[str, float]:
        """Each grid's name, and its cells' size over the first grid's."""
        if self.refinement == 1:
            return {"gas": 1.0}
        return {f"gas_{n + 1}": self.refinement_ratio**-n for n in range(self.refinement)}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.charge and self.source not in (None, "charge"):
            raise InputError(f'[gas.charge] is for source = "charge", not "{self.source}"; remove one')
        if self.cell_size and self.largest_cell and self.largest_cell < self.cell_size:
            raise InputError("largest_cell is less than cell_size; raise it")
        return self
