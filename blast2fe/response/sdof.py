"""One oscillator's response to one curve, with its input checked."""

import math
from dataclasses import dataclass, field, fields, replace
from numbers import Integral, Real

import numpy as np

from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.response.oscillator import (
    ELASTIC_STRENGTH,
    History,
    Oscillator,
    Pulses,
    Resistance,
    history,
    integrate,
)

# The kernel gives up 10,000 periods after the load. A history of FULL_HISTORY points shows that it did.
LONGEST_SWING, FULL_HISTORY = 4000, 2000


@dataclass(frozen=True, eq=False)
class OscillatorResponse:
    """The response of one oscillator. Deflections count from the unloaded position, before any preload.

    Attributes
    ----------
    peak : float
        The greatest deflection along the load (m).
    time_of_peak : float
        When the peak is first reached, on the curve's own clock (s).
    rebound : float
        The greatest deflection against the load, as a positive number, or 0 if there is none (m).
    permanent : float
        The plastic deflection that remains, positive along the load (m).
    ductility : float or None
        The greater of peak and rebound, each over its own elastic limit X_E. None for an elastic law.
    peak_resistance, rebound_resistance : float
        The greatest resistance along the load and against it, both as positive numbers (Pa).
    peak_reaction, rebound_reaction : float
        The same for the dynamic reaction of all the supports together (Pa).
    period : float
        The elastic natural period (s).
    collapsed : bool
        Whether the motion was stopped: at `Oscillator.collapse`, or where `Oscillator.softening` had
        used up the ultimate resistance. The deflections are then only lower bounds.
    history : History
        Arrays of `time`, `deflection`, `resistance` and `reaction`.
    """

    peak: float
    time_of_peak: float
    rebound: float
    permanent: float
    ductility: float | None
    peak_resistance: float
    rebound_resistance: float
    peak_reaction: float
    rebound_reaction: float
    period: float
    collapsed: bool
    history: History = field(repr=False)


def oscillator_response(
    oscillator: Oscillator, load: Curve, points: int = FULL_HISTORY
) -> OscillatorResponse:
    """Return the response of a single-degree-of-freedom system to a pressure-time curve.

    It solves m x'' + c x' + R(x) - k_P x = p(t) + p_0 from rest, at 100 or more time steps to a period,
    through the load and on to the peak and the rebound that follow it.

    Parameters
    ----------
    oscillator : Oscillator
        The system, in single numbers: mass (kg/m²), stiffness (Pa/m) and resistance (Pa).
    load : Curve
        Pressure (Pa) against time (s), positive along the deflection.
    points : int, optional
        The most points to keep in the history. The extremes come from every time step.

    Returns
    -------
    OscillatorResponse
        The peak, rebound, ductility, reactions and history.

    Raises
    ------
    InputError
        If a number is out of its range, or the static loads alone bring the system down.

    References
    ----------
    UFC 3-340-02, sections 3-16 to 3-19. Biggs, Introduction to Structural Dynamics, 1964, chapter 2.

    Examples
    --------
    A short pulse of impulse i gives a ductility of (i² k / (m r²) + 1) / 2, which is 8.5 here:

    >>> from blast2fe import Curve, Oscillator, Resistance, oscillator_response
    >>> wall = Oscillator(mass=400.0, resistance=Resistance.bilinear(stiffness=4e6, ultimate=50e3))
    >>> response = oscillator_response(wall, Curve.triangle(peak=40e6, duration=1e-4))
    >>> round(response.ductility, 1), round(response.peak, 3), round(response.permanent, 3)
    (8.5, 0.106, 0.094)

    A long one deflects an elastic system twice as far as the same static pressure:

    >>> spring = Oscillator(mass=400.0, resistance=Resistance.elastic(4e6))
    >>> round(oscillator_response(spring, Curve.triangle(peak=20e3, duration=50.0)).peak / (20e3 / 4e6), 2)
    2.0
    """
    _check_oscillator(oscillator)
    if not isinstance(load, Curve):
        raise InputError("load must be a Curve, such as Curve(times, pressures) or Curve.triangle(...)")
    if not isinstance(points, Integral) or points < 2:
        raise InputError(f"points must be an integer of 2 or more, not {points!r}")
    inbound, outbound = oscillator.resistance, oscillator.rebound or oscillator.resistance
    if oscillator.softening:
        unstable = float(np.maximum(inbound.ultimate, outbound.ultimate) / oscillator.softening)
        oscillator = replace(oscillator, collapse=min(float(oscillator.collapse), unstable))
    motion, period = integrate(oscillator, Pulses.of(load)), float(oscillator.period)
    peak, rebound = max(0.0, float(motion.peak)), max(0.0, -float(motion.rebound))
    trace = history(oscillator, load, max(int(points), FULL_HISTORY))
    elastic_period = 2 * math.pi * math.sqrt(oscillator.mass / inbound.stiffness)
    if trace.time[-1] - load.end > LONGEST_SWING * elastic_period:
        raise InputError("the oscillator is still yielding thousands of periods after the load; check units")
    ductility, every = float(motion.ductility(inbound, outbound)), math.ceil(len(trace.time) / points)
    return OscillatorResponse(
        peak=peak,
        time_of_peak=float(motion.peak_time),
        rebound=rebound,
        permanent=float(motion.permanent),
        ductility=ductility if np.minimum(inbound.ultimate, outbound.ultimate) < ELASTIC_STRENGTH else None,
        peak_resistance=max(0.0, float(motion.peak_resistance)),
        rebound_resistance=max(0.0, -float(motion.rebound_resistance)),
        peak_reaction=max(0.0, float(motion.reaction)),
        rebound_reaction=max(0.0, -float(motion.rebound_reaction)),
        period=period,
        collapsed=bool(max(peak, rebound) >= oscillator.collapse),
        history=History._make(column[::every] for column in trace),
    )


