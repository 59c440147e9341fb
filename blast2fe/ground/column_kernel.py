"""The compiled time loop of the soil column.

Springs are explicit (central differences) and dashpots implicit (trapezoidal), so the scheme is of second
order and no viscosity shortens its step. Each step solves one tridiagonal system for the mid-step velocity.
"""

from functools import partial

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.compiled import cached_kernel, inlined

# Fused and reordered arithmetic, but NaN and infinity keep their meaning.
_FAST = {"contract", "reassoc", "nsz"}
_compiled = partial(inlined, fastmath=_FAST)
_CONTACT_PASSES = 12
_ANCHOR_DRIFT = 0.08


@_compiled
def _springs(reach: int, moved: Floats, law: Floats, anchor: Floats, elastic: Floats) -> None:
    """The elastic stresses.

    Powers are most of the cost, so each link keeps its last one in `anchor` (1 / shortening, and the secant
    stiffness there) and follows the binomial series near it, which is good to a part in a million.
    """
    for i in range(reach):
        shortening, secant, toe, power = moved[i] - moved[i + 1], law[0, i], law[1, i], law[2, i] - 1
        if abs(shortening) > toe:
            drift = shortening * anchor[0, i] - 1
            if abs(drift) > _ANCHOR_DRIFT:
                anchor[0, i], anchor[1, i] = 1 / shortening, secant * (abs(shortening) / toe) ** power
                drift = 0.0
            tail = 1 + (power - 2) * drift * (1 / 3) * (1 + (power - 3) * drift * 0.25)
            secant = anchor[1, i] * (1 + power * drift * (1 + (power - 1) * drift * 0.5 * tail))
        elastic[i] = secant * shortening


@_compiled
def _factor(reach: int, inertia: Floats, dashpot: Floats, pivot: Floats, carry: Floats) -> None:
    above = 0.0
    for i in range(reach):
        pivot[i] = 1 / (inertia[i] + dashpot[i] + above)
        carry[i] = dashpot[i] * pivot[i]
        above = dashpot[i] * (1 - carry[i])


@_compiled
def _solve(
    reach: int, load: float, momentum: Floats, elastic: Floats, pivot: Floats, carry: Floats, rate: Floats
) -> None:
    above = load
    for i in range(reach):
        force = (momentum[i] - elastic[i]) + above
        rate[i] = force * pivot[i]
        above = elastic[i] + carry[i] * force
    below = 0.0
    for i in range(reach - 1, -1, -1):
        below = rate[i] + carry[i] * below
        rate[i] = below


@_compiled
def _open_gaps(
    reach: int, slack: Bools, elastic: Floats, dashpot: Floats, rate: Floats, spring: Floats, damper: Floats
) -> bool:
    """Switch off the links that would pull at these velocities, and tell whether any link changed."""
    changed = False
    for i in range(reach):
        gap = slack[i] and (elastic[i] < 0 or elastic[i] + dashpot[i] * (rate[i] - rate[i + 1]) < 0)
        changed |= gap != (damper[i] != dashpot[i])
        spring[i], damper[i] = (0.0, 0.0) if gap else (elastic[i], dashpot[i])
    return changed


def march(
    loads: Floats,
    step: float,
    mass: Floats,
    law: Floats,
    dashpot: Floats,
    slack: Bools,
    margin: int,
    still: float,
    stride: int,
    watched: Ints,
) -> tuple[Floats, Floats, Floats, Floats, float, float]:
    """Integrate from rest, leaving out the masses more than `margin` below the last that moved by `still`.

    Returns the elastic stress, viscous stress, displacement and velocity at the watched links and masses
    every `stride` steps; each link's peak stress; the last displacements and velocities; the work done and
    the energy dissipated.
    """
    count = len(mass)
    moved, rate, peak = np.zeros(count + 1), np.zeros(count + 1), np.zeros(count)
    record = np.zeros((4, (len(loads) - 1) // stride + 1, len(watched)))
    momentum, elastic, pivot, carry, lag = (np.zeros(count) for _ in range(5))
    gaps = bool(slack.any())
    spring = np.zeros(count) if gaps else elastic
    links = law, dashpot, slack, dashpot.copy(), spring, elastic, np.zeros((2, count)), peak
    masses = 2 * mass / step, moved, rate, momentum, pivot, carry, lag
    work, lost = _march(loads, step, links, masses, gaps, margin, still, stride, watched, record)
    return record, peak, moved, rate, work * step, lost * step


@partial(cached_kernel, fastmath=_FAST)
def _march(
    loads: Floats,
    step: float,
    links: tuple[Floats, Floats, Bools, Floats, Floats, Floats, Floats, Floats],
    masses: tuple[Floats, ...],
    gaps: bool,
    margin: int,
    still: float,
    stride: int,
    watched: Ints,
    record: Floats,
) -> tuple[float, float]:
    """The loop of `march`, in arrays that it is given, since a kernel that allocates is slow to load."""
    law, dashpot, slack, damper, spring, elastic, anchor, peak = links
    inertia, moved, rate, momentum, pivot, carry, lag = masses
    count = len(inertia)
    _factor(count, inertia, damper, pivot, carry)
    reach, work, lost = min(margin, count), 0.0, 0.0
    for now, load in enumerate(loads):
        _springs(reach, moved, law, anchor, elastic)
        for attempt in range(_CONTACT_PASSES if gaps else 1):
            if gaps:
                if not _open_gaps(reach, slack, elastic, dashpot, rate, spring, damper) and attempt:
                    break
                _factor(reach, inertia, damper, pivot, carry)
            _solve(reach, load, momentum, spring, pivot, carry, rate)
        work += load * rate[0]
        for i in range(reach):
            closing = rate[i] - rate[i + 1]
            stress = spring[i] + damper[i] * closing
            peak[i] = max(peak[i], stress)
            lost += (stress - (max(elastic[i], 0.0) if slack[i] else elastic[i])) * closing
        if now % stride == 0:
            for column, i in enumerate(watched):
                record[0, now // stride, column] = spring[i]
                record[1, now // stride, column] = damper[i] * (rate[i] - rate[i + 1])
                record[2, now // stride, column] = moved[i]
                record[3, now // stride, column] = rate[i]
        if now == len(loads) - 1:
            break
        for i in range(reach):
            lag[i] = 2 * rate[i] - lag[i]
            momentum[i] = inertia[i] * lag[i]
            moved[i] += step * lag[i]
        while reach < count and abs(moved[reach - margin]) > still:
            reach += 1
    return work, lost
