"""[wind]: the site's wind to TCVN 2737:2023, and how the buffeting is worked out."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from blast2fe.case.fields import Density, Number, Pressure, Quantity, Section, Speed, default
from blast2fe.case.sections.plausible import Range, require_within
from blast2fe.errors import InputError

_ZONES = ("I", "II", "III", "IV", "V")


def _zone(value: object) -> object:
    return dict(zip("12345", _ZONES, strict=True)).get(str(value), value)


class WindSection(Section):
    """Along-wind loads on a tower. Give a zone, or the site's own pressure and speed."""

    zone: Annotated[Literal["I", "II", "III", "IV", "V"], BeforeValidator(_zone)] | None = None
    """The wind pressure zone."""
    terrain: Literal["A", "B", "C"] = "B"
    """A is open, B has scattered obstacles and C is built up: ASCE 7's exposures D, C and B."""
    basic_pressure: Pressure | None = None
    """W0, of the 3 s, 20-year gust, in place of the zone's. It sets the static forces."""
    speed: Speed | None = None
    """The 3 s, 50-year gust at 10 m in terrain B, in place of the zone's. It sets the buffeting."""
    drag: Annotated[Number, Field(gt=0, le=5)] = 1.3
    """The force coefficient of the whole section, windward and leeward faces together."""
    air_density: Density = default("1.225 kg/m^3")
    """For the buffeting."""
    reference_height: Literal["floor", "equivalent"] | None = None
    """Where k(z) is read for the static forces: at each floor, or at the standard's equivalent height for
    buildings, which gives more. If left out, at each floor, with a notice."""
    modes: Annotated[int, Field(ge=1, le=12)] = 3
    """How many along-wind modes the buffeting sums."""
    aerodynamic_damping: bool = True
    """Whether the drag damps the tower's own motion."""
    width_coherence: bool = True
    """Whether gusts lose coherence across the face; false has them fully correlated."""
    coherence_decay: Annotated[Number, Field(ge=1, le=50)] = 10.0
    """C in exp(−C n Δ / V), up the height and across the width."""
    comfort: Literal["residential", "office"] = "residential"
    """Which of ISO 10137's curves limits the peak acceleration."""
    comfort_limit: Annotated[float, Quantity("acceleration")] | None = None
    """A peak acceleration, in place of the curve."""
    comfort_speed_ratio: Annotated[Number, Field(gt=0, le=2)] = 0.75
    """The speed at which comfort is judged, over the 50-year speed. The curves are for a 1-year wind."""
    seed: Annotated[int, Field(ge=0)] = 0
    """Of the simulated force histories."""

    @model_validator(mode="after")
    def _has_a_wind(self) -> Self:
        if not (self.zone or (self.basic_pressure and self.speed)):
            raise InputError('give a zone such as "II", or both basic_pressure and speed')
        require_within("speed", self.speed, Range(1, 150, "m/s"))
        require_within("basic_pressure", self.basic_pressure, Range(20, 1400, "daN/m^2", 10))
        require_within("air_density", self.air_density, Range(0.5, 2, "kg/m^3"))
        return self
