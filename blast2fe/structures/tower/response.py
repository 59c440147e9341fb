"""The tower's response to wind or a wave, as findings."""

import math

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.sections.wind import WindSection
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.loads.loadset import LoadSet
from blast2fe.notices import Notice
from blast2fe.response.buffeting import (
    COMFORT_RANGE,
    Buffeting,
    WindSway,
    aerodynamic_damping,
    buffeting,
    comfort_limit,
    damping_ratios,
)
from blast2fe.response.pulse_sway import sway_history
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
    """The RMS response to the gusts, at this share of the 50-year speed."""
    count, sway = wind.modes, tower.sway
    damping = tower.damping(count) + air_damping(tower, wind, count, speed_ratio)
    return buffeting(
        gusts_on(tower, wind, speed_ratio), sway.frequencies[:count], sway.shapes[:, :count], damping
    )


def wind_sway(tower: Tower, wind: WindSection, speed_ratio: float = 1.0) -> WindSway:
    """The mean and peak response, at this share of the 50-year speed."""
    return WindSway(gusts_on(tower, wind, speed_ratio), tower.sway, buffet(tower, wind, speed_ratio))


def add_buffeting(tower: Tower, wind: WindSection, found: Findings) -> None:
    """Add the response to the 50-year wind, and the check of comfort."""
    sway, levels, result = tower.sway, tower.stick.levels, wind_sway(tower, wind)
    profile = {
        "mean_displacement": result.mean_displacement,
        "rms_displacement": result.rms.displacement,
        "peak_displacement": result.peak_displacement,
        "rms_acceleration": result.rms.acceleration,
        "peak_acceleration": result.peak_acceleration,
    }
    still, air = (
        damping_ratios(c, sway.frequencies[:1])[0] for c in (tower.damping(1), air_damping(tower, wind, 1))
    )
    found.steps += [
        Step("structural_damping", tower.section.damping, source="input", symbol="ζs"),
        Step("foundation_damping", round(still - tower.section.damping, 12), source="dashpots", symbol="ζf"),
        Step("aerodynamic_damping", air, source="quasi-steady drag (Strømmen)", symbol="ζa"),
        Step("peak_factor", result.peak_factor, source="one hour, at the first frequency", symbol="g"),
    ]
    _add_profile(found, levels, profile, "at the top, in the 50-year wind")
    frequencies = result.rms.frequencies
    shown = frequencies > sway.frequencies[0] / 100
    line = Line("top", frequencies[shown], np.sqrt(frequencies * result.rms.top_spectrum)[shown])
    axes = ("frequency", "frequency"), ("√(n Sa)", "acceleration")
    found.plots.append(Plot("Spectrum of the acceleration", *axes, [line], log_x=True, log_y=True))
    found.warnings += range_warnings(tower, wind)
    found.warnings += tower.base_notices(*result.base_forces)
    _add_comfort(tower, wind, found)


def _add_comfort(tower: Tower, wind: WindSection, found: Findings) -> None:
    frequency, ratio = tower.sway.frequencies[0], wind.comfort_speed_ratio
    felt = wind_sway(tower, wind, ratio).peak_acceleration.max()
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


def add_blast_response(tower: Tower, loads: LoadSet, end: float, step: float, found: Findings) -> None:
    """Add the elastic response to the floors' curves, up to the time `end`."""
    curves = [load.curve for load in loads.surfaces.values()]
    start = min(curve.arrival for curve in curves)
    if (steps := math.ceil((end - start) / step)) > MOST_STEPS:
        raise InputError(
            f"analysis.end_time: needs over {MOST_STEPS:,} steps; shorten it, or lengthen time_step"
        )
    time = start + step * np.arange(steps + 1)
    damping = tower.damping(BLAST_MODES)
    history = sway_history(tower.stick, tower.sway, damping, curves, tower.areas, time)
    profile = {"peak_displacement": history.peak_displacement, "peak_acceleration": history.peak_acceleration}
    modes = min(len(tower.sway.frequencies), BLAST_MODES)
    _add_profile(found, tower.stick.levels, profile, f"at the top; elastic, in {modes} modes")
    if modes < len(tower.sway.frequencies):
        text = f"The peak acceleration sums {modes} modes; a pulse shakes higher ones too, which add to it."
        found.warnings.append(Notice("higher-modes-left-out", text))
    found.warnings += tower.base_notices(*history.base_forces)
    if any(curve.negative_peak for curve in curves):
        positive = [curve.positive() for curve in curves]
        pushed = sway_history(
            tower.stick, tower.sway, damping, positive, tower.areas, time
        ).peak_displacement[-1]
        found.steps.append(
            Step("displacement_without_suction", pushed, "displacement", "at the top; positive phase alone")
        )
        if (gain := pushed / history.peak_displacement[-1]) > SUCTION_GAIN:
            found.warnings.append(
                Notice(
                    "suction-lessens-sway",
                    f"The suction takes back much of the push: without it the top sways {gain:.2g} times as "
                    "far. It is the least certain part of the wave, so design for the larger sway.",
                )
            )
    drift = history.peak_drift_ratio
    found.steps.append(Step("peak_drift_ratio", drift, source="in any storey, with its rigid tilt"))
    line = Line("top", history.time, history.displacement[:, -1])
    found.plots.append(
        Plot("Displacement of the top", ("time", "period"), ("displacement", "displacement"), [line])
    )


def _add_profile(found: Findings, levels: Floats, profile: dict[str, Floats], source: str) -> None:
    """Add the top's values to the working, and every floor's as a table, plots and data.

    Each name ends in its kind.
    """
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
