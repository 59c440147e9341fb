"""`wave`: the free-field wave at one point."""

from blast2fe.airblast.ufc import Burst
from blast2fe.api.results import WaveResult
from blast2fe.errors import InputError, read_as_radians
from blast2fe.findings import Step
from blast2fe.loads.methods import DEFAULT_METHOD, METHODS, Blast, check_blast
from blast2fe.notices import stop_if_unsafe
from blast2fe.units import parse_quantity


def wave(
    charge: str | float,
    standoff: str | float,
    burst: Burst = "surface",
    height: str | float | None = None,
    angle: str | float | None = None,
    safety_factor: float = 1.0,
    strict: bool = False,
    method: str = DEFAULT_METHOD,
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
    method : str
        The load method. The others give only the side-on wave's positive phase.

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
    chosen = METHODS[method]
    blast = Blast(mass, distance, burst, None if height is None else _si(height, "length", "height"))
    check_blast(chosen, blast)
    try:
        found = chosen.describe_wave(blast, None if angle is None else _si(angle, "angle", "angle"))
    except InputError as error:
        if angle is None or isinstance(angle, str) or not str(error).startswith("--angle: must"):
            raise
        raise InputError(f"{error}; {read_as_radians(angle)}") from None
    steps = [Step("charge", mass, "mass", f"as given, times {safety_factor:g}", "W"), *found.steps]
    stop_if_unsafe(found.warnings, strict)
    return WaveResult(f"{burst.capitalize()} burst", steps, warnings=found.warnings, data={"burst": burst})


def _si(value: str | float, kind: str, option: str) -> float:
    try:
        return parse_quantity(value, kind) if isinstance(value, str) else value
    except InputError as error:
        raise InputError(f"--{option}: {error}") from None
