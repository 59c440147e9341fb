"""The `[static]` table: equivalent static loads, as shelter codes use them."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from blast2fe.case.fields import Number, Pressure, Section
from blast2fe.errors import InputError
from blast2fe.response.static_check import LimitState, StaticRules

Factor = Annotated[Number, Field(gt=0, le=5)]


class StaticSection(Section):
    """Static models to write beside the dynamic one. An empty table gives both limit states."""

    states: list[LimitState] = Field(default=["Ia", "Ib"])
    """Ia keeps the steel elastic, and Ib lets it yield."""
    ductility: Annotated[Number, Field(ge=1, le=20)] = 3.0
    """The deflection that Ib allows, over the elastic limit."""
    redistribution: Annotated[Number, Field(ge=0, le=0.5)] = 0.3
    """The share of the support moment that Ib moves into the span."""
    factor_ia: Factor | None = None
    """The code's dynamic factor for Ia, in place of the computed one."""
    factor_ib: Factor | None = None
    """The code's dynamic factor for Ib, in place of the computed one."""
    supports: Literal["fixed", "pinned"] = "fixed"
    """How the edges of a building's or shelter's walls and roof are taken. A member has its own."""
    building_weight: Pressure | None = None
    """The weight of a building above, per unit of roof area, which acts together with the wave."""
    debris_weight: Pressure | None = None
    """The weight of the collapsed building per unit of roof area. It adds the debris case."""
    debris_factor: Factor = 1.2
    """The dynamic factor on the debris."""

    @model_validator(mode="after")
    def _asks_for_something(self) -> Self:
        if not self.states and not self.debris_weight:
            raise InputError("no case is asked for; list states, or give debris_weight")
        return self

    def given_factor(self, state: LimitState) -> float | None:
        return self.factor_ia if state == "Ia" else self.factor_ib

    def rules(self) -> StaticRules:
        return StaticRules(
            tuple(dict.fromkeys(self.states)),
            self.ductility,
            self.redistribution,
            {state: factor for state in get_args(LimitState) if (factor := self.given_factor(state))},
            self.building_weight or 0.0,
            self.debris_weight or 0.0,
            self.debris_factor,
        )
