"""Notices for a case that breaks what its method assumes."""

from collections.abc import Iterable

import numpy as np

from blast2fe.airblast.air_burst import AirBurstWave
from blast2fe.airblast.ufc import Burst, Wave
from blast2fe.arrays import Values
from blast2fe.charts import refuse
from blast2fe.loads.exposure import LENGTHWISE, Exposure, Facing
from blast2fe.notices import Notice, warn
from blast2fe.units import PSI

# The front counts as plane while the wall's far corner is within a tenth of the stand-off further away.
_PLANE_FRONT = 1.1
# The share of its near end's impulse under which a wall's curve gets a note, and under which it is unsafe.
# The standard's own two reflected impulses differ by a fifth, so only a greater shortfall is unsafe.
_NEAR_END = (0.9, 0.75)


def check_plane_front(standoff: Values, exposures: Iterable[Exposure], warnings: list[Notice]) -> None:
    for wall in (exposure for exposure in exposures if isinstance(exposure, Facing)):
        distance = standoff + wall.offset
        refuse(
            distance,
            distance <= 0,
            lambda _: "blast.standoff: at this angle the charge is within the building's plan; move it away",
        )
        width, height = wall.extent or (wall.width, wall.height)
        squared = distance**2 + (width / 2) ** 2 + height**2
        text = (
            "The charge is too close for a plane front: a facing wall's far corner is over 10 % further "
            "from it than the middle of its base. One curve a wall is then rough; use strips on a side "
            "wall, or `blast2fe apply` to load each face."
        )
        curved = (squared > (_PLANE_FRONT * distance) ** 2) & wall.is_loaded
        warn(warnings, Notice("front-not-plane", text), where=curved)


def check_near_end(surface: str | None, peak: Values, impulse: Values, warnings: list[Notice]) -> None:
    """Add a notice if a wall's curve is much lighter than the load at its end nearest the charge.

    `peak` and `impulse` are the wall's as shares of that end's, or NaN where that is off the charts.
    `surface` is a building's wall or strip, or None for a wall that stands alone.
    """
    side = surface.partition("_")[0] if surface else None
    wall = f"The {side} wall's curve" if side else "The wall's curve"
    cure = "Raise building.strips, or load" if side in LENGTHWISE else "Load"
    cure += " each face with `blast2fe apply`."
    text = f"{wall} has under half of the peak at its near end: it is too long for a plane front. {cure}"
    warn(warnings, Notice("front-not-plane", text), where=peak < 0.5)
    light, unsafe = (np.logical_not(impulse >= share) for share in _NEAR_END)
    text = f"{wall} has under three quarters of the impulse that the wave gives its near end. {cure}"
    warn(warnings, Notice("near-end-underloaded", text), where=unsafe)
    text = f"{wall} has 10 to 25 % less impulse than the wave gives its near end. {cure}"
    warn(warnings, Notice("near-end-light", text), where=light & ~unsafe)


def note_smaller_impulse(warnings: list[Notice]) -> None:
    text = (
        "The reflected impulse is figure 2-194's. Figure 2-15 gives more, about a quarter head-on; remove "
        "blast.reflected_impulse to use it."
    )
    warn(warnings, Notice("smaller-reflected-impulse", text))


def check_ground_reflection(burst: Burst, warnings: list[Notice]) -> None:
    text = "A free-air burst has no ground reflection, so it underrates a structure on the ground."
    warn(warnings, Notice("no-ground-reflection", text), where=burst == "free-air")


def check_pressure(incident_pressure: Values, warnings: list[Notice]) -> None:
    warn(
        warnings,
        Notice(
            "pressure-above-method",
            "The incident pressure is above the 200 psi (1379 kPa) that UFC 2-15.3.1 assumes.",
        ),
        where=incident_pressure > 200 * PSI,
    )


def check_ufc_wave(wave: Wave, height: Values) -> None:
    """Check the assumptions of UFC 3-340-02 section 2-15.3.1."""
    check_pressure(wave.incident_pressure, wave.warnings)
    check_ground_reflection(wave.burst, wave.warnings)
    if isinstance(wave, AirBurstWave):
        note_air_burst(wave.warnings)
        stem = wave.triple_point_height
        warn(
            wave.warnings,
            Notice(
                "mach-stem-low",
                "The Mach stem (figure 2-13) is lower than the structure; UFC 2-15.3.1 assumes it is taller.",
            ),
            where=stem < height,
        )
        warn(
            wave.warnings,
            Notice(
                "mach-stem-low",
                "This point is off figure 2-13, so it is not known whether the Mach stem is taller than the "
                "structure, as UFC 2-15.3.1 assumes.",
            ),
            where=np.isnan(stem) & np.logical_not(wave.least_stem_height >= height),
        )


def note_air_burst(warnings: list[Notice]) -> None:
    text = (
        "Figures 2-9 and 2-10 have few curves, and an air burst's peak can be up to 9 % below figure 2-7's."
    )
    warn(warnings, Notice("air-burst-charts-coarse", text))


def note_no_suction(method: str, warnings: list[Notice]) -> None:
    text = f'The {method} method has no negative phase. Where rebound matters, check with method = "ufc".'
    warn(warnings, Notice("no-negative-phase", text))


def check_span_average(peak: Values, incident_pressure: Values, warnings: list[Notice]) -> None:
    text = (
        "A long span's uniform load peaks at under half of the pressure that runs along it. A shorter member "
        "feels more: give it in building.spans, or load the model by building.strips."
    )
    warn(warnings, Notice("span-average", text), where=peak < incident_pressure / 2)
