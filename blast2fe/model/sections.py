"""What each part's elements are made of."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

from blast2fe.materials.laws import Material, Steel

Vector: TypeAlias = tuple[float, float, float]


@dataclass(frozen=True)
class RebarLayer:
    """Parallel bars smeared into a shell."""

    steel: Steel
    bar_area: float
    spacing: float
    offset: float  # of the bars' centres from the mid-surface, along the element's normal
    direction: Literal[1, 2]  # 1 runs along the element's first edge, and 2 across it


@dataclass(frozen=True)
class Shell:
    """The section of a part of shells, whose nodes lie on its mid-surface.

    Parameters
    ----------
    material : Elastic or Steel
        What it is made of.
    thickness : float
        In m.
    rebar : tuple of RebarLayer
        Layers of bars, in the models that case files make. Such a part is all quadrilaterals.

    Examples
    --------
    >>> from blast2fe import Elastic, Shell
    >>> wall = Shell(Elastic("concrete", density=2400, modulus=30e9, poisson=0.2), thickness=0.2)
    """

    material: Material
    thickness: float
    rebar: tuple[RebarLayer, ...] = ()


@dataclass(frozen=True)
class Solid:
    """The section of a part of hexahedra.

    Parameters
    ----------
    material : Elastic or Steel
        What it is made of.

    Examples
    --------
    >>> from blast2fe import Elastic, Solid
    >>> block = Solid(Elastic("concrete", density=2400, modulus=30e9, poisson=0.2))
    """

    material: Material


@dataclass(frozen=True)
class Beam:
    """An elastic Timoshenko beam. `iy` is the second moment about the local y axis."""

    material: Material
    area: float
    iy: float
    iz: float
    torsion_constant: float
    y_axis: Vector
    shear_factor: float = 5 / 6


@dataclass(frozen=True)
class Bar:
    """One longitudinal bar, placed from the section's centre."""

    steel: Steel
    area: float
    y: float
    z: float


@dataclass(frozen=True)
class FibreBeam:
    """A beam of a solid rectangle, `width` along local y and `depth` along local z, with its bars."""

    material: Material
    width: float
    depth: float
    y_axis: Vector
    bars: tuple[Bar, ...] = ()


@dataclass(frozen=True)
class EmbeddedBar:
    """Round bars with nodes of their own, coupled into the solid parts named in `hosts`."""

    material: Steel
    diameter: float
    hosts: tuple[str, ...]

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


Section: TypeAlias = Shell | Solid | Beam | FibreBeam | EmbeddedBar
