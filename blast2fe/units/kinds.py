"""The kinds of quantity: their dimensions, and the units they are shown in."""

import math
from typing import NamedTuple, overload

from blast2fe.arrays import Floats, Values

GRAVITY = 9.80665
FOOT = 0.3048
INCH = 0.0254
POUND = 0.45359237
POUND_FORCE = POUND * GRAVITY
PSI = POUND_FORCE / INCH**2
KGF_CM2 = GRAVITY * 1e4

_KIP = 1e3 * POUND_FORCE
ROOT_POUND = POUND ** (1 / 3)


class Kind(NamedTuple):
    """A kind of quantity. `unit` is its SI unit; `si` and `us` are a display unit and its size."""

    unit: str
    exponents: tuple[float, float, float]  # length, mass, time
    si: tuple[str, float]
    us: tuple[str, float]


def _kind(
    unit: str,
    exponents: tuple[float, float, float],
    us: tuple[str, float] | None = None,
    si: tuple[str, float] | None = None,
) -> Kind:
    si = si or (unit, 1.0)
    return Kind(unit, exponents, si, us or si)


KINDS = {
    "ratio": _kind("", (0, 0, 0)),
    "angle": _kind("rad", (0, 0, 0), si=("deg", math.pi / 180)),
    "length": _kind("m", (1, 0, 0), ("ft", FOOT)),
    "displacement": _kind("m", (1, 0, 0), ("in", INCH), ("mm", 1e-3)),
    "area": _kind("m^2", (2, 0, 0), ("ft^2", FOOT**2)),
    "volume": _kind("m^3", (3, 0, 0), ("ft^3", FOOT**3)),
    "second_moment": _kind("m^4", (4, 0, 0), ("in^4", INCH**4)),
    "mass": _kind("kg", (0, 1, 0), ("lb", POUND)),
    "mass_per_length": _kind("kg/m", (-1, 1, 0), ("lb/ft", POUND / FOOT)),
    "mass_per_area": _kind("kg/m^2", (-2, 1, 0), ("lb/ft^2", POUND / FOOT**2)),
    "density": _kind("kg/m^3", (-3, 1, 0), ("lb/ft^3", POUND / FOOT**3)),
    "inertia": _kind("kg*m^2", (2, 1, 0), ("lb*ft^2", POUND * FOOT**2)),
    "time": _kind("s", (0, 0, 1), si=("ms", 1e-3)),
    "period": _kind("s", (0, 0, 1)),
    "frequency": _kind("Hz", (0, 0, -1)),
    "speed": _kind("m/s", (1, 0, -1), ("ft/s", FOOT)),
    "acceleration": _kind("m/s^2", (1, 0, -2), ("ft/s^2", FOOT)),
    "pressure": _kind("Pa", (-1, 1, -2), ("psi", PSI), ("kPa", 1e3)),
    "stress": _kind("Pa", (-1, 1, -2), ("ksi", 1e3 * PSI), ("MPa", 1e6)),
    "pressure_per_length": _kind("Pa/m", (-2, 1, -2), ("psi/in", PSI / INCH), ("kPa/mm", 1e6)),
    "impulse": _kind("Pa*s", (-1, 1, -1), ("psi*ms", 1e-3 * PSI), ("kPa*ms", 1.0)),
    "viscosity": _kind("Pa*s", (-1, 1, -1), ("psi*s", PSI)),
    "force": _kind("N", (1, 1, -2), ("kip", _KIP), ("kN", 1e3)),
    "momentum": _kind("N*s", (1, 1, -1), ("kip*s", _KIP), ("kN*s", 1e3)),
    "moment": _kind("N*m", (2, 1, -2), ("kip*ft", _KIP * FOOT), ("kN*m", 1e3)),
    "moment_per_length": _kind("N*m/m", (1, 1, -2), ("kip*ft/ft", _KIP), ("kN*m/m", 1e3)),
    "force_per_length": _kind("N/m", (0, 1, -2), ("kip/ft", _KIP / FOOT), ("kN/m", 1e3)),
    "energy": _kind("J", (2, 1, -2), ("kip*ft", _KIP * FOOT), ("kJ", 1e3)),
    "stiffness": _kind("N/m", (0, 1, -2), ("kip/in", _KIP / INCH), ("MN/m", 1e6)),
    "rotational_stiffness": _kind("N*m/rad", (2, 1, -2), ("kip*ft/rad", _KIP * FOOT), ("MN*m/rad", 1e6)),
    "damping": _kind("N*s/m", (0, 1, -1), ("kip*s/in", _KIP / INCH), ("MN*s/m", 1e6)),
    "rotational_damping": _kind("N*m*s/rad", (2, 1, -1), ("kip*ft*s/rad", _KIP * FOOT), ("MN*m*s/rad", 1e6)),
    "scaled_distance": _kind("m/kg^(1/3)", (1, -1 / 3, 0), ("ft/lb^(1/3)", FOOT / ROOT_POUND)),
}


@overload
def display(value: float, kind: str, system: str = "si") -> tuple[float, str]: ...
@overload
def display(value: Floats, kind: str, system: str = "si") -> tuple[Floats, str]: ...
def display(value: Values, kind: str, system: str = "si") -> tuple[Values, str]:
    """An SI value in the unit that engineers read it in, for `system` "si" or "us".

    >>> display(30e3, "pressure")
    (30.0, 'kPa')
    """
    unit, size = KINDS[kind].us if system == "us" else KINDS[kind].si
    return value / size, unit
