"""Materials by name, and their strengths under blast."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, TypeAlias

from blast2fe.arrays import Values
from blast2fe.errors import InputError, suggestion
from blast2fe.materials.laws import Steel
from blast2fe.resources import TABLES
from blast2fe.units import FOOT, POUND, PSI, parse_quantity

# UFC 3-340-02's design range, no increase at all, or one factor for every strength.
Increase: TypeAlias = Literal["far", "close-in", "far compression", "close-in compression", "none"] | float

# UFC 3-340-02 table 4-1.
CONCRETE_INCREASE = {
    "far": 1.19,
    "close-in": 1.25,
    "far compression": 1.12,
    "close-in compression": 1.16,
    "none": 1.0,
}
IN_COMPRESSION: dict[Increase, Increase] = {"far": "far compression", "close-in": "close-in compression"}
STRENGTH_RANGE = (10e6, 90e6)
STEEL_DENSITY = 7850.0
_LOOK_ALIKES = str.maketrans("АВС", "ABC")


@dataclass(frozen=True)
class ConcreteGrade:
    """A concrete's characteristic static properties, in SI."""

    name: str
    compressive_strength: float
    tensile_strength: float
    modulus: float
    density: float = 2500.0
    poisson: float = 0.2

    def increase(self, choice: Increase) -> float:
        return CONCRETE_INCREASE[choice] if isinstance(choice, str) else choice


@dataclass(frozen=True)
class SteelGrade:
    """A steel's least static properties, in SI, and its factors on strength (UFC 3-340-02).

    `average` is the real yield stress over the least one, and `ultimate` the dynamic increase of the tensile
    strength. The other four factors are the dynamic increase of the yield stress.
    """

    name: str
    yield_stress: float
    tensile_strength: float
    modulus: float
    elongation: float
    average: float
    far: float
    close_in: float
    ultimate: float
    far_compression: float
    close_in_compression: float
    density: float = STEEL_DENSITY
    poisson: float = 0.3

    def increase(self, choice: Increase) -> float:
        """The dynamic yield stress over the least static one.

        >>> round(bar_grade("Grade 60").increase("far"), 3)
        1.287
        """
        if not isinstance(choice, str):
            return choice
        factors = {
            "far": self.far,
            "close-in": self.close_in,
            "far compression": self.far_compression,
            "close-in compression": self.close_in_compression,
        }
        return 1.0 if choice == "none" else self.average * factors[choice]

    def material(self, choice: Increase) -> Steel:
        """A bilinear law that hardens to the tensile strength, and breaks at the elongation."""
        strength = self.yield_stress * self.increase(choice)
        top = self.tensile_strength * (self.ultimate if choice in ("far", "close-in") else 1.0)
        # Rate raises yield more than tensile strength; a little slope keeps implicit solvers going.
        slope = max((top - strength) / self.elongation, 1e-3 * self.modulus)
        return Steel(self.name, self.density, self.modulus, self.poisson, strength, slope, self.elongation)


def concrete_modulus(strength: Values, density: Values) -> Values:
    """Concrete's modulus, E = 33 w^1.5 √f'c in pounds and inches (UFC 3-340-02, equation 4-4).

    >>> round(concrete_modulus(4000 * PSI, 150 * POUND / FOOT**3) / PSI / 1e6, 2)
    3.83
    """
    return 33 * (density * FOOT**3 / POUND) ** 1.5 * (strength / PSI) ** 0.5 * PSI


def tensile_strength(strength: Values) -> Values:
    """The mean tensile strength, 0.3 fck^(2/3) in MPa (EN 1992-1-1, table 3.1).

    >>> round(tensile_strength(30e6) / 1e6, 1)
    2.9
    """
    return 0.3e6 * (strength / 1e6) ** (2 / 3)


def fracture_energy(strength: float) -> float:
    """Concrete's fracture energy, 73 fcm^0.18 in N/m, with fcm = fck + 8 MPa (fib Model Code 2010).

    >>> round(fracture_energy(30e6), 1)
    140.5
    """
    return float(73 * (strength / 1e6 + 8) ** 0.18)


