"""The nearest that CalculiX can run to each material."""

from dataclasses import replace

from blast2fe.model import Concrete, Material, Model, Rigid, Soil, Steel
from blast2fe.notices import Notice

# Of the modulus. A flat yield curve would make a mechanism's equations singular.
LEAST_HARDENING = 1e-4


def hardening(yield_stress: float, tangent: float, modulus: float) -> tuple[tuple[float, float], ...]:
    """Rows of stress and plastic strain for a bilinear material.

    >>> hardening(400.0, 1000.0, 2000.0)
    ((400.0, 0.0), (2400.0, 1.0))
    """
    slope = max(tangent * modulus / (modulus - tangent), LEAST_HARDENING * modulus)
    return (yield_stress, 0.0), (yield_stress + slope, 1.0)


def deformable(
    material: Material, part: str, model: Model, warnings: list[Notice]
) -> tuple[Material, tuple[tuple[float, float], ...]]:
    """The elastic constants and the yield curve to write, with a notice for what they leave out."""
    match material:
        case Steel():
            if material.failure_strain is not None:
                warnings.append(
                    Notice(
                        "material-law-simplified", f"In CalculiX the steel of {part} yields but never breaks."
                    )
                )
            return material, hardening(material.yield_stress, material.tangent_modulus, material.modulus)
        case Concrete():
            warnings.append(
                Notice(
                    "material-stays-elastic",
                    f"CalculiX has no concrete model: {part} stays elastic, so it understates the deflection "
                    "once the concrete cracks. Use shells, or another solver, beyond that.",
                )
            )
        case Soil():
            warnings.append(
                Notice(
                    "material-law-simplified",
                    f"CalculiX 2.20 has no Mohr-Coulomb model: the soil of {part} stays elastic.",
                )
            )
        case Rigid():
            others = [other.modulus for other in model.materials if not isinstance(other, Rigid)]
            stiff = replace(material, modulus=max(material.modulus, 100 * max(others, default=0.0)))
            warnings.append(
                Notice(
                    "rigid-part-elastic",
                    f"In CalculiX the rigid {part} is elastic, with E = {stiff.modulus / 1e9:g} GPa.",
                )
            )
            return stiff, ()
    return material, ()
