"""Soil layers: their law in one-dimensional compression, saturation, and typical values."""

import csv
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, NamedTuple, get_args

from blast2fe.resources import TABLES
from blast2fe.units import INCH, PSI

WATER_DENSITY = 1000.0
WATER_MODULUS = 2.2e9
GRAIN_DENSITY = 2650.0  # quartz
GRAIN_MODULUS = 36e9
# Depths closer than this are one depth, so that mixed units leave no slivers.
SAME_DEPTH = 1e-3
# Nearer to one half, displacement-based bricks lock.
GREATEST_POISSON = 0.48

SoilState = Literal["dry", "saturated", "rock"]


@dataclass(frozen=True)
class GroundLayer:
    """Soil between two depths, with stress = modulus * strain^exponent + viscosity * strain rate."""

    top: float
    bottom: float
    density: float
    modulus: float
    exponent: float = 1.0
    viscosity: float = 0.0
    lateral_coefficient: float = 0.5
    state: SoilState = "dry"
    friction_angle: float = math.radians(30)
    cohesion: float = 10e3
    dilation_angle: float = 0.0
    name: str = "soil"

    @property
    def thickness(self) -> float:
        return self.bottom - self.top

    def strain(self, stress: float) -> float:
        strain: float = (stress / self.modulus) ** (1 / self.exponent)
        return strain

    def secant_modulus(self, stress: float) -> float:
        return stress / self.strain(stress)

    def speed(self, stress: float) -> float:
        """The speed of a front that raises the stress from zero to `stress`.

        >>> round(GroundLayer(0, 1, density=1900, modulus=38e6).speed(1e5), 1)
        141.4
        """
        return math.sqrt(self.secant_modulus(stress) / self.density)

    def impedance(self, stress: float) -> float:
        return self.density * self.speed(stress)

    @property
    def poisson(self) -> float:
        """The Poisson's ratio that gives the lateral coefficient, up to `GREATEST_POISSON`."""
        return min(self.lateral_coefficient / (1 + self.lateral_coefficient), GREATEST_POISSON)

    def youngs_modulus(self, stress: float) -> float:
        """Young's modulus of the solid that has the layer's secant modulus when it is confined."""
        poisson = self.poisson
        return self.secant_modulus(stress) * (1 + poisson) * (1 - 2 * poisson) / (1 - poisson)


@dataclass(frozen=True)
class Site:
    """Layers from the surface down, without gaps, and how the column treats them."""

    layers: tuple[GroundLayer, ...]
    tension: bool = True
    fixed_base: bool = False
    water_table: float = math.inf

    @property
    def depth(self) -> float:
        return self.layers[-1].bottom

    def at(self, depth: float) -> GroundLayer:
        """The layer just below a depth."""
        return next((layer for layer in self.layers if layer.bottom > depth), self.layers[-1])

    def between(self, top: float, bottom: float) -> list[GroundLayer]:
        return between(self.layers, top, bottom)

    def overburden(self, depth: float) -> float:
        """The mass of soil above a depth, per unit area."""
        return sum(layer.density * layer.thickness for layer in self.between(0.0, depth))

    def travel_time(self, depth: float, stress: float) -> float:
        return sum(layer.thickness / layer.speed(stress) for layer in self.between(0.0, depth))

    def echo_time(self, reflector: float, depth: float, stress: float) -> float:
        """The time for a front to go from the surface down to the depth `reflector`, and back to `depth`."""
        return 2 * self.travel_time(reflector, stress) - self.travel_time(depth, stress)


def between(layers: Sequence[GroundLayer], top: float, bottom: float) -> list[GroundLayer]:
    """The layers cut to a range of depth. A sliver at either end joins its neighbour."""
    cut = [replace(layer, top=max(layer.top, top), bottom=min(layer.bottom, bottom)) for layer in layers]
    kept = [layer for layer in cut if layer.thickness >= SAME_DEPTH]
    if kept:
        kept[0] = replace(kept[0], top=top)
        kept[-1] = replace(kept[-1], bottom=min(bottom, layers[-1].bottom))
    return kept


def saturated_modulus(porosity: float) -> float:
    """The modulus of grains in air-free water, whose compliances add by volume (Wood's mixture rule).

    >>> round(math.sqrt(saturated_modulus(0.35) / saturated_density(0.35)))
    1650
    """
    return 1 / (porosity / WATER_MODULUS + (1 - porosity) / GRAIN_MODULUS)


def saturated_density(porosity: float) -> float:
    return porosity * WATER_DENSITY + (1 - porosity) * GRAIN_DENSITY


def flooded(
    layer: GroundLayer, porosity: float, density: float | None = None, modulus: float | None = None
) -> GroundLayer:
    """The layer below the water table: the pore water carries the blast, linearly and in all directions."""
    if layer.state != "dry":
        return layer
    return replace(
        layer,
        density=density or max(layer.density, saturated_density(porosity)),
        modulus=modulus or max(layer.modulus if layer.exponent == 1 else 0.0, saturated_modulus(porosity)),
        exponent=1.0,
        lateral_coefficient=1.0,
        state="saturated",
        name=f"{layer.name}_wet",
    )


class TypicalSoil(NamedTuple):
    """A soil's density, and the range of its wave speed."""

    density: float
    least_speed: float
    greatest_speed: float
    state: SoilState


@cache
def typical_soils() -> dict[str, TypicalSoil]:
    """The typical soils and rocks by name, in SI (UFC 3-340-02, tables 2-10 and 2-11).

    >>> sand = typical_soils()["loose-dry-sand"]
    >>> round(sand.density), round(sand.least_speed)
    (1518, 183)
    """
    states: dict[str, SoilState] = {state: state for state in get_args(SoilState)}
    lines = (TABLES / "soil" / "typical.csv").read_text(encoding="utf-8").splitlines()
    return {
        row["name"]: TypicalSoil(
            float(row["density"]) * PSI / INCH**2,
            float(row["least_speed"]) * INCH,
            float(row["greatest_speed"]) * INCH,
            states[row["state"]],
        )
        for row in csv.DictReader(line for line in lines if not line.startswith("#"))
    }
