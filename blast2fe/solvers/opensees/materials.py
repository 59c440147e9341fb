"""Materials as OpenSees commands. None has a density: the mass stands at the nodes."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, overload

import numpy as np

from blast2fe.arrays import Floats, Values
from blast2fe.errors import UnsupportedError
from blast2fe.model import Concrete, Material, Rigid, Soil, Steel
from blast2fe.notices import Notice
from blast2fe.solvers.opensees.language import Statement
from blast2fe.units import UnitSystem

# A rigid part is this many times as stiff as the stiffest material of the model.
RIGID_FACTOR = 100.0
# Crushed concrete keeps this share of its strength, from this strain on.
RESIDUAL_STRENGTH = 0.2
CRUSHED_STRAIN = 0.02
LEAST_DILATION = math.radians(5)


@dataclass
class Library:
    """The materials and sections defined so far, all under one run of tags."""

    units: UnitSystem
    stiffest: float
    statements: list[Statement] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    last_tag: int = 0

    def new_tag(self) -> int:
        self.last_tag += 1
        return self.last_tag

    def define(self, command: str, kind: str, *arguments: Any) -> int:
        self.statements.append((command, kind, self.new_tag(), *arguments))
        return self.last_tag

    def take(self) -> list[Statement]:
        """The statements since the last call."""
        statements, self.statements = self.statements, []
        return statements

    @overload
    def stress(self, value: float) -> float: ...
    @overload
    def stress(self, value: Floats) -> Floats: ...
    def stress(self, value: Values) -> Values:
        return self.units.from_si(value, "stress")

    def deformable(self, material: Material) -> Material:
        if not isinstance(material, Rigid):
            return material
        self.warnings.append(
            Notice(
                "rigid-part-elastic",
                f"In OpenSees rigid {material.name} is elastic, {RIGID_FACTOR:g} times as stiff as the "
                "stiffest material.",
            )
        )
        return replace(material, modulus=RIGID_FACTOR * self.stiffest)


def yields(material: Material) -> bool:
    return isinstance(material, Concrete | Steel | Soil)


def continuum(library: Library, material: Material, element_size: float) -> int:
    """A three-dimensional material's tag."""
    if isinstance(material, Concrete):
        return _damaged_concrete(library, material, element_size)
    modulus = library.stress(material.modulus)
    bulk, shear = modulus / (3 * (1 - 2 * material.poisson)), library.stress(material.shear_modulus)
    if isinstance(material, Steel):
        if material.failure_strain is not None:
            library.warnings.append(
                Notice(
                    "material-law-simplified",
                    f"In OpenSees shells and solids of {material.name} yield but never break.",
                )
            )
        strength = library.stress(material.yield_stress)
        hardening = library.stress(material.tangent_modulus) / (
            1 - material.tangent_modulus / material.modulus
        )
        return library.define("nDMaterial", "J2Plasticity", bulk, shear, strength, strength, 0.0, hardening)
    if isinstance(material, Soil):
        return _cone(library, material, bulk, shear)
    return library.define("nDMaterial", "ElasticIsotropic", modulus, float(material.poisson))


def uniaxial(library: Library, material: Material, element_size: float) -> int:
    """A fibre's or a bar's material tag."""
    modulus = library.stress(material.modulus)
    if isinstance(material, Soil):
        raise UnsupportedError(f"OpenSees cannot make a beam of the soil {material.name}; use solids")
    if isinstance(material, Concrete):
        return concrete_fibre(library, material, element_size)
    if not isinstance(material, Steel):
        return library.define("uniaxialMaterial", "Elastic", modulus)
    hardening = material.tangent_modulus / material.modulus
    tag = library.define(
        "uniaxialMaterial", "Steel01", library.stress(material.yield_stress), modulus, hardening
    )
    if material.failure_strain is None:
        return tag
    limit = material.yield_stress / material.modulus + material.failure_strain / (1 - hardening)
    return library.define("uniaxialMaterial", "MinMax", tag, "-min", -limit, "-max", limit)


