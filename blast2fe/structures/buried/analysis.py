"""A buried case, checked and solved."""

import math
from dataclasses import dataclass, replace

import numpy as np

from blast2fe.airblast.plane import IncidentWave
from blast2fe.case.schema import Case
from blast2fe.case.sections.buried import BuriedSection
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.ground import at_rest
from blast2fe.ground.buried import Solution, Trial, refine, settling_time
from blast2fe.ground.layers import SAME_DEPTH, Site
from blast2fe.ground.shelter import Shelter
from blast2fe.loads.thinning import thinned
from blast2fe.model.analysis import rounded_up
from blast2fe.notices import Notice
from blast2fe.structures.source import incident_wave

# The strain at which the soil's law is meaningless.
CRUSHED_STRAIN = 0.5
# The ground is loaded evenly while the roof's corners are within this share of the stand-off from its centre.
EVEN_REACH = 0.1


@dataclass(frozen=True, eq=False)
class BuriedAnalysis:
    """A buried case's ground, shelter and wave, with the soil column's solution."""

    buried: BuriedSection
    site: Site
    shelter: Shelter
    source: IncidentWave
    wave: Curve  # on the ground above the shelter
    end_time: float
    solution: Solution
    trials: list[Trial]

    def slab_curve(self, slab: str) -> Curve:
        """The load on the "roof" or the "floor"."""
        solution = self.solution
        pressure = solution.design(slab) if self.buried.slab_pressure == "design" else solution.contact(slab)
        return thinned(solution.through.time, pressure)

    def wall_curve(self, top: float = 0.0, bottom: float = 1.0) -> Curve:
        """The mean load between two fractions of the wall's height, counted from the roof."""
        return thinned(self.solution.free.time, self.solution.wall(top, bottom))

    def earth_pressure(self, depth: float) -> float:
        """The pressure at rest on a wall."""
        return at_rest.earth_pressure(self.site, depth)

    def static_pressures(self) -> dict[str, float]:
        """The ground's own pressure on the "roof", the "floor" and the "wall"."""
        return at_rest.ground_pressures(self.site, self.shelter)._asdict()

    @property
    def lateral_coefficient(self) -> float:
        """The mean lateral coefficient over the wall's height."""
        return float(
            np.mean([self.site.at(depth).lateral_coefficient for depth in self.solution.wall_depths])
        )

    @property
    def peak_strain(self) -> float:
        return max(self.solution.through.peak_strain, self.solution.free.peak_strain)

    @property
    def energy_error(self) -> float:
        return max(self.solution.through.energy.error, self.solution.free.energy.error)

    @property
    def converged(self) -> bool:
        return (self.trials[-1].change or 0.0) <= self.buried.tolerance


def analyse(case: Case) -> BuriedAnalysis:
    """Check the case, and solve its soil column."""
    if case.buried is None or case.soil is None:
        raise InputError("a buried structure needs [buried] and one or more [[soil.layers]]; add them")
    site, shelter, source = case.soil.site(), case.buried.shelter(), incident_wave(case)
    if site.depth < shelter.floor_depth + 2 * SAME_DEPTH:
        raise InputError(
            f"soil.layers: the last layer ends at {site.depth:.4g} m, but the floor is "
            f"{shelter.floor_depth:.4g} m deep; thicken the last layer or add one, to put soil under it"
        )
    source = replace(source, warnings=[*source.warnings, *_input_notices(case, shelter)])
    wave = source.curve if site.tension else source.curve.positive()
    if wave.peak <= 0:
        raise InputError("the wave has no positive pressure to load the ground with; check its source")
    _check_strain(site.layers[0].strain(wave.peak))
    end_time = case.analysis.end_time or rounded_up(settling_time(site, shelter, wave))
    if end_time <= (reaches := wave.arrival + site.travel_time(shelter.cover, wave.peak)):
        raise InputError(
            f"analysis.end_time of {end_time:.4g} s is before the wave reaches the roof, at {reaches:.4g} s; "
            "lengthen it, or leave it out"
        )
    solution, trials = refine(site, shelter, wave, end_time, case.buried.tolerance, case.buried.cell_size)
    analysis = BuriedAnalysis(case.buried, site, shelter, source, wave, end_time, solution, trials)
    _check_strain(analysis.peak_strain)
    return analysis


def _input_notices(case: Case, shelter: Shelter) -> list[Notice]:
    blast, found = case.blast, case.soil.unused() if case.soil else []
    layers = case.soil.layers if case.soil else []
    if typical := dict.fromkeys(layer.type for layer in layers if layer.type and not layer.modulus):
        text = (
            f"the lowest typical wave speed is taken for {', '.join(typical)}. A stiffer soil can load the "
            "slabs more, the floor most of all, so give the site's modulus or try the range"
        )
        found.append(Notice("typical-soil", text))
    if blast and blast.burst == "free-air":
        found.append(
            Notice(
                "free-air-burst-on-ground",
                "a free-air burst has no ground reflection, so it underrates the pressure on the ground; "
                'set blast.burst = "surface", or "air" with its height',
            )
        )
    reach = math.hypot(shelter.length, shelter.width) / 2
    if blast and reach > EVEN_REACH * math.hypot(blast.standoff, blast.height or 0.0):
        found.append(
            Notice(
                "direct-ground-shock",
                f"the whole roof takes the wave at blast.standoff, but it reaches {reach:.3g} m from its "
                "centre: measure to its nearest edge to be safe. The shock that so near a charge sends "
                "through the ground itself is not computed, and may govern",
            )
        )
    return found


def _check_strain(strain: float) -> None:
    if strain > CRUSHED_STRAIN:
        raise InputError(
            f"soil.layers: the wave would strain the soil by {strain:.0%}, far beyond the column's law; "
            "check each layer's modulus and exponent, and the wave's peak"
        )
