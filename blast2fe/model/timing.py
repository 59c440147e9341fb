"""Whether a dynamic analysis runs long enough, and finely enough, for its loads."""

from blast2fe.errors import InputError
from blast2fe.model.analysis import Dynamic
from blast2fe.model.model import Model
from blast2fe.notices import Notice

MAX_TIME_STEPS = 1_000_000
STEPS_PER_PULSE = 10


def timing_notices(model: Model, *, end_time: bool = True, time_step: bool = True) -> list[Notice]:
    """Refuse a run that misses its loads, and flag one that loses part of them.

    Only the times that are named are flagged: a default was chosen to suit the loads.
    """
    analysis = model.analysis
    if not isinstance(analysis, Dynamic):
        return []
    curves = [*(load.curve for load in model.pressures), *(load.curve for load in model.forces)]
    if any(curve.time[0] < 0 for curve in curves):
        raise InputError("a load starts before time zero; shift it later")
    # A pull alone, as an uplift is often given, is timed as a push is.
    pulses = [curve if curve.peak > 0 else curve.scaled(-1) for curve in curves if curve.pressure.any()]
    first = min((curve.arrival for curve in pulses), default=0.0)
    if analysis.end_time <= first:
        raise InputError(f"analysis.end_time: the load only arrives at {first * 1e3:.4g} ms; make it later")
    if analysis.time_step > analysis.end_time:
        raise InputError("analysis.time_step: it is longer than analysis.end_time; make it shorter")
    if not pulses:
        return []
    if (analysis.end_time - first) / analysis.time_step > MAX_TIME_STEPS:
        raise InputError(
            f"analysis.time_step: the run would take over {MAX_TIME_STEPS:,} steps; make it longer"
        )
    found = []
    if end_time and any(c.positive().impulse_until(analysis.end_time) < 0.99 * c.impulse for c in pulses):
        text = "analysis.end_time stops the run before the positive phase is over."
        found.append(Notice("end-time-cuts-load", text))
    strongest = max(pulses, key=lambda curve: curve.peak)
    if time_step and analysis.time_step > strongest.duration / STEPS_PER_PULSE:
        text = "analysis.time_step is over a tenth of the main pulse, too coarse to follow it."
        found.append(Notice("time-step-too-long", text))
    return found
