"""The compiled time-stepping behind `oscillator.integrate`."""

import math

import numpy as np
from numba import njit

from blast2fe.arrays import Floats

STEPS_PER_PERIOD = 100
# Enough turns after the load for the first peak, the rebound and the return from it.
LAST_TURNS = 3
MOST_FREE_STEPS = 1_000_000
# An undamped peak comes round again and again; a later one counts only if it is really higher.
NEW_PEAK = 1.002


@njit(cache=True, nogil=True, fastmath=True)
def run_all(systems: Floats, time: Floats, pressure: Floats, scales: Floats, out: Floats) -> None:
    """Integrate each row of `systems` into `out`. The load has one row for all, or a row for each."""
    no_trace = np.empty((0, 4))
    for row in range(len(systems)):
        t, p = time[row % len(time)], pressure[row % len(pressure)]
        run_one(systems[row], t, p, scales[row, 0], scales[row, 1], out[row], no_trace, 1)


@njit(cache=True, nogil=True, fastmath=True)
def run_one(
    system: Floats,
    time: Floats,
    pressure: Floats,
    stretch: float,
    scale: float,
    out: Floats,
    trace: Floats,
    every: int,
) -> int:
    """Integrate one system into `out`, and return the number of time steps.

    The method is velocity Verlet, in steps that end on the load's corners.
    The resistance is two elastoplastic springs side by side: the supports' fixity and the span.
    """
    mass, k1, top1, bottom1, k2, top2, bottom2, softening, damping, preload, share, stop = system
    longest = 2 * math.pi * math.sqrt(mass / (k1 + k2)) / STEPS_PER_PERIOD
    x = preload / (k1 + k2 - softening)
    if k1 * x > top1:
        x = (preload - top1) / (k2 - softening)
    r1, r2, v = min(k1 * x, top1), k2 * x, 0.0
    peak = rebound = timed_peak = x
    most = least = r1 + r2
    push = pull = preload
    peak_time, last = time[0] * stretch, len(time) - 1
    steps, turns, rising = 0, 0, True
    for corner in range(last + 1):
        t, load = time[corner] * stretch, pressure[corner] * scale + preload
        if corner == last:
            count, dt, rise, load, turns = MOST_FREE_STEPS, longest, 0.0, preload, 0
        else:
            length = time[corner + 1] * stretch - t
            if length <= 0 or (steps == 0 and pressure[corner] == 0 and pressure[corner + 1] == 0):
                continue
            count = math.ceil(length / longest)
            dt, rise = length / count, (pressure[corner + 1] - pressure[corner]) * scale / count
        kick = dt / (2 * mass)
        for _ in range(count):
            reaction = share * (r1 + r2 - softening * x) + (1 - share) * load
            push, pull = max(push, reaction), min(pull, reaction)
            if len(trace) and steps % every == 0:
                trace[steps // every] = (t, x, r1 + r2, reaction)
            # Yielding takes the place of viscous damping, which would count the loss twice.
            drag = damping if bottom2 < r2 < top2 else 0.0
            before = v
            v += kick * (load + rise / 3 - r1 - r2 + softening * x - drag * v)
            move = dt * v
            x += move
            r1 = min(max(r1 + k1 * move, bottom1), top1)
            r2 = min(max(r2 + k2 * move, bottom2), top2)
            v += kick * (load + 2 * rise / 3 - r1 - r2 + softening * x)
            if drag:
                v /= 1 + kick * drag
            t, load, steps = t + dt, load + rise, steps + 1
            most, least, rebound = max(most, r1 + r2), min(least, r1 + r2), min(rebound, x)
            if x > peak:
                peak = x
                if rising or x > NEW_PEAK * timed_peak:
                    peak_time, timed_peak, rising = t, x, True
            elif v < 0:
                rising = False
            if v * before <= 0:
                turns += 1
            if abs(x) >= stop or (corner == last and turns >= LAST_TURNS):
                break
        if abs(x) >= stop:
            break
    out[0], out[1], out[2] = min(peak, stop), peak_time, max(rebound, -stop)
    permanent = min(max(x - (r1 + r2) / (k1 + k2), -stop), stop)
    out[3] = permanent if abs(permanent) > 1e-9 * (peak - rebound) else 0.0
    out[4], out[5], out[6], out[7] = most, least, push, pull
    return steps