def concrete_fibre(library: Library, concrete: Concrete, element_size: float, stiffness: float = 1.0) -> int:
    """Uniaxial concrete. `stiffness` scales its modulus, and keeps its strength and its cracking strain."""
    strength, cracking = library.stress(concrete.compressive_strength), concrete.tensile_strength
    peak = -strength, -2 * concrete.compressive_strength / (stiffness * concrete.modulus)
    crushed = -RESIDUAL_STRENGTH * strength, -CRUSHED_STRAIN
    softening = cracking / (open_crack_strain(concrete, element_size) - cracking / concrete.modulus)
    tension = library.stress(stiffness * cracking), library.stress(stiffness * softening)
    return library.define("uniaxialMaterial", "Concrete02", *peak, *crushed, 0.1, *tension)


def cone_slope(angle: float) -> float:
    """rho in |s| + rho I1 = sqrt(2/3) sigmaY, through Mohr-Coulomb's corners of triaxial compression.

    >>> round(cone_slope(math.radians(30)), 4)
    0.3266
    """
    return 2 * math.sqrt(2 / 3) * math.sin(angle) / (3 - math.sin(angle))


def open_crack_strain(concrete: Concrete, element_size: float) -> float:
    """Where linear softening ends, so that one element's crack takes up the fracture energy."""
    cracking = concrete.tensile_strength / concrete.modulus
    return max(2 * concrete.fracture_energy / (concrete.tensile_strength * element_size), 2 * cracking)


def _cone(library: Library, soil: Soil, bulk: float, shear: float) -> int:
    library.warnings.append(
        Notice(
            "material-law-simplified",
            "OpenSees has no Mohr-Coulomb soil. Its Drucker-Prager cone has the same strength in triaxial "
            "compression and more in extension and plane strain, and has no working tension cut-off.",
        )
    )
    dilation = max(soil.dilation_angle, min(LEAST_DILATION, soil.friction_angle))
    if dilation > soil.dilation_angle:
        library.warnings.append(
            Notice(
                "material-law-simplified",
                f"In OpenSees {soil.name} dilates at {math.degrees(dilation):.3g} degrees, without which "
                "soil in tension does not converge.",
            )
        )
    sine, cosine = math.sin(soil.friction_angle), math.cos(soil.friction_angle)
    strength = library.stress(6 * soil.cohesion * cosine / (3 - sine))
    slopes, no_hardening = (cone_slope(soil.friction_angle), cone_slope(dilation)), (0.0,) * 6
    return library.define("nDMaterial", "DruckerPrager", bulk, shear, strength, *slopes, *no_hardening, 0.0)


def _damaged_concrete(library: Library, concrete: Concrete, element_size: float) -> int:
    library.warnings.append(
        Notice(
            "concrete-step-dependent",
            "In OpenSees solid concrete extrapolates its damage from step to step (IMPL-EX) and never "
            "erodes. Its deflection depends on the step: halve the step until it settles, or use shells.",
        )
    )
    if concrete.debris:
        library.warnings.append(
            Notice(
                "debris-simplified", "OpenSees has no discrete elements: failed concrete stays where it is."
            )
        )
    modulus, cracking, strength = concrete.modulus, concrete.tensile_strength, concrete.compressive_strength
    opened = open_crack_strain(concrete, element_size)
    pulled = np.array([0.0, cracking / modulus, opened, 1.0])
    tension = cracking * np.array([0.0, 1.0, 1e-3, 1e-3])
    # Cracks close along the secant; crushing leaves plastic strain, and damage only past the peak.
    cracked = np.r_[0.0, 0.0, 1 - tension[2:] / (modulus * pulled[2:])]
    peak = 2 * strength / modulus
    pushed = np.r_[peak * np.array([0.0, 0.2, 0.55, 1.0]), CRUSHED_STRAIN, 1.0]
    compression = strength * np.array([0.0, 0.4, 0.8, 1.0, RESIDUAL_STRENGTH, RESIDUAL_STRENGTH])
    crushed = np.where(pushed > peak, 1 - RESIDUAL_STRENGTH, 0.0)
    laws: dict[str, Floats] = {
        "-Te": pulled,
        "-Ts": library.stress(tension),
        "-Td": cracked,
        "-Ce": pushed,
        "-Cs": library.stress(compression),
        "-Cd": crushed,
    }
    tables = [item for flag, values in laws.items() for item in (flag, *values.tolist())]
    elastic = library.stress(modulus), float(concrete.poisson)
    return library.define("nDMaterial", "ASDConcrete3D", *elastic, *tables, "-implex")
