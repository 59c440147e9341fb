"""Wide ranges that catch a slip of a unit, which would otherwise give a believable wrong answer."""

from typing import NamedTuple

from blast2fe.errors import InputError


class Range(NamedTuple):
    """A range of plausible values. `least` and `most` are in `unit`, which is `size` in SI."""

    least: float
    most: float
    unit: str
    size: float = 1.0


# Far above any material's modulus, since users make a part rigid that way.
BUILT_MODULI = Range(0.5, 1e8, "GPa", 1e9)
BUILT_DENSITIES = Range(100, 25_000, "kg/m^3")
GROUND_DENSITIES = Range(300, 6000, "kg/m^3")
SHEAR_WAVE_SPEEDS = Range(5, 6000, "m/s")


def require_within(key: str, value: float | None, limits: Range) -> None:
    """Raise `InputError` if a value in SI is outside a range.

    >>> require_within("modulus", 30e6, BUILT_MODULI)
    Traceback (most recent call last):
    blast2fe.errors.InputError: modulus is 0.03 GPa, below the least that makes sense, 0.5 GPa; check its unit
    """
    if value is None or limits.least <= (shown := value / limits.size) <= limits.most:
        return
    side, limit = (
        ("below the least", limits.least) if shown < limits.least else ("above the most", limits.most)
    )
    raise InputError(
        f"{key} is {shown:.4g} {limits.unit}, {side} that makes sense, {limit:g} {limits.unit}; "
        "check its unit"
    )
