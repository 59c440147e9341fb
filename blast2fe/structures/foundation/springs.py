"""A foundation's six springs and dashpots, with their working."""

from dataclasses import dataclass, field

import numpy as np

from blast2fe.arrays import Floats, Values
from blast2fe.case.sections.foundation import FoundationSection, FoundationSoil, PilesSection, RaftSection
from blast2fe.errors import InputError
from blast2fe.findings import Step
from blast2fe.ground.foundation import (
    DIRECTIONS,
    HalfSpace,
    Pile,
    Raft,
    enclosing_block_stiffness,
    energy_stiffness,
    group_stiffness,
    piled_raft,
    raft_dashpots,
    raft_inertia,
    raft_stiffness,
    winkler_stiffness,
)
from blast2fe.notices import Notice
from blast2fe.structures.foundation.layout import pile_positions

GAZETAS = "Gazetas (1991), in NIST GCR 12-917-21 table 2-2"
PAIS_KAUSEL = "Pais and Kausel (1988), in NIST GCR 12-917-21 table 2-3"
# Beyond these the raft's formulas were not fitted: length over width, and embedment over half-width.
LONGEST_RAFT, DEEPEST_RAFT = 10.0, 2.0
# Ground whose shear waves are this many times as fast as the soil's above it acts as rock.
ROCK_CONTRAST = 2.0


@dataclass
class Foundation:
    """Six springs, dashpots and inertias: along x, y and z, and then about them.

    An infinite stiffness is a fixed direction.
    """

    stiffness: Floats = field(default_factory=lambda: np.full(6, np.inf))
    damping: Floats = field(default_factory=lambda: np.zeros(6))
    inertia: Floats = field(default_factory=lambda: np.zeros(6))  # the raft's
    steps: list[Step] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    # The raft that radiates waves, until `tune` has found its dashpots.
    radiator: tuple[Raft, HalfSpace] | None = None

    def tune(self, section: FoundationSection, frequencies: Values) -> None:
        """Find the dashpots, now that the structure's frequency in each direction is known."""
        sources = {}
        if self.radiator:
            self.damping = raft_dashpots(*self.radiator, section.frequency or frequencies)
            sources = dict.fromkeys(range(6), PAIS_KAUSEL)
            self.radiator = None
        for index, value in (section.dashpots.given() if section.dashpots else {}).items():
            self.damping[index], sources[index] = value, "given"
        self.steps += _six("dashpot", "c", self.damping, "damping", sources)


def build_foundation(section: FoundationSection, length: float, width: float) -> Foundation:
    """The springs under a structure of this plan. Call `tune` on the result for the dashpots."""
    found, source = Foundation(), ""
    if section.soil:
        soil = _half_space(section.soil)
        found.steps.append(Step("soil_shear_modulus", soil.shear_modulus, "stress", "ρ Vs²", "G"))
        raft = _raft(section.raft, length, width, found) if section.raft else None
        bears = raft and section.raft and section.raft.bears
        if raft and bears:
            found.stiffness, source = raft_stiffness(raft, soil), GAZETAS
            found.radiator = (raft, soil) if section.radiation else None
        if section.piles:
            source = _add_piles(section.piles, raft, soil, found)
        tip = section.piles.tip_soil if section.piles else None
        if found.radiator and tip and tip.shear_wave_speed > ROCK_CONTRAST * soil.shear_wave_speed:
            text = "The stiff ground at the piles' tips sends waves back, so the raft's dashpots are too big."
            found.warnings.append(Notice("radiation-over-rock", text))
        if not bears and section.radiation and not section.dashpots:
            found.warnings.append(
                Notice(
                    "piles-undamped",
                    "Piles get no radiation dashpots; give [foundation.dashpots] to add some.",
                )
            )
    sources = dict.fromkeys(range(6), source) if source else {}
    for index, value in (section.springs.given() if section.springs else {}).items():
        found.stiffness[index], sources[index] = value, "given"
    found.steps += _six("spring", "k", found.stiffness, "stiffness", sources)
    return found


def _half_space(soil: FoundationSoil) -> HalfSpace:
    return HalfSpace(soil.shear_wave_speed, soil.density, soil.poisson)


