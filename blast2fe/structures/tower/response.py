"""How the tower moves under wind or a wave."""

import math

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.sections.wind import WindSection
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.loads.loadset import LoadSet
from blast2fe.loads.wind.gusts import peak_factor
from blast2fe.notices import Notice
from blast2fe.response.buffeting import (
    COMFORT_RANGE,
    Buffeting,
    aerodynamic_damping,
    buffeting,
    comfort_limit,
    damping_ratios,
)
from blast2fe.response.modal_history import modal_history
from blast2fe.structures.tower.structure import Tower
from blast2fe.structures.tower.wind import gusts_on, range_warnings

BLAST_MODES = 12
MOST_STEPS = 200_000
SUCTION_GAIN = 1.2
_HEIGHT = ("height", "length")


def air_damping(tower: Tower, wind: WindSection, count: int, speed_ratio: float = 1.0) -> Floats:
    """The drag's damping matrix for the lowest modes; zero if it is switched off."""
    gusts = gusts_on(tower, wind, speed_ratio)
    return wind.aerodynamic_damping * aerodynamic_damping(gusts, tower.sway.shapes[:, :count])


def buffet(tower: Tower, wind: WindSection, speed_ratio: float = 1.0) -> Buffeting:
    count, sway = wind.modes, tower.sway
    damping = tower.damping(count) + air_damping(tower, wind, count, speed_ratio)
    return buffeting(
        gusts_on(tower, wind, speed_ratio), sway.frequencies[:count], sway.shapes[:, :count], damping
    )


def add_buffeting(tower: Tower, wind: WindSection, found: Findings) -> None:
    sway, levels, result = tower.sway, tower.stick.levels, buffet(tower, wind)
    peak, mean = peak_factor(sway.frequencies[0]), sway.deflection(gusts_on(tower, wind).mean_forces)
    profile = {
        "mean_displacement": mean,
        "rms_displacement": result.displacement,
        "peak_displacement": mean + peak * result.displacement,
        "rms_acceleration": result.acceleration,
        "peak_acceleration": peak * result.acceleration,
    }
    still, air = (
        damping_ratios(c, sway.frequencies[:1])[0] for c in (tower.damping(1), air_damping(tower, wind, 1))
    )
    found.steps += [
        Step("structural_damping", tower.section.damping, source="input", symbol="ζs"),
        Step("foundation_damping", round(still - tower.section.damping, 12), source="dashpots", symbol="ζf"),
        Step("aerodynamic_damping", air, source="quasi-steady drag (Strømmen)", symbol="ζa"),
        Step("peak_factor", peak, source="one hour, at the first frequency", symbol="g"),
    ]
    _add_profile(found, levels, profile, "at the top, in the 50-year wind")
    shown = result.frequencies > sway.frequencies[0] / 100
    line = Line("top", result.frequencies[shown], np.sqrt(result.frequencies * result.top_spectrum)[shown])
    axes = ("frequency", "frequency"), ("√(n Sa)", "acceleration")
    found.plots.append(Plot("Spectrum of the acceleration", *axes, [line], log_x=True, log_y=True))
    found.warnings += range_warnings(tower, wind)
    # The gusts' forces are taken in the mean wind's pattern, scaled to the peak sway.
    forces = gusts_on(tower, wind).mean_forces * profile["peak_displacement"][-1] / mean[-1]
    found.warnings += tower.base_notices(forces.sum(), forces @ levels)
    _add_comfort(tower, wind, found)


def _add_comfort(tower: Tower, wind: WindSection, found: Findings) -> None:
    frequency, ratio = tower.sway.frequencies[0], wind.comfort_speed_ratio
    felt = peak_factor(frequency) * buffet(tower, wind, ratio).acceleration.max()
    limit = wind.comfort_limit or comfort_limit(wind.comfort, frequency)
    source = "input" if wind.comfort_limit else f"ISO 10137 annex D, {wind.comfort}"
    found.steps += [
        Step("comfort_acceleration", felt, "acceleration", f"peak at {ratio:g} of the 50-year speed"),
        Step("comfort_limit", limit, "acceleration", source),
        Step("comfort_ratio", felt / limit),
        Step("comfort", "met" if felt <= limit else "exceeded", "text", "along the wind only"),
    ]
    if not wind.comfort_limit and not COMFORT_RANGE[0] <= frequency <= COMFORT_RANGE[1]:
        found.warnings.append(
            Notice(
                "beyond-comfort-curve",
                "The comfort curve covers 0.06 to 1 Hz; its value at the nearer end is used.",
            )
        )