def material_grade(name: str) -> ConcreteGrade | SteelGrade:
    """A concrete class, a concrete by its cylinder strength, or a structural steel.

    >>> material_grade("b25").compressive_strength, material_grade("S355").yield_stress
    (18500000.0, 355000000.0)
    """
    if re.match(r"\s*[-+.]?\d", name):
        return _concrete_of_strength(name)
    known: dict[str, ConcreteGrade | SteelGrade] = {**_concretes(), **_steels("steel")}
    # Drawings often shorten C30/37 to C30.
    known |= {key.partition("/")[0]: grade for key, grade in _concretes().items()}
    if _key(name) in known:
        return known[_key(name)]
    if _key(name) in _steels("reinforcement"):
        raise InputError(f"{name!r} is a grade of bar; give it as reinforcement.grade, and a concrete here")
    cure = _nearest(_key(name), known)
    raise InputError(f'unknown material {name!r}; {cure} (a strength such as "35 MPa" also serves)')


def bar_grade(name: str) -> SteelGrade:
    """A grade of bar, or a yield stress. The C of a weldable class such as A500C changes nothing."""
    known = _steels("reinforcement")
    if re.match(r"\s*[-+.]?\d", name):
        return _bars_of_strength(name, known["B500"])
    # In Cyrillic, В500 is the Russian cold-worked wire, which is only as ductile as B500A.
    key = "B500A" if re.match(r"\s*[Вв]\s*500", name) else re.sub(r"^(A\d00|A240)C$", r"\1", _key(name))
    if key not in known:
        cure = _nearest(key, known)
        raise InputError(f"unknown grade of reinforcement {name!r}; {cure}")
    return known[key]


def _nearest(key: str, known: Mapping[str, ConcreteGrade | SteelGrade]) -> str:
    """Suggest the grade with the same letters and the closest number, or else the closest spelling."""
    letters, number = _split(key)
    family = [other for other in known if number and _split(other)[0] == letters]
    if not family:
        return suggestion(key, dict.fromkeys(grade.name for grade in known.values()))
    return f"did you mean {known[min(family, key=lambda other: abs(_split(other)[1] - number))].name!r}?"


def _split(key: str) -> tuple[str, int]:
    match = re.match(r"([A-Z]+)([0-9]{1,4})", key)
    return (match[1], int(match[2])) if match else (key, 0)


def _bars_of_strength(text: str, like: SteelGrade) -> SteelGrade:
    stress = parse_quantity(text, "stress")
    if not 200e6 <= stress <= 800e6:
        raise InputError(f"{text!r} is outside the 200 to 800 MPa of reinforcement; check it")
    top = like.tensile_strength * stress / like.yield_stress
    return replace(like, name=f"{stress / 1e6!r} MPa", yield_stress=stress, tensile_strength=top, average=1.0)


def _concrete_of_strength(text: str) -> ConcreteGrade:
    strength = parse_quantity(text, "stress")
    if not STRENGTH_RANGE[0] <= strength <= STRENGTH_RANGE[1]:
        raise InputError(
            f"{text!r} is outside the 10 to 90 MPa of structural concrete; for a steel, name its grade"
        )
    density = 150 * POUND / FOOT**3
    tension, modulus = float(tensile_strength(strength)), float(concrete_modulus(strength, density))
    return ConcreteGrade(f"fc{strength / 1e6:.0f}", strength, tension, modulus, density)


def _key(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.upper().translate(_LOOK_ALIKES))


def _rows(table: str) -> list[tuple[str, list[float]]]:
    lines = (TABLES / "materials" / f"{table}.csv").read_text(encoding="utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return [(name, [float(value) for value in values]) for name, *values in rows]


@cache
def _concretes() -> dict[str, ConcreteGrade]:
    return {
        _key(name): ConcreteGrade(name, 1e6 * compression, 1e6 * tension, 1e9 * modulus)
        for name, (compression, tension, modulus) in _rows("concrete")
    }


@cache
def _steels(table: str) -> dict[str, SteelGrade]:
    return {
        _key(name): SteelGrade(name, 1e6 * least, 1e6 * top, 1e9 * modulus, *ratios)
        for name, (least, top, modulus, *ratios) in _rows(table)
    }
