"""The wind's forces on a tower's floors."""

import math

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.case.sections.analysis import AnalysisSection
from blast2fe.case.sections.wind import WindSection
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Line, Plot, Step, Table
from blast2fe.loads.loadset import LoadSet, SurfaceLoad
from blast2fe.loads.wind.gusts import Gusts
from blast2fe.loads.wind.site import terrain, zone
from blast2fe.loads.wind.static import CLAUSE, equivalent_heights, gust_factor, static_pressure
from blast2fe.notices import Notice
from blast2fe.structures.tower.structure import Tower

TALLEST = 200.0
# The height over the mean side of the plan, from which vortex shedding can govern.
SLENDER = 3.0
# W0 over the square of the 50-year speed, which is from 0.49 to 0.50 in all five zones.
PRESSURE_OF_SPEED = 0.5
DURATION = 600.0
STEPS_PER_PERIOD = 20
# The wind builds up over this many periods, so that its onset does not set the tower ringing.
ONSET_PERIODS = 5
MOST_POINTS = 5_000_000


def site_wind(wind: WindSection) -> tuple[float, float]:
    """The basic pressure and the 50-year gust speed."""
    pressure, speed = zone(wind.zone) if wind.zone else (0.0, 0.0)
    return wind.basic_pressure or pressure, wind.speed or speed


def gusts_on(tower: Tower, wind: WindSection, speed_ratio: float = 1.0) -> Gusts:
    speed, breadth = speed_ratio * site_wind(wind)[1], tower.size[1] if wind.width_coherence else 0.0
    levels, areas = tower.stick.levels, wind.drag * tower.areas
    return Gusts(levels, areas, terrain(wind.terrain), speed, wind.air_density, wind.coherence_decay, breadth)


def range_warnings(tower: Tower, wind: WindSection) -> list[Notice]:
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


def add_static_wind(tower: Tower, wind: WindSection, found: Findings) -> None:
    """The characteristic force on each floor, as `data["storey_forces"]`, with the working."""
    site, levels, (basic, speed) = terrain(wind.terrain), tower.stick.levels, site_wind(wind)
    working = gust_factor(site, speed, tower.size, tower.sway.frequencies[0], tower.section.damping)
    own, equivalent = (
        site.height_factor(levels),
        site.height_factor(equivalent_heights(levels, tower.size[1])),
    )
    factors = equivalent if wind.reference_height == "equivalent" else own
    pressures = static_pressure(basic, factors, wind.drag, working[-1].value)
    forces = pressures * tower.areas
    found.steps += [
        Step(
            "basic_pressure", basic, "pressure", "input" if wind.basic_pressure else f"zone {wind.zone}", "W0"
        ),
        Step("gust_speed", speed, "speed", "input" if wind.speed else f"zone {wind.zone}", "V3s,50"),
        *working,
        Step("base_shear", forces.sum(), "force", f"{CLAUSE}, before the load factor"),
        Step("base_moment", forces @ levels, "moment", f"{CLAUSE}, before the load factor"),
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
    rows = list(zip(range(len(levels)), levels, factors, pressures, forces, strict=True))
    found.tables.append(Table("Static wind, 0.852 W0 k c Gf", columns, rows))
    line = Line("static wind", pressures, levels)
    found.plots.append(Plot("Static wind pressure", ("pressure", "pressure"), ("height", "length"), [line]))
    found.data |= {"storey_forces": forces, "storey_pressures": pressures}
    found.warnings += range_warnings(tower, wind) + tower.base_notices(forces.sum(), forces @ levels)
    if wind.reference_height is None:
        more = (equivalent @ tower.areas) / (own @ tower.areas) - 1
        found.warnings.append(
            Notice(
                "wind-height-not-chosen",
                "k(z) is read at each floor. The equivalent height that TCVN 2737:2023 sets for buildings "
                f'gives {100 * more:.0f} % more base shear; choose wind.reference_height = "equivalent" or '
                '"floor".',
            )
        )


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
    """Each floor's mean and gusts together, as a pressure on its share of the face."""
    end, step = history_times(tower, analysis)
    gusts, samples = gusts_on(tower, wind), math.ceil(end / step - 1e-9)
    forces = gusts.mean_forces[:, None] + gusts.simulate(samples, step, tower.sway.shapes[:, 0], wind.seed)
    # Two samples past the end time, so that the drop to zero lies outside the analysis.
    time, forces = step * np.arange(samples + 3), np.hstack([forces, forces[:, :3]])
    onset = ONSET_PERIODS / tower.sway.frequencies[0]
    pressures: Floats = forces * np.sin(np.pi / 2 * np.minimum(time / onset, 1)) ** 2 / tower.areas[:, None]
    pressures[:, -1] = 0.0
    for floor, pressure in enumerate(pressures):
        loads.surfaces[f"floor_{floor}"] = SurfaceLoad(Curve(time, pressure))
    means = {"area": tower.areas, "speed": gusts.speeds, "force": gusts.mean_forces}
    rows = list(zip(range(len(pressures)), *means.values(), strict=True))
    loads.tables.append(Table("Mean wind, ρ CD A V²/2", [("floor", "text"), *((k, k) for k in means)], rows))
    loads.data["mean_wind"] = means
    loads.steps += [
        Step("seed", str(wind.seed), "text", "input"),
        Step("onset", onset, "period", "five periods"),
    ]
    if end * tower.sway.frequencies[0] * tower.section.damping < 2:
        loads.warnings.append(
            Notice(
                "short-wind-history",
                "The wind history is too short for a steady RMS; lengthen analysis.end_time.",
            )
        )