def _sway_history(tower: Tower, curves: list[Curve], time: Floats) -> list[Floats]:
    """Each floor's displacement, acceleration and elastic force over its mass, at the end of each step."""
    step = time[1] - time[0]
    forces = np.diff([curve.impulse_until(time) for curve in curves]).T / step * tower.areas
    natural, shapes = tower.sway.frequencies[:BLAST_MODES], tower.sway.shapes[:, :BLAST_MODES]
    moved, shaken = modal_history(natural, tower.damping(BLAST_MODES), forces @ shapes, step)
    return [history @ shapes.T for history in (moved, shaken, moved * (2 * np.pi * natural) ** 2)]


def add_blast_response(tower: Tower, loads: LoadSet, end: float, step: float, found: Findings) -> None:
    curves = [load.curve for load in loads.surfaces.values()]
    start = min(curve.arrival for curve in curves)
    if (steps := math.ceil((end - start) / step)) > MOST_STEPS:
        raise InputError(
            f"analysis.end_time: needs over {MOST_STEPS:,} steps; shorten it, or lengthen time_step"
        )
    time = start + step * np.arange(steps + 1)
    moved, shaken, restoring = _sway_history(tower, curves, time)
    profile = {
        "peak_displacement": np.abs(moved).max(axis=0),
        "peak_acceleration": np.abs(shaken).max(axis=0),
    }
    modes = min(len(tower.sway.frequencies), BLAST_MODES)
    _add_profile(found, tower.stick.levels, profile, f"at the top; elastic, in {modes} modes")
    if modes < len(tower.sway.frequencies):
        text = f"The peak acceleration sums {modes} modes; a pulse shakes higher ones too, which add to it."
        found.warnings.append(Notice("higher-modes-left-out", text))
    forces = restoring * tower.masses
    found.warnings += tower.base_notices(
        np.abs(forces.sum(axis=1)).max(), np.abs(forces @ tower.stick.levels).max()
    )
    if any(curve.negative_peak for curve in curves):
        pushed = np.abs(_sway_history(tower, [curve.positive() for curve in curves], time)[0][:, -1]).max()
        found.steps.append(
            Step("displacement_without_suction", pushed, "displacement", "at the top; positive phase alone")
        )
        if (gain := pushed / profile["peak_displacement"][-1]) > SUCTION_GAIN:
            found.warnings.append(
                Notice(
                    "suction-lessens-sway",
                    f"The suction takes back much of the push: without it the top sways {gain:.2g} times as "
                    "far. It is the least certain part of the wave, so design for the larger sway.",
                )
            )
    drift = (np.abs(np.diff(moved)) / tower.stick.height).max()
    found.steps.append(Step("peak_drift_ratio", drift, source="in any storey, with its rigid tilt"))
    line = Line("top", time[1:], moved[:, -1])
    found.plots.append(
        Plot("Displacement of the top", ("time", "period"), ("displacement", "displacement"), [line])
    )


def _add_profile(found: Findings, levels: Floats, profile: dict[str, Floats], source: str) -> None:
    """The top's values as steps, and every floor's as a table, plots and data. Names end in their kind."""
    kinds = {name: name.rpartition("_")[2] for name in profile}
    labels = {name: name.replace("_", " ").replace("rms", "RMS") for name in profile}
    found.steps += [Step(name, values[-1], kinds[name], source) for name, values in profile.items()]
    columns = [("floor", "text"), ("level", "length"), *((labels[name], kinds[name]) for name in profile)]
    rows = list(zip(range(len(levels)), levels, *profile.values(), strict=True))
    found.tables.append(Table("Response up the height", columns, rows))
    for kind in dict.fromkeys(kinds.values()):
        lines = [
            Line(labels[name], values, levels) for name, values in profile.items() if kinds[name] == kind
        ]
        found.plots.append(Plot(f"{kind.capitalize()} up the height", (kind, kind), _HEIGHT, lines))
    found.data["floors"] = profile
