"""`wave`: the free-field wave at one point."""

import math

from blast2fe.airblast import reflection
from blast2fe.airblast.air_burst import AirBurstWave, air_burst
from blast2fe.airblast.description import QUANTITIES, wave_steps
from blast2fe.airblast.ufc import Burst, Wave, dynamic_pressure_source, free_field
from blast2fe.api.results import WaveResult
from blast2fe.charts import off_chart_as_nan
from blast2fe.errors import InputError
from blast2fe.findings import Step
from blast2fe.loads.assumptions import note_air_burst
from blast2fe.loads.front_wall import larger_impulse
from blast2fe.notices import Notice, stop_if_unsafe, warn
from blast2fe.units import parse_quantity


def wave(
    charge: str | float,
    standoff: str | float,
    burst: Burst = "surface",
    height: str | float | None = None,
    angle: str | float | None = None,
    safety_factor: float = 1.0,
    strict: bool = False,
) -> WaveResult:
    """The free-field wave at one point, with its working (UFC 3-340-02, section 2-13).

    Parameters
    ----------
    charge : float or str
        The TNT-equivalent mass, kg. Like the other quantities, it may be text with a unit.
    standoff : float or str
        The distance, m. For an air burst it is along the ground.
    burst : "surface", "free-air" or "air"
    height : float or str
        Of an air burst above the ground, m.
    angle : float or str
        Of incidence on a wall, rad, from 0 (head-on) to π/2. It asks for the oblique reflection too.
    safety_factor : float
        On the charge, from 1 to 10. The standard recommends 1.2.
    strict : bool
        Raise `UnsafeError` at an unsafe notice.

    Returns
    -------
    WaveResult

    Examples
    --------
    >>> import blast2fe
    >>> round(blast2fe.wave("5000 lb", "155 ft", safety_factor=1.2).arrival, 2)
    0.06
    """
    if not 1 <= safety_factor <= 10:
        raise InputError(f"--safety-factor: must lie between 1 and 10, not {safety_factor:g}")
    if (burst == "air") != (height is not None):
        raise InputError("--burst air and --height go together; give both or neither")
    mass, distance = _si(charge, "mass", "charge") * safety_factor, _si(standoff, "length", "standoff")
    found: Wave
    if height is None:
        found = free_field(mass, distance, burst)
    else:
        found = air_burst(mass, distance, _si(height, "length", "height"))
    steps = [Step("charge", mass, "mass", f"as given, times {safety_factor:g}", "W"), *_charted_steps(found)]
    source = dynamic_pressure_source(found.incident_pressure)
    steps.append(Step("dynamic_pressure", found.dynamic_pressure, "pressure", source, "q"))
    if isinstance(found, AirBurstWave):
        note_air_burst(found.warnings)
        steps.append(
            Step("triple_point_height", found.triple_point_height, "length", "UFC figure 2-13", "HT")
        )
    if angle is not None:
        steps += _oblique_steps(found, _si(angle, "angle", "angle"))
    stop_if_unsafe(found.warnings, strict)
    return WaveResult(f"{burst.capitalize()} burst", steps, warnings=found.warnings, data={"burst": burst})


def _charted_steps(found: Wave) -> list[Step]:
    found.incident_pressure  # noqa: B018 (a point off every chart is an error)
    with off_chart_as_nan():
        steps = wave_steps(found, QUANTITIES)
    # Close in, the duration and wavelength curves start later than the others.
    if missing := [step.name.replace("_", " ") for step in steps if step.value != step.value]:
        warn(
            found.warnings,
            Notice(
                "close-in-values-missing",
                f"This close to the charge the charts give no {' or '.join(missing)}.",
            ),
        )
    return steps


def _oblique_steps(found: Wave, angle: float) -> list[Step]:
    if not 0 <= angle <= math.pi / 2 + 1e-9:
        raise InputError("--angle: must lie between 0 deg (head-on) and 90 deg (edge-on)")
    coefficient = reflection.pressure_coefficient(found.incident_pressure, angle)
    return [
        Step("angle_of_incidence", angle, "angle", "input", "α"),
        Step(
            "oblique_pressure", coefficient * found.incident_pressure, "pressure", "UFC figure 2-193", "Prα"
        ),
        Step(
            "oblique_impulse", reflection.oblique_impulse(found, angle), "impulse", "UFC figure 2-194", "irα"
        ),
        larger_impulse(found, angle),
    ]


def _si(value: str | float, kind: str, option: str) -> float:
    try:
        return parse_quantity(value, kind) if isinstance(value, str) else value
    except InputError as error:
        raise InputError(f"--{option}: {error}") from None
