"""The tower on its foundation, and its modes."""

from dataclasses import dataclass

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.sections.foundation import FoundationSection
from blast2fe.case.sections.tower import TowerSection
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.notices import Notice
from blast2fe.response.stick import (
    MOTIONS,
    Chain,
    Mode,
    Stick,
    at_floors,
    chain,
    lowest_modes,
    stability_coefficient,
)
from blast2fe.structures.foundation import Foundation, build_foundation
from blast2fe.structures.foundation.contact import contact_notices
from blast2fe.structures.tower.storeys import read_stick

LONGEST_PERIOD = 60.0
# The stability coefficient up to which building codes let the P-delta effect be ignored.
LARGEST_STABILITY = 0.1


@dataclass(frozen=True, eq=False)
class Tower:
    """A case's stick on its foundation, loaded along `direction`."""

    section: TowerSection
    stick: Stick
    foundation: Foundation
    chains: dict[str, Chain]
    direction: str
    warnings: list[Notice]
    base: FoundationSection | None = None

    @property
    def sway(self) -> Chain:
        """The motion along the load."""
        return self.chains[self.direction]

    @property
    def size(self) -> tuple[float, float, float]:
        """The height, the breadth that the load meets, and the depth along it."""
        plan = self.section.length, self.section.width
        breadth, depth = plan if self.direction == "y" else plan[::-1]
        return float(self.stick.levels[-1]), breadth, depth

    @property
    def areas(self) -> Floats:
        """The share of the loaded face that each floor carries, from the ground's."""
        return at_floors(self.stick.height) * self.size[1]

    def base_notices(self, shear: float, moment: float) -> list[Notice]:
        """A notice if this shear or moment would slide or lift the base."""
        if self.base is None:
            return []
        mass = self.stick.mass + self.foundation.inertia[0]
        return contact_notices(self.base, "xy".index(self.direction), self.size[2], mass, shear, moment)

    def damping(self, count: int) -> Floats:
        """The damping matrix of the lowest modes along the load: the structure's and the foundation's."""
        dashpots = self.foundation.damping[MOTIONS[self.direction]]
        return self.sway.modal_damping(count, self.section.damping, dashpots)

    def modes(self) -> list[Mode]:
        return lowest_modes(self.chains, self.section.modes)


def build_tower(section: TowerSection, base: FoundationSection | None) -> Tower:
    stick, warnings = read_stick(section)
    foundation = build_foundation(base, section.length, section.width) if base else Foundation()
    chains = {
        motion: chain(stick, motion, foundation.stiffness, foundation.inertia) for motion in stick.motions
    }
    frequencies = np.ones(6)
    for motion, part in chains.items():
        frequencies[MOTIONS[motion]] = _first_frequency(part, motion)
    if "torsion" not in chains:
        frequencies[5] = frequencies[:2].min()
    if base:
        foundation.tune(base, frequencies)
        if base.raft and base.raft.embedment > 0.1 * stick.levels[-1]:
            warnings.append(
                Notice(
                    "deep-raft",
                    "The springs act at ground level: the lever arm of so deep a raft is left out.",
                )
            )
    warnings += _p_delta_notices(stick, chains)
    direction = section.direction or ("x" if frequencies[0] <= frequencies[1] else "y")
    return Tower(section, stick, foundation, chains, direction, warnings + foundation.warnings, base)


def _p_delta_notices(stick: Stick, chains: dict[str, Chain]) -> list[Notice]:
    """A notice where the weight, moved sideways by a load, adds much to that load's overturning moment."""
    added = stability_coefficient(stick, (chains[axis] for axis in "xy"))
    if added <= LARGEST_STABILITY:
        return []
    effect = "would topple it" if added >= 1 else f"adds about {100 * added / (1 - added):.0f} % to its sway"
    return [
        Notice(
            "tower-p-delta",
            f"The tower is so flexible that its weight {effect} (the P-delta effect), which is left out.",
        )
    ]


def _first_frequency(part: Chain, motion: str) -> float:
    try:
        frequency = float(part.frequencies[0])
    except np.linalg.LinAlgError:
        frequency = 0.0
    if not frequency > 1 / LONGEST_PERIOD:
        raise InputError(
            f"tower: its {motion} period is over {LONGEST_PERIOD:g} s; check the units of the "
            "storey table, of tower.modulus and of the foundation"
        )
    return frequency


def describe(tower: Tower, found: Findings) -> None:
    """Add the tower's size, its foundation and its modes."""
    stick, modes = tower.stick, tower.modes()
    chosen = "input" if tower.section.direction else "the longer period"
    found.steps += [
        Step("storeys", len(stick.height)),
        Step("height", stick.levels[-1], "length", "storey table", "h"),
        Step("mass", stick.mass, "mass", "storey table"),
        Step("direction", tower.direction, "text", chosen),
        Step("breadth", tower.size[1], "length", "across the load", "b"),
        *tower.foundation.steps,
        Step("period", 1 / tower.sway.frequencies[0], "period", "first mode along the load", "T1"),
    ]
    columns = [("mode", "text"), ("motion", "text"), ("period", "period"), ("share of mass", "ratio")]
    rows = [(number, mode.motion, mode.period, mode.mass_share) for number, mode in enumerate(modes, 1)]
    found.tables.append(Table("Modes", columns, rows))
    lines = [Line(f"{mode.motion}, {mode.period:.3g} s", mode.shape, stick.levels) for mode in modes[:6]]
    found.plots.append(Plot("Mode shapes", ("movement", "ratio"), ("height", "length"), lines))
    found.data |= {
        "periods": [mode.period for mode in modes],
        "modes": [mode._asdict() for mode in modes],
        "levels": stick.levels,
    }
    found.warnings += tower.warnings
