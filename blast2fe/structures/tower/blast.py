"""A wave's loads on a tower's floors."""

import math
from dataclasses import replace

import numpy as np

from blast2fe.airblast.shock import SOUND_SPEED
from blast2fe.case.schema import Case
from blast2fe.case.sections.blast import BlastSection
from blast2fe.errors import InputError
from blast2fe.findings import Step
from blast2fe.loads.exposure import Facing, Outline
from blast2fe.loads.loadset import LoadSet
from blast2fe.model.analysis import rounded_up
from blast2fe.notices import Notice
from blast2fe.structures.source import exposed_loads, plan_angle
from blast2fe.structures.tower.structure import Tower

PERIODS_AFTER = 2
STEPS_PER_PERIOD = 200
# Just inside the 100 ft/lb^(1/3) at which figure 2-15 ends, in m/kg^(1/3).
FARTHEST_SCALED = 39.6


def blast_loads(case: Case, tower: Tower) -> LoadSet:
    """The front wall's curve at each floor.

    A UFC surface burst reaches each floor at its own slant range and angle; other waves are plane.
    """
    if plan_angle(case):
        table = "blast" if case.blast else "plane_wave"
        raise InputError(f"{table}.angle: a stick is loaded head-on; remove it, and choose tower.direction")
    height, breadth, depth = tower.size
    blast = case.blast
    if blast and blast.load_method.has_ufc_wave and blast.burst == "surface":
        loads = _slanting_loads(case, blast, tower)
    else:
        face = Facing(0.0, 0.0, breadth, height)
        floors = {f"floor_{floor}": face for floor in range(len(tower.areas))}
        loads = exposed_loads(case, Outline(depth, breadth, height), floors)
    impulse = sum(
        load.curve.impulse * area for load, area in zip(loads.surfaces.values(), tower.areas, strict=True)
    )
    loads.steps.append(Step("total_impulse", impulse, "momentum", "each floor's impulse × its area"))
    loads.warnings.append(
        Notice(
            "tower-front-only",
            "Only the front face is loaded, and its cladding is taken to hold: the later push on the rear "
            "face and local damage are left out.",
        )
    )
    return loads


def _slanting_loads(case: Case, blast: BlastSection, tower: Tower) -> LoadSet:
    (height, breadth, depth), levels, standoff = tower.size, tower.stick.levels, blast.standoff
    slants = np.hypot(standoff, levels)
    charted = np.minimum(slants, max(FARTHEST_SCALED * blast.design_charge ** (1 / 3), standoff))
    # Each floor has its own range, so it has no extent over which the front must be plane.
    floors = {
        f"floor_{floor}": Facing(
            slant - standoff, math.atan2(level, standoff), breadth, height, extent=(0, 0)
        )
        for floor, (level, slant) in enumerate(zip(levels.tolist(), charted.tolist(), strict=True))
    }
    loads = exposed_loads(case, Outline(depth, breadth, 0.0), floors)
    for name, beyond in zip(floors, (slants - charted).tolist(), strict=True):
        load = loads.surfaces[name]
        loads.surfaces[name] = replace(load, curve=load.curve.shifted(beyond / SOUND_SPEED))
    if (held := np.flatnonzero(slants > charted)).size:
        loads.warnings.append(
            Notice(
                "floors-beyond-charts",
                f"From floor {held[0]} up the tower is beyond the charts' greatest range, {charted[-1]:.4g} "
                "m. Those floors take the wave of that range, which is stronger than their own.",
            )
        )
    if math.hypot(standoff, breadth / 2) > 1.1 * standoff:
        loads.warnings.append(
            Notice(
                "floor-load-at-middle",
                "Each floor takes the load at the middle of its breadth, which overstates so near a "
                "charge's.",
            )
        )
    return loads


def full_times(tower: Tower, loads: LoadSet) -> tuple[float, float]:
    """An end time and a step that take in the load and the greatest sway."""
    curves, period = [load.curve for load in loads.surfaces.values()], 1 / tower.sway.frequencies[0]
    pulse = max(curves, key=lambda curve: curve.impulse).duration
    end = rounded_up(float(max(curve.end for curve in curves) + PERIODS_AFTER * period))
    return end, float(min(period / STEPS_PER_PERIOD, max(pulse / 10, period / 1000)))


def blast_times(case: Case, tower: Tower, loads: LoadSet) -> tuple[float, float]:
    """A deck's end time and step."""
    end, step = full_times(tower, loads)
    end = case.analysis.end_time or end
    if end <= (arrival := min(load.curve.arrival for load in loads.surfaces.values())):
        raise InputError(f"analysis.end_time: comes before the wave, at {arrival:.3g} s; give a later one")
    return end, case.analysis.time_step or step


def stops_early(end: float, tower: Tower, loads: LoadSet) -> list[Notice]:
    """A notice if a deck ends within a period of the last push, since the swing back can govern."""
    pushed = max(load.curve.arrival + load.curve.duration for load in loads.surfaces.values())
    if end >= (needed := pushed + 1 / tower.sway.frequencies[0]):
        return []
    return [
        Notice(
            "sway-cut-short",
            f"analysis.end_time may come before the greatest sway; give at least {rounded_up(needed):g} s.",
        )
    ]
