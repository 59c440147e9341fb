"""The LS-DYNA law that stands for each material, and the values that only that law needs."""

from dataclasses import dataclass, field
from typing import Any

from blast2fe.errors import UnsupportedError
from blast2fe.model import Concrete, Material, Rigid, Soil, Steel
from blast2fe.notices import Notice
from blast2fe.solvers.lsdyna.keywords import DeckState

# UNITS on *MAT_CSCM_CONCRETE. It has no flag for cm-g-us.
CSCM_UNITS = {"mm-kg-ms": 0, "mm-g-ms": 1, "mm-t-s": 2, "in-lbf-s": 3, "m-kg-s": 4}
CSCM_STRENGTHS = (20e6, 58e6)
CSCM_AGGREGATES = (0.008, 0.032)
# Solid concrete is deleted at this principal strain, long after it has stopped carrying tension.
EROSION_STRAIN = 0.1
# The area under *MAT_CONCRETE_EC2's softening, over FT x ECUTEN: it falls to 0.33 FT at 0.22 ECUTEN.
EC2_SOFTENING = 0.22 * (1 + 0.33) / 2 + (1 - 0.22) * 0.33 / 2


@dataclass(frozen=True)
class MaterialCard:
    """One *MAT keyword. `kind` names its branch of templates/lsdyna/materials.j2."""

    id: int
    kind: str
    material: Material
    extra: dict[str, Any] = field(default_factory=dict)


def law(deck: DeckState, kind: str, material: Material, **extra: Any) -> MaterialCard:
    return MaterialCard(deck.new_id("material"), kind, material, extra)


def solid_law(deck: DeckState, material: Material) -> MaterialCard:
    if isinstance(material, Soil):
        return law(deck, "mohr_coulomb", material)
    if not isinstance(material, Concrete):
        return _plain_law(deck, material)
    erosion = EROSION_STRAIN if material.erodes or material.debris else None
    units = deck.options.units.name
    if material.solid_law == "cscm" and units in CSCM_UNITS:
        _add_cscm_notices(deck, material)
        return law(deck, "cscm", material, units=CSCM_UNITS[units], erosion=erosion)
    if material.solid_law == "cscm":
        deck.warn(
            Notice(
                "material-law-simplified",
                f"*MAT_CSCM_CONCRETE has no flag for {units}, so {material.name} is *MAT_WINFRITH_CONCRETE; "
                "choose other units to keep CSCM.",
            )
        )
    return law(deck, "winfrith", material, crack_width=_crack_width(material), erosion=erosion)


def thin_law(deck: DeckState, part: str, material: Material, size: float, shell: bool) -> MaterialCard:
    """The law of a shell's plies or a beam's fibres."""
    if isinstance(material, Soil):
        raise UnsupportedError(f"{part}: LS-DYNA's Mohr-Coulomb soil is for solids only; mesh it as solids")
    if not isinstance(material, Concrete):
        return _plain_law(deck, material)
    if material.debris:
        deck.warn(
            Notice(
                "debris-mass-lost",
                f"{part}: only solid concrete turns into debris; use solid elements to keep its mass.",
            )
        )
    # The crack band (Bazant and Oh): one element dissipates the fracture energy, whatever its size.
    opening = material.fracture_energy / (EC2_SOFTENING * material.tensile_strength)
    # LS-DYNA scales this strain to each shell's own size; a beam keeps its part's mean.
    return law(deck, "ec2_concrete", material, open_strain=opening / size, length=size if shell else 0.0)


def bar_law(deck: DeckState, steel: Steel, direction: int, host: Material) -> MaterialCard:
    """Bars along one direction of a ply, or a fibre, with their hardening as a factor on yield."""
    hardening = steel.modulus * steel.tangent_modulus / (steel.modulus - steel.tangent_modulus)
    last = steel.failure_strain or 1.0
    strains, factors = [0.0, last], [1.0, 1 + hardening * last / steel.yield_stress]
    if steel.failure_strain:
        strains, factors = [*strains, 1.1 * last, 2 * last], [*factors, 0.0, 0.0]
    curve = deck.curve(f"{steel.name}_hardening", strains, factors)
    # The card needs a concrete, though the bars leave it no share of the ply.
    fc = host.compressive_strength if isinstance(host, Concrete) else host.modulus / 1000
    ft = host.tensile_strength if isinstance(host, Concrete) else fc / 10
    return law(deck, "ec2_bars", steel, direction=direction, curve=curve, host=host, fc=fc, ft=ft)


def _plain_law(deck: DeckState, material: Material) -> MaterialCard:
    kind = "rigid" if isinstance(material, Rigid) else "steel" if isinstance(material, Steel) else "elastic"
    return law(deck, kind, material)


def _crack_width(concrete: Concrete) -> float:
    """The opening at which linear softening has spent the fracture energy."""
    return 2 * concrete.fracture_energy / concrete.tensile_strength


def _add_cscm_notices(deck: DeckState, concrete: Concrete) -> None:
    deck.warn(
        Notice(
            "material-law-simplified",
            "*MAT_CSCM_CONCRETE derives the modulus, tensile strength and fracture energy of "
            f"{concrete.name} from its compressive strength and aggregate size; Winfrith takes them as "
            "given.",
        )
    )
    fitted = (
        CSCM_STRENGTHS[0] <= concrete.compressive_strength <= CSCM_STRENGTHS[1]
        and CSCM_AGGREGATES[0] <= concrete.aggregate_size <= CSCM_AGGREGATES[1]
    )
    if not fitted:
        deck.warn(
            Notice(
                "concrete-law-extrapolated",
                f"{concrete.name} is outside the fit of *MAT_CSCM_CONCRETE (20 to 58 MPa, aggregate 8 to 32 "
                "mm); Winfrith has no such limit.",
            )
        )
