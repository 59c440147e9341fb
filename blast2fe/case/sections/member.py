"""The `[member]` table: one wall, slab, beam or column."""

import math
import re
from typing import Annotated, Literal, Self, cast

from pydantic import AfterValidator, Field, model_validator

from blast2fe.case.fields import (
    Angle,
    CasePath,
    Duration,
    Length,
    Number,
    Pressure,
    Quantity,
    Section,
    default,
)
from blast2fe.case.sections.construction import Construction
from blast2fe.errors import InputError, suggestion
from blast2fe.materials.grades import IN_COMPRESSION, Increase
from blast2fe.response.plate import Ends

_WORDS = {"fixed": "fixed", "clamped": "fixed", "pinned": "pinned", "simple": "pinned", "free": "free"}
_NAMES = {
    "cantilever": "fixed-free",
    "propped": "fixed-pinned",
    "propped-cantilever": "fixed-pinned",
    "simply-supported": "pinned-pinned",
}
STRIP_WIDTH = 1.0


def _pair(text: str) -> str:
    """Return two edges in their standard spelling, such as "fixed-pinned"."""
    name = re.sub(r"[\s_/,-]+", "-", text.strip().lower())
    words = _NAMES.get(name, name).split("-")
    if len(words) > 2 or not all(word in _WORDS for word in words):
        known = [
            "pinned-pinned",
            "fixed-fixed",
            "fixed-pinned",
            "fixed-free",
            "cantilever",
            "simple",
            "fixed",
        ]
        raise InputError(f"unknown supports {text!r}; {suggestion(name, known)}")
    return f"{_WORDS[words[0]]}-{_WORDS[words[-1]]}"


Pair = Annotated[str, AfterValidator(_pair)]


class LimitsSection(Section):
    """The response that is acceptable. The first limit to be reached governs."""

    rotation: Angle = default("2 deg")
    """Support rotation. UFC 3-340-02 allows 2 deg without shear reinforcement, and 6 deg with it."""
    ductility: Annotated[Number, Field(gt=0)] | None = None
    """Deflection over the elastic limit. Default: 10 for steel, 3 for a column, and otherwise none."""
    deflection: Length | None = None
    """A deflection not to be exceeded."""

    @model_validator(mode="after")
    def _small_enough(self) -> Self:
        if not 0 < self.rotation <= math.radians(12.0001):
            raise InputError("rotation must be above 0 and at most 12 deg, where the reinforcement breaks")
        return self


class PulseSection(Section):
    """A triangular pulse on the member's face."""

    peak: Pressure
    """The pressure on the face, with any reflection already in it."""
    duration: Duration
    """From the start of the pulse to its end."""
    rise: Annotated[float, Quantity("time", "non-negative")] = default("0 ms")
    """The time to reach the peak."""

    @model_validator(mode="after")
    def _rises_first(self) -> Self:
        if self.rise > self.duration:
            raise InputError("the rise is longer than the duration; shorten it")
        return self


