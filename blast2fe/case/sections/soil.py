"""The `[soil]` table: the ground round a buried structure."""

import math
from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from blast2fe.case.fields import Angle, Density, Length, Number, Offset, Quantity, Section, Stress, default
from blast2fe.errors import InputError, suggestion
from blast2fe.ground.layers import SAME_DEPTH, GroundLayer, Site, SoilState, between, flooded, typical_soils
from blast2fe.notices import Notice

# From below the lightest fill to above the heaviest ore, and from peat to beyond any rock.
DENSITIES = (300.0, 6000.0)
SPEEDS = (5.0, 10_000.0)
DILATION = math.radians(5)


def _typical(name: str) -> str:
    key = "-".join(name.lower().replace("_", " ").replace(",", " ").split())
    if key not in typical_soils():
        raise InputError(f"unknown soil {name!r}; {suggestion(key, typical_soils())}")
    return key


def _check_physical(density: float, modulus: float, prefix: str = "") -> None:
    if not DENSITIES[0] <= density <= DENSITIES[1]:
        raise InputError(
            f"a {prefix}density of {density:.4g} kg/m^3 is no soil's or rock's; "
            f"give one from {DENSITIES[0]:.0f} to {DENSITIES[1]:.0f} kg/m^3"
        )
    if not SPEEDS[0] <= (speed := math.sqrt(modulus / density)) <= SPEEDS[1]:
        raise InputError(
            f"a {prefix}modulus of {modulus / 1e6:.4g} MPa makes waves travel at {speed:.3g} m/s, outside "
            f"{SPEEDS[0]:.0f} to {SPEEDS[1]:.0f} m/s; check the number and its unit"
        )


class SoilLayer(Section):
    """One layer, whose stress is modulus * strain^exponent + viscosity * strain rate."""

    thickness: Length | None = None
    """Give this or `bottom`. The last layer's underside is the column's base."""
    top: Offset | None = None
    """The depth of the layer's top, which must be the bottom of the layer above."""
    bottom: Length | None = None
    """The depth of the layer's underside."""
    type: Annotated[str, AfterValidator(_typical)] | None = None
    """A typical soil or rock of UFC 3-340-02, such as "loose-dry-sand", for the density and the modulus."""
    density: Density | None = None
    """With the water that it holds above the water table."""
    modulus: Stress | None = None
    """E0, in compression without sideways strain: the density times the wave speed squared, if linear."""
    exponent: Annotated[Number, Field(ge=0.5, le=3)] = 1.0
    """1 is linear. Below 1 the soil softens as it is loaded, and above 1 it stiffens."""
    viscosity: Annotated[float, Quantity("viscosity", "non-negative")] = default("0 Pa*s")
    """Without any, a shock reaches the roof as a sharp spike."""
    lateral_coefficient: Annotated[Number, Field(gt=0, le=1)] | None = None
    """Horizontal over vertical stress. Default: 0.5, or 1 in saturated soil."""
    saturated: bool | None = None
    """True if these values are already the saturated soil's, so that the water table leaves them alone."""
    porosity: Annotated[Number, Field(ge=0.05, le=0.9)] = 0.35
    """Sets the density and the modulus below the water table."""
    saturated_density: Density | None = None
    """Below the water table, in place of the value from the porosity."""
    saturated_modulus: Stress | None = None
    """Below the water table, in place of the value for air-free water. Trapped air lowers it greatly."""
    friction_angle: Angle = default("30 deg")
    """Mohr-Coulomb's, for the soil block."""
    cohesion: Annotated[float, Quantity("pressure", "non-negative")] = default("10 kPa")
    """Mohr-Coulomb's, for the soil block."""
    dilation_angle: Angle | None = None
    """Mohr-Coulomb's, for the soil block. Default: 5 deg, or the friction angle if that is less."""

    @model_validator(mode="after")
    def _physical(self) -> Self:
        if self.thickness is None and self.bottom is None:
            raise InputError('the layer has no depth; add thickness = "10 m", for example, or bottom')
        if missing := [key for key in ("density", "modulus") if not (self.type or getattr(self, key))]:
            raise InputError(f'give {" and ".join(missing)}, or a type such as "loose-dry-sand"')
        if self.exponent != 1 and self.modulus is None:
            raise InputError("a typical soil's modulus is a linear one; give modulus with this exponent")
        if not 0 <= (self.dilation_angle or 0.0) <= self.friction_angle <= math.radians(60):
            raise InputError("friction_angle must be from 0 to 60 deg, and dilation_angle from 0 up to it")
        if self.friction_angle == 0 and self.cohesion == 0:
            raise InputError("a soil with no friction_angle needs some cohesion")
        dry = self.layer(0.0, 1.0, "soil")
        _check_physical(dry.density, dry.modulus)
        _check_physical(
            self.saturated_density or dry.density, self.saturated_modulus or dry.modulus, "saturated_"
        )
        return self

    def layer(self, top: float, bottom: float, name: str) -> GroundLayer:
        """The layer between two depths, as it is above the water table."""
        typical = typical_soils().get(self.type or "")
        density = self.density or (typical.density if typical else 0.0)
        state: SoilState = typical.state if typical else "dry"
        if self.saturated is not None and state != "rock":
            state = "saturated" if self.saturated else "dry"
        return GroundLayer(
            top,
            bottom,
            density,
            self.modulus or (density * typical.least_speed**2 if typical else 0.0),
            self.exponent,
            self.viscosity,
            self.lateral_coefficient or (1.0 if state == "saturated" else 0.5),
            state,
            self.friction_angle,
            self.cohesion,
            min(DILATION, self.friction_angle) if self.dilation_angle is None else self.dilation_angle,
            name,
        )