def _check_oscillator(system: Oscillator) -> None:
    if not isinstance(system, Oscillator):
        raise InputError("oscillator must be an Oscillator, such as Oscillator(mass, resistance)")
    law = system.resistance
    rebound = law if system.rebound is None else system.rebound
    _check_law("resistance", law)
    _check_law("rebound", rebound)
    for name in ("mass", "softening", "damping", "preload", "reaction_share", "collapse"):
        _check_number(name, getattr(system, name))
    for holds, problem in (
        (system.mass > 0, "mass must be above zero"),
        (system.collapse > 0, "collapse must be above zero"),
        (0 <= system.damping < 1, "damping is a fraction of critical, from 0 to under 1; write 5 % as 0.05"),
        (0 <= system.reaction_share <= 1, "reaction_share must be from 0 to 1"),
        (system.softening >= 0, "softening must not be negative"),
        (system.softening < law.stiffness, "softening is at least the stiffness, so the member buckles"),
        (
            math.isclose(rebound.stiffness, law.stiffness)
            and math.isclose(rebound.hinged_stiffness, law.hinged_stiffness),
            "rebound may differ from resistance in its strengths, but must have the same stiffnesses",
        ),
        (
            system.preload < law.static_capacity(system.softening),
            "preload is more than the resistance carries, so the member falls before the load arrives",
        ),
        (
            -system.preload < rebound.first_yield - system.softening * rebound.yield_deflection,
            "a preload against the load must leave the member elastic",
        ),
    ):
        if not holds:
            raise InputError(problem)


def _check_law(name: str, law: Resistance) -> None:
    if not isinstance(law, Resistance):
        raise InputError(f"{name} must be a Resistance, such as Resistance.bilinear(stiffness, ultimate)")
    for item in fields(law):
        value = getattr(law, item.name)
        _check_number(f"{name}.{item.name}", value)
        if value <= 0:
            raise InputError(f"{name}.{item.name} must be above zero, not {value:g}")
    if law.hinged_stiffness > law.stiffness:
        raise InputError(f"{name}.hinged_stiffness must not be above its stiffness")
    if law.first_yield > law.ultimate:
        raise InputError(f"{name}.first_yield must not be above its ultimate")


def _check_number(name: str, value: object) -> None:
    if not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be one finite number in SI units, not {value!r}")