class MemberSection(Construction):
    """One member under a uniform blast pressure."""

    type: Literal["wall", "slab", "beam", "column"] = "wall"
    """Walls and columns stand upright. Slabs and beams lie flat and also carry their weight."""
    span: Length
    """Between the supports: a wall's or column's height."""
    width: Length | None = None
    """Across the span. Default for a one-way wall or slab: a 1 m strip."""
    thickness: Length
    """Along the load: a beam's or column's depth."""
    solid_section: bool = False
    """Confirms that a stout steel member is the solid rectangle that it is always taken to be."""
    supports: Pair = "pinned-pinned"
    """The span's two ends, base first, each fixed, pinned or free: "fixed-pinned"; or "cantilever"."""
    sides: Pair = "free-free"
    """A wall's or slab's other two edges. Supporting either makes it span both ways."""
    loaded_width: Length | None = None
    """The width of cladding or roof whose pressure a beam or column collects. Default: its own."""
    axial_load: Annotated[float, Quantity("force", "non-negative")] = default("0 kN")
    """The whole static compression along the span."""
    added_mass: Annotated[float, Quantity("mass_per_area", "non-negative")] = default("0 kg/m^2")
    """Mass that moves with the member, over its loaded area. It also weighs on a slab or beam."""
    exposure: Literal["reflected", "side-on"] | None = None
    """Facing the wave, or grazed by it. Default: reflected for walls and columns, else side-on."""
    clearing: bool = False
    """Whether the reflected pressure clears round the edges. Set it only for a member that stands alone."""
    pulse: PulseSection | None = None
    """A triangular load, in place of [blast] or [plane_wave]."""
    curve: CasePath | None = None
    """A table of time and pressure, such as any file in the loads/ folder that `run` writes."""
    stiffness: Literal["average", "cracked", "gross"] = "average"
    """The oscillator's second moment of area. UFC 3-340-02 takes the average of gross and cracked."""
    load_mass_factor: Annotated[Number, Field(gt=0, le=1)] | None = None
    """In place of the tabulated factors."""
    limits: LimitsSection = Field(default_factory=dict)  # type: ignore[assignment]
    """The response limits behind the verdict."""
    pushover: bool = False
    """Also write a model whose static pressure grows until the limit is reached."""

    @model_validator(mode="after")
    def _can_stand(self) -> Self:
        if self.is_line and self.two_way:
            raise InputError(
                f"a {self.type} has no sides to support; remove sides, or make it a wall or slab"
            )
        if self.width is None and (self.is_line or self.two_way):
            raise InputError(f"a {'two-way ' * self.two_way}{self.type} needs its width; add width")
        if self.loaded_width and not self.is_line:
            raise InputError(f"a {self.type} is loaded over its own width; remove loaded_width")
        if self.ends[0] == "free":
            raise InputError(
                f'supports = "{self.supports}" leaves the base free; name a supported end first, as in '
                '"fixed-free", and measure the span from it'
            )
        if self.ends == ("pinned", "free") and not self.two_way:
            raise InputError(
                f'supports = "pinned-free" lets the {self.type} swing about its pin; fix that end, '
                "or support the other"
            )
        if self.thickness > min(self.span, self.breadth if self.two_way else math.inf) / 2:
            raise InputError("the thickness is over half the span, so this is no bending member; check both")
        return self

    @model_validator(mode="after")
    def _one_load(self) -> Self:
        if self.pulse and self.curve:
            raise InputError("pulse and curve are both given; keep one")
        if (self.pulse or self.curve) and (self.exposure or self.clearing):
            raise InputError("a pulse or curve is applied as it is; remove exposure and clearing")
        if self.clearing and self.faces_wave and self.width is None:
            raise InputError(f"the pressure clears round the whole {self.type}, not a 1 m strip; add width")
        if self.clearing and not self.faces_wave:
            raise InputError(
                'only a reflected pressure clears; remove clearing, or set exposure = "reflected"'
            )
        return self

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        steel = self.reinforcement
        if steel and self.is_line:
            if steel.cross or steel.outer_cross or steel.inner_cross:
                raise InputError(f"reinforcement: a {self.type} has no cross bars; give ties instead")
            steel.layout.cage(self.breadth, self.thickness)
        elif steel:
            if steel.end_ties or steel.end_zone:
                raise InputError(f"reinforcement: a {self.type} has no end zones; give ties alone")
            self.check_bars_fit(self.thickness)
            if self.two_way and not steel.layout.has_cross_bars:
                raise InputError(f"reinforcement: a two-way {self.type} needs cross bars; add cross")
        return self

    @property
    def increase(self) -> Increase:
        given = self.dynamic_increase
        return IN_COMPRESSION.get(given, given) if self.type == "column" else given

    @property
    def ends(self) -> Ends:
        return cast(Ends, tuple(self.supports.split("-")))

    @property
    def side_edges(self) -> Ends:
        return cast(Ends, tuple(self.sides.split("-")))

    @property
    def two_way(self) -> bool:
        return self.sides != "free-free"

    @property
    def is_line(self) -> bool:
        return self.type in ("beam", "column")

    @property
    def is_upright(self) -> bool:
        return self.type in ("wall", "column")

    @property
    def faces_wave(self) -> bool:
        return self.exposure == "reflected" if self.exposure else self.is_upright

    @property
    def breadth(self) -> float:
        return self.width or STRIP_WIDTH

    @property
    def loaded_breadth(self) -> float:
        return self.loaded_width or self.breadth

    @property
    def has_own_load(self) -> bool:
        return bool(self.pulse or self.curve)