class SoilSection(Section):
    """Level layers of soil, listed from the surface down."""

    layers: Annotated[list[SoilLayer], Field(min_length=1)]
    """One `[[soil.layers]]` table for each layer."""
    water_table: Offset | None = None
    """Its depth. Below it the soil is saturated: stiff, linear, and with a lateral coefficient of 1."""
    tension: bool = True
    """True mirrors the law in tension. False lets the soil part from itself and from the slabs."""
    base: Literal["non-reflecting", "fixed"] = "non-reflecting"
    """Whether the last layer goes on for ever, or lies on rigid rock."""

    @model_validator(mode="after")
    def _no_gaps(self) -> Self:
        self.site()
        return self

    def site(self) -> Site:
        """The layers at their depths, split at the water table."""
        layers: list[GroundLayer] = []
        top, water = 0.0, math.inf if self.water_table is None else self.water_table
        for index, given in enumerate(self.layers):
            bottom = _bottom(given, top, f"layers.{index}")
            layer = given.layer(top, bottom, f"soil_{index + 1}")
            wet = flooded(layer, given.porosity, given.saturated_density, given.saturated_modulus)
            if wet is layer or water > bottom - SAME_DEPTH:
                layers.append(layer)
            else:
                dry = between([layer], top, water)
                layers += [*dry, replace(wet, top=water if dry else top)]
            top = bottom
        return Site(tuple(layers), self.tension, self.base == "fixed", water)

    def unused(self) -> list[Notice]:
        """A notice for each layer whose values below the water table never come into play."""
        names = {layer.name for layer in self.site().layers}
        return [
            Notice(
                "soil-value-unused",
                f"soil.layers.{index}.{key} is not used: it is for the part of a dry layer below "
                "soil.water_table",
            )
            for index, given in enumerate(self.layers)
            for key in ("saturated_density", "saturated_modulus")
            if getattr(given, key) and f"soil_{index + 1}_wet" not in names
        ]


def _bottom(layer: SoilLayer, top: float, key: str) -> float:
    if layer.top is not None and abs(layer.top - top) > SAME_DEPTH:
        fault = "leaves a gap under" if layer.top > top else "overlaps"
        above = f"the layer above, which ends at {top:.4g} m" if top else "the ground surface"
        raise InputError(
            f"{key}.top of {layer.top:.4g} m {fault} {above}; list the layers from the top, touching"
        )
    bottom = layer.bottom or top + (layer.thickness or 0.0)
    if layer.thickness and abs(bottom - top - layer.thickness) > SAME_DEPTH:
        raise InputError(f"{key} starts at {top:.4g} m, so its thickness and bottom disagree; give only one")
    if bottom - top < 2 * SAME_DEPTH:
        raise InputError(
            f"{key} runs from {top:.4g} m to {bottom:.4g} m; list layers from the top, each over 2 mm thick"
        )
    return bottom