def _raft(section: RaftSection, length: float, width: float, found: Foundation) -> Raft:
    contact = section.embedment if section.side_contact is None else section.side_contact
    raft = Raft(section.length or length, section.width or width, section.embedment, contact)
    long, short = raft.halves
    if long > LONGEST_RAFT * short or raft.embedment > DEEPEST_RAFT * short:
        found.warnings.append(
            Notice(
                "raft-beyond-formulas",
                "The raft is over ten times as long as it is wide, or deeper than it is wide: its stiffness "
                "formulas are extrapolated.",
            )
        )
    if raft.length < 0.9 * length or raft.width < 0.9 * width:
        found.warnings.append(
            Notice(
                "raft-smaller-than-structure",
                f"The {raft.length:.4g} m by {raft.width:.4g} m raft is smaller than the {length:.4g} m by "
                f"{width:.4g} m structure on it; check that its length is along x and its width along y.",
            )
        )
    found.inertia = raft_inertia(raft, section.thickness, section.density)
    found.steps.append(Step("raft_mass", float(found.inertia[0]), "mass", "plan × thickness × density"))
    return raft


def _add_piles(section: PilesSection, raft: Raft | None, soil: HalfSpace, found: Foundation) -> str:
    """Add the piles to `found`, with its raft if that bears. Returns the source of the new stiffness."""
    positions, warnings = pile_positions(section, raft)
    tip_soil = _half_space(section.tip_soil) if section.tip_soil else None
    pile = Pile(section.diameter, section.length, section.modulus, section.free_length, tip_soil)
    single, source = winkler_stiffness(pile, soil), "exact, on a Winkler bed"
    if section.method == "energy":
        if section.free_length:
            raise InputError('foundation.piles.free_length: only method = "winkler" allows for it in sway')
        exact, single, source = single, energy_stiffness(pile, soil), "Chowdhury and Dasgupta"
        found.steps.append(Step("pile_axial_excess", single.axial / exact.axial, source="over the exact kz"))
        if single.axial > 1.1 * exact.axial:
            warnings.append(
                Notice(
                    "pile-energy-formula",
                    'The energy formula makes piles this long too stiff axially; "winkler" is exact.',
                )
            )
    group = group_stiffness(positions, pile, single, soil, section.interaction)
    found.warnings += warnings
    if section.method == "winkler" and section.interaction and not tip_soil and len(positions) > 1:
        found.warnings += _stiffer_than_block(group[2], enclosing_block_stiffness(positions, pile, soil))
    found.steps += [
        Step("piles", len(positions), symbol="n"),
        Step("pile_axial_stiffness", single.axial, "stiffness", source, "kz"),
        Step("pile_lateral_stiffness", single.lateral, "stiffness", source, "kx"),
        Step("pile_rocking_stiffness", single.rocking, "rotational_stiffness", source, "kθ"),
        Step("group_efficiency", group[2] / (len(positions) * single.axial), source="kp / (n kz)"),
    ]
    how = "rigid cap; Randolph and Wroth, Dobry and Gazetas" if section.interaction else "rigid cap"
    if np.isinf(found.stiffness).all():
        found.stiffness = group
        return how
    found.steps += _six("raft", "kr", found.stiffness, "stiffness", dict.fromkeys(range(6), GAZETAS))
    found.steps += _six("group", "kp", group, "stiffness", dict.fromkeys(range(6), how))
    found.stiffness = piled_raft(group, found.stiffness, section.raft_interaction)
    return "piled raft (Poulos), never below the raft's"


def _stiffer_than_block(vertical: float, block: float) -> list[Notice]:
    """A notice if a group is stiffer than its enclosing block, by more than the formulas' own scatter."""
    if vertical <= 1.1 * block:
        return []
    text = (
        f"The pile group comes out {vertical / block:.2g} times as stiff vertically as a rigid block of its "
        f"size, which has {block:.3g} N/m."
    )
    return [Notice("pile-group-too-stiff", text)]


def _six(name: str, symbol: str, values: Floats, kind: str, sources: dict[int, str]) -> list[Step]:
    """A line of working for each direction that has a source."""
    kinds = 3 * [kind] + 3 * [f"rotational_{kind}"]
    return [
        Step(f"{name}_{DIRECTIONS[i]}", float(values[i]), kinds[i], source, f"{symbol},{DIRECTIONS[i]}")
        for i, source in sorted(sources.items())
    ]
