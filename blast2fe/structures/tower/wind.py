"""A case's wind on its tower: the static forces and the histories, with their working."""

import math

from blast2fe.case.sections.analysis import AnalysisSection
from blast2fe.case.sections.wind import WindSection
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.loads.wind.gusts import Gusts
from blast2fe.loads.wind.site import terrain, zone
from blast2fe.loads.wind.static import CLAUSE, GustEffect, equivalent_heights, gust_effect
from blast2fe.notices import Notice
from blast2fe.response.stick import base_forces
from blast2fe.response.storey_wind import (
    ONSET_PERIODS,
    StoreyWind,
    equivalent_height_excess,
    onset_time,
    storey_wind,
    wind_histories,
)
from blast2fe.structures.tower.structure import Tower

TALLEST = 200.0
# The height over the mean side of the plan, from which vortex shedding can govern.
SLENDER = 3.0
# W0 over the square of the 50-year speed, which is from 0.49 to 0.50 in all five zones.
PRESSURE_OF_SPEED = 0.5
DURATION = 600.0
STEPS_PER_PERIOD = 20
MOST_POINTS = 5_000_000


def site_wind(wind: WindSection) -> tuple[float, float]:
    """The basic pressure and the 50-year gust speed."""
    pressure, speed = zone(wind.zone) if wind.zone else (0.0, 0.0)
    return wind.basic_pressure or pressure, wind.speed or speed


def gusts_on(tower: Tower, wind: WindSection, speed_ratio: float = 1.0) -> Gusts:
    """The gusts on the floors, at this share of the 50-year speed."""
    speed, breadth = speed_ratio * site_wind(wind)[1], tower.size[1] if wind.width_coherence else 0.0
    levels, areas = tower.stick.levels, wind.drag * tower.areas
    return Gusts(levels, areas, terrain(wind.terrain), speed, wind.air_density, wind.coherence_decay, breadth)


def range_warnings(tower: Tower, wind: WindSection) -> list[Notice]:
    """Notices for a tower or a wind outside the method's range."""
    (basic, speed), found = site_wind(wind), []
    if tower.size[0] > TALLEST:
        found.append(
            Notice(
                "tower-beyond-wind-code",
                f"The tower is taller than the {TALLEST:g} m that TCVN 2737:2023 covers; its profiles are "
                "continued.",
            )
        )
    height, breadth, depth = tower.size
    if height > SLENDER * math.sqrt(breadth * depth):
        text = "So slender a tower may move more across the wind than along it, which is not checked."
        found.append(Notice("across-wind", text))
    if not 0.8 < basic / (matching := PRESSURE_OF_SPEED * speed**2) < 1.25:
        found.append(
            Notice(
                "winds-differ",
                f"The static forces come from W0 = {basic / 10:.3g} daN/m^2 and the buffeting from "
                f"{speed:.3g} m/s, which are different winds: that speed goes with about {matching / 10:.3g} "
                "daN/m^2. Give both wind.basic_pressure and wind.speed for the site.",
            )
        )
    return found


def static_wind(tower: Tower, wind: WindSection) -> tuple[StoreyWind, GustEffect]:
    """The characteristic wind on each floor, and the gust factor in it."""
    site, levels, (basic, speed) = terrain(wind.terrain), tower.stick.levels, site_wind(wind)
    gust = gust_effect(site, speed, tower.size, tower.sway.frequencies[0], tower.section.damping)
    heights = equivalent_heights(levels, tower.size[1]) if wind.reference_height == "equivalent" else levels
    return storey_wind(site, heights, tower.areas, basic, wind.drag, gust.factor), gust


