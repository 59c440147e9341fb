"""[blast]: a TNT-equivalent charge and where it stands."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from blast2fe.case.fields import Angle, Length, Mass, Number, Section, default, one_of
from blast2fe.errors import InputError
from blast2fe.loads.methods import DEFAULT_METHOD, METHODS, Blast, LoadMethod, check_blast


def _in_front(angle: float) -> float:
    if abs(angle) > math.pi / 2 + 1e-9:
        raise InputError(
            "must lie between -90 and 90 deg; turn the building so that its front faces the wave"
        )
    return angle


def _no_default(schema: dict[str, Any]) -> None:
    """Hide a default that depends on the structure, so that no editor fills in the wrong one."""
    schema.pop("default", None)


PlanAngle = Annotated[Angle, AfterValidator(_in_front)]


class BlastSection(Section):
    """The design explosion."""

    charge: Mass
    """The TNT-equivalent mass."""
    standoff: Length
    """Along the ground to the centre of the front wall, or to the structure."""
    safety_factor: Annotated[Number, Field(ge=1, le=10)] | None = None
    """On the charge. By default 1.2 for the UFC method, and 1 for the others."""
    method: Annotated[str, one_of(METHODS.names)] = DEFAULT_METHOD
    """UFC 3-340-02, the fortification method, or Sadovsky's wave as shelter design uses it."""
    burst: Literal["surface", "air", "free-air"] = "surface"
    """On the ground, above it at `height`, or too high for the ground to reflect. UFC method only."""
    height: Length | None = None
    """Of an air burst above the ground."""
    angle: PlanAngle = default("0 deg")
    """In plan, from head-on. A positive angle moves the charge round towards the left wall."""
    reflected_impulse: Literal["2-194", "2-15"] = Field(default="2-194", json_schema_extra=_no_default)
    """The figure for the reflected impulse. If not given, a building takes 2-194, as example 2A-10 does, and
    a member or a tower takes 2-15, which gives about a quarter more."""
    span_charts: Literal["continue", "hold"] = "continue"
    """Beyond figures 2-196 to 2-198: continue them as example 2A-10 does, or hold their edge values."""
    crater_loss: Annotated[Number, Field(ge=0, lt=1)] = 0.0
    """The share of the charge spent on the crater in Sadovsky's wave: 0.05 on rock, 0.2 on soft soil."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_blast(self.load_method, self.to_blast())
        return self

    @property
    def load_method(self) -> LoadMethod:
        return METHODS[self.method]

    @property
    def factor(self) -> float:
        """The safety factor in force."""
        return self.load_method.safety_factor if self.safety_factor is None else self.safety_factor

    @property
    def design_charge(self) -> float:
        return self.charge * self.factor

    def to_blast(self) -> Blast[float]:
        """The section as a load method takes it."""
        return Blast(
            self.design_charge,
            self.standoff,
            self.burst,
            self.height,
            self.angle,
            self.crater_loss,
            self.reflected_impulse if "reflected_impulse" in self.model_fields_set else None,
            self.span_charts,
        )
