"""The fortification method for a closed box (Vu, Ngo, Vu and Tran, 2026). Its formulas are in kgf/cm²."""

from functools import cache

import numpy as np

from blast2fe.airblast.plane import WaveParameters
from blast2fe.airblast.sadovsky import SadovskyWave, fortification_wave
from blast2fe.arrays import Floats, Values
from blast2fe.findings import Step
from blast2fe.loads.exposure import Exposure, Facing, LoadTarget, Outline
from blast2fe.loads.methods.closed_form import PulseMethod
from blast2fe.loads.methods.protocol import Blast
from blast2fe.loads.pulse import Pulse
from blast2fe.notices import Notice, warn
from blast2fe.resources import TABLES
from blast2fe.units import KGF_CM2

SOURCE = "fortification method"
# The short form of the flow-around pressure holds up to this incident pressure.
_SHORT_FORM_LIMIT = 4.0
_LONGEST_RISE = 0.95
# The usual near limit of the far field, in m/kg^(1/3), and the far limit of the UFC charts.
_FAR_FIELD = (1.2, 40.0)


class Fortification(PulseMethod):
    name = "fortification"

    def wave(self, blast: Blast, notices: list[Notice]) -> WaveParameters:
        return checked_wave(blast, notices).parameters(SOURCE)

    def pulses(self, blast: Blast, target: LoadTarget, notices: list[Notice]) -> dict[str, Pulse]:
        wave = checked_wave(blast, notices)
        return {
            name: pulse_on(name, exposure, wave, target.outline, notices)
            for name, exposure in target.exposures.items()
        }


def checked_wave(blast: Blast, notices: list[Notice]) -> SadovskyWave:
    """The method's wave, with a notice if it is not in the far field."""
    wave = fortification_wave(blast.charge, blast.standoff)
    check_far_field(wave.scaled_distance, notices)
    return wave


def check_far_field(scaled_distance: Values, warnings: list[Notice]) -> None:
    low, high = _FAR_FIELD
    text = (
        f"The scaled distance is outside {low:g} to {high:g} m/kg^(1/3), the far field that the "
        "fortification method assumes."
    )
    warn(warnings, Notice("fortification-too-close", text), where=scaled_distance < low)
    warn(warnings, Notice("fortification-too-far", text), where=scaled_distance > high)


def reflected_pressure(p: Values) -> Values:
    """The reflected peak.

    >>> round(reflected_pressure(0.2), 2)
    0.43
    """
    return 2 * p + 6 * p**2 / (p + 7.2)


def sound_speed(mean: Values) -> Values:
    """The speed of sound in air at this overpressure, in m/s."""
    return 340 * np.sqrt((mean + 1) * (mean + 7) / (6 * mean + 7))


def flow_around_pressure(incident_now: Values, mean: Values) -> Values:
    """The general form of the flow-around pressure.

    The paper prints the incident peak in it, but only `incident_now`, the pressure at the end of clearing,
    makes it meet the short form.
    """
    mach = 1.86 * mean / np.sqrt((mean + 1) * (mean + 7))
    return incident_now + (1 + np.interp(mach, *_epsilon_table())) * 2.5 * incident_now**2 / (
        incident_now + 7
    )


def pulse_on(
    surface: str, exposure: Exposure, wave: SadovskyWave, block: Outline, warnings: list[Notice]
) -> Pulse:
    if isinstance(exposure, Facing):
        return front_wall(wave, exposure.width, exposure.height)
    if surface == "rear":
        return rear_wall(wave, block.length, block.width, block.height, warnings)
    return roof_or_side(wave)


def front_wall(wave: SadovskyWave, width: Values, height: Values) -> Pulse:
    p = wave.peak / KGF_CM2
    reflected, mean, speed, clearing = _clearing(wave, width, height)
    remaining = np.maximum(1 - clearing / wave.duration, 0)
    around = np.where(
        p <= _SHORT_FORM_LIMIT, reflected / 2 * remaining, flow_around_pressure(p * remaining, mean)
    )[()]
    peak = reflected * KGF_CM2
    steps = [
        Step("reflected_pressure", peak, "pressure", SOURCE, "Pr"),
        Step(
            "mean_clearing_pressure", mean * KGF_CM2, "pressure", "Pr (0.75 - 0.35 Δt/τ), iterated", "P mean"
        ),
        Step("first_mean_clearing_pressure", 0.75 * peak, "pressure", "0.75 Pr, where the iteration starts"),
        Step("sound_speed", speed, "speed", SOURCE, "c"),
        Step("clearing_time", clearing, "time", SOURCE, "Δt"),
        Step("incident_at_clearing", wave.peak * remaining, "pressure", SOURCE, "Pt"),
        Step("flow_around_pressure", around * KGF_CM2, "pressure", SOURCE, "Pc"),
    ]
    knee = (np.minimum(clearing, wave.duration), around * KGF_CM2)
    return Pulse(wave.arrival, peak, [(0.0, peak), knee, (wave.duration, 0.0)], steps)


def roof_or_side(wave: SadovskyWave) -> Pulse:
    steps = [Step("peak_pressure", wave.peak, "pressure", f"{SOURCE}: the incident wave", "P")]
    return Pulse(wave.arrival, wave.peak, [(0.0, wave.peak), (wave.duration, 0.0)], steps)


def rear_wall(
    wave: SadovskyWave, length: Values, width: Values, height: Values, warnings: list[Notice]
) -> Pulse:
    wrapping = width / (2 * _clearing(wave, width, height)[2])
    rise = np.minimum(wrapping, _LONGEST_RISE * wave.duration)
    warn(
        warnings,
        Notice(
            "rear-rise-capped",
            "The wave is too short to wrap round the rear wall, so its rise time is capped at 95 % of the "
            "duration, keeping the peak and the impulse.",
        ),
        where=rise < wrapping,
    )
    delay, peak = length / wave.front_speed, 2 * wave.peak / 3
    steps = [
        Step("delay", delay, "time", SOURCE, "Δt1"),
        Step("rise_time", rise, "time", SOURCE, "Δt2"),
        Step("peak_pressure", peak, "pressure", SOURCE, "2P/3"),
    ]
    return Pulse(wave.arrival + delay, peak, [(0.0, 0.0), (rise, peak), (wave.duration, 0.0)], steps)


def _clearing(wave: SadovskyWave, width: Values, height: Values) -> tuple[Values, Values, Values, Values]:
    """The reflected and mean pressures, the sound speed and the clearing time, which depend on each other."""
    reflected = reflected_pressure(wave.peak / KGF_CM2)
    clearing: Values = 0.0
    for _ in range(20):
        mean = reflected * (0.75 - 0.35 * np.minimum(clearing / wave.duration, 1))
        speed = sound_speed(mean)
        clearing = np.minimum(width / 2, height) / speed
    return reflected, mean, speed, clearing


@cache
def _epsilon_table() -> tuple[Floats, Floats]:
    path = TABLES / "fortification" / "flow_around.csv"
    mach, epsilon = np.loadtxt(path, delimiter=",", comments=("#", "mach"), unpack=True)
    return mach, epsilon