def add_static_wind(tower: Tower, wind: WindSection, found: Findings) -> StoreyWind:
    """Add the static wind with its working, and return it."""
    levels, (basic, speed) = tower.stick.levels, site_wind(wind)
    static, gust = static_wind(tower, wind)
    pressures, forces, base = static.pressures, static.forces, base_forces(tower.stick, static.forces)
    found.steps += [
        Step(
            "basic_pressure", basic, "pressure", "input" if wind.basic_pressure else f"zone {wind.zone}", "W0"
        ),
        Step("gust_speed", speed, "speed", "input" if wind.speed else f"zone {wind.zone}", "V3s,50"),
        *gust.steps,
        Step("base_shear", base.shear, "force", f"{CLAUSE}, before the load factor"),
        Step("base_moment", base.moment, "moment", f"{CLAUSE}, before the load factor"),
        Step(
            "static_top_displacement", tower.sway.deflection(forces)[-1], "displacement", "under these forces"
        ),
    ]
    columns = [
        ("floor", "text"),
        ("level", "length"),
        ("k", "ratio"),
        ("pressure", "pressure"),
        ("force", "force"),
    ]
    rows = list(zip(range(len(levels)), levels, static.height_factors, pressures, forces, strict=True))
    found.tables.append(Table("Static wind, 0.852 W0 k c Gf", columns, rows))
    line = Line("static wind", pressures, levels)
    found.plots.append(Plot("Static wind pressure", ("pressure", "pressure"), ("height", "length"), [line]))
    found.data |= {"storey_forces": forces, "storey_pressures": pressures}
    found.warnings += range_warnings(tower, wind) + tower.base_notices(*base)
    if wind.reference_height is None:
        more = equivalent_height_excess(terrain(wind.terrain), levels, tower.areas, tower.size[1])
        found.warnings.append(
            Notice(
                "wind-height-not-chosen",
                "k(z) is read at each floor. The equivalent height that TCVN 2737:2023 sets for buildings "
                f'gives {100 * more:.0f} % more base shear; choose wind.reference_height = "equivalent" or '
                '"floor".',
            )
        )
    return static


def history_times(tower: Tower, analysis: AnalysisSection) -> tuple[float, float]:
    """A wind history's end time and step."""
    period = 1 / tower.sway.frequencies[0]
    decade = 10.0 ** math.floor(math.log10(period / STEPS_PER_PERIOD))
    step = analysis.time_step or max(n * decade for n in (1, 2, 5) if n * decade <= period / STEPS_PER_PERIOD)
    end = analysis.end_time or DURATION
    if step > period / 8:
        raise InputError(
            f"analysis.time_step: is too long for the {period:.3g} s period; give {period / 20:.2g} s"
        )
    if end < 2 * ONSET_PERIODS * period:
        least = 2 * ONSET_PERIODS * period
        raise InputError(f"analysis.end_time: the wind needs {least:.3g} s or more to build up; lengthen it")
    if end / step * len(tower.areas) > MOST_POINTS:
        raise InputError(
            f"analysis.end_time: the wind histories would have over {MOST_POINTS:,} points; shorten it, or "
            "lengthen analysis.time_step"
        )
    return end, step


def add_wind_histories(tower: Tower, wind: WindSection, analysis: AnalysisSection, loads: LoadSet) -> None:
    """Add each floor's wind history as its curve, with the mean wind's table."""
    end, step = history_times(tower, analysis)
    gusts = gusts_on(tower, wind)
    for floor, curve in enumerate(wind_histories(gusts, tower.sway, tower.areas, end, step, wind.seed)):
        loads.surfaces[f"floor_{floor}"] = SurfaceLoad(curve)
    means = {"area": tower.areas, "speed": gusts.speeds, "force": gusts.mean_forces}
    rows = list(zip(range(len(tower.areas)), *means.values(), strict=True))
    loads.tables.append(Table("Mean wind, ρ CD A V²/2", [("floor", "text"), *((k, k) for k in means)], rows))
    loads.data["mean_wind"] = means
    loads.steps += [
        Step("seed", str(wind.seed), "text", "input"),
        Step("onset", onset_time(tower.sway), "period", "five periods"),
    ]
    if end * tower.sway.frequencies[0] * tower.section.damping < 2:
        loads.warnings.append(
            Notice(
                "short-wind-history",
                "The wind history is too short for a steady RMS; lengthen analysis.end_time.",
            )
        )
