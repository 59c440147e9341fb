"""A free-field wave's values as steps of a calculation."""

from collections.abc import Iterable

from blast2fe.airblast.ufc import Wave
from blast2fe.findings import Step

# Each quantity's kind and symbol.
QUANTITIES = {
    "incident_pressure": ("pressure", "Pso"),
    "reflected_pressure": ("pressure", "Pr"),
    "incident_impulse": ("impulse", "is"),
    "reflected_impulse": ("impulse", "ir"),
    "arrival": ("time", "tA"),
    "duration": ("time", "to"),
    "front_speed": ("speed", "U"),
    "wavelength": ("length", "Lw"),
    "negative_incident_pressure": ("pressure", "Pso-"),
    "negative_reflected_pressure": ("pressure", "Pr-"),
    "negative_incident_impulse": ("impulse", "is-"),
    "negative_reflected_impulse": ("impulse", "ir-"),
    "negative_duration": ("time", "to-"),
    "negative_wavelength": ("length", "Lw-"),
}
_INCIDENT = ("incident_pressure", "incident_impulse", "arrival", "duration", "front_speed", "wavelength")


def wave_steps(wave: Wave, quantities: Iterable[str] = _INCIDENT) -> list[Step]:
    """The distance, the scaled distance and each of these quantities, with its figure."""
    steps = [
        Step("distance", wave.distance, "length", "geometry", "R"),
        Step("scaled_distance", wave.scaled_distance, "scaled_distance", "R / W^(1/3)", "Z"),
    ]
    for name in quantities:
        kind, symbol = QUANTITIES[name]
        steps.append(Step(name, getattr(wave, name), kind, wave.source(name), symbol))
    return steps
